"""From metres to points on paper, at one scale, with long dull stretches left out."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
import shapely
from numpy.typing import ArrayLike

from solarchimney.geometry.surfaces import Points, Shape, corners_of

Span: TypeAlias = tuple[float, float]

#: Points of paper that stand for a stretch that is left out.
BREAK = 5.0
_LEAST_BREAK = 14.0  # points that a break must save


class BrokenAxis(NamedTuple):
    """The ends of the stretches that are shown, in order."""

    metres: Points
    points: Points

    @property
    def breaks(self) -> list[float]:
        return [float(end + BREAK / 2) for end in self.points[1:-1:2]]

    @property
    def size(self) -> float:
        return float(self.points[-1] - self.points[0])

    def centred(self, middle: float) -> "BrokenAxis":
        return self._replace(points=self.points + middle - self.points[[0, -1]].mean())

    def at(self, metres: ArrayLike) -> Points:
        return np.asarray(np.interp(np.asarray(metres), self.metres, self.points))


def broken_axis(needed: Sequence[Span], scale: float, margin: float) -> BrokenAxis:
    """It shows the spans, and `margin` metres on each side of a break."""
    (first, last), *others = sorted(needed)
    ends = [first, last]
    for low, high in others:
        if (low - ends[-1] - 2 * margin) * scale > BREAK + _LEAST_BREAK:
            ends[-1:] = [ends[-1] + margin, low - margin, high]
        else:
            ends[-1] = max(ends[-1], high)
    steps = np.diff(ends) * scale
    steps[1::2] = BREAK
    return BrokenAxis(np.array(ends), np.concatenate([[0], np.cumsum(steps)]))


def largest_scale(needed: Sequence[Span], size: float, margin: float) -> float:
    """Points a metre, at which the spans fit with that margin."""
    scale = size / max(high - low for low, high in needed)
    while broken_axis(needed, scale, margin).size > size:
        scale *= 0.98
    return scale


def filling(needed: Sequence[Span], scale: float, size: float) -> BrokenAxis:
    """With as little left out as the size allows."""
    margin = size / scale
    while (axis := broken_axis(needed, scale, margin)).size > size and margin * scale > 0.1:
        margin *= 0.9
    return axis


class BrokenScale(NamedTuple):
    across: BrokenAxis
    up: BrokenAxis
    scale: float  # points a metre

    def at(self, places: ArrayLike) -> Points:
        x, z = np.asarray(places, float).T
        return np.array([self.across.at(x), self.up.at(z)]).T

    def shown(self, shape: Shape) -> list[Points]:
        """The pieces of a line or polygon that are within the drawing."""
        (left, right), (low, high) = self.across.metres[[0, -1]], self.up.metres[[0, -1]]
        pieces = shapely.get_parts(shapely.clip_by_rect(shape, left, low, right, high))
        return [self.at(self._split(corners_of(p))) for p in pieces if not p.is_empty]

    def _split(self, path: Points) -> Points:
        """With a corner wherever it meets a break, so that slopes stay true."""
        found = [path[0]]
        for start, end in itertools.pairwise(path):
            shares = {1.0}
            for axis, first, last in zip((self.across, self.up), start, end, strict=True):
                met = axis.metres[(axis.metres - first) * (axis.metres - last) < 0]
                shares |= set((met - first) / (last - first))
            found += [start + share * (end - start) for share in sorted(shares)]
        return np.array(found)
