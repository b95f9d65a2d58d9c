"""NASA POWER's hourly CSV. Each time is the start of its hour.

Its "LST" is not the civil time: it is that of the nearest multiple of 15 degrees of longitude.
"""

import re
from pathlib import PurePath

from solarchimney.tables.exports.helpers import assign, held, named
from solarchimney.tables.quantities import squeezed
from solarchimney.tables.table import Table
from solarchimney.tables.time_zones import TimeZone

_NUMBER = r"\s*(-?\d{1,5}(?:\.\d+)?)"
_SITE = {
    "latitude": f"latitude{_NUMBER}",
    "longitude": f"longitude{_NUMBER}",
    "elevation": f"elevation.*?={_NUMBER} meters",
}
_OF_AN_HOUR = {"whm2": "W/m2", "mjhr": "MJ/m2/h"}


def recognises(table: Table) -> bool:
    has_its_names = all(named(table, name) for name in ("YEAR", "MO", "DY", "T2M"))
    return has_its_names or any("BEGIN HEADER" in row.cells[0] for row in table.above)


def describe(table: Table) -> None:
    if "hour" not in held(table):
        raise table.error("this has no column HR. Download NASA POWER's hourly data.")
    lines = [" ".join(row.cells).strip()[:300] for row in table.above]
    for key, pattern in _SITE.items():
        if found := re.search(pattern, "\n".join(lines), re.IGNORECASE):
            table.site[key] = float(found[1])
    for line in lines:
        parameter = re.fullmatch(r"(\w+)\s.*\(([^()]*)\)", line)
        if parameter and (column := named(table, parameter[1])):
            column.unit = _OF_AN_HOUR.get(squeezed(parameter[2]), parameter[2])
    assign(table, {"PS": "ambient_pressure"})
    table.stamps, table.has_station_wind = "start", True
    # In older files only the file's name tells.
    standard = re.search(r"\bin (UTC|LST)\b", " ".join(lines))
    standard = standard or re.search(r"_(UTC|LST)(?![A-Z])", PurePath(table.source).name)
    if standard and standard[1] == "UTC":
        table.zone = TimeZone(0)
    elif "longitude" in table.site:
        table.zone = TimeZone(round(table.site["longitude"] / 15))
