"""The cost of a step, beside that of release 0.1.0."""

import json
import subprocess
import sys
from pathlib import Path

from common import CONTROLLED, show
from release import ROOT, environment_of, released

from solarchimney_fmu.simulation import series

TARGET = 1.5
CASES = {
    "single_channel, open": {},
    "single_channel, controlled": CONTROLLED,
    "three_cavity": {"type": "three_cavity", "azimuth": 270},
    "chimney_ann": {"type": "chimney_ann", "azimuth": 270},
    "tower": {"type": "tower"},
}
TIMING = """
import importlib, json, sys
from common import a_year, seconds
run_series, found = importlib.import_module(sys.argv[1]).run_series, {}
for name, keys in json.loads(sys.argv[2]).items():
    case = a_year(600, **keys)
    found[name] = seconds(lambda: run_series(*case, 600, wanted=["mass_flow"]), 4) / 52_560 * 1e6
print(json.dumps(found))
"""


def timed_in(checkout: Path, module: str) -> dict[str, float]:
    """µs a step, by that checkout's own code. `module` is where it keeps `run_series`."""
    command = [sys.executable, "-P", "-c", TIMING, module, json.dumps(CASES)]
    return json.loads(subprocess.check_output(command, env=environment_of(checkout)))


def compare() -> None:
    with released() as checkout:
        then, now = timed_in(checkout, "solarchimney_fmu.series"), timed_in(ROOT, series.__name__)
    for name in CASES:
        ratio = now[name] / then[name]
        figures = f"{now[name]:.1f} µs", f"{then[name]:.1f} µs", f"{ratio:.2f} times"
        show(f"Beside 0.1.0: {name}", *figures, f"{TARGET} times", ratio <= TARGET)


if __name__ == "__main__":
    compare()
