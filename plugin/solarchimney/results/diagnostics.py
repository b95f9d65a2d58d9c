"""Signs, in one device's results, that they are not what the designer meant."""

import numpy as np
from numpy.typing import NDArray

from solarchimney.common.columns import Columns, Timeline
from solarchimney.design.design import Device
from solarchimney.results.inlets import inlet_warnings
from solarchimney_fmu.contract.model import EXTRAPOLATING
from solarchimney_fmu.parts.chimney import Chimney
from solarchimney_fmu.parts.controls import Cooling
from solarchimney_fmu.parts.mixed_mode import CHIMNEY_FIRST, INDEPENDENT

#: kg/s of used air; about a litre a second.
NOTICEABLE_FLOW = 1e-3
#: The share of a damper's travel beyond which its control asks for air.
ASKED = 0.01
_STATUS_CAUSES = {
    1: "an input was NaN or out of range",
    2: "a step failed",
    EXTRAPOLATING: "its neural network was outside its training range",
}
_WARM = 3.0  # K of the room over outdoors
_OFTEN = 0.2  # of the hours in which air is wanted
_SWING = 0.1  # of the damper's travel
_HUNTING_SWINGS_A_DAY = 8
_GUSTY_SHARE = 0.01  # of the days; on so few, the weather alone can move it that often


def result_warnings(columns: Columns, device: Device) -> list[str]:
    status, hours = columns["status"].astype(int), columns.timeline.hours
    notes = [
        f"for {hours(marked):.1f} hours {cause}. See its status column."
        for bit, cause in _STATUS_CAUSES.items()
        if (marked := (status & bit) != 0).any()
    ]
    for prefix in ("", "inlet."):
        if f"{prefix}legionella_risk" in columns:
            notes += _of_water(columns, prefix)
    notes = [f"{device.name}: {note}" for note in (*notes, *inlet_warnings(columns, device))]
    for room in device.rooms if isinstance(device.model, Chimney) else []:
        own = room_columns(columns, room)
        of_room = [*_of_damper(own, room), *_of_used_air(own, room)]
        notes += [f"{room.label}: {note}" for note in of_room]
    if (limit := insulation_limit(device)) is not None:
        notes += [f"{device.name}: {note}" for note in _of_insulation(columns, limit)]
    return notes


def room_columns(columns: Columns, room: Device) -> Columns:
    """A shaft's columns, with those of one of its `rooms` in place of its own room's."""
    if not room.prefix:
        return columns
    return Columns(columns.timeline, {**columns, **columns.of(room.prefix[:-1])})


def _of_used_air(columns: Columns, room: Device) -> list[str]:
    used, hours = columns.get("used_air_flow"), columns.timeline.hours
    if used is None or not (used > NOTICEABLE_FLOW).any():
        return []
    share = used.sum() / (used + columns["outdoor_air_flow"]).sum()
    percent = "under 1" if share < 0.01 else round(100 * share)
    remedy = (
        "A freer outlet, or a taller or wider shaft, lessens it. A backdraught_damper stops it, "
        "but the room then gets no air."
    )
    if room.model.settings["backdraught_damper"]:
        remedy = "It leaks past the shut damper (damper_leakage)."
    return [
        f"for {hours(used > NOTICEABLE_FLOW):.1f} hours other rooms' used air comes in from the "
        f"shaft. That is {percent} % of the air that the shaft moves through this room. The room "
        f"gets its heat, and it does not count as outdoor air. {remedy}"
    ]


def insulation_limit(device: Device) -> float | None:
    """degC, or None if it has no insulation whose temperature is known."""
    keys = device.model.settings
    return keys.get("insulation_temperature_limit") if keys.get("insulation_thickness") else None


def _of_insulation(columns: Columns, limit: float) -> list[str]:
    temperature, hours = columns["insulation_temperature"], columns.timeline.hours
    if temperature.max() <= limit:
        return []
    return [
        f"for {hours(temperature > limit):.1f} hours the absorber's insulation is above the "
        f"{limit:g} C that it can bear (up to {temperature.max():.0f} C). Use one that bears "
        "more, such as mineral wool, and give its insulation_temperature_limit."
    ]


def _of_water(columns: Columns, prefix: str) -> list[str]:
    temperature, risk = columns[f"{prefix}tube_temperature"], columns[f"{prefix}legionella_risk"]
    notes, hours = [], columns.timeline.hours
    if risk.any():
        notes.append(
            f"for {hours(risk):.0f} hours its water is above 20 C "
            f"(up to {temperature.max():.1f} C), where Legionella multiplies. Draw more water, or "
            "supply it colder."
        )
    if (temperature < 0).any():
        notes.append(f"for {hours(temperature < 0):.0f} hours its water would be frozen.")
    return notes


