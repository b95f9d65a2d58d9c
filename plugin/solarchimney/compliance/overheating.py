"""CIBSE's tests of overheating, TM52 and TM59, and what other rules take from them."""

from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from solarchimney.common.timeseries import HOUR
from solarchimney.compliance.comfort import KELVIN_SCALE, Comfort
from solarchimney.compliance.evidence import Evidence, NotAssessed
from solarchimney.compliance.method import NOT_ASSESSED, Criterion, Judged, Method
from solarchimney.tables.quantities import Values
from solarchimney_fmu.contract.declarations import Count, Parameter, Switch

_COMMON_YEAR = pd.date_range("2001-01-01", "2001-12-31")
_ALL_MONTHS = list(range(1, 13))
_MOST_HEADROOM, _HALVINGS = 64.0, 26  # K; found to a millionth of a kelvin
_AS_MAX_FORDHAM = {"all_year": True, "lowest_mean": -50, "highest_mean": 60}

#: A rule's criteria if the room were so many kelvin warmer at all times.
Criteria = Callable[[float], list[Criterion]]


class InSummer(Comfort):
    """Criteria on the excess over the upper limit in summer, rounded to whole kelvin."""

    first_month = Count(
        5, 12, "First month of summer; by default six months later south of the equator"
    )
    last_month = Count(
        9, 12, "Last month of summer; by default six months later south of the equator"
    )

    def summer(self, room: Evidence) -> list[int]:
        """Its months."""
        is_given = "first_month" in self.given or "last_month" in self.given
        shift = 6 if room.outdoors and room.outdoors.is_southern and not is_given else 0
        count = (self.last_month - self.first_month) % 12 + 1
        return [(self.first_month + shift + i - 1) % 12 + 1 for i in range(count)]

    def excess(self, room: Evidence, months: list[int]) -> pd.Series:
        """For each occupied hour of these months, and not yet rounded."""
        mean, inside = self.observed(room)
        _require_months(room, months)
        excess: pd.Series = (inside - self.comfortable(mean) - self.above)[
            pd.DatetimeIndex(inside.index).month.isin(months)
        ]
        if excess.empty or excess.isna().any():
            raise NotAssessed("The summer has no occupied hour, or no weather before it.")
        return excess


class _ByShare(InSummer):
    margin_unit: ClassVar[str] = "%"

    most_share = Parameter(
        3, "%", 0.01, 100, "Limit on summer's occupied hours whose exceedance rounds to 1 K or more"
    )

    def hours_over(self, excess: Values) -> Criterion:
        share = 100 * float((rounded(excess) >= 1).mean())
        return Criterion("Occupied hours at 1 K or more over", share, self.most_share, "%")

    def decided(self, excess: pd.Series, criteria: Criteria, may_fail: int) -> Judged:
        """The margin is the share of its limit that the deciding criterion has to spare."""
        found = judged_in_kelvin(-rounded(excess), criteria, may_fail)
        spare = sorted(100 * (1 - item.value / item.limit) for item in found.criteria)
        return found._replace(margin=spare[may_fail], continuous_margin=found.margin)


class Tm52(_ByShare):
    """Three criteria, of which a room may fail one."""

    kind = "tm52"

    most_daily = Parameter(
        6, "K.h", 0.01, 1000, "Limit on the daily weighted exceedance, over occupied hours"
    )
    most_excess = Parameter(
        4, "K", 0.01, 50, "Limit on any occupied hour's exceedance, rounded to 1 K"
    )
    all_year = Switch(False, "Whether most_daily and most_excess hold all year, or in summer only")

    def judge(self, room: Evidence) -> Judged:
        excess = self.excess(room, self.summer(room))
        of_season = self.excess(room, _ALL_MONTHS) if self.all_year else excess
        values, peaks = excess.to_numpy(), severity(of_season, self.most_daily, self.most_excess)
        return self.decided(
            excess, lambda warmer: [self.hours_over(values + warmer), *peaks(warmer)], may_fail=1
        )

    def outcome(self, room: Evidence) -> dict[str, Any]:
        """With a note if the other reading of TM52 gives the other verdict."""
        found = super().outcome(room)
        for keys in (_AS_MAX_FORDHAM, _AS_MAX_FORDHAM | {"all_year": self.all_year}):
            other = Method.outcome(Tm52(keys | self.given), room)["verdict"]
            if other != NOT_ASSESSED:
                if found["verdict"] not in (other, NOT_ASSESSED):
                    found["note"] = (
                        f"It would {other} as some programs read TM52: with the running mean not "
                        "held to its range"
                        + ", and the second and third criteria all year" * bool(keys["all_year"])
                        + "."
                    )
                break
        return found


