"""Many rooms' sentences as one, sentences in other units, and the project's name."""

import pytest

from solarchimney.design.reader import read_design
from solarchimney.errors import InputError
from solarchimney.report import air_text
from solarchimney.report.display_units import SI, Units
from solarchimney.report.wording import first_sentences, merged
from support import design


def test_like_lines_become_one_with_their_range():
    lines = [
        "Room 1: for 1,200 hours it is above 20 C.",
        "Room 12: for 9.5 hours it is above 20 C.",
        "Room 2: for 30 hours it is below 20 C.",
        "Room 1: ashrae_62_1 fails.",
        "Room 2: ashrae_62_2 fails.",
    ]
    assert merged(lines, ["Room 1", "Room 2", "Room 12"]) == [
        "Room 1 and Room 12: for 9.5\u20131,200 hours it is above 20 C.",
        *lines[2:],
    ]


def test_rooms_that_are_numbers_are_not_found_in_the_figures():
    lines = ["1: it is 1.2 m2, or 2 m2.", "2: it is 2.4 m2, or 1 m2."]
    assert merged(lines, "124") == ["1 and 2: it is 1.2\u20132.4 m2, or 1\u20132 m2."]


def test_a_range_keeps_the_signs():
    assert merged(["a: down to -3.5 C.", "b: down to -12 C."], "ab") == [
        "a and b: down to -12 to -3.5 C."
    ]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("It is 1.5 m. Move it.", "It is 1.5 m."),
        ("Its water is above 20 C. Draw more.", "Its water is above 20 C."),
        ('"St. Mary" has no roof. Give one.', '"St. Mary" has no roof.'),
    ],
)
def test_a_first_sentence_ends_where_it_does(text, first):
    assert first_sentences(text) == first


@pytest.mark.parametrize(
    ("si", "ip"),
    [
        ("0.3 m above", "0.98 ft above"),
        ("outside 10 to 30 C", "outside 50 to 86 °F"),
        ("-5 C and 3 K", "23 °F and 5.4 °F"),
        ("1,200 kWh in 5 months", "4,095 kBtu in 5 months"),
        ("3, 6 and 9 m up", "9.8, 20 and 30 ft up"),
        ("12 Pa", "0.048 in. of water"),
        ("adds 120\u2013250 kWh", "adds 409\u2013853 kBtu"),
        ("above 40 C (up to 50 C)", "above 104 °F (up to 122 °F)"),
        ('"Wall 2 m" of Room 3 m', '"Wall 2 m" of Room 3 m'),
    ],
)
def test_a_sentence_is_converted_but_for_the_users_names(si, ip):
    assert Units("ip").sentence(si, ["Room 3 m"]) == ip
    assert SI.sentence(si) == si


def test_a_shortfall_is_never_rounded_away():
    air = {"rule": "r", "required": 187.8, "required_then": 187.8, "delivered_mean": 250}
    zone = {"outdoor_air_l_s": air | {"delivered_then": 187.76}}
    assert air_text.cells(zone, SI)[-1] == "187.76 of 187.80"


def test_a_project_has_its_own_name_or_its_buildings_or_its_files(tmp_path):
    assert read_design(design() | {"Project": {"NAME": " A\n b "}}).project_name("B") == "A b"
    (tmp_path / "east wing.toml").write_text('[[chimney]]\ntype = "tower"')
    found = read_design(tmp_path / "east wing.toml")
    assert (found.project_name("B"), found.project_name()) == ("B", "east wing")


@pytest.mark.parametrize(
    ("project", "said"),
    [
        ("School", r"Start it with \[project\]"),
        ({"title": "School"}, 'not a key of .project.*"?name'),
        ({"name": "x" * 121}, "up to 120 characters"),
    ],
)
def test_a_wrong_project_is_refused(project, said):
    with pytest.raises(InputError, match=said):
        read_design(design() | {"project": project})
