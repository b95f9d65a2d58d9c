"""An upright plane through a building, and what it cuts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from solarchimney.geometry.surfaces import UP, Points, Shape, Surface, hull

_GRID = 0.001  # m
_OPEN_JOINT = 0.02  # m between two surfaces of a zone that is still taken as closed
_INSIDE = 0.05  # m that a plane keeps from a zone's side, so as not to lie in its wall


@dataclass(frozen=True, eq=False)
class Cut:
    """In its plane, x runs from `origin` away from the `azimuth`, and z up from the ground."""

    origin: Points
    azimuth: float

    @property
    def _axes(self) -> Points:
        """Rows: along x, along z, and out of the plane."""
        sine, cosine = (f(math.radians(self.azimuth)) for f in (math.sin, math.cos))
        return np.array([(-sine, -cosine, 0), UP, (cosine, -sine, 0)])

    def _local(self, points: Points) -> Points:
        return np.round((points - self.origin * (1, 1, 0)) @ self._axes.T, 6)

    def lines(self, surface: Surface) -> list[Points]:
        """Each has two ends."""
        here = self._local(surface.vertices)
        after = np.roll(here, -1, axis=0)
        crosses = (here[:, 2] > 0) != (after[:, 2] > 0)
        if not crosses.any():
            return []
        here, after = here[crosses], after[crosses]
        ends = (here + (after - here) * (here[:, 2] / (here[:, 2] - after[:, 2]))[:, None])[:, :2]
        order = np.argsort(ends[:, np.ptp(ends, axis=0).argmax()])
        return list(ends[order].reshape(-1, 2, 2))

    def through(self, zone: Sequence[Surface]) -> "Cut":
        """Itself, or the nearest parallel one that does not miss the zone."""
        aside = self._local(np.vstack([surface.vertices for surface in zone]))[:, 2]
        if aside.min() + _INSIDE < 0 < aside.max() - _INSIDE:
            return self
        return replace(self, origin=self.origin + (aside.min() + aside.max()) / 2 * self._axes[2])

    def outline(self, zone: Sequence[Surface]) -> Shape:
        """A polygon: of a zone that is cut twice, the piece nearest the origin."""
        lines = [shapely.LineString(line) for surface in zone for line in self.lines(surface)]
        walls = shapely.GeometryCollection(lines).buffer(_OPEN_JOINT, cap_style="square")
        pieces = [
            shapely.Polygon(ring).buffer(_OPEN_JOINT, join_style="mitre")
            for part in shapely.get_parts(walls)
            for ring in part.interiors
        ]
        if not pieces:  # a model need not have all of a zone's surfaces
            return hull(self._local(np.vstack([surface.vertices for surface in zone]))[:, :2])
        joined = shapely.union_all(pieces, grid_size=_GRID).simplify(_GRID)
        return min(shapely.get_parts(joined), key=shapely.Point(0, self.origin[2]).distance)
