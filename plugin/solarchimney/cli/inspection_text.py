"""What `inspect` prints."""

import math
import textwrap
from typing import TYPE_CHECKING

from solarchimney.cli.terminal import aligned
from solarchimney.common.period import WHOLE_YEAR

if TYPE_CHECKING:
    from solarchimney.commands.inspect import Inspection

_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_SIZES = ("floor_area", "volume", "people", "bottom", "top")


def of_inspection(found: "Inspection") -> str:
    version = f"is for EnergyPlus {found.version}" if found.version else "states no version"
    engine = f"The engine is {found.engine}." if found.engine else "There is no engine."
    zones = [
        ["Zone", "Floor m2", "Volume m3", "People", "Bottom m", "Top m", "Copies", "Conditioned"]
    ]
    for name, zone in found.zones.iterrows():
        sizes = (_number(zone[column], 1) for column in _SIZES)
        zones.append(
            [
                str(name),
                *sizes,
                _number(zone["multiplier"], 0),
                "yes" if zone["conditioned"] else "no",
            ]
        )
    surfaces = [["Zone", "Outside wall or roof", "Faces", "Tilt", "Area m2", "Free m2"]]
    last = None
    for name, surface in found.surfaces.iterrows():
        areas = (_number(surface[column], 1) for column in ("area", "free_area"))
        way = _direction(surface["azimuth"]), _number(surface["tilt"], 0)
        surfaces.append([surface["zone"] * (surface["zone"] != last), str(name), *way, *areas])
        last = surface["zone"]
    lines = [f"The model {version}. {engine}", *_of_periods(found.periods), ""]
    for rows, sides in ((zones, "<>>>>>><"), (surfaces, "<<>>>>")):
        lines += [*aligned(rows, sides), ""] if len(rows) > 1 else []
    if found.problems:
        lines += ["What would stop a run:", *(textwrap.indent(p, "  ") for p in found.problems)]
    else:
        lines.append("Nothing was found that would stop a run.")
    return "\n".join([*lines, *(f"Warning: {warning}" for warning in found.warnings)])


def _of_periods(periods: list[str]) -> list[str]:
    if periods == [str(WHOLE_YEAR)]:
        return ["It runs the whole year."]
    advice = f"For one whole year, give --period {WHOLE_YEAR}."
    return [f"It runs {', '.join(periods)}. {advice}"] if periods else []


def _number(value: float, decimals: int) -> str:
    return "?" if math.isnan(value) else f"{value:.{decimals}f}"


def _direction(azimuth: float) -> str:
    if math.isnan(azimuth):
        return "up"
    return f"{_COMPASS[round(azimuth / 45) % 8]} {round(azimuth) % 360:3}"
