"""Reads a design, and reports every problem in it at once."""

import os
import re
from pathlib import Path
from typing import Any, Literal

from solarchimney.design.branch_table import read_branches, read_control
from solarchimney.design.compliance_table import read_compliance
from solarchimney.design.costs_table import read_costs
from solarchimney.design.design import Design, Device
from solarchimney.design.document import DesignSource, load
from solarchimney.design.network_file import read_network
from solarchimney.design.prices_table import read_tariff
from solarchimney.design.room_table import MODEL_KEYS, OccupiedRoom
from solarchimney.design.table_reader import Table
from solarchimney.design.uncertainty_table import GivenRanges, Sampling, read_ranges
from solarchimney.design.wind_table_file import TABLE, read_wind_table
from solarchimney.errors import InputError
from solarchimney.weather.site import Site
from solarchimney_fmu.contract.model import Component
from solarchimney_fmu.models import catalogue
from solarchimney_fmu.models.shaft import Shaft
from solarchimney_fmu.models.single_channel import SingleChannel
from solarchimney_fmu.neural_networks.feedforward import NeuralNetwork
from solarchimney_fmu.parts.chimney import Chimney
from solarchimney_fmu.parts.inlet import Inlet
from solarchimney_fmu.rooms.window import Window

FORMAT_VERSION = 1
MAX_DEVICES = 200
MAX_PROJECT_NAME = 120  # characters
_NAME = re.compile(r"[^\W_][\w -]{0,39}")
_RESERVED_ON_WINDOWS = re.compile(r"(?i)con|prn|aux|nul|com\d|lpt\d")


def read_design(source: DesignSource) -> Design:
    document = load(source)
    top = Table(document, (), document.content, problems=[])
    if (version := top.take("format_version")) not in (None, FORMAT_VERSION):
        top.complain(
            f"this design has format version {version!r}, and this solarchimney reads version "
            f"{FORMAT_VERSION}. Install a newer solarchimney.",
            "format_version",
        )
        top.refuse_if_wrong()
    tables = [*top.repeated("chimney", MAX_DEVICES), *top.repeated("device", MAX_DEVICES)]
    room, site, costs = top.inner("room"), top.inner("site"), top.inner("costs")
    sampling, window = top.inner("uncertainty"), top.inner("window")
    prices, factors = top.inner("prices"), top.inner("emission_factors")
    plain_stack = costs.inner("plain_stack") if costs else None
    compliance = top.repeated("compliance", MAX_DEVICES)
    project = _project_name(top)
    top.drop_unknown((), "a table of a design file", "tables")
    if not tables and not top.problems:
        top.complain("there is no [[chimney]]. `solarchimney init` prints a design.")

    devices: dict[str, Device] = {}
    for index, table in enumerate(tables):
        if (device := _device(table, f"_{index + 1}" if index else "")) is None:
            continue
        other = devices.setdefault(device.identifier.lower(), device)
        if other is not device:
            table.complain(
                f'the name "{device.name}" is too like that of "{other.name}" '
                f"({other.place('name')}). Give each chimney a name of its own.",
                "name",
            )
    room_temperature = _room_temperature(room) if room else "ambient"
    design = Design(
        document,
        list(devices.values()),
        room.component(OccupiedRoom) if room else OccupiedRoom(),
        room_temperature,
        site.component(Site) if site else Site(),
        [read_compliance(table) for table in compliance],
        read_costs(costs),
        sampling.component(Sampling) if sampling else Sampling(),
        window.component(Window) if window else Window(),
        read_tariff(prices, factors),
        read_costs(plain_stack),
        project,
    )
    top.refuse_if_wrong()
    return design


def _project_name(top: Table) -> str | None:
    if (project := top.inner("project")) is None:
        return None
    name = project.text("name")
    project.drop_unknown((), "a key of [project]", "keys")
    if name and len(name) > MAX_PROJECT_NAME:
        project.complain(f"name may have up to {MAX_PROJECT_NAME} characters. Shorten it.", "name")
    return name and " ".join(name.split())


