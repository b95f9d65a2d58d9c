"""Sunlight through plain glass: Fresnel's and Bouguer's laws with every reflection.

The method is that of Duffie and Beckman, Solar Engineering of Thermal Processes, chapter 5.
"""

from typing import NamedTuple

import casadi

from solarchimney_fmu.physics import Expr
from solarchimney_fmu.physics.constants import DEGREE

REFRACTIVE_INDEX = 1.526
#: Diffuse light passes glass about as a beam at this angle does.
DIFFUSE_ANGLE = 60.0
_GRAZING_ANGLE = 89.9  # at 90 degrees the sums of reflections are 0/0


class Cover(NamedTuple):
    """Shares of the light that falls on one or two panes; they add up to 1."""

    transmitted: Expr
    reflected: Expr
    absorbed: list[Expr]  # by pane, from the lit side


def cover(angle: Expr, optical_depth: Expr, panes: int) -> Cover:
    """For unpolarised light. `optical_depth` is one pane's extinction coefficient x thickness."""
    incidence = DEGREE * casadi.fmin(angle, _GRAZING_ANGLE)
    outside = casadi.cos(incidence)
    inside = casadi.sqrt(1 - (casadi.sin(incidence) / REFRACTIVE_INDEX) ** 2)
    one_pass = casadi.exp(-optical_depth / inside)
    across, along = (
        _polarised(((a - REFRACTIVE_INDEX * b) / (a + REFRACTIVE_INDEX * b)) ** 2, one_pass, panes)
        for a, b in ((outside, inside), (inside, outside))
    )
    return Cover(
        (across.transmitted + along.transmitted) / 2,
        (across.reflected + along.reflected) / 2,
        [(a + b) / 2 for a, b in zip(across.absorbed, along.absorbed, strict=True)],
    )


def _polarised(face: Expr, one_pass: Expr, panes: int) -> Cover:
    transmitted = one_pass * (1 - face) ** 2 / (1 - (face * one_pass) ** 2)
    reflected = face * (1 + one_pass * transmitted)
    absorbed = 1 - transmitted - reflected
    if panes == 1:
        return Cover(transmitted, reflected, [absorbed])
    on_second = transmitted / (1 - reflected**2)
    back_on_first = on_second * reflected
    return Cover(
        on_second * transmitted,
        reflected + back_on_first * transmitted,
        [absorbed * (1 + back_on_first), absorbed * on_second],
    )


def absorbed_shares(
    beam_fraction: Expr, angle: Expr, optical_depth: Expr, panes: int, absorptance: Expr
) -> tuple[list[Expr], Expr]:
    """Shares of the irradiance that end in each pane, outermost first, and in the absorber."""
    beam = cover(angle, optical_depth, panes)
    diffuse = cover(DIFFUSE_ANGLE, optical_depth, panes)

    def blend(of_beam: Expr, of_diffuse: Expr) -> Expr:
        return beam_fraction * of_beam + (1 - beam_fraction) * of_diffuse

    transmitted = blend(beam.transmitted, diffuse.transmitted)
    on_absorber = transmitted / (1 - (1 - absorptance) * diffuse.reflected)
    sent_back = (1 - absorptance) * on_absorber
    in_panes = [
        blend(beam.absorbed[pane], diffuse.absorbed[pane]) + sent_back * diffuse.absorbed[-1 - pane]
        for pane in range(panes)
    ]
    return in_panes, absorptance * on_absorber


def side_wall_share(beam_fraction: Expr, angle: Expr, gap_over_width: Expr) -> Expr:
    """Of the light that enters a long channel, the share that falls on its two side walls.

    The angle of incidence does not say whether the sun is to the side or above, so the beam's
    shadow is the mean over all ways round the normal. Diffuse light is by Hottel's crossed strings.
    """
    incidence = DEGREE * casadi.fmin(angle, _GRAZING_ANGLE)
    reach = gap_over_width * casadi.sin(incidence) / casadi.cos(incidence)
    # The mean of min(reach |sin(way)|, 1); beyond this way, all of the absorber is in shade.
    sine = (1 - 1e-12) / casadi.fmax(reach, 1)
    beam = 1 + 2 / casadi.pi * (reach * (1 - casadi.sqrt(1 - sine**2)) - casadi.asin(sine))
    diffuse = 1 + gap_over_width - casadi.sqrt(1 + gap_over_width**2)
    return beam_fraction * beam + (1 - beam_fraction) * diffuse
