"""What `--vary` says: the keys to vary, each over a span of numbers or a list of values."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from solarchimney.errors import InputError

#: By key: a list of values, a pair of bounds, or text such as "1:4", "1:4:7" or "steel,concrete".
Vary: TypeAlias = Mapping[str, str | Iterable[Any]]

_MAX_VALUES = 1_000_000


class Span(NamedTuple):
    lowest: float
    highest: float
    points: int | None = None  # of a grid


Variation: TypeAlias = Span | list[Any]


def variations(vary: Vary | None) -> dict[str, Variation]:
    return {key.strip(): _variation(key, given) for key, given in (vary or {}).items()}


def _variation(key: str, given: object) -> Variation:
    if isinstance(given, str) and ":" in given:
        return _span(key, given)
    if (
        isinstance(given, tuple)
        and len(given) == 2
        and {type(end) for end in given} <= {int, float}
    ):
        return _span(key, f"{given[0]}:{given[1]}")
    if isinstance(given, str):
        values = [_value(word.strip()) for word in given.split(",") if word.strip()]
    else:
        listed = given if isinstance(given, Iterable) else [given]
        values = [item.item() if isinstance(item, np.generic) else item for item in listed]
    if not values or not all(isinstance(value, str | int | float) for value in values):
        raise InputError(f"Give {key} some numbers or words to take, as in {key}=1,2,3.")
    return list(dict.fromkeys(values))


def _span(key: str, text: str) -> Span:
    try:
        lowest, highest, *points = text.split(":")
        span = Span(float(lowest), float(highest), *map(int, points))
        if -math.inf < span.lowest < span.highest < math.inf and (
            span.points is None or 2 <= span.points <= _MAX_VALUES
        ):
            return span
    except (TypeError, ValueError):
        pass
    raise InputError(
        f'The span "{text[:60]}" of {key} cannot be read. Write LOWEST:HIGHEST, as in {key}=1:4, '
        "or LOWEST:HIGHEST:POINTS with 2 or more points."
    )


def _value(word: str) -> object:
    for sort in (int, float):
        try:
            return sort(word)
        except ValueError:
            continue
    return {"true": True, "false": False}.get(word.lower(), word)


def sobol(ranges: Mapping[str, tuple[float, float]], count: int, seed: int) -> pd.DataFrame:
    """Points that fill a box evenly. A larger count gives the same points, and more."""
    from scipy.stats import qmc

    if seed < 0:
        raise InputError(f"The seed must not be negative; it is {seed}.")
    lowest, highest = np.array(list(ranges.values())).T
    shares = qmc.Sobol(len(ranges), seed=seed).random_base2((count - 1).bit_length())[:count]
    return pd.DataFrame(lowest + shares * (highest - lowest), columns=list(ranges))
