"""A neural network's errors on scaled examples, and their derivatives by its weights."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from solarchimney_fmu.neural_networks.feedforward import ACTIVATIONS, Array, Layer

_MAX_JACOBIAN_ENTRIES = 8_000_000  # held at once
_ROWS_IN_CACHE = 1024


@dataclass(frozen=True)
class Examples:
    inputs: Array  # a row for each
    targets: Array
    #: If given, the network's outputs are coefficients: each multiplies its term, and the products
    #: are summed by `sums`, which has a row for each output and a 1 in the column of its target.
    terms: Array | None = None
    sums: Array | None = None

    def __len__(self) -> int:
        return len(self.inputs)

    def __getitem__(self, rows: slice | np.ndarray) -> "Examples":
        terms = None if self.terms is None else self.terms[rows]
        return Examples(self.inputs[rows], self.targets[rows], terms, self.sums)

    def in_single_precision(self) -> "Examples":
        arrays = (self.inputs, self.targets, self.terms, self.sums)
        single: list[Any] = [a if a is None else np.ascontiguousarray(a, "f4") for a in arrays]
        return Examples(*single)

    def predicted(self, outputs: Array) -> Array:
        return (
            outputs
            if self.terms is None or self.sums is None
            else (outputs * self.terms) @ self.sums
        )

    def by_outputs(self, by_targets: Array) -> Array:
        """Derivatives by the network's outputs, from those by the predictions."""
        if self.terms is None or self.sums is None:
            return by_targets
        return (by_targets @ self.sums.T) * self.terms


@dataclass(frozen=True)
class Architecture:
    sizes: Sequence[int]  # from the inputs to the outputs
    activations: Sequence[str]

    @property
    def weight_count(self) -> int:
        return sum((before + 1) * after for before, after in pairwise(self.sizes))

    def layers(self, weights: Array) -> list[Layer]:
        layers, start = [], 0
        for (before, after), activation in zip(pairwise(self.sizes), self.activations, strict=True):
            block = weights[start : (start := start + (before + 1) * after)].reshape(-1, after)
            layers.append(Layer(block[:-1], block[-1], activation))
        return layers

    def first_weights(self, random: np.random.Generator) -> Array:
        """Glorot's."""
        blocks = [
            np.append(
                random.uniform(-1, 1, before * after) * np.sqrt(6 / (before + after)), [0] * after
            )
            for before, after in pairwise(self.sizes)
        ]
        return np.concatenate(blocks)

    def errors(self, weights: Array, examples: Examples) -> Array:
        layers = self.layers(weights.astype(examples.inputs.dtype))
        return examples.predicted(_forward(layers, examples)[-1]) - examples.targets

    def loss_and_gradient(self, weights: Array, examples: Examples) -> tuple[float, Array]:
        """Of the mean squared error."""
        layers = self.layers(weights.astype(examples.inputs.dtype))
        loss, gradient = 0.0, np.zeros(len(weights))
        for start in range(0, len(examples), _ROWS_IN_CACHE):
            part = examples[start : start + _ROWS_IN_CACHE]
            values = _forward(layers, part)
            errors = part.predicted(values[-1]) - part.targets
            blocks = [
                np.append(before.T @ slopes, np.ones(len(part), slopes.dtype) @ slopes)
                for before, slopes in _backward(layers, values, part.by_outputs(errors))
            ]
            loss += float(np.square(errors).sum(dtype=float))
            gradient += np.concatenate(blocks[::-1])
        return loss / examples.targets.size, gradient * (2 / examples.targets.size)

    def normal_equations(self, weights: Array, examples: Examples) -> tuple[Array, Array]:
        """J'J and J'e, where J is the Jacobian of the errors e."""
        layers, count = self.layers(weights), len(weights)
        curvature, gradient = np.zeros((count, count)), np.zeros(count)
        chunk = _MAX_JACOBIAN_ENTRIES // count
        for start in range(0, len(examples), chunk):
            part = examples[start : start + chunk]
            values = _forward(layers, part)
            errors = part.predicted(values[-1]) - part.targets
            for target, unit in enumerate(np.eye(errors.shape[1])):
                seed = part.by_outputs(np.broadcast_to(unit, errors.shape))
                blocks = [
                    np.hstack(
                        [(before[:, :, None] * slopes[:, None]).reshape(len(part), -1), slopes]
                    )
                    for before, slopes in _backward(layers, values, seed)
                ]
                jacobian = np.hstack(blocks[::-1])
                curvature += jacobian.T @ jacobian
                gradient += jacobian.T @ errors[:, target]
        return curvature, gradient


def _forward(layers: Sequence[Layer], examples: Examples) -> list[Array]:
    values = [examples.inputs]
    for weights, biases, activation in layers:
        values.append(ACTIVATIONS[activation].value(np, values[-1] @ weights + biases))
    return values


def _backward(
    layers: Sequence[Layer], values: list[Array], slopes: Array
) -> Iterator[tuple[Array, Array]]:
    """From the last layer to the first: its inputs, and the derivatives by its weighted sums."""
    for index, (weights, _, activation) in reversed(list(enumerate(layers))):
        if activation != "linear":
            slopes = slopes * ACTIVATIONS[activation].slope(values[index + 1])
        yield values[index], slopes
        if index:
            slopes = slopes @ weights.T
