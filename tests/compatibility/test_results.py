"""A released design gives the released numbers, unless those have been found to be wrong."""

import io
import json
import os
import shutil
import subprocess
import sys
import zipfile

import pandas as pd
import pytest

import solarchimney
from compatibility import listing
from support import ROOT

#: By release, the designs whose results are corrected since, and "demo" if its results are.
#: docs/files.md must tell users what has changed, and why.
CORRECTED = {"0.1.0": set()}


def test_its_designs_give_the_same_results_unless_they_are_corrected(release):
    released, changed = json.loads((release / "results.json").read_bytes()), set()
    for name, path in listing.designs(release).items():
        today = listing.main_results(path)
        if {key: today[key] for key in released[name]} != pytest.approx(released[name], rel=1e-3):
            changed.add(name)
    assert changed == CORRECTED[release.name] - {"demo"}


def test_the_demo_has_every_digit_that_the_release_gives_on_this_machine(release, tmp_path):
    """The release's own code runs beside today's, as processors differ in their last digits."""
    if "demo" in CORRECTED[release.name]:
        pytest.skip("its results are corrected")
    words = ["git", "archive", "--format=zip", (release / "commit.txt").read_text().strip()]
    archived = shutil.which("git") and subprocess.run(words, cwd=ROOT, capture_output=True).stdout
    if not archived:
        pytest.skip("this checkout lacks the release's commit")
    zipfile.ZipFile(io.BytesIO(archived)).extractall(tmp_path)
    packages = os.pathsep.join(str(tmp_path / name) for name in ("plugin", "fmu_src"))
    subprocess.run(
        [sys.executable, "-m", "solarchimney", "demo", "-o", "released"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": packages},
        check=True,
    )
    summary = json.loads((tmp_path / "released/summary.json").read_bytes())
    assert summary["solarchimney_version"] == release.name
    solarchimney.demo(tmp_path / "today")
    released, today = (
        pd.read_csv(tmp_path / name / "timeseries.csv", dtype=str) for name in ("released", "today")
    )
    pd.testing.assert_frame_equal(today[released.columns], released)
