"""Whole commands, as a user runs them with a warm cache."""

import subprocess
import sys
import tempfile
from pathlib import Path

from common import CHICAGO, design, seconds, show

import solarchimney

PROGRAM = [sys.executable, "-m", "solarchimney"]


def timed(*words: object, repeats: int = 1) -> float:
    command = [*PROGRAM, *map(str, words)]
    return seconds(lambda: subprocess.run(command, capture_output=True, check=True), repeats)


def single_commands(folder: Path) -> None:
    bare = seconds(lambda: subprocess.run([sys.executable, "-c", ""], check=True), 5)
    took = timed("--help", repeats=5)
    show(
        "--help, against starting Python",
        f"{took:.2f} s",
        f"{bare:.2f} s",
        f"{took / bare:.1f} times",
        "0.3 s",
        took <= 0.3,
    )
    solarchimney.init(output=folder / "wall.toml")
    took = timed("simulate", folder / "wall.toml", "-w", CHICAGO, "-o", folder, repeats=3)
    show("simulate, a year with its report", f"{took:.1f} s", "", "", "5 s", took <= 5)
    few, many = (
        seconds(lambda s=step: solarchimney.simulate(design(), CHICAGO, step=s), 2)
        for step in (600, 60)
    )
    show(
        "simulate, ten times the steps",
        f"{many:.1f} s",
        f"{few:.2f} s",
        f"{many / few:.1f} times",
        "10 times",
        many <= 10 * few,
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        single_commands(Path(scratch))
