"""Each room's section and wind rose, ready to be drawn."""

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias

import pandas as pd

from solarchimney.common.timeseries import columns_of
from solarchimney.design.design import Device
from solarchimney.report.display_units import Units
from solarchimney.report.plots import Picture
from solarchimney.report.section import Section
from solarchimney.report.section_drawing import section_drawing
from solarchimney.report.wind_rose import wind_rose, winds_of

#: By zone, and then by the figure's name. They can be pickled.
Drawings: TypeAlias = dict[str, dict[str, Callable[[], Picture]]]


def room_drawings(
    table: pd.DataFrame,
    firsts: Iterable[tuple[str, Device]],
    sections: Mapping[str, Section],
    units: Units,
) -> Drawings:
    """`firsts` has the first chimney of each zone, as it ran, or the shaft that starts in it."""
    found: Drawings = {}
    for first, chimney in firsts:
        columns = columns_of(table, chimney.name)
        for room in chimney.rooms:
            zone = str(room.zone) if room.prefix else first
            if zone in found:
                continue
            found[zone] = {}
            if zone in sections:
                found[zone]["section"] = functools.partial(section_drawing, sections[zone], units)
            if winds := winds_of(columns, room):
                found[zone]["wind_rose"] = functools.partial(wind_rose, winds, units)
    return found
