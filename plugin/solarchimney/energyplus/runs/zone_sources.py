"""Every way in which heat or outdoor air reaches a zone, and the output variable that shows it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from solarchimney.energyplus.building.idf import Idf, IdfObject
from solarchimney.energyplus.building.terrain import local_air_node
from solarchimney.energyplus.building.zone_equipment import (
    equipment_of,
    is_outdoor_air,
    is_well_mixed,
)
from solarchimney.energyplus.engine.output import Request
from solarchimney.energyplus.runs.network_flows import NetworkFlows
from solarchimney.errors import folded


class Term(NamedTuple):
    """A part of a total."""

    request: Request
    #: Whether EnergyPlus reports it for all copies of a multiplied zone together.
    is_multiplied: bool = False
    sign: int = 1


class Inflow(NamedTuple):
    """Outdoor air that EnergyPlus puts straight into the zone's heat balance."""

    mass_flow: Request
    temperature: Request


#: Equipment whose heat and outdoor air are all in the zone's own Air System Sensible and
#: Mechanical Ventilation variables.
IN_ZONE_VARIABLES = (
    "AirLoopHVAC:UnitarySystem",
    "AirTerminal:SingleDuct:Uncontrolled",  # up to version 9.2
    "Fan:ZoneExhaust",
    "ZoneHVAC:AirDistributionUnit",
    "ZoneHVAC:Baseboard:Convective:Electric",
    "ZoneHVAC:Baseboard:Convective:Water",
    "ZoneHVAC:Dehumidifier:DX",
    "ZoneHVAC:EnergyRecoveryVentilator",
    "ZoneHVAC:FourPipeFanCoil",
    "ZoneHVAC:HybridUnitaryHVAC",
    "ZoneHVAC:IdealLoadsAirSystem",
    "ZoneHVAC:OutdoorAirUnit",
    "ZoneHVAC:PackagedTerminalAirConditioner",
    "ZoneHVAC:PackagedTerminalHeatPump",
    "ZoneHVAC:RefrigerationChillerSet",
    "ZoneHVAC:TerminalUnit:VariableRefrigerantFlow",
    "ZoneHVAC:UnitHeater",
    "ZoneHVAC:UnitVentilator",
    "ZoneHVAC:WaterToAirHeatPump",
    "ZoneHVAC:WindowAirConditioner",
)
_SURFACE_GROUPS = (
    "ZoneHVAC:LowTemperatureRadiant:SurfaceGroup",
    "ZoneHVAC:VentilatedSlab:SlabGroup",
)
_NODE_FLOW = "System Node Mass Flow Rate"
_RADIANT_HEATING = "Zone Radiant HVAC Heating Rate"


@dataclass
class ZoneSources:
    zone: str
    #: What comes on top of the air system's sensible heating and cooling.
    heating: list[Term] = field(default_factory=list)
    cooling: list[Term] = field(default_factory=list)
    #: Of `heating`, the heaters that warm the air directly, by a share that is not reported.
    radiant_heaters: list[Term] = field(default_factory=list)
    #: Baseboards and panels that radiate a part of their output.
    part_radiant: list[IdfObject] = field(default_factory=list)
    #: Gains that EnergyPlus can report as the air system's heating, though they are none.
    stray_gains: list[Term] = field(default_factory=list)
    #: Outdoor air that equipment supplies.
    mechanical: list[Term] = field(default_factory=list)
    inflows: dict[str, Inflow] = field(default_factory=dict)
    #: Air of any origin that enters and leaves by the zone's nodes.
    supply: list[Term] = field(default_factory=list)
    extract: list[Term] = field(default_factory=list)
    #: The flow of each ZoneThermalChimney that has this zone as its shaft.
    shafts: list[Term] = field(default_factory=list)
    #: Of the zone's outdoor air and of the site's, if the zone has its own.
    humidities: list[Request] = field(default_factory=list)
    #: A warning for each source whose heat or air cannot be counted.
    uncounted: list[str] = field(default_factory=list)
    #: If it is there, EnergyPlus ignores the objects of all other `inflows`.
    network: NetworkFlows | None = None

    @property
    def requests(self) -> list[Request]:
        of_heat = (*self.heating, *self.cooling, *self.stray_gains)
        terms = (*of_heat, *self.mechanical, *self.supply, *self.extract, *self.shafts)
        of_inflows = (request for inflow in self.inflows.values() for request in inflow)
        of_network = self.network.requests if self.network else []
        return [*(term.request for term in terms), *of_inflows, *self.humidities, *of_network]


def sources_of(
    idf: Idf, zone: str, surfaces: list[str], network: NetworkFlows | None = None
) -> ZoneSources:
    """`surfaces` are the names of the zone's walls, roofs and floors."""
    equipment = equipment_of(idf, zone)
    sources = ZoneSources(
        zone,
        mechanical=[Term((zone, "Zone Mechanical Ventilation Mass Flow Rate"), True)],
        inflows=_inflows(idf, zone, network is not None),
        network=network,
        supply=[Term((node, _NODE_FLOW), True) for node in equipment.inlet_nodes],
        extract=[Term((node, _NODE_FLOW), True) for node in equipment.outlet_nodes],
    )
    if idf.all("ZoneBaseboard:OutdoorTemperatureControlled"):
        sources.heating.append(Term((zone, "Zone Baseboard Total Heating Rate")))
    for unit in equipment.units:
        if not _add(sources, unit):
            sources.uncounted.append(
                f'{unit.place}: any outdoor air that this {unit.kind} brings to "{zone}" is not '
                "counted, as EnergyPlus does not report it."
            )
    for chimney in idf.of_zone("ZoneThermalChimney", zone):
        sources.shafts.append(Term((chimney.name, "Zone Thermal Chimney Mass Flow Rate")))
    if node := local_air_node(idf, zone):
        sources.humidities = [
            (node.name, "System Node Humidity Ratio"),
            ("Environment", "Site Outdoor Air Humidity Ratio"),
        ]
    if is_well_mixed(idf, zone):  # else the heat balance cannot tell how much of them it is
        sources.stray_gains = [Term((zone, "Zone Lights Return Air Heating Rate"))] + [
            Term((unit.name, "Zone Dehumidifier Sensible Heating Rate"))
            for unit in equipment.units
            if unit.kind.lower() == "zonehvac:dehumidifier:dx"
        ]
    sources.uncounted += _uncounted_at_surfaces(idf, zone, set(map(folded, surfaces)))
    return sources


