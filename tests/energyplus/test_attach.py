"""What `attach` writes runs under plain EnergyPlus, and keeps the user's text."""

import shutil
import subprocess

import pytest
from eppy.modeleditor import IDF

import solarchimney
from solarchimney.energyplus.engine.installation import find_engine
from support import CLASSROOM, MODELS, TWO_DAYS, classroom, command, design, eso, plain_energyplus

FLOW = "Output:Variable, *, Zone Ventilation Mass Flow Rate, Timestep;"


def flows(idf, zone="CLASSROOM"):
    """Of the FMU, and as the zone gets it."""
    assert "** Severe" not in plain_energyplus(idf)
    reported = eso(idf.parent)
    of_fmu = reported["SOLARCHIMNEY_SOUTH__MASS_FLOW:Schedule Value"].abs()
    assert of_fmu.max() > 0.02
    return list(of_fmu), pytest.approx(
        list(reported[f"{zone}:Zone Ventilation Mass Flow Rate"]), rel=0.01, abs=1e-7
    )


def test_it_runs_under_plain_energyplus_from_a_folder_with_spaces_and_accents(tmp_path):
    building = classroom(tmp_path / "mes modèles", add=FLOW, name="salle d'été.idf")
    before = building.read_bytes()
    attached = solarchimney.attach(building, design(), tmp_path / "résultats, 1", period=TWO_DAYS)
    of_fmu, of_zone = flows(attached.idf)
    assert of_fmu == of_zone
    assert building.read_bytes() == before


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_the_users_text_is_kept_and_each_edit_is_listed(tmp_path, newline):
    building = classroom(tmp_path, ("Timestep, 6;", "Timestep, 1; ! hourly"), ("\n", newline))
    attached = solarchimney.attach(building, design(), tmp_path / "out")
    assert attached.edits[:1] == [
        "line 9: Timestep, steps an hour: 1 -> 6 (the coupling lags by two time steps)"
    ]
    assert attached.idf.read_bytes().startswith(
        building.read_bytes().replace(b"Timestep, 1;", b"Timestep, 6;")
    )


def test_a_zone_with_brackets_in_its_name_gets_the_air_under_plain_energyplus(tmp_path):
    names = ("Zone, Classroom;", "Zone, Room (east);"), (" Classroom, ", " Room (east), ")
    flow = "Output:Variable, *, Zone Ventilation Mass Flow Rate, Timestep;"
    building = classroom(tmp_path, *names, add=flow)
    plain_energyplus(solarchimney.attach(building, design(), tmp_path / "out", period=TWO_DAYS).idf)
    assert eso(tmp_path / "out")["ROOM (EAST):Zone Ventilation Mass Flow Rate"].mean() > 0.1


def test_attaching_again_replaces_the_chimney(tmp_path):
    fresh = solarchimney.attach(CLASSROOM, design(name="west", azimuth=90), tmp_path / "fresh")
    first = solarchimney.attach(CLASSROOM, design(), tmp_path / "first")
    for folder in ("second", "first"):
        again = solarchimney.attach(first.idf, design(name="west", azimuth=90), tmp_path / folder)
        assert again.idf.read_bytes() == fresh.idf.read_bytes()


def test_it_never_replaces_the_users_building(tmp_path):
    building = classroom(tmp_path)
    (tmp_path / "design.toml").write_text(solarchimney.init())
    status, _, error = command("attach", building, tmp_path / "design.toml", "-o", tmp_path)
    assert (status, "would be replaced" in error) == (2, True)
    assert building.read_text() == CLASSROOM.read_text()


def test_each_run_period_gets_an_idf_of_its_own(tmp_path):
    office = MODELS / "ASHRAE901_OfficeSmall_STD2019_Denver.idf"
    with pytest.warns(solarchimney.SolarChimneyWarning, match="3 run periods"):
        attached = solarchimney.attach(office, design(zone="Perimeter_ZN_1"), tmp_path)
    for number, path in enumerate([attached.idf, *attached.other_periods], start=1):
        live = [
            line.strip()
            for line in path.read_text().splitlines()
            if line.strip().startswith("RUNPERIOD")
        ]
        assert [line[:11] for line in live] == [f"RUNPERIOD {number}"]


def test_a_schedule_file_still_resolves_when_the_output_is_moved(tmp_path):
    (tmp_path / "données").mkdir()
    (tmp_path / "données/Use.csv").write_text("0.5\n" * 8760)
    schedule = "Schedule:File, Half, Fraction, ..\\données\\use.csv, 1, 0;"
    building = classroom(tmp_path / "model", add=schedule + FLOW)
    half_open = design(control={"type": "schedule", "schedule": "half"})
    solarchimney.attach(building, half_open, tmp_path / "out", period=TWO_DAYS)
    shutil.move(tmp_path / "out", tmp_path / "données/moved")
    flows(tmp_path / "données/moved/classroom.idf")
    assert eso(tmp_path / "données/moved")[
        "SOLARCHIMNEY_SOUTH__DAMPER_POSITION:Schedule Value"
    ].iloc[-1] == pytest.approx(0.5)


def test_epjson_is_converted(tmp_path):
    building = classroom(tmp_path, add=FLOW)
    subprocess.run(
        [*find_engine().command, "--convert-only", building.name], cwd=tmp_path, check=True
    )
    attached = solarchimney.attach(
        building.with_suffix(".epJSON"), design(), tmp_path / "out", period=TWO_DAYS
    )
    of_fmu, of_zone = flows(attached.idf)
    assert of_fmu == of_zone


def test_an_eppy_object_goes_in_and_comes_out(tmp_path):
    if IDF.getiddname() is None:
        IDF.setiddname(str(find_engine().folder / "Energy+.idd"))
    building = IDF(str(classroom(tmp_path, add=FLOW)))
    building.idfobjects["RunPeriod"][0].End_Month = 1
    coupled = solarchimney.attach(building, design(), tmp_path / "out").as_eppy()
    assert building.idfobjects["ExternalInterface"].list1 == []
    coupled.idfobjects["RunPeriod"][0].End_Day_of_Month = 2
    coupled.saveas(str(tmp_path / "out/edited.idf"))
    of_fmu, of_zone = flows(tmp_path / "out/edited.idf")
    assert (len(of_fmu), of_fmu) == (2 * 144, of_zone)

    # eppy drops the comments that mark our objects, and they must still be replaced.
    again = solarchimney.attach(coupled, design(), tmp_path / "again")
    assert flows(again.idf)[0] == of_fmu
