"""An EPW file's header, and the checks that `run` shares with `simulate`."""

import pandas as pd
import pytest

import solarchimney
from solarchimney import InputError
from solarchimney.weather.formats.epw import read_epw
from support import CLASSROOM, SAN_FRANCISCO, TWO_DAYS, design, mostly_slow, simulate

_, *LINES = SAN_FRANCISCO.read_text().splitlines()


def epw(
    folder, location="Bay,CA,USA,Ours,1000,37.62,-122.4,-8.0,2.0", changes=(), rows=slice(None)
):
    """`changes` gives some fields a value in those rows."""
    table = [line.split(",") for line in LINES]
    for cells in table[7:][rows] if changes else ():
        for field, value in changes.items():
            cells[field] = value
    lines = [f"LOCATION,{location}", *map(",".join, table)]
    (folder / "w.epw").write_text("\n".join(lines) + "\n")
    return folder / "w.epw"


def both(path):
    yield lambda: simulate(design(), path, period=TWO_DAYS)
    yield lambda: solarchimney.run(CLASSROOM, design(), path, path.parent / "out", period=TWO_DAYS)


@pytest.mark.parametrize(
    "location",
    [
        "Town,-,-,Ours,999,21.5,39.2,3.0,17,BWh",
        "Town,-,-,Ours,999,21.5,39.2,3,17,BWh,hot and dry,,",
        "Town,-,-,Ours,999,21.5,39.2,3.0,17,1",
        "Town, Old,-,-,Ours,410240,21.5,39.2,3,17",
        "Town, Old, East,-,-,Ours,,21.5,39.2,3,17,BWh",
        "Town, Old,-,-,Ours,0,21.5,39.2,3,17",
    ],
)
def test_extra_words_in_the_location_leave_its_figures(tmp_path, location):
    read = read_epw(epw(tmp_path, location))
    site = {"latitude": 21.5, "longitude": 39.2, "time_zone": 3, "elevation": 17}
    assert read.as_records().site == site
    fields = read.for_energyplus().decode().partition("\n")[0].split(",")
    assert [float(field) for field in fields[6:]] == list(site.values())


@pytest.mark.parametrize(
    "figures",
    [
        "26.9,75.8,5,5,39",
        "47.6,-52.7,-3,5,140",
        "37,62,-122.4,-8.0,2",
        "26,9,75,8,5,5,39",
        "26.9,7,8,1,39",
    ],
)
def test_a_decimal_comma_in_the_location_is_refused(tmp_path, figures):
    with pytest.raises(InputError, match=r"w.epw, line 1: .* decimal comma"):
        read_epw(epw(tmp_path, f"Town,-,-,Ours,999,{figures}"))


def test_energyplus_gets_the_true_site_and_rows_an_hour(tmp_path):
    def results(path):
        return solarchimney.run(CLASSROOM, design(), path, tmp_path, period=TWO_DAYS).timeseries

    path = epw(tmp_path, "Bay, South,CA,USA,Ours,1000,37.62,-122.4,-8.0,2.0,Csb")
    path.write_text(path.read_text().replace("DATA PERIODS,1,1,", "DATA PERIODS,1,4,"))
    pd.testing.assert_frame_equal(results(path), results(SAN_FRANCISCO))


@pytest.mark.parametrize(
    ("edits", "said"),
    mostly_slow(
        [
            (
                {"location": "Bay,,,,,37.62,-122.4,-7,2"},
                r"daylight comes about (5[5-9]|6[0-5]) minutes earlier",
            ),
            ({"location": "Bay,,,,,37.62,122.4,0,2"}, "its time zone, UTC, is 8 hours off the sun"),
            ({"location": "Bay,,,,,37.62,-122.4,-8,2000"}, "795 hPa is usual at its elevation"),
            ({"changes": {14: "0"}}, "its direct and diffuse sunlight add up to"),
            (
                {"changes": {6: "99.9"}, "rows": slice(4470, 4475)},
                "air temperature is missing in 5 of",
            ),
        ],
        quick=(0, 4),
    ),
    ids=range(5),
)
def test_run_and_simulate_give_the_same_warning(tmp_path, edits, said):
    for command in both(epw(tmp_path, **edits)):
        with pytest.warns(solarchimney.SolarChimneyWarning, match=said):
            command()


@pytest.mark.parametrize(
    ("edits", "said"),
    [
        ({"changes": {6: "99.9"}, "rows": slice(4300, 4700)}, "for too long to be estimated"),
        ({"location": "Bay,,,,,137.62,-122.4,-8,2"}, "latitude"),
        ({"changes": {2: "32"}, "rows": slice(0, 24)}, "month 1 has no day 32"),
    ],
    ids=range(3),
)
def test_run_and_simulate_refuse_the_same(tmp_path, edits, said):
    for command in both(epw(tmp_path, **edits)):
        with pytest.raises(InputError, match=f"w.epw.*{said}"):
            command()


def test_a_long_gap_on_other_days_stops_neither(tmp_path):
    alone, in_building = both(epw(tmp_path, changes={6: "99.9"}, rows=slice(0, 400)))
    assert len(alone()) == 48
    assert "missing in 400 of 8760 rows" in " ".join(in_building().summary["warnings"])
