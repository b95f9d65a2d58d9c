"""NREL's Typical Meteorological Year 3. Its first line is a station, without labels."""

from solarchimney.files.sheet import Row
from solarchimney.tables.table import Table

_FIELDS = {"time_zone": 3, "latitude": 4, "longitude": 5, "elevation": 6}


def _station(table: Table) -> Row | None:
    for row in table.above:
        is_number = [table.sheet.is_number(row.cell(position)) for position in range(7)]
        if is_number[0] and not is_number[1] and all(is_number[3:]):
            return row
    return None


def recognises(table: Table) -> bool:
    return _station(table) is not None and not table.site


def describe(table: Table) -> None:
    if row := _station(table):
        table.site = {key: table.sheet.number(row, at, f"the {key}") for key, at in _FIELDS.items()}
        table.place, table.stamps, table.is_standard = row.cell(1).title(), "end", True
