"""One run for each run period: EnergyPlus can crash when an FMU runs through several."""

from typing import NamedTuple

from solarchimney.common.period import WHOLE_YEAR, Day, Period, checked_day
from solarchimney.energyplus.building.idf import Idf, IdfObject, object_text

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


class Run(NamedTuple):
    """A copy of the building with one run period."""

    period: Period
    idf: Idf
    additions: list[str]


def runs_of(idf: Idf, wanted: Period | None) -> list[Run]:
    """One for the `wanted` days, or else one for each of the building's own periods."""
    periods = idf.all("RunPeriod")
    if not periods:
        days, added = wanted or WHOLE_YEAR, idf.copy()
        added.edits.append(f"a RunPeriod from {days.first} to {days.last} is added")
        fields = ("SolarChimney", *days.first, "", *days.last, "")
        return [Run(days, added, [object_text("RunPeriod", *fields)])]

    def alone(kept: IdfObject) -> Run:
        copy, own = idf.copy(), _days(kept)
        for other in periods:
            if other is not kept:
                copy.switch_off(other, "--period" if wanted else "each period has its own run")
        if wanted:
            _move(copy, kept, own, wanted)
        return Run(wanted or own, copy, [])

    if wanted is None:
        return [alone(period) for period in periods]
    # The period that has the first wanted day knows its weekday.
    return [alone(min(periods, key=lambda period: _days(period).share_before(wanted.first)))]


def _days(item: IdfObject) -> Period:
    return Period(
        *(checked_day(int(item.number(f)), int(item.number(f + 1)), item.place) for f in (2, 5))
    )


def _move(idf: Idf, item: IdfObject, own: Period, wanted: Period) -> None:
    """Change a run period's dates, keeping each date on the weekday that it had."""

    def change(field: int, label: str, value: object) -> None:
        idf.set_field(item, field, str(value), label, "--period")

    change(2, "Begin Month", wanted.first.month)
    change(3, "Begin Day of Month", wanted.first.day)
    change(5, "End Month", wanted.last.month)
    change(6, "End Day of Month", wanted.last.day)
    if year := int(item.number(4)):
        year += own.last < own.first and wanted.first <= own.last
        change(4, "Begin Year", year)
        change(7, "End Year", year + (wanted.last < wanted.first))
        change(8, "Day of Week for Start Day", "")
    else:
        # With neither year nor weekday, EnergyPlus takes the calendar of 2017.
        weekday = item[8].lower()
        if weekday in _WEEKDAYS:
            shift = _days_into_year(wanted.first) - _days_into_year(own.first)
            moved = _WEEKDAYS[(_WEEKDAYS.index(weekday) + shift) % 7]
            change(8, "Day of Week for Start Day", moved.title())
        change(7, "End Year", "")


def _days_into_year(day: Day) -> int:
    """In a year without 29 February, as weather files are."""
    return day.number() - (day.month > 2)
