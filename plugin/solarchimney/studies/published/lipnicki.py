"""The collector and tower of Lipnicki et al. (2019).

Its friction is laminar although the tower's Reynolds number is above 1e5. As in its Table 1, the
velocity here lacks the density factor of equation 9, and the pressure lacks the local loss.
"""

import math
from typing import NamedTuple

import scipy.optimize

from solarchimney_fmu.physics import air
from solarchimney_fmu.physics.constants import GRAVITY, ZERO_CELSIUS

AMBIENT = 26.0
#: Table 1, by the tower's height in m: Pa, m/s and degrees Celsius, at 800 W/m2.
TABLE_1 = {
    5: (2.39, 3.75, 106),
    10: (4.65, 5.23, 105),
    15: (6.59, 6.23, 104),
    20: (8.85, 7.22, 103),
    30: (12.40, 8.55, 100),
    40: (17.65, 10.20, 97),
    50: (20.15, 10.91, 96),
    100: (37.64, 14.92, 88),
}
OF_TABLE_1 = {"collector_radius": 10.0, "collector_height": 0.2, "tower_radius": 0.2}
#: Table 2: measured on the rig.
IRRADIANCES = (145, 150, 400, 550, 600, 610, 680, 710, 715, 730, 790, 800, 800, 840, 845, 920)
VELOCITIES = (0.7, 0.75, 0.7, 0.89, 0.61, 0.6, 0.79, 0.75, 0.74, 0.74, 1, 1, 1.1, 1, 0.9, 0.7)
RIG = {"collector_radius": 1.0, "collector_height": 0.08, "tower_radius": 0.05, "tower_height": 2.5}

_PLATE_LOSS_COEFFICIENT = 10.0  # W/(m2 K), from the plate to outdoors
_LOCAL_LOSS = 1.18  # not printed; inferred from Table 1


class Solution(NamedTuple):
    pressure_drop: float
    velocity: float
    temperature: float


def solve(
    irradiance: float,
    collector_radius: float,
    collector_height: float,
    tower_radius: float,
    tower_height: float,
) -> Solution:
    """Equations 4, 11 and 12, with an expansion coefficient of 1 over the ambient temperature."""
    kelvin, density, half_gap = AMBIENT + ZERO_CELSIUS, air.density(AMBIENT), collector_height / 2
    viscosity = air.viscosity(AMBIENT) / density
    n, m, r = (size / collector_radius for size in (half_gap, tower_height, tower_radius))
    grashof = GRAVITY * collector_radius**3 / viscosity**2
    biot = _PLATE_LOSS_COEFFICIENT * half_gap / air.conductivity(AMBIENT)

    def theta(reynolds: float) -> float:
        exponent = biot * (1 - r**2) / (4 * n * reynolds * air.PRANDTL)
        return irradiance / (_PLATE_LOSS_COEFFICIENT * kelvin) * -math.expm1(-exponent)

    def in_collector(reynolds: float) -> float:
        return 1.2 * (1 / r**2 - 1) - 6 / (n * reynolds) * math.log(r)

    def residual(reynolds: float) -> float:
        at_foot = in_collector(reynolds) + _LOCAL_LOSS * 16 * n**2 / ((1 - theta(reynolds)) * r**4)
        driving = n * grashof * theta(reynolds) - at_foot * reynolds**2 / (2 * n * m)
        return float(driving / reynolds - 32 * n / r**4)

    reynolds = scipy.optimize.brentq(residual, 1e-3, 1e7)
    at_rim = reynolds * viscosity / half_gap
    return Solution(
        in_collector(reynolds) * density * at_rim**2 / 2,
        at_rim * 4 * n / r**2,
        AMBIENT + theta(reynolds) * kelvin,
    )
