"""A wind rose, coloured by whether the wind's pressure helps a chimney's draught."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from solarchimney.common.columns import Columns, as_columns
from solarchimney.design.design import Device
from solarchimney.geometry.surfaces import Points
from solarchimney.report import plots
from solarchimney.report.display_units import Units
from solarchimney.report.drafting import FAINT, INK, LINE_HEIGHT, Sheet, wrapped, xy
from solarchimney.results.diagnostics import room_columns
from solarchimney.results.summary import CONTRARY_WIND

_SIZE = (3.4, 3.2)  # inches
_SECTORS = 16
_CALM = 0.5  # m/s
#: From the centre outward.
_EFFECTS = {"Opposes": plots.WITHOUT, "Does little": "#c4c4c4", "Helps": plots.WITH}
_MARKS = {"Glazing": plots.SUN, "Opening": plots.PLAIN_STACK}
_SQUARE = np.array([(0, -4), (8, -4), (8, 4), (0, 4)])
_ROW, _RIM = 12.0, 24.0  # points: of the key, and round the rose for its marks and letters


class Winds(NamedTuple):
    """Of one room, step by step."""

    direction: Points
    speed: Points
    pressure: Points
    azimuths: dict[str, list[float]]  # of the glazing and the opening
    note: str


def winds_of(columns: pd.DataFrame | Columns, room: Device) -> Winds | None:
    """`columns` are a chimney's, and `room` is that chimney as it ran, or one of its `rooms`.

    It is None without a wind of known direction, or if the wind's whole pressure is not known.
    """
    own = room_columns(as_columns(columns), room)
    if not {"wind_pressure", "wind_direction", "wind_speed"} <= set(own) or "link.pressure" in own:
        return None
    direction, speed = own["wind_direction"], own["wind_speed"]
    if not ((speed >= _CALM) & (direction >= 0)).any():
        return None
    return Winds(direction, speed, own["wind_pressure"], _azimuths(room), _of_coefficients(room))


def wind_rose(winds: Winds, units: Units) -> plots.Picture:
    direction, speed, pressure, azimuths, note = winds
    is_calm = speed < _CALM
    is_drawn = ~is_calm & (direction >= 0)
    effect = 1 - (pressure < CONTRARY_WIND) + (pressure > -CONTRARY_WIND)
    shares = np.zeros((_SECTORS, len(_EFFECTS)))
    sector = np.floor(direction[is_drawn] / 360 * _SECTORS + 0.5).astype(int) % _SECTORS
    np.add.at(shares, (sector, effect[is_drawn]), 100 / len(effect))

    sheet = Sheet(*_SIZE)
    notes = wrapped(_notes(note, is_calm, ~is_calm & ~is_drawn, units), sheet.width - 6)
    sheet.text((3, 2), "\n".join(notes), va="bottom", style="italic")
    bottom = 4 + LINE_HEIGHT * len(notes)
    for row, (name, colour) in enumerate(_EFFECTS.items()):
        place = np.array([3, bottom + (row + 0.5) * _ROW])
        sheet.area(place + _SQUARE, colour)
        sheet.text(place + xy(12, 0), f"{name}, {_percent(effect == row)}")
    for row, name in enumerate(azimuths):
        place = np.array([sheet.width - 84, bottom + (len(azimuths) - row - 0.5) * _ROW])
        _mark(sheet, place, 90, _MARKS[name])
        sheet.text(place + xy(12, 0), f"{name} faces")
    bottom += (len(_EFFECTS) - 1.5) * _ROW  # the letter S stands between the two keys
    centre = np.array([sheet.width / 2, (sheet.height + bottom) / 2])
    radius = (sheet.height - bottom) / 2 - _RIM
    _draw_rose(sheet, centre, radius, shares)
    _draw_marks(sheet, centre, radius, azimuths)
    return plots.Picture("Whether the wind helps", sheet.figure)


def _azimuths(room: Device) -> dict[str, list[float]]:
    """Those that are known. Level glazing faces no way."""
    opening = room.model.settings.get("opening_azimuth", -1)
    found = {
        "Glazing": [face.azimuth for face in room.chimney.faces() if 0 < face.tilt < 180],
        "Opening": [opening] * (opening >= 0),
    }
    return {name: azimuths for name, azimuths in found.items() if azimuths}


def _notes(
    last: str, is_calm: NDArray[np.bool_], is_unknown: NDArray[np.bool_], units: Units
) -> str:
    calm = f"Calm (under {units.text(_CALM, 'm/s', '.1f')}): {_percent(is_calm)}."
    notes = ["Share of the hours, by where the wind comes from.", calm]
    if is_unknown.any():
        notes.append(f"No known direction: {_percent(is_unknown)}.")
    return " ".join([*notes, last]).strip()


def _of_coefficients(room: Device) -> str:
    keys = room.model.settings
    if keys.get("fixed_pressure_coefficients"):
        return "With fixed pressure coefficients, the direction plays no part."
    if keys.get("opening_azimuth", 0) < 0 and keys["wind_pressure_table"] is None:
        return "The opening's facing is not known: its pressure is a mean."
    return ""


def _percent(is_counted: NDArray[np.bool_]) -> str:
    share = 100 * is_counted.mean()
    figure = "under 1" if 0 < share < 0.5 else "over 99" if 99.5 <= share < 100 else f"{share:.0f}"
    return f"{figure}\N{NO-BREAK SPACE}%"


def _towards(azimuths: ArrayLike) -> Points:
    """North is up, and east on the right."""
    angles = np.radians(azimuths)
    return np.array([np.sin(angles), np.cos(angles)]).T


def _draw_rose(sheet: Sheet, centre: Points, radius: float, shares: Points) -> None:
    totals, step = shares.sum(axis=1), 360 / _SECTORS
    rings = MaxNLocator(3, steps=[1, 2, 5, 10]).tick_values(0, totals.max())[1:]
    rings = [ring for ring in rings if ring <= totals.max()]
    scale, circle = radius / (1.04 * totals.max()), _towards(np.linspace(0, 360, 91))
    spokes = [[centre, centre + radius * way] for way in _towards(range(0, 360, 45))]
    sheet.lines([*spokes, *(centre + ring * scale * circle for ring in rings)], "#d5d5d5", 0.5)
    sheet.line(centre + radius * circle, FAINT, 0.6)
    for number, edges in enumerate(np.cumsum(np.pad(shares, ((0, 0), (1, 0))), axis=1) * scale):
        arc = _towards(step * (number + np.linspace(-0.43, 0.43, 5)))
        for (name, colour), inner, outer in zip(_EFFECTS.items(), edges, edges[1:], strict=False):
            if outer > inner:
                sheet.area(centre + np.vstack([inner * arc, outer * arc[::-1]]), colour, gid=name)
    # The rings' figures stand one above the other, where the petals are shortest.
    beside = np.max([np.roll(totals, turn) for turn in (-2, -1, 0, 1, 2)], axis=0)
    upright = [n for n in range(_SECTORS) if abs(math.cos(math.radians(step * n))) > 0.7]
    way = _towards(step * min(upright, key=lambda n: beside[n]))
    mask = {"fc": "white", "ec": "none", "pad": 0.3, "alpha": 0.85}
    for ring in rings:
        place = centre + min(ring * scale, radius - 8) * way
        sheet.text(place, f"{ring:g} %", ha="center", color="#555555", bbox=mask)


def _draw_marks(
    sheet: Sheet, centre: Points, radius: float, azimuths: dict[str, list[float]]
) -> None:
    for letter, way in zip("NESW", _towards(range(0, 360, 90)), strict=True):
        sheet.text(centre + (radius + _RIM - 7) * way, letter, ha="center", weight="bold")
    for name, own in azimuths.items():
        others = [a for other, theirs in azimuths.items() if other != name for a in theirs]
        for azimuth in own:
            # Two that would hide each other stand side by side.
            turns = [(azimuth - other + 180) % 360 - 180 for other in others]
            near = [turn for turn in turns if abs(turn) < 8]
            side = (np.sign(near[0]) or (1 if name == "Opening" else -1)) if near else 0
            shifted = azimuth + (side * (8 - abs(near[0])) / 2 if near else 0)
            _mark(sheet, centre + (radius + 1) * _towards(shifted), azimuth, _MARKS[name])


def _mark(sheet: Sheet, base: Points, azimuth: float, colour: str) -> None:
    """A triangle that points to the azimuth."""
    corners = _towards([azimuth, azimuth + 90, azimuth - 90]) * [[9], [4], [4]]
    sheet.area(base + corners, colour, INK, lw=0.4)
