"""solarchimney init"""

from pathlib import Path
from typing import TYPE_CHECKING

from solarchimney.design.template import design_text
from solarchimney.errors import InputError, warn
from solarchimney.files import PathLike
from solarchimney.files.writing import write_files

if TYPE_CHECKING:
    from solarchimney.energyplus.building.loading import BuildingSource


def init(
    template: str = "wall",
    output: PathLike | None = None,
    *,
    building: "BuildingSource | None" = None,
    zone: str | None = None,
) -> str:
    """Return a commented design file, and write it to the new file `output` if that is given.

    With a `building`, the chimney is sized and placed to fit its `zone` and to clear the roof.
    """
    if building is None:
        if zone is not None:
            raise InputError("--zone needs the building that has it. Add --building.")
        text = design_text(template)
    else:
        # Only here, so that a plain template is quick.
        from solarchimney.energyplus.building.loading import read_building
        from solarchimney.energyplus.coupling.first_design import first_design

        text, notes = first_design(template, read_building(building), zone)
        warn(notes)
    if output is not None:
        path = Path(output)
        if path.exists():
            raise InputError(f"{path} exists already. Name a new file, such as chimney.toml.")
        write_files(path.parent, {path.name: text.encode()})
    return text
