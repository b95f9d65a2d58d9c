"""Is it the sun? The shares of the air, and the plain stack and the windows beside a chimney."""

import math
import re
import runpy

import numpy as np
import pytest

import solarchimney
from solarchimney.report.sun_text import chimney_lines
from steady_cases import DENSITY, FIXED, FLAP, steady, summary_of, text_of, wind_for
from support import (
    CHICAGO,
    CLASSROOM,
    CLASSROOM_DESIGN,
    RELEASED_DEMO,
    ROOT,
    SAN_FRANCISCO,
    TWO_DAYS,
    command,
    design,
    eso,
)


def lines_of(summary):
    return chimney_lines(summary["chimneys"]["south"], summary)


def local_weather(period="06-01:06-14", **columns):
    table = solarchimney.simulate(design(), CHICAGO, period=period, reruns=False)
    names = ("irradiance", "ambient_temperature", "wind_speed")
    return table[[f"south.{name}" for name in names]].set_axis(names, axis=1).assign(**columns)


@pytest.mark.parametrize("keys", [{}, FLAP, {"type": "three_cavity"}, {"type": "tower"}])
def test_in_a_calm_room_at_the_outdoor_temperature_it_is_the_sun(keys):
    summary = summary_of(keys, local_weather(wind_speed=0.0))
    found = summary["chimneys"]["south"]
    assert found["sun_share"] > 0.9
    assert found["wind_air_share"] == found["room_warmth_share"] == 0
    assert not any("adds little" in line for line in lines_of(summary))


@pytest.mark.slow
def test_in_the_released_demo_it_is_not(tmp_path):
    done = command("run", CLASSROOM, RELEASED_DEMO, "-w", SAN_FRANCISCO, "-o", tmp_path)
    said = re.search(r"The glazing adds little: the sun drives only (\d+) % of this air", done.out)
    assert 0 < int(said[1]) < 20
    assert said[0] in text_of(tmp_path)


@pytest.mark.parametrize("control", [None, {"type": "cooling", "minimum_outdoor_temperature": 0}])
def test_wind_and_warmth_share_the_root_of_the_pressure(control):
    """The room is a tall column and the channel short, so the channel's own heat counts for little.

    A cooling control would shut without the room's warmth, and must stay as it was.
    """
    stack, wind = 9.81 * 20.2 * DENSITY * (1 - 283.15 / 303.15), 10.0
    keys = FIXED | {"length": 0.2, "stack_height": 20, "control": control}
    weather = steady(wind_speed=wind_for(wind), room_temperature=30)
    found = summary_of({k: v for k, v in keys.items() if v is not None}, weather)["chimneys"][
        "south"
    ]
    assert found["sun_share"] == 0
    assert found["wind_air_share"] == pytest.approx(1 - math.sqrt(stack / (stack + wind)), abs=0.01)
    denser = math.sqrt(303.15 / 283.15)  # the air that then goes up
    left = denser * math.sqrt(wind / (stack + wind))
    assert found["room_warmth_share"] == pytest.approx(1 - left, abs=0.015)


def test_a_wind_that_hinders_has_a_share_below_zero():
    keys = FLAP | {"outlet_pressure_coefficient": 0.25, "stack_height": 20}
    found = summary_of(keys, steady(wind_speed=wind_for(5), room_temperature=30))
    assert "more without the wind" in lines_of(found)[0]


def test_a_flow_control_makes_up_for_the_sun():
    keys = FIXED | {"control": {"type": "flow", "target_flow": 0.02}}
    found = summary_of(keys, steady(wind_speed=wind_for(0.3), irradiance=800))["chimneys"]["south"]
    assert 0 <= found["sun_share"] < 0.05


