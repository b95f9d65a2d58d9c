"""The other models, and the bundled examples, in real EnergyPlus."""

import subprocess
import sys

import pytest

import solarchimney
from support import (
    CLASSROOM,
    ROOT,
    SAN_FRANCISCO,
    TAMPA,
    classroom,
    engine_output,
    mostly_slow,
    run,
)

EXAMPLES = ROOT / "energyplus_examples"
COOLER = {"type": "tube_bank", "tubes_per_row": 40, "tube_length": 1.5, "water_temperature": 12}


@pytest.mark.parametrize(
    "example", mostly_slow(zip(["roof", "cooler", "three_cavity", "preheater"]), quick=(0,))
)
def test_each_example_airs_the_room(tmp_path, example):
    results = solarchimney.run(
        CLASSROOM,
        EXAMPLES / example / "chimney.toml",
        SAN_FRANCISCO,
        tmp_path,
        period="09-11:09-13",
    )
    (chimney,) = results.summary["chimneys"].values()
    assert results.summary["energyplus"]["severe_errors"] == []
    assert (chimney["peak_mass_flow"] > 0.1, chimney["hours_with_status"]) == (True, 0)
    assert chimney["uncertainty"]["mean_mass_flow"]["low"] < chimney["mean_mass_flow"]
    heat = chimney.get("inlet_heat_kwh", 0)
    assert (heat > 5, heat < -5) == (example == "preheater", example == "cooler")


@pytest.mark.slow
def test_a_tower_stands_on_the_roof_and_airs_the_room(tmp_path):
    results = run(
        CLASSROOM, tmp_path, type="tower", collector_radius=3, tower_radius=0.3, stack_height=3
    )
    assert "on the roof" in results.summary["chimneys"]["south"]["position"]
    assert results.summary["zones"]["Classroom"]["mean_chimney_air_changes"] > 1


def test_the_zones_heat_balance_shows_the_coolers_heat_and_moisture(tmp_path):
    """Without people, lights or computers, the cooler is the zone's only internal gain."""
    names = (
        "Air Heat Balance Internal Convective Heat Gain Rate",
        "Total Internal Latent Gain Rate",
    )
    outputs = "".join(f"Output:Variable, Classroom, Zone {name}, Timestep;\n" for name in names)
    empty = (
        ("Until: 12:00, 1,", "Until: 12:00, 0,"),
        ("13:00, 0.2,", "13:00, 0,"),
        ("16:00, 1,", "16:00, 0,"),
    )
    building = classroom(tmp_path, *empty, add=outputs)
    results = run(
        building, tmp_path, TAMPA, length=4, width=2, inlet=COOLER, backdraught_damper=True
    )
    sensible, latent = (
        engine_output(results)[f"CLASSROOM:Zone {name}"].to_numpy() for name in names
    )
    heat, water = (
        results.timeseries[f"south.inlet.{n}"].to_numpy() for n in ("heat_flow", "condensation")
    )
    assert heat.mean() < -300
    assert abs(sensible - heat)[3:].max() < 0.02 * abs(heat).max()
    assert latent.sum() == pytest.approx(-2.54e6 * water.sum(), rel=0.02)


@pytest.mark.slow
def test_the_surrogates_yearly_air_is_within_3_percent_of_the_physical_models(tmp_path):
    text = (EXAMPLES / "three_cavity/chimney.toml").read_text()
    (tmp_path / "ann.toml").write_text(
        text.replace('type = "three_cavity"', 'type = "chimney_ann"')
    )
    physical, learnt = (
        solarchimney.run(CLASSROOM, path, SAN_FRANCISCO, tmp_path / "out").summary
        for path in (EXAMPLES / "three_cavity/chimney.toml", tmp_path / "ann.toml")
    )
    assert learnt["chimneys"]["stack"]["type"] == "chimney_ann"
    flows = [summary["chimneys"]["stack"]["mean_mass_flow"] for summary in (learnt, physical)]
    assert flows[0] == pytest.approx(flows[1], rel=0.03)


@pytest.mark.slow
def test_beside_the_built_in_chimney_ours_agrees_in_sun_and_differs_at_night(tmp_path):
    script = EXAMPLES / "thermal_chimney/compare.py"
    lines = subprocess.run(
        [sys.executable, script, tmp_path], capture_output=True, text=True, check=True
    ).stdout.splitlines()
    ours, built_in = ([float(word) for word in line.split()[-3:]] for line in lines[-2:])
    assert built_in[1] == pytest.approx(ours[1], rel=0.3)
    assert built_in[2] < 0.05 * ours[2]
