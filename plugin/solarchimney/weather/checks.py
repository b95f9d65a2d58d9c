"""Whether a weather series fits its site: its clock, its daylight and its pressure."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import pvlib

from solarchimney.common.timeseries import midpoints, step_of
from solarchimney.errors import InputError
from solarchimney.weather import sun
from solarchimney.weather.records import HORIZONTAL, Records

_DAY, _MINUTE = pd.Timedelta(days=1), pd.Timedelta(minutes=1)
# Hours. The clocks of western China, the furthest of any from the sun, are 3.1 hours ahead of it.
_FURTHEST_FROM_THE_SUN = 3.5
_MOST_SUNLIGHT, _TWILIGHT = 1410, 20  # W/m2
_PRESSURE_RANGE = 0.06  # of a median, about the standard atmosphere's


def utc(hours: float) -> str:
    return f"UTC{hours:+g}" if hours else "UTC"


def of_clock(known: Mapping[str, float], records: Records) -> list[str]:
    if not {"longitude", "time_zone"} <= known.keys():
        return []
    ahead = (known["time_zone"] - known["longitude"] / 15 + 12) % 24 - 12
    if abs(ahead) <= _FURTHEST_FROM_THE_SUN:
        return []
    return [
        f"{records.source}: its time zone, {utc(known['time_zone'])}, is {abs(ahead):.0f} hours "
        f"off the sun at longitude {known['longitude']:g}, so timetables and schedules will be "
        f"too. {records.advice}"
    ]


def of_daylight(
    table: pd.DataFrame, ghi: pd.Series, position: pd.DataFrame, records: Records
) -> list[str]:
    """Of sunlight on the horizontal, against the sun's `position`.

    `ghi` is the table's own, or else worked out from its direct and diffuse sunlight.
    """
    notes, step, span = [], step_of(table), table.index[-1] - table.index[0]
    late = sun.minutes_late(ghi.mask(table["is_left_out"]), position)
    # Over a few days, sunrise and sunset are only known to within a step.
    # But sunlight above that at the top of the atmosphere, day after day, leaves no doubt.
    doubt = step / _MINUTE if span < 60 * _DAY else 0
    cosine = np.cos(np.radians(position["zenith"])).clip(lower=0)
    is_impossible = (ghi > _MOST_SUNLIGHT * cosine + _TWILIGHT).sum() >= max(span / _DAY / 3, 2)
    if span >= _DAY - step and abs(late) > 20 + (0 if is_impossible else doubt):
        within = f" (to within {doubt / 2:.0f})" if doubt >= 20 else ""
        notes.append(
            f"{records.source}: its daylight comes about {abs(late):.0f} minutes{within} "
            f"{'later' if late > 0 else 'earlier'} than the sun's, so the light on the glazing "
            f"will be wrong. {records.advice}"
        )
    light = table.reindex(columns=list(HORIZONTAL)).dropna()
    whole, parts = light["ghi"].sum(), (light["dhi"] + light["dni"] * cosine[light.index]).sum()
    if not notes and max(whole, parts) > 1000 and abs(parts - whole) > 0.2 * max(whole, parts):
        notes.append(
            f"{records.source}: its direct and diffuse sunlight add up to "
            f"{parts / len(light):.0f} W/m2 on average, and its global to "
            f"{whole / len(light):.0f} W/m2. The light on the glazing follows the first two. Check "
            "the latitude, and that the direct sunlight is that on a plane that faces the sun."
        )
    return notes


def of_local_daylight(table: pd.DataFrame, records: Records, is_utc: bool) -> list[str]:
    """Without a site, all that is known is that the middle of the daylight is about noon.

    `is_utc`: the times are UTC, and nothing tells the site's own zone.
    """
    times, light = midpoints(table), table["irradiance"].to_numpy()
    lit = times[light > 2]
    turn = sun.on_the_dial(lit).sum()
    hour = float(np.angle(turn)) / (2 * np.pi) * 24 % 24
    has_nights = len(times) * step_of(table) >= _DAY and abs(turn) > 0.3 * len(lit)
    off = abs(hour - 12) if has_nights else 0
    middle = f"the middle of its daylight is at {int(hour):02}:{int(hour % 1 * 60):02}"
    if is_utc and off > 2:
        raise InputError(
            f"{records.source}: its times are UTC, and {middle}. Give the site's time_zone under "
            "[site] in the design file, so that timetables and schedules keep local time."
        )
    if off > _FURTHEST_FROM_THE_SUN:
        return [f"{records.source}: {middle}, so its times may not be local. {records.advice}"]
    return []


def of_pressure(table: pd.DataFrame, known: Mapping[str, float], source: str) -> list[str]:
    given = table.reindex(columns=["ambient_pressure"])["ambient_pressure"].dropna()
    if given.empty or "elevation" not in known:
        return []
    usual = pvlib.atmosphere.alt2pres(known["elevation"])
    if abs(given.median() / usual - 1) <= _PRESSURE_RANGE:
        return []
    return [
        f"{source}: its air pressure is about {given.median() / 100:.0f} hPa, where "
        f"{usual / 100:.0f} hPa is usual at its elevation of {known['elevation']:.0f} m. The air's "
        "density follows it. Check the elevation, and that the pressure is not that at sea level."
    ]
