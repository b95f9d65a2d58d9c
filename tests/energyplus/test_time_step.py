"""Neither a precision mode nor sub-hourly weather undoes the time step that the coupling needs."""

import numpy as np
import pytest

import solarchimney
from support import (
    ONE_DAY,
    SAN_FRANCISCO,
    classroom,
    command,
    design,
    eso,
    mostly_slow,
    plain_energyplus,
    run_without_report,
)

OUTDOORS = "Site Outdoor Air Drybulb Temperature"
REPORT_OUTDOORS = f"Output:Variable, *, {OUTDOORS}, Timestep;"


def with_steps(folder, steps, add=""):
    return classroom(folder, ("Timestep, 6;", f"Timestep, {steps};"), add=REPORT_OUTDOORS + add)


def sub_hourly(folder, rows):
    """Each hour's first row has 10 C, the next 11 C, and so on."""
    lines = SAN_FRANCISCO.read_text().splitlines()
    lines[7] = lines[7].replace("DATA PERIODS,1,1,", f"DATA PERIODS,1,{rows},")
    finer = [
        ",".join(
            [*cells[:4], str(60 * (row + 1) // rows), cells[5], str(10 + row), "5", *cells[8:]]
        )
        for cells in (line.split(",") for line in lines[8:])
        for row in range(rows)
    ]
    (folder / "fine.epw").write_text("\n".join([*lines[:8], *finer]))
    return folder / "fine.epw"


def temperatures(rows, steps):
    return np.tile(10 + np.repeat(range(rows), steps // rows), 24)


@pytest.mark.parametrize("mode", ["Mode01", "mode05", "Mode08", "Advanced", "Normal"])
def test_a_precision_mode_does_not_make_the_step_an_hour(tmp_path, mode):
    building = with_steps(tmp_path, 6, f"PerformancePrecisionTradeoffs, No, ScriptF, {mode};")
    attached = solarchimney.attach(building, design(), tmp_path / "out", period=ONE_DAY)
    plain_energyplus(attached.idf)
    assert len(eso(tmp_path / "out")) == 144
    is_edited = any("Override Mode" in edit for edit in attached.edits)
    assert is_edited == (mode not in ("Advanced", "Normal"))


def test_run_gives_the_same_air_with_a_precision_mode_as_without(tmp_path):
    plain, hasty = (
        run_without_report(classroom(tmp_path, add=objects), design(), tmp_path).timeseries
        for objects in ("", "PerformancePrecisionTradeoffs, No, ScriptF, Mode01;")
    )
    np.testing.assert_allclose(hasty["south.mass_flow"], plain["south.mass_flow"])


@pytest.mark.parametrize(
    ("rows", "own", "steps"),
    mostly_slow([(2, 2, 6), (3, 3, 6), (4, 4, 4), (4, 6, 4)], quick=(1, 3)),
)
def test_run_gives_each_step_its_row_of_sub_hourly_weather(tmp_path, rows, own, steps):
    building, weather = with_steps(tmp_path, own), sub_hourly(tmp_path, rows)
    table = run_without_report(building, design(), tmp_path, weather, ONE_DAY).timeseries
    np.testing.assert_allclose(table["Classroom.outdoor_temperature"], temperatures(rows, steps))


def test_attach_writes_weather_that_suits_the_raised_step(tmp_path):
    (tmp_path / "d.toml").write_text('[[chimney]]\ntype = "single_channel"\nlength = 4\n')
    status, out, error = command(
        *("attach", with_steps(tmp_path, 2), tmp_path / "d.toml", "-o", tmp_path / "out"),
        *("-w", sub_hourly(tmp_path, 2), "--period", ONE_DAY),
    )
    (copy,) = (tmp_path / "out").glob("*.epw")
    assert (status, error, f"Run it with the weather in {copy}" in out) == (0, "", True)
    plain_energyplus(tmp_path / "out/classroom.idf", copy)
    np.testing.assert_allclose(eso(tmp_path / "out")[f"ENVIRONMENT:{OUTDOORS}"], temperatures(2, 6))


def test_attach_writes_no_copy_of_weather_that_suits_already(tmp_path):
    building = with_steps(tmp_path, 2)
    assert (
        solarchimney.attach(building, design(), tmp_path / "out", weather=SAN_FRANCISCO).weather
        is None
    )


def test_attach_without_the_weather_warns_of_what_energyplus_would_refuse(tmp_path):
    with pytest.warns(solarchimney.SolarChimneyWarning, match="2 rows an hour.*--weather"):
        attached = solarchimney.attach(
            with_steps(tmp_path, 2), design(), tmp_path / "out", period=ONE_DAY
        )
    with pytest.raises(AssertionError, match="Fatal"):
        plain_energyplus(attached.idf, sub_hourly(tmp_path, 2))
