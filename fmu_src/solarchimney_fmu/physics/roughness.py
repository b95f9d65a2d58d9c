"""Turbulent flow in a flat duct with wire ribs across some of its walls.

The correlation is Prasad and Saini's (1988), taken second-hand and not checked against that paper.
Friction factors are Fanning's.
"""

import casadi

from solarchimney_fmu.physics import Expr, air


def smooth_friction(reynolds: Expr) -> Expr:
    return 0.079 * reynolds**-0.25


def smooth_nusselt(reynolds: Expr) -> Expr:
    return 0.023 * air.PRANDTL**0.4 * reynolds**0.8


def friction(reynolds: Expr, rough_share: Expr, pitch: Expr, height: Expr) -> Expr:
    """`pitch` is over the ribs' height, and `height` is over the hydraulic diameter."""
    rough = 2 / (_pitch_term(pitch) + 2.5 * casadi.log(1 / (2 * height)) - 3.75) ** 2
    return rough_share * rough + (1 - rough_share) * smooth_friction(reynolds)


def nusselt(reynolds: Expr, rough_share: Expr, pitch: Expr, height: Expr) -> Expr:
    shear = casadi.sqrt(friction(reynolds, rough_share, pitch, height) / 2)
    heat_term = 4.5 * (height * reynolds * shear) ** 0.28 * air.PRANDTL**0.57
    return reynolds * air.PRANDTL * shear**2 / (1 + shear * (heat_term - _pitch_term(pitch)))


def _pitch_term(pitch: Expr) -> Expr:
    return 0.95 * pitch**0.53
