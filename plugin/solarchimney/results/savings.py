"""Cost, carbon and simple payback, from the building's meters and the user's own prices."""

from collections.abc import Iterator, Mapping, Sequence

from solarchimney.compliance.sides import PLAIN_STACK, SIDES, WINDOW, WITH, WITHOUT
from solarchimney.design.design import Design, Device
from solarchimney.design.prices_table import ELECTRICITY, FUELS, IDEAL, KEYS, WATER
from solarchimney.results.energy import BySide, supplies
from solarchimney.results.investment import NotCosted, investment
from solarchimney.results.summary import Summary

# A supply that changes by less than this share of the largest change needs no price.
_NEGLIGIBLE = 1e-3
_ROUNDING = 1e-6  # kWh
_DEARER_THAN_ELECTRICITY = 2.0
_TABLES = {"cost": "[prices]", "carbon_kg": "[emission_factors]"}


def add_savings(summary: Summary, design: Design, chimneys: Sequence[tuple[str, Device]]) -> None:
    """After `add_energy`. Each chimney comes with its zone."""
    building, tariff = summary["building"], design.tariff
    sides = list(building["unmet_hours"]["heating"])
    bought, why = supplies(building), dict[str, str]()
    for figure, rates in (("cost", tariff.prices), ("carbon_kg", tariff.emission_factors)):
        lacking = [KEYS[name] for name in _changing(bought) if name not in rates]
        if not rates:
            why[figure] = f"the design has no {_TABLES[figure]}"
        elif lacking:
            why[figure] = f"{_TABLES[figure]} lacks {' and '.join(lacking)}, whose use changes"
            summary["warnings"].append(_lacking_warning(figure, why[figure], lacking))
        else:
            water = {WATER: building["inlet_water_m3"]} if "inlet_water_m3" in building else {}
            building[figure] = {
                name: {side: rates[name] * amount for side, amount in amounts.items()}
                for name, amounts in (bought | water).items()
                if name in rates
            }
    building |= {key: value for key, value in tariff._asdict().items() if value}
    built = _investments(summary, design, chimneys, sides)
    building["investment"] = {side: c for side, c in built.items() if not isinstance(c, str)}
    building["savings"] = {
        other: _against(other, building, built, why)
        for other in (WITHOUT, PLAIN_STACK, WINDOW)
        if other in sides
    }
    summary["warnings"] += _price_warnings(building)


def _changing(bought: Mapping[str, BySide]) -> list[str]:
    spreads = {name: max(kwh.values()) - min(kwh.values()) for name, kwh in bought.items()}
    least = max(_NEGLIGIBLE * max(spreads.values(), default=0), _ROUNDING)
    return [name for name, spread in spreads.items() if spread > least]


def _lacking_warning(figure: str, why: str, lacking: list[str]) -> str:
    what = "cost and no payback" if figure == "cost" else "figure for carbon"
    is_ideal = any(KEYS[name] in lacking for name in IDEAL.values())
    note = f"The results have no {what}, as {why}. Add it there, as 0 if it is not to count."
    return note + is_ideal * (
        " Ideal loads are heat and not fuel: divide the fuel's figure by the seasonal efficiency "
        "of the real system."
    )


def _investments(
    summary: Summary, design: Design, chimneys: Sequence[tuple[str, Device]], sides: list[str]
) -> dict[str, float | str]:
    """By side: what it costs to build, or why that is not known."""
    found: dict[str, float | str] = {WITHOUT: 0.0, WINDOW: "the cost of windows is not known"}
    for side, costs, table in (
        (WITH, design.costs, "[costs]"),
        (PLAIN_STACK, design.plain_stack_costs, "[costs.plain_stack]"),
    ):
        found[side] = f"the design gives no {table}"
        try:
            if costs.given:
                found[side] = investment(costs, chimneys, summary["zones"])
        except NotCosted as reason:
            found[side] = str(reason)
    return {side: found[side] for side in sides if side in found}


def _against(
    other: str, building: Summary, built: Mapping[str, float | str], why: Mapping[str, str]
) -> Summary:
    """What the chimney saves over the days that were run, beside the `other` case."""
    found: Summary = {
        figure: None if figure in why else _saved(building[figure], other) for figure in _TABLES
    }
    own, others, years = built[WITH], built[other], building["whole_years"]
    reasons = [why["cost"]] if "cost" in why else []
    reasons += dict.fromkeys(reason for reason in (own, others) if isinstance(reason, str))
    if not years:
        reasons.append("the run does not cover each day of the year equally (--period 01-01:12-31)")
    elif found["cost"] is not None and found["cost"] <= 0:
        reasons.append(f"the chimney saves no money{_beside(other)}")
    found |= {"payback_years": None, "why_no_payback": reasons}
    if not reasons:
        extra = float(own) - float(others)
        found["payback_years"] = max(extra, 0.0) / (found["cost"] / years)
    return found


def _beside(other: str) -> str:
    return "" if other == WITHOUT else f" beside the {SIDES[other].label}"


def _saved(by_supply: Mapping[str, BySide], other: str) -> float:
    """Rounded, so that the noise of a sum is not a saving."""
    return round(sum(figure[other] - figure[WITH] for figure in by_supply.values()), 9) + 0.0


def _price_warnings(building: Summary) -> Iterator[str]:
    prices = building.get("prices", {})
    if "cost" in building and "inlet_water_m3" in building and WATER not in prices:
        yield "The cost leaves out the evaporative pad's water. Give its price under [prices]."
    limit = _DEARER_THAN_ELECTRICITY * prices.get(ELECTRICITY, 0)
    for name in (name for name in FUELS if 0 < limit < prices.get(name, 0)):
        yield (
            f"In [prices], {KEYS[name]} is {prices[name] / prices[ELECTRICITY]:.1f} times as dear "
            "as electricity. Each price is that of a kWh, and not of a therm, a litre or a m3."
        )
