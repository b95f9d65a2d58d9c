"""A trained feed-forward neural network, on numbers and on symbols."""

import functools
import hashlib
import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import casadi
import numpy as np
from numpy.typing import ArrayLike, NDArray

from solarchimney_fmu.physics import Expr, smooth

Array: TypeAlias = NDArray[np.float64]

FORMAT, FORMAT_VERSION = "solarchimney network", 1
MAX_WEIGHTS = 100_000
_MAX_WEIGHTS_UNROLLED = 4000
RESERVED_NAMES = ("status", "time", "network", "type", "name", "zone", "control", "inlet")
_RANGE_TOLERANCE = 1e-6  # of a range's width


class Activation(NamedTuple):
    value: Callable[[Any, Any], Any]  # of numpy or casadi, and the weighted sum
    slope: Callable[[Array], Array]  # from the value


ACTIVATIONS = {
    "linear": Activation(lambda _, x: x, np.ones_like),
    "tanh": Activation(lambda maths, x: maths.tanh(x), lambda y: 1 - y * y),
    "half_tanh": Activation(lambda maths, x: (1 + maths.tanh(x)) / 2, lambda y: 2 * y * (1 - y)),
    # Shaped like tanh, and several times cheaper.
    "algebraic": Activation(
        lambda maths, x: x / maths.sqrt(1 + x * x), lambda y: (1 - y * y) * np.sqrt(1 - y * y)
    ),
}


class Range(NamedTuple):
    """An input or an output, and the values that it took in training."""

    name: str
    lowest: float
    highest: float
    unit: str = "1"


class Layer(NamedTuple):
    weights: Array  # a row for each input and a column for each neuron
    biases: Array
    activation: str


@dataclass(frozen=True, eq=False, repr=False)
class NeuralNetwork:
    inputs: list[Range]
    outputs: list[Range]
    layers: list[Layer]
    #: Each range is mapped linearly onto this one.
    scaled: tuple[float, float] = (-1.0, 1.0)
    #: Where it comes from, how it was trained, and its errors.
    about: Mapping[str, Any] = field(default_factory=dict)

    def scaling(self, ranges: Sequence[Range]) -> tuple[Array, Array]:
        """Scaled values are the true ones times the first, plus the second."""
        lowest, highest = np.array([(item.lowest, item.highest) for item in ranges]).T
        factor = (self.scaled[1] - self.scaled[0]) / (highest - lowest)
        return factor, self.scaled[0] - factor * lowest

    def __call__(self, rows: ArrayLike) -> Array:
        """A row of outputs for each row of inputs."""
        factor, offset = self.scaling(self.inputs)
        values = np.asarray(rows, float) * factor + offset
        for layer in self.layers:
            values = ACTIVATIONS[layer.activation].value(np, values @ layer.weights + layer.biases)
        factor, offset = self.scaling(self.outputs)
        return np.asarray((values - offset) / factor)

    def symbolic(self, inputs: Sequence[Expr]) -> list[Expr]:
        # Scaled out here, as CasADi cannot hoist a call that is handed a bare parameter.
        factor, offset = self.scaling(self.inputs)
        return list(casadi.vertsplit(self._function(casadi.vertcat(*inputs) * factor + offset)))

    @functools.cached_property
    def _function(self) -> Expr:
        """A small one's C has a line for each weight, which is fastest; a large one's has loops."""
        is_small = sum(layer.weights.size for layer in self.layers) <= _MAX_WEIGHTS_UNROLLED
        given = (casadi.SX if is_small else casadi.MX).sym("given", len(self.inputs))
        values = given
        for layer in self.layers:
            summed = casadi.mtimes(casadi.DM(layer.weights.T), values) + layer.biases
            values = ACTIVATIONS[layer.activation].value(casadi, summed)
        factor, offset = self.scaling(self.outputs)
        result = (values - offset) * (1 / factor)
        return casadi.Function("network", [given], [result], {"never_inline": True})

    def is_outside(self, inputs: Sequence[Expr]) -> Expr:
        """1 if any input is outside its training range, and else 0."""
        beyond = [
            casadi.fabs(2 * value - item.lowest - item.highest) / (item.highest - item.lowest)
            for value, item in zip(inputs, self.inputs, strict=True)
        ]
        return functools.reduce(casadi.fmax, beyond) > 1 + _RANGE_TOLERANCE

    def clipped(self, inputs: Sequence[Expr], beyond: float) -> list[Expr]:
        """Levelling off outside their ranges, within the share `beyond` of each range's width."""
        return [
            smooth.clip(value, item.lowest, item.highest, beyond * (item.highest - item.lowest))
            for value, item in zip(inputs, self.inputs, strict=True)
        ]

    def as_data(self) -> dict[str, Any]:
        """The content of its file."""
        return {
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            "about": self.about,
            "inputs": [item._asdict() for item in self.inputs],
            "outputs": [item._asdict() for item in self.outputs],
            "scaled": list(self.scaled),
            "layers": [
                {"activation": activation, "biases": biases.tolist(), "weights": weights.tolist()}
                for weights, biases, activation in self.layers
            ],
        }

    @functools.cached_property
    def digest(self) -> str:
        return hashlib.sha256(json.dumps(self.as_data()).encode()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NeuralNetwork) and other.digest == self.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        """It stands in summary.json, and in the keys of a sweep's journal."""
        sizes = (len(self.inputs), *(len(layer.biases) for layer in self.layers))
        return f"a {'-'.join(map(str, sizes))} network, {self.digest[:12]}"


