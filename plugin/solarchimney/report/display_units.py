"""The units in which a report shows its figures. The result files are always SI."""

import functools
import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from solarchimney.errors import InputError

_FOOT, _POUND, _BTU = 0.3048, 0.45359237, 1055.05585262
_CFM = 1000 * _FOOT**3 / 60  # L/s
#: The unit of a flow of water, of which a kg is a litre.
WATER_FLOW = "L/s of water"
# By SI unit: the inch-pound one, how many of the former it is, and what is then added.
_INCH_POUND = {
    "degC": ("°F", 5 / 9, 32),
    "K": ("°F", 5 / 9, 0),
    "K.h": ("°F·h", 5 / 9, 0),
    "m": ("ft", _FOOT, 0),
    "mm": ("in.", 25.4, 0),
    "m/s": ("mph", 5280 * _FOOT / 3600, 0),
    "m2": ("ft²", _FOOT**2, 0),
    "m3": ("ft³", _FOOT**3, 0),
    "1/m": ("1/ft", 1 / _FOOT, 0),
    "kg": ("lb", _POUND, 0),
    "kg/m3": ("lb/ft³", _POUND / _FOOT**3, 0),
    "kg/s": ("standard cfm", 0.075 * _POUND / 60, 0),
    WATER_FLOW: ("gpm", 3.785411784 / 60, 0),
    "L/h": ("ft³/h", 1000 * _FOOT**3, 0),
    "J/(kg.K)": ("Btu/lb·°F", 1.8 * _BTU / _POUND, 0),
    "J/(m2.K)": ("Btu/ft²·°F", 1.8 * _BTU / _FOOT**2, 0),
    "J/(m3.K)": ("Btu/ft³·°F", 1.8 * _BTU / _FOOT**3, 0),
    "W/(m.K)": ("Btu/h·ft·°F", 1.8 * _BTU / 3600 / _FOOT, 0),
    "W/(m2.K)": ("Btu/h·ft²·°F", 1.8 * _BTU / 3600 / _FOOT**2, 0),
    "m2.K/W": ("h·ft²·°F/Btu", 3600 * _FOOT**2 / 1.8 / _BTU, 0),
    "L/s": ("cfm", _CFM, 0),
    "m3/h": ("cfm", 3.6 * _CFM, 0),
    "L/(s.m2)": ("cfm/ft²", _CFM / _FOOT**2, 0),
    "Pa": ("in. of water", 249.089, 0),
    "W": ("Btu/h", _BTU / 3600, 0),
    "W/m2": ("Btu/h·ft²", _BTU / 3600 / _FOOT**2, 0),
    "kWh": ("kBtu", _BTU / 3600, 0),
}
_SPELT = {"1": "", "1/h": "ACH", "degC": "°C", "deg": "°", WATER_FLOW: "L/s"}


def _spelt(unit: str) -> str:
    return _SPELT.get(unit, unit.replace("m2", "m²").replace("m3", "m³").replace(".", "·"))


#: By each way in which a sentence writes it.
_WRITTEN = {way: unit for unit in _INCH_POUND for way in (unit, _spelt(unit))}
_WRITTEN |= {"C": "degC", "L/s": "L/s"}
_NUMBER = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[+-]?\d+)?"
_QUANTITY = (
    rf"(?<![\w.])(?P<numbers>{_NUMBER}(?:(?:\u2013|, | to | or | and | by ){_NUMBER})*) "
    rf"(?P<unit>{'|'.join(map(re.escape, sorted(_WRITTEN, key=len, reverse=True)))})(?![\w/²³])"
)


@dataclass(frozen=True)
class Units:
    system: str = "si"

    def __post_init__(self) -> None:
        if self.system.lower() not in ("si", "ip"):
            raise InputError(f'The units must be "si" or "ip"; they are "{self.system}".')

    @property
    def is_inch_pound(self) -> bool:
        return self.system.lower() == "ip"

    def name(self, unit: str) -> str:
        return self._entry(unit)[0]

    def value(self, value: Any, unit: str) -> Any:
        """Of a number or a series in the SI unit."""
        _, size, offset = self._entry(unit)
        return value / size + offset

    def number(self, value: float, unit: str, form: str) -> str:
        is_in_cfm = unit == "kg/s" and self.is_inch_pound
        return format(self.value(value, unit), ".0f" if is_in_cfm else form)

    def text(self, value: float, unit: str, form: str) -> str:
        return f"{self.number(value, unit, form)} {self.name(unit)}".strip()

    def label(self, quantity: str, unit: str) -> str:
        return f"{quantity} ({self.name(unit)})"

    def sentence(self, text: str, names: Iterable[str] = ()) -> str:
        return self.sentences(names)(text)

    def sentences(self, names: Iterable[str]) -> Callable[[str], str]:
        """What converts the quantities in words that a result file keeps in SI.

        The user's `names`, and whatever is in quotes, stay as they are.
        """
        if not self.is_inch_pound:
            return str
        at_risk = (
            name for name in names if re.search(r"\d", name) and not re.fullmatch(_NUMBER, name)
        )
        kept = ['"[^"]*"', *map(re.escape, sorted(at_risk, key=len, reverse=True))]
        return functools.partial(re.compile(f"{'|'.join(kept)}|{_QUANTITY}").sub, self._converted)

    def _converted(self, found: re.Match[str]) -> str:
        if found["unit"] is None:
            return found[0]
        unit = _WRITTEN[found["unit"]]

        def number(written: str) -> str:
            """As exact as it was written, and with two figures at least."""
            value = self.value(float(written.replace(",", "")), unit)
            step = 10.0 ** -len(written.partition(".")[2]) / self._entry(unit)[1]
            decimals = -math.floor(math.log10(min(step * 2, abs(value) / 10 or 1)))
            return f"{value:,.{max(decimals, 0)}f}"

        return f"{re.sub(_NUMBER, lambda one: number(one[0]), found['numbers'])} {self.name(unit)}"

    def _entry(self, unit: str) -> tuple[str, float, float]:
        if self.is_inch_pound and unit in _INCH_POUND:
            return _INCH_POUND[unit]
        return _spelt(unit), 1, 0


SI = Units()
