"""What the exports of services and loggers mean, beyond what their titles say.

Each module has `recognises`, and `describe`, which completes the table.
"""

from types import ModuleType

from solarchimney.tables.exports import (
    campbell,
    hobo,
    nasa_power,
    nsrdb,
    open_meteo,
    pvgis,
    sam,
    solcast,
    tmy3,
)

#: The first that recognises a table describes it. NSRDB's files are a kind of SAM's.
ALL: tuple[ModuleType, ...] = (
    *(tmy3, pvgis, nsrdb, nasa_power, open_meteo, solcast, sam),
    *(campbell, hobo),
)
