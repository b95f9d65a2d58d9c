"""Buildings and zones that a chimney cannot act on, or that EnergyPlus cannot run as they are."""

from collections.abc import Iterator

from solarchimney.energyplus.building import preprocessors
from solarchimney.energyplus.building.idf import Idf, IdfObject
from solarchimney.energyplus.building.schema import OLDEST_VERSION
from solarchimney.errors import InputError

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
    if network := _active_airflow_network(idf):
        yield (
            f"{network.place}: the building uses an AirflowNetwork. EnergyPlus then "
            "ignores the ventilation object through which a chimney acts, and an airflow network "
            "has no element that an FMU can drive with a pressure. Use a copy with an "
            "AirflowNetwork:SimulationControl set to NoMultizoneOrDistribution, and "
            "ZoneInfiltration objects for the infiltration."
        )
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


def _active_airflow_network(idf: Idf) -> IdfObject | None:
    if control := idf.first("AirflowNetwork:SimulationControl"):
        is_off = control["airflownetwork_control"].lower() in ("", "nomultizoneordistribution")
        return None if is_off else control
    # Without a control object, EnergyPlus adds an active one.
    has_paths = len(idf.all("AirflowNetwork:MultiZone:Surface")) >= 2
    return idf.first("AirflowNetwork:MultiZone:Zone") if has_paths else None
