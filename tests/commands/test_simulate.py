import json

import numpy as np
import pandas as pd
import pvlib
import pytest

import solarchimney
from support import CHICAGO, CLASSROOM_DESIGN, SAN_FRANCISCO, command, design

WEEK = "07-01:07-07"


def simulate(chimney=None, weather=CHICAGO, period=WEEK, step=None, **tables):
    return solarchimney.simulate(
        design(**chimney or {}) | tables, weather, period=period, step=step, reruns=False
    )


def test_the_command_writes_its_files(tmp_path):
    status, out, _ = command("simulate", CLASSROOM_DESIGN, "-w", SAN_FRANCISCO, "-o", tmp_path)
    assert status == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "outdoor_air.csv",
        "report.html",
        "summary.json",
        "timeseries.csv",
    ]
    table, summary = (
        pd.read_csv(tmp_path / "timeseries.csv"),
        json.loads((tmp_path / "summary.json").read_text()),
    )
    assert (len(table), table.columns[0], summary["format_version"]) == (8760, "time", 1)
    assert [note for note in summary["warnings"] if "insulation" not in note] == []
    assert np.isfinite(table.drop(columns="time")).all(axis=None)
    assert f"{table['Classroom.outdoor_air_changes'].mean():.2f}" in out


@pytest.mark.parametrize("transposition", ["perez", "reindl"])
def test_a_years_sunlight_on_the_glazing_is_pvlibs(transposition):
    """pvlib's usual recipe puts the sun at mid-hour even at sunrise, which explains the 1 %."""
    data, site = pvlib.iotools.read_epw(CHICAGO, coerce_year=2017)
    midpoints = data.index + pd.Timedelta(minutes=30)
    sun = pvlib.solarposition.get_solarposition(
        midpoints, site["latitude"], site["longitude"]
    ).set_axis(data.index)
    expected = pvlib.irradiance.get_total_irradiance(
        *(60, 120, sun["apparent_zenith"], sun["azimuth"], data["dni"], data["ghi"], data["dhi"]),
        dni_extra=pvlib.irradiance.get_extra_radiation(data.index),
        albedo=0.2,
        model=transposition,
    )["poa_global"].to_numpy()
    ours = solarchimney.simulate(
        design(tilt=60, azimuth=120), CHICAGO, transposition=transposition, reruns=False
    )["south.irradiance"]
    assert ours.sum() == pytest.approx(np.nansum(expected), rel=0.01)
    high = (sun["apparent_zenith"] < 75).to_numpy() & np.isfinite(expected)
    np.testing.assert_allclose(ours[high], expected[high], atol=1)


def test_air_changes_and_efficiency_are_as_defined():
    row = simulate({"length": 3}, room={"volume": 50, "temperature": 24}).loc["2017-07-03 13:00"]
    density = row["south.ambient_pressure"] / (287.05 * 297.15)
    assert row["south.air_changes"] == pytest.approx(3600 * row["south.mass_flow"] / density / 50)
    carried = row["south.mass_flow"] * 1006 * (row["south.outlet_temperature"] - 24)
    assert row["south.efficiency"] == pytest.approx(
        carried / (3 * row["south.irradiance"]), rel=1e-3
    )


def test_the_room_is_at_ambient_unless_told_otherwise():
    table = simulate()
    assert table["south.room_temperature"].equals(table["south.ambient_temperature"])
    assert "for a room of 27 m3" in table.attrs["summary"]["warnings"][0]


def test_the_room_model_settles_where_its_heat_balance_says():
    times = pd.date_range("2021-01-01 01:00", periods=24 * 60, freq="h")
    still = pd.DataFrame({"ambient_temperature": 10.0, "wind_speed": 3.0, "irradiance": 0.0}, times)
    room = {
        "temperature": "model",
        "volume": 60,
        "occupants": 4,
        "occupied_from": 0,
        "occupied_until": 24,
    }
    last = simulate(weather=still, period=None, room=room | {"infiltration": 0}).iloc[-1]
    gain, surfaces, fabric = 4 * 75 + 10 * 20, 4.5 * 3.45 * 20, 1.0 * 20
    for suffix, airing in (("", 1006 * last["south.mass_flow"]), ("_without", 0)):
        network = [[surfaces + airing, -surfaces], [-surfaces, surfaces + fabric]]
        rise = np.linalg.solve(network, [gain / 2, gain / 2])[0]
        assert last[f"room.zone_temperature{suffix}"] == pytest.approx(10 + rise, abs=0.01)


def test_a_control_that_can_never_open_is_pointed_out():
    with pytest.warns(solarchimney.SolarChimneyWarning, match="never opens.*set temperature to"):
        simulate({"control": {"type": "cooling"}}, room={"volume": 30})


def test_a_timed_damper_gets_a_step_that_shows_its_moves():
    table = simulate({"control": {"type": "schedule", "open_hour": 8, "close_hour": 17}})
    assert table["south.damper_position"].mean() == pytest.approx(9 / 24, abs=0.002)
    assert table.loc[
        "2017-07-03 07:30":"2017-07-03 08:30", "south.damper_position"
    ].round().tolist() == [0, 0, 0, 0, 1, 1, 1]


def test_two_equal_chimneys_each_have_half_of_the_opening():
    def flow(count, opening):
        chimneys = [{"type": "single_channel", "name": f"c{n}"} for n in range(count)]
        chimneys[-1]["opening_area"] = opening
        return solarchimney.simulate({"chimney": chimneys}, CHICAGO, period=WEEK, reruns=False)

    pair, alone = flow(2, 0.2), flow(1, 0.1)
    np.testing.assert_allclose(pair["c0.mass_flow"], alone["c0.mass_flow"], atol=2e-4)
    np.testing.assert_allclose(
        pair["room.chimney_air_changes"], 2 * alone["c0.air_changes"], atol=0.05
    )


def test_chimneys_on_one_room_cannot_disagree_about_its_opening():
    chimneys = [{"type": "single_channel", "opening_area": area} for area in (1, 2)]
    with pytest.raises(solarchimney.InputError, match="their opening_area differs"):
        solarchimney.simulate({"chimney": chimneys}, CHICAGO, period=WEEK)


def test_results_never_replace_an_input(tmp_path):
    table = simulate()[["south.ambient_temperature", "south.irradiance"]]
    table.rename(columns=lambda name: name[6:]).to_csv(tmp_path / "timeseries.csv")
    before = (tmp_path / "timeseries.csv").read_bytes()
    status, _, error = command(
        "simulate", CLASSROOM_DESIGN, "-w", tmp_path / "timeseries.csv", "-o", tmp_path
    )
    assert (status, "would replace this file" in error) == (2, True)
    assert (tmp_path / "timeseries.csv").read_bytes() == before
