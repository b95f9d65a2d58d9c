"""The wall and roof chimney of the Stellenbosch thesis, chapter 3. Temperatures are kelvin.

Its polynomial for the density of air is 23 % low at 300 K, and its sky loss is taken against the
outdoor air. Both are kept here, as its Table 4.1 depends on them.
"""

import math
from typing import Any

import numpy as np

from solarchimney_fmu.physics.radiation import view_factor

#: Table 4.1: W/m2, K, and m/s at the exit as measured by Mathur, Mathur and Anupma (2006), by the
#: thesis's model with the view factor, and without.
TABLE_4_1 = np.array(
    [
        (500, 299.2, 0.174, 0.1600, 0.1517),
        (550, 302.6, 0.184, 0.1661, 0.1572),
        (600, 306.0, 0.1948, 0.1719, 0.1623),
        (650, 310.3, 0.1979, 0.1776, 0.1672),
        (700, 312.2, 0.2132, 0.1832, 0.1722),
        (750, 313.0, 0.2201, 0.1888, 0.1771),
    ]
)
RIG = {"length": 1.0, "width": 1.0, "gap": 0.35, "tilt": 45.0}

_SIGMA, _GRAVITY = 5.67e-8, 9.81
_DISCHARGE, _MEAN_SHARE = 0.57, 0.74  # of the outlet's rise, in the air's mean temperature
_GLASS_ABSORBS, _GLASS_PASSES, _WALL_ABSORBS = 0.06, 0.84, 0.95
_GLASS_EMITS, _WALL_EMITS = 0.90, 0.95
_THROUGH_BACK = 0.037 / 0.05  # W/(m2 K); the table needs it, and the thesis does not print it
_ITERATIONS = 200


def exit_velocity(
    irradiance: Any,
    ambient: Any,
    wind: Any = 0.0,
    *,
    length: float,
    width: float,
    gap: float,
    tilt: float,
    with_view_factor: bool = True,
) -> Any:
    """m/s, from equations 3.10 to 3.13. The weather may be arrays; the room is at ambient."""
    rise = length * math.sin(math.radians(tilt))
    view = float(view_factor(length, width, gap)) if with_view_factor else 1.0
    resistance = 1 / _WALL_EMITS + 1 / _GLASS_EMITS - 2 + 1 / view
    by_wind = np.where(wind <= 5, 2.8 + 3 * wind, 6.15 * wind**0.8)
    sky = 0.0552 * ambient**1.5
    glass, fluid, wall = (ambient + start for start in (5.0, 2.0, 20.0))
    for _ in range(_ITERATIONS):
        velocity = _DISCHARGE * np.sqrt(_GRAVITY * rise * np.maximum(fluid - ambient, 0) / ambient)
        at_glass, at_wall = (
            _convection_coefficient(face, fluid, rise, length) for face in (glass, wall)
        )
        across = _SIGMA * (glass**2 + wall**2) * (glass + wall) / resistance
        outward = by_wind + _SIGMA * _GLASS_EMITS * (glass**2 + sky**2) * (glass + sky)
        density, heat = _air((wall + fluid) / 2)[:2]
        carried = density * velocity * gap / length * heat / _MEAN_SHARE
        glass = (
            _GLASS_ABSORBS * irradiance + outward * ambient + at_glass * fluid + across * wall
        ) / (outward + at_glass + across)
        absorbed = _WALL_ABSORBS * _GLASS_PASSES * irradiance
        wall = (absorbed + _THROUGH_BACK * ambient + at_wall * fluid + across * glass) / (
            _THROUGH_BACK + at_wall + across
        )
        balanced = (at_glass * glass + at_wall * wall + carried * ambient) / (
            at_glass + at_wall + carried
        )
        fluid = (fluid + balanced) / 2
    return velocity


def rms_error(predicted: Any, measured: Any) -> float:
    """Equations 3.66 and 3.67, which divide by the prediction."""
    return float(np.sqrt(np.mean(np.square((predicted - measured) / predicted))))


def _air(kelvin: Any) -> list[Any]:
    """Appendix A: density, specific heat, viscosity and conductivity."""
    polynomials = (
        (-2e-14, 6e-11, -9e-8, 6e-5, -0.0236, 4.5799),
        (-4e-7, 0.0008, -0.3484, 1047.7),
        (1e-14, -4e-11, 7e-8, 1e-6),
        (1e-11, -5e-8, 1e-4, -0.0006),
    )
    return [np.polyval(polynomial, kelvin) for polynomial in polynomials]


def _convection_coefficient(face: Any, fluid: Any, rise: float, length: float) -> Any:
    """Equations 3.34 to 3.53. The Nusselt number jumps by a third at a Rayleigh number of 1e9."""
    mean = (face + fluid) / 2
    density, heat, viscosity, conductivity = _air(mean)
    prandtl = viscosity * heat / conductivity
    grashof = _GRAVITY * np.maximum(face - fluid, 0) / mean * rise**3 * (density / viscosity) ** 2
    rayleigh, term = grashof * prandtl, 1 + (0.492 / prandtl) ** (9 / 16)
    laminar = 0.68 + 0.670 * rayleigh**0.25 / term ** (4 / 9)
    general = (0.825 + 0.387 * rayleigh ** (1 / 6) / term ** (8 / 27)) ** 2
    return np.where(rayleigh < 1e9, laminar, general) * conductivity / length
