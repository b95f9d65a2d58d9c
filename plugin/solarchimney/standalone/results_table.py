"""The time series of a design's chimneys, their rooms and its other devices."""

import dataclasses
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd

from solarchimney.common.columns import Columns
from solarchimney.common.timeseries import air_changes
from solarchimney.design.design import ROOM, Design, Device, rooms_served
from solarchimney.design.room_table import OccupiedRoom
from solarchimney.design.shared_opening import sharing_an_opening
from solarchimney.errors import folded
from solarchimney.results.openings import opening_columns
from solarchimney.standalone.climate import Climate
from solarchimney.standalone.control_inputs import control_inputs
from solarchimney.tables.quantities import Values
from solarchimney_fmu.contract.declarations import Output
from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.parts.chimney import Chimney
from solarchimney_fmu.parts.sunlit import Face
from solarchimney_fmu.rooms.chimney_group import ChimneyGroup
from solarchimney_fmu.rooms.rooms_on_shaft import RoomsOnShaft
from solarchimney_fmu.simulation.batch import Run, run_batch
from solarchimney_fmu.simulation.series import Results, input_names

Tag = TypeVar("Tag")

_MODELLED = ("zone_temperature", "operative_temperature", "heating_rate")
_FEW = ("mass_flow", "status", "outlet_mass_flow", "outdoor_air_flow", "used_air_flow")
_OF_DAMPERS = ("damper_demand", "damper_position")
_SENSIBLE_HEAT_OF_A_PERSON = 75.0  # W, seated at light work
_WARM_UP_DAYS = 10
_DAY = pd.Timedelta(days=1)


class _Piece(NamedTuple):
    """One run of a design, and how its outputs become columns."""

    run: Run
    columns: Callable[[Results], Results]


@dataclasses.dataclass
class _Gathering:
    """The pieces of a design, and the columns of those that have finished, by their place."""

    pieces: list[_Piece]
    climate: Climate
    found: dict[int, Results | Exception] = dataclasses.field(default_factory=dict)

    def outcome(self) -> Columns | Exception:
        arrays: Results = {}
        for place, piece in enumerate(self.pieces):
            if isinstance(outputs := self.found[place], Exception):
                return outputs
            arrays |= piece.columns(outputs)
        return Columns(self.climate.timeline, arrays)


def rooms_of(design: Design) -> dict[str, list[Device]]:
    """The chimneys by room. Those that name the same zone, or none, share a room.

    A shaft stands under its own room only.
    """
    rooms: dict[str, list[Device]] = {}
    for device in design.devices:
        for served in device.rooms if isinstance(device.model, Chimney) else []:
            rooms.setdefault(folded(served.zone or ROOM), []).append(served)
    names = [devices[0].zone or ROOM for devices in rooms.values()]
    shared = dict(zip(names, map(sharing_an_opening, rooms.values(), names), strict=True))
    return {
        name: [device.on_site(design.site) for device in devices]
        for name, devices in shared.items()
        if not devices[0].prefix
    }


def zones_of(rooms: Mapping[str, Sequence[Device]]) -> list[str]:
    """With those of a shaft's branches."""
    return [zone for name, devices in rooms.items() for zone in rooms_served(name, devices)]


def results_alone(design: Design, climate: Climate) -> Columns:
    """Columns `<name>.<FMU variable>` and `<room>.<measure>`, as `run` gives them."""
    arrays: Results = {}
    for run, columns in _pieces(design, climate, rooms_only=False):
        arrays |= columns(run.alone())
    return Columns(climate.timeline, arrays)


def results_table(design: Design, climate: Climate) -> pd.DataFrame:
    return results_alone(design, climate).table()


