"""Two FMUs under PyFMI's Master: an east and a west chimney on one room, through a clear day.

Both draw through the room's one opening, so each FMU is given the other's flow.
PyFMI comes from conda-forge: `conda install -c conda-forge pyfmi`.
"""

import io
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from pyfmi import Master, load_fmu

import solarchimney

CHIMNEY = {"type": "single_channel", "opening_area": 0.3}
ROOM_TEMPERATURE = 26.0
#: Seconds. Each FMU sees the other's flow one step late. At 120 s the flows overshoot at the start,
#: and one chimney then runs backwards for hours.
STEP = 30.0
HOURS = np.arange(6, 19, 2)


def weather(seconds: Any) -> tuple[Any, Any, Any]:
    """Irradiance on the east and on the west, and the outdoor temperature."""
    angle = 2 * np.pi * seconds / 86400
    height, to_the_east = np.maximum(-np.cos(angle), 0), np.sin(angle)
    east, west = (height * (120 + 1100 * np.maximum(side * to_the_east, 0)) for side in (1, -1))
    return east, west, 18 - 5 * np.cos(angle - 0.8)


def loaded(name: str, azimuth: float, folder: Path) -> Any:
    design = {"chimney": [CHIMNEY | {"name": name, "azimuth": azimuth}]}
    (path,) = solarchimney.build(design, folder)
    # Without a stream, PyFMI writes its log into the working folder.
    fmu = load_fmu(str(path), kind="CS", log_file_name=io.StringIO())
    fmu.set("room_temperature", ROOM_TEMPERATURE)
    return fmu


def simulate(folder: Path) -> list[np.ndarray]:
    """The mass flow of each chimney at `HOURS`."""
    east, west = loaded("east", 90, folder), loaded("west", 270, folder)
    connections = [(east, "mass_flow", west, "other_flow"), (west, "mass_flow", east, "other_flow")]
    master = Master([east, west], connections)

    times = np.arange(0, 3600 * HOURS[-1] + STEP, STEP)
    on_east, on_west, outdoors = weather(times)
    inputs = {
        (east, "irradiance"): on_east,
        (west, "irradiance"): on_west,
        (east, "ambient_temperature"): outdoors,
        (west, "ambient_temperature"): outdoors,
    }
    results = master.simulate(
        final_time=times[-1],
        input=(list(inputs), np.column_stack([times, *inputs.values()])),
        options={"step_size": STEP, "result_handling": "memory"},
    )
    if any(results[fmu]["status"].any() for fmu in (east, west)):
        raise SystemExit("An input was out of range, or a step failed.")
    return [
        np.interp(3600 * HOURS, results[fmu]["time"], results[fmu]["mass_flow"])
        for fmu in (east, west)
    ]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        flows = simulate(Path(scratch))
    print("hour  east (kg/s)  west (kg/s)")
    for hour, east_flow, west_flow in zip(HOURS, *flows, strict=True):
        print(f"{hour:4}  {east_flow:11.4f}  {west_flow:11.4f}")
