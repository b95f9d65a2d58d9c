"""The rows of a weather file of any format, and their place on a regular calendar."""

import calendar
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solarchimney.errors import InputError
from solarchimney.weather.quantities import MAX_ROWS, Values

Integers: TypeAlias = NDArray[np.int64]

DAY = 86_400
# A typical year is put on EnergyPlus's default calendar, or on a leap year that starts alike.
TYPICAL_YEAR, _TYPICAL_LEAP_YEAR = 2017, 2012
_LONGEST_STEP = 3 * 3600


class Clock(NamedTuple):
    """Each row's time as the file gives it. `seconds` counts from that day's midnight."""

    year: Integers
    month: Integers
    day: Integers
    seconds: Integers


@dataclass
class Records:
    source: str  # for messages
    lines: Integers
    clock: Clock
    values: dict[str, Values]  # by quantity, in our units, with NaN where one is missing
    place: str = ""
    #: What the file says of latitude, longitude, time_zone and elevation.
    site: dict[str, float] = field(default_factory=dict)
    #: Hours ahead of UTC, if the times themselves say so.
    utc_offsets: Values | None = None
    #: Whether the format settles that each time is the end of its interval.
    stamps_are_ends: bool = False
    #: Quantities whose values are still sums over the interval, in J/m2.
    summed: set[str] = field(default_factory=set)

    def error(self, row: int, problem: str) -> InputError:
        return InputError(f"{self.source}, line {self.lines[row]}: {problem}")


def on_calendar(records: Records, time_zone: float) -> pd.DataFrame:
    """A row for every step from the first time to the last, with a column of line numbers."""
    seconds = _epoch_seconds(records)
    if records.utc_offsets is not None:
        seconds = seconds + np.round(3600 * (time_zone - records.utc_offsets)).astype(np.int64)
    if len(seconds) < 2:
        raise records.error(0, "there is only one row of weather. At least two are needed.")
    order = np.argsort(seconds, kind="stable")
    seconds, spans = seconds[order], np.diff(seconds[order])
    if not spans.all():
        earlier, later = order[np.argmin(spans) :][:2]
        raise records.error(
            later,
            f"this time is also on line {records.lines[earlier]}. Remove one of the rows. If the "
            "clocks went back here, give the times in standard time or with their UTC offset.",
        )
    lengths, counts = np.unique(spans, return_counts=True)
    step = int(lengths[counts.argmax()])
    if step > _LONGEST_STEP:
        raise records.error(
            order[1], f"the rows are {step / 3600:g} hours apart. They may be up to 3 hours apart."
        )
    if (uneven := spans % step).any():
        first = int(np.argmax(uneven > 0))
        raise records.error(
            order[first + 1],
            f"this row comes {spans[first] / 60:g} minutes after the one before, but most are "
            f"{step / 60:g} minutes apart. Resample the file to one step.",
        )
    if (seconds[-1] - seconds[0]) // step > MAX_ROWS:
        raise records.error(order[spans.argmax() + 1], "the time jumps far here. Check the date.")
    table = pd.DataFrame({"line": records.lines} | records.values).iloc[order]
    table.index = pd.to_datetime(seconds, unit="s")
    steps = pd.date_range(table.index[0], table.index[-1], freq=pd.Timedelta(seconds=step))
    return table.reindex(steps).rename_axis("time")


def _epoch_seconds(records: Records) -> Integers:
    _, month, day, seconds = records.clock
    longest = np.array([0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 0])[month.clip(0, 13)]
    if (wrong := (day < 1) | (day > longest)).any():
        row = int(wrong.argmax())
        raise records.error(row, f"month {month[row]} has no day {day[row]}. Correct the date.")
    months = (_years(records.clock) - 1970) * 12 + month - 1
    first_days = months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
    return np.asarray((first_days + day - 1) * DAY + seconds)


def _years(clock: Clock) -> Integers:
    """The file's own years if they make a true calendar, and else one typical year."""
    year, month, day, seconds = clock
    # Midnight at the end of 28 February may be dated 29 February.
    leap_day = (month == 2) & (day == 29) & (seconds > 0)
    months, years = np.diff(month), np.diff(year)
    turns_at_new_year = (abs(months) == 11) & (years == -np.sign(months))
    is_true = ((years == 0) | turns_at_new_year).all() and year.min() >= 1800 and year.max() < 2250
    if is_true and not ((months == -11) & (years == 0)).any():
        for one in np.unique(year):
            present = month[year == one]
            passes_february = present.min() <= 2 < present.max() or leap_day[year == one].any()
            if passes_february and calendar.isleap(one) != leap_day[year == one].any():
                is_true = len(np.unique(year)) > 2  # in a record of many years, that day is a gap
        if is_true:
            return year
    new_years = np.concatenate([[0], np.cumsum(months == -11)])
    if leap_day.any():
        return np.asarray(_TYPICAL_LEAP_YEAR + new_years - new_years[leap_day][0])
    return np.asarray(TYPICAL_YEAR + new_years)
