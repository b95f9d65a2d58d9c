"""Three warm floors on an unlit shaft, as EnergyPlus's AirflowNetwork models them.

Nothing here comes from the product. The shaft is a zone above each grille, with adiabatic walls.
Each loss is an orifice. The winds, the weather and the coefficients are those of `airflow_network`.
"""

from typing import NamedTuple

import numpy as np

from energyplus import airflow_network as single
from support import eso, plain_energyplus

FLOORS = ("Ground", "First", "Second")
STOREY, OPENING, GRILLE, LENGTH, WIDTH, GAP = 3.0, 0.5, 2.5, 8.0, 1.5, 0.4
OPENING_AREA, GRILLE_RATIO = 0.5, 0.5
ROOF = 3 * STOREY
WAYS = {"south": 180, "east": 90, "north": 0, "west": 270}


class Case(NamedTuple):
    outlet_ratio: float
    #: The wall of each floor's opening.
    walls: tuple[str, ...] = ("south",) * 3
    temperatures: tuple[float, ...] = (24, 24, 24)


_BUILDING = f"""
Version, 25.2; Timestep, {single.STEPS_AN_HOUR}; SimulationControl, No, No, No, No, Yes;
Building, Tower, 0, Suburbs, 0.5, 0.4, FullExterior, 25, 1;
Site:HeightVariation, 0.22, 370, 0; ZoneAirHeatBalanceAlgorithm, AnalyticalSolution;
RunPeriod, Winds, 1, 1, , 1, {single.DAYS}, , Sunday;
GlobalGeometryRules, UpperLeftCorner, Counterclockwise, Relative;
Material:NoMass, Foam, Smooth, 20; Construction, Shell, Foam;
ScheduleTypeLimits, Any; Schedule:Constant, Both, Any, 4;
Roof, Roof, Shell, Second, , 180, 0, 0, 0, {STOREY}, 6, 6;
"""
_FLOOR = """
Zone, {z}, 0, 0, 0, {level}, 1, 1, 3, 108;
Floor:Adiabatic, {z} floor, Shell, {z}, , 180, 180, 0, 6, 0, 6, 6;
Wall:Exterior, {z} south, Shell, {z}, , 180, 90, 0, 0, 0, 6, 3;
Wall:Exterior, {z} east, Shell, {z}, , 90, 90, 6, 0, 0, 6, 3;
Wall:Exterior, {z} north, Shell, {z}, , 0, 90, 6, 6, 0, 6, 3;
Wall:Exterior, {z} west, Shell, {z}, , 270, 90, 0, 6, 0, 6, 3;
Schedule:Constant, {z} warm, Any, {temperature};
ThermostatSetpoint:DualSetpoint, {z} held, {z} warm, {z} warm;
ZoneControl:Thermostat, {z} thermostat, {z}, Both, ThermostatSetpoint:DualSetpoint, {z} held;
ZoneHVAC:IdealLoadsAirSystem, {z} unit, , {z} supply, , , 50, 13, 0.0156, 0.0077, NoLimit, , ,
  NoLimit, , , , , None, , None;
ZoneHVAC:EquipmentList, {z} units, SequentialLoad, ZoneHVAC:IdealLoadsAirSystem, {z} unit, 1, 1, , ;
ZoneHVAC:EquipmentConnections, {z}, {z} units, {z} supply, , {z} air, {z} return;
Output:Variable, {z}, Zone Air System Sensible Heating Rate, Timestep;
Output:Variable, {z}, Zone Air System Sensible Cooling Rate, Timestep;
"""
_CONTROL = """
AirflowNetwork:SimulationControl, Network, MultizoneWithoutDistribution, Input, ExternalNode,
  LowRise, 500, ZeroNodePressures, 1e-6, 1e-8, -0.5, 0, 1;
"""
# A link lies at the middle of its surface. A zone needs two, so the opening is in halves.
_OPENING = """
Door, {z} left, Shell, {z} {wall}, 1, 0.5, {opening}, 0.1, 0.1;
Door, {z} right, Shell, {z} {wall}, 1, 5, {opening}, 0.1, 0.1;
AirflowNetwork:MultiZone:Zone, {z};
AirflowNetwork:MultiZone:Surface, {z} left, Opening, {z} outside, 1;
AirflowNetwork:MultiZone:Surface, {z} right, Opening, {z} outside, 1;
"""
_STRETCH = """
Zone, {z} shaft, 0, 0, 0, {level}, 1, 1, 3, 2;
Floor:Adiabatic, {z} sill, Shell, {z} shaft, , 180, 180, 1, 0, 0, 0.1, 0.1;
Wall:Interzone, {z} grille, Shell, {z}, , {z} shaft, 180, 90, 1, 0, {grille}, 0.1, 0.1;
AirflowNetwork:MultiZone:Zone, {z} shaft;
AirflowNetwork:MultiZone:Surface, {z} grille, Grille, , 1;
Output:Variable, {z} grille, AFN Linkage Node 1 to Node 2 Mass Flow Rate, Timestep;
Output:Variable, {z} grille, AFN Linkage Node 2 to Node 1 Mass Flow Rate, Timestep;
"""
_UPWARD = """
Wall:Interzone, {z} up, Shell, {z} shaft, , {above} shaft, 180, 90, 1, 0, {top}, 0.1, 0.1;
AirflowNetwork:MultiZone:Surface, {z} up, Friction, , 1;
"""
_OUTLET = """
Wall:Exterior, Outlet, Shell, Second shaft, , 180, 90, 1, -0.4, {top}, 0.1, 0.1;
AirflowNetwork:MultiZone:Surface, Outlet, Outlet, At outlet, 1;
"""