def _device(table: Table, name_suffix: str) -> Device | None:
    model = table.kind(catalogue(), table.header.strip("[]"))
    if model is None:
        return None
    if model is SingleChannel and table.left.get("branch", []) not in ([], (), None):
        model = Shaft
    if "network" in set(model.keys()) and "network" in table.left:
        table.left["network"] = _network(table)
    model = model.fitted_to(table.left)
    if TABLE in set(model.keys()) and isinstance(table.left.get(TABLE), str | os.PathLike):
        _read_wind_table(table)
    name = table.text("name") or model.kind + name_suffix
    if not _NAME.fullmatch(name) or _RESERVED_ON_WINDOWS.fullmatch(name):
        table.complain(
            f"{name[:60]!r} cannot be a name, as a file is called after it. Use up to 40 "
            "letters, digits, spaces, - and _, starting with a letter or digit.",
            "name",
        )
    in_building: dict[str, Any] = {}
    parts: dict[str, Component | None] = {}
    uncertain = None
    if issubclass(model, Chimney):
        uncertain = table.inner("uncertainty")
        in_building = {"zone": table.text("zone"), "surface": table.text("surface")}
        in_building["position"] = _position(table, has_surface=bool(in_building["surface"]))
        control, in_building["schedule"] = read_control(table)
        in_building["branches"], parts = read_branches(
            table, model, control, in_building["schedule"]
        )
        parts["control"] = control
        inlets = {kind: sort for kind, sort in catalogue().items() if issubclass(sort, Inlet)}
        if (inlet := table.inner("inlet")) and (sort := inlet.kind(inlets, "inlet")):
            if inlet.left.pop("mass_flow", None) is not None:
                inlet.complain("the chimney sets its inlet's mass_flow. Remove it.", "mass_flow")
            parts["inlet"] = inlet.component(sort)
    made = table.component(model, **parts)
    _check_heights(table, made)
    ranges = read_ranges(uncertain, made) if uncertain else GivenRanges()
    return Device(name, made, table.document, table.key, ranges=ranges, **in_building)


def _network(table: Table) -> NeuralNetwork:
    given, design = table.left["network"], table.document.path
    if isinstance(given, NeuralNetwork):
        return given
    try:
        if not isinstance(given, str | os.PathLike) or "\0" in str(given):
            raise InputError('network must be the path of a file, as in "network.json".')
        return read_network((design.parent if design else Path()) / given)
    except InputError as error:
        raise InputError(f"{table.document.place((*table.key, 'network'))}: {error}") from None


def _read_wind_table(table: Table) -> None:
    """Its rows take the place of its path."""
    given, design = table.left.pop(TABLE), table.document.path
    try:
        if not str(given).strip() or "\0" in str(given):
            raise InputError(f'{TABLE} must be the path of a file, as in "cp.csv".')
        table.left[TABLE] = read_wind_table((design.parent if design else Path()) / given)
    except InputError as error:
        table.complain(str(error), TABLE)


def _check_heights(table: Table, model: Component) -> None:
    roof = model.given.get("roof_height") if TABLE in model.settings else None
    for key in ("eaves_height", "opening_height"):
        if roof and model.number(key) > roof:
            table.complain(
                f"{key} ({model.number(key):g} m) is above roof_height ({roof:g} m), which is that "
                "of the roof's top. Measure both from the ground.",
                key,
            )


def _position(table: Table, has_surface: bool) -> tuple[float, ...] | None:
    position = table.take("position")
    if position is None:
        return None
    is_list = isinstance(position, list | tuple) and len(position) == 3
    if not is_list or not all(type(c) in (int, float) and abs(c) < 1e7 for c in position):
        table.complain("position must be x, y and z in metres, as in [4.5, -0.3, 0].", "position")
        return None
    if has_surface:
        table.complain("give either position or surface, not both.", "position")
    return tuple(map(float, position))


def _room_temperature(room: Table) -> Literal["ambient", "model"] | float:
    value = room.take("temperature")
    word = "ambient" if value is None else str(value).strip().lower()
    if word == "model":
        return "model"
    for key in MODEL_KEYS:
        if key in room.left:
            room.complain(f'{key} acts only in the room model. Add temperature = "model".', key)
    if isinstance(value, int | float) and not isinstance(value, bool) and -60 <= value <= 70:
        return float(value)
    if word != "ambient":
        room.complain(
            f'temperature must be "ambient", "model", or a number from -60 to 70 (degrees '
            f"Celsius); it is {str(value)[:60]!r}.",
            "temperature",
        )
    return "ambient"
