"""The content of summary.json."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solarchimney.common.columns import Columns, as_columns
from solarchimney.compliance.sides import FURTHER, SIDES, WITH, WITHOUT
from solarchimney.design.design import ROOM, Device
from solarchimney.results.diagnostics import NOTICEABLE_FLOW, result_warnings, room_columns
from solarchimney.results.inlets import inlet_figures
from solarchimney.results.overlap import OPEN
from solarchimney_fmu import __version__
from solarchimney_fmu.contract.model import EXTRAPOLATING, Component
from solarchimney_fmu.neural_networks.feedforward import NeuralNetwork
from solarchimney_fmu.parts.chimney import Chimney

FORMAT_VERSION = 1
WARM_ROOM = 26.0  # degC; of hours_above_26
COOL_ROOM = 18.0  # degC; of occupied_hours_below_18
CONTRARY_WIND = -0.1  # Pa; of hours_wind_opposes
_OF_A_SIDE = (
    *("chimney_air_changes", "outdoor_air_changes", "infiltration_air_changes"),
    *("zone_temperature", "operative_temperature", "heating_rate", "cooling_rate"),
    *("relative_humidity", "damper_opening", "openable_area"),
)

Summary: TypeAlias = dict[str, Any]


def summarise(
    command: str,
    results: pd.DataFrame | Columns,
    devices: Sequence[Device],
    zones: Mapping[str, Mapping[str, Any]],
    inputs: Mapping[str, Path | None],
    place: str,
    warnings: Iterable[str],
) -> Summary:
    """`zones` has each zone's volume and whatever else is known of it beforehand."""
    columns = as_columns(results)
    of = {device.name: columns.of(device.name) for device in devices}
    return {
        "format_version": FORMAT_VERSION,
        **provenance(command, inputs),
        "place": place,
        "periods": [
            {"start": start.isoformat(), "end": end.isoformat()}
            for start, end in columns.timeline.periods
        ],
        "step_seconds": columns.timeline.step.total_seconds(),
        "zones": {zone: {**facts, **_zone(columns.of(zone))} for zone, facts in zones.items()},
        "chimneys": {
            device.name: _device(of[device.name], device)
            | inlet_figures(of[device.name], device, devices)
            | (_shaft(of[device.name], device) if device.branches else _chimney(of[device.name]))
            for device in devices
            if isinstance(device.model, Chimney)
        },
        "devices": {
            device.name: _device(of[device.name], device)
            | inlet_figures(of[device.name], device, devices)
            for device in devices
            if not isinstance(device.model, Chimney)
        },
        "warnings": [
            *warnings,
            *(note for device in devices for note in result_warnings(of[device.name], device)),
        ],
    }


def provenance(command: str, inputs: Mapping[str, Path | None]) -> Summary:
    return {
        "solarchimney_version": __version__,
        "command": command,
        "inputs": {
            role: {"file": path.name, "sha256": hashlib.sha256(path.read_bytes()).hexdigest()}
            for role, path in inputs.items()
            if path is not None and path.is_file()
        },
    }


def _device(columns: Columns, device: Device) -> Summary:
    def described(part: Component) -> Summary:
        inner = {name: described(item) for name, item in part.parts.items()}
        return {"type": part.kind} | _settings(part) | inner

    parts = {name: described(part) for name, part in device.model.parts.items()}
    for room in (room for room in device.rooms if room.schedule):
        (parts[room.prefix[:-1]] if room.prefix else parts)["control"]["schedule"] = room.schedule
    errors = [getattr(part, "known_error", "") for _, part in device.model.walk()]
    status, hours = columns["status"].astype(int), columns.timeline.hours
    found = {
        "type": device.model.kind,
        "design": _settings(device.model),
        **parts,
        "known_error": " ".join(filter(None, errors)),
        "hours_with_status": hours(status != 0),
    }
    if any(_has_network(part) for _, part in device.model.walk()):
        found["hours_outside_training"] = hours((status & EXTRAPOLATING) != 0)
    if {"incident_solar", "heat_to_air"} <= set(columns):
        sun, heat = columns["incident_solar"], columns["heat_to_air"]
        found["efficiency"] = float(heat[sun > 0].sum() / sun.sum()) if sun.any() else 0.0
    for name in columns.keys() & {"heat_flow", "inlet.heat_flow"}:
        found["inlet_heat_kwh"] = hours(columns[name]) / 1000
        found["inlet_warming_kwh"] = hours(np.maximum(columns[name], 0)) / 1000
        found["inlet_cooling_kwh"] = hours(np.maximum(-columns[name], 0)) / 1000
    return found


def _settings(part: Component) -> Summary:
    def plain(value: Any) -> Any:
        if isinstance(value, NeuralNetwork):
            return repr(value)
        return [plain(item) for item in value] if isinstance(value, tuple) else value

    return {key: plain(value) for key, value in part.settings.items()}


def _has_network(part: Component) -> bool:
    return "network" in (*part.settings, *part.settings.values()) or part.kind.endswith("_ann")


