"""What users stored with a release opens whole: designs, networks, sweeps, IDFs and FMUs."""

import json
import re
import shutil
import subprocess
import sys
import tomllib
import warnings

import pytest

import solarchimney
from compatibility import listing
from solarchimney.design.reader import read_design
from solarchimney.studies.sweeping import inputs
from support import eso, model, plain_energyplus, steady

SWEEPS = ["alone", "network", "building"]


def test_each_key_of_its_designs_arrives_with_its_value(release):
    for path in listing.designs(release).values():
        content, design = tomllib.loads(path.read_text("utf-8")), read_design(path)
        (table,), (device,) = content.get("chimney") or content["device"], design.devices
        parts = [(table, device.model), (content.get("room", {}), design.room)]
        branches = {f"branch_{n}": own for n, own in enumerate(table.get("branch", []), start=1)}
        parts += [((table | branches)[name], part) for name, part in device.model.parts.items()]
        parts += [(content.get("costs", {}), design.costs)]
        for given, part in parts:
            numbers = {k: v for k, v in given.items() if isinstance(v, int | float)}
            assert {key: part.settings[key] for key in numbers} == numbers, path


@pytest.mark.parametrize("kind", ["measured", "chimney", "inlet", "surrogate"])
def test_its_networks_give_the_same_answers(release, kind):
    folder = release / "networks" / kind
    then = json.loads((folder / "answers.json").read_bytes())
    now = listing.network_answers(folder / "network.json", then["inputs"])
    assert now == pytest.approx(then["outputs"], rel=1e-9)


def journal_in(folder, release, name):
    """Copies a release's journal there, and returns its rows, the narrower chimney's first.

    They stand in the order in which they finished.
    """
    shutil.copy(release / f"sweeps/{name}.jsonl", folder / "sweep.jsonl")
    entries = (folder / "sweep.jsonl").read_text("utf-8").splitlines()[1:]
    rows = [json.loads(entry)["row"] for entry in entries]
    (flow,) = (key for key in rows[0] if key.endswith(".mean_mass_flow"))
    return sorted(rows, key=lambda row: row[flow])


@pytest.mark.parametrize("name", SWEEPS)
def test_its_journals_are_read_whole(release, tmp_path, monkeypatch, name):
    """Under the release's own version number, no case is left to run."""
    rows = journal_in(tmp_path, release, name)
    monkeypatch.setattr(inputs, "__version__", release.name)
    table = listing.sweep(release, name, tmp_path)
    assert table[list(rows[0])].to_dict("records") == rows
    assert (tmp_path / "sweep.jsonl").read_bytes() == (
        release / f"sweeps/{name}.jsonl"
    ).read_bytes()


@pytest.mark.parametrize("name", SWEEPS)
def test_its_cases_are_run_again_with_the_reason_and_its_rows_stay(release, tmp_path, name):
    journal_in(tmp_path, release, name)
    journal = tmp_path / "sweep.jsonl"
    before = re.sub(r'(mean_mass_flow": )[^,]+', r"\g<1>999", journal.read_text("utf-8"))
    journal.write_text(before, "utf-8")
    reason = f"2 cases .* solarchimney {release.name}.* {solarchimney.__version__}"
    with pytest.warns(solarchimney.SolarChimneyWarning, match=reason):
        table = listing.sweep(release, name, tmp_path)
    assert table.filter(like="mean_mass_flow").squeeze().between(0.01, 2).all()
    after = journal.read_text("utf-8")
    assert after.startswith(before)
    assert len(after.splitlines()) == 5

    with warnings.catch_warnings(action="error", category=solarchimney.SolarChimneyWarning):
        assert listing.sweep(release, name, tmp_path).equals(table)
    assert journal.read_text("utf-8") == after


def test_its_attached_idf_runs_with_todays_fmu(release, tmp_path):
    idf = tmp_path / "attached.idf"
    flow = "Output:Variable, *, Zone Ventilation Mass Flow Rate, Timestep;"
    idf.write_text((release / idf.name).read_text("utf-8") + flow, "utf-8")
    solarchimney.build(release / "energyplus_examples/cooler/chimney.toml", tmp_path, fmi=1)
    assert "** Severe" not in plain_energyplus(idf)
    assert eso(tmp_path)["CLASSROOM:Zone Ventilation Mass Flow Rate"].max() > 0.1


def test_attaching_to_its_attached_idf_replaces_the_chimney(release, tmp_path):
    idf = shutil.copy(release / "attached.idf", tmp_path)
    design = {"chimney": [{"name": "east", "type": "single_channel", "azimuth": 90}]}
    text = solarchimney.attach(idf, design, tmp_path).idf.read_text("utf-8")
    assert "SolarChimney_east" in text
    assert "SolarChimney_south" not in text


def test_running_its_attached_idf_is_running_the_building_within(release, tmp_path):
    examples = release / "energyplus_examples/classroom"
    attached, bare = (
        solarchimney.run(
            building, examples / "chimney.toml", listing.WEATHER, tmp_path, period=listing.PERIOD
        ).timeseries
        for building in (release / "attached.idf", examples / "classroom.idf")
    )
    assert attached.equals(bare)


STEP_EACH = """
import sys, solarchimney
for fmu in [solarchimney.Stepper(path) for path in sys.argv[1:]]:
    fmu.set(irradiance=700, room_temperature=28)
    fmu.step(7200)
    print(fmu["mass_flow"])
"""


@pytest.mark.parametrize("python", [False, True], ids=["native", "python"])
def test_its_fmus_run_in_one_process_with_todays(release, released_command, tmp_path, python):
    design = release / "templates/wall.toml"
    released_command("build", design, "-o", tmp_path / "old", *["--python"] * python)
    fmus = [tmp_path / "old/south.fmu", *solarchimney.build(design, tmp_path, python=python)]
    flows = []
    for order in (fmus, fmus[::-1]):
        done = subprocess.run([sys.executable, "-c", STEP_EACH, *order], capture_output=True)
        assert done.returncode == 0, done.stderr
        flows.append([float(word) for word in done.stdout.split()])
    assert flows[0] == flows[1][::-1]
    assert min(flows[0]) > 0.05


def test_its_surrogate_still_runs_and_says_if_its_laws_are_old(release):
    network = str(release / "networks/surrogate/network.json")
    old, shipped = model(type="chimney_ann", network=network), model(type="chimney_ann")
    sunny = {"irradiance": 600, "wind_speed": 2}
    assert steady(old, **sunny)["mass_flow"] == pytest.approx(
        steady(shipped, **sunny)["mass_flow"], rel=0.05
    )
    assert any("train chimney_ann" in note for note in old.advice()) == (release.name == "0.1.0")
    assert not shipped.advice()
