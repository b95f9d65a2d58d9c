"""A program written against a release keeps working: every name that it could use is there."""

import json
import shutil
import subprocess
import sys

import pytest

import solarchimney
from compatibility import listing
from compatibility.listing import recorded
from solarchimney.design.reader import read_design


def broken(released, today):
    """What has gone, and what a released function or command now needs besides."""
    released, today = set(released), set(today)
    gone = [fact for fact in released - today if listing.NEEDS not in fact]
    demands = [fact for fact in today - released if listing.NEEDS in fact]
    return sorted(gone + [fact for fact in demands if fact.split(listing.NEEDS)[0] in released])


def test_functions_classes_and_arguments(release):
    assert broken(recorded(release, "python"), listing.python_names()) == []


def test_commands_and_flags(release):
    assert broken(recorded(release, "flags"), listing.flags()) == []


def test_fmu_variables(release, tmp_path):
    today = listing.fmu_variables(release, tmp_path)
    assert broken(recorded(release, "fmu_variables"), today) == []


def test_the_parameters_and_connectors_of_modelica_components(release, tmp_path):
    if release.name == "0.1.0":
        pytest.skip("it wrote no Modelica")
    today = listing.modelica_names(release, tmp_path)
    assert broken(recorded(release, "modelica"), today) == []


def test_its_program_runs_and_gets_every_file_summary_key_and_column(release, tmp_path):
    today = listing.result_names(release, tmp_path / "copy")
    assert broken(recorded(release, "results"), today) == []


def test_design_keys_with_their_ranges_and_choices(release):
    refusals = []
    for line in recorded(release, "design_keys"):
        table, key, values = line.split(" ", 2)
        for value in json.loads(values):
            try:
                read_design(listing.design_with(table, key, value))
            except solarchimney.InputError as error:
                refusals.append(f"{table}: {error}")
    assert refusals == []


def test_the_names_and_units_of_weather_columns(release):
    columns = map(json.loads, recorded(release, "weather_columns"))
    assert [column for column in columns if not listing.is_read_as(*column)] == []


def test_the_names_of_templates_and_examples(release):
    for path in release.glob("templates/*.toml"):
        assert "format_version" in solarchimney.init(path.stem)
    for path in release.glob("energyplus_examples/*/chimney.toml"):
        with pytest.raises(solarchimney.InputError, match="no such weather file"):
            solarchimney.demo(example=path.parent.name, weather="missing.epw")


@pytest.mark.parametrize(
    "script",
    [
        "simulate_year.py",
        "step_and_roll_back.py",
        "edit_python_fmu.py",
        "energyplus_control.py",
        "modelica_room.py",
        pytest.param("compare.py", marks=pytest.mark.slow),
    ],
)
def test_its_example_scripts_run(release, tmp_path, script):
    (path,) = shutil.copytree(release, tmp_path / "copy").rglob(script)
    arguments = [listing.WEATHER, "out"] * (script == "energyplus_control.py")
    done = subprocess.run(
        [sys.executable, path, *arguments], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    if script == "edit_python_fmu.py":  # its edit would miss a moved file without a word
        as_built, edited = (float(line.split()[-2]) for line in done.stdout.splitlines())
        assert edited < as_built - 1
