"""What a real backdraught damper would leave of a result that rests on an ideal one."""

import numpy as np

from solarchimney.common.timeseries import hours
from solarchimney.compliance.method import PASS
from solarchimney.design.design import Device
from solarchimney.results.reruns import Rerun, Reruns
from solarchimney.results.summary import WARM_ROOM, Summary

#: Pa at which an ordinary gravity damper starts to open: Greenheck's BR-30, by its manual.
ORDINARY_OPENING_PRESSURE = 12.0
#: The share of its air that a chimney must keep.
ENOUGH_AIR = 0.9
_LADDER = (0.1, 0.2, 0.5, 1.0, 2.0, 4.0, 8.0)  # Pa
_NEXT_TO_NO_AIR = 0.005  # of the whole run's; a share of so little says nothing
_KEY = "backdraught_opening_pressure"


def has_ideal_flap(device: Device) -> bool:
    settings = device.model.settings
    return bool(settings.get("backdraught_damper")) and not settings.get(_KEY)


def flap_finding(room: Reruns) -> Summary | None:
    """None if the room has no ideal flap, or if an ordinary one would do."""
    names = [d.name for d in room.dampers if has_ideal_flap(d) and _KEY in d.model.settings]
    if not names or not room.air_changes(room.table).max() > 1e-6:
        return None

    def with_flap(pressure: float) -> Summary:
        rerun = room.changed({name: {_KEY: pressure} for name in names})
        return {"opening_pressure": pressure} | _figures(room, rerun)

    ordinary = with_flap(ORDINARY_OPENING_PRESSURE)
    if _will_do(room, ordinary):
        return None
    highest, too_stiff, rungs = None, ordinary, list(_LADDER)
    place = _estimated_rung(room, names)  # seldom more than one off
    while rungs:
        tried = with_flap(rungs[place])
        if _will_do(room, tried):
            highest, rungs, place = tried, rungs[place + 1 :], 0
        else:
            too_stiff, rungs, place = tried, rungs[:place], place - 1
    return {
        "zone": room.zone,
        "zones": list(room.served),
        "chimneys": names,
        "room_temperature": room.room_temperature,
        "ideal": {"opening_pressure": 0.0} | _figures(room, room.as_designed),
        "highest": highest,
        "too_stiff": too_stiff,
        "ordinary": ordinary,
    }


def _estimated_rung(room: Reruns, names: list[str]) -> int:
    """The place on the ladder if each step's flow went with the root of the pressure left."""
    flow, stack, wind = (
        np.concatenate([room.as_designed.column(name, column) for name in names])
        for column in ("mass_flow", "stack_pressure", "wind_pressure")
    )
    flow, driving = np.maximum(flow, 0), np.maximum(stack + wind, 1e-9)
    left = ((flow * np.sqrt(np.maximum(1 - p / driving, 0))).sum() for p in _LADDER[1:])
    return sum(bool(air >= ENOUGH_AIR * flow.sum()) for air in left)


def _will_do(room: Reruns, figures: Summary) -> bool:
    kept = (figures["air_kept"], figures["air_kept_when_warmest"])
    passed = room.as_designed.verdicts
    return all(share >= ENOUGH_AIR for share in kept if share is not None) and not any(
        passed[rule] == PASS for rule in figures["changed_verdicts"]
    )


def _figures(room: Reruns, rerun: Rerun) -> Summary:
    before, warmest = room.as_designed, room.is_warmest
    air, ideal = (room.air_changes(run.table) for run in (rerun, before))
    kept = float(air.sum() / ideal.sum()) if ideal.any() else 1.0
    found = {
        "air_kept": kept,
        "air_kept_when_warmest": float(air[warmest].sum() / ideal[warmest].sum())
        if ideal[warmest].sum() > _NEXT_TO_NO_AIR * ideal.sum()
        else None,
        "mean_chimney_air_changes": kept * float(room.air_changes(room.table).mean()),
        "changed_verdicts": room.changed_verdicts(rerun),
    }
    if room.room_temperature == "modelled":
        inside = (rerun.table[f"{zone}.zone_temperature"] for zone in room.served)
        found["hours_above_26"] = max(hours(values > WARM_ROOM) for values in inside)
    return found
