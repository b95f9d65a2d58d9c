"""One running model in Python, for the Python FMU. It behaves as runtime/c/core.c does."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.contract.system import Role, assemble
from solarchimney_fmu.runtime.python import rodas3

_BAD_INPUT, _STEP_FAILED = 1, 2
_ONCE = "This is logged once; the status output marks every such step."


@dataclass
class Snapshot:
    """Everything that changes in a run, as plain data."""

    values: list[float]  # by value reference
    mode: str = "instantiated"
    time: float = 0.0
    first_substep: float = 1.0
    has_stepped: bool = False
    step_failed: bool = False
    bad_inputs: list[int] = field(default_factory=list)
    logged: list[str] = field(default_factory=list)


class Instance:
    def __init__(self, model: Model, warn: Callable[[str], None]) -> None:
        self.system = assemble(model)
        self.state = Snapshot([variable.start for variable in self.system.variables])
        self._functions = self.system.functions()
        self._references = {role: self.system.references(role) for role in Role}
        self._of_design = functools.lru_cache(maxsize=1)(self.system.of_design)
        self._warn = warn
        self._evaluated = False

    def restore(self, snapshot: Snapshot) -> None:
        self.state, self._evaluated = snapshot, False

    def switch_mode(self, before: str, after: str) -> None:
        if self.state.mode != before:
            raise RuntimeError(f"This call is not allowed while the model is {self.state.mode}.")
        if before == "initialising":
            self._start_states()
        self.state.mode = after

    def get(self, reference: int) -> float:
        if self.system.variables[reference].role not in (Role.PARAMETER, Role.INPUT):
            self._evaluate()
        return self.state.values[reference]

    def set(self, reference: int, value: float) -> None:
        state, variable = self.state, self.system.variables[reference]
        self._evaluated = False
        if variable.role is Role.PARAMETER and state.mode in ("instantiated", "initialising"):
            state.values[reference] = value
            return
        if variable.role is not Role.INPUT or state.mode == "terminated":
            raise RuntimeError(f"{variable.name} cannot be set while the model is {state.mode}.")
        if math.isfinite(value):
            state.values[reference] = min(max(value, variable.minimum), variable.maximum)
        state.bad_inputs = [other for other in state.bad_inputs if other != reference]
        if state.values[reference] != value:
            state.bad_inputs.append(reference)
            self._warn_once(
                variable.name,
                f"Input {variable.name} is {value:g}, outside {variable.minimum:g} to "
                f"{variable.maximum:g}; {state.values[reference]:g} is used.",
            )

    def step(self, time: float, span: float) -> None:
        self.switch_mode("running", "running")
        if not (math.isfinite(time) and 0 <= span < math.inf):
            raise ValueError(f"A step of {span:g} s from time {time:g} s is not possible.")
        if span == 0:
            return
        state = self.state
        state.time = time
        if not state.has_stepped:
            self._start_states()
        inputs = self._block(Role.INPUT)
        rates, jacobian = self._of_design(tuple(self._block(Role.PARAMETER)))
        reached = rodas3.integrate(
            lambda x: np.ravel(rates(x, inputs).full()),
            lambda x: np.asarray(jacobian(x, inputs).full()),
            np.array([variable.nominal for variable in self.system.having(Role.STATE)]),
            self._block(Role.STATE),
            span,
            state.first_substep,
            may_oscillate=self.system.may_oscillate,
        )
        if reached is None:
            self._warn_once("", f"The step from time {time:g} s failed and the states are held.")
        else:
            self._store(Role.STATE, reached[0])
            state.first_substep = reached[1]
        state.has_stepped, state.step_failed, state.time = True, reached is None, time + span
        self._evaluated = False

    def _start_states(self) -> None:
        invalid = [
            f"Parameter {v.name} is {value:g}; it must be from {v.minimum:g} to {v.maximum:g}."
            for v, value in zip(self.system.variables, self.state.values, strict=True)
            if v.role is Role.PARAMETER and not v.minimum <= value <= v.maximum
        ]
        margins = self._functions["margins"](self._block(Role.PARAMETER)).full().ravel()
        unmet = [text for text, m in zip(self.system.problems, margins, strict=True) if not m >= 0]
        if invalid := invalid or unmet:
            raise ValueError(" ".join(invalid))
        given = self._block(Role.INPUT), self._block(Role.PARAMETER)
        self._store(Role.STATE, self._functions["initial"](self.state.time, *given).full())
        self._evaluated = False

    def _evaluate(self) -> None:
        state = self.state
        if state.mode == "instantiated":
            raise RuntimeError("A calculated variable cannot be read before initialisation.")
        if state.mode == "initialising":
            self._start_states()
        if self._evaluated:
            return
        point = [self._block(role) for role in (Role.STATE, Role.INPUT, Role.PARAMETER)]
        self._store(Role.RATE, self._functions["rates"](*point).full())
        self._store(Role.OUTPUT, self._functions["outputs"](*point).full())
        state.values[-1] += _BAD_INPUT * bool(state.bad_inputs) + _STEP_FAILED * state.step_failed
        self._evaluated = True

    def _block(self, role: Role) -> rodas3.Vector:
        return np.array([self.state.values[reference] for reference in self._references[role]])

    def _store(self, role: Role, values: rodas3.Vector) -> None:
        for reference, value in zip(self._references[role], np.ravel(values).tolist(), strict=True):
            self.state.values[reference] = value

    def _warn_once(self, subject: str, message: str) -> None:
        if subject not in self.state.logged:
            self.state.logged.append(subject)
            self._warn(f"{message} {_ONCE}")
