"""The equations of a shared shaft."""

import numpy as np
import pytest
from scipy.optimize import fsolve

import solarchimney
from random_designs import random_inputs
from shafts.three_floors import CALM, KEYS, PREFIXES, THROTTLED, by_floor, shaft
from solarchimney_fmu.simulation.batch import Run, run_batch
from solarchimney_fmu.simulation.series import run_series
from support import design, model, steady, week_of_inputs

CP = 1006
NIGHT = {"ambient_temperature": 12, "sky_temperature": 12, "room_temperature": 24}
ROOMS = {"room_temperature": 28, "branch_1.room_temperature": 24, "branch_2.room_temperature": 20}
NO_HEAT_LOST = {"convection_factor": 0.1}


def changing_week(device):
    """The rooms differ, and their dampers move."""
    inputs, random = week_of_inputs(device), np.random.default_rng(0)
    for number, prefix in enumerate(PREFIXES[1:], start=1):
        inputs[f"{prefix}room_temperature"] = inputs["room_temperature"] + 2 * number
        inputs[f"{prefix}damper"] = random.uniform(-0.3, 1.5, 168).clip(0, 1)
    return inputs


@pytest.mark.parametrize("damper", [1, 0.3])
@pytest.mark.parametrize("irradiance", [0, 600])
def test_with_its_branches_shut_it_is_a_single_channel(damper, irradiance):
    inputs = NIGHT | {"irradiance": irradiance, "damper": damper, "wind_speed": 1}
    shut = {f"{prefix}damper": 0 for prefix in PREFIXES[1:]}
    found = steady(model(**shaft()), **inputs, **shut)
    expected = steady(model(**KEYS), **inputs)
    # They differ in the number of nodes along the flow, and in the friction of a damped flow.
    assert found["mass_flow"] == pytest.approx(expected["mass_flow"], rel=0.03)
    assert found["outlet_temperature"] == pytest.approx(expected["outlet_temperature"], abs=0.3)
    assert not by_floor(found, "mass_flow")[1:].any()


def test_rooms_that_join_at_the_foot_draw_as_one_large_room_does():
    """Their grilles and openings are side by side, and a shut one leaves no absorber unaired."""
    beside, sunny = {"opening_height": KEYS["opening_height"]}, NIGHT | {"irradiance": 600}
    found = steady(model(**shaft(beside, beside)), **sunny, damper=0)
    keys = KEYS | {"opening_area": 2 * KEYS["opening_area"], "inlet_area_ratio": 1}
    expected = steady(model(**keys), **sunny)
    assert found["outlet_mass_flow"] == pytest.approx(expected["mass_flow"], rel=0.005)
    for name in ("insulation_temperature", "outlet_temperature"):
        assert found[name] == pytest.approx(expected[name], abs=0.2)
    assert by_floor(found, "back_heat_flow").sum() == pytest.approx(
        expected["back_heat_flow"], rel=0.01
    )


@pytest.mark.parametrize("height", [0.5, 4])
def test_equal_rooms_of_one_storey_draw_alike_at_a_junction_with_momentum(height):
    beside = {"opening_height": height}
    _, first, second = by_floor(
        steady(model(**shaft(beside, beside, junction_momentum=1)), **NIGHT), "mass_flow"
    )
    assert first == pytest.approx(second, rel=0.002)


def test_the_lower_floors_draw_more():
    flows = by_floor(steady(model(**shaft()), **NIGHT, irradiance=500), "mass_flow")
    assert flows[0] > 1.2 * flows[1] > 1.5 * flows[2] > 0


def test_used_air_comes_back_at_the_top_with_the_heat_of_the_rooms_below():
    found = steady(model(**shaft(**THROTTLED, **NO_HEAT_LOST)), **NIGHT | ROOMS)
    ground, first, second = by_floor(found, "mass_flow")
    assert second < -0.1
    assert by_floor(found, "outdoor_air_flow") == pytest.approx([ground, first, 0])
    assert by_floor(found, "used_air_flow") == pytest.approx([0, 0, -second])
    mixed = (28 * ground + 24 * first) / (ground + first)
    # The least convection that a shaft can have still takes 1 % of that warmth.
    assert found["branch_2.supply_temperature"] - 12 == pytest.approx(mixed - 12, 0.02)
    assert found["branch_2.supply_heat_flow"] == pytest.approx(-second * CP * (mixed - 12), 0.02)


def test_air_that_comes_down_from_the_outlet_is_outdoor_air_until_a_room_adds_to_it():
    cool = {"ambient_temperature": 35, "sky_temperature": 35, "room_temperature": 20}
    wide = steady(model(**shaft(outlet_pressure_coefficient=1)), **cool, wind_speed=5)
    assert (by_floor(wide, "mass_flow") < 0).all()
    assert by_floor(wide, "outdoor_air_flow") == pytest.approx(-by_floor(wide, "mass_flow"))

    on_top = {"opening_pressure_coefficient": 1}
    device = model(**shaft(second=on_top, outlet_pressure_coefficient=1, **THROTTLED))
    found = steady(device, **cool, wind_speed=5)
    ground, first, second = by_floor(found, "mass_flow")
    assert max(ground, first, found["outlet_mass_flow"]) < 0 < second
    assert by_floor(found, "used_air_flow").sum() == pytest.approx(second)


def test_a_flap_keeps_used_air_out():
    found = steady(model(**shaft(second={"backdraught_damper": True}, **THROTTLED)), **NIGHT)
    assert found["branch_2.mass_flow"] == found["branch_2.used_air_flow"] == 0
    assert found["outlet_mass_flow"] > 0.2


