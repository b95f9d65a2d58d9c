"""The walls, roofs, floors, windows, doors and shading of an IDF, in true coordinates."""

import functools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from solarchimney.energyplus.building.idf import Idf, IdfObject
from solarchimney.errors import InputError, folded
from solarchimney.geometry.envelope import Envelope
from solarchimney.geometry.surfaces import Opening, Points, Surface, rectangle, rotated, unit

_DETAILED = ("BuildingSurface:Detailed", "Wall:Detailed", "RoofCeiling:Detailed", "Floor:Detailed")
# Rectangles: whether they face outdoors, and their default tilt.
_RECTANGULAR = {
    "Wall:Exterior": (True, 90),
    "Wall:Adiabatic": (False, 90),
    "Wall:Underground": (False, 90),
    "Wall:Interzone": (False, 90),
    "Roof": (True, 0),
    "Ceiling:Adiabatic": (False, 0),
    "Ceiling:Interzone": (False, 0),
    "Floor:GroundContact": (False, 180),
    "Floor:Adiabatic": (False, 180),
    "Floor:Interzone": (False, 180),
}
SURFACE_CLASSES = (*_DETAILED, *_RECTANGULAR)
_OPENINGS = ("FenestrationSurface:Detailed", "Window", "GlazedDoor", "Door")
# Without the fins and overhangs that are given by their window.
_SHADING = (
    "Shading:Zone:Detailed",
    "Shading:Building:Detailed",
    "Shading:Site:Detailed",
    "Shading:Site",
    "Shading:Building",
)
_ON_BASE = ("starting_x_coordinate", "starting_z_coordinate", "length", "height")
_TURN = "direction_of_relative_north"
_FURTHEST = 1e8  # m from the origin, which leaves room for a map's coordinates
_CORNERS = ("upperleftcorner", "lowerleftcorner", "lowerrightcorner", "upperrightcorner")

_T = TypeVar("_T")


