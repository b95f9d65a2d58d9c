"""A shaft in design files, and through the commands."""

import re

import numpy as np
import pytest

import solarchimney
from energyplus.shaft_network import FLOORS
from shafts.three_floors import CALM, OFFICES, OFFICES_DESIGN, THROTTLED, by_floor, shaft
from solarchimney import InputError
from solarchimney.compliance.sides import SIDES
from solarchimney.design.reader import read_design
from solarchimney.energyplus.building.loading import read_building
from solarchimney.energyplus.coupling.coupled_building import couple
from support import (
    CHICAGO,
    ONE_DAY,
    SAN_FRANCISCO,
    TWO_DAYS,
    command,
    design,
    model,
    run_without_report,
    simulate,
)

WEEK = "04-01:04-07"
WARM = {"room": {"temperature": 24, "volume": 200}}
STOREYS = ("Ground floor", "First floor", "Second floor")
FILE = """[[chimney]]
type = "single_channel"
zone = "A"
length = 9
opening_height = 0

[[chimney.branch]]
zone = "B"

[[chimney.branch]]
{}
"""


def in_offices(*branches, **keys):
    tables = [{"zone": zone} | own for zone, own in zip(STOREYS[1:], branches, strict=False)]
    return design(**{"zone": STOREYS[0], "length": 9, "branch": tables} | keys)


def placed(given):
    coupling = couple(read_building(OFFICES), read_design(given), None)
    return [one.device.model.settings for fmu in coupling.zone_fmus for one in fmu.chimneys]


def test_a_branch_has_its_chimneys_keys_and_control_unless_it_gives_its_own():
    own = {"opening_area": 2, "control": {"type": "flow"}, "backdraught_damper": False}
    keys = {"backdraught_opening_pressure": 3, "control": {"type": "cooling", "setpoint": 25}}
    first, second = model(**shaft(second=own, **keys)).branches.values()
    wanted = ("opening_area", "backdraught_opening_pressure", "opening_height", "stack_height")
    assert [first.settings[key] for key in wanted] == [0.5, 3, 3.5, 2]
    assert [second.settings[key] for key in wanted] == [2, 0, 6.5, 2]
    assert (first.parts["control"].number("setpoint"), second.parts["control"].kind) == (25, "flow")


def test_the_order_of_the_branches_changes_nothing():
    low, high = ({"zone": zone, "opening_height": h} for zone, h in (("B", 3.5), ("C", 6.5)))
    tables = [
        simulate(design(**shaft(branch=order)) | WARM, CHICAGO, period=ONE_DAY)
        for order in ([low, high], [high, low])
    ]
    columns = ["B.chimney_air_changes", "C.chimney_air_changes"]
    np.testing.assert_allclose(tables[1][columns], tables[0][columns], rtol=1e-9)


