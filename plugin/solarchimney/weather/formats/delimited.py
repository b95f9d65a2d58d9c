"""Weather as a table with a header: TMY3 files, and CSV files as people and programs save them."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solarchimney.errors import InputError
from solarchimney.files.sheet import Row, Sheet
from solarchimney.weather.formats import dates
from solarchimney.weather.quantities import (
    ENERGY_UNITS,
    QUANTITIES,
    SUNLIGHT,
    Values,
    real_values,
    squeezed,
)
from solarchimney.weather.records import Clock, Records

_TIME_COLUMNS = {
    "time": "timestamp datetime dateandtime localtime",
    "date": "",
    "year": "yr",
    "month": "mo",
    "day": "dy",
    "hour": "hr hours",
    "minute": "min",
}
_ALIASES = {
    alias: name
    for name, aliases in (_TIME_COLUMNS | {n: q.aliases for n, q in QUANTITIES.items()}).items()
    for alias in (squeezed(name), *aliases.split())
}
_SECONDS_IN = {"s": 1, "sec": 1, "seconds": 1, "min": 60, "minutes": 60, "h": 3600, "hours": 3600}
_SITE_LABELS = {
    "latitude": "lat(itude)?",
    "longitude": "lon(g|gitude)?",
    "time_zone": "(time ?_?zone|tz)",
    "elevation": "(elevation|altitude)",
}
_MAX_ROWS_ABOVE = 60


class _Column(NamedTuple):
    position: int
    title: str
    unit: str


def table_records(sheet: Sheet) -> Records:
    start, columns = _header(sheet)
    rows = _data_rows(sheet, start, columns)
    clock, offsets = _clock(sheet, rows, columns)
    lines = np.array([row.line for row in rows], np.int64)
    records = Records(sheet.name, lines, clock, {}, utc_offsets=offsets)
    for name, column in columns.items():
        if name in QUANTITIES:
            read = sheet.numbers(rows, column.position, QUANTITIES[name].label)
            records.values[name] = _in_our_units(sheet, sheet.rows[start], name, column, read)
            if name in SUNLIGHT and column.unit in ENERGY_UNITS:
                records.summed.add(name)
    _read_site(sheet, sheet.rows[:start], records)
    return records


def _header(sheet: Sheet) -> tuple[int, dict[str, _Column]]:
    """The first row that names the most columns."""
    named = [_columns(row) for row in sheet.rows[:_MAX_ROWS_ABOVE]]
    start = max(range(len(named)), key=lambda index: len(named[index]))
    header, columns = sheet.rows[start], dict(named[start])
    if "ambient_temperature" not in columns or not columns.keys() & SUNLIGHT:
        lacking = "ambient_temperature" if "ambient_temperature" not in columns else "sunlight"
        raise sheet.error(
            header,
            f"no column holds {lacking}, and this is no EPW file. The header has "
            f"{', '.join(repr(cell[:30]) for cell in header.cells[:12])}. Name the columns time, "
            "ambient_temperature, wind_speed, and either irradiance (on the glazing) or ghi (on "
            "the horizontal).",
        )
    if len(columns) < len(named[start]):
        name, twin = next(item for item in named[start] if columns[item[0]] != item[1])
        raise sheet.error(
            header, f'"{twin.title}" and "{columns[name].title}" both mean {name}. Rename one.'
        )
    if not columns.keys() & _TIME_COLUMNS.keys():  # pandas saves its index without a title
        columns["time"] = _Column(0, header.cells[0], "")
    return start, columns


def _columns(row: Row) -> list[tuple[str, _Column]]:
    found = []
    for position, title in enumerate(row.cells[:500]):
        words = re.split(r"(?=[ _,(\[/])", title[:100])
        for cut in range(len(words), 0, -1):
            name, rest = _ALIASES.get(squeezed("".join(words[:cut]))), "".join(words[cut:])
            unit = squeezed(re.sub(r"^\W*in\b", "", rest))
            known = QUANTITIES[name].units if name in QUANTITIES else {"utc", *_SECONDS_IN}
            in_brackets = re.fullmatch(r"\s*[(\[].*[)\]]", rest)
            if name and (not unit or in_brackets or unit in known or unit in ENERGY_UNITS):
                found.append((name, _Column(position, title, unit)))
                break
    return found


def _data_rows(sheet: Sheet, start: int, columns: dict[str, _Column]) -> list[Row]:
    """Without a row of units at the top, repeats of the header, or totals and notes at the end."""
    header, rows = sheet.rows[start], sheet.rows[start + 1 :]
    temperature = columns["ambient_temperature"]
    if rows and (
        squeezed(rows[0].cell(temperature.position)) in QUANTITIES["dew_point"].units
        or not any(map(squeezed, rows[0].cells))  # only dashes
    ):
        for name, column in columns.items():
            columns[name] = column._replace(unit=column.unit or squeezed(rows[0].cell(column[0])))
        rows = rows[1:]
    rows = [row for row in rows if row.cells != header.cells and not row.cells[0].startswith("#")]
    clock = min(column.position for name, column in columns.items() if name in _TIME_COLUMNS)
    while rows and not (
        re.search(r"\d", rows[-1].cell(clock))
        and (any(rows[-1].cells[1:]) or rows[-1].cell(0)[0].isdigit())
    ):
        rows.pop()
    if not rows:
        raise sheet.error(header, "there is no weather after the header.")
    width = max(position for position, cell in enumerate(header.cells) if cell) + 1
    for row in rows:
        if any(row.cells[width:]) and all(re.fullmatch(r"-?\d*", c) for c in row.cells[width:]):
            raise sheet.error(
                row,
                f"this row has {len(row.cells)} cells but the header has {width}. If its numbers "
                "have decimal commas, save the file with decimal points or with semicolons.",
            )
    return rows


def _clock(
    sheet: Sheet, rows: list[Row], columns: dict[str, _Column]
) -> tuple[Clock, Values | None]:
    def numbers(name: str) -> Values:
        if name not in columns:
            return np.zeros(len(rows))
        read = sheet.numbers(rows, columns[name].position, f"the {name}")
        if (wrong := ~(abs(read) < 1e10)).any():
            raise sheet.error(rows[int(wrong.argmax())], f"the {name} is missing. Fill it in.")
        return read

    def is_numeric(name: str) -> bool:
        return bool(re.fullmatch(r"[\d.]{1,20}", sheet.plain(rows[0].cell(columns[name].position))))

    def within_day() -> Values:
        return 3600 * numbers("hour") + 60 * numbers("minute")

    if {"month", "day", "hour"} <= columns.keys() and is_numeric("month"):
        whole = (numbers("year"), numbers("month"), numbers("day"), np.round(within_day()))
        return Clock(*(values.astype(np.int64) for values in whole)), None
    spelt = [name for name in ("date", "time") if name in columns]
    if not spelt:
        return dates.from_seconds(within_day()), None
    unit = columns[spelt[0]].unit
    if len(spelt) == 1 and is_numeric(spelt[0]) and not _is_compact_date(rows, columns[spelt[0]]):
        return _counted(sheet, rows, numbers(spelt[0]), unit), None

    cells = [" ".join(row.cell(columns[name].position) for name in spelt) for row in rows]
    if len(spelt) == 2 and re.search(r"\d{4}", rows[0].cell(columns["time"].position)):
        cells = [row.cell(columns["time"].position) for row in rows]  # it has the date as well
    try:
        clock, offsets = dates.read_times(cells, unit)
    except dates.DateError as error:
        raise sheet.error(rows[error.row], str(error)) from None
    if spelt == ["date"] and not clock.seconds.any():
        clock = clock._replace(seconds=np.round(within_day()).astype(np.int64))
    in_utc = any(columns[name].unit in ("utc", "gmt") for name in spelt)
    return clock, np.zeros(len(rows)) if in_utc and offsets is None else offsets


def _is_compact_date(rows: list[Row], column: _Column) -> bool:
    first = rows[0].cell(column.position)
    return not column.unit and bool(re.fullmatch(r"(19|20)\d{6}(\d{4}|\d{6})?", first))


def _counted(sheet: Sheet, rows: list[Row], counts: Values, unit: str) -> Clock:
    """Times that are plain numbers."""
    if unit in _SECONDS_IN:
        return dates.from_seconds(counts * _SECONDS_IN[unit])
    step = np.median(np.abs(np.diff(counts))) if len(counts) > 1 else 0
    if 10_000 < counts[0] < 100_000 and step < 0.2:
        return dates.from_spreadsheet_days(counts)
    if step > 60:  # as minutes or hours, the rows would be too far apart
        return dates.from_seconds(counts)
    raise sheet.error(
        rows[0],
        'the times are numbers without a unit. Call the column "time (s)" or "time (h)", or write '
        "times as in 2025-07-01 14:00.",
    )


def _in_our_units(sheet: Sheet, header: Row, name: str, column: _Column, read: Values) -> Values:
    quantity = QUANTITIES[name]
    read = np.where(np.isin(read, (9999, -99, -99.9, -999, -9900, -9999)), np.nan, read)
    if name == "wind_speed":  # in km/h or mph, these codes would pass for a storm
        read = np.where(np.isin(read, (99, 99.9)), np.nan, read)
    if name in SUNLIGHT and column.unit in ENERGY_UNITS:
        return read * ENERGY_UNITS[column.unit]
    if column.unit and column.unit not in quantity.units:
        raise sheet.error(
            header,
            f'the unit in "{column.title}" is not known. Give {quantity.label} in '
            f"{_usual_unit(name)}.",
        )
    offset, factor = quantity.units.get(column.unit, (0, 1))
    given = read[~np.isnan(read)]
    if name == "ambient_pressure" and not column.unit and len(given):
        factor = 10 ** round(5 - np.log10(max(np.median(given), 1)))  # Pa, hPa or kPa
    values = real_values(name, (read + offset) * factor)
    implausible = given[np.isnan(values[~np.isnan(read)])]
    if len(np.unique(implausible)) > max(3, len(given) / 200):
        raise InputError(
            f'{sheet.name}: "{column.title}" has values such as {implausible[0]:g}, which '
            f"{quantity.label} cannot have in {_usual_unit(name)}. Put its unit in the header, "
            f'as in "{name} ({_usual_unit(name, other=True)})".'
        )
    return values


def _usual_unit(name: str, other: bool = False) -> str:
    by_first_name = {
        "c": ("C", "F"),
        "ms": ("m/s", "km/h"),
        "pa": ("Pa", "hPa"),
        "wm2": ("W/m2", "kJ/m2"),
        "percent": ("%", "%"),
    }
    return by_first_name.get(next(iter(QUANTITIES[name].units)), ("0 to 1", "0-1"))[other]


def _read_site(sheet: Sheet, above: Sequence[Row], records: Records) -> None:
    """From a TMY3 file's first line, or from labels above the header."""

    def number(text: str) -> float | None:
        plain = sheet.plain(text.strip())
        return float(plain) if re.fullmatch(r"[+-]?\d{1,9}(\.\d*)?", plain) else None

    for index, row in enumerate(above):
        station = [number(row.cell(position)) for position in (0, 3, 4, 5, 6)]
        if None not in station and number(row.cell(1)) is None:
            keys = ("time_zone", "latitude", "longitude", "elevation")
            records.site = {k: v for k, v in zip(keys, station[1:], strict=True) if v is not None}
            records.place, records.stamps_are_ends = row.cell(1).title(), True
            return
        below = above[index + 1] if index + 1 < len(above) else Row(0, [])
        for key, value in _labelled(row, below, number):
            records.site.setdefault(key, value)


def _labelled(
    row: Row, below: Row, number: Callable[[str], float | None]
) -> list[tuple[str, float]]:
    found = []
    for position, cell in enumerate(row.cells[:50]):
        for key, label in _SITE_LABELS.items():
            if match := re.fullmatch(
                rf"#?\s*{label}\s*(\(.*\))?\s*[:=]?(?P<rest>.*)", cell.lower()
            ):
                places = (match["rest"], row.cell(position + 1), below.cell(position))
                values = [value for value in map(number, places) if value is not None]
                found += [(key, value) for value in values[:1]]
    return found
