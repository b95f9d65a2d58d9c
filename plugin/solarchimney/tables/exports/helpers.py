"""What several exports need."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from solarchimney.tables.quantities import QUANTITIES, squeezed
from solarchimney.tables.table import Column, Table


def named(table: Table, name: str) -> Column | None:
    return next((c for c in table.columns if squeezed(c.name) == squeezed(name)), None)


def held(table: Table) -> set[str | None]:
    return {column.meaning for column in table.columns}


def assign(table: Table, meanings: Mapping[str, str]) -> None:
    """Each meaning that no column has yet goes to the first column of these names."""
    for name, meaning in meanings.items():
        if (column := named(table, name)) and meaning not in held(table):
            column.meaning = meaning


def default_units(table: Table, pressure: str, others: Sequence[str]) -> None:
    """A service gives the usual quantities and these `others` in our units, but not pressure."""
    usual = ("ambient_temperature", "wind_speed", "relative_humidity", "ghi", "dni", "dhi")
    units = {name: QUANTITIES[name].unit for name in (*usual, *others)}
    units["ambient_pressure"] = pressure
    for column in table.columns:
        column.unit = column.unit or units.get(column.meaning or "", "")


def prefer_the_horizontal(table: Table) -> None:
    """A service's tilted irradiance is on a plane that the file does not name."""
    for column in (c for c in table.columns if c.meaning == "irradiance"):
        if squeezed(column.name) == "irradiance":  # the user's own
            continue
        if "ghi" in held(table):
            column.meaning = None
        else:
            column.assumption = (
                f'"{column.label}" is taken as the irradiance on the glazing. Check that it was '
                "downloaded for the chimney's tilt and azimuth."
            )


def assume_horizontal(column: Column) -> None:
    """Of a logger's pyranometer."""
    column.meaning = "ghi"
    column.assumption = (
        f'"{column.label}" is taken as the irradiance on the horizontal. If the sensor lies in the '
        f"plane of the glazing, give {column.option('irradiance')}."
    )


def read_by_pvlib(table: Table, reader: Callable[[], tuple[Any, Any]]) -> None:
    """pvlib reads a file only as it was downloaded. One that was cut or saved again is left."""
    try:
        with warnings.catch_warnings(action="ignore"):
            frame, _ = reader()
    except Exception:  # it has no error of its own for a file that it cannot read
        return
    if len(frame) == len(table.rows) and not frame.index.hasnans:
        table.by_pvlib = frame
