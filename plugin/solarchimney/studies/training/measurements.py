"""Examples from a user's table of measurements."""

import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from solarchimney.errors import InputError, nearest
from solarchimney.files.sheet import Row, Sheet, read_sheet
from solarchimney.studies.training.fitting import MIN_EXAMPLES, TrainingData
from solarchimney.weather.quantities import QUANTITIES, squeezed
from solarchimney_fmu.contract.units import UNITS
from solarchimney_fmu.neural_networks.feedforward import RESERVED_NAMES, Array

MAX_MEGABYTES, MAX_ROWS, MAX_COLUMNS = 100, 300_000, 200
_LABELS = ("", "time", "date", "datetime", "date_time", "timestamp", "index", "id", "no", "run")
_MISSING_CODES = (-99.0, -999.0, -9999.0, -9900.0, 999.0, 9999.0, 99999.0, 999999.0)
_SUMMARY = re.compile(r"(?i)(grand )?(totals?|sum|mean|average|min|max|std|count)\W*")
_UNIT_AT_THE_END = re.compile(r"(.*?)\s*[(\[]([^\[\]]*)[)\]]\s*")
# A simulation supplies or uses the columns of these names, so they must be in its units.
_CONVERTED = {name: QUANTITIES[name].units for name in QUANTITIES if name != "damper"} | {
    "inlet_temperature": QUANTITIES["ambient_temperature"].units,
    "mass_flow": {"kgs": (0.0, 1.0), "kgs1": (0.0, 1.0), "kgh": (0, 1 / 3600), "gs": (0, 1e-3)},
}
_OUR_UNITS = {"temperature": "degC", "speed": "m/s", "pressure": "Pa", "flow": "kg/s"}


class _Column(NamedTuple):
    number: int
    name: str
    unit: str


def examples(
    path: Path, targets: Sequence[str], inputs: Sequence[str], notes: list[str]
) -> TrainingData:
    """By default the last column of numbers is the target, and all others are inputs."""
    sheet = read_sheet(path, "table of measurements", MAX_MEGABYTES, MAX_ROWS)
    columns, rows = _header_and_rows(sheet)
    while rows and any(_SUMMARY.fullmatch(cell) for cell in rows[-1].cells):
        notes.append(
            f"{path}, line {rows.pop().line}: this row sums up the others, and is left out."
        )
    by_name = {column.name: column for column in columns}
    targets, inputs = ([_named(word, by_name, path) for word in w] for w in (targets, inputs))
    usable = [
        column.name
        for column in columns
        if column.name not in _LABELS and any(sheet.is_number(r.cell(column.number)) for r in rows)
    ]
    targets = targets or [name for name in usable if name not in inputs][-1:]
    if not inputs:
        inputs = [name for name in usable if name not in targets]
        if left_out := [name for name in by_name if name and name not in (*inputs, *targets)]:
            notes.append(f"{path}: left out, as labels or without numbers: {', '.join(left_out)}.")
    names = [*dict.fromkeys(inputs), *dict.fromkeys(targets)]
    if not inputs or not targets or len(set(names)) < len(names):
        raise InputError(
            f"{path}: training needs a column of numbers to learn, and others to learn it from."
        )
    for name in set(names) & set(RESERVED_NAMES):
        raise InputError(f'{path}: a column cannot be called "{name}". Rename it.')

    units = {name: _unit(by_name[name]) for name in names}
    table = pd.DataFrame({name: _values(sheet, rows, by_name[name]) for name in names})
    if (incomplete := table.isna().any(axis=1)).any():
        notes.append(
            f"{path}: {incomplete.sum()} rows with an empty cell or a missing-value code are left "
            f"out, first line {rows[int(incomplete.argmax())].line}."
        )
        table = table.dropna()
    if len(table) > 2 and np.allclose(table.iloc[-1], table.iloc[:-1].sum(), rtol=1e-3):
        notes.append(f"{path}: its last row is the sum of the others, and is left out.")
        table = table.iloc[:-1]
    _refuse_unlearnable(table, path)
    return TrainingData(
        table[list(dict.fromkeys(inputs))],
        table[list(dict.fromkeys(targets))],
        units,
        {"source": f"Measurements in {path.name}"},
    )


def _refuse_unlearnable(table: pd.DataFrame, path: Path) -> None:
    if len(table) < MIN_EXAMPLES:
        raise InputError(
            f"{path}: it has {len(table)} complete rows, which is too few. Training, validation "
            f"and test need at least {MIN_EXAMPLES} together."
        )
    for name, values in table.items():
        if values.max() - values.min() <= 1e-12 * max(values.abs().max(), 1e-30):
            raise InputError(
                f'{path}: the column "{name}" is constant ({values.iloc[0]:g} in every row), so '
                "nothing can be learnt from it. Remove it, or name the others with --inputs."
            )


