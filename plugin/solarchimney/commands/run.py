"""solarchimney run"""

from pathlib import Path

from solarchimney.design.document import DesignSource
from solarchimney.design.reader import read_design
from solarchimney.energyplus import workspace
from solarchimney.energyplus.comparison import compare
from solarchimney.energyplus.coupling import couple
from solarchimney.energyplus.engine import find_engine
from solarchimney.energyplus.period import parse_period
from solarchimney.energyplus.preparation import model_version
from solarchimney.files import PathLike, protect_inputs
from solarchimney.progress import Progress
from solarchimney.results import summary
from solarchimney.results.store import RESULT_FILES, Results, store
from solarchimney.weather.epw import read_epw


def run(
    building: PathLike,
    design: DesignSource,
    weather: PathLike,
    output: PathLike,
    *,
    period: str | None = None,
    energyplus: PathLike | None = None,
    progress: bool = False,
) -> Results:
    """Run the building in EnergyPlus with and without its chimneys, and write the results.

    `period`, as in "07-01:07-14", replaces the building's own run periods. `energyplus` is the
    engine's program or its folder.
    """
    folder, shown = Path(output), Progress(progress)
    checked = read_design(design)
    coupling = couple(Path(building), checked, parse_period(period) if period else None)
    epw = read_epw(Path(weather))
    engine = find_engine(energyplus, model_version(coupling.idf))
    inputs = {"building": Path(building), "design": checked.path, "weather": Path(weather)}
    ours = (*RESULT_FILES, workspace.KEPT, workspace.FAILED)
    protect_inputs(inputs.values(), [folder / name for name in ours])

    with workspace.workspace(folder) as scratch:
        shown.say("Building the FMUs")
        fmus = coupling.fmus()
        with shown.task(f"Running EnergyPlus {engine.release} with and without") as on_progress:
            compared = compare(coupling, fmus, engine, epw.for_energyplus(), scratch, on_progress)

        shown.say("Writing the results")
        warnings = [*coupling.warnings, *epw.warnings(), *compared.warnings]
        described = summary.of_run(compared, coupling, inputs, epw.place, engine.release, warnings)
        results = store(folder, compared.table, described)
        workspace.keep(scratch, workspace.KEPT)
    return results
