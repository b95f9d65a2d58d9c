"""Checks a zone's totals against EnergyPlus's own heat and mass balance of that zone."""

from collections.abc import Iterator

import pandas as pd

from solarchimney.common.timeseries import hours
from solarchimney.energyplus.runs.zone_totals import ZoneTotals

# The balance's terms are from the ends of the system's steps, so they never match exactly.
_SHARE_ALLOWED = 0.05
_NEGLIGIBLE_HEAT = 0.02  # W for each m3 of the zone, as a mean
_NEGLIGIBLE_AIR = 0.02  # ACH, as a mean


def unaccounted(totals: ZoneTotals) -> Iterator[tuple[str, str]]:
    """For each balance that does not close: which it is, and a warning."""
    zone, sources = totals.sources.zone, totals.sources
    floor = _NEGLIGIBLE_HEAT * totals.facts["volume"]

    of_balance, (heating, cooling) = totals.systems_in_balance, totals.air_system()
    missing = of_balance - (heating - cooling)
    missing -= missing.clip(0, totals.sum_of(sources.radiant_heaters))
    if _is_large(missing, of_balance, floor):
        yield (
            "systems",
            f'The heating and cooling of "{zone}" differ by {_kwh(missing)} kWh from the '
            f"{_kwh(of_balance)} kWh of systems in its heat balance. A room air model, such as "
            "displacement ventilation, can cause this.",
        )

    copies = totals.facts["multiplier"]
    for unit in sources.part_radiant[:1] if copies > 1 else []:
        yield (
            "radiation",
            f'{unit.place}: EnergyPlus meters the radiant output of "{unit.name}" once, but puts '
            f'it into the heat balance of all {copies:g} copies of "{zone}". So the heating or '
            "cooling of that zone is too low. Give it a multiplier of 1.",
        )

    of_balance = totals["balance of outdoor air"]
    missing = of_balance - sum(map(totals.heat_of, sources.inflows))
    if sources.network:  # windows open and shut within a step, so its means carry another heat
        in_balance = totals.air_changes(sources.network.outdoor_air_in_balance(totals.run))
        missing = in_balance - totals.air_changes(totals.all_inflows())
        if _is_large(missing, in_balance, _NEGLIGIBLE_AIR):
            yield (
                "outdoor air",
                f'By EnergyPlus\'s balance, the AirflowNetwork gives "{zone}" '
                f"{in_balance.mean():.2f} ACH of outdoor air, and the links that are counted miss "
                f"that by {missing.abs().mean():.2f} ACH.",
            )
    elif _is_large(missing, of_balance, floor):
        yield (
            "outdoor air",
            f'In the heat balance of "{zone}", outdoor air carries {_kwh(of_balance)} kWh, and the '
            f"flows that are counted miss that by {_kwh(missing)} kWh. So its air changes do not "
            "account for all of its outdoor air.",
        )

    supplied, mechanical = totals.sum_of(sources.supply), totals.sum_of(sources.mechanical)
    undelivered = totals.air_changes((mechanical - supplied).clip(lower=0))
    if sources.supply and _is_large(undelivered, totals.air_changes(mechanical), _NEGLIGIBLE_AIR):
        yield (
            "supply",
            f"On average EnergyPlus reports {undelivered.mean():.2f} ACH more mechanical "
            f'ventilation for "{zone}" than its inlet nodes supply, so its air changes are too '
            "high by that much. Look for a terminal unit whose fan stops, or for duct leakage.",
        )

    leaving = totals.sum_of(sources.extract)
    entering = supplied + totals.from_other_zones() + totals.all_inflows()
    lacking = totals.air_changes((leaving - entering).clip(lower=0))
    if _is_large(lacking, totals.air_changes(leaving), _NEGLIGIBLE_AIR):
        yield (
            "mass",
            f'On average {lacking.mean():.2f} ACH more air is extracted from "{zone}" than enters '
            "it by any path in the model. That make-up air is not counted as outdoor air. Unless "
            "it comes from other zones, the real fan would pull against the chimney.",
        )


def _is_large(missing: pd.Series, whole: pd.Series, floor: float) -> bool:
    return bool(missing.abs().mean() > max(_SHARE_ALLOWED * whole.abs().mean(), floor))


def _kwh(rate: pd.Series) -> str:
    return f"{hours(rate.abs()) / 1000:,.1f}"
