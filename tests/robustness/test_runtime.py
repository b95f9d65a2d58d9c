"""The C runtime under a careless host, watched by the sanitizers and by valgrind."""

import shutil
import subprocess
import sys
from pathlib import Path

import fmpy
import pytest

import solarchimney
from support import design

WATCHERS = {
    "undefined behaviour": ([sys.executable, "-m", "ziglang", "cc", "-fsanitize=undefined"], []),
    "addresses": (["gcc", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"], []),
    "memcheck": (["gcc"], ["valgrind", "--error-exitcode=9", "--leak-check=full"]),
    "races": (["gcc"], ["valgrind", "--error-exitcode=9", "--tool=helgrind"]),
}
SLOW = [pytest.param(name, marks=pytest.mark.slow) for name in WATCHERS if name != "addresses"]


@pytest.mark.skipif(sys.platform == "win32", reason="the host uses POSIX threads")
@pytest.mark.parametrize("fmi", [1, 2, 3])
@pytest.mark.parametrize("watcher", ["addresses", *SLOW])
def test_it_is_clean(tmp_path, watcher, fmi):
    compiler, runner = WATCHERS[watcher]
    for program in (compiler[0], *runner[:1]):
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")
    (fmu,) = solarchimney.build(design(), tmp_path, fmi=fmi)
    sources = Path(fmpy.extract(fmu, tmp_path / "fmu")) / "sources"
    names = [
        f"-D{v.name.upper()}={v.valueReference}"
        for v in fmpy.read_model_description(fmu).modelVariables
        if v.name in ("irradiance", "mass_flow")
    ]
    files = [
        Path(__file__).with_name("stress.c"),
        *(p for p in sources.glob("*.c") if p.stem != f"fmi{fmi}"),
    ]
    flags = ["-g", "-pthread", f"-DFMI_VERSION={fmi}", f"-I{sources}", *names]
    flags.append(f"-DFMI{fmi}_OVERRIDE_FUNCTION_PREFIX")
    subprocess.run([*compiler, *flags, *files, "-lm", "-o", "host"], cwd=tmp_path, check=True)
    done = subprocess.run([*runner, tmp_path / "host"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    with solarchimney.Stepper(fmu) as stepper:
        stepper.set(irradiance=700)
        stepper.step(600)
        assert float(done.stdout) == pytest.approx(stepper["mass_flow"], rel=1e-9)
