"""A model that is meant for a preprocessor gets a message that names the right one."""

import pytest

import solarchimney
from support import ONE_DAY, SAN_FRANCISCO, classroom, command, design, run_without_report

LEAKS = (
    "ZoneInfiltration:DesignFlowRate, Vents and leaks, Classroom, Always, AirChanges/Hour, , , ,"
)
INCLUDE = ("! One air change an hour.", "##include more.idf")
GROUND = "GroundHeatTransfer:Control, Slab, No, Yes;"
ON_SLAB = ("Ground, , NoSun", "GroundSlabPreprocessorAverage, , NoSun")
WIDTH = "Parametric:SetValueForRun, $width, 9, 10;"
MODELS = {
    "include": ([INCLUDE], "", "EPMacro"),
    "condition": ([], "##if #[1 EQS 1]\nOutput:SQLite, Simple;\n##endif\n", "EPMacro"),
    "in a field that we read": ([("  9, 0, 0,", "  =$width, 0, 0,")], WIDTH, "ParametricPre"),
    "in another field": ([(f"{LEAKS} 1.0", f"{LEAKS} =$width")], WIDTH, "ParametricPre"),
    "slab": ([ON_SLAB], GROUND, "Slab and Basement"),
}


@pytest.mark.parametrize("route", ["run", "attach"])
@pytest.mark.parametrize("model", MODELS)
def test_the_message_names_the_line_and_the_tool(tmp_path, route, model):
    edits, objects, tool = MODELS[model]
    building = classroom(tmp_path, *edits, add=objects)
    (tmp_path / "d.toml").write_text(solarchimney.init())
    status, _, error = command(
        route, building, tmp_path / "d.toml", "-w", SAN_FRANCISCO, "-o", tmp_path / "out"
    )
    # The tool can still be run on what `attach` writes, if we need nothing from it.
    is_written = route == "attach" and model in ("in another field", "slab")
    assert (status, (tmp_path / "out").exists()) == (0 if is_written else 2, is_written)
    assert f"{building}, line " in error
    assert tool in error


def test_ground_objects_that_no_surface_uses_are_commented_out(tmp_path):
    results = run_without_report(
        classroom(tmp_path, add=GROUND), design(), tmp_path, period=ONE_DAY
    )
    assert any("GroundHeatTransfer:Control" in e for e in results.summary["energyplus"]["edits"])
