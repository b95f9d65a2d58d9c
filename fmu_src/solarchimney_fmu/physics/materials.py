"""Handbook values for solids near room temperature."""

from typing import NamedTuple


class Solid(NamedTuple):
    density: float  # kg/m3
    specific_heat: float  # J/(kg K)
    conductivity: float  # W/(m K)


GLASS = Solid(2500, 750, 1.0)
STEEL = Solid(7800, 450, 50)
ALUMINIUM = Solid(2700, 900, 237)
COPPER = Solid(8900, 385, 400)
CONCRETE = Solid(2300, 880, 1.4)
SOIL = Solid(1700, 1000, 1.0)
WATER = Solid(998, 4184, 0.6)
BRICK = Solid(1920, 835, 0.72)
