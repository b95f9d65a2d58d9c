"""What is plotted of one zone: each case's lines, their error bands, and the rules' limits."""

import dataclasses
import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from solarchimney.common.timeseries import HOUR, step_of
from solarchimney.compliance import judge
from solarchimney.compliance.bb101 import DailyCarbonDioxide
from solarchimney.compliance.comfort import Comfort
from solarchimney.compliance.evidence import Evidence
from solarchimney.compliance.outdoors import OutdoorTemperatures
from solarchimney.compliance.rules import Basis, Rule
from solarchimney.compliance.sides import (
    HIGH_END,
    LOW_END,
    PLAIN_STACK,
    SIDES,
    WINDOW,
    WITH,
    WITHOUT,
)
from solarchimney.compliance.ventilation import Exhaled, Rate
from solarchimney.report import plots
from solarchimney.report.display_units import Units
from solarchimney.report.plots import Line
from solarchimney.results.air_supply import counting_basis
from solarchimney.tables.quantities import Values

_SIDES = (
    ("Without chimney", WITHOUT, plots.WITHOUT),
    ("Windows", WINDOW, plots.WINDOW),
    ("Plain stack", PLAIN_STACK, plots.PLAIN_STACK),
    ("With chimney", WITH, plots.WITH),
)
_LIMIT_STYLES = ("--", ":", "-.")

#: Makes what is drawn of a value for each step. A limit comes with the room that it is for.
Shape: TypeAlias = Callable[[pd.Series], pd.Series]
LimitShape: TypeAlias = Callable[[Evidence, pd.Series], pd.Series]


@dataclasses.dataclass
class ZoneLines:
    columns: pd.DataFrame  # the zone's own
    facts: Mapping[str, Any]
    rules: Sequence[tuple[Basis, Rule]]  # those that fail come first
    outdoors: OutdoorTemperatures | None
    units: Units

    @functools.cached_property
    def sides(self) -> list[tuple[str, str, str]]:
        return [item for item in _SIDES if self.facts.get(item[1]) or item[1] == WITH]

    @functools.cached_property
    def basis(self) -> Basis:
        """The basis on which the pictures count the outdoor air."""
        hardest = self.facts.get("outdoor_air_l_s", {}).get("rule")
        return counting_basis(self.rules, hardest if self.rules else None)

    @property
    def hours_each(self) -> float:
        return max(step_of(self.columns) / HOUR, 1)

    def room(self, basis: Basis, side: str = WITH) -> Evidence:
        return judge.evidence(self.columns, self.facts, basis, side, self.outdoors)

    def first(self, sort: type) -> tuple[Basis, Rule] | None:
        return next((item for item in self.rules if isinstance(item[1].method, sort)), None)

    def of_column(self, measure: str, unit: str, shaped: Shape) -> list[Line]:
        """The band is between EnergyPlus's runs at its ends, if it made them."""

        def values(side: str) -> pd.Series:
            return shaped(self.units.value(self.columns[measure + SIDES[side].suffix], unit))

        has = {side for side in SIDES if measure + SIDES[side].suffix in self.columns}
        band = [values(end) for end in (LOW_END, HIGH_END) if end in has]
        return [
            Line(label, values(side), colour, band=band * (side == WITH))
            for label, side, colour in self.sides
            if side in has
        ]

    def air(self, unit: str, shaped: Shape) -> list[Line]:
        """In "1/h" or "L/s"."""
        return self._of_air(self.basis, lambda room: self._flow(room.counted_air, unit), shaped)

    def required(self, unit: str, shaped: LimitShape) -> list[Line]:
        lines: list[Line] = []
        for basis, rule in self.rules:
            if isinstance(rule.method, Rate) and len(lines) < len(_LIMIT_STYLES):
                room = self.room(basis)
                if room.people.any() or not rule.method.number("per_person"):
                    flow = rule.method.with_numbers().required(room) * room.volume / 3600
                    values = shaped(room, self._series(self._flow(flow, unit)))
                    lines.append(Line(rule.name, values, plots.LIMIT, _LIMIT_STYLES[len(lines)]))
        return lines

    def carbon_dioxide(self, shaped: Shape) -> list[Line]:
        """With the limits of its first rule. Empty if it has none, or no people."""
        if not (found := self.first(Exhaled)) or not (room := self.room(found[0])).people.any():
            return []
        method = found[1].method.with_numbers()
        assert isinstance(method, Exhaled)
        lines = self._of_air(found[0], lambda own: own.outdoor_co2 + method.excess(own), shaped)
        if isinstance(method, DailyCarbonDioxide):
            limits = {"Daily limit": method.daily_mean, "Limit": method.peak}
        else:
            limits = {"Limit": room.outdoor_co2 + method.number("above_outdoors")}
        level = 0 * lines[0].values
        return lines + [
            Line(label, level + limit, plots.LIMIT, "--" if label == "Limit" else ":")
            for label, limit in limits.items()
        ]

    def upper_limit(self, steps: np.ndarray) -> list[Line]:
        """Of the operative temperature in these steps, by the first rule on comfort."""
        if not (found := self.first(Comfort)) or self.outdoors is None:
            return []
        method, room = found[1].method.with_numbers(), self.room(found[0])
        assert isinstance(method, Comfort)
        if room.operative_temperature is None or not room.occupied.any():
            return []
        limit = method.comfortable(method.observed(room)[0]) + method.above
        by_step = self._series(limit.reindex(room.clock_hours).to_numpy())
        return [Line("Limit", self.units.value(by_step[steps], "degC"), plots.LIMIT, "--")]

    def _of_air(
        self, basis: Basis, measured: Callable[[Evidence], Values], shaped: Shape
    ) -> list[Line]:
        def values(room: Evidence) -> pd.Series:
            return shaped(self._series(measured(room)))

        band = [values(room) for room in self._at_ends(self.room(basis))]
        return [
            Line(label, values(self.room(basis, side)), colour, band=band * (side == WITH))
            for label, side, colour in self.sides
        ]

    def _at_ends(self, room: Evidence) -> list[Evidence]:
        """With the chimney's air at each end of each step's band."""
        names = (f"chimney_air_changes_{end}" for end in ("low", "high"))
        ends = (
            self.columns[n] - self.columns["chimney_air_changes"]
            for n in names
            if n in self.columns
        )
        return [
            dataclasses.replace(
                room, all_air=room.all_air + more, counted_air=room.counted_air + more
            )
            for more in (changes.to_numpy() * self.facts["volume"] / 3600 for changes in ends)
        ]

    def _flow(self, cubic_metres: Values, unit: str) -> Values:
        size = 1000 if unit == "L/s" else 3600 / self.facts["volume"]
        return np.asarray(self.units.value(size * cubic_metres, unit))

    def _series(self, values: np.ndarray) -> pd.Series:
        return pd.Series(values, self.columns.index)
