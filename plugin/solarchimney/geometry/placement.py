"""Where a device stands on its building, which decides the shadows and the wind that it gets."""

from dataclasses import dataclass

import numpy as np

from solarchimney.geometry.surfaces import Points, Surface, rectangle
from solarchimney_fmu.parts.sunlit import Face, Outline

MIN_WALL_TILT = 75.0  # degrees; a flatter chimney goes on the roof
_MAX_WALL_DEVIATION = 45.0  # degrees between the chimney's azimuth and its wall's
_DEEPEST_EAVES = 1.5  # m; what sticks out further is a storey or a canopy, and casts its shadow


@dataclass(frozen=True)
class Placement:
    glazing: Points  # of the first face, as from `rectangle`
    where: str

    @property
    def foot(self) -> float:
        return float(self.glazing[:, 2].min())

    def back(self, depth: float) -> Points:
        """The face on the other side."""
        outward = Surface("", "", True, self.glazing).normal
        return (self.glazing - depth * outward)[::-1]


@dataclass(frozen=True)
class Placer:
    """Finds the place of a device with this first face and outline."""

    face: Face
    outline: Outline
    zone: list[Surface]
    envelope: list[Surface]  # all of the building that is outdoors
    above_floor: float

    @property
    def floor(self) -> float:
        return float(min(surface.vertices[:, 2].min() for surface in self.zone))

    @property
    def _shape(self) -> Points:
        return rectangle(self.face.azimuth, self.face.tilt, self.outline.width, self.outline.length)

    def at(self, point: Points) -> Placement:
        return Placement(self._shape + point, "at the given position")

    def chosen(self, prefers_wall: bool) -> Placement:
        """Against the zone's outside wall that faces most nearly its way, or else on the roof."""
        if prefers_wall and (wall := self._facing_wall()):
            return self.against(wall)
        corners = np.vstack([surface.vertices for surface in self.zone])
        glazing = self._shape + (_middle(corners) - _middle(self._shape)) * (1, 1, 0)
        below = [
            s.vertices[:, 2].max() for s in self.envelope if _overlap_in_plan(s.vertices, glazing)
        ]
        glazing[:, 2] += max(self.floor + self.above_floor, corners[:, 2].max(), *below)
        glazing[:, 2] += self.outline.depth * abs(Surface("", "", True, glazing).normal[2]) + 0.01
        reason = f" (no outside wall of the zone faces near {self.face.azimuth:g} degrees)"
        return Placement(glazing, "on the roof above the zone" + reason * prefers_wall)

    def against(self, wall: Surface) -> Placement:
        outward = wall.normal * (1, 1, 0) / np.linalg.norm(wall.normal[:2])
        foot = max(self.floor + self.above_floor, wall.vertices[:, 2].min())
        glazing = self._shape + np.array([*_middle(wall.vertices)[:2], foot])
        eaves = self._eaves(wall, outward, glazing)
        nearest = (glazing @ outward).min() - (wall.vertices @ outward).max()
        glazing += (eaves + self.outline.depth - nearest) * outward
        outside = f", outside its {eaves:.1f} m eaves" if eaves else ""
        return Placement(glazing, f'against the wall "{wall.name}"{outside}')

    def upon(self, roof: Surface) -> Placement:
        glazing = self._shape + roof.vertices.mean(axis=0) - self._shape.mean(axis=0)
        clearance = ((glazing - roof.vertices[0]) @ roof.normal).min()
        glazing += (self.outline.depth - clearance) * roof.normal
        return Placement(glazing, f'on the roof "{roof.name}"')

    def _facing_wall(self) -> Surface | None:
        def deviation(wall: Surface) -> float:
            return round(abs((wall.azimuth - self.face.azimuth + 180) % 360 - 180), 1)

        walls = [s for s in self.zone if s.outdoors and s.area_vector.any() and 60 < s.tilt < 120]
        best = min(
            walls, key=lambda s: (deviation(s), -np.linalg.norm(s.area_vector)), default=None
        )
        return best if best and deviation(best) <= _MAX_WALL_DEVIATION else None

    def _eaves(self, wall: Surface, outward: Points, glazing: Points) -> float:
        """How far the roof sticks out over the chimney. A chimney cannot discharge beneath it."""
        sideways = np.cross(outward, (0, 0, 1))
        plane, top = (wall.vertices @ outward).max(), wall.vertices[:, 2].max()
        reaches = [
            float((surface.vertices @ outward).max() - plane)
            for surface in self.envelope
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
