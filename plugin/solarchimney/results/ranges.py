"""What is uncertain of a chimney: each key's range, and where that comes from."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from solarchimney.design.design import Device
from solarchimney.design.uncertainty_table import GivenRanges, numeric_keys
from solarchimney_fmu.contract.declarations import Parameter
from solarchimney_fmu.models.chimney_ann import UNVARIED, ChimneyAnn
from solarchimney_fmu.parts.chimney import OPENING_KEYS, Chimney
from solarchimney_fmu.parts.wind import FIXED_KEYS

#: Standard deviations from the median of a normal distribution to its 95th percentile.
TO_THE_END = 1.6449
#: The RMS of ln(measured / modelled), of flows and of convection coefficients. `validate` measures
#: both, and a test holds these to it.
FLOW_ERROR, CONVECTION_ERROR = 0.28, 0.30


class Range(NamedTuple):
    """The design's value is the median, and the ends are the 5th and the 95th percentile."""

    low: float
    value: float
    high: float
    lowest: float  # that the key can take
    highest: float
    source: str

    def at(self, score: float) -> float:
        """`score` is a standard normal deviate. A positive quantity is skewed as a lognormal is."""
        median, way = min(max(self.value, self.low), self.high), abs(score) / TO_THE_END
        end = self.high if score > 0 else self.low
        found = median * (end / median) ** way if self.low > 0 else median + way * (end - median)
        return float(min(max(found, self.lowest), self.highest))


class Doubt(NamedTuple):
    label: str
    #: Factors on the design's value, or if `is_added`, what is added to it.
    ends: tuple[float, float]
    source: str
    remedy: str
    is_added: bool = False


def either_way(error: float) -> tuple[float, float]:
    """The factors for this standard deviation of the logarithm."""
    return math.exp(-TO_THE_END * error), math.exp(TO_THE_END * error)


_MEASURE = "Log the flow of a prototype, and calibrate"
DOUBTS = {
    "flow_factor": Doubt(
        "The model's own error",
        either_way(FLOW_ERROR),
        "Its error on 61 flows that were measured on three small rigs",
        _MEASURE,
    ),
    "wind_speed_factor": Doubt(
        "Wind speed at the building",
        (0.6, 1.5),
        "The next terrain class either way, at 5 m (ASHRAE Handbook, Fundamentals)",
        "Measure the wind on the site",
    ),
    "cowl_pressure_coefficient": Doubt(
        "Wind pressure coefficients",
        (-0.3, 0.3),
        "Wall less roof differs by up to 0.3 between EN 16798-7 and AIVC's guide (Liddament 1996)",
        "Get the building's own, from a wind tunnel or CFD",
        is_added=True,
    ),
    "inlet_loss": Doubt(
        "Loss at the chimney's foot",
        (1 / 3, 1.8),
        "From a plain entry's 0.5 to the 2.7 that the Stellenbosch thesis implies, for 1.5",
        "Specify the grille and the turn, by a tested loss coefficient",
    ),
    "outlet_loss": Doubt(
        "Loss at the outlet",
        (0.8, 1.54),
        "A rain cap's height (EN 13384-1); an uneven flow carries off up to 1.54 times the energy",
        "Specify a cowl with a tested loss coefficient",
    ),
    "opening_discharge_coefficient": Doubt(
        "Discharge coefficient of the room's opening",
        (0.67, 1.31),
        "0.41 to 0.80 for 0.61, on louvres (Iqbal et al. 2023)",
        "Specify the vent by its tested equivalent area",
    ),
    "junction_momentum": Doubt(
        "Losses where the rooms' air joins the shaft's",
        (-1.0, 1.0),
        "From none, as in an airflow network, to the whole momentum balance of a square tee",
        "Make the shaft wide beside its grilles",
        is_added=True,
    ),
    "convection_factor": Doubt(
        "Convection in the channel",
        either_way(CONVECTION_ERROR),
        "The model's error on Bouchair's 24 measured coefficients",
        "Log the absorber's temperature, and calibrate",
    ),
    "film_in_still_air": Doubt(
        "Convection outside the glazing",
        (1.0, 2.04),
        "From Watmuff's 2.8 to McAdams's 5.7 W/(m²·K)",
        "Log the glass's temperature, and calibrate",
    ),
    "glass_extinction": Doubt(
        "Absorption in the glass",
        (0.22, 1.78),
        "From low-iron glass to green-edged",
        "Specify the glass",
    ),
    "frame_fraction": Doubt(
        "Dirt on the glazing",
        (0.0, 0.07),
        "Soiling takes up to 7 % of the light from solar panels in the USA (SolarAnywhere)",
        "Plan for cleaning",
        is_added=True,
    ),
}
_OF_WIND = ("wind_speed_factor", "cowl_pressure_coefficient")


def ranges_of(
    chimney: Chimney, given: GivenRanges | None = None, has_station_wind: bool = True
) -> dict[str, Range]:
    """Those that are given, and the usual ones of the other keys. A certain key has none."""
    keys, given = numeric_keys(chimney), given or GivenRanges()
    ends: dict[str, tuple[Sequence[float], str]] = {}
    for key, doubt in DOUBTS.items():
        if _is_in_doubt(key, chimney, has_station_wind):
            value = keys[key][1]
            ends[key] = (
                [value + e if doubt.is_added else value * e for e in doubt.ends],
                doubt.source,
            )
    ends |= {key: (pair, given.source) for key, pair in given.ends.items()}
    found = {}
    for key, (pair, source) in ends.items():
        item, value = keys[key]
        low, high = (min(max(end, item.minimum), item.maximum) for end in pair)
        if not low == value == high:
            found[key] = Range(low, value, high, item.minimum, item.maximum, source)
    return found


def ranges_in_room(
    chimneys: Sequence[Device], has_station_wind: bool
) -> dict[str, Mapping[str, Range]]:
    """By chimney. They share one opening, so the first range that is given for it holds for all."""
    shared = {
        key: pair
        for device in reversed(chimneys)
        for key, pair in device.ranges.ends.items()
        if is_of_the_room(key)
    }
    return {
        device.name: ranges_of(
            device.chimney,
            device.ranges._replace(ends={**device.ranges.ends, **shared}),
            has_station_wind,
        )
        for device in chimneys
    }


def is_of_the_room(key: str) -> bool:
    """Whether a room's chimneys have this key in common."""
    return key in OPENING_KEYS or key.startswith("inlet.")


def _is_in_doubt(key: str, chimney: Chimney, has_station_wind: bool) -> bool:
    if not isinstance(chimney.keys().get(key), Parameter):
        return False
    coefficients = map(chimney.number, (*FIXED_KEYS, "cowl_pressure_coefficient"))
    if key in _OF_WIND and not any(coefficients):
        return False  # the design leaves the wind out on purpose
    if key == "wind_speed_factor":
        return has_station_wind
    return not (isinstance(chimney, ChimneyAnn) and key in UNVARIED)
