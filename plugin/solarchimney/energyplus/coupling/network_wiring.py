"""The IDF objects of a chimney's links in an AirflowNetwork, and what works them.

Each link is an opening whose factor sets its conductance. It ends at an outdoor air node in a
constant wind of 1 m/s, so that the node's pressure coefficient sets any pressure, even in a calm.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from solarchimney.energyplus.building.airflow_network import MULTIZONE, active_network
from solarchimney.energyplus.building.idf import PREFIX, Idf, vertex_texts
from solarchimney.energyplus.coupling import covered_wall, ems, sensing
from solarchimney.energyplus.coupling.ems import Erl
from solarchimney.energyplus.coupling.network_links import NetworkLink
from solarchimney.energyplus.coupling.placed_chimney import PlacedChimney
from solarchimney_fmu.contract.declarations import Output
from solarchimney_fmu.parts.network_link import Link
from solarchimney_fmu.physics.air import GAS_CONSTANT
from solarchimney_fmu.physics.constants import ZERO_CELSIUS

#: The outputs of a link's part in the FMU.
OUTPUTS = tuple(output.name for output in Link.declared(Output))
COEFFICIENT = ("Curve", "Curve Result")
OPENING = ("AirFlow Network Window/Door Opening", "Venting Opening Factor")
_ONE, _WET_BULB = f"{PREFIX}one", f"{PREFIX}wet_bulb"
_VAPOUR = 1.6078  # its gas constant over that of dry air


class Setting(NamedTuple):
    """What a link's actuators get while air goes one way: numbers, or expressions in Erl."""

    #: Pa at its node.
    pressure: Any
    coefficient: Any
    factor: Any


def settings(
    placed: PlacedChimney, link: NetworkLink, outputs: Mapping[str, Any], read: Mapping[str, Any]
) -> tuple[Setting, Setting]:
    """Out of the room, and into it. The wind is this step's, as on the building's own openings."""

    def density(temperature: Any) -> Any:
        gas_constant = (read["humidity"] * _VAPOUR + 1) * GAS_CONSTANT
        return read["pressure"] / (gas_constant * (temperature + ZERO_CELSIUS))

    def setting(way: str, upstream: Any) -> Setting:
        pressure = outputs[f"{way}pressure"] + of_wind * outdoors / 2
        factor = outputs[f"{way}conductance"] / ((upstream * 2) ** 0.5 * link.largest_area)
        return Setting(pressure, pressure * 2 / outdoors, factor)

    outdoors, inside = density(read["outdoors"]), density(read[f"{link.prefix}room"])
    of_wind = outputs["pressure_coefficient"] * sensing.wind_speed(placed, read) ** 2
    return setting("", inside), setting("reverse_", outdoors)


def chosen(outward: Setting, inward: Setting, room_pressure: float) -> Setting:
    """Between their pressures, a flap holds. `working` makes the same choice in Erl."""
    if room_pressure < inward.pressure:
        return inward
    return outward if room_pressure > outward.pressure else outward._replace(factor=0.0)


def node_objects(links: Sequence[NetworkLink], idf: Idf) -> list[str]:
    network = active_network(idf)
    if network is None:
        return []
    by_height = network.setting("height_dependence_of_external_node_temperature") == "yes"
    return [
        idf.new(
            "OutdoorAir:Node",
            name=link.name,
            height_above_ground=max(link.height, 0.0) * by_height,
            # Among ducts, EnergyPlus takes a node for a lost one of theirs unless it has air of
            # its own.
            wetbulb_temperature_schedule_name=_WET_BULB * network.has_ducts,
            wind_speed_schedule_name=_ONE,
            wind_direction_schedule_name=_ONE,
            wind_pressure_coefficient_curve_name=link.name,
            symmetric_wind_pressure_coefficient_curve="No",
            wind_angle_type="Absolute",
        )
        for link in links
    ]


def link_objects(links: Sequence[NetworkLink], idf: Idf) -> list[str]:
    """All but their nodes."""
    network = active_network(idf)
    if network is None:
        return []
    objects = ["! The links in the AirflowNetwork.\n", ems.schedule(idf, _ONE, 1)]
    if network.has_ducts:
        objects += _wet_bulb(idf)
    for zone in dict.fromkeys(link.zone for link in links):
        if network.node_of(zone) is None:
            objects.append(idf.new(f"{MULTIZONE}:Zone", zone_name=zone))
    for link in links:
        objects += [
            *_walls(link, idf),
            *covered_wall.door_objects(link.name, link.door, idf),
            idf.new("Curve:Linear", 0, 0, 0, 360, name=link.name),
            idf.new(
                f"{MULTIZONE}:Component:SimpleOpening",
                name=link.name,
                air_mass_flow_coefficient_when_opening_is_closed="1e-9",
                air_mass_flow_exponent_when_opening_is_closed=0.65,
                minimum_density_difference_for_two_way_flow="1e-12",  # below it, it is shut
                discharge_coefficient=link.discharge_coefficient,
            ),
            idf.new(
                f"{MULTIZONE}:Surface",
                surface_name=link.name,
                leakage_component_name=link.name,
                external_node_name=link.name,
                window_door_opening_factor_or_crack_factor=1,
                ventilation_control_mode="NoVent",
            ),
        ]
    return objects


