"""Machines that share a cache each get a batch that they can run, and the same numbers."""

import os
import platform
import shutil
import subprocess
import sys

import pytest

from solarchimney_fmu.contract.system import assemble
from solarchimney_fmu.export.c_source import batch_sources
from solarchimney_fmu.export.compiler import shared_library
from solarchimney_fmu.export.platforms import PLATFORMS
from solarchimney_fmu.export.processor import AVX2, AVX512, BASELINE, own_vectors
from support import model

PROGRAM = """
from solarchimney_fmu.export.processor import own_vectors
from solarchimney_fmu.models.single_channel import SingleChannel
from solarchimney_fmu.simulation.batch import Run, run_batch
sun = {"irradiance": [0, 700, 300]}
runs = [Run(SingleChannel({"gap": n / 50}), sun, 600) for n in range(5, 15)]
print(own_vectors())
print([found["mass_flow"][-1].hex() for _, found in sorted(run_batch(enumerate(runs)))])
print([run.alone()["mass_flow"][-1].hex() for run in runs])
"""
LEVELS = [BASELINE, AVX2, AVX512]
on_x86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="the levels are those of x86")


def ran(*runner, **environment):
    done = subprocess.run(
        [*runner, sys.executable, "-c", PROGRAM],
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


@on_x86
@pytest.mark.parametrize(
    ("level", "disabled"), [(BASELINE, "X86_V3 X86_V4 AVX2"), (AVX2, "X86_V4 AVX512_SKX")]
)
def test_each_level_that_this_processor_has_gives_the_same_bits(level, disabled):
    if LEVELS.index(own_vectors()) < LEVELS.index(level):
        pytest.skip("this processor lacks the level")
    used, in_batch, alone = ran(NPY_DISABLE_CPU_FEATURES=disabled)
    assert (used, in_batch) == (str(level), alone)


@on_x86
@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("qemu-x86_64"), reason="qemu is not installed")
def test_older_processors_run_from_a_cache_that_a_newer_one_filled(tmp_path):
    """qemu stops a program at an instruction that its processor lacks."""
    cache = {"SOLARCHIMNEY_CACHE": str(tmp_path)}
    _, here, _ = ran(**cache)
    for name, level in (("Haswell", AVX2), ("Nehalem", BASELINE)):
        # NumPy's own import crashes if the environment names the real processor's kernels.
        found = ran("qemu-x86_64", "-cpu", name, OPENBLAS_CORETYPE=name, **cache)
        assert found == [str(level), here, here]


@pytest.mark.slow
@pytest.mark.parametrize("name", PLATFORMS)
def test_a_batch_compiles_for_every_platform(name):
    for vectors in LEVELS if "x86" in name else [BASELINE]:
        sources = batch_sources(assemble(model()), vectors.lanes)
        assert b"sc_batch_size" in shared_library(sources, PLATFORMS[name], vectors.flags)
