"""Loads EnergyPlus's runtime API. As a script, it stands in for the `energyplus` program.

    python launcher.py FOLDER [arguments of energyplus]

FOLDER holds the package `pyenergyplus` and the library. This file imports nothing of ours, so that
it starts quickly and can run by its path.
"""

import importlib
import importlib.util
import sys
from pathlib import Path
from typing import Any


def load_api(folder: Path) -> Any:
    """A new EnergyPlusAPI. A process can only have one installation's."""
    package = folder / "pyenergyplus"
    if "pyenergyplus" not in sys.modules:
        spec = importlib.util.spec_from_file_location("pyenergyplus", package / "__init__.py")
        assert spec and spec.loader
        sys.modules["pyenergyplus"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["pyenergyplus"])
    loaded = Path(sys.modules["pyenergyplus"].__path__[0])
    if loaded.resolve() != package.resolve():
        raise ImportError(f"this program has already imported {loaded}")
    return importlib.import_module("pyenergyplus.api").EnergyPlusAPI()


if __name__ == "__main__":
    api = load_api(Path(sys.argv[1]))
    if sys.argv[2:] == ["--version"]:  # the library of 23.1 answers that with a blank line
        print(f"EnergyPlus, Version {api.functional.ep_version()}")
    else:
        raise SystemExit(api.runtime.run_energyplus(api.state_manager.new_state(), sys.argv[2:]))
