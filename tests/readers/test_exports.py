"""The exports of weather services and loggers, as they are downloaded."""

import io
import zipfile

import numpy as np
import pandas as pd
import pvlib
import pytest

import exported_weather as exported
import solarchimney
from exported_weather import ENDS, HOUR, LATITUDE, LONGITUDE, UTC, ZONE
from solarchimney import InputError
from solarchimney.common.period import parse_period
from solarchimney.report.tables import days_covered
from solarchimney.tables.reader import read_sheet, table_of
from solarchimney.weather.reader import read_weather
from solarchimney.weather.site import Site
from solarchimney.weather.sky import Sky
from support import CHICAGO, CLASSROOM, GREENSBORO_TMY3, TWO_DAYS, design, simulate

SITE = {"latitude": LATITUDE, "longitude": LONGITUDE, "time_zone": ZONE}
MEANS, INSTANTS = exported.means(UTC), exported.instants(UTC - HOUR / 2)
#: Each with what it lacks of the site, and the true values.
EXPORTS = {
    "NSRDB": (exported.nsrdb(minutes=60), {}, INSTANTS),
    "NSRDB in UTC": (exported.nsrdb(zone=0, minutes=60), {}, INSTANTS),
    "SAM": (exported.sam(), {}, MEANS),
    "SAM with minutes": (exported.sam(with_minutes=True), {}, INSTANTS),
    "NASA POWER": (exported.nasa_power(), {}, MEANS),
    "NASA POWER in UTC and MJ": (exported.nasa_power("UTC", "MJ/hr"), {}, MEANS),
    "Open-Meteo in summer time": (exported.open_meteo(), {}, MEANS),
    "Open-Meteo in GMT": (exported.open_meteo(0, "GMT"), {}, MEANS),
    "Open-Meteo in Unix time": (exported.open_meteo(unix=True), {}, MEANS),
    "Open-Meteo's instants": (exported.open_meteo(suffix="_instant"), {}, INSTANTS),
    "Solcast": (exported.solcast(), SITE, MEANS),
    "Solcast's older names": (exported.solcast(older=True), SITE, MEANS),
    "Campbell": (exported.campbell(), SITE, MEANS),
    "Campbell's samples": (exported.campbell("Smp"), SITE, INSTANTS),
    "HOBOware": (exported.hoboware(), SITE, MEANS),
    "HOBOconnect": (exported.hoboconnect(), {"latitude": LATITUDE, "longitude": LONGITUDE}, MEANS),
}


def east_over_west(table):
    east, west = (Sky(table, 0.2, "perez").on_plane(90, way)["irradiance"] for way in (90, 270))
    return east.sum() / west.sum()


def saved_again(text):
    """By a spreadsheet that writes semicolons and pads its rows."""
    rows = pd.read_csv(io.StringIO(text), names=range(14), dtype=str, keep_default_na=False)
    return rows.to_csv(sep=";", header=False, index=False)


@pytest.mark.parametrize("form", [str, saved_again])
@pytest.mark.parametrize("name", EXPORTS)
def test_each_export_gives_the_true_weather_in_local_standard_time(read, name, form):
    text, site, true = EXPORTS[name]
    weather = read(form(text), **site)
    assert list(weather.table.index) == list(ENDS)
    np.testing.assert_allclose(weather.table["ambient_temperature"], true["air"], atol=1e-9)
    np.testing.assert_allclose(weather.table["wind_speed"], true["wind"], atol=1e-9)
    np.testing.assert_allclose(weather.table["wind_direction"], true["bearing"], atol=1e-9)
    light = "dni" if name.startswith("SAM") else "ghi"
    np.testing.assert_allclose(weather.table[light], true[light], atol=1e-9)
    if not name.startswith(("Campbell", "HOBO")):  # these have neither pressure nor elevation
        assert weather.table["ambient_pressure"].mean() == pytest.approx(83_500, rel=0.002)
    # Half an hour's error makes this 1.2 or 0.8.
    assert east_over_west(weather.table) == pytest.approx(1, abs=0.02)
    assert not [note for note in weather.warnings if "daylight" in note or "missing" in note]


def pvgis(reader, form):
    return lambda path: reader(path, pvgis_format=form)[0]


