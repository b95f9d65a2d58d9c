"""Any weather that users bring, as one regular series without gaps."""

import calendar
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd
import pvlib

from solarchimney.common.period import Period
from solarchimney.common.timeseries import step_of
from solarchimney.errors import InputError
from solarchimney.files import PathLike
from solarchimney.files.sheet import as_sheet, read_sheet
from solarchimney.weather import gaps, sun
from solarchimney.weather.formats.delimited import table_records
from solarchimney.weather.formats.epw import as_epw
from solarchimney.weather.quantities import MAX_MEGABYTES, MAX_ROWS, SUNLIGHT, real_values
from solarchimney.weather.records import Records, on_calendar
from solarchimney.weather.site import Site
from solarchimney_fmu.contract.declarations import SettingError
from solarchimney_fmu.physics import moisture
from solarchimney_fmu.physics.constants import STEFAN_BOLTZMANN, ZERO_CELSIUS

#: An EPW, TMY3 or CSV file, or a table with the columns of such a CSV file.
WeatherSource: TypeAlias = PathLike | pd.DataFrame

_HORIZONTAL = ("ghi", "dni", "dhi")
_DAY = pd.Timedelta(days=1)


@dataclass(frozen=True)
class Weather:
    """A row is the interval that ends at its time, which is local standard time.

    The table has ambient_temperature, wind_speed, ambient_pressure, sky_temperature and
    humidity_ratio; either ghi, dni, dhi, zenith and azimuth, or irradiance; and what else the
    file gives of room_temperature, damper and irradiance_back.
    """

    table: pd.DataFrame
    place: str
    warnings: list[str]

    @property
    def step(self) -> pd.Timedelta:
        return step_of(self.table)


def read_weather(
    source: WeatherSource, site: Site, period: Period | None = None, step: float | None = None
) -> Weather:
    """`step`, in seconds, divides the file's own."""
    records = _records(source)
    known = _site_numbers(records, site)
    table = _at_interval_ends(on_calendar(records, known.get("time_zone", 0)), records, site)
    if period is not None:
        table = _days(table, period, records.source)
    warnings: list[str] = []
    location = None
    if "irradiance" not in table or table["irradiance"].isna().all():
        location = _location(known, records.source)
        table = table.drop(columns=["irradiance", "irradiance_back"], errors="ignore")
        table = _with_sunlight(table, location, records, warnings)
    else:
        table = table.drop(columns=list(_HORIZONTAL), errors="ignore")
    table = _completed(table, known.get("elevation", 0), records.source, warnings)
    if step is not None:
        table = _subdivided(table, step, records.source)
    if location is not None:
        table = table.join(sun.positions(pd.DatetimeIndex(table.index), location))
    return Weather(table, records.place or Path(records.source).stem, warnings)


def _records(source: WeatherSource) -> Records:
    if isinstance(source, pd.DataFrame):
        has_times = isinstance(source.index, pd.DatetimeIndex) and "time" not in source
        text = source.to_csv(index=has_times, index_label="time", lineterminator="\n")
        sheet = as_sheet(text, "the weather table", "weather table", MAX_ROWS)
    else:
        sheet = read_sheet(Path(source), "weather file", MAX_MEGABYTES, MAX_ROWS)
    epw = as_epw(sheet)
    return epw.as_records() if epw else table_records(sheet)


def _site_numbers(records: Records, site: Site) -> dict[str, float]:
    try:
        Site(records.site)
    except SettingError as error:
        raise InputError(f"{records.source}: the {error}. Correct the file's header.") from None
    known = records.site | {
        key: site.number(key) for key in sun.Location._fields if key in site.given
    }
    if records.utc_offsets is not None and "time_zone" not in known:
        standard = float(records.utc_offsets.min())
        known["time_zone"] = standard or round(known.get("longitude", 0) / 15)
    return known


def _location(known: dict[str, float], source: str) -> sun.Location:
    if lacking := [key for key in ("latitude", "longitude", "time_zone") if key not in known]:
        raise InputError(
            f"{source}: its sunlight is on the horizontal, so the sun's position is needed. Add a "
            f"table [site] to the design file, with {', '.join(lacking)}. Or give the sunlight on "
            "the glazing, in a column called irradiance."
        )
    return sun.Location(**{"elevation": 0.0} | known)


def _at_interval_ends(table: pd.DataFrame, records: Records, site: Site) -> pd.DataFrame:
    step = step_of(table)
    for name in records.summed:
        table[name] = real_values(name, table[name].to_numpy() / step.total_seconds())
    if records.stamps_are_ends:
        return table
    stamps = site.time_stamps
    if "time_stamps" not in site.given and (records.clock.seconds % 3600 == 1800).all():
        stamps = "middle"
    return table.set_axis(table.index + step * {"end": 0, "middle": 0.5, "start": 1}[stamps])


