"""`inspect` agrees with EnergyPlus on a building, and names all that would stop a run."""

import re
import subprocess

import pandas as pd
import pytest

import solarchimney
from energyplus import blocks
from solarchimney.energyplus.engine.installation import find_engine
from support import CHICAGO, CLASSROOM, MODELS, classroom, command, reference_file

QUICK = "RefBldgSmallOffice"


def reported_zones(building, folder):
    """From the .eio file. Without its sizing, a building stops soon after it has written that."""
    text = re.sub("!.*", "", building.read_text(errors="replace"))
    text = re.sub(r"(?i)(?<![\w:])(SimulationControl|RunPeriod)\s*,[^;]*;", "", text)
    day = "SimulationControl, No, No, No, No, Yes; RunPeriod, Day, 7, 6, , 7, 6;"
    (folder / "in.idf").write_text(text + day)
    words = [*find_engine().command, "-w", CHICAGO, "in.idf"]
    subprocess.run(words, cwd=folder, capture_output=True)
    lines = (folder / "eplusout.eio").read_text().splitlines()

    def table(title):
        header, *rows = (line.split(",") for line in lines if line.lstrip("! <").startswith(title))
        cells = [dict(zip(map(str.strip, header), row, strict=False)) for row in rows]
        return pd.DataFrame(cells).set_index("Zone Name").rename(index=str.strip)

    zones, gains = table("Zone Information"), table("Zone Internal Gains Nominal")
    copies = zones[["Zone Multiplier", "Zone List Multiplier"]].astype(float).prod(axis=1)
    return pd.DataFrame(
        {
            "floor_area": zones["Floor Area {m2}"],
            "volume": zones["Volume {m3}"],
            "people": gains["# Occupants"],
            "multiplier": copies,
        }
    ).astype(float)


def assert_it_agrees(building, folder):
    found, wanted = solarchimney.inspect(building), reported_zones(building, folder)
    assert found.problems == []
    zones = found.zones.rename(index=str.upper)
    assert list(zones.index) == list(wanted.index)
    for column in wanted:
        allowed = 0.051 if column == "people" else 0.0051  # the file's rounding
        assert dict(zones[column]) == pytest.approx(dict(wanted[column]), abs=allowed), column


@pytest.mark.parametrize(
    "building",
    [
        pytest.param(p, id=p.stem, marks=[] if p.name.startswith(QUICK) else pytest.mark.slow)
        for p in sorted(MODELS.glob("*.idf"))
    ],
)
def test_the_zones_of_a_reference_building_are_as_energyplus_has_them(tmp_path, building):
    assert_it_agrees(building, tmp_path)


def test_a_volume_that_energyplus_gets_wrong_is_warned_of():
    found = solarchimney.inspect(MODELS / "ASHRAE901_Warehouse_STD2019_Denver.idf")
    assert (
        '"Zone2 Fine Storage" as 2953 m3, but some of its surfaces face inward' in found.warnings[0]
    )


def test_energypluss_own_example_of_spaces(tmp_path):
    assert_it_agrees(reference_file("buildings/5ZoneAirCooledWithSpaces.idf"), tmp_path)


def without(text, name):
    return re.sub(rf"BuildingSurface:Detailed, {name},[^;]*;", "", text)


def test_every_way_of_stating_a_size_or_a_crowd(tmp_path):
    def stating(zone, x, fields):
        return blocks.box(zone, x=(x, x + 10)).replace("0, 1, 1;", f"0, 1, 2, {fields};")

    def people(name, place, fields):
        return f"People, {name}, {place}, One, {fields}, 0.3, , Activity;"

    beneath = blocks.box("Below", x=(100, 110), inner="top").replace(
        "Roof, Shell, Below, , Adiabatic, ,", "Ceiling, Shell, Below, , Zone, Above,"
    )
    parts = [
        blocks.box("Plain"),
        blocks.attic(overhang=0.5),
        stating("High", 20, "5"),
        stating("Large", 40, ", 999"),
        stating("Wide", 60, "autocalculate, autocalculate, 75"),
        without(blocks.box("Open", x=(80, 90)), "Open east"),
        beneath,
        without(blocks.box("Above", x=(100, 110), z=(3, 7)), "Above floor"),
        blocks.box("Divided", x=(120, 130)).replace("Divided, , ", "Divided, Hall, "),
        blocks.box("Nook", x=(130, 133)).replace("Nook, , ", "Divided, Booth, ").partition(";")[2],
        "Space, Hall, Divided, , 150, 40; Space, Booth, Divided, , 20;",
        "SpaceList, Both, Hall, Booth; ZoneList, Pair, Plain, High; ZoneGroup, G, Pair, 3;",
        "Schedule:Constant, One, , 1; Schedule:Constant, Activity, , 120;",
        people("A", "Pair", "People, 4, , "),
        people("B", "Wide", "People/Area, , 0.2, "),
        people("C", "Above", "Area/Person, , , 8"),
        people("D", "Both", "People, 3, , "),
        people("E", "Hall", "People/Area, , 0.5, "),
    ]
    assert_it_agrees(blocks.building(tmp_path, *parts), tmp_path)


