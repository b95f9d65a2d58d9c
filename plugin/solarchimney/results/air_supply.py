"""Each room's required and delivered outdoor air: `outdoor_air_l_s` in summary.json."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from solarchimney.common.columns import Columns, as_columns
from solarchimney.compliance.evidence import NotAssessed
from solarchimney.compliance.judge import evidence, rules_by_zone
from solarchimney.compliance.rules import Basis, Compliance, Rule
from solarchimney.compliance.sides import WITH
from solarchimney.compliance.ventilation import Rate
from solarchimney.results.summary import Summary
from solarchimney.results.uncertainty import band_of
from solarchimney.tables.quantities import Values

Rules = Sequence[tuple[Basis, Rule]]


def add_air_supply(
    summary: Summary,
    table: pd.DataFrame,
    tables: Sequence[Compliance],
    sampled: Mapping[str, Sequence[Values]],
) -> None:
    """`sampled` has, by zone, the `chimney_air_changes` of the error band's members."""
    results, rules = as_columns(table), list(rules_by_zone(tables, list(summary["zones"])))
    for name, zone in summary["zones"].items():
        own = [(basis, rule) for of, basis, rule in rules if of == name]
        zone["outdoor_air_l_s"] = _supply(results.of(name), zone, own, sampled.get(name, ()))


def counting_basis(rules: Rules, hardest: str | None) -> Basis:
    """That of the hardest required rate. Without one, all outdoor air counts."""
    if hardest:
        return next(basis for basis, rule in rules if rule.name == hardest)
    return Basis((rules[0][0].given if rules else {}) | {"count_infiltration": True})


def _supply(columns: Columns, zone: Summary, rules: Rules, members: Sequence[Values]) -> Summary:
    hardest = _hardest_rate(columns, zone, rules)
    name = hardest.name if hardest else None
    basis = counting_basis(rules, name)
    room = evidence(columns, zone, basis, WITH)
    when = room.occupied if room.occupied.any() else ~room.occupied
    delivered = room.hourly(1000 * room.counted_air, when)
    found: Summary = {
        "rule": name,
        "is_occupied": bool(room.occupied.any()),
        "counts_infiltration": bool(basis.count_infiltration),
        "delivered_mean": float(delivered.mean()),
        "by_chimney_mean": room.hourly(columns["chimney_air_changes"], when).mean()
        * zone["volume"]
        / 3.6,
    }
    worst = int(delivered.argmin())
    if hardest and isinstance(rate := hardest.method, Rate):
        by_step = rate.with_numbers().required(room) * room.volume / 3.6
        required = room.hourly(by_step)
        worst = int((delivered - required).argmin())
        found |= {"required": float(by_step[when].max()), "required_then": required.iloc[worst]}
    found |= {
        "worst_hour": delivered.index[worst].isoformat(),
        "delivered_then": delivered.iloc[worst],
    }
    if members:
        more = (np.asarray(air - columns["chimney_air_changes"]) for air in members)
        means = [room.hourly(air, when).mean() * zone["volume"] / 3.6 for air in more]
        found["uncertainty"] = {"delivered_mean": band_of(delivered.mean() + np.array(means))}
    return {key: float(v) if isinstance(v, np.floating) else v for key, v in found.items()}


def _hardest_rate(columns: Columns, zone: Summary, rules: Rules) -> Rule | None:
    """Of the required rates that are assessed, the one that is nearest to failing."""
    margins = {}
    for place, (basis, rule) in enumerate(rules):
        if isinstance(rule.method, Rate):
            room = evidence(columns, zone, basis, WITH)
            try:
                margins[place] = rule.method.judged(room).margin * room.volume
            except NotAssessed:
                continue
    return rules[min(margins, key=margins.__getitem__)][1] if margins else None
