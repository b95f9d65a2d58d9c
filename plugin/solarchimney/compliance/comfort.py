"""Rules on the operative temperature, whose limits follow the recent outdoor temperature."""

import numpy as np
import pandas as pd

from solarchimney.common.timeseries import HOUR
from solarchimney.compliance.evidence import Evidence, NotAssessed
from solarchimney.compliance.method import Criterion, HourByHour, Judged, Method
from solarchimney_fmu.contract.declarations import Count, Parameter, Switch

_COMMON_YEAR = pd.date_range("2001-01-01", "2001-12-31")


class Comfort(Method):
    """The defaults are those of EN 16798-1 for category II."""

    slope = Parameter(
        0.33, "1", 0, 1, "Slope of the comfort temperature against the running mean outdoors"
    )
    intercept = Parameter(
        18.8, "degC", 0, 40, "Comfort temperature at a running mean outdoor temperature of 0 C"
    )
    above = Parameter(3, "K", 0, 20, "Offset from the comfort temperature up to the upper limit")
    lowest_mean = Parameter(
        10, "degC", -50, 50, "Running mean outdoor temperature from which the limits hold"
    )
    highest_mean = Parameter(
        30, "degC", -50, 60, "Running mean outdoor temperature up to which the limits hold"
    )
    memory = Parameter(
        0.8, "1", 0.01, 1, "The running mean's alpha: the factor by which older days count less"
    )
    mean_days = Count(30, 30, "Number of days in the running mean")

    def observed(self, room: Evidence) -> tuple[pd.Series, pd.Series]:
        """For each occupied hour: the running mean outdoors, and the operative temperature."""
        if room.operative_temperature is None or room.outdoors is None:
            raise NotAssessed("It needs a building. Use `solarchimney run`.")
        inside = room.hourly(room.operative_temperature)
        days = pd.DatetimeIndex(inside.index).normalize()
        mean = pd.Series(
            room.outdoors.running_mean(days, self.memory, self.mean_days), inside.index
        )
        return mean, inside

    def comfortable(self, mean: pd.Series) -> pd.Series:
        found: pd.Series = self.slope * mean.clip(self.lowest_mean, self.highest_mean)
        return found + self.number("intercept")


class Adaptive(Comfort, HourByHour):
    """A band about the comfort temperature."""

    kind = "adaptive"
    margin_unit = "K"

    below = Parameter(4, "K", 0, 20, "Offset from the comfort temperature down to the lower limit")
    least_days = Parameter(
        28, "1", 0, 366, "Days that a run must cover for the rule to be assessed"
    )

    def judge(self, room: Evidence) -> Judged:
        mean, inside = self.observed(room)
        holds = mean.between(self.lowest_mean, self.highest_mean)
        outside = (
            f"the running mean outdoors is unknown or outside {self.lowest_mean:g} to "
            f"{self.highest_mean:g} C"
        )
        if not holds.any():
            raise NotAssessed(f"In every occupied hour {outside}.")
        excess = (inside - self.comfortable(mean))[holds]
        margins = (self.above - excess).clip(upper=excess + self.below)
        left_out = f"{(~holds).sum()} occupied hours are left out, as {outside}."
        return self.decided(margins, "" if holds.all() else left_out)


