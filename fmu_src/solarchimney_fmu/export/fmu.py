"""A native FMU: the description, the binaries and their sources, in one archive."""

import functools
import io
import re
import unicodedata
import uuid
import zipfile
from collections.abc import Collection, Iterable, Mapping

from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.contract.system import System, assemble
from solarchimney_fmu.export import c_source, description
from solarchimney_fmu.export.cache import digest
from solarchimney_fmu.export.compiler import shared_library
from solarchimney_fmu.export.documentation import page
from solarchimney_fmu.export.platforms import Platform, binaries, own_platform
from solarchimney_fmu.export.prefixing import prefixed

FMI_VERSIONS = (1, 2, 3)
_NEEDS = "This FMU needs nothing but its host. Its C99 sources are in sources/."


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


def token_for(system: System, sources: Iterable[str]) -> str:
    """The GUID: the same for the same design and equations."""
    return f"{{{uuid.UUID(digest([*sources, repr(system.variables)])[:32])}}}"


def native_token(system: System) -> str:
    return _native_token(system, c_source.equation_sources(system))


def _native_token(system: System, sources: Mapping[str, str]) -> str:
    return token_for(system, [sources["equations.h"], sources["equations.c"]])


def native_fmu(model: Model, name: str, fmi: int, platforms: Collection[Platform] = ()) -> bytes:
    """The content of an FMU whose parameters start at the model's settings.

    Without `platforms`, it is for this computer.
    """
    system = assemble(model)
    identifier = identifier_for(name)
    sources = c_source.fmu_sources(system, fmi)
    token = _native_token(system, sources)
    sources |= c_source.design_sources(system, token)
    if fmi == 1:
        sources |= c_source.identifier_sources(identifier)
    identity = description.Identity(
        name, identifier, token, [file for file in sources if file.endswith(".c")]
    )

    files = {"modelDescription.xml": description.model_description(system, identity, fmi)}
    library = functools.partial(shared_library, sources)
    files |= binaries(platforms or [own_platform()], fmi, identifier, library)
    shipped = prefixed(sources, identifier, fmi)
    files |= {f"sources/{file}": text.encode() for file, text in shipped.items()}
    if fmi == 3:
        files["sources/buildDescription.xml"] = description.build_description(identity)
    front_page = "_main.html" if fmi == 1 else "index.html"
    files[f"documentation/{front_page}"] = page(model, system, name, _NEEDS)
    return archive(files)


def archive(files: Mapping[str, bytes]) -> bytes:
    """A zip file without time stamps, so the same files always give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as zipped:
        folders = {path[: slash.end()] for path in files for slash in re.finditer("/", path)}
        for folder in sorted(folders):
            zipped.mkdir(folder, mode=0o755)
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100755 << 16 if path.startswith("binaries/") else 0o100644 << 16
            zipped.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
