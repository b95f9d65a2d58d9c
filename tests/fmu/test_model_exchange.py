"""A host's solver on the FMU's derivatives, against our own stepper, and where the states start."""

import ctypes
import functools
import re
import subprocess
import sys

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException

from solarchimney_fmu.simulation.series import run_series
from support import ROOT, model, needs_pyfmi
from variant_weeks import inputs_of, simulated
from variants import VARIANTS

HOUR = 3600.0

#: In a process of its own, as PyFMI crashes on the SUNDIALS that FMPy has loaded.
PYFMI_HOST = """
import sys
import numpy as np, pyfmi

path, output, tolerance = sys.argv[1:]
inputs = np.load("inputs.npy")
fmu = pyfmi.load_fmu(path, kind="ME")
options = fmu.simulate_options()
options.update(ncp=len(inputs) - 1, result_handling="memory")
if tolerance != "None":
    options["CVode_options"]["rtol"] = float(tolerance)
table = (list(inputs.dtype.names[1:]), np.array(inputs.tolist()))
np.save("found.npy", fmu.simulate(0, inputs["time"][-1], table, options=options)[output])
"""


def slow_but_for(*variants):
    return [pytest.param(v, marks=[pytest.mark.slow] * (v not in variants)) for v in VARIANTS]


def as_the_manual_says(fmu, **options):
    page, names = (ROOT / "docs/fmus.md").read_text(encoding="utf-8"), {}
    exec(re.search(r"(?s)## Model exchange.*?```python\n(.*?)```", page)[1], names)
    return names["simulate_model_exchange"](fmu, **options)


def error(found, expected):
    return np.abs(found - expected).max() / np.abs(expected).max()


def error_with_held_inputs(simulate_fmu, fmu, variant, tolerance):
    main, table = simulated(variant)
    inputs = inputs_of(fmu, table)
    held = inputs.loc[inputs.index.repeat(2)].reset_index(drop=True)
    held.insert(0, "time", HOUR * ((np.arange(len(held)) + 1) // 2))
    result = simulate_fmu(
        fmu,
        input=held.to_records(index=False),
        stop_time=HOUR * len(table),
        output_interval=HOUR,
        relative_tolerance=tolerance,
        output=[main],
    )
    before_each_jump = np.searchsorted(result["time"], HOUR * np.arange(1, len(table) + 1) - 1e-3)
    return error(result[main][before_each_jump], table[main])


@pytest.mark.parametrize("variant", VARIANTS)
def test_with_held_inputs_fmpy_agrees_with_simulate(built, variant):
    as_it_comes = functools.partial(fmpy.simulate_fmu, fmi_type="ModelExchange")
    assert error_with_held_inputs(as_it_comes, built(2, variant), variant, 1e-6) < 0.002


@pytest.mark.parametrize("variant", slow_but_for("preheated"))
def test_the_manuals_solver_does_not_run_into_the_next_jump(built, variant):
    assert error_with_held_inputs(as_the_manual_says, built(2, variant), variant, None) < 0.002


@functools.cache
def ramps(fmu, variant):
    """The main output's name, hourly inputs, and that output at each hour after the first."""
    main, table = simulated(variant)
    inputs, hours, step = inputs_of(fmu, table), HOUR * np.arange(len(table)), 2
    middles = np.arange(step / 2, hours[-1], step)
    fine = {name: np.interp(middles, hours, values) for name, values in inputs.items()}
    found = run_series(model(**VARIANTS[variant]), fine, step, wanted=[main])[main]
    records = inputs.set_index(hours).rename_axis("time").to_records()
    return main, records, found.reshape(len(hours) - 1, -1)[:, -1]


@pytest.mark.parametrize(("tolerance", "limit"), [(1e-6, 0.0003), (None, 0.0007)])
@pytest.mark.parametrize("variant", slow_but_for("controlled", "cooler"))
def test_the_manuals_solver_follows_inputs_that_ramp(built, variant, tolerance, limit):
    main, inputs, expected = ramps(built(2, variant), variant)
    result = as_the_manual_says(
        built(2, variant),
        input=inputs,
        stop_time=inputs["time"][-1],
        output_interval=HOUR,
        relative_tolerance=tolerance,
        output=[main],
    )
    assert error(result[main][1:], expected) < limit


@pytest.mark.parametrize(
    ("tolerance", "limit"), [(1e-6, 0.0003), pytest.param(None, 0.003, marks=pytest.mark.slow)]
)
@pytest.mark.parametrize("variant", slow_but_for("controlled"))
def test_pyfmi_follows_inputs_that_ramp(built, tmp_path, variant, tolerance, limit):
    needs_pyfmi()
    main, inputs, expected = ramps(built(2, variant), variant)
    np.save(tmp_path / "inputs.npy", inputs)
    host = [sys.executable, "-c", PYFMI_HOST, built(2, variant), main, str(tolerance)]
    subprocess.run(host, cwd=tmp_path, check=True)
    assert error(np.load(tmp_path / "found.npy")[1:], expected) < limit


class Initialised:
    """An instance that has left initialisation, in which it was given these inputs."""

    def __init__(self, path, folder, **inputs):
        description = fmpy.read_model_description(path)
        self.references = {v.name: v.valueReference for v in description.modelVariables}
        self.count = description.numberOfContinuousStates
        self.fmu = fmpy.instantiate_fmu(fmpy.extract(path, folder), description, "ModelExchange")
        self.fmu.enterInitializationMode()
        self.set(**inputs)
        self.fmu.exitInitializationMode()

    def set(self, **values):
        self.fmu.setReal([self.references[name] for name in values], list(values.values()))

    def states(self):
        states = (ctypes.c_double * self.count)()
        self.fmu.getContinuousStates(states, self.count)
        return list(states)

    def event_changes_the_states(self):
        return bool(self.fmu.newDiscreteStates()[3])


FROST = {"ambient_temperature": -10, "room_temperature": -10}


def test_inputs_that_come_after_initialisation_start_the_states_at_the_first_event(built, tmp_path):
    late = Initialised(built(2), tmp_path)
    assert max(late.states()) == 20
    late.set(**FROST)
    assert late.event_changes_the_states()
    started = late.states()
    assert set(started) == {-10, 0}  # temperatures, and a flow

    late.fmu.enterContinuousTimeMode()
    late.fmu.enterEventMode()
    late.set(ambient_temperature=35)
    assert (late.event_changes_the_states(), late.states()) == (False, started)


def test_a_host_that_gave_inputs_in_time_or_chose_the_states_keeps_them(built, tmp_path):
    in_time = Initialised(built(2), tmp_path / "a", **FROST)
    choosing = Initialised(built(2), tmp_path / "b")
    chosen = [0.5] * choosing.count
    choosing.fmu.setContinuousStates((ctypes.c_double * len(chosen))(*chosen), len(chosen))
    for instance, expected in ((in_time, {-10, 0}), (choosing, {0.5})):
        instance.set(ambient_temperature=35)
        assert (instance.event_changes_the_states(), set(instance.states())) == (False, expected)


def test_parameters_are_taken_and_checked_until_integration_begins(built, tmp_path):
    late = Initialised(built(2), tmp_path)
    late.set(gap=0.2)
    with pytest.raises(FMICallException):
        late.set(gap=-1)
    late.fmu.newDiscreteStates()
    late.fmu.enterContinuousTimeMode()
    with pytest.raises(FMICallException):
        late.set(gap=0.4)
    assert late.fmu.getReal([late.references["gap"]]) == [0.2]