def test_the_walls_have_their_direction_and_free_area(tmp_path):
    parts = [blocks.box("Room", inner="north top"), blocks.attic()]
    building = blocks.building(tmp_path, *parts, blocks.window("W", "Room south", x=(1, 5)))
    surfaces = solarchimney.inspect(building).surfaces
    assert list(surfaces.query("zone == 'Room'").index) == ["Room south", "Room east", "Room west"]
    assert list(surfaces.loc["Room south"]) == ["Room", "wall", 180, 90, 30, 26]
    slope = 10 * 18**0.5
    assert list(surfaces.loc["Attic north"]) == pytest.approx(
        ["Attic", "roof", 0, 45, slope, slope]
    )


def test_a_zone_is_conditioned_by_equipment_or_a_template(tmp_path):
    office = solarchimney.inspect(MODELS / "RefBldgSmallOfficeNew2004_Chicago.idf").zones
    assert list(office.index[~office["conditioned"]]) == ["Attic"]
    ideal = """HVACTemplate:Thermostat, T, , 20, , 26;
        HVACTemplate:Zone:IdealLoadsAirSystem, CLASSROOM, T;"""
    found = solarchimney.inspect(classroom(tmp_path, add=ideal))
    assert (list(found.zones["conditioned"]), found.problems) == ([True], [])


def test_the_command_prints_the_tables():
    status, out, _ = command("inspect", CLASSROOM)
    assert status == 0
    assert re.search(r"Classroom +63\.0 +201\.6 ", out)
    assert re.search(r"South wall +S 180 +90 ", out)
    assert "is for EnergyPlus 25.2" in out
    assert "It runs the whole year." in out
    assert "Nothing was found that would stop a run" in out


def test_it_gives_the_storeys_heights_and_the_days_that_would_run(tmp_path):
    parts = blocks.box("Room", inner="top"), blocks.attic(), "RunPeriod, Winter, 12, 1, , 1, 31;"
    out = command("inspect", blocks.building(tmp_path, *parts)).out
    assert re.search(r"Room +60\.0 +180\.0 +0\.0 +0\.0 +3\.0 +1 ", out)
    assert re.search(r"Attic +60\.0 +90\.0 +0\.0 +3\.0 +6\.0 +1 ", out)
    assert "It runs 07-06:07-06, 12-01:01-31. For one whole year, give --period 01-01:12-31." in out


def test_all_that_would_stop_a_run_is_named_at_once(tmp_path):
    faults = {
        "ExternalInterface, PtolemyServer;": "of the kind PtolemyServer",
        "Site:VariableLocation, Ship;": "with Site:VariableLocation",
        "ZoneAirBalance:OutdoorAir, B, Classroom, Quadrature, 0, Always;": "in quadrature",
        "Parametric:FileNameSuffix, S, a;": "ParametricPreprocessor",
        "Schedule:File, Lost, , lost.csv, 1, 0;": "there is no file lost.csv",
        "RunPeriod, Never, 2, 30, , 3, 1;": "line",
        "Material, Felt, Fluffy, 0.1, 1, 1000, 1000;": "Fluffy",
        "Zone, Void;": '"Void" has no walls',
    }
    building = classroom(tmp_path, add="\n".join(faults))
    status, out, _ = command("inspect", building)
    assert (status, [said for said in faults.values() if said not in out]) == (0, [])
    assert len(solarchimney.inspect(building).problems) == len(faults)
    assert re.search(r"Classroom +63\.0 ", out)


def test_broken_surfaces_are_all_named_and_leave_the_sizes_unknown(tmp_path):
    broken = [blocks.surface(name, "Wall", "Room", [0, 0, 0, 1]) for name in ("One", "Two")]
    found = solarchimney.inspect(blocks.building(tmp_path, blocks.box("Room"), *broken))
    named = re.findall(r'the surface "(\w+)" needs three', "\n".join(found.problems))
    assert (named, len(found.surfaces)) == (["One", "Two"], 5)
    assert found.zones["volume"].isna().all()
