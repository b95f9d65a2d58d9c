"""The pages in a real browser, on paper, and beside the terminal's summary."""

import csv
import html
import io
import json
import re
import shutil
import unicodedata

import pandas as pd
import pypdf
import pytest
from matplotlib.text import Text
from playwright.sync_api import Error, sync_playwright

import solarchimney
from schools import multiplied, school
from solarchimney.cli import run_text
from solarchimney.commands.demo import examples_folder
from solarchimney.report import html_page
from solarchimney.report.display_units import SI
from solarchimney.report.first_page import first_page
from support import CHICAGO, CLASSROOM, SAN_FRANCISCO, command, design

ZONES = ["<script>alert(1)</script>", "=SUM(A1:A9)", r"$\frac$ 南", "Room 3 m"]
PROJECT = '</style></title><img src=x onerror=alert(1)>"; } {{ 7 * 7 }} \\26'
IN_SI = re.compile(
    r"(?<![\w/'.])(°C|degC|K|k?Pa|kWh|k?W|k?J|kg|[cm]?m[23²³]?|L|metres?)(?![\w'])|\d C\b"
)


@pytest.fixture(scope="module")
def browser():
    installed = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    with sync_playwright() as playwright:
        try:
            yield playwright.chromium.launch(executable_path=installed)
        except Error:
            pytest.skip("Chromium is not installed")


def opened(browser, path):
    """The page, once it is known to be whole, quiet and offline."""
    page, trouble = browser.new_page(), []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, trouble.append)
    page.on(
        "request",
        lambda request: (
            request.url == path.as_uri()
            or request.url.startswith("data:")
            or trouble.append(request)
        ),
    )
    page.goto(path.as_uri(), wait_until="networkidle")
    assert trouble == []
    assert page.locator("script").count() == 0
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 400)")
    return page


def printed(page, paper):
    """The lines of each sheet, of which the first is its footer."""
    sheets = pypdf.PdfReader(io.BytesIO(page.pdf(format=paper))).pages
    texts = (unicodedata.normalize("NFKC", sheet.extract_text()) for sheet in sheets)
    return [[" ".join(line.split()) for line in text.splitlines()] for text in texts]


def words(page, selector="body"):
    return " ".join(page.inner_text(selector).split())


@pytest.fixture(scope="module")
def four(tmp_path_factory):
    folder = tmp_path_factory.mktemp("school")
    building, given = school(folder, ZONES)
    given["compliance"]["outdoor_co2"] = 420
    given |= {"project": {"name": PROJECT}, "uncertainty": {"samples": 20}}
    return solarchimney.run(building, given, SAN_FRANCISCO, folder / "out", period="04-03:04-17")


@pytest.fixture(scope="module")
def report(browser, four):
    return opened(browser, four.folder / "report.html")


def assert_prints_well(page, zones, most):
    headings = {" ".join(text.split()) for text in page.locator("h2, h3").all_inner_texts()}
    for paper in ("A4", "Letter"):
        sheets = printed(page, paper)
        assert len(sheets) <= most
        for number, lines in enumerate(sheets, start=1):
            assert f"Page {number} of {len(sheets)}" in lines[0]
            assert lines[-1] not in headings
        assert "certify nothing" in " ".join(sheets[0])
        # Each room has a page, and nothing else comes between them.
        rooms = [n for n, lines in enumerate(sheets) if "It needs up to 188" in " ".join(lines)]
        assert rooms == list(range(rooms[0], rooms[0] + len(zones)))
        assert sheets[rooms[-1] + 1][1] == "What must be specified"
        assert "glass_extinction" not in str(sheets)


def test_four_rooms_and_three_rules_print_on_ten_pages(report):
    assert_prints_well(report, ZONES, most=10)


@pytest.mark.slow
@pytest.mark.parametrize(("count", "period", "most"), [(4, None, 10), (40, "09-01:09-07", 48)])
def test_a_whole_year_and_forty_rooms_print_as_well(browser, tmp_path, count, period, most):
    zones = [f"Classroom {number + 1}" for number in range(count)]
    building, given = school(tmp_path, zones)
    solarchimney.run(building, given, SAN_FRANCISCO, tmp_path, period=period, compare="plain_stack")
    page = opened(browser, tmp_path / "report.html")
    assert page.inner_text("h1") == "Hillside School"
    assert all(zone in words(page, ".sheet >> nth=0") for zone in zones)
    assert_prints_well(page, zones, most)


