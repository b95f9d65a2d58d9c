"""The libraries that can load an FMU for a `Stepper`, behind one small interface.

An importer only makes the calls. What a user is told of them is decided outside it, so that it is
the same for all.
"""

import contextlib
import ctypes
import re
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, Protocol

import fmpy
import numpy as np
from fmpy.fmi1 import FMICallException
from fmpy.fmi2 import fmi2CallbackFunctions, fmi2CallbackLoggerTYPE
from fmpy.logging import addLoggerProxy

from solarchimney.errors import InputError

_logs = threading.local()
_loading = threading.Lock()  # both importers change the working directory to load a library


class Importer(Protocol):
    """A state is the bytes that the FMU itself serialises, so any importer can restore it."""

    #: What its calls raise when the FMU refuses them.
    refusal: type[Exception]

    def initialise(self, time: float) -> None: ...
    def set(self, references: list[int], values: list[float]) -> None: ...
    def get(self, references: list[int]) -> list[float]: ...
    def step(self, time: float, seconds: float) -> None: ...
    def save(self) -> bytes: ...
    def restore(self, state: bytes) -> None: ...
    def close(self) -> None: ...


def take_messages() -> list[str]:
    """What FMUs have logged in this thread since the last call."""
    messages: list[str] = vars(_logs).pop("messages", [])
    return messages


def _note(message: str) -> None:
    vars(_logs).setdefault("messages", []).append(message)


def load(importer: str, path: Path, description: Any, folder: Path) -> Importer:
    """An instance of the FMU, which is unpacked into `folder`."""
    if description.coSimulation is None:
        raise InputError(
            f"{path}: it is not for co-simulation. Make one with `solarchimney build`."
        )
    if importer == "pyfmi" and description.fmiVersion.startswith("3"):
        raise InputError(
            f'{path}: PyFMI cannot co-simulate FMI 3.0. Use importer="fmpy", or build it with '
            "--fmi 2."
        )
    if fmpy.platform not in fmpy.supported_platforms(path):
        raise InputError(
            f"{path}: it has no binary for this computer. Build it with --platform all."
        )
    try:
        fmpy.extract(path, folder)
        with _loading, contextlib.chdir("."):  # fmpy does not come back if the library is damaged
            return IMPORTERS[importer](folder, description)
    except InputError:
        raise
    except Exception as error:  # fmpy has no narrower class for it
        raise InputError(f"{path}: {' '.join(take_messages()) or error}") from None


def unload(fmu: Importer) -> None:
    """Drops what it logs. The garbage collector may call this amid another instance's call."""
    of_others = take_messages()
    try:
        fmu.close()
    finally:
        _logs.messages = of_others


def _log(*arguments: Any) -> None:
    _note(arguments[-1].decode(errors="replace"))


_LOGGER = fmi2CallbackLoggerTYPE(_log)


def _claim_the_log() -> None:
    """fmpy sends all FMI 1.0 and 2.0 messages to the last logger that it got, even a freed one."""
    addLoggerProxy(ctypes.byref(fmi2CallbackFunctions(logger=_LOGGER)))


