"""What the chimney saves and what it costs, for the terminal and the report."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from solarchimney.compliance.rules import METHODS
from solarchimney.compliance.sides import PLAIN_STACK, SIDES, WITH, WITHOUT
from solarchimney.design.prices_table import FUELS, IDEAL, KEYS, WATER
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Block, Grid, Paragraph
from solarchimney.results.energy import (
    JOBS,
    MORE_UNMET,
    BySide,
    end_uses,
    summed,
    supplies,
    unmet_hours,
)

Found: TypeAlias = Mapping[str, Any]
Rows: TypeAlias = list[list[str]]
Changes: TypeAlias = dict[str, dict[str, float]]  # kWh with less without, by fuel and end use

_NAMES = {
    IDEAL["Heating"]: "Ideal heating load, not fuel",
    IDEAL["Cooling"]: "Ideal cooling load, not fuel",
    "DistrictHeatingWater": "District heating",
    "DistrictHeatingSteam": "District steam",
    "WaterSystems": "Hot water",
    "Cogeneration": "Generators",
}
_COST, _CARBON = "Running cost", "Carbon dioxide equivalent"
_NO_SYSTEM = (
    "The building uses no energy for heating or cooling in this run, so the chimney saves none."
)
_TARIFF = {"prices", "emission_factors"}
_NOTICEABLE = 0.05  # kWh
_WORTH_SAYING = 0.1  # of the largest change in any use of that fuel
_LONGEST_PAYBACK = 100  # years
_METHOD = (
    "These are EnergyPlus's meters for the whole building, over the days that were run. The change "
    "is with the chimney less without it. Its systems are sized without the chimney's air."
)
_UNMET = (
    " Unmet hours are those in which an occupied zone misses its thermostat's set point by more "
    "than the building's tolerance. The building's are those in which any zone does."
)


def section(summary: Found, units: Units) -> list[Block]:
    """Empty if there is no system."""
    if "building" not in summary or not _has_system(building := summary["building"]):
        return []
    header, *rows = table(summary, units, in_full=True)
    indented = [[re.sub("^  ", "\u2003", label), *rest] for label, *rest in rows]
    return [
        Grid([cell.capitalize() for cell in header], indented, "small"),
        Paragraph(_METHOD + _UNMET + _rates(building, units), "note"),
    ]


def totals(summary: Found, units: Units) -> Grid:
    """Of each fuel that changes, and of cost and carbon."""
    if "building" not in summary or not (all_rows := table(summary, units)):
        return Grid([], [])
    header, *rows = (row for row in all_rows if not row[0].startswith(("  ", "Unmet")))
    changing = [row for row in rows if row[-2].strip("0.") or row[0] in (_COST, _CARBON)]
    return Grid([cell.capitalize() for cell in header], changing or rows[:2], "small")


def in_a_clause(summary: Found) -> str:
    """As in "saves 320 EUR a year". Empty if there is no cost."""
    building = summary.get("building", {})
    if (cost := building.get("savings", {}).get(WITHOUT, {}).get("cost")) is None:
        return ""
    years, amount = building["whole_years"], abs(cost) / (building["whole_years"] or 1)
    if amount < 0.005:
        return "the running cost is unchanged"
    when = "a year" if years else "over the days that were run"
    money = _money(amount, building, 2 * (amount < 100))
    return f"the running cost {'falls' if cost > 0 else 'rises'} by {money} {when}"


def in_short(summary: Found, units: Units, is_terse: bool) -> list[str]:
    """If `is_terse`, only against no chimney, and without reasons."""
    building = summary["building"]
    if not _has_system(building):
        return [_NO_SYSTEM]
    changes = [text for text in _headlines(summary, units) if re.search(r"\d", text)]
    savings = list(_savings(building, units)) * bool(building.keys() & _TARIFF)
    if is_terse:
        savings = [text.partition("No payback")[0].strip() for text in savings[:1]]
    return (changes or ["Energy is unchanged."]) + savings


def sentences(summary: Found, units: Units) -> list[str]:
    if (building := summary.get("building")) is None:
        why = ", as no building was simulated" * ("energyplus" not in summary)
        return [f"Energy, cost and carbon are not assessed{why}."]
    if not _has_system(building):
        return [_no_system(building, units)]
    return [*_headlines(summary, units), *_savings(building, units)]


def table(summary: Found, units: Units, in_full: bool = False) -> Rows:
    """A header, then label, each case, the change and the unit. Empty if there is no system.

    Unless `in_full`, it has only heating, cooling and those end uses that change.
    """
    building = summary["building"]
    if not _has_system(building):
        return []

    def row(label: str, figure: BySide, unit: str, decimals: int = 1) -> list[str]:
        numbers = [_number(units.value(value, unit), decimals) for value in figure.values()]
        change = _number(units.value(figure[WITH] - figure[WITHOUT], unit), decimals, "+")
        return [label, *numbers, change, units.name(unit)]

    labels = [SIDES[side].label for side in building["unmet_hours"]["heating"]]
    rows = [["Whole building", *labels, "change", ""]]
    for fuel, uses in end_uses(building).items():
        rows.append(row(_name(fuel), summed(uses.values()), "kWh"))
        rows += [
            row(f"  {_name(use)}", kwh, "kWh")
            for use, kwh in uses.items()
            if fuel in FUELS and (in_full or use in JOBS or _changes(kwh))
        ]
    for word, kwh in building.get("generation_kwh", {}).items():
        rows.append(row(f"Electricity {word}", kwh, "kWh"))
    if "inlet_water_m3" in building:
        rows.append(row("Water for evaporative pads", building["inlet_water_m3"], "m3", 2))
    if building.get("cost"):
        *cells, _ = row(_COST, summed(building["cost"].values()), "1", 2)
        rows.append([*cells, building.get("currency", "")])
    if building.get("carbon_kg"):
        rows.append(row(_CARBON, summed(building["carbon_kg"].values()), "kg"))
    return rows + [
        row(f"  {zone}" if zone else f"Unmet {job} hours, any zone", hours, "h")
        for zone, job, hours in unmet_hours(dict(summary))
        if zone is None or any(hours.values())
    ]


def _changes(kwh: BySide) -> bool:
    return max(kwh.values()) - min(kwh.values()) >= _NOTICEABLE


def _has_system(building: Found) -> bool:
    uses = [item for fuel in building["end_uses_kwh"].values() for item in fuel.items()]
    is_unmet = any(any(hours.values()) for hours in building["unmet_hours"].values())
    return (
        is_unmet
        or "inlet_water_m3" in building
        or any(use in JOBS or _changes(kwh) for use, kwh in uses)
        or any(map(_changes, building.get("generation_kwh", {}).values()))
    )


def _no_system(building: Found, units: Units) -> str:
    used = ", ".join(
        f"{_name(fuel).lower()} {_amount(kwh[WITH], 'kWh', units)}"
        for fuel, kwh in building["energy_kwh"].items()
        if kwh[WITH] >= _NOTICEABLE
    )
    text = _NO_SYSTEM
    if used:
        text += f" The meters are the same with and without: {used}."
    if WITH in building["investment"]:
        text += f" The cost to build is {_money(building['investment'][WITH], building, 0)}."
    return text


def _headlines(summary: Found, units: Units) -> Iterator[str]:
    changes = {
        fuel: {use: kwh[WITH] - kwh[WITHOUT] for use, kwh in uses.items()}
        for fuel, uses in end_uses(summary["building"]).items()
    }
    heating, cooling = _heating_and_cooling(changes, units)
    yield heating
    if sum(uses.get("Heating", 0) for uses in changes.values()) > 1 and _lacks_air(summary):
        yield "Some of it warms outdoor air, of which the rooms get too little without a chimney."
    yield cooling
    yield from _other_uses(changes, units)
    rises: dict[str, tuple[float, str]] = {}
    for zone, job, hours in unmet_hours(dict(summary)):
        rise = hours[WITH] - hours[WITHOUT]
        if rise >= rises.get(job, (MORE_UNMET, ""))[0]:
            rises[job] = rise, zone or "one zone or another"
    for job, (rise, where) in rises.items():
        yield f"The {job} set point is missed for {rise:.1f} more occupied hours in {where}."


def _lacks_air(summary: Found) -> bool:
    """Whether a rule on ventilation is met more often with the chimney."""
    return any(
        METHODS[verdict["numbers"]["type"]].is_ventilation
        and verdict[WITH].get("share_met", 0) > verdict.get(WITHOUT, {}).get("share_met", 1)
        for verdict in summary.get("compliance", ())
    )


def _heating_and_cooling(changes: Changes, units: Units) -> Iterator[str]:
    """In the same words, whichever way each goes."""
    for job in JOBS:
        parts = [
            f"{_more_or_less(uses[job], units)} "
            + (_name(fuel).lower() if fuel in FUELS else "ideal load, which is not fuel")
            for fuel, uses in changes.items()
            if abs(uses.get(job, 0)) >= _NOTICEABLE
        ]
        yield f"{job} takes {' and '.join(parts)}." if parts else f"{job} energy is unchanged."


def _other_uses(changes: Changes, units: Units) -> Iterator[str]:
    """A fan that stops can save more than the cooling does."""
    for fuel, uses in changes.items():
        least = max(_NOTICEABLE, _WORTH_SAYING * max(map(abs, uses.values())))
        for use, change in uses.items():
            if use not in JOBS and abs(change) >= least:
                takes = "take" if _name(use).endswith("s") else "takes"
                yield f"{_name(use)} {takes} {_more_or_less(change, units)} {_name(fuel).lower()}."


def _more_or_less(kwh: float, units: Units) -> str:
    return f"{_amount(abs(kwh), 'kWh', units)} {'more' if kwh > 0 else 'less'}"


def _savings(building: Found, units: Units) -> Iterator[str]:
    if not building.keys() & _TARIFF:
        yield "Cost and carbon are not assessed: the design has no [prices] or [emission_factors]."
        return
    for other, saved in building["savings"].items():
        parts = []
        if (cost := saved["cost"]) is not None:
            amount = _money(abs(cost), building, 2)
            parts.append(f"saves {amount}" if cost >= 0 else f"costs {amount} more to run")
        if (carbon := saved["carbon_kg"]) is not None:
            amount = _amount(abs(carbon), "kg", units)
            parts.append(f"{'avoids' if carbon >= 0 else 'adds'} {amount} of carbon dioxide")
        against = "no chimney" if other == WITHOUT else f"the {SIDES[other].label}"
        span = "a year" if building["whole_years"] == 1 else "the days that were run"
        opening = f"Against {against}, over {span}, it {' and '.join(parts)}. "
        if parts or other == WITHOUT:
            yield opening * bool(parts) + _payback(building, other)
    yield from _of_plain_stack_alone(building)


def _of_plain_stack_alone(building: Found) -> Iterator[str]:
    """Much of the chimney's payback can be that of its stack."""
    savings, built = building["savings"], building["investment"]
    if PLAIN_STACK in built and building["whole_years"] and savings[WITHOUT]["cost"] is not None:
        yearly = (savings[WITHOUT]["cost"] - savings[PLAIN_STACK]["cost"]) / building["whole_years"]
        if 0 < built[PLAIN_STACK] < yearly * _LONGEST_PAYBACK:
            yield f"The plain stack alone pays back in {built[PLAIN_STACK] / yearly:.1f} years."


