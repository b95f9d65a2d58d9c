"""Stand-ins for abs, max and clip whose slopes have no jump."""

import casadi

from solarchimney_fmu.physics import Expr

_CORNER = 0.1  # share of a ramp's length that each rounded corner takes


def power(base: Expr, exponent: Expr) -> Expr:
    """Of a positive base. Its derivative reuses the value, which that of ** does not."""
    return casadi.exp(exponent * casadi.log(base))


def magnitude(value: Expr, floor: Expr) -> Expr:
    """|value|, levelling off at `floor` near zero."""
    return casadi.sqrt(value**2 + floor**2)


def absolute(value: Expr, threshold: Expr) -> Expr:
    """|value|, turning into a parabola through zero below `threshold`."""
    return value**2 / magnitude(value, threshold)


def maximum(first: Expr, second: Expr, width: Expr) -> Expr:
    """The larger of two values, exactly so where they differ by more than `width`."""
    overlap = casadi.fmax(width - casadi.fabs(first - second), 0)
    return casadi.fmax(first, second) + overlap**2 / (4 * width)


def clip(value: Expr, lowest: Expr, highest: Expr, width: Expr) -> Expr:
    """Exactly `value` between the limits, and levelling off within `width` beyond them."""
    return -maximum(-maximum(value, lowest - width, width), -highest - width, width)


def ramp(position: Expr) -> Expr:
    """Exactly 0 up to position 0, exactly 1 from 1, and a line with rounded ends between."""
    inside = casadi.fmin(casadi.fmax(position, 0), 1)
    slope = 1 / (1 - _CORNER)
    foot = slope * inside**2 / (2 * _CORNER)
    head = 1 - slope * (1 - inside) ** 2 / (2 * _CORNER)
    line = 0.5 + slope * (inside - 0.5)
    return casadi.if_else(inside < _CORNER, foot, casadi.if_else(inside > 1 - _CORNER, head, line))
