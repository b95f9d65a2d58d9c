"""From a file to a table whose columns have their meanings."""

from collections.abc import Mapping
from pathlib import Path

from solarchimney.errors import InputError
from solarchimney.files.sheet import Sheet, as_sheet
from solarchimney.files.unpacking import read_unpacked
from solarchimney.tables import exports, preamble
from solarchimney.tables.exports import pvgis
from solarchimney.tables.layout import laid_out
from solarchimney.tables.table import Table
from solarchimney.tables.titles import Meanings, declare


def read_sheet(path: Path, what: str, max_megabytes: int, max_rows: int) -> Sheet:
    """Of delimited text or of PVGIS's JSON, zipped or not."""
    name, text = read_unpacked(path, what, max_megabytes)
    if text.lstrip()[:1] == "{":
        text = pvgis.json_as_csv(text, name)
    return as_sheet(text, name, what, max_rows)


def table_of(sheet: Sheet, meanings: Meanings | None = None) -> Table:
    if meanings is not None and not isinstance(meanings, Mapping):
        raise InputError(
            'columns must be a dictionary, as in {"AirT": "ambient_temperature (degF)"}.'
        )
    table = laid_out(sheet)
    preamble.read_site(table)
    for export in exports.ALL:
        if table.rows and export.recognises(table):
            export.describe(table)
            break
    declare(table, meanings or {})
    return table
