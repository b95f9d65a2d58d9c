"""The piece of wall that a chimney covers leaves infiltration as it was, by EnergyPlus's report."""

import re

import pytest

import solarchimney
from energyplus.blocks import box, building, window
from support import design, mostly_slow, plain_energyplus

RATE = 0.002  # m3/s for each m2
AREA = 2 * (10 + 6) * 3 + 10 * 6  # of a box's walls and roof
ALWAYS = "Schedule:Constant, Always, , 1;"
# EnergyPlus counts one copy of an opaque door on top of its wall, and no window.
OPENINGS = window("Pane", "Room south", (8, 9)) + "Door, Way in, Shell, Room east, 2, 1, 0.1, 1, 2;"
SPACES = "Space, Back, Room; Space, Front, Room; SpaceList, Both, Back, Front;" + box(
    "Room"
).replace("Shell, Room, ,", "Shell, Room, Front,", 2).replace(
    "Shell, Room, ,", "Shell, Room, Back,"
)
LISTED = box("Room") + OPENINGS + box("Other", x=(20, 30)) + "ZoneList, All, Room, Other;"


def leak(place, method="Flow/ExteriorArea"):
    fields = f"Leak, {place}, Always, {method}, , , {RATE}, , 1, 0, 0, 0"
    return f"{ALWAYS} ZoneInfiltration:DesignFlowRate, {fields};"


def leaking_areas(idf):
    """Of each zone: its design flow in the .eio file, over the rate."""
    errors = plain_energyplus(idf)
    assert ("** Severe" in errors, "SOLARCHIMNEY" in errors.upper()) == (False, False), errors
    found = {}
    for row in (line.split(",") for line in (idf.parent / "eplusout.eio").read_text().splitlines()):
        if row[0].strip() == "ZoneInfiltration Airflow Stats Nominal":
            found[row[4]] = found.get(row[4], 0) + float(row[7]) / RATE
    return found


def attached(path, out, **keys):
    return solarchimney.attach(path, design(zone="Room", length=3, **{"width": 4} | keys), out).idf


@pytest.mark.parametrize(
    ("parts", "areas"),
    mostly_slow(
        [
            (LISTED + leak("All"), {"ROOM": AREA + 2, "OTHER": AREA}),
            (box("Room") + leak("Room"), {"ROOM": AREA}),
            (box("Room") + leak("Room", "Flow/ExteriorWallArea"), {"ROOM": AREA - 60}),
            (SPACES + leak("Room"), {"ROOM": AREA}),
            (SPACES + leak("Both"), {"ROOM": AREA}),
            (SPACES + leak("Front"), {"ROOM": 30 + 18}),
            (SPACES + leak("Back"), {"ROOM": AREA - 30 - 18}),
            ("Space, Only, Room;" + box("Room") + leak("Only"), {"ROOM": AREA}),
        ],
        quick=[0],
    ),
    ids=["list", "zone", "walls", "spaces", "space list", "its space", "other space", "sole space"],
)
def test_the_covered_piece_adds_no_infiltration(tmp_path, parts, areas):
    idf = attached(building(tmp_path, parts), tmp_path / "out")
    assert leaking_areas(idf) == pytest.approx(areas, abs=0.6)  # the piece has 12 m2


@pytest.mark.parametrize("has_comments", [True, False])
def test_attaching_again_starts_from_the_buildings_own_rate(tmp_path, has_comments):
    def rate(idf):
        return float(re.search(r"Leak, All, Always, [\w/]+, , , ([^,]+)", idf.read_text())[1])

    first = attached(building(tmp_path, LISTED + leak("All")), tmp_path / "first")
    if not has_comments:  # as eppy saves it
        first.write_text(re.sub("!.*", "", first.read_text()))
    again = attached(first, tmp_path / "again")
    assert rate(first) == rate(again) == pytest.approx(RATE * 158 / 170, rel=1e-5)
    assert len(re.findall("(?m)^ZoneInfiltration", again.read_text())) == 1  # the other zone's rest
    assert rate(attached(first, tmp_path / "apart", position=[5, -2, 0])) == RATE
