"""Plane surfaces in true coordinates: x east, y north, z up."""

import functools
import math
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Points: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Surface:
    name: str
    zone: str  # `folded`
    outdoors: bool
    vertices: Points  # counter-clockwise from outside

    @functools.cached_property
    def area_vector(self) -> Points:
        """The outward normal, as long as the area."""
        around = self.vertices - self.vertices[0]
        return np.asarray(np.cross(around, np.roll(around, -1, axis=0)).sum(axis=0) / 2)

    @property
    def normal(self) -> Points:
        return self.area_vector / max(float(np.linalg.norm(self.area_vector)), 1e-12)

    @property
    def tilt(self) -> float:
        return round(math.degrees(math.acos(np.clip(self.normal[2], -1, 1))), 4)

    @property
    def azimuth(self) -> float:
        return round(math.degrees(math.atan2(*self.normal[:2])), 4) % 360


def rectangle(azimuth: float, tilt: float, width: float, length: float) -> Points:
    """Corners from the upper left, counter-clockwise from outside. The origin halves the foot."""
    run, rise = length * math.cos(math.radians(tilt)), length * math.sin(math.radians(tilt))
    half = width / 2
    facing_north = [(half, -run, rise), (half, 0, 0), (-half, 0, 0), (-half, -run, rise)]
    return rotated(np.array(facing_north), azimuth)


def rotated(points: Points, clockwise_degrees: float) -> Points:
    sine, cosine = (f(math.radians(clockwise_degrees)) for f in (math.sin, math.cos))
    return np.asarray(points @ np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]]))
