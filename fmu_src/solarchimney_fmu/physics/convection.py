"""Convection coefficients between surfaces and air, in W/(m2 K)."""

import casadi

from solarchimney_fmu.physics import Expr, air, smooth
from solarchimney_fmu.physics.constants import DEGREE, GRAVITY, ZERO_CELSIUS

#: Degrees from horizontal below which a plate no longer behaves as a leaning vertical one.
LOWEST_PLATE_TILT = 30.0
_SMALL_DIFFERENCE = 0.05  # K; keeps the slope of |difference|^(1/6) finite
PARALLEL_PLATES_NUSSELT = 7.54  # developed laminar flow between isothermal plates


def rayleigh(difference: Expr, temperature: Expr, pressure: Expr, length: Expr) -> Expr:
    """Of air at `temperature`, across a temperature `difference` of either sign."""
    kinematic_viscosity = air.viscosity(temperature) / air.density(temperature, pressure)
    expansion = smooth.magnitude(difference, _SMALL_DIFFERENCE) / (temperature + ZERO_CELSIUS)
    return GRAVITY * length**3 * air.PRANDTL * expansion / kinematic_viscosity**2


def churchill_chu(rayleigh_number: Expr) -> Expr:
    """Mean Nusselt number of a vertical plate in air, laminar to turbulent (Ra up to 1e12)."""
    prandtl_term = (1 + (0.492 / air.PRANDTL) ** (9 / 16)) ** (8 / 27)
    return (0.825 + 0.387 / prandtl_term * smooth.power(rayleigh_number, 1 / 6)) ** 2


def plate(surface: Expr, fluid: Expr, pressure: Expr, length: Expr, tilt: Expr) -> Expr:
    """Natural convection along a tilted plate. A flatter one than 30 degrees counts as 30."""
    mean = (surface + fluid) / 2  # the film temperature
    along_plate = casadi.sin(DEGREE * smooth.maximum(tilt, LOWEST_PLATE_TILT, 2.0))
    nusselt = churchill_chu(along_plate * rayleigh(surface - fluid, mean, pressure, length))
    return nusselt * air.conductivity(mean) / length


def horizontal(lower: Expr, upper: Expr, pressure: Expr) -> Expr:
    """Natural convection at a level surface: turbulent if it is warmer below, and else none."""
    mean = (lower + upper) / 2
    unstable = smooth.maximum(lower - upper, 0, _SMALL_DIFFERENCE)
    return (
        0.15 * smooth.power(rayleigh(unstable, mean, pressure, 1), 1 / 3) * air.conductivity(mean)
    )


def duct(reynolds: Expr, fluid: Expr, hydraulic_diameter: Expr) -> Expr:
    """Forced convection in a flat duct: the laminar limit blended with Dittus-Boelter."""
    turbulent = 0.023 * air.PRANDTL**0.4 * smooth.power(reynolds, 0.8)
    return mixed(PARALLEL_PLATES_NUSSELT, turbulent) * air.conductivity(fluid) / hydraulic_diameter


def mixed(first: Expr, second: Expr) -> Expr:
    """Churchill's rule for two kinds of convection that act together."""
    return smooth.power(first**3 + second**3, 1 / 3)


def sealed_cavity(first: Expr, second: Expr, pressure: Expr, spacing: Expr, tilt: Expr) -> Expr:
    """Between two panes: Nu = A Ra^n, at least 1 (EN 673, for heat that flows upward)."""
    mean = (first + second) / 2
    steep = casadi.fmax(tilt / 45 - 1, 0)
    flat = casadi.fmax(1 - tilt / 45, 0)
    factor = 0.10 + steep * (0.035 - 0.10) + flat * (0.16 - 0.10)
    exponent = 0.31 + steep * (0.38 - 0.31) + flat * (0.28 - 0.31)
    nusselt = factor * smooth.power(rayleigh(first - second, mean, pressure, spacing), exponent)
    return smooth.maximum(nusselt, 1, 0.1) * air.conductivity(mean) / spacing


def leaving_temperature(mean: Expr, wall: Expr, conductance: Expr, mass_flow: Expr) -> Expr:
    """Of air that nears `wall` exponentially along a duct, from its `mean` over the duct.

    `conductance` (W/K) is the whole duct's and `mass_flow` is a magnitude. The result lies
    between the mean and the wall, so it cannot overshoot while the flow changes.
    """
    transfer_units = conductance / (air.SPECIFIC_HEAT * mass_flow + 1e-6 * conductance)
    decay = casadi.exp(-transfer_units)
    remaining = transfer_units * decay / (1 - decay)
    return wall - remaining * (wall - mean)
