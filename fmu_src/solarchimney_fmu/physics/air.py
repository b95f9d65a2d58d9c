"""Properties of dry air, good from -30 to 150 C."""

import math

import casadi

from solarchimney_fmu.physics import Expr
from solarchimney_fmu.physics.constants import SEA_LEVEL_PRESSURE, ZERO_CELSIUS

GAS_CONSTANT = 287.05  # J/(kg K)
SPECIFIC_HEAT = 1006.0  # J/(kg K); constant, so that enthalpy is conserved exactly
PRANDTL = 0.707


def density(temperature: Expr, pressure: Expr = SEA_LEVEL_PRESSURE) -> Expr:
    """kg/m3, of an ideal gas."""
    return pressure / (GAS_CONSTANT * (temperature + ZERO_CELSIUS))


def viscosity(temperature: Expr) -> Expr:
    """Dynamic viscosity in Pa s, as in the U.S. Standard Atmosphere of 1976."""
    kelvin = temperature + ZERO_CELSIUS
    return 1.458e-6 * kelvin * casadi.sqrt(kelvin) / (kelvin + 110.4)


def conductivity(temperature: Expr) -> Expr:
    """W/(m K), from the same source."""
    kelvin = temperature + ZERO_CELSIUS
    damping = 1 / (1 + (small := 12 * math.log(10) / kelvin) * (1 + small / 2))  # 10^(-12/T)
    return 2.64638e-3 * kelvin * casadi.sqrt(kelvin) / (kelvin + 245.4 * damping)
