"""The European Commission's PVGIS: typical years and hourly series, as CSV or JSON.

Its times are UTC, and its sunlight is that of an instant.
"""

import io
import json

import pvlib

from solarchimney.errors import InputError
from solarchimney.tables.exports.helpers import default_units, read_by_pvlib
from solarchimney.tables.preamble import figure, labelled
from solarchimney.tables.table import Plane, Table
from solarchimney.tables.time_zones import TimeZone

_COMPONENTS = ("gb(i)", "gd(i)", "gr(i)")


def recognises(table: Table) -> bool:
    titles = {column.title.lower() for column in table.columns}
    return bool(titles & {"g(h)", "g(i)", "gb(i)"} and titles & {"time", "time(utc)"})


def describe(table: Table) -> None:
    table.zone, table.stamps, table.has_station_wind = TimeZone(0), "middle", True
    table.delay = 60 * round(60 * min(max(figure(table, "irradiance time offset") or 0, -1), 1))
    for column in table.columns:
        if column.title.lower().endswith(("(h)", "(n)", "(i)")):  # a plane, and not a unit
            column.name, column.unit = column.title, "W/m2"
    text = table.sheet.text
    if any(column.title.lower().endswith("(i)") for column in table.columns):
        _describe_the_plane(table)
        read, file = pvlib.iotools.read_pvgis_hourly, io.StringIO(text)
    else:
        read, file = pvlib.iotools.read_pvgis_tmy, io.BytesIO(text.encode())  # type: ignore[assignment]
    read_by_pvlib(table, lambda: read(file, pvgis_format="csv", map_variables=False))
    default_units(table, "Pa", ["irradiance"])


def _describe_the_plane(table: Table) -> None:
    by_title = {column.title.lower(): column for column in table.columns}
    parts = [by_title[title] for title in ("g(i)", *_COMPONENTS) if title in by_title]
    if len(parts) not in (1, 3) or (len(parts) == 1) != ("g(i)" in by_title):
        return
    total, tilt, azimuth = parts[0], _angle(table, "slope"), _angle(table, "azimuth")
    if tilt is None or (tilt and azimuth is None):
        table.unusable_sunlight = (
            "its sunlight is not on a fixed plane of a known slope. Download the "
            "series for a fixed slope of 0, or for that of the glazing."
        )
        return
    total.added, total.meaning = parts[1:], "irradiance" if tilt else "ghi"
    if tilt:
        table.plane = Plane(tilt, (180 + (azimuth or 0)) % 360)  # PVGIS counts from the south
    elif total.added:
        by_title["gd(i)"].meaning = "dhi"


def _angle(table: Table, label: str) -> float | None:
    """As in "30 deg. (optimum)". That of a plane that tracks the sun is a dash."""
    for _, _, text in labelled(table, label):
        try:
            return float(text.split()[0])
        except (ValueError, IndexError):
            continue
    return None


def json_as_csv(text: str, name: str) -> str:
    """The same download in the other format."""
    try:
        is_typical = "tmy_hourly" in json.loads(text)["outputs"]
        read = pvlib.iotools.read_pvgis_tmy if is_typical else pvlib.iotools.read_pvgis_hourly
        frame, about = read(io.StringIO(text), pvgis_format="json", map_variables=False)
        figures = dict(about["inputs"]["location"])
        fixed = about["inputs"].get("mounting_system", {}).get("fixed", {})
        figures |= {key: fixed[key]["value"] for key in ("slope", "azimuth") if key in fixed}
        lines = [f"{key.replace('_', ' ')}: {value}\n" for key, value in figures.items()]
        rows: str = frame.to_csv(index_label="time", date_format="%Y%m%d:%H%M", lineterminator="\n")
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            f"{name}: this is not a whole JSON file from PVGIS, and no other is read. Download the "
            "data as CSV."
        ) from None
    return "".join(lines) + rows
