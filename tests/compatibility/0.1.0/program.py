"""A program written against 0.1.0, with every public name. It must run unchanged on later releases.

    python program.py WEATHER.epw PERIOD

What it gets goes into results/: the commands' own files, and what the functions return.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
from eppy.modeleditor import IDF

import solarchimney
from solarchimney import (
    Attached,
    InputError,
    Results,
    Sized,
    SolarChimneyError,
    SolarChimneyWarning,
    Stepper,
)

weather, period = sys.argv[1:]
out, examples = Path("results"), Path("energyplus_examples")
building = examples / "classroom/classroom.idf"
returned = {"version": solarchimney.__version__}

rules = {
    "rules": ["ashrae_62_1", "en_16798_co2", "en_16798_adaptive", "cibse_tm59"],
    "occupancy": "classroom",
    "en_16798_adaptive": {"least_days": 1},
}
cooled = {
    "name": "south",
    "type": "single_channel",
    "zone": "Classroom",
    "control": {"type": "cooling", "schedule": "Occupancy"},
    "inlet": {"type": "tube_bank", "tubes_per_row": 30},
}
plain = {"chimney": [{"name": "south", "type": "single_channel"}], "compliance": {"min_ach": 2}}

# In a building.
demo = solarchimney.demo(out / "demo", example="classroom", units="si", progress=False)
ran = solarchimney.run(
    building, {"chimney": [cooled], "compliance": rules}, weather, out / "run", period=period
)
assert isinstance(demo, Results)
assert ran.summary == json.loads((ran.folder / "summary.json").read_text("utf-8"))
assert isinstance(ran.timeseries.index, pd.DatetimeIndex)


def half_open(now):
    returned["control"] = {**now, "time": now["time"].isoformat()}
    return 0.5


stepped = solarchimney.cosimulate(
    building, plain, weather, "cosimulated", control=half_open, period=period, units="ip"
)
assert (stepped.timeseries["south.damper_position"] == 0.5).all()

attached = solarchimney.attach(building, plain, out / "attach", period=period)
assert isinstance(attached, Attached)
assert all(path.is_file() for path in (attached.idf, *attached.fmus, *attached.other_periods))
assert isinstance(attached.as_eppy(), IDF)
returned["attach"] = {"positions": attached.positions, "edits": attached.edits}

# Without one.
everything = {
    "chimney": [
        {"name": "cavities", "type": "three_cavity", "zone": "Hall", "sections": 1},
        {"name": "surrogate", "type": "chimney_ann", "zone": "Hall"},
        {"name": "tower", "type": "tower", "zone": "Hall", "sections": 1},
    ],
    "device": [
        {"name": "heater", "type": "air_heater", "mass_flow": 0.02},
        {"name": "nusselt", "type": "nusselt_ann"},
    ],
    "room": {"temperature": "model", "volume": 200, "occupants": 10},
    "compliance": {"min_ach": 2},
}
table = solarchimney.simulate(
    everything, weather, out / "simulate", period=period, step=1800, transposition="reindl"
)
assert table.attrs["summary"]["step_seconds"] == 1800
readings = {"ambient_temperature": 20, "irradiance": 500, "wind_speed": 1, "damper": 0.5}
readings |= {"room_temperature": 24, "sky_temperature": 5}
logged = pd.DataFrame(readings, pd.date_range("2024-06-01 01:00", periods=24, freq="h"))
last = solarchimney.simulate(plain, logged).iloc[-1]
assert {name: last[f"south.{name}"] for name in readings} == readings

# Studies.
cases = solarchimney.sweep(
    {"chimney": [cooled], "compliance": {"min_ach": 2}},
    [weather],
    out / "sweep",
    vary={"south.length": (1, 3), "material": ["steel", "brick"], "control.setpoint": "20:24"},
    samples=2,
    seed=1,
    building=building,
    period=period,
    jobs=1,
)
assert cases["error"].tolist() == ["", ""]
sized = solarchimney.size(
    plain,
    weather,
    out / "size",
    rules=["min_ach"],
    share=0.9,
    vary={"width": "0.5:3"},
    chimney="south",
    period=period,
)
assert isinstance(sized, Sized)
assert sized.passes
assert sized.design.is_file()
assert sized.cost in sized.trials["cost"].tolist()
returned["size"] = {"settings": sized.settings, "share": sized.share_met, "answer": sized.answer}
for method, activation in (("cg", "half_tanh"), ("lbfgs", "algebraic"), ("lm", "tanh")):
    returned["train"] = solarchimney.train(
        "measurements.csv",
        out / "train",
        targets=["flow"],
        inputs=["sun", "gap"],
        hidden=[2, (2, 2)],
        method=method,
        activation=activation,
        iterations=20,
        seed=1,
    )
checks = solarchimney.validate(out / "validate")
assert checks.attrs["page"].is_file()
returned["validate"] = checks.to_dict("records")

# An FMU, stepped by hand.
solarchimney.init("roof", "roof.toml")
(fmu,) = solarchimney.build("roof.toml", out / "build", fmi=2)
with Stepper(fmu, parameters={"gap": 0.2}, start_time=3600, importer="fmpy") as chimney:
    chimney.set({"irradiance": 700}, room_temperature=28)
    saved = chimney.save()
    chimney.step(3600)
    first = chimney.outputs()
    chimney.restore(saved)
    chimney.step(3600)
    assert (chimney.time, chimney["mass_flow"]) == (7200, first["mass_flow"])
Stepper(everything, name="nusselt").close()

returned["tubes_needed"] = solarchimney.tubes_needed(0.1, 30, 25, tubes_per_row=30)
returned["reduce_heater_test"] = solarchimney.reduce_heater_test(
    orifice_pressure_drop=200,
    orifice_diameter=0.04,
    pipe_diameter=0.08,
    inlet_temperature=30,
    outlet_temperature=40,
    plate_temperature=60,
    length=1.5,
    width=0.2,
    gap=0.025,
    discharge_coefficient=0.6,
)

# Failures, and exit statuses.
assert issubclass(SolarChimneyWarning, UserWarning)
os.environ["SOLARCHIMNEY_ENERGYPLUS"] = "no such folder"
try:
    solarchimney.demo("failed")
except InputError as error:
    returned["error"] = isinstance(error, SolarChimneyError) and str(error)
Path("failing.toml").write_text('[[chimney]]\ntype = "single_channel"\n[compliance]\nmin_ach = 900')
words = ["simulate", "failing.toml", "-w", weather, "-o", "failed", "--period", period]
for more, status in (([], 0), (["--strict"], 3), (["--step", "7"], 2)):
    done = subprocess.run(
        [sys.executable, "-m", "solarchimney", *words, *more], capture_output=True
    )
    assert done.returncode == status

(out / "python").mkdir()
(out / "python/returned.json").write_text(json.dumps(returned))
