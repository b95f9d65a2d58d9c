"""An FMU that a script steps: set inputs, step, read, and roll back."""

import contextlib
import math
import os
import reprlib
import tempfile
import weakref
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path
from types import TracebackType
from typing import Any, NamedTuple, Self, TypeVar

import fmpy

from solarchimney.design.document import DesignSource
from solarchimney.design.reader import read_design
from solarchimney.design.site_inputs import host_advice
from solarchimney.errors import InputError, nearest, warn
from solarchimney.files.reading import missing_file
from solarchimney.stepping import importers
from solarchimney_fmu.export.fmu import native_fmu

_Result = TypeVar("_Result")


class _Saved(NamedTuple):
    time: float
    state: bytes
    #: Of the FMU that saved it, as the Python FMU would take any other's state. What release
    #: 0.1.0 pickled has none.
    token: str | None = None


class Stepper:
    """One running instance of a co-simulation FMU, or of a chimney of a design.

    `name` picks among a design's chimneys. `parameters` override the FMU's own. `importer` is
    "fmpy" or "pyfmi", which give the same numbers, errors and warnings.
    """

    def __init__(
        self,
        source: DesignSource,
        *,
        name: str | None = None,
        parameters: Mapping[str, float] | None = None,
        start_time: float = 0.0,
        importer: str = "fmpy",
    ) -> None:
        if importer not in importers.IMPORTERS:
            hint = nearest(importer, importers.IMPORTERS, "importers")
            raise InputError(f'"{importer}" is not an importer. {hint}')
        self._time = _number(start_time, "start_time")
        if not math.isfinite(self._time):
            raise InputError(f"start_time must be a finite number of seconds; it is {self._time}.")
        with contextlib.ExitStack() as held:
            scratch = tempfile.TemporaryDirectory(
                prefix="solarchimney-", ignore_cleanup_errors=True
            )
            folder = Path(held.enter_context(scratch))
            path = _fmu_file(source, name, folder)
            self._description = description = _description_of(path)
            self._variables = {variable.name: variable for variable in description.modelVariables}
            self._outputs = self._names("output")
            self._fmu = importers.load(importer, path, description, folder / "unpacked")
            held.callback(importers.unload, self._fmu)
            self._closer = weakref.finalize(self, held.pop_all().close)
        try:
            self._assign(parameters or {}, "parameter")
            self._call(self._fmu.initialise, self._time)
        except BaseException:
            self.close()
            raise
        warn(importers.take_messages())

    @property
    def time(self) -> float:
        """Seconds, at the end of the last step."""
        return self._time

    def set(self, inputs: Mapping[str, float] | None = None, /, **more: float) -> None:
        """Inputs keep their values until they are set again."""
        self._assign({**(inputs or {}), **more}, "input")
        warn(importers.take_messages())

    def step(self, seconds: float) -> None:
        seconds = _number(seconds, "A step's length")
        self._call(self._fmu.step, self._time, seconds)
        self._time += seconds
        warn(importers.take_messages())

    def __getitem__(self, name: str) -> float:
        """Any variable: an output, a state, an input or a parameter."""
        if name not in self._variables:
            raise InputError(
                f'The FMU has no "{name}". {nearest(name, self._variables, "variables")}'
            )
        return self._call(self._fmu.get, [self._variables[name].valueReference])[0]

    def outputs(self) -> dict[str, float]:
        references = [self._variables[name].valueReference for name in self._outputs]
        return dict(zip(self._outputs, self._call(self._fmu.get, references), strict=True))

    def save(self) -> object:
        """The whole state, inputs and time included, for `restore` in any Stepper of this FMU.

        It can be pickled.
        """
        self._needs_states()
        return _Saved(self._time, self._call(self._fmu.save), self._description.guid)

    def restore(self, saved: object) -> None:
        if not isinstance(saved, _Saved):
            raise InputError("restore takes what save returned.")
        self._needs_states()
        if saved.token not in (None, self._description.guid):
            raise InputError(
                "The saved state is another FMU's. Restore it in the one that saved it."
            )
        self._call(self._fmu.restore, saved.state)
        self._time = saved.time

    def close(self) -> None:
        self._closer()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: type[BaseException] | BaseException | TracebackType | None) -> None:
        self.close()

    def _call(self, method: Callable[..., _Result], *arguments: object) -> _Result:
        if not self._closer.alive:
            raise InputError("This Stepper has been closed.")
        try:
            return method(*arguments)
        except self._fmu.refusal as error:
            raise InputError(" ".join(importers.take_messages()) or str(error)) from None

    def _needs_states(self) -> None:
        if self._description.fmiVersion == "1.0":
            raise InputError("FMI 1.0 cannot save a state. Build the FMU with --fmi 2.")

    def _names(self, sort: str) -> list[str]:
        return [n for n, v in self._variables.items() if sort in (v.causality, v.variability)]

    def _assign(self, values: Mapping[str, float], sort: str) -> None:
        for name in values:
            variable = self._variables.get(name)
            if variable is None or sort not in (variable.causality, variable.variability):
                hint = nearest(name, self._names(sort), f"{sort}s")
                raise InputError(f'"{name}" is not among the FMU\'s {sort}s. {hint}')
        references = [self._variables[name].valueReference for name in values]
        numbers = [_number(value, name) for name, value in values.items()]
        self._call(self._fmu.set, references, numbers)


def _number(value: float, name: str) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number; it is {reprlib.repr(value)}.") from None


def _description_of(path: Path) -> Any:
    try:
        return fmpy.read_model_description(path)
    except (zipfile.BadZipFile, KeyError, IsADirectoryError):
        raise InputError(
            f"{path}: this is not an FMU. Make one with `solarchimney build`."
        ) from None
    except Exception as error:  # fmpy has no narrower class for it
        raise InputError(f"{path}: it cannot be read ({error}). Build it again.") from None


def _fmu_file(source: DesignSource, name: str | None, scratch: Path) -> Path:
    if isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".fmu":
        if not Path(source).exists():
            raise missing_file(Path(source), "FMU")
        return Path(source).absolute()
    design = read_design(source)
    devices = {device.name: device.on_site(design.site) for device in design.devices}
    if name is None and len(devices) == 1:
        (name,) = devices
    if name not in devices:
        raise InputError(f"Pick a chimney with name=. {nearest(name or '', devices, 'names')}")
    warn(devices[name].advice() + host_advice(devices[name]))
    (scratch / "model.fmu").write_bytes(native_fmu(devices[name].model, name, fmi=2))
    return scratch / "model.fmu"
