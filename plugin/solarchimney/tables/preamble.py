"""What the rows above a table's header say of the site."""

import re
from collections.abc import Iterator

from solarchimney.files.sheet import Row
from solarchimney.tables.quantities import squeezed
from solarchimney.tables.table import Table
from solarchimney.tables.time_zones import TimeZone, zone_named

_FIGURE = re.compile(r"([+-]?\d{1,9}(?:[.,]\d*)?)\s*°?\s*([a-z. ]{0,12})", re.IGNORECASE)
_METRES_IN = dict.fromkeys(("", "m", "meters", "metres", "masl", "mamsl"), 1.0)
_METRES_IN |= dict.fromkeys(("ft", "feet"), 0.3048)
_TIMES_ARE_IN = re.compile(r"(?i)\btime(?:s|stamps?)?(?: are)?(?: in)?[:= ]+((?:utc|gmt)\S*)")


def labelled(table: Table, label: str) -> Iterator[tuple[Row, str, str]]:
    """The row, the unit, and each text that may be the value: after the label, beside or below."""
    pattern = re.compile(rf"#?\s*(?:{label})(?![a-z])\s*(?:[(\[](.*?)[)\]])?\s*[:=]?(.*)", re.I)
    for row, below in zip(table.above, [*table.above[1:], Row(0, [])], strict=False):
        for position, cell in enumerate(row.cells[:100]):
            if match := pattern.fullmatch(cell[:200]):
                places = [match[2]] if match[2] else [row.cell(position + 1), below.cell(position)]
                yield from ((row, match[1] or "", text.strip()) for text in places if text)


def figure(table: Table, label: str) -> float | None:
    """The number that has this label, whatever its unit."""
    found = (_FIGURE.fullmatch(text) for _, _, text in labelled(table, label))
    return next((_number(match[1]) for match in found if match), None)


def has_label(table: Table, label: str) -> bool:
    return any(squeezed(cell) == squeezed(label) for row in table.above for cell in row.cells[:100])


def year_of(table: Table) -> int:
    """Roughly, for the standard time of a region."""
    found = re.search(r"(19|20)\d\d", " ".join(table.rows[0].cells[:4])) if table.rows else None
    return int(found[0]) if found else 2020


def read_site(table: Table) -> None:
    for key, label, negative in (("latitude", "lat", "s"), ("longitude", "long?|lng", "w")):
        for _, unit, text in labelled(table, f"{key}|{label}"):
            match = _FIGURE.fullmatch(text)
            if match and key not in table.site:
                side = (re.findall(r"[a-z]+", f"{unit} {match[2]}".lower()) or [""])[-1]
                is_negative = side in (negative, {"s": "south", "w": "west"}[negative])
                table.site[key] = -abs(_number(match[1])) if is_negative else _number(match[1])
    _read_elevation(table)
    _read_time_zone(table)


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _read_elevation(table: Table) -> None:
    for row, unit, text in labelled(table, "elevation|altitude|elev"):
        if match := _FIGURE.fullmatch(text):
            unit = squeezed(unit or match[2])
            if unit not in _METRES_IN:
                raise table.sheet.error(row, f'the elevation is in "{unit}". Give it in m or ft.')
            # No site is so high that its elevation has three decimals after so few digits.
            grouped = re.fullmatch(r"[1-9]\d?,\d{3}", match[1])
            height = float(match[1].replace(",", "")) if grouped else _number(match[1])
            table.site["elevation"] = height * _METRES_IN[unit]
            return


def _read_time_zone(table: Table) -> None:
    if (hours := figure(table, "time[ _]?zone|tz")) is not None:
        table.site["time_zone"] = hours
        return
    named = [(row, text) for row, _, text in labelled(table, "time[ _]?zone|tz")]
    named += [(r, m[1]) for r in table.above if (m := _TIMES_ARE_IN.search(" ".join(r.cells)))]
    for row, text in named:
        try:
            zone: TimeZone | None = zone_named(f"({text})", year_of(table))
        except ValueError as error:
            raise table.sheet.error(
                row, f'the time zone "{error}" is not known. Give its offset, as in UTC+2.'
            ) from None
        if zone:
            table.zone = zone
            return
