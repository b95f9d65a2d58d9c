"""The compiled equations of all designs that differ only in their numbers."""

import copy
import ctypes
import functools
import threading
from collections.abc import Mapping
from typing import Any, TypeVar

from solarchimney_fmu.contract.model import Component, Model
from solarchimney_fmu.contract.system import Role, assemble
from solarchimney_fmu.export import c_source
from solarchimney_fmu.export.cache import as_file
from solarchimney_fmu.export.compiler import shared_library
from solarchimney_fmu.export.platforms import own_platform
from solarchimney_fmu.export.processor import Vectors

C = TypeVar("C", bound=Component)

_known: dict[object, "Library"] = {}
# CasADi's expressions must not be shared between threads.
_ONE_AT_A_TIME = threading.RLock()


class Library:
    """It compiles each of its two forms when that is first needed."""

    def __init__(self, model: Model) -> None:
        self._system = system = assemble(_twin(model))
        self.variables = {v.name: (reference, v) for reference, v in enumerate(system.variables)}
        self.parameters, self.inputs, self.states, self.outputs = (
            [variable.name for variable in system.having(role)]
            for role in (Role.PARAMETER, Role.INPUT, Role.STATE, Role.OUTPUT)
        )
        self._forms: dict[Vectors | None, ctypes.CDLL] = {}

    def compiled(self, vectors: Vectors | None = None) -> ctypes.CDLL:
        """For a batch on these vectors, or else as the FMU has it."""
        if vectors not in self._forms:
            with _ONE_AT_A_TIME:
                if vectors not in self._forms:
                    self._forms[vectors] = self._compile(vectors)
        return self._forms[vectors]

    def _compile(self, vectors: Vectors | None) -> ctypes.CDLL:
        system, platform = self._system, own_platform()
        if vectors is None:
            content = shared_library(c_source.series_sources(system), platform)
        else:
            sources = c_source.batch_sources(system, vectors.lanes)
            content = shared_library(sources, platform, vectors.flags)
        return _loaded(str(as_file(content, platform.suffix)))

    def given(self, model: Model, inputs: Mapping[str, Any]) -> tuple[list[float], list[Any]]:
        """The design's parameters, and each input's values. One left out keeps its start value."""
        if unknown := inputs.keys() - set(self.inputs):
            raise KeyError(f"{model.kind} has no input {', '.join(sorted(unknown))}")
        design = {p + key: v for p, part in model.walk() for key, v in part.settings.items()}
        return [design[name] for name in self.parameters], [
            inputs.get(name, design.get(name, self.variables[name][1].start))
            for name in self.inputs
        ]


def _twin(component: C) -> C:
    """To take the symbols, so that the design itself can still be sent to another process."""
    twin = copy.copy(component)
    twin.parts = {name: _twin(part) for name, part in component.parts.items()}
    return twin


@functools.cache
def _loaded(path: str) -> ctypes.CDLL:
    """The same for two structures with the same equations, such as steel's and concrete's."""
    return ctypes.CDLL(path)


def library_of(model: Model) -> Library:
    structure = tuple((prefix, type(part), part.structure()) for prefix, part in model.walk())
    if structure not in _known:
        with _ONE_AT_A_TIME:
            if structure not in _known:
                _known[structure] = Library(model)
    return _known[structure]
