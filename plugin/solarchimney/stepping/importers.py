"""The libraries that can load an FMU for a `Stepper`, behind one small interface."""

import contextlib
import ctypes
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, ClassVar, Protocol

import fmpy
from fmpy.fmi1 import FMICallException

from solarchimney.errors import InputError

_logs = threading.local()
_loading = threading.Lock()  # fmpy changes the working directory while it loads a library


class Importer(Protocol):
    def initialise(self, time: float) -> None: ...
    def set(self, references: list[int], values: list[float]) -> None: ...
    def get(self, references: list[int]) -> list[float]: ...
    def step(self, time: float, seconds: float) -> None: ...
    def save(self) -> Any: ...
    def restore(self, state: Any) -> None: ...
    def close(self) -> None: ...


def take_messages() -> list[str]:
    """What FMUs have logged in this thread since the last call."""
    messages: list[str] = vars(_logs).pop("messages", [])
    return messages


def _log(*arguments: Any) -> None:
    """One function for all instances, as fmpy keeps only the last logger that it was given."""
    vars(_logs).setdefault("messages", []).append(arguments[-1].decode(errors="replace"))


@contextlib.contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except FMICallException as error:
        raise InputError(" ".join(take_messages()) or str(error)) from None


class Fmpy:
    """FMI 1.0, 2.0 and 3.0."""

    #: By FMI version. fmpy logs through the last instance's callback, so that must stay alive.
    _latest: ClassVar[dict[int, Any]] = {}

    def __init__(self, path: Path, description: Any, scratch: Path) -> None:
        self._version = int(description.fmiVersion[0])
        if fmpy.platform not in fmpy.supported_platforms(path):
            raise InputError(
                f"{path}: it has no binary for this computer. Build it with --platform all."
            )
        with _loading:
            folder = fmpy.extract(path, scratch / "unpacked")
            try:
                self._fmu = fmpy.instantiate_fmu(
                    folder, description, "CoSimulation", debug_logging=True, logger=_log
                )
            except Exception as error:  # fmpy has no narrower class for it
                raise InputError(f"{path}: {' '.join(take_messages()) or error}") from None
            self._latest[self._version] = self._fmu
        # fmpy 0.3.32 takes the status of these for a string, and crashes on any but OK.
        for name in ("fmiInitializeSlave", "fmiDoStep") if self._version == 1 else ():
            getattr(self._fmu.dll, f"{self._fmu.modelIdentifier}_{name}").restype = ctypes.c_int
        self._real = "Float64" if self._version == 3 else "Real"

    def initialise(self, time: float) -> None:
        with _explained():
            if self._version == 1:
                self._fmu.initialize(tStart=time)
                return
            if self._version == 2:
                self._fmu.setupExperiment(startTime=time)
            self._fmu.enterInitializationMode(**{"startTime": time} if self._version == 3 else {})
            self._fmu.exitInitializationMode()

    def set(self, references: list[int], values: list[float]) -> None:
        with _explained():
            getattr(self._fmu, f"set{self._real}")(references, values)

    def get(self, references: list[int]) -> list[float]:
        with _explained():
            return list(getattr(self._fmu, f"get{self._real}")(references))

    def step(self, time: float, seconds: float) -> None:
        with _explained():
            self._fmu.doStep(time, seconds)

    def save(self) -> bytes:
        state = self._on_state("get")()
        try:
            return bytes(self._on_state("serialize")(state))
        finally:
            self._on_state("free")(state)

    def restore(self, state: bytes) -> None:
        with _explained():
            read = self._on_state("deSerialize" if self._version == 2 else "deserialize")(state)
            self._on_state("set")(read)
            self._on_state("free")(read)

    def close(self) -> None:
        self._fmu.freeInstance()

    def _on_state(self, verb: str) -> Any:
        if self._version == 1:
            raise InputError("FMI 1.0 cannot save a state. Build the FMU with --fmi 2.")
        return getattr(self._fmu, verb + ("FMUstate" if self._version == 2 else "FMUState"))


class Pyfmi:
    """FMI 2.0."""

    def __init__(self, path: Path, description: Any, scratch: Path) -> None:
        try:
            import pyfmi
        except ImportError:
            raise InputError(
                "PyFMI is not installed. It comes from conda-forge, not PyPI."
            ) from None
        if description.fmiVersion != "2.0":
            raise InputError(f"{path}: for PyFMI, build the FMU with --fmi 2.")
        self._fmu = pyfmi.load_fmu(str(path), kind="CS")
        self.set, self.close = self._fmu.set_real, self._fmu.free_instance
        self.save, self.restore = self._fmu.get_fmu_state, self._fmu.set_fmu_state

    def initialise(self, time: float) -> None:
        self._fmu.setup_experiment(start_time=time)
        self._fmu.initialize()

    def get(self, references: list[int]) -> list[float]:
        return [float(value) for value in self._fmu.get_real(references)]

    def step(self, time: float, seconds: float) -> None:
        if self._fmu.do_step(time, seconds):
            raise InputError(f"A step of {seconds:g} s from time {time:g} s is not possible.")


IMPORTERS: dict[str, Callable[[Path, Any, Path], Importer]] = {"fmpy": Fmpy, "pyfmi": Pyfmi}
