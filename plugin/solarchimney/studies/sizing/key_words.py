"""A design's keys in words and in a page's units, for a reader who has not seen the design file."""

import math
import re
from typing import Any, NamedTuple

from solarchimney.compliance.rules import METHODS, Basis
from solarchimney.design.design import Design, Device
from solarchimney.errors import folded
from solarchimney.report.display_units import Units
from solarchimney.report.wording import capitalised
from solarchimney_fmu.contract.model import Component

#: Where a key's own words would not do.
_WORDS = {
    "gap": "air gap",
    "material": "absorber material",
    "opening_area": "free area of the room's opening",
    "stack_height": "height of the foot above the opening",
    "inlet_loss": "inlet loss coefficient",
    "outlet_loss": "outlet loss coefficient",
    "duct_loss": "duct loss coefficient",
    "film_in_still_air": "convection coefficient in still air",
    "film_per_wind_speed": "convection coefficient per wind speed",
    "band": "proportional band",
    "open_hour": "opening hour",
    "close_hour": "closing hour",
    "min_ach": "required ventilation rate",
    "share_of_hours": "required share of the hours",
    "window_ratio": "window-to-floor ratio",
    "window_solar_factor": "window SHGC",
    "heat_loss": "heat loss coefficient",
    "per_area": "rate per floor area",
    "per_person": "rate per person",
    "costs.fixed": "fixed cost",
    "costs.per_area": "cost of glazed area",
    "costs.per_volume": "cost of volume",
    "costs.per_height": "cost of height",
    "costs.per_opening_area": "cost of opening area",
}
_SPELT = {"setpoint": "set point", "co2": "CO₂", "u value": "U-value"}
_COSTS_PER = {"fixed": "", "per_volume": "m3", "per_height": "m"}  # all others are per m2
_IN_INCHES = ("gap", "thickness", "spacing", "diameter", "pitch")


class Quantity(NamedTuple):
    words: str
    unit: str = "1"
    per: str = ""  # the unit that it is a price or a factor of
    times: float = 1.0  # from the stored number to one in `unit`

    def value(self, stored: Any, units: Units) -> Any:
        """Of a number or a series."""
        divisor = units.value(1, self.per) if self.per else 1
        return units.value(stored * self.times, self.unit) / divisor

    def unit_name(self, units: Units) -> str:
        return f"{units.name(self.unit)}{f' per {units.name(self.per)}' * bool(self.per)}".strip()

    def label(self, units: Units) -> str:
        name = self.unit_name(units)
        return capitalised(self.words) + f" ({name})" * bool(name)

    def cell(self, stored: object, units: Units) -> str:
        if isinstance(stored, bool):
            return "yes" if stored else "no"
        if isinstance(stored, int | float):
            return figure(self.value(stored, units))
        return str(stored)

    def text(self, stored: object, units: Units) -> str:
        name = self.unit_name(units) * (not isinstance(stored, str | bool))
        return f"{self.cell(stored, units)}{' ' * (name not in ('', '°'))}{name}"

    def phrase(self, stored: object, units: Units) -> str:
        mark = ":" * isinstance(stored, str | bool)
        return f"{self.words.replace(': ', ' ')}{mark} {self.text(stored, units)}"


def figure(value: float) -> str:
    """To four digits, and never with an exponent."""
    if not value or not math.isfinite(value):
        return f"{abs(value):g}"
    written = f"{value:,.{max(3 - math.floor(math.log10(abs(value))), 0)}f}"
    return written.rstrip("0").rstrip(".") if "." in written else written


def quantity_of(key: str, design: Design, units: Units) -> Quantity:
    """Of a key as `--vary` takes it, in a design that has it."""
    devices, way, name = located(key, design)
    if way and way[0] in ("costs", "prices", "emission_factors"):
        return _of_money(way[0], name)
    owners = _of_tables(way, design) if not devices else _of_devices(devices, way)
    declared = next((own.keys()[name] for own in owners if name in set(own.keys())), None)
    words = _WORDS.get(name) or _in_words(name)
    is_named = len(devices) < len(design.devices)
    of = [devices[0].name] if devices and is_named else []
    of += [_in_words(step) for step in way if step != "compliance"]
    words = f"{', '.join(of)}: {words}" if of else words
    # That key may also be a word, so the room does not declare it.
    unit = "degC" if (way, name) == (["room"], "temperature") else getattr(declared, "unit", "1")
    if name == "share_of_hours":
        return Quantity(words, "%", times=100)
    if unit == "m" and name.endswith(_IN_INCHES) and units.is_inch_pound:
        return Quantity(words, "mm", times=1000)
    is_water = unit == "kg/s" and name.startswith("water")  # so not standard cfm
    return Quantity(words, "L/s" if is_water else unit)


def located(key: str, design: Design) -> tuple[list[Device], list[str], str]:
    """The devices that a key is of, if of any; the tables on the way to it; and its own name."""
    *way, name = key.lower().split(".")
    if named := [d for d in design.devices if way and folded(d.name) == folded(way[0])]:
        return named, way[1:], name
    if way and way[0] in ("room", "site", "compliance", "costs", "prices", "emission_factors"):
        return [], way, name
    return design.devices, way[way[:1] == ["chimney"] :], name


def _of_devices(devices: list[Device], way: list[str]) -> list[Component]:
    prefix = "".join(f"{step}." for step in way)
    return [part for device in devices for at, part in device.model.walk() if at == prefix]


def _of_tables(way: list[str], design: Design) -> list[Component | type[Component]]:
    if way[0] == "compliance":
        return [*METHODS.values()] if way[1:] else [Basis]
    return [design.room if way[0] == "room" else design.site]


def _of_money(table: str, name: str) -> Quantity:
    if table == "costs":
        words = _WORDS.get(f"costs.{name}", f"added cost of {_in_words(name)}")
        return Quantity(words, per=_COSTS_PER.get(name, "m2"))
    if table == "emission_factors":
        return Quantity(f"emission factor of {_in_words(name)}", "kg", "kWh")
    if name == "currency":
        return Quantity(name)
    return Quantity(f"price of {_in_words(name)}", per="m3" if name == "water" else "kWh")


def _in_words(name: str) -> str:
    return re.sub("|".join(_SPELT), lambda found: _SPELT[found[0]], name.replace("_", " "))
