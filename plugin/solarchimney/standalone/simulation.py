"""A design's results without a building: beside its alternatives, and summed up."""

import dataclasses
from collections.abc import Sequence

from solarchimney.common.columns import Columns
from solarchimney.compliance.judge import judge, verdict_warnings
from solarchimney.compliance.outdoors import OutdoorTemperatures, outdoors_around
from solarchimney.design.alternatives import in_place_of
from solarchimney.design.design import FIXED, Design
from solarchimney.design.wind_table_file import TABLE
from solarchimney.results.summary import Summary, as_side, summarise
from solarchimney.standalone.climate import Climate
from solarchimney.standalone.control_inputs import control_warnings
from solarchimney.standalone.results_table import results_alone, rooms_of, zones_of
from solarchimney_fmu.parts.chimney import Chimney
from solarchimney_fmu.parts.sunlit import Sunlit


def compared_results(design: Design, climate: Climate, alternatives: Sequence[str]) -> Columns:
    rooms = rooms_of(design)
    others = {
        side: [device for own in rooms.values() for device in in_place_of(own, side, design)]
        for side in alternatives
    }
    arrays = dict(results_alone(design, climate))
    for side, devices in others.items():
        found = results_alone(dataclasses.replace(design, devices=devices), climate)
        arrays |= as_side(found, zones_of(rooms), side)
    return Columns(climate.timeline, arrays)


def summary_of(
    design: Design, climate: Climate, results: Columns, compared: bool = True
) -> Summary:
    rooms, room = rooms_of(design), design.room
    sharing = {device.name: device for devices in rooms.values() for device in devices}
    summary = summarise(
        "simulate",
        results,
        [sharing.get(device.name, device) for device in design.devices],
        dict.fromkeys(zones_of(rooms), room.facts()),
        {"design": design.path, "weather": climate.path},
        climate.weather.place,
        [*climate.weather.warnings, *_warnings(design, climate, bool(rooms))],
    )
    summary["project"] = design.project_name()
    for name, devices in rooms.items():
        for device in devices:
            summary["chimneys"][device.name]["zone"] = name
    outdoors = outdoors_if_asked(design, climate)
    summary["compliance"] = judge(
        design.compliance, results, summary["zones"], outdoors, compared, has_building=False
    )
    summary["warnings"] += verdict_warnings(summary["compliance"])
    summary["room"] = {"temperature": design.room_temperature} | room.settings
    summary["transposition"] = None if climate.is_local else climate.transposition
    return summary


def outdoors_in(climate: Climate) -> OutdoorTemperatures:
    """With these, the rules on temperature can be judged on the room model."""
    return climate.timeline.remembered("outdoors", lambda: outdoors_around(climate.weather))


def outdoors_if_asked(design: Design, climate: Climate) -> OutdoorTemperatures | None:
    is_asked = any(table.basis.use_room_model for table in design.compliance)
    return outdoors_in(climate) if is_asked and design.room_temperature == "model" else None


def room_warnings(design: Design) -> list[str]:
    notes, given = [], design.room.given
    if not {"volume", "floor_area"} & given.keys():
        volume = design.room.number("volume")
        notes.append(f"Air changes are for a room of {volume:g} m3. Give its volume under [room].")
    notes += _of_low_outlets(design) if {"volume", "floor_area"} <= given.keys() else []
    return notes + [
        f"{rule.name} goes by the floor area, which is taken from the volume with a ceiling of 3 "
        "m. Give floor_area under [room]."
        for table in design.compliance
        for rule in table.rules
        if "floor_area" not in given | table.basis.given
        and any(map(rule.method.settings.get, ("per_area", "least_per_area", "least_share")))
    ]


def _of_low_outlets(design: Design) -> list[str]:
    """Without a roof's height an outlet is taken to clear it, but none is below its own ceiling."""
    ceiling, notes = design.room.number("volume") / design.room.number("floor_area"), []
    for device in design.devices:
        keys = device.model.settings
        if keys.get(FIXED, True) or any(map(keys.get, ("roof_height", "eaves_height", TABLE))):
            continue
        outlet = keys["opening_height"] + keys["stack_height"] + device.chimney.outline().rise
        if outlet < ceiling:
            notes.append(
                f"{device.name}: its outlet is taken to clear the roof, but it is {outlet:.1f} m "
                f"above the ground and the room is {ceiling:.1f} m high. The wind can blow into "
                "one below the eaves. Give roof_height, or raise it with stack_height."
            )
    return notes


def _warnings(design: Design, climate: Climate, has_rooms: bool) -> list[str]:
    notes = [note for device in design.devices for note in device.advice(on_weather=True)]
    notes += [
        f'{room.label}: the schedule "{room.schedule}" belongs to a building, and is left out.'
        for device in design.devices
        for room in device.rooms
        if room.schedule
    ]
    served = (room for d in design.devices if isinstance(d.model, Chimney) for room in d.rooms)
    notes += [note for room in served for note in control_warnings(room, design)]
    notes += room_warnings(design) if has_rooms else []
    if "room_temperature" in climate.columns and design.room_temperature != "ambient":
        notes.append("The weather's room_temperature is left out, as [room] gives a temperature.")
    if climate.is_local:
        parts = (part for device in design.devices for _, part in device.model.walk())
        faces = {face for part in parts if isinstance(part, Sunlit) for face in part.faces()}
        if len({face for face in faces if not face.suffix}) > 1:
            notes.append(
                "The weather's one irradiance is used for glazing that faces several ways."
            )
        if any(face.suffix for face in faces) and "irradiance_back" not in climate.columns:
            notes.append("The weather has no irradiance_back, so the back glazing gets no sun.")
    return notes
