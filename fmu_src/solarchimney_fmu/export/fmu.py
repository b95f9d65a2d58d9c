"""A native FMU: the description, the binaries and their sources, in one archive."""

import io
import re
import unicodedata
import uuid
import zipfile
from collections.abc import Mapping

from solarchimney_fmu.export import c_source, description
from solarchimney_fmu.export.cache import digest
from solarchimney_fmu.export.compiler import CompilerError, shared_library
from solarchimney_fmu.export.platforms import PLATFORMS, own_platform
from solarchimney_fmu.model import Model
from solarchimney_fmu.system import assemble

FMI_VERSIONS = (1, 2, 3)


def identifier_for(name: str) -> str:
    """A C identifier, also fit to be a file's name, that stays close to `name`."""
    unaccented = "".join(
        letter
        for letter in unicodedata.normalize("NFKD", name)
        if not unicodedata.combining(letter)
    )
    identifier = re.sub(r"[^A-Za-z0-9]", "_", unaccented)
    if not unaccented.isascii():
        identifier = f"{identifier.strip('_')}_{digest([name])[:6]}".lstrip("_")
    return identifier if identifier[:1].isalpha() else f"fmu_{identifier}"


def native_fmu(model: Model, name: str, fmi: int) -> bytes:
    """The content of an FMU whose parameters start at the model's settings."""
    system = assemble(model)
    identifier = identifier_for(name)
    sources = c_source.equation_sources(system)
    token = f"{{{uuid.UUID(digest([*sources.values(), repr(system.variables)])[:32])}}}"
    sources |= c_source.design_sources(system, token) | c_source.runtime_sources(f"fmi{fmi}.c")
    if fmi == 1:
        sources |= c_source.identifier_sources(identifier)
    identity = description.Identity(
        name, identifier, token, [file for file in sources if file.endswith(".c")]
    )

    files = {"modelDescription.xml": description.model_description(system, identity, fmi)}
    if own_platform() not in PLATFORMS:
        raise CompilerError(f"FMUs cannot be built for {own_platform()}.")
    platform = PLATFORMS[own_platform()]
    folder = platform.fmi3_folder if fmi == 3 else platform.folder
    files[f"binaries/{folder}/{identifier}{platform.suffix}"] = shared_library(sources, platform)
    files |= {f"sources/{file}": text.encode() for file, text in sources.items()}
    if fmi == 3:
        files["sources/buildDescription.xml"] = description.build_description(identity)
    return archive(files)


def archive(files: Mapping[str, bytes]) -> bytes:
    """A zip file without time stamps, so the same files always give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as zipped:
        # EnergyPlus's unzipper is given each folder as an entry of its own.
        folders = {path[: slash.end()] for path in files for slash in re.finditer("/", path)}
        for folder in sorted(folders):
            zipped.mkdir(folder, mode=0o755)
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100755 << 16 if path.startswith("binaries/") else 0o100644 << 16
            zipped.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
