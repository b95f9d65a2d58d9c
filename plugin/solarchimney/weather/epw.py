"""EnergyPlus weather files."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from solarchimney.errors import InputError
from solarchimney.sheet import Row, Sheet, read_sheet
from solarchimney.weather.quantities import MOST_MEGABYTES, MOST_ROWS, QUANTITIES, real_values

_COLUMNS = {
    "ambient_temperature": 6,
    "ambient_pressure": 9,
    "infrared": 12,
    "ghi": 13,
    "dni": 14,
    "dhi": 15,
    "wind_speed": 21,
}
_NEEDED_BY_ENERGYPLUS = ("ambient_temperature", "wind_speed", "dni", "dhi")


@dataclass
class Epw:
    sheet: Sheet
    header: list[Row]
    records: list[Row]

    @property
    def place(self) -> str:
        return self.header[0].cell(1) or self.sheet.path.stem

    def values(self, name: str) -> NDArray[np.float64]:
        read = self.sheet.numbers(self.records, _COLUMNS[name], QUANTITIES[name].label)
        return real_values(name, read)

    def for_energyplus(self) -> bytes:
        """The same file in the one form that EnergyPlus reads."""
        rows = [row.cells for row in (*self.header, *self.records)]
        if self.sheet.decimal_mark == ",":
            rows = [[self.sheet.plain(cell) for cell in cells] for cells in rows]
        lines = [",".join(cell.replace(",", "") for cell in cells) for cells in rows]
        return "".join(f"{line}\n" for line in lines).encode()

    def warnings(self) -> list[str]:
        """About values that EnergyPlus would replace without a word."""
        return [
            f"{self.sheet.path.name}: {QUANTITIES[name].label} is missing in {missing.sum()} of "
            f"{len(missing)} rows, first on line {self.records[int(missing.argmax())].line}. "
            "EnergyPlus puts the last good value there, or no sun."
            for name in _NEEDED_BY_ENERGYPLUS
            if (missing := np.isnan(self.values(name))).any()
        ]


def read_epw(path: Path) -> Epw:
    epw = as_epw(read_sheet(path, "weather file", MOST_MEGABYTES, MOST_ROWS))
    if epw is None:
        raise InputError(
            f"{path}: this is not an EPW file, as no line starts with LOCATION. "
            "EnergyPlus needs its weather in that format."
        )
    return epw


def as_epw(sheet: Sheet) -> Epw | None:
    """None if the sheet is some other kind of file."""
    labels = [row.cells[0].upper() for row in sheet.rows[:40]]
    if "LOCATION" not in labels or not {"DATA PERIODS", "DESIGN CONDITIONS"} & set(labels):
        return None
    first = labels.index("LOCATION")
    if "DATA PERIODS" not in labels[first:]:
        raise sheet.error(sheet.rows[first], "the EPW header lacks its last line, DATA PERIODS.")
    end = labels.index("DATA PERIODS", first) + 1
    records = sheet.rows[end:]
    if not records:
        raise sheet.error(sheet.rows[-1], "there is no weather after the header.")
    for row in records:
        if len(row.cells) <= max(_COLUMNS.values()):
            raise sheet.error(
                row,
                f"a row of an EPW file has up to 35 fields, and this one has {len(row.cells)}. "
                "Remove it if it is not weather; otherwise the file may have been cut short.",
            )
    return Epw(sheet, sheet.rows[first:end], records)
