"""A chimney's back in place of the piece of wall or roof that it covers.

EnergyPlus takes a door's area out of its wall. So each piece becomes a door that neither conducts
nor stores heat, and the user's own surfaces stay as they are.
"""

from collections.abc import Sequence
from typing import NamedTuple

from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import PREFIX, Idf, vertex_texts
from solarchimney.energyplus.building.zone_equipment import spaces_of
from solarchimney.energyplus.coupling.site_keys import Findings
from solarchimney.energyplus.coupling.siting import Room, Site
from solarchimney.errors import folded
from solarchimney.geometry.covering import Piece, area_of, covered_pieces, covered_shape, shrunk
from solarchimney.geometry.surfaces import Points

CONSTRUCTION = f"{PREFIX}adiabatic"
_RESISTANCE = 1000.0  # m2 K/W
# EnergyPlus's defaults.
_ABSORPTANCES = {"thermal_absorptance": 0.9, "solar_absorptance": 0.7, "visible_absorptance": 0.7}
_NOTICEABLE = 0.02  # of the absorber's area


class Door(NamedTuple):
    piece: Piece
    space: str  # of its wall, or blank
    vertices: Points  # as the building's rules want them


def cover_wall(
    found: Findings, site: Site, room: Room, geometry: Geometry, idf: Idf, taken: Sequence[Piece]
) -> list[Door]:
    """Sets wall_share, so that the FMU's back is as large as what EnergyPlus no longer has."""
    chimney, body = site.device.chimney, site.placement.body
    near = geometry.envelope.outside_near(body.corners, 1)
    behind = [s for s in near if covered_shape(body, s).area > _NOTICEABLE * body.front.area]
    pieces: list[Piece] = []
    if "wall_share" in chimney.settings:
        pieces = covered_pieces(body, [s for s in near if s in room.surfaces], taken)
        if pieces and (place := _own_view_factors(idf, room.zone)):
            pieces = []
            found.notes.append(
                f'"{room.zone}" has view factors of its own ({place}), which allow no new surface. '
                "So its wall stays whole, and gets none of the absorber's heat. Remove them."
            )
        found.keys["wall_share"] = round(min(area_of(pieces) / body.front.area, 1), 6)
        if "wall_share" in chimney.given:
            wanted = chimney.number("wall_share") * body.front.area
            pieces = shrunk(pieces, wanted)
            if wanted - area_of(pieces) > _NOTICEABLE * body.front.area:
                found.notes.append(
                    f'by its wall_share, {wanted:.2f} m2 of its back face "{room.zone}", but it '
                    f"covers {area_of(pieces):.2f} m2 of that zone's walls and roof. The rest is "
                    "counted on top of them. Remove wall_share, to take it from the building."
                )
    if site.device.prefix:  # the shaft's own room tells of the walls that are no branch's
        behind = [surface for surface in behind if surface in room.surfaces]
    behind = [s for s in behind if not any(s in branch.surfaces for branch in room.branches)]
    replaced = dict.fromkeys(piece.base for piece in pieces)
    if replaced:
        names = " and ".join(f'"{base.name}"' for base in replaced)
        found.words.append(f"it takes the place of {area_of(pieces):.1f} m2 of {names}")
    if shaded := [f'"{surface.name}"' for surface in behind if surface not in replaced]:
        found.words.append(f"it only shades what it covers of {' and '.join(shaded)}")
    return [
        Door(p, geometry.space_of(p.base), geometry.as_subsurface(p.surface.vertices, p.base))
        for p in pieces
    ]


def construction_objects(idf: Idf) -> list[str]:
    material = {"roughness": "Smooth", "thermal_resistance": _RESISTANCE, **_ABSORPTANCES}
    return [
        idf.new("Material:NoMass", name=CONSTRUCTION, **material),
        idf.new("Construction", name=CONSTRUCTION, outside_layer=CONSTRUCTION),
    ]


def door_objects(name: str, door: Door, idf: Idf) -> list[str]:
    objects = [
        idf.new(
            "FenestrationSurface:Detailed",
            *vertex_texts(door.vertices),
            name=name,
            surface_type="Door",
            construction_name=CONSTRUCTION,
            building_surface_name=door.piece.base.name,
            multiplier=1,
            number_of_vertices=len(door.vertices),
        )
    ]
    balance = idf.first("HeatBalanceAlgorithm")
    if balance and "moisture" in balance["algorithm"].lower():  # those need a material with mass
        kind = "SurfaceProperty:HeatTransferAlgorithm"
        objects.append(idf.new(kind, surface_name=name, algorithm="ConductionTransferFunction"))
    return objects


def _own_view_factors(idf: Idf, zone: str) -> str | None:
    names = {folded(name) for name in (zone, *spaces_of(idf, zone))}
    for kind, member in (("ZoneList", "zone_name"), ("SpaceList", "space_name")):
        for group in idf.all(kind):
            if names & set(map(folded, group.repeated(member))):
                names.add(folded(group.name))
    given = idf.all("ZoneProperty:UserViewFactors:BySurfaceName")
    return next((item.place for item in given if folded(item["zone_name"]) in names), None)
