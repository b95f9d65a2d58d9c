"""The FMI calls themselves, made through fmpy as any host would."""

import ctypes

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException

from variants import VARIANTS


class Loaded:
    def __init__(self, fmu, folder, interface="CoSimulation"):
        self.description = fmpy.read_model_description(fmu)
        self.references = {v.name: v.valueReference for v in self.description.modelVariables}
        unpacked = fmpy.extract(fmu, folder)
        self.fmu = fmpy.instantiate_fmu(unpacked, self.description, interface)

    def start(self):
        self.fmu.setupExperiment(startTime=0)
        self.fmu.enterInitializationMode()
        self.fmu.exitInitializationMode()
        return self

    def set(self, **values):
        self.fmu.setReal([self.references[name] for name in values], list(values.values()))

    def get(self, name):
        return self.fmu.getReal([self.references[name]])[0]


def test_many_instances_in_one_process_do_not_touch_each_other(built, tmp_path):
    library = Loaded(built(2), tmp_path)
    instances = []
    for number in range(50):
        instance = fmpy.instantiate_fmu(tmp_path, library.description, "CoSimulation")
        instance.setReal([library.references["irradiance"]], [100.0 + 100 * (number % 10)])
        instance.enterInitializationMode()
        instance.exitInitializationMode()
        instances.append(instance)
    for step in range(5):
        for instance in instances:
            instance.doStep(600.0 * step, 600)
    flows = np.array([i.getReal([library.references["mass_flow"]])[0] for i in instances]).reshape(
        5, 10
    )
    assert (flows == flows[0]).all()
    assert (np.diff(flows[0]) > 0).all()


@pytest.mark.parametrize("flavour", [2, "python"])
def test_reset_starts_afresh(built, tmp_path, flavour):
    loaded, flows = Loaded(built(flavour), tmp_path), []
    for length in (4.0, None, 4.0):
        if length:
            loaded.set(length=length)
        loaded.start().set(irradiance=500)
        loaded.fmu.doStep(0, 600)
        flows.append(loaded.get("mass_flow"))
        loaded.fmu.reset()
    assert flows[0] == flows[2] > flows[1]


def test_calls_in_the_wrong_order_return_an_error_and_do_no_harm(built, tmp_path):
    loaded = Loaded(built(2), tmp_path)
    fmu = loaded.fmu

    def refused(*calls):
        for call in calls:
            with pytest.raises(FMICallException):
                call()

    refused(
        lambda: fmu.doStep(0, 60),
        fmu.exitInitializationMode,
        fmu.terminate,
        lambda: loaded.get("mass_flow"),
    )
    loaded.start()
    refused(
        fmu.enterInitializationMode, lambda: loaded.set(gap=0.1), lambda: loaded.set(mass_flow=1)
    )
    refused(lambda: fmu.doStep(0, -60), lambda: fmu.getReal([9999]), lambda: fmu.getInteger([0]))
    loaded.set(irradiance=500)
    fmu.doStep(0, 600)
    fmu.terminate()
    refused(lambda: fmu.doStep(600, 60))
    assert loaded.get("mass_flow") > 0


@pytest.mark.parametrize("variant", VARIANTS)
def test_derivatives_match_differences_and_the_declared_structure(built, tmp_path, variant):
    loaded = Loaded(built(2, variant), tmp_path, "ModelExchange").start()
    fmu, description = loaded.fmu, loaded.description
    fmu.newDiscreteStates()
    fmu.enterContinuousTimeMode()
    states = [unknown.variable.derivative for unknown in description.derivatives]
    inputs = [variable for variable in description.modelVariables if variable.causality == "input"]
    random = np.random.default_rng(1)
    x = [
        random.uniform(21, 24) if state.unit == "degC" else random.uniform(0.1, 0.3)
        for state in states
    ]
    fmu.setContinuousStates((ctypes.c_double * len(x))(*x), len(x))
    given = {
        "irradiance": 400,
        "wind_speed": 2,
        "room_temperature": 20.3,  # inside a control's band, and not on its corner
        "damper": 0.7,
        "sky_temperature": 5,
        "mass_flow": 0.05,
    }
    loaded.set(**{v.name: given[v.name] for v in inputs if v.name in given})

    unknowns = [
        u for u in description.derivatives + description.outputs if u.variable.name != "status"
    ]
    wanted = [unknown.variable.valueReference for unknown in unknowns]
    for known in states + inputs:
        reference = [known.valueReference]
        (value,) = fmu.getReal(reference)
        if known.min is not None and value == float(known.min):
            continue
        exact, change = (
            fmu.getDirectionalDerivative(wanted, reference, [1.0]),
            1e-6 * max(1, abs(value)),
        )
        sides = []
        for moved in (value + change, value - change, value):
            fmu.setReal(reference, [moved])
            sides.append(np.array(fmu.getReal(wanted)))
        differences = (sides[0] - sides[1]) / (2 * change)
        rounding = 1e-7 * (np.abs(sides[2]) + 10)
        assert (np.abs(exact - differences) <= 1e-4 * np.abs(differences) + rounding).all(), (
            known.name
        )
        for unknown, slope in zip(unknowns, differences, strict=True):
            assert slope == 0 or known in unknown.dependencies