def test_the_first_page_has_each_rooms_verdicts_and_flows(report, four):
    """30 pupils at 5 L/s and 63 m2 at 0.6 need 187.8 L/s."""
    hours = pd.read_csv(four.folder / "outdoor_air.csv")
    rows = report.locator(".matrix >> nth=0").locator("tbody tr").all_inner_texts()
    for zone, row in zip(ZONES, rows, strict=True):
        name, *verdicts, required, mean, band, worst, sun = row.split("\t")
        own = hours[hours["zone"].str.removeprefix("'") == zone]
        assert (name, required, mean) == (zone, "188", f"{own['delivered_l_s'].mean():.0f}")
        hour = own.loc[(own["delivered_l_s"] - own["required_l_s"]).idxmin()]
        shown = [float(flow) for flow in worst.split(" of ")]
        assert shown == pytest.approx([hour["delivered_l_s"], hour["required_l_s"]], abs=0.51)
        low, high = map(float, band.split("\u2013"))
        assert low < float(mean) < high
        assert verdicts == [
            verdict["verdict"] + ", marginal" * (verdict.get("confidence", 1) < 0.9)
            for verdict in four.summary["compliance"]
            if verdict["zone"] == zone
        ]
        share = four.summary["chimneys"][f"c{ZONES.index(zone)}"]["sun_share"]
        assert sun == f"{100 * share:.0f} %"
    assert {"fail", "pass, marginal", "not assessed"} <= {*"\t".join(rows).split("\t")}


def test_the_first_page_stands_alone(report, four):
    lead, sheet = words(report, ".lead"), words(report, ".sheet >> nth=0")
    assert len(re.findall(r"\.( |$)", lead)) == 3
    saved = four.summary["building"]["savings"]["without_chimney"]
    for said in (
        f"the running cost rises by {-saved['cost']:.2f} over the days that were run",
        f"adds {-saved['carbon_kg']:.1f} kg of carbon dioxide",
        "CIBSE TM52, not assessed: It needs all of May to September",
        "This holds for the 15 days of the run only",
        "A gravity damper leaves",
    ):
        assert said in sheet


def test_users_text_stays_text(report, four):
    assert report.inner_text("h1") == PROJECT
    assert report.title().startswith(PROJECT)
    assert PROJECT in printed(report, "A4")[1][0]
    assert report.locator(".room h2").all_inner_texts() == ZONES
    text = (four.folder / "timeseries.csv").read_text("utf-8")
    header = next(csv.reader(text.splitlines()))
    assert {f"{zone}.occupants" for zone in ZONES} <= {name.removeprefix("'") for name in header}
    assert not [name for name in header if name[0] in "=+-@"]


def test_inputs_that_differ_are_listed_once_and_the_rest_folds_away(report, four):
    rows = [row.split("\t") for row in report.locator(".inputs tbody tr").all_inner_texts()]
    values = {key: value for _, key, value in rows}
    assert len(values) == len(rows)
    assert values["width"] == "2 m (c0); 2.2 m (c1); 1.6 m (c2); 0.5 m (c3)"
    assert values["compliance.outdoor_co2"] == "420 ppm"
    assert (values["length"], values["roof_height"]) == ("4 m", "3.2 m*")
    assert four.summary["inputs"]["weather"]["sha256"] in words(report)
    assert "glass_extinction" not in words(report)
    assert "glass_extinction" in report.text_content("body")
    captions = " | ".join(report.locator("details figcaption").all_text_contents())
    for caption in ("due to the chimney", "Adaptive", "typical week", "Heating and cooling"):
        assert caption in captions


def test_a_rooms_plots_have_its_band_and_its_carbon_dioxide(four):
    air, _, _, _, curves, week = four.figures()["Room 3 m.overview"].axes
    assert all(axes.collections for axes in (air, curves, week))
    lines = {line.get_label(): line.get_ydata() for line in week.lines}
    assert ({*lines["Daily limit"]}, {*lines["Limit"]}) == ({1500}, {2000})
    assert {*lines["With chimney"]} <= {*four.timeseries["Room 3 m.co2"]}
    assert max(air.lines[-1].get_ydata()) == pytest.approx(187.8)


def test_on_a_phone_nothing_widens_the_page(browser, four):
    page = opened(browser, four.folder / "report.html")
    page.set_viewport_size({"width": 360, "height": 700})
    page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def warnings(names, kinds):
    said = "for {} hours its {} sticks, as it may in such weather and has before. Look at it well. "
    return [
        f"{name}: " + said.format(10 + number, "part" + "s" * kind) * 2
        for number, name in enumerate(names)
        for kind in range(kinds)
    ]


@pytest.mark.parametrize("name", ["R", "BLOCK A:SECOND FLOOR:GENERAL CLASSROOM WEST"])
def test_the_summary_keeps_to_one_page(browser, four, name):
    page = browser.new_page(viewport={"width": round(182 / 25.4 * 96), "height": 100})
    page.emulate_media(media="print")
    for rooms, rules, kinds in [
        *((count, 1, kinds) for count in (4, 10, 12, 40) for kinds in (0, 3, 25)),
        *((count, rules, 6) for count in (1, 5) for rules in (2, 7)),
        *[(200, 1, 3), (40, 7, 6)] * (name == "R"),
    ]:
        names = [f"{name} {number}" for number in range(rooms)]
        summary = multiplied(four.summary, names, rules) | {"warnings": warnings(names, kinds)}
        found = first_page(summary, SI)
        page.set_content(html_page.page(PROJECT, "Place", [html_page.Sheet(found.blocks)]).decode())
        width, height = (page.evaluate(f"document.body.scroll{way}") for way in ("Width", "Height"))
        assert max(width / 182, height / (279.4 - 28)) * 25.4 / 96 < 1.002, (rooms, rules, kinds)
        assert len({*re.findall(r"its parts* ", words(page) + str(found.left_out))}) == kinds
        assert kinds > 3 or words(page).count(" sticks,") >= kinds


