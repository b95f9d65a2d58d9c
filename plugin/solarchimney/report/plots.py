"""Kinds of figure, in one style."""

import base64
import io
import warnings
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import matplotlib.dates
import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import MaxNLocator

from solarchimney.common.timeseries import midpoints

WITH, WITHOUT, OUTDOORS, SUN, LIMIT = "#0072b2", "#d55e00", "#777777", "#e69f00", "#000000"
PLAIN_STACK, WINDOW = "#009e73", "#cc79a7"
SERIES = (WITH, WITHOUT, PLAIN_STACK, SUN, WINDOW, "#56b4e9", OUTDOORS)
WIDTH = 9.0  # inches
_TITLE_HEIGHT = 0.35  # inches
_SHOWN_DPI = 100


class Plot(Figure):
    """A figure that a notebook can show, although pyplot has set up no backend for it."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return png(self), {"width": round(self.get_figwidth() * _SHOWN_DPI)}


class Picture(NamedTuple):
    title: str
    figure: Figure

    @property
    def source(self) -> str:
        """A data URL."""
        return f"data:image/png;base64,{base64.b64encode(png(self.figure)).decode()}"


class Line(NamedTuple):
    label: str
    values: pd.Series  # over its index
    colour: str
    style: str = "-"  # as matplotlib's: "--" is dashed, and "o" is points
    #: The low and the high end of its error band, over the same index.
    band: Sequence[pd.Series] = ()


class Panel(NamedTuple):
    across: str
    up: str
    lines: list[Line]


#: The lines of each panel, by the quantity on its upright axis.
Panels = Mapping[str, list[Line]]


def over_time(title: str, panels: Panels) -> Picture:
    """The panels above one another."""
    height = 0.3 + 1.8 * len(panels)
    figure = Plot(figsize=(WIDTH, height))
    edges = {"left": 0.105, "right": 0.97, "bottom": 0.3 / height, "top": 1 - 0.33 / height}
    grid = figure.subplots(
        len(panels), sharex=True, squeeze=False, gridspec_kw=edges | {"hspace": 0.3}
    )
    for axes, (quantity, lines) in zip(grid[:, 0], panels.items(), strict=True):
        _draw(axes, lines)
        finish(axes, quantity, legend_columns=5 * (len(lines) > 1))
    _date_axis(grid[-1, 0])
    return Picture(title, figure)


def side_by_side(title: str, panels: Sequence[Panel], margin: float = 0.04) -> Picture:
    """Up to four panels in a row."""
    across = 4 if len(panels) in (4, 7, 8) else min(len(panels), 3)
    rows = -(-len(panels) // across)
    figure = Plot(figsize=(WIDTH, 0.5 + 2.7 * rows), layout="constrained")
    legend: dict[str, Artist] = {}
    for place, (name, quantity, lines) in enumerate(panels):
        axes = figure.add_subplot(rows, across, place + 1)
        _draw(axes, lines)
        axes.set_xlabel(plain(name))
        finish(axes, quantity, margin=margin)
        if isinstance(locator := axes.xaxis.get_major_locator(), MaxNLocator):
            locator.set_params(nbins=6 if across < 4 else 4)
        legend |= _handles(axes)
    if len(legend) > 1:
        columns = 4 if max(len(label) for label in legend) < 28 else 2
        shown = figure.legend(
            legend.values(),
            legend,
            loc="outside upper left",
            ncols=columns,
            frameon=False,
            markerscale=1.5,
        )
        for handle in filter(None, shown.legend_handles):
            handle.set_alpha(1)
    return Picture(title, figure)


def curves_and_week(title: str, across: str, curves: Panels, week: Panels, when: str) -> Picture:
    """A row for each quantity: its duration curves, and beside them its course through a week."""
    height = 0.8 + 1.1 * len(curves)
    figure = Plot(figsize=(WIDTH, height))
    edges = {"left": 0.095, "right": 0.965, "bottom": 0.45 / height, "top": 1 - 0.32 / height}
    grid = figure.subplots(
        *(len(curves), 2),
        sharex="col",
        sharey="row",
        squeeze=False,
        width_ratios=(2, 3),
        gridspec_kw=edges | {"hspace": 0.14, "wspace": 0.07},
    )
    legend: dict[str, Artist] = {}
    for (left, right), quantity in zip(grid, curves, strict=True):
        for axes, lines, label in ((left, curves[quantity], quantity), (right, week[quantity], "")):
            _draw(axes, lines)
            finish(axes, label)
            legend |= _handles(axes)
        left.locator_params(nbins=5)
        left.yaxis.set_label_coords(-0.15, 0.5)
    grid[-1, 0].set_xlabel(across)
    grid[-1, 1].set_xlabel(plain(when))
    _date_axis(grid[-1, 1], most_days=7)
    figure.legend(
        *(legend.values(), legend),
        loc="upper left",
        ncols=8,
        frameon=False,
        fontsize=9,
        borderpad=0,
        handlelength=1.5,
        handletextpad=0.4,
        columnspacing=1.1,
    )
    return Picture(title, figure)


def _handles(axes: Axes) -> dict[str, Artist]:
    """For a legend that several axes share."""
    bands: dict[str, Artist] = dict(zip(["90 % band"], axes.collections, strict=False))
    return {str(line.get_label()): line for line in axes.lines} | bands


def duration_curve(values: pd.Series, hours_each: float = 1.0) -> pd.Series:
    """The values from high to low, over the hours at or above each."""
    return pd.Series(np.sort(values)[::-1], np.arange(1, len(values) + 1) * hours_each)


def bars(title: str, panels: Panels) -> Picture:
    figure = Plot(figsize=(WIDTH, 2.9), layout="constrained")
    for place, (quantity, lines) in enumerate(panels.items(), start=1):
        axes = figure.add_subplot(1, len(panels), place)
        for number, (label, values, colour, *_) in enumerate(lines):
            places = np.arange(len(values)) + 0.8 * ((number + 0.5) / len(lines) - 0.5)
            axes.bar(places, values, 0.8 / len(lines), color=colour, label=label)
            axes.set_xticks(range(len(values)), values.index, fontsize="small")
        axes.set_axisbelow(True)
        finish(axes, quantity, legend_columns=2 * (len(lines) > 1), margin=0.02)
    return Picture(title, figure)


def hour_by_day(title: str, values: pd.Series, quantity: str) -> Picture:
    starts = midpoints(values)
    grid = values.groupby([starts.hour, starts.normalize()]).mean().unstack()
    grid = grid.reindex(index=range(24), columns=pd.date_range(grid.columns[0], grid.columns[-1]))
    figure = Plot(figsize=(WIDTH, 2.8))
    axes = figure.add_axes((0.085, 0.11, 0.81, 0.85))
    edges = pd.date_range(grid.columns[0], periods=grid.shape[1] + 1)
    mesh = axes.pcolormesh(
        edges, np.arange(25), grid.to_numpy(), cmap="Blues", vmin=0, vmax=max(values.max(), 0.1)
    )
    figure.colorbar(mesh, figure.add_axes((0.91, 0.11, 0.015, 0.85)), label=quantity)
    axes.set(ylabel="Hour of the day", yticks=range(0, 25, 6))
    _date_axis(axes)
    return Picture(title, figure)


def plain(text: str) -> str:
    """So that matplotlib takes a user's text neither for mathematics nor for a hidden label."""
    return text.replace("$", r"\$").replace("_", " ", text.startswith("_"))