def working(idf: Idf, placed: PlacedChimney) -> list[str]:
    """The programs that pass an imported FMU's outputs on to its links."""
    read = {word: Erl(placed.named(f"sensed_{word}")) for word in sensing.sensors(placed)}
    objects = []
    for link in placed.links:
        outputs = {word: Erl(f"{link.name}_given_{word}") for word in OUTPUTS}
        objects += [
            ems.sensor(idf, sensor.text, placed.named(link.prefix + word), "Schedule Value")
            for word, sensor in outputs.items()
        ]
        for word in ("pressure", "reverse_pressure"):
            given, outputs[word] = outputs[word].text, Erl(f"{link.name}_mean_{word}")
            objects += _mean_of_two_steps(idf, outputs[word].text, given)
        outward, inward = (
            Setting(*map(ems.erl, setting)) for setting in settings(placed, link, outputs, read)
        )
        curve, factor, room = (f"{link.name}_{word}" for word in ("curve", "factor", "in_room"))
        lines = [
            f"IF {room} < {inward.pressure}",
            f"SET {curve} = {inward.coefficient}",
            f"SET {factor} = @Min 1 {inward.factor}",
            "ELSE",
            f"SET {curve} = {outward.coefficient}",
            f"SET {factor} = ({room} > {outward.pressure}) * (@Min 1 {outward.factor})",
            "ENDIF",
        ]
        objects += [
            ems.actuator(idf, curve, link.name, *COEFFICIENT),
            ems.actuator(idf, factor, link.name, *OPENING),
            *_calling(idf, link, read, room, lines),
        ]
    return objects


def _calling(
    idf: Idf, link: NetworkLink, read: Mapping[str, Erl], room: str, lines: list[str]
) -> list[str]:
    """The network is solved again in each iteration of a step, so a flap can act at once.

    With a cycling fan, the first iteration has it off, and the others have it on if it runs.
    """

    def at(word: str) -> str:
        return f"SET {room} = {ems.erl(read[link.prefix + word] + read[f'{link.prefix}node'])}"

    name, sensing_room = link.name, [at("drop")]
    objects = ems.program(idf, f"{name}_set", "BeginTimestepBeforePredictor", [at("drop"), *lines])
    if not link.has_flap:
        return objects
    if link.variables.are_means_of_a_cycle:
        first, point = f"{name}_is_first", "AfterPredictorAfterHVACManagers"
        is_on = f"IF ({first} == 0) && ({read[f'{link.prefix}on'].text} <> 0)"
        sensing_room = [is_on, at("on"), "ELSE", at("off"), "ENDIF", f"SET {first} = 0"]
        objects.append(idf.new(f"{ems.EMS}:GlobalVariable", first))
        objects += ems.program(idf, f"{name}_begin", point, [f"SET {first} = 1"])
    point = "InsideHVACSystemIterationLoop"
    return objects + ems.program(idf, f"{name}_flap", point, [*sensing_room, *lines])


def _mean_of_two_steps(idf: Idf, mean: str, given: str) -> list[str]:
    """With a lag of two steps, the odd and the even ones could else settle on different flows."""
    last = f"{given}_before"
    lines = [f"SET {mean} = ({given} + {last}) / 2", f"SET {last} = {given}"]
    return [
        idf.new(f"{ems.EMS}:GlobalVariable", mean, last),
        *ems.program(idf, f"{mean}_start", "BeginNewEnvironment", [f"SET {last} = 0"]),
        *ems.program(idf, f"{mean}_set", "BeginTimestepBeforePredictor", lines),
    ]


def _walls(link: NetworkLink, idf: Idf) -> list[str]:
    kind = "BuildingSurface:Detailed"
    return [
        idf.new(
            kind,
            *vertex_texts(wall.vertices),
            name=wall.name,
            surface_type="Wall",
            construction_name=covered_wall.CONSTRUCTION,
            zone_name=link.zone,
            outside_boundary_condition="Outdoors",
            sun_exposure="NoSun",
            wind_exposure="NoWind",
            number_of_vertices=4,
            **({"space_name": link.door.space} if link.door.space else {}),
        )
        for wall in link.walls
    ]


def _wet_bulb(idf: Idf) -> list[str]:
    """The site's, so that the nodes' air weighs what the other outdoor air does."""
    site, own = f"{_WET_BULB}_of_site", f"{_WET_BULB}_of_nodes"
    point = "BeginZoneTimestepBeforeInitHeatBalance"
    if idf.version and idf.version < (9, 1):
        point = "BeginTimestepBeforePredictor"
    return [
        ems.schedule(idf, _WET_BULB),
        ems.sensor(idf, site, "Environment", "Site Outdoor Air Wetbulb Temperature"),
        ems.actuator(idf, own, _WET_BULB, *ems.ACTUATOR),
        *ems.program(idf, f"{_WET_BULB}_set", point, [f"SET {own} = {site}"]),
    ]
