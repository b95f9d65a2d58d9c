"""Runs a model through a series of inputs in compiled code: the FMU's own equations and stepper."""

import ctypes
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.errors import SolarChimneyError
from solarchimney_fmu.simulation.library import library_of

Results: TypeAlias = dict[str, NDArray[np.float64]]

_ARRAY, _SIZE, _REAL = np.ctypeslib.ndpointer(flags="C"), ctypes.c_size_t, ctypes.c_double
_SERIES = ctypes.CFUNCTYPE(_SIZE, _ARRAY, _ARRAY, _SIZE, _REAL, _REAL, _ARRAY, _SIZE, _ARRAY)


def input_names(model: Model) -> list[str]:
    return library_of(model).inputs


def run_series(
    model: Model,
    inputs: Mapping[str, ArrayLike],
    step: float,
    *,
    start: float = 0.0,
    wanted: Sequence[str] | None = None,
) -> Results:
    """The outputs, or the `wanted` variables, at the end of each step.

    Each input is a number or has a value for each step, which is held through that step. An input
    that is left out keeps its start value.
    """
    library = library_of(model)
    parameters, columns = library.given(model, inputs)
    steps = max(map(np.size, columns))
    table = np.empty((steps, len(columns)))
    for place, values in enumerate(columns):
        table[:, place] = values
    names = library.outputs if wanted is None else wanted
    references = np.array([library.variables[name][0] for name in names], np.uint32)
    results, call = np.empty((steps, len(names))), _SERIES(("sc_series", library.compiled()))
    given = np.array(parameters, float)
    done = call(given, table, steps, start, step, references, len(names), results)
    if done < steps:
        raise without_value(model, done)
    return dict(zip(names, np.ascontiguousarray(results.T), strict=True))


def without_value(model: Model, steps_done: int) -> SolarChimneyError:
    return SolarChimneyError(
        f"The equations of {model.kind} have no value in step {steps_done + 1}."
    )
