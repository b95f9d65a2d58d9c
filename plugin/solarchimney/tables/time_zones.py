"""The time zone that a header names."""

import datetime
import functools
import re
import zoneinfo
from typing import NamedTuple

import numpy as np

from solarchimney.tables.dates import Clock, DateError
from solarchimney.tables.quantities import Values

# Hours ahead of UTC in standard time, with the names for standard and for daylight saving time.
# CST, AST and IST are not here, as each is the name of several zones.
_NAMED = (
    (-10, "HST", "", ""),
    (-9, "AKST", "AKDT", "America/Anchorage"),
    (-8, "PST", "PDT", "America/Los_Angeles"),
    (-7, "MST", "MDT", "America/Denver"),
    (-6, "", "CDT", "America/Chicago"),
    (-5, "EST", "EDT", "America/New_York"),
    (-4, "", "ADT", "America/Halifax"),
    (0, "", "BST", "Europe/London"),
    (0, "WET", "WEST", "Europe/Lisbon"),
    (1, "CET", "CEST", "Europe/Berlin"),
    (1, "MEZ", "MESZ", "Europe/Berlin"),
    (2, "EET", "EEST", "Europe/Helsinki"),
    (2, "SAST", "", ""),
    (8, "AWST", "", ""),
    (9, "JST", "", ""),
    (9.5, "ACST", "ACDT", "Australia/Adelaide"),
    (10, "AEST", "AEDT", "Australia/Sydney"),
    (12, "NZST", "NZDT", "Pacific/Auckland"),
)
_LOCAL_STANDARD = {"LST", "CST", "AST", "IST"}
_OFFSET = re.compile(
    r"(?i)(?<![a-z])(?:utc|gmt)(?![a-z])(?: ?([+-]) ?(\d\d?)(?::?(\d\d)|(\.\d+))?)?"
)
_REGION = re.compile(r"(?i)\b(A[a-z]{3,9}|Europe|Indian|Pacific|Etc|US)(/[a-z][\w+-]+){1,2}")
_IN_FULL = re.compile(
    r"(?i)(pacific|mountain|central|eastern|western|atlantic|british)( european)? "
    r"(standard|daylight|summer) time"
)


class TimeZone(NamedTuple):
    offset: float  # hours ahead of UTC
    #: The same in standard time, unless all that is known is the offset.
    standard: float | None = None
    #: Of the time zone database, if the times follow the clocks there. Then `offset` is not used.
    region: str = ""

    def offsets(self, clock: Clock) -> Values:
        if not self.region:
            return np.full(len(clock.day), float(self.offset))
        region, latest, found = zoneinfo.ZoneInfo(self.region), datetime.datetime.min, []
        rows = list(enumerate(np.array(clock).T.tolist()))
        order = 1 if rows[0][1] <= rows[-1][1] else -1
        for row, (year, month, day, seconds) in rows[::order]:
            try:
                time = datetime.datetime(year, month, day) + datetime.timedelta(seconds=seconds)
            except (ValueError, OverflowError):
                raise DateError(row, f"times in {self.region} need a true date and year.") from None
            # When the clocks have gone back, an hour comes for the second time.
            found.append(_hours(time.replace(tzinfo=region, fold=int(time <= latest))))
            latest = max(latest, time)
        return np.array(found[::order])


def zone_named(text: str, year: int) -> TimeZone | None:
    """As in "GMT-06:00", "CEST" or "Europe/Rome". Raises ValueError for one that is not known."""
    text = text[:200].replace("\u2212", "-")
    text = re.sub(r"\((?=[+-]\d\d?(:?\d\d)?\))", "(UTC", text).replace("(Z)", "(UTC)")
    text = _IN_FULL.sub(lambda name: "".join(word[0] for word in name[0].upper().split()), text)
    if region := _REGION.search(text):
        return _of_region(region[0], year)
    words = set(re.findall("[A-Z]+", text.upper()))
    for standard, in_winter, in_summer, name in _NAMED:
        if in_summer in words:
            if re.search(rf"(?i)[a-z]{{3}}/{in_summer}|{in_summer}/[a-z]{{3}}", text):
                return _of_region(name, year)
            return TimeZone(standard + 1, standard)
        if in_winter in words:
            return TimeZone(standard, standard)
    if found := _OFFSET.search(text):
        hours = int(found[2] or 0) + int(found[3] or 0) / 60 + float(found[4] or 0)
        unsigned = re.match(r"\W{0,3}[\d:]*[1-9][\d:]*", text[found.end() :])
        if hours > 14 or unsigned:
            raise ValueError(found[0] + (unsigned[0] if unsigned else ""))
        return TimeZone(-hours if found[1] == "-" else hours)
    unknown = re.search(r"[(\[]([A-Z]{1,3}T)[)\]]|(?i:(solar|daylight|summer)[ _]\w*)", text)
    if unknown and unknown[1] not in _LOCAL_STANDARD:
        raise ValueError(unknown[1] or unknown[0])
    return None


def _of_region(name: str, year: int) -> TimeZone:
    if name.lower() not in _regions():
        raise ValueError(name)
    region = zoneinfo.ZoneInfo(name := _regions()[name.lower()])
    year = min(max(year, 1970), 2100)
    standard = min(_hours(datetime.datetime(year, month, 15, tzinfo=region)) for month in (1, 7))
    return TimeZone(standard, standard, name)


@functools.cache
def _regions() -> dict[str, str]:
    return {name.lower(): name for name in zoneinfo.available_timezones()}


def _hours(time: datetime.datetime) -> float:
    return (time.utcoffset() or datetime.timedelta()) / datetime.timedelta(hours=1)
