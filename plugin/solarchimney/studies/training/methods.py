"""Ways to train a neural network. Each stops once the validation error no longer falls."""

import contextlib
import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy.linalg
import scipy.optimize

from solarchimney.studies.training.backpropagation import Architecture, Examples
from solarchimney_fmu.neural_networks.feedforward import Array

#: Takes the weights after an iteration, and raises `StopIteration` when that is to be the last.
Watcher = Callable[[Array], None]
_MAX_STARTS = 20


class Method(NamedTuple):
    run: Callable[[Architecture, Examples, Array, Watcher], None]
    iterations: int  # at most, by default
    patience: int  # iterations without a better validation error, at least


def _by_scipy(
    name: str,
    options: dict[str, float],
    net: Architecture,
    examples: Examples,
    start: Array,
    watch: Watcher,
) -> None:
    is_over = False

    def callback(intermediate_result: Any) -> None:
        nonlocal is_over
        try:
            watch(intermediate_result.x)
        except StopIteration:
            is_over = True
            raise

    options = options | {"maxiter": 10**9, "gtol": 0}
    # A line search can fail on rounding errors, and a fresh start then goes further.
    for _ in range(_MAX_STARTS):
        start = scipy.optimize.minimize(
            net.loss_and_gradient,
            start,
            (examples,),
            name,
            True,
            callback=callback,
            options=options,
        ).x
        if is_over:
            return


def _levenberg_marquardt(
    net: Architecture, examples: Examples, weights: Array, watch: Watcher
) -> None:
    damping, loss = 1e-2, np.square(net.errors(weights, examples)).sum()
    while damping < 1e10:
        curvature, gradient = net.normal_equations(weights, examples)
        while damping < 1e10:
            try:
                factors = scipy.linalg.cho_factor(curvature + damping * np.eye(len(weights)))
                trial = weights - scipy.linalg.cho_solve(factors, gradient)
                trial_loss = np.square(net.errors(trial, examples)).sum()
            except np.linalg.LinAlgError:
                trial_loss = np.inf
            if trial_loss < loss:
                weights, loss, damping = trial, trial_loss, max(damping / 5, 1e-12)
                watch(weights)
                break
            damping *= 4


METHODS = {
    "lm": Method(_levenberg_marquardt, 200, 12),
    "lbfgs": Method(
        functools.partial(_by_scipy, "L-BFGS-B", {"ftol": 0, "maxcor": 40, "maxfun": 10**9}),
        3000,
        150,
    ),
    # SciPy's conjugate gradients are Polak and Ribiere's.
    "cg": Method(functools.partial(_by_scipy, "CG", {}), 3000, 150),
}


class TrainedWeights(NamedTuple):
    weights: Array
    validation_error: float  # RMS
    iterations: int


def minimise(
    net: Architecture,
    method: Method,
    training: Examples,
    validation: Examples,
    random: np.random.Generator,
    on_progress: Callable[[float], None],
) -> TrainedWeights:
    """The weights that had the lowest validation error."""

    def scored(weights: Array, iteration: int) -> TrainedWeights:
        return TrainedWeights(
            weights.copy(),
            float(np.sqrt(np.square(net.errors(weights, validation)).mean())),
            iteration,
        )

    best, iteration = scored(net.first_weights(random), 0), 0

    def watch(weights: Array) -> None:
        nonlocal best, iteration
        iteration += 1
        best = min(best, scored(weights, iteration), key=lambda trained: trained.validation_error)
        on_progress(iteration / method.iterations)
        if iteration >= min(method.iterations, 1.2 * best.iterations + method.patience):
            raise StopIteration

    with contextlib.suppress(StopIteration):
        method.run(net, training, best.weights, watch)
    return best
