"""Buildings of separate rooms, 6 m by 5 m by 3 m, each with one kind of equipment.

In the text of a room's objects, "@" stands for the room's name.
"""

from typing import NamedTuple

from energyplus.own_reports import REPORTS

#: Each room gives off this much tracer gas, in m3/s. Outdoor air has none.
TRACER = 1e-6
VOLUME = 90
#: In Chicago. The rooms need heating at night, and an oven makes them need cooling after noon.
COLD_DAY = "03-20:03-20"
_SHARED = """
Version, 25.2; Timestep, {steps}; SimulationControl, No, No, No, No, Yes;
Building, Rooms, 0, Suburbs, 0.5, 0.4, FullExterior, 25, 3;
RunPeriod, Year, 1, 1, , 12, 31, , Sunday;
GlobalGeometryRules, UpperLeftCorner, Counterclockwise, Relative;
Material, Wool, Rough, 0.05, 0.04, 30, 1000; Material, Screed, Rough, 0.03, 1.4, 2000, 880;
Construction, Light, Wool, Screed; Construction, Active, Wool, Screed, Screed;
ConstructionProperty:InternalHeatSource, Pipes, Active, 2, 2, 1, 0.15;
WindowMaterial:SimpleGlazingSystem, Pane, 2, 0.6; Construction, Glazing, Pane;
ScheduleTypeLimits, Any; ThermostatSetpoint:DualSetpoint, Band, 21, 23;
Schedule:Compact, Afternoon, Any, Through: 12/31, For: AllDays,
  Until: 12:00, 0, Until: 18:00, 1, Until: 24:00, 0;
ZoneAirContaminantBalance, No, , Yes, 0;
Output:Variable, *, Zone Air Generic Air Contaminant Concentration, Timestep;
Output:Variable, *, Zone Air Humidity Ratio, Timestep;
"""
# Each constant schedule is named after its value.
_CONSTANTS = (0, 1, 4, 10, 12, 14, 15, 20, 21, 22, 23, 24, 26, 30, 35, 40, 60, 100)
_ROOM = """
Zone, @, 0, {x}, 0, 0, 1, {copies}, 3, 90;
Wall:Exterior, @ south, Light, @, , 180, 90, 0, 0, 0, 6, 3;
Wall:Exterior, @ east, Light, @, , 90, 90, 6, 0, 0, 5, 3;
Wall:Exterior, @ north, Light, @, , 0, 90, 6, 5, 0, 6, 3;
Wall:Exterior, @ west, Light, @, , 270, 90, 0, 5, 0, 5, 3;
Roof, @ roof, Light, @, , 180, 0, 0, 0, 3, 6, 5;
Floor:GroundContact, @ floor, {floor}, @, , 180, 180, 0, 5, 0, 6, 5;
Window, @ window, Glazing, @ south, , 1, 0.5, 1, 2, 1.5;
People, @ people, @, 1, People, 2, , , 0.3, , 100;
ZoneInfiltration:DesignFlowRate, @ leaks, @, 1, Flow/Zone, 0.02;
ElectricEquipment, @ oven, @, Afternoon, EquipmentLevel, 3000;
ZoneContaminantSourceAndSink:Generic:Constant, @ tracer, @, {tracer}, 1, 0, 0;
"""
_CONNECTIONS = """
ZoneControl:Thermostat, @ thermostat, @, 4, ThermostatSetpoint:DualSetpoint, Band;
ZoneHVAC:EquipmentConnections, @, @ list, {inlet}, {exhaust}, @ air, @ return;
"""
_PLANT_LOOP = """
PlantLoop, @, {fluid}, , @ schemes, @ supplied, 120, 1, 0.01, 0, 0.05, @ returned, @ supplied,
  @ source, , @ to rooms, @ from rooms, @ branches, @ connectors;
SetpointManager:Scheduled, @ setpoint, Temperature, {temperature}, @ supplied;
PlantEquipmentOperationSchemes, @ schemes, PlantEquipmentOperation:{job}Load, @ scheme, 1;
PlantEquipmentOperation:{job}Load, @ scheme, 0, 1000000, @ plant;
PlantEquipmentList, @ plant, {source}, @;
{pump}, @, @ returned, @ pumped, {pump_flow}, 1000, 20, 0.9, 0, 0, 1, 0, 0;
{source}, @, @ pumped, @ supplied, 1000000; BranchList, @ source, @ source;
Branch, @ source, , {pump}, @, @ returned, @ pumped, {source}, @, @ pumped, @ supplied;
{pipe}, @ in, @ to rooms, @ split; Branch, @ in, , {pipe}, @ in, @ to rooms, @ split;
{pipe}, @ out, @ mixed, @ from rooms;
Branch, @ out, , {pipe}, @ out, @ mixed, @ from rooms;
BranchList, @ branches, @ in, {branches}, @ out;
ConnectorList, @ connectors, Connector:Splitter, @ splitter, Connector:Mixer, @ mixer;
Connector:Splitter, @ splitter, @ in, {branches}; Connector:Mixer, @ mixer, @ out, {branches};
"""
_WATER = {
    "fluid": "Water",
    "pump": "Pump:VariableSpeed",
    "pipe": "Pipe:Adiabatic",
    "pump_flow": 0.01,
}
_STEAM = {
    "fluid": "Steam",
    "pump": "Pump:VariableSpeed:Condensate",
    "pipe": "Pipe:Adiabatic:Steam",
    "pump_flow": 0.1,
}
_LOOPS = {
    "hot": _WATER | {"job": "Heating", "source": "DistrictHeating:Water", "temperature": 60},
    "cold": _WATER | {"job": "Cooling", "source": "DistrictCooling", "temperature": 12},
    "steam": _STEAM | {"job": "Heating", "source": "DistrictHeating:Steam", "temperature": 100},
}


