"""What must be specified: real flaps, real leaks and hot insulation, against analytic cases."""

import math
import re

import numpy as np
import pandas as pd
import pytest

import solarchimney
from solarchimney.design.reader import read_design
from solarchimney.errors import SolarChimneyError
from solarchimney.results.replay import replays
from solarchimney.standalone.room_reruns import RoomReruns
from steady_cases import FIXED, FLAP, steady, summary_of, text_of, wind_for
from support import CHICAGO, CLASSROOM, SAN_FRANCISCO, command, design, run_without_report

WEEK = "07-01:07-07"


def specified(*arguments, **tables):
    return summary_of(*arguments, **tables)["specification"]


@pytest.mark.parametrize(("wind", "highest"), [(0.3, None), (3.5, 0.5), (7, 1), (30, 4)])
def test_a_flap_takes_its_pressure_from_a_steady_wind(wind, highest):
    """The flow goes with the root of what is left, so a flap may take 19 % of the pressure."""
    (found,) = specified(FLAP | FIXED, steady(wind_speed=wind_for(wind)))["flaps"]
    assert (found["highest"] or {}).get("opening_pressure") == highest
    for case in filter(None, (found[key] for key in ("highest", "too_stiff", "ordinary"))):
        left = max(1 - case["opening_pressure"] / wind, 0)
        assert case["air_kept"] == pytest.approx(math.sqrt(left), abs=0.015)


@pytest.mark.parametrize(
    ("keys", "wind"), [({}, 3), (FLAP | {"backdraught_opening_pressure": 1}, 3), (FLAP, 100)]
)
def test_nothing_is_said_of_no_flap_a_real_one_or_one_that_does_not_matter(keys, wind):
    found = specified(keys | FIXED, steady(wind_speed=wind_for(wind)))
    assert (found["flaps"], found["leakage"]) == ([], [])


def test_a_flap_must_leave_the_air_of_calm_warm_weather():
    weather = steady(days=10, wind_speed=wind_for(100))
    weather.iloc[-30:] = steady(wind_speed=wind_for(3.5)).iloc[0]
    weather.iloc[-30:, :2] += 0.01
    (found,) = specified(FLAP | FIXED, weather)["flaps"]
    assert found["ordinary"]["air_kept"] > 0.9
    assert found["highest"]["opening_pressure"] == 0.5


def test_a_flap_must_not_cost_a_verdict():
    weather, room = steady(wind_speed=wind_for(30)), {"volume": 100, "occupants": 1}
    ideal = summary_of(FLAP | FIXED, weather, room=room)["zones"]["room"]
    rule = {"min_ach": 0.975 * ideal["mean_chimney_air_changes"]}  # the root of 1 - 1.5 / 30
    (found,) = specified(FLAP | FIXED, weather, room=room, compliance=rule)["flaps"]
    assert found["highest"]["opening_pressure"] == 1
    assert list(found["too_stiff"]["changed_verdicts"].values()) == ["fail"]


def test_the_gravity_dampers_row_is_what_a_user_gets_who_sets_the_key():
    room = {"temperature": "model", "volume": 60, "occupants": 4}
    (found,) = specified(FLAP, CHICAGO, WEEK, room=room)["flaps"]
    real = summary_of({"backdraught_opening_pressure": 12}, CHICAGO, WEEK, room=room)
    zone = real["zones"]["room"]
    assert found["ordinary"]["hours_above_26"] == zone["with_chimney"]["hours_above_26"]
    assert found["ordinary"]["mean_chimney_air_changes"] == pytest.approx(
        zone["mean_chimney_air_changes"]
    )


@pytest.mark.parametrize(
    "keys",
    [{}, {"inlet_area_ratio": 0.5}, {"inlet_area_ratio": 3}, {"outlet_loss": 4, "gap": 0.15}],
)
def test_a_shut_damper_leaks_as_its_rating_says(keys):
    """40 cfm/ft2 at an inch of water, by the root of the pressure. The share omits friction."""
    weather = steady(wind_speed=wind_for(10), damper=0.0)
    (found,) = specified(FIXED | keys, weather, room={"volume": 30})["leakage"]
    rated = 40 * 0.3048 / 60 * keys.get("gap", 0.25) * math.sqrt(10 / 249)
    assert found["mean_leaked_air_changes"] == pytest.approx(3600 * rated / 30, rel=0.1)
    assert found["heat_kwh"] == 0  # the room is as cold as outdoors


@pytest.mark.parametrize("room", [{"temperature": 20}, {"temperature": "model"}])
def test_leaked_air_costs_the_heat_that_warms_it(room):
    """A modelled room's heater holds it a little below the set point."""
    if room["temperature"] == "model":
        room = room | {"heating_setpoint": 20, "occupants": 0, "equipment_gain": 0}
    weather = steady(wind_speed=wind_for(10), damper=0.0)
    (found,) = specified(FIXED | {"wall_share": 0}, weather, room=room | {"volume": 30})["leakage"]
    flow = found["mean_leaked_air_changes"] * 30 / 3600 * 1.204
    assert found["heat_kwh"] == pytest.approx(flow * 1006 * 10 * 48 / 1000, rel=0.03)


