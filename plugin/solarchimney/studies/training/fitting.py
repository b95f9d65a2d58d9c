"""From a table of examples to a neural network, with its errors on examples that it never saw."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from solarchimney.errors import InputError, nearest
from solarchimney.studies.training.backpropagation import Architecture, Examples
from solarchimney.studies.training.methods import METHODS, TrainedWeights, minimise
from solarchimney_fmu import __version__
from solarchimney_fmu.neural_networks.feedforward import (
    ACTIVATIONS,
    MAX_WEIGHTS,
    Array,
    NeuralNetwork,
    Range,
)

MIN_EXAMPLES = 20
_HELD_OUT = 0.15  # for validation, and as much again for the test
_MAX_WEIGHTS_FOR_LM = 3000
_MAX_EXAMPLES_IN_DOUBLE_PRECISION = 5000
_MAX_WORK_FOR_LM = 5e9  # errors times weights squared, up to which it is the default


class Series(NamedTuple):
    """Makes a network's outputs the coefficients of a series for each target."""

    terms: Array  # a row for each example, and a column for each coefficient
    sizes: Sequence[int]  # coefficients of each target
    scale: float  # a usual size of the targets
    weights: Array  # of each target's error in each example


@dataclass(frozen=True)
class TrainingData:
    inputs: pd.DataFrame
    targets: pd.DataFrame
    units: Mapping[str, str] = field(default_factory=dict)
    about: Mapping[str, Any] = field(default_factory=dict)
    #: Of inputs, where they are known beforehand.
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    series: Series | None = None


@dataclass(frozen=True)
class TrainingPlan:
    hidden: Sequence[Sequence[int]] = ()  # the sizes to try; by default, some that suit the data
    method: str | None = None
    activation: str = "tanh"
    iterations: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        activations = [name for name in ACTIVATIONS if name != "linear"]
        for word, known, what in (
            (self.method, METHODS, "method"),
            (self.activation, activations, "activation"),
        ):
            if word is not None and word not in known:
                raise InputError(f'"{word}" is no {what}. {nearest(word, known, f"{what}s")}')
        if not all(0 < len(sizes) <= 10 and min(sizes) > 0 for sizes in self.hidden):
            raise InputError(
                "A neural network must have 1 to 10 hidden layers, each of 1 or more neurons."
            )
        if self.seed < 0 or (self.iterations is not None and self.iterations < 1):
            raise InputError("The seed must not be negative, and there must be an iteration.")


class Fit(NamedTuple):
    network: NeuralNetwork
    #: The targets of the test examples, and the network's answers to them.
    actual: pd.DataFrame
    predicted: pd.DataFrame


def scores(actual: pd.Series, predicted: pd.Series) -> dict[str, float | None]:
    """R2 is the share of the variance that is explained. It and R are None if there is none."""
    errors, varies = predicted - actual, actual.nunique() > 1 and predicted.nunique() > 1
    return {
        "rmse": float(np.sqrt((errors**2).mean())),
        "mae": float(errors.abs().mean()),
        "worst": float(errors.abs().max()),
        "r": float(np.corrcoef(actual, predicted)[0, 1]) if varies else None,
        "r2": float(1 - (errors**2).mean() / np.var(actual)) if varies else None,
    }


