"""Runs a model through a series of inputs in compiled code: the FMU's own equations and stepper."""

import ctypes
import dataclasses
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solarchimney_fmu.contract.declarations import Structural
from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.contract.system import Role, assemble
from solarchimney_fmu.errors import SolarChimneyError
from solarchimney_fmu.export import c_source
from solarchimney_fmu.export.cache import as_file
from solarchimney_fmu.export.compiler import shared_library
from solarchimney_fmu.export.platforms import own_platform

_loaded: dict[object, "_Library"] = {}


class _Library:
    """The compiled equations of all designs that differ only in their numbers."""

    def __init__(self, model: Model) -> None:
        system = assemble(model)
        self.variables = {v.name: (reference, v) for reference, v in enumerate(system.variables)}
        self.parameters, self.inputs, self.outputs = (
            [variable.name for variable in system.having(role)]
            for role in (Role.PARAMETER, Role.INPUT, Role.OUTPUT)
        )
        blank = tuple(dataclasses.replace(variable, start=0.0) for variable in system.variables)
        sources = c_source.equation_sources(system) | c_source.runtime_sources("series.c")
        sources |= c_source.design_sources(dataclasses.replace(system, variables=blank), "series")
        platform = own_platform()
        path = as_file(shared_library(sources, platform), platform.suffix)
        self.call = ctypes.CDLL(str(path)).sc_series
        array, size, real = np.ctypeslib.ndpointer(flags="C"), ctypes.c_size_t, ctypes.c_double
        self.call.argtypes = [array, array, size, real, real, array, size, array]
        self.call.restype = size


def _library(model: Model) -> _Library:
    structure = tuple(
        (prefix, type(part), *(part.settings[key] for key in _structural_keys(part.keys())))
        for prefix, part in model.walk()
    )
    if structure not in _loaded:
        _loaded[structure] = _Library(model)
    return _loaded[structure]


def _structural_keys(keys: Mapping[str, object]) -> list[str]:
    return [key for key, setting in keys.items() if isinstance(setting, Structural)]


def input_names(model: Model) -> list[str]:
    return _library(model).inputs


def run_series(
    model: Model,
    inputs: Mapping[str, ArrayLike],
    step: float,
    *,
    start: float = 0.0,
    wanted: Sequence[str] | None = None,
) -> dict[str, NDArray[np.float64]]:
    """The outputs, or the `wanted` variables, at the end of each step.

    Each input is a number or has a value for each step, which is held through that step. An input
    that is left out keeps its start value.
    """
    library = _library(model)
    if unknown := inputs.keys() - set(library.inputs):
        raise KeyError(f"{model.kind} has no input {', '.join(sorted(unknown))}")
    design = {p + key: value for p, part in model.walk() for key, value in part.settings.items()}
    steps = max((np.size(values) for values in inputs.values()), default=1)
    table = np.empty((steps, len(library.inputs)))
    for column, name in enumerate(library.inputs):
        table[:, column] = inputs.get(name, design.get(name, library.variables[name][1].start))
    names = library.outputs if wanted is None else wanted
    references = np.array([library.variables[name][0] for name in names], np.uint32)
    parameters = np.array([design[name] for name in library.parameters], float)
    results = np.empty((steps, len(names)))
    done = library.call(parameters, table, steps, start, step, references, len(names), results)
    if done < steps:
        raise SolarChimneyError(f"The equations of {model.kind} have no value in step {done + 1}.")
    return dict(zip(names, results.T, strict=True))
