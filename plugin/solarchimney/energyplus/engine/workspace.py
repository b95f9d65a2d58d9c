"""The folders in which EnergyPlus runs, and what becomes of them afterwards."""

import contextlib
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from solarchimney.errors import InputError
from solarchimney.files.writing import writing_in

KEPT, FAILED = "energyplus", "energyplus-failed"
_MARK = ".made-by-solarchimney"


@contextlib.contextmanager
def workspace(output: Path) -> Iterator[Path]:
    """A fresh folder inside `output`, which disappears unless it is kept."""
    for name in (KEPT, FAILED):
        if (output / name).exists() and not (output / name / _MARK).exists():
            raise InputError(
                f"{output / name}: this is in the way of the results, and solarchimney did not "
                "make it. Choose another output folder."
            )
    with writing_in(output):
        folder = Path(tempfile.mkdtemp(prefix=".running-", dir=output)) / KEPT
        folder.mkdir()
        (folder / _MARK).touch()
    try:
        yield folder
    finally:
        shutil.rmtree(folder.parent, ignore_errors=True)


def keep(folder: Path, name: str) -> Path:
    """Put a workspace in place of an earlier run's, as `KEPT` or `FAILED`."""
    output = folder.parent.parent
    with writing_in(output):
        for earlier in {name, FAILED}:
            with contextlib.suppress(FileNotFoundError):
                (output / earlier).rename(folder.parent / f"earlier-{earlier}")
        return folder.rename(output / name)
