"""Fills the short gaps of a weather series, and refuses long ones."""

import numpy as np
import pandas as pd

from solarchimney.errors import InputError
from solarchimney.weather.quantities import QUANTITIES

LONGEST_INTERPOLATED = pd.Timedelta(hours=3)
LONGEST_FILLED = pd.Timedelta(days=3)


def filled(values: pd.Series) -> pd.Series:
    """A gap of hours is bridged by a line, one of days by the same hour of the days around it."""
    if not values.isna().any() or values.isna().all():
        return values
    step = values.index[1] - values.index[0]
    bridged = values.where(_gap_lengths(values) * step > LONGEST_INTERPOLATED, _lines(values))
    times = pd.DatetimeIndex(values.index)
    by_days = bridged.groupby(times - times.normalize()).transform(
        lambda days: days.where(_gap_lengths(days) > LONGEST_FILLED.days, _lines(days))
    )
    return bridged.fillna(by_days)


def complete(table: pd.DataFrame, name: str, source: str, warnings: list[str]) -> pd.Series:
    """The column with every gap filled, and a warning if there was any."""
    values, label = filled(table[name]), QUANTITIES[name].label

    def first(missing: pd.Series) -> str:
        position = int(missing.argmax())
        time, line = table.index[position], table["line"].iloc[position]
        row = "a row that the file lacks" if np.isnan(line) else f"line {line:.0f}"
        return f"{time:%d %b %H:%M} ({row})"

    if values.isna().any():
        raise InputError(
            f"{source}: {label} is missing from {first(values.isna())} on, for too long to be "
            f"estimated (up to {LONGEST_FILLED.days} days are, from the days around). Fill it in, "
            "or choose other days with --period."
        )
    if (missing := table[name].isna()).any():
        warnings.append(
            f"{source}: {label} is missing in {missing.sum()} of {len(missing)} steps, first at "
            f"{first(missing)}. It is estimated there from the values around."
        )
    return values


def _gap_lengths(values: pd.Series) -> pd.Series:
    """For each missing value, how many are missing in a row there."""
    missing = values.isna().to_numpy()
    gap = np.cumsum(~missing)
    return pd.Series(np.bincount(gap, missing)[gap] * missing, values.index)


def _lines(values: pd.Series) -> pd.Series:
    return values.interpolate(limit_direction="both")
