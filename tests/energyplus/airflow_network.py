"""A warm room, its opening and an unlit stack, as EnergyPlus's AirflowNetwork models them.

Nothing here comes from the product. The stack is a zone with adiabatic walls, so EnergyPlus works
out its temperature from the air that passes, whichever way. Each loss is an orifice. EnergyPlus
scales the wind to the roof's height, and looks up each coefficient by the way that its wall faces.
"""

import math
import re
from typing import NamedTuple

import numpy as np

from support import eso, plain_energyplus

ROOM, OUTDOORS = 24, 12  # degC
OPENING_HEIGHT, FOOT, LENGTH, WIDTH, GAP = 1.0, 2.0, 3.0, 1.0, 0.25
OPENING_AREA, DISCHARGE_COEFFICIENT, FOOT_LOSS, EXIT_LOSS = 0.5, 0.61, 1.5, 1.0
#: Speed at the weather station and direction. Each blows for some hours, so that all settles.
WINDS = [(0, 0), *((speed, way) for speed in (2, 5, 10) for way in range(0, 360, 45))]
HOURS_EACH, STEPS_AN_HOUR = 3, 6
DAYS = math.ceil(len(WINDS) * HOURS_EACH / 24)
PERIOD = f"01-01:01-{DAYS:02}"

# EN 16798-7:2017, as the UK's Home Energy Model has it. Table B.7, with normal shielding and under
# 15 m, at 0, 45, 90, 135 and 180 degrees from a wall's normal; and what table B.9 adds to a roof's.
WALL = (0.25, 0.25, -0.5, -0.5, -0.5)
FLAT_ROOF = -0.6
UNDER_HALF_A_METRE_CLEAR, UP_TO_A_METRE_CLEAR, OVER_A_METRE_CLEAR = 0.0, -0.1, -0.2


class Case(NamedTuple):
    """The stack stands against the south wall, and its outlet is 5 m above the ground."""

    roof_height: float
    opening_wall: str
    #: By the angle to the south wall's normal. None leaves all to Swami and Chandra's formula.
    outlet: tuple[float, ...] | None
    north_axis: float = 0

    def azimuth(self, wall):
        return (_WALLS[wall][0] + self.north_axis) % 360


# Azimuth, the corner at its lower left, and length.
_WALLS = {
    "south": (180, 0, 0, 6),
    "east": (90, 6, 0, 6),
    "north": (0, 6, 6, 6),
    "west": (270, 0, 6, 6),
}
_ROOM = """
Version, 25.2; Timestep, {steps}; SimulationControl, No, No, No, No, Yes;
Building, Hall, {case.north_axis}, Suburbs, 0.5, 0.4, FullExterior, 25, 1;
Site:HeightVariation, 0.22, 370, 0; ZoneAirHeatBalanceAlgorithm, AnalyticalSolution;
RunPeriod, Winds, 1, 1, , 1, {days}, , Sunday;
GlobalGeometryRules, UpperLeftCorner, Counterclockwise, Relative;
Material:NoMass, Foam, Smooth, 20; Construction, Shell, Foam;
ScheduleTypeLimits, Any; Schedule:Constant, Warm, Any, {room}; Schedule:Constant, Heating, Any, 1;
Zone, Room, 0, 0, 0, 0, 1, 1, {case.roof_height}, {volume};
Roof, Roof, Shell, Room, , 180, 0, 0, 0, {case.roof_height}, 6, 6;
Floor:Adiabatic, Floor, Shell, Room, , 180, 180, 0, 6, 0, 6, 6;
ThermostatSetpoint:SingleHeating, Held, Warm;
ZoneControl:Thermostat, Thermostat, Room, Heating, ThermostatSetpoint:SingleHeating, Held;
ZoneHVAC:IdealLoadsAirSystem, Heater, , Warm air, , , 50, 13, 0.0156, 0.0077, NoLimit, , , NoLimit,
  , , , , None, , None;
ZoneHVAC:EquipmentList, Equipment, SequentialLoad, ZoneHVAC:IdealLoadsAirSystem, Heater, 1, 1, , ;
ZoneHVAC:EquipmentConnections, Room, Equipment, Warm air, , Room air, Room return;
"""
# A link lies at the middle of its surface.
_NETWORK = """
Door, Opening, Shell, {case.opening_wall}, 1, 4, {opening}, 0.1, 0.1;
Zone, Stack, 0, 0, 0, 0, 1, 1, {length}, {volume};
Wall:Interzone, Foot, Shell, Room, , Stack, 180, 90, 1, 0, {foot}, 0.1, 0.1;
Wall:Exterior, Outlet, Shell, Stack, , 180, 90, 1, -0.25, {outlet}, 0.1, 0.1;
Floor:Adiabatic, Sill, Shell, Stack, , 180, 180, 1, 0, {foot}, 0.1, 0.1;
AirflowNetwork:SimulationControl, Network, MultizoneWithoutDistribution, {coefficients},
  ExternalNode, LowRise, 500, ZeroNodePressures, 1e-6, 1e-8, -0.5, {case.north_axis}, 1;
AirflowNetwork:MultiZone:Zone, Room; AirflowNetwork:MultiZone:Zone, Stack;
AirflowNetwork:MultiZone:Surface, Opening, Opening, {nodes[0]}, 1;
AirflowNetwork:MultiZone:Surface, Foot, Foot, , 1;
AirflowNetwork:MultiZone:Surface, Outlet, Outlet, {nodes[1]}, 1;
Output:Variable, Foot, AFN Linkage Node 1 to Node 2 Mass Flow Rate, Timestep;
Output:Variable, Foot, AFN Linkage Node 2 to Node 1 Mass Flow Rate, Timestep;
Output:Variable, Room, Zone Mean Air Temperature, Timestep;
"""
ORIFICE = "AirflowNetwork:MultiZone:Surface:EffectiveLeakageArea, {}, {}, {}, 4, 0.5;\n"
ANGLES = """
Table:IndependentVariable, Angle, Linear, Constant, 0, 180, , Dimensionless, , , ,
  0, 45, 90, 135, 180;
Table:IndependentVariableList, Angles, Angle;
"""
NODE = """
AirflowNetwork:MultiZone:ExternalNode, {name}, {height}, {name}, Yes, Relative;
Table:Lookup, {name}, Angles, , , , , Dimensionless, , , , {values};
"""


