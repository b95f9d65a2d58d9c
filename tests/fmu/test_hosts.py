"""The FMUs in hosts other than fmpy, and on other platforms."""

import os
import shutil
import struct
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import fmpy
import pytest

import solarchimney
from solarchimney_fmu.export.cache import cache_folder
from solarchimney_fmu.export.platforms import PLATFORMS, own_platform
from support import design, flows_in_a_ramp

LIBCOSIM_HOST = """
import sys
from libcosimpy.CosimEnums import CosimVariableType
from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimManipulator import CosimManipulator
from libcosimpy.CosimObserver import CosimObserver
from libcosimpy.CosimSlave import CosimLocalSlave

execution = CosimExecution.from_step_size(600e9)
slave = CosimLocalSlave(sys.argv[1], "chimney")
index = execution.add_local_slave(slave)
observer, manipulator = CosimObserver.create_last_value(), CosimManipulator.create_override()
execution.add_observer(observer)
execution.add_manipulator(manipulator)
for step in range(12):
    manipulator.slave_real_values(index, [int(sys.argv[2])], [80.0 * step])
    assert execution.step()
    print("flow", observer.last_real_values(index, [int(sys.argv[3])])[0])
"""


def ramp(fmu):
    flows = flows_in_a_ramp(fmu)
    assert flows[-1] > 0.05
    return flows


def references(fmu):
    by_name = {v.name: v.valueReference for v in fmpy.read_model_description(fmu).modelVariables}
    return [str(by_name[name]) for name in ("irradiance", "mass_flow")]


def compile_c(target, sources, product, *flags):
    command = [sys.executable, "-m", "ziglang", "cc", "-target", target, "-O2", *flags]
    cache = {"ZIG_GLOBAL_CACHE_DIR": str(cache_folder() / "zig")}
    subprocess.run(
        [*command, *sources, "-o", product.name],
        check=True,
        cwd=product.parent,
        env=os.environ | cache,
    )


def in_c_host(fmu, platform, folder, *runner):
    fmpy.extract(fmu, folder)
    host = folder / ("host.exe" if platform.suffix == ".dll" else "host")
    compile_c(platform.target, [Path(__file__).with_name("host.c")], host)
    library = f"./binaries/{platform.folder}/south{platform.suffix}"
    resources = (folder / "resources").as_uri()
    if platform.suffix == ".dll":
        resources = resources.replace("file://", "file:///Z:")  # Wine's drive for the root
    arguments = [library, fmpy.read_model_description(fmu).guid, *references(fmu), resources]
    environment = {"PATH": os.defpath, "WINEPREFIX": str(folder / "wine"), "WINEDEBUG": "-all"}
    environment["LANG"] = "C.UTF-8"
    done = subprocess.run(
        [*runner, host, *arguments], cwd=folder, env=environment, capture_output=True, check=True
    )
    return [float(line) for line in done.stdout.split()]


@pytest.mark.parametrize("fmi", [1, 2])
def test_libcosim_runs_it(built, fmi):
    pytest.importorskip("libcosimpy")
    arguments = [sys.executable, "-c", LIBCOSIM_HOST, built(fmi), *references(built(fmi))]
    lines = subprocess.run(
        arguments, capture_output=True, text=True, check=True
    ).stdout.splitlines()
    assert [float(line[5:]) for line in lines if line.startswith("flow")] == ramp(built(fmi))


def test_a_plain_c_host_runs_it(built, tmp_path):
    assert in_c_host(built(2), own_platform(), tmp_path) == ramp(built(2))


def test_its_own_sources_compile_to_the_same_fmu(built, tmp_path):
    fmpy.extract(built(2), tmp_path / "fmu")
    (library,) = (tmp_path / "fmu/binaries").rglob("south.*")
    library.unlink()
    listed = (
        fmpy.read_model_description(built(2)).buildConfigurations[0].sourceFileSets[0].sourceFiles
    )
    sources = [tmp_path / "fmu/sources" / name for name in listed]
    flags = ["-shared", "-fPIC", "-DFMI2_OVERRIDE_FUNCTION_PREFIX"]
    compile_c(own_platform().target, sources, library, *flags)
    rebuilt = Path(shutil.make_archive(tmp_path / "rebuilt", "zip", tmp_path / "fmu"))
    assert ramp(rebuilt.rename(tmp_path / "rebuilt.fmu")) == pytest.approx(ramp(built(2)), rel=1e-9)


IN_FMPY = """
import sys, fmpy
inputs = {"irradiance": 500}
print(fmpy.simulate_fmu(sys.argv[1], stop_time=600, start_values=inputs)["mass_flow"][-1])
"""


def unpacked_under(folder, fmu, script=IN_FMPY, **variables):
    folder.mkdir()
    command = [sys.executable, "-c", script, fmu]
    environment = os.environ | {"TMPDIR": str(folder)} | variables
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def test_the_python_fmu_runs_under_any_folder(built, tmp_path):
    odd = unpacked_under(tmp_path / "José 100% 教室 a%20b%41", built("python"))
    assert odd.returncode == 0, odd.stderr
    native = unpacked_under(tmp_path / "plain", built(2))
    assert float(odd.stdout) == pytest.approx(float(native.stdout), rel=1e-6)


