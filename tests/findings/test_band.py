"""How sure is that? The error band against distributions that can be worked by hand."""

import math
import re
from statistics import NormalDist

import numpy as np
import pytest

import solarchimney
from solarchimney.design.reader import read_design
from solarchimney.errors import SolarChimneyError
from solarchimney.results import quick_replay
from solarchimney.results.quick_replay import QuickReplay
from solarchimney.results.ranges import DOUBTS
from steady_cases import FIXED, FLAP, steady, summary_of, text_of, wind_for
from support import (
    CHICAGO,
    CLASSROOM,
    ROOT,
    SAN_FRANCISCO,
    classroom,
    command,
    design,
    model,
    run_without_report,
)

WINDY, AIR = steady(wind_speed=wind_for(5)), "mean_chimney_air_changes"
OF_ONE_ROOM = [key for key in DOUBTS if key != "junction_momentum"]


def only(kind="single_channel", **ranges):
    """A chimney's keys, with nothing uncertain but these."""
    values = model(type=kind).settings
    return FIXED | {"type": kind, "uncertainty": {k: [values[k]] * 2 for k in OF_ONE_ROOM} | ranges}


def band(keys, weather=WINDY, **tables):
    """As factors on the design's air."""
    zone = summary_of(keys, weather, **tables)["zones"]["room"]
    return [end / zone[AIR] for end in zone["uncertainty"][AIR].values()]


def test_a_design_without_doubt_has_no_width():
    found = summary_of(only(), WINDY, compliance={"min_ach": 1})
    zone, (verdict,) = found["zones"]["room"], found["compliance"]
    assert zone["uncertainty"][AIR] == pytest.approx({"low": zone[AIR], "high": zone[AIR]})
    assert (zone["uncertainty"]["causes"], verdict["confidence"]) == ({}, 1)


@pytest.mark.parametrize("key", ["flow_factor", "wind_speed_factor"])
def test_a_factor_on_the_flow_or_on_the_wind_that_drives_it_is_the_band(key):
    ends = band(only(**{key: [0.6, 1.3]}), uncertainty={"samples": 400})
    assert ends == pytest.approx([0.6, 1.3], rel=0.02)


def test_the_flow_goes_with_the_root_of_a_coefficient():
    ends = band(only(cowl_pressure_coefficient=[-0.1, 0.1]), uncertainty={"samples": 400})
    assert ends == pytest.approx([math.sqrt(0.15 / 0.25), math.sqrt(0.35 / 0.25)], rel=0.02)


@pytest.mark.parametrize("correlation", [0, 0.8, -1])
def test_two_lognormal_factors_add_their_variances(correlation):
    first, second = math.log(1.5), math.log(1.2)
    keys = only(
        flow_factor=[1 / 1.5, 1.5],
        wind_speed_factor=[1 / 1.2, 1.2],
        correlations=[["flow_factor", "wind_speed_factor", correlation]],
    )
    zone = summary_of(keys, WINDY, uncertainty={"samples": 500})["zones"]["room"]
    low, high = zone["uncertainty"][AIR].values()
    whole = math.sqrt(first**2 + second**2 + 2 * correlation * first * second)
    assert math.log(high / low) / 2 == pytest.approx(whole, rel=0.05)
    if not correlation:
        shares = {"flow_factor": (first / whole) ** 2, "wind_speed_factor": (second / whole) ** 2}
        assert zone["uncertainty"]["causes"] == pytest.approx(shares, abs=0.02)
        assert list(zone["uncertainty"]["causes"]) == list(shares)


@pytest.mark.parametrize(("needed", "verdict"), [(0.5, "pass"), (0.8, "pass"), (1.2, "fail")])
def test_a_verdict_holds_as_often_as_the_factor_is_on_its_side(needed, verdict):
    keys = only(flow_factor=[0.5, 2])
    rule = {"min_ach": needed * summary_of(keys, WINDY)["zones"]["room"][AIR]}
    (found,) = summary_of(keys, WINDY, compliance=rule)["compliance"]
    expected = NormalDist(0, math.log(2) / 1.645).cdf(abs(math.log(needed)))
    assert found["verdict"] == verdict
    assert found["confidence"] == pytest.approx(expected, abs=1 / 64)
    assert found["marginal"] == (expected < 0.9)
    assert found["uncertainty"]["share_met"]["high"] == 1


def test_a_control_that_holds_the_flow_holds_the_band():
    keys = only(flow_factor=[0.7, 1.4]) | {"control": {"type": "flow", "target_flow": 0.05}}
    assert band(keys) == pytest.approx([1, 1], abs=0.02)


