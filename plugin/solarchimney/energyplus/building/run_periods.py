"""One run for each run period: EnergyPlus can crash when an FMU runs through several."""

from typing import NamedTuple

from solarchimney.common.period import WHOLE_YEAR, Day, Period, checked_day
from solarchimney.energyplus.building.idf import Idf, IdfObject
from solarchimney.errors import InputError

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DATES = {
    "begin_month": "Begin Month",
    "begin_day_of_month": "Begin Day of Month",
    "end_month": "End Month",
    "end_day_of_month": "End Day of Month",
}
_WEEKDAY = "day_of_week_for_start_day"
_REPEATS = "number_of_times_runperiod_to_be_repeated"


class Run(NamedTuple):
    """A copy of the building with one run period."""

    period: Period
    idf: Idf
    additions: list[str]


def runs_of(idf: Idf, wanted: Period | None) -> list[Run]:
    """One for the `wanted` days, or else one for each of the building's own periods."""
    if custom := idf.first("RunPeriod:CustomRange"):  # of version 8.9
        raise InputError(f"{custom.place}: a custom range cannot be run. Make it a RunPeriod.")
    periods = idf.all("RunPeriod")
    if not periods:
        days, added = wanted or WHOLE_YEAR, idf.copy()
        added.edits.append(f"a RunPeriod from {days.first} to {days.last} is added")
        dates = dict(zip(_DATES, (*days.first, *days.last), strict=True))
        period = idf.new("RunPeriod", name="SolarChimney", **dates, **{_WEEKDAY: ""})
        return [Run(days, added, [period])]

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
    numbers = [int(item.number(field)) for field in _DATES]
    return Period(*(checked_day(numbers[i], numbers[i + 1], item.place) for i in (0, 2)))


def _move(idf: Idf, item: IdfObject, own: Period, wanted: Period) -> None:
    """Change a run period's dates, keeping each date on the weekday that it had."""

    def change(field: str, label: str, value: object) -> None:
        idf.set_field(item, field, str(value), label, "--period")

    for (field, label), number in zip(_DATES.items(), (*wanted.first, *wanted.last), strict=True):
        change(field, label, number)
    has_years = idf.has_field(item.kind, "begin_year")  # from version 9.0 on
    if has_years and (year := int(item.number("begin_year"))):
        year += own.last < own.first and wanted.first <= own.last
        change("begin_year", "Begin Year", year)
        change("end_year", "End Year", year + (wanted.last < wanted.first))
        change(_WEEKDAY, "Day of Week for Start Day", "")
        return
    # With neither year nor weekday, EnergyPlus takes the calendar of 2017.
    weekday = item[_WEEKDAY].lower()
    if weekday in _WEEKDAYS:
        shift = _days_into_year(wanted.first) - _days_into_year(own.first)
        moved = _WEEKDAYS[(_WEEKDAYS.index(weekday) + shift) % 7]
        change(_WEEKDAY, "Day of Week for Start Day", moved.title())
    if has_years:
        change("end_year", "End Year", "")
    elif item.number(_REPEATS, 1) > 1:
        change(_REPEATS, "Number of Times Runperiod to be Repeated", 1)


def _days_into_year(day: Day) -> int:
    """In a year without 29 February, as weather files are."""
    return day.number() - (day.month > 2)
