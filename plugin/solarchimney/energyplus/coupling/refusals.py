"""Buildings and zones that a chimney cannot act on, or that EnergyPlus cannot run as they are."""

from solarchimney.energyplus.building import preprocessors
from solarchimney.energyplus.building.idf import Idf, IdfObject
from solarchimney.errors import InputError, folded

_OLDEST_VERSION = (9, 6)  # surfaces gained a field here


def refuse_building(idf: Idf, version: tuple[int, int] | None) -> None:
    if not idf.all("Zone"):
        raise InputError(f"{idf.path}: there is no Zone in it. Is it an EnergyPlus building model?")
    if version and version < _OLDEST_VERSION:
        raise InputError(
            f"{idf.path}: the model is for EnergyPlus {version[0]}.{version[1]}, which is too old. "
            "Update it with EnergyPlus's IDFVersionUpdater."
        )
    if network := _active_airflow_network(idf):
        raise InputError(
            f"{network.place}: the building uses an AirflowNetwork. EnergyPlus then "
            "ignores the ventilation object through which a chimney acts, and an airflow network "
            "has no element that an FMU can drive with a pressure. Use a copy with an "
            "AirflowNetwork:SimulationControl set to NoMultizoneOrDistribution, and "
            "ZoneInfiltration objects for the infiltration."
        )
    for interface in idf.all("ExternalInterface"):
        if interface[1].lower() != "functionalmockupunitimport":
            raise InputError(
                f"{interface.place}: the building has an ExternalInterface of the kind "
                f"{interface[1]}, which EnergyPlus cannot combine with an imported FMU. Use a copy "
                "without it, or give the chimney's FMU to the program on the other side."
            )
    if moving := idf.first("Site:VariableLocation"):
        raise InputError(
            f"{moving.place}: with Site:VariableLocation, EnergyPlus crashes on a shading surface "
            "such as the chimney's glazing. Use a copy with a fixed place and north axis."
        )


def refuse_zone(idf: Idf, zone: str) -> None:
    for balance in idf.all("ZoneAirBalance:OutdoorAir"):
        if folded(balance[2]) == folded(zone) and balance[3].lower() != "none":
            raise InputError(
                f'{balance.place}: this ZoneAirBalance adds the air flows of "{zone}" in '
                "quadrature, so the zone would not get all of the chimney's air. Set its method "
                "to None."
            )
    for inverse in idf.all("HybridModel:Zone"):
        if folded(inverse[2]) == folded(zone) and "yes" in (inverse[f].lower() for f in (3, 4, 5)):
            raise InputError(
                f'{inverse.place}: this HybridModel:Zone holds "{zone}" to measurements, so a '
                "chimney could not change it. Put what it found into a copy without it."
            )


def awaiting_preprocessor(idf: Idf) -> list[str]:
    """Why EnergyPlus cannot run the building yet."""
    found = []
    for item in idf.of_classes_starting("Parametric:")[:1]:
        found.append(
            f"{item.place}: EnergyPlus cannot run {item[0]}. {preprocessors.RUN_PARAMETRIC}"
        )
    if preprocessors.GROUND_RESULT.search(idf.code):
        for item in idf.of_classes_starting("GroundHeatTransfer:")[:1]:
            found.append(
                f"{item.place}: EnergyPlus cannot run {item[0]}. {preprocessors.RUN_GROUND}"
            )
    return found


def _active_airflow_network(idf: Idf) -> IdfObject | None:
    if control := idf.first("AirflowNetwork:SimulationControl"):
        return None if control[2].lower() in ("", "nomultizoneordistribution") else control
    # Without a control object, EnergyPlus adds an active one.
    has_paths = len(idf.all("AirflowNetwork:MultiZone:Surface")) >= 2
    return idf.first("AirflowNetwork:MultiZone:Zone") if has_paths else None
