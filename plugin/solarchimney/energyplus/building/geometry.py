"""The walls, roofs and floors of an IDF, in true coordinates."""

from collections.abc import Sequence

import numpy as np

from solarchimney.energyplus.building.idf import Idf, IdfObject
from solarchimney.errors import InputError, folded
from solarchimney.geometry.surfaces import Points, Surface, rectangle, rotated

# Classes with vertices: the fields of the zone, the outside boundary and the first coordinate.
_DETAILED = {
    "BuildingSurface:Detailed": (4, 6, 12),
    "Wall:Detailed": (3, 5, 11),
    "RoofCeiling:Detailed": (3, 5, 11),
    "Floor:Detailed": (3, 5, 11),
}
# Rectangles: whether they face outdoors, their default tilt, and the field of their azimuth.
_RECTANGULAR = {
    "Wall:Exterior": (True, 90, 5),
    "Wall:Adiabatic": (False, 90, 5),
    "Wall:Underground": (False, 90, 5),
    "Wall:Interzone": (False, 90, 6),
    "Roof": (True, 0, 5),
    "Ceiling:Adiabatic": (False, 0, 5),
    "Ceiling:Interzone": (False, 0, 6),
    "Floor:GroundContact": (False, 180, 5),
    "Floor:Adiabatic": (False, 180, 5),
    "Floor:Interzone": (False, 180, 6),
}
_CORNERS = ("upperleftcorner", "lowerleftcorner", "lowerrightcorner", "upperrightcorner")


class Geometry:
    def __init__(self, idf: Idf) -> None:
        rules = idf.first("GlobalGeometryRules")
        if rules is None:
            raise InputError(f"{idf.path}: the building has no GlobalGeometryRules. Add them.")
        self._first_corner = _CORNERS.index(rules[1].lower()) if rules[1].lower() in _CORNERS else 0
        self._clockwise = rules[2].lower() in ("clockwise", "cw")
        self._relative = rules[3].lower() == "relative"
        self._relative_rectangles = rules[5].lower() != "world"
        building, compliance = idf.first("Building"), idf.first("Compliance:Building")
        self._north_axis = building.number(2) if building else 0.0
        self._extra_turn = compliance.number(1) if compliance else 0.0
        self._zones = {folded(zone[1]): zone for zone in idf.all("Zone")}

        self.surfaces = [
            *(
                self._detailed(item, *_DETAILED[name])
                for name in _DETAILED
                for item in idf.all(name)
            ),
            *(
                self._rectangular(item, *fields)
                for name, fields in _RECTANGULAR.items()
                for item in idf.all(name)
            ),
        ]

    def shading_vertices(self, corners: Points) -> Points:
        """A `rectangle` as the vertices of a Shading:Building:Detailed in this building."""
        ordered = np.roll(corners, -self._first_corner, axis=0)
        if self._clockwise:
            ordered = ordered[[0, 3, 2, 1]]
        return rotated(ordered, -self._building_turn)

    def true_point(self, point: Sequence[float]) -> Points:
        """Of one given in the building's own coordinates."""
        return rotated(np.array(point), self._building_turn)

    @property
    def _building_turn(self) -> float:
        return self._extra_turn + (self._north_axis if self._relative else 0)

    def _detailed(self, item: IdfObject, zone: int, boundary: int, first: int) -> Surface:
        numbers = [item.number(index) for index in range(first, len(item)) if item[index]]
        if len(numbers) < 9 or len(numbers) % 3:
            raise InputError(
                f'{item.place}: the surface "{item[1]}" needs three coordinates for each of at '
                "least three vertices. Look for a missing or extra comma."
            )
        vertices = np.reshape(numbers, (-1, 3))[:: -1 if self._clockwise else 1]
        if self._relative:
            vertices = self._from_zone(vertices, item[zone])
        outdoors = item[boundary].lower() in ("outdoors", "othersideconditionsmodel")
        return Surface(item[1], folded(item[zone]), outdoors, rotated(vertices, self._extra_turn))

    def _rectangular(self, item: IdfObject, outdoors: bool, tilt: float, first: int) -> Surface:
        azimuth, tilt = item.number(first), item.number(first + 1, tilt)
        x, y, z, width, length = (item.number(first + offset) for offset in range(2, 7))
        vertices = rectangle(azimuth, tilt, width, length)
        vertices = vertices - vertices[1] + (x, y, z)
        if self._relative_rectangles:
            vertices = self._from_zone(vertices, item[3])
        return Surface(item[1], folded(item[3]), outdoors, rotated(vertices, self._extra_turn))

    def _from_zone(self, points: Points, zone_name: str) -> Points:
        if zone := self._zones.get(folded(zone_name)):
            points = rotated(points, zone.number(2)) + [zone.number(index) for index in (3, 4, 5)]
        return rotated(points, self._north_axis)
