"""The systems that an FMU can hold a binary for, and where in it each binary goes."""

import platform
import struct
import sys
from collections.abc import Callable, Collection
from typing import NamedTuple

from solarchimney_fmu.errors import SolarChimneyError


class Platform(NamedTuple):
    target: str  # as the compiler calls it
    suffix: str
    folder: str  # in FMI 1.0 and 2.0
    fmi3_folder: str


PLATFORMS = {
    "linux-x86_64": Platform("x86_64-linux-gnu.2.17", ".so", "linux64", "x86_64-linux"),
    "linux-aarch64": Platform("aarch64-linux-gnu.2.17", ".so", "aarch64-linux", "aarch64-linux"),
    "windows-x86_64": Platform("x86_64-windows-gnu", ".dll", "win64", "x86_64-windows"),
    "macos-x86_64": Platform("x86_64-macos.11.0", ".dylib", "darwin64", "x86_64-darwin"),
    "macos-aarch64": Platform("aarch64-macos.11.0", ".dylib", "darwin64", "aarch64-darwin"),
}
_LINUX, _LINUX_ARM, _WINDOWS, *_MACOS = PLATFORMS.values()
#: What users may call one platform or several.
PLATFORM_NAMES: dict[str, list[Platform]] = (
    {"all": list(PLATFORMS.values()), "linux": [_LINUX], "windows": [_WINDOWS], "macos": _MACOS}
    | {name: [one] for name, one in PLATFORMS.items()}
    | {one.fmi3_folder: [one] for one in PLATFORMS.values()}
    | {"linux64": [_LINUX], "win64": [_WINDOWS], "darwin64": _MACOS}
)
_PAGE_BITS = 14  # each part of a universal binary starts on a page of 16 KiB


def own_platform() -> Platform:
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    machine = platform.machine().lower()
    name = f"{system}-{ {'amd64': 'x86_64', 'arm64': 'aarch64'}.get(machine, machine) }"
    if name not in PLATFORMS:
        raise SolarChimneyError(f"Models run on {', '.join(PLATFORMS)}, but not on {name}.")
    return PLATFORMS[name]


def binaries(
    platforms: Collection[Platform], fmi: int, identifier: str, library: Callable[[Platform], bytes]
) -> dict[str, bytes]:
    """The content of an FMU's binaries/ folder, by path."""
    files = {}
    for one in platforms:
        folder = one.fmi3_folder if fmi == 3 else one.folder
        path = f"binaries/{folder}/{identifier}{one.suffix}"
        if fmi < 3 and one in _MACOS:
            files[path] = _universal([library(processor) for processor in _MACOS])
        else:
            files[path] = library(one)
    # FMI 2.0.5 names a folder for Linux on ARM, but most importers there still look in linux64.
    if fmi < 3 and _LINUX_ARM in platforms and _LINUX not in platforms:
        files[f"binaries/{_LINUX.folder}/{identifier}.so"] = library(_LINUX_ARM)
    return files


def _universal(libraries: list[bytes]) -> bytes:
    """Mach-O libraries for several processors, in one file."""
    page = 1 << _PAGE_BITS
    header, body = struct.pack(">II", 0xCAFEBABE, len(libraries)), b""
    for library in libraries:
        body += bytes(-len(body) % page)
        processor = struct.unpack_from("<II", library, 4)
        header += struct.pack(">5I", *processor, page + len(body), len(library), _PAGE_BITS)
        body += library
    return header.ljust(page, b"\0") + body
