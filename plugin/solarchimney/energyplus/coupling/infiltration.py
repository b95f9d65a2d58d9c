"""Keeps infiltration that goes by exterior area as it is without the chimney.

EnergyPlus counts a door in a zone's exterior area on top of its wall, so each covered piece would
add to it. The rate is lowered to match, in the run with the chimneys only.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import PREFIX, Idf, IdfObject, object_text
from solarchimney.energyplus.building.zones import places_named
from solarchimney.energyplus.coupling import ems
from solarchimney.energyplus.coupling.covered_wall import Door
from solarchimney.errors import folded
from solarchimney.geometry.surfaces import Surface

_KIND = "ZoneInfiltration:DesignFlowRate"
_RATE = 7  # by its index, as it was renamed in version 22.2
_LABEL = "Flow Rate per Exterior Surface Area"
#: A constant schedule of this name holds an object's factor, so that attaching again can undo it.
_RECORD = f"{PREFIX}factor_of_"


class Lowered(NamedTuple):
    item: IdfObject
    own_rate: float
    #: For each zone or space of the object: its exterior area without the pieces, over that with.
    factors: dict[str, float]

    @property
    def factor(self) -> float:
        return min(self.factors.values())


def lowered_rates(idf: Idf, geometry: Geometry, doors: Sequence[Door]) -> list[Lowered]:
    if not (items := _by_exterior_area(idf) if doors else []):
        return []
    opaque = _opaque_doors(idf)
    own = _by_place(geometry, idf, ((s, _counted_area(s, opaque)) for s in geometry.surfaces))
    added = _by_place(geometry, idf, ((d.piece.base, d.piece.surface.area) for d in doors))
    found = []
    for item in items:
        places = [place for place in places_named(idf, item["zone_name"]) if own[place]]
        if any(added[place] for place in places):
            factors = {p: round(own[p] / (own[p] + added[p]), 6) for p in places}
            found.append(Lowered(item, item.number(_RATE) / _earlier_factor(item), factors))
    return found


def lower(idf: Idf, rates: Sequence[Lowered]) -> None:
    why = "with the chimney only, as EnergyPlus counts the piece that it covers twice"
    for one in rates:
        idf.set_field(one.item, _RATE, f"{one.own_rate * one.factor:.10g}", _LABEL, why)


def objects(idf: Idf, rates: Sequence[Lowered]) -> list[str]:
    """A list has one rate, so its other members get back what they would lose."""
    found = []
    for one in rates:
        found.append(ems.schedule(idf, _RECORD + one.item.name, one.factor))
        for place, factor in one.factors.items():
            if factor > one.factor:
                fields = [_KIND, f"{PREFIX}rest_of_{one.item.name}_{place}", *one.item.fields(2)]
                fields[one.item.index("zone_name")] = _name_of(idf, place)
                fields[_RATE] = f"{one.own_rate * (factor - one.factor):.10g}"
                found.append(object_text(*fields))
    return found


def undo_earlier_factors(idf: Idf) -> None:
    for item in _by_exterior_area(idf):
        if (factor := _earlier_factor(item)) != 1:
            rate = f"{item.number(_RATE) / factor:.8g}"
            idf.set_field(item, _RATE, rate, _LABEL, "as before an earlier chimney")


def _earlier_factor(item: IdfObject) -> float:
    name = _RECORD + item.name
    if name.lower() not in item.idf.source.content.lower():
        return 1
    record = item.idf.with_earlier_additions().named("Schedule:Constant", name)
    return (record.number("hourly_value") if record else 1) or 1


def _by_exterior_area(idf: Idf) -> list[IdfObject]:
    """Flow/ExteriorWallArea counts no doors."""
    method = "design_flow_rate_calculation_method"
    return [item for item in idf.all(_KIND) if item[method].lower() == "flow/exteriorarea"]


def _opaque_doors(idf: Idf) -> set[str]:
    detailed = idf.all("FenestrationSurface:Detailed")
    doors = [*idf.all("Door"), *(i for i in detailed if i["surface_type"].lower() == "door")]
    return {door.name for door in doors}


def _counted_area(surface: Surface, opaque: set[str]) -> float:
    """A door counts once, whatever its multiplier."""
    doors = (one.surface.area for one in surface.openings if one.surface.name in opaque)
    return (surface.area + sum(doors)) * surface.outdoors


def _by_place(
    geometry: Geometry, idf: Idf, areas: Iterable[tuple[Surface, float]]
) -> dict[str, float]:
    """Summed for each zone and each space. If no surface of a zone names one, its last has all."""
    divided = {surface.zone for surface in geometry.surfaces if geometry.space_of(surface)}
    last = {folded(space["zone_name"]): space.name for space in idf.all("Space")}
    found: dict[str, float] = defaultdict(float)
    for surface, area in areas:
        zone = surface.zone
        space = geometry.space_of(surface) if zone in divided else last.get(zone, "")
        for place in {zone, folded(space)}:
            found[place] += area
    return found


def _name_of(idf: Idf, place: str) -> str:
    return next(item.name for item in idf.all("Zone", "Space") if folded(item.name) == place)
