"""A building run with and without its chimneys."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from solarchimney.energyplus import measures, output, workspace
from solarchimney.energyplus.coupling import Coupling
from solarchimney.energyplus.engine import Engine
from solarchimney.energyplus.preparation import model_version
from solarchimney.energyplus.process import IDF_NAME, WEATHER_NAME, run_side_by_side
from solarchimney.errors import InputError, SolarChimneyError
from solarchimney.files import write_files

_WITH, _WITHOUT = "with_chimney", "without_chimney"
_MOST_ERRORS_SHOWN = 10


class Comparison(NamedTuple):
    table: pd.DataFrame
    zones: dict[str, dict[str, float]]  # volume, floor area and multiplier
    severe_errors: list[str]
    warnings: list[str]


def compare(
    coupling: Coupling,
    fmus: dict[str, bytes],
    engine: Engine,
    weather: bytes,
    folder: Path,
    on_progress: Callable[[float], None],
) -> Comparison:
    """Run both in `folder`, a workspace. If that fails, the folder is kept to look into."""
    requests = measures.request_output(coupling)
    coupled, baseline = folder / _WITH, folder / _WITHOUT
    write_files(coupled, {IDF_NAME: coupling.with_chimneys(requests), WEATHER_NAME: weather} | fmus)
    write_files(baseline, {IDF_NAME: coupling.without_chimneys(requests), WEATHER_NAME: weather})
    has_templates = coupling.idf.has_class_starting("HVACTemplate:")
    statuses = run_side_by_side(
        engine, [coupled, baseline], coupling.preparation.period, has_templates, on_progress
    )
    warnings = _version_warning(coupling, engine)
    if statuses[1]:
        kept = workspace.keep(folder, workspace.FAILED) / _WITHOUT
        opening = f"{coupling.idf.path}: EnergyPlus stops on this building, even without a chimney."
        raise InputError("\n".join([opening, *warnings, *_complaints(kept, statuses[1])]))
    if statuses[0]:
        kept = workspace.keep(folder, workspace.FAILED) / _WITH
        opening = f"{coupling.idf.path}: EnergyPlus stops once the chimney is attached."
        raise SolarChimneyError("\n".join([opening, *warnings, *_complaints(kept, statuses[0])]))

    zones = {zone: output.zone_facts(coupled, zone) for zone in coupling.zones}
    try:
        table = measures.results_table(coupling, coupled, baseline, zones)
    except SolarChimneyError:
        workspace.keep(folder, workspace.FAILED)
        raise
    # EnergyPlus can end "successfully" after thousands of severe errors.
    severe = output.severe_errors(coupled)
    if severe:
        warnings.append(
            f"EnergyPlus finished with {len(severe)} severe errors "
            f"({len(output.severe_errors(baseline))} without the chimney). "
            f"The first: {severe[0].splitlines()[0]}"
        )
    return Comparison(table, zones, severe, warnings)


def _version_warning(coupling: Coupling, engine: Engine) -> list[str]:
    version = model_version(coupling.idf)
    if version is None or version == engine.version[:2]:
        return []
    return [
        f"The building is for EnergyPlus {version[0]}.{version[1]} but the engine is "
        f"{engine.release}. Update it with IDFVersionUpdater, or name its own engine with "
        "--energyplus."
    ]


def _complaints(folder: Path, status: int) -> list[str]:
    errors = output.severe_errors(folder)
    said = [f"  {error}" for error in errors[:_MOST_ERRORS_SHOWN]]
    if len(errors) > _MOST_ERRORS_SHOWN:
        said.append(f"  ... and {len(errors) - _MOST_ERRORS_SHOWN} more.")
    if not errors:
        said = [f"It ended with status {status}, after:", output.last_words(folder)]
    return [*said, f"Its input and all its messages are in {folder}."]
