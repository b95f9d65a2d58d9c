"""Release 0.1.0, to run beside today's code. It needs the git history."""

import compileall
import contextlib
import io
import os
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parents[1]


@contextlib.contextmanager
def released() -> Iterator[Path]:
    """Its checkout. Both it and today's have their bytecode, as an installed package has."""
    commit = (ROOT / "tests/compatibility/0.1.0/commit.txt").read_text().strip()
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", commit])
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder)
        for checkout in (Path(folder), ROOT):
            for package in ("plugin", "fmu_src"):
                compileall.compile_dir(checkout / package, quiet=1)
        yield Path(folder)


def environment_of(checkout: Path) -> dict[str, str]:
    """For a process that is to import that checkout's own code."""
    folders = (str(checkout / folder) for folder in ("plugin", "fmu_src", "benchmarks"))
    return os.environ | {"PYTHONPATH": os.pathsep.join(folders)}
