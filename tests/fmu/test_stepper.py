"""`Stepper` does the same on both importers."""

import ctypes
import functools
import gc
import pickle
import sys
import tempfile
import warnings
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import fmpy
import numpy as np
import pytest

import solarchimney
from solarchimney import InputError, SolarChimneyWarning
from solarchimney_fmu.simulation.series import run_series
from support import design, model, needs_pyfmi

EVERY_FLAVOUR, WITH_STATES = [1, 2, 3, "python"], [2, 3, "python"]


@pytest.fixture(params=["fmpy", "pyfmi"])
def importer(request):
    if request.param == "pyfmi":
        needs_pyfmi()
    return request.param


@pytest.fixture
def start(importer):
    return functools.partial(solarchimney.Stepper, importer=importer)


def on_each(flavours, always=False):
    """PyFMI cannot co-simulate FMI 3.0. The Python FMU, slow to load, is not `always` on both."""
    pairs = [("fmpy", f) for f in flavours] + [("pyfmi", f) for f in flavours if f in (1, 2)]
    if "python" in flavours:
        pairs.append(pytest.param("pyfmi", "python", marks=[pytest.mark.slow] * (not always)))
    return pytest.mark.parametrize(("importer", "flavour"), pairs, indirect=["importer"])


def day(stepper, hours=range(6, 18)):
    found = []
    for hour in hours:
        stepper.set(irradiance=60 * hour, wind_speed=hour % 3)
        stepper.step(900)
        found.append(stepper.outputs())
    return found


@on_each(EVERY_FLAVOUR, always=True)
def test_it_gives_what_the_model_gives_without_an_fmu(built, start, flavour):
    hours = np.arange(6.0, 18)
    inputs = {"irradiance": 60 * hours, "wind_speed": hours % 3}
    expected = run_series(model(gap=0.1), inputs, 900)["mass_flow"]
    with start(built(flavour), parameters={"gap": 0.1}, start_time=7200) as stepper:
        flows = [outputs["mass_flow"] for outputs in day(stepper)]
        assert (stepper.time, stepper["gap"]) == (7200 + 12 * 900, 0.1)
    assert flows == pytest.approx(expected, abs=1e-4 * max(expected))


@on_each(WITH_STATES)
def test_rolling_back_repeats_the_result_exactly(built, start, flavour):
    with start(built(flavour, "controlled")) as stepper:
        day(stepper)
        saved, time = stepper.save(), stepper.time
        first = day(stepper)
        day(stepper, range(3))
        stepper.restore(saved)
        assert stepper.time == time
        assert day(stepper) == first


@on_each(WITH_STATES)
def test_a_pickled_state_outlives_its_stepper_and_moves_to_fmpy_and_back(built, start, flavour):
    with start(built(flavour)) as first:
        day(first)
        pickled, expected = pickle.dumps(first.save()), day(first)
    with solarchimney.Stepper(built(flavour)) as second, start(built(flavour)) as third:
        second.restore(pickle.loads(pickled))
        third.restore(second.save())
        assert day(second) == day(third) == expected


@on_each(WITH_STATES)
def test_another_fmus_state_is_refused(built, start, flavour):
    with start(built(flavour)) as first, start(built(flavour, "controlled")) as other:
        with pytest.raises(InputError, match="another FMU's"):
            other.restore(first.save())
        with pytest.raises(InputError, match="what save returned"):
            other.restore(b"state")


def test_a_state_without_a_token_as_in_release_0_1_0_is_judged_by_the_fmu(built, start):
    with start(built(2)) as first, start(built(2, "heavy roof")) as other:
        saved, expected = first.save(), day(first)
        old = type(saved)(saved.time, saved.state)  # as pickle makes it
        first.restore(old)
        assert day(first) == expected
        with pytest.raises(InputError, match="another FMU's"):
            other.restore(old)


def test_fmi_1_has_no_state_to_save(built, start):
    with start(built(1)) as stepper, pytest.raises(InputError, match="--fmi 2"):
        stepper.save()


class _Heap(ctypes.Structure):
    _fields_ = [("before", ctypes.c_size_t * 7), ("in_use", ctypes.c_size_t)]
    _fields_ += [("after", ctypes.c_size_t * 2)]


def test_saving_and_restoring_leak_nothing(built, start):
    """By malloc's own count, as a leak can hide in a process's resident memory."""
    heap = getattr(ctypes.CDLL(None), "mallinfo2", None) if sys.platform == "linux" else None
    if heap is None:
        pytest.skip("only glibc counts the memory in use")
    heap.restype, rounds = _Heap, 2000
    with start(built(2)) as stepper:
        stepper.restore(saved := stepper.save())
        before = heap().in_use
        for _ in range(rounds):
            stepper.restore(stepper.save())
        assert heap().in_use - before < 0.1 * rounds * len(saved.state)


