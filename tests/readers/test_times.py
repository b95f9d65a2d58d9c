"""Time zones, Unix times, uneven steps and missing nights. The air is warmest at 15:00."""

import numpy as np
import pandas as pd
import pytest

import exported_weather as exported
from exported_weather import ENDS, HOUR, UTC, ZONE
from solarchimney import InputError


def log(local):
    true = exported.instants(local - ZONE * HOUR).set_axis(local)
    columns = {"air": "ambient_temperature", "wind": "wind_speed", "ghi": "irradiance"}
    return true[list(columns)].rename(columns=columns)


TRUE = log(ENDS)
UNIX = UTC.as_unit("s").astype("int64")


def csv(title, times, table=TRUE):
    return table.set_axis(times).to_csv(index_label=title, lineterminator="\n")


def assert_true(weather, true=TRUE):
    assert list(weather.table.index) == list(true.index)
    np.testing.assert_allclose(weather.table[true.columns], true, atol=1e-9)


IN_ANOTHER_ZONE = {
    "Unix seconds": csv("timestamp", UNIX),
    "Unix seconds with their unit": csv("time (s)", UNIX),
    "Unix milliseconds": csv("time", UNIX * 1000),
    "Unix nanoseconds, untitled": csv("", UNIX * 10**9),
    "UTC+0": csv("Time (UTC+0)", UTC),
    "a word of the title": csv("utc_time", UTC),
    "half an hour ahead": csv("Date Time, GMT+05:30", UTC + 5.5 * HOUR),
    "an offset alone": csv("time (+02:00)", UTC + 2 * HOUR),
    "Z": csv("time (Z)", UTC),
    "a pair of names": csv("time (GMT/BST)", UTC + HOUR),
    "a name in full": csv("Date-Time (Pacific Daylight Time)", ENDS),
    "a name in each cell": csv("time", (UTC + 2 * HOUR).strftime("%d.%m.%Y %H:%M CEST")),
    "a region in lower case": csv("time (europe/rome)", UTC + 2 * HOUR),
    "Spanish afternoons": csv("time", ENDS.strftime("%d/%m/%Y %I:%M %p")).replace("M,", ". m.,"),
    "a form of date": csv("time (YYYY-MM-DD hh:mm, local time)", ENDS),
    "summer time": csv("Time (MDT)", ENDS + HOUR),
    "a region": csv("time (America/Denver)", ENDS + HOUR),
    "a label above": "Time zone: UTC\n" + csv("time", UTC),
    "a remark above": "# All times in GMT-5\n" + csv("time", UTC - 5 * HOUR),
    "a row of units": csv("time", UTC).replace("\n", "\nUTC,C,m/s,W/m2\n", 1),
    "local standard time": csv("Time (LST)", ENDS),
    "hours in ten digits": csv("time", ENDS.strftime("%Y%m%d%H")),
    "starts": csv("interval_start", ENDS - HOUR),
    "a date of an unknown name": csv("hour", ENDS.hour, TRUE.assign(Fecha=ENDS.date)),
    "a date and a time of unknown names": csv(
        "Datum", ENDS.strftime("%d.%m.%Y"), TRUE.assign(Uhrzeit=ENDS.strftime("%H:%M"))
    ),
    "a time of day beside the month": csv(
        "time", ENDS.strftime("%H:%M"), TRUE.assign(year=2022, month=6, day=ENDS.day)
    ),
}


@pytest.mark.parametrize("text", IN_ANOTHER_ZONE.values(), ids=IN_ANOTHER_ZONE)
def test_times_become_the_sites_standard_time(read, text):
    weather = read(text, time_zone=ZONE)
    assert_true(weather)
    assert weather.warnings == []


def test_utc_without_the_sites_zone_is_refused_unless_the_daylight_fits(read):
    with pytest.raises(
        InputError, match=r"times are UTC, and the middle of its daylight is at 1[89]"
    ):
        read(csv("time", UNIX))
    (note,) = read(csv("time (UTC)", ENDS)).warnings
    assert "standard time is taken to be UTC," in note
    (note,) = read(csv("time", UTC)).warnings
    assert "its times may not be local" in note


def test_the_user_can_give_the_zone_and_the_order_of_a_date(read):
    for title in ("time", "TIMESTAMP", "Zeit", ""):
        assert_true(read(csv(title, UTC), {"time": "(UTC)"}, time_zone=ZONE))
    assert '"Rome" is not understood' in read(csv("time", ENDS), {"time": "(Rome)"}).warnings[0]
    morning = log(pd.date_range("2022-06-05 01:00", periods=10, freq="h"))
    text = csv("Datum", morning.index.strftime("%d/%m/%Y %H:%M"), morning)
    with pytest.raises(InputError, match=r'--columns "Datum=\(dd/mm/yyyy\)"'):
        read(text)
    assert_true(read(text, {"Datum": "(dd/mm/yyyy)"}), morning)