class Geometry:
    def __init__(self, idf: Idf, unread: list[InputError] | None = None) -> None:
        """A surface that cannot be read is an error, unless it can go into `unread`."""
        rules = idf.first("GlobalGeometryRules")
        if rules is None:
            raise InputError(f"{idf.path}: the building has no GlobalGeometryRules. Add them.")
        corner = rules["starting_vertex_position"].lower()
        self._first_corner = _CORNERS.index(corner) if corner in _CORNERS else 0
        self._clockwise = rules["vertex_entry_direction"].lower() in ("clockwise", "cw")
        self._relative = rules["coordinate_system"].lower() == "relative"
        self._relative_rectangles = (
            rules["rectangular_surface_coordinate_system"].lower() != "world"
        )
        building, compliance = idf.first("Building"), idf.first("Compliance:Building")
        self._north_axis = building.number("north_axis") if building else 0.0
        self._extra_turn = (
            compliance.number("building_rotation_for_appendix_g") if compliance else 0.0
        )
        self._stretch = np.ones(3)
        if self._relative and (transform := idf.first("GeometryTransform")):
            old, new = (transform.number(f"{age}_aspect_ratio", 1) for age in ("current", "new"))
            if min(old, new) <= 0:
                raise InputError(f"{transform.place}: its aspect ratios must be above 0.")
            self._stretch = np.array([math.sqrt(new / old), math.sqrt(old / new), 1])
        self._zones = {folded(zone.name): zone for zone in idf.all("Zone")}

        self._idf, self._unread = idf, unread
        self._objects = {folded(item.name): item for item in idf.all(*SURFACE_CLASSES)}
        bare = self._each(_DETAILED, self._detailed)
        for name, (outdoors, tilt) in _RECTANGULAR.items():
            bare += self._each([name], functools.partial(self._rectangular, outdoors, tilt))
        self._bases = {folded(surface.name): surface for surface in bare}
        openings: dict[Surface, list[Opening]] = {}
        self._frames = {folded(f.name): f for f in idf.all("WindowProperty:FrameAndDivider")}
        for base, opening in self._each(_OPENINGS, self._opening):
            openings.setdefault(base, []).append(opening)
        self.surfaces = [replace(s, openings=tuple(openings.get(s, ()))) for s in bare]

    @functools.cached_property
    def envelope(self) -> Envelope:
        return Envelope(self.surfaces, self._each(_SHADING, self._shade))

    def space_of(self, surface: Surface) -> str:
        """The name of the Space that it bounds, if it names one."""
        return self.object_of(surface).get("space_name")

    def object_of(self, surface: Surface) -> IdfObject:
        return self._objects[folded(surface.name)]

    def kind_of(self, surface: Surface) -> str:
        return _kind(self.object_of(surface))

    def as_subsurface(self, corners: Points, base: Surface) -> Points:
        """True corners, counter-clockwise from the upper left, as a door in `base` gives them."""
        points = rotated(self._as_written(corners), -self._extra_turn)
        if not self._relative:
            return points
        points = rotated(points, -self._north_axis) / self._stretch
        if zone := self._zones.get(base.zone):
            points = rotated(points - _origin(zone), -zone.number(_TURN))
        return points

    def as_shading(self, corners: Points) -> tuple[str, Points]:
        """A `rectangle` as a shading surface of this building: its class and its vertices."""
        ordered = self._as_written(corners)
        if (self._stretch != 1).any():  # the building's own shading would be stretched with it
            return "Shading:Site:Detailed", ordered
        return "Shading:Building:Detailed", rotated(ordered, -self._building_turn)

    def true_point(self, point: Sequence[float]) -> Points:
        """Of one given in the building's own coordinates."""
        return rotated(np.array(point) * self._stretch, self._building_turn)

    @property
    def _building_turn(self) -> float:
        return self._extra_turn + (self._north_axis if self._relative else 0)

    def _as_written(self, corners: Points) -> Points:
        ordered = np.roll(corners, -self._first_corner, axis=0)
        return np.roll(ordered[::-1], 1, axis=0) if self._clockwise else ordered

    def _each(self, kinds: Iterable[str], read: Callable[[IdfObject], _T | None]) -> list[_T]:
        found = []
        for item in self._idf.all(*kinds):
            try:
                found.append(read(item))
            except InputError as error:
                if self._unread is None:
                    raise
                self._unread.append(error)
        return [one for one in found if one is not None]

    def _vertices(self, item: IdfObject) -> Points:
        """In the object's own coordinates, counter-clockwise from the upper left."""
        first = item.index("number_of_vertices") + 1
        numbers = [item.number(index) for index in range(first, len(item)) if item[index]]
        if len(numbers) < 9 or len(numbers) % 3:
            raise InputError(
                f'{item.place}: the surface "{item.name}" needs three coordinates for each of at '
                "least three vertices. Look for a missing or extra comma, and check that the "
                "model states its true Version."
            )
        # EnergyPlus drops the vertices beyond their stated number.
        count = max(int(item.number("number_of_vertices")), 0)
        vertices = np.reshape(numbers, (-1, 3))[: count if count >= 3 else None]
        if self._clockwise:
            vertices = np.roll(vertices[::-1], 1, axis=0)
        return np.roll(vertices, self._first_corner, axis=0)

    def _detailed(self, item: IdfObject) -> Surface:
        vertices = self._vertices(item)
        if self._relative:
            vertices = self._from_zone(vertices, item["zone_name"])
        boundary = item["outside_boundary_condition"].lower()
        outdoors = boundary in ("outdoors", "othersideconditionsmodel")
        surface = self._surface(item, outdoors, vertices)
        # EnergyPlus turns over a roof that faces down, and a floor that faces up.
        upward = {"roof": 1, "wall": 0, "floor": -1}[_kind(item)]
        if upward * surface.normal[2] < -1e-6:
            return self._surface(item, outdoors, vertices[::-1])
        return surface

    def _rectangular(self, outdoors: bool, tilt: float, item: IdfObject) -> Surface:
        return self._surface(item, outdoors, self._rectangle_in(item["zone_name"], item, tilt))

    def _rectangle_in(self, zone_name: str, item: IdfObject, tilt: float) -> Points:
        """Its corner follows the rule for rectangles, but its azimuth that for all surfaces."""
        vertices, zone = _rectangle_of(item, tilt), self._zones.get(folded(zone_name))
        corner = vertices[1]
        turn = self._north_axis + (zone.number(_TURN) if zone else 0) if self._relative else 0
        moved = self._from_zone(corner, zone_name) if self._relative_rectangles else corner
        return rotated(vertices - corner, turn) + moved

    def _opening(self, item: IdfObject) -> tuple[Surface, Opening] | None:
        """With its base surface. EnergyPlus itself names one whose base is missing."""
        if (base := self._bases.get(folded(item["building_surface_name"]))) is None:
            return None
        if self._idf.has_field(item.kind, "number_of_vertices"):
            vertices = self._attached(item, base.zone)
        else:
            x, z, width, height = map(item.number, _ON_BASE)
            corners = np.array([(0, 1), (0, 0), (1, 0), (1, 1)]) * (width, height) + (x, z)
            _, origin, following = base.vertices[:3]
            right = unit(following - origin) if base.is_level else base.axes[0]
            vertices = origin + corners @ np.array([right, np.cross(base.normal, right)])
        surface = _checked(item, vertices)
        frame = self._frames.get(folded(item.get("frame_and_divider_name")))
        if frame and len(vertices) == 4:
            surface = _checked(item, _framed(surface.vertices, frame.number("frame_width")))
        return base, Opening(surface, max(int(item.number("multiplier", 1)), 1))

    def _shade(self, item: IdfObject) -> Surface | None:
        match item.kind.lower():
            case "shading:zone:detailed":
                base = self._bases.get(folded(item["base_surface_name"]))
                return _checked(item, self._attached(item, base.zone)) if base else None
            case "shading:building:detailed":
                return _checked(item, self._attached(item, ""))
            case "shading:site:detailed":
                return _checked(item, self._vertices(item))
            case "shading:site":
                return _checked(item, _rectangle_of(item, 90))
        return _checked(item, self._turned(self._rectangle_in("", item, 90)))

    def _attached(self, item: IdfObject, zone: str) -> Points:
        vertices = self._vertices(item)
        return self._turned(self._from_zone(vertices, zone) if self._relative else vertices)

    def _surface(self, item: IdfObject, outdoors: bool, vertices: Points) -> Surface:
        return _checked(item, self._turned(vertices), folded(item["zone_name"]), outdoors)

    def _turned(self, vertices: Points) -> Points:
        """By GeometryTransform and Compliance:Building."""
        if (self._stretch != 1).any():
            stretched = rotated(vertices, -self._north_axis) * self._stretch
            vertices = rotated(stretched, self._north_axis)
        return rotated(vertices, self._extra_turn)

    def _from_zone(self, points: Points, zone_name: str) -> Points:
        if zone := self._zones.get(folded(zone_name)):
            points = rotated(points, zone.number(_TURN)) + _origin(zone)
        return rotated(points, self._north_axis)


