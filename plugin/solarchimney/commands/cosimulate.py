"""solarchimney.cosimulate. It has no command, as its control is a Python function."""

from pathlib import Path

from solarchimney.common.period import parse_period
from solarchimney.common.progress import Progress
from solarchimney.design.document import DesignSource
from solarchimney.design.reader import read_design
from solarchimney.energyplus.building.loading import BuildingSource
from solarchimney.energyplus.runs.building_study import BuildingStudy
from solarchimney.energyplus.runs.runtime_api import DamperControl, leave_to_design
from solarchimney.errors import warn
from solarchimney.files import PathLike
from solarchimney.report.display_units import Units
from solarchimney.report.run_results import Results


def cosimulate(
    building: BuildingSource,
    design: DesignSource,
    weather: PathLike,
    output: PathLike,
    *,
    control: DamperControl | None = None,
    period: str | None = None,
    energyplus: PathLike | None = None,
    units: str = "si",
    progress: bool = False,
) -> Results:
    """As `run`, but through EnergyPlus's runtime API, in this process.

    `control` is called for each chimney at the start of each step. It gets a dictionary of the
    chimney's inputs for that step, its outputs from the last one, `chimney`, `zone`, `time` and
    `warming_up`, and returns the damper's opening from 0 to 1.

    With a `[chimney.control]` the two openings are multiplied: either can shut the damper, and
    neither can open it alone. For the function alone to work the damper, leave that table out.
    """
    checked, days = read_design(design), parse_period(period)
    study = BuildingStudy(
        building, checked, Path(weather), days, energyplus, control or leave_to_design
    )
    warn(study.version_warnings)
    results = study.run_and_write(Path(output), Progress(progress), Units(units))
    warn(note for note in results.summary["warnings"] if note not in study.version_warnings)
    return results