def _payback(building: Found, other: str) -> str:
    built, saved, text = building["investment"], building["savings"][other], ""
    if WITH in built and other in built:
        extra = built[WITH] - built[other]
        way = "" if other == WITHOUT else " more" if extra >= 0 else " less"
        text = f"It costs {_money(abs(extra), building, 0)}{way} to build. "
    if (years := saved["payback_years"]) is None:
        return f"{text}No payback is given: {'; '.join(saved['why_no_payback'])}."
    if years > _LONGEST_PAYBACK:
        return f"{text}Its simple payback is over {_LONGEST_PAYBACK} years."
    return f"{text}Its simple payback is {years:.1f} years."


def _rates(building: Found, units: Units) -> str:
    kwh, water, mass = map(units.name, ("kWh", "m3", "kg"))
    text, used = "", [*supplies(dict(building)), *[WATER] * ("inlet_water_m3" in building)]
    for figure, key, unit, title in (
        (
            "cost",
            "prices",
            "1",
            f"Prices, for a {kwh}{f' or a {water} of water' * (WATER in used)}",
        ),
        ("carbon_kg", "emission_factors", "kg", f"Emission factors, in {mass} for a {kwh}"),
    ):
        if figure in building:
            rates = (
                f"{KEYS[name].replace('_', ' ')} {_rate(rate, unit, name, units)}"
                for name in used
                if (rate := building[key].get(name)) is not None or name != WATER or key == "prices"
            )
            text += f" {title}: {'; '.join(rates)}."
    return text + " Payback has no interest, upkeep or demand charges." * ("cost" in building)


def _rate(rate: float | None, unit: str, supply: str, units: Units) -> str:
    if rate is None:
        return "none, so it is left out"
    return f"{units.value(rate, unit) / units.value(1, 'm3' if supply == WATER else 'kWh'):.4g}"


def _name(meter: str) -> str:
    return _NAMES.get(meter) or re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", meter).capitalize()


def _number(value: float, decimals: int, sign: str = "") -> str:
    rounded = round(value, decimals) + 0.0
    return f"{rounded:{sign * bool(rounded)},.{decimals}f}"


def _amount(value: float, unit: str, units: Units) -> str:
    shown = units.value(value, unit)
    return f"{_number(shown, int(shown < 100))} {units.name(unit)}"


def _money(value: float, building: Found, decimals: int) -> str:
    return f"{_number(value, decimals * (value < 1000))} {building.get('currency', '')}".strip()
