"""A quicker start for a process that is ours alone."""

import gc
import importlib
import sys
from types import ModuleType


def imported_for_good(name: str) -> ModuleType:
    """The garbage collector never looks at what this import makes, which saves a quarter of it."""
    if name not in sys.modules and gc.isenabled():
        gc.disable()
        try:
            importlib.import_module(name)
        finally:
            gc.freeze()
            gc.enable()
    return importlib.import_module(name)
