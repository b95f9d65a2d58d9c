"""Writing our files so that a crash leaves the earlier ones whole, and no input is replaced."""

import contextlib
import uuid
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import filelock

from solarchimney.common.interrupts import uninterrupted
from solarchimney.errors import InputError
from solarchimney_fmu.export.cache import cache_folder, digest


@contextlib.contextmanager
def publishing(folder: Path) -> Iterator[None]:
    """While results take their place, other runs wait and so does Ctrl-C.

    So the files in a folder always belong to one run.
    """
    lock = cache_folder() / "locks" / digest([str(folder.resolve())])
    with contextlib.ExitStack() as cleanup:
        with contextlib.suppress(OSError):  # without a cache there is no lock
            cleanup.enter_context(filelock.FileLock(lock))
        with uninterrupted():
            yield


@contextlib.contextmanager
def writing_in(folder: Path) -> Iterator[None]:
    """Make the folder, and turn a failure to write there into a message."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        cause = "a file has that name" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(
            f"{error.filename2 or error.filename or folder}: cannot write there: {cause}. "
            "Close it if it is open in another program, or choose another output folder."
        ) from None


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write all files in full under other names, and only then put each in its place."""
    partials = {name: folder / f".{uuid.uuid4().hex}.partial" for name in files}
    with writing_in(folder):
        try:
            for name, content in files.items():
                (folder / name).parent.mkdir(exist_ok=True)
                partials[name].write_bytes(content)
            for name, partial in partials.items():
                partial.replace(folder / name)
        finally:
            for partial in partials.values():
                partial.unlink(missing_ok=True)


def protect_inputs(inputs: Iterable[Path | None], targets: Iterable[Path]) -> None:
    """Refuse to go on if writing the targets, files or whole folders, would replace an input."""
    places = [target.resolve() for target in targets]
    for given in filter(None, inputs):
        if any(given.resolve().is_relative_to(place) for place in places):
            raise InputError(
                f"{given}: the results would replace this file. Choose another output folder."
            )
