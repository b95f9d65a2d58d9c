"""The finished cases of the sweeps in a folder, a line each, so that a sweep can resume."""

import contextlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import filelock

from solarchimney.errors import InputError
from solarchimney.files.writing import writing_in

NAME = "sweep.jsonl"
_HEADER = {"format": "solarchimney sweep", "format_version": 1}
_UNSTAMPED_VERSION = "0.1.0"  # its entries do not say what wrote them


class Entry(NamedTuple):
    case: str  # its key
    row: dict[str, Any]
    solarchimney_version: str


class Journal:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file

    def entries(self) -> Iterator[Entry]:
        """A line that a crash cut short is passed over."""
        self._file.seek(0)
        for line in self._file:
            with contextlib.suppress(ValueError, KeyError, TypeError):
                entry = json.loads(line)
                case, row = str(entry["case"]), dict(entry["row"])
                yield Entry(case, row, str(entry.get("solarchimney_version", _UNSTAMPED_VERSION)))

    def finished(self) -> dict[str, set[str]]:
        """The keys of the cases that did not fail, by the version that ran them."""
        found: dict[str, set[str]] = {}
        for case, row, version in self.entries():
            if "error" not in row:
                found.setdefault(version, set()).add(case)
        return found

    def add(self, entry: Entry) -> None:
        # The line end comes first, so that an entry never joins one that was cut short.
        self._file.write(b"\n" + json.dumps(entry._asdict()).encode())
        self._file.flush()


@contextlib.contextmanager
def opened(folder: Path) -> Iterator[Journal]:
    path, header = folder / NAME, json.dumps(_HEADER).encode()
    with contextlib.ExitStack() as cleanup:
        with writing_in(folder):
            try:
                cleanup.enter_context(filelock.FileLock(folder / ".sweep.lock", timeout=0))
            except filelock.Timeout:
                raise InputError(
                    f"{folder}: another sweep is running there. Wait, or choose another folder."
                ) from None
            file = cleanup.enter_context(path.open("a+b"))
            file.seek(0)
            first = file.readline(1000)
            if not first:
                file.write(header)
                file.flush()
            elif first.strip() != header:
                raise InputError(
                    f"{path}: this is not the record of a sweep that this solarchimney can read. "
                    "Choose another output folder."
                )
        yield Journal(file)
