"""Refuses buildings that a chimney cannot act on, and makes the few edits that it needs.

The same edits go into the runs with and without the chimney, so that only the chimney differs.
"""

import calendar
import re
from pathlib import Path
from typing import NamedTuple

from solarchimney.energyplus.idf import Idf, IdfObject, object_text
from solarchimney.energyplus.period import WHOLE_YEAR, Day, Period, checked_day
from solarchimney.errors import InputError

_OLDEST_VERSION = (9, 6)  # surfaces gained a field here
# A result reaches the building two steps after its cause, so steps must be short.
_FEWEST_STEPS_AN_HOUR, _RAISED_STEPS_AN_HOUR = 4, 6
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# Classes that name a file, and the field in which they do.
_FILE_FIELDS = {
    "Schedule:File": 3,
    "Schedule:File:Shading": 1,
    "Construction:WindowDataFile": 2,
}


class Preparation(NamedTuple):
    period: Period
    additions: list[str]


def model_version(idf: Idf) -> tuple[int, int] | None:
    version = idf.first("Version")
    found = re.match(r"(\d{1,4})\.(\d{1,4})", version[1]) if version else None
    return (int(found[1]), int(found[2])) if found else None


def prepare(idf: Idf, period: Period | None) -> Preparation:
    _refuse_unsupported(idf)
    additions: list[str] = []
    if idf.source.encoding != "utf-8" and not idf.source.content.isascii():
        idf.edits.append(f"{idf.path}: the copy is saved as UTF-8 (EnergyPlus needs that)")
    if control := idf.first("SimulationControl"):
        if control[5].lower() == "no":
            label = "Run Simulation for Weather File Run Periods"
            idf.set_field(control, 5, "Yes", label, "an FMU runs only on the weather file")
    _shorten_step(idf)
    _anchor_files(idf)
    return Preparation(_one_run_period(idf, period, additions), additions)


def _refuse_unsupported(idf: Idf) -> None:
    if not idf.all("Zone"):
        raise InputError(f"{idf.path}: there is no Zone in it. Is it an EnergyPlus building model?")
    version = model_version(idf)
    if version and version < _OLDEST_VERSION:
        raise InputError(
            f"{idf.path}: the model is for EnergyPlus {version[0]}.{version[1]}, which is too old. "
            "Update it with EnergyPlus's IDFVersionUpdater."
        )
    network = idf.first("AirflowNetwork:SimulationControl")
    if network and network[2].lower() not in ("", "nomultizoneordistribution"):
        raise InputError(
            f"{network.place}: the building uses an AirflowNetwork, and EnergyPlus then ignores "
            "the ventilation object through which a chimney acts. Use a copy with its control "
            "set to NoMultizoneOrDistribution and ZoneInfiltration objects for the leakage."
        )
    if interface := idf.first("ExternalInterface"):
        raise InputError(
            f"{interface.place}: the building already has an ExternalInterface ({interface[1]}), "
            "which cannot be combined with a chimney's. Use a copy without it."
        )


def _shorten_step(idf: Idf) -> None:
    step = idf.first("Timestep")
    if step and step.number(1, _RAISED_STEPS_AN_HOUR) < _FEWEST_STEPS_AN_HOUR:
        why = "the chimney answers two steps late"
        idf.set_field(step, 1, str(_RAISED_STEPS_AN_HOUR), "steps an hour", why)


def _anchor_files(idf: Idf) -> None:
    """The copy runs in another folder, where relative paths would lead nowhere."""
    for name, field in _FILE_FIELDS.items():
        for item in idf.all(name):
            given = Path(item[field].replace("\\", "/"))
            file = (idf.path.parent / given).resolve()
            if not item[field] or given.is_absolute() or not file.is_file():
                continue
            if re.search("[,;!]", str(file)):
                raise InputError(
                    f"{item.place}: an IDF cannot hold the path {file}, because of its comma, "
                    "semicolon or exclamation mark. Move the building to another folder."
                )
            idf.set_field(item, field, str(file), "File Name", "the copy runs in another folder")


def _one_run_period(idf: Idf, wanted: Period | None, additions: list[str]) -> Period:
    periods = idf.all("RunPeriod")
    if not periods:
        wanted = wanted or WHOLE_YEAR
        additions.append(
            object_text("RunPeriod", "SolarChimney", *wanted.first, "", *wanted.last, "")
        )
        idf.edits.append(f"{idf.path}: a RunPeriod from {wanted.first} to {wanted.last} is added")
        return wanted
    kept = periods[0]
    own = Period(*(_day(kept, field) for field in (2, 5)))
    if wanted is None:
        if len(periods) > 1:
            raise InputError(
                f"{periods[1].place}: the building has {len(periods)} run periods, and EnergyPlus "
                "can crash when an FMU runs through more than one. Choose the days with "
                f"--period, as in --period {own.first}:{own.last}."
            )
        return own
    for other in periods[1:]:
        idf.switch_off(other, "--period")
    _move(idf, kept, own, wanted)
    return wanted


def _day(period: IdfObject, field: int) -> Day:
    return checked_day(int(period.number(field)), int(period.number(field + 1)), period.place)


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
    return sum(calendar.mdays[: day.month]) + day.day
