"""The keys of a design as rows of the report's tables of inputs."""

import re
from collections.abc import Mapping
from typing import Any

from solarchimney.design.wind_table_file import TABLE
from solarchimney.report.display_units import WATER_FLOW, Units
from solarchimney.report.html_page import Grid
from solarchimney_fmu.contract.declarations import Number, Setting
from solarchimney_fmu.parts.wind import FIXED_KEYS

# By key: the value that is no quantity, and what it stands for. Any negative azimuth is as -1.
_STANDS_FOR = {
    "opening_azimuth": (-1, "not known"),
    "outlet_azimuth": (-1, "as the glazing"),
    "roof_height": (0, "not given"),
    "eaves_height": (0, "not given"),
    "wind_reference_height": (0, "not given"),
    "duct_area": (0, "as the chimney"),
    "heating_setpoint": (-90, "no heater"),
}
_OF_THE_STANDARD = ("opening_azimuth", "outlet_azimuth", "roof_pitch", "shelter")
# An airflow network has the room's openings.
_OF_THE_OPENING = (
    *("opening_area", "opening_discharge_coefficient"),
    *("opening_azimuth", "opening_pressure_coefficient"),
)
NOT_USED = "not used"
_EACH = re.compile(r"(?:each|per) (m2|m3|metre|m/s)\b")
_EXAMPLES = re.compile(r": \d.*")  # in SI, with no unit


def input_rows(
    prefix: str, keys: Mapping[str, Setting], values: Mapping[str, Any], units: Units
) -> list[tuple[str, str, str, str]]:
    """Key, value, unit and meaning."""
    rows, unused = [], _unused(values)
    if "link" in values and "opening_link" not in values:
        unused += _OF_THE_OPENING
    for key, item in keys.items():
        value, unit = values.get(key), getattr(item, "unit", "1")
        if value is None:
            continue
        if unit == "kg/s" and key.startswith("water"):  # not air, so not cfm
            unit = WATER_FLOW
        meaning = _EXAMPLES.sub("", item.description) if units.is_inch_pound else item.description
        if each := _EACH.search(meaning):
            basis = each[1].replace("metre", "m")
            meaning = meaning.replace(each[0], each[0].replace(each[1], units.name(basis)))
            value /= units.value(1, basis) if unit == "1" else 1  # a cost
        if words := NOT_USED if key in unused else _in_words(key, value):
            shown, unit = words, "1"
        elif isinstance(item, Number):
            shown = f"{float(f'{units.value(value, unit):.4g}'):.10g}"
        else:
            shown = str(value).lower()
        rows.append((prefix + key, shown, units.name(unit), meaning))
    return rows


def wind_table(name: str, values: Mapping[str, Any]) -> Grid:
    """Without rows, and so not shown, unless the design has its own coefficients."""
    rows = [[f"{number:g}" for number in row] for row in values.get(TABLE) or ()]
    return Grid([f"{name}: wind from (°)", "Cp at the opening", "Cp at the outlet"], rows, "small")


def _in_words(key: str, value: Any) -> str:
    if key == TABLE:
        return f"{len(value)} directions"
    special, words = _STANDS_FOR.get(key, (None, ""))
    return words if value == special or (special == -1 and value < 0) else ""


def _unused(values: Mapping[str, Any]) -> tuple[str, ...]:
    """The wind's coefficients are fixed, tabulated or the standard's, each by keys of its own."""
    if "fixed_pressure_coefficients" not in values:
        return ()
    if values["fixed_pressure_coefficients"]:
        return (*_OF_THE_STANDARD, "wind_reference_height")
    return (*FIXED_KEYS, *(_OF_THE_STANDARD if values.get(TABLE) else ()))
