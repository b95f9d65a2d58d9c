"""The days that a run covers."""

import datetime
import re
from typing import NamedTuple

from solarchimney.errors import InputError

_LEAP_YEAR = 2000


class Day(NamedTuple):
    month: int
    day: int

    def number(self) -> int:
        """Of the day in a leap year."""
        return datetime.date(_LEAP_YEAR, self.month, self.day).timetuple().tm_yday

    def __str__(self) -> str:
        return f"{self.month:02}-{self.day:02}"


class Period(NamedTuple):
    """From the start of one day to the end of another, which may be in the next year."""

    first: Day
    last: Day

    def __str__(self) -> str:
        return f"{self.first}:{self.last}"

    def share_before(self, day: Day) -> float:
        start = self.first.number()
        return min(((day.number() - start) % 366) / ((self.last.number() - start) % 366 + 1), 1.0)


WHOLE_YEAR = Period(Day(1, 1), Day(12, 31))


def checked_day(month: int, day: int, place: str) -> Day:
    try:
        Day(month, day).number()
    except (ValueError, OverflowError):
        raise InputError(
            f"{place}: month {month} has no day {day}. The month comes first."
        ) from None
    return Day(month, day)


def parse_period(text: str | None) -> Period | None:
    if not text:
        return None
    found = re.fullmatch(r"\s*(\d\d?)[-/](\d\d?)\s*:\s*(\d\d?)[-/](\d\d?)\s*", str(text))
    if not found:
        raise InputError(
            f'The period "{text}" cannot be read. Write month-day:month-day, as in 07-01:07-14.'
        )
    numbers, place = [int(number) for number in found.groups()], f'The period "{text}"'
    return Period(
        checked_day(numbers[0], numbers[1], place), checked_day(numbers[2], numbers[3], place)
    )
