"""Where a chimney stands on its building, which decides the shadows and the wind that it gets."""

import math
from dataclasses import dataclass

import numpy as np

from solarchimney.energyplus.geometry import Points, Surface, rectangle
from solarchimney_fmu.chimney import Chimney

_LEAST_WALL_TILT = 75.0  # degrees; a flatter chimney goes on the roof
_MOST_WALL_DEVIATION = 45.0  # degrees between the chimney's azimuth and its wall's
_DEEPEST_EAVES = 1.5  # m; what sticks out further is a storey or a canopy, and casts its shadow


@dataclass(frozen=True)
class Placement:
    glazing: Points  # as from `rectangle`
    description: str

    @property
    def outlet_height(self) -> float:
        return float(self.glazing[:, 2].max())


def place(chimney: Chimney, zone: list[Surface], building: list[Surface]) -> Placement:
    """Against the zone's outside wall that faces most nearly its way, or else on the roof."""
    azimuth, tilt, gap = (chimney.number(key) for key in ("azimuth", "tilt", "gap"))
    shape = rectangle(azimuth, tilt, chimney.number("width"), chimney.number("length"))
    corners = np.vstack([surface.vertices for surface in zone])
    floor = corners[:, 2].min()
    foot = floor + chimney.number("stack_height")
    envelope = [surface for surface in building if surface.outdoors]

    wall = _facing_wall(zone, azimuth) if tilt >= _LEAST_WALL_TILT else None
    if wall is not None:
        outward = _unit(wall.area_vector * (1, 1, 0))
        glazing = shape + np.array([*_middle(wall.vertices)[:2], foot])
        eaves = _eaves(wall, outward, glazing, envelope)
        nearest = (glazing @ outward).min() - (wall.vertices @ outward).max()
        glazing += (eaves + gap - nearest) * outward
        where = f'against the wall "{wall.name}"'
        if eaves:
            where += f", outside its {eaves:.1f} m eaves"
    else:
        glazing = shape + (_middle(corners) - _middle(shape)) * (1, 1, 0)
        below = [s.vertices[:, 2].max() for s in envelope if _overlap_in_plan(s.vertices, glazing)]
        foot = max(foot, corners[:, 2].max(), *below)
        glazing[:, 2] += foot + gap
        where = "on the roof above the zone"
        if tilt >= _LEAST_WALL_TILT:
            where += f" (no outside wall of the zone faces near {azimuth:g} degrees)"
    return Placement(glazing, f"{where}, with its foot {foot - floor:.1f} m above the floor")


def _facing_wall(zone: list[Surface], azimuth: float) -> Surface | None:
    facing = np.array([math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth)), 0])
    ranked = [
        (round(float(_unit(s.area_vector) @ facing), 3), float(np.linalg.norm(s.area_vector)), s)
        for s in zone
        if s.outdoors and s.area_vector.any() and abs(_unit(s.area_vector)[2]) < 0.5
    ]
    best = max(ranked, key=lambda entry: entry[:2], default=None)
    least = round(math.cos(math.radians(_MOST_WALL_DEVIATION)), 3)
    return best[2] if best and best[0] >= least else None


def _eaves(wall: Surface, outward: Points, glazing: Points, envelope: list[Surface]) -> float:
    """How far the roof sticks out over the chimney. A chimney cannot discharge beneath it."""
    sideways = np.cross(outward, (0, 0, 1))
    plane, top = (wall.vertices @ outward).max(), wall.vertices[:, 2].max()
    reaches = [
        float((surface.vertices @ outward).max() - plane)
        for surface in envelope
        if surface.vertices[:, 2].max() > top - 0.01
        and _overlap(surface.vertices @ sideways, glazing @ sideways)
    ]
    return max((reach for reach in reaches if 0.01 < reach <= _DEEPEST_EAVES), default=0.0)


def _overlap(first: Points, second: Points) -> bool:
    return bool(first.min() <= second.max() and second.min() <= first.max())


def _overlap_in_plan(first: Points, second: Points) -> bool:
    return all(_overlap(first[:, axis], second[:, axis]) for axis in (0, 1))


def _middle(points: Points) -> Points:
    return np.asarray((points.min(axis=0) + points.max(axis=0)) / 2)


def _unit(vector: Points) -> Points:
    return vector / float(np.linalg.norm(vector))
