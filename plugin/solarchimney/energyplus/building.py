"""A building from an IDF or epJSON file, or from an eppy object."""

import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Protocol, TypeAlias

from solarchimney.energyplus import output
from solarchimney.energyplus.engine import find_engine, parse_version
from solarchimney.energyplus.idf import Idf
from solarchimney.errors import InputError
from solarchimney.files import PathLike, Text, read_text

MOST_MEGABYTES = 200


class EppyModel(Protocol):
    def idfstr(self) -> str: ...


BuildingSource: TypeAlias = PathLike | EppyModel


def read_building(source: BuildingSource, energyplus: PathLike | None = None) -> Idf:
    if not isinstance(source, str | os.PathLike):
        name = getattr(source, "idfname", None)
        path = Path(name if isinstance(name, str | os.PathLike) else "building.idf")
        return Idf(path, Text(source.idfstr().replace("\r\n", "\n"), "utf-8", "\n"))
    path = Path(source)
    text = read_text(path, "building model", MOST_MEGABYTES)
    if text.content.lstrip().startswith("{"):
        idf = Idf(path, _converted(path, text.content, energyplus))
        idf.edits.append("it is converted from epJSON, and line numbers are those of the IDF")
        return idf
    if path.suffix.lower() in (".toml", ".epw", ".osm"):
        raise InputError(f"{path}: this is not a building model (IDF). Check the arguments' order.")
    return Idf(path, text)


def _converted(path: Path, content: str, energyplus: PathLike | None) -> Text:
    try:
        versions = json.loads(content).get("Version", {}).values()
        version = parse_version("".join(str(v.get("version_identifier")) for v in versions))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: this is not JSON ({error.msg}).") from None
    except (AttributeError, RecursionError):
        raise InputError(f"{path}: this JSON file is not an EnergyPlus model.") from None
    with tempfile.TemporaryDirectory(prefix="solarchimney-") as name:
        folder = Path(name)
        (folder / "building.epJSON").write_text(content, encoding="utf-8")
        subprocess.run(
            [*find_engine(energyplus, version).command, "--convert-only", "building.epJSON"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
        errors = output.severe_errors(folder)
        if errors or not (folder / "building.idf").is_file():
            raise InputError("\n  ".join([f"{path}: EnergyPlus cannot read this.", *errors[:10]]))
        return read_text(folder / "building.idf", "building model", MOST_MEGABYTES)
