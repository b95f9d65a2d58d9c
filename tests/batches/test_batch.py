"""A run in a batch gives what the FMU's own code gives for it alone, to the last bit."""

import itertools

import casadi
import numpy as np
import pytest

from random_designs import random_component, random_inputs
from solarchimney_fmu.contract.declarations import Input, Output, Parameter
from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.errors import SolarChimneyError
from solarchimney_fmu.models.trained_network import TrainedNetwork
from solarchimney_fmu.neural_networks.feedforward import Layer, NeuralNetwork, Range
from solarchimney_fmu.simulation import batch
from solarchimney_fmu.simulation.batch import Run, run_batch
from support import model, week_of_inputs
from variants import VARIANTS


def together(runs):
    found = dict(run_batch(enumerate(runs)))
    return [found[place] for place in range(len(runs))]


def assert_as_alone(runs):
    for run, found in zip(runs, together(runs), strict=True):
        np.testing.assert_equal(found, run.alone())


def random_runs(base, count):
    """Of unlike lengths and steps, so that lanes are filled again at any time."""
    random = np.random.default_rng(0)
    devices = [random_component(base, random) for _ in range(count)]
    return [
        Run(d, random_inputs(d, random, random.integers(1, 40)), random.choice([10.0, 600, 3600]))
        for d in devices
    ]


@pytest.mark.parametrize(
    ("variant", "count"),
    [
        *((name, 30) for name in ("wall", "controlled", "preheated", "cooler")),
        *(pytest.param(name, 2000, marks=pytest.mark.slow) for name in VARIANTS),
    ],
)
def test_random_designs_of_every_model(variant, count):
    assert_as_alone(random_runs(model(**VARIANTS[variant]), count))


def test_models_may_be_mixed_and_the_order_changes_nothing():
    runs = [*random_runs(model(), 11), *random_runs(model(type="tower"), 5)]
    order = np.random.default_rng(0).permutation(len(runs))
    first, shuffled = together(runs), together([runs[place] for place in order])
    np.testing.assert_equal(shuffled, [first[place] for place in order])


def test_bad_inputs_are_held_or_kept_in_range_and_marked():
    inputs = {name: values.copy() for name, values in week_of_inputs(model()).items()}
    inputs["irradiance"][[7, 8, 9, 60]] = np.nan, np.inf, -5, 3000
    inputs["wind_speed"][-1] = np.nan
    runs = [Run(model(), inputs, 3600), Run(model(), inputs | {"damper": 2}, 3600)]
    assert_as_alone(runs)
    some, all_of_them = (np.flatnonzero(found["status"]).tolist() for found in together(runs))
    assert (some, all_of_them) == ([7, 8, 9, 60, 167], list(range(168)))


class Tank(Model):
    """It drains through a hole. Nothing about it has a value below its bottom."""

    kind = "tank"

    hole = Parameter(1e-3, "1", 0, 1, "Size of the hole")
    head = Input(0, "1", -10, 10, "Height of water that is added to the tank's own")
    gauge = Input(0, "1", -10, 10, "Height that is added to the reading")
    reading = Output("1", "Square root of the level")

    def equations(self):
        level = self.state("level", "1", "Level", 1, nominal=1)
        self.set_rate(level, -self.hole * casadi.sqrt(level + self.head))
        self.reading = casadi.sqrt(level + self.gauge)


def test_a_run_that_fails_spoils_no_other():
    still, bad = np.zeros(20), np.where(np.arange(20) == 10, -5.0, 0)
    holes = np.linspace(1e-4, 1e-3, 9)
    sound = [Run(Tank({"hole": hole}), {"head": still}, 60) for hole in holes]
    stuck, without_value, misspelt, *found = together(
        [*(Run(Tank(), {name: bad}, 60) for name in ("head", "gauge", "gage")), *sound]
    )
    assert np.flatnonzero(stuck["status"] == 2).tolist() == [10]
    assert stuck["reading"][10] == stuck["reading"][9] > stuck["reading"][11]
    assert isinstance(without_value, SolarChimneyError)
    assert "no value in step 11" in str(without_value)
    assert isinstance(misspelt, KeyError)
    for hole, results in zip(holes, found, strict=True):  # Torricelli's law
        assert results["reading"] == pytest.approx(1 - hole / 2 * 60 * np.arange(1, 21), abs=1e-4)


def test_a_large_neural_network_runs_in_every_lane():
    random, sizes = np.random.default_rng(0), (1, 70, 70, 1)
    layers = [
        Layer(random.normal(size=shape) / 8, random.normal(size=shape[1]), "tanh")
        for shape in itertools.pairwise(sizes)
    ]
    network = NeuralNetwork([Range("given", -1, 1)], [Range("found", 0, 1)], layers)
    device = TrainedNetwork.fitted_to({"network": network})({"network": network})
    given = random.uniform(-1, 1, (3, 21))
    found = together([Run(device, {"given": values}, 60) for values in given])
    for values, results in zip(given, found, strict=True):
        assert results["found"] == pytest.approx(network(values[:, None])[:, 0], rel=1e-12)


def test_a_model_that_is_too_large_for_lanes_runs_alone(monkeypatch):
    monkeypatch.setattr(batch, "MAX_STATES", 0)
    monkeypatch.setattr(batch, "_Batch", None)
    assert_as_alone(random_runs(model(), 3))


@pytest.mark.parametrize(("most_bytes", "most_runs"), [(1e9, batch.BATCH), (4e4, 2)])
def test_few_runs_are_under_way_at_a_time(monkeypatch, most_bytes, most_runs):
    monkeypatch.setattr(batch, "_MAX_BYTES", most_bytes)
    taken, run = [], Run(model(), week_of_inputs(model()), 3600)
    runs = ((taken.append(None), run) for _ in range(40))
    under_way = [len(taken) - done for done, _ in enumerate(run_batch(runs))]
    assert len(under_way) == 40
    assert max(under_way) <= most_runs