def test_the_report_gives_the_heating_that_a_leak_adds(tmp_path):
    room = {"temperature": "model", "heating_setpoint": 20, "occupants": 0, "equipment_gain": 0}
    weather = steady(wind_speed=wind_for(10), damper=0.0)
    runs = [
        solarchimney.simulate(design(**FIXED, damper_leakage=share) | {"room": room}, weather, to)
        for share, to in ((0, tmp_path), (0.016, None))
    ]
    tight, leaky = (run["room.heating_rate"].sum() / 1000 for run in runs)
    assert f"adds about {leaky - tight:.2g} kWh to the room's heating" in text_of(tmp_path)


def test_an_open_dampers_air_is_not_counted_as_leaked():
    def leaked(signal):
        (found,) = specified(FIXED, steady(wind_speed=wind_for(10), damper=signal))["leakage"]
        return found["mean_leaked_air_changes"]

    assert leaked(np.resize([0.0, 1.0], 48)) == pytest.approx(leaked(0.0) / 2, rel=0.01)


def test_a_given_leakage_is_left_alone():
    assert specified({"damper_leakage": 0.002}, steady(wind_speed=5, damper=0.0))["leakage"] == []


@pytest.mark.parametrize(
    ("keys", "warns"),
    [
        ({}, True),
        ({"insulation_temperature_limit": 250}, False),
        ({"insulation_thickness": 0}, False),
    ],
)
def test_insulation_that_is_too_hot_is_warned_of(keys, warns):
    weather = steady(irradiance=np.repeat([0.0, 1000.0], [38, 10]), damper=0.0)
    notes = summary_of(keys, weather, room={"volume": 30})["warnings"]
    assert any("for 10.0 hours the absorber's insulation" in note for note in notes) == warns
    assert any("insulation" in note for note in notes) == warns


def test_the_stagnation_temperature_is_that_of_a_run_with_the_damper_shut():
    summary = summary_of(FLAP, steady(irradiance=700.0, wind_speed=8.0))
    shut = solarchimney.simulate(design(**FLAP), steady(irradiance=700.0, wind_speed=8.0, damper=0))
    (found,) = summary["specification"]["insulation"]
    assert not [note for note in summary["warnings"] if "insulation" in note]
    assert found["stagnation_temperature"] == pytest.approx(
        shut["south.insulation_temperature"].max()
    )


def test_a_short_run_does_not_pass_for_the_hottest_weather(tmp_path):
    solarchimney.simulate(design(**FLAP), steady(irradiance=900.0), tmp_path)
    assert re.search(r"at least \d+0 °C. A whole year's weather may ask", text_of(tmp_path))


def test_the_heat_through_the_back_is_that_of_its_insulation():
    table = solarchimney.simulate(design() | {"room": {"temperature": 25}}, CHICAGO, period=WEEK)
    found = table.attrs["summary"]["chimneys"]["south"]
    kwh = 2 * (table["south.insulation_temperature"] - 25) / (0.05 / 0.037 + 0.13) / 1000
    assert found["back_heat_gain_kwh"] == pytest.approx(kwh[kwh > 0].sum())
    assert found["back_heat_loss_kwh"] == pytest.approx(-kwh[kwh < 0].sum())
    assert "back_heat_gain_kwh" not in summary_of({"wall_share": 0}, steady())["chimneys"]["south"]


@pytest.mark.parametrize(("wind", "share"), [(1, 0), (6, 1)])
def test_a_contrary_wind_has_a_share_only_of_the_air_that_it_drives_down(wind, share):
    keys, weather = {"outlet_pressure_coefficient": 0.5, "stack_height": 3}, steady(wind_speed=wind)
    found = summary_of(keys, weather, room={"temperature": 25})["chimneys"]["south"]
    assert found["wind_share"] == pytest.approx(share, abs=0.01)
    assert found["hours_wind_opposes"] == 48


@pytest.mark.parametrize(
    ("keys", "wind", "expected"),
    [
        ({}, 3, {"outlet_clears_roof", "opening_faces_any_way", "wind_from_any_direction"}),
        ({"eaves_height": 1, "opening_azimuth": 0}, 3, {"wind_from_any_direction"}),
        ({}, 0, set()),
        (FIXED, 3, set()),
    ],
)
def test_what_is_assumed_of_the_wind_is_listed_where_it_counts(keys, wind, expected):
    found = specified(keys, steady(wind_speed=wind))["assumptions"]
    assert set(found.get("south", ())) - {"no_frame"} == expected


@pytest.mark.parametrize("keys", [{}, {"frame_fraction": 0}, {"frame_fraction": 0.1}])
def test_glazing_without_a_frame_is_listed_unless_it_was_asked_for(keys):
    assert specified(keys, steady())["assumptions"] == ({} if keys else {"south": ["no_frame"]})


