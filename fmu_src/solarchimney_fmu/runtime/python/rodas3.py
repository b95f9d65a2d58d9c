"""The time stepper of the Python FMU.

runtime/c/stepper.c is the same method for the native FMUs, and explains it. The two must take the
same sub-steps, or the flavours would differ by the tolerance.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solarchimney_fmu.runtime.error_control import (
    ATTEMPTS_BEFORE_TIGHTENING,
    MAX_GROWTH,
    MAX_STRICTNESS,
    MAX_SUBSTEPS,
    SHORTEST_SUBSTEP,
    TOLERANCE,
    TRANSIENT_WEIGHT,
    steady_progress,
)

Vector: TypeAlias = NDArray[np.float64]
Function: TypeAlias = Callable[[Vector], Vector]


def integrate(
    rates: Function,
    jacobian: Function,
    nominals: Vector,
    x: Vector,
    span: float,
    first: float,
    *,
    may_oscillate: bool = False,
) -> tuple[Vector, float] | None:
    """The states after `span` seconds and the sub-step that suited the start, or None."""
    start, remaining, h, moved = x, span, first, True
    strictness, left_before = 1.0, span
    for attempts in range(1, MAX_SUBSTEPS + 1):
        if is_stuck := not moved and h < SHORTEST_SUBSTEP:
            x, remaining, h, moved = start, span, first, True
        is_slow = False
        if attempts % ATTEMPTS_BEFORE_TIGHTENING == 0:
            is_slow = left_before - remaining < steady_progress(may_oscillate) * span
            left_before = remaining
        if (is_slow or is_stuck) and strictness < MAX_STRICTNESS:
            strictness *= 10
        if moved:
            slope, linearised = rates(x), jacobian(x)
        is_last = 1.05 * h >= remaining
        h = remaining if is_last else min(h, remaining / 2)
        with np.errstate(all="ignore"):
            after, lasting = _rodas3(rates, x, slope, linearised, h, remaining - h)
            errors = lasting / (TOLERANCE * (nominals + np.abs(x)))
            error = (
                strictness * errors.max(initial=0.0)
                if np.isfinite(after + errors).all()
                else np.inf
            )
            suited = h * float(np.clip(0.9 / np.cbrt(error), 0.1, MAX_GROWTH))
        if moved := bool(error <= 1):
            first = suited if remaining == span else first
            x, remaining = after, remaining - h
            if is_last:
                return x, first
        h = suited
    return None


def _rodas3(
    rates: Function, x: Vector, slope: Vector, linearised: Vector, h: float, left: float
) -> tuple[Vector, Vector]:
    def shifted_inverse(shift: float) -> Vector:
        try:
            return np.asarray(np.linalg.inv(shift * np.eye(len(x)) - linearised), float)
        except np.linalg.LinAlgError:
            return linearised + np.nan

    inverse = shifted_inverse(2 / h)
    k1 = inverse @ slope
    k2 = inverse @ (slope + 4 * k1 / h)
    k3 = inverse @ (rates(x + 2 * k1) + (k1 - k2) / h)
    k4 = inverse @ (rates(x + 2 * k1 + k3) + (k1 - k2 - 8 / 3 * k3) / h)
    lasting = np.abs(k4)
    if left > 0:
        decay = 2 / left * shifted_inverse(2 / left)
        lasting = np.abs(decay @ (decay @ k4)) + TRANSIENT_WEIGHT * lasting
    return x + 2 * k1 + k3 + k4, lasting
