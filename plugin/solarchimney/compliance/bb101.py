"""Building Bulletin 101 (2018), for England's schools: carbon dioxide, and overheating."""

import dataclasses
from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solarchimney.compliance.evidence import Evidence, NotAssessed
from solarchimney.compliance.method import Criterion, Judged, Method
from solarchimney.compliance.occupancy import OccupancySchedule
from solarchimney.compliance.overheating import InSummer, Tm52, judged_in_kelvin, rounded, severity
from solarchimney.compliance.ventilation import Exhaled
from solarchimney_fmu.contract.declarations import Parameter, SettingError

_IN_USE = 0.5  # of the room's peak occupancy; a day that stays below it is a holiday


class _AtSchool(Method):
    school_from = Parameter(9, "h", 0, 24, "Hour of the day at which school starts")
    school_until = Parameter(16, "h", 0, 24, "Hour of the day at which school ends")

    def derived_defaults(self) -> Mapping[str, float]:
        if self.number("school_until") <= self.number("school_from"):
            raise SettingError("school_until", "must be after school_from, as in 16 for 4 pm")
        return super().derived_defaults()

    def school_hours(self, room: Evidence, days: str) -> NDArray[np.bool_]:
        hours = {f"occupied_{end}": self.number(f"school_{end}") for end in ("from", "until")}
        return OccupancySchedule(hours | {"occupied_days": days}).in_use(room.timeline)


class DailyCarbonDioxide(_AtSchool, Exhaled):
    """Limits on each day's mean carbon dioxide, and on a spell above a higher level."""

    kind = "daily_co2"

    daily_mean = Parameter(
        1500, "ppm", 1, 1e5, "Limit on the mean CO2 concentration of a day's occupied school hours"
    )
    peak = Parameter(
        2000, "ppm", 1, 1e5, "CO2 concentration that may be exceeded for peak_minutes in a row"
    )
    peak_minutes = Parameter(20, "min", 0, 600, "Longest occupied spell above peak")

    def judge(self, room: Evidence) -> Judged:
        self.require_people(room)
        hours = room.clock_hours[room.occupied]
        days, _ = hours.normalize().factorize()
        levels = room.outdoor_co2 + self.excess(room)[room.occupied]
        # A few people who stay into the evening would water the mean down.
        counts = self.school_hours(room, "all")[room.occupied]
        if not counts.any():
            raise NotAssessed(
                "The room is empty in school hours. Set school_from and school_until."
            )
        means = (np.bincount(days, levels * counts) / np.bincount(days, counts).clip(1))[days]
        held = room.outdoor_co2 + self._held(room)
        spare = np.minimum(self.daily_mean - means, self.peak - held)
        spell = f"Highest level held for over {self.peak_minutes:g} minutes"
        criteria = (
            Criterion("Highest daily mean", float(means.max()), self.daily_mean, "ppm"),
            Criterion(spell, float(held.max()), self.peak, "ppm"),
        )
        margins = pd.Series(spare, hours).groupby(level=0).min()
        return Judged(margins, spare.min(), criteria, scale=self.daily_mean)

    def _held(self, room: Evidence) -> np.ndarray:
        """For each occupied step, the highest excess that a spell ending in it has stayed above.

        A step's mean could hide such a spell, so the balance is followed minute by minute.
        """
        minutes = room.timeline.step.total_seconds() / 60
        count = max(round(minutes), 1)
        steps = room.occupied | np.roll(room.occupied, 1)  # an empty room ends a spell
        levels = self.excess_within(room, steps, (np.arange(count) + 0.5) / count)
        levels *= room.occupied[steps, None]
        too_long = int(self.peak_minutes * count / minutes + 1e-9) + 1
        held = pd.Series(levels.ravel()).rolling(too_long).min().fillna(0).to_numpy()
        return np.asarray(held.reshape(-1, count).max(axis=1)[room.occupied[steps]])


class SchoolOverheating(_AtSchool, InSummer):
    """TM52's first criterion as a number of school hours. Its other two are only reported."""

    kind = "school_overheating"
    margin_unit = "K"

    most_hours = Parameter(
        40, "h", 0, 8760, "Limit on summer's school hours whose exceedance rounds to 1 K or more"
    )
    most_daily = Tm52.most_daily
    most_excess = Tm52.most_excess

    def observed(self, room: Evidence) -> tuple[pd.Series, pd.Series]:
        at_school = self.school_hours(room, "weekdays")
        return super().observed(dataclasses.replace(room, occupied=at_school))

    def judge(self, room: Evidence) -> Judged:
        excess = self.excess(room, self.summer(room))
        values = excess.to_numpy()

        def criteria(warmer: float) -> list[Criterion]:
            hours = int((rounded(values + warmer) >= 1).sum())
            return [Criterion("School hours at 1 K or more over", hours, self.most_hours, "h")]

        found = judged_in_kelvin(-rounded(excess), criteria)
        reported = severity(excess, self.most_daily, self.most_excess)(0)
        return found._replace(
            criteria=(*found.criteria, *reported),
            note="Only the number of school hours over the limit decides.",
            warning=self._of_holidays(room, excess.index),
        )

    def _of_holidays(self, room: Evidence, hours: pd.Index) -> str:
        if (use := room.simulated_use) is None:
            return ""
        by_hour = room.hourly(use, self.school_hours(room, "weekdays"))[hours]
        fullest = by_hour.groupby(pd.DatetimeIndex(hours).normalize()).max()
        if not (holidays := int((fullest <= _IN_USE * use.max()).sum())):
            return ""
        return (
            f"BB101 takes a school to be in normal use all summer, but on {holidays} of "
            f"{len(fullest)} weekdays the simulated room is at most half full. So it may be too "
            "cool. Give its people, lights and equipment their schedules of term time."
        )
