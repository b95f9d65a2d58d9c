"""solarchimney attach"""

import importlib
import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from solarchimney.common.period import parse_period
from solarchimney.design.document import DesignSource
from solarchimney.design.reader import read_design
from solarchimney.energyplus.building.idf import was_written_by_us
from solarchimney.energyplus.building.loading import BuildingSource, read_building
from solarchimney.energyplus.coupling.coupled_building import couple
from solarchimney.energyplus.engine.installation import find_engine
from solarchimney.errors import InputError, warn
from solarchimney.files import PathLike
from solarchimney.files.writing import publishing, write_files


@dataclass(frozen=True)
class Attached:
    """What `attach` wrote."""

    idf: Path
    #: One more IDF for each of the building's run periods after the first.
    other_periods: list[Path]
    fmus: list[Path]
    #: Where each chimney stands, by its name.
    positions: dict[str, str]
    #: Every change to the building's own objects.
    edits: list[str]

    def as_eppy(self) -> Any:
        """The IDF as an eppy object. Save it in the same folder, beside the FMUs."""
        model = importlib.import_module("eppy.modeleditor").IDF
        if model.getiddname() is None:
            model.setiddname(str(find_engine().folder / "Energy+.idd"))
        building = model(io.StringIO(self.idf.read_text(encoding="utf-8")))
        building.idfname = str(self.idf)
        return building


def attach(
    building: BuildingSource,
    design: DesignSource,
    output: PathLike,
    *,
    period: str | None = None,
    energyplus: PathLike | None = None,
) -> Attached:
    """Write a copy of the building with the chimneys in it, and their FMUs, for plain EnergyPlus.

    `period`, as in "07-01:07-14", replaces the building's own run periods. An engine is needed
    only to convert epJSON.
    """
    checked, folder = read_design(design), Path(output)
    coupling = couple(read_building(building, energyplus), checked, parse_period(period))
    stem, notes = coupling.idf.path.stem, coupling.warnings
    idfs = {
        f"{stem}{f'-period{number}' * (number > 1)}.idf": coupling.with_chimneys(run)
        for number, run in enumerate(coupling.runs, start=1)
    }
    paths = [folder / name for name in idfs]
    for path in paths:
        if path.is_file() and not was_written_by_us(path):
            raise InputError(
                f"{path} would be replaced, and solarchimney did not write it. "
                "Choose another output folder."
            )
    if len(paths) > 1:
        notes.append(
            f"The building has {len(paths)} run periods, and EnergyPlus can crash when an FMU runs "
            "through more than one. Each period has its own IDF."
        )
    if coupling.idf.has_class_starting("HVACTemplate:"):
        notes.append("The building has HVACTemplate objects: run it with `energyplus -x`.")
    fmus = coupling.fmus()
    with publishing(folder):
        write_files(folder, coupling.external_files | fmus | idfs)
    warn(notes)
    positions = {placed.device.name: placed.position for placed in coupling.chimneys}
    return Attached(paths[0], paths[1:], [folder / n for n in fmus], positions, coupling.edits)
