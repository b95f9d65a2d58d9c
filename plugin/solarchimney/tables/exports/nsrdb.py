"""NREL's National Solar Radiation Database. Its rows are instants, in local time or in UTC."""

import io

import pvlib

from solarchimney.tables.exports import sam
from solarchimney.tables.exports.helpers import read_by_pvlib
from solarchimney.tables.preamble import figure, has_label, labelled
from solarchimney.tables.table import Table
from solarchimney.tables.time_zones import TimeZone


def recognises(table: Table) -> bool:
    is_marked = has_label(table, "NSRDB") or has_label(table, "Local Time Zone")
    return is_marked and sam.has_its_times(table)


def describe(table: Table) -> None:
    for column in (c for c in table.columns if c.meaning and c.title.replace(" ", "").isalpha()):
        units = [text for _, _, text in labelled(table, f"{column.title} units")]
        column.unit = column.unit or next((u for u in units[::-1] if "units" not in u.lower()), "")
    sam.describe(table)
    if (of_times := table.site.get("time_zone")) is not None:
        table.zone = TimeZone(of_times)
        if (local := figure(table, "local time zone")) is not None:
            table.site["time_zone"] = local
        elif of_times == 0:
            del table.site["time_zone"]
    file = io.StringIO(table.sheet.text)
    read_by_pvlib(table, lambda: pvlib.iotools.read_nsrdb_psm4(file, map_variables=False))
