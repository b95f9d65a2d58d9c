"""The tube bank of Garcia Galindo (2017), equations 1 to 15, with their misprints corrected.

Equation 7 needs half of the transverse pitch under its root. Appendix 1 takes the wall at 20 C and
not 18, gives the 8 mm tubes the perimeter of the 12 mm ones, and applies the Reynolds number's
power to only one term of equation 15.
"""

import math
from typing import NamedTuple

from solarchimney_fmu.physics import air

INLET, OUTLET, WALL = 30.0, 25.0, 18.0  # degC
VELOCITY, VOLUME_FLOW = 2.5, 0.099  # m/s and m3/s
_FOUR_ROWS = 0.88  # of the Nusselt number of a deep bank


class Sizing(NamedTuple):
    mass_flux: float  # in the narrowest gap
    reynolds: float
    nusselt: float
    heat_transfer_coefficient: float
    area: float
    tubes: float  # of 1 m
    friction: float
    pressure_drop: float


class Bank(NamedTuple):
    """Staggered."""

    tube_diameter: float
    transverse_pitch: float
    longitudinal_pitch: float
    rows: int
    tubes_per_row: int
    grimison: tuple[float, float]  # factor and exponent
    printed: Sizing
    #: From the thesis's CFD: the range of the effectiveness, and Pa.
    effectiveness: tuple[float, float]
    pressure_drop: float


BANKS = {
    "Design 1, 12 mm": Bank(
        *(0.012, 0.024, 0.012, 5, 4, (0.460, 0.568)),
        Sizing(7.10, 4604, 48.7, 105.7, 0.8, 20, 0.28, 118.3),
        (0.275, 0.30),
        29,  # printed as 290
    ),
    "Design 2, 8 mm": Bank(
        *(0.008, 0.020, 0.010, 4, 5, (0.521, 0.559)),
        Sizing(4.90, 2119, 33.2, 107.9, 0.76, 20, 0.27, 43.8),
        (0.24, 0.26),
        18,
    ),
}
#: Tables 7 and 8, the baffled coolers at 30 C: m/s, the air's fall in K, and Pa.
BAFFLED = {
    "design_13": ((5.0, 5.6, 14_900), (6.0, 5.7, 24_100), (7.5, 6.5, 49_600)),
    "design_14": ((5.0, 4.0, 1400), (6.0, 4.0, 2000), (7.5, 3.7, 3100)),
}


def sized(bank: Bank) -> Sizing:
    diameter, across, along = bank[:3]
    mean = (INLET + OUTLET) / 2
    density = air.density(mean)
    narrowest = min(across - diameter, 2 * (math.hypot(across / 2, along) - diameter))
    flux = density * VELOCITY * across / narrowest
    reynolds = flux * diameter / air.viscosity(mean)
    nusselt = _FOUR_ROWS * bank.grimison[0] * reynolds ** bank.grimison[1]
    heat_transfer_coefficient = nusselt * air.conductivity(mean) / diameter
    transfer_units = math.log((INLET - WALL) / (OUTLET - WALL))
    area = transfer_units * density * VOLUME_FLOW * air.SPECIFIC_HEAT / heat_transfer_coefficient
    friction = (0.25 + 0.118 / (across / diameter - 1) ** 1.08) * reynolds**-0.16
    drop = 2 * friction * flux**2 * bank.rows / density
    return Sizing(
        flux,
        reynolds,
        nusselt,
        heat_transfer_coefficient,
        area,
        area / (math.pi * diameter),
        friction,
        drop,
    )