@pytest.mark.parametrize("step", [3600, 120])
def test_the_suns_share_and_the_plain_stack_are_those_of_a_run_in_the_dark(step):
    """The flap can stay shut for hours in the dark, which hourly means would hide."""
    weather, given = (
        local_weather(room_temperature=20.0),
        design(**FLAP, outlet_pressure_coefficient=-0.05),
    )
    lit = solarchimney.simulate(given, weather, step=step, compare="plain_stack")
    dark = solarchimney.simulate(given, weather.assign(irradiance=0.0), step=step, reruns=False)
    summary, air = lit.attrs["summary"], "room.chimney_air_changes"
    lost = 1 - dark["south.mass_flow"].sum() / lit["south.mass_flow"].sum()
    assert lost > 0.1
    assert summary["chimneys"]["south"]["sun_share"] == pytest.approx(lost, abs=1e-3)
    assert lit[f"{air}_plain_stack"].mean() == pytest.approx(dark[air].mean(), rel=1e-3)
    assert (
        summary["zones"]["room"]["plain_stack"].keys()
        == summary["zones"]["room"]["with_chimney"].keys()
    )


@pytest.mark.parametrize(
    ("found", "words"),
    [
        ({"sun_share": 0.21}, None),
        ({"sun_share": 0.19}, "adds little: the sun drives only 19 % of this air"),
        ({"sun_share": 0.05, "sun_share_when_warmest": 0.6}, "drives 60 % of the air in the warm"),
        ({"sun_share": 0.5, "reverse_share": 0.8}, "80 % of the air comes down"),
    ],
)
def test_the_sentence_on_the_glazing(found, words):
    usual = {"sun_share_when_warmest": None, "reverse_share": 0, "zone": "room"}
    lines = chimney_lines(usual | found, {"zones": {"room": {}}})
    assert words in lines[1] if words else len(lines) == 1


def test_glazing_that_decides_a_verdict_is_not_said_to_add_little():
    weather = steady(wind_speed=wind_for(2), irradiance=500)
    air = summary_of(FIXED, weather)["zones"]["room"]["mean_chimney_air_changes"]
    given = design(**FIXED) | {"compliance": {"min_ach": 0.99 * air, "share_of_hours": 0.9}}
    summary = solarchimney.simulate(given, weather, compare="plain_stack").attrs["summary"]
    assert re.fullmatch(
        "The sun drives only .*, but the minimum ACH passes only .*", lines_of(summary)[1]
    )


def test_a_chimney_that_stalls_in_the_heat_has_no_share_then():
    is_hot = np.arange(48) >= 40
    weather = steady(
        ambient_temperature=10.0 + 20 * is_hot, wind_speed=15.0 * ~is_hot, irradiance=100.0
    )
    assert summary_of(FIXED, weather)["chimneys"]["south"]["sun_share_when_warmest"] is None


def test_a_chimney_that_draws_no_air_gets_no_sentence():
    assert lines_of(summary_of({}, steady(damper=0.0))) == []


@pytest.mark.parametrize(
    ("table", "area", "height"), [({}, 0.8, 1), ({"free_area": 2, "height": 1.5}, 2, 1.5)]
)
def test_windows_follow_de_gids_and_phaff(table, area, height):
    given = design(opening_area=0.8) | {"window": table, "compliance": {"min_ach": 3}}
    weather = steady(wind_speed=4.0, room_temperature=22, damper=0.5)
    found = solarchimney.simulate(given, weather, compare=["window"]).attrs["summary"]
    volume_flow = 0.5 * area / 2 * math.sqrt(0.001 * 16 + 0.0035 * height * 12 + 0.01)
    changes = 3600 * volume_flow / 27 * 295.15 / 283.15
    assert found["zones"]["room"]["window"]["mean_air_changes"] == pytest.approx(changes, rel=1e-3)
    assert found["compliance"][0]["window"]["margin"] == pytest.approx(changes - 3, abs=0.02)


