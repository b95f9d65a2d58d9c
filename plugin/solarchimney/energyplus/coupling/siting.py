"""Finds a place for every chimney and inlet collector of a design, room by room."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from solarchimney.design.design import Device
from solarchimney.design.shared_opening import sharing_an_opening
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.coupling.named_objects import NamedObjects, named_by
from solarchimney.errors import folded
from solarchimney.geometry.body import Body
from solarchimney.geometry.clashes import Obstacle, severity
from solarchimney.geometry.placement import MIN_WALL_TILT, Placement, Placer
from solarchimney.geometry.surfaces import Surface, degrees_apart
from solarchimney_fmu.parts.sunlit import Sunlit

_FLAT = 5.0  # degrees; a flatter roof faces no way


@dataclass(frozen=True)
class Site:
    """One chimney's."""

    device: Device
    named: NamedObjects
    placement: Placement
    notes: list[str]


@dataclass(frozen=True)
class Room:
    """A zone with its chimneys, in the design's order."""

    zone: str
    surfaces: list[Surface]
    sites: list[Site]
    inlet: Placement | None  # of a collector on the opening that they share
    #: The further rooms of its shaft. Each has one site: its branch, with the shaft's place.
    branches: list["Room"] = field(default_factory=list)

    @property
    def floor(self) -> float:
        return min(surface.bottom for surface in self.surfaces)

    @property
    def ceiling(self) -> float:
        return max(surface.top for surface in self.surfaces)

    @property
    def placements(self) -> list[Placement]:
        return [*(site.placement for site in self.sites), *filter(None, [self.inlet])]


def rooms_with_sites(devices: Sequence[Device], idf: Idf, geometry: Geometry) -> list[Room]:
    served = [room for device in devices for room in device.rooms]
    named = {device.name: named_by(device, idf, geometry) for device in served}
    by_zone: dict[str, list[Device]] = {}
    for device in served:
        by_zone.setdefault(named[device.name].zone, []).append(device)
    siting = _Siting(geometry, named)
    for device in devices:  # these cannot give way, so they come first
        if device.position is not None:
            siting.fix(device)
    shared = {zone: sharing_an_opening(own, zone) for zone, own in by_zone.items()}
    return [siting.room(zone, own) for zone, own in shared.items() if not own[0].prefix]


class _Siting:
    def __init__(self, geometry: Geometry, named: dict[str, NamedObjects]) -> None:
        self._geometry, self._named = geometry, named
        self._fixed: dict[str, Placement] = {}
        self._taken: list[Body] = []

    def fix(self, device: Device) -> None:
        assert device.position is not None
        placer = self._placer(device, device.chimney, self._taken)
        self._fixed[device.name] = placer.at(self._geometry.true_point(device.position))
        self._taken.append(self._fixed[device.name].body)

    def room(self, zone: str, devices: list[Device]) -> Room:
        def crowding(room: Room) -> float:
            return sum(severity(placement.clashes) for placement in room.placements)

        room = self._arranged(zone, devices, is_packed=False)
        if crowding(room) and len(room.placements) > 1:
            room = min(room, self._arranged(zone, devices, is_packed=True), key=crowding)
        self._taken += [p.body for p in room.placements if p.body not in self._taken]
        first = room.sites[0]
        return replace(room, branches=[self._branch(d, first) for d in first.device.rooms[1:]])

    def _branch(self, device: Device, shaft: Site) -> Room:
        named = self._named[device.name]
        surfaces = self._geometry.envelope.of_zone(folded(named.zone))
        return Room(named.zone, surfaces, [Site(device, named, shaft.placement, [])], None)

    def _arranged(self, zone: str, devices: list[Device], is_packed: bool) -> Room:
        taken, sites, inlet = [*self._taken], dict[str, Site](), None
        for device in sorted(devices, key=lambda device: device.surface is None):
            named, notes = self._named[device.name], list[str]()
            if named.surface is not None:
                device = _turned_to(named.surface, device, notes)
            if (placement := self._fixed.get(device.name)) is None:
                placer = replace(self._placer(device, device.chimney, taken), is_packed=is_packed)
                suits_wall = len(device.chimney.faces()) == 1 and placer.face.tilt >= MIN_WALL_TILT
                placement = placer.on(named.surface) if named.surface else placer.chosen(suits_wall)
                taken.append(placement.body)
            notes += _clash_notes(device.name, placement)
            sites[device.name] = Site(device, named, placement, notes)
        first = devices[0]
        if isinstance(collector := first.chimney.inlet, Sunlit):
            placer = self._placer(first, collector, taken)
            inlet = replace(placer, name=f"{first.name}'s inlet", is_packed=is_packed).chosen(True)
            sites[first.name].notes.extend(_clash_notes(inlet.body.name, inlet))
        surfaces = self._geometry.envelope.of_zone(folded(zone))
        return Room(zone, surfaces, [sites[device.name] for device in devices], inlet)

    def _placer(self, device: Device, model: Sunlit, taken: list[Body]) -> Placer:
        """Until the design says otherwise, stack_height counts from the floor."""
        envelope = self._geometry.envelope
        own = envelope.of_zone(folded(self._named[device.name].zone))
        foot = min(surface.bottom for surface in own)
        if model is device.chimney:
            foot = float(model.given.get("opening_height", foot)) + model.number("stack_height")
        return Placer(device.name, model.faces()[0], model.outline(), own, envelope, foot, taken)


def _turned_to(surface: Surface, device: Device, notes: list[str]) -> Device:
    """A chimney faces as its wall or sloping roof does, and lies along it unless given a tilt."""
    given, keys = device.chimney.given, device.chimney.keys()
    if surface.tilt < _FLAT or "azimuth" not in keys:
        return device
    taken = {"azimuth": surface.azimuth}
    if "tilt" in keys and "tilt" not in given:
        taken["tilt"] = min(surface.tilt, 90)
    if "azimuth" in given and degrees_apart(device.model.number("azimuth"), surface.azimuth) > 1:
        notes.append(
            f'{device.name}: it faces {surface.azimuth:g} degrees, as "{surface.name}" does, and '
            f"not the given {given['azimuth']:g}."
        )
    return device.changed(taken)


def _clash_notes(name: str, placement: Placement) -> list[str]:
    def listed(obstacle: Obstacle, form: str) -> str:
        found = [form.format(c) for c in placement.clashes if c.obstacle is obstacle]
        return " and ".join(filter(None, [", ".join(found[:-1]), *found[-1:]]))

    notes, with_area = [], '{0.area:.2f} m2 of "{0.name}"'
    advice = "Make it smaller, or give it another surface or position."
    if openings := listed(Obstacle.OPENING, with_area):
        notes.append(
            f"{name}: it is not clear of windows and doors, and covers {openings}. EnergyPlus "
            f"keeps these, in its shadow. {advice}"
        )
    if devices := listed(Obstacle.DEVICE, with_area):
        notes.append(
            f"{name}: it overlaps {devices}, so the two cannot be built, and their sunlight is "
            f"wrong. {advice}"
        )
    if surfaces := listed(Obstacle.BUILDING, '"{0.name}"'):
        notes.append(f"{name}: it runs into the building, at {surfaces}. {advice}")
    return notes
