"""Changes of a component's parameters that are valid, and do not do what their user expects."""

import contextlib
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from solarchimney.modelica.si_units import si_unit
from solarchimney_fmu.contract.declarations import Parameter, SettingError
from solarchimney_fmu.contract.model import Component
from solarchimney_fmu.contract.system import Variable
from solarchimney_fmu.parts.branch import INHERITED
from solarchimney_fmu.parts.wind import FIXED_KEYS


class Slip(NamedTuple):
    condition: str  # in Modelica
    message: str
    is_fatal: bool = False


def is_changed(name: str, unit: str, value: float) -> str:
    given = si_unit(unit).value(value)
    return f"Interfaces.outside({name}, {given}, {given}) > 0.5"


def slips(
    parts: Mapping[str, Component], parameters: Mapping[str, Variable], names: Mapping[str, str]
) -> Iterator[Slip]:
    """`parts` are by their prefixes, and the others by their names in the FMU."""
    changed = {key: is_changed(names[key], v.unit, v.start) for key, v in parameters.items()}
    for name in (names[key] for key, v in parameters.items() if v.unit == "h"):
        yield Slip(
            f"Interfaces.outside({name}, 1e-6, 24) < 0.5",
            f"{name} is in seconds. Write 9*3600 for 9 hours.",
            is_fatal=True,
        )
    for key, followed in _followers(parts, parameters).items():
        yield Slip(
            f"({' or '.join(changed[other] for other in followed)}) and not {changed[key]}",
            f"{names[key]} has not changed, though in a design it follows from "
            f"{', '.join(names[other] for other in followed)}. Set it too, or build again.",
        )
    fixing = [key for key in FIXED_KEYS if key in parameters]
    if fixing and not parts[""].settings.get("fixed_pressure_coefficients", True):
        yield Slip(
            " or ".join(changed[key] for key in fixing),
            f"{' and '.join(fixing)} now hold in every wind, which they do not while both have "
            "their defaults. To vary them, build with fixed_pressure_coefficients = true.",
        )


def _followers(
    parts: Mapping[str, Component], parameters: Mapping[str, Variable]
) -> dict[str, list[str]]:
    """Each parameter whose default follows from others, with those."""
    pairs = [(prefix + a, prefix + b) for prefix, p in parts.items() for a, b in _derived(p)]
    for name, variable in parameters.items():
        owner, _, key = name.partition(".")
        is_inherited = key in INHERITED or key.startswith("control.")
        if owner.startswith("branch") and is_inherited and key in parameters:
            pairs += [(name, key)] * (parameters[key].start == variable.start)
    found: dict[str, list[str]] = {}
    for follower, followed in dict.fromkeys(pairs):
        if follower in parameters and followed in parameters:
            found.setdefault(follower, []).append(followed)
    return found


def _derived(part: Component) -> Iterator[tuple[str, str]]:
    """A key, and one that moves it in some design near this one."""
    usual = type(part)(part.given, **part.parts).settings  # A shaft adds to a branch's own.
    for item in part.declared(Parameter):
        value = part.number(item.name)
        for trial in (value / 2, 2 * value + 1):
            keys = {item.name: min(max(trial, item.minimum), item.maximum)}
            with contextlib.suppress(SettingError):
                other = type(part)(part.given | keys, **part.parts).settings
                moved = (key for key, old in usual.items() if other[key] != old)
                yield from ((key, item.name) for key in moved if key != item.name)
