"""In real EnergyPlus: the chimney gets the right inputs, and the zone gets the chimney's air."""

import re

import numpy as np
import pandas as pd
import pytest

import solarchimney
from solarchimney.common.columns import Timeline
from solarchimney.results.diagnostics import swings_by_day
from support import (
    CHICAGO,
    CLASSROOM,
    MODELS,
    RELEASED_DEMO,
    SAN_FRANCISCO,
    TAMPA,
    TWO_DAYS,
    classroom,
    command,
    design,
    engine_output,
    quick_run,
)

OFFICE = MODELS / "RefBldgSmallOfficeNew2004_Chicago.idf"
SUN = "Surface Outside Face Incident Solar Radiation Rate per Area"
ALL_SCHEDULES = "Output:Variable, *, Schedule Value, Timestep;"


def test_the_demo_runs_a_year_without_a_severe_error(tmp_path):
    status, out, error = command("demo", "-o", tmp_path, "--details")
    assert (status, "Warning" in error) == (0, False)
    assert "1 Jan to 31 Dec" in out
    assert re.search(r"with chimney +plain stack +without", out)
    for rule in ("cibse_tm52", "ashrae_62_1"):
        assert re.search(f"{rule} +with chimney +pass", out)
    table = pd.read_csv(tmp_path / "timeseries.csv")
    cold = ((table["Classroom.zone_temperature"] < 18) & (table["Classroom.occupants"] > 0)).sum()
    assert re.search(rf"Occupied time below 18 °C +{cold / 6:.0f} ", out)
    assert "passes only with the glazing" in out
    for figure in ("air changes", "Room temperature", "Heating", "Cooling"):
        assert figure in out
    for side in ("with", "without"):
        assert (
            "; 0 Severe Errors"
            in (tmp_path / f"energyplus/{side}_chimney/eplusout.end").read_text()
        )
    assert len((tmp_path / "timeseries.csv").read_text().splitlines()) == 1 + 6 * 8760


def test_the_zones_mass_flow_is_the_fmus_even_in_humid_air_and_in_reverse(tmp_path):
    results = quick_run(CLASSROOM, tmp_path, TAMPA, outlet_pressure_coefficient=0.05)
    flow, reported = results.timeseries["south.mass_flow"], engine_output(results)
    assert flow.min() < -0.02 < 0.02 < flow.max()
    np.testing.assert_allclose(
        reported["CLASSROOM:Zone Ventilation Mass Flow Rate"], flow.abs(), rtol=0.01, atol=1e-7
    )


def test_the_outputs_are_those_of_the_fmu_given_the_inputs_two_steps_earlier(tmp_path):
    keys = {"length": 4, "opening_azimuth": 90, "roof_height": 3.2, "wall_share": 0.8}
    table = quick_run(CLASSROOM, tmp_path, **keys).timeseries
    with solarchimney.Stepper(design(**keys)) as alone:
        names = ("irradiance", "beam_fraction", "incidence_angle", "wind_speed", "ambient_pressure")
        names += ("ambient_temperature", "room_temperature", "sky_temperature", "wind_direction")
        flows = []
        for _, row in table.iterrows():
            alone.set({name: row[f"south.{name}"] for name in names})
            alone.step(600)
            flows.append(alone["mass_flow"])
    np.testing.assert_allclose(table["south.mass_flow"][26:], flows[24:-2], atol=2e-4)


@pytest.mark.slow
def test_a_shut_chimney_apart_from_the_small_office_changes_no_schedule_or_temperature(tmp_path):
    """It stands to the north, where it covers no wall and its shadow misses the building."""
    (tmp_path / "office.idf").write_text(OFFICE.read_text() + ALL_SCHEDULES)
    shut = {"type": "cooling", "setpoint": 60}
    results = quick_run(
        tmp_path / "office.idf",
        tmp_path,
        CHICAGO,
        zone="Perimeter_ZN_1",
        position=[14, 60, 0],
        control=shut,
    )
    coupled, baseline = engine_output(results), engine_output(results, "without")
    schedules = [name for name in baseline if name.endswith(":Schedule Value")]
    assert len(schedules) > 20
    assert coupled[schedules].equals(baseline[schedules])
    table = results.timeseries
    np.testing.assert_allclose(
        table["Perimeter_ZN_1.zone_temperature"],
        table["Perimeter_ZN_1.zone_temperature_without"],
        atol=0.01,
    )


@pytest.mark.parametrize("own", ["", "Output:Diagnostics, DisplayExtraWarnings;"])
def test_the_warm_up_days_stay_out_of_energypluss_own_meters(tmp_path, own):
    building = classroom(
        tmp_path, add=f"{own} Output:Meter, InteriorLights:Electricity, RunPeriod;"
    )
    meters = quick_run(building, tmp_path).folder / "energyplus/with_chimney/eplusout.mtr"
    number = re.search(r"(\d+),\d+,InteriorLights:Electricity \[", meters.read_text())[1]
    joules = float(re.findall(rf"(?m)^{number},([^,]+)", meters.read_text())[-1])
    assert joules == pytest.approx(7 * 63 * 2 * 7.2 * 3600)  # W/m2, m2, days and hours of use


