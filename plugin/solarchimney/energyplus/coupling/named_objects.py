"""The zone, surface and schedule that a chimney names, as the building has them."""

from typing import NamedTuple

from solarchimney.design.design import Device
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import Idf
from solarchimney.errors import InputError, folded, nearest
from solarchimney.files.code_pages import code_page_holding
from solarchimney.geometry.surfaces import Surface

_SCHEDULE_CLASSES = ("Schedule:Compact", "Schedule:Constant", "Schedule:Year", "Schedule:File")


class NamedObjects(NamedTuple):
    zone: str
    surface: Surface | None
    schedule: str | None


def named_by(device: Device, idf: Idf, geometry: Geometry) -> NamedObjects:
    surface = _named_surface(device, idf, geometry)
    zones = [zone.name for zone in idf.all("Zone")]
    wanted = device.zone or (surface.zone if surface else zones[0] if len(zones) == 1 else None)
    if wanted is None:
        raise InputError(
            f'{device.place()}: say which zone of {idf.path} "{device.name}" ventilates, with '
            'zone = "NAME". `solarchimney inspect` lists the zones.'
        )
    zone = _spelling(wanted, zones, "zone", idf, device.place("zone"))
    schedule = None
    if device.schedule:
        schedules = [item.name for item in idf.all(*_SCHEDULE_CLASSES)]
        where = device.place("control", "schedule")
        schedule = _spelling(device.schedule, schedules, "schedule", idf, where)
    if not geometry.envelope.of_zone(folded(zone)):
        raise InputError(f'{idf.path}: the zone "{zone}" has no walls, roof or floor. Add them.')
    return NamedObjects(zone, surface, schedule)


def zone_named(name: str | None, idf: Idf) -> str:
    """By an argument, which a building of one zone does not need."""
    zones = [zone.name for zone in idf.all("Zone")]
    if name is None and len(zones) != 1:
        raise InputError(
            f"{idf.path}: name one of its zones with --zone. {nearest('', zones, 'zones')}"
        )
    return _spelling(zones[0] if name is None else name, zones, "zone", idf, "--zone")


def can_bear_a_chimney(surface: Surface) -> bool:
    return bool(surface.outdoors and surface.area and surface.tilt < 120)


def _named_surface(device: Device, idf: Idf, geometry: Geometry) -> Surface | None:
    if device.surface is None:
        return None
    place, by_name = device.place("surface"), {s.name: s for s in geometry.surfaces}
    usable = [name for name, surface in by_name.items() if can_bear_a_chimney(surface)]
    hint = _own_surfaces(device, idf, [by_name[name] for name in usable])
    for name in by_name.keys() - usable:
        if folded(name) == folded(device.surface):
            hint = hint or nearest(name, usable, "outside walls and roofs")
            raise InputError(f'{place}: "{name}" is not an outside wall or roof. {hint}')
    return by_name[_spelling(device.surface, usable, "outside surface", idf, place, hint)]


def _own_surfaces(device: Device, idf: Idf, usable: list[Surface]) -> str | None:
    """A sentence that offers those of the chimney's zone, if that is known."""
    if not device.zone or not (zone := idf.named("Zone", device.zone)):
        return None
    if own := [surface.name for surface in usable if surface.zone == folded(zone.name)]:
        return nearest(device.surface or "", own, f'outside walls and roofs of "{zone.name}"')
    return (
        f'"{zone.name}" has no outside wall or roof. Remove surface, to stand on the roof above it.'
    )


def _spelling(
    name: str, names: list[str], what: str, idf: Idf, place: str, hint: str | None = None
) -> str:
    """The building's own spelling of a name."""
    matches = [known for known in names if folded(known) == folded(name)]
    if not matches:
        hint = hint or nearest(name, names, f"{what}s")
        if page := code_page_holding(name, "\n".join(names)):
            hint = f"The building's encoding is {page}, which is not read. Save it as UTF-8."
        raise InputError(f'{place}: {idf.path} has no {what} "{name}". {hint}')
    return name if name in matches else matches[0]
