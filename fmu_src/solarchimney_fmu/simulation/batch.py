"""Many runs at once, one to each lane of the processor's vectors.

A run's results are those of `run_series` to the last bit, whichever runs are beside it.
"""

import ctypes
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.contract.system import Variable
from solarchimney_fmu.export.processor import own_vectors
from solarchimney_fmu.simulation.library import Library, library_of
from solarchimney_fmu.simulation.series import Results, run_series, without_value

Tag = TypeVar("Tag")
Outcome: TypeAlias = Results | Exception

#: So many runs fill the lanes of any processor.
BATCH = 8
#: A larger model runs alone. Its vectors would outgrow the processor's cache and a thread's stack.
MAX_STATES = 100
_MAX_BYTES = 400e6  # of the results under way; past it, lanes stay empty
_ALIGNMENT, _FINISHED = 64, 2
_CALL = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p)
# These two are `column` and `run` of runtime/c/batch.c.
_COLUMN = np.dtype("u8, u8, f8, f8, f8")


class _Run(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_void_p) for name in ("parameters", "inputs", "wanted", "results")),
        *((name, ctypes.c_size_t) for name in ("count", "steps")),
        *((name, ctypes.c_double) for name in ("start", "span")),
        ("done", ctypes.c_size_t),
        ("stage", ctypes.c_int),
    )


class Run(NamedTuple):
    """The arguments of `run_series`. Only outputs can be `wanted`."""

    model: Model
    inputs: Mapping[str, ArrayLike]
    step: float
    start: float = 0.0
    wanted: Sequence[str] | None = None

    def alone(self) -> Results:
        return run_series(self.model, self.inputs, self.step, start=self.start, wanted=self.wanted)


def run_batch(runs: Iterable[tuple[Tag, Run]]) -> Iterator[tuple[Tag, Outcome]]:
    """Each run's tag with its results or its error, in the order in which they finish.

    The next run is taken only when a lane is free, so memory stays flat. Runs of the same
    equations share a batch.
    """
    batches: dict[ctypes.CDLL, _Batch[Tag]] = {}
    vectors = own_vectors()
    for tag, run in runs:
        try:
            library = library_of(run.model)
            if len(library.states) > MAX_STATES:
                yield tag, run.alone()
                continue
            compiled, lane = library.compiled(vectors), _Lane(tag, run, library)
        except Exception as error:
            yield tag, error
            continue
        if compiled not in batches:
            batches[compiled] = _Batch(compiled, vectors.lanes)
        batches[compiled].add(lane)
        if all(batches[compiled].lanes):
            yield from batches[compiled].advance()
        while sum(batch.bytes for batch in batches.values()) > _MAX_BYTES:
            yield from max(batches.values(), key=lambda batch: batch.bytes).advance()
    for batch in batches.values():
        while any(batch.lanes):
            yield from batch.advance()


def _finite_range(variable: Variable) -> tuple[float, float]:
    return max(variable.minimum, -sys.float_info.max), min(variable.maximum, sys.float_info.max)


class _Lane(Generic[Tag]):
    """A run under way. It keeps alive the arrays that the compiled code points to."""

    def __init__(self, tag: Tag, run: Run, library: Library) -> None:
        self.tag, self._model = tag, run.model
        self._names = library.outputs if run.wanted is None else run.wanted
        parameters, given = library.given(run.model, run.inputs)
        self._values = [np.ascontiguousarray(values, float) for values in given]
        steps = max(values.size for values in self._values)
        if not all(values.shape in ((1,), (steps,)) and values.size for values in self._values):
            raise ValueError("Each input must be a number, or have a value for each step.")
        variables = (library.variables[name][1] for name in library.inputs)
        columns = [
            (values.ctypes.data, values.size > 1, *_finite_range(variable), 0)
            for values, variable in zip(self._values, variables, strict=True)
        ]
        self._results = np.empty((len(self._names), steps))
        self.bytes = self._results.nbytes
        self._arrays: tuple[Any, ...] = (
            np.array(parameters, float),
            np.array(columns, _COLUMN),
            np.array([library.outputs.index(name) for name in self._names], np.uint32),
            self._results,
        )
        pointers = (array.ctypes.data for array in self._arrays)
        self.run = _Run(*pointers, len(self._names), steps, run.start, run.step)

    def outcome(self) -> Outcome:
        if self.run.done < self.run.steps:
            return without_value(self._model, self.run.done)
        return dict(zip(self._names, self._results, strict=True))


class _Batch(Generic[Tag]):
    def __init__(self, compiled: ctypes.CDLL, lanes: int) -> None:
        self._call = _CALL(("sc_batch", compiled))
        size = ctypes.c_size_t.in_dll(compiled, "sc_batch_size").value
        self._memory = np.zeros(size + _ALIGNMENT, np.uint8)
        self._address = -(-self._memory.ctypes.data // _ALIGNMENT) * _ALIGNMENT
        self.lanes: list[_Lane[Tag] | None] = [None] * lanes

    @property
    def bytes(self) -> int:
        return sum(lane.bytes for lane in self.lanes if lane)

    def add(self, lane: _Lane[Tag]) -> None:
        self.lanes[self.lanes.index(None)] = lane

    def advance(self) -> Iterator[tuple[Tag, Outcome]]:
        """Until a run finishes."""
        addresses = [ctypes.addressof(lane.run) if lane else None for lane in self.lanes]
        self._call(self._address, (ctypes.c_void_p * len(addresses))(*addresses))
        for place, lane in enumerate(self.lanes):
            if lane and lane.run.stage == _FINISHED:
                self.lanes[place] = None
                yield lane.tag, lane.outcome()
