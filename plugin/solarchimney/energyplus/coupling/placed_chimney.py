"""Each chimney of a design at its place in a building."""

from dataclasses import dataclass
from typing import NamedTuple

from solarchimney.design.design import Device
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import PREFIX, Idf
from solarchimney.energyplus.building.terrain import local_air_node, sets_wind, site_wind_ratio
from solarchimney.errors import InputError, folded, nearest
from solarchimney.files.code_pages import code_page_holding
from solarchimney.geometry.placement import MIN_WALL_TILT, Placement, Placer
from solarchimney.geometry.surfaces import Points, Surface
from solarchimney_fmu.parts.sunlit import Sunlit

_SCHEDULE_CLASSES = ("Schedule:Compact", "Schedule:Constant", "Schedule:Year", "Schedule:File")
_FLAT = 5.0  # degrees; a flatter roof faces no way


class Pane(NamedTuple):
    """A face whose sunlight EnergyPlus works out."""

    prefix: str  # of its inputs' names
    suffix: str
    tilt: float
    corners: Points  # true ones
    shading_class: str
    vertices: Points  # as that class and the building's rules want them


@dataclass(frozen=True)
class PlacedChimney:
    """A chimney at its place in a building. Names are as the building spells them."""

    device: Device
    zone: str
    schedule: str | None
    panes: list[Pane]
    #: The wind at the outlet over that of the weather; None if the zone's own `air_node` sets it.
    wind_ratio: float | None
    air_node: str | None
    position: str
    notes: list[str]

    def named(self, word: str) -> str:
        """The name of one of this chimney's objects."""
        return f"{PREFIX}{self.device.identifier}__{word.replace('.', '_')}"


def place_chimney(device: Device, idf: Idf, geometry: Geometry) -> PlacedChimney:
    surface = _named_surface(device, idf, geometry)
    zones = [zone[1] for zone in idf.all("Zone")]
    wanted = device.zone or (surface.zone if surface else zones[0] if len(zones) == 1 else None)
    if wanted is None:
        raise InputError(
            f'{device.place()}: say which zone of {idf.path} "{device.name}" ventilates, as in '
            f'zone = "{zones[0]}".'
        )
    zone = _spelling(wanted, zones, "zone", idf, device.place("zone"))
    schedule = None
    if device.schedule:
        schedules = [item[1] for item in idf.all(*_SCHEDULE_CLASSES)]
        where = device.place("control", "schedule")
        schedule = _spelling(device.schedule, schedules, "schedule", idf, where)
    own = [item for item in geometry.surfaces if item.zone == folded(zone)]
    if not own:
        raise InputError(f'{idf.path}: the zone "{zone}" has no walls, roof or floor. Add them.')

    notes: list[str] = []
    if surface is not None:
        device = _turned_to(surface, device, notes)
    chimney, envelope = device.chimney, [item for item in geometry.surfaces if item.outdoors]
    placer = Placer(
        chimney.faces()[0], chimney.outline(), own, envelope, chimney.number("stack_height")
    )
    if device.position is not None:
        placement = placer.at(geometry.true_point(device.position))
    elif surface is not None:
        placement = (
            placer.against(surface) if surface.tilt >= MIN_WALL_TILT else placer.upon(surface)
        )
    else:
        placement = placer.chosen(len(chimney.faces()) == 1 and placer.face.tilt >= MIN_WALL_TILT)
    panes = _panes("", chimney, placement, geometry)
    height = placement.foot - placer.floor
    position = f"{placement.where}, with its foot {height:.1f} m above the floor"
    if isinstance(inlet := chimney.inlet, Sunlit):
        of_inlet = Placer(inlet.faces()[0], inlet.outline(), own, envelope, 0).chosen(True)
        panes += _panes("inlet.", inlet, of_inlet, geometry)
        position += f"; its inlet stands {of_inlet.where}"
    if height > 1 and "stack_height" not in chimney.given:
        notes.append(
            f"{device.name}: its foot is {height:.1f} m above the floor but stack_height is 0, so "
            "the room's own warm air adds no draught. Give its height above the room's opening."
        )
    node, outlet = local_air_node(idf, zone), placement.foot + chimney.outline().rise
    wind_ratio = None if sets_wind(node) else site_wind_ratio(idf, outlet)
    notes += _local_environment_notes(device, idf, own)
    air_node = node[1] if node else None
    return PlacedChimney(device, zone, schedule, panes, wind_ratio, air_node, position, notes)


def _local_environment_notes(device: Device, idf: Idf, own: list[Surface]) -> list[str]:
    names = {folded(surface.name) for surface in own}
    return [
        f'{local.place}: "{local[2]}" has outdoor air of its own, but {device.name} gets the wind '
        "and air of its zone. Set these with a ZoneProperty:LocalEnvironment."
        for local in idf.all("SurfaceProperty:LocalEnvironment")
        if local[5] and folded(local[2]) in names
    ][:1]


def _named_surface(device: Device, idf: Idf, geometry: Geometry) -> Surface | None:
    if device.surface is None:
        return None
    place, by_name = device.place("surface"), {s.name: s for s in geometry.surfaces}
    usable = [name for name, s in by_name.items() if s.outdoors and s.tilt < 120]
    for name in by_name.keys() - usable:
        if folded(name) == folded(device.surface):
            hint = nearest(name, usable, "outside walls and roofs")
            raise InputError(f'{place}: "{name}" is not an outside wall or roof. {hint}')
    return by_name[_spelling(device.surface, usable, "outside surface", idf, place)]


def _turned_to(surface: Surface, device: Device, notes: list[str]) -> Device:
    """A chimney faces as its wall or sloping roof does, and lies along it unless given a tilt."""
    given, keys = device.chimney.given, device.chimney.keys()
    if surface.tilt < _FLAT or "azimuth" not in keys:
        return device
    taken = {"azimuth": surface.azimuth}
    if "tilt" in keys and "tilt" not in given:
        taken["tilt"] = min(surface.tilt, 90)
    if (
        abs((device.model.number("azimuth") - surface.azimuth + 180) % 360 - 180) > 1
        and "azimuth" in given
    ):
        notes.append(
            f'{device.name}: it faces {surface.azimuth:g} degrees, as "{surface.name}" does, and '
            f"not the given {given['azimuth']:g}."
        )
    return device.changed(taken)


def _panes(prefix: str, model: Sunlit, placement: Placement, geometry: Geometry) -> list[Pane]:
    sides = (placement.glazing, placement.back(model.outline().depth))
    return [
        Pane(prefix, face.suffix, face.tilt, corners, *geometry.as_shading(corners))
        for face, corners in zip(model.faces(), sides, strict=False)
    ]


def _spelling(name: str, names: list[str], what: str, idf: Idf, place: str) -> str:
    """The building's own spelling of a name."""
    matches = [known for known in names if folded(known) == folded(name)]
    if not matches:
        hint = nearest(name, names, f"{what}s")
        if page := code_page_holding(name, "\n".join(names)):
            hint = f"The building's encoding is {page}, which is not read. Save it as UTF-8."
        raise InputError(f'{place}: {idf.path} has no {what} "{name}". {hint}')
    return name if name in matches else matches[0]
