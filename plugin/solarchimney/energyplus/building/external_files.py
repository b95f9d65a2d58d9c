"""The files that a building refers to. Its copy runs in another folder, so they go along."""

import hashlib
import os
import re
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath

from solarchimney.energyplus.building.idf import PREFIX, Idf, object_text
from solarchimney.errors import InputError
from solarchimney.files.reading import read_bytes

IMPORT = "ExternalInterface:FunctionalMockupUnitImport"
#: Every class that names a file, and the field in which it does.
FILE_FIELDS = {
    "Schedule:File": 3,
    "Schedule:File:Shading": 1,
    "Construction:WindowDataFile": 2,
    "Coil:DX:ASHRAE205:Performance": 2,
    "Chiller:Electric:ASHRAE205": 2,
    "Table:IndependentVariable": 8,
    "Table:Lookup": 8,
    IMPORT: 1,
    f"{IMPORT}:From:Variable": 3,
    f"{IMPORT}:To:Schedule": 3,
    f"{IMPORT}:To:Actuator": 5,
    f"{IMPORT}:To:Variable": 2,
}
_MAX_MEGABYTES = 2000
_IF_BLANK = {"Construction:WindowDataFile": "Window5DataFile.dat"}


@dataclass
class ExternalFiles:
    #: Their content by name. A name holds a hash, so no other file of the user's can have it.
    files: dict[str, bytes] = field(default_factory=dict)
    additions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def gather_external_files(idf: Idf) -> ExternalFiles:
    """The building is edited to use the copies."""
    external = ExternalFiles(additions=_plugin_search_paths(idf))
    names: dict[str, str | None] = {}
    for kind, index in FILE_FIELDS.items():
        for item in idf.all(kind):
            given = item[index] or _IF_BLANK.get(kind, "")
            if not given or (Path(given).is_absolute() and os.path.isfile(given)):  # noqa: PTH113
                continue
            if given not in names:
                names[given] = None
                if found := _find(given, idf.path.parent):
                    content = read_bytes(found, "file that the building names", _MAX_MEGABYTES)
                    names[given] = name = _name_of_copy(found, content)
                    external.files[name] = content
                else:
                    external.warnings.append(
                        f"{item.place}: there is no file {given}. Put it beside the building."
                    )
            if renamed := names[given]:
                idf.set_field(item, index, renamed, "File Name", "a copy beside the new building")
    return external


def _name_of_copy(path: Path, content: bytes) -> str:
    stem = re.sub(r"-[0-9a-f]{8}$", "", re.sub(r"[^\w-]", "_", path.stem, flags=re.A))
    return f"{stem[:40]}-{hashlib.sha256(content).hexdigest()[:8]}{path.suffix}"


def _plugin_search_paths(idf: Idf) -> list[str]:
    """A Python plugin may import any file around it, so it stays in place and is searched for."""
    if not idf.all("PythonPlugin:Instance"):
        return []
    home = idf.path.parent.absolute()
    given = (text for item in idf.all("PythonPlugin:SearchPaths") for text in item.fields(4))
    paths = (text.replace("\\", "/") for text in given if text.lower() not in ("", "yes", "no"))
    folders = [str(home), *(str(home / path) for path in paths if not Path(path).is_absolute())]
    if re.search("[,;!]", "".join(folders)):
        raise InputError(
            f"{idf.path}: its Python plugins are in a folder with a comma, a semicolon or an "
            "exclamation mark in its path, which an IDF cannot name. Move the model."
        )
    idf.edits.append(f"a search path is added, as its Python plugins stay in {home}")
    # Before version 22.1 the paths start one field earlier, where a blank one does no harm.
    fields = (f"{PREFIX}plugins", "Yes", "Yes", "", *folders)
    return [object_text("PythonPlugin:SearchPaths", *fields)]


def _find(given: str, folder: Path) -> Path | None:
    """As on Windows, case and slashes may differ. A path of another computer leaves its name."""
    relative = Path(given.replace("\\", "/"))
    if relative.is_absolute() or PureWindowsPath(given).drive:
        relative = Path(relative.name)
    for path in (folder, Path.cwd()):
        try:
            for part in relative.parts:
                alike = (p for p in path.iterdir() if p.name.casefold() == part.casefold())
                path = path / part if (path / part).exists() else next(alike, path / part)
            if path.is_file():
                return path
        except OSError:
            continue
    return None
