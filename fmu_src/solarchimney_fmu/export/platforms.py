"""The systems that an FMU can hold a binary for."""

import platform
import sys
from typing import NamedTuple


class Platform(NamedTuple):
    target: str  # as the compiler calls it
    suffix: str
    folder: str  # in FMI 1.0 and 2.0
    fmi3_folder: str


# FMI 1.0 and 2.0 have no name for Linux on ARM: their importers look in linux64 on any processor.
PLATFORMS = {
    "linux-x86_64": Platform("x86_64-linux-gnu.2.17", ".so", "linux64", "x86_64-linux"),
    "linux-aarch64": Platform("aarch64-linux-gnu.2.17", ".so", "linux64", "aarch64-linux"),
    "windows-x86_64": Platform("x86_64-windows-gnu", ".dll", "win64", "x86_64-windows"),
    "macos-x86_64": Platform("x86_64-macos.11.0", ".dylib", "darwin64", "x86_64-darwin"),
    "macos-aarch64": Platform("aarch64-macos.11.0", ".dylib", "darwin64", "aarch64-darwin"),
}


def own_platform() -> str:
    """This computer, named as in `PLATFORMS`; it may be none of them."""
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    machine = platform.machine().lower()
    return f"{system}-{ {'amd64': 'x86_64', 'arm64': 'aarch64'}.get(machine, machine) }"
