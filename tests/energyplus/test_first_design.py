"""`init --building` writes a design that fits its zone, clears the roof and gets no warning."""

import re
import tomllib
import warnings

import pytest

import solarchimney
from energyplus.blocks import attic, box, building, placed, window
from solarchimney import InputError, SolarChimneyWarning
from support import CHICAGO, CLASSROOM, MODELS, ONE_DAY, command, run_without_report

NORTH, SOUTH = (f"Site:Location, Here, {latitude}, 0, 0, 0;" for latitude in (40, -34))
ROOM, UNDER_ANOTHER = box("Room"), box("Room", inner="top")
ALL_GLASS = window("Glass", "Room south", x=(0.1, 9.9), z=(0.1, 2.9))
TOWER = box("Tower", y=(6, 12), z=(0, 20))


def first_chimney(path, template="wall", zone="Room"):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", SolarChimneyWarning)
        text = solarchimney.init(template, building=path, zone=zone)
    return tomllib.loads(text)["chimney"][0], "\n".join(str(w.message) for w in caught)


@pytest.mark.parametrize(
    ("parts", "top", "surface", "azimuth"),
    [
        pytest.param([ROOM, NORTH], 3, "Room south", 180, id="one storey"),
        pytest.param([ROOM, SOUTH], 3, "Room north", 0, id="southern hemisphere"),
        pytest.param([UNDER_ANOTHER, box("Up", z=(3, 9)), NORTH], 9, "Room south", 180, id="low"),
        pytest.param([UNDER_ANOTHER, box("Up", z=(3, 40)), NORTH], 40, None, 180, id="high-rise"),
        pytest.param([UNDER_ANOTHER, attic(overhang=0.6), NORTH], 6, "Room south", 180, id="ridge"),
        pytest.param([ROOM, ALL_GLASS, NORTH], 3, "Room east", 90, id="all glass"),
        pytest.param([box("Room", inner="south east west"), NORTH], 3, None, 180, id="shady"),
        pytest.param(
            [box("Room", inner="south east west"), TOWER, NORTH], 3, None, 180, id="lean-to"
        ),
        pytest.param([box("Room", x=(0, 1.2), y=(0, 1.2)), NORTH], 3, "Room south", 180, id="tiny"),
    ],
)
def test_it_stands_clear_and_above_the_roof(tmp_path, parts, top, surface, azimuth):
    path = building(tmp_path, *parts)
    chimney, said = first_chimney(path)
    (there,) = placed(path, chimney)
    assert (chimney.get("surface"), chimney["azimuth"]) == (surface, azimuth)
    assert (said, there.warnings) == ("", "")
    assert there.high[2] >= top + 0.5 - 1e-6
    if surface:  # and it is no longer than it needs to be
        assert there.high[2] <= top + 0.6 + 1e-6


def test_a_larger_zone_gets_a_wider_chimney_and_its_own_room_table(tmp_path):
    designs = [
        tomllib.loads(solarchimney.init(building=building(tmp_path, box("R", x=(0, x)), NORTH)))
        for x in (5, 15)
    ]
    small, large = (design["chimney"][0]["width"] for design in designs)
    assert large > 2 * small
    assert (designs[1]["room"]["volume"], designs[1]["room"]["floor_area"]) == (270, 90)


@pytest.mark.parametrize(
    ("parts", "said"),
    [
        ([box("Room", inner="south east north west"), NORTH], "has no outside wall"),
        ([UNDER_ANOTHER, NORTH], "roof_height is a guess"),
        ([ROOM], "has no Site:Location"),
    ],
)
def test_what_the_building_does_not_show_is_said_by_init_and_not_by_run(tmp_path, parts, said):
    path = building(tmp_path, *parts)
    chimney, warned = first_chimney(path)
    assert said in warned
    assert placed(path, chimney)[0].warnings == ""


@pytest.mark.parametrize("template", ["roof", "three_cavity", "tower", "air_heater", "tube_bank"])
def test_other_templates_are_fitted_too(tmp_path, template):
    path = building(tmp_path, UNDER_ANOTHER, attic(), SOUTH)
    chimney, _ = first_chimney(path, template)
    (there,) = placed(path, chimney)
    assert not [
        word for word in ("eaves", "clear", "runs into", "stack_h") if word in there.warnings
    ]
    assert re.search("outlet is [0-9.]+ m above the (top of the )?roof", there.position)
    assert chimney.get("inlet", {}).get("azimuth", 0) == 0


def test_an_odd_name_stays_text(tmp_path):
    name = 'Sal\\ón "1" #2 [a] 🏫'
    chimney, _ = first_chimney(building(tmp_path, box(name), NORTH), zone=name.upper())
    assert (chimney["zone"], chimney["surface"]) == (name, f"{name} south")


def test_the_command_writes_a_design_that_runs_without_a_warning(tmp_path):
    office, file = MODELS / "RefBldgSmallOfficeNew2004_Chicago.idf", tmp_path / "chimney.toml"
    assert command("init", "--building", office, "--zone", "perimeter_zn_1", "-o", file).status == 0
    results = run_without_report(office, file, tmp_path, CHICAGO, ONE_DAY)
    assert [note for note in results.summary["warnings"] if note.startswith("chimney:")] == []
    assert results.summary["zones"]["Perimeter_ZN_1"]["mean_chimney_air_changes"] > 0


def test_wrong_arguments_are_named(tmp_path):
    two = building(tmp_path, UNDER_ANOTHER, attic())
    for options, said in [
        ({"zone": "Room"}, "Add --building"),
        ({"building": two}, "name one of its zones with --zone. The zones are: Room, Attic"),
        ({"building": two, "zone": "Rom"}, 'Did you mean "Room"'),
        ({"building": CLASSROOM, "template": "nusselt_ann"}, "has no chimney to fit"),
    ]:
        with pytest.raises(InputError, match=said):
            solarchimney.init(**options)


@pytest.mark.parametrize(
    ("zone", "surface", "said"),
    [
        ("Room", "Up suoth", 'roofs of "Room" are: Room south, Room east, Room north, Room west.$'),
        ("Room", "Room top", 'not an outside wall or roof. .* roofs of "Room" are: Room south'),
        ("Core", "South", '"Core" has no outside wall or roof'),
    ],
)
def test_a_wrong_walls_name_suggests_the_zones_own(tmp_path, zone, surface, said):
    core = box("Core", x=(20, 30), inner="south east north west top")
    path = building(tmp_path, UNDER_ANOTHER, box("Up", z=(3, 6)), core)
    with pytest.raises(InputError, match=said):
        placed(path, {"zone": zone, "surface": surface})


def test_the_design_of_a_conditioned_zone_points_to_mixed_mode(tmp_path):
    ideal = (
        "HVACTemplate:Thermostat, T, , 20, , 26; HVACTemplate:Zone:IdealLoadsAirSystem, Room, T;"
    )
    free, cooled = (solarchimney.init(building=building(tmp_path, ROOM, s)) for s in ("", ideal))
    assert ["without a mixed_mode" in text.replace("\n#", "") for text in (free, cooled)] == [
        False,
        True,
    ]


def test_a_design_without_a_zone_is_not_steered_to_the_attic(tmp_path):
    with pytest.raises(InputError, match="inspect` lists the zones") as refused:
        placed(building(tmp_path, attic(), UNDER_ANOTHER), {})
    assert "Attic" not in str(refused.value)