def from_data(data: Any) -> NeuralNetwork:
    """The opposite of `NeuralNetwork.as_data`. A `ValueError` says what is wrong with the data."""
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise ValueError("it is not a neural network that `solarchimney train` wrote")
    if data.get("format_version") != FORMAT_VERSION:
        raise ValueError(
            f"it has format version {data.get('format_version')!r:.20}, and this solarchimney "
            f"reads version {FORMAT_VERSION}"
        )
    part = "inputs"
    try:
        inputs = _ranges(data[part])
        outputs = _ranges(data[part := "outputs"])
        low, high = map(float, data[part := "scaled"])
        listed = data[part := "layers"]
        layers = [_layer(**item) for item in listed]
        about = dict(data[part := "about"])
    except (KeyError, TypeError, ValueError, OverflowError):
        raise ValueError(f'its "{part}" is missing or damaged') from None
    shapes = [layer.weights.shape for layer in layers]
    if [len(inputs), *(n for _, n in shapes)] != [
        *(n for n, _ in shapes),
        len(outputs),
    ] or not layers:
        raise ValueError("the sizes of its layers do not fit together")
    if not -10 <= low < high <= 10:
        raise ValueError('its "scaled" is damaged')
    if len({item.name for item in inputs + outputs}) < len(inputs + outputs):
        raise ValueError("two of its inputs and outputs have the same name")
    if sum(layer.weights.size for layer in layers) > MAX_WEIGHTS:
        raise ValueError(f"it has more than the {MAX_WEIGHTS:,} weights that are allowed")
    return NeuralNetwork(inputs, outputs, layers, (low, high), about)


def _ranges(items: Any) -> list[Range]:
    ranges = [
        Range(i["name"], float(i["lowest"]), float(i["highest"]), str(i["unit"])) for i in items
    ]
    for name, lowest, highest, _ in ranges:
        is_name = isinstance(name, str) and name.isascii() and name.isidentifier()
        if not is_name or name in RESERVED_NAMES or not 1e-100 < highest - lowest < math.inf:
            raise ValueError
    if not ranges:
        raise ValueError
    return ranges


def _layer(weights: Any, biases: Any, activation: str) -> Layer:
    layer = Layer(np.array(weights, float), np.array(biases, float), activation)
    is_shaped = layer.weights.ndim == 2 and layer.biases.shape == layer.weights.shape[1:]
    if (
        not is_shaped
        or activation not in ACTIVATIONS
        or not all((abs(a) < 1e12).all() for a in layer[:2])
    ):
        raise ValueError
    return layer
