"""Why no size passes. Each case starts from a design that passes, and has a known fault put in.

A room at 30 C in still, dark air at 20 C draws 0.39 Pa a metre of height, so 5 m move the air at
about 1 m/s. The rule's 4 ACH of 60 m3 are 0.067 m3/s, which a section of 0.1 m2 carries.
"""

import json
import re
import shlex

import pandas as pd
import pytest

import solarchimney
from support import CHICAGO, SAN_FRANCISCO, command, design, page_text, simulate

SOUND = {"length": 3, "gap": 0.2, "stack_height": 2, "backdraught_damper": True}
WIDTHS = {"width": "0.2:2"}
MAY = "05-01:05-14"
NEVER_WARM = {"type": "cooling", "setpoint": 45}


def weather(folder, **columns):
    times = pd.date_range("2021-06-01 01:00", periods=48, freq="h", name="time")
    steady = {"ambient_temperature": 20.0, "irradiance": 0.0, "wind_speed": 0.0}
    pd.DataFrame(steady | columns, times).to_csv(folder / "weather.csv")
    return folder / "weather.csv"


def given(inside=30, rules=None, **keys):
    room = {"volume": 60, "temperature": inside, "occupants": 4}
    return design(**SOUND | keys) | {"room": room, "compliance": rules or {"min_ach": 4}}


def sized_with(folder, content, vary=WIDTHS, **columns):
    return solarchimney.size(content, weather(folder, **columns), folder, vary=vary)


def verdicts(source, weather_file, **options):
    found = simulate(source, weather_file, **options).attrs["summary"]["compliance"]
    return {verdict["verdict"] for verdict in found}


def check_advice(folder, sized, causes):
    assert not sized.passes
    assert sized.summary["diagnosis"]["causes"] == causes
    assert verdicts(folder / "advised.toml", folder / "weather.csv") == {"pass"}
    assert "fail" in verdicts(sized.design, folder / "weather.csv")
    return sized.summary["diagnosis"]["advised"]


def test_a_stiff_flap_is_named_and_without_it_the_old_advice_is_removed(tmp_path):
    check_advice(tmp_path, sized_with(tmp_path, given(backdraught_opening_pressure=12)), ["flap"])
    assert "FAILS" in (tmp_path / "sized.toml").read_text()
    assert "The chimney, with those changes" in page_text(tmp_path / "size.html")
    sized = sized_with(tmp_path, given() | {"project": {"name": "<b>Mill</b> & Co"}})
    assert sized.passes
    page, width = page_text(tmp_path / "size.html"), sized.settings["width"]
    assert page.startswith("<b>Mill</b> & Co Solar chimney sizing: weather, 1 Jun to 2 Jun")
    for words in (
        f"meets the minimum ventilation rate in 100 % of the occupied hours has width {width:g} m.",
        f"a glazed area of {3 * width:.3g} m²",
        "Length | 3 m | As given",
        'Section through "south"',
        "20 m² of floor (assumed), 60 m³ of air",
        "4 people, 08:00 to 18:00 every day",
        "Held at 30 °C",
        "at least 4 air changes per hour (ACH), in every occupied hour. Here that is 67 L/s.",
        "met in 100.0 % of 20 occupied hours. | pass",
    ):
        assert words in page
    assert sized.summary == json.loads((tmp_path / "size.json").read_bytes())
    assert sized.summary["diagnosis"] is None
    assert not (tmp_path / "advised.toml").exists()


def test_a_file_of_the_users_own_is_not_taken_for_old_advice(tmp_path):
    (tmp_path / "advised.toml").write_text("# mine")
    sized_with(tmp_path, given())
    assert (tmp_path / "advised.toml").read_text() == "# mine"


def test_a_cooling_control_that_stays_shut_gets_a_minimum_of_fresh_air(tmp_path):
    sized = sized_with(tmp_path, given(control=NEVER_WARM))
    advised = check_advice(tmp_path, sized, ["control"])
    assert list(advised["keys"]) == ["south.control.minimum_air_changes"]
    assert "The cause is the control." in sized.answer


