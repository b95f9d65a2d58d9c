"""CasADi's expressions as terms, of which equal ones are the same object."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import casadi

from solarchimney_fmu.physics import Expr

#: Our own operations, beside CasADi's.
CALL, ELEMENT, IF_ELSE = -1, -2, -3


@dataclass(frozen=True, eq=False)
class Term:
    place: int  # after that of each operand
    operation: int
    operands: tuple[Term, ...]
    #: A constant's value, what a call calls, the index of an element, or a symbol's identity.
    detail: object


class Terms:
    def __init__(self) -> None:
        self._made: dict[tuple[object, ...], Term] = {}
        #: By the address of CasADi's node, which is held so that no other takes its place.
        self._known: dict[int, tuple[Term, Expr]] = {}

    def make(self, operation: int, operands: Sequence[Term] = (), detail: object = None) -> Term:
        key = (operation, tuple(operands), detail)
        return self._made.setdefault(key, Term(len(self._made), *key))

    def define(self, expression: Expr, term: Term) -> None:
        """Let an expression be that term, unless it has been seen before."""
        if not (expression.is_symbolic() or expression.is_constant()):
            self._known.setdefault(expression.element_hash(), (term, expression))

    def of(self, expression: Expr) -> Term:
        left = [whole := casadi.densify(casadi.SX(expression))]
        while left:
            node = left[-1]
            if node.element_hash() in self._known:
                left.pop()
                continue
            operands = [node.dep(index) for index in range(0 if node.is_leaf() else node.n_dep())]
            if new := [item for item in operands if item.element_hash() not in self._known]:
                left += new
                continue
            terms = [self._known[item.element_hash()][0] for item in operands]
            self._known[node.element_hash()] = (self._new(node, terms), node)
        return self._known[whole.element_hash()][0]

    def _new(self, node: Expr, operands: list[Term]) -> Term:
        if node.is_constant():
            return self.make(casadi.OP_CONST, detail=float(node))
        if node.is_symbolic():
            return self.make(casadi.OP_PARAMETER, detail=node.element_hash())
        # CasADi has "if c then a else b" as the sum of "a if c" and "b if not c".
        if node.op() == casadi.OP_ADD and all(
            term.operation == casadi.OP_IF_ELSE_ZERO for term in operands
        ):
            for first, second in (operands, operands[::-1]):
                (condition, then), (opposite, otherwise) = first.operands, second.operands
                if opposite.operation == casadi.OP_NOT and opposite.operands == (condition,):
                    return self.make(IF_ELSE, (condition, then, otherwise))
        return self.make(node.op(), operands)


def needed_for(roots: Iterable[Term]) -> list[Term]:
    """These and all that they use, each after its operands."""
    found, left = set[Term](), list(roots)
    while left:
        if (term := left.pop()) not in found:
            found.add(term)
            left += term.operands
    return sorted(found, key=lambda term: term.place)
