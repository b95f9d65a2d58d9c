"""Each chimney of a design at its place in a building, with the keys that follow from that."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from solarchimney.design.design import Device
from solarchimney.energyplus.building import terrain
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import PREFIX, Idf
from solarchimney.energyplus.coupling import site_keys
from solarchimney.energyplus.coupling.branch_keys import PlacedBranch, place_branch
from solarchimney.energyplus.coupling.controlled_zone import ControlledZone
from solarchimney.energyplus.coupling.covered_wall import Door, cover_wall
from solarchimney.energyplus.coupling.network_links import NetworkLink
from solarchimney.energyplus.coupling.room_opening import above, opening_of
from solarchimney.energyplus.coupling.site_keys import Findings
from solarchimney.energyplus.coupling.siting import Room, Site
from solarchimney.errors import InputError, folded
from solarchimney.geometry.body import Body
from solarchimney.geometry.surfaces import Points
from solarchimney_fmu.contract.declarations import SettingError
from solarchimney_fmu.models.trained_network import TrainedNetwork
from solarchimney_fmu.parts.sunlit import Sunlit


class Pane(NamedTuple):
    """A face whose sunlight EnergyPlus works out."""

    prefix: str  # of its inputs' names
    suffix: str
    tilt: float
    #: The name of its shading surface. All chimneys of a room read that of its one inlet.
    surface: str


class Shade(NamedTuple):
    """A shading surface: glazing, or the casing round it."""

    name: str
    is_glazing: bool
    corners: Points  # true ones
    shading_class: str
    vertices: Points  # as that class and the building's rules want them


@dataclass(frozen=True)
class PlacedChimney:
    """A chimney at its place in a building. Names are as the building spells them."""

    device: Device
    zone: str
    schedule: str | None
    body: Body  # of a branch, its shaft's
    roof_shift: float  # as in `Findings`
    panes: list[Pane]
    shades: list[Shade]
    doors: list[Door]
    #: The wind at the outlet over that of the weather; None if the zone's own `air_node` sets it.
    wind_ratio: float | None
    knows_wind_direction: bool
    air_node: str | None
    position: str
    notes: list[str]
    #: In an AirflowNetwork: the chimney's own link, and then any other.
    links: list[NetworkLink] = field(default_factory=list)
    #: On a shaft, the zone that EnergyPlus takes used air from: the one below, or else above.
    neighbour: str | None = None
    #: Only for a control that senses more of its zone than the temperature.
    controlled: ControlledZone | None = None

    def named(self, word: str) -> str:
        """The name of one of this chimney's objects."""
        return _named(self.device, word)


def place_chimneys(
    room: Room, idf: Idf, geometry: Geometry, weather_has_direction: bool
) -> list[PlacedChimney]:
    """Those of the room; or a shaft, and then each of its branches."""
    envelope, node = geometry.envelope, terrain.local_air_node(idf, room.zone)
    first = room.sites[0].device
    opening, branches = opening_of(room, envelope, first.chimney.given), list[PlacedBranch]()
    inlet_panes, inlet_shades = list[Pane](), list[Shade]()
    if room.inlet and isinstance(collector := first.chimney.inlet, Sunlit):
        inlet_panes, inlet_shades = _sunlit(first, "inlet.", collector, room.inlet.body, geometry)

    placed: list[PlacedChimney] = []
    for site in room.sites:
        device, body = site.device, site.placement.body
        found = Findings()
        found.words.append(
            f"{site.placement.where}, with its foot {above(body.foot - room.floor)} the floor"
        )
        site_keys.add_duct(found, device, body, room)
        taken = [door.piece for other in placed for door in other.doors]
        doors = cover_wall(found, site, room, geometry, idf, taken)
        if room.inlet:
            found.words.append(f"its inlet stands {room.inlet.where}")
        if not isinstance(device.model, TrainedNetwork):
            site_keys.add_opening(found, site, room, opening)
            site_keys.add_roof(found, site, room, envelope)
            branches = [place_branch(b, room, found, geometry, idf) for b in room.branches]
            for served, branch in zip(device.rooms[1:], branches, strict=True):
                found.keys |= {served.prefix + k: value for k, value in branch.found.keys.items()}
            device = _with_keys(site, found, idf, has_own_wind=terrain.sets_wind(node))
        panes, shades = _sunlit(device, "", device.chimney, body, geometry)
        notes = [*site.notes, *(f"{device.name}: {note}" for note in found.notes)]
        wind_ratio = terrain.site_wind_ratio(idf, float(body.outlet[2]))
        placed.append(
            PlacedChimney(
                device,
                room.zone,
                site.named.schedule,
                body,
                found.roof_shift,
                panes + inlet_panes,
                shades + inlet_shades * (not placed),
                doors,
                None if terrain.sets_wind(node) else wind_ratio,
                weather_has_direction or terrain.sets_wind_direction(node),
                node.name if node else None,
                "; ".join(found.words),
                notes + _local_environment_notes(device, idf, room),
            )
        )
    return _with_branches(placed[0], branches, idf) if branches else placed