@pytest.mark.slow
@pytest.mark.parametrize(
    ("control", "rules", "key"),
    [
        (NEVER_WARM, {"rules": "ashrae_62_1", "occupancy": "classroom"}, "fresh_air_per_person"),
        (NEVER_WARM, {"rules": "en_16798_co2"}, "co2_setpoint"),
        ({"type": "schedule", "open_hour": 12, "close_hour": 23}, None, "open_hour"),
        ({"type": "flow", "target_flow": 0.01}, None, "target_flow"),
    ],
)
def test_each_control_is_mended_by_its_own_keys(tmp_path, control, rules, key):
    sized = sized_with(tmp_path, given(rules=rules, control=control))
    assert f"south.control.{key}" in check_advice(tmp_path, sized, ["control"])["keys"]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        # At the 2 Pa of 5 m, these pass under 0.01 m3/s.
        ({"opening_area": 0.005}, "opening"),
        pytest.param({"duct_area": 0.005, "duct_length": 1}, "duct", marks=pytest.mark.slow),
        pytest.param(
            {"inlet": {"type": "tube_bank", "tubes_per_row": 2, "tube_length": 0.1}},
            "inlet",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_what_chokes_the_chimney_is_named(tmp_path, fault, cause):
    advised = check_advice(tmp_path, sized_with(tmp_path, given(**fault)), [cause])
    assert advised["settings"]["width"] < 1


def test_bounds_that_are_too_tight_are_named_and_the_wider_ones_can_be_typed(tmp_path):
    sized = sized_with(tmp_path, given(), {"width": "0.1:0.2"})
    (step,) = check_advice(tmp_path, sized, ["bounds"])["steps"]
    words = shlex.split(step.removeprefix("Size with "))
    options = ["-w", tmp_path / "weather.csv", "-o", tmp_path / "again", "--strict"]
    done = command("size", sized.design, *options, *words, "--units", "ip")
    assert done.status == 0
    page = page_text(tmp_path / "again/size.html")
    for words in ("215.3 ft² of floor", "Held at 86 °F", "Here that is 141 cfm"):
        assert words in page
    assert not re.findall(r"\b(?:m[23²³]?|Pa|L/s)\b|°C", page + done.out.partition("Design:")[0])
    stored = json.loads((tmp_path / "again/size.json").read_bytes())["settings"]
    feet = float(re.search(r"has width ([\d.]+) ft", page)[1])
    assert feet == pytest.approx(stored["width"] / 0.3048, rel=1e-3)


@pytest.mark.slow
def test_causes_that_act_only_together_are_both_named_and_no_other(tmp_path):
    sized = sized_with(tmp_path, given(opening_area=0.005, backdraught_opening_pressure=12))
    advised = check_advice(tmp_path, sized, ["opening", "flap"])
    assert advised["keys"]["south.backdraught_damper"] is True
    assert "no one change is enough" in sized.answer


def test_in_still_air_as_warm_as_the_room_nothing_helps_and_no_design_is_offered(tmp_path):
    (tmp_path / "d.toml").write_text(
        '[[chimney]]\ntype = "single_channel"\nbackdraught_damper = true\n'
        "[room]\nvolume = 60\ntemperature = 20\n[compliance]\nmin_ach = 4\n"
    )
    options = ["-w", weather(tmp_path, sky_temperature=20.0), "-o", tmp_path, "--strict"]
    done = command("size", tmp_path / "d.toml", *options)
    said = " ".join(done.out.split())
    assert done.status == 3
    assert "In 20 of them there is no draught" in said  # 8 to 18 h on two days
    assert "length =" not in said
    assert ".toml" not in said
    assert "limits the flow" not in done.err
    page = page_text(tmp_path / "size.html")
    assert "The nearest design, which fails" in page
    assert "Section through" not in page
    assert json.loads((tmp_path / "size.json").read_bytes())["diagnosis"]["causes"] == ["weather"]


@pytest.mark.slow
def test_a_fault_is_named_beside_the_still_hours_that_nothing_mends(tmp_path):
    outdoors = [30.0 if 39 <= hour < 42 else 20.0 for hour in range(48)]  # 3 of 20 hours in use
    content = given(backdraught_opening_pressure=12)
    sized = sized_with(tmp_path, content, ambient_temperature=outdoors, sky_temperature=outdoors)
    diagnosis = sized.summary["diagnosis"]
    assert diagnosis["causes"][0] == "flap"
    assert 0.75 <= diagnosis["advised"]["keys"]["compliance.share_of_hours"] <= 0.9
    assert verdicts(tmp_path / "advised.toml", tmp_path / "weather.csv") == {"pass"}


@pytest.mark.slow
def test_a_rate_that_no_chimney_gives_is_not_blamed_on_the_weather(tmp_path):
    sized = sized_with(tmp_path, given(rules={"min_ach": 1000}))
    assert sized.summary["diagnosis"]["causes"] == ["demand"]
    assert sized.summary["diagnosis"]["advised"] is None


@pytest.mark.slow
def test_the_template_with_a_minimum_rate_blames_its_control(tmp_path):
    text = command("init").out + "[compliance]\nmin_ach = 4\n"
    (tmp_path / "d.toml").write_text(text)
    done = command("size", tmp_path / "d.toml", "-w", CHICAGO, "-o", tmp_path, "--period", MAY)
    assert "The cause is the control." in done.out
    assert "minimum_air_changes" in done.out
    assert "width = 6" not in done.out
    assert "limits the flow" not in done.err
    assert verdicts(tmp_path / "advised.toml", CHICAGO, period=MAY) == {"pass"}


@pytest.mark.slow
def test_on_a_shaft_a_branchs_own_fault_is_found(tmp_path):
    branch = {"zone": "Upper", "backdraught_opening_pressure": 30}
    content = given(zone="Lower", length=8, gap=0.4, branch=[branch])
    advised = check_advice(tmp_path, sized_with(tmp_path, content), ["flap"])
    assert "south.branch_1.backdraught_opening_pressure" in advised["keys"]


@pytest.mark.slow
def test_two_chimneys_get_one_larger_opening(tmp_path):
    content = given(opening_area=0.005)
    content["chimney"].append(content["chimney"][0] | {"name": "small", "width": 0.1})
    sized = solarchimney.size(content, weather(tmp_path), tmp_path, vary=WIDTHS, chimney="south")
    check_advice(tmp_path, sized, ["opening"])


@pytest.mark.slow
def test_too_little_openable_area_is_the_openings_fault_whatever_the_air(tmp_path):
    rules = {"rules": "imc_402", "min_ach": 4}
    sized = sized_with(tmp_path, given(rules=rules, opening_area=0.5))
    advised = check_advice(tmp_path, sized, ["opening"])
    assert advised["keys"] == {"south.opening_area": 0.8}  # 4 % of 20 m2
    both = sized_with(tmp_path, given(rules=rules), WIDTHS | {"opening_area": [0.79, 0.8, 2]})
    assert both.settings["opening_area"] >= 0.8


@pytest.mark.slow
def test_a_required_opening_does_not_make_a_dear_remedy_the_advice(tmp_path):
    """A very large opening passes alone, but with nine times the glazing."""
    control = {"type": "cooling", "co2_setpoint": 1200}
    content = design(
        opening_area=2, roof_height=3.5, stack_height=1, backdraught_damper=True, control=control
    )
    content["room"] = {"temperature": "model", "volume": 180, "floor_area": 60, "occupants": 25}
    content["compliance"] = {"rules": ["bb101_co2", "bb101_overheating", "imc_402"]}
    sized = solarchimney.size(content, SAN_FRANCISCO, tmp_path, period="05-01:09-30")
    found = sized.summary["diagnosis"]
    costs = [attempt["cost"] for attempt in found["attempts"] if attempt["passes"]]
    assert found["advised"]["cost"] <= 1.1 * min(costs) < max(costs) / 2


@pytest.mark.parametrize("heating", [{}, {"heating_setpoint": 20}], ids=["unheated", "heated"])
def test_a_size_that_passes_in_a_cold_room_says_so(tmp_path, heating):
    room = {"temperature": "model", "volume": 60, "occupants": 2} | heating
    content = design(control={"type": "flow", "target_flow": 0.06})
    content |= {"room": room, "compliance": {"min_ach": 2, "share_of_hours": 0.5}}
    sized = solarchimney.size(content, CHICAGO, tmp_path, vary={"width": [2]}, period="01-09:01-10")
    assert sized.passes
    # Two days of 8 to 18 h, with frost outdoors.
    is_said = any("below 18 C for 20 occupied hours" in w for w in sized.summary["warnings"])
    assert is_said == (not heating)
