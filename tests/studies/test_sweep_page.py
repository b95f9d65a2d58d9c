"""sweep.html. A room at 30 C in still, dark air at 20 C draws about 1 m/s through 5 m of height.

The rule's 4 ACH of 60 m3 are 0.067 m3/s, so a section of 0.04 m2 fails and one of 0.2 m2 passes.
"""

import re

import numpy as np
import pandas as pd
import pytest

import solarchimney
from solarchimney.design.reader import read_design
from solarchimney.report import plots
from solarchimney.report.display_units import Units
from solarchimney.studies.sizing.key_words import quantity_of
from support import design, page_text

GIVEN = design(length=3, gap=0.2, stack_height=2, backdraught_damper=True) | {
    "project": {"name": "<b>Mill</b> & Co"},
    "room": {"volume": 60, "temperature": 30},
    "compliance": {"min_ach": 4},
}


@pytest.fixture
def swept(tmp_path, monkeypatch):
    """The page's text, and the figure of its first plot."""
    figures = []
    monkeypatch.setattr(plots, "png", lambda figure: figures.append(figure) or b"")

    def sweep(vary, given=GIVEN, outdoors=(20.0,), **options):
        times = pd.date_range("2021-06-01 01:00", periods=24, freq="h", name="time")
        files = [tmp_path / f"at {temperature:g}.csv" for temperature in outdoors]
        for file, temperature in zip(files, outdoors, strict=True):
            steady = {"ambient_temperature": temperature, "irradiance": 0, "wind_speed": 0}
            pd.DataFrame(steady, times).to_csv(file)
        solarchimney.sweep(given, files, tmp_path, vary=vary, **options)
        return page_text(tmp_path / "sweep.html"), figures[0]

    return sweep


def drawn(axes, style):
    """The points of each line in that style."""
    return [line.get_xydata().tolist() for line in axes.lines if line.get_linestyle() == style]


def test_one_key_is_a_line_in_order_with_the_pass_line_and_open_markers_below_it(swept):
    text, figure = swept({"width": [2, 0.2, 1]})
    assert text.startswith(
        "<b>Mill</b> & Co Solar chimney parametric study: at 20, 1 Jun 2 of the 3"
    )
    assert "2 of the 3 designs meet the minimum ventilation rate." in text
    assert "The smallest of them, by glazed area, is case 3 (width 1 m)." in text
    (axes,) = figure.axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Width (m)", "Hours met (%)")
    assert drawn(axes, "-") == [[[0.2, 0], [1, 100], [2, 100]]]
    assert drawn(axes, "--") == [[[0, 100], [1, 100]]]
    open_markers = [line for line in axes.lines if line.get_markerfacecolor() == "white"]
    assert [line.get_xdata().tolist() for line in open_markers] == [[0.2]]


def test_designs_that_all_fail_are_headed_so_and_words_are_not_joined(swept):
    given = GIVEN | {"compliance": {"min_ach": 400, "rules": ["cibse_tm52"]}}
    text, figure = swept({"material": ["steel", "brick"]}, given)
    assert "None of the 2 designs meets the minimum ventilation rate." in text
    assert "CIBSE TM52, overheating, category 2: this was NOT assessed" in text
    assert "failed" not in text
    assert drawn(figure.axes[0], "-") == []
    assert drawn(figure.axes[0], "--") == [[[0, 0], [1, 0]]]  # of the margin


def test_a_design_must_pass_in_each_weather(swept):
    text, _ = swept({"width": [1, 2]}, outdoors=(20.0, 30.0))
    assert "None of the 2 designs meets the minimum ventilation rate in both climates." in text
    assert "In at 30, its worst climate" in text


def test_in_inch_pound_units_two_keys_give_a_line_each_and_a_case_not_run_is_no_fail(swept):
    with pytest.warns(solarchimney.SolarChimneyWarning):
        text, figure = swept({"width": [0.3048, 1.524, 3.048], "gap": [0.127, 3.048]}, units="ip")
    assert "2 of the 3 designs with a verdict meet" in text
    assert "is case 3 (width 5 ft, air gap 5 in.)" in text
    assert "Cases 2, 4, 6: gap must be from 0.033 to 6.6 ft; it is 10.000 ft" in text
    assert not re.findall(r"\b(?:m[23²³]?|Pa|L/s)\b|°C", text)
    ran, not_run = drawn(figure.axes[0], "-")
    assert np.array(ran) == pytest.approx(np.array([[1, 0], [5, 100], [10, 100]]))
    assert np.isnan(not_run)[:, 1].all()


def test_with_many_keys_a_line_changes_one_key_of_the_named_case(swept):
    vary = {"width": [0.2, 1], "gap": [0.02, 0.2], "length": [3, 4], "tilt": [80, 90]}
    text, figure = swept(vary)
    assert "(width 1 m, air gap 0.2 m, length 3 m, tilt 90°)" in text
    lines = {axes.get_xlabel(): drawn(axes, "-") for axes in figure.axes}
    assert lines["Air gap (m)"] == [[[0.02, 0], [0.2, 100]]]
    assert lines["Length (m)"] == [[[3, 100], [4, 100]]]


def test_a_sample_is_not_joined_and_without_rules_nothing_passes_or_fails(swept):
    given = {table: keys for table, keys in GIVEN.items() if table != "compliance"}
    text, figure = swept({"width": "1:2", "room.volume": "50:90"}, given, samples=8)
    assert "No requirement was set" in text
    assert "Room size | Varies from case to case" in text
    assert [drawn(axes, "-") + drawn(axes, "--") for axes in figure.axes] == [[], []]


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("South.Control.setpoint", 25, "control set point 77 °F"),
        ("control.band", 5, "control proportional band 9 °F"),
        ("room.temperature", 25, "room temperature 77 °F"),
        ("room.floor_area", 9.290304, "room floor area 100 ft²"),
        ("compliance.share_of_hours", 0.9, "required share of the hours 90 %"),
        ("costs.per_area", 100, "cost of glazed area 9.29 per ft²"),
        ("prices.electricity", 0.3412, "price of electricity 0.1 per kBtu"),
    ],
)
def test_a_key_of_any_table_has_its_words_and_its_unit(key, value, said):
    given, units = read_design(design(control={"type": "cooling"})), Units("ip")
    assert quantity_of(key, given, units).phrase(value, units) == said
