"""The walls, roofs and floors of an IDF, in true coordinates."""

import math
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
        self._stretch = np.ones(3)
        if self._relative and (transform := idf.first("GeometryTransform")):
            old, new = transform.number(2, 1), transform.number(3, 1)
            if min(old, new) <= 0:
                raise InputError(f"{transform.place}: its aspect ratios must be above 0.")
            self._stretch = np.array([math.sqrt(new / old), math.sqrt(old / new), 1])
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

    def as_shading(self, corners: Points) -> tuple[str, Points]:
        """A `rectangle` as a shading surface of this building: its class and its vertices."""
        ordered = np.roll(corners, -self._first_corner, axis=0)
        if self._clockwise:
            ordered = ordered[[0, 3, 2, 1]]
        if (self._stretch != 1).any():  # the building's own shading would be stretched with it
            return "Shading:Site:Detailed", ordered
        return "Shading:Building:Detailed", rotated(ordered, -self._building_turn)

    def true_point(self, point: Sequence[float]) -> Points:
        """Of one given in the building's own coordinates."""
        return rotated(np.array(point) * self._stretch, self._building_turn)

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
        # EnergyPlus drops the vertices beyond their stated number.
        count = max(int(item.number(first - 1)), 0)
        vertices = np.reshape(numbers, (-1, 3))[: count if count >= 3 else None]
        vertices = vertices[:: -1 if self._clockwise else 1]
        if self._relative:
            vertices = self._from_zone(vertices, item[zone])
        outdoors = item[boundary].lower() in ("outdoors", "othersideconditionsmodel")
        surface = self._surface(item, zone, outdoors, vertices)
        # EnergyPlus turns over a roof that faces down, and a floor that faces up.
        kind = (item[2] if item[0].lower() == "buildingsurface:detailed" else item[0]).lower()
        upward = 1 if kind.startswith(("roof", "ceiling")) else -1 * kind.startswith("floor")
        if upward * surface.normal[2] < -1e-6:
            return self._surface(item, zone, outdoors, vertices[::-1])
        return surface

    def _rectangular(self, item: IdfObject, outdoors: bool, tilt: float, first: int) -> Surface:
        """Its corner follows the rule for rectangles, but its azimuth that for all surfaces."""
        azimuth, tilt = item.number(first), item.number(first + 1, tilt)
        x, y, z, width, length = (item.number(first + offset) for offset in range(2, 7))
        corner = np.array([x, y, z])
        if self._relative_rectangles:
            corner = self._from_zone(corner, item[3])
        if self._relative:
            zone = self._zones.get(folded(item[3]))
            azimuth += self._north_axis + (zone.number(2) if zone else 0)
        vertices = rectangle(azimuth, tilt, width, length)
        return self._surface(item, 3, outdoors, vertices - vertices[1] + corner)

    def _surface(self, item: IdfObject, zone: int, outdoors: bool, vertices: Points) -> Surface:
        if (self._stretch != 1).any():
            stretched = rotated(vertices, -self._north_axis) * self._stretch
            vertices = rotated(stretched, self._north_axis)
        return Surface(item[1], folded(item[zone]), outdoors, rotated(vertices, self._extra_turn))

    def _from_zone(self, points: Points, zone_name: str) -> Points:
        if zone := self._zones.get(folded(zone_name)):
            points = rotated(points, zone.number(2)) + [zone.number(index) for index in (3, 4, 5)]
        return rotated(points, self._north_axis)