@pytest.mark.parametrize("day", ["2022-03-12", "2022-11-05"])
def test_clocks_that_change_are_read_with_their_region_and_not_in_silence_without(read, day):
    true = log(pd.date_range(day, periods=144, freq="30min"))
    utc = (true.index - ZONE * HOUR).tz_localize("UTC")
    text = csv("time", utc.tz_convert("America/Denver").tz_localize(None), true)
    assert_true(read(text, {"time": "(America/Denver)"}), true)
    assert_true(read(text.replace("time", "Date-Time (MST/MDT)")), true)
    head, *rows = text.splitlines()
    assert_true(read("\n".join([head, *rows[::-1]]), {"time": "(America/Denver)"}), true)
    if "03" in day:
        assert (
            "line 54: an hour is missing, as when the clocks go forward" in read(text).warnings[0]
        )
    else:
        with pytest.raises(InputError, match="If the clocks went back here"):
            read(text)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (csv("Time (XYT)", ENDS), 'the time zone "XYT" is not known'),
        (csv("time (Europe/Atlantis)", ENDS), 'the time zone "Europe/Atlantis" is not known'),
        (csv("Time GMT 06:00", ENDS), 'the time zone "GMT 06:00" is not known'),
        (csv("time (solar time)", ENDS), 'the time zone "solar time" is not known'),
        (csv("time", UNIX + 2_082_844_800), "neither a Unix time nor a time since the start"),
        (csv("time", range(72)), "the times are numbers without a unit"),
        (csv("Year", [2022] * 72), "no column holds the time of day"),
    ],
    ids=range(7),
)
def test_a_time_that_cannot_be_placed_is_refused(read, text, said):
    with pytest.raises(InputError, match=said):
        read(text, time_zone=ZONE)


@pytest.mark.parametrize(("step", "jitter"), [(3600, 40), (600, 9), (60, 3), (10, 1)])
def test_times_that_jitter_go_to_their_step(read, step, jitter):
    true = log(pd.date_range("2022-06-19 06:00", periods=200, freq=f"{step}s"))
    off = pd.to_timedelta(np.random.default_rng(0).integers(-jitter, jitter + 1, 200), unit="s")
    weather = read(csv("time", true.index + off, true))
    assert_true(weather, true)
    assert weather.warnings == []


def test_times_that_drift_are_interpolated(read):
    times = pd.date_range("2022-06-19 06:00", periods=600, freq="61s")
    times += pd.to_timedelta(np.arange(600) % 2, unit="s")
    weather = read(csv("time", times, log(times)))
    assert weather.step == pd.Timedelta(minutes=1)
    np.testing.assert_allclose(weather.table[TRUE.columns], log(weather.table.index), atol=0.02)
    assert "interpolated to every 1 minutes" in weather.warnings[0]


def test_a_logger_that_is_started_again_within_a_step_is_interpolated(read):
    times = pd.date_range("2022-06-19 08:00", periods=40, freq="10min")
    times += pd.to_timedelta(np.arange(40) // 20 * 4, unit="min")
    table = read(csv("time", times, log(times))).table
    np.testing.assert_allclose(table[TRUE.columns], log(table.index), atol=0.5)


def test_rows_that_are_moved_are_warned_of(read):
    day = TRUE[7:17]
    (note, *_) = read(csv("time", day.index.strftime("%Y-%m-%d %I:%M"), day)).warnings
    assert "lacks its AM or PM" in note
    times = pd.date_range("2024-02-27 01:00", periods=120, freq="h")
    times = times[times.day != 29]
    assert "29 February is left out" in read(csv("time", times, log(times))).warnings[0]


def test_summer_time_is_noticed_in_a_few_hourly_days(read):
    site = {"latitude": exported.LATITUDE, "longitude": exported.LONGITUDE, "time_zone": ZONE}
    table = TRUE.assign(irradiance=exported.means(UTC)["ghi"].to_numpy())
    text = csv("time", ENDS + HOUR, table).replace("irradiance", "ghi")
    assert "later than the sun's" in read(text, **site).warnings[0]
    assert read(text, {"time": "(MDT)"}, **site).warnings == []


def test_nights_that_are_left_out_have_no_sun(read):
    days = TRUE[(ENDS.hour >= 4) & (ENDS.hour <= 20)]
    weather = read(csv("time", days.index, days))
    table, true = weather.table, TRUE[days.index[0] : days.index[-1]]
    np.testing.assert_array_equal(table["irradiance"], true["irradiance"])
    np.testing.assert_array_equal(table.loc[days.index, TRUE.columns], days)
    evening, morning = TRUE["ambient_temperature"][["2022-06-19 20:00", "2022-06-20 04:00"]]
    assert table["ambient_temperature"]["2022-06-20 00:00"] == pytest.approx(
        (evening + morning) / 2
    )
    (note,) = weather.warnings
    assert "leaves out the nights, 14 of 65 hours" in note
    assert "some sun is lost" not in note


def test_a_log_that_is_started_by_hand_each_morning_is_read_and_its_lost_sun_named(read):
    starts = ("2022-06-19 08:03:20", "2022-06-20 08:17:45", "2022-06-21 07:51:10")
    times = pd.DatetimeIndex(
        [t for s in starts for t in pd.date_range(s, periods=50, freq="10min")]
    )
    text = csv("time", times, log(times)).replace("irradiance", "ghi")
    weather = read(text, latitude=exported.LATITUDE, longitude=exported.LONGITUDE, time_zone=ZONE)
    by_day = weather.table.between_time("08:30", "16:00")
    np.testing.assert_allclose(by_day["ghi"], log(by_day.index)["irradiance"], atol=0.5)
    assert (weather.table.between_time("17:00", "07:00")["ghi"] == 0).all()
    assert "some sun is lost" in weather.warnings[1]
    assert len(weather.warnings) == 2


def test_one_missing_night_among_many_is_a_gap_like_any_other(read):
    kept = TRUE.drop(TRUE["2022-06-20 20:00":"2022-06-21 06:00"].index)
    weather = read(csv("time", kept.index, kept))
    np.testing.assert_allclose(weather.table[TRUE.columns], TRUE, atol=1)
    assert "missing in 11 of 72 steps" in weather.warnings[0]