def fit(data: TrainingData, plan: TrainingPlan, on_progress: Callable[[float], None]) -> Fit:
    random = np.random.default_rng(plan.seed)
    held_out = round(_HELD_OUT * len(data.inputs))
    test, validation, training = np.split(
        random.permutation(len(data.inputs)), [held_out, 2 * held_out]
    )
    blank = _untrained(data, plan)
    examples = _scaled(data, blank)
    # With (1 + tanh)/2 the paper scales to 0.1..0.9 and squashes the outputs as well.
    last = "half_tanh" if plan.activation == "half_tanh" else "linear"
    candidates = [
        Architecture(
            (len(blank.inputs), *hidden, len(blank.outputs)),
            (*[plan.activation] * len(hidden), last),
        )
        for hidden in plan.hidden or _usual_sizes(len(training))
    ]
    name = plan.method or _suitable_method(candidates, examples[training].targets.size)
    largest = max(candidate.weight_count for candidate in candidates)
    if largest > (most := _MAX_WEIGHTS_FOR_LM if name == "lm" else MAX_WEIGHTS):
        raise InputError(
            f"With {name}, a neural network may have up to {most:,} weights; this has {largest:,}."
        )
    method = METHODS[name]._replace(iterations=plan.iterations or METHODS[name].iterations)

    # With many examples the time goes into the gradient, which needs few digits.
    is_large = name != "lm" and len(training) > _MAX_EXAMPLES_IN_DOUBLE_PRECISION
    shown = examples.in_single_precision() if is_large else examples

    tried: list[TrainedWeights] = []
    for net in candidates:
        # Threads only slow down products this small, and they would make the result vary.
        with threadpool_limits(1):
            tried.append(
                minimise(
                    net,
                    method,
                    shown[training],
                    shown[validation],
                    random,
                    lambda share: on_progress((len(tried) + share) / len(candidates)),
                )
            )
    net, best = min(zip(candidates, tried, strict=True), key=lambda pair: pair[1].validation_error)
    network = dataclasses.replace(blank, layers=net.layers(best.weights))

    actual = data.targets.iloc[test]
    answers = network(data.inputs.iloc[test])
    if data.series is not None:
        answers = examples[test].predicted(answers) / data.series.weights[test]
    predicted = pd.DataFrame(answers, actual.index, actual.columns)
    about = {
        **data.about,
        "solarchimney_version": __version__,
        "method": name,
        "seed": plan.seed,
        "examples": {"training": len(training), "validation": len(validation), "test": len(test)},
        "tried": [
            {
                "hidden": list(n.sizes[1:-1]),
                "iterations": t.iterations,
                "scaled_validation_rmse": t.validation_error,
            }
            for n, t in zip(candidates, tried, strict=True)
        ],
        "test_errors": {
            column: scores(actual[column], predicted[column]) for column in actual.columns
        },
    }
    return Fit(dataclasses.replace(network, about=about), actual, predicted)


def _untrained(data: TrainingData, plan: TrainingPlan) -> NeuralNetwork:
    def ranges(table: pd.DataFrame) -> list[Range]:
        spans = {
            name: (float(table[name].min()), float(table[name].max())) for name in table.columns
        }
        return [Range(n, *data.ranges.get(n, spans[n]), data.units.get(n, "1")) for n in spans]

    outputs = ranges(data.targets)
    if data.series is not None:
        outputs = [
            Range(
                f"{name}_{term}", -data.series.scale, data.series.scale, data.units.get(name, "1")
            )
            for name, size in zip(data.targets.columns, data.series.sizes, strict=True)
            for term in range(size)
        ]
    return NeuralNetwork(
        ranges(data.inputs), outputs, [], (0.1, 0.9) if plan.activation == "half_tanh" else (-1, 1)
    )


def _scaled(data: TrainingData, network: NeuralNetwork) -> Examples:
    factor, offset = network.scaling(network.inputs)
    inputs = np.ascontiguousarray(data.inputs.to_numpy() * factor + offset)
    if data.series is None:
        factor, offset = network.scaling(network.outputs)
        return Examples(inputs, data.targets.to_numpy() * factor + offset)
    sums = np.repeat(np.eye(len(data.series.sizes)), data.series.sizes, axis=0)
    terms, _, scale, weights = data.series
    return Examples(
        inputs, data.targets.to_numpy() * weights / scale, terms * (weights @ sums.T), sums
    )


def _usual_sizes(examples: int) -> list[tuple[int, ...]]:
    if examples < 200:
        return [(2,), (4,), (7,), (10,)]
    return [(5,), (10,), (20,)] if examples < 1000 else [(10,), (12, 12), (20, 20)]


def _suitable_method(candidates: list[Architecture], errors: int) -> str:
    largest = max(candidate.weight_count for candidate in candidates)
    is_small = largest <= _MAX_WEIGHTS_FOR_LM and errors * largest**2 <= _MAX_WORK_FOR_LM
    return "lm" if is_small else "lbfgs"
