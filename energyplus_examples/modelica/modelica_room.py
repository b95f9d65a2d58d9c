"""Room.mo and a chimney's model-exchange FMU, solved as one system for two clear days.

The room's temperature drives the chimney, and the chimney's air cools the room. pymoca compiles
the Modelica (`pip install pymoca`), and CasADi imports the FMU and integrates both.
"""

import tempfile
import zipfile
from pathlib import Path
from typing import Any

import casadi
import numpy as np
from pymoca.backends.casadi.api import transfer_model

import solarchimney

DESIGN = {"chimney": [{"name": "south", "type": "single_channel", "stack_height": 1.0}]}
HOURS = np.arange(49)


def weather(seconds: Any) -> tuple[Any, Any]:
    """Irradiance and outdoor temperature."""
    angle = 2 * np.pi * seconds / 86400
    return 700 * casadi.fmax(-casadi.cos(angle), 0) ** 2, 18 - 5 * casadi.cos(angle - 0.8)


def chimney_equations(folder: Path) -> tuple[casadi.DaeBuilder, casadi.Function]:
    (path,) = solarchimney.build(DESIGN, folder)
    with zipfile.ZipFile(path) as archive:
        archive.extractall(folder / "unpacked")
    fmu = casadi.DaeBuilder("chimney", str(folder / "unpacked"))
    return fmu, fmu.create("chimney", ["x", "u"], ["ode", "y"])


def room_equations() -> tuple[Any, ...]:
    room = transfer_model(str(Path(__file__).parent), "Room", {"replace_parameter_values": True})
    states, rates, inputs = (
        {item.symbol.name(): item.symbol for item in items}
        for items in (room.states, room.der_states, room.inputs)
    )
    residuals = casadi.substitute(
        [casadi.vertcat(*room.equations)],
        [constant.symbol for constant in room.constants],
        [casadi.MX(constant.value) for constant in room.constants],
    )[0]
    return states, rates, inputs, residuals, [state.start for state in room.states]


def simulate(folder: Path) -> np.ndarray:
    fmu, chimney = chimney_equations(folder)
    states, rates, inputs, residuals, room_start = room_equations()
    time, x = casadi.MX.sym("time"), casadi.MX.sym("x", fmu.nx())
    irradiance, ambient = weather(time)

    wired = {
        "irradiance": irradiance,
        "ambient_temperature": ambient,
        "room_temperature": states["room_temperature"],
    }
    u = casadi.vertcat(*(wired.get(name, fmu.start(name)[0]) for name in fmu.u()))
    chimney_rates, y = chimney(x, u)
    known = {name: y[index] for index, name in enumerate(fmu.y())} | wired
    residuals = casadi.substitute([residuals], [*inputs.values()], [known[n] for n in inputs])[0]

    system = {
        "t": time,
        "x": casadi.vertcat(*states.values(), x),
        "z": casadi.vertcat(*rates.values()),
        "ode": casadi.vertcat(*rates.values(), chimney_rates),
        "alg": residuals,
    }
    options = {"reltol": 1e-7, "abstol": 1e-8, "max_num_steps": 100_000}
    solver = casadi.integrator("both", "idas", system, 0, 3600.0 * HOURS, options)
    outdoors = float(weather(0)[1])
    chimney_start = [0 if name == "undamped_flow" else outdoors for name in fmu.x()]
    path = solver(x0=[*room_start, *chimney_start])["xf"]
    shown = casadi.vertcat(states["room_temperature"], known["mass_flow"])
    return casadi.Function("shown", [time, system["x"]], [shown])(3600.0 * HOURS[None], path).full()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        temperatures, flows = simulate(Path(scratch))
    print("hour  room (C)  mass flow (kg/s)")
    for hour in HOURS[24::3]:
        print(f"{hour:4}  {temperatures[hour]:8.2f}  {flows[hour]:16.4f}")