def _days(table: pd.DataFrame, period: Period, source: str) -> pd.DataFrame:
    step = step_of(table)
    first, end = table.index[0] - step, table.index[-1]
    if (end - first).days in (365, 366) and period.last < period.first:  # a year is a circle
        table = pd.concat([table, table.set_axis(table.index + (end - first))])
        end = table.index[-1]

    def midnight(year: int, month: int, day: int) -> pd.Timestamp:
        return pd.Timestamp(year, month, min(day, calendar.monthrange(year, month)[1]))

    for year in range(first.year, end.year + 1):
        start = midnight(year, *period.first)
        stop = midnight(year + (period.last < period.first), *period.last) + _DAY
        if first <= start + step and stop - step <= end:
            return table[(table.index > start) & (table.index <= stop)]
    raise InputError(
        f"{source}: it runs from {first:%m-%d} to {end - step:%m-%d}, which does not cover the "
        f"period {period}."
    )


def _with_sunlight(
    table: pd.DataFrame, location: sun.Location, records: Records, warnings: list[str]
) -> pd.DataFrame:
    position = sun.positions(pd.DatetimeIndex(table.index), location)
    light = sun.three_components(table, position)
    late = sun.minutes_late(light["ghi"], position)
    step, span = step_of(table), table.index[-1] - table.index[0]
    # Over a few days, sunrise and sunset are only known to within a step.
    noticeable = 20 + (step / pd.Timedelta(minutes=1) if span < 60 * _DAY else 0)
    if span >= _DAY - step and abs(late) > noticeable:
        warnings.append(
            f"{records.source}: its daylight comes about {abs(late):.0f} minutes "
            f"{'later' if late > 0 else 'earlier'} than the sun's, so the light on the glazing "
            "will be wrong. Check longitude, time_zone and time_stamps under [site], and that the "
            "times are standard time."
        )
    return table.assign(**{name: light[name] for name in _HORIZONTAL})


def _completed(
    table: pd.DataFrame, elevation: float, source: str, warnings: list[str]
) -> pd.DataFrame:
    def optional(name: str) -> pd.Series:
        return gaps.filled(table[name]) if name in table else pd.Series(np.nan, index=table.index)

    if optional("wind_speed").isna().all():
        warnings.append(f"{source}: there is no wind_speed in it, so the air is taken to be still.")
        table = table.assign(wind_speed=0.0)
    needed = ("ambient_temperature", "wind_speed", *SUNLIGHT, "room_temperature", "damper")
    done = pd.DataFrame(
        {n: gaps.complete(table, n, source, warnings) for n in needed if n in table}
    )
    for name in done.columns.intersection(list(SUNLIGHT)):
        done[name] = done[name].clip(lower=0)

    air = done["ambient_temperature"]
    pressure = optional("ambient_pressure").fillna(pvlib.atmosphere.alt2pres(elevation))
    radiating = (optional("infrared") / STEFAN_BOLTZMANN) ** 0.25 - ZERO_CELSIUS
    vapour = moisture.saturation_pressure(optional("dew_point"))
    vapour = vapour.fillna(optional("relative_humidity") / 100 * moisture.saturation_pressure(air))
    return done.assign(
        ambient_pressure=pressure,
        sky_temperature=optional("sky_temperature").fillna(radiating),
        humidity_ratio=moisture.humidity_ratio(vapour, pressure),
    )


def _subdivided(table: pd.DataFrame, step: float, source: str) -> pd.DataFrame:
    """Sunlight is a mean over its interval, and all else a reading at the interval's end."""
    own = (step_of(table)).total_seconds()
    if not 1 <= step <= own or step % 1 or own % step:
        raise InputError(
            f"The step must be a whole number of seconds that divides the {own:g} s of {source}, "
            f"such as {own / 6:g}; it is {step:g}."
        )
    parts = int(own // step)
    if parts * len(table) > MAX_ROWS:
        raise InputError(
            f"A run may have up to {MAX_ROWS:,} steps. Lengthen the step, or shorten --period."
        )
    ends = np.arange(1, len(table) + 1) * own
    fine = np.arange(1, parts * len(table) + 1) * step
    columns = {}
    for name in table.columns:
        values = table[name]
        if name in SUNLIGHT:
            shape = np.interp(fine - step / 2, ends - own / 2, values).reshape(-1, parts)
            scale = values.to_numpy() / np.maximum(shape.mean(axis=1), 1e-9)
            columns[name] = (shape * scale[:, None]).ravel()
        elif name == "damper":
            columns[name] = np.repeat(values.to_numpy(), parts)
        else:
            columns[name] = np.interp(fine, ends, values)
    times = table.index[0] + pd.to_timedelta(fine - own, unit="s")
    return pd.DataFrame(columns, index=pd.DatetimeIndex(times, name="time"))
