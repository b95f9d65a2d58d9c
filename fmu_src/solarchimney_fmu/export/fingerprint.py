"""All that the generated C depends on, as a key for the cache."""

from importlib import resources

import casadi

from solarchimney_fmu import __version__
from solarchimney_fmu.contract.model import START_TIME
from solarchimney_fmu.contract.system import System
from solarchimney_fmu.export.cache import digest

# The code that writes the C. It is read on import, as a checkout may change while a program runs.
_WRITER = digest(
    sorted(
        file.read_text(encoding="utf-8")
        for file in resources.files("solarchimney_fmu.export").iterdir()
        if file.name.endswith(".py") and not file.name.startswith(".")
    )
)


def fingerprint(system: System) -> list[str]:
    """The equations themselves, with every constant. A design's numbers are not among them."""
    z, *in_steps = system.intermediates or [casadi.SX(0, 1)]
    equations = casadi.Function(
        "equations",
        [START_TIME, system.p, system.u, system.x, z],
        [system.initial, system.rates, system.outputs, system.margins, *in_steps],
    )
    return [__version__, _WRITER, casadi.__version__, equations.serialize()]
