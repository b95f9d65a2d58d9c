"""What a real damper would leak, where a result rests on one that shuts tight."""

import math

import numpy as np
import pandas as pd

from solarchimney.common.timeseries import air_changes, hours
from solarchimney.design.design import Device
from solarchimney.results.reruns import Rerun, Reruns
from solarchimney.results.summary import Summary
from solarchimney_fmu.parts.flue import Flue
from solarchimney_fmu.physics import air

#: L/s through each m2 of a shut damper at `RATED_PRESSURE`. The first is the 4 cfm/ft2 that
#: ASHRAE 90.1 and the IECC allow, and a damper without seals can leak ten times that (Knapp 2007).
LOW_LEAKAGE, ORDINARY_LEAKAGE = 20.32, 203.2
RATED_PRESSURE = 249.089  # Pa; an inch of water
#: degC; in a room without heating, the heat that leaks is counted while it is colder outdoors.
COLD_WEATHER = 15.0
_STANDARD_DENSITY = 1.2  # kg/m3
_SHUT, _SELDOM = 0.5, 0.05  # of the damper's travel, and of the time
_NOTABLE_AIR_CHANGES, _NOTABLE_SHARE = (0.01, 0.05), 0.05  # over the run; of the chimneys' own air
_HEATED = 1.0  # W
_KEY = "damper_leakage"


def leakage_share(device: Device) -> float:
    """The `damper_leakage` of a damper without seals, as large as the chimney's section.

    Both flows go with the root of the pressure. Under the rated one the open channel's air would
    move at sqrt(2 p / (rho K)), where K is the loss coefficient of its two ends.
    """
    design, keys = device.model.with_numbers(), device.model.settings
    at_foot = float(design.foot_loss()) if isinstance(design, Flue) else keys["inlet_loss"]
    loss = at_foot + keys["outlet_loss"] / keys.get("outlet_area_ratio", 1) ** 2
    wide_open = math.sqrt(2 * RATED_PRESSURE / (_STANDARD_DENSITY * loss))
    return min(float(f"{ORDINARY_LEAKAGE / 1000 / wide_open:.2g}"), 0.9)


def leakage_findings(room: Reruns) -> list[Summary]:
    """For each room with a tight damper that is often shut, unless an ordinary one leaks little."""
    shares = {
        device.name: leakage_share(device)
        for device in room.dampers
        if device.model.settings.get(_KEY) == 0
        and (room.table[f"{device.name}.damper_position"] < _SHUT).mean() >= _SELDOM
    }
    if not shares:
        return []
    rerun, found = room.changed({n: {_KEY: s} for n, s in shares.items()}), []
    for zone, devices in room.served.items():
        if own := {device.name: shares[device.name] for device in devices if device.name in shares}:
            found.append(_of_zone(room, zone, rerun, own))
    return list(filter(None, found))


def _of_zone(room: Reruns, zone: str, rerun: Rerun, shares: dict[str, float]) -> Summary | None:
    flow, warmth = _leaked(rerun, shares)
    inside = rerun.column(room.served[zone][0].name, "room_temperature")
    outdoors, pressure = (
        rerun.column(room.chimneys[0].name, f"ambient_{name}")
        for name in ("temperature", "pressure")
    )
    leaked = float(air_changes(flow, inside, pressure, room.volumes[zone]).mean())
    designed = room.table[f"{zone}.chimney_air_changes"].mean()
    changed = room.changed_verdicts(rerun)
    if len(room.served) > 1:
        changed = {rule: now for rule, now in changed.items() if rule.endswith(f" in {zone}")}
    if not changed and leaked <= np.clip(_NOTABLE_SHARE * designed, *_NOTABLE_AIR_CHANGES):
        return None

    heating = room.table.get(f"{zone}.heating_rate", pd.Series(0.0, room.table.index))
    is_heated = bool((heating > _HEATED).any())
    lost = np.maximum(flow * air.SPECIFIC_HEAT * (inside - outdoors) - warmth, 0)
    if is_heated and room.room_temperature == "modelled":
        cost = rerun.table[f"{zone}.heating_rate"] - heating
    else:
        counted = heating > _HEATED if is_heated else outdoors < COLD_WEATHER
        cost = pd.Series(lost * counted, room.table.index)
    return {
        "zone": zone,
        "damper_leakage": shares,
        "room_temperature": room.room_temperature,
        "mean_leaked_air_changes": leaked,
        "heat_kwh": hours(cost) / 1000,
        "is_heated": is_heated,
        "changed_verdicts": changed,
    }


def _leaked(rerun: Rerun, shares: dict[str, float]) -> tuple[np.ndarray, np.ndarray]:
    """kg/s through the room that the dampers' shut parts pass, and the W of warmth in it."""
    up, down, warmth = np.zeros((3, len(rerun.table)))
    for name, share in shares.items():
        position = np.maximum(rerun.column(name, "damper_position"), share)
        by_leaks = share * (1 - position) / (1 - share) / position
        flow = by_leaks * rerun.column(name, "mass_flow")
        up, down = up + np.maximum(flow, 0), down + np.maximum(-flow, 0)
        warmth = warmth + by_leaks * rerun.column(name, "supply_heat_flow")
    return np.maximum(up, down), warmth
