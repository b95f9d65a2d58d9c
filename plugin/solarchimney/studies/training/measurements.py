"""Examples from a user's table of measurements."""

import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from solarchimney.errors import InputError, nearest
from solarchimney.studies.training.fitting import MIN_EXAMPLES, TrainingData
from solarchimney.tables import values
from solarchimney.tables.layout import SUMMARY
from solarchimney.tables.quantities import MEASURED, Values, squeezed
from solarchimney.tables.reader import read_sheet, table_of
from solarchimney.tables.table import Column, Table
from solarchimney.tables.titles import Meanings, name_and_unit
from solarchimney_fmu.contract.units import UNITS
from solarchimney_fmu.neural_networks.feedforward import RESERVED_NAMES

MAX_MEGABYTES, MAX_ROWS, MAX_COLUMNS = 100, 300_000, 200
_LABELS = (
    *("", "time", "date", "datetime", "date_time", "timestamp", "unix_time"),
    *("index", "id", "no", "run", "record", "unnamed_0"),
)
# A simulation supplies or uses the columns of these names, so they must be in its units.
_CONVERTED = (
    *("ambient_temperature", "sky_temperature", "room_temperature", "inlet_temperature"),
    *("irradiance", "irradiance_back", "wind_speed", "ambient_pressure", "mass_flow"),
)


def examples(
    path: Path,
    targets: Sequence[str],
    inputs: Sequence[str],
    notes: list[str],
    columns: Meanings | None = None,
) -> TrainingData:
    """By default the last column of numbers is the target, and all others are inputs."""
    table = table_of(read_sheet(path, "table of measurements", MAX_MEGABYTES, MAX_ROWS), columns)
    by_name = _by_name(table)
    inputs, targets = _chosen(table, by_name, inputs, targets)
    used = {name: by_name[name] for name in (*inputs, *targets)}
    frame = pd.DataFrame({name: _values(table, name, column) for name, column in used.items()})

    notes += table.warnings
    notes += [
        f"{table.source}, line {row.line}: this row sums up the others, and is left out."
        for row in table.footer
        if any(map(SUMMARY.fullmatch, row.cells))
    ]
    if unused := table.unused(list(used.values())):
        notes.append(f"{table.source}: these columns are not used: {'; '.join(unused)}.")
    if (incomplete := frame.isna().any(axis=1)).any():
        count, line = incomplete.sum(), table.rows[int(incomplete.argmax())].line
        notes.append(
            f"{table.source}: {count} {'rows' if count > 1 else 'row'} with an empty cell or a "
            f"missing-value code {'are' if count > 1 else 'is'} left out, first line {line}."
        )
        frame = frame.dropna()
    if len(frame) > 2 and np.allclose(frame.iloc[-1], frame.iloc[:-1].sum(), rtol=1e-3):
        notes.append(f"{table.source}: its last row is the sum of the others, and is left out.")
        frame = frame.iloc[:-1]
    _refuse_unlearnable(frame, path)
    units = {name: _unit(name, column) for name, column in used.items()}
    about = {"source": f"Measurements in {path.name}"}
    return TrainingData(frame[inputs], frame[targets], units, about)


def _by_name(table: Table) -> dict[str, Column]:
    if len(table.columns) > MAX_COLUMNS:
        raise InputError(f"{table.source}: it may have up to {MAX_COLUMNS} columns, and has more.")
    found: dict[str, Column] = {}
    for column in table.columns:
        column.added = []
        name = _slug((column.meaning or "") if column.is_declared else column.name)
        if name and name in found:
            raise table.error(
                f'two columns are called "{name}". Give one another name, as in '
                f'--columns "{column.position + 1}={name}_2".'
            )
        found[name] = column
    return found


def _chosen(
    table: Table, by_name: dict[str, Column], inputs: Sequence[str], targets: Sequence[str]
) -> tuple[list[str], list[str]]:
    inputs, targets = (
        list(dict.fromkeys(_named(word, by_name, table.source) for word in words))
        for words in (inputs, targets)
    )
    usable = [
        name
        for name, column in by_name.items()
        if name not in _LABELS
        and any(table.sheet.is_number(row.cell(column.position)) for row in table.rows)
    ]
    targets = targets or [name for name in usable if name not in inputs][-1:]
    inputs = inputs or [name for name in usable if name not in targets]
    if not inputs or not targets or set(inputs) & set(targets):
        raise InputError(
            f"{table.source}: training needs a column of numbers to learn, and others to learn it "
            "from."
        )
    for name in {*inputs, *targets} & set(RESERVED_NAMES):
        raise InputError(
            f'{table.source}: a column cannot be called "{name}". Give it another name, as in '
            f"{by_name[name].option(f'{name}_2')}."
        )
    return inputs, targets


def _refuse_unlearnable(table: pd.DataFrame, path: Path) -> None:
    if len(table) < MIN_EXAMPLES:
        raise InputError(
            f"{path}: it has {len(table)} complete rows, which is too few. Training, validation "
            f"and test need at least {MIN_EXAMPLES} together."
        )
    for name, column in table.items():
        if column.max() - column.min() <= 1e-12 * max(column.abs().max(), 1e-30):
            raise InputError(
                f'{path}: the column "{name}" is constant ({column.iloc[0]:g} in every row), so '
                "nothing can be learnt from it. Remove it, or name the others with --inputs."
            )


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


def _named(word: str, columns: dict[str, Column], source: str) -> str:
    """By its name in the neural network, or by its title."""
    titled = [name for name, column in columns.items() if name and column.title == word]
    name = titled[0] if titled else _slug(name_and_unit(word)[0])
    if not name or name not in columns:
        hint = nearest(name, filter(None, columns), "columns")
        raise InputError(f'{source}: there is no column "{word}". {hint}')
    return name


def _unit(name: str, column: Column) -> str:
    if name in _CONVERTED:
        return MEASURED[name].unit
    plain = unicodedata.normalize("NFKC", column.unit)[:30]
    for quantity in (MEASURED[name] for name in _CONVERTED):
        if quantity.units.get(squeezed(plain)) == (0, 1) and plain.lower() not in ("ms", "kgs"):
            return quantity.unit
    known = {"-": "1", "": "1"} | {unit.lower(): unit for unit in UNITS}
    return known.get(plain.lower(), plain)


def _values(table: Table, name: str, column: Column) -> Values:
    if name in _CONVERTED:
        return values.in_our_units(table, name, column)
    read = table.numbers(column, f'the column "{name}"')
    if (huge := abs(read) > 1e30).any():
        raise table.sheet.error(
            table.rows[int(huge.argmax())], f'the column "{name}" is too large.'
        )
    return values.without_codes(read)
