"""Long-wave radiation between grey surfaces."""

import casadi

from solarchimney_fmu.physics import Expr, smooth
from solarchimney_fmu.physics.constants import DEGREE, STEFAN_BOLTZMANN, ZERO_CELSIUS


def black_body(temperature: Expr) -> Expr:
    """Emitted flux, W/m2."""
    return STEFAN_BOLTZMANN * (temperature + ZERO_CELSIUS) ** 4


def view_factor(length: Expr, width: Expr, gap: Expr) -> Expr:
    """Between two equal rectangles that face each other squarely."""
    x, y = length / gap, width / gap
    root_x, root_y = casadi.sqrt(1 + x**2), casadi.sqrt(1 + y**2)
    terms = (
        casadi.log(root_x * root_y / casadi.sqrt(1 + x**2 + y**2))
        + x * root_y * casadi.atan(x / root_y)
        + y * root_x * casadi.atan(y / root_x)
        - x * casadi.atan(x)
        - y * casadi.atan(y)
    )
    return 2 * terms / (casadi.pi * x * y)


def exchange_factor(first_emissivity: Expr, second_emissivity: Expr, view: Expr = 1.0) -> Expr:
    """Net flux between two equal plates over the difference of their black-body fluxes.

    What misses the other plate falls on side walls that radiate all of it again.
    """
    with_side_walls = (1 + view) / 2
    return 1 / (1 / first_emissivity + 1 / second_emissivity - 2 + 1 / with_side_walls)


def exchanged(first: Expr, second: Expr, factor: Expr) -> Expr:
    """W/m2 from the first surface to the second."""
    return factor * (black_body(first) - black_body(second))


def clear_sky_temperature(ambient: Expr) -> Expr:
    """Swinbank's 1963 estimate, kept from rising above the air's temperature."""
    kelvin = ambient + ZERO_CELSIUS
    sky = 0.0552 * kelvin * casadi.sqrt(kelvin) - ZERO_CELSIUS
    return -smooth.maximum(-sky, -ambient, 1.0)


def surroundings(sky: Expr, ambient: Expr, tilt: Expr) -> Expr:
    """Flux on a tilted plane from the sky, and from ground at the air's temperature, W/m2."""
    sky_view = (1 + casadi.cos(DEGREE * tilt)) / 2
    return sky_view * black_body(sky) + (1 - sky_view) * black_body(ambient)
