"""The example scripts run, and show what they claim to."""

import re
import runpy
import subprocess
import sys

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from solarchimney.design.reader import read_design
from solarchimney_fmu.contract.system import Role, assemble
from solarchimney_fmu.rooms.chimney_group import ChimneyGroup
from solarchimney_fmu.simulation.series import run_series
from support import (
    ROOT,
    SAN_FRANCISCO,
    classroom,
    eso,
    model,
    needs_pyfmi,
    plain_energyplus,
)

EXAMPLES = ROOT / "energyplus_examples"


def printed_numbers(script, *arguments):
    done = subprocess.run(
        [sys.executable, EXAMPLES / script, *arguments], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return [float(number) for number in re.findall(r"\d+\.\d+", done.stdout)]


@pytest.mark.slow
def test_simulate_year():
    changes, efficiencies = np.reshape(printed_numbers("python/simulate_year.py"), (12, 2)).T
    assert (changes > 2).all()
    assert ((efficiencies > 0.1) & (efficiencies < 0.7)).all()


def test_step_and_roll_back():
    wide_open, _, flow, target = printed_numbers("python/step_and_roll_back.py")
    assert abs(flow - target) < 0.01 < wide_open - target


@pytest.mark.slow
def test_edit_python_fmu():
    as_built, with_more_reflection = printed_numbers("python/edit_python_fmu.py")
    assert with_more_reflection < as_built - 1


@pytest.mark.slow
def test_energyplus_control(tmp_path):
    flushed, without = printed_numbers("python/energyplus_control.py", SAN_FRANCISCO, tmp_path)
    assert flushed < without - 0.3


def test_two_fmus_under_pyfmis_master_converge_on_both_chimneys_as_one_system(
    tmp_path, monkeypatch
):
    needs_pyfmi()
    monkeypatch.chdir(tmp_path)
    simulate = runpy.run_path(str(EXAMPLES / "python/pyfmi_master.py"))["simulate"]
    example = simulate.__globals__
    both = ChimneyGroup(None, **{side: model(**example["CHIMNEY"]) for side in ("east", "west")})

    def error(step):
        """As a share of the peak flow."""
        example["STEP"], ends = step, (3600 * example["HOURS"] / step).astype(int)
        *suns, outdoors = example["weather"](step * np.arange(ends[-1]))
        inputs = {}
        for side, sun in zip(both.parts, suns, strict=True):
            inputs[f"{side}.irradiance"], inputs[f"{side}.ambient_temperature"] = sun, outdoors
            inputs[f"{side}.room_temperature"] = example["ROOM_TEMPERATURE"]
        together = run_series(both, inputs, step)
        expected = np.array([together[f"{side}.mass_flow"][ends - 1] for side in both.parts])
        return np.abs(simulate(tmp_path / "fmus") - expected).max() / expected.max()

    own = example["STEP"]
    fine, coarse = error(own), error(2 * own)
    assert fine < 0.003  # as the manual says
    assert coarse / fine == pytest.approx(2, rel=0.2)  # all of it comes from the lag of one step
    assert [path.name for path in tmp_path.iterdir()] == ["fmus"]


def test_eppys_edits_reach_energyplus_and_the_users_file_stays_as_it_is(tmp_path, capsys):
    original = classroom(tmp_path, ("Lighting", "Iluminación"))
    before = original.read_bytes()
    main = runpy.run_path(str(EXAMPLES / "python/edit_with_eppy.py"))["main"]
    main.__globals__["BUILDING"] = original
    main(SAN_FRANCISCO, tmp_path / "out")
    with_chimney, without = map(float, re.findall(r"\d+\.\d+", capsys.readouterr().out))
    assert original.read_bytes() == before
    (coupled,) = (tmp_path / "out/energyplus/with_chimney").glob("*.idf")
    assert "Iluminación" in coupled.read_text(encoding="utf-8")

    edited_as_text = classroom(
        tmp_path / "plain",
        ("Double pane, 2.0, 0.6", "Double pane, 2.0, 0.35"),
        ("People, 30", "People, 34"),
        ("1, 1, , 12, 31, , Sunday", "7, 6, , 7, 7, , Thursday"),
        add="Output:Variable, *, Zone Mean Air Temperature, Timestep;",
    )
    plain_energyplus(edited_as_text)
    peak = eso(edited_as_text.parent)["CLASSROOM:Zone Mean Air Temperature"].max()
    assert without == pytest.approx(peak, abs=0.005)
    assert with_chimney < without - 1


def test_the_modelica_room_and_the_fmu_agree_with_scipy_on_the_same_equations():
    example = runpy.run_path(str(EXAMPLES / "modelica/modelica_room.py"))
    system = assemble(read_design(example["DESIGN"]).devices[0].model)
    functions, outputs = system.functions(), [v.name for v in system.having(Role.OUTPUT)]
    p = [variable.start for variable in system.having(Role.PARAMETER)]

    def inputs(time, room):
        irradiance, ambient = map(float, example["weather"](time))
        given = {"irradiance": irradiance, "ambient_temperature": ambient, "room_temperature": room}
        return [given.get(v.name, v.start) for v in system.having(Role.INPUT)], ambient

    def rates(time, x):
        (room, wall), (u, ambient) = x[:2], inputs(time, x[0])
        y = dict(zip(outputs, functions["outputs"](x[2:], u, p).full().ravel(), strict=True))
        aired = abs(y["mass_flow"]) * 1006 * (y["supply_temperature"] - room)
        return [
            (400 + 250 * (wall - room) + aired) / (1.2 * 1006 * 50),
            (250 * (room - wall) + 30 * (ambient - wall)) / 3e6,
            *functions["rates"](x[2:], u, p).full().ravel(),
        ]

    start = [22, 22, *functions["initial"](0, inputs(0, 22)[0], p).full().ravel()]
    times = 3600 * np.arange(24, 49, 3)
    expected = solve_ivp(rates, (0, times[-1]), start, "BDF", times, rtol=1e-6, atol=1e-8).y
    temperatures, flows = np.reshape(printed_numbers("modelica/modelica_room.py"), (-1, 2)).T
    assert temperatures == pytest.approx(expected[0], abs=0.01)
    assert flows == pytest.approx(expected[-1], abs=1e-4)