def test_mass_and_energy_close():
    """What the sun and the rooms' air bring, leaves with air, is lost, or is stored."""
    device, step = model(**shaft(**THROTTLED, **CALM)), 5
    inputs = {n: np.repeat(v[:48], 3600 // step) for n, v in changing_week(device).items()}
    found = run_series(device, inputs, step)
    flows, top = by_floor(found, "mass_flow"), found["outlet_mass_flow"]
    assert (flows[2] < -0.05).any()
    np.testing.assert_allclose(flows.sum(axis=0), top, atol=1e-12)
    supplied = by_floor(found, "outdoor_air_flow") + by_floor(found, "used_air_flow")
    np.testing.assert_allclose(supplied, abs(flows), atol=1e-12)

    outdoors = inputs["ambient_temperature"]
    from_rooms = CP * flows.clip(0) * (by_floor(inputs, "room_temperature") - outdoors)
    by_air = (from_rooms - by_floor(found, "supply_heat_flow")).sum(axis=0)
    by_air -= CP * top.clip(0) * (found["outlet_temperature"] - outdoors)
    gained = found["absorbed_solar"] - found["heat_loss"] + by_air
    stored = found["stored_heat"][-1] - found["stored_heat"][0]
    error = (step * gained[1:].sum() - stored) / (step * found["absorbed_solar"].sum())
    print(f"energy: {error:.3%} of the absorbed sun")
    assert abs(error) < 1e-3


def test_a_week_is_the_same_at_steps_of_a_minute_and_an_hour():
    device = model(**shaft())
    inputs = changing_week(device)
    hourly = by_floor(run_series(device, inputs, 3600), "mass_flow")
    finer = run_series(device, {name: np.repeat(v, 60) for name, v in inputs.items()}, 60)
    by_minute = by_floor(finer, "mass_flow")[:, 59::60]
    assert abs(hourly - by_minute).max() < 0.01 * by_minute.max()


def test_junction_momentum_gives_the_flows_of_a_balance_in_static_pressures():
    outdoors, inside = (101325 / (287.05 * kelvin) for kelvin in (285.15, 297.15))
    area, diameter = 0.6, 2 * 0.6 / 1.9

    def surplus(flows):
        """The jet leaves at the outdoor pressure, and each grille's air must be sped up."""
        carried = np.cumsum([0, *flows]) / area
        above, found = 0.0, []
        for floor, length in ((2, 2.0), (1, 3.0), (0, 3.0)):
            flux = carried[floor + 1]
            darcy = 0.316 / (flux * diameter / 1.83e-5) ** 0.25
            above += darcy * length / diameter * flux**2 / (2 * inside)
            rise = (flux**2 - carried[floor] ** 2) / inside
            # Of a grille's 1.5 dynamic pressures, one is its own jet's.
            lost = 1.5 * (flows[floor] / 0.3) ** 2 / (2 * inside)
            lost += (flows[floor] / (0.61 * 0.5)) ** 2 / (2 * outdoors)
            draught = (outdoors - inside) * 9.80665 * (10.5 - 0.5 - 3 * floor)
            found.append(draught - lost - (above + rise / 2))
            above += rise
        return found

    found = steady(model(**shaft(junction_momentum=1, **NO_HEAT_LOST, **CALM)), **NIGHT)
    assert by_floor(found, "mass_flow") == pytest.approx(fsolve(surplus, [0.4] * 3), rel=0.01)


@pytest.mark.parametrize("count", [100, pytest.param(3000, marks=pytest.mark.slow)])
def test_no_nan_and_no_failed_step_in_random_shafts(count):
    faults = []
    for seed in range(count):
        random = np.random.default_rng(seed)

        def room(random=random):
            keys = {"opening_area": (0.01, 10), "inlet_area_ratio": (0.05, 3)}
            return {key: np.exp(random.uniform(*np.log(span))) for key, span in keys.items()}

        heights = np.sort(random.uniform(0.5, 8, 2))
        first, second = (room() | {"opening_height": height} for height in heights)
        sizes = {"width": random.uniform(0.2, 6), "gap": random.uniform(0.05, 1.5)}
        sizes |= {"junction_momentum": seed % 2, "outlet_area_ratio": random.uniform(0.1, 1)}
        device = model(**shaft(first, second, **room(), **sizes))
        inputs = random_inputs(device, random, 12)
        found = run_series(device, inputs, random.choice([1, 10, 60, 600, 3600]))
        if found["status"].any() or not np.isfinite(list(found.values())).all():
            faults.append(seed)
    assert faults == []


def test_a_batch_has_the_same_bits():
    devices = [model(**shaft(width=width, **THROTTLED)) for width in (0.5, 1, 2)]
    runs = [Run(device, changing_week(device), 3600.0) for device in devices]
    np.testing.assert_equal(dict(run_batch(enumerate(runs))), dict(enumerate(map(Run.alone, runs))))


@pytest.mark.parametrize("flavour", [{"python": True}, pytest.param({}, marks=pytest.mark.slow)])
def test_one_fmu_runs_all_floors_and_needs_no_input_of_a_branch(tmp_path, flavour):
    """The Python FMU solves with the whole Jacobian, and compiled code with its sparse form."""
    (fmu,) = solarchimney.build(design(**shaft(**THROTTLED)), tmp_path, **flavour)
    device = model(**shaft(**THROTTLED))
    inputs = {name: values[:24] for name, values in week_of_inputs(device).items()}
    alike = {f"{prefix}room_temperature": inputs["room_temperature"] for prefix in PREFIXES}
    expected = by_floor(run_series(device, inputs | alike, 3600), "mass_flow")
    with solarchimney.Stepper(fmu) as stepper:
        for hour in range(24):
            stepper.set({name: values[hour] for name, values in inputs.items()})
            stepper.step(3600)
            assert by_floor(stepper, "mass_flow") == pytest.approx(expected[:, hour], abs=1e-6)