def results_in_batches(
    tags: Iterable[Tag], prepare: Callable[[Tag], tuple[Design, Climate]], rooms_only: bool = False
) -> Iterator[tuple[Tag, Columns | Exception]]:
    """The same for each design that `prepare` makes of a tag, in the order in which they finish.

    A design that fails gives its error. With `rooms_only`, a chimney has only its flows and status.
    """
    failed: list[tuple[Tag, Exception]] = []

    def runs() -> Iterator[tuple[tuple[Tag, _Gathering, int], Run]]:
        for tag in tags:
            try:
                design, climate = prepare(tag)
                gathering = _Gathering(_pieces(design, climate, rooms_only), climate)
            except Exception as error:
                failed.append((tag, error))
                continue
            for place, piece in enumerate(gathering.pieces):
                yield (tag, gathering, place), piece.run

    for (tag, gathering, place), outputs in run_batch(runs()):
        gathering.found[place] = outputs
        if len(gathering.found) == len(gathering.pieces):
            yield tag, gathering.outcome()
    yield from failed


def _pieces(design: Design, climate: Climate, rooms_only: bool) -> list[_Piece]:
    rooms = rooms_of(design).items()
    return [
        *(_room(name, chimneys, design, climate, rooms_only) for name, chimneys in rooms),
        *(_device(d, climate) for d in design.devices if not isinstance(d.model, Chimney)),
    ]


def _device(device: Device, climate: Climate) -> _Piece:
    run, found = _piece(device.model, climate.inputs(device.model), climate)
    return _Piece(run, lambda outputs: _owned_by(device.name, found(outputs)))


def _room(
    name: str, chimneys: list[Device], design: Design, climate: Climate, rooms_only: bool
) -> _Piece:
    """A room with its chimneys, or a shaft with its rooms."""
    room, known, served = design.room, climate.columns, rooms_served(name, chimneys)
    members = {f"chimney{number}": device.model for number, device in enumerate(chimneys)}
    #: The prefix of each one's variables in the model, by the name that its columns have.
    prefixes = {
        seen.name: f"{member}.{seen.prefix}"
        for member, device in zip(members, chimneys, strict=True)
        for seen in device.rooms
    }
    is_shaft = len(served) > 1
    of_rooms = {zone: f"room{number}." * is_shaft for number, zone in enumerate(served)}
    inputs: Results = {}
    for member, model in members.items():
        inputs |= _owned_by(member, climate.inputs(model))
    for branch in chimneys[0].rooms[1:] if "damper" in known else []:
        damper = known.get(f"{branch.prefix}damper", known["damper"])
        inputs[f"{prefixes[branch.name]}damper"] = damper
    for seen in (seen for device in chimneys for seen in device.rooms):
        inputs |= _owned_by(prefixes[seen.name][:-1], control_inputs(seen, design, climate))
    given, baseline = dict[str, Values](), None
    if design.room_temperature == "model":
        gains, baseline = climate.timeline.remembered(
            ("room", repr(room.settings)), lambda: _without_chimneys(room, climate)
        )
        inputs |= {own + key: values for own in of_rooms.values() for key, values in gains.items()}
        whole: Model = OccupiedRoom(room.given, **members)
        if is_shaft:
            each = {own[:-1]: OccupiedRoom(room.given) for own in of_rooms.values()}
            whole = RoomsOnShaft(None, **members, **each)
        piece = _piece(whole, inputs, climate, _WARM_UP_DAYS)
    else:
        for zone, devices in served.items():
            given[zone] = _given_temperature(design, climate, devices[0].prefix)
            inputs |= {f"{prefixes[d.name]}room_temperature": given[zone] for d in devices}
        piece = _piece(ChimneyGroup(None, **members), inputs, climate)

    def columns(outputs: Results) -> Results:
        found, of_zones = Columns(climate.timeline, piece.columns(outputs)), dict[str, Values]()
        arrays: Results = {}
        for member, device in zip(members, chimneys, strict=True):
            arrays |= _owned_by(device.name, found.of(member))
            arrays[f"{device.name}.status"] = found[f"{member}.status"] + found["status"]
        for zone, devices in served.items():
            modelled = {key: found[of_rooms[zone] + key] for key in _MODELLED if baseline}
            inside = given[zone] if given else modelled["zone_temperature"]
            in_room = (inside, known["ambient_pressure"], room.number("volume"))
            for device in devices:
                flow = arrays[f"{device.name}.{'outdoor_air' if is_shaft else 'mass'}_flow"]
                own = {"room_temperature": inside, "air_changes": air_changes(flow, *in_room)}
                arrays |= _owned_by(device.name, own)
            outdoor_air = air_changes(flow if is_shaft else found["mass_flow"], *in_room)
            measures = _measures(room, climate, inside, outdoor_air, modelled, baseline)
            measures |= opening_columns(devices, arrays)
            if is_shaft:
                used = arrays[f"{devices[0].name}.used_air_flow"]
                measures["used_air_changes"] = air_changes(used, *in_room)
            of_zones |= _owned_by(zone, measures)
        return arrays | of_zones

    rules = (rule.method for table in design.compliance for rule in table.rules)
    few = _FEW + _OF_DAMPERS * any(method.settings.get("check_damper") for method in rules)
    wanted = [
        prefix + output.name
        for prefix, part in piece.run.model.walk()
        for output in part.declared(Output)
        if not prefix.startswith("chimney") or (prefix in prefixes.values() and output.name in few)
    ]
    return _Piece(piece.run._replace(wanted=wanted if rooms_only else None), columns)


