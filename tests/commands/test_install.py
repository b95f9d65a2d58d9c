"""Installed outside the checkout. The git URL sees only what is committed."""

import shutil
import subprocess
import sys

import pytest

from support import ROOT


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.parametrize("version", ["3.11", "3.13"])
def test_the_demo_runs(tmp_path, version, source):
    python = shutil.which(f"python{version}")
    if not python or subprocess.run([python, "-m", "venv", tmp_path / "venv"]).returncode:
        pytest.skip(f"Python {version} is not installed")
    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        subprocess.run(
            [sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", ROOT],
            cwd=tmp_path,
            check=True,
        )
        (package,) = tmp_path.glob("*.whl")
    programs = tmp_path / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
    subprocess.run([programs / "pip", "install", "-q", "--no-compile", package], check=True)
    done = subprocess.run(
        [programs / "solarchimney", "demo"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "solarchimney-demo/report.html").stat().st_size > 100_000
    shutil.rmtree(tmp_path / "venv")


def test_the_help_imports_nothing_heavy():
    program = "import sys, solarchimney.cli; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    assert not {"numpy", "pandas", "casadi"} & set(loaded.stdout.split())