class Fmpy:
    """FMI 1.0, 2.0 and 3.0."""

    refusal: type[Exception] = FMICallException

    def __init__(self, folder: Path, description: Any) -> None:
        self._version = int(description.fmiVersion[0])
        try:
            self._instance = fmpy.instantiate_fmu(
                folder, description, "CoSimulation", debug_logging=True, logger=_log
            )
        finally:
            _claim_the_log()
        if not self._fmu.component:  # fmpy does not check this for FMI 1.0
            raise RuntimeError("Failed to instantiate the FMU.")
        # fmpy 0.3.32 takes the status of these for a string, and crashes on any but OK.
        for name in ("fmiInitializeSlave", "fmiDoStep") if self._version == 1 else ():
            getattr(self._fmu.dll, f"{self._fmu.modelIdentifier}_{name}").restype = ctypes.c_int
        self._real = "Float64" if self._version == 3 else "Real"

    @property
    def _fmu(self) -> Any:
        _claim_the_log()
        return self._instance

    def initialise(self, time: float) -> None:
        if self._version == 1:
            self._fmu.initialize(tStart=time)
            return
        if self._version == 2:
            self._fmu.setupExperiment(startTime=time)
        self._fmu.enterInitializationMode(**{"startTime": time} if self._version == 3 else {})
        self._fmu.exitInitializationMode()

    def set(self, references: list[int], values: list[float]) -> None:
        getattr(self._fmu, f"set{self._real}")(references, values)

    def get(self, references: list[int]) -> list[float]:
        return list(getattr(self._fmu, f"get{self._real}")(references))

    def step(self, time: float, seconds: float) -> None:
        self._fmu.doStep(time, seconds)

    def save(self) -> bytes:
        state = self._on_state("get")()
        try:
            return bytes(self._on_state("serialize")(state))
        finally:
            self._on_state("free")(state)

    def restore(self, state: bytes) -> None:
        read = self._on_state("deSerialize" if self._version == 2 else "deserialize")(state)
        try:
            self._on_state("set")(read)
        finally:
            self._on_state("free")(read)

    def close(self) -> None:
        self._fmu.freeInstance()

    def _on_state(self, verb: str) -> Any:
        return getattr(self._fmu, verb + ("FMUstate" if self._version == 2 else "FMUState"))


class _PyfmiLog:
    """Stands in for PyFMI's log file, and keeps the FMU's own messages."""

    closed = False
    #: Any level but 0 turns the FMU's logging on. From this one, FMI Library passes it all on.
    LEVEL = 4
    _OF_THE_FMU = re.compile(r"\[FMU status:\w+\] (.*)\n", re.DOTALL)

    def write(self, entry: str) -> None:
        if found := self._OF_THE_FMU.search(entry):
            _note(found[1])


class Pyfmi:
    """FMI 1.0 and 2.0."""

    _WARNING = 1  # the worst status with which a step has been made
    #: PyFMI serialises ten values of its own beside the FMU's bytes. None leaves each as it is.
    _OWN_STATE = (None,) * 10

    def __init__(self, folder: Path, description: Any) -> None:
        self._version = int(description.fmiVersion[0])
        try:
            import pyfmi
            from pyfmi.fmi import FMUException
        except ImportError as error:
            raise InputError(
                f"PyFMI cannot be imported ({error}). Install it with "
                '`conda install -c conda-forge pyfmi`, or use importer="fmpy".'
            ) from None
        self.refusal: type[Exception] = FMUException
        model = pyfmi.FMUModelCS1 if self._version == 1 else pyfmi.FMUModelCS2
        self._fmu = model(str(folder), _PyfmiLog(), _PyfmiLog.LEVEL, allow_unzipped_fmu=True)

    def initialise(self, time: float) -> None:
        self._fmu.initialize(start_time=time)

    def set(self, references: list[int], values: list[float]) -> None:
        self._fmu.set_real(references, values)

    def get(self, references: list[int]) -> list[float]:
        return [float(value) for value in self._fmu.get_real(references)]

    def step(self, time: float, seconds: float) -> None:
        if (status := self._fmu.do_step(time, seconds)) > self._WARNING:
            raise self.refusal(f"The step ended with status {status}.")

    def save(self) -> bytes:
        state = self._fmu.get_fmu_state()
        try:
            return bytes(self._fmu.serialize_fmu_state(state)[0])
        finally:
            self._fmu.free_fmu_state(state)

    def restore(self, state: bytes) -> None:
        read = self._fmu.deserialize_fmu_state(
            [np.frombuffer(bytearray(state), np.byte), self._OWN_STATE]
        )
        try:
            self._fmu.set_fmu_state(read)
        finally:
            self._fmu.free_fmu_state(read)

    def close(self) -> None:
        # Its destructor ends and frees the instance, even after `free_instance` has freed it.
        del self._fmu


IMPORTERS: dict[str, Callable[[Path, Any], Importer]] = {"fmpy": Fmpy, "pyfmi": Pyfmi}
