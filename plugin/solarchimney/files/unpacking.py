"""The text of a file that may have been downloaded as a zip archive."""

import io
import lzma
import zipfile
import zlib
from pathlib import Path, PurePosixPath

from solarchimney.errors import InputError
from solarchimney.files.reading import decoded_text, oversized, read_bytes

# In the order of choice: an EPW file is zipped together with the same weather in other formats.
_SUFFIXES = ((".epw",), (".csv", ".dat", ".tsv", ".json"), (".txt",))
_DAMAGED = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)


def read_unpacked(path: Path, what: str, max_megabytes: int) -> tuple[str, str]:
    """A name for messages, and the text."""
    name, raw = str(path), read_bytes(path, what, max_megabytes)
    if raw.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        try:
            with zipfile.ZipFile(io.BytesIO(raw)) as archive:
                member = _the_table(archive, name, what)
                name = str(path / PurePosixPath(member.filename).name)
                if member.file_size > max_megabytes * 2**20:
                    raise oversized(name, what, max_megabytes)
                with archive.open(member) as file:
                    raw = file.read(member.file_size)
        except (*_DAMAGED, RuntimeError):
            raise InputError(
                f"{path}: this zip archive is damaged, or needs a password. Download it again, or "
                "unpack it."
            ) from None
    return name, decoded_text(raw, name, what).content


def _the_table(archive: zipfile.ZipFile, name: str, what: str) -> zipfile.ZipInfo:
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        raise InputError(f"{name}: this is a workbook, not a text file. Save the {what} as CSV.")
    # macOS adds a hidden twin of each file.
    members = [m for m in archive.infolist() if not PurePosixPath(m.filename).name.startswith(".")]
    for suffixes in _SUFFIXES:
        found = [member for member in members if member.filename.lower().endswith(suffixes)]
        if len(found) > 1:
            raise InputError(
                f"{name}: this zip archive has {len(found)} files that could be the {what}, such "
                f"as {found[0].filename} and {found[1].filename}. Unpack it, and name one."
            )
        if found:
            return found[0]
    raise InputError(f"{name}: this zip archive has no EPW or CSV file in it.")