def test_where_the_python_fmu_cannot_start_it_says_so(built, tmp_path):
    script = "import sys, solarchimney; solarchimney.Stepper(sys.argv[1])"
    done = unpacked_under(tmp_path / "a%20b%20c", built("python"), script)
    assert (done.returncode, "set TMPDIR or TEMP" in done.stderr) == (1, True)


LOADED_THREE_TIMES = """
import sys, fmpy
for _ in range(2):
    fmpy.simulate_fmu(sys.argv[1], stop_time=600, output_interval=600)
kept = fmpy.instantiate_fmu(fmpy.extract(sys.argv[1]), fmpy.read_model_description(sys.argv[1]))
print(len({line.split(None, 5)[5] for line in open("/proc/self/maps") if "pythonfmu.so" in line}))
"""
# With these glibc unmaps what is freed, so that any later use of it is a crash and not a chance.
UNMAP_WHEN_FREED = (
    "glibc.malloc.mmap_threshold=0:glibc.malloc.mmap_max=1000000:glibc.malloc.tcache_count=0"
)


@pytest.mark.skipif(sys.platform != "linux", reason="it needs glibc")
def test_the_host_of_a_python_fmu_exits_cleanly(built, tmp_path):
    """The first copy of pythonfmu's library stays, the second goes, and the host keeps a third."""
    fmu = built("python")
    done = unpacked_under(tmp_path / "t", fmu, LOADED_THREE_TIMES, GLIBC_TUNABLES=UNMAP_WHEN_FREED)
    assert (done.returncode, done.stdout) == (0, "2\n"), done.stderr


@pytest.mark.skipif(
    sys.platform != "linux" or not sysconfig.get_config_var("Py_ENABLE_SHARED"),
    reason="it needs Linux, and a Python with a shared library",
)
def test_a_plain_c_host_with_python_preloaded_runs_the_python_fmu(built, tmp_path):
    python = Path(*sysconfig.get_config_vars("LIBDIR", "INSTSONAME"))
    variables = [f"LD_PRELOAD={python}", f"PYTHONPATH={sysconfig.get_path('platlib')}"]
    variables.append(f"GLIBC_TUNABLES={UNMAP_WHEN_FREED}")
    found = in_c_host(built("python"), own_platform(), tmp_path, "env", *variables)
    assert found == pytest.approx(ramp(built(2)), rel=1e-6)


@pytest.mark.slow
def test_the_python_fmus_windows_binary_finds_its_library_under_an_accent(built, tmp_path):
    """Wine has no Python, so the native FMU's library stands where pythonfmu's does."""
    if not shutil.which("wine"):
        pytest.skip("wine is not installed")
    (fmu,) = solarchimney.build(design(), tmp_path, platform="all")
    binary = "binaries/win64/south.dll"
    with (
        zipfile.ZipFile(fmu) as native,
        zipfile.ZipFile(built("python")) as python,
        zipfile.ZipFile(tmp_path / "mixed.fmu", "w") as mixed,
    ):
        mixed.writestr("modelDescription.xml", native.read("modelDescription.xml"))
        mixed.writestr("resources/pythonfmu.dll", native.read(binary))
        mixed.writestr(binary, python.read(binary))
    windows = PLATFORMS["windows-x86_64"]
    found = in_c_host(tmp_path / "mixed.fmu", windows, tmp_path / "José Müller 100%", "wine")
    assert found == pytest.approx(ramp(fmu), rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "runner"),
    [
        ("windows-x86_64", ["wine"]),
        ("linux-aarch64", ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]),
    ],
)
def test_other_platforms_give_the_linux_result(tmp_path, name, runner):
    if not shutil.which(runner[0]):
        pytest.skip(f"{runner[0]} is not installed")
    (fmu,) = solarchimney.build(design(), tmp_path, platform="all")
    found = in_c_host(fmu, PLATFORMS[name], tmp_path / "unpacked", *runner)
    assert found == pytest.approx(ramp(fmu), rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("fmi", [1, 2, 3])
def test_all_platforms_are_in_the_folders_that_the_standard_names(tmp_path, fmi):
    (fmu,) = solarchimney.build(design(), tmp_path, fmi=fmi, platform="all")
    with zipfile.ZipFile(fmu) as archive:
        binaries = {n[9:]: archive.read(n) for n in archive.namelist() if "south." in n}
    intel, arm = 0x01000007, 0x0100000C
    if fmi == 3:
        assert set(binaries) == {
            *("x86_64-linux/south.so", "aarch64-linux/south.so", "x86_64-windows/south.dll"),
            *("x86_64-darwin/south.dylib", "aarch64-darwin/south.dylib"),
        }
        assert struct.unpack_from("<II", binaries["aarch64-darwin/south.dylib"]) == (
            0xFEEDFACF,
            arm,
        )
        return
    assert set(binaries) == {
        "linux64/south.so",
        "aarch64-linux/south.so",
        "win64/south.dll",
        "darwin64/south.dylib",
    }
    universal = binaries["darwin64/south.dylib"]
    assert struct.unpack_from(">II", universal) == (0xCAFEBABE, 2)
    for entry, processor in ((8, intel), (28, arm)):
        kind, _, offset, size, bits = struct.unpack_from(">5I", universal, entry)
        assert (kind, offset % 2**bits) == (processor, 0)
        assert struct.unpack_from("<II", universal, offset) == (0xFEEDFACF, processor)
        assert b"DoStep" in universal[offset : offset + size]