def test_a_rerun_that_fails_leaves_the_results_and_a_warning(monkeypatch):
    def fail(*_):
        raise SolarChimneyError("No value.")

    monkeypatch.setattr(RoomReruns, "run", fail)
    summary = summary_of(FLAP, steady(wind_speed=3))
    assert summary["specification"]["flaps"] == []
    assert "could not be run again" in summary["warnings"][-1]


def test_a_replay_of_two_chimneys_over_two_periods_gives_what_was_recorded():
    timed = {"type": "schedule", "open_hour": 8, "close_hour": 17}
    chimneys = [
        {"type": "single_channel", "name": "a", "control": timed, "opening_area": 0.1},
        {"type": "single_channel", "name": "b", "azimuth": 90},
    ]
    given = {"chimney": chimneys, "room": {"temperature": 24}}
    parts = [
        solarchimney.simulate(given, CHICAGO, period=days, reruns=False)
        for days in ("01-10:01-11", "07-01:07-02")
    ]
    summary, table = parts[0].attrs["summary"], pd.concat([parts[0], parts[1].iloc[30:]])
    devices = [device.changed({"opening_area": 0.1}) for device in read_design(given).devices]
    (room,) = replays(table, summary, devices)
    for name in ("a.mass_flow", "room.chimney_air_changes"):
        error = (room.as_designed.table[name] - table[name]).abs().mean()
        assert error < 0.005 * table[name].abs().mean()


def test_a_replay_understates_what_energyplus_gives_with_a_real_flap(tmp_path):
    ideal = solarchimney.run(CLASSROOM, design(**FLAP), SAN_FRANCISCO, tmp_path, period=WEEK)
    case = ideal.summary["specification"]["flaps"][0]["too_stiff"]
    with_flap = design(backdraught_opening_pressure=case["opening_pressure"])
    real = run_without_report(CLASSROOM, with_flap, tmp_path, period=WEEK)
    changes = real.summary["zones"]["Classroom"]["mean_chimney_air_changes"]
    assert 0.85 * changes < case["mean_chimney_air_changes"] < changes


def test_size_points_out_an_ideal_flap(tmp_path):
    steady(wind_speed=4).rename_axis("time").to_csv(tmp_path / "w.csv")
    for keys in (FLAP, {"backdraught_opening_pressure": 0.1}):
        given = design(**keys) | {"compliance": {"min_ach": 1}}
        sized = solarchimney.size(given, tmp_path / "w.csv", tmp_path, vary={"gap": [0.1, 0.2]})
        assert ("gravity damper needs about 12 Pa" in sized.answer) == (keys is FLAP)


def test_cosimulate_replays_the_users_own_signal(tmp_path):
    results = solarchimney.cosimulate(
        CLASSROOM,
        design(**FLAP),
        SAN_FRANCISCO,
        tmp_path,
        control=lambda _: 0,
        period="07-06:07-06",
    )
    found = results.summary["specification"]
    assert found["flaps"] == []
    assert found["leakage"][0]["mean_leaked_air_changes"] < 0.2
    assert "One without seals" in text_of(tmp_path)


def test_the_terminal_and_the_report_say_it_in_inch_pound_units(tmp_path):
    (tmp_path / "d.toml").write_text(
        '[[chimney]]\ntype = "single_channel"\nzone = "<b>Hall"\nbackdraught_damper = true\n'
        'name = "south"\noutlet_pressure_coefficient = -0.25\n'
    )
    steady(wind_speed=wind_for(7)).rename_axis("time").to_csv(tmp_path / "w.csv")
    done = command(
        "simulate", tmp_path / "d.toml", "-w", tmp_path / "w.csv", "-o", tmp_path, "--units", "ip"
    )
    assert "Specify a flap that opens at 0.004 in. of water or less" in done.out
    text = text_of(tmp_path)
    for words in (
        "<b>Hall: the backdraught damper of south",
        "needs 0.048 in. of water, and would leave under 1 %",
        "much as it is without the chimney",
        "roof_height not given",
        "opening_azimuth not used",
        "heating_setpoint no heater",
        "room_surface_resistance 0.738",
    ):
        assert words in text


@pytest.mark.parametrize(
    ("keys", "wind", "cause"),
    [
        ({"stack_height": 3, "backdraught_opening_pressure": 12}, 0, "It needs 12 Pa"),
        ({"stack_height": 1, "outlet_pressure_coefficient": 1}, 8, "wind presses down"),
        ({}, 0, "colder than outdoors.*stack_height"),
    ],
)
def test_a_flap_that_stays_shut_on_a_warm_room_is_given_its_cause(keys, wind, cause):
    night = {"irradiance": 0, "ambient_temperature": 12, "wind_speed": wind}
    weather = pd.DataFrame(night, pd.date_range("2021-07-01 01:00", periods=8, freq="h"))
    chimney = design(**keys, backdraught_damper=True, control={"type": "cooling"})
    found = solarchimney.simulate(chimney | {"room": {"temperature": 28, "volume": 50}}, weather)
    (warning,) = (note for note in found.attrs["summary"]["warnings"] if "damper" in note)
    assert re.search(f"stays shut in 8 of the 8 hours.*{cause}", warning)
