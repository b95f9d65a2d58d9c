"""Where to try next, from quadratic fits to the designs about the best so far.

A step leads away from the centre, and is measured in radii of the region that is trusted.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy.optimize

#: Of the curvature, against a point's misfit. It makes the fit a plane where points are few.
_RIDGE = 3e-3
#: How far a step may go, and what it aims to have to spare, as a multiple of the fit's misfit.
_AIMS = ((1, 0.5), (2, 1), (0.5, 1), (1, 2), (0.25, 0.5))
_LEAST_MISFIT, _MOST_MISFIT = 1e-3, 0.03


class Quadratic(NamedTuple):
    constant: float
    gradient: np.ndarray
    hessian: np.ndarray
    misfit: float
    steps: np.ndarray  # that it was fitted to
    residuals: np.ndarray

    def value(self, step: np.ndarray) -> float:
        return float(self.constant + step @ (self.gradient + self.hessian @ step / 2))

    def corrected(self, step: np.ndarray) -> float:
        """By the residuals of the nearest points, so that it is exact at each."""
        weights = 1 / (((self.steps - step) ** 2).sum(axis=1) + 1e-9) ** 3
        return self.value(step) + float(np.average(self.residuals, weights=weights))

    def slope(self, step: np.ndarray) -> np.ndarray:
        return np.asarray(self.gradient + self.hessian @ step)


def fitted(steps: np.ndarray, values: np.ndarray) -> Quadratic:
    """By least squares, in which points count less the further out they lie."""
    size = steps.shape[1]
    rows, columns = np.triu_indices(size)
    terms = np.column_stack([np.ones(len(steps)), steps, steps[:, rows] * steps[:, columns]])
    weights = 1 / (0.25 + (steps**2).mean(axis=1)) ** 1.5
    weights /= weights.max()
    ridge = np.diag([0, *[1e-3 * _RIDGE] * size, *[_RIDGE] * len(rows)])
    found = np.linalg.lstsq(
        np.vstack([terms * weights[:, None], ridge]),
        np.concatenate([values * weights, np.zeros(len(ridge))]),
        rcond=None,
    )[0]
    upper = np.zeros((size, size))
    upper[rows, columns] = found[1 + size :]
    residuals = values - terms @ found
    misfit = np.sqrt(np.average(residuals**2, weights=weights**2)).clip(_LEAST_MISFIT, _MOST_MISFIT)
    return Quadratic(found[0], found[1 : 1 + size], upper + upper.T, misfit, steps, residuals)


class Region:
    """Its points go from 0 to 1 along each span. A design passes unless its surplus is below 0."""

    def __init__(
        self,
        points: np.ndarray,
        costs: np.ndarray,
        surpluses: np.ndarray,
        centre: np.ndarray,
        radius: float,
        bounds: np.ndarray,
    ) -> None:
        self._centre, self._radius, steps = centre, radius, (points - centre) / radius
        self._cost, self._surplus = fitted(steps, costs), fitted(steps, surpluses)
        self._lowest, self._highest = (bounds - centre) / radius

    def cheapest(self) -> Iterator[np.ndarray]:
        """That the fit lets pass, by bolder and by more careful steps."""
        return (self._centre + self._radius * self._cheapest(*aim) for aim in _AIMS)

    def mended(self, point: np.ndarray, reach: float = math.inf) -> np.ndarray:
        """The nearest to it that only just passes."""
        step = self._to_the_edge((point - self._centre) / self._radius, reach, 1)
        return np.asarray(self._centre + self._radius * step)

    def any_on_the_edge(self, chance: np.random.Generator) -> Iterator[np.ndarray]:
        while True:
            step = chance.uniform(-1, 1, len(self._centre))
            yield self.mended(self._centre + self._radius * step, 2)

    def _bounds(self, reach: float) -> tuple[np.ndarray, np.ndarray]:
        return np.maximum(self._lowest, -reach), np.minimum(self._highest, reach)

    def _cheapest(self, reach: float, spare: float) -> np.ndarray:
        scale = 1 / (float(np.linalg.norm(self._cost.gradient)) + 1e-9)
        found = scipy.optimize.minimize(
            lambda step: scale * (self._cost.value(step) - self._cost.constant),
            np.zeros(len(self._lowest)),
            jac=lambda step: scale * self._cost.slope(step),
            method="SLSQP",
            bounds=scipy.optimize.Bounds(*self._bounds(reach)),
            constraints={
                "type": "ineq",
                "fun": lambda step: self._surplus.value(step) - spare * self._surplus.misfit,
                "jac": self._surplus.slope,
            },
            options={"maxiter": 30, "ftol": 1e-5},
        )
        return self._to_the_edge(np.nan_to_num(found.x), reach, spare)

    def _to_the_edge(self, step: np.ndarray, reach: float, spare: float) -> np.ndarray:
        """By Newton's method; or as near to it as the bounds allow."""
        low, high = self._bounds(reach)
        for _ in range(4):
            step = step.clip(low, high)
            lack = spare * self._surplus.misfit - self._surplus.corrected(step)
            way = self._surplus.slope(step) * np.sign(lack)
            way[((step <= low) & (way < 0)) | ((step >= high) & (way > 0))] = 0
            step = step + abs(lack) * way / (way @ way + 1e-12)
        return np.asarray(step.clip(low, high))
