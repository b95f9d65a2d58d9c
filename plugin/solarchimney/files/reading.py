"""Reading the text files that users bring, in any common encoding."""

import codecs
import contextlib
import os
from pathlib import Path
from typing import NamedTuple

from solarchimney.errors import InputError, nearest, warn
from solarchimney.files.code_pages import foreign_text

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


def read_text(path: Path, what: str, max_megabytes: int) -> Text:
    """Decode a file in any common encoding. `what` names it in messages, as in "design file"."""
    return decoded_text(read_bytes(path, what, max_megabytes), str(path), what)


def read_bytes(path: Path, what: str, max_megabytes: int) -> bytes:
    limit = max_megabytes * 2**20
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
        raise oversized(str(path), what, max_megabytes)
    return raw


def oversized(name: str, what: str, max_megabytes: int) -> InputError:
    return InputError(f"{name}: a {what} may have up to {max_megabytes} MB; this one has more.")


def decoded_text(raw: bytes, name: str, what: str) -> Text:
    content, encoding = _decoded(raw)
    if "\0" in content or raw.startswith(b"PK\x03\x04"):
        raise InputError(f"{name}: this is not a text file. Save the {what} as plain text.")
    if not content.strip():
        raise InputError(f"{name}: the {what} is empty.")
    if not encoding.startswith("utf") and (foreign := foreign_text(raw)):
        warn([f"{name}, {foreign} Such names are misread. Save the {what} as UTF-8."])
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
