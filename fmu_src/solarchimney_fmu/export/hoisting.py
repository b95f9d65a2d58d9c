"""Takes out of expressions all that does not vary, so that it is worked out less often.

Products are regrouped on the way: g L^3 dT / (T nu^2) becomes one known factor times powers of
what varies. Left as the physics writes them, most of a step would go into divisions.
"""

import functools
import operator
from collections import Counter
from typing import NamedTuple

import casadi

from solarchimney_fmu.export.graph import RESULT, Node, nodes_of
from solarchimney_fmu.physics import Expr

#: The operations that make a product: a factor, and the power of each operand.
_PRODUCTS = {
    casadi.OP_MUL: (1, (1, 1)),
    casadi.OP_DIV: (1, (1, -1)),
    casadi.OP_SQ: (1, (2,)),
    casadi.OP_INV: (1, (-1,)),
    casadi.OP_NEG: (-1, (1,)),
    casadi.OP_TWICE: (2, (1,)),
}
_ONE: Expr = casadi.SX(1)


class Hoisted(NamedTuple):
    expressions: Expr  # of what varies, and of the symbols
    symbols: list[Expr]
    parts: list[Expr]  # that the symbols stand for


class _Product(NamedTuple):
    known: Expr
    powers: dict[int, int]  # of varying values, by their place in `_Regrouping._bases`


def hoist(expressions: Expr, varying: Expr, known: Expr) -> Hoisted:
    """`varying` and `known` are all the symbols that the column of `expressions` has."""
    function = casadi.Function("hoisted", [varying, known], [expressions], {"cse": True})
    nodes = nodes_of(function)
    regrouping, found = _Regrouping(nodes), casadi.SX(expressions.numel(), 1)
    for node in nodes:
        if node.operation == casadi.OP_OUTPUT:
            found[int(node.detail[1])] = regrouping.value(node.operands[0])
        regrouping.add(node)
    symbols = [symbol for symbol, _ in regrouping.hoisted.values()]
    return Hoisted(found, symbols, [part for _, part in regrouping.hoisted.values()])


class _Regrouping:
    """Builds the nodes again one by one, each as a product."""

    def __init__(self, nodes: list[Node]) -> None:
        self._uses = Counter(operand for node in nodes for operand in node.operands)
        self._products: list[_Product] = []
        self._varying: set[int] = set()
        self._calls: dict[int, list[Expr]] = {}
        self._squares: dict[int, _Product] = {}  # of the bases that are square roots
        self._values: dict[int, Expr] = {}
        self._bases: list[Expr] = []
        self.hoisted: dict[int, tuple[Expr, Expr]] = {}

    def add(self, node: Node) -> None:
        place, operands = len(self._products), node.operands
        if node.operation == casadi.OP_INPUT and node.detail[0] == 0:
            product = self._base(node.expression)
        elif node.operation == casadi.OP_OUTPUT or self._varying.isdisjoint(operands):
            self._products.append(_Product(node.expression, {}))
            return
        elif node.operation in _PRODUCTS:
            product = self._multiplied(*_PRODUCTS[node.operation], operands)
        elif node.operation == casadi.OP_CALL:
            self._calls[place] = _call(node.expression, [self.value(o) for o in operands])
            product = _Product(None, {})
        elif node.operation == RESULT:
            product = self._base(self._calls[operands[0]][int(node.detail[0])])
        else:
            build = casadi.SX.unary if len(operands) == 1 else casadi.SX.binary
            product = self._base(build(node.operation, *map(self.value, operands)))
            if node.operation == casadi.OP_SQRT:
                self._squares[len(self._bases) - 1] = self._products[operands[0]]
        if self._uses[place] > 1 and len(product.powers) > 1:
            product = self._base(self._expanded(product.powers))._replace(known=product.known)
        self._products.append(product)
        self._varying.add(place)

    def value(self, place: int) -> Expr:
        if place not in self._values:
            known, powers = self._products[place]
            if not known.is_constant():
                entry = casadi.SX.sym(f"known_{len(self.hoisted)}"), known
                known = self.hoisted.setdefault(known.element_hash(), entry)[0]
            value = self._expanded(powers)
            self._values[place] = value if known is _ONE else known * value
        return self._values[place]

    def _base(self, value: Expr) -> _Product:
        self._bases.append(value)
        return _Product(_ONE, {len(self._bases) - 1: 1})

    def _multiplied(
        self, factor: int, exponents: tuple[int, ...], operands: tuple[int, ...]
    ) -> _Product:
        known, powers = _ONE if factor == 1 else casadi.SX(factor), Counter[int]()
        left = [(self._products[o], n) for o, n in zip(operands, exponents, strict=True)]
        while left:
            product, exponent = left.pop()
            if product.known is not _ONE:
                known = known * _power(product.known, exponent)
            for base, power in product.powers.items():
                powers[base] += exponent * power
                if base in self._squares and powers[base] % 2 == 0:
                    left.append((self._squares[base], powers.pop(base) // 2))
        return _Product(known, {base: power for base, power in powers.items() if power})

    def _expanded(self, powers: dict[int, int]) -> Expr:
        factors = [_power(self._bases[base], power) for base, power in sorted(powers.items())]
        return functools.reduce(operator.mul, factors or [_ONE])


def _power(base: Expr, exponent: int) -> Expr:
    """A negative one is a power of the reciprocal, which other products can share."""
    base = base if exponent > 0 else 1 / base
    return base if abs(exponent) == 1 else base ** abs(exponent)


def _call(original: Expr, numbers: list[Expr]) -> list[Expr]:
    """The numbers that the same function gives for these."""
    callee, given = original.which_function(), iter(numbers)
    arguments = [
        casadi.SX(callee.sparsity_in(i), casadi.vertcat(*(next(given) for _ in range(count))))
        for i, count in enumerate(map(callee.nnz_in, range(callee.n_in())))
    ]
    return [number for result in callee.call(arguments) for number in result.nonzeros()]
