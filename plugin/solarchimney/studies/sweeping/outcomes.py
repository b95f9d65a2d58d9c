"""A finished sweep as its page reads it: the varied keys, the results and each case's verdict."""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from solarchimney.compliance.method import FAIL, NOT_ASSESSED, PASS
from solarchimney.compliance.rules import Rule
from solarchimney.design.design import Design
from solarchimney.errors import folded
from solarchimney.report.display_units import Units
from solarchimney.studies.sizing.key_words import Quantity, located, quantity_of
from solarchimney.studies.sizing.rule_words import title_of
from solarchimney.studies.sweeping.inputs import Case, SweepInputs

NOT_RUN = "not run"
AIR = ".mean_chimney_air_changes"
_SIZES = ("length", "width", "collector_radius")


class Assessed(NamedTuple):
    """A rule in a zone."""

    zone: str
    rule: Rule

    @property
    def share(self) -> float | None:
        """Of the hours that must meet its limit, if it is judged hour by hour."""
        return self.rule.method.settings.get("share_of_hours")

    def column(self, name: str) -> str:
        return f"{self.zone}.{self.rule.name}.{name}"


@dataclass
class Outcomes:
    table: pd.DataFrame
    keys: list[str]
    inputs: SweepInputs
    given: Design
    is_sample: bool
    units: Units

    @functools.cached_property
    def done(self) -> pd.DataFrame:
        return self.table[self.table["error"] == ""]

    def values_of(self, case: Any) -> dict[str, Any]:
        values = (self.table.at[case, key] for key in self.keys)
        plain = (v.item() if isinstance(v, np.generic) else v for v in values)
        return dict(zip(self.keys, plain, strict=True))

    def design_of(self, case: Any) -> Design:
        return self.inputs.design(Case("", self.values_of(case)))

    @functools.cached_property
    def design(self) -> Design:
        """One with all the varied keys in it, if any could be run."""
        return self.design_of(self.done.index[0]) if len(self.done) else self.given

    @functools.cached_property
    def quantities(self) -> Mapping[str, Quantity]:
        found = {key: quantity_of(key, self.design, self.units) for key in self.keys}
        return found | {"weather": Quantity("weather")}

    @functools.cached_property
    def varying(self) -> list[str]:
        """The keys, and the weather, that take several values."""
        return [key for key in (*self.keys, "weather") if self.table[key].nunique() > 1]

    @functools.cached_property
    def models(self) -> list[Design]:
        """A design for each value of each key that picks a kind of chimney or part."""
        keys = (key for key in self.varying if key.lower().rpartition(".")[2] == "type")
        cases = (case for key in keys for case in self.done[key].drop_duplicates().index)
        return [*map(self.design_of, cases)] or [self.design]

    def is_number(self, key: str) -> bool:
        return self.table[key].dtype.kind in "if"

    def varied_in(self, table: str) -> set[str]:
        """The names of the keys that vary in one of the design's own tables."""
        found = (located(key, self.design) for key in self.varying)
        return {name for devices, way, name in found if not devices and way[0] == table}

    @functools.cached_property
    def zones(self) -> list[str]:
        return [name.removesuffix(AIR) for name in self.table.columns if name.endswith(AIR)]

    @functools.cached_property
    def names(self) -> list[str]:
        """Those that the user gave."""
        return [*self.zones, *(device.name for device in self.design.devices)]

    @functools.cached_property
    def rules(self) -> list[Assessed]:
        """A sweep may vary the rules themselves, so each is from a case that has it."""
        columns = (name for name in self.done.columns if name.endswith(".verdict"))
        cases = dict.fromkeys(self.done[name].first_valid_index() for name in columns)
        found: dict[str, Assessed] = {}
        for item in (item for case in cases for item in self._rules_of(self.design_of(case))):
            found.setdefault(item.column("verdict"), item)
        return [item for column, item in found.items() if column in self.done]

    def title(self, item: Assessed) -> str:
        return title_of(item.rule) + f", in {item.zone}" * (len(self.zones) > 1)

    def _rules_of(self, design: Design) -> Iterator[Assessed]:
        for table in design.compliance:
            zones = (zone for zone in self.zones if folded(table.zone or zone) == folded(zone))
            yield from (Assessed(zone, rule) for zone in zones for rule in table.rules)

    @functools.cached_property
    def judged(self) -> list[Assessed]:
        """The rules that at least one case could be judged by."""
        return [item for item in self.rules if item.column("margin") in self.done]

    @functools.cached_property
    def verdicts(self) -> pd.Series:
        """Of each case, by all the `judged` rules. Without any, that of a case which ran is ""."""
        each = self.table[[item.column("verdict") for item in self.judged]]
        found = np.select(
            [self.table["error"] != "", *((each == v).any(axis=1) for v in (FAIL, NOT_ASSESSED))],
            [NOT_RUN, FAIL, NOT_ASSESSED],
            np.where((each == PASS).any(axis=1), PASS, NOT_ASSESSED if self.judged else ""),
        )
        return pd.Series(found, self.table.index)

    @functools.cached_property
    def design_numbers(self) -> pd.Series:
        """The same for the cases of one design. Each weather has the designs in the same order."""
        return self.table.groupby("weather", sort=False).cumcount()

    @functools.cached_property
    def passes_everywhere(self) -> pd.Series:
        """Whether a case's design passes in every weather."""
        return (self.verdicts == PASS).groupby(self.design_numbers).transform("all")

    @functools.cached_property
    def size(self) -> pd.Series | None:
        """It rises with the glazed area, if the design has one chimney and that area varies."""
        found = {key: located(key, self.design) for key in self.varying if self.is_number(key)}
        keys = [k for k, (own, way, name) in found.items() if own and not way and name in _SIZES]
        is_known = keys and self.zones and len(self.design.devices) == 1
        return self.table[keys].prod(axis=1).round(9) if is_known else None

    @functools.cached_property
    def ranked(self) -> pd.Index:
        """The cases that ran: the smallest designs that pass, then the nearest, or by their air.

        A design counts as it does in its worst weather, and that case is its first.
        """

        def least(columns: list[str]) -> pd.Series:
            return self.table[columns].astype(float).min(axis=1)

        def of_design(values: pd.Series) -> pd.Series:
            return values.fillna(-np.inf).groupby(self.design_numbers).transform("min")

        passes = self.passes_everywhere
        met = (self.table[[item.column("verdict") for item in self.judged]] == PASS).sum(axis=1)
        hourly = [item.column("share_met") for item in self.judged if item.share]
        shares, usual = least(hourly), self.table[hourly].astype(float).mean(axis=1)
        air = least([zone + AIR for zone in self.zones])
        # Margins in unlike units cannot be compared.
        is_one_rule = len({item.rule.name for item in self.judged}) == 1
        margins = least([item.column("margin") for item in self.judged if is_one_rule])
        order = [
            ~passes,
            passes * (0 if self.size is None else self.size),
            *(-of_design(values) for values in (met, shares, usual, margins, air)),
            *(self.design_numbers, met, shares, margins, air),
        ]
        places = np.lexsort([values.to_numpy(float) for values in reversed(order)])
        cases = self.table.index[places]
        return cases[cases.isin(self.done.index)]
