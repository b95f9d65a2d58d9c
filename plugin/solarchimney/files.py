"""Reading the files that users bring, and writing ours without harming any."""

import codecs
import contextlib
import os
import signal
import threading
import uuid
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple, TypeAlias

import filelock

from solarchimney.errors import InputError, nearest
from solarchimney_fmu.export.cache import cache_folder, digest

PathLike: TypeAlias = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


class Text(NamedTuple):
    content: str  # with "\n" line ends
    encoding: str
    newline: str  # as it was in the file


def read_text(path: Path, what: str, most_megabytes: int) -> Text:
    """Decode a file in any common encoding. `what` names it in messages, as in "design file"."""
    limit = most_megabytes * 2**20
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit
            raw = b"" if too_large else file.read(limit + 1)
    except FileNotFoundError:
        raise missing_file(path, what) from None
    except OSError as error:
        cause = "it is a folder" if os.path.isdir(path) else error.strerror  # noqa: PTH112
        raise InputError(f"{path}: cannot read the {what}: {cause}.") from None
    if too_large or len(raw) > limit:
        raise InputError(f"{path}: a {what} may have up to {most_megabytes} MB; this one has more.")

    content, encoding = _decoded(raw)
    if "\0" in content or raw.startswith(b"PK\x03\x04"):
        raise InputError(f"{path}: this is not a text file. Save the {what} as plain text.")
    if not content.strip():
        raise InputError(f"{path}: the {what} is empty.")
    newline = "\r\n" if "\r\n" in content else "\n"
    return Text(content.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), encoding, newline)


def _decoded(raw: bytes) -> tuple[str, str]:
    marked = [encoding for mark, encoding in _MARKS if raw.startswith(mark)][:1]
    head = raw[:200]
    if not marked and head.count(0) > len(head) / 3:
        marked = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    for encoding in (*marked, "utf-8", "cp1252"):
        with contextlib.suppress(UnicodeDecodeError):
            return raw.decode(encoding), encoding
    return raw.removeprefix(codecs.BOM_UTF8).decode("latin-1"), "latin-1"


def missing_file(path: Path, what: str) -> InputError:
    try:
        names = [other.name for other in path.parent.iterdir() if other.suffix == path.suffix]
        hint = nearest(path.name, sorted(names), f"{path.suffix} files in that folder".strip())
    except OSError:
        hint = f"There is no folder {path.parent}."
    return InputError(f"{path}: there is no such {what}. {hint}")


@contextlib.contextmanager
def publishing(folder: Path) -> Iterator[None]:
    """While results take their place, other runs wait and so does Ctrl-C.

    So the files in a folder always belong to one run.
    """
    lock = cache_folder() / "locks" / digest([str(folder.resolve())])
    received: list[int] = []
    with contextlib.ExitStack() as cleanup:
        with contextlib.suppress(OSError):  # without a cache there is no lock
            cleanup.enter_context(filelock.FileLock(lock))
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                earlier = signal.signal(number, lambda number, _: received.append(number))
                cleanup.callback(signal.signal, number, earlier)
        yield
    for signalled in received[:1]:
        signal.raise_signal(signalled)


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
