"""solarchimney run"""

from collections.abc import Sequence
from pathlib import Path

from solarchimney.common.period import parse_period
from solarchimney.common.progress import Progress
from solarchimney.design.alternatives import alternatives
from solarchimney.design.document import DesignSource
from solarchimney.design.reader import read_design
from solarchimney.energyplus.building.loading import BuildingSource
from solarchimney.energyplus.runs.building_study import BuildingStudy
from solarchimney.errors import warn
from solarchimney.files import PathLike
from solarchimney.report.display_units import Units
from solarchimney.report.run_results import Results


def run(
    building: BuildingSource,
    design: DesignSource,
    weather: PathLike,
    output: PathLike,
    *,
    period: str | None = None,
    energyplus: PathLike | None = None,
    units: str = "si",
    progress: bool = False,
    compare: str | Sequence[str] = (),
    uncertainty: bool = False,
) -> Results:
    """Run the building in EnergyPlus with and without its chimneys, and write the results.

    `period`, as in "07-01:07-14", replaces the building's own run periods. `energyplus` is the
    engine's program or its folder. The report's `units` are "si" or "ip". `compare` runs the
    building again with a "plain_stack", with a "window", or with each of a list of these.
    `uncertainty` runs it again at the low and the high end of the error band.
    """
    study = BuildingStudy(
        building, read_design(design), Path(weather), parse_period(period), energyplus
    )
    warn(study.version_warnings)
    results = study.run_and_write(
        Path(output), Progress(progress), Units(units), alternatives(compare), uncertainty
    )
    warn(note for note in results.summary["warnings"] if note not in study.version_warnings)
    return results
