"""What a weather file can tell, what people call it, in which units, and which values are real."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

MAX_MEGABYTES, MAX_ROWS = 200, 1_100_000

Values: TypeAlias = NDArray[np.float64]
#: By the unit's `squeezed` name: what to add to a value, and what then to multiply it by.
Units: TypeAlias = Mapping[str, tuple[float, float]]


def _units(names: str, factor: float = 1.0, offset: float = 0.0) -> dict[str, tuple[float, float]]:
    return dict.fromkeys(names.split(), (offset, factor))


_TEMPERATURE = (
    _units("c degc oc celsius degreesc degreec degreescelsius")
    | _units("f degf of fahrenheit degreesf", 5 / 9, -32)
    | _units("k kelvin", 1, -273.15)
)
_SPEED = (
    _units("ms ms1 mps msec")
    | _units("kmh kmh1 kph kmhr", 1 / 3.6)
    | _units("mph", 0.44704)
    | _units("kn kt kts knot knots", 1852 / 3600)
)
_PRESSURE = _units("pa") | _units("hpa mbar mb", 100) | _units("kpa", 1e3) | _units("inhg", 3386.39)
_FLUX = _units("wm2 wsqm") | _units("kwm2", 1e3) | _units("btuhft2 btuhrft2", 3.154591)
#: Joules per m2 in one of each unit of sunlight that is summed over a row's interval.
ENERGY_UNITS = {"whm2": 3600.0, "kwhm2": 3.6e6, "jm2": 1.0, "kjm2": 1e3, "mjm2": 1e6, "jcm2": 1e4}


class Quantity(NamedTuple):
    label: str
    lowest: float
    highest: float
    units: Units
    aliases: str  # `squeezed` column names, besides its own


def _sunlight(label: str, aliases: str) -> Quantity:
    return Quantity(label, -50, 2000, _FLUX, aliases)  # pyranometers read below zero at night


# The missing-value codes in use (99.9, 999, 9999, -99, -9900, 999999) lie outside these ranges.
QUANTITIES = {
    "ambient_temperature": Quantity(
        "the air temperature",
        -90,
        70,
        _TEMPERATURE,
        "temperature temp tempair airtemperature airtemp drybulb drybulbtemperature ambient "
        "outdoortemperature outsidetemperature tamb tair ta t2m temperature2m",
    ),
    "wind_speed": Quantity(
        "the wind speed", 0, 75, _SPEED, "wind wspd ws ws10m windspeed10m windvelocity"
    ),
    "ambient_pressure": Quantity(
        "the air pressure",
        30_000,
        120_000,
        _PRESSURE,
        "pressure airpressure atmosphericpressure stationpressure surfacepressure sp",
    ),
    "ghi": _sunlight(
        "the global horizontal irradiance",
        "gh globalhorizontal globalhorizontalirradiance globalhorizontalradiation globalradiation",
    ),
    "dni": _sunlight(
        "the direct normal irradiance",
        "gbn directnormal directnormalirradiance directnormalradiation",
    ),
    "dhi": _sunlight(
        "the diffuse horizontal irradiance",
        "gdh diffusehorizontal diffusehorizontalirradiance diffusehorizontalradiation",
    ),
    "irradiance": _sunlight("the irradiance on the glazing", "poa poaglobal gti"),
    "irradiance_back": _sunlight("the irradiance on the back glazing", ""),
    "infrared": Quantity("the sky's infrared radiation", 40, 700, _FLUX, "irh ghiinfrared"),
    "sky_temperature": Quantity("the sky's temperature", -90, 70, _TEMPERATURE, ""),
    "dew_point": Quantity(
        "the dew point", -90, 70, _TEMPERATURE, "tempdew dewpointtemperature dewpoint2m"
    ),
    "relative_humidity": Quantity(
        "the relative humidity", 0, 110, _units("percent pct"), "rh rhum humidity"
    ),
    "room_temperature": Quantity(
        "the room's temperature", -90, 70, _TEMPERATURE, "indoortemperature"
    ),
    "damper": Quantity("the damper's opening", 0, 1, _units("01"), ""),
}
SUNLIGHT = ("ghi", "dni", "dhi", "irradiance", "irradiance_back")


def squeezed(text: str) -> str:
    """Only the letters and digits, in lower case: "W/m²" becomes "wm2"."""
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", text).lower())


def real_values(name: str, values: Values) -> Values:
    """With NaN in place of missing-value codes."""
    quantity = QUANTITIES[name]
    return np.where((values >= quantity.lowest) & (values <= quantity.highest), values, np.nan)
