"""Dates and times of day, however they are spelt."""

import calendar
import datetime
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from solarchimney.tables.quantities import Values

Integers: TypeAlias = NDArray[np.int64]

DAY = 86_400
#: A typical year is put on EnergyPlus's default calendar.
TYPICAL_YEAR = 2017
UNIX_EPOCH = datetime.date(1970, 1, 1)
TIME_OF_DAY = re.compile(r"(?i)\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]\.?m\.?)?")
_TIME_OR_DATE = re.compile(
    r"([^\W\d]{2,9}[.,]? ){0,2}(\d{1,4}([-/.])\w{1,9}\3\d{1,4}|(\d[^=]{0,24}?)?\d:\d\d)"
)
_ZONE = r"\s*(?P<zone>z|(?:utc|gmt)?(?:[+-]\d\d?(?::?\d\d)?)?)$"
_TIMES = (
    r"(?P<date>\d{8})[t:_ ]?(?P<h>\d\d)(?P<m>\d\d)?(?P<s>\d\d)?(?P<half>)",
    r"(?P<date>.*?[^:])[t ,_]+(?P<h>\d\d?)[:h.](?P<m>\d\d)(?:[:.](?P<s>\d\d(?:[.,]\d+)?))?"
    r"\s*(?P<half>[ap]?)(?:\.? ?m\.?)?",
    r"(?P<date>.*?) +(?P<h>\d\d?)(?P<m>)(?P<s>)\s*(?P<half>[ap])\.?m\.?",
)
_PATTERNS = [re.compile(time + _ZONE) for time in _TIMES]
_MONTHS = {
    name: number
    for names in (
        "jan feb mar apr may jun jul aug sep oct nov dec",
        "ene fev mrz abr mai juin juil ago set okt nov dez",
    )
    for number, name in enumerate(names.split(), start=1)
} | {"dic": 12, "mär": 3}
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)


class Clock(NamedTuple):
    """Each row's time as the file gives it. `seconds` counts from that day's midnight."""

    year: Integers
    month: Integers
    day: Integers
    seconds: Integers


class DateError(ValueError):
    def __init__(self, row: int, problem: str) -> None:
        super().__init__(problem)
        self.row = row


class _Stamp(NamedTuple):
    date: str
    seconds: int
    utc_offset: float


def looks_like_a_time(cell: str) -> bool:
    """Or like a date."""
    return bool(_TIME_OR_DATE.match(cell[:60]))


def read_times(cells: Sequence[str], hint: str = "", fix: str = "") -> tuple[Clock, Values | None]:
    """Also returns the UTC offsets, if the cells have them.

    `hint` is a header's "dd/mm/yyyy", and `fix` says how the user can give one.
    """
    stamps = [_stamp(row, cell) for row, cell in enumerate(cells)]
    first_rows = {stamp.date: row for row, stamp in reversed(list(enumerate(stamps)))}
    dates = _dates(dict(sorted(first_rows.items(), key=lambda item: item[1])), hint, fix)
    year, month, day = np.array([dates[stamp.date] for stamp in stamps], np.int64).T
    clock = Clock(year, month, day, np.array([stamp.seconds for stamp in stamps], np.int64))
    offsets = np.array([stamp.utc_offset for stamp in stamps])
    if np.isnan(offsets).all():
        return clock, None
    if np.isnan(offsets).any():
        raise DateError(int(np.isnan(offsets).argmax()), "this time lacks the others' UTC offset.")
    return clock, offsets


def from_seconds(seconds: Values, epoch: datetime.date | None = None) -> Clock:
    """Of times counted from the start of a day; by default, of a typical year."""
    days, rest = np.divmod(np.round(seconds).astype(np.int64), DAY)
    dates = np.datetime64(epoch or datetime.date(TYPICAL_YEAR, 1, 1)) + days
    months = dates.astype("datetime64[M]")
    years, month = np.divmod(months.astype(np.int64), 12)
    return Clock(years + 1970, month + 1, (dates - months).astype(np.int64) + 1, rest)