def room_idf(case):
    """The building alone."""
    height = case.roof_height
    text = _ROOM.format(case=case, steps=STEPS_AN_HOUR, days=DAYS, room=ROOM, volume=36 * height)
    return text + "".join(
        f"Wall:Exterior, {name}, Shell, Room, , {way}, 90, {x}, {y}, 0, {size}, {height};\n"
        for name, (way, x, y, size) in _WALLS.items()
    )


def _network_idf(case):
    section, diameter = WIDTH * GAP, 2 * WIDTH * GAP / (WIDTH + GAP)
    # Blasius's law at 1.5 m/s. From 0.7 to 3 m/s it would move the flow by under 0.5 %.
    friction = 0.316 / (1.5 * diameter / 1.5e-5) ** 0.25 * LENGTH / diameter
    is_given = case.outlet is not None
    text = room_idf(case) + _NETWORK.format(
        case=case,
        opening=OPENING_HEIGHT - 0.05,
        foot=FOOT - 0.05,
        outlet=FOOT + LENGTH - 0.05,
        length=LENGTH,
        volume=section * LENGTH,
        coefficients="Input" if is_given else "SurfaceAverageCalculation",
        nodes=("At opening", "At outlet") if is_given else ("", ""),
    )
    text += ORIFICE.format("Opening", OPENING_AREA, DISCHARGE_COEFFICIENT)
    text += ORIFICE.format("Foot", section, (FOOT_LOSS + friction) ** -0.5)
    text += ORIFICE.format("Outlet", section, EXIT_LOSS**-0.5)
    if is_given:
        text += ANGLES
        for name, values in (("At opening", WALL), ("At outlet", case.outlet)):
            listed = ", ".join(map(str, values))
            text += NODE.format(name=name, height=case.roof_height, values=listed)
    return text


def write_weather(path):
    """Dry air without sun, under a sky as warm as the air."""
    header = (
        "LOCATION,Made up,,,,0,45,0,0,0\nDESIGN CONDITIONS,0\nTYPICAL/EXTREME PERIODS,0\n"
        "GROUND TEMPERATURES,0\nHOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0\nCOMMENTS 1,\nCOMMENTS 2,\n"
        f"DATA PERIODS,1,1,Data,Sunday,1/1,1/{DAYS}\n"
    )
    infrared, rows = 5.670e-8 * (OUTDOORS + 273.15) ** 4, []
    for hour in range(24 * DAYS):
        speed, way = WINDS[hour // HOURS_EACH] if hour < len(WINDS) * HOURS_EACH else WINDS[0]
        rows.append(
            f"2017,1,{hour // 24 + 1},{hour % 24 + 1},60,?,{OUTDOORS},-40,1,101325,0,0,"
            f"{infrared:.0f},0,0,0,0,0,0,0,{way},{speed},10,10,20,77777,9,999999999,0,0,0,88,0,0,0\n"
        )
    path.write_text(header + "".join(rows))
    return path


def settled(values, steps_an_hour=STEPS_AN_HOUR):
    """In each wind, the value at the end of its hours."""
    each = HOURS_EACH * steps_an_hour
    return np.asarray(values)[each - 1 :: each][: len(WINDS)]


def network_flows(case, folder, weather):
    """kg/s up the stack in each wind."""
    folder.mkdir(exist_ok=True)
    (folder / "network.idf").write_text(_network_idf(case))
    errors = plain_energyplus(folder / "network.idf", weather)
    assert "0 Severe Errors; Elapsed" in errors
    found = eso(folder)
    np.testing.assert_allclose(settled(found["ROOM:Zone Mean Air Temperature"]), ROOM, atol=0.01)
    up, down = (
        found[f"FOOT:AFN Linkage Node {way} Mass Flow Rate"]
        for way in ("1 to Node 2", "2 to Node 1")
    )
    return settled(up - down)


def printed_coefficients(folder):
    """The directions, and each facade's coefficients, as EnergyPlus printed them."""
    text = (folder / "eplusout.eio").read_text()
    directions = re.search(r"(?m)^AirflowNetwork Model:Wind Direction, (.*)", text)[1]
    rows = re.findall(r"(?m)^AirflowNetwork Model:Wind Pressure Coeff.*TABLE(\d), (.*)", text)
    facades = dict(zip("1234", ("north", "east", "south", "west"), strict=True))
    return np.array(directions.split(","), float), {
        facades[number]: np.array(values.split(","), float) for number, values in rows
    }
