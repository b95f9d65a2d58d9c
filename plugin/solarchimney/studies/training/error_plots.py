"""A neural network's answers on its test examples, beside the true values."""

import math
from collections.abc import Callable

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from solarchimney.report import plots
from solarchimney.studies.training.fitting import Fit, TrainingData

_MAX_PANELS = 12


def parity(fit: Fit, data: TrainingData) -> bytes:
    def draw(axes: Axes, actual: pd.Series, predicted: pd.Series, label: str) -> None:
        axes.axline((actual.mean(), actual.mean()), slope=1, color=plots.OUTDOORS, linewidth=0.8)
        axes.plot(actual, predicted, ".", color=plots.WITH, markersize=4, alpha=0.6)
        axes.set_xlabel(f"True {label}")
        plots.finish(axes, "Neural network", margin=0.05)

    return _panels(fit, data, draw)


def errors(fit: Fit, data: TrainingData) -> bytes:
    def draw(axes: Axes, actual: pd.Series, predicted: pd.Series, label: str) -> None:
        axes.hist(predicted - actual, bins=min(40, len(actual)), color=plots.WITH)
        axes.set_axisbelow(True)
        axes.set_xlabel(f"Error of {label}")
        plots.finish(axes, "Examples", margin=0.05)

    return _panels(fit, data, draw)


def _panels(
    fit: Fit, data: TrainingData, draw: Callable[[Axes, pd.Series, pd.Series, str], None]
) -> bytes:
    names = fit.actual.columns[:_MAX_PANELS]
    across = min(len(names), 3)
    down = math.ceil(len(names) / across)
    figure = Figure(figsize=(1.2 + 3.4 * across, 0.4 + 3.0 * down), layout="constrained")
    figure.suptitle(f"{len(fit.actual)} examples that were not trained on")
    for place, name in enumerate(names, start=1):
        unit = data.units.get(name, "1")
        label = plots.plain(name if unit == "1" else f"{name} ({unit})")
        draw(figure.add_subplot(down, across, place), fit.actual[name], fit.predicted[name], label)
    return plots.png(figure)
