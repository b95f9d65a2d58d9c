"""What a column means, from its title or from the user."""

import re
from collections.abc import Mapping
from typing import TypeAlias

from solarchimney.errors import InputError, folded, nearest
from solarchimney.tables.dates import looks_like_a_time
from solarchimney.tables.quantities import ENERGY_UNITS, MEASURED, QUANTITIES, squeezed
from solarchimney.tables.table import Column, Table

#: By a column's title or number: "name", "name (unit)", "(unit)" or "ignore".
Meanings: TypeAlias = Mapping[str, str]

TIME_PARTS = {
    "time": "timestamp datetime dateandtime localtime",
    "date": "",
    "year": "yr",
    "month": "mo",
    "day": "dy",
    "hour": "hr hours",
    "minute": "min",
    "second": "",
}
#: In one of each unit of a time that is a plain number.
SECONDS_IN = {"s": 1, "sec": 1, "seconds": 1, "min": 60, "minutes": 60, "h": 3600, "hours": 3600}
_ALIASES = {
    alias: name
    for name, aliases in (TIME_PARTS | {n: q.aliases for n, q in QUANTITIES.items()}).items()
    for alias in (squeezed(name), *aliases.split())
}
_LOOSE_ALIASES = {
    alias: name for name, quantity in QUANTITIES.items() for alias in quantity.loose_aliases.split()
} | dict.fromkeys(("unixtime", "unixtimestamp", "epoch"), "time")
_PLAIN_BRACKETS = str.maketrans("\uff08\uff09", "()")  # from those of Chinese and Japanese
_UNIT_AT_THE_END = re.compile(r"(.*?)\s*[(\[]([^\[\]]*)[)\]]\s*")


def name_and_unit(title: str) -> tuple[str, str]:
    split = _UNIT_AT_THE_END.fullmatch(title[:200])
    return (split[1], split[2].strip()) if split else (title[:200], "")


def known_as(name: str) -> str | None:
    """The quantity or part of the time that has this name."""
    return _ALIASES.get(squeezed(name), _LOOSE_ALIASES.get(squeezed(name)))


def column_titled(position: int, title: str) -> Column:
    """The longest start of the title that is a known name, if all the rest is a unit."""
    column = Column(position, title, *name_and_unit(title))
    words = re.split(r"(?=[ _,(\[/])", title[:100].translate(_PLAIN_BRACKETS))
    for cut in range(min(len(words), 12), 0, -1):
        name, rest = "".join(words[:cut]), "".join(words[cut:])
        if (meaning := known_as(name)) is None:
            continue
        rest, means = re.subn(r"(?i)^[ _](avg|mean|average)(?![a-z])", "", rest)
        unit = re.sub(r"^\W*in\b", "", rest).strip(" _,/()[]")
        known = QUANTITIES[meaning].units if meaning in QUANTITIES else {"utc", *SECONDS_IN}
        in_brackets = re.fullmatch(r"\s*[(\[].*[)\]]", rest)
        if in_brackets or squeezed(unit) in ("", *known, *ENERGY_UNITS):
            column.meaning, column.unit = meaning, unit
            column.is_loose = bool(means) or squeezed(name) not in _ALIASES
            break
    return column


def declare(table: Table, meanings: Meanings) -> None:
    """What the user says of the columns replaces what their titles say."""
    for key, said in meanings.items():
        column, (name, unit) = _column_called(str(key), table), name_and_unit(str(said).strip())
        if not name and not unit:
            raise InputError(
                f'--columns: say what "{key}" means, as in {column.option("wind_speed (km/h)")}.'
            )
        column.unit, column.assumption = unit or column.unit, ""
        if name:
            column.meaning = None if name.lower() == "ignore" else name
            column.is_declared, column.is_loose, column.added = True, False, []
            column.unit = column.unit or _unit_in_title(table, column, known_as(name) or name)


def _unit_in_title(table: Table, column: Column, name: str) -> str:
    """One that is not in brackets, as in "Windgeschwindigkeit km/h"."""
    if name not in MEASURED:
        return ""
    words = re.findall(r"[^\s,_()\[\]]+", column.title[:200].translate(_PLAIN_BRACKETS))
    for size in (3, 2, 1):
        for start in reversed(range(len(words) - size + 1)):
            unit = " ".join(words[start : start + size])
            # A lone letter may as well be the name of a probe, or its type.
            if unit.upper() in ("F", "K") and "k" in MEASURED[name].units:
                raise table.error(
                    f'"{unit}" in "{column.label}" may be a unit. Give the unit too, as in '
                    f"{column.option(f'{name} ({MEASURED[name].unit})')}."
                )
            is_a_word = unit.lower() in ("of", "1") and unit != "oF"
            if squeezed(unit) in {*MEASURED[name].units, *ENERGY_UNITS} and not is_a_word:
                return unit
    return next((word for word in words if re.fullmatch(r"°.+|\w{1,4}/\w{1,2}\W?\d?", word)), "")


def _column_called(key: str, table: Table) -> Column:
    """By its title, its number, its name without the unit, or words that only its title has."""
    words, plain = rf"(?<!\w){re.escape(folded(key.strip()))}(?!\w)", squeezed(key) or None
    first = table.rows[0] if table.rows else table.header
    timed = [c for part in ("time", "date", "hour") for c in table.columns if c.meaning == part]
    timed += [c for c in table.columns if looks_like_a_time(first.cell(c.position))]
    for found in (
        [c for c in table.columns if c.title == key.strip()],
        [c for c in table.columns if str(c.position + 1) == key.strip()],
        [c for c in table.columns if plain in (squeezed(c.title), squeezed(c.name))],
        (timed or table.columns)[: plain == "time"],
        [c for c in table.columns if plain and re.search(words, folded(c.title))],
    ):
        if len(found) > 1:
            numbers = " and ".join(str(column.position + 1) for column in found)
            raise table.error(f'"{key}" in --columns fits columns {numbers}. Give its number.')
        if found:
            return found[0]
    hint = nearest(key, (column.label for column in table.columns), "columns")
    raise table.error(f'there is no column "{key}", which --columns names. {hint}')