def _header_and_rows(sheet: Sheet) -> tuple[list[_Column], list[Row]]:
    """Above the numbers there may be a title, the names, and a row of units."""
    if max(len(row.cells) for row in sheet.rows) > MAX_COLUMNS:
        raise InputError(f"{sheet.name}: it may have up to {MAX_COLUMNS} columns, and has more.")
    counts = [sum(map(sheet.is_number, row.cells)) for row in sheet.rows[:100]]
    first = next((i for i, count in enumerate(counts) if count >= max(max(counts) / 2, 2)), None)
    if first is None:
        raise InputError(
            f"{sheet.name}: it has no rows of two or more numbers. Give it a row of names, and at "
            f"least {MIN_EXAMPLES} rows of numbers between commas or semicolons."
        )
    if first == 0:
        raise sheet.error(sheet.rows[0], "the first row must name the columns. Add such a row.")
    header = max(sheet.rows[max(first - 2, 0) : first], key=lambda row: sum(map(bool, row.cells)))
    below = sheet.rows[first - 1]
    columns: dict[str, _Column] = {}
    for index, cell in enumerate(header.cells):
        split = _UNIT_AT_THE_END.fullmatch(cell[:200])
        unit = split[2] if split else "" if below is header else below.cell(index).strip("()[]")
        name = _slug(split[1] if split else cell)
        if name and name in columns:
            raise sheet.error(header, f'two columns are called "{name}". Rename one.')
        columns[name] = _Column(index, name, unit.strip()[:30])
    for row in sheet.rows[first:]:
        if any(row.cells[len(header.cells) :]):
            raise sheet.error(
                row,
                "this row has more cells than the header has names. With decimal commas, put "
                "semicolons between the cells.",
            )
    return list(columns.values()), sheet.rows[first:]


def _slug(text: str) -> str:
    """A name that an FMU's variable can have. Letters such as Greek ones are spelt out."""
    letters = (
        letter
        if letter.isascii() or not letter.isalpha()
        else f"_{unicodedata.name(letter, 'x').split()[-1]}_"
        for letter in unicodedata.normalize("NFKD", text[:60])
        if not unicodedata.combining(letter)
    )
    name = re.sub(r"[^a-z0-9]+", "_", "".join(letters).lower()).strip("_")
    return f"x_{name}" if name[:1].isdigit() else name


def _named(word: str, columns: dict[str, _Column], path: Path) -> str:
    split = _UNIT_AT_THE_END.fullmatch(word)
    name = _slug(split[1] if split else word)
    if not name or name not in columns:
        hint = nearest(name, filter(None, columns), "columns")
        raise InputError(f'{path}: there is no column "{word}". {hint}')
    return name


def _unit(column: _Column) -> str:
    if column.name in _CONVERTED and (unit := _OUR_UNITS.get(column.name.rpartition("_")[2])):
        return unit
    if column.name.startswith("irradiance") and column.name in _CONVERTED:
        return "W/m2"
    plain = unicodedata.normalize("NFKC", column.unit)
    known = {"°c": "degC", "c": "degC", "-": "1", "": "1"} | {unit.lower(): unit for unit in UNITS}
    return known.get(plain.lower(), plain)


def _values(sheet: Sheet, rows: list[Row], column: _Column) -> Array:
    values = sheet.numbers(rows, column.number, f'the column "{column.name}"')
    if (huge := abs(values) > 1e30).any():
        raise sheet.error(rows[int(huge.argmax())], f'the column "{column.name}" is too large.')
    # Such a number is a code only if it lies far from the rest.
    is_code = np.isin(values, _MISSING_CODES)
    if is_code.any() and (rest := values[~is_code & ~np.isnan(values)]).size:
        margin = max(np.ptp(rest), 1) / 2
        values[is_code & ((values < rest.min() - margin) | (values > rest.max() + margin))] = np.nan
    if column.unit and column.name in _CONVERTED and _unit(column) in UNITS:
        if squeezed(column.unit) not in _CONVERTED[column.name]:
            raise InputError(
                f'{sheet.name}: a simulation takes "{column.name}" to be in {_unit(column)}, and '
                f'this column is in "{column.unit}". Convert it, or rename it.'
            )
        offset, factor = _CONVERTED[column.name][squeezed(column.unit)]
        values = (values + offset) * factor
    if column.name in QUANTITIES and column.name.endswith("temperature") and (values > 150).any():
        raise InputError(
            f'{sheet.name}: "{column.name}" reaches {np.nanmax(values):g}, which is not degrees '
            f"Celsius. Give its unit in the header, as in {column.name} (K)."
        )
    return values
