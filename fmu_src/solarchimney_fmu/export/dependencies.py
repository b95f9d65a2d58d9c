"""What each calculated variable depends on, read from the equations. All are value references."""

import casadi

from solarchimney_fmu.contract.system import Role, System
from solarchimney_fmu.physics import Expr


def while_running(system: System) -> dict[int, list[int]]:
    """The inputs and states behind each rate and output."""
    return _dependencies(
        system,
        (Role.RATE, Role.OUTPUT),
        casadi.vertcat(system.rates, system.outputs),
        (Role.INPUT, Role.STATE),
        casadi.vertcat(system.u, system.x),
    )


def at_start(system: System) -> dict[int, list[int]]:
    """The parameters and inputs behind each state, rate and output during initialisation."""
    calculated = casadi.vertcat(system.x, system.rates, system.outputs)
    return _dependencies(
        system,
        (Role.STATE, Role.RATE, Role.OUTPUT),
        casadi.substitute(calculated, system.x, system.initial),
        (Role.PARAMETER, Role.INPUT),
        casadi.vertcat(system.p, system.u),
    )


def _dependencies(
    system: System,
    unknown_roles: tuple[Role, ...],
    expressions: Expr,
    known_roles: tuple[Role, ...],
    symbols: Expr,
) -> dict[int, list[int]]:
    unknowns, knowns = system.references(*unknown_roles), system.references(*known_roles)
    found: dict[int, set[int]] = {unknown: set() for unknown in unknowns}
    rows, columns = casadi.jacobian_sparsity(expressions, symbols).get_triplet()
    for row, column in zip(rows, columns, strict=True):
        found[unknowns[row]].add(knowns[column])
    # The last output is `status`, to which the runtime adds its verdict on every input.
    found[unknowns[-1]].update(system.references(Role.INPUT))
    return {unknown: sorted(references) for unknown, references in found.items()}
