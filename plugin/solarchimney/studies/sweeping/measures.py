"""The results of a sweep that its page shows."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from solarchimney.report import tables
from solarchimney.report.display_units import Units
from solarchimney.report.wording import capitalised
from solarchimney.results.summary import WARM_ROOM
from solarchimney.studies.sizing.key_words import Quantity
from solarchimney.studies.sweeping.outcomes import AIR, Assessed, Outcomes

# By the end of a column's name: a plot's title, an axis's words, the unit, and a table's format.
_RESULTS = {
    AIR: (
        "Mean ventilation rate due to the chimney, over all hours",
        "mean ventilation by the chimney",
        "1/h",
        ".2f",
    ),
    ".hours_above_26": ("Time with the room above {warm}", "time above {warm}", "h", ",.0f"),
    "building.cost_saving": ("Running cost saved over the period", "cost saved", "{money}", ",.2f"),
    "building.payback_years": ("Simple payback", "payback", "years", ",.1f"),
    "building.energy_kwh.Electricity": ("Metered electricity", "electricity", "kWh", ",.1f"),
    "building.energy_kwh.NaturalGas": ("Metered natural gas", "natural gas", "kWh", ",.1f"),
    ".heating_kwh": ("Heating load of the room (not fuel)", "heating load", "kWh", ",.1f"),
    ".cooling_kwh": ("Cooling load of the room (not fuel)", "cooling load", "kWh", ",.1f"),
    ".inlet_heat_kwh": ("Net heat given to the entering air", "heat to the air", "kWh", ",.1f"),
    ".inlet_water_m3": ("Water used by the evaporative pad", "water used", "m3", ",.2f"),
}


class Measure(NamedTuple):
    title: str
    quantity: Quantity
    values: pd.Series  # as stored, and NaN for a case that has none
    form: str
    #: What a table's heading adds to the quantity, to tell it from others of its kind.
    of: str = ""
    #: A level to draw across its plots, as stored, with its label.
    level: tuple[float, str] | None = None
    #: Of its own rule, in each case.
    verdicts: pd.Series | None = None

    def heading(self, units: Units) -> str:
        return f"{self.of}: " * bool(self.of) + self.quantity.label(units)

    def cell(self, case: int, units: Units) -> str:
        if pd.isna(value := self.values[case]):
            return ""
        if self.form == "%":
            return tables.percent(value).removesuffix(" %")
        return format(self.quantity.value(value, units), self.form)


def measures_of(found: Outcomes) -> list[Measure]:
    """One for each rule, and then the other results that differ among the cases."""
    return [*(_of_rule(item, found) for item in found.judged), *_results(found)]


def _of_rule(item: Assessed, found: Outcomes) -> Measure:
    """The hours met, if they decide the rule and tell the cases apart. Or else the margin."""
    method, table = item.rule.method, found.table
    shares, verdicts = table[item.column("share_met")].astype(float), table[item.column("verdict")]
    title, share = found.title(item), item.share
    is_one_rule = len({other.rule.name for other in found.judged}) == 1
    of = item.zone * (len(found.zones) > 1) if is_one_rule else title
    is_fixed = "share_of_hours" not in found.varied_in("compliance")
    if share and is_fixed and (shares.nunique() > 1 or len(found.done) == 1):
        return Measure(
            f"{title}: occupied hours that meet the limit",
            Quantity("hours met", "%", times=100),
            *(shares, "%", of, (share, f"Pass line: {100 * share:g} %"), verdicts),
        )
    return Measure(
        f"{title}: margin to the limit",
        Quantity("margin", method.margin_unit),
        table[item.column("margin")].astype(float),
        "+.0f" if method.margin_unit in ("ppm", "%") else "+.2f",
        *(of, (0, "Pass line: a margin of 0"), verdicts),
    )


def _results(found: Outcomes) -> Iterator[Measure]:
    table, warm = found.table, found.units.text(WARM_ROOM, "degC", "g")
    for ending, (title, words, unit, form) in _RESULTS.items():
        columns = [c for c in table.columns if c.endswith(ending) and c not in found.keys]
        for column in columns:
            values = table[column].astype(float)
            if (
                values.nunique() < 2
                and ending != AIR
                and not (len(found.done) == 1 and values.any())
            ):
                continue
            owner = column.removesuffix(ending) * (len(columns) > 1)
            quantity = Quantity(words.format(warm=warm), unit)
            if unit == "{money}":
                money = found.design.tariff.currency
                quantity = Quantity(words + f" ({money})" * bool(money))
            caption = capitalised(title.format(warm=warm)) + f": {owner}" * bool(owner)
            yield Measure(caption, quantity, values, form, owner, _without(table, column))


def _without(table: pd.DataFrame, column: str) -> tuple[float, str] | None:
    """If it is the same in all cases."""
    values = table.get(f"{column}_without", pd.Series()).dropna()
    return (values.iloc[0], "Without the chimney") if values.nunique() == 1 else None
