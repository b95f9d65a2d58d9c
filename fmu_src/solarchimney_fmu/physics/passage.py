"""Air that moves between two faces, section by section and in either direction."""

from collections.abc import Sequence
from typing import NamedTuple

from solarchimney_fmu.physics import Expr, air, convection

#: J/(m3 K). It is fixed, so that the air's small store of heat is conserved.
AIR_CAPACITY = 1.2 * air.SPECIFIC_HEAT


class Exchange(NamedTuple):
    """What happens in one section."""

    from_faces: list[Expr]  # W/m2 from each into the air
    leaving: Expr  # the air's temperature at the section's downstream end


def exchange(
    fluid: Expr, faces: Sequence[Expr], coefficients: Sequence[Expr], area: Expr, mass_flow: Expr
) -> Exchange:
    """The air nears the faces' temperature exponentially; `fluid` is its mean over the section.

    `coefficients` are the faces' convection coefficients.
    """
    pairs = list(zip(faces, coefficients, strict=True))
    wall = sum(h * face for face, h in pairs) / sum(coefficients)
    leaving = convection.leaving_temperature(fluid, wall, sum(coefficients) * area, mass_flow)
    return Exchange([h * (face - fluid) for face, h in pairs], leaving)


def advection(
    leaving: Sequence[Expr], first: Expr, last: Expr, mass_flow: Expr, backwards: Expr
) -> list[Expr]:
    """W that the moving air brings into each section of a row, less what it takes out.

    `first` and `last` are the air beyond the two ends, and `backwards` goes from 0 to 1.
    """
    row = [first, *leaving, last]
    return [
        air.SPECIFIC_HEAT * mass_flow * ((1 - backwards) * before + backwards * after - own)
        for before, own, after in zip(row, row[1:], row[2:], strict=False)
    ]