def test_the_small_office_runs_as_shipped_and_its_edits_are_listed(tmp_path):
    (tmp_path / "design.toml").write_text(
        solarchimney.init().replace("Classroom", "perimeter_zn_1")
    )
    status, out, error = command(
        "run",
        OFFICE,
        tmp_path / "design.toml",
        "-w",
        CHICAGO,
        "-o",
        tmp_path / "out",
        "--period",
        "06-05:06-11",
        "--details",
    )
    assert (status, "severe" in error) == (0, False)
    assert "Run Simulation for Weather File Run Periods: NO -> Yes" in out
    with_chimney, without = next(
        line for line in out.splitlines() if "Cooling load" in line
    ).split()[2:4]
    assert float(with_chimney) < float(without)


@pytest.mark.parametrize(
    "distribution", ["FullExterior", "MinimalShadowing", "FullExteriorWithReflections"]
)
@pytest.mark.parametrize(
    ("azimuth", "wall"),
    [pytest.param(180, "SOUTH WALL", marks=pytest.mark.slow), (90, "EAST WALL")],
)
def test_the_irradiance_is_that_of_a_wall_facing_the_same_way(
    tmp_path, distribution, azimuth, wall
):
    building = classroom(
        tmp_path, ("FullExterior,", f"{distribution},"), add=f"Output:Variable, *, {SUN}, Timestep;"
    )
    results = quick_run(building, tmp_path, azimuth=azimuth)
    on_wall = engine_output(results, "without")[f"{wall}:{SUN}"]
    ours = results.timeseries["south.irradiance"]
    if "Reflections" in distribution:  # the building then shades the ground that its wall sees
        assert on_wall.sum() < ours.sum() < 1.25 * on_wall.sum()
    else:
        np.testing.assert_allclose(ours, on_wall, rtol=0.03, atol=0.01)


def test_the_wind_is_that_which_energyplus_gives_a_wall_at_the_outlets_height(tmp_path):
    variable = "Surface Outside Face Outdoor Air Wind Speed"
    results = quick_run(
        classroom(tmp_path, add=f"Output:Variable, Roof, {variable}, Timestep;"),
        tmp_path,
        length=3.2,
    )
    np.testing.assert_allclose(
        results.timeseries["south.wind_speed"],
        engine_output(results)[f"ROOF:{variable}"],
        rtol=1e-4,
    )


def test_a_schedule_of_the_building_works_the_damper(tmp_path):
    building = classroom(tmp_path, add=ALL_SCHEDULES)
    results = quick_run(building, tmp_path, control={"type": "schedule", "schedule": "occupancy"})
    occupancy = engine_output(results)["OCCUPANCY:Schedule Value"]
    assert set(occupancy) == {0, 0.2, 1}
    np.testing.assert_allclose(
        results.timeseries["south.damper_position"][2:], occupancy[:-2], atol=1e-3
    )


@pytest.mark.parametrize("sizing", ["", "SizingPeriod:WeatherFileDays, Days, 3, 3, 3, 5;"])
def test_a_timed_control_keeps_the_buildings_hours(tmp_path, sizing):
    building = classroom(tmp_path, ("No, No, No, No, Yes", "No, No, No, Yes, Yes"), add=sizing)
    table = quick_run(
        building, tmp_path, control={"type": "schedule", "open_hour": 9, "close_hour": 15}
    ).timeseries
    times = table.index[table["south.damper_position"] > 0.5].strftime("%H:%M")
    assert (times.min(), times.max()) == ("09:20", "15:10")


def test_a_python_function_works_the_damper_through_the_runtime_api(tmp_path):
    seen = []

    def mornings(now):
        seen.append(now)
        return now["time"].hour < 12

    building = classroom(tmp_path, add=f"Output:Variable, South wall, {SUN}, Timestep;")
    results = solarchimney.cosimulate(
        building, design(), SAN_FRANCISCO, tmp_path / "out", control=mornings, period=TWO_DAYS
    )
    table, reported = results.timeseries, engine_output(results)
    times = [now["time"] for now in seen if not now["warming_up"]]
    assert times == list(table.index - np.timedelta64(10, "m"))
    assert list(table["south.mass_flow"] != 0) == [time.hour < 12 for time in times]
    np.testing.assert_allclose(
        reported["CLASSROOM:Zone Ventilation Mass Flow Rate"],
        table["south.mass_flow"].abs(),
        rtol=0.01,
    )
    on_bare_wall = engine_output(results, "without")[f"SOUTH WALL:{SUN}"]
    np.testing.assert_allclose(table["south.irradiance"], on_bare_wall, rtol=0.03, atol=0.01)


@pytest.mark.parametrize(
    ("control", "raised"),
    [(lambda now: now["nothing"], KeyError), (lambda now: None, solarchimney.InputError)],
)
def test_a_fault_in_that_function_stops_the_run_and_reaches_the_caller(tmp_path, control, raised):
    with pytest.raises(raised):
        solarchimney.cosimulate(CLASSROOM, design(), SAN_FRANCISCO, tmp_path, control=control)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_the_couplings_lag_changes_a_seasons_air_little_and_the_damper_does_not_hunt(tmp_path):
    arguments = (CLASSROOM, RELEASED_DEMO, SAN_FRANCISCO, tmp_path)  # it only cools
    delayed, prompt = (
        route(*arguments, period="06-01:08-31").timeseries
        for route in (solarchimney.run, solarchimney.cosimulate)
    )
    assert delayed["south.mass_flow"].sum() == pytest.approx(
        prompt["south.mass_flow"].sum(), rel=0.02
    )
    # A school day has four moves: open, ease off at lunch, open, and shut.
    swings = [
        swings_by_day(table["south.damper_position"].to_numpy(), Timeline(table.index))
        for table in (delayed, prompt)
    ]
    assert swings[0].max() <= 8
    assert swings[0].mean() < swings[1].mean() + 0.5
