"""Whether surfaces enclose a volume, as EnergyPlus judges that."""

import itertools
from collections import Counter
from collections.abc import Sequence

import numpy as np

from solarchimney.geometry.surfaces import Surface

_SAME_POINT = 0.0127  # m


def is_enclosed(surfaces: Sequence[Surface]) -> bool:
    """Each edge must be shared by just two, if need be after it is cut at the vertices along it."""
    points = np.vstack([surface.vertices for surface in surfaces])
    first_alike = np.array([np.argmax((abs(points - p) < _SAME_POINT).all(axis=1)) for p in points])
    rings = np.split(first_alike, np.cumsum([len(s.vertices) for s in surfaces])[:-1])
    edges = [edge for ring in rings for edge in zip(ring, np.roll(ring, 1), strict=True)]
    corners = np.unique(first_alike)

    def pieces(start: int, end: int) -> list[tuple[int, int]]:
        gone, left = (np.linalg.norm(points[corners] - points[i], axis=1) for i in (start, end))
        is_on = gone + left - np.linalg.norm(points[end] - points[start]) < _SAME_POINT
        return list(itertools.pairwise(corners[is_on][np.argsort(gone[is_on])]))

    return _are_paired(edges) or _are_paired([piece for edge in edges for piece in pieces(*edge)])


def _are_paired(edges: list[tuple[int, int]]) -> bool:
    counts = Counter(frozenset(edge) for edge in edges if edge[0] != edge[1])
    return all(count == 2 for count in counts.values())


def enclosed_volume(surfaces: Sequence[Surface]) -> float:
    """The pyramids from the origin to each surface."""
    return float(sum(surface.area_vector @ surface.vertices[1] for surface in surfaces) / 3)


def all_face_outward(surfaces: Sequence[Surface]) -> bool:
    """Of an enclosure."""
    left = np.linalg.norm(sum(surface.area_vector for surface in surfaces))
    return bool(left < 0.01 * sum(surface.area for surface in surfaces))
