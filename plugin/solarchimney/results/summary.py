"""The content of summary.json."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from solarchimney.design.reader import Device
from solarchimney.energyplus.comparison import Comparison
from solarchimney.energyplus.coupling import Coupling
from solarchimney_fmu import __version__

FORMAT_VERSION = 1
WARM_ROOM = 26.0  # degC
_STATUS_CAUSES = {1: "an input was NaN or out of range", 2: "a step failed"}
_SWING = 0.1  # of the damper's travel
_HUNTING_SWINGS_A_DAY = 8

Summary: TypeAlias = dict[str, Any]


def of_run(
    compared: Comparison,
    coupling: Coupling,
    inputs: Mapping[str, Path | None],
    place: str,
    engine: str,
    warnings: list[str],
) -> Summary:
    table = compared.table
    devices = [link.device for link in coupling.links]
    summary = _common("run", table, devices, inputs, place, warnings)
    for link in coupling.links:
        summary["chimneys"][link.device.name] |= {"zone": link.zone, "position": link.position}
    summary["zones"] = {
        zone: facts
        | {
            "mean_chimney_air_changes": table[f"{zone}.chimney_air_changes"].mean(),
            "with_chimney": _zone(table, zone, ""),
            "without_chimney": _zone(table, zone, "_without"),
        }
        for zone, facts in compared.zones.items()
    }
    summary["energyplus"] = {
        "version": engine,
        "edits": coupling.idf.edits,
        "severe_errors": compared.severe_errors[:100],
    }
    return summary


def step_of(table: pd.DataFrame) -> pd.Timedelta:
    return pd.Timedelta(table.index.to_series().diff().median())


def _hours(table: pd.DataFrame, values: pd.Series) -> float:
    """The integral over time in hours; of a condition, the hours for which it holds."""
    return float(values.sum() * (step_of(table) / pd.Timedelta(hours=1)))


def _common(
    command: str,
    table: pd.DataFrame,
    devices: list[Device],
    inputs: Mapping[str, Path | None],
    place: str,
    warnings: list[str],
) -> Summary:
    step = step_of(table)
    return {
        "format_version": FORMAT_VERSION,
        "solarchimney_version": __version__,
        "command": command,
        "inputs": {
            role: {"file": path.name, "sha256": hashlib.sha256(path.read_bytes()).hexdigest()}
            for role, path in inputs.items()
            if path is not None
        },
        "place": place,
        "start": (table.index[0] - step).isoformat(),
        "end": table.index[-1].isoformat(),
        "step_seconds": step.total_seconds(),
        "chimneys": {device.name: _chimney(table, device) for device in devices},
        "warnings": [*warnings, *(w for device in devices for w in _troubles(table, device))],
    }


def _chimney(table: pd.DataFrame, device: Device) -> Summary:
    flow, position = (table[f"{device.name}.{name}"] for name in ("mass_flow", "damper_position"))
    wind, stack = (table[f"{device.name}.{name}_pressure"].abs() for name in ("wind", "stack"))
    moved = flow.abs().sum()
    by_wind = (flow.abs() * wind / (wind + stack)).sum()
    control = device.model.control
    return {
        "type": device.model.kind,
        "design": device.model.settings,
        "control": control
        and {"type": control.kind, "schedule": device.schedule} | control.settings,
        "known_error": device.model.known_error,
        "mean_mass_flow": flow.abs().mean(),
        "peak_mass_flow": flow.max(),
        "reverse_share": flow.clip(upper=0).abs().sum() / moved if moved else 0.0,
        "wind_share": by_wind / moved if moved else 0.0,
        "hours_open": _hours(table, position > 0.05),
        "peak_absorber_temperature": table[f"{device.name}.absorber_temperature"].max(),
        "hours_with_status": _hours(table, table[f"{device.name}.status"] != 0),
    }


def _zone(table: pd.DataFrame, zone: str, suffix: str) -> Summary:
    def column(name: str) -> pd.Series:
        return table[f"{zone}.{name}{suffix}"]

    temperature = column("zone_temperature")
    return {
        "mean_air_changes": column("outdoor_air_changes").mean(),
        "mean_temperature": temperature.mean(),
        "peak_temperature": temperature.max(),
        "hours_above_26": _hours(table, temperature > WARM_ROOM),
        "heating_kwh": _hours(table, column("heating_rate")) / 1000,
        "cooling_kwh": _hours(table, column("cooling_rate")) / 1000,
    }


def _troubles(table: pd.DataFrame, device: Device) -> list[str]:
    status = table[f"{device.name}.status"].astype(int)
    notes = [
        f"{device.name}: for {_hours(table, marked):.1f} hours {cause}. See its status column."
        for bit, cause in _STATUS_CAUSES.items()
        if (marked := (status & bit) != 0).any()
    ]
    if device.model.control is not None:
        daily = swings_by_day(table[f"{device.name}.damper_position"])
        if hunting := int((daily >= _HUNTING_SWINGS_A_DAY + 4 * bool(device.schedule)).sum()):
            notes.append(
                f"{device.name}: the damper swings to and fro on {hunting} days. Widen the "
                "control's band, or lengthen its response_time."
            )
    return notes


def swings_by_day(position: pd.Series) -> pd.Series:
    """How often a damper turns round and then travels a noticeable way."""
    turns = np.zeros(len(position))
    direction, extreme = 1, 0.0
    for index, value in enumerate(position.tolist()):
        if direction * (value - extreme) > 0:
            extreme = value
        elif abs(value - extreme) > _SWING:
            direction, extreme, turns[index] = -direction, value, 1
    return pd.Series(turns, index=position.index).resample("D").sum()
