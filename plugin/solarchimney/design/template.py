"""Commented design files, written from the models' declarations."""

import json
from collections.abc import Mapping

from solarchimney.errors import InputError, nearest
from solarchimney_fmu.controls import CONTROLS, Cooling
from solarchimney_fmu.declarations import Choice, Parameter, Setting, Value
from solarchimney_fmu.model import Component, Model
from solarchimney_fmu.models import catalogue


def templates() -> dict[str, tuple[type[Model], Mapping[str, Value]]]:
    """Each model's templates by name. A model's own name stands for its first."""
    found = {}
    for kind, model in catalogue().items():
        found |= {name: (model, shown) for name, shown in model.templates.items()}
        found[kind] = (model, next(iter(model.templates.values()), {}))
    return found


def design_text(template: str) -> str:
    known = templates()
    if template.lower() not in known:
        raise InputError(f'"{template}" is not a template. {nearest(template, known, "templates")}')
    model, shown = known[template.lower()]
    cooling = Cooling().settings
    other_controls = " or ".join(f'"{kind}"' for kind in CONTROLS if kind != Cooling.kind)
    lines = [
        "# A solar chimney. Temperatures are in degrees Celsius and angles in degrees; all else is SI.",
        "# A key behind a # shows its default. For more chimneys, repeat from [[chimney]] on.",
        "",
        "[[chimney]]",
        _line("name", "south", "Names the FMU and the columns of the results"),
        _line("type", model.kind, (model.__doc__ or "").splitlines()[0].rstrip(".")),
        _line("zone", "Classroom", "Change this to the zone of your building that it ventilates"),
        *_settings(model, shown),
        "",
        "# Without this table the chimney is always open, and wastes heat in winter.",
        "[chimney.control]",
        _line("type", Cooling.kind, f"Or {other_controls}, each with keys of its own"),
        *_settings(Cooling, {key: cooling[key] for key in cooling if key != "response_time"}),
        "# " + _line("schedule", "Occupancy", "A schedule of the building, 0 to 1, that limits it"),
    ]
    return "\n".join(lines) + "\n"


def _settings(component: type[Component], shown: Mapping[str, Value]) -> list[str]:
    declared, values = component.keys(), component(shown).settings
    lines = {key: _line(key, values[key], _comment(setting)) for key, setting in declared.items()}
    return [lines[key] for key in shown] + [f"# {lines[key]}" for key in lines if key not in shown]


def _comment(setting: Setting) -> str:
    if isinstance(setting, Parameter) and setting.unit != "1":
        return f"[{setting.unit}] {setting.description}"
    if isinstance(setting, Choice):
        return f"{setting.description}: {', '.join(setting.options)}"
    return setting.description


def _line(key: str, value: Value, comment: str) -> str:
    return f"{f'{key} = {json.dumps(value)}':<34}  # {comment}"
