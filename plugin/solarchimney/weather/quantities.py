"""What a weather file can tell, and which values are real."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

MOST_MEGABYTES, MOST_ROWS = 200, 1_100_000


class Quantity(NamedTuple):
    label: str
    lowest: float
    highest: float


# Every missing-value code in use (99.9, 999, 9999, -9900, 999999) lies outside these ranges.
# Pyranometers read slightly below zero at night.
QUANTITIES = {
    "ambient_temperature": Quantity("the air temperature", -90, 70),
    "wind_speed": Quantity("the wind speed", 0, 75),
    "ambient_pressure": Quantity("the air pressure", 30_000, 120_000),
    "ghi": Quantity("the global horizontal irradiance", -50, 2000),
    "dni": Quantity("the direct normal irradiance", -50, 2000),
    "dhi": Quantity("the diffuse horizontal irradiance", -50, 2000),
    "infrared": Quantity("the sky's infrared radiation", 40, 700),
}


def real_values(name: str, values: NDArray[np.float64]) -> NDArray[np.float64]:
    """With NaN in place of missing-value codes."""
    _, lowest, highest = QUANTITIES[name]
    return np.where((values >= lowest) & (values <= highest), values, np.nan)