def _chimney(columns: Columns) -> Summary:
    """A trained neural network has only some of a physical chimney's outputs."""
    flow, hours = columns["mass_flow"], columns.timeline.hours
    moved = abs(flow).sum()
    found = {
        "mean_mass_flow": float(moved / len(flow)),
        "peak_mass_flow": float(flow.max()),
        "mean_air_changes": float(columns["air_changes"].mean()),
        "reverse_share": float(abs(np.minimum(flow, 0).sum()) / moved) if moved else 0.0,
        "hours_open": hours(columns["damper_position"] > OPEN),
    }
    # In an airflow network, the wind's part of the room's pressure is not known.
    if {"wind_pressure", "stack_pressure"} <= set(columns) and "link.pressure" not in columns:
        found["wind_share"] = _moved_by_wind(columns) / float(moved) if moved else 0.0
        # A mean over all directions never opposes, so a count of 0 would prove nothing.
        if (opposes := columns["wind_pressure"] < CONTRARY_WIND).any():
            found["hours_wind_opposes"] = hours(opposes)
    if "back_heat_flow" in columns and (back := columns["back_heat_flow"]).any():
        found["back_heat_gain_kwh"] = hours(back * (back > 0)) / 1000
        found["back_heat_loss_kwh"] = abs(hours(back * (back < 0))) / 1000
    if "absorber_temperature" in columns:
        found["peak_absorber_temperature"] = float(columns["absorber_temperature"].max())
    return found


def _shaft(columns: Columns, device: Device) -> Summary:
    """Its figures are those of its outlet and its whole absorber. Each room's follow."""
    each = [room_columns(columns, room) for room in device.rooms]
    whole = {
        "mass_flow": columns["outlet_mass_flow"],
        "damper_position": np.max([own["damper_position"] for own in each], axis=0),
        "back_heat_flow": np.sum([own["back_heat_flow"] for own in each], axis=0),
        "air_changes": np.mean([own["air_changes"] for own in each], axis=0),
    }
    rooms = {}
    for room, own in zip(device.rooms, each, strict=True):
        figures = {k: v for k, v in _chimney(own).items() if k != "peak_absorber_temperature"}
        rooms[room.zone or ROOM] = figures | {
            "columns": room.name,
            "grille_height": sum(map(room.model.number, ("opening_height", "stack_height"))),
            "mean_flow_into_shaft": float(own["mass_flow"].mean()),
            "mean_outdoor_air_flow": float(own["outdoor_air_flow"].mean()),
            "mean_used_air_flow": float(own["used_air_flow"].mean()),
            "hours_with_used_air": columns.timeline.hours(own["used_air_flow"] > NOTICEABLE_FLOW),
        }
    return _chimney(Columns(columns.timeline, {**columns, **whole})) | {"rooms": rooms}


def _moved_by_wind(columns: Columns) -> float:
    """Each step's air is shared between the pressures that act the way that it moves."""
    flow = columns["mass_flow"]
    wind, stack = (
        np.maximum(np.sign(flow) * columns[f"{cause}_pressure"], 0) for cause in ("wind", "stack")
    )
    return float((abs(flow) * wind / np.maximum(wind + stack, 1e-12)).sum())


def zone_figures(columns: Columns, side: str = WITH) -> Summary:
    hours, suffix = columns.timeline.hours, SIDES[side].suffix
    temperature = columns[f"zone_temperature{suffix}"]
    in_use = columns.get("in_use", columns.get("occupants"))
    cold = {}
    if in_use is not None and "operative_temperature" in columns:  # a room that is modelled
        cold["occupied_hours_below_18"] = hours((temperature < COOL_ROOM) & (in_use > 0))
    return {
        "mean_air_changes": float(columns[f"outdoor_air_changes{suffix}"].mean()),
        "mean_temperature": float(temperature.mean()),
        "peak_temperature": float(temperature.max()),
        "hours_above_26": hours(temperature > WARM_ROOM),
        **cold,
    } | {
        f"{load}_kwh": hours(columns[f"{load}_rate{suffix}"]) / 1000
        for load in ("heating", "cooling")
        if f"{load}_rate" in columns
    }


def _zone(columns: Columns) -> Summary:
    sides = (s for s in (WITHOUT, *FURTHER) if f"zone_temperature{SIDES[s].suffix}" in columns)
    used = {f"mean_{n}": float(columns[n].mean()) for n in ["used_air_changes"] if n in columns}
    return (
        {
            "mean_chimney_air_changes": float(columns["chimney_air_changes"].mean()),
            WITH: zone_figures(columns),
            WITHOUT: None,
        }
        | used
        | {side: zone_figures(columns, side) for side in sides}
    )


def as_side(results: Columns, zones: Iterable[str], side: str) -> dict[str, NDArray[np.float64]]:
    """The zones' columns of another run, by the names that they have beside the design's."""
    return {
        f"{zone}.{name}{SIDES[side].suffix}": values
        for zone in zones
        for name, values in results.of(zone).items()
        if name in _OF_A_SIDE
    }
