"""Where a sweep's cases run: in this process, on all cores, or on a Dask cluster."""

import concurrent.futures
import dataclasses
import itertools
import tempfile
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any, TypeAlias

import loky

from solarchimney.errors import InputError, SolarChimneyError
from solarchimney.studies.sweeping.inputs import Case, SweepInputs

Finished: TypeAlias = Generator[tuple[Case, dict[str, Any]], None, None]

_RESUME = "The finished cases are kept: run the same command again to go on."


def on_this_machine(inputs: SweepInputs, cases: Iterable[Case], jobs: int) -> Finished:
    if jobs == 1:
        yield from ((case, inputs.run(case)) for case in cases)
        return
    # Unlike multiprocessing, loky does not run the user's script again in each worker.
    with tempfile.TemporaryDirectory(prefix="solarchimney-", ignore_cleanup_errors=True) as scratch:
        one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
        pool = loky.ProcessPoolExecutor(
            jobs, initializer=_work_in, initargs=(scratch,), env=one_thread, timeout=20
        )
        # The files go with each case. Were a worker to die while it is being started with them,
        # loky would wait for ever.
        by_weather = {
            name: dataclasses.replace(inputs, weathers={name: file})
            for name, file in inputs.weathers.items()
        }

        def submit(case: Case) -> Any:
            own = by_weather[case.weather]
            own.key(case)  # so that its files are hashed once, and not in each case
            return pool.submit(SweepInputs.run, own, case)

        try:
            for case, future in _in_a_window(
                cases, submit, concurrent.futures.wait, lambda: 3 * jobs
            ):
                yield case, future.result()
        except loky.BrokenProcessPool:
            raise SolarChimneyError(f"A worker process died. {_RESUME}") from None
        finally:
            pool.shutdown(kill_workers=True)


def on_a_cluster(inputs: SweepInputs, cases: Iterable[Case], address: str) -> Finished:
    try:
        import distributed
    except ImportError:
        raise InputError('A scheduler needs Dask. Run: pip install "solarchimney[dask]"') from None
    try:
        client = distributed.Client(address, timeout=15)
    except (OSError, ValueError) as error:
        raise InputError(
            f"There is no Dask scheduler at {address} ({error}). Start one with `dask scheduler`, "
            "and give the address that it prints."
        ) from None
    with client:
        # Scattered data would die with its worker. The result of a task is made again.
        held = client.submit(_same, inputs, pure=False)

        def width() -> int:
            return 20 + 3 * int(sum(client.nthreads().values()))

        for case, future in _in_a_window(
            cases,
            lambda case: client.submit(SweepInputs.run, held, case, pure=False),
            distributed.wait,
            width,
        ):
            try:
                yield case, future.result()
            except distributed.KilledWorker:
                yield case, {"error": "Each worker that tried this case died."}
            except Exception as error:
                raise SolarChimneyError(
                    f"The cluster failed ({type(error).__name__}: {error}). Each worker needs this "
                    f"same version of solarchimney. {_RESUME}"
                ) from None


def _in_a_window(
    cases: Iterable[Case], submit: Callable[[Case], Any], wait: Any, width: Callable[[], int]
) -> Iterator[tuple[Case, Any]]:
    """Each case with its finished future. Few are under way at a time, so memory stays flat."""
    left, running = iter(cases), dict[Any, Case]()
    while True:
        running |= {submit(c): c for c in itertools.islice(left, max(width() - len(running), 0))}
        if not running:
            return
        for future in wait(list(running), return_when="FIRST_COMPLETED").done:
            yield running.pop(future), future


def _same(inputs: SweepInputs) -> SweepInputs:
    return inputs


def _work_in(scratch: str) -> None:
    """A worker's files go where its parent will remove them, even if it is killed."""
    tempfile.tempdir = scratch
