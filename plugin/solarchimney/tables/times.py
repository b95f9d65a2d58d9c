"""The time of each row of a table, from whichever columns hold it."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from solarchimney.tables import dates
from solarchimney.tables.dates import Clock
from solarchimney.tables.quantities import Values, squeezed
from solarchimney.tables.table import Column, Table
from solarchimney.tables.time_zones import TimeZone, zone_named
from solarchimney.tables.titles import SECONDS_IN, TIME_PARTS

# Seconds that count from a run's start do not reach ten years, and Unix times are above that.
_UNIX_TIMES = (3.2e8, 2.9e9)
_NO_ZONE = re.compile(
    r"(?i)([\W_]|iso ?8601|(12|24)|[ap]m|[a-z]st|local|standard|time|date|unix|epoch|stamp"
    r"|sec(onds)?|min(utes)?|hours?|hrs?|days?|month|year|[ymdhstzaj])*+"
)


class Times(NamedTuple):
    clock: Clock
    columns: list[Column]  # that were read
    #: Hours ahead of UTC, if the file says so.
    utc_offsets: Values | None = None
    zone: TimeZone | None = None


def time_columns(table: Table) -> dict[str, Column]:
    """By their titles. A date or time of day that has no known title is found by its cells."""
    found = {part: column for part in TIME_PARTS if (column := table.meaning(part))}
    first = table.rows[0]
    time = found.get("time")
    has_date = {"month", "day"} <= found.keys() or "date" in found
    has_date |= time is not None and not dates.TIME_OF_DAY.fullmatch(first.cell(time.position))

    others = [c for c in table.columns if not c.meaning and not c.is_declared]
    others = [c for c in others if dates.looks_like_a_time(first.cell(c.position))]
    of_day = [c for c in others if dates.TIME_OF_DAY.fullmatch(first.cell(c.position))]
    dated = [column for column in others if column not in of_day]
    if dated and not has_date:
        found["date"] = dated[0]
    has_time = "date" in found and ":" in first.cell(found["date"].position)
    if of_day and not has_time and not found.keys() & {"time", "hour"}:
        found["time"] = of_day[0]
    if found.keys() <= {"year", "month"} or found.keys() <= {"year", "day"}:
        if table.columns[0].meaning:
            raise table.error(
                'no column holds the time of day. Say which it is, as in --columns "TITLE=time".'
            )
        return {"time": table.columns[0]}  # pandas saves its index without a title
    return found


def read_times(table: Table, columns: dict[str, Column]) -> Times:
    try:
        times = _as_written(table, columns)
        if times.utc_offsets is not None:
            return times
        if (zone := _zone(table, times.columns, int(times.clock.year[0]))) is None:
            return times
        return times._replace(utc_offsets=zone.offsets(times.clock), zone=zone)
    except dates.DateError as error:
        raise table.sheet.error(table.rows[error.row], str(error)) from None


def _zone(table: Table, columns: list[Column], year: int) -> TimeZone | None:
    for column in columns:
        for text in (f"({column.unit})", column.title):
            try:
                if zone := zone_named(text, year):
                    return zone
            except ValueError as error:
                raise table.error(
                    f'the time zone "{error}" is not known. Give its offset, as in '
                    f"{column.option('(UTC+2)')}."
                ) from None
    if table.zone is None:
        table.warnings += [
            f'{table.source}: "{column.unit[:40]}" is not understood, so times are taken as the '
            f"site's standard time. If they are not, give a zone: {column.option('(UTC+2)')}."
            for column in columns
            if column.meaning in (None, "date", "time") and not _NO_ZONE.fullmatch(column.unit)
        ]
    return table.zone


def _as_written(table: Table, columns: dict[str, Column]) -> Times:
    sheet, rows, used = table.sheet, table.rows, list[Column]()

    def numbers(part: str) -> Values:
        if part not in columns:
            return np.zeros(len(rows))
        used.append(columns[part])
        read = table.numbers(columns[part], f"the {part}")
        if (wrong := ~(abs(read) < (1e19 if part in ("date", "time") else 1e10))).any():
            raise dates.DateError(int(wrong.argmax()), f"the {part} is missing. Fill it in.")
        return read

    def first(part: str) -> str:
        return rows[0].cell(columns[part].position)

    def is_numeric(part: str) -> bool:
        return bool(re.fullmatch(r"[\d.]{1,20}([eE]\+?\d\d?)?", sheet.plain(first(part))))

    def within_day() -> dates.Integers:
        seconds = 3600 * numbers("hour") + 60 * numbers("minute") + numbers("second")
        return np.round(seconds).astype(np.int64)

    if table.by_pvlib is not None:
        index = pd.DatetimeIndex(table.by_pvlib.index).tz_localize(None)
        seconds = (index - pd.Timestamp(dates.UNIX_EPOCH)).total_seconds().to_numpy()
        return Times(dates.from_seconds(seconds, dates.UNIX_EPOCH), list(columns.values()))
    spelt = [part for part in ("date", "time") if part in columns]
    if {"month", "day"} <= columns.keys() and is_numeric("month"):
        is_of_day = spelt == ["time"] and dates.TIME_OF_DAY.fullmatch(first("time"))
        if "hour" in columns or not spelt or is_of_day:
            year, month, day = (numbers(part).astype(np.int64) for part in ("year", "month", "day"))
            if "hour" in columns or not spelt:
                return Times(Clock(year, month, day, within_day()), used)
            cells = [f"2000-01-01 {row.cell(columns['time'].position)}" for row in rows]
            clock = dates.read_times(cells)[0]._replace(year=year, month=month, day=day)
            return Times(clock, [*used, columns["time"]])
    if not spelt:
        return Times(dates.from_seconds(within_day().astype(float)), used)
    column = columns[spelt[0]]
    if len(spelt) == 1 and is_numeric(spelt[0]) and not _is_compact_date(table, column):
        return _counted(numbers(spelt[0]), column)

    if len(spelt) == 2 and re.search(r"\d{4}", first("time")):
        spelt = ["time"]  # it has the date as well
    used += [columns[part] for part in ("date", "time") if part in columns]
    cells = [" ".join(row.cell(columns[part].position) for part in spelt) for row in rows]
    cells, zone = _with_offsets(cells)
    hint = " ".join(column.unit for column in used)
    clock, offsets = dates.read_times(cells, hint, column.option("(dd/mm/yyyy)"))
    if spelt == ["date"] and not clock.seconds.any():
        clock = clock._replace(seconds=within_day())
    return Times(clock, used, offsets, zone)


def _with_offsets(cells: list[str]) -> tuple[list[str], TimeZone | None]:
    """With "+02:00" for "CEST", and a zone that was so named."""
    zone = None
    for name in sorted({cell.rpartition(" ")[2] for cell in cells if cell.endswith("T")}):
        if (
            len(name) in (3, 4)
            and name.isalpha()
            and (named := zone_named(name, dates.TYPICAL_YEAR))
        ):
            offset, zone = f" {int(named.offset):+03}:{int(named.offset % 1 * 60):02}", named
            cells = [re.sub(f" {name}$", offset, cell) for cell in cells]
    return cells, zone


def _is_compact_date(table: Table, column: Column) -> bool:
    """As in 2025070114, which a Unix time is not for long."""
    cells = (row.cell(column.position) for row in table.rows[:50])
    compact = r"(19|20)\d\d(0\d|1[0-2])[0-3]\d([0-2]\d(\d\d){0,2})?"
    return squeezed(column.unit) not in SECONDS_IN and all(re.fullmatch(compact, c) for c in cells)


def _counted(counts: Values, column: Column) -> Times:
    """Times that are plain numbers."""
    unit = squeezed(column.unit)
    for per_second in (1, 1e3, 1e6, 1e9) if SECONDS_IN.get(unit, 1) == 1 else ():
        if _UNIX_TIMES[0] < counts.min() / per_second <= counts.max() / per_second < _UNIX_TIMES[1]:
            clock = dates.from_seconds(counts / per_second, dates.UNIX_EPOCH)
            return Times(clock, [column], np.zeros(len(counts)))
    seconds_in_one = (SECONDS_IN | {"ms": 1e-3, "d": dates.DAY, "days": dates.DAY}).get(unit)
    step = np.median(np.abs(np.diff(counts))) if len(counts) > 1 else 0
    if unit not in SECONDS_IN and 10_000 < counts[0] <= counts.max() < 100_000 and step < 0.2:
        return Times(dates.from_spreadsheet_days(counts), [column])
    if seconds_in_one is None and step <= 60:  # above, minutes or hours would be too far apart
        raise dates.DateError(
            0,
            f"the times are numbers without a unit. Give it, as in {column.option('time (s)')} or "
            '"time (h)", or write times as in 2025-07-01 14:00.',
        )
    if (too_late := abs(seconds := counts * (seconds_in_one or 1)) > _UNIX_TIMES[0]).any():
        raise dates.DateError(
            int(too_late.argmax()),
            "this is neither a Unix time nor a time since the start. Write times as in "
            "2025-07-01 14:00.",
        )
    return Times(dates.from_seconds(seconds), [column])
