"""A zone's columns about its opening, which some rules go by."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from solarchimney.design.design import Device
from solarchimney_fmu.models.tower import Tower

#: The area of an opening that stands for none, as a tower's does by default.
NO_ROOM = Tower.opening_area.default


def opening_columns(chimneys: Sequence[Device], results: Mapping[str, Any]) -> dict[str, Any]:
    """`results` has the columns of the zone's `chimneys`, or some of them."""
    first = chimneys[0]
    steps = len(results[f"{first.name}.mass_flow"])
    found = {"openable_area": np.broadcast_to(_openable_area(first), steps)}
    # A backdraught flap is left out, as the room's opening does not shut with it.
    dampers = [
        results.get(f"{name}.damper_demand", results.get(f"{name}.damper_position"))
        for name in (device.name for device in chimneys)
    ]
    if all(values is not None for values in dampers):
        found["damper_opening"] = functools.reduce(np.maximum, dampers)
    return found


def _openable_area(device: Device) -> float:
    """An inlet device is no plain opening, and an airflow network may have its own instead."""
    chimney = device.chimney
    if chimney.inlet is not None or (chimney.link is not None and chimney.opening_link is None):
        return 0.0
    area = sum(chimney.number(k) for k in ("opening_area", "free_area") if k in chimney.settings)
    return area if area < NO_ROOM else 0.0
