"""The FMU's share of an EnergyPlus run, and the time that `attach` takes."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import tomlkit
from common import BUILDINGS, CHICAGO, CONTROLLED, design, seconds, show
from release import environment_of, released

import solarchimney
from solarchimney.design.reader import read_design
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.loading import read_building
from solarchimney.energyplus.engine.installation import find_engine
from solarchimney_fmu.simulation.series import input_names, run_series

OFFICE = BUILDINGS / "RefBldgSmallOfficeNew2004_Chicago.idf"
RELEASED = """
import json, sys, numpy
from common import read_design, seconds
from solarchimney_fmu.series import input_names, run_series
model, given = read_design(json.loads(sys.argv[1])).devices[0].model, numpy.load(sys.argv[2])
inputs = {name: given[name] for name in input_names(model)}
print(seconds(lambda: run_series(model, inputs, 600), 3))
"""


def share_of_a_run(folder: Path, kind: str, most: float) -> None:
    """The FMU's own time is that of the same code, given the very inputs that it had in the run."""
    given = design(type=kind, zone="Perimeter_ZN_1", **CONTROLLED)
    table = solarchimney.run(OFFICE, given, CHICAGO, folder).timeseries
    idf = solarchimney.attach(OFFICE, given, folder / "attached").idf
    words = [*find_engine().command, "-w", CHICAGO, idf.name]
    whole = seconds(lambda: subprocess.run(words, cwd=idf.parent, capture_output=True, check=True))
    model = read_design(given).devices[0].model
    inputs = {name: table[f"south.{name}"].to_numpy() for name in input_names(model)}
    own = seconds(lambda: run_series(model, inputs, 600), 3)
    np.savez(folder / "inputs.npz", **inputs)
    with released() as checkout:
        command = [sys.executable, "-P", "-c", RELEASED, json.dumps(given), folder / "inputs.npz"]
        then = float(subprocess.check_output(command, env=environment_of(checkout)))
    for what, part, total, target in (
        (f"{kind} in a year of the small office", own, whole, most),
        ("That of 0.1.0 in its place", then, whole - own + then, None),
    ):
        figures = f"{part:.2f} s", f"{total:.0f} s", f"{100 * part / total:.1f} %"
        show(
            what, *figures, f"{target:g} %" if target else "", 100 * part < (target or 100) * total
        )


def attaching(folder: Path) -> None:
    largest = max(BUILDINGS.glob("*.idf"), key=lambda path: path.stat().st_size)
    walls = {
        s.zone: s.name
        for s in Geometry(read_building(largest)).surfaces
        if s.outdoors and 80 < s.tilt < 100
    }
    times = []
    for count in (2, 20):
        chimneys = [
            {"name": f"c{n}", "type": "single_channel", "surface": wall}
            for n, wall in enumerate(list(walls.values())[:count])
        ]
        assert len(chimneys) == count
        (folder / "d.toml").write_text(tomlkit.dumps({"chimney": chimneys}))
        words = [
            sys.executable,
            "-m",
            "solarchimney",
            "attach",
            largest,
            folder / "d.toml",
            "-o",
            folder,
        ]
        times.append(seconds(lambda w=words: subprocess.run(w, capture_output=True, check=True), 3))
    few, many = times
    show(f"attach to {largest.stem}, two chimneys", f"{few:.1f} s", "", "", "5 s", few <= 5)
    show(
        "The same with twenty",
        f"{many:.1f} s",
        f"{few:.1f} s",
        f"{many / few:.1f} times",
        "10 times",
        many <= 10 * few,
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        share_of_a_run(Path(scratch), "single_channel", 2)
        share_of_a_run(Path(scratch), "three_cavity", 7)
        attaching(Path(scratch))
