"""The CSV weather of NREL's System Advisor Model, as its own reader (lib_weatherfile) has it.

Hour 0 is the first hour of the day. With a column of minutes, each row is an instant.
"""

from solarchimney.tables.exports.helpers import assign, default_units, held, named
from solarchimney.tables.preamble import has_label, labelled
from solarchimney.tables.table import Table

_NAMES = {"global": "ghi", "dn": "dni", "beam": "dni", "df": "dhi", "diffuse": "dhi"}
_NAMES |= {"pres": "ambient_pressure"}


def has_its_times(table: Table) -> bool:
    return {"month", "day", "hour"} <= held(table)


def recognises(table: Table) -> bool:
    has_its_labels = has_label(table, "Source") or has_label(table, "Location ID")
    return has_its_times(table) and bool(named(table, "Tdry") or (has_its_labels and table.site))


def describe(table: Table) -> None:
    assign(table, _NAMES)
    if table.above:
        default_units(table, "mbar", ["dew_point"])
    cities = [text for _, _, text in labelled(table, "city")]
    table.place = cities[-1].strip("-").title() if cities else ""
    hours = next(column for column in table.columns if column.meaning == "hour")
    if not any(row.cell(hours.position) == "24" for row in table.rows):
        table.stamps = "middle" if "minute" in held(table) else "start"
    table.has_station_wind = True