READ_BY_PVLIB = {
    "NSRDB": (exported.nsrdb, lambda path: pvlib.iotools.read_nsrdb_psm4(path)[0]),
    "NSRDB in UTC": (
        lambda: exported.nsrdb(0, 5),
        lambda path: pvlib.iotools.read_nsrdb_psm4(path)[0],
    ),
    "PVGIS year": (exported.pvgis_year, pvgis(pvlib.iotools.read_pvgis_tmy, "csv")),
    "PVGIS year, JSON": (
        lambda: exported.pvgis_year(True),
        pvgis(pvlib.iotools.read_pvgis_tmy, "json"),
    ),
    "PVGIS series": (exported.pvgis_series, pvgis(pvlib.iotools.read_pvgis_hourly, "csv")),
    "PVGIS series, JSON": (
        lambda: exported.pvgis_series(as_json=True),
        pvgis(pvlib.iotools.read_pvgis_hourly, "json"),
    ),
}


@pytest.mark.parametrize(
    ("name", "form"),
    [(name, str) for name in READ_BY_PVLIB]
    + [(name, saved_again) for name in READ_BY_PVLIB if "JSON" not in name],
)
def test_values_and_times_are_pvlibs(tmp_path, read, name, form):
    """Saved again, pvlib cannot read the file, and ours is the only reader."""
    write, reader = READ_BY_PVLIB[name]
    (tmp_path / "download").write_text(text := write())
    theirs, weather = reader(tmp_path / "download"), read(form(text))
    if "JSON" not in name:
        table = table_of(read_sheet(tmp_path / "weather.csv", "file", 9, 9000))
        assert (table.by_pvlib is not None) == (form is str)

    # pvlib's times are those of the instants, and ours the ends of intervals around them.
    instants = weather.table.index - weather.step / 2 - ZONE * HOUR
    expected, form = theirs.index.tz_convert("UTC"), "%Y-%m-%d %H:%M:%S"
    if "year" in name:  # pvlib leaves the offset to its user, and each month in its own year
        expected, form = expected + exported.PVGIS_OFFSET, form[3:]
    assert list(instants.strftime(form)) == list(expected.strftime(form))
    if "series" in name:
        theirs["dhi"] = theirs["poa_sky_diffuse"]
        theirs["ghi"] = theirs["poa_direct"] + theirs["dhi"] + theirs["poa_ground_diffuse"]
    theirs["ambient_temperature"] = theirs["temp_air"]
    if "pressure" in theirs:
        theirs["ambient_pressure"] = theirs["pressure"] * (100 if "NSRDB" in name else 1)
    shared = weather.table.columns.intersection(theirs.columns)
    assert {"ambient_temperature", "wind_speed", "ghi", "dhi"} <= set(shared)
    assert "wind_direction" in shared or "series" in name
    np.testing.assert_allclose(weather.table[shared], theirs[shared], rtol=1e-12)
    is_high = (weather.table["zenith"] < 70).to_numpy()
    seen = pvlib.solarposition.spa_python(instants[is_high].tz_localize("UTC"), LATITUDE, LONGITUDE)
    np.testing.assert_allclose(weather.table["azimuth"][is_high], seen["azimuth"], atol=0.1)


def test_a_series_of_pvgis_may_have_another_letter_case(read):
    text = exported.pvgis_series()
    pd.testing.assert_frame_equal(read(text.upper()).table, read(text).table)


def test_the_times_of_epw_and_tmy3_files_are_pvlibs():
    epw = pvlib.iotools.read_epw(CHICAGO, coerce_year=2017)[0].index + HOUR  # it gives the starts
    tmy3 = pvlib.iotools.read_tmy3(GREENSBORO_TMY3, coerce_year=2017)[0].index
    for path, theirs in ((CHICAGO, epw), (GREENSBORO_TMY3, tmy3)):
        assert list(read_weather(path, Site()).table.index) == list(theirs.tz_localize(None))


def test_a_year_in_utc_covers_every_local_day(read):
    text = exported.pvgis_year()
    for period, days in (("01-01:12-31", 365), ("12-31:12-31", 1), ("12-30:01-02", 4)):
        table = read(text, period=parse_period(period)).table
        assert len(table) == 24 * days
        assert table.index[0].strftime("%m-%d %H") == f"{period[:5]} 00"


def test_a_year_in_utc_is_not_called_one_day(tmp_path):
    (tmp_path / "year.csv").write_text(exported.pvgis_year())
    summary = simulate(design(), tmp_path / "year.csv").attrs["summary"]
    assert days_covered(summary) == "31 Dec to 31 Dec (365 days)"


