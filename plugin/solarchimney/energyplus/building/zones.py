"""Each zone's floor area, volume and people, by EnergyPlus's rules but without running it."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from solarchimney.energyplus.building.enclosure import (
    all_face_outward,
    enclosed_volume,
    is_enclosed,
)
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import Idf, IdfObject
from solarchimney.energyplus.building.zone_equipment import is_conditioned
from solarchimney.errors import folded
from solarchimney.geometry.surfaces import Surface

_UNKNOWN_VOLUME = 10.0  # m3, which EnergyPlus gives a zone whose own it cannot find


class ZoneFacts(NamedTuple):
    """Of one copy of a multiplied zone."""

    name: str
    floor_area: float
    volume: float
    people: float  # at a schedule value of 1
    multiplier: float
    is_conditioned: bool


class _Face(NamedTuple):
    surface: Surface
    kind: str  # wall, roof or floor; a ceiling is a roof
    space: str  # `folded`, or blank


def zones_of(idf: Idf, geometry: Geometry) -> list[ZoneFacts]:
    faces = _faces_by_zone(idf, geometry)
    areas: dict[str, float] = {}  # of the zones and the spaces
    for zone in idf.all("Zone"):
        areas |= _floor_areas(zone, faces[folded(zone.name)])
    people = _people(idf, areas)
    found = []
    for zone in idf.all("Zone"):
        key = folded(zone.name)
        volume, _ = _volume(zone, faces[key], areas[key])
        use = people[key], multiplier_of(zone), is_conditioned(idf, zone.name)
        found.append(ZoneFacts(zone.name, areas[key], volume, *use))
    return found


def volume_warnings(idf: Idf, geometry: Geometry, names: Collection[str]) -> list[str]:
    """For those of these zones whose volume in EnergyPlus may not be the true one."""
    faces, found = _faces_by_zone(idf, geometry), []
    for zone in (zone for zone in idf.all("Zone") if zone.name in names):
        own = faces[key := folded(zone.name)]
        volume, doubt = _volume(zone, own, _floor_areas(zone, own)[key])
        if doubt:
            found.append(
                f'EnergyPlus takes the volume of "{zone.name}" as {volume:.0f} m3, but {doubt}. '
                "Its air changes would be wrong: give the Zone its volume."
            )
    return found


def _faces_by_zone(idf: Idf, geometry: Geometry) -> dict[str, list[_Face]]:
    """A surface that names the zone or space beyond it has a mirror image there."""
    found: dict[str, list[_Face]] = defaultdict(list)
    places = {folded(s.name): (folded(s["zone_name"]), folded(s.name)) for s in idf.all("Space")}
    places |= {folded(zone.name): (folded(zone.name), "") for zone in idf.all("Zone")}
    for surface in geometry.surfaces:
        item, kind = geometry.object_of(surface), geometry.kind_of(surface)
        found[surface.zone].append(_Face(surface, kind, folded(item.get("space_name"))))
        boundary = item.get("outside_boundary_condition").lower()
        is_mirrored = boundary in ("zone", "space") or item.kind.lower().endswith(":interzone")
        beyond = places.get(folded(item.get("outside_boundary_condition_object")))
        if is_mirrored and beyond:
            image = Surface(surface.name, beyond[0], False, surface.vertices[::-1])
            other_kind = {"roof": "floor", "floor": "roof"}.get(kind, kind)
            found[beyond[0]].append(_Face(image, other_kind, beyond[1]))
    return found


def _floor_areas(zone: IdfObject, faces: list[_Face]) -> dict[str, float]:
    """Of a zone and of its spaces, which are scaled to an area that the zone states."""
    drawn: dict[str, float] = defaultdict(float)
    for face in faces:
        drawn[face.space] += face.surface.area * (face.kind == "floor")
    spaces = {
        folded(space.name): _stated(space, "floor_area") or drawn[folded(space.name)]
        for space in zone.idf.of_zone("Space", zone.name)
    }
    total = sum(spaces.values()) + sum(area for key, area in drawn.items() if key not in spaces)
    own = _stated(zone, "floor_area") or total
    shares = {key: area / total if total else 1 / len(spaces) for key, area in spaces.items()}
    return {key: share * own for key, share in shares.items()} | {folded(zone.name): own}


def _volume(zone: IdfObject, faces: list[_Face], floor_area: float) -> tuple[float, str | None]:
    if stated := _stated(zone, "volume") or _stated(zone, "ceiling_height") * floor_area:
        return stated, None
    surfaces, volume, doubt = [face.surface for face in faces], 0.0, None
    if surfaces and is_enclosed(surfaces):
        volume = enclosed_volume(surfaces)
        doubt = None if all_face_outward(surfaces) else "some of its surfaces face inward"
    elif surfaces:
        volume = (floor_area or _area(faces, "roof")) * _mean_height(faces)
    return (volume, doubt) if volume > 0 else (_UNKNOWN_VOLUME, "its surfaces enclose nothing")


def _mean_height(faces: list[_Face]) -> float:
    def level(kind: str) -> float:
        surfaces = [face.surface for face in faces if face.kind == kind]
        return sum(s.area * (s.top + s.bottom) / 2 for s in surfaces) / _area(faces, kind)

    if _area(faces, "roof") and _area(faces, "floor"):
        return level("roof") - level("floor")
    return max(f.surface.top for f in faces) - min(f.surface.bottom for f in faces)


def _area(faces: list[_Face], kind: str) -> float:
    return sum(face.surface.area for face in faces if face.kind == kind)


def _stated(item: IdfObject, field: str) -> float:
    """0 for one that is left to EnergyPlus."""
    return max(item.number(field), 0) if item.get(field) else 0.0


def _people(idf: Idf, areas: dict[str, float]) -> dict[str, float]:
    zone_of = _zone_of_each_place(idf)
    found: dict[str, float] = defaultdict(float)
    for item in idf.all("People"):
        method = item["number_of_people_calculation_method"].lower()
        for place in filter(areas.__contains__, _members(idf, item["zone_name"], zone_of)):
            if method == "people/area":
                count = areas[place] * item.number("people_per_floor_area")
            elif method == "area/person":
                each = item.number("floor_area_per_person")
                count = areas[place] / each if each > 0 else 0
            else:
                count = item.number("number_of_people")
            found[zone_of[place]] += count
    return found


def has_infiltration(idf: Idf, zone: str) -> bool:
    zone_of = _zone_of_each_place(idf)
    named = (item["zone_name"] for item in idf.of_classes_starting("ZoneInfiltration:"))
    return any(zone_of.get(p) == folded(zone) for n in named for p in _members(idf, n, zone_of))


def places_named(idf: Idf, name: str) -> list[str]:
    """The zones or spaces that the name of one, or of a list, stands for; all `folded`."""
    return list(_members(idf, name, _zone_of_each_place(idf)))


def _zone_of_each_place(idf: Idf) -> dict[str, str]:
    """Of each space and zone, all `folded`."""
    zone_of = {folded(space.name): folded(space["zone_name"]) for space in idf.all("Space")}
    return zone_of | {folded(zone.name): folded(zone.name) for zone in idf.all("Zone")}


def _members(idf: Idf, name: str, known: dict[str, str]) -> Iterator[str]:
    if folded(name) in known:
        yield folded(name)
    elif zones := idf.named("ZoneList", name):
        yield from map(folded, zones.repeated("zone_name"))
    elif spaces := idf.named("SpaceList", name):
        yield from map(folded, spaces.repeated("space_name"))


def multiplier_of(zone: IdfObject) -> float:
    copies = zone.number("multiplier", 1)
    for group in zone.idf.all("ZoneGroup"):
        if folded(zone.name) in _members(zone.idf, group["zone_list_name"], {}):
            copies *= group.number("zone_list_multiplier", 1)
    return copies