class Tm59(_ByShare):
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
        excess = self.excess(room, self.summer(room))
        values, nights = excess.to_numpy(), np.empty(0)
        if self.bedroom:
            _require_months(room, _ALL_MONTHS)
            at_night = room.between(self.night_from, self.night_until)
            nights = room.hourly(room.warmth()[0], at_night).to_numpy()

        def criteria(warmer: float) -> list[Criterion]:
            found = [self.hours_over(values + warmer)]
            if self.bedroom:
                share = 100 * float((nights + warmer > self.night_limit).mean())
                found.append(Criterion("Night hours too warm", share, self.most_night_share, "%"))
            return found

        return self.decided(excess, criteria, may_fail=0)


class FixedLimit(Method):
    """A limit on the year's occupied hours above a fixed operative temperature."""

    kind = "fixed_temperature"
    margin_unit = "K"

    limit = Parameter(26, "degC", 0, 50, "Limit on the operative temperature")
    most_share = Parameter(
        3, "%", 0.01, 100, "Limit on the share of the year's occupied hours above that"
    )

    def judge(self, room: Evidence) -> Judged:
        margins = self.limit - room.hourly(room.warmth()[0])
        _require_months(room, _ALL_MONTHS)
        values = margins.to_numpy().round(9)

        def criteria(warmer: float) -> list[Criterion]:
            share = 100 * float((values < warmer).mean())
            return [Criterion("Occupied hours too warm", share, self.most_share, "%")]

        return judged_in_kelvin(margins, criteria)


def rounded(excess: Any) -> Any:
    return np.floor(excess + 0.5 + 1e-9)


def severity(excess: pd.Series, most_daily: float, most_excess: float) -> Criteria:
    """TM52's second and third criteria."""
    values, (days, _) = excess.to_numpy(), pd.DatetimeIndex(excess.index).normalize().factorize()

    def criteria(warmer: float) -> list[Criterion]:
        over = np.maximum(rounded(values + warmer), 0)
        daily = float(np.bincount(days, over).max())
        return [
            Criterion("Worst day's weighted excess", daily, most_daily, "K.h"),
            Criterion("Largest excess", float(over.max()), most_excess, "K"),
        ]

    return criteria


def judged_in_kelvin(hourly_margins: pd.Series, criteria: Criteria, may_fail: int = 0) -> Judged:
    """The margin is how much warmer the room could be at all times, and still pass."""

    def passes(warmer: float) -> bool:
        return sum(item.value > item.limit * (1 + 1e-12) for item in criteria(warmer)) <= may_fail

    margin, reach = 0.0 if passes(0) else -_MOST_HEADROOM, _MOST_HEADROOM
    for _ in range(_HALVINGS):
        reach /= 2
        margin += reach * passes(margin + reach)
    return Judged(hourly_margins, margin, tuple(criteria(0)), scale=KELVIN_SCALE)


def _require_months(room: Evidence, months: list[int]) -> None:
    def whole_days() -> pd.Index:
        steps = pd.Series(100 * room.clock_hours.month + room.clock_hours.day).value_counts()
        return steps.index[steps >= 24 * HOUR / room.timeline.step]

    days = _COMMON_YEAR[_COMMON_YEAR.month.isin(months)]
    whole = room.timeline.remembered("whole days", whole_days)
    if lacking := int((~(100 * days.month + days.day).isin(whole)).sum()):
        first, last = (
            pd.Timestamp(2001, month, 1).month_name() for month in (months[0], months[-1])
        )
        raise NotAssessed(f"It needs all of {first} to {last}, and the run lacks {lacking} days.")
