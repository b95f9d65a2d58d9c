"""Building a Modelica package, and running a model on it in rumoca or OpenModelica."""

import os
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
import rumoca

import solarchimney

TOLERANCE = 1e-8
#: Declares `Held`, a room at 24 C.
HELD_ROOM = "model Held SolarChimney.Interfaces.HeatPort port; equation port.T = 297.15; end Held;"


def library(name):
    """The folder on the MODELICAPATH that holds a library."""
    for folder in filter(None, os.environ.get("MODELICAPATH", "").split(os.pathsep)):
        if (Path(folder) / name / "package.mo").is_file():
            return Path(folder)
    pytest.skip(f"no folder on the MODELICAPATH holds {name}/package.mo")


def still_air(irradiance, outdoors):
    """The modifiers of a chimney that takes its weather from parameters."""
    return (
        "use_weather_bus=false, use_irradiance_in=false, use_ambient_temperature_in=false, "
        f"use_wind_speed_in=false, irradiance={irradiance}, wind_speed=0, "
        f"ambient_temperature={outdoors + 273.15}"
    )


def write_trial(design, folder, body):
    """The design's package, and beside it a model `Trial` with that body."""
    solarchimney.build(design, folder, modelica=True)
    (folder / "Trial.mo").write_text(f"model Trial\n{body}\nend Trial;\n")


def in_rumoca(folder, model="Trial", libraries=()):
    """Gives a function that simulates it, for a stop time, an interval and parameters."""
    source = folder / ("Trial.mo" if model == "Trial" else "SolarChimney/package.mo")
    session = rumoca.Session(roots=[str(root) for root in (folder, *libraries)])
    loaded = session.load(str(source), model=model)
    settings = rumoca.SimConfig(solver="bdf", rtol=TOLERANCE, atol=TOLERANCE, max_wall_seconds=300)

    def simulate(stop, interval, **parameters):
        found = loaded.simulate(t=(0, stop), dt=interval, params=parameters, config=settings)
        return _at_intervals(pd.DataFrame({n: found[n] for n in found.names}, found.time), interval)

    return simulate


def _at_intervals(table, interval):
    """Without the rows that a tool adds at events."""
    steps = table.index / interval
    table = table[abs(steps - steps.round()) < 1e-9]
    table.index = (table.index / interval).round() * interval
    return table[~table.index.duplicated()]


def in_openmodelica(folder, stop, interval, *, start=0, tolerance=TOLERANCE, before=(), files=()):
    """Simulates `Trial`. Gives a row for each interval, and all that the tool said."""
    if not shutil.which("omc"):
        pytest.skip("OpenModelica's omc is not on the PATH")
    loads = (f'loadFile("{name}")' for name in (*files, "SolarChimney/package.mo", "Trial.mo"))
    options = (
        f"startTime={start}, stopTime={stop}, numberOfIntervals={round((stop - start) / interval)},"
        f' tolerance={tolerance}, outputFormat="csv", simflags="-noEventEmit"'
    )
    path = f'setModelicaPath("{os.environ.get("MODELICAPATH", "")}")'
    steps = [path, *before, *loads, f"simulate(Trial, {options})"]
    (folder / "run.mos").write_text("".join(f"{step}; getErrorString();\n" for step in steps))
    said = subprocess.run(["omc", "run.mos"], cwd=folder, capture_output=True, text=True).stdout
    assert "The simulation finished successfully" in said, said
    return _at_intervals(pd.read_csv(folder / "Trial_res.csv", index_col="time"), interval), said
