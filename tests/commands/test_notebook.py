"""`Results` as a notebook shows it, and its figures."""

import html
import pickle
import re

import matplotlib.pyplot
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import solarchimney
from solarchimney.report.display_units import Units
from support import ROOT, SAN_FRANCISCO, TWO_DAYS, classroom, design, simulate

ZONE = r"<b>$\frac$"  # neither HTML nor mathematics


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """Pickled, as when it comes from another process."""
    folder = tmp_path_factory.mktemp("notebook")
    building = classroom(
        folder, ("Zone, Classroom;", f"Zone, {ZONE};"), (" Classroom, ", f" {ZONE}, ")
    )
    given = design() | {"compliance": {"min_ach": 50}, "uncertainty": {"samples": 0}}
    found = solarchimney.run(building, given, SAN_FRANCISCO, folder, period=TWO_DAYS, units="ip")
    return pickle.loads(pickle.dumps(found))


def text_of(page):
    return " ".join(html.unescape(re.sub(r"(?s)<style>.*?</style>|<.*?>", " ", page)).split())


def lines_of(axes):
    return {line.get_label(): line.get_ydata() for line in axes.lines}


def test_a_cell_shows_the_findings_in_the_runs_units(results):
    summary = results.summary
    assert repr(results).endswith(": 288 steps, 1 zone, 1 verdict, 1 warning>")
    text, zone = text_of(results._repr_html_()), summary["zones"][ZONE]
    peaks = (1.8 * zone[f"{side}_chimney"]["peak_temperature"] + 32 for side in ("with", "without"))
    for words in (
        f"Zone: {ZONE}",
        "Room temperature, peak {:.1f} {:.1f} °F".format(*peaks),
        f"{ZONE} fails the minimum ACH",
        *map(Units("ip").sentence, summary["warnings"]),
        summary["chimneys"]["south"]["known_error"].partition(". ")[0],
        "in a 3.3 ft roof chimney",
        str(results.folder / "report.html"),
    ):
        assert words in text


def test_the_figures_are_the_reports_and_hold_the_time_series(results):
    figures, report = results.figures(), (results.folder / "report.html").read_text("utf-8")
    names = ("overview", "ventilation", "durations", "comfort", "whole_run")
    of_zone = [f"{ZONE}.{name}" for name in (*names, "section", "wind_rose")]
    assert list(figures) == [*of_zone, "south.operation", "site"]
    captions = map(html.unescape, re.findall("<figcaption>(.*)</figcaption>", report))
    shown = [*(f"{ZONE}.{n}" for n in ("overview", "section", "wind_rose")), *of_zone[1:4:2]]
    for name, caption in zip([*shown, "south.operation", "site"], captions, strict=True):
        assert figures[name].get_suptitle().endswith(caption)
    warmth, air = map(lines_of, figures[f"{ZONE}.whole_run"].axes)
    celsius = results.timeseries[f"{ZONE}.zone_temperature"].to_numpy()
    assert warmth["With chimney"] == pytest.approx(1.8 * celsius + 32)
    assert air["min_ach"][air["min_ach"] > 0].max() == pytest.approx(50)
    assert figures[f"{ZONE}.ventilation"]._repr_png_()[0].startswith(b"\x89PNG")
    assert matplotlib.pyplot.get_fignums() == []


def test_a_title_stands_clear_above_the_legend_and_the_axes(results):
    figures = results.figures()
    for figure in (figures[f"{ZONE}.{name}"] for name in ("durations", "whole_run", "overview")):
        FigureCanvasAgg(figure).draw()
        title, *legends = (part.get_window_extent() for part in (*figure.texts, *figure.legends))
        top_of_axes = max(axes.get_tightbbox().y1 for axes in figure.axes)
        assert top_of_axes < title.y0 < title.y1 < figure.bbox.y1
        for legend in legends:
            assert top_of_axes < legend.y0 < legend.y1 < title.y0
        # Once pyplot is in use, a notebook crops each figure to this.
        assert figure.get_tightbbox().y1 * figure.dpi == pytest.approx(title.y1)


def test_results_made_of_a_simulation_show_themselves(tmp_path):
    heater = {"device": [{"name": "heater", "type": "air_heater"}]}
    table = simulate(design() | heater, SAN_FRANCISCO, period="07-01:07-14")
    results = solarchimney.Results(tmp_path, table, table.attrs["summary"])
    text = text_of(results._repr_html_())
    assert "Device: heater" in text
    assert "report.html" not in text
    first, second = (results.figures()["room.worst_week"] for _ in range(2))
    assert first is not second
    assert len(lines_of(first.axes[0])["With chimney"]) == 7 * 24


def test_a_summary_of_release_0_1_0_shows_itself(results):
    listed = (ROOT / "tests/compatibility/0.1.0/interface/results.txt").read_text("utf-8")
    known = {*re.findall(r"\w+", listed), ZONE, "south"}

    def as_released(found):
        if isinstance(found, dict):
            return {key: as_released(value) for key, value in found.items() if key in known}
        return [as_released(item) for item in found] if isinstance(found, list) else found

    summary = as_released(results.summary)
    del summary["building"], summary["compliance"][0]["warnings"]  # words that it had elsewhere
    assert "outdoor_air_l_s" not in summary["zones"][ZONE]
    stored = solarchimney.Results(results.folder, results.timeseries, summary)
    assert f"{ZONE} fails the minimum ACH" in text_of(stored._repr_html_())


def test_a_pickle_of_release_0_1_0_finds_its_class():
    assert pickle.loads(b"csolarchimney.results.store\nResults\n.") is solarchimney.Results