class Room(NamedTuple):
    """Each class in `listed` has an object named as the room is.

    The air nodes "@ inlet" and "@ exhaust" are connected if the text has them. Its first object
    is put on a plant loop if it has nodes such as "@ hot in" and "@ hot out".
    """

    objects: str = ""
    listed: tuple[str, ...] = ()
    floor: str = "Light"


def unit(kind, fields, more="", floor="Light"):
    """A room with one piece of zone equipment."""
    return Room(f"{kind}, @, {fields};\n{more}", (kind,), floor)


def building_of(folder, rooms, copies=1, add="", steps=6):
    parts = [_SHARED.format(steps=steps), REPORTS, add]
    parts += [f"Schedule:Constant, {n}, Any, {n};" for n in _CONSTANTS]
    for number, (name, room) in enumerate(rooms.items()):
        text = (
            _ROOM.format(x=20 * number, copies=copies, floor=room.floor, tracer=TRACER)
            + room.objects
        )
        if room.listed:
            nodes = {w: f"@ {w}" * (f"@ {w}" in room.objects) for w in ("inlet", "exhaust")}
            units = (f"{kind}, @, {n}, {n}, , " for n, kind in enumerate(room.listed, start=1))
            text += _CONNECTIONS.format(**nodes)
            text += f"ZoneHVAC:EquipmentList, @ list, SequentialLoad, {', '.join(units)};"
        parts.append(text.replace("@", name))
    parts += [_plant_loop(loop, rooms) for loop in _LOOPS]
    folder.mkdir(exist_ok=True)
    (folder / "rooms.idf").write_text("\n".join(parts))
    return folder / "rooms.idf"


def _plant_loop(loop, rooms):
    served = {
        f"{name} {loop}": (room.objects.partition(",")[0], name)
        for name, room in rooms.items()
        if f"@ {loop} in" in room.objects
    }
    if not served:
        return ""
    text = _PLANT_LOOP.format(**_LOOPS[loop], branches=", ".join(served))
    return text.replace("@", loop) + "".join(
        f"Branch, {branch}, , {kind}, {name}, {branch} in, {branch} out;\n"
        for branch, (kind, name) in served.items()
    )
