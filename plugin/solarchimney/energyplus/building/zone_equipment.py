"""A zone's equipment and nodes, as the building lists them."""

from typing import NamedTuple

from solarchimney.energyplus.building.idf import Idf, IdfObject
from solarchimney.errors import folded

_FIRST_LISTED, _FIELDS_PER_UNIT = 3, 6


class ZoneEquipment(NamedTuple):
    """Empty for a zone that has none, and for one of HVACTemplate objects."""

    units: list[IdfObject]
    inlet_nodes: list[str]
    outlet_nodes: list[str]  # exhaust and return


def equipment_of(idf: Idf, zone: str) -> ZoneEquipment:
    connections = idf.named("ZoneHVAC:EquipmentConnections", zone)
    if connections is None:
        return ZoneEquipment([], [], [])
    units = []
    if listed := idf.named("ZoneHVAC:EquipmentList", connections[2]):
        fields = range(_FIRST_LISTED, len(listed), _FIELDS_PER_UNIT)
        units = [unit for f in fields if (unit := idf.named(listed[f], listed[f + 1]))]
    inlets, exhausts, returns = (_nodes(idf, connections[field]) for field in (3, 4, 6))
    return ZoneEquipment(units, inlets, exhausts + returns)


def is_outdoor_air(idf: Idf, node: str) -> bool:
    listed = [name for item in idf.all("OutdoorAir:NodeList") for name in item.fields(1)]
    outdoors = [one for name in listed for one in _nodes(idf, name)]
    return folded(node) in map(folded, outdoors) or bool(idf.named("OutdoorAir:Node", node))


def is_well_mixed(idf: Idf, zone: str) -> bool:
    models = (item[3] for item in idf.all("RoomAirModelType") if folded(item[2]) == folded(zone))
    return all(model.lower() in ("", "mixing") for model in models)


def spaces_of(idf: Idf, zone: str) -> list[str]:
    return [space[1] for space in idf.all("Space") if folded(space[2]) == folded(zone)]


def _nodes(idf: Idf, name: str) -> list[str]:
    listed = idf.named("NodeList", name)
    return list(filter(None, listed.fields(2) if listed else [name]))
