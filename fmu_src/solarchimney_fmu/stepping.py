"""The time stepper's settings, and the stepper of the Python FMU.

runtime/stepper.c is the same method for the native FMUs, and explains it. The two must take the
same sub-steps, or the flavours would differ by the tolerance.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

#: A sub-step's error may be this share of a state's nominal value plus its magnitude.
TOLERANCE = 2e-4
#: After this many tries a step counts as failed.
MOST_SUBSTEPS = 100_000

Vector: TypeAlias = NDArray[np.float64]
Function: TypeAlias = Callable[[Vector], Vector]


def integrate(
    rates: Function, jacobian: Function, nominals: Vector, x: Vector, span: float, first: float
) -> tuple[Vector, float] | None:
    """The states after `span` seconds and the sub-step that suited the start, or None."""
    remaining, h, moved = span, first, True
    for _ in range(MOST_SUBSTEPS):
        if moved:
            slope, linearised = rates(x), jacobian(x)
        is_last = 1.05 * h >= remaining
        h = remaining if is_last else h
        with np.errstate(all="ignore"):
            after, last_stage = _rodas3(rates, x, slope, linearised, h)
            errors = np.abs(last_stage) / (TOLERANCE * (nominals + np.abs(x)))
            error = errors.max(initial=0.0) if np.isfinite(after).all() else np.inf
            suited = h * float(np.clip(0.9 / np.cbrt(error), 0.1, 6.0))
        if moved := bool(error <= 1):
            first = suited if remaining == span else first
            x, remaining = after, remaining - h
            if is_last:
                return x, first
        h = suited
    return None


def _rodas3(
    rates: Function, x: Vector, slope: Vector, linearised: Vector, h: float
) -> tuple[Vector, Vector]:
    try:
        inverse = np.linalg.inv(2 / h * np.eye(len(x)) - linearised)
    except np.linalg.LinAlgError:
        return x + np.nan, x + np.nan
    k1 = inverse @ slope
    k2 = inverse @ (slope + 4 * k1 / h)
    k3 = inverse @ (rates(x + 2 * k1) + (k1 - k2) / h)
    k4 = inverse @ (rates(x + 2 * k1 + k3) + (k1 - k2 - 8 / 3 * k3) / h)
    return x + 2 * k1 + k3 + k4, k4
