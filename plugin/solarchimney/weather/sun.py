"""The sun's position and the components of its light, through pvlib."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import pvlib
from numpy.typing import NDArray

LOWEST_SUN = 87.0  # degrees from the zenith; dividing by a smaller cosine gives nonsense


class Location(NamedTuple):
    latitude: float
    longitude: float
    time_zone: float
    elevation: float


def positions(ends: pd.DatetimeIndex, location: Location) -> pd.DataFrame:
    """`zenith` and `azimuth` at the middle of the sunlit part of each interval, and `is_up`."""
    step = ends[1] - ends[0]
    edges = ends.insert(0, ends[0] - step) - pd.Timedelta(hours=location.time_zone)

    def seen(times: pd.DatetimeIndex) -> pd.DataFrame:
        found: pd.DataFrame = pvlib.solarposition.ephemeris(
            times.tz_localize("UTC"), location.latitude, location.longitude
        )
        return found

    height = seen(edges)["apparent_elevation"].to_numpy()
    before, after = height[:-1], height[1:]
    crossing = np.clip(before / np.where(before == after, 1, before - after), 0, 1)
    middle = np.select(
        [(before < 0) & (after > 0), (before > 0) & (after < 0)],
        [(crossing + 1) / 2, crossing / 2],
        0.5,
    )
    sun = seen(edges[:-1] + pd.to_timedelta(np.round(middle * step.total_seconds()), unit="s"))
    found = {"zenith": sun["apparent_zenith"].to_numpy(), "azimuth": sun["azimuth"].to_numpy()}
    return pd.DataFrame(found | {"is_up": (before > 0) | (after > 0)}, index=ends)


def three_components(light: pd.DataFrame, sun: pd.DataFrame) -> pd.DataFrame:
    """`ghi`, `dni` and `dhi`, with each missing one worked out from the others where it can be."""
    light = light.reindex(columns=["ghi", "dni", "dhi"]).clip(lower=0)
    light = light.mask(light.isna() & ~sun["is_up"].to_numpy()[:, None], 0.0)
    ghi, dni, dhi = (light[name] for name in light)
    cosine = np.cos(np.radians(sun["zenith"])).clip(lower=0)
    ghi = ghi.fillna(dhi + dni * cosine)
    dhi = dhi.fillna((ghi - dni * cosine).clip(lower=0))
    if dhi.isna().any():
        days = pd.DatetimeIndex(light.index).day_of_year.to_numpy()
        split = pvlib.irradiance.erbs(ghi.to_numpy(), sun["zenith"].to_numpy(), days)
        dhi = dhi.fillna(pd.Series(split["dhi"], ghi.index).where(ghi.notna()))
    beam = ((ghi - dhi) / cosine.where(sun["zenith"] < LOWEST_SUN, np.inf)).clip(0, 1400)
    return pd.DataFrame({"ghi": ghi, "dni": dni.fillna(beam), "dhi": dhi})


def on_the_dial(times: pd.DatetimeIndex) -> NDArray[np.complex128]:
    """Times of day as points on the unit circle, so that a mean may span midnight."""
    share = ((times - times.normalize()) / pd.Timedelta(days=1)).to_numpy()
    return np.asarray(np.exp(2j * np.pi * share))


def minutes_late(ghi: pd.Series, sun: pd.DataFrame) -> float:
    """By how much the middle of a file's daylight follows that of the sun."""
    turn = on_the_dial(pd.DatetimeIndex(ghi.index))
    known = ghi.notna().to_numpy()
    of_file, of_sun = (turn[known & lit.to_numpy()].sum() for lit in (ghi > 2, sun["is_up"]))
    return float(np.angle(of_file * np.conj(of_sun)) / (2 * np.pi) * 1440)
