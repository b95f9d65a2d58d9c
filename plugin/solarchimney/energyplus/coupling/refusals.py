"""Buildings and zones that a chimney cannot act on, or that EnergyPlus cannot run as they are."""

from collections.abc import Iterator

from solarchimney.energyplus.building import preprocessors
from solarchimney.energyplus.building.airflow_network import (
    MULTIZONE,
    AirflowNetwork,
    active_network,
)
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.building.schema import OLDEST_VERSION
from solarchimney.energyplus.coupling.surface_averages import has_surface_averages
from solarchimney.errors import InputError, folded

_INVERSE_MODELS = ("internal_thermal_mass", "air_infiltration_rate", "people_count")


def refuse_building(idf: Idf) -> None:
    if reasons := list(building_reasons(idf)):
        raise InputError("\n".join(reasons))


def refuse_zone(idf: Idf, zone: str) -> None:
    if reasons := list(zone_reasons(idf, zone)):
        raise InputError("\n".join(reasons))


def building_reasons(idf: Idf) -> Iterator[str]:
    """Why no zone of it can have a chimney."""
    if not idf.all("Zone"):
        yield f"{idf.path}: there is no Zone in it. Is it an EnergyPlus building model?"
    if idf.version and idf.version < OLDEST_VERSION:
        yield (
            f"{idf.path}: the model is for EnergyPlus {idf.version[0]}.{idf.version[1]}, which is "
            "too old. Update it to 8.9 or later with EnergyPlus's IDFVersionUpdater."
        )
    if network := active_network(idf):
        yield from _network_reasons(network)
    for interface in idf.all("ExternalInterface"):
        kind = interface["name_of_external_interface"]
        if kind.lower() != "functionalmockupunitimport":
            yield (
                f"{interface.place}: the building has an ExternalInterface of the kind "
                f"{kind}, which EnergyPlus cannot combine with an imported FMU. Use a copy "
                "without it, or give the chimney's FMU to the program on the other side."
            )
    if moving := idf.first("Site:VariableLocation"):
        yield (
            f"{moving.place}: with Site:VariableLocation, EnergyPlus crashes on a shading surface "
            "such as the chimney's glazing. Use a copy with a fixed place and north axis."
        )


def zone_reasons(idf: Idf, zone: str) -> Iterator[str]:
    """Why this zone cannot have one."""
    if active_network(idf):
        yield from _reasons_in_network(idf, zone)
    for balance in idf.of_zone("ZoneAirBalance:OutdoorAir", zone):
        if balance["air_balance_method"].lower() != "none":
            yield (
                f'{balance.place}: this ZoneAirBalance adds the air flows of "{zone}" in '
                "quadrature, so the zone would not get all of the chimney's air. Set its method "
                "to None."
            )
    for inverse in idf.of_zone("HybridModel:Zone", zone):
        if "yes" in (inverse.get(f"calculate_zone_{word}").lower() for word in _INVERSE_MODELS):
            yield (
                f'{inverse.place}: this HybridModel:Zone holds "{zone}" to measurements, so a '
                "chimney could not change it. Put what it found into a copy without it."
            )


def awaiting_preprocessor(idf: Idf) -> list[str]:
    """Why EnergyPlus cannot run the building yet."""
    found = []
    for item in idf.of_classes_starting("Parametric:")[:1]:
        found.append(
            f"{item.place}: EnergyPlus cannot run {item.kind}. {preprocessors.RUN_PARAMETRIC}"
        )
    if preprocessors.GROUND_RESULT.search(idf.code):
        for item in idf.of_classes_starting("GroundHeatTransfer:")[:1]:
            found.append(
                f"{item.place}: EnergyPlus cannot run {item.kind}. {preprocessors.RUN_GROUND}"
            )
    return found


def hybrid_manager(idf: Idf, zone: str) -> str | None:
    """One on an air loop acts on all the loop's zones."""
    for manager in idf.all("AvailabilityManager:HybridVentilation"):
        if manager["hvac_air_loop_name"] or folded(manager["control_zone_name"]) == folded(zone):
            return manager.place
    return None


def _network_reasons(network: AirflowNetwork) -> Iterator[str]:
    if network.control and network.setting("airflownetwork_control").endswith("fanoperation"):
        yield (
            f"{network.control.place}: this AirflowNetwork with ducts acts only while the fan "
            "runs. At other times the rooms have no pressure for a chimney to pull on, and its air "
            "would be lost. Set its control to MultizoneWithDistribution."
        )
    for node in network.idf.all(f"{MULTIZONE}:Zone") if has_surface_averages(network) else []:
        if node["single_sided_wind_pressure_coefficient_algorithm"].lower() == "advanced":
            yield (
                f"{node.place}: the Advanced single-sided coefficients need "
                "SurfaceAverageCalculation, with which EnergyPlus takes no chimney's pressure. "
                "Choose Standard, or give the coefficients of the .eio file as Input."
            )


def _reasons_in_network(idf: Idf, zone: str) -> Iterator[str]:
    if manager := hybrid_manager(idf, zone):
        yield (
            f"{manager}: in an AirflowNetwork, this hybrid ventilation manager can shut and open "
            f'every opening of "{zone}", and would override the chimney\'s damper. Use a copy '
            "without it, with venting schedules for the windows."
        )
    for kind, what in (
        ("RoomAirSettings:AirflowNetwork", "several air nodes"),
        ("ZoneProperty:UserViewFactors:BySurfaceName", "view factors of its own"),
    ):
        for item in idf.of_zone(kind, zone):
            yield (
                f'{item.place}: "{zone}" has {what}, which allow no new surface, and a chimney '
                "needs one for its link in the AirflowNetwork. Use a copy without them."
            )
