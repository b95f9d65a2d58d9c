import io
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from support import ROOT

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/commit.txt"))


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    """The folder that holds what one release wrote."""
    return request.param


@pytest.fixture
def released_command(release, tmp_path):
    """Runs a command with the release's own code, taken from the git history."""
    words = ["git", "archive", "--format=zip", (release / "commit.txt").read_text().strip()]
    archived = shutil.which("git") and subprocess.run(words, cwd=ROOT, capture_output=True).stdout
    if not archived:
        pytest.skip("this checkout lacks the release's commit")
    zipfile.ZipFile(io.BytesIO(archived)).extractall(tmp_path / "code")
    packages = os.pathsep.join(str(tmp_path / "code" / name) for name in ("plugin", "fmu_src"))

    def run(*arguments):
        command = [sys.executable, "-m", "solarchimney", *arguments]
        subprocess.run(command, env=os.environ | {"PYTHONPATH": packages}, check=True)

    return run
