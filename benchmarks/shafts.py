"""A year of ten floors on one shaft, against a year of one floor with its own chimney."""

import functools
import tempfile
from pathlib import Path
from typing import Any

from common import CHICAGO, CONTROLLED, design, seconds, show

import solarchimney
from solarchimney.design.reader import read_design
from solarchimney.standalone.climate import climate_for
from solarchimney.standalone.results_table import results_alone

FLOORS = 10
ROOMS = {"open, given rooms": (22, {}), "controlled, modelled rooms": ("model", CONTROLLED)}
_HEAD = """Version, 25.2; Timestep, 6; SimulationControl, No, No, No, No, Yes;
Building, Tower, 0, Suburbs, , , FullExterior; RunPeriod, Year, 1, 1, , 12, 31;
GlobalGeometryRules, UpperLeftCorner, Counterclockwise, Relative;
Material, Block, Rough, 0.2, 0.2, 800, 1000; Construction, Shell, Block;
"""
_STOREY = """Zone, Floor {n}, 0, 0, 0, {level};
Floor:Adiabatic, Slab {n}, Shell, Floor {n}, , 180, 180, 0, 7, 0, 7, 7;
{top}, Top {n}, Shell, Floor {n}, , 180, 0, 0, 0, 3, 7, 7;
Wall:Exterior, South {n}, Shell, Floor {n}, , 180, 90, 0, 0, 0, 7, 3;
Wall:Exterior, East {n}, Shell, Floor {n}, , 90, 90, 7, 0, 0, 7, 3;
Wall:Exterior, North {n}, Shell, Floor {n}, , 0, 90, 7, 7, 0, 7, 3;
Wall:Exterior, West {n}, Shell, Floor {n}, , 270, 90, 0, 7, 0, 7, 3;
"""


def floors(count: int, temperature: object, keys: dict[str, Any]) -> dict[str, Any]:
    """The shaft's section is in proportion to its floors."""
    sizes = {"length": 3 * count + 1, "width": count**0.5, "gap": 0.3 * count**0.5}
    branches = [{"zone": f"Floor {number}"} for number in range(1, count)]
    chimney = design(zone="Floor 0", stack_height=1.5, branch=branches, **sizes, **keys)
    return chimney | {"room": {"temperature": temperature, "volume": 150}}


def stepping(given: dict[str, Any], folder: Path) -> float:
    checked = read_design(given)
    return seconds(functools.partial(results_alone, checked, climate_for(checked, CHICAGO)), 2)


def without_reruns(given: dict[str, Any], folder: Path) -> float:
    return seconds(lambda: solarchimney.simulate(given, CHICAGO, reruns=False), 2)


def whole(given: dict[str, Any], folder: Path) -> float:
    solarchimney.simulate(given, CHICAGO, period="07-01:07-02")
    return seconds(lambda: solarchimney.simulate(given, CHICAGO, folder), 2)


def in_energyplus(given: dict[str, Any], folder: Path) -> float:
    count = 1 + len(given["chimney"][0]["branch"])
    tops = ["Ceiling:Adiabatic"] * (count - 1) + ["Roof"]
    storeys = (_STOREY.format(n=n, level=3 * n, top=top) for n, top in enumerate(tops))
    (building := folder / "tower.idf").write_text(_HEAD + "".join(storeys))
    solarchimney.run(building, given, CHICAGO, folder / "out", period="07-01:07-02")
    return seconds(lambda: solarchimney.run(building, given, CHICAGO, folder / "out"))


if __name__ == "__main__":
    ways = {
        "The compiled model alone": stepping,
        "`simulate(reruns=False)`": without_reruns,
        "`simulate`, with its band and report": whole,
    }
    rows = [(what, rooms, way) for rooms in ROOMS for what, way in ways.items()]
    for what, rooms, way in [*rows, ("`run`", "open, given rooms", in_energyplus)]:
        with tempfile.TemporaryDirectory() as name:
            one, ten = (way(floors(count, *ROOMS[rooms]), Path(name)) for count in (1, FLOORS))
        title = f"{what}: {rooms.partition(',')[0] if way is in_energyplus else rooms}"
        figures = (f"{ten:.3g} s", f"{one:.2g} s", f"{ten / one:.1f} times")
        show(title, *figures, f"{FLOORS} times", ten <= FLOORS * one)
