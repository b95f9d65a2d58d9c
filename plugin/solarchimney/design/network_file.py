"""The file of a trained network. It is JSON, so reading one runs no code."""

import json
from pathlib import Path

from solarchimney.errors import InputError
from solarchimney.files.reading import read_text
from solarchimney_fmu.neural_networks.feedforward import Network, from_data

MOST_MEGABYTES = 10


def read_network(path: Path) -> Network:
    text = read_text(path, "network file", MOST_MEGABYTES).content
    try:
        return from_data(json.loads(text))
    except json.JSONDecodeError as error:
        cause = f"it is damaged or cut short at line {error.lineno}"
    except RecursionError:
        cause = "it is nested too deeply"
    except ValueError as error:
        cause = str(error)
    raise InputError(f"{path}: the network cannot be used, as {cause}. Restore it, or train again.")
