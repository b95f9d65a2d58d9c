"""The page inside an FMU that documents it."""

import inspect
import math
from html import escape

from solarchimney_fmu import __version__
from solarchimney_fmu.contract.declarations import Number
from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.contract.system import Role, System, Variable

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
table { border-collapse: collapse; }
th, td { padding: .2rem 1rem .2rem 0; border-bottom: 1px solid #ddd; text-align: left; }
"""
_USE = (
    "Temperatures are degrees Celsius and angles are degrees; all else is SI. Inputs are held "
    "through each step, and the model takes what sub-steps it needs, so any step from 1 s to 1 h "
    "is sound. An input that is out of range is clipped, and one that is NaN keeps its last value: "
    "both set the output status. An input marked optional may be left unconnected."
)
_TABLES = {
    "Inputs": Role.INPUT,
    "Outputs": Role.OUTPUT,
    "Parameters": Role.PARAMETER,
    "States": Role.STATE,
}


def page(model: Model, system: System, name: str, needs: str) -> bytes:
    """`needs` says what the host must provide."""
    fixed = [
        f"{prefix}{key} = {str(value).lower()}"
        for prefix, part in model.walk()
        for key, value in ({"type": part.kind} | part.settings).items()
        if value is not None and not isinstance(part.keys().get(key), Number)
    ]
    sections = {
        "The model": [
            *(inspect.getdoc(inspect.getmodule(model)) or "").split("\n\n"),
            f"Fixed when this FMU was built: {', '.join(fixed)}.",
        ],
        "Using it": [needs, _USE],
        "How far to trust it": [
            text
            for _, part in model.walk()
            for text in (getattr(part, "known_error", ""), *part.advice())
        ],
    }
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        f"<title>{escape(name)}</title>\n<style>{_STYLE}</style>\n<h1>{escape(name)}</h1>",
        f"<p>{escape(system.description)} Made by solarchimney {__version__}.</p>",
    ]
    for title, paragraphs in sections.items():
        lines += [f"<h2>{title}</h2>", *(f"<p>{escape(text)}</p>" for text in paragraphs if text)]
    for title, role in _TABLES.items():
        rows = [_row("td", *_cells(variable)) for variable in system.having(role)]
        head = _row("th", "Name", "Unit", "Start", "Range", "Meaning")
        lines += [f"<h2>{title}</h2>", "<table>", head, *rows, "</table>"] if rows else []
    return "\n".join([*lines, "</html>\n"]).encode()


def _cells(variable: Variable) -> list[str]:
    start = f"{variable.start:g}" if variable.role in (Role.PARAMETER, Role.INPUT) else ""
    bounded = math.isfinite(variable.maximum)
    span = f"{variable.minimum:g} to {variable.maximum:g}" if bounded else ""
    unit = "" if variable.unit == "1" else variable.unit
    return [variable.name, unit, start, span, variable.description]


def _row(tag: str, *cells: str) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"
