"""What a study was made for, in words: its room, its building and its kind of chimney."""

from collections.abc import Collection

from solarchimney.common.columns import Timeline
from solarchimney.compliance.occupancy import OccupancySchedule
from solarchimney.design.design import Design, Device
from solarchimney.report import tables
from solarchimney.report.display_units import Units
from solarchimney.studies.sizing.key_words import Quantity, figure

_KINDS = {
    "single_channel": "single-channel solar chimney",
    "three_cavity": "three-cavity solar chimney",
    "chimney_ann": "three-cavity solar chimney (neural-network surrogate)",
    "tower": "solar collector with a tower",
    "network": "trained neural network",
}
_TEMPERATURES = {
    "model": "Estimated with a simple two-node model of the room",
    "ambient": "That of the outdoor air, unless the weather file gives the room's",
}


def kind_of(device: Device) -> str:
    return _KINDS.get(device.model.kind, device.model.kind.replace("_", " "))


def days_of(timeline: Timeline) -> str:
    ends = [{"start": start.isoformat(), "end": end.isoformat()} for start, end in timeline.periods]
    return tables.days_covered({"periods": ends})


def size_words(floor_area: float, volume: float, is_assumed: bool, units: Units) -> str:
    area, air = Quantity("", "m2").text(floor_area, units), Quantity("", "m3").text(volume, units)
    return f"{area} of floor{' (assumed)' * is_assumed}, {air} of air"


def room_rows(design: Design, units: Units, varied: Collection[str] = ()) -> list[list[str]]:
    """Of the design's own room. What depends on a `varied` key of it is not stated."""
    room, temperature = design.room, design.room_temperature
    area, volume = room.number("floor_area"), room.number("volume")
    is_timed = {"occupants", "occupied_from", "occupied_until", "occupied_days"}
    rows = [
        (
            "Room size",
            size_words(area, volume, "floor_area" not in room.given, units),
            {"floor_area", "volume"},
        ),
        ("Occupancy", _occupancy(room), is_timed),
        (
            "Room temperature",
            _TEMPERATURES[temperature]
            if isinstance(temperature, str)
            else f"Held at {Quantity('', 'degC').text(temperature, units)}",
            {"temperature"},
        ),
    ]
    return [
        [label, words if keys.isdisjoint(varied) else "Varies from case to case"]
        for label, words, keys in rows
    ]


def overrides_rows(design: Design, units: Units) -> list[list[str]]:
    """Of the sizes and the occupancy that the rules go by in place of the room's own."""
    rows = []
    for table in design.compliance:
        given = table.basis.given
        words = [
            f"{Quantity('', unit).text(given[key], units)} {of}"
            for key, unit, of in (
                ("floor_area", "m2", "of floor"),
                ("volume", "m3", "of air"),
                ("bedrooms", "1", "bedrooms"),
                ("occupants", "1", "people"),
            )
            if key in given
        ]
        words += [_timetable(table.basis)] * ("occupied_from" in given)
        words += ["infiltration as outdoor air"] * table.basis.count_infiltration
        if words:
            rows.append(
                [f"The rules{f' for {table.zone}' * bool(table.zone)} count", ", ".join(words)]
            )
    return rows


def _occupancy(use: OccupancySchedule) -> str:
    count = use.number("occupants")
    people = f"{figure(count)} {'person' if count == 1 else 'people'}, "
    return people * bool(count) + _timetable(use)


def _timetable(use: OccupancySchedule) -> str:
    start, end = (
        "{:02}:{:02}".format(*divmod(round(60 * use.number(f"occupied_{key}")), 60))
        for key in ("from", "until")
    )
    return f"{start} to {end} {'every day' if use.occupied_days == 'all' else 'on weekdays'}"
