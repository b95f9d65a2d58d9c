"""Terms as Modelica's expressions, with a variable for each that has a name or is used twice."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import casadi

from solarchimney.modelica.syntax import Names, number
from solarchimney.modelica.terms import CALL, ELEMENT, IF_ELSE, Term, needed_for
from solarchimney.modelica.tracing import Label

# How tightly each form binds, after section 3.2 of the specification.
_IF, _OR, _AND, _NOT, _RELATION, _SUM, _PRODUCT, _POWER, _PRIMARY = range(9)
#: Of each operation, its form, how tightly that binds, and how tightly each operand must.
_FORMS: dict[int, tuple[str, int, *tuple[int, ...]]] = {
    casadi.OP_ADD: ("{0} + {1}", _SUM, _SUM, _PRODUCT),
    casadi.OP_SUB: ("{0} - {1}", _SUM, _SUM, _PRODUCT),
    casadi.OP_NEG: ("-{0}", _SUM, _PRODUCT),
    casadi.OP_MUL: ("{0}*{1}", _PRODUCT, _PRODUCT, _POWER),
    casadi.OP_DIV: ("{0}/{1}", _PRODUCT, _PRODUCT, _POWER),
    casadi.OP_TWICE: ("2*{0}", _PRODUCT, _POWER),
    casadi.OP_INV: ("1/{0}", _PRODUCT, _POWER),
    casadi.OP_SQ: ("{0}^2", _POWER, _PRIMARY),
    casadi.OP_POW: ("{0}^{1}", _POWER, _PRIMARY, _PRIMARY),
    casadi.OP_CONSTPOW: ("{0}^{1}", _POWER, _PRIMARY, _PRIMARY),
    casadi.OP_LT: ("{0} < {1}", _RELATION, _SUM, _SUM),
    casadi.OP_LE: ("{0} <= {1}", _RELATION, _SUM, _SUM),
    # Outside a function, Modelica allows no test of two reals for equality.
    casadi.OP_EQ: ("abs({0} - {1}) <= 0", _RELATION, _SUM, _PRODUCT),
    casadi.OP_NE: ("abs({0} - {1}) > 0", _RELATION, _SUM, _PRODUCT),
    casadi.OP_NOT: ("not {0}", _NOT, _RELATION),
    casadi.OP_AND: ("{0} and {1}", _AND, _AND, _NOT),
    casadi.OP_OR: ("{0} or {1}", _OR, _OR, _AND),
    casadi.OP_IF_ELSE_ZERO: ("if {0} then {1} else 0", _IF, _OR, _OR),
    IF_ELSE: ("if {0} then {1} else {2}", _IF, _OR, _OR, _IF),
}
_SAME_NAMES = "sqrt exp log sin cos tan asin acos atan atan2 sinh cosh tanh sign"
_FUNCTIONS = {getattr(casadi, f"OP_{name.upper()}"): name for name in _SAME_NAMES.split()}
_FUNCTIONS |= {casadi.OP_FABS: "abs", casadi.OP_FMIN: "min", casadi.OP_FMAX: "max"}
_FUNCTIONS |= {casadi.OP_FMOD: "rem", casadi.OP_EXPM1: "Physics.expm1"}
_FUNCTIONS |= {casadi.OP_FLOOR: "Physics.rounded_down", casadi.OP_CEIL: "Physics.rounded_up"}
_LOGIC = (casadi.OP_NOT, casadi.OP_AND, casadi.OP_OR)
_RELATIONS = (casadi.OP_LT, casadi.OP_LE, casadi.OP_EQ, casadi.OP_NE)
_WITH_EVENTS = (*_RELATIONS, casadi.OP_FMOD)
_LONGEST, _SHORT = 240, 16  # characters of an expression, and of one that may be repeated


class Text(NamedTuple):
    text: str
    binding: int = _PRIMARY
    has_events: bool = False

    @property
    def smooth(self) -> str:
        """For an equation. The models have no jumps, so a solver need not stop at a branch."""
        return f"noEvent({self.text})" if self.has_events else self.text


class Assignment(NamedTuple):
    name: str
    term: Term
    value: Text
    origin: str  # in Python


class Expressions:
    """`assignments` are in an order in which they can be worked out."""

    def __init__(
        self,
        roots: Iterable[Term],
        symbols: Mapping[Term, str],
        labels: Mapping[Term, Label],
        names: Names,
        callee: Callable[[Term], str],
        outputs: Mapping[Term, str] | None = None,
    ) -> None:
        """`outputs` are the variables that some of the terms have already."""
        roots, self._callee = list(roots), callee
        self._texts = {symbol: Text(name) for symbol, name in symbols.items()}
        self.assignments: list[Assignment] = []
        terms = [term for term in needed_for(roots) if term not in symbols]
        uses = Counter([*roots, *(operand for term in terms for operand in term.operands)])
        for term in terms:
            text = self._texts[term] = self._written(term)
            if term.operation == casadi.OP_CONST or _is_condition(term):
                continue
            label, name = labels.get(term), (outputs or {}).get(term)
            limit = _SHORT if uses[term] > 1 else _LONGEST
            if name or label or len(text.text) > limit or is_array(term):
                name = name or names.new(label.name if label else _name_for(term, text))
                self.assignments.append(Assignment(name, term, text, label.origin if label else ""))
                self._texts[term] = Text(name)

    def __getitem__(self, term: Term) -> Text:
        """As a number."""
        text = self._texts[term]
        if not _is_condition(term):
            return text
        return Text(f"if {text.text} then 1 else 0", _IF, True)

    def _condition(self, term: Term) -> Text:
        if _is_condition(term):
            return self._texts[term]
        return Text(f"abs({self._texts[term].text}) > 0", _RELATION, True)

    def _written(self, term: Term) -> Text:
        operation, detail = term.operation, term.detail
        if isinstance(detail, float):
            return Text(number(detail), _SUM if detail < 0 else _PRIMARY)
        conditions = 2 if operation in _LOGIC else operation in (IF_ELSE, casadi.OP_IF_ELSE_ZERO)
        operands = [
            self._condition(operand) if index < conditions else self[operand]
            for index, operand in enumerate(term.operands)
        ]
        has_events = operation in _WITH_EVENTS or any(text.has_events for text in operands)
        if operation in _FORMS:
            form, binding, *least = _FORMS[operation]
            texts = (
                text.text if text.binding >= needed else f"({text.text})"
                for text, needed in zip(operands, least, strict=True)
            )
            return Text(form.format(*texts), binding, has_events)
        listed = ", ".join(text.text for text in operands)
        if isinstance(detail, int):
            assert operation == ELEMENT
            return Text(f"{listed}[{detail + 1}]")
        name = self._callee(term) if operation == CALL else _FUNCTIONS[operation]
        arguments = f"{{{listed}}}" if is_array(term) else listed
        return Text(f"{name}({arguments})", _PRIMARY, has_events)


def is_array(term: Term) -> bool:
    """A neural network takes and gives one."""
    return term.operation == CALL and not hasattr(term.detail, "__code__")


def _is_condition(term: Term) -> bool:
    return term.operation in (*_LOGIC, *_RELATIONS)


def _name_for(term: Term, text: Text) -> str:
    """Of a value that has none in Python."""
    return text.text.partition("(")[0].rpartition(".")[2] if term.operation == CALL else "term"
