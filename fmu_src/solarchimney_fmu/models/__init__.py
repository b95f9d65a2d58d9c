"""The catalogue: one module a model. A new module is found without being listed anywhere."""

import functools
import importlib
import pkgutil

from solarchimney_fmu.contract.model import Model


@functools.cache
def catalogue() -> dict[str, type[Model]]:
    """Every model, by the word that design files call it."""
    modules = [
        importlib.import_module(f"{__name__}.{found.name}")
        for found in pkgutil.iter_modules(__path__)
    ]
    return {
        value.kind: value
        for module in modules
        for value in vars(module).values()
        if isinstance(value, type) and issubclass(value, Model) and "kind" in vars(value)
    }
