"""The files that a building refers to. Its copy runs in another folder, so they go along."""

import hashlib
import re
from pathlib import Path

from solarchimney.energyplus.building.idf import Idf

IMPORT = "ExternalInterface:FunctionalMockupUnitImport"
# Classes that name a file, and the field in which they do.
_FILE_FIELDS = {
    "Schedule:File": 3,
    "Schedule:File:Shading": 1,
    "Construction:WindowDataFile": 2,
    "Coil:DX:ASHRAE205:Performance": 2,
    "Chiller:Electric:ASHRAE205": 2,
    IMPORT: 1,
    f"{IMPORT}:From:Variable": 3,
    f"{IMPORT}:To:Schedule": 3,
    f"{IMPORT}:To:Actuator": 5,
    f"{IMPORT}:To:Variable": 2,
}


def gather_external_files(idf: Idf) -> dict[str, bytes]:
    """Their content by name, with the building edited to use those names.

    Each name holds a hash of the content, so it cannot be that of a different file of the user's.
    """
    names: dict[str, str | None] = {}
    files: dict[str, bytes] = {}
    for kind, field in _FILE_FIELDS.items():
        for item in idf.all(kind):
            given = item[field]
            if given not in names:
                names[given] = None
                if found := _find(given, idf.path.parent):
                    content = found.read_bytes()
                    stem = re.sub(
                        r"-[0-9a-f]{8}$", "", re.sub(r"[^\w-]", "_", found.stem, flags=re.A)
                    )
                    name = f"{stem[:40]}-{hashlib.sha256(content).hexdigest()[:8]}{found.suffix}"
                    names[given], files[name] = name, content
            if renamed := names[given]:
                idf.set_field(item, field, renamed, "File Name", "a copy beside the new building")
    return files


def _find(given: str, folder: Path) -> Path | None:
    """Only relative names need a copy. As on Windows, case and slashes may differ."""
    relative = Path(given.replace("\\", "/"))
    if not given or relative.is_absolute():
        return None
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