def test_sunlight_on_a_tilted_plane_serves_only_glazing_in_that_plane(tmp_path):
    (path := tmp_path / "series.csv").write_text(exported.pvgis_series(slope=60, azimuth=-90))
    table = simulate(design(tilt=60, azimuth=90), path)
    true = exported.instants(UTC - pd.Timedelta(minutes=50))
    np.testing.assert_allclose(table["south.irradiance"], true["ghi"], atol=1e-9)
    assert (table["south.wind_speed"].to_numpy() < 0.7 * true["wind"]).all()  # from 10 m
    with pytest.raises(InputError, match="tilt 60 and azimuth 90, and the glazing has 90 and 180"):
        simulate(design(), path)


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("NSRDB", "this column is not used: Clearsky GHI."),
        (
            "Open-Meteo in GMT",
            "direct_radiation (W/m²); global_tilted_irradiance (W/m²); pressure_",
        ),
        ("Open-Meteo in GMT", "another table starts here"),
        ("Open-Meteo in GMT", "taken to be UTC-7, going by its longitude"),
        ("NASA POWER", "taken to be UTC-7"),
        ("Solcast", "not used: gti; period."),
        ("Campbell", "not used: RECORD; AirTF_Max; SlrMJ_Tot; WindDir_SD1_WVT."),
        ("Campbell", '"SlrkW_Avg" is taken as the irradiance on the horizontal'),
        ("HOBOware", "is taken as the irradiance on the horizontal"),
    ],
)
def test_what_is_left_out_or_assumed_is_said(read, name, said):
    text, site, _ = EXPORTS[name]
    assert said in " ".join(read(text, **site).warnings)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (exported.nasa_power().replace(",HR,", ",DOY,"), "Download NASA POWER's hourly data"),
        (exported.open_meteo().replace("\ntime,", "\nlocation_id,time,"), "several places"),
        (exported.pvgis_series(slope="-"), "not on a fixed plane"),
        ('{"hourly": {"time": []}}', "Download the data as CSV"),
        (exported.pvgis_series(as_json=True)[:-200], "not a whole JSON file"),
    ],
    ids=range(5),
)
def test_a_download_that_cannot_serve_is_named(read, text, said):
    with pytest.raises(InputError, match=said):
        read(text)


def test_an_older_nasa_power_file_has_its_time_standard_in_its_name(tmp_path):
    path = tmp_path / "POWER_Point_Hourly_20220619_20220622_039d70N_104d90W_UTC.csv"
    path.write_text(exported.nasa_power("UTC").replace(" in UTC", ""))
    assert list(read_weather(path, Site()).table.index) == list(ENDS)


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


@pytest.mark.slow
def test_a_zipped_epw_serves_every_command(tmp_path):
    files = {"a.stat": "x", "a.csv": "x", "__MACOSX/._a.epw": "x", "a.EPW": CHICAGO.read_bytes()}
    commands = (
        lambda w: simulate(design(), w, period=TWO_DAYS),
        lambda w: (
            solarchimney.run(CLASSROOM, design(), w, tmp_path / "r", period=TWO_DAYS).timeseries
        ),
        lambda w: solarchimney.sweep(design(), w, tmp_path / "s", period=TWO_DAYS, jobs=1).iloc[
            :, 1:
        ],
    )
    for command in commands:
        pd.testing.assert_frame_equal(command(zipped(tmp_path / "w.zip", files)), command(CHICAGO))


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"a.epw": "x", "b.epw": "x"}, "2 files that could be the weather file"),
        ({"a.pdf": "x"}, "no EPW or CSV file in it"),
        ({}, "no EPW or CSV file in it"),
        ({"[Content_Types].xml": "x"}, "a workbook, not a text file"),
        ({"a.csv": "time,temp,poa\n1,x,3\n"}, r"w.zip.a.csv, line 2"),
    ],
)
def test_an_archive_without_one_clear_file_is_refused(tmp_path, files, said):
    with pytest.raises(InputError, match=said):
        read_weather(zipped(tmp_path / "w.zip", files), Site())


def test_a_damaged_or_oversized_archive_is_refused(tmp_path):
    path = zipped(tmp_path / "w.zip", {"a.csv": bytes(2**20 + 1)})
    with pytest.raises(InputError, match="may have up to 1 MB"):
        read_sheet(path, "file", 1, 1000)
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(InputError, match="damaged"):
        read_weather(path, Site())