def _of_damper(columns: Columns, device: Device) -> list[str]:
    position, control = columns["damper_position"], device.chimney.control
    is_shut = position <= device.model.settings.get("damper_leakage", 0) + 1e-3
    held_shut = _of_flap(columns, is_shut, device) if "damper_demand" in columns else []
    if is_shut.all() and not held_shut:
        note = "its damper never opens, so it moves no air."
        if control is not None and not columns.get("damper", np.ones(1)).any():
            return [f"{note} Its schedule or your function always gives 0."]
        if not isinstance(control, Cooling):
            return [note]
        if np.array_equal(columns["room_temperature"], columns["ambient_temperature"]):
            return [
                f"{note} A cooling control needs a room that is warmer than outdoors: under "
                '[room], set temperature to "model" or a number.'
            ]
        cause = "The room is never above the set point while outdoor air could cool it"
        if "maximum_outdoor_dew_point" in control.given:
            cause += " and is dry enough"
        if device.mixed_mode != INDEPENDENT:
            cause += ", except when it is the system's turn"
        return [f"{note} {cause}."]
    if isinstance(control, Cooling):
        daily = swings_by_day(position, columns.timeline)
        if control.follows_flow:  # its damper rightly moves against every gust
            flow = abs(columns["mass_flow"])
            daily = np.minimum(daily, swings_by_day(flow / max(flow.max(), 1e-9), columns.timeline))
        if "link.pressure" in columns:
            daily = daily - _swings_of_the_weather(columns, control)
        hunting = int((daily > _HUNTING_SWINGS_A_DAY + 4 * bool(device.schedule)).sum())
        if hunting > _GUSTY_SHARE * len(daily):
            remedy = "Widen the control's band, or lengthen its averaging_time."
            if device.mixed_mode == CHIMNEY_FIRST:
                remedy = (
                    "If it keeps handing over to the system, lengthen its changeover_time. If it "
                    "chills the room to the heating set point, widen its band."
                )
            return [*held_shut, f"the damper hunts on {hunting} of the days. {remedy}"]
    return held_shut


def _swings_of_the_weather(columns: Columns, control: Cooling) -> NDArray[np.float64]:
    """Open windows keep a room near the outdoor temperature, whose turns a damper must follow."""
    demand, outdoors = columns["damper_demand"], columns["ambient_temperature"]
    is_followed = (demand > ASKED) & (demand < 1 - ASKED)
    travel = -np.diff(outdoors, prepend=outdoors[0]) / control.number("outdoor_band")
    return swings_by_day(np.cumsum(travel * is_followed), columns.timeline)


def _of_flap(columns: Columns, is_shut: NDArray[np.bool_], device: Device) -> list[str]:
    """If it often stays shut while a warm room asks for air, or never opens at all."""
    is_asked = columns["damper_demand"] > ASKED
    excess = columns["room_temperature"] - columns["ambient_temperature"]
    wanted = is_asked & (excess > _WARM)
    when = f"the control is open and the room is over {_WARM:g} K warmer than outdoors"
    if is_shut.all():
        wanted, when = is_asked, "the control is open"
    held, hours = wanted & is_shut, columns.timeline.hours
    if hours(held) <= _OFTEN * hours(wanted) or (hours(held) < 2 and not is_shut.all()):
        return []
    wind, stack = (columns[f"{name}_pressure"][held] for name in ("wind", "stack"))
    draught = wind + stack
    if "link.pressure" in columns:
        draught = draught - columns["opening_pressure_drop"][held]
    if (draught > 0).mean() > 0.5:
        needed = device.model.number("backdraught_opening_pressure")
        cause = (
            f"It needs {needed:g} Pa, and the draught then is {np.median(draught):.2g} Pa at "
            "the median. Choose a lighter flap or a motorised damper."
        )
    elif (wind + stack > 0).mean() > 0.5:
        cause = "Fans, or the wind at its other openings, draw harder on the room than it does."
    elif (stack > 0).mean() > 0.5:
        cause = "The wind presses down the chimney. Check where the opening and the outlet are."
    else:
        cause = (
            "The still air in the chimney is colder than outdoors, and holds it shut. Raise the "
            "chimney's foot (stack_height), so that a warm room can start the flow."
        )
    return [
        f"its backdraught damper stays shut in {hours(held):.0f} of the {hours(wanted):.0f} hours "
        f"in which {when}. {cause}"
    ]


def swings_by_day(position: NDArray[np.float64], timeline: Timeline) -> NDArray[np.float64]:
    """How often a damper turns round and then travels a noticeable way."""
    turns = np.zeros(len(position))
    moves = np.flatnonzero(np.diff(position, prepend=0.0))
    direction, extreme = 1, 0.0
    for index, value in zip(moves.tolist(), position[moves].tolist(), strict=True):
        if direction * (value - extreme) > 0:
            extreme = value
        elif abs(value - extreme) > _SWING:
            direction, extreme, turns[index] = -direction, value, 1
    return np.asarray(np.bincount(timeline.day_numbers, turns), float)
