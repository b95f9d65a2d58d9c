"""The package gives what the FMU gives."""

import functools

import fmpy
import fmpy.sundials
import numpy as np
import pytest

import solarchimney
from modelica_tools import HELD_ROOM, TOLERANCE, in_openmodelica, in_rumoca, library, write_trial
from solarchimney_fmu.models import catalogue
from support import design, mostly_slow
from variants import VARIANTS

STOP, INTERVAL = 4 * 3600, 900
_INLETS = {
    name: {key: value for key, value in VARIANTS[name].items() if key != "mass_flow"}
    for name in ("heater", "cooler", "pad", "earth tube")
}
_COOLING = {"type": "cooling", "setpoint": 15, "minimum_outdoor_temperature": -20}
_BY_NEED = _COOLING | {"fresh_air_per_person": 8, "co2_setpoint": 900}
# No output falls on the instant at which the damper leaves its seat: the cavities' air is then
# mixed by flows of 1e-8 kg/s, which are the solvers' noise.
_TIMED = {"type": "schedule", "open_hour": 1.1, "close_hour": 3.5}
#: Every physical chimney, every inlet and every type of control.
EQUIPPED = {
    "wall": {"backdraught_damper": True, "control": _BY_NEED, "inlet": _INLETS["heater"]},
    "three cavities": VARIANTS["three cavities"] | {"control": _TIMED, "inlet": _INLETS["pad"]},
    "tower": {"type": "tower", "sections": 2, "inlet": _INLETS["cooler"]}
    | {"control": {"type": "flow", "target_flow": 0.02}},
    "shaft": {"length": 6, "zone": "lower", "branch": [{"zone": "upper"}], "control": _TIMED}
    | {"inlet": _INLETS["earth tube"]},
}
# These are ours, not the package's: its own conversions are under test.
_TO_SI = {"degC": (1, 273.15), "deg": (np.pi / 180, 0), "h": (3600, 0), "ppm": (1e-6, 0)}


@pytest.fixture(autouse=True)
def patient_solver(monkeypatch):
    """FMPy gives up after 500 steps, which are too few at this tolerance."""
    solver = functools.partial(fmpy.sundials.CVodeSolver, maxNumSteps=100_000)
    monkeypatch.setattr(fmpy.sundials, "CVodeSolver", solver)


def conditions(outdoors):
    return {
        **{"ambient_temperature": outdoors, "inlet_temperature": outdoors, "irradiance": 600},
        **{"irradiance_back": 150, "wind_speed": 1.5, "wind_direction": 200, "occupants": 3},
        **{"occupied": 1},
        **{"incidence_angle": 30, "sky_temperature": outdoors - 12, "ambient_pressure": 95_000},
        **{"inlet_humidity_ratio": 0.001, "room_temperature": 24},
    }


def held(described, outdoors):
    """Of the FMU's inputs, those that `conditions` has, with their values."""
    given = conditions(outdoors)
    inputs = (v for v in described.modelVariables if v.causality == "input")
    return {v: given[key] for v in inputs if (key := v.name.rpartition(".")[2]) in given}


def in_si(variable, value):
    factor, offset = _TO_SI.get(variable.unit, (1, 0))
    return value * factor + offset


def trial(described, component="SolarChimney.South"):
    """Its parameter `outdoors` is in degC. Every input comes by its connector."""
    switches, equations = ["use_weather_bus=false"], []
    at_zero, at_one = held(described, 0), held(described, 1)
    for variable, value in at_zero.items():
        name = variable.name.replace(".", "_")
        text = f"{in_si(variable, value)} + {at_one[variable] - value}*outdoors"
        if name.endswith("room_temperature"):
            equations.append(f"connect({name}.port, south.{name[:-16]}heat_port);")
        else:
            switches.append(f"use_{name}_in=true")
            equations.append(f"south.{name}_in = {text};")
    rooms = [v.name.replace(".", "_") for v in at_zero if v.name.endswith("room_temperature")]
    return "\n".join(
        [
            HELD_ROOM,
            "parameter Real outdoors = -10;",
            f"{component} south({', '.join(switches)});",
            *(f"Held {name};" for name in rooms),
            "equation",
            *equations,
        ]
    )


def misses(fmu, found, outdoors):
    """By output, as a share of its largest size. A temperature's counts from 0 C, not 0 K."""
    described = fmpy.read_model_description(fmu)
    starts = {variable.name: value for variable, value in held(described, outdoors).items()}
    expected = fmpy.simulate_fmu(
        fmu,
        fmi_type="ModelExchange",  # Co-simulation would add the error of the FMU's own solver.
        record_events=False,
        stop_time=STOP,
        output_interval=INTERVAL,
        start_values=starts,
        relative_tolerance=TOLERANCE,
    )
    shares = {}
    for output in (v for v in described.modelVariables if v.causality == "output"):
        ours, theirs = found("south." + output.name.replace(".", "_")), expected[output.name]
        error = np.abs(np.asarray(ours)[1:] - in_si(output, theirs[1:])).max()
        shares[output.name] = error / max(np.abs(theirs[1:]).max(), 1e-6)
    return shares


def assert_rumoca_agrees(keys, folder):
    (fmu,) = solarchimney.build(design(**keys), folder)
    write_trial(design(**keys), folder, trial(fmpy.read_model_description(fmu)))
    simulate = in_rumoca(folder)
    for outdoors in (-10, 35):
        results = simulate(STOP, INTERVAL, outdoors=outdoors)
        shares = misses(fmu, results.get, outdoors)
        assert {name: share for name, share in shares.items() if not share < 1e-3} == {}


def test_the_equipped_chimneys_hold_every_physical_model():
    types = {keys.get("type", "single_channel") for keys in EQUIPPED.values()}
    types |= {keys["inlet"]["type"] for keys in EQUIPPED.values()}
    assert set(catalogue()) - types == {"chimney_ann", "nusselt_ann", "network"}


@pytest.mark.parametrize("name", mostly_slow(zip(EQUIPPED), quick=(0, 3)))
def test_a_chimney_with_a_control_and_an_inlet_is_its_fmu_in_frost_and_heat(name, tmp_path):
    assert_rumoca_agrees(EQUIPPED[name], tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("name", VARIANTS)
def test_so_is_every_other_structure(name, tmp_path):
    assert_rumoca_agrees(VARIANTS[name], tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("wrapped", [False, True])
@pytest.mark.parametrize("name", [*EQUIPPED, "surrogate", "cooler"])
def test_openmodelica_agrees_on_the_component_and_on_the_wrapped_fmu(name, wrapped, tmp_path):
    keys = (VARIANTS | EQUIPPED)[name]
    if wrapped:
        library("Modelica")
    (fmu,) = solarchimney.build(design(**keys), tmp_path)
    component = "SolarChimneyFMU.South" if wrapped else "SolarChimney.South"
    write_trial(design(**keys), tmp_path, trial(fmpy.read_model_description(fmu), component))
    importing = {
        "before": [
            'setCommandLineOptions("--allowNonStandardModelica=reinitInAlgorithms")',
            'importFMU("south.fmu")',
            "loadModel(Modelica)",
        ],
        "files": ["south_me_FMU.mo", "SolarChimneyFMU.mo"],
    }
    table, _ = in_openmodelica(tmp_path, STOP, INTERVAL, **(importing if wrapped else {}))
    shares = misses(fmu, table.get, -10)
    assert {name: share for name, share in shares.items() if not share < 1e-3} == {}
