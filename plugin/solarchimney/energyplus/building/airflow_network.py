"""A building's own AirflowNetwork."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from solarchimney.energyplus.building.geometry import SURFACE_CLASSES, Geometry
from solarchimney.energyplus.building.idf import Idf, IdfObject
from solarchimney.errors import folded
from solarchimney.geometry.surfaces import Surface

CONTROL = "AirflowNetwork:SimulationControl"
MULTIZONE = "AirflowNetwork:MultiZone"
NODE_PRESSURE = "AFN Node Wind Pressure"
#: A link's pressure drop while a cycling fan is on, which is 0 if it is not, and while it is off.
IN_CYCLE = {w.lower(): f"AFN Surface {w} Cycle Pressure Difference" for w in ("On", "Off")}
_WITHOUT_DUCTS = "multizonewithoutdistribution"


class LinkVariables(NamedTuple):
    """The names of what EnergyPlus reports of a link."""

    outward: str
    inward: str
    pressure_drop: str

    @property
    def are_means_of_a_cycle(self) -> bool:
        return self == _OVER_A_CYCLE


_STEADY = LinkVariables(
    "AFN Linkage Node 1 to Node 2 Mass Flow Rate",
    "AFN Linkage Node 2 to Node 1 Mass Flow Rate",
    "AFN Linkage Node 1 to Node 2 Pressure Difference",
)
_OVER_A_CYCLE = LinkVariables(
    "AFN Linkage Node 1 to 2 Average Mass Flow Rate",
    "AFN Linkage Node 2 to 1 Average Mass Flow Rate",
    "AFN Surface Average Pressure Difference",
)


class Path(NamedTuple):
    """A link of the network, with the wall, roof or floor that it passes."""

    item: IdfObject
    base: Surface
    is_window_or_door: bool
    is_exterior: bool


@dataclass(frozen=True)
class AirflowNetwork:
    idf: Idf
    #: None where EnergyPlus adds one with the defaults.
    control: IdfObject | None

    def setting(self, field: str) -> str:
        return self.control[field].lower() if self.control else ""

    @property
    def has_ducts(self) -> bool:
        return self.setting("airflownetwork_control") not in ("", _WITHOUT_DUCTS)

    @property
    def cycling_fans(self) -> list[IdfObject]:
        """EnergyPlus solves the network with such a fan on and with it off, and takes the mean."""

        def cycles(fan: IdfObject) -> bool:
            if model := self.idf.named("Fan:SystemModel", fan["fan_name"]):
                return model["speed_control_method"].lower() != "continuous"
            return fan["supply_fan_object_type"].lower() == "fan:onoff"

        fans = self.idf.all("AirflowNetwork:Distribution:Component:Fan")
        return list(filter(cycles, fans)) if self.has_ducts else []

    @property
    def variables(self) -> LinkVariables:
        return _OVER_A_CYCLE if self.cycling_fans else _STEADY

    def node_of(self, zone: str) -> IdfObject | None:
        return next(iter(self.idf.of_zone(f"{MULTIZONE}:Zone", zone)), None)

    def paths(self, geometry: Geometry) -> Iterator[Path]:
        """Without the windows and doors between zones that are given as rectangles."""
        bases = {folded(surface.name): surface for surface in geometry.surfaces}
        in_bases = {folded(o.surface.name): s for s in geometry.surfaces for o in s.openings}
        exposed = {
            folded(item.name)
            for item in self.idf.all(*SURFACE_CLASSES)
            if item.get("outside_boundary_condition").lower() == "othersidecoefficients"
            and item.get("wind_exposure").lower() != "nowind"
        }
        for item in self.idf.all(f"{MULTIZONE}:Surface"):
            name = folded(item["surface_name"])
            if base := bases.get(name) or in_bases.get(name):
                is_exterior = base.outdoors or folded(base.name) in exposed
                yield Path(item, base, name in in_bases, is_exterior)


def active_network(idf: Idf) -> AirflowNetwork | None:
    if control := idf.first(CONTROL):
        is_off = control["airflownetwork_control"].lower() in ("", "nomultizoneordistribution")
        return None if is_off else AirflowNetwork(idf, control)
    # Without a control object, EnergyPlus adds an active one.
    is_whole = len(idf.all(f"{MULTIZONE}:Surface")) >= 2 and idf.all(f"{MULTIZONE}:Zone")
    return AirflowNetwork(idf, None) if is_whole else None