def _checked(item: IdfObject, vertices: Points, zone: str = "", outdoors: bool = True) -> Surface:
    if not (abs(vertices) < _FURTHEST).all():
        raise InputError(
            f'{item.place}: the surface "{item.name}" reaches more than {_FURTHEST / 1000:,.0f} km '
            "from the origin. Check its coordinates, and the origin of its zone."
        )
    return Surface(item.name, zone, outdoors, vertices)


def _kind(item: IdfObject) -> str:
    """Wall, roof or floor, in lower case. A ceiling is a roof."""
    word = (item.get("surface_type") or item.kind).lower()
    if word.startswith(("roof", "ceiling")):
        return "roof"
    return "floor" if word.startswith("floor") else "wall"


def _origin(zone: IdfObject) -> list[float]:
    return [zone.number(f"{axis}_origin") for axis in "xyz"]


def _rectangle_of(item: IdfObject, default_tilt: float) -> Points:
    x, y, z = (item.number(f"starting_{axis}_coordinate") for axis in "xyz")
    sides = ("length", "height" if item.idf.has_field(item.kind, "height") else "width")
    angles = item.number("azimuth_angle"), item.number("tilt_angle", default_tilt)
    vertices = rectangle(*angles, *map(item.number, sides))
    return np.asarray(vertices - vertices[1] + np.array([x, y, z]))


def _framed(corners: Points, width: float) -> Points:
    """A frame lies outside the window's own vertices."""
    outward = [
        unit(corner - corners[index - 1]) + unit(corner - corners[index - 3])
        for index, corner in enumerate(corners)
    ]
    return corners + width * np.array(outward)
