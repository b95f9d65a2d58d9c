"""The model contract: declared variables, dx/dt = f(x, u, p) and y = g(x, u, p)."""

from __future__ import annotations

import copy
import importlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Self, TypeVar

import casadi

from solarchimney_fmu.contract.declarations import (
    Choice,
    Declaration,
    Input,
    Output,
    Parameter,
    Setting,
    SettingError,
    Structural,
    Value,
)
from solarchimney_fmu.physics import Expr

D = TypeVar("D", bound=Declaration)

#: What a model adds to `status` while one of its neural networks extrapolates.
EXTRAPOLATING = 4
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


class Requirement(NamedTuple):
    key: str
    margin: Expr  # negative when it is not met
    problem: str  # as in "must be wider than the tubes"


class Component:
    """Declared variables, the values that a design gives them, and states.

    A component is either a whole `Model` or a part of one, such as its control. The variables of
    a part appear in the FMU as `<part>.<name>`.
    """

    #: The word after `type =` in a design file.
    kind: ClassVar[str]
    #: Whether its states can really swing to and fro under constant inputs.
    may_oscillate: ClassVar[bool] = False
    _declarations: ClassVar[list[Declaration]]
    _settings: ClassVar[list[Setting]]
    _by_sort: ClassVar[dict[type, list[Any]]]

    def __init_subclass__(cls) -> None:
        named = {name: item for base in reversed(cls.__mro__) for name, item in vars(base).items()}
        cls._declarations = [item for item in named.values() if isinstance(item, Declaration)]
        cls._by_sort = {}
        specific_first = dict.fromkeys(name for base in cls.__mro__ for name in vars(base))
        cls._settings = [item for n in specific_first if isinstance(item := named.get(n), Setting)]

    def __init__(self, settings: Mapping[str, object] | None = None, **parts: Component | None):
        keys = self.keys()
        for key in (settings or {}).keys() - keys.keys():
            raise SettingError(key, f"is not a key of {self.kind}")
        #: The keys that the design spells out, and all keys with their defaults filled in.
        self.given = {key: keys[key].checked(value) for key, value in (settings or {}).items()}
        self.settings: dict[str, Value] = {key: setting.default for key, setting in keys.items()}
        for choice in self.declared(Choice):
            self.settings |= choice.options[str(self.given.get(choice.name, choice.default))]
        self.settings |= self.given
        self.settings |= {**self.derived_defaults(), **self.given}
        self.parts = {name: part for name, part in parts.items() if part is not None}
        self.states: list[State] = []
        self.intermediates: list[tuple[Expr, Expr]] = []
        self.expressions: dict[str, Expr] = {}
        #: The inputs that the model around this one supplies, in place of the host.
        self.connections: dict[str, Expr] = {}
        for key, margin, problem in self.with_numbers().requirements():
            if not margin >= 0:
                raise SettingError(key, f"{problem}; it is {self.settings[key]:g}")

    @classmethod
    def declared(cls, sort: type[D]) -> list[D]:
        """The declarations of one sort, those of base classes first."""
        if sort not in cls._by_sort:
            cls._by_sort[sort] = [item for item in cls._declarations if isinstance(item, sort)]
        return list(cls._by_sort[sort])

    @classmethod
    def keys(cls) -> dict[str, Setting]:
        """What a design may set, the most specific keys first."""
        return {item.name: item for item in cls._settings}

    @classmethod
    def fitted_to(cls, settings: Mapping[str, object]) -> type[Self]:
        """The class for these settings, where they decide which variables there are."""
        return cls

    def walk(self, prefix: str = "") -> Iterator[tuple[str, Component]]:
        """This component and all parts within it, each with the prefix of its variables."""
        yield prefix, self
        for name, part in self.parts.items():
            yield from part.walk(f"{prefix}{name}.")

    def structure(self) -> tuple[object, ...]:
        """All that decides the form of its equations, besides its class and its parts."""
        return tuple(self.settings[item.name] for item in self.declared(Structural))

    def begin(self) -> None:
        """Forget any earlier equations, and give each parameter and input a symbol."""
        self.states, self.intermediates, self.connections = [], [], {}
        self.expressions = {
            variable.name: casadi.SX.sym(variable.name)
            for variable in (*self.declared(Parameter), *self.declared(Input))
        }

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

    def intermediate(self, value: Expr) -> Expr:
        """A symbol for a value that many states share, such as a running sum. It changes no result.

        The stepper then solves for it beside the states, which keeps its matrix sparse.
        """
        self.intermediates.append((casadi.SX.sym("intermediate"), value))
        return self.intermediates[-1][0]

    def set_rate(self, symbol: Expr, rate: Expr) -> None:
        """Give the time derivative of a state."""
        (state,) = (state for state in self.states if state.symbol is symbol)
        state.rate = rate

    def store_heat(
        self, nodes: Sequence[Expr], gains: Sequence[Expr], capacities: Sequence[Expr]
    ) -> Expr:
        """Let each temperature rise by its gain over its capacity. Returns the heat in them all."""
        for node, gain, capacity in zip(nodes, gains, capacities, strict=True):
            self.set_rate(node, gain / capacity)
        return sum(capacity * node for node, capacity in zip(nodes, capacities, strict=True))

    def connect(self, **inputs: Expr) -> None:
        """Supply some of this part's inputs from the equations around it."""
        self.connections |= inputs

    def with_numbers(self) -> Self:
        """A copy in which parameters and inputs read as their start values, not as symbols."""
        twin = copy.copy(self)
        twin.expressions = {item.name: item.default for item in self.declared(Input)}
        twin.expressions |= self.settings
        return twin

    def derived_defaults(self) -> Mapping[str, float]:
        """For keys whose default follows from other keys."""
        return {}

    def requirements(self) -> list[Requirement]:
        """What must hold between parameters that are each within their range."""
        return []

    def advice(self) -> list[str]:
        """Ways in which this design, though valid, is outside what the model is good for."""
        return []

    def overridden(self, choice: str) -> list[str]:
        """Advice, if the design names an option and also gives every key that it would set."""
        declared = next(item for item in self.declared(Choice) if item.name == choice)
        keys = declared.options[self.settings[choice]]
        if not keys or any(self.settings[key] == value for key, value in keys.items()):
            return []
        return [
            f'{choice} = "{self.settings[choice]}" does nothing, as the design gives '
            f"{' and '.join(keys)}. Remove one of them."
        ]

    def weather_advice(self) -> list[str]:
        """About inputs that a run on weather cannot supply. The host of an FMU can set any."""
        return []

    def recipe(self) -> dict[str, Any]:
        """All that it takes to make this component again: plain data, and neural networks."""
        return {
            "class": f"{type(self).__module__}.{type(self).__name__}",
            "settings": self.given,
            "parts": {name: part.recipe() for name, part in self.parts.items()},
        }


def from_recipe(recipe: Mapping[str, Any]) -> Component:
    """The opposite of `Component.recipe`."""
    module, _, name = recipe["class"].rpartition(".")
    parts = {part: from_recipe(inner) for part, inner in recipe["parts"].items()}
    sort: type[Component] = getattr(importlib.import_module(module), name)
    return sort.fitted_to(recipe["settings"])(recipe["settings"], **parts)


class Model(Component):
    """A component that can be exported as an FMU."""

    #: The keys that its design-file template spells out, and more templates by name.
    template_keys: ClassVar[Mapping[str, Value]] = {}
    templates: ClassVar[Mapping[str, Mapping[str, Value]]] = {}
    #: What comparison with measurements has shown, for reports.
    known_error = ""

    status = Output(
        "1",
        "0 when all is well, else the sum of 1 (an input is NaN or out of range), 2 (the last step"
        " failed) and 4 (a neural network is outside its training range)",
        minimum=0,
    )

    def begin(self) -> None:
        super().begin()
        self.status = 0

    def equations(self) -> None:
        """Declare the states, set their rates and assign every output."""
        raise NotImplementedError