def building_idf(case):
    """The building alone."""
    return _BUILDING + "".join(
        _FLOOR.format(z=zone, level=STOREY * number, temperature=case.temperatures[number])
        + f"Ceiling:Adiabatic, {zone} top, Shell, {zone}, , 180, 0, 0, 0, 3, 6, 6;\n" * (number < 2)
        for number, zone in enumerate(FLOORS)
    )


def with_openings(case):
    """With a network that has each floor's opening, and no shaft."""
    text = building_idf(case) + _CONTROL + single.ANGLES
    for zone, wall in zip(FLOORS, case.walls, strict=True):
        text += _OPENING.format(z=zone, wall=wall, opening=OPENING - 0.05)
        text += _node(f"{zone} outside", single.WALL)
    return text + single.ORIFICE.format("Opening", OPENING_AREA / 2, single.DISCHARGE_COEFFICIENT)


def _node(name, coefficients):
    return single.NODE.format(name=name, height=ROOF, values=", ".join(map(str, coefficients)))


def _network_idf(case):
    section, diameter = WIDTH * GAP, 2 * WIDTH * GAP / (WIDTH + GAP)
    per_metre = 0.316 / (1.5 * diameter / 1.5e-5) ** 0.25 / diameter  # Blasius's law at 1.5 m/s
    text = with_openings(case)
    for number, zone in enumerate(FLOORS):
        text += _STRETCH.format(z=zone, level=STOREY * number + GRILLE, grille=GRILLE - 0.05)
        if number < 2:
            text += _UPWARD.format(z=zone, above=FLOORS[number + 1], top=STOREY - 0.05)
    last = LENGTH - 2 * STOREY
    text += _OUTLET.format(top=last - 0.05)
    text += _node("At outlet", (single.FLAT_ROOF + single.OVER_A_METRE_CLEAR,) * 5)
    losses = {
        "Grille": single.FOOT_LOSS / GRILLE_RATIO**2,
        "Friction": per_metre * STOREY,
        "Outlet": single.EXIT_LOSS / case.outlet_ratio**2 + per_metre * last,
    }
    return text + "".join(single.ORIFICE.format(n, section * k**-0.5, 1) for n, k in losses.items())


def network_results(case, folder, weather):
    """In each wind, by floor: kg/s into the shaft, and the W that hold the room's temperature."""
    (folder / "network.idf").write_text(_network_idf(case))
    assert "0 Severe Errors; Elapsed" in plain_energyplus(folder / "network.idf", weather)
    found = eso(folder)

    def net(key, variable, ways):
        first, second = (found[f"{key.upper()}:{variable.format(way)}"] for way in ways)
        return single.settled(first - second)

    link, load = "AFN Linkage Node {} Mass Flow Rate", "Zone Air System Sensible {} Rate"
    return (
        np.array([net(f"{z} grille", link, ("1 to Node 2", "2 to Node 1")) for z in FLOORS]),
        np.array([net(zone, load, ("Heating", "Cooling")) for zone in FLOORS]),
    )
