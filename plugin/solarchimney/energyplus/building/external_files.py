"""The files that a building refers to. Its copy runs in another folder, so they go along."""

import hashlib
import os
import re
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath

from solarchimney.energyplus.building.idf import PREFIX, Idf, IdfObject
from solarchimney.errors import InputError
from solarchimney.files.reading import read_bytes

IMPORT = "ExternalInterface:FunctionalMockupUnitImport"
#: Every class that names a file, and the field in which it does.
FILE_FIELDS = {
    "Schedule:File": "file_name",
    "Schedule:File:Shading": "file_name",
    "Construction:WindowDataFile": "file_name",
    "Coil:DX:ASHRAE205:Performance": "representation_file_name",
    "Chiller:Electric:ASHRAE205": "representation_file_name",
    "Table:IndependentVariable": "external_file_name",
    "Table:Lookup": "external_file_name",
    "Table:MultiVariableLookup": "external_file_name",
    "Table:TwoIndependentVariables": "external_file_name",
    IMPORT: "fmu_file_name",
    f"{IMPORT}:From:Variable": "fmu_file_name",
    f"{IMPORT}:To:Schedule": "fmu_file_name",
    f"{IMPORT}:To:Actuator": "fmu_file_name",
    f"{IMPORT}:To:Variable": "fmu_file_name",
}
_MAX_MEGABYTES = 2000
_SEARCH_PATHS = "PythonPlugin:SearchPaths"
_SEARCHES_INPUT_FOLDER = "add_input_file_directory_to_search_path"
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
    for kind, file_field in FILE_FIELDS.items():
        for item in idf.all(kind):
            given = item[file_field] or _IF_BLANK.get(kind, "")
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
                idf.set_field(
                    item, file_field, renamed, "File Name", "a copy beside the new building"
                )
    return external


def _name_of_copy(path: Path, content: bytes) -> str:
    stem = re.sub(r"-[0-9a-f]{8}$", "", re.sub(r"[^\w-]", "_", path.stem, flags=re.A))
    return f"{stem[:40]}-{hashlib.sha256(content).hexdigest()[:8]}{path.suffix}"


def _plugin_search_paths(idf: Idf) -> list[str]:
    """A Python plugin may import any file around it, so it stays in place and is searched for.

    A building can have only one object of search paths. Returns ours, if it has none of its own.
    """
    if not idf.all("PythonPlugin:Instance"):
        return []
    home, why = idf.path.parent.absolute(), "its Python plugins stay where they are"
    own = idf.first(_SEARCH_PATHS)
    # In a copy that we wrote, only our earlier object knows where the plugins are.
    given = own or idf.with_earlier_additions().first(_SEARCH_PATHS)
    folders = {field: _folder(idf, home / path) for field, path in _search_paths(given).items()}
    added = [text for text in [_folder(idf, home)] if text not in folders.values()]
    if own is None:
        idf.edits.append(f"{_SEARCH_PATHS} is added ({why})")
        # Version 22.1 put a field before the paths. With a blank there, any engine reads them.
        blank = [""] * (idf.version is not None and idf.version < (22, 1))
        searched = {
            "add_current_working_directory_to_search_path": "Yes",
            _SEARCHES_INPUT_FOLDER: "Yes",
        }
        paths = (*blank, *folders.values(), *added)
        return [idf.new(_SEARCH_PATHS, *paths, name=f"{PREFIX}plugins", **searched)]
    folders |= dict(enumerate(added, start=max(len(own), own.index(_SEARCHES_INPUT_FOLDER) + 2)))
    for index, folder in folders.items():
        if not PureWindowsPath(own[index]).drive:
            idf.set_field(own, index, folder, "Search Path", why)
    return []


def _search_paths(item: IdfObject | None) -> dict[int, str]:
    """By field. Version 9.6 has a path in the field before, where later ones have Yes or No."""
    if item is None:
        return {}
    first = item.index(_SEARCHES_INPUT_FOLDER) + 1
    texts = enumerate(item.fields(first), start=first)
    return {
        i: text.replace("\\", "/") for i, text in texts if text.lower() not in ("", "yes", "no")
    }


def _folder(idf: Idf, path: Path) -> str:
    if re.search("[,;!]", str(path)):
        raise InputError(
            f"{idf.path}: its Python plugins are in a folder with a comma, a semicolon or an "
            "exclamation mark in its path, which an IDF cannot name. Move the model."
        )
    return str(path)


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