@on_each(EVERY_FLAVOUR)
@pytest.mark.parametrize("bad", [float("nan"), float("inf"), -1e30, 1e6])
def test_a_bad_input_sets_status_is_logged_once_and_is_got_over(built, start, flavour, bad):
    with start(built(flavour)) as hit, start(built(flavour)) as spared:
        with pytest.warns(SolarChimneyWarning, match="^Input ambient_temperature") as logged:
            for _ in range(3):
                hit.set(irradiance=600, ambient_temperature=bad)
                hit.step(600)
                assert hit["status"] == 1
                assert np.isfinite(list(hit.outputs().values())).all()
        assert [warning.filename for warning in logged] == [__file__]
        for stepper in (hit, spared):
            stepper.set(irradiance=600, ambient_temperature=20)
            stepper.step(6 * 3600)
        assert hit.outputs() == pytest.approx(spared.outputs(), rel=1e-3, abs=1e-6)


@on_each(EVERY_FLAVOUR)
@pytest.mark.parametrize("bad", [-0.1, float("nan")])
def test_an_invalid_parameter_fails_initialisation_and_is_named(built, start, flavour, bad):
    with pytest.raises(InputError, match=r"Parameter gap is .* from 0\.01 to 2"):
        start(built(flavour), parameters={"gap": bad})
    with warnings.catch_warnings(action="error"), start(built(flavour)) as next_one:
        day(next_one, [12])


@on_each([1, 2, 3])
def test_a_refused_call_says_why_and_does_no_harm(built, start, flavour):
    with start(built(flavour)) as hit, start(built(flavour)) as spared:
        for call, message in [
            (lambda: hit.step(-60), "step of -60 s"),
            (lambda: hit.step("long"), "must be a number"),
            (lambda: hit.set(irradiance=None), "irradiance must be a number"),
            (lambda: hit.set(iradiance=5), 'Did you mean "irradiance"'),
            (lambda: hit.set(gap=0.1), "not among the FMU's inputs"),
            (lambda: hit["massflow"], 'Did you mean "mass_flow"'),
        ]:
            with pytest.raises(InputError, match=message):
                call()
        assert (day(hit), hit.time) == (day(spared), spared.time)
    with pytest.raises(InputError, match="has been closed"):
        hit.step(60)


@on_each([1, 2])
def test_an_instance_can_still_log_after_later_ones_of_any_version_are_gone(built, start, flavour):
    with start(built(flavour)) as first:
        for later in (1, 2):
            start(built(later)).close()
        solarchimney.Stepper(built(3)).close()
        fmpy.simulate_fmu(built(2), stop_time=1, logger=lambda *_: None)
        gc.collect()
        with pytest.warns(SolarChimneyWarning, match="irradiance"):
            first.set(irradiance=-5)


@on_each([1, 2])
def test_threads_each_get_their_own_error(built, start, flavour):
    def refusal(gap):
        with pytest.raises(InputError) as raised:
            start(fmu, parameters={"gap": gap})
        return str(raised.value)

    fmu, gaps, folder = built(flavour), range(3, 11), Path.cwd()
    with ThreadPoolExecutor(4) as pool:
        for gap, message in zip(gaps, pool.map(refusal, gaps), strict=True):
            assert message.count("Parameter") == message.count(f"gap is {gap}") == 1
    assert Path.cwd() == folder


@on_each([1, 2])
def test_it_leaves_no_file_and_prints_nothing(built, start, flavour, tmp_path, monkeypatch, capfd):
    fmu = built(flavour)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    capfd.readouterr()
    with start(fmu) as stepper, pytest.warns(SolarChimneyWarning):
        stepper.set(irradiance=-5)
        stepper.step(600)
    with pytest.raises(InputError):
        start(fmu, parameters={"gap": -1})
    start(fmu)  # and never closed
    assert list(tmp_path.iterdir()) == []
    assert capfd.readouterr() == ("", "")
    if sys.platform == "linux":
        assert str(tmp_path) not in Path("/proc/self/maps").read_text()


def test_a_design_runs_as_its_fmu_does(built, start):
    with start(design()) as of_design, solarchimney.Stepper(built(2)) as of_file:
        assert day(of_design) == day(of_file)


def test_an_instance_can_still_log_after_another_has_failed_to_start(built, start, tmp_path):
    with zipfile.ZipFile(built(2)) as old, zipfile.ZipFile(tmp_path / "other.fmu", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'guid="', b'guid="x'))
    with start(built(2)) as first:
        with pytest.raises(InputError, match="does not belong"):
            start(tmp_path / "other.fmu")
        gc.collect()
        with pytest.warns(SolarChimneyWarning, match="irradiance"):
            first.set(irradiance=-5)


@on_each([1, 2])
def test_a_damaged_library_is_named(built, start, flavour, tmp_path):
    damaged, folder = tmp_path / "damaged.fmu", Path.cwd()
    with zipfile.ZipFile(built(flavour)) as old, zipfile.ZipFile(damaged, "w") as new:
        for name in old.namelist():
            new.writestr(name, b"text" if name.startswith("binaries") else old.read(name))
    with pytest.raises(InputError, match=r"damaged\.fmu: "):
        start(damaged)
    assert Path.cwd() == folder


def test_pyfmi_refuses_fmi_3_and_says_what_to_do(built):
    with pytest.raises(InputError, match=r'importer="fmpy", or build it with --fmi 2'):
        solarchimney.Stepper(built(3), importer="pyfmi")


def test_without_pyfmi_it_says_how_to_install_it(built, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyfmi", None)
    with pytest.raises(InputError, match="conda install -c conda-forge pyfmi"):
        solarchimney.Stepper(built(2), importer="pyfmi")