def test_the_seed_decides_the_sample():
    first, again, other = (band(FIXED, uncertainty={"seed": seed}) for seed in (0, 0, 1))
    assert first == again != other
    assert first == pytest.approx(other, rel=0.15)


def test_without_a_sample_there_is_no_band_but_still_a_share():
    found = summary_of(FIXED, WINDY, uncertainty={"samples": 0}, compliance={"min_ach": 1})
    assert "uncertainty" not in found["zones"]["room"]
    assert "confidence" not in found["compliance"][0]
    assert found["chimneys"]["south"]["wind_air_share"] > 0.99


@pytest.mark.parametrize(
    ("keys", "weather", "absent"),
    [
        ({}, CHICAGO, set()),
        ({}, WINDY, {"wind_speed_factor"}),
        (
            {"outlet_pressure_coefficient": 0},
            CHICAGO,
            {"wind_speed_factor", "cowl_pressure_coefficient"},
        ),
        ({"type": "chimney_ann"}, CHICAGO, {"convection_factor"}),
    ],
)
def test_which_keys_are_uncertain(keys, weather, absent):
    found = summary_of(keys, weather, "01-01:01-01")["chimneys"]["south"]["uncertainty"]["ranges"]
    assert set(OF_ONE_ROOM) - found.keys() == absent
    assert all(span["source"] and span["low"] < span["high"] for span in found.values())


def test_the_manual_has_each_usual_range():
    page = (ROOT / "docs/uncertainty.md").read_text("utf-8")
    for key, doubt in DOUBTS.items():
        ends = re.search(rf"(?m)^\| `{key}` \| (\S+) to (\S+) \|", page).groups()
        assert list(map(float, ends)) == pytest.approx(doubt.ends, abs=0.005)


def test_the_room_models_band_is_that_of_whole_runs_at_its_ends():
    keys = only(flow_factor=[0.5, 2]) | FLAP | {"control": {"type": "cooling"}}
    tables = {"room": {"temperature": "model", "occupants": 2}, "uncertainty": {"samples": 200}}
    found = summary_of(keys, CHICAGO, "06-01:06-07", **tables)["zones"]["room"]["uncertainty"]
    del keys["uncertainty"]
    for factor, air, warmth in ((0.5, "low", "high"), (2, "high", "low")):
        zone = summary_of(keys | {"flow_factor": factor}, CHICAGO, "06-01:06-07", **tables)[
            "zones"
        ]["room"]
        assert found[AIR][air] == pytest.approx(zone[AIR], rel=0.02)
        expected = zone["with_chimney"]["mean_temperature"]
        assert found["mean_temperature"][warmth] == pytest.approx(expected, abs=0.05)


@pytest.mark.slow
def test_a_long_runs_coarse_replay_gives_the_band_of_a_full_one(monkeypatch):
    given = design(
        type="three_cavity",
        sections=3,
        **FLAP,
        control={"type": "schedule", "open_hour": 8, "close_hour": 17},
    )
    given |= {"room": {"temperature": 24}, "uncertainty": {"samples": 20}}

    def ends():
        table = solarchimney.simulate(given, CHICAGO, period="06-01:06-07")
        return table.attrs["summary"]["zones"]["room"]["uncertainty"][AIR]

    full = ends()
    monkeypatch.setattr(quick_replay, "_LONG_RUN", 100)
    assert full != ends() == pytest.approx(full, rel=0.015)


def test_a_range_of_the_shared_opening_holds_for_both_chimneys():
    first = {"type": "single_channel", "name": "a", "uncertainty": {"opening_area": [0.5, 2]}}
    given = {"chimney": [first, {"type": "single_channel", "name": "b"}]}
    table = solarchimney.simulate(given | {"room": {"temperature": "model"}}, WINDY)
    ranges = table.attrs["summary"]["chimneys"]["b"]["uncertainty"]["ranges"]
    assert ranges["opening_area"]["high"] == 2
    assert (table["room.chimney_air_changes_low"] < table["room.chimney_air_changes"]).all()
    assert (table["room.chimney_air_changes_high"] > table["room.chimney_air_changes"]).all()


def test_a_range_that_leaves_out_the_design_is_warned_of():
    found = summary_of({"uncertainty": {"gap": [0.1, 0.2]}}, WINDY)
    assert "its gap is 0.25, outside the range" in found["warnings"][-1]


