"""Onset's HOBO loggers, as HOBOware and HOBOconnect export them.

A title reads "Temp, °F (LGR S/N: 1, SEN S/N: 2, LBL: Roof)" or "Ch: 1 - Temperature (°C)".
"""

import re
from collections import Counter

from solarchimney.tables.exports.helpers import assume_horizontal, held
from solarchimney.tables.quantities import squeezed
from solarchimney.tables.table import Table
from solarchimney.tables.titles import known_as, name_and_unit

_SENSOR = re.compile(r"\s*\(([^()]*S/N.*)\)")
_CHANNEL = re.compile(r"^Ch: ?\d+ - ")


def recognises(table: Table) -> bool:
    has_its_title = any(row.cells[0].lower().startswith("plot title") for row in table.above)
    is_numbered = table.header.cells[0] == "#" and squeezed(table.header.cell(1)).startswith("date")
    return has_its_title or is_numbered


def describe(table: Table) -> None:
    plain = [_SENSOR.sub("", column.title[:200]) for column in table.columns]
    counts = Counter(plain)
    for column, title in zip(table.columns, plain, strict=True):
        name, unit = name_and_unit(title)
        if not unit:
            name, _, unit = name.partition(",")
        if sensor := _SENSOR.search(column.title[:200]):
            # The last of the logger's number, the sensor's number and the user's label.
            column.name = f"{title} {sensor[1].split(':')[-1]}" if counts[title] > 1 else title
        column.unit, column.meaning = unit.strip(), known_as(_CHANNEL.sub("", name))
    if not held(table) & {"ghi", "irradiance"}:
        for column in (c for c in table.columns if "solar radiation" in c.title.lower()):
            assume_horizontal(column)
