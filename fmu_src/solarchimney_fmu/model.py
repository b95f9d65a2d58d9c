"""The model contract: declared variables, dx/dt = f(x, u, p) and y = g(x, u, p)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, TypeVar

import casadi

from solarchimney_fmu.declarations import (
    Choice,
    Declaration,
    Expr,
    Input,
    Output,
    Parameter,
    Setting,
    SettingError,
    Switch,
    Value,
)

D = TypeVar("D", bound=Declaration)

#: The host's time at the start of the run, s. Only the initial value of a state may use it.
START_TIME: Expr = casadi.SX.sym("start_time")


@dataclass
class State:
    """A variable that the host, or our stepper, integrates."""

    name: str
    unit: str
    nominal: float
    description: str
    symbol: Expr
    initial: Expr
    rate: Expr = None


class Component:
    """Declared variables, the values that a design gives them, and states.

    A component is either a whole `Model` or a part of one, such as its control. The variables of
    a part appear in the FMU as `<part>.<name>`.
    """

    #: The word after `type =` in a design file.
    kind: ClassVar[str]

    def __init__(self, settings: Mapping[str, object] | None = None) -> None:
        self.settings = self._with_defaults(settings or {})
        self.parts: dict[str, Component] = {}
        self.states: list[State] = []
        self.expressions: dict[str, Expr] = {
            variable.name: casadi.SX.sym(variable.name)
            for variable in (*self.declared(Parameter), *self.declared(Input))
        }

    @classmethod
    def declared(cls, sort: type[D]) -> list[D]:
        """The declarations of one sort, those of base classes first."""
        by_name = {
            name: attribute
            for base in reversed(cls.__mro__)
            for name, attribute in vars(base).items()
        }
        return [attribute for attribute in by_name.values() if isinstance(attribute, sort)]

    @classmethod
    def keys(cls) -> dict[str, Setting]:
        """What a design may set, the class's own keys first."""
        own_first = sorted(cls.declared(Declaration), key=lambda item: item.name not in vars(cls))
        return {
            item.name: item for item in own_first if isinstance(item, Parameter | Switch | Choice)
        }

    @classmethod
    def _with_defaults(cls, given: Mapping[str, object]) -> dict[str, Value]:
        keys = cls.keys()
        for key in given.keys() - keys.keys():
            raise SettingError(key, f"is not a key of {cls.kind}")
        chosen = {key: keys[key].checked(value) for key, value in given.items()}
        values: dict[str, Value] = {key: setting.default for key, setting in keys.items()}
        for choice in cls.declared(Choice):
            values |= choice.options[str(chosen.get(choice.name, choice.default))]
        return values | chosen

    def number(self, key: str) -> float:
        """The design's value of a parameter, as opposed to its symbol."""
        return float(self.settings[key])

    def state(self, name: str, unit: str, description: str, initial: Expr, nominal: float) -> Expr:
        """Declare a state and return its symbol. Errors are measured against `nominal`."""
        symbol = casadi.SX.sym(name)
        self.states.append(State(name, unit, nominal, description, symbol, initial))
        return symbol

    def temperature(self, name: str, description: str, initial: Expr) -> Expr:
        """Declare a state that is a temperature, in degrees Celsius."""
        return self.state(name, "degC", description, initial, nominal=20.0)

    def set_rate(self, symbol: Expr, rate: Expr) -> None:
        """Give the time derivative of a state."""
        (state,) = (state for state in self.states if state.symbol is symbol)
        state.rate = rate

    def advice(self) -> list[str]:
        """Ways in which this design, though valid, is outside what the model is good for."""
        return []


class Model(Component):
    """A component that can be exported as an FMU."""

    #: Design-file templates by name: the keys that each one spells out. The first is the default.
    templates: ClassVar[Mapping[str, Mapping[str, Value]]] = {}
    #: What comparison with measurements has shown, for reports.
    known_error: ClassVar[str]

    status = Output(
        "1",
        "0 when all is well, else the sum of 1 (an input is NaN or out of range) "
        "and 2 (the last step failed)",
        minimum=0,
    )

    def equations(self) -> None:
        """Declare the states, set their rates and assign every output."""
        raise NotImplementedError
