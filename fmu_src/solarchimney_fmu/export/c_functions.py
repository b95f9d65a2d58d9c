"""CasADi functions as C on `sc_real`, which runtime/c/real.h makes one number or several lanes.

CasADi's own generator writes for one number at a time. Here there is no branch, and the same
operations are done in the same order on either type, so that both round alike.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

import casadi

from solarchimney_fmu.export.cheapening import cheapened
from solarchimney_fmu.export.graph import RESULT, ROOT, Node, nodes_of
from solarchimney_fmu.physics import Expr

_OF_THE_C_LIBRARY = (
    *("sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh"),
    *("acosh", "atanh", "pow", "fmod", "remainder", "hypot", "copysign", "floor", "ceil"),
    *("log1p", "expm1", "erf"),
)
_FORMS = {
    casadi.OP_ADD: "{0} + {1}",
    casadi.OP_SUB: "{0} - {1}",
    casadi.OP_MUL: "{0} * {1}",
    casadi.OP_DIV: "{0} / {1}",
    casadi.OP_NEG: "-{0}",
    casadi.OP_SQ: "{0} * {0}",
    casadi.OP_TWICE: "{0} + {0}",
    casadi.OP_INV: "1.0 / {0}",
    casadi.OP_SQRT: "sc_sqrt({0})",
    casadi.OP_FABS: "sc_abs({0})",
    casadi.OP_FMIN: "sc_min({0}, {1})",
    casadi.OP_FMAX: "sc_max({0}, {1})",
    casadi.OP_SIGN: "SC_FLAG({0} > 0.0) - SC_FLAG({0} < 0.0)",
    casadi.OP_LT: "SC_FLAG({0} < {1})",
    casadi.OP_LE: "SC_FLAG({0} <= {1})",
    casadi.OP_EQ: "SC_FLAG({0} == {1})",
    casadi.OP_NE: "SC_FLAG({0} != {1})",
    casadi.OP_NOT: "SC_FLAG({0} == 0.0)",
    casadi.OP_AND: "SC_FLAG(({0} != 0.0) & ({1} != 0.0))",
    casadi.OP_OR: "SC_FLAG(({0} != 0.0) | ({1} != 0.0))",
    casadi.OP_IF_ELSE_ZERO: "{0} != 0.0 ? {1} : (sc_real)0",
}
_BY_LANE = {getattr(casadi, f"OP_{name.upper()}"): name for name in _OF_THE_C_LIBRARY}
_BY_LANE[casadi.OP_CONSTPOW] = "pow"
#: Those that do not wait for one another are taken in one loop, which overlaps their long chains.
_IN_LOOPS = {casadi.OP_EXP: "sc_exp_each", casadi.OP_LOG: "sc_log_each", ROOT: "sc_root_each"}


class CFunctions:
    """One C file's functions, with those that they call."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._definitions: list[str] = []
        self._callees: dict[str, str] = {}
        self._looping = casadi.CodeGenerator(
            f"{file}.c", {"with_export": False, "casadi_int": "int"}
        )
        self._has_loops = False

    def add(self, name: str, function: Expr, linkage: str = "") -> str:
        """Returns its prototype. It takes an array for each of the function's names."""
        arguments, results = function.name_in(), function.name_out()
        parameters = [f"const sc_real *__restrict {argument}" for argument in arguments]
        parameters += [f"sc_real *__restrict {result}" for result in results]
        prototype = f"{linkage}void {name}({', '.join(parameters)})"
        nodes = cheapened(nodes_of(function))
        lines = _Body(nodes, arguments, results, self).lines()
        self._definitions.append("\n  ".join([f"\n{prototype} {{", *lines]) + "\n}\n")
        return prototype

    def text(self) -> str:
        return (self._looping.dump() if self._has_loops else "") + "".join(self._definitions)

    def call(self, function: Expr, given: str, found: str) -> str:
        """A statement that takes all its numbers from one array, and puts all into another."""
        key = function.serialize()
        if key not in self._callees:
            name = self._callees[key] = f"{self._file}_call_{len(self._callees)}"
            if function.is_a("SXFunction"):
                self.add(name, function, "static ")
            else:
                self._add_by_lane(name, function)
        if function.is_a("SXFunction"):
            given, found = _pointers(function, given, found)
        return f"{self._callees[key]}({given}, {found});"

    def _add_by_lane(self, name: str, function: Expr) -> None:
        """A large neural network is left to CasADi's loops."""
        inputs = function.mx_in()
        wrapper = casadi.Function(f"sc_{name}", inputs, function.call(inputs))
        self._looping.add(wrapper)
        self._has_loops, given, found = True, function.nnz_in(), function.nnz_out()
        arguments, results = _pointers(function, "in", "out")
        self._definitions.append(f"""
static void {name}(const sc_real *given, sc_real *found) {{
  for (int lane = 0; lane < SC_LANES; lane++) {{
    double in[{given}], out[{found}], work[{wrapper.sz_w() + 1}];
    const double *arguments[{wrapper.sz_arg()}] = {{{arguments}}};
    double *results[{wrapper.sz_res()}] = {{{results}}};
    int indices[{wrapper.sz_iw() + 1}];
    for (int i = 0; i < {given}; i++) in[i] = SC_LANE(given[i], lane);
    sc_{name}(arguments, results, indices, work, 0);
    for (int i = 0; i < {found}; i++) SC_LANE(found[i], lane) = out[i];
  }}
}}
""")


