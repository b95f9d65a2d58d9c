"""Solar chimneys as FMUs for EnergyPlus, Modelica and Python.

The names in `__all__` are the whole public interface. They are imported on first use, so that the
command line starts quickly.
"""

import importlib
from typing import TYPE_CHECKING

from solarchimney.errors import InputError, SolarChimneyError, SolarChimneyWarning
from solarchimney_fmu import __version__

if TYPE_CHECKING:
    from solarchimney.commands.attach import Attached, attach
    from solarchimney.commands.build import build
    from solarchimney.commands.calibrate import calibrate
    from solarchimney.commands.cosimulate import cosimulate
    from solarchimney.commands.demo import demo
    from solarchimney.commands.init import init
    from solarchimney.commands.inspect import Inspection, inspect
    from solarchimney.commands.run import run
    from solarchimney.commands.simulate import simulate
    from solarchimney.commands.size import Sized, size
    from solarchimney.commands.sweep import sweep
    from solarchimney.commands.train import train
    from solarchimney.commands.tubes_needed import tubes_needed
    from solarchimney.commands.validate import validate
    from solarchimney.report.run_results import Results
    from solarchimney.stepping.stepper import Stepper
    from solarchimney.studies.published.ghritlahre import reduce_heater_test

__all__ = [
    "Attached",
    "InputError",
    "Inspection",
    "Results",
    "Sized",
    "SolarChimneyError",
    "SolarChimneyWarning",
    "Stepper",
    "__version__",
    "attach",
    "build",
    "calibrate",
    "cosimulate",
    "demo",
    "init",
    "inspect",
    "reduce_heater_test",
    "run",
    "simulate",
    "size",
    "sweep",
    "train",
    "tubes_needed",
    "validate",
]

_OTHER_MODULES = {
    "reduce_heater_test": "studies.published.ghritlahre",
    "Attached": "commands.attach",
    "Inspection": "commands.inspect",
    "Results": "report.run_results",
    "Sized": "commands.size",
    "Stepper": "stepping.stepper",
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = _OTHER_MODULES.get(name, f"commands.{name}")
    return getattr(importlib.import_module(f"{__name__}.{module}"), name)


def __dir__() -> list[str]:
    return __all__
