"""A result against the varied keys. A line joins only cases that differ in one number."""

import textwrap
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from solarchimney.compliance.method import FAIL
from solarchimney.report import plots
from solarchimney.studies.sweeping.measures import Measure
from solarchimney.studies.sweeping.outcomes import Outcomes

MAX_PANELS, MAX_POINTS = 8, 5000
_WIDTH = 6.2  # inches; a wider plot would have to be scrolled on a phone
_MARKERS = "osD^vP>"
_MAX_SMALL_MULTIPLES, _MANY_POINTS, _MAX_WORDS = 4, 200, 30
_GREY = "#999999"


class Series(NamedTuple):
    label: str
    cases: pd.Index
    number: int | None  # of its colour; None is grey
    is_joined: bool


class Panel(NamedTuple):
    title: str
    key: str
    series: list[Series]


class Layout:
    """Which cases go in which panel and series, for all of a sweep's plots."""

    def __init__(self, found: Outcomes, places: Mapping[str, str]) -> None:
        self._found, self._places = found, places
        counts = {key: found.table[key].nunique() for key in found.varying}
        # Along the axis goes the number with the most values.
        across, *others = sorted(counts, key=lambda k: (not found.is_number(k), -counts[k]))
        most = (len(_MARKERS), _MAX_SMALL_MULTIPLES)
        is_small = (
            len(others) <= 2
            and all(counts[key] <= limit for key, limit in zip(others, most, strict=False))
            and len(found.table) <= MAX_POINTS
        )
        self.notes: list[str] = []
        if is_small and not found.is_sample:
            self.panels = list(self._of_a_small_grid(across, others))
        else:
            self.panels = list(self._for_each_key())

    def _of_a_small_grid(self, across: str, others: list[str]) -> Iterator[Panel]:
        is_joined = self._found.is_number(across)
        for title, cases in self._split(self._found.table, others[1:]):
            series = enumerate(self._split(cases, others[:1]))
            yield Panel(
                title,
                across,
                [Series(label, own.index, n, is_joined) for n, (label, own) in series],
            )

    def _for_each_key(self) -> Iterator[Panel]:
        found = self._found
        keys = [key for key in found.varying if key != "weather"] or ["weather"]
        shown = found.done.sample(min(len(found.done), MAX_POINTS), random_state=0).sort_index()
        by = ["weather"] * (1 < shown["weather"].nunique() <= len(_MARKERS))
        reference = found.ranked[0]
        if found.is_sample:
            self.notes.append(
                "Each point is a case of the sample. Its cases differ in every parameter at once, "
                "so they are not joined."
                if len(keys) > 1
                else "Each point is a case of the sample."
            )
        elif len(found.varying) > 1:
            self.notes.append(
                f"The coloured points change one parameter at a time, from case {reference}. The "
                "grey ones are the other cases."
            )
        if len(shown) < len(found.done):
            self.notes.append(f"The plots show {len(shown):,} of the cases, picked at random.")
        if len(keys) > MAX_PANELS:
            self.notes.append(f"They show the first {MAX_PANELS} of the {len(keys)} parameters.")
        for key in keys[:MAX_PANELS]:
            cases, series = shown, []
            if not found.is_sample:
                fixed = [other for other in found.varying if other not in (key, *by)]
                cases = found.table[
                    (found.table[fixed] == found.table.loc[reference, fixed]).all(axis=1)
                ]
                series = [Series("", shown.index.difference(cases.index), None, False)]
                cases = cases.iloc[:: len(cases) // MAX_POINTS + 1]
            is_joined = found.is_number(key) and not found.is_sample
            series += [
                Series(label, own.index, number, is_joined)
                for number, (label, own) in enumerate(self._split(cases, by))
            ]
            yield Panel("", key, series)

    def _split(self, cases: pd.DataFrame, keys: list[str]) -> Iterator[tuple[str, pd.DataFrame]]:
        """By the one key in `keys`, if there is one. Each part comes with its label."""
        if not keys:
            yield "", cases
            return
        (key,), found = keys, self._found
        quantity = found.quantities[key]
        values = found.table[key].drop_duplicates().tolist()
        for value in sorted(values) if found.is_number(key) else values:
            label = f"{quantity._replace(unit='1', per='').label(found.units)}: "
            label += quantity.text(value, found.units)
            yield self._places[value] if key == "weather" else label, cases[cases[key] == value]

    def picture(self, measure: Measure) -> plots.Picture:
        across = min(len(self.panels), 2)
        rows = -(-len(self.panels) // across)
        height = 0.6 + rows * (2.1 if rows == 1 else 1.65)
        figure = plots.Plot(figsize=(_WIDTH, height), layout="constrained")
        legend: dict[str, Line2D] = {}
        for place, panel in enumerate(self.panels):
            first = figure.axes[0] if place else None
            axes = figure.add_subplot(rows, across, place + 1, sharey=first)
            legend |= self._draw(axes, panel, measure)
            words = measure.quantity.label(self._found.units) * (place % across == 0)
            plots.finish(axes, textwrap.fill(words, 22 if rows == 1 else 17), margin=0.06)
        if measure.verdicts is not None and (measure.verdicts == FAIL).any():
            legend["Open marker: misses this rule"] = Line2D(
                [], [], color=plots.LIMIT, marker="o", linestyle="", markerfacecolor="white"
            )
        if legend:
            longest = max(map(len, legend))
            labels = [plots.plain(textwrap.fill(label, 70)) for label in legend]
            figure.legend(
                *(legend.values(), labels),
                loc="outside upper left",
                ncols=3 if longest < 30 else 2 if longest < 44 else 1,
                frameon=False,
                fontsize="small",
                columnspacing=1.2,
            )
        return plots.Picture(measure.title, figure)

    def _draw(self, axes: Axes, panel: Panel, measure: Measure) -> dict[str, Line2D]:
        units, legend = self._found.units, {}
        along = self._along(axes, panel.key)
        values = measure.quantity.value(measure.values, units)
        misses = (
            pd.Series(False, values.index) if measure.verdicts is None else measure.verdicts == FAIL
        )
        coloured = sum(series.number is not None for series in panel.series)
        for label, cases, number, is_joined in panel.series:
            x = along[cases].sort_values()
            if number is not None and not self._found.is_number(panel.key):  # side by side
                x = x + 0.5 * ((number + 0.5) / coloured - 0.5)
            y, is_open = values[x.index], misses[x.index]
            colour = _GREY if number is None else plots.SERIES[number]
            is_cloud = len(x) > _MANY_POINTS
            look: dict[str, Any] = {"color": colour, "marker": _MARKERS[number or 0]}
            size = 2.5 if is_cloud else 4 if number is None else 6
            if is_joined:  # a case that did not run leaves a gap
                axes.plot(x, y, color=colour, linewidth=1.4)
            for chosen, face in ((is_open, "white"), (~is_open, colour)):
                axes.plot(
                    *(x[chosen], y[chosen]),
                    linestyle="",
                    markerfacecolor=face,
                    markersize=size,
                    alpha=0.5 if is_cloud else 1,
                    **look,
                )
            if label and y.notna().any():
                legend[label] = Line2D([], [], linestyle="-" if is_joined else "", **look)
        if measure.level:
            level, label = measure.level
            style = ":" if measure.verdicts is None else "--"
            legend[label] = axes.axhline(
                measure.quantity.value(level, units), color=plots.LIMIT, linestyle=style, zorder=1
            )
        axes.ticklabel_format(axis="y", style="plain", useOffset=False)
        axes.set_title(plots.plain(textwrap.fill(panel.title, 32)), fontsize="medium")
        return legend

    def _along(self, axes: Axes, key: str) -> pd.Series:
        """Each case's place on the axis, which this labels."""
        found, is_narrow = self._found, len(self.panels) > 1
        quantity, column = found.quantities[key], found.table[key]
        axes.set_xlabel(
            plots.plain(textwrap.fill(quantity.label(found.units), 34 if is_narrow else 70))
        )
        if found.is_number(key):
            along: pd.Series = quantity.value(column, found.units)
            is_whole = bool((along == along.round()).all())
            axes.xaxis.set_major_locator(
                MaxNLocator(5 if is_narrow else 8, steps=[1, 2, 5, 10], integer=is_whole)
            )
            return along
        numbers, values = pd.factorize(column)
        words = [
            self._places[value] if key == "weather" else quantity.cell(value, found.units)
            for value in values.tolist()
        ]
        step = len(words) // _MAX_WORDS + 1
        words = [textwrap.fill(word, 24, max_lines=2) for word in words[::step]]
        is_crowded = len(words) * max(map(len, "\n".join(words).splitlines())) > (
            30 if is_narrow else 62
        )
        axes.set_xticks(
            np.arange(0, len(values), step),
            list(map(plots.plain, words)),
            rotation=30 * is_crowded,
            ha="right" if is_crowded else "center",
        )
        axes.set_xlim(-0.5, len(values) - 0.5)
        return pd.Series(numbers, column.index, float)
