"""The SI unit that stands in Modelica for each unit of a design."""

from typing import NamedTuple

from solarchimney.modelica.syntax import number
from solarchimney_fmu.contract.units import UNITS

_SI = {"degC": "K", "deg": "rad", "h": "s", "1/h": "1/s", "ppm": "1"}
_SI |= {"L/s": "m3/s", "L/h": "m3/s", "L/(s.m2)": "m3/(s.m2)"}


class SiUnit(NamedTuple):
    """A value in the design's unit, times `factor` and plus `offset`, is in this one."""

    name: str
    of_design: str
    factor: float
    offset: float

    @property
    def is_converted(self) -> bool:
        return self.name != self.of_design

    @property
    def attributes(self) -> str:
        """A tool's dialogs then show the numbers of the design file."""
        shown = self.of_design.replace("L", "l")
        # Without this, a tool would show a difference of 2 K as -271 degC.
        is_shown = self.is_converted or shown == "K"
        return f'unit="{self.name}"' + f', displayUnit="{shown}"' * is_shown

    def value(self, of_design: float) -> str:
        converted = of_design * self.factor + self.offset
        # An angle keeps all its digits, so that a right angle is the same as Modelica's own.
        is_rounded = self.is_converted and self.name != "rad"
        return number(float(f"{converted:.14g}") if is_rounded else converted)

    def from_design(self, name: str) -> str:
        if self.offset:
            return f"{name} + {number(self.offset)}"
        return f"{name}*{number(self.factor)}" if self.is_converted else name

    def to_design(self, name: str) -> str:
        if self.offset:
            return f"{name} - {number(self.offset)}"
        return f"{name}/{number(self.factor)}" if self.is_converted else name


def si_unit(of_design: str) -> SiUnit:
    scale = UNITS[of_design]
    name = _SI.get(of_design, of_design)
    return SiUnit(name, of_design, scale.get("factor", 1), scale.get("offset", 0))