def _draw(axes: Axes, lines: list[Line]) -> None:
    for label, values, colour, style, band in lines:
        if band:
            low, high = (end.to_numpy() for end in band)
            axes.fill_between(values.index.to_numpy(), low, high, color=colour, alpha=0.22, lw=0)
        is_cloud = style == "." and len(values) > 200
        axes.plot(
            *(values.index.to_numpy(), values.to_numpy(), style),
            color=colour,
            label=plain(label),
            linewidth=1.3,
            markersize=3 if is_cloud else 6 if style in (".", ".-") else 5,
            alpha=0.35 if is_cloud else 1,
        )


def finish(axes: Axes, quantity: str, legend_columns: int = 0, margin: float = 0) -> None:
    axes.set_ylabel(plain(quantity))
    axes.margins(x=margin)
    axes.grid(color="#e5e5e5")
    axes.spines[["top", "right"]].set_visible(False)
    if legend_columns:
        axes.legend(loc="lower left", bbox_to_anchor=(0, 0.95), ncols=legend_columns, frameon=False)


def _date_axis(axes: Axes, most_days: int = 10) -> None:
    """Without years: those of a typical weather file mean nothing."""
    first, last = axes.get_xlim()
    locator: matplotlib.dates.DateLocator
    if last - first > 120:
        locator = matplotlib.dates.MonthLocator(interval=int((last - first) / 400) + 1)
    elif last - first > 1.5:
        locator = matplotlib.dates.DayLocator(interval=int((last - first - 0.01) / most_days) + 1)
    else:
        locator = matplotlib.dates.AutoDateLocator()
    axes.xaxis.set_major_locator(locator)
    form = "%d %b" if last - first > 1.5 else "%H:%M"
    axes.xaxis.set_major_formatter(matplotlib.dates.DateFormatter(form))


def png(figure: Figure) -> bytes:
    image = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):  # of letters in a name that the font lacks
        figure.savefig(
            image,
            format="png",
            dpi=150,
            metadata={"Software": None},
            pil_kwargs={"compress_level": 3},
        )
    return image.getvalue()


def with_title(picture: Picture) -> Figure:
    """Its figure, made taller to hold the title that a page gives as a caption."""
    figure = picture.figure
    height = figure.get_figheight() + _TITLE_HEIGHT
    kept = figure.get_figheight() / height
    figure.set_figheight(height)
    for legend in figure.legends:
        legend.set_bbox_to_anchor((0, 0, 1, kept))
    if isinstance(layout := figure.get_layout_engine(), ConstrainedLayoutEngine):
        # The layout no longer makes room for a legend that has an anchor.
        feet = (legend.get_window_extent().y0 / figure.bbox.height for legend in figure.legends)
        layout.set(rect=(0, 0, 1, min(feet, default=kept)))
    else:
        for axes in figure.axes:
            left, bottom, width, tall = axes.get_position().bounds
            axes.set_position((left, bottom * kept, width, tall * kept))
    figure.suptitle(
        plain(picture.title), x=0.01, y=(1 + kept) / 2, ha="left", va="center", weight="bold"
    )
    return figure
