"""The report's figures of one zone."""

import dataclasses
import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from solarchimney.common.timeseries import HOUR, midpoints, step_of
from solarchimney.compliance import judge
from solarchimney.compliance.comfort import Adaptive, Comfort
from solarchimney.compliance.evidence import Evidence, NotAssessed
from solarchimney.compliance.outdoors import OutdoorTemperatures
from solarchimney.compliance.rules import Basis, Rule
from solarchimney.compliance.sides import PLAIN_STACK, SIDES, WINDOW, WITH, WITHOUT
from solarchimney.compliance.ventilation import Rate
from solarchimney.report import plots
from solarchimney.report.display_units import Units
from solarchimney.report.plots import Line, Picture

_SIDES = (
    ("Without chimney", WITHOUT, plots.WITHOUT),
    ("Windows", WINDOW, plots.WINDOW),
    ("Plain stack", PLAIN_STACK, plots.PLAIN_STACK),
    ("With chimney", WITH, plots.WITH),
)
_LIMIT_STYLES = ("--", ":", "-.")


@dataclasses.dataclass
class ZonePlots:
    columns: pd.DataFrame  # the zone's own
    facts: Mapping[str, Any]
    rules: Sequence[tuple[Basis, Rule]]  # those that fail come first
    outdoors: OutdoorTemperatures | None
    units: Units

    def all(self) -> dict[str, Picture]:
        """By the names that `Results.figures` gives them."""
        by_chimney = self.columns["chimney_air_changes"]
        weeks = ("typical_week", "worst_week") if len(self.weeks) > 1 else ("whole_run",)
        found = {
            "ventilation": plots.hour_by_day(
                "Ventilation due to the chimney", by_chimney, "Ventilation rate (ACH)"
            ),
            "durations": self._durations(),
            "comfort": self._comfort_chart(),
            **{n: self._week(*week) for n, week in zip(weeks, self.weeks.items(), strict=True)},
            "loads": self._loads(),
        }
        return {name: picture for name, picture in found.items() if picture is not None}

    @functools.cached_property
    def weeks(self) -> dict[str, np.ndarray]:
        """The steps of a typical and of the worst week, by title; of a short run, all."""
        days = midpoints(self.columns).normalize()
        daily = self.columns.groupby(days).mean()
        weekly = daily.asfreq("D").rolling(7).mean().dropna()
        if len(weekly) < 8:
            return {"Through the run": np.ones(len(days), bool)}
        traits = weekly[["outdoor_temperature", "chimney_air_changes"]]
        oddness = ((traits - traits.median()).abs() / (traits.std() + 1e-9)).sum(axis=1)
        ends: dict[str, Any] = {"A typical week": oddness.idxmin()}
        title, badness = "The worst week: the warmest indoors", weekly["zone_temperature"]
        for basis, rule in self.rules:
            shortfall = self._shortfall(basis, rule).reindex(daily.asfreq("D").index).fillna(0)
            if (by_week := shortfall.rolling(7).sum()[weekly.index]).any():
                title, badness = f"The worst week: furthest from meeting {rule.name}", by_week
                break
        ends[title] = badness.idxmax()
        week = pd.Timedelta(days=7)
        return {
            title: np.asarray((days > pd.Timestamp(last) - week) & (days <= pd.Timestamp(last)))
            for title, last in ends.items()
        }

    @functools.cached_property
    def _sides(self) -> list[tuple[str, str, str]]:
        return [item for item in _SIDES if item[1] in self.facts]

    def _room(self, basis: Basis, side: str = WITH) -> Evidence:
        return judge.evidence(self.columns, self.facts, basis, side, self.outdoors)

    def _series(self, values: np.ndarray) -> pd.Series:
        return pd.Series(values, self.columns.index)

    def _shortfall(self, basis: Basis, rule: Rule) -> pd.Series:
        """By day."""
        try:
            margins = rule.method.judged(self._room(basis)).hourly_margins
        except NotAssessed:
            return pd.Series(dtype=float)
        return (-margins).clip(lower=0).groupby(pd.DatetimeIndex(margins.index).normalize()).sum()

    def _required(self, shaped: Callable[[Evidence, pd.Series], pd.Series]) -> list[Line]:
        lines: list[Line] = []
        for basis, rule in self.rules:
            if isinstance(rule.method, Rate) and len(lines) < len(_LIMIT_STYLES):
                room = self._room(basis)
                if room.people.any() or not rule.method.number("per_person"):
                    changes = self._series(rule.method.with_numbers().required(room))
                    values = shaped(room, changes * room.volume / self.facts["volume"])
                    lines.append(Line(rule.name, values, plots.LIMIT, _LIMIT_STYLES[len(lines)]))
        return lines

    def _of_sides(
        self, measure: str, unit: str, shaped: Callable[[pd.Series], pd.Series]
    ) -> list[Line]:
        return [
            Line(label, shaped(self.units.value(self.columns[name], unit)), colour)
            for label, side, colour in _SIDES
            if (name := measure + SIDES[side].suffix) in self.columns
        ]

    @functools.cached_property
    def _basis(self) -> Basis:
        """The basis on which the pictures count the outdoor air."""
        of_rates = (basis for basis, rule in self.rules if isinstance(rule.method, Rate))
        return next(of_rates, Basis({"count_infiltration": True}))

    def _air(self, shaped: Callable[[pd.Series], pd.Series]) -> list[Line]:
        hourly = 3600 / self.facts["volume"]
        return [
            Line(
                label,
                shaped(hourly * self._series(self._room(self._basis, side).counted_air)),
                colour,
            )
            for label, side, colour in self._sides
        ]

    def _air_label(self) -> str:
        counted = "with" if self._basis.count_infiltration else "without"
        return f"Ventilation rate (ACH),\n{counted} infiltration"

    def _durations(self) -> Picture:
        room = self._room(self._basis)
        hours = "occupied hours" if room.occupied.any() else "hours"
        when = None if room.occupied.any() else np.ones(len(self.columns), bool)
        each = max(step_of(self.columns) / HOUR, 1)

        def curve(values: pd.Series) -> pd.Series:
            return plots.duration_curve(room.hourly(values, when), each)

        air = self._air(curve)
        air += self._required(lambda own, values: plots.duration_curve(own.hourly(values), each))
        across, warmth = (
            f"{hours.capitalize()} at or above the value",
            self.units.label("Room air temperature", "degC"),
        )
        panels = [
            plots.Panel(across, self._air_label(), air),
            plots.Panel(across, warmth, self._of_sides("zone_temperature", "degC", curve)),
        ]
        return plots.side_by_side(f"Ventilation and temperature in the {hours}", panels, 0)

    def _comfort_chart(self) -> Picture | None:
        chosen = [(t, r.method, r.name) for t, r in self.rules if isinstance(r.method, Comfort)]
        basis, method, name = next(iter(chosen), (Basis(), Adaptive(), "EN 16798-1, category II"))
        if self.outdoors is None or not self._room(basis).occupied.any():
            return None
        method, lines = method.with_numbers(), []

        def line(label: str, x: pd.Series, y: pd.Series, colour: str, style: str) -> Line:
            across, up = (self.units.value(values.to_numpy(), "degC") for values in (x, y))
            return Line(label, pd.Series(up, across), colour, style)

        for label, side, colour in self._sides:
            lines.append(line(label, *method.observed(self._room(basis, side)), colour, "."))
        ends = pd.Series([method.lowest_mean, method.highest_mean])
        offsets = [method.above, *([-method.below] if isinstance(method, Adaptive) else [])]
        for offset in offsets:
            lines.append(
                line(f"Limit: {name}", ends, method.comfortable(ends) + offset, plots.LIMIT, "--")
            )
        names = (
            self.units.label(text, "degC")
            for text in ("Running mean outdoor temperature", "Operative temperature")
        )
        panel = plots.Panel(next(names), next(names), lines)
        return plots.side_by_side("Adaptive comfort: a point for each occupied hour", [panel])

    def _week(self, title: str, steps: np.ndarray) -> Picture:
        def cut(values: pd.Series) -> pd.Series:
            return values[steps]

        outdoors = self.units.value(cut(self.columns["outdoor_temperature"]), "degC")
        panels = {
            self.units.label("Temperature", "degC"): [
                *self._of_sides("zone_temperature", "degC", cut),
                Line("Outdoors", outdoors, plots.OUTDOORS),
            ],
            self._air_label(): [
                *self._air(cut),
                *self._required(lambda room, values: cut(values.where(room.occupied))),
            ],
        }
        return plots.over_time(title, panels)

    def _loads(self) -> Picture | None:
        months = midpoints(self.columns).month

        def monthly(watts: pd.Series) -> pd.Series:
            sums = watts.groupby(months, sort=False).sum() * (step_of(watts) / HOUR) / 1000
            named: pd.Series = sums.rename(lambda month: f"{pd.Timestamp(2001, month, 1):%b}")
            return named

        panels = {}
        for load in ("heating", "cooling"):
            lines = self._of_sides(f"{load}_rate", "kWh", monthly)
            if any(line.values.max() > 0.05 for line in lines):
                panels[self.units.label(f"{load.title()} load", "kWh")] = lines
        return plots.bars("Heating and cooling loads", panels) if panels else None