def _given_temperature(design: Design, climate: Climate, prefix: str) -> Values:
    known = climate.columns
    if design.room_temperature != "ambient":
        return np.full_like(known["ambient_temperature"], design.room_temperature)
    names = (f"{prefix}room_temperature", "room_temperature", "ambient_temperature")
    return next(known[name] for name in names if name in known)


def _measures(
    room: OccupiedRoom,
    climate: Climate,
    inside: Values,
    by_chimneys: Values,
    modelled: Results,
    baseline: Results | None,
) -> Results:
    in_use = room.in_use(climate.timeline)
    measures = {
        "outdoor_temperature": climate.columns["ambient_temperature"],
        "occupants": room.number("occupants") * in_use,
        "in_use": 1.0 * in_use,
        "chimney_air_changes": by_chimneys,
        "zone_temperature": inside,
        "outdoor_air_changes": by_chimneys,
    }
    if baseline is not None:
        infiltration = np.full_like(inside, room.number("infiltration"))
        measures |= {
            "outdoor_air_changes": by_chimneys + infiltration,
            "outdoor_air_changes_without": infiltration,
            "infiltration_air_changes": infiltration,
            "infiltration_air_changes_without": infiltration,
        }
        for key in _MODELLED:
            measures |= {key: modelled[key], f"{key}_without": baseline[key]}
    return measures


def _without_chimneys(room: OccupiedRoom, climate: Climate) -> tuple[Results, Results]:
    """The room's own inputs, and its results."""
    area, in_use = room.number("floor_area"), room.in_use(climate.timeline)
    people = room.number("occupants") * _SENSIBLE_HEAT_OF_A_PERSON
    aperture = area * room.number("window_ratio") * room.number("window_solar_factor")
    on_windows = climate.light(Face(90, room.number("window_azimuth")))["irradiance"]
    gains = {
        "ambient_temperature": climate.columns["ambient_temperature"],
        "ambient_pressure": climate.columns["ambient_pressure"],
        "internal_gain": in_use * (people + area * room.number("equipment_gain")),
        "solar_gain": aperture * on_windows,
    }
    run, found = _piece(room, gains, climate, _WARM_UP_DAYS)
    return gains, found(run.alone())


def _piece(
    model: Model, offered: Mapping[str, Values], climate: Climate, warm_up_days: int = 0
) -> _Piece:
    """Its columns are the inputs that it took, and its outputs. It can warm up on its first day."""
    inputs = {name: offered[name] for name in input_names(model) if name in offered}
    step, ends = climate.timeline.step, climate.timeline.ends
    first, a_day = ends[0] - step, _DAY // step
    lead = warm_up_days * a_day if len(ends) >= a_day else 0
    start = (first - first.normalize() - lead * step).total_seconds()
    padded = {
        name: np.concatenate([np.resize(values[:a_day], lead), values]) if lead else values
        for name, values in inputs.items()
    }
    return _Piece(
        Run(model, padded, step.total_seconds(), start),
        lambda outputs: inputs | {name: values[lead:] for name, values in outputs.items()},
    )


def _owned_by(owner: str, arrays: Mapping[str, Values]) -> Results:
    return {f"{owner}.{name}": values for name, values in arrays.items()}
