"""Refuses buildings that a chimney cannot act on, and makes the few edits that it needs.

The same edits go into the runs with and without the chimney, so that only the chimney differs.
"""

from solarchimney.energyplus.building.idf import Idf, object_text
from solarchimney.energyplus.engine.installation import parse_version
from solarchimney.errors import InputError

_OLDEST_VERSION = (9, 6)  # surfaces gained a field here
# The coupling lags by two time steps, so they must be short.
_MIN_STEPS_AN_HOUR, _RAISED_STEPS_AN_HOUR = 4, 6


def model_version(idf: Idf) -> tuple[int, int] | None:
    version = idf.first("Version")
    return parse_version(version[1]) if version else None


def prepare(idf: Idf) -> list[str]:
    """Returns the objects to add."""
    idf.remove_earlier_chimneys()
    _refuse_unsupported(idf)
    if idf.source.encoding != "utf-8" and not idf.source.content.isascii():
        idf.edits.append("it is saved as UTF-8, which EnergyPlus needs")
    control = idf.first("SimulationControl")
    if control and control[5].lower() == "no":
        label = "Run Simulation for Weather File Run Periods"
        idf.set_field(control, 5, "Yes", label, "an FMU runs only on the weather file")
    step = idf.first("Timestep")
    if step and step.number(1, _RAISED_STEPS_AN_HOUR) < _MIN_STEPS_AN_HOUR:
        why = "the coupling lags by two time steps"
        idf.set_field(step, 1, str(_RAISED_STEPS_AN_HOUR), "steps an hour", why)
    return _report_warm_up(idf)


def _report_warm_up(idf: Idf) -> list[str]:
    """With an FMU, EnergyPlus meters the warm-up days, and empties a meter only by reporting it."""
    key, why = "ReportDuringWarmup", "else the warm-up days would count in the energy totals"
    diagnostics = idf.first("Output:Diagnostics")
    if diagnostics is None:
        idf.edits.append(f"Output:Diagnostics, {key} is added ({why})")
        return [object_text("Output:Diagnostics", key)]
    keys = [diagnostics[field].lower() for field in range(1, len(diagnostics))]
    if key.lower() not in keys:
        idf.set_field(diagnostics, [*keys, ""].index("") + 1, key, "Key", why)
    return []


def keep_output_files(idf: Idf) -> None:
    if files := idf.first("OutputControl:Files"):
        for field, label in ((3, "Output ESO"), (4, "Output EIO")):
            if files[field].lower() == "no":
                idf.set_field(files, field, "Yes", label, "the results are read from it")


def building_warnings(idf: Idf) -> list[str]:
    building = idf.first("Building")
    if building and building[6].lower() == "minimalshadowing":
        return [
            f"{building.place}: with MinimalShadowing, neither the building nor its neighbours "
            "cast a shadow on the chimney. Choose FullExterior if they would."
        ]
    return []


def _refuse_unsupported(idf: Idf) -> None:
    if not idf.all("Zone"):
        raise InputError(f"{idf.path}: there is no Zone in it. Is it an EnergyPlus building model?")
    version = model_version(idf)
    if version and version < _OLDEST_VERSION:
        raise InputError(
            f"{idf.path}: the model is for EnergyPlus {version[0]}.{version[1]}, which is too old. "
            "Update it with EnergyPlus's IDFVersionUpdater."
        )
    airflow_network = idf.first("AirflowNetwork:SimulationControl")
    if airflow_network and airflow_network[2].lower() not in ("", "nomultizoneordistribution"):
        raise InputError(
            f"{airflow_network.place}: the building uses an AirflowNetwork. EnergyPlus then "
            "ignores the ventilation object through which a chimney acts, and an airflow network "
            "has no element that an FMU can drive with a pressure. Use a copy with its control set "
            "to NoMultizoneOrDistribution and ZoneInfiltration objects for the infiltration."
        )
    for interface in idf.all("ExternalInterface"):
        if interface[1].lower() != "functionalmockupunitimport":
            raise InputError(
                f"{interface.place}: the building has an ExternalInterface of the kind "
                f"{interface[1]}, which EnergyPlus cannot combine with an imported FMU. Use a copy "
                "without it, or give the chimney's FMU to the program on the other side."
            )
