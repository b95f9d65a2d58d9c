"""Rows and numbers from delimited text, however a spreadsheet has saved it."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solarchimney.errors import InputError

_BLANKS = {
    "",
    "-",
    "--",
    "---",
    "na",
    "n/a",
    "#n/a",
    "nan",
    "null",
    "none",
    "?",
    "\u2013",
    "\u2014",
}
_BLANKS |= {"inf", "-inf", "+inf"}  # a logger's reading that is out of range
_BLANKS |= {"#div/0!", "#value!", "#num!", "#ref!"}  # a spreadsheet's formula that has failed
_GROUPING = re.compile("[ '\u00a0\u202f\u2019]")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
# A mark can only be the decimal one unless exactly three digits follow it and 1 to 999 precede it.
_CAN_GROUP = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_LAST_MARK = re.compile(r"[+-]?[\d.,]*?([.,])\d+([eE][+-]?\d+)?")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Sheet:
    name: str  # for messages
    rows: list[Row]  # without the empty ones
    text: str

    def error(self, row: Row, problem: str) -> InputError:
        return InputError(f"{self.name}, line {row.line}: {problem}")

    @cached_property
    def decimal_mark(self) -> str | None:
        """As most numbers in the file show it, or None if none does."""
        marks = [
            found[1]
            for row in self.rows[:: len(self.rows) // 500 + 1]
            for cell in row.cells
            if (found := _LAST_MARK.fullmatch(cell))
            and cell.count(found[1]) == 1
            and not _CAN_GROUP.fullmatch(cell)
        ]
        return max(".,", key=marks.count) if marks else None

    def plain(self, cell: str) -> str:
        """A number with a decimal point and no grouping. Any other text is returned as it is."""
        text = _GROUPING.sub("", cell).replace("\u2212", "-")
        if self.decimal_mark is not None:
            grouping = "," if self.decimal_mark == "." else "."
            whole, mark, fraction = text.partition(self.decimal_mark)
            if grouping in whole and _CAN_GROUP.fullmatch(whole):
                text = whole.replace(grouping, "") + mark + fraction
            text = text.replace(self.decimal_mark, ".")
        return text if _NUMBER.fullmatch(text) else cell

    def is_number(self, cell: str) -> bool:
        return bool(_NUMBER.fullmatch(self.plain(cell)) or _CAN_GROUP.fullmatch(cell))

    def number(self, row: Row, column: int, what: str) -> float:
        """NaN if the cell is empty."""
        cell = row.cell(column)
        if self.decimal_mark != "," and _NUMBER.fullmatch(cell):
            return float(cell)
        if is_blank(cell):
            return np.nan
        if _NUMBER.fullmatch(text := self.plain(cell)):
            return float(text)
        if _CAN_GROUP.fullmatch(cell):
            raise self.error(
                row,
                f"the comma in {cell} ({what}) may mark decimals or thousands. Save the file "
                "with decimal points and no thousands separator.",
            )
        raise self.error(
            row, f"{what} must be a number; it is {cell[:40]!r}. Correct it, or leave it empty."
        )

    def numbers(self, rows: Sequence[Row], column: int, what: str) -> NDArray[np.float64]:
        cells = [row.cell(column) for row in rows]
        if self.decimal_mark != "," and all(map(_NUMBER.fullmatch, set(cells))):
            values = np.array(list(map(float, cells)))
        else:
            values = np.array([self.number(row, column, what) for row in rows])
        if self.decimal_mark is None and (values >= 100).any():
            # Beside whole numbers in the hundreds, 1.051 is likely to be a thousand.
            dotted = [row for row in rows if "." in row.cell(column)]
            is_whole = any(re.fullmatch(r"\d{3}", row.cell(column)) for row in rows)
            if is_whole and dotted and all(_CAN_GROUP.fullmatch(r.cell(column)) for r in dotted):
                raise self.error(
                    dotted[0],
                    f"the point in {dotted[0].cell(column)} ({what}) may mark decimals or "
                    "thousands. Save the file with no thousands separator.",
                )
        return values


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def as_sheet(text: str, name: str, what: str, max_rows: int) -> Sheet:
    if text.count("\n") > max_rows:
        raise InputError(f"{name}: a {what} may have up to {max_rows:,} rows; this one has more.")
    reader = csv.reader(io.StringIO(text), delimiter=_delimiter(text), skipinitialspace=True)
    rows, line = [], 1
    try:
        for raw in reader:
            if any(cells := [cell.strip() for cell in raw]):
                rows.append(Row(line, cells))
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{name}, line {line}: a quotation mark is never closed, or a cell is far too long."
        ) from None
    if not rows:
        raise InputError(f"{name}: the {what} is empty.")
    return Sheet(name, rows, text)


def _delimiter(text: str) -> str:
    """The comma only as a last resort, since it may be the decimal mark."""
    lines = [line.strip(" ") for line in text[:200_000].split("\n") if line.strip()]
    for delimiter in ";\t|":
        if sum(delimiter in line.rstrip(delimiter) for line in lines) > len(lines) / 2:
            return delimiter
    return ","