def _pointers(function: Expr, given: str, found: str) -> tuple[str, str]:
    """To where each argument and each result starts."""

    def into(array: str, sizes: Iterable[int]) -> str:
        return ", ".join(f"{array} + {first}" for first in [0, *accumulate(sizes)][:-1])

    return (
        into(given, map(function.nnz_in, range(function.n_in()))),
        into(found, map(function.nnz_out, range(function.n_out()))),
    )


class _Body:
    def __init__(
        self, nodes: list[Node], arguments: Sequence[str], results: Sequence[str], file: CFunctions
    ) -> None:
        self._nodes, self._arguments, self._results, self._file = nodes, arguments, results, file
        self._names: dict[int, str] = {}
        self._lines: list[str] = []

    def lines(self) -> list[str]:
        nodes = self._nodes
        outputs = [place for place, node in enumerate(nodes) if node.operation == casadi.OP_OUTPUT]
        depths, loops = dict[int, int](), defaultdict[tuple[Any, ...], list[int]](list)
        for place in self._unwritten(outputs):
            operation, operands, detail, _ = nodes[place]
            depths[place] = max((depths[operand] for operand in operands), default=0)
            if operation in _IN_LOOPS:
                depths[place] += 1
                loops[depths[place], operation, *detail].append(place)
        for number, ((_, operation, *more), places) in enumerate(sorted(loops.items())):
            array = self._array(f"each_{number}", [nodes[place].operands[0] for place in places])
            arguments = ", ".join(map(str, (array, len(places), *more)))
            self._lines.append(f"{_IN_LOOPS[operation]}({arguments});")
            self._names |= {place: f"{array}[{index}]" for index, place in enumerate(places)}
        self._write(outputs)
        return self._lines

    def _array(self, name: str, places: Sequence[int]) -> str:
        self._lines.append(f"sc_real {name}[{len(places)}];")
        for index, place in enumerate(places):
            self._write([place])
            self._lines.append(f"{name}[{index}] = {self._names[place]};")
        return name

    def _write(self, places: Iterable[int]) -> None:
        for place in self._unwritten(places):
            self._names[place] = self._written(place, self._nodes[place])

    def _unwritten(self, places: Iterable[int]) -> list[int]:
        """Among these nodes and all that they use, in order."""
        needed, left = set(), list(places)
        while left:
            if (place := left.pop()) not in needed and place not in self._names:
                needed.add(place)
                left += self._nodes[place].operands
        return sorted(needed)

    def _written(self, place: int, node: Node) -> str:
        """What the node is called from here on."""
        operands, operation = [self._names[operand] for operand in node.operands], node.operation
        if operation == casadi.OP_CONST:
            return _literal(node.detail[0])
        if operation == casadi.OP_INPUT:
            return f"{self._arguments[int(node.detail[0])]}[{node.detail[1]}]"
        if operation == RESULT:
            return f"{operands[0]}[{node.detail[0]}]"
        if operation == casadi.OP_OUTPUT:
            line = f"{self._results[int(node.detail[0])]}[{node.detail[1]}] = {operands[0]};"
        elif operation == casadi.OP_CALL:
            callee = node.expression.which_function()
            given = self._array(f"given_{place}", node.operands)
            self._lines.append(f"sc_real v{place}[{callee.nnz_out()}];")
            line = self._file.call(callee, given, f"v{place}")
        elif operation in _BY_LANE:
            macro = f"SC_BY_LANE_{len(operands)}"
            line = f"sc_real v{place} = {macro}({_BY_LANE[operation]}, {', '.join(operands)});"
        else:
            line = f"sc_real v{place} = {_FORMS[operation].format(*operands)};"
        self._lines.append(line)
        return f"v{place}"


def _literal(value: float) -> str:
    text = repr(value) if math.isfinite(value) else repr(value).upper().replace("INF", "INFINITY")
    return f"(sc_real){text}"
