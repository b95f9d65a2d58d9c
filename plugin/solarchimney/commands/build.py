"""solarchimney build"""

import warnings
from pathlib import Path

from solarchimney.design.document import DesignSource
from solarchimney.design.reader import read_design
from solarchimney.errors import DesignWarning, InputError
from solarchimney.files import PathLike, write_files
from solarchimney_fmu.export.fmu import FMI_VERSIONS, native_fmu


def build(design: DesignSource, output: PathLike, *, fmi: int = 2) -> list[Path]:
    """Write `<output>/<name>.fmu` for each chimney of the design, and return the paths."""
    if fmi not in FMI_VERSIONS:
        raise InputError(f"The FMI version must be 1, 2 or 3; it is {fmi!r}.")
    files = {}
    for device in read_design(design).chimneys:
        notes = device.advice()
        if device.schedule:
            notes.append(
                f'{device.name}: the schedule "{device.schedule}" belongs to the building and is '
                "not in the FMU. Connect it to the input `damper`."
            )
        for note in notes:
            warnings.warn(note, DesignWarning, stacklevel=2)
        files[f"{device.name}.fmu"] = native_fmu(device.model, device.name, int(fmi))
    write_files(Path(output), files)
    return [Path(output) / name for name in files]
