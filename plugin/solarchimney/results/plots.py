"""The report's figures."""

import base64
import io
from collections.abc import Mapping
from typing import NamedTuple

import matplotlib.dates
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from solarchimney.timeseries import middles

WITH, WITHOUT, OUTDOORS, SUN = "#0072b2", "#d55e00", "#777777", "#e69f00"
WIDTH = 9.0  # inches
_DAY = pd.Timedelta(days=1)


class Picture(NamedTuple):
    title: str
    source: str  # a data URL


#: A line: its label, its values and its colour.
Line = tuple[str, pd.Series, str]


def warmest_week(table: pd.DataFrame, outdoors: str) -> pd.DataFrame:
    """The seven whole days with the highest mean of a column, or all if there are no more."""
    days = middles(table).normalize()
    means = table[outdoors].groupby(days).mean()
    if len(means) <= 7:
        return table
    last = means.index[int(np.nanargmax(means.rolling(7).mean()))]
    return table.loc[np.asarray((days > last - 7 * _DAY) & (days <= last))]


def over_time(title: str, panels: Mapping[str, list[Line]]) -> Picture:
    """One panel for each quantity, above one another."""
    figure = Figure(figsize=(WIDTH, 0.5 + 1.9 * len(panels)), layout="constrained")
    all_axes = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    for axes, (quantity, lines) in zip(all_axes, panels.items(), strict=True):
        for label, values, colour in lines:
            axes.plot(values.index, values, color=colour, linewidth=1.2, label=label)
        _finish(axes, quantity, legend=len(lines) > 1)
    _date_axis(all_axes[-1])
    return picture(title, figure)


def duration_curves(title: str, panels: Mapping[str, list[Line]], step: pd.Timedelta) -> Picture:
    figure = Figure(figsize=(WIDTH, 3.0), layout="constrained")
    all_axes = figure.subplots(1, len(panels), squeeze=False)[0]
    for axes, (quantity, lines) in zip(all_axes, panels.items(), strict=True):
        for label, values, colour in lines:
            hours = np.arange(1, len(values) + 1) * (step / pd.Timedelta(hours=1))
            axes.plot(hours, np.sort(values)[::-1], color=colour, label=label)
        axes.set_xlabel("Hours at or above the value")
        _finish(axes, quantity, legend=len(lines) > 1)
    return picture(title, figure)


def hour_by_day(title: str, values: pd.Series, quantity: str) -> Picture:
    starts = middles(values)
    grid = values.groupby([starts.hour, starts.normalize()]).mean().unstack()
    grid = grid.reindex(index=range(24), columns=pd.date_range(grid.columns[0], grid.columns[-1]))
    figure = Figure(figsize=(WIDTH, 2.9), layout="constrained")
    axes = figure.subplots()
    edges = pd.date_range(grid.columns[0], periods=grid.shape[1] + 1)
    mesh = axes.pcolormesh(
        edges, np.arange(25), grid.to_numpy(), cmap="Blues", vmin=0, vmax=max(values.max(), 0.1)
    )
    figure.colorbar(mesh, label=quantity, pad=0.01)
    axes.set(ylabel="Hour of the day", yticks=range(0, 25, 6))
    _date_axis(axes)
    return picture(title, figure)


def _finish(axes: Axes, quantity: str, legend: bool) -> None:
    axes.set_ylabel(quantity)
    axes.margins(x=0)
    axes.grid(color="#e5e5e5")
    axes.spines[["top", "right"]].set_visible(False)
    if legend:
        axes.legend(loc="lower left", bbox_to_anchor=(0, 0.97), ncols=3, frameon=False)


def _date_axis(axes: Axes) -> None:
    """Without years: those of a typical weather file mean nothing."""
    first, last = axes.get_xlim()
    if last - first > 120:
        locator: matplotlib.dates.DateLocator = matplotlib.dates.MonthLocator(
            interval=int((last - first) / 400) + 1
        )
    else:
        locator = matplotlib.dates.DayLocator(interval=int((last - first) / 10) + 1)
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(matplotlib.dates.DateFormatter("%d %b"))


def picture(title: str, figure: Figure) -> Picture:
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=150, metadata={"Software": None})
    return Picture(title, f"data:image/png;base64,{base64.b64encode(image.getvalue()).decode()}")
