"""C sources to a shared library for any platform, with the compiler in the `ziglang` package."""

import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path

from solarchimney_fmu.errors import SolarChimneyError
from solarchimney_fmu.export.cache import cache_folder, cached
from solarchimney_fmu.export.platforms import Platform

# Fused multiply-adds are off so that every processor rounds alike.
_FLAGS = (
    "-std=c99",
    "-O2",
    "-g0",
    "-fPIC",
    "-fvisibility=hidden",
    "-ffp-contract=off",
    "-fno-math-errno",
)
#: Ctrl-C reaches only the main thread. While that waits for others, this keeps them from compiling.
interrupted = threading.Event()


def shared_library(
    sources: Mapping[str, str], platform: Platform, extensions: Sequence[str] = ()
) -> bytes:
    """Compile and link the `.c` files among `sources`, reusing whatever is in the cache.

    It runs on any processor of the platform, unless `extensions` has flags that ask for more.
    """
    flags = [*_FLAGS, *extensions]
    recipe = [metadata.version("ziglang"), platform.target, *flags]

    def compiled(name: str) -> bytes:
        needed = _with_headers(name, sources)
        files = {file: text.encode() for file, text in needed.items()}
        return cached(
            [*recipe, *needed.values()],
            lambda: _zig(platform, files, [*flags, "-c", name], "object.o"),
        )

    def linked() -> bytes:
        units = [name for name in sources if name.endswith(".c")]
        with ThreadPoolExecutor() as pool:
            objects = dict(zip((f"{u}.o" for u in units), pool.map(compiled, units), strict=True))
        arguments = ["-shared", "-O2", "-s", *objects, "-lm"]
        return _zig(platform, objects, arguments, f"model{platform.suffix}")

    return cached(["library", *recipe, *sources.values()], linked)


def freestanding_library(source: str, platform: Platform) -> bytes:
    """Of one source that uses no C library, only the system's loader of libraries."""
    flags = [*_FLAGS, "-ffreestanding", "-fno-stack-protector", "-nostdlib", "-shared", "-s"]
    arguments = [*flags, "library.c", *["-lkernel32"] * (platform.suffix == ".dll")]
    return cached(
        [metadata.version("ziglang"), platform.target, *arguments, source],
        lambda: _zig(platform, {"library.c": source.encode()}, arguments, f"one{platform.suffix}"),
    )


def _with_headers(name: str, sources: Mapping[str, str]) -> dict[str, str]:
    needed = {name: sources[name]}
    for header in re.findall(r'^#include "(.+?)"', sources[name], flags=re.MULTILINE):
        if header in sources:  # else it is an importer's, which the sources can do without
            needed |= _with_headers(header, sources)
    return needed


def _zig(
    platform: Platform, files: Mapping[str, bytes], arguments: list[str], product: str
) -> bytes:
    command = [sys.executable, "-m", "ziglang", "cc", "-target", platform.target]
    with tempfile.TemporaryDirectory(prefix="solarchimney-") as name:
        folder = Path(name)
        for file, content in files.items():
            (folder / file).write_bytes(content)
        # The compiler keeps the C libraries that it builds. If they are damaged, or their folder
        # cannot be written, the second try builds them afresh.
        for libraries in (cache_folder() / "zig", folder / "fresh"):
            if interrupted.is_set():
                raise KeyboardInterrupt
            caches = {"ZIG_GLOBAL_CACHE_DIR": libraries, "ZIG_LOCAL_CACHE_DIR": folder / "local"}
            done = subprocess.run(
                [*command, *arguments, "-o", product],
                cwd=folder,
                env=os.environ | {key: str(path) for key, path in caches.items()},
                capture_output=True,
                text=True,
                errors="replace",
            )
            if done.returncode == 0:
                return (folder / product).read_bytes()
            if done.returncode == -signal.SIGINT:
                raise KeyboardInterrupt
    raise SolarChimneyError(f"The C compiler failed for {platform.target}:\n{done.stderr[-4000:]}")