@pytest.mark.parametrize(
    ("second", "line", "words"),
    [
        ("opening_area = 1", 10, "a branch needs the name of its room"),
        ('zone = "b"', 11, "is on a shared shaft"),
        ('zone = "A"', 11, "Name each room of a shaft once"),
        ('zone = "C"\nopening_aera = 1', 12, 'Did you mean "opening_area"'),
        ('zone = "C"\nwidth = 1', 12, "It is a key of the chimney"),
        ('zone = "C"\nopening_height = 9', 12, "Make the chimney longer"),
        ('zone = "C"\nopening_height = -3\nstack_height = 1', 13, "2.00 m below the chimney's"),
        ('zone = "C"\nopening_pressure_coefficient = 1', 12, "needs fixed coefficients"),
        ('zone = "C"\n[chimney.branch.control]\ntype = "cooling"\nband = -1', 14, "band must be"),
        ('zone = "C"\n[chimney.branch.inlet]\ntype = "tube_bank"', 12, "only the chimney's own"),
        ('zone = "C"\n[[chimney]]\ntype = "tower"\nzone = "C"', 14, "no further chimney"),
        ('zone = "C"\n[[chimney.branch]]\nzone = "D"', 12, "0.2 m too low for its grille"),
        ('zone = "C"\n[[chimney]]\ntype = "tower"\n[[chimney.branch]]', 14, "serves one room"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, second, line, words):
    (path := tmp_path / "shaft.toml").write_text(FILE.format(second))
    done = command("simulate", path, "-w", CHICAGO, "--period", ONE_DAY, "-o", tmp_path / "out")
    assert done.status == 2
    assert re.search(f"shaft.toml, line {line}: .*{re.escape(words)}", done.err), done.err


def test_too_many_branches_are_refused():
    with pytest.raises(InputError, match=r"up to 19 of \[\[chimney.branch\]\]"):
        model(**shaft(branch=[{"zone": number} for number in range(20)]))


def test_used_air_meets_no_rule_and_is_shown(tmp_path):
    given = design(**shaft(**THROTTLED, **CALM)) | WARM | {"compliance": {"min_ach": 1}}
    table = solarchimney.simulate(given, SAN_FRANCISCO, tmp_path, period=TWO_DAYS)
    summary = table.attrs["summary"]
    assert table["Second.used_air_changes"].min() > 1
    assert [verdict["verdict"] for verdict in summary["compliance"]] == ["pass", "pass", "fail"]
    assert summary["zones"]["Second"]["uncertainty"]["mean_chimney_air_changes"]["low"] == 0
    junction = summary["chimneys"]["shaft"]["uncertainty"]["ranges"]["junction_momentum"]
    assert (junction["low"], junction["high"]) == (0, 1)
    assert summary["chimneys"]["shaft"]["rooms"]["Second"]["hours_with_used_air"] == 48
    assert summary["chimneys"]["shaft"]["mean_mass_flow"] == pytest.approx(
        by_floor(table, "mass_flow", "shaft.").sum(axis=0).mean()
    )
    assert "shaft at Second: for 48.0 hours" in (tmp_path / "report.html").read_text()


def test_size_finds_a_shaft_that_is_just_enough_for_its_worst_floor(tmp_path):
    given = design(**shaft(**CALM)) | WARM | {"compliance": {"min_ach": 2, "share_of_hours": 0.9}}
    sized = solarchimney.size(given, CHICAGO, tmp_path, vary={"width": "0.3:6"}, period=WEEK)

    def verdicts(width):
        changed = given | design(**shaft(**CALM, width=width))
        found = simulate(changed, CHICAGO, period=WEEK).attrs["summary"]["compliance"]
        return [verdict["verdict"] for verdict in found]

    assert verdicts(sized.settings["width"]) == ["pass"] * 3
    assert verdicts(0.95 * sized.settings["width"]) == ["pass", "pass", "fail"]
    assert read_design(sized.design).devices[0].branches[1].zone == FLOORS[2]


def test_a_sweep_varies_one_branch(tmp_path):
    vary = {"branch_2.opening_area": [0.05, 1]}
    rows = solarchimney.sweep(design(**shaft()) | WARM, CHICAGO, tmp_path, vary=vary, period=WEEK)
    first, second = (rows[f"{zone}.mean_chimney_air_changes"].to_numpy() for zone in FLOORS[1:])
    assert second[1] > 3 * second[0]
    assert first[1] < first[0]


@pytest.mark.slow
def test_modelled_rooms_get_the_heat_of_used_air():
    """With the same gains, the top room is the warmest if it gets the others' air."""
    given = design(**shaft(**THROTTLED, **CALM)) | {"room": {"temperature": "model"}}
    given["room"] |= {"volume": 200, "occupants": 30}
    table = simulate(given, SAN_FRANCISCO, period=WEEK)
    ground, first, second = (table[f"{zone}.zone_temperature"].mean() for zone in FLOORS)
    assert table["Second.used_air_changes"].mean() > 1
    assert ground < first < second < table["Second.zone_temperature_without"].mean()


def test_heights_walls_and_ducts_come_from_the_building():
    wanted = ("opening_height", "stack_height", "duct_length", "wall_share", "opening_azimuth")
    on_wall = placed(in_offices({}, {"opening_azimuth": 90}, stack_height=2.5))
    assert np.array([[keys[name] for name in wanted] for keys in on_wall]) == pytest.approx(
        np.array(
            [[0, 2.5, 0, 0.7 / 9, 180], [3.2, 2.5, 0, 3.2 / 9, 180], [6.4, 2.5, 0, 3.2 / 9, 90]]
        ),
        abs=1e-5,
    )
    on_roof = placed(in_offices({}, {}, surface="Roof", tilt=45, length=3))
    for keys, floor in zip(on_roof, (0, 3.2, 6.4), strict=True):
        assert keys["opening_height"] == pytest.approx(floor + 1)
        assert keys["opening_height"] + keys["stack_height"] == pytest.approx(9.8, abs=0.25)
        assert keys["duct_length"] == pytest.approx(6.4 - floor, abs=0.25)


def test_storeys_that_are_copies_get_a_warning(tmp_path):
    text = OFFICES.read_text().replace(
        "First floor, 0, 0, 0, 3.2", "First floor, 0, 0, 0, 3.2, 1, 4"
    )
    (tmp_path / "tall.idf").write_text(text)
    notes = couple(read_building(tmp_path / "tall.idf"), read_design(OFFICES_DESIGN), None).warnings
    (note,) = (note for note in notes if "multiplier" in note)
    assert '"First floor" has a multiplier of 4, and "Ground floor" of 1' in note


def test_a_shaft_that_ends_below_a_room_is_refused():
    with pytest.raises(InputError, match=r'"Second floor" is 6.4 m .* at least 1.7 m taller'):
        placed(in_offices({}, {}, length=5))


@pytest.mark.slow
def test_cosimulate_works_each_rooms_damper_and_agrees_with_run(tmp_path):
    given, seen = in_offices({}, {}, stack_height=2.5, **THROTTLED, **CALM), {}

    def control(known):
        seen[known["zone"]] = known
        return 1.0

    imported = run_without_report(OFFICES, given, tmp_path).summary["zones"]
    found = solarchimney.cosimulate(
        OFFICES, given, SAN_FRANCISCO, tmp_path / "api", control=control, period=TWO_DAYS
    ).summary["zones"]
    assert len({known["room_temperature"] for known in seen.values()}) == 3
    assert len({known["irradiance"] for known in seen.values()}) == 1
    assert found["Second floor"]["mean_used_air_changes"] > 0.5
    for zone in STOREYS:
        for key in ("mean_chimney_air_changes", "mean_used_air_changes"):
            assert found[zone][key] == pytest.approx(imported[zone][key], rel=0.05, abs=0.02)


@pytest.mark.slow
def test_each_room_gets_its_alternatives_and_both_ends(tmp_path):
    options = {"period": TWO_DAYS, "compare": "plain_stack,window", "uncertainty": True}
    found = solarchimney.run(OFFICES, OFFICES_DESIGN, SAN_FRANCISCO, tmp_path, **options)
    for zone in found.summary["zones"].values():
        air = {side: zone[side]["mean_air_changes"] for side in zone if side in SIDES}
        assert air["without_chimney"] < air["window"]
        assert air["low_end"] < air["with_chimney"] < air["high_end"]
        assert air["without_chimney"] < air["plain_stack"]
    # The sun can cost the top floor air, as the lower ones then crowd the outlet.
    assert (
        found.summary["zones"][STOREYS[0]]["plain_stack"]["mean_air_changes"]
        < (found.summary["zones"][STOREYS[0]]["with_chimney"]["mean_air_changes"])
    )


@pytest.mark.slow
def test_size_in_the_building_passes_on_every_floor(tmp_path):
    given = in_offices({}, {}, stack_height=2.5) | {"compliance": {"min_ach": 3}}
    options = {"building": OFFICES, "period": WEEK, "vary": {"width": "0.3:2.5"}, "share": 0.9}
    sized = solarchimney.size(given, SAN_FRANCISCO, tmp_path, **options)
    verdicts = run_without_report(OFFICES, sized.design, tmp_path, period=WEEK).summary[
        "compliance"
    ]
    assert [verdict["verdict"] for verdict in verdicts] == ["pass"] * 3
    assert min(verdict["with_chimney"]["share_met"] for verdict in verdicts) < 0.95
