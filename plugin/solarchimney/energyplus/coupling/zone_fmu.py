"""The FMU that runs all chimneys of one zone, and its inputs and outputs."""

import functools
from dataclasses import dataclass, replace
from typing import NamedTuple

from solarchimney.design.design import Device, sharing_an_opening
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.coupling.placed_chimney import Link, place_chimney
from solarchimney.errors import InputError, folded
from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.contract.system import Role, Variable, assemble
from solarchimney_fmu.rooms.chimney_group import Group


class Port(NamedTuple):
    """An input or output of an FMU."""

    variable: Variable
    link: Link
    name: str  # without the chimney's prefix; a group's own start with "group."


@dataclass(frozen=True)
class Plant:
    """The chimneys of one zone. They share its opening, so they are one FMU."""

    links: list[Link]
    #: The zone, or one of its spaces: EnergyPlus gives a zone's flow in full to each space in it.
    target: str

    @property
    def zone(self) -> str:
        return self.links[0].zone

    @property
    def name(self) -> str:
        return self.links[0].device.identifier + "-group" * (len(self.links) > 1)

    @property
    def fmu_file(self) -> str:
        return f"{self.name}.fmu"

    @functools.cached_property
    def model(self) -> Model:
        chimneys = {link.device.identifier: link.device.model for link in self.links}
        return Group(None, **chimneys) if len(chimneys) > 1 else self.links[0].device.model

    @functools.cached_property
    def _ports(self) -> list[Port]:
        by_prefix = {link.device.identifier: link for link in self.links}
        ports = []
        for variable in assemble(self.model).having(Role.INPUT, Role.OUTPUT):
            prefix, _, rest = variable.name.partition(".")
            if len(self.links) == 1:
                ports.append(Port(variable, self.links[0], variable.name))
            elif rest:
                ports.append(Port(variable, by_prefix[prefix], rest))
            else:
                ports.append(Port(variable, self.links[0], f"group.{prefix}"))
        return ports

    def ports(self, role: Role) -> list[Port]:
        return [port for port in self._ports if port.variable.role is role]

    def total(self, output: str) -> Port:
        """The port of an output that covers the whole zone."""
        return next(port for port in self._ports if port.variable.name == output)


def plants_of(devices: list[Device], idf: Idf, geometry: Geometry) -> list[Plant]:
    by_zone: dict[str, list[Link]] = {}
    for device in devices:
        link = place_chimney(device, idf, geometry)
        by_zone.setdefault(link.zone, []).append(link)
    plants = []
    for zone, links in by_zone.items():
        sharing = sharing_an_opening([link.device for link in links], zone)
        # The zone has one inlet device, so all its chimneys get the sunlight of one place.
        inlet = next(
            (found for link in links if (found := [p for p in link.panes if p.prefix])), []
        )
        links = [
            replace(link, device=device, panes=[p for p in link.panes if not p.prefix] + inlet)
            for link, device in zip(links, sharing, strict=True)
        ]
        _refuse_air_balance(idf, zone)
        spaces = [space[1] for space in idf.all("Space") if folded(space[2]) == folded(zone)]
        plants.append(Plant(links, next(iter(spaces), zone)))
    return plants


def _refuse_air_balance(idf: Idf, zone: str) -> None:
    for balance in idf.all("ZoneAirBalance:OutdoorAir"):
        if folded(balance[2]) == folded(zone) and balance[3].lower() != "none":
            raise InputError(
                f'{balance.place}: this ZoneAirBalance adds the air flows of "{zone}" in '
                "quadrature, so the zone would not get all of the chimney's air. Set its method "
                "to None."
            )
