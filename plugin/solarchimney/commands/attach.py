"""solarchimney attach"""

from dataclasses import dataclass
from pathlib import Path

from solarchimney.design.document import DesignSource
from solarchimney.design.reader import read_design
from solarchimney.energyplus.coupling import couple
from solarchimney.energyplus.idf import was_written_by_us
from solarchimney.energyplus.period import parse_period
from solarchimney.errors import InputError
from solarchimney.files import PathLike, protect_inputs, write_files


@dataclass(frozen=True)
class Attached:
    """What `attach` wrote."""

    idf: Path
    fmus: list[Path]
    #: Where each chimney stands, by its name.
    positions: dict[str, str]
    #: Every change to the building's own objects.
    edits: list[str]
    warnings: list[str]


def attach(
    building: PathLike, design: DesignSource, output: PathLike, *, period: str | None = None
) -> Attached:
    """Write a copy of the building with the chimneys in it, and their FMUs, for plain EnergyPlus.

    `period`, as in "07-01:07-14", replaces the building's own run periods.
    """
    source, folder = Path(building), Path(output)
    coupling = couple(source, read_design(design), parse_period(period) if period else None)
    idf = folder / f"{source.stem}.idf"
    protect_inputs([source], [idf])
    if idf.is_file() and not was_written_by_us(idf):
        raise InputError(f"{idf} exists, and solarchimney did not write it. Choose another folder.")
    fmus = coupling.fmus()
    write_files(folder, fmus | {idf.name: coupling.with_chimneys()})
    return Attached(
        idf,
        [folder / name for name in fmus],
        {link.device.name: link.position for link in coupling.links},
        coupling.idf.edits,
        coupling.warnings,
    )
