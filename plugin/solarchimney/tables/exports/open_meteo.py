"""Open-Meteo's CSV. Sunlight is the mean of the hour before, unless its name ends in _instant.

One offset from UTC holds for the whole file, in summer and in winter.
"""

from solarchimney.tables.exports.helpers import assign, held, prefer_the_horizontal
from solarchimney.tables.preamble import figure, has_label
from solarchimney.tables.quantities import SUNLIGHT
from solarchimney.tables.table import Table
from solarchimney.tables.time_zones import TimeZone

_SUNLIGHT = {
    "shortwave_radiation": "ghi",
    "direct_normal_irradiance": "dni",
    "diffuse_radiation": "dhi",
    "global_tilted_irradiance": "irradiance",
}


def recognises(table: Table) -> bool:
    return has_label(table, "utc_offset_seconds")


def describe(table: Table) -> None:
    if table.header.cells[0] == "location_id":
        raise table.error("this file is for several places. Download each place by itself.")
    assign(table, _SUNLIGHT)
    table.stamps, table.has_station_wind = "end", True
    if not held(table) & set(SUNLIGHT):
        assign(table, {f"{name}_instant": meaning for name, meaning in _SUNLIGHT.items()})
        table.stamps = "middle"
    prefer_the_horizontal(table)
    if table.zone and table.zone.region:
        table.site["time_zone"] = table.zone.offset
    if (seconds := figure(table, "utc_offset_seconds")) is not None:
        table.zone = TimeZone(min(max(seconds / 3600, -24), 24))
