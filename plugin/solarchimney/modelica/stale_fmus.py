"""A wrapper sets its FMU's parameters, so the two must come from the same design."""

import contextlib
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from solarchimney.modelica.package import WRAPPERS

_FOR_IMPORT = re.compile(rb'fmiVersion="2.*?guid="(.*?)".*?<ModelExchange', re.DOTALL)
_HEAD = 10_000  # bytes of a description, which hold that


def mismatches(folder: Path, names: Iterable[str]) -> Iterator[str]:
    try:
        wrappers = (folder / WRAPPERS).read_bytes()
    except OSError:
        return
    for path in (folder / f"{name}.fmu" for name in names):
        with contextlib.suppress(OSError, KeyError, zipfile.BadZipFile, zlib.error):
            with zipfile.ZipFile(path) as fmu, fmu.open("modelDescription.xml") as description:
                found = _FOR_IMPORT.search(description.read(_HEAD))
            if found and found[1] not in wrappers:
                yield (
                    f"{path.name} and its wrapper in {WRAPPERS} come from different designs or "
                    "releases. Build with and without --modelica, and import the FMU again."
                )
