"""A model's equations as a Modelica block, with the variables and the units of its FMU."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import casadi

from solarchimney.modelica.expressions import Assignment, Expressions, is_array
from solarchimney.modelica.functions import Functions
from solarchimney.modelica.syntax import Names, render
from solarchimney.modelica.terms import Term, needed_for
from solarchimney.modelica.tracing import Label, Trace
from solarchimney_fmu.contract.declarations import Output
from solarchimney_fmu.contract.model import START_TIME, Component, Model
from solarchimney_fmu.contract.system import Role, System, Variable, assemble
from solarchimney_fmu.physics import Expr

_DECLARED = (Role.PARAMETER, Role.INPUT, Role.STATE)
#: What a component declares for each input.
_OF_AN_INPUT = ("{}", "{}_in", "use_{}_in", "{}_used", "{}_is_clipped")
_DAY = 24.0  # h


class Block(NamedTuple):
    text: str
    system: System
    #: In the block, by the name in the FMU.
    names: dict[str, str]
    #: The parameters that its equations use, by their names in the FMU.
    parameters: list[Variable]


def block_of(model: Model, name: str, functions: Functions, taken: Iterable[str]) -> Block:
    """No variable gets a name that is `taken`."""
    parts = list(model.walk())
    trace = Trace({id(part): prefix for prefix, part in parts})
    with trace.watching():
        system = assemble(model)
    for _, part in parts:
        trace.label_attributes(part)
    of, scope = trace.terms.of, Names([name, *taken])
    names = {
        v.name: scope.new(v.name, _OF_AN_INPUT) if v.role is Role.INPUT else scope.new(v.name)
        for v in system.having(*_DECLARED, Role.OUTPUT)
    }

    declared = casadi.vertsplit(casadi.vertcat(system.p, system.u, system.x))
    pairs = zip(declared, system.having(*_DECLARED), strict=True)
    symbols = {of(symbol): names[variable.name] for symbol, variable in pairs}
    symbols[of(START_TIME)] = "time"
    # The system has these substituted, into new expressions that have lost their names.
    equations: dict[str, Term] = {}
    for symbol, value, label in _stand_ins(parts, trace):
        symbols[of(symbol)] = scope.new(label.name)
        equations[symbols[of(symbol)]] = of(value)
    linking = list(equations)

    states = {names[prefix + s.name]: s for prefix, part in parts for s in part.states}
    outputs = {
        names[prefix + output.name]: of(part.expressions[output.name])
        for prefix, part in parts
        for output in part.declared(Output)
    }
    equations |= outputs | {f"der({key})": of(state.rate) for key, state in states.items()}
    initial = {key: of(state.initial) for key, state in states.items()}
    margins = [of(item.margin) for _, part in parts for item in part.requirements()]
    roots = [*equations.values(), *initial.values(), *margins]

    used = {symbols.get(term) for term in needed_for(roots)}
    parameters = [v for v in system.having(Role.PARAMETER) if names[v.name] in used]
    varying = _varying(roots, {of(symbol) for symbol in casadi.vertsplit(system.p)})
    own = {term: key for key, term in reversed(outputs.items()) if term in varying}
    texts = Expressions(roots, symbols, trace.labels, scope, functions.callee, own)
    steps = [step for step in texts.assignments if step.term in varying]
    text = render(
        "equations",
        name=name,
        system=system,
        Role=Role,
        parameters=parameters,
        names=names,
        linking=linking,
        constants=[step for step in texts.assignments if step.term not in varying],
        variables=[step for step in steps if step.name not in outputs],
        size=_size,
        initial={key: texts[term] for key, term in initial.items()},
        requirements=[
            (texts[margin], re.sub(r"\.(?=[a-z])", "_", problem))
            for margin, problem in zip(margins, system.problems, strict=True)
        ],
        equations={step.name: step.value for step in steps}
        | {key: texts[term] for key, term in equations.items() if texts[term].text != key},
        switching_hours={key: scope.new(f"last_{key}") for key in _switching_hours(parts, names)},
    )
    return Block(text, system, names, parameters)


def _stand_ins(
    parts: list[tuple[str, Component]], trace: Trace
) -> Iterator[tuple[Expr, Expr, Label]]:
    """The inputs that one part gives another, and the values that many states share."""
    for prefix, part in parts:
        for key, value in part.connections.items():
            yield part.expressions[key], value, Label(0, prefix + key, "")
        for symbol, value in part.intermediates:
            yield symbol, value, trace.labels.get(trace.terms.of(symbol), Label(0, "shared", ""))


def _varying(roots: list[Term], parameters: set[Term]) -> set[Term]:
    """The terms that depend on more than the parameters."""
    found = set[Term]()
    for term in needed_for(roots):
        is_symbol = term.operation == casadi.OP_PARAMETER
        if (is_symbol and term not in parameters) or not found.isdisjoint(term.operands):
            found.add(term)
    return found


def _size(step: Assignment) -> str:
    return f"[{len(getattr(step.term.detail, 'outputs', ()))}]" if is_array(step.term) else ""


def _switching_hours(parts: list[tuple[str, Component]], names: Mapping[str, str]) -> Iterator[str]:
    """Of the parts that follow a daily timetable. A long step could pass over all of it."""
    for prefix, part in parts:
        if any(state.name == "clock" for state in part.states):
            for key, setting in part.keys().items():
                if (getattr(setting, "unit", ""), getattr(setting, "maximum", 0)) == ("h", _DAY):
                    yield names[prefix + key]
