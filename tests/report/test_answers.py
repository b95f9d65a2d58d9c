"""What the summary says of cases in which it could mislead."""

import pytest

from solarchimney.report import first_page, verdict_text, warning_text
from solarchimney.report.display_units import SI
from support import CHICAGO, TWO_DAYS, design, simulate

ROOM = {"temperature": "model", "volume": 180, "floor_area": 60, "occupants": 20}


def summary_of(given):
    return simulate(given | {"room": ROOM}, CHICAGO, period=TWO_DAYS).attrs["summary"]


def test_a_rule_for_only_some_of_the_hours_says_so_and_so_does_a_room_model():
    summary = summary_of(design() | {"compliance": {"min_ach": 0.1, "share_of_hours": 0.8}})
    assert verdict_text.labels(summary)["min_ach"].endswith(", in 80 % of hours")
    assert "in 80 % of the occupied hours" in warning_text.conditions(summary, SI)[0]
    assert "from a simple room model" in verdict_text.warmth(summary, SI)[-1]


def test_a_room_that_is_not_assessed_does_not_count_as_failing():
    chimneys = [design(name=zone, zone=zone)["chimney"][0] for zone in ("Hall", "Office")]
    rules = [{"zone": "Hall", "min_ach": 0.01}, {"zone": "Office", "rules": "cibse_tm52"}]
    lead = first_page.lead(summary_of({"chimney": chimneys, "compliance": rules}))
    assert "Hall passes the minimum ACH" in lead
    assert "there is no verdict on Office" in lead


@pytest.mark.parametrize(
    ("keys", "is_low"), [({}, True), ({"stack_height": 1.5}, False), ({"roof_height": 3}, False)]
)
def test_an_outlet_below_its_ceiling_is_not_silently_taken_to_clear_the_roof(keys, is_low):
    warnings = " ".join(summary_of(design(length=2, **keys))["warnings"])
    assert ("it is 2.0 m above the ground and the room is 3.0 m high" in warnings) == is_low


@pytest.mark.parametrize(("keys", "margin"), [({}, -2.4), ({"opening_area": 3}, 0.6)])
def test_a_tower_without_an_opening_has_no_openable_area(keys, margin):
    (verdict,) = summary_of(design(type="tower", **keys) | {"compliance": {"rules": "imc_402"}})[
        "compliance"
    ]
    assert verdict["with_chimney"]["margin"] == pytest.approx(margin)
