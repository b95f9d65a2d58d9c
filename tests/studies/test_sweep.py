import contextlib
import json
import os
import signal
import subprocess
import sys
import threading
import time

import pandas as pd
import psutil
import pytest

import solarchimney
from solarchimney.studies.sweeping import inputs, worker
from solarchimney.studies.sweeping.cases import designs
from solarchimney.studies.variation import variations
from support import CHICAGO, SAN_FRANCISCO, TAMPA, TWO_DAYS, classroom, command, design, page_text

DESIGN = '[[chimney]]\nname = "south"\ntype = "single_channel"\n[compliance]\nmin_ach = 4\n'
COUNT = 300
ARGUMENTS = ["--vary", "length=1:4", "gap=0.1:0.3", "material=steel,brick", "--samples", COUNT]


def arguments(folder, output):
    (folder / "d.toml").write_text(DESIGN)
    return ["sweep", folder / "d.toml", "-w", CHICAGO, "-o", folder / output, *map(str, ARGUMENTS)]


def recorded(folder):
    path = folder / "sweep.jsonl"
    return path.read_text().splitlines()[1:] if path.exists() else []


def is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture(scope="module")
def on_one_core(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweep")
    assert command(*arguments(folder, "out"), "--jobs", 1).status == 0
    return (folder / "out/sweep.csv").read_bytes()


def test_each_row_of_a_grid_is_what_simulate_gives(tmp_path):
    vary = {"south.length": "1:3:2", "control.setpoint": [18, 21], "room.volume": [30]}
    base = design(control={"type": "cooling"}) | {"room": {"temperature": 23}}
    table = solarchimney.sweep(
        base, [CHICAGO, TAMPA], tmp_path, vary=vary, period="04-01:04-07", jobs=1
    )
    assert len(table) == 8
    for row in table.to_dict("records"):
        case = design(
            length=row["south.length"],
            control={"type": "cooling", "setpoint": row["control.setpoint"]},
        )
        case["room"] = {"temperature": 23, "volume": 30}
        alone = solarchimney.simulate(case, CHICAGO.with_name(row["weather"]), period="04-01:04-07")
        assert row["room.mean_chimney_air_changes"] == pytest.approx(
            alone["south.air_changes"].mean()
        )
    assert list(pd.read_csv(tmp_path / "sweep.csv", index_col="case")) == list(table)


def test_with_two_rooms_and_a_device_every_figure_is_that_of_simulate(tmp_path):
    def given(tilt=90, occupants=2):
        chimneys = [
            {"type": "single_channel", "zone": n, "name": f"on {n}", "tilt": tilt} for n in "ab"
        ]
        chimneys[1] |= {"backdraught_damper": True, "control": {"type": "cooling"}}
        return {
            "chimney": chimneys,
            "device": [{"type": "air_heater", "tilt": tilt, "mass_flow": 0.02}],
            "room": {"temperature": "model", "occupants": occupants},
            "compliance": {"rules": ["en_16798_co2"], "min_ach": 3},
        }

    options = {"period": "06-01:06-03", "step": 900}
    vary = {"tilt": "30:90:5", "room.occupants": [1, 3]}
    table = solarchimney.sweep(given(), CHICAGO, tmp_path, vary=vary, **options)
    for row in table[::3].to_dict("records"):
        case = given(row["tilt"], row["room.occupants"])
        summary = solarchimney.simulate(case, CHICAGO, **options, reruns=False).attrs["summary"]
        assert len(summary["compliance"]) == 4
        for verdict in summary["compliance"]:
            for key in ("verdict", "margin", "share_met", "longest_shortfall_hours"):
                own = row[f"{verdict['zone']}.{verdict['rule']}.{key}"]
                assert own == verdict["with_chimney"][key]
        for zone in "ab":
            without = summary["zones"][zone]["without_chimney"]
            assert row[f"{zone}.peak_temperature_without"] == without["peak_temperature"]
            chimney = summary["chimneys"][f"on {zone}"]
            assert row[f"on {zone}.mean_mass_flow"] == chimney["mean_mass_flow"]
        assert row["air_heater_3.efficiency"] == summary["devices"]["air_heater_3"]["efficiency"]
        assert row["warnings"] == " ".join(summary["warnings"])


def test_a_sample_fills_its_space_and_a_larger_one_extends_it():
    varied = variations({"gap": "0:16", "material": "steel,brick"})
    sample = designs(varied, 16, 0, 1)
    assert sorted(int(gap) for gap, _ in sample) == list(range(16))
    assert [material for _, material in sample].count("steel") == 8
    assert designs(varied, 40, 0, 1)[:16] == sample


def test_a_failed_case_is_recorded_and_the_rest_run(tmp_path):
    (tmp_path / "broken.epw").write_text(CHICAGO.read_text()[:3000])
    with pytest.warns(solarchimney.SolarChimneyWarning, match="3 cases failed"):
        table = solarchimney.sweep(
            design(),
            [CHICAGO, tmp_path / "broken.epw"],
            tmp_path,
            vary={"gap": [-1, 0.2]},
            period=TWO_DAYS,
            jobs=1,
        )
    assert table["south.mean_mass_flow"].notna().tolist() == [False, True, False, False]
    assert "gap must be from" in table["error"][1]
    assert table["error"][4].startswith("broken.epw")
    assert "3 of the 4 cases could not be run" in page_text(tmp_path / "sweep.html")


@pytest.mark.parametrize(
    ("vary", "said"),
    [
        ("lenght=1,2", 'Did you mean "length"'),
        ("gap=3:1", "LOWEST:HIGHEST"),
        ("room.occupants=10,40 --building any.idf", "would change nothing"),
        ("gap", "Give each key once"),
        ("gap=0:1:999999 tilt=1,2", "1 to 1,000,000 cases"),
    ],
)
def test_a_wrong_variation_is_refused_before_anything_runs(tmp_path, vary, said):
    done = command(*arguments(tmp_path, "out")[:6], "--vary", *vary.split())
    assert (done.status, (tmp_path / "out").exists()) == (2, False)
    assert said in done.err


@pytest.mark.slow
def test_a_killed_sweep_on_two_cores_resumes_to_the_table_of_one(tmp_path, on_one_core):
    words, folder = [*arguments(tmp_path, "out"), "--jobs", "2"], tmp_path / "out"
    process = psutil.Popen(
        [sys.executable, "-m", "solarchimney", *words], stderr=subprocess.DEVNULL
    )
    wait_for(lambda: len(recorded(folder)) >= 5)
    workers = process.children(recursive=True)
    process.kill()
    process.wait()
    wait_for(lambda: not any(map(is_alive, workers)))
    before = recorded(folder)
    assert len(before) < COUNT
    with (folder / "sweep.jsonl").open("a") as file:
        file.write('\n{"case": "cut sh')

    done = command(*words)
    assert f"Running {COUNT - len(before)} cases" in done.err
    keys = [json.loads(line)["case"] for line in recorded(folder) if line.endswith("}")]
    assert len(keys) == len(set(keys)) == COUNT
    assert (folder / "sweep.csv").read_bytes() == on_one_core


def test_by_default_and_in_tasks_that_are_cut_short_it_gives_the_same_table(
    tmp_path, on_one_core, monkeypatch
):
    monkeypatch.setattr(worker, "_SECONDS_A_TASK", 0)
    assert command(*arguments(tmp_path, "out")).status == 0
    assert (tmp_path / "out/sweep.csv").read_bytes() == on_one_core
    assert len(recorded(tmp_path / "out")) == COUNT


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal to a process group")
def test_ctrl_c_while_the_threads_compile_starts_no_further_compiler(tmp_path):
    process = psutil.Popen(
        [sys.executable, "-m", "solarchimney", *arguments(tmp_path, "out")],
        env=os.environ | {"SOLARCHIMNEY_CACHE": str(tmp_path / "cache")},
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    wait_for(lambda: (tmp_path / "cache/zig").exists())
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait() == 130
    assert not (tmp_path / "cache/libraries").exists()


def test_a_changed_design_is_not_taken_for_finished(tmp_path):
    flows = [
        solarchimney.sweep(design(width=w), CHICAGO, tmp_path, period=TWO_DAYS)[
            "south.mean_mass_flow"
        ][1]
        for w in (1, 2)
    ]
    assert flows[1] > 1.3 * flows[0]


def test_only_the_cases_that_another_version_finished_are_said_to_run_again(tmp_path, monkeypatch):
    (tmp_path / "d.toml").write_text(DESIGN)
    words = ["sweep", tmp_path / "d.toml", "-w", CHICAGO, "-o", tmp_path, "--period", TWO_DAYS]
    assert command(*words, "--jobs", 1, "--vary", "gap=-1,0.1,0.2").status == 0
    monkeypatch.setattr(inputs, "__version__", "99.0")
    assert "run again" not in command(*words, "--jobs", 1, "--vary", "gap=0.3").err
    said = command(*words, "--jobs", 1, "--vary", "gap=-1,0.2,0.25,0.3").err
    reason = f"1 case was run again, because the results of solarchimney {solarchimney.__version__}"
    assert said.index("another version") < said.index("Running 3 cases") < said.index(reason)
    assert len(recorded(tmp_path)) == 3 + 1 + 3


def test_a_worker_of_another_version_gives_no_row(tmp_path, monkeypatch):
    monkeypatch.setattr(inputs, "__version__", "99.0")  # here, but not in the workers
    with pytest.raises(solarchimney.SolarChimneyError, match=r"has version .*, not 99\.0"):
        solarchimney.sweep(design(), CHICAGO, tmp_path, vary={"gap": [0.1, 0.2]}, jobs=2)
    assert recorded(tmp_path) == []


@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker_gives_the_same_table(tmp_path, on_one_core):
    """The workers have caches and folders of their own, and the inputs vanish once it starts."""
    started, address_file = [], tmp_path / "scheduler.json"

    def start(name, *words):
        (home := tmp_path / name).mkdir()
        own = {"TMPDIR": str(home), "SOLARCHIMNEY_CACHE": str(home / "cache")}
        program = [
            sys.executable,
            "-m",
            "dask",
            *words,
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
        ]
        started.append(
            subprocess.Popen(program, cwd=home, env=os.environ | own, stderr=subprocess.DEVNULL)
        )

    def interfere():
        wait_for(lambda: (tmp_path / "out/sweep.jsonl").exists())
        weather.unlink()
        wait_for(lambda: len(recorded(tmp_path / "out")) >= 10)
        started[1].kill()
        done_at_the_kill.append(len(recorded(tmp_path / "out")))

    weather, done_at_the_kill = tmp_path / CHICAGO.name, []
    weather.write_bytes(CHICAGO.read_bytes())
    try:
        start("scheduler", "scheduler", "--port", "0", "--scheduler-file", address_file)
        wait_for(lambda: address_file.exists() and address_file.read_text().endswith("}"))
        address = json.loads(address_file.read_text())["address"]
        for name in ("first", "second"):
            start(name, "worker", address, "--nthreads", "1", "--no-nanny")
        threading.Thread(target=interfere, daemon=True).start()
        words = [weather if word == CHICAGO else word for word in arguments(tmp_path, "out")]
        done = command(*words, "--scheduler", address)
    finally:
        for process in started:
            process.kill()
            process.wait()
    assert done.status == 0, done.err
    assert done_at_the_kill[0] < COUNT
    assert all((tmp_path / name / "cache").exists() for name in ("first", "second"))
    assert (tmp_path / "out/sweep.csv").read_bytes() == on_one_core


def test_through_energyplus_a_row_is_what_run_gives_and_a_schedule_file_goes_along(tmp_path):
    (tmp_path / "half.csv").write_text("0.5\n" * 8760)
    building = classroom(tmp_path, add="Schedule:File, Half, Fraction, half.csv, 1, 0;\n")
    given = design(control={"type": "flow", "target_flow": 5, "schedule": "Half"})
    table = solarchimney.sweep(
        given,
        SAN_FRANCISCO,
        tmp_path / "out",
        vary={"width": [1, 2]},
        building=building,
        period=TWO_DAYS,
        jobs=2,
    )
    zone = solarchimney.run(
        building, given, SAN_FRANCISCO, tmp_path / "run", period=TWO_DAYS
    ).summary["zones"]["Classroom"]
    assert table["Classroom.peak_temperature"][1] == zone["with_chimney"]["peak_temperature"]
    assert table["Classroom.peak_temperature"][2] < table["Classroom.peak_temperature"][1]
    assert "classroom.idf, simulated in EnergyPlus" in page_text(tmp_path / "out/sweep.html")


def test_workers_start_after_a_python_fmu_has_run_and_their_death_is_reported(
    tmp_path, monkeypatch
):
    options = {"vary": {"gap": [0.1, 0.2]}, "period": TWO_DAYS, "jobs": 2}
    with solarchimney.Stepper(solarchimney.build(design(), tmp_path, python=True)[0]):
        assert len(solarchimney.sweep(design(), CHICAGO, tmp_path / "first", **options)) == 2
    (tmp_path / "solarchimney_fmu.py").write_text("raise ImportError")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(solarchimney.SolarChimneyError, match="A worker process died"):
        solarchimney.sweep(design(), CHICAGO, tmp_path / "second", **options)