def _with_branches(
    own: PlacedChimney, branches: list[PlacedBranch], idf: Idf
) -> list[PlacedChimney]:
    named = zip(own.device.branches, branches, strict=True)
    spelt = tuple(given._replace(zone=branch.room.zone) for given, branch in named)
    shaft = replace(own.device, zone=own.zone, branches=spelt)
    placed = [replace(own, device=shaft)]
    for device, (room, found, doors) in zip(shaft.rooms[1:], branches, strict=True):
        node = terrain.local_air_node(idf, room.zone)
        placed.append(
            replace(
                own,
                device=device,
                zone=room.zone,
                schedule=room.sites[0].named.schedule,
                position="; ".join(found.words),
                notes=[f"{device.label}: {note}" for note in found.notes],
                panes=[],
                shades=[],
                doors=doors,
                air_node=node.name if node else None,
            )
        )
    order = [own.zone, *(p.zone for p in sorted(placed[1:], key=_grille_height))]
    below = dict(zip(order, [order[1], *order], strict=False))
    return [replace(one, neighbour=below[one.zone]) for one in placed]


def _grille_height(placed: PlacedChimney) -> float:
    return sum(map(placed.device.model.number, ("opening_height", "stack_height")))


def _with_keys(site: Site, found: Findings, idf: Idf, has_own_wind: bool) -> Device:
    """The wind's profile is the building's whatever the design says, as its speed is too."""
    device, given = site.device, site.device.chimney.given
    exponent = 0.0 if has_own_wind else terrain.site_profile(idf).exponent
    if given.get("wind_exponent", exponent) != exponent:
        found.notes.append(
            f"its wind_exponent is {exponent:g}, as the building's is, and not the given "
            f"{given['wind_exponent']:g}."
        )
    keys = {"shelter": terrain.shelter_of(idf)} | found.keys | given | {"wind_exponent": exponent}
    try:
        return device.changed(keys)
    except SettingError as error:
        if error.key == "wall_share":
            raise InputError(
                f"{device.place()}: with what it covers in {idf.path}, its {error}, or remove them."
            ) from None
        raise InputError(
            f'{device.place()}: at the place of "{device.name}" in {idf.path}, {error}. Check its '
            "position or surface, and the building's coordinates and Site:HeightVariation."
        ) from None


def _sunlit(
    device: Device, prefix: str, model: Sunlit, body: Body, geometry: Geometry
) -> tuple[list[Pane], list[Shade]]:
    panes = [
        Pane(prefix, face.suffix, face.tilt, _named(device, f"{prefix}glazing{face.suffix}"))
        for face in model.faces()
    ]
    glazing = dict(zip((pane.surface for pane in panes), (body.glazing, body.back), strict=False))
    casing = {_named(device, f"{prefix}casing_{word}"): c for word, c in body.casing.items()}
    # A tower's collector is open at its rim, and EnergyPlus merges corners a centimetre apart.
    has_casing = not body.has_tower and body.depth > 0.02
    return panes, [
        Shade(name, name in glazing, corners, *geometry.as_shading(corners))
        for name, corners in (glazing | casing if has_casing else glazing).items()
    ]


def _named(device: Device, word: str) -> str:
    return f"{PREFIX}{device.identifier}__{word.replace('.', '_')}"


def _local_environment_notes(device: Device, idf: Idf, room: Room) -> list[str]:
    names = {folded(surface.name) for surface in room.surfaces}
    for local in idf.all("SurfaceProperty:LocalEnvironment"):
        surface = local["exterior_surface_name"]
        if local["outdoor_air_node_name"] and folded(surface) in names:
            return [
                f'{local.place}: "{surface}" has outdoor air of its own, but {device.name} gets '
                "the wind and air of its zone. Set these with a ZoneProperty:LocalEnvironment."
            ]
    return []
