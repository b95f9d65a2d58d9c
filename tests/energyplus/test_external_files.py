"""EnergyPlus finds the files that a building names, though our copy of it runs elsewhere."""

import re
import shutil

import pytest

import solarchimney
from support import (
    ONE_DAY,
    SAN_FRANCISCO,
    classroom,
    design,
    engine_output,
    eso,
    plain_energyplus,
    run_without_report,
)

TABLE = """Table:IndependentVariable, x, , , , , , , Tables\\axis.csv, 1, 1;
    Table:IndependentVariableList, axes, x; Table:Lookup, Squares, axes, , , , , , values.csv, 2, 1;
    EnergyManagementSystem:CurveOrTableIndexVariable, squares, Squares;
    EnergyManagementSystem:GlobalVariable, found;
    EnergyManagementSystem:Program, Look, SET found = @CurveValue squares 3;
    EnergyManagementSystem:ProgramCallingManager, M, BeginTimestepBeforePredictor, Look;
    EnergyManagementSystem:OutputVariable, Found, found, Averaged, ZoneTimestep;
    Output:Variable, *, Found, Timestep;"""
# The engine that comes with this package has no standard library, so this plugin imports nothing.
PLUGIN = """
import helper

class Plugin:
    def _detect_overridden(self):
        return ["on_end_of_zone_timestep_after_zone_reporting"]

    def on_end_of_zone_timestep_after_zone_reporting(self, state):
        return 0
"""
INSTANCE = "PythonPlugin:Instance, Mine, No, mine, Plugin;"
SEARCH_PATHS = {
    "none": ("", "."),
    "relative": ("PythonPlugin:SearchPaths, Own, Yes, Yes, No, ..\\library;", "../library"),
    "no paths": ("PythonPlugin:SearchPaths, Own;", "."),
}


def with_table(folder):
    building = classroom(folder, add=TABLE)
    (folder / "tables").mkdir()
    (folder / "tables/axis.csv").write_text("1\n2\n3\n4\n")
    (folder / "values.csv").write_text("1,1\n2,4\n3,9\n4,16\n")
    return building


def test_run_finds_the_files_of_a_table(tmp_path):
    results = run_without_report(with_table(tmp_path / "model"), design(), tmp_path, period=ONE_DAY)
    assert set(engine_output(results)["EMS:Found"]) == {9}


def test_attaching_twice_takes_them_along(tmp_path):
    first = solarchimney.attach(with_table(tmp_path / "model"), design(), tmp_path / "first")
    shutil.rmtree(tmp_path / "model")
    second = solarchimney.attach(first.idf, design(), tmp_path / "second", period=ONE_DAY)
    shutil.rmtree(tmp_path / "first")
    plain_energyplus(second.idf)
    assert set(eso(tmp_path / "second")["EMS:Found"]) == {9}


def test_a_missing_file_is_named_with_its_line(tmp_path):
    building = with_table(tmp_path / "model")
    (tmp_path / "model/values.csv").unlink()
    with pytest.warns(solarchimney.SolarChimneyWarning, match=r"line \d+: there is no file values"):
        solarchimney.attach(building, design(), tmp_path / "out")


def with_plugin(folder, search_paths, helper_folder):
    building = classroom(folder, add=INSTANCE + search_paths)
    (folder / "mine.py").write_text(PLUGIN)
    (folder / helper_folder).mkdir(exist_ok=True)
    (folder / helper_folder / "helper.py").touch()
    return building


@pytest.mark.parametrize("model", SEARCH_PATHS.values(), ids=SEARCH_PATHS)
def test_a_python_plugin_and_its_imports_are_found_after_attaching_twice(tmp_path, model):
    first = solarchimney.attach(with_plugin(tmp_path / "model", *model), design(), tmp_path / "a/b")
    second = solarchimney.attach(first.idf, design(), tmp_path / "c/d", period=ONE_DAY)
    assert len(re.findall("(?m)^[^!\n]*PythonPlugin:SearchPaths,", second.idf.read_text())) == 1
    plain_energyplus(second.idf)


@pytest.mark.parametrize("model", ["none", "relative"])
def test_a_sweep_finds_them_too(tmp_path, model):
    building = with_plugin(tmp_path / "model", *SEARCH_PATHS[model])
    keys = {"vary": {"gap": [0.2]}, "building": building, "period": ONE_DAY, "jobs": 1}
    rows = solarchimney.sweep(design(), SAN_FRANCISCO, tmp_path / "out", **keys)
    assert rows["south.mean_mass_flow"].item() > 0.01


def test_a_plugin_in_a_folder_that_an_idf_cannot_name_is_refused(tmp_path):
    building = with_plugin(tmp_path / "one, two", *SEARCH_PATHS["none"])
    with pytest.raises(solarchimney.InputError, match="a folder with a comma"):
        solarchimney.attach(building, design(), tmp_path / "out")
