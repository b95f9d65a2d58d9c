"""Every kind of FMU is valid, says what it holds, and gives the same numbers."""

import re
import subprocess
import sys
import zipfile
from collections import Counter

import fmpy
import numpy as np
import pytest
from fmpy.validation import validate_fmu

import solarchimney
from solarchimney_fmu.models import catalogue
from support import ROOT, design
from variant_weeks import inputs_of, simulated
from variants import VARIANTS

FLAVOURS = (1, 2, 3, "python")
#: All flavours hold the same equations, so in the usual run only FMI 2.0 has every variant.
IN_EVERY_FLAVOUR = ("wall", "controlled", "surrogate", "cooler")


@pytest.mark.parametrize(
    ("flavour", "variant"),
    [
        pytest.param(f, v, marks=[pytest.mark.slow] * (f != 2 and v not in IN_EVERY_FLAVOUR))
        for f in FLAVOURS
        for v in VARIANTS
    ],
)
def test_each_flavour_is_valid_and_agrees_with_simulate(built, flavour, variant):
    fmu = built(flavour, variant)
    assert validate_fmu(str(fmu)) == []
    main, table = simulated(variant)
    found = []
    with solarchimney.Stepper(fmu) as stepper:
        for row in inputs_of(fmu, table).to_dict("records"):
            stepper.set(row)
            stepper.step(3600)
            found.append(stepper[main])
    assert np.abs(found - table[main]).max() < 1e-4 * table[main].abs().max()


@pytest.mark.parametrize("fmi", [1, 2, 3])
def test_a_native_fmu_holds_its_sources_and_a_page_but_no_python(built, fmi):
    with zipfile.ZipFile(built(fmi)) as archive:
        names = archive.namelist()
        page = archive.read(f"documentation/{'_main' if fmi == 1 else 'index'}.html").decode()
    assert {"sources/equations.c", "sources/core.c", f"sources/fmi{fmi}.c"} <= set(names)
    assert not [name for name in names if ".py" in name]
    for variable in fmpy.read_model_description(built(fmi)).modelVariables:
        if not variable.name.startswith(("der(", "time")):
            assert f"<td>{variable.name}</td>" in page


def test_every_variable_has_a_unit_and_a_description_and_the_design_is_the_default(tmp_path):
    (fmu,) = solarchimney.build(
        design(length=3.5, control={"type": "cooling", "setpoint": 24}), tmp_path
    )
    variables = {v.name: v for v in fmpy.read_model_description(fmu).modelVariables}
    assert all(v.unit and v.description for v in variables.values())
    assert (float(variables["length"].start), float(variables["control.setpoint"].start)) == (
        3.5,
        24,
    )
    assert (float(variables["damper"].min), float(variables["damper"].max)) == (0, 1)


@pytest.mark.parametrize("variant", VARIANTS)
def test_each_description_stands_alone_as_it_must_in_an_fmu_browser(built, variant):
    variables = fmpy.read_model_description(built(2, variant)).modelVariables
    by_part = [("inlet." in v.name, v.causality, v.description) for v in variables]
    assert [text for text, count in Counter(by_part).items() if count > 1] == []
    leaning = re.compile(r"^(Of|Its|From|Along|Across|Between|Over|At|In) |\b([Ll]ikewise|those)\b")
    assert [v.name for v in variables if leaning.search(v.description)] == []


def test_the_same_design_gives_the_same_bytes(tmp_path):
    first, second = (solarchimney.build(design(gap=0.2), tmp_path / n)[0] for n in "ab")
    assert first.read_bytes() == second.read_bytes()


@pytest.mark.parametrize("name", ["Südfassade 2", "2nd", "南", "int"])
def test_any_name_gives_an_fmu_that_loads(tmp_path, name):
    (fmu,) = solarchimney.build(design(name=name), tmp_path, fmi=1)
    with solarchimney.Stepper(fmu) as stepper:
        assert (fmu.stem, stepper["status"]) == (name, 0)


@pytest.mark.slow
def test_build_fmu_builds_the_catalogue_and_warns_only_of_what_needs_a_site(tmp_path):
    words = [sys.executable, ROOT / "build_fmu.py", "-o", tmp_path]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 0
    assert set(re.findall(r"Warning: (\w+):", done.stderr)) == {"earth_tube", "evaporative_pad"}
    expected = {f"fmi{fmi}/{kind}.fmu" for fmi in (1, 2, 3) for kind in catalogue()}
    assert {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.fmu")} == expected
    assert [
        problem for path in tmp_path.rglob("*.fmu") for problem in validate_fmu(str(path))
    ] == []
