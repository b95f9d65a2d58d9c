"""An FMU's sources/, as the importers that compile them use them."""

import itertools
import re
import shutil
import subprocess
import sys
from pathlib import Path

import fmpy
import numpy as np
import pytest
from fmpy.build import build_platform_binary

import solarchimney
from solarchimney_fmu.export import compiler
from solarchimney_fmu.export.fmu import native_fmu
from solarchimney_fmu.models.trained_network import TrainedNetwork
from solarchimney_fmu.neural_networks.feedforward import Layer, NeuralNetwork, Range
from support import design, flows_in_a_ramp
from variants import VARIANTS

#: FMPy's own FMI headers. That of FMI 2.0 drops the prefix, and that of FMI 3.0 is the standard's.
HEADERS = Path(fmpy.__file__).parent / "c-code"

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("gcc"), reason="it needs gcc on Linux"
)


def large_network(folder, name, fmi):
    """An FMU with so many weights that its C has CasADi's loops and helper functions."""
    random, sizes = np.random.default_rng(0), (1, 70, 70, 1)
    layers = [
        Layer(random.normal(size=shape) / 8, random.normal(size=shape[1]), "tanh")
        for shape in itertools.pairwise(sizes)
    ]
    network = NeuralNetwork([Range("irradiance", 0, 900)], [Range("mass_flow", 0, 1)], layers)
    device = TrainedNetwork.fitted_to({"network": network})({"network": network})
    (folder / f"{name}.fmu").write_bytes(native_fmu(device, name, fmi))
    return folder / f"{name}.fmu"


def compiled(fmu, folder, *flags, only=None):
    """The object files of the sources that the FMU lists."""
    sources = Path(fmpy.extract(fmu, folder)) / "sources"
    (files,) = fmpy.read_model_description(fmu).buildConfigurations[0].sourceFileSets
    names = [only] if only else files.sourceFiles
    subprocess.run(["gcc", "-ffp-contract=off", *flags, "-c", *names], cwd=sources, check=True)
    return list(sources.glob("*.o"))


def linker_names(objects):
    command = ["nm", "--extern-only", "--defined-only", "--print-file-name", *objects]
    return {line.split()[-1] for line in subprocess.check_output(command, text=True).splitlines()}


@pytest.mark.parametrize("fmi", [2, 3])
def test_the_sources_of_two_fmus_link_into_one_program_that_steps_both(built, tmp_path, fmi):
    fmus = {"south": built(fmi), "east": large_network(tmp_path, "east", fmi)}
    objects, arguments = [], []
    for name, fmu in fmus.items():
        own = compiled(fmu, tmp_path / name)
        assert [found for found in linker_names(own) if not found.startswith(f"{name}_")] == []
        objects += own
        description = fmpy.read_model_description(fmu)
        by_name = {v.name: str(v.valueReference) for v in description.modelVariables}
        arguments += [description.guid, by_name["irradiance"], by_name["mass_flow"]]
    host = [Path(__file__).with_name("two_fmus.c"), f"-DFMI_VERSION={fmi}", f"-I{HEADERS}"]
    subprocess.run(["gcc", *host, *objects, "-lm", "-o", tmp_path / "host"], check=True)
    printed = subprocess.check_output([tmp_path / "host", *arguments], text=True)
    assert np.loadtxt(printed.splitlines()).T.tolist() == [
        flows_in_a_ramp(fmu) for fmu in fmus.values()
    ]


@pytest.mark.slow
@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("fmi", [1, 2, 3])
def test_no_model_gives_the_linker_a_name_without_its_prefix(built, tmp_path, fmi, variant):
    sources = Path(fmpy.extract(built(fmi, variant), tmp_path)) / "sources"
    subprocess.run(["gcc", "-c", *sources.glob("*.c")], cwd=sources, check=True)
    assert {name.partition("_")[0] for name in linker_names(sources.glob("*.o"))} == {"south"}


@pytest.mark.parametrize(
    ("fmi", "flags", "prefix"),
    [
        (2, ["-DFMI2_FUNCTION_PREFIX=own_"], "own_"),
        (2, ["-DFMI2_OVERRIDE_FUNCTION_PREFIX"], ""),
        (2, [f"-I{HEADERS}"], ""),
        (3, [f"-I{HEADERS}"], "south_"),
        (3, [f"-I{HEADERS}", "-DFMI3_FUNCTION_PREFIX=own_"], "own_"),
        (3, ["-DFMI3_OVERRIDE_FUNCTION_PREFIX"], ""),
    ],
)
def test_the_importer_has_the_last_word_on_the_prefix(built, tmp_path, fmi, flags, prefix):
    """With the headers, this also holds every function to the type that the standard gives it."""
    strict = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wno-unused-parameter", "-Werror"]
    objects = compiled(built(fmi), tmp_path, *flags, *strict, only=f"fmi{fmi}.c")
    header = (HEADERS / f"fmi{fmi}Functions.h").read_text(encoding="utf-8")
    functions = re.findall(rf"FullName\((fmi{fmi}\w+)\)", header)
    assert linker_names(objects) == {prefix + name for name in functions}


@pytest.mark.slow
@pytest.mark.parametrize("fmi", [2, 3])
def test_fmpy_compiles_them_to_the_same_fmu(tmp_path, fmi):
    if not shutil.which("cmake"):
        pytest.skip("cmake is not installed")
    fmu = large_network(tmp_path, "east", fmi)
    folder = Path(fmpy.extract(fmu, tmp_path / "fmu"))
    shutil.rmtree(folder / "binaries")
    build_platform_binary(folder, configuration="Debug")
    rebuilt = Path(shutil.make_archive(tmp_path / "rebuilt", "zip", folder))
    assert flows_in_a_ramp(rebuilt.rename(tmp_path / "rebuilt.fmu")) == pytest.approx(
        flows_in_a_ramp(fmu), rel=1e-12
    )


def test_a_design_of_another_name_needs_no_compiler(built, tmp_path, monkeypatch):
    built(2)
    monkeypatch.setattr(compiler, "_zig", None)
    (fmu,) = solarchimney.build(design(name="never_built_before"), tmp_path)
    assert flows_in_a_ramp(fmu) == flows_in_a_ramp(built(2))
