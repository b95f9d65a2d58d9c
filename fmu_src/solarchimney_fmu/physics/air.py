"""Properties of dry air, good from -30 to 150 C."""

import casadi

from solarchimney_fmu.declarations import Expr
from solarchimney_fmu.physics.constants import SEA_LEVEL_PRESSURE, ZERO_CELSIUS

GAS_CONSTANT = 287.05  # J/(kg K)
SPECIFIC_HEAT = 1006.0  # J/(kg K); constant, so that enthalpy is conserved exactly
PRANDTL = 0.707


def density(temperature: Expr, pressure: Expr = SEA_LEVEL_PRESSURE) -> Expr:
    """kg/m3, of an ideal gas."""
    return pressure / (GAS_CONSTANT * (temperature + ZERO_CELSIUS))


def viscosity(temperature: Expr) -> Expr:
    """Dynamic viscosity in Pa s."""
    return _sutherland(temperature, 1.716e-5, 111.0)


def conductivity(temperature: Expr) -> Expr:
    """W/(m K)."""
    return _sutherland(temperature, 0.0241, 194.0)


def _sutherland(temperature: Expr, at_273_kelvin: float, constant: float) -> Expr:
    """Sutherland's law, with the constants of White, Viscous Fluid Flow."""
    kelvin = temperature + ZERO_CELSIUS
    ratio = kelvin / 273.0
    return at_273_kelvin * ratio * casadi.sqrt(ratio) * (273.0 + constant) / (kelvin + constant)
