"""The search: a sample of the whole space, and then a constrained descent from its best points."""

import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import loky
import numpy as np
import scipy.optimize

from solarchimney.studies.sizing.space import Settings, Space
from solarchimney.studies.variation import sobol

_SAMPLES_A_SPAN, _STEPS_A_SPAN = 6, 14
_POINTS_ON_THE_TRADE = 16


class Trial(NamedTuple):
    settings: Settings
    cost: float
    share_met: float  # of the rule that is met least often
    #: The least of the rules' margins, each as a share of its limit. Below 0 is a miss.
    margin: float


def best_of(trials: Iterable[Trial], reserve: float = 0.0) -> Trial:
    """The cheapest with that margin, or else the nearest to it."""

    def rank(trial: Trial) -> tuple[float, ...]:
        if trial.margin >= reserve:
            return (0, trial.cost)
        return (1, -trial.share_met, -trial.margin, trial.cost)

    return min(trials, key=rank)


def search(
    space: Space,
    choices: Sequence[Settings],
    attempt: Callable[[Settings], Trial | None],
    reserve: float,
    on_progress: Callable[[float], None],
) -> list[Trial]:
    """Every valid design that was tried. `attempt` gives None for one that is not valid."""
    size = len(space.spans)
    seen: dict[str, tuple[Trial | None, int, np.ndarray]] = {}
    expected = len(choices) * size * (_SAMPLES_A_SPAN + _STEPS_A_SPAN) + 2 * size * _STEPS_A_SPAN

    def tried(choice: int, shares: np.ndarray) -> Trial | None:
        settings = space.settings(choices[choice], shares.tolist())
        if repr(settings) not in seen:
            seen[repr(settings)] = attempt(settings), choice, shares.clip(0, 1)
            on_progress(min(len(seen) / (expected + _POINTS_ON_THE_TRADE), 1))
        return seen[repr(settings)][0]

    def found(choice: int | None = None) -> list[Trial]:
        entries = (seen[key] for key in sorted(seen))  # whatever the order of the threads
        return [trial for trial, of, _ in entries if trial and choice in (None, of)]

    def descend(choice: int, start: np.ndarray, reach: float) -> None:
        def cost(shares: np.ndarray) -> float:
            trial = tried(choice, shares)
            return math.log(trial.cost + 1e-9) if trial else 0.0

        def surplus(shares: np.ndarray) -> float:
            trial = tried(choice, shares)
            if trial is None:
                return -3.0
            # Where many hours have no flow at all, only the share of hours shows the way.
            hours = (trial.share_met - 1) * -min(trial.margin, 0)
            return math.asinh(trial.margin - reserve - 1e-3) + hours

        scipy.optimize.minimize(
            cost,
            start,
            method="COBYLA",
            bounds=[(0, 1)] * size,
            constraints={"type": "ineq", "fun": surplus},
            options={"rhobeg": reach, "tol": 2e-3, "maxiter": _STEPS_A_SPAN * size + 8},
        )

    def place_of(trials: list[Trial]) -> tuple[int, np.ndarray]:
        return seen[repr(best_of(trials, reserve).settings)][1:]

    points = [np.ones(size), np.zeros(size)]
    if size:
        box = dict.fromkeys(space.spans, (0.0, 1.0))
        points += list(sobol(box, _SAMPLES_A_SPAN * size, seed=0).to_numpy())
    numbers = range(len(choices))
    # The compiled model releases Python's lock, so threads use all the cores.
    pool = ThreadPoolExecutor(loky.cpu_count())
    try:
        tried(0, points[0])  # compiles the model once, and not in each thread
        list(pool.map(lambda pair: tried(*pair), [(n, p) for n in numbers for p in points]))
        if size and found():
            starts = [place_of(found(n)) for n in numbers if found(n)]
            list(pool.map(lambda start: descend(start[0], start[1], 0.2), starts))
            choice, best = place_of(found())
            list(pool.map(lambda reach: descend(choice, best, reach), (0.3, 0.05)))
            # Smaller and larger chimneys of the best one's kind show the trade of cost and hours.
            choice, best = place_of(found())
            is_size = np.array([key not in ("tilt", "azimuth") for key in space.spans])
            moves = np.linspace(-0.8, 0.5, _POINTS_ON_THE_TRADE)
            list(pool.map(lambda move: tried(choice, best + move * is_size), moves))
    finally:
        pool.shutdown(cancel_futures=True)
    return found()
