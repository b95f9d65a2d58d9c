"""calibrated.toml: the design with its fitted keys, and the ranges that the log leaves them."""

import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from solarchimney.design.design import Design, Device
from solarchimney.design.editing import changed_text
from solarchimney.design.uncertainty_table import numeric_keys
from solarchimney.results.ranges import (
    FLOW_ERROR,
    TO_THE_END,
    Range,
    either_way,
    is_of_the_room,
    ranges_of,
)
from solarchimney.studies.calibration.least_squares import students_t
from solarchimney.studies.calibration.log import FLOWS
from solarchimney.studies.calibration.procedure import Calibration
from solarchimney_fmu.parts.chimney import Chimney

#: A log cannot show its own instrument's error. This is that of Bouchair's flows, taken as 90 %.
INSTRUMENT_ERROR = 0.08
_FACTOR = "flow_factor"
_WIDEST = 3.0  # standard deviation of its logarithm, which reaches its limits
_ELSEWHERE = """
# For another site, copy the fitted keys and their ranges into a design from `init --building`.
# Leave out what is the rig's own: its heights, its room's opening, and any fit or range of
# cowl_pressure_coefficient and wind_speed_factor. For another size, leave out flow_factor's too.
"""


class Narrowed(NamedTuple):
    ends: dict[str, tuple[float, float]]
    correlations: dict[tuple[str, str], float]
    warnings: list[str]


def narrowed(calibration: Calibration) -> Narrowed:
    """Only a chimney has an error band."""
    fit, rig, notes = calibration.fit, calibration.rig, []
    if not (fit.values and calibration.forgets_start and isinstance(rig.device.model, Chimney)):
        return Narrowed({}, {}, [])
    chimney = rig.device.changed(fit.values).chimney
    if vague := _vague(calibration, (ranges_of(rig.device.chimney), ranges_of(chimney))):
        notes.append(
            f"The log says less of {' and '.join(vague)} than was known before, so the fit is "
            "doubtful there, and calibrated.toml has no range from it. Fit fewer keys, or log for "
            "longer."
        )
    doubtful = {*vague, *filter(calibration.is_at_limit, fit.values)}
    doubtful |= {key for pair in calibration.not_told_apart if doubtful & {*pair} for key in pair}
    ends = {key: interval for key, interval in fit.intervals.items() if key not in doubtful}
    correlations = {pair: r for pair, r in fit.correlations.items() if set(pair) <= ends.keys()}
    error = _flow_error(calibration) if chimney.has_flow_factor else None
    if error is not None and (not vague or error > FLOW_ERROR):
        value, limits = (
            chimney.number(_FACTOR),
            (Chimney.flow_factor.minimum, Chimney.flow_factor.maximum),
        )
        low, high = ends.get(_FACTOR, (value, value))
        of_fit = math.log(high / low) / (2 * TO_THE_END)
        whole = min(math.hypot(error, of_fit), _WIDEST)
        low, high = np.clip(value * np.array(either_way(whole)), *limits).tolist()
        ends[_FACTOR] = (low, high)
        for pair in correlations:
            correlations[pair] *= min(of_fit / whole, 1) if _FACTOR in pair else 1
        if error > FLOW_ERROR:
            notes.append(
                "The held-out days leave the model's own error wider than usual: calibrated.toml "
                f"gives {_FACTOR} a range of {low:.2g} to {high:.2g}."
            )
    return Narrowed(ends, correlations, notes)


def _vague(calibration: Calibration, usual: Sequence[Mapping[str, Range]]) -> list[str]:
    """The keys whose interval is no narrower than their usual range, before or after the fit."""
    found = []
    for key, (low, high) in calibration.fit.intervals.items():
        item = calibration.keys[key][0]
        widths = (ranges[key].high - ranges[key].low for ranges in usual if key in ranges)
        if high - low >= max(widths, default=item.maximum - item.minimum):
            found.append(key)
    return found


def _flow_error(calibration: Calibration) -> float | None:
    """As a standard deviation: of a held-out day's air, and of the instrument."""
    measured = calibration.log.measured
    if (name := next((name for name in FLOWS if name in measured), None)) is None:
        return None
    rows = calibration.is_held_out & np.isfinite(measured[name])
    flows = pd.DataFrame({"measured": measured[name], "modelled": calibration.after[name]})[rows]
    days = calibration.timeline.midpoints.normalize()[rows]
    missed = (flows["measured"] - flows["modelled"]).groupby(days).sum()
    if not (moved := flows["modelled"].abs().groupby(days).sum()).any():
        return None
    share = math.sqrt((missed**2).sum() / (moved**2).sum())
    return math.hypot(students_t(len(missed)) * share, INSTRUMENT_ERROR) / TO_THE_END


def design_text(design: Design, calibration: Calibration, ranges: Narrowed, folder: Path) -> str:
    rig, changes = calibration.rig, dict[str, object]()
    for device in design.devices:
        if device.name in (other.name for other in rig.devices):
            own = _changes(device, calibration, ranges)
            changes |= {f"{device.name}.{key}": value for key, value in own.items()}
    # tomlkit leaves no blank line after a new table.
    text = re.sub(r"(?m)^(\w+ = \[.*\]\r?\n)(?=\[)", r"\1\n", changed_text(design, changes, folder))
    is_said = _ELSEWHERE.splitlines()[1] in text
    return text + _ELSEWHERE * (isinstance(rig.device.model, Chimney) and not is_said)


def _changes(device: Device, calibration: Calibration, ranges: Narrowed) -> dict[str, object]:
    """Of one device of the measured room. A key of the room goes to each that can have it."""

    def is_own(key: str) -> bool:
        is_measured = device.name == calibration.rig.name
        return key in numeric_keys(device.model) and (is_measured or is_of_the_room(key))

    values, given = calibration.fit.values.items(), device.ranges
    changes: dict[str, object] = {key: _rounded(value) for key, value in values if is_own(key)}
    if "outlet_loss" in changes and device.model.given.get("cowl", "none") != "none":
        changes["cowl"] = "none"  # all that it set is fitted now
    if not (ends := {key: pair for key, pair in ranges.ends.items() if is_own(key)}):
        return changes
    source = f"A calibration on {Path(calibration.log.climate.path or '').name}"
    if given.ends.keys() - ends.keys():
        source = f"{given.source}, or a{source[1:]}"
    changes["uncertainty.source"] = source
    changes |= {f"uncertainty.{key}": [*map(_rounded, pair)] for key, pair in ends.items()}
    pairs = {pair: r for pair, r in given.correlations.items() if not set(pair) & ends.keys()}
    pairs |= {pair: r for pair, r in ranges.correlations.items() if set(pair) <= ends.keys()}
    if pairs or given.correlations:
        changes["uncertainty.correlations"] = [[*pair, round(r, 4)] for pair, r in pairs.items()]
    return changes


def _rounded(value: float) -> float:
    return float(f"{value:.5g}")
