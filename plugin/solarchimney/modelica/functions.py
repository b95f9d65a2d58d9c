"""The laws and neural networks that a package's equations call, as Modelica functions."""

import inspect
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import casadi

from solarchimney.modelica.expressions import Expressions
from solarchimney.modelica.syntax import Names, camel_case, render
from solarchimney.modelica.terms import Term, Terms
from solarchimney.modelica.tracing import Trace
from solarchimney_fmu.neural_networks.feedforward import ACTIVATIONS, NeuralNetwork
from solarchimney_fmu.physics import Expr


class Functions:
    """Each is written once, when it is first called for."""

    def __init__(self) -> None:
        #: Their definitions, in a package for each module of `physics`.
        self.packages = defaultdict[str, list[str]](list)
        self._names = defaultdict[str, Names](Names)
        self._paths: dict[object, str] = {}

    def callee(self, call: Term) -> str:
        return self.path(call.detail)

    def path(self, function: Any) -> str:
        if function not in self._paths:
            is_network = isinstance(function, NeuralNetwork)
            module = "neural_networks" if is_network else function.__module__.rpartition(".")[2]
            package = camel_case(module)
            name = self._names[package].new("network" if is_network else function.__name__)
            text = self._network(function, name) if is_network else self._law(function, name)
            self.packages[package].append(text)
            self._paths[function] = f"Physics.{package}.{name}"
        return self._paths[function]

    def _law(self, law: Callable[..., Expr], name: str) -> str:
        trace, names = Trace(), Names([name, "Physics"])
        given = {names.new(key): casadi.SX.sym(key) for key in inspect.signature(law).parameters}
        with trace.watching(law):
            value = law(*given.values())
        symbols = {trace.terms.of(symbol): key for key, symbol in given.items()}
        term, result = trace.terms.of(value), names.new("result")
        body = Expressions([term], symbols, trace.labels, names, self.callee, {term: result})
        return render(
            "law",
            name=name,
            description=(inspect.getdoc(law) or "").partition("\n\n")[0],
            arguments=given,
            result=result,
            assignments=body.assignments,
        )

    def _network(self, network: NeuralNetwork, name: str) -> str:
        terms, summed = Terms(), casadi.SX.sym("summed")

        def activation(sort: str, of: str) -> str:
            term = terms.of(ACTIVATIONS[sort].value(casadi, summed))
            symbols = {terms.of(summed): of}
            return Expressions([term], symbols, {}, Names(), self.callee)[term].text

        return render("network", name=name, network=network, activation=activation)
