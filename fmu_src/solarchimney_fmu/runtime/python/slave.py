"""The entry point of a Python FMU. It runs the copy of the model that lies beside it.

Edit the equations in solarchimney_fmu/, zip the folder again, and the FMU runs your version.
Variables cannot be added or removed this way, as modelDescription.xml lists them.
"""

import contextlib
import ctypes
import dataclasses
import functools
import importlib
import json
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from pythonfmu import Fmi2Causality, Fmi2Slave, Real
from pythonfmu.enums import Fmi2Status

_PACKAGE = "solarchimney_fmu"
_CALLS = ("setup_experiment", "enter_", "exit_", "do_step", "terminate", "get_", "set_", "_set_fmu")


def _keep(*objects: object) -> None:
    """pythonfmu 0.7 releases some objects once too often, which would in time crash the host."""
    for kept in objects:
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(kept))


_keep(globals())  # released at each instantiation, which also runs this file again


@contextlib.contextmanager
def _importing_from(folder: str) -> Iterator[None]:
    """Hide any other copy of the package, be it installed in the host or inside another FMU."""

    def unload() -> dict[str, Any]:
        names = [name for name in sys.modules if name.partition(".")[0] == _PACKAGE]
        return {name: sys.modules.pop(name) for name in names}

    hidden = unload()
    sys.path.insert(0, folder)
    try:
        yield
    finally:
        sys.path.remove(folder)
        # In a running FMU pythonfmu adds it too, where it would hide the package from subprocesses.
        if Path(folder).name == "resources":
            sys.path[:] = [entry for entry in sys.path if Path(entry) != Path(folder)]
        unload()
        sys.modules.update(hidden)


class SolarChimney(Fmi2Slave):  # type: ignore[misc]
    def __init__(self, **arguments: Any) -> None:
        super().__init__(**arguments)
        design = json.loads((Path(self.resources) / "design.json").read_text(encoding="utf-8"))
        self.modelName = design["identifier"]
        with _importing_from(self.resources):
            self._module = importlib.import_module(f"{_PACKAGE}.runtime.python.instance")
            contract = importlib.import_module(f"{_PACKAGE}.contract.model")
            self._model = self._module.Instance(
                contract.from_recipe(design["model"]),
                functools.partial(self.log, status=Fmi2Status.warning),
            )
        for reference, variable in enumerate(self._model.system.variables):
            self.register_variable(
                Real(
                    variable.name,
                    causality=Fmi2Causality.local,
                    getter=functools.partial(self._model.get, reference),
                    setter=functools.partial(self._model.set, reference),
                )
            )

        for name in dir(type(self)):
            if name.startswith(_CALLS):
                setattr(self, name, functools.partial(self._call, getattr(self, name)))

    def _call(self, method: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return method(*arguments)
        except Exception as error:
            _keep(type(self), self, self.log_queue)  # released after each exception
            # pythonfmu tells the host only if that has switched logging on.
            print(f"{self.instance_name}: {error}", file=sys.stderr)
            raise

    def setup_experiment(self, start_time: float, *_: object) -> None:
        self._model.switch_mode("instantiated", "instantiated")
        self._model.state.time = start_time

    def enter_initialization_mode(self) -> None:
        self._model.switch_mode("instantiated", "initialising")

    def exit_initialization_mode(self) -> None:
        self._model.switch_mode("initialising", "running")

    def do_step(self, current_time: float, step_size: float) -> bool:
        self._model.step(current_time, step_size)
        return True

    def terminate(self) -> None:
        self._model.switch_mode("running", "terminated")

    def _get_fmu_state(self) -> dict[str, Any]:
        return dataclasses.asdict(self._model.state)

    def _set_fmu_state(self, state: dict[str, Any]) -> None:
        self._model.restore(self._module.Snapshot(**json.loads(json.dumps(state))))