def _uncounted_at_surfaces(idf: Idf, zone: str, surfaces: set[str]) -> Iterator[str]:
    for control in idf.all("WindowProperty:AirflowControl"):
        path = control["airflow_source"].lower(), control["airflow_destination"].lower()
        is_inlet = path == ("outdoorair", "indoorair")
        if is_inlet and _wall_of(idf, control.name) in surfaces:
            yield (
                f'{control.place}: the outdoor air that this airflow window brings to "{zone}" is '
                "not counted, as EnergyPlus takes only its heat."
            )
    for pool in idf.all("SwimmingPool:Indoor"):
        if folded(pool["surface_name"]) in surfaces:
            yield f'{pool.place}: the heat of this pool is not counted as heating of "{zone}".'
    for group in idf.all(*_SURFACE_GROUPS):
        members = {folded(name) for name in group.repeated("surface_name") if name}
        if members & surfaces and members - surfaces:
            yield (
                f'{group.place}: this group has surfaces in "{zone}" and outside it. Their '
                "heat is not counted by zone: all of it goes to the zone of their system."
            )


def _inflows(idf: Idf, zone: str, has_network: bool) -> dict[str, Inflow]:
    def own(mass_flow: str, temperature: str) -> Inflow:
        return Inflow((zone, mass_flow), (zone, temperature))

    found = {
        "infiltration": own(
            "Zone Infiltration Mass Flow Rate", "Zone Outdoor Air Drybulb Temperature"
        ),
        "ventilation": own(
            "Zone Ventilation Mass Flow Rate", "Zone Ventilation Air Inlet Temperature"
        ),
    }
    if has_network:
        return dict.fromkeys(found, found["infiltration"])
    if idf.all("ZoneEarthtube"):
        found["earth tube"] = own(
            "Earth Tube Air Mass Flow Rate", "Earth Tube Zone Inlet Air Temperature"
        )
    if idf.all("ZoneCoolTower:Shower"):
        found["cool tower"] = own(
            "Zone Cooltower Air Mass Flow Rate", "Zone Cooltower Air Outlet Temperature"
        )
    return found


def _add(sources: ZoneSources, unit: IdfObject) -> bool:
    """Returns whether all that the unit gives is now counted."""
    kind, name = unit.kind.lower(), unit.name

    def of_unit(variable: str, sign: int = 1) -> Term:
        return Term((name, variable), True, sign)

    def outdoor_air(node_field: str) -> None:
        sources.mechanical.append(Term((unit[node_field], _NODE_FLOW), True))

    if kind.startswith("zonehvac:lowtemperatureradiant:"):
        sources.heating.append(of_unit(_RADIANT_HEATING))
        sources.cooling.append(of_unit("Zone Radiant HVAC Cooling Rate"))
    elif kind == "zonehvac:hightemperatureradiant":
        sources.radiant_heaters.append(Term((name, _RADIANT_HEATING)))
        sources.heating.append(sources.radiant_heaters[-1])
    # The air system's figure has only the part of their output that reaches the air at once.
    elif kind.startswith("zonehvac:baseboard:radiantconvective:"):
        sources.part_radiant.append(unit)
        sources.heating += [
            of_unit("Baseboard Convective Heating Rate"),
            of_unit("Baseboard Radiant Heating Rate"),
            of_unit("Baseboard Total Heating Rate", -1),
        ]
    elif kind == "zonehvac:coolingpanel:radiantconvective:water":
        sources.part_radiant.append(unit)
        sources.cooling += [
            of_unit("Cooling Panel Total Cooling Rate"),
            of_unit("Cooling Panel Total System Cooling Rate", -1),
        ]
    elif kind == "zonehvac:ventilatedslab":
        sources.heating.append(of_unit("Zone Ventilated Slab Radiant Heating Rate"))
        sources.cooling.append(of_unit("Zone Ventilated Slab Radiant Cooling Rate"))
        if unit["system_configuration_type"].lower() == "slabandzone":
            outdoor_air("outdoor_air_node_name")
    elif kind == "zonehvac:evaporativecoolerunit":
        outdoor_air("cooler_outlet_node_name")
    elif kind == "heatexchanger:airtoair:flatplate":
        if is_outdoor_air(unit.idf, unit["supply_air_inlet_node_name"]):
            outdoor_air("supply_air_outlet_node_name")
    elif kind.startswith("waterheater:heatpump:"):
        return "zoneandoutdoorair" not in (text.lower() for text in unit.fields(1))
    else:
        return kind in map(str.lower, IN_ZONE_VARIABLES)
    return True


def _wall_of(idf: Idf, window: str) -> str:
    for kind in ("FenestrationSurface:Detailed", "Window", "GlazedDoor"):
        if found := idf.named(kind, window):
            return folded(found["building_surface_name"])
    return ""
