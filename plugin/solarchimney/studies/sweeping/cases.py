"""The cases of a sweep: a grid, or a sample that fills the space."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from solarchimney.errors import InputError
from solarchimney.studies.variation import Span, Variation, sobol
from solarchimney_fmu.contract.declarations import Count
from solarchimney_fmu.models import catalogue

MAX_CASES = 1_000_000
_POINTS = 5  # along a span of a grid, unless it says otherwise


def designs(
    varied: Mapping[str, Variation], samples: int | None, seed: int, weathers: int
) -> list[tuple[Any, ...]]:
    """For each design, its value of each key."""
    counts = [(v.points or _POINTS) if isinstance(v, Span) else len(v) for v in varied.values()]
    count = weathers * (math.prod(counts) if samples is None else samples)
    if not 1 <= count <= MAX_CASES:
        raise InputError(
            f"A sweep may have 1 to {MAX_CASES:,} cases, and this has {count:,}. Vary fewer "
            "keys, or take a sample with --samples."
        )
    if samples is None:
        axes = (
            [_tidy(x) for x in np.linspace(*v[:2], points)] if isinstance(v, Span) else v
            for v, points in zip(varied.values(), counts, strict=True)
        )
        return list(itertools.product(*axes))
    if not varied:
        raise InputError("A sample needs something to vary. Add --vary, as in --vary length=1:4.")
    shares = sobol(dict.fromkeys(varied, (0.0, 1.0)), samples, seed)
    columns = ([_at(v, share) for share in shares[key]] for key, v in varied.items())
    return list(zip(*columns, strict=True))


def by_structure(keys: Sequence[str], rows: list[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """In an order that puts designs with the same equations side by side, to share batches."""
    counts = {item.name for model in catalogue().values() for item in model.declared(Count)}
    is_count = [key.rpartition(".")[2].lower() in counts for key in keys]

    def structure(row: tuple[Any, ...]) -> str:
        pairs = zip(row, is_count, strict=True)
        return repr([value for value, counted in pairs if counted or isinstance(value, str | bool)])

    return sorted(rows, key=structure)


def _at(variation: Variation, share: float) -> Any:
    if not isinstance(variation, Span):
        return variation[int(share * len(variation))]
    if variation.points:
        share = int(share * variation.points) / (variation.points - 1)
    return _tidy(variation.lowest + share * (variation.highest - variation.lowest))


def _tidy(value: float) -> float:
    """So that the table shows the very number that was run."""
    return float(f"{value:.7g}")
