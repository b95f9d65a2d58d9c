"""Water vapour in air."""

import math

from solarchimney_fmu.physics import Expr

LATENT_HEAT = 2.46e6  # J/kg, near 17 C
_MOLAR_MASS_RATIO = 0.621945


def saturation_pressure(temperature: Expr) -> Expr:
    """Pa, over liquid water: Magnus's formula with Alduchov and Eskridge's constants."""
    return 610.94 * math.e ** (17.625 * temperature / (temperature + 243.04))


def humidity_ratio(vapour_pressure: Expr, pressure: Expr) -> Expr:
    """Kilograms of water in a kilogram of dry air."""
    return _MOLAR_MASS_RATIO * vapour_pressure / (pressure - vapour_pressure)
