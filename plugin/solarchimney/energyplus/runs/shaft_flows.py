"""The used air that a shaft gave a zone in EnergyPlus."""

from collections.abc import Mapping

import pandas as pd

from solarchimney.energyplus.coupling.wiring import has_mixing
from solarchimney.energyplus.coupling.zone_fmu import ZoneFmu
from solarchimney.energyplus.runs.zone_totals import ZoneTotals

_ENOUGH, _NEGLIGIBLE = 0.95, 1e-5  # of the used air, and kg/s as a mean


def _in_network(
    name: str, columns: Mapping[str, pd.Series], totals: ZoneTotals
) -> tuple[pd.Series, pd.Series]:
    """kg/s of used air, and of outdoor air by the shaft. To the network, all is outdoor air.

    What comes in is used air, unless the FMU has it coming down from the outlet.
    """
    flow, of_fmu = columns[f"{name}.mass_flow"], columns[f"{name}.fmu_mass_flow"]
    share = (columns[f"{name}.outdoor_air_flow"] / -of_fmu).where(of_fmu < 0, 0).clip(0, 1)
    inward, outward = (-flow).clip(lower=0), flow.clip(lower=0)
    return (1 - share) * inward, share * inward + outward * totals.outdoor_share()


def add_to_results(
    zone_fmu: ZoneFmu,
    columns: dict[str, pd.Series],
    measures: dict[str, pd.Series],
    totals: ZoneTotals,
) -> pd.Series:
    """Adds its columns, and takes used air out of the zone's `measures`. Returns outdoor air."""
    name = zone_fmu.devices[0].name
    used, outdoor = (columns[f"{name}.{kind}_air_flow"] for kind in ("used", "outdoor"))
    if zone_fmu.links:
        used, outdoor = _in_network(name, columns, totals)
        measures["ventilation_mass_flow"] = measures["ventilation_mass_flow"] - used
        all_air = measures["outdoor_air_changes"] - totals.air_changes(used)
        measures["outdoor_air_changes"] = all_air.clip(lower=0)
        # The shaft's own zone comes first.
        outlet = f"{(zone_fmu.shaft or zone_fmu.devices[0]).name}.outlet_mass_flow"
        columns[outlet] = columns[f"{name}.mass_flow"] + (columns[outlet] if zone_fmu.shaft else 0)
    columns |= {
        f"{name}.used_air_flow": used,
        f"{name}.outdoor_air_flow": outdoor,
        f"{name}.air_changes": totals.air_changes(outdoor),
        f"{zone_fmu.zone}.used_air_changes": totals.air_changes(used),
    }
    return outdoor


def shortfall_warning(
    zone_fmu: ZoneFmu, columns: Mapping[str, pd.Series], totals: ZoneTotals
) -> str | None:
    """In the mean, as under `cosimulate` the mixing is a step late."""
    due, given = columns[f"{zone_fmu.devices[0].name}.used_air_flow"], totals["mixing"]
    if (
        not has_mixing(zone_fmu)
        or given.mean() > _ENOUGH * due.iloc[:-1].sum() / len(due) - _NEGLIGIBLE
    ):
        return None
    return (
        f'EnergyPlus gave "{zone_fmu.zone}" only {given.mean() / due.mean():.0%} of the used air '
        "from its shaft, so its temperature is wrong while that flows. Something in the building "
        "overrides ZoneMixing, such as ZoneAirMassFlowConservation or a hybrid manager."
    )