def test_energyplus_runs_the_plain_stack_and_the_windows(tmp_path):
    done = command(
        *("run", CLASSROOM, CLASSROOM_DESIGN, "-w", SAN_FRANCISCO, "-o", tmp_path),
        *("--period", "09-11:09-12", "--compare", "window", "plain_stack", "--details"),
    )
    assert re.search(r"with chimney +plain stack +windows +without", done.out)
    assert re.search(r"plain stack +(pass|fail).*\n +windows +fail", done.out)
    assert "With windows, Classroom gets" in text_of(tmp_path)

    def recorded(folder, word):
        table = eso(tmp_path / "energyplus" / folder)
        (name,) = (n for n in table if re.search(rf"(?i)__{word}(:|$)", n))
        return table[name].to_numpy()

    assert recorded("with_chimney", "absorbed_solar").max() > 2000
    assert abs(recorded("plain_stack", "absorbed_solar")).max() < 1e-9
    wind, inside, outdoors = (
        recorded("window", word)[:-2]
        for word in ("wind_speed", "room_temperature", "ambient_temperature")
    )
    opening, flow = (recorded("window", word)[2:] for word in ("damper_position", "mass_flow"))
    velocity = np.sqrt(0.001 * wind**2 + 0.0035 * abs(inside - outdoors) + 0.01)
    assert opening.min() < 0.5 < opening.max()
    assert flow == pytest.approx(1.2 * opening / 2 * velocity, rel=0.04, abs=1e-6)
    # The chimney's wind is that at its outlet, 4.5 m up in the suburbs.
    assert wind == pytest.approx(recorded("with_chimney", "wind_speed")[:-2] * (10 / 4.5) ** 0.22)
    assert "Shading:" not in (tmp_path / "energyplus/window/building.idf").read_text("utf-8")


def test_two_chimneys_become_one_window_and_two_plain_stacks(tmp_path):
    given = {"chimney": [{"type": "single_channel", "name": n, "zone": "Classroom"} for n in "ab"]}
    found = solarchimney.run(
        CLASSROOM, given, SAN_FRANCISCO, tmp_path, period=TWO_DAYS, compare="plain_stack,window"
    )
    zone = found.summary["zones"]["Classroom"]
    airs = [
        zone[side]["mean_air_changes"]
        for side in ("without_chimney", "plain_stack", "with_chimney")
    ]
    assert airs == sorted(airs)
    assert zone["window"]["mean_air_changes"] > airs[0]


@pytest.mark.parametrize(
    ("keys", "word", "message"),
    [
        ({}, "plain", 'Did you mean "plain_stack"'),
        ({"type": "tower"}, "window", r"Add a table \[window\]"),
    ],
)
def test_an_alternative_that_cannot_be_made_is_refused(keys, word, message):
    with pytest.raises(solarchimney.InputError, match=message):
        solarchimney.simulate(design(**keys), steady(), compare=word)


@pytest.mark.slow
def test_the_manuals_table_is_up_to_date():
    def numbers(text):
        rows = re.findall(r"(?m)^\|.*\| (?:wall|roof) \|.*", text)
        return [float(number) for number in re.findall(r"[-+]?\d+\.?\d*", " ".join(rows))]

    written = numbers((ROOT / "docs/worth-it.md").read_text("utf-8"))
    assert len(written) == 100
    computed = numbers(runpy.run_path(str(ROOT / "docs/sun_gain.py"))["table"]())
    assert written == pytest.approx(computed, rel=0.01, abs=0.11)


@pytest.mark.parametrize(("without", "is_said"), [("fail", True), ("pass", False)])
def test_a_rule_that_passes_without_any_chimney_is_not_credited_to_the_glazing(without, is_said):
    verdicts = {"with_chimney": "pass", "plain_stack": "fail", "without_chimney": without}
    verdict = {side: {"verdict": word} for side, word in verdicts.items()}
    zone = {side: {"mean_air_changes": 2} for side in verdicts} | {"mean_chimney_air_changes": 1}
    chimney = {"zone": "A", "sun_share": 0.05, "sun_share_when_warmest": 0, "reverse_share": 0}
    summary = {"zones": {"A": zone}, "chimneys": {"south": chimney}}
    summary["compliance"] = [verdict | {"zone": "A", "rule": "r", "title": "R", "verdict": "pass"}]
    assert ("R passes only with the glazing" in lines_of(summary)[-1]) == is_said