def test_a_sample_that_fails_leaves_the_results_and_a_warning(monkeypatch):
    def fail(*_):
        raise SolarChimneyError("No value.")

    monkeypatch.setattr(QuickReplay, "flows", fail)
    found = summary_of(FIXED, WINDY, compliance={"min_ach": 1})
    assert "confidence" not in found["compliance"][0]
    assert "sun_share" not in found["chimneys"]["south"]
    assert sum("could not be run again" in note for note in found["warnings"]) == 2


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("[chimney.uncertainty]\ngap = 0.1", r"line 4: gap must be its 5th and 95th percentile"),
        ("[chimney.uncertainty]\ngap = [0.3, 0.2]", r"low end first, as in \[0.2, 0.3\]"),
        ("[chimney.uncertainty]\ngap = [0, 0.3]", "each end of gap must be from 0.01 to 2"),
        ("[chimney.uncertainty]\ngap = [nan, 0.3]", "each end of gap"),
        ("[chimney.uncertainty]\ninlet_los = [1, 2]", 'Did you mean "inlet_loss"'),
        ("[chimney.uncertainty]\ninlet.rows = [1, 2]", '"inlet.rows" is not a number'),
        ("[chimney.uncertainty]\noutlet_pressure_coefficient = [-1, 0]", "would fix both"),
        ('[chimney.uncertainty]\ncorrelations = [["gap", "tilt", 0.5]]', "that have a range here"),
        ("[chimney.uncertainty]\nazimuth = [90, 270]", "decides the sun on the glazing"),
        (
            "[chimney.uncertainty]\ngap = [0.2, 0.3]\nwidth = [1, 2]\nlength = [1, 3]\n"
            "correlations = "
            '[["gap", "width", 0.9], ["gap", "length", 0.9], ["width", "length", -0.9]]',
            "contradict one another",
        ),
        ("[uncertainty]\ninlet_loss = [1, 2]", r"put it under \[chimney.uncertainty\]"),
        ("[uncertainty]\nsamples = 5", "line 4: samples must be 0, or 20 or more"),
        ("[uncertainty]\nsamples = 100000", "from 0 to 1000"),
    ],
)
def test_a_wrong_range_is_refused(tmp_path, lines, message):
    (tmp_path / "d.toml").write_text(f'[[chimney]]\ntype = "single_channel"\n{lines}\n')
    with pytest.raises(solarchimney.InputError, match=message):
        read_design(tmp_path / "d.toml")


def test_the_terminal_and_the_report_mark_a_marginal_verdict(tmp_path):
    needed = 0.9 * summary_of({}, WINDY)["zones"]["room"][AIR]
    (tmp_path / "d.toml").write_text(
        '[[chimney]]\ntype = "single_channel"\n[chimney.uncertainty]\nsource = "<b>Mine"\n'
        f"gap = [0.2, 0.3]\n[compliance]\nmin_ach = {needed}\n"
    )
    WINDY.rename_axis("time").to_csv(tmp_path / "w.csv")
    done = command(
        *("simulate", tmp_path / "d.toml", "-w", tmp_path / "w.csv", "-o", tmp_path),
        *("--strict", "--units", "ip", "--details"),
    )
    assert done.status == 0
    assert re.search(r"pass .* [56]\d %, marginal", done.out)
    assert "The largest doubt is wind pressure coefficients" in done.out
    for words in ("%, marginal", "gap 0.656 0.82 0.984 ft <b>Mine", "and calibrate (flow_factor)"):
        assert words in text_of(tmp_path)


def test_the_ends_are_whole_runs_and_give_the_band_of_energy(tmp_path):
    heater = "HVACTemplate:Thermostat, Stat, , 20, , 30;\n"
    heater += "HVACTemplate:Zone:IdealLoadsAirSystem, Classroom, Stat;\n"
    building, days = classroom(tmp_path, add=heater), "01-10:01-11"
    tall = FLAP | {"length": 4, "stack_height": 1}  # so that its flow has only one steady state
    found = solarchimney.run(
        building, design(**tall), CHICAGO, tmp_path / "ends", period=days, uncertainty=True
    )
    zone = found.summary["zones"]["Classroom"]
    spread = zone["uncertainty"]
    assert spread["room_temperature"] == "recorded"
    assert "with the room's temperature held as it was" in text_of(tmp_path / "ends")
    keys = spread["ends"]["low_end"]["south"]
    alone = run_without_report(building, design(**tall, **keys), tmp_path, CHICAGO, days)
    assert zone["low_end"] == pytest.approx(alone.summary["zones"]["Classroom"]["with_chimney"])
    assert spread["heating_kwh"] == {
        end: zone[f"{end}_end"]["heating_kwh"] for end in ("low", "high")
    }
    # The heater holds the room, so the replay is right.
    for end in ("low", "high"):
        air = found.timeseries[f"Classroom.chimney_air_changes_{end}_end"].mean()
        assert air == pytest.approx(spread[AIR][end], rel=0.03)


