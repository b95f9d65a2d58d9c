"""The file of a trained neural network. It is JSON, so reading one runs no code."""

import json
from pathlib import Path

from solarchimney.errors import InputError
from solarchimney.files.reading import read_text
from solarchimney_fmu.neural_networks.feedforward import NeuralNetwork, from_data

MAX_MEGABYTES = 10


def read_network(path: Path) -> NeuralNetwork:
    text = read_text(path, "neural network file", MAX_MEGABYTES).content
    try:
        return from_data(json.loads(text))
    except json.JSONDecodeError as error:
        cause = f"it is damaged or cut short at line {error.lineno}"
    except RecursionError:
        cause = "it is nested too deeply"
    except ValueError as error:
        cause = str(error)
    raise InputError(
        f"{path}: the neural network cannot be used, as {cause}. Restore it, or train again."
    )
