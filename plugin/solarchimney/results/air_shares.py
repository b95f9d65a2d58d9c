"""Is it the sun? The share of a chimney's air that it would not draw without each of its causes."""

import numpy as np

from solarchimney.common.columns import Columns
from solarchimney.design.design import Device
from solarchimney.results.reruns import Reruns
from solarchimney.results.summary import Summary
from solarchimney.tables.quantities import Values
from solarchimney_fmu.contract.model import EXTRAPOLATING
from solarchimney_fmu.models.trained_network import TrainedNetwork

#: By the key in summary.json, the input that is taken away.
CAUSES = {
    "sun_share": "irradiance",
    "wind_air_share": "wind_speed",
    "room_warmth_share": "room_temperature",
}
_MORE_EXTRAPOLATION = 0.05  # of the steps
_STALLED = 0.2  # of the mean flow; a large share of so little would mislead
_NO_AIR = 1e-7  # kg/s


def air_shares(room: Reruns) -> dict[str, Summary]:
    """By chimney. Only air that goes up counts, as a downdraught is no work of a chimney."""
    replay, warmest = room.quick_replay(in_hours=False), room.is_warmest
    changes = [{}, *(_without(cause, replay.inputs) for cause in CAUSES.values())]
    runs = dict(replay.flows([(room.chimneys, inputs) for inputs in changes]))
    found: dict[str, Summary] = {}
    for device in room.chimneys:
        flow, status = device.flow_column, f"{device.name}.status"
        drawn, shares = np.maximum(runs[0][flow], 0), found.setdefault(device.name, {})
        for place, (key, cause) in enumerate(CAUSES.items(), start=1):
            if not _can_tell(device, cause, runs[0][status], runs[place][status]):
                continue
            left = np.maximum(runs[place][flow], 0)
            shares[key] = _lost(drawn, left) or 0.0
            if key == "sun_share":
                then = _lost(drawn[warmest], left[warmest])
                is_stalled = drawn[warmest].mean() < _STALLED * drawn.mean()
                shares["sun_share_when_warmest"] = None if is_stalled else then
    return found


def _lost(drawn: Values, left: Values) -> float | None:
    return float(1 - left.sum() / drawn.sum()) if drawn.mean() > _NO_AIR else None


def _without(cause: str, inputs: Columns) -> dict[str, Values]:
    changed = {}
    for name, values in inputs.items():
        chimney, word = name.partition(".")[0], name.rpartition(".")[2]
        if word == cause == "room_temperature":
            changed[name] = inputs[f"{chimney}.ambient_temperature"]
        elif word.removesuffix("_back") == cause:
            changed[name] = 0 * values
    return changed


def _can_tell(device: Device, cause: str, status_with: Values, status_without: Values) -> bool:
    """A neural network knows only its own inputs, and only over the range of its training."""
    if not isinstance(device.model, TrainedNetwork):
        return True
    before, after = (
        (status.astype(int) & EXTRAPOLATING != 0).mean() for status in (status_with, status_without)
    )
    is_input = any(item.name == cause for item in device.model.trained.inputs)
    return is_input and bool(after - before <= _MORE_EXTRAPOLATION)