@pytest.mark.parametrize("uncertainty", [False, True])
def test_a_rule_on_temperature_holds_about_as_often_as_in_energyplus(tmp_path, uncertainty):
    """The limit is the peak that EnergyPlus gives at 0.7 of the flow, so a less one fails."""
    keys, days = only(flow_factor=[0.5, 2]) | {"width": 0.3}, "07-03:07-05"
    weaker = run_without_report(
        CLASSROOM, design(**FIXED, width=0.3, flow_factor=0.7), tmp_path, period=days
    ).timeseries
    by_hours = weaker.resample("h", closed="right").mean()
    peak = by_hours["Classroom.operative_temperature"][by_hours["Classroom.occupants"] > 0].max()
    rule = {"name": "peak", "type": "adaptive", "source": "A test", "least_days": 1, "slope": 0}
    rule |= {"intercept": float(peak), "above": 0, "below": 20}
    (verdict,) = solarchimney.run(
        *(
            CLASSROOM,
            design(**keys) | {"compliance": {"rule": [rule]}},
            SAN_FRANCISCO,
            tmp_path / "band",
        ),
        period=days,
        uncertainty=uncertainty,
    ).summary["compliance"]
    expected = NormalDist(0, math.log(2) / 1.645).cdf(-math.log(0.7))
    assert (verdict["verdict"], verdict["marginal"]) == ("pass", True)
    assert verdict["uncertainty"]["is_estimated"]
    assert expected - (0.04 if uncertainty else 0.12) < verdict["confidence"] < expected + 1 / 64


def test_size_gives_the_confidence_that_simulate_then_finds(tmp_path):
    """The flow is in proportion to the width, so the reserve is the factor's 10th percentile."""
    WINDY.rename_axis("time").to_csv(tmp_path / "w.csv")
    given = design(**only(flow_factor=[0.5, 2]), opening_area=100, length=0.5)
    given |= {"compliance": {"min_ach": 100}}
    bare, sure = (
        solarchimney.size(
            given, tmp_path / "w.csv", tmp_path / str(c), vary={"width": "1:9"}, confidence=c
        )
        for c in (None, 0.9)
    )
    assert bare.confidence is None
    assert "marginal" in bare.answer
    reserve = math.exp(NormalDist(0, math.log(2) / 1.645).inv_cdf(0.9))
    assert sure.settings["width"] / bare.settings["width"] == pytest.approx(reserve, rel=0.04)
    (verdict,) = solarchimney.simulate(sure.design, tmp_path / "w.csv").attrs["summary"][
        "compliance"
    ]
    assert sure.passes
    assert 0.9 <= verdict["confidence"] == sure.confidence < 0.93


@pytest.mark.slow
def test_size_gives_a_confidence_in_a_building(tmp_path):
    given, days = ROOT / "energyplus_examples/sizing/chimney.toml", "09-01:09-14"
    sized = solarchimney.size(
        *(given, SAN_FRANCISCO, tmp_path / "sized"),
        **{"building": CLASSROOM, "period": days, "vary": {"width": "0.5:6"}, "confidence": 0.9},
    )
    found = solarchimney.run(CLASSROOM, sized.design, SAN_FRANCISCO, tmp_path / "run", period=days)
    assert sized.passes
    assert 0.9 <= found.summary["compliance"][0]["confidence"] == sized.confidence < 0.97


@pytest.mark.parametrize(
    ("tables", "confidence", "message"),
    [
        ({}, 90, "from 0.5 to 0.984"),
        ({}, 0.4, "from 0.5 to 0.984"),
        ({}, np.nan, "from 0.5 to 0.984"),
        ({"uncertainty": {"samples": 0}}, 0.9, "needs a sample"),
        (design(uncertainty={"gap": [0.2, 0.3]}), 0.9, "gap is being sized"),
    ],
)
def test_a_confidence_that_cannot_be_sized_for_is_refused(tmp_path, tables, confidence, message):
    given = design() | {"compliance": {"min_ach": 1}} | tables
    with pytest.raises(solarchimney.InputError, match=message):
        solarchimney.size(given, CHICAGO, tmp_path, confidence=confidence)
