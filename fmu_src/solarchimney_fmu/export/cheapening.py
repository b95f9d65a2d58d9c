"""Cheaper operations in place of dear ones, after CasADi has done all that it needs to."""

from collections import Counter
from fractions import Fraction

import casadi

from solarchimney_fmu.export.graph import ROOT, Node

_HIGHEST_ROOT = 6  # that runtime/c/elementary.h can take


def cheapened(nodes: list[Node]) -> list[Node]:
    """Nodes that are no longer used stay in the list."""
    return _with_shared_reciprocals([_as_root(node, nodes) or node for node in nodes])


def _as_root(node: Node, nodes: list[Node]) -> Node | None:
    """If it is exp(m/n log x), as `smooth.power` writes x^(m/n)."""
    if node.operation != casadi.OP_EXP or nodes[node.operands[0]].operation != casadi.OP_MUL:
        return None
    factors = {nodes[place].operation: nodes[place] for place in nodes[node.operands[0]].operands}
    if factors.keys() != {casadi.OP_CONST, casadi.OP_LOG}:
        return None
    (exponent,) = factors[casadi.OP_CONST].detail
    if not 0 < exponent < 1:
        return None
    ratio = Fraction(exponent).limit_denominator(_HIGHEST_ROOT)
    if float(ratio) != exponent:
        return None
    return Node(ROOT, factors[casadi.OP_LOG].operands, ratio.as_integer_ratio())


def _with_shared_reciprocals(nodes: list[Node]) -> list[Node]:
    """A Jacobian divides by the same few values again and again, and multiplying is cheaper."""
    dividing = (casadi.OP_DIV, casadi.OP_INV)
    divisions = Counter(node.operands[-1] for node in nodes if node.operation in dividing)
    found, moved, reciprocals = list[Node](), list[int](), dict[int, int]()
    for node in nodes:
        operands = tuple(moved[operand] for operand in node.operands)
        if node.operation in dividing and divisions[node.operands[-1]] > 1:
            if operands[-1] not in reciprocals:
                reciprocals[operands[-1]] = len(found)
                found.append(Node(casadi.OP_INV, operands[-1:]))
            if node.operation == casadi.OP_INV:
                moved.append(reciprocals[operands[-1]])
                continue
            node, operands = Node(casadi.OP_MUL), (operands[0], reciprocals[operands[-1]])
        moved.append(len(found))
        found.append(node._replace(operands=operands))
    return found
