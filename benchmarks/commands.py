"""Whole commands, as a user runs them with a warm cache."""

import contextlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
from common import CHICAGO, design, seconds, show

import solarchimney

SIZING = Path(__file__).parents[1] / "energyplus_examples" / "sizing" / "chimney.toml"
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
    vary = ("length=1:6", "width=0.5:6", "gap=0.1:0.6", "tilt=30:90", "material=steel,concrete")
    took = timed("size", SIZING, "-w", CHICAGO, "-o", folder, "--share", 0.8, "--vary", *vary)
    show(
        "size: a year, four spans, two materials, the room model",
        f"{took:.0f} s",
        "",
        "",
        "60 s",
        took <= 60,
    )


def a_sweep(folder: Path, count: int) -> tuple[float, float]:
    """Seconds, and the most megabytes that all its processes held at once."""
    (folder / "d.toml").write_text(
        '[[chimney]]\ntype = "single_channel"\n[compliance]\nmin_ach = 2\n'
    )
    vary = ("length=1:4", "width=0.5:3", "gap=0.1:0.3", "tilt=30:90")
    words = ["sweep", folder / "d.toml", "-w", CHICAGO, "-o", folder / str(count), "--jobs", "2"]
    start, most = time.perf_counter(), 0
    process = psutil.Popen(
        [*PROGRAM, *words, "--samples", str(count), "--vary", *vary],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            most = max(most, sum(p.memory_info().rss for p in (process, *process.children())))
        time.sleep(0.2)
    assert process.returncode == 0
    return time.perf_counter() - start, most / 2**20


def sweeps(folder: Path) -> None:
    (few, small), (many, large) = (a_sweep(folder, count) for count in (1000, 10_000))
    show(
        "sweep: 1,000 designs, an hourly year each, two cores",
        f"{few:.0f} s",
        "",
        "",
        "60 s",
        few <= 60,
    )
    show(
        "10,000 designs: time",
        f"{many:.0f} s",
        f"{few:.0f} s",
        f"{many / few:.1f} times",
        "10 times",
        many <= 10 * few,
    )
    show(
        "10,000 designs: memory",
        f"{large:.0f} MB",
        f"{small:.0f} MB",
        f"{large / small:.2f} times",
        "flat",
        large <= 1.1 * small,
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        single_commands(Path(scratch))
        sweeps(Path(scratch))
