"""The output that we ask EnergyPlus for, and the table of results that is made from it."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from solarchimney.energyplus import output
from solarchimney.energyplus.coupling import Coupling
from solarchimney.energyplus.idf import object_text
from solarchimney.energyplus.output import Request
from solarchimney.errors import SolarChimneyError
from solarchimney_fmu.physics import air

_PRESSURE = ("Environment", "Site Outdoor Air Barometric Pressure")
_ZONE_VARIABLES = {
    "temperature": "Zone Mean Air Temperature",
    "ventilation": "Zone Ventilation Mass Flow Rate",
    "infiltration": "Zone Infiltration Mass Flow Rate",
    "mechanical": "Zone Mechanical Ventilation Mass Flow Rate",
    "heating": "Zone Air System Sensible Heating Rate",
    "cooling": "Zone Air System Sensible Cooling Rate",
}
_FLOW_TOLERANCE = 0.01


def request_output(coupling: Coupling) -> list[str]:
    """The objects that ask for the zones' results. Also makes sure that these get written."""
    if files := coupling.idf.first("OutputControl:Files"):
        for field, label in ((3, "Output ESO"), (4, "Output EIO")):
            if files[field].lower() == "no":
                coupling.idf.set_field(files, field, "Yes", label, "the results are read from it")
    return [object_text("Output:Variable", *request, "Timestep") for request in _zones(coupling)]


def results_table(
    coupling: Coupling, with_chimneys: Path, without: Path, facts: Mapping[str, Mapping[str, float]]
) -> pd.DataFrame:
    """Columns `<chimney>.<FMU variable>`, `<zone>.<measure>` and `<zone>.<measure>_without`."""
    of_chimneys = {
        f"{link.device.name}.{name}": request
        for link in coupling.links
        for name, request in (
            *((name, ("EMS", link.named(name))) for name in link.inputs),
            *((name, (link.named(name), "Schedule Value")) for name in link.outputs),
        )
    }
    coupled = output.time_series(with_chimneys, [*of_chimneys.values(), *_zones(coupling)])
    baseline = output.time_series(without, _zones(coupling))
    columns = {column: coupled[request] for column, request in of_chimneys.items()}
    for zone in coupling.zones:
        names = [link.device.name for link in coupling.links if link.zone == zone]
        flow = pd.concat([columns[f"{name}.mass_flow"].abs() for name in names], axis=1).sum(axis=1)
        felt, unaided = (_zone_measures(run, zone, facts[zone]) for run in (coupled, baseline))
        _check_flow(zone, flow, felt["ventilation_mass_flow"])
        columns[f"{zone}.chimney_air_changes"] = flow * _air_changes_per_flow(
            coupled, zone, facts[zone]
        )
        for name in felt:
            columns |= {f"{zone}.{name}": felt[name], f"{zone}.{name}_without": unaided[name]}
    return pd.DataFrame(columns)


def _zones(coupling: Coupling) -> list[Request]:
    return [_PRESSURE, *((z, name) for z in coupling.zones for name in _ZONE_VARIABLES.values())]


def _air_changes_per_flow(run: pd.DataFrame, zone: str, facts: Mapping[str, float]) -> pd.Series:
    density: pd.Series = air.density(run[zone, _ZONE_VARIABLES["temperature"]], run[_PRESSURE])
    return 3600 / (density * facts["volume"])


def _zone_measures(
    run: pd.DataFrame, zone: str, facts: Mapping[str, float]
) -> dict[str, pd.Series]:
    # EnergyPlus has no variable for a kind of air flow that the zone lacks.
    zero = pd.Series(0.0, index=run.index)
    read = {word: run.get((zone, name), zero) for word, name in _ZONE_VARIABLES.items()}
    # Of these, only the air systems' flow covers all copies of a multiplied zone.
    outdoor_air = (
        read["ventilation"] + read["infiltration"] + read["mechanical"] / facts["multiplier"]
    )
    return {
        "zone_temperature": read["temperature"],
        "outdoor_air_changes": outdoor_air * _air_changes_per_flow(run, zone, facts),
        "ventilation_mass_flow": read["ventilation"],
        "heating_rate": read["heating"],
        "cooling_rate": read["cooling"],
    }


def _check_flow(zone: str, of_chimneys: pd.Series, applied: pd.Series) -> None:
    """The zone may have other ventilation as well, but it must never get less than the FMUs'."""
    lost = applied < (1 - _FLOW_TOLERANCE) * of_chimneys - 1e-6
    if lost.any():
        first = lost.index[lost][0]
        raise SolarChimneyError(
            f'EnergyPlus did not give "{zone}" the chimney\'s air in {lost.sum()} steps, first on '
            f"{first:%m-%d at %H:%M} ({applied[first]:.3g} kg/s of {of_chimneys[first]:.3g}). "
            "Something in the building overrides its ventilation objects, such as an "
            "AvailabilityManager:HybridVentilation or a ZoneAirBalance:OutdoorAir."
        )
