"""The report's figures of one zone."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from solarchimney.common.timeseries import HOUR, midpoints, step_of
from solarchimney.compliance.comfort import Adaptive, Comfort
from solarchimney.compliance.evidence import Evidence, NotAssessed
from solarchimney.compliance.rules import Basis, Rule
from solarchimney.report import plots
from solarchimney.report.plots import Line, Picture
from solarchimney.report.wording import listed
from solarchimney.report.zone_lines import Shape, ZoneLines

#: Where the axes of carbon dioxide and of air end, lest a sealed room or a gale flatten the rest.
_MOST_OF_LIMIT = (2.0, 4.0)


class ZonePlots(ZoneLines):
    def all(self) -> dict[str, Callable[[], Picture | None]]:
        """By the names that `Results.figures` gives them. One that does not apply gives None."""
        weeks = ("typical_week", "worst_week") if len(self.weeks) > 1 else ("whole_run",)
        return {
            "overview": self._overview,
            "ventilation": lambda: plots.hour_by_day(
                "Ventilation due to the chimney",
                self.columns["chimney_air_changes"],
                "Ventilation rate (ACH)",
            ),
            "durations": self._durations,
            "comfort": self._comfort_chart,
            **{
                name: functools.partial(self._week, *week)
                for name, week in zip(weeks, self.weeks.items(), strict=True)
            },
            "loads": self._loads,
        }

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
                title, badness = (
                    f"The worst week: furthest from meeting {rule.title.split(',')[0]}",
                    by_week,
                )
                break
        ends[title] = badness.idxmax()
        week = pd.Timedelta(days=7)
        return {
            title: np.asarray((days > pd.Timestamp(last) - week) & (days <= pd.Timestamp(last)))
            for title, last in ends.items()
        }

    def _shortfall(self, basis: Basis, rule: Rule) -> pd.Series:
        """By day."""
        try:
            margins = rule.method.judged(self.room(basis)).hourly_margins
        except NotAssessed:
            return pd.Series(dtype=float)
        return (-margins).clip(lower=0).groupby(pd.DatetimeIndex(margins.index).normalize()).sum()

    def _counted(self) -> str:
        return f"{'with' if self.basis.count_infiltration else 'without'} infiltration"

    def _air_label(self) -> str:
        return f"Ventilation rate (ACH),\n{self._counted()}"

    def _as_curve(self) -> tuple[str, Shape]:
        """Which hours its duration curves count, and what makes one."""
        room = self.room(self.basis)
        when = None if room.occupied.any() else np.ones(len(self.columns), bool)
        return (
            "occupied hours" if room.occupied.any() else "hours",
            lambda values: plots.duration_curve(room.hourly(values, when), self.hours_each),
        )

    def _required_curve(self, room: Evidence, values: pd.Series) -> pd.Series:
        return plots.duration_curve(room.hourly(values), self.hours_each)

    def _overview(self) -> Picture:
        (hours, curve), (when, steps) = self._as_curve(), [*self.weeks.items()][-1]
        limit, label = self.upper_limit(steps), self.units.label
        measure, word = ("operative", "Operative") if limit else ("zone", "Room air")
        air = label("Outdoor air", "L/s").replace(" (", "\n(")
        warmth = f"{word}\n{label('temp.', 'degC')}"

        def cut(values: pd.Series) -> pd.Series:
            return values[steps]

        def rows(shaped: Shape, required: list[Line], more: list[Line]) -> dict[str, list[Line]]:
            found = {
                air: [*self.air("L/s", shaped), *required],
                warmth: [*self.of_column(f"{measure}_temperature", "degC", shaped), *more],
                "Carbon dioxide\n(ppm)": self.carbon_dioxide(shaped),
            }
            return {quantity: lines for quantity, lines in found.items() if lines}

        curves = rows(curve, self._hardest(self.required("L/s", self._required_curve)), [])
        in_use = self.required("L/s", lambda room, values: cut(values.where(room.occupied)))
        week = rows(cut, self._hardest(in_use), [self._outdoors(cut), *limit])
        picture = plots.curves_and_week(
            listed(
                [f"Outdoor air ({self._counted()})", "temperature", "carbon dioxide"][: len(curves)]
            ),
            *(f"{hours.capitalize()} at or above the value", curves, week, when),
        )
        for (quantity, lines), axes in zip(curves.items(), picture.figure.axes[::2], strict=True):
            limits = [line.values.max() for line in lines if line.colour == plots.LIMIT]
            if quantity != warmth and limits and max(limits) > 0:
                own = next(line.values for line in lines if line.colour == plots.WITH)
                is_air = quantity == air
                most = max(
                    _MOST_OF_LIMIT[is_air] * max(limits), 1.1 * own.quantile(1 - 0.1 * is_air)
                )
                most = min(axes.get_ylim()[1], most)
                axes.set_ylim(-0.04 * most, most)
        return picture

    def _hardest(self, required: list[Line]) -> list[Line]:
        rule = self.facts.get("outdoor_air_l_s", {}).get("rule")
        return [line._replace(label="Limit", style="--") for line in required if line.label == rule]

    def _outdoors(self, shaped: Shape) -> Line:
        values = self.units.value(shaped(self.columns["outdoor_temperature"]), "degC")
        return Line("Outdoors", values, plots.OUTDOORS)

    def _durations(self) -> Picture:
        hours, curve = self._as_curve()
        air = self.air("1/h", curve) + self.required("1/h", self._required_curve)
        across, warmth = (
            f"{hours.capitalize()} at or above the value",
            self.units.label("Room air temperature", "degC"),
        )
        panels = [
            plots.Panel(across, self._air_label(), air),
            plots.Panel(across, warmth, self.of_column("zone_temperature", "degC", curve)),
        ]
        return plots.side_by_side(f"Ventilation and temperature in the {hours}", panels, 0)

    def _comfort_chart(self) -> Picture | None:
        chosen = [(t, r.method, r.name) for t, r in self.rules if isinstance(r.method, Comfort)]
        basis, method, name = next(iter(chosen), (Basis(), Adaptive(), "EN 16798-1, category II"))
        if self.outdoors is None or not self.room(basis).occupied.any():
            return None
        method, lines = method.with_numbers(), []

        def line(label: str, x: pd.Series, y: pd.Series, colour: str, style: str) -> Line:
            across, up = (self.units.value(values.to_numpy(), "degC") for values in (x, y))
            return Line(label, pd.Series(up, across), colour, style)

        for label, side, colour in self.sides:
            lines.append(line(label, *method.observed(self.room(basis, side)), colour, "."))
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

        panels = {
            self.units.label("Temperature", "degC"): [
                *self.of_column("zone_temperature", "degC", cut),
                self._outdoors(cut),
            ],
            self._air_label(): [
                *self.air("1/h", cut),
                *self.required("1/h", lambda room, values: cut(values.where(room.occupied))),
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
            lines = self.of_column(f"{load}_rate", "kWh", monthly)
            if any(line.values.max() > 0.05 for line in lines):
                panels[self.units.label(f"{load.title()} load", "kWh")] = lines
        return plots.bars("Heating and cooling loads", panels) if panels else None