class _Overheating(Comfort):
    """Criteria on the excess over the upper limit in summer, rounded to whole kelvin."""

    margin_unit = "%"

    first_month = Count(
        5, 12, "First month of summer; by default six months later south of the equator"
    )
    last_month = Count(
        9, 12, "Last month of summer; by default six months later south of the equator"
    )
    most_share = Parameter(
        3, "%", 0.01, 100, "Limit on summer's occupied hours whose exceedance rounds to 1 K or more"
    )

    def excess(self, room: Evidence) -> pd.Series:
        mean, inside = self.observed(room)
        is_given = "first_month" in self.given or "last_month" in self.given
        shift = 6 if room.outdoors and room.outdoors.is_southern and not is_given else 0
        count = (self.last_month - self.first_month) % 12 + 1
        months = [(self.first_month + shift + i - 1) % 12 + 1 for i in range(count)]
        _require_days(room, _COMMON_YEAR[_COMMON_YEAR.month.isin(months)], months)
        excess = (inside - self.comfortable(mean) - self.above)[
            pd.DatetimeIndex(inside.index).month.isin(months)
        ]
        if excess.empty or excess.isna().any():
            raise NotAssessed("The summer has no occupied hour, or no weather before it.")
        return pd.Series(np.floor(excess + 0.5 + 1e-9), excess.index)

    def hours_over(self, excess: pd.Series) -> Criterion:
        share = 100 * float((excess >= 1).mean())
        return Criterion("Occupied hours at 1 K or more over", share, self.most_share, "%")

    def decided(self, excess: pd.Series, criteria: list[Criterion], may_fail: int) -> Judged:
        """The margin is the share of its limit that the deciding criterion has to spare."""
        spare = sorted(100 * (1 - item.value / item.limit) for item in criteria)
        return Judged(-excess, spare[may_fail], tuple(criteria))


class Tm52(_Overheating):
    """Three criteria, of which a room may fail one."""

    kind = "tm52"

    most_daily = Parameter(
        6, "K.h", 0.01, 1000, "Limit on the daily weighted exceedance, over occupied hours"
    )
    most_excess = Parameter(
        4, "K", 0.01, 50, "Limit on any occupied hour's exceedance, rounded to whole kelvin"
    )

    def judge(self, room: Evidence) -> Judged:
        excess = self.excess(room)
        daily = excess.clip(lower=0).groupby(pd.DatetimeIndex(excess.index).normalize()).sum()
        criteria = [
            self.hours_over(excess),
            Criterion("Worst day's weighted excess", float(daily.max()), self.most_daily, "K.h"),
            Criterion("Largest excess", max(float(excess.max()), 0.0), self.most_excess, "K"),
        ]
        return self.decided(excess, criteria, may_fail=1)


class Tm59(_Overheating):
    """TM52's first criterion, and for a bedroom a limit on warm nights as well."""

    kind = "tm59"

    bedroom = Switch(False, "Whether the nights of a whole year are judged too")
    night_limit = Parameter(
        26, "degC", 0, 50, "Limit on a bedroom's operative temperature at night"
    )
    night_from = Count(22, 24, "Hour of the day at which the night starts")
    night_until = Count(7, 24, "Hour of the next day at which the night ends")
    most_night_share = Parameter(
        1, "%", 0.01, 100, "Limit on the share of night hours above night_limit"
    )

    def judge(self, room: Evidence) -> Judged:
        excess = self.excess(room)
        criteria = [self.hours_over(excess)]
        if self.bedroom and room.operative_temperature is not None:
            _require_days(room, _COMMON_YEAR, [1, 12])
            length = (self.night_until - self.night_from - 1) % 24 + 1
            at_night = np.asarray((room.clock_hours.hour - self.night_from) % 24 < length)
            is_warm = room.hourly(room.operative_temperature, at_night) > self.night_limit
            share = 100 * float(is_warm.mean())
            criteria.append(Criterion("Night hours too warm", share, self.most_night_share, "%"))
        return self.decided(excess, criteria, may_fail=0)


def _require_days(room: Evidence, days: pd.DatetimeIndex, months: list[int]) -> None:
    steps = pd.Series(100 * room.clock_hours.month + room.clock_hours.day).value_counts()
    whole = steps.index[steps >= 24 * HOUR / room.timeline.step]
    if lacking := int((~(100 * days.month + days.day).isin(whole)).sum()):
        first, last = (
            pd.Timestamp(2001, month, 1).month_name() for month in (months[0], months[-1])
        )
        raise NotAssessed(f"It needs all of {first} to {last}, and the run lacks {lacking} days.")
