"""The used air that a shaft gave a zone in EnergyPlus."""

from collections.abc import Iterator, Mapping

import pandas as pd

from solarchimney.energyplus.coupling.wiring import has_mixing
from solarchimney.energyplus.coupling.zone_fmu import ZoneFmu
from solarchimney.energyplus.runs.zone_totals import ZoneTotals

_TOLERANCE, _NEGLIGIBLE = 0.05, 1e-5  # of the used air, and kg/s as a mean


def in_network(
    name: str, columns: Mapping[str, pd.Series], totals: ZoneTotals
) -> tuple[pd.Series, pd.Series]:
    """kg/s of used air, and of outdoor air by the shaft. To the network, all is outdoor air.

    What comes in is used air, unless the FMU has it coming down from the outlet.
    """
    flow, of_fmu = columns[f"{name}.mass_flow"], columns[f"{name}.fmu_mass_flow"]
    share = (columns[f"{name}.outdoor_air_flow"] / -of_fmu).where(of_fmu < 0, 0).clip(0, 1)
    inward, outward = (-flow).clip(lower=0), flow.clip(lower=0)
    return (1 - share) * inward, share * inward + outward * totals.outdoor_share()


def shaft_warnings(
    zone_fmu: ZoneFmu,
    used: pd.Series,
    totals: ZoneTotals,
    facts: Mapping[str, Mapping[str, float]],
) -> Iterator[tuple[str, str]]:
    """Each with a word for its kind."""
    zone, shaft = zone_fmu.zone, zone_fmu.shaft
    lacking = (used - totals["mixing"]).clip(lower=0).mean()
    if has_mixing(zone_fmu) and lacking > _TOLERANCE * used.mean() + _NEGLIGIBLE:
        yield (
            "used air",
            f'EnergyPlus gave "{zone}" only {1 - lacking / used.mean():.0%} of the used air from '
            "its shaft, so its temperature is wrong while that flows. Something in the building "
            "overrides ZoneMixing, such as ZoneAirMassFlowConservation or a hybrid manager.",
        )
    if shaft and (copies := facts[zone]["multiplier"]) != facts[str(shaft.zone)]["multiplier"]:
        yield (
            "copies",
            f'{shaft.name}: "{zone}" has a multiplier of {copies:g} and "{shaft.zone}" has not. '
            "The shaft carries the air of one copy of each, so its rooms get too much if the "
            "copies are storeys on that same shaft. Give each storey a zone and a branch.",
        )
