"""A building from an IDF or epJSON file, or from an eppy object."""

import json
import os
import tempfile
from pathlib import Path
from typing import Protocol, TypeAlias

from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.engine.conversion import converted
from solarchimney.energyplus.engine.installation import find_engine, parse_version, version_text
from solarchimney.errors import InputError
from solarchimney.files import PathLike
from solarchimney.files.reading import Text, read_text

MAX_MEGABYTES = 200


class EppyModel(Protocol):
    def idfstr(self) -> str: ...


BuildingSource: TypeAlias = PathLike | EppyModel


def read_building(source: BuildingSource, energyplus: PathLike | None = None) -> Idf:
    if not isinstance(source, str | os.PathLike):
        name = getattr(source, "idfname", None)
        path = Path(name if isinstance(name, str | os.PathLike) else "building.idf")
        return Idf(path, Text(source.idfstr().replace("\r\n", "\n"), "utf-8", "\n"))
    path = Path(source)
    text = read_text(path, "building model", MAX_MEGABYTES)
    if text.content.lstrip().startswith("{"):
        return _converted(path, text.content, energyplus)
    if path.suffix.lower() in (".toml", ".epw", ".osm"):
        raise InputError(f"{path}: this is not a building model (IDF). Check the arguments' order.")
    return Idf(path, text)


def _converted(path: Path, content: str, energyplus: PathLike | None) -> Idf:
    try:
        model = json.loads(content)
        version = "".join(
            str(v.get("version_identifier")) for v in model.get("Version", {}).values()
        )
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: this is not JSON ({error.msg}).") from None
    except (AttributeError, RecursionError):
        raise InputError(f"{path}: this JSON file is not an EnergyPlus model.") from None
    engine = find_engine(
        energyplus,
        parse_version(version),
        has_templates=any(kind.startswith("HVACTemplate:") for kind in model),
    )
    # EnergyPlus converts only its own version. Fields go by name, so it will find any that differ.
    own = version_text(engine.version)
    model["Version"] = {"Version 1": {"version_identifier": own}}
    with tempfile.TemporaryDirectory(prefix="solarchimney-") as name:
        folder = Path(name)
        (folder / "building.epJSON").write_text(json.dumps(model), encoding="utf-8")
        errors = converted(engine.command, folder / "building.epJSON")
        if errors or not (folder / "building.idf").is_file():
            opening = f"{path}: EnergyPlus {own} cannot read this model, which is for {version}."
            raise InputError("\n  ".join([opening, *errors[:10]]))
        idf = Idf(path, read_text(folder / "building.idf", "building model", MAX_MEGABYTES))
    idf.edits.append(f"it is converted from epJSON {version} to IDF {own}, whose lines are counted")
    return idf
