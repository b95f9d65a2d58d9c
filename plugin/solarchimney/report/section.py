"""A section through a chimney and one of its rooms, as plain data."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import shapely

from solarchimney.design.design import Design, Device, rooms_served
from solarchimney.geometry.surfaces import corners_of, degrees_apart, hull
from solarchimney.report import section_parts as parts
from solarchimney.report.section_parts import Channels, Opening, Point, Roof, RoundTower
from solarchimney_fmu.physics.wind_pressure import STEP_HEIGHT

# Of the dashed room that stands in for one whose shape is not known, m.
_DEPTH, _LOWEST_ROOM, _SILL, _STRETCH, _BESIDE = 4.0, 1.5, 1.0, 1.0, 1.0


#: Degrees between an opening's azimuth and that of a wall which it can be in.
SAME_WAY = 15.0


class CutRoom(NamedTuple):
    outline: list[Point]
    grille: float  # the height at which its air joins the chimney
    duct_length: float


@dataclass(frozen=True)
class Section:
    zone: str
    chimney: str
    chimneys: int  # of the room; this is the first
    shape: Channels | RoundTower
    foot: float
    opening: Opening | None
    roof: Roof | None
    #: The model's heights of the outlet. Given keys can make them differ from the building's.
    outlet_over_opening: float
    outlet_over_roof: float  # over its top
    is_in_network: bool
    #: Whether the rooms and the chimney's place come from a building.
    has_building: bool = False
    #: Whether the plane through the chimney misses the room, so that a parallel one cuts that.
    is_room_aside: bool = False
    room: CutRoom | None = None
    other_rooms: list[CutRoom] = field(default_factory=list)  # on the same shaft
    #: The building's walls, floors and roofs, as lines.
    fabric: list[list[Point]] = field(default_factory=list)

    @property
    def outlet(self) -> float:
        return self.foot + self.shape.rise


def bare_section(zone: str, chimney: Device, served: Sequence[Device]) -> Section | None:
    """What the model alone says. `served` are the room's chimneys, or its branch of `chimney`."""
    whole, own = chimney.chimney, served[0].chimney
    if (shape := parts.shape_of(whole)) is None:
        return None
    foot, roof = parts.foot_of(whole), parts.roof_of(whole)
    return Section(
        *(zone, chimney.name, len(served), shape, foot, parts.opening_of(own), roof),
        outlet_over_opening=foot + shape.rise - own.number("opening_height"),
        outlet_over_roof=foot + shape.rise - roof.top if roof else 0.0,
        is_in_network=own.link is not None,
    )


def sections_without_building(
    design: Design, rooms: Mapping[str, Sequence[Device]]
) -> dict[str, Section]:
    """By zone, for the `rooms` of `rooms_of(design)`. A trained neural network's has none."""
    height = design.room.number("volume") / design.room.number("floor_area")
    found = {}
    for name, chimneys in rooms.items():
        served = rooms_served(name, chimneys)
        for zone, devices in served.items():
            if section := bare_section(zone, chimneys[0], devices):
                found[zone] = _sketched(section, {z: d[0] for z, d in served.items()}, height)
    return found


def _sketched(section: Section, served: Mapping[str, Device], height: float) -> Section:
    """With rooms that are only as definite as the model's heights make them."""
    if (opening := section.opening) is None:
        return section
    openings = {zone: device.model.number("opening_height") for zone, device in served.items()}
    lowest = min(openings.values())
    sill = lowest if 0 <= lowest < height else _SILL
    rooms = {}
    for zone, device in served.items():
        floor, grille = openings[zone] - sill, parts.foot_of(device.chimney)
        limits = [other - sill for other in openings.values() if other - sill > floor + _SILL]
        if section.roof and section.roof.eaves > openings[zone] + _SILL:
            limits.append(section.roof.eaves)
        duct = device.model.number("duct_length")
        outline = _outline(section, floor, min([floor + height, *limits]), grille, duct)
        rooms[zone] = CutRoom(outline, grille, duct)
    room = rooms.pop(section.zone)
    left, right = (pick(x for x, _ in room.outline) for pick in (min, max))
    if opening.azimuth is not None:
        facing = section.shape.azimuth if isinstance(section.shape, Channels) else opening.azimuth
        turn = degrees_apart(opening.azimuth, facing)
        wall = left if turn <= SAME_WAY else right if turn >= 180 - SAME_WAY else None
        opening = opening._replace(wall=wall)
    if section.roof:
        fabric = [_roof_line(section.roof, left, right)]
    else:
        behind = section.shape.corners(section.foot)[2][0]
        fabric = [[(x, section.outlet - STEP_HEIGHT) for x in (behind, max(right, behind + 1))]]
    return replace(
        section, opening=opening, room=room, other_rooms=[*rooms.values()], fabric=fabric
    )


def _outline(
    section: Section, floor: float, ceiling: float, grille: float, duct_length: float
) -> list[Point]:
    """Behind the chimney if that can be its wall, or else beneath it, or else beside it."""
    shape = section.shape
    corners, depth = shape.corners(section.foot), max(_DEPTH, shape.rise / 2)
    left, bottom, right, _ = shapely.MultiPoint(corners).bounds
    is_wall = isinstance(shape, Channels) and len(shape.gaps) == 1 and grille < ceiling
    if is_wall and not duct_length:
        (x, z), (top_x, top_z) = corners[3], corners[2]
        room = shapely.box(x, floor, top_x + depth, ceiling)
        above = max(ceiling, top_z) + 1  # a tilted absorber is its sloping wall
        room -= hull(np.array([(x - 1, z), (x, z), (top_x, top_z), (top_x, above), (x - 1, above)]))
    elif bottom - floor >= _LOWEST_ROOM and not is_wall and grille <= section.foot:
        if not duct_length and bottom < ceiling + _STRETCH:
            ceiling = bottom
        ceiling = min(ceiling, bottom - min(duct_length, _SILL / 2))
        room = shapely.box(left - _BESIDE, floor, max(right + _BESIDE, left + depth), ceiling)
    else:
        near = right + min(duct_length or _BESIDE, _DEPTH / 2)
        room = shapely.box(near, floor, near + depth, ceiling)
    return [(x, z) for x, z in corners_of(room).tolist()]


def _roof_line(roof: Roof, left: float, right: float) -> list[Point]:
    """A slope that is not known is left out, between the level lines of eaves and top."""
    if roof.top <= roof.eaves or not roof.pitch:
        return [(left, roof.eaves), (right, roof.eaves)]
    run = (roof.top - roof.eaves) / math.tan(math.radians(roof.pitch))
    return [(left, roof.eaves), (left + run, roof.top)]
