"""What a chimney's model says of its shape, its room's opening and its roof.

Lengths are in metres. In a section x runs to the right, and z up from the ground.
"""

import math
from typing import NamedTuple, TypeAlias

from solarchimney.results.openings import NO_ROOM
from solarchimney_fmu.models.tower import Tower
from solarchimney_fmu.parts.chimney import Chimney
from solarchimney_fmu.parts.flue import Flue

Point: TypeAlias = tuple[float, float]


class Channels(NamedTuple):
    """Flat ones behind glazing that faces left, with the glazing's foot at x = 0."""

    length: float
    width: float
    gaps: tuple[float, ...]  # from the front; with several, the back is glazed too
    tilt: float
    azimuth: float

    @property
    def rise(self) -> float:
        return self.length * math.sin(math.radians(self.tilt))

    @property
    def along(self) -> Point:
        """The unit vector of the flow."""
        return math.cos(math.radians(self.tilt)), math.sin(math.radians(self.tilt))

    def corners(self, foot: float) -> list[Point]:
        """The glazing's foot and top, and then the back's top and foot."""
        (x, z), depth = self.along, sum(self.gaps)
        places = ((0, 0), (self.length, 0), (self.length, depth), (0, depth))
        return [(up * x + back * z, foot + up * z - back * x) for up, back in places]


class RoundTower(NamedTuple):
    """Its axis is at x = 0, and its foot is level with the collector's cover."""

    collector_radius: float
    collector_height: float
    radius: float
    rise: float
    is_glazed: bool

    def corners(self, foot: float) -> list[Point]:
        """Those of the collector's floor, and then of the outlet."""
        floor, rim, outlet = foot - self.collector_height, self.collector_radius, foot + self.rise
        return [(-rim, floor), (rim, floor), (self.radius, outlet), (-self.radius, outlet)]


class Opening(NamedTuple):
    height: float
    area: float
    azimuth: float | None
    inlet: str | None  # the type of its device
    #: The x of its wall, if the section cuts that.
    wall: float | None = None


class Roof(NamedTuple):
    eaves: float
    top: float
    pitch: float


def shape_of(chimney: Chimney) -> Channels | RoundTower | None:
    """None for a trained neural network, whose sizes only place it."""
    if isinstance(chimney, Flue):
        length, width, tilt, azimuth = map(chimney.number, ("length", "width", "tilt", "azimuth"))
        return Channels(length, width, tuple(chimney.gaps()), tilt, azimuth)
    if isinstance(chimney, Tower):
        keys = ("collector_radius", "collector_height", "tower_radius", "tower_height")
        rim, height, radius, rise = map(chimney.number, keys)
        return RoundTower(rim, height, radius, rise, chimney.settings["cover"] == "glazed")
    return None


def foot_of(chimney: Chimney) -> float:
    """For a room on a shaft, its grille."""
    return chimney.number("opening_height") + chimney.number("stack_height")


def opening_of(chimney: Chimney) -> Opening | None:
    """None if an airflow network has the openings, and for a tower without a room."""
    keys = ("opening_height", "opening_area", "opening_azimuth")
    height, area, azimuth = map(chimney.number, keys)
    if area >= NO_ROOM or (chimney.link is not None and chimney.opening_link is None):
        return None
    inlet = None if chimney.inlet is None else chimney.inlet.kind
    return Opening(height, area, azimuth if azimuth >= 0 else None, inlet)


def roof_of(chimney: Chimney) -> Roof | None:
    """None if the outlet is taken to just clear it."""
    design = chimney.with_numbers()
    eaves, top = float(design.eaves()), float(design.top_of_roof())
    return Roof(eaves, top, chimney.number("roof_pitch")) if top > 0 else None