def test_the_terminal_fits_one_screen_for_ten_rooms(four):
    names = [f"Classroom {number}" for number in range(10)]
    summary = multiplied(four.summary, names) | {
        "project": "School",
        "warnings": warnings(names, 1),
    }
    lines = run_text.of_results(summary, four.folder.relative_to(four.folder.parent), SI).split(
        "\n"
    )
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 100
    assert [line.split("  ")[0] for line in lines if " of 188" in line] == names
    (warning,) = run_text.warnings_of(summary["warnings"], summary, SI, details=False)
    assert warning.startswith(
        "Classroom 0, Classroom 1, Classroom 2 and 7 others: for 10\u201319 h"
    )


@pytest.mark.parametrize("zone", ZONES[:3])
def test_a_zones_name_stays_text_in_a_sweep(browser, tmp_path, zone):
    given = design(zone=zone) | {"compliance": {"min_ach": 1}}
    solarchimney.sweep(
        given, CHICAGO, tmp_path, vary={"gap": [0.1, 0.2]}, period="07-01:07-02", jobs=1
    )
    assert zone in opened(browser, tmp_path / "sweep.html").inner_text("body")
    cells = [
        cell
        for row in csv.reader((tmp_path / "sweep.csv").read_text("utf-8").splitlines())
        for cell in row
    ]
    assert not [cell for cell in cells if cell.startswith("=")]


def test_ip_units_change_the_report_and_not_the_files(browser, tmp_path):
    given = design() | {"room": {"volume": 100, "temperature": 25}}
    solarchimney.simulate(given, CHICAGO, tmp_path, period="07-01:07-02", units="ip")
    text = " ".join(opened(browser, tmp_path / "report.html").text_content("body").split())
    for said in ("mean77.0°F", "3,531 ft³", "length6.562ft", "absorber_conductivity28.89"):
        assert said in text
    assert_no_si(tmp_path)
    assert (
        json.loads((tmp_path / "summary.json").read_text("utf-8"))["zones"]["room"]["volume"] == 100
    )


EXAMPLES = ("cooler", "house", "pad", "preheater", "roof", "shaft", "three_cavity")


def assert_no_si(folder, *texts):
    page = re.sub(r"(?s)<style>.*?</style>|<.*?>", " ", (folder / "report.html").read_text("utf-8"))
    text = " ".join(" ".join([html.unescape(page), *texts]).split())
    text = text.replace(ZONES[-1], "").replace("N E S W", "")
    assert not [text[m.start() - 40 : m.end()] for m in IN_SI.finditer(text)]


def test_under_ip_no_si_is_left(tmp_path):
    """The pad and the insulation bring warnings in degrees."""
    building, given = school(tmp_path, ZONES[-1:])
    given["chimney"][0] |= {
        "insulation_temperature_limit": 40,
        "inlet": {"type": "evaporative_pad"},
    }
    given |= {"costs": {"per_area": 107.64}, "uncertainty": {"samples": 20}}
    found = solarchimney.run(building, given, CHICAGO, tmp_path, period="07-06:07-07", units="ip")
    assert "above the 40 C" in str(found.summary["warnings"])
    ip = found._context.units
    drawn = (
        text.get_text() for figure in found.figures().values() for text in figure.findobj(Text)
    )
    printed = (run_text.of_results(found.summary, tmp_path, ip, details) for details in (0, 1))
    warned = run_text.warnings_of(found.summary["warnings"], found.summary, ip, False)
    assert_no_si(tmp_path, *drawn, *printed, *warned)
    text = " ".join(re.sub("<.*?>", " ", (tmp_path / "report.html").read_text("utf-8")).split())
    for said in (
        "above the 104 °F",
        "each ft² of length times width costs.per_area 10 ",
        "Room 3 m",
    ):
        assert said in text


@pytest.mark.slow
@pytest.mark.parametrize("example", EXAMPLES)
def test_nor_is_it_in_any_example(tmp_path, example):
    given = examples_folder() / example / "chimney.toml"
    building = next(given.parent.glob("*.idf"), CLASSROOM)
    done = command(
        *("run", building, given, "-w", CHICAGO, "-o", tmp_path),
        *("--period", "07-01:07-15", "--units", "ip", "--details"),
    )
    assert done.status == 0
    assert_no_si(tmp_path, done.out, done.err)
