"""solarchimney calibrate"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from solarchimney.common.period import parse_period
from solarchimney.common.progress import Progress
from solarchimney.design.design import Device, chosen
from solarchimney.design.document import DesignSource
from solarchimney.design.reader import read_design
from solarchimney.design.uncertainty_table import unusable
from solarchimney.errors import InputError, warn
from solarchimney.files import PathLike
from solarchimney.files.writing import protect_inputs, publishing, write_files, writing_in
from solarchimney.results.store import as_json
from solarchimney.results.summary import provenance
from solarchimney.standalone.results_table import rooms_of
from solarchimney.studies.calibration.calibrated_design import Narrowed, design_text, narrowed
from solarchimney.studies.calibration.calibration_report import calibration_page
from solarchimney.studies.calibration.log import read_log
from solarchimney.studies.calibration.procedure import Calibration
from solarchimney.tables.titles import Meanings

FORMAT_VERSION = 1
MAX_KEYS = 8
_JSON, _PAGE, _DESIGN = "calibration.json", "calibration.html", "calibrated.toml"


def calibrate(
    design: DesignSource,
    measured: PathLike,
    output: PathLike,
    *,
    fit: str | Sequence[str] = (),
    chimney: str | None = None,
    period: str | None = None,
    columns: Meanings | None = None,
    progress: bool = False,
) -> dict[str, Any]:
    """Run a model on a logger's weather, compare it with what was measured, and `fit` some keys.

    Returns the content of calibration.json. With keys to fit, such as "inlet_loss" or "inlet.gap",
    it writes calibrated.toml too. `chimney` names the chimney or device that was measured, if the
    design has several. `period` and `columns` are as for `simulate`.
    """
    folder, path, checked = Path(output), Path(measured), read_design(design)
    sharing = {device.name: device for room in rooms_of(checked).values() for device in room}
    devices = [sharing.get(device.name, device) for device in checked.devices]
    device = chosen(devices, chimney, "that was measured")
    if device.branches:
        raise InputError(
            f"{device.rooms[1].place()}: a log has one room and one flow, so a shared shaft cannot "
            "be calibrated. Log it with only its own room's damper open, and remove the branches."
        )
    keys = _keys(fit, device)
    names = [_JSON, _PAGE, *[_DESIGN] * bool(keys)]
    protect_inputs([checked.path, path], [folder / name for name in names])
    log = read_log(path, checked, device, parse_period(period), columns)
    with writing_in(folder):
        Progress(progress).say("Fitting" if keys else "Comparing")
    calibration = Calibration(checked, device, log, keys)
    ranges = narrowed(calibration)
    content: dict[str, Any] = {"format_version": FORMAT_VERSION}
    content |= provenance("calibrate", {"design": checked.path, "measured": path})
    content |= _findings(calibration, ranges)
    files = {_JSON: as_json(content), _PAGE: calibration_page(calibration, content)}
    if keys:
        files[_DESIGN] = design_text(checked, calibration, ranges, folder).encode()
    with publishing(folder):
        write_files(folder, files)
    warn(content["warnings"])
    return content


def _keys(fit: str | Sequence[str], device: Device) -> list[str]:
    words = " ".join([fit] if isinstance(fit, str) else fit or ()).replace(",", " ")
    keys = list(dict.fromkeys(words.lower().split()))
    for key in keys:
        if problem := unusable(key, device.model):
            raise InputError(f"--fit: {problem}")
    if len(keys) > MAX_KEYS:
        raise InputError(f"--fit: up to {MAX_KEYS} keys can be fitted. A log seldom tells of four.")
    return keys


def _findings(calibration: Calibration, ranges: Narrowed) -> dict[str, Any]:
    fit = calibration.fit
    return {
        "device": calibration.rig.name,
        "fitted": {
            key: {
                "value": value,
                **dict(zip(("low", "high"), fit.intervals[key], strict=True)),
                "before": calibration.keys[key][1],
                "unit": calibration.keys[key][0].unit,
            }
            for key, value in fit.values.items()
        },
        "correlations": [[*pair, value] for pair, value in fit.correlations.items()],
        "not_told_apart": [list(pair) for pair in calibration.not_told_apart],
        "ranges": {key: {"low": low, "high": high} for key, (low, high) in ranges.ends.items()},
        "errors": {name: calibration.errors(name) for name in calibration.log.measured},
        "days": {
            "fitted": calibration.days(calibration.is_fitted),
            "held_out": calibration.days(calibration.is_held_out),
        },
        "warm_up_rows": int((~calibration.has_settled).sum()),
        "warnings": [*calibration.warnings(), *ranges.warnings],
    }
