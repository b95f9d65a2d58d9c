"""Solcast's CSV, with the names of today (period_end) and of its older files (PeriodEnd)."""

from solarchimney.tables.exports.helpers import (
    assign,
    default_units,
    named,
    prefer_the_horizontal,
)
from solarchimney.tables.table import Table


def recognises(table: Table) -> bool:
    return bool(named(table, "period_end") and named(table, "period"))


def describe(table: Table) -> None:
    assign(table, {"period_end": "time", "GtiFixedTilt": "irradiance"})
    prefer_the_horizontal(table)
    default_units(table, "hPa", ["dew_point", "irradiance"])
    table.stamps, table.has_station_wind = "end", True
