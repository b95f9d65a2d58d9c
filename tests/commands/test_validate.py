"""The expected values are the papers' own, which `validate` holds."""

import math

import pandas as pd
import pytest

from solarchimney.report.html_page import Grid
from solarchimney.studies.published import bouchair, garcia_galindo, lipnicki, stellenbosch
from solarchimney.studies.validation import cavities, channel, inlets, thesis_studies, tower
from solarchimney.studies.validation.section import Check, rms
from support import command, reference_file

#: The misses that docs/validation.md reports. One that is mended must be taken out of both.
MISSES = {
    "Its flow with aluminium, over that with steel",
    "chimney_ann, G3, copper, flap, 2 m of stack, room at 22 °C: temperatures, RMS",
    "chimney_ann, G5, nickel, no suction, room at 22 °C: temperatures, RMS",
}


@pytest.mark.parametrize(
    "section",
    [channel.table_4_1, tower.tower, inlets.tube_bank, cavities.three_cavity, cavities.surrogate],
)
def test_each_check_is_met_unless_it_is_a_reported_miss(section):
    checks = [item for item in section() if isinstance(item, Check)]
    assert checks
    assert [check for check in checks if check.is_met == (check.name in MISSES)] == []


def test_the_published_methods_miss_the_measurements_as_their_papers_do():
    sun, kelvin, measured, *_ = stellenbosch.TABLE_4_1.T
    for view, printed in ((True, 0.13), (False, 0.20)):
        found = stellenbosch.exit_velocity(sun, kelvin, **stellenbosch.RIG, with_view_factor=view)
        assert stellenbosch.rms_error(found, measured) == pytest.approx(printed, abs=0.005)
    velocities = pd.Series(
        [lipnicki.solve(q, **lipnicki.RIG).velocity for q in lipnicki.IRRADIANCES]
    )
    assert rms(velocities - lipnicki.VELOCITIES) == pytest.approx(1.40, abs=0.01)


def test_the_corrected_figures_of_the_tube_banks_are_those_worked_by_hand():
    by_hand = [(0.60, 16.0, 0.095, 40.9), (0.59, 23.5, 0.096, 15.6)]
    for bank, expected in zip(garcia_galindo.BANKS.values(), by_hand, strict=True):
        assert garcia_galindo.sized(bank)[4:] == pytest.approx(expected, rel=0.025)


def test_bouchairs_figures_are_those_of_the_source():
    source = pd.read_csv(reference_file("data/bouchair_mass_flow.csv"), comment="#")
    ours = {
        (*sizes, excess): flow
        for sizes, flows in bouchair.FLOWS.items()
        for excess, flow in zip(bouchair.EXCESSES, flows, strict=True)
        if not math.isnan(flow)
    }
    assert ours == {tuple(row[2:5]): row[5] for row in source.itertuples()}


def test_on_real_weather_the_best_tilt_is_the_thesiss():
    (table,) = (item for item in thesis_studies.thesis_studies() if isinstance(item, Grid))
    assert table.rows[0] == ["Best tilt", "60°", "60°", "60°"]
    assert all(row[-1].startswith("+") for row in table.rows[1:])


@pytest.mark.slow
def test_the_command_writes_the_page(tmp_path):
    done = command("validate", "-o", tmp_path)
    page = (tmp_path / "validation.html").read_text(encoding="utf-8")
    assert (done.status, done.out.count(" fail")) == (0, len(MISSES))
    assert page.count("<img") >= 6
    assert "RMSE on G5 with nickel" in page
