"""The few edits of a building that a chimney needs.

The same edits go into the runs with and without the chimney, so that only the chimney differs.
"""

from solarchimney.energyplus.building import preprocessors
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.building.schema import schema_version
from solarchimney.energyplus.coupling import infiltration, interlock, refusals, time_step
from solarchimney.energyplus.engine.installation import version_text


def prepare(idf: Idf, rows_an_hour: int) -> list[str]:
    """Returns the objects to add."""
    interlock.undo_earlier_interlocks(idf)
    idf.remove_earlier_chimneys()
    infiltration.undo_earlier_factors(idf)
    refusals.refuse_building(idf)
    if idf.source.encoding != "utf-8" and not idf.source.content.isascii():
        idf.edits.append("it is saved as UTF-8, which EnergyPlus needs")
    control = idf.first("SimulationControl")
    on_weather = "run_simulation_for_weather_file_run_periods"
    if control and control[on_weather].lower() == "no":
        label = "Run Simulation for Weather File Run Periods"
        idf.set_field(control, on_weather, "Yes", label, "an FMU runs only on the weather file")
    if not preprocessors.GROUND_RESULT.search(idf.code):
        for item in idf.of_classes_starting("GroundHeatTransfer:"):
            idf.switch_off(item, "no surface uses it, and EnergyPlus would refuse it")
    return [*time_step.set_time_step(idf, rows_an_hour), *_report_warm_up(idf)]


def _report_warm_up(idf: Idf) -> list[str]:
    """With an FMU, EnergyPlus meters the warm-up days, and empties a meter only by reporting it."""
    key, why = "ReportDuringWarmup", "else the warm-up days would count in the energy totals"
    given = idf.all("Output:Diagnostics")
    if any(key.lower() in map(str.lower, item.fields(1)) for item in given):
        return []
    # Before version 9.4 an object has two keys, and a building may have several objects.
    if not given or not idf.layout("Output:Diagnostics").extensible:
        idf.edits.append(f"Output:Diagnostics, {key} is added ({why})")
        return [idf.new("Output:Diagnostics", key)]
    idf.set_field(given[0], [*given[0].fields(1), ""].index("") + 1, key, "Key", why)
    return []


def keep_output_files(idf: Idf) -> None:
    if files := idf.first("OutputControl:Files"):
        for field, label in (("output_eso", "Output ESO"), ("output_eio", "Output EIO")):
            if files[field].lower() == "no":
                idf.set_field(files, field, "Yes", label, "the results are read from it")


def building_warnings(idf: Idf) -> list[str]:
    return [*_version_warnings(idf), *_shading_warnings(idf)]


def _version_warnings(idf: Idf) -> list[str]:
    newest = schema_version(None)
    if idf.version is None:
        return [
            f"{idf.path}: it has no Version, so it is taken to be for EnergyPlus "
            f"{version_text(newest)}. Add one, as an engine before 25.1 would give the "
            "chimney no sun."
        ]
    if idf.version > newest:
        return [
            f"The fields of EnergyPlus {version_text(idf.version)} are not known here, and are "
            f"taken to be those of {version_text(newest)}. Run: pip install --upgrade idfkit"
        ]
    return []


def _shading_warnings(idf: Idf) -> list[str]:
    building = idf.first("Building")
    if building and building["solar_distribution"].lower() == "minimalshadowing":
        return [
            f"{building.place}: with MinimalShadowing, neither the building nor its neighbours "
            "cast a shadow on the chimney, nor it on them. Choose FullExterior if they would."
        ]
    shadows = idf.first("ShadowCalculation")
    if shadows is None:
        return []
    method, remedy = shadows.get("shading_calculation_method"), "PolygonClipping"
    if old := shadows.get("external_shading_calculation_method"):  # before version 9.3
        method, remedy = old, "InternalCalculation"
    if method.lower().startswith(("scheduled", "imported")):
        return [
            f"{shadows.place}: {method} shading knows nothing of the chimney, which is then in "
            f"full sun whenever that is before it. Choose {remedy} if anything shades it."
        ]
    return []
