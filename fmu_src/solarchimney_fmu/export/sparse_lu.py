"""Gaussian elimination on symbols, so that the generated C touches only what is not zero.

There is no pivoting. The stepper's matrix is a multiple of the identity less the Jacobian of heat
balances, which is close to diagonally dominant, and a failure only makes it try a shorter step.
"""

from typing import NamedTuple

import casadi

from solarchimney_fmu.physics import Expr


class Elimination(NamedTuple):
    factors: Expr  # of the matrix that was given
    stored: Expr  # symbols that stand for those factors
    vector: Expr  # symbols for a right-hand side
    solution: Expr  # from `stored` and `vector`


def eliminate(matrix: Expr, count: int) -> Elimination:
    """Only the first `count` rows have a right-hand side, and only their unknowns are returned."""
    size = matrix.size1()
    rows: list[dict[int, Expr]] = [{} for _ in range(size)]
    columns: list[set[int]] = [set() for _ in range(size)]
    for row, column, entry in zip(*matrix.sparsity().get_triplet(), matrix.nonzeros(), strict=True):
        rows[row][column] = entry
        columns[column].add(row)

    factors: list[Expr] = []
    stored: list[Expr] = []

    def kept(value: Expr) -> Expr:
        factors.append(value)
        stored.append(casadi.SX.sym(f"factor_{len(stored)}"))
        return stored[-1]

    vector = casadi.SX.sym("vector", count)
    solution, upper, left = [*vector.nonzeros(), *[0] * (size - count)], [], set(range(size))
    while left:
        # Markowitz's rule: the pivot that can add the fewest new entries.
        pivot = min(left, key=lambda k: ((len(rows[k]) - 1) * (len(columns[k]) - 1), k))
        left.remove(pivot)
        inverse = 1 / rows[pivot].pop(pivot)
        for column in rows[pivot]:
            columns[column].remove(pivot)
        for row in sorted(columns[pivot] - {pivot}):
            multiple = rows[row].pop(pivot) * inverse
            solution[row] -= kept(multiple) * solution[pivot]
            for column, entry in rows[pivot].items():
                rows[row][column] = rows[row].get(column, 0) - multiple * entry
                columns[column].add(row)
        upper.append((pivot, kept(inverse), {c: kept(entry) for c, entry in rows[pivot].items()}))
    for pivot, inverse, entries in reversed(upper):
        solution[pivot] = inverse * (
            solution[pivot] - sum(e * solution[c] for c, e in entries.items())
        )

    def column_of(items: list[Expr]) -> Expr:
        return casadi.vertcat(casadi.SX(0, 1), *items)

    return Elimination(column_of(factors), column_of(stored), vector, column_of(solution[:count]))