def from_spreadsheet_days(days: Values) -> Clock:
    """A spreadsheet rounds its day numbers, so they are taken to the nearest minute."""
    return from_seconds(60 * np.round(days * DAY / 60), _SPREADSHEET_EPOCH)


def _stamp(row: int, cell: str) -> _Stamp:
    text = " ".join(cell.lower().split())
    found = next(filter(None, (pattern.fullmatch(text) for pattern in _PATTERNS)), None)
    if len(text) > 60 or (found is None and ":" in text):
        raise _unreadable(row, cell)
    if found is None:  # some programs leave the time out at midnight
        return _Stamp(text, 0, np.nan)
    hour, minute = int(found["h"]), int(found["m"] or 0)
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "p")
    seconds = round(3600 * hour + 60 * minute + float((found["s"] or "0").replace(",", ".")))
    if seconds > DAY or minute > 60:
        raise _unreadable(row, cell)
    offset = np.nan
    if found["zone"]:
        ahead = re.search(r"([+-])(\d\d?):?(\d\d)?$", found["zone"])
        offset = float(f"{ahead[1]}1") * (int(ahead[2]) + int(ahead[3] or 0) / 60) if ahead else 0
    return _Stamp(found["date"], seconds, offset)


def _dates(first_rows: dict[str, int], hint: str, fix: str) -> dict[str, tuple[int, int, int]]:
    """Of all orders of year, month and day, the one in which the days follow one another."""
    readings: dict[str, list[tuple[int, int, int]]] = {}
    furthest = 0
    for order in ("ymd", "dmy", "mdy"):
        read = [_date(text, order) for text in first_rows]
        readings[order] = [date for date in read if date]
        if None in read:
            furthest = max(furthest, read.index(None))
            del readings[order]
    if not readings:
        text, row = list(first_rows.items())[furthest]
        raise _unreadable(row, text)

    def days_in_a_row(dates: list[tuple[int, int, int]]) -> int:
        numbers = [datetime.date(2000, month, day).toordinal() for _, month, day in dates]
        return sum(abs(after - before) == 1 for before, after in pairwise(numbers))

    most = max(map(days_in_a_row, readings.values()))
    best = {order: dates for order, dates in readings.items() if days_in_a_row(dates) == most}
    form = re.search(r"\b[ymd]+[-/. ]?[ymd]+[-/. ]?[ymd]+", hint.lower())
    hinted = "".join(dict.fromkeys(re.findall("[ymd]", form[0] if form else "")))
    if hinted not in best and len(set(map(tuple, best.values()))) > 1:
        raise DateError(
            0,
            f'in "{next(iter(first_rows))}" either the day or the month could come first, or the '
            f"year. Say which, as in {fix}, with (mm/dd/yyyy) or with (yy/mm/dd).",
        )
    return dict(zip(first_rows, best.get(hinted, next(iter(best.values()))), strict=True))


def _date(text: str, order: str) -> tuple[int, int, int] | None:
    compact = re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text)
    numbers = list(compact.groups()) if compact else re.findall(r"\d+", text)
    words = re.findall(r"[^\W\d]{3,}", text)
    named = [month for w in words if (month := _MONTHS.get(w[:4], _MONTHS.get(w[:3])))]
    fields = order.replace("m", "") if named else order
    if len(numbers) == len(fields) - 1:
        fields = fields.replace("y", "")
    parts = dict(zip(fields, numbers, strict=False))
    if len(numbers) != len(fields) or any(
        len(v) > (4 if k == "y" else 2) for k, v in parts.items()
    ):
        return None
    if order == "ymd" and len(parts.get("y", "")) < 4 and (named or "y" not in parts):
        return None
    year, day = int(parts.get("y", 0)), int(parts["d"])
    month = named[-1] if named else int(parts["m"])
    if len(parts.get("y", "")) == 2:
        year += 2000 if year < 50 else 1900
    is_valid = 1 <= month <= 12 and 1 <= day <= calendar.monthrange(2000, month)[1]
    return (year, month, day) if is_valid else None


def _unreadable(row: int, cell: str) -> DateError:
    return DateError(row, f"{cell[:40]!r} is not a time. Write times as in 2025-07-01 14:00.")
