"""Lists the interface of whichever solarchimney is installed, as one fact a line.

record.py runs this under a release, and the tests run it under today's code. So it must not import
a module that has moved.
"""

import argparse
import contextlib
import csv
import dataclasses
import functools
import importlib.util
import inspect
import itertools
import json
import re
import shutil
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path
from unittest import mock

import fmpy
import numpy as np
import pandas as pd

import solarchimney
from solarchimney.weather.reader import read_weather
from solarchimney.weather.site import Site
from solarchimney_fmu.export.platforms import PLATFORM_NAMES

WEATHER = (
    Path(importlib.util.find_spec("pyenergyplus").origin).parent
    / "data/weather/USA_CA_San.Francisco.Intl.AP.724940_TMY3.epw"
)
PERIOD = "09-11:09-12"
#: Marks what a caller must give. Such a fact may go, but no old name may gain one.
NEEDS = " needs "
CHIMNEYS = ("single_channel", "three_cavity", "tower", "chimney_ann")
INLETS = ("tube_bank", "air_heater", "evaporative_pad", "earth_tube")
_PINNED = ("mass_flow", "outlet_temperature", "zone_temperature", "nusselt_number", ".flow")
_MODELICA_CLASS = re.compile(
    r"(?:partial |expandable )?(package|model|block|connector|function) (\w+)(?: \"|$)"
)
_MODELICA_MEMBER = re.compile(
    r"((?:parameter |flow )?(?:Real|Integer|Boolean)|Real(?:In|Out)put|HeatPort|WeatherBus) (\w+)"
)


def recorded(release, name):
    """The lines that record.py kept of one of these lists."""
    return (release / f"interface/{name}.txt").read_text("utf-8").splitlines()


def python_names():
    for name in solarchimney.__all__:
        item = getattr(solarchimney, name)
        yield name
        if inspect.isfunction(item):
            yield from _arguments(name, item)
        elif inspect.isclass(item) and issubclass(item, Exception):
            yield from (f"{name} is a {base.__name__}" for base in item.__mro__[1:-2])
        elif inspect.isclass(item):
            yield from _members(name, item)


def _members(name, sort):
    yield from _arguments(name, sort)
    if dataclasses.is_dataclass(sort):
        yield from (f"{name}.{field.name}" for field in dataclasses.fields(sort))
    for member, value in inspect.getmembers(sort):
        if not member.startswith("_") or member in ("__enter__", "__exit__", "__getitem__"):
            yield f"{name}.{member}"
            if inspect.isfunction(value) and not member.startswith("_"):
                yield from _arguments(f"{name}.{member}", value)


def _arguments(name, function):
    given = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for position, item in enumerate(given, start=1):
        if item.kind is item.VAR_KEYWORD:
            yield f"{name} takes any keyword"
            continue
        if item.kind is not item.KEYWORD_ONLY:
            yield f"{name} takes {item.name} in position {position}"
        if item.kind is not item.POSITIONAL_ONLY:
            yield f"{name} takes {item.name} as a keyword"
        if item.default is item.empty:
            yield f"{name}{NEEDS}{item.name}"
        else:
            yield f"{name} takes {item.name}={item.default!r} by default"


def flags():
    """From the parser that the installed command builds."""
    (script,) = metadata.entry_points(group="console_scripts", name="solarchimney")
    with (
        mock.patch.object(
            argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit
        ) as parse,
        contextlib.suppress(SystemExit),
    ):
        script.load()([])
    yield from _flags("solarchimney", parse.call_args.args[0])
    yield from (f"build --platform may be {name}" for name in PLATFORM_NAMES)


def _flags(command, parser):
    yield command
    positionals = [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        if isinstance(action.choices, dict):
            for name, inner in action.choices.items():
                yield from _flags(name, inner)
            continue
        count = {None: "one value", 0: "no value", "?": "one value or none", "+": "values"}
        for flag in action.option_strings or [f"argument {positionals.index(action) + 1}"]:
            yield f"{command} {flag} is {action.dest}, with {count[action.nargs]}"
            yield from (f"{command} {flag} may be {choice}" for choice in action.choices or ())
        if action.required:
            yield f"{command}{NEEDS}{action.dest}"


def fmu_variables(release, folder):
    """Of real FMUs: all of fmus.toml in FMI 2.0, and its first in every other flavour too."""
    design = release / "fmus.toml"
    first = {"chimney": tomllib.loads(design.read_text("utf-8"))["chimney"][:1]}
    builds = {
        "fmi2": (design, {}),
        "fmi1": (first, {"fmi": 1}),
        "fmi3": (first, {"fmi": 3}),
        "python": (first, {"python": True}),
    }
    for flavour, (given, options) in builds.items():
        for path in solarchimney.build(given, folder / flavour, **options):
            for item in fmpy.read_model_description(path).modelVariables:
                yield f"{flavour}/{path.name} {item.name}: {item.causality} in {item.unit}"


def modelica_names(release, folder):
    """What each component and wrapper of fmus.toml declares in public, and what a port does."""
    classes = {}
    for path in solarchimney.build(release / "fmus.toml", folder, modelica=True):
        classes |= _modelica_classes(path.read_text("utf-8"))
    for name, (sort, _) in classes.items():
        if sort == "connector" or (sort == "model" and name.count(".") == 1):
            yield name
            yield from _declared(name, name, classes)


def _modelica_classes(text):
    """By its full name, each class's sort and its own public lines."""
    classes, within = {}, []
    for line in map(str.strip, re.sub(r"(?s)<html>.*?</html>", "", text).splitlines()):
        if opened := _MODELICA_CLASS.match(line):
            within.append(opened[2])
            classes[".".join(within)] = (opened[1], [])
        elif within and line == f"end {within[-1]};":
            within.pop()
        elif within:
            classes[".".join(within)][1].append(line)
    is_public = re.compile(r"(?!(protected|(initial )?(equation|algorithm))$)").match
    return {
        name: (sort, list(itertools.takewhile(is_public, lines)))
        for name, (sort, lines) in classes.items()
    }


def _declared(owner, name, classes):
    for line in classes[name][1]:
        if base := re.match(r"extends ([\w.]+);", line):
            scopes = (name.rsplit(".", cut)[0] + "." for cut in range(1, name.count(".") + 1))
            found = next(scope + base[1] for scope in (*scopes, "") if scope + base[1] in classes)
            yield from _declared(owner, found, classes)
        elif item := _MODELICA_MEMBER.match(line):
            sort, member = item.groups()
            unit = re.search(r'\bunit="(.*?)"', line)
            yield f"{owner}.{member}: {sort}" + (f" in {unit[1]}" if unit else "")
            if re.match(rf"parameter Boolean {member} = (true|not) ", f"{line} "):
                yield f"{owner}{NEEDS}the connector of {member}"


def result_names(release, folder):
    """Runs the release's program in a copy of its folder, and lists all that it gets."""
    shutil.copytree(release, folder)
    words = [sys.executable, "-W", "ignore", "program.py", WEATHER, PERIOD]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for path in sorted((folder / "results").glob("*/[!.]*")):
        name = path.relative_to(folder / "results").as_posix()
        yield name
        if path.suffix == ".csv":
            with path.open(encoding="utf-8") as file:
                yield from (f"{name} {column}" for column in next(csv.reader(file)))
        elif path.suffix == ".json":
            yield from (f"{name} {key}" for key in _keys(json.loads(path.read_bytes())))


def _keys(value, path=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _keys(inner, f"{path}.{key}" if path else key)
    elif isinstance(value, list):
        yield f"{path}: list"
        for inner in value:
            yield from _keys(inner, f"{path}[]") if isinstance(inner, dict) else ()
    else:
        sorts = {str: "text", bool: "true or false", type(None): "null"}
        yield f"{path}: {sorts.get(type(value), 'number')}"


def _tables_under(heading):
    kind = "".join(re.findall(r'type = "(\w+)"', heading))
    if heading == "Every chimney":
        return [f"chimney:{kind}" for kind in CHIMNEYS]
    if heading == "A chimney with branches":
        return ["shaft"]
    if not kind:
        return [heading.strip("`[]")]
    if "control" in heading or "Rules" in heading:
        return [f"{'control' if 'control' in heading else 'rule'}:{kind}"]
    if kind in CHIMNEYS:
        return [f"chimney:{kind}"]
    return [f"device:{kind}", *[f"inlet:{kind}"] * (kind in INLETS)]


def documented_keys(reference):
    """From the reference page: each key's table, name, default, and range or choices."""
    for heading, text in re.findall(r"(?ms)^## (.*?)\n(.*?)(?=^## |\Z)", reference):
        rows = "".join(re.findall(r"(?ms)^\| Key .*?(?:\n\n|\Z)", text))
        for row in re.findall(r"(?m)^\| `(\w+)` \| (\S+) \|.*?\| (.*?) ?\|", rows):
            yield from ((table, *row) for table in _tables_under(heading))


def defaults(reference):
    return (f"{table} {key} {default}" for table, key, default, _ in documented_keys(reference))


def is_read_as(title, given, name, value):
    """Whether a weather column with this title acts as the column `name` does, which has effect."""
    plain = _sum_of_weather(name, name, value)
    return (
        np.isclose(_sum_of_weather(name, title, given), plain, rtol=0, atol=0.01)
        and _sum_of_weather(name, name, 0.9 * value) != plain
    )


@functools.cache
def _sum_of_weather(name, title, number):
    light = "ghi" if name in ("ghi", "dni", "dhi") else "irradiance"
    others = {"ambient_temperature": 20, "wind_speed": 1, light: 900}
    columns = {key: others[key] for key in others if key != name} | {title: number}
    table = pd.DataFrame(columns, pd.date_range("2024-06-01 10:00", periods=4, freq="h"))
    site = Site({"latitude": 50, "longitude": 0, "time_zone": 0})
    return read_weather(table, site).table.fillna(0).sum(axis=None)


def design_with(table, key, value):
    """The least design that has this key. `table` is as in "room" or "control:cooling"."""
    name, _, kind = table.partition(":")
    keys, chimney = ({"type": kind} if kind else {}) | {key: value}, {"type": "single_channel"}
    if name in ("chimney", "device"):
        return {name: [keys]}
    if name in ("control", "inlet"):
        return {"chimney": [chimney | {name: _with_what_they_need(keys)}]}
    if name in ("shaft", "chimney.branch"):
        own, of_branch = (keys, {}) if name == "shaft" else ({}, keys)
        rooms = {"zone": "Lower", "branch": [{"zone": "Upper"} | of_branch]}
        fixed = {"opening_pressure_coefficient": 0} if key == "opening_pressure_coefficient" else {}
        return {"chimney": [chimney | {"length": 6} | fixed | rooms | own]}
    if name == "rule":
        some_air = {"base": 1, "air_changes": 1} if kind == "rate" else {}
        return {"chimney": [chimney], "compliance": {"rule": [{"name": "own"} | some_air | keys]}}
    needed = {
        "room": {"temperature": "model"},
        "compliance": {"min_ach": 1, "bedrooms": 1, "occupancy": "office", "occupied_days": "all"}
        | {"occupied_from": 8, "occupied_until": 18},
    }
    return {"chimney": [chimney], name: needed.get(name, {}) | keys}


def _with_what_they_need(keys):
    """Some keys of a cooling control are refused alone."""
    for start, others in {
        "night_flush_": {"night_flush_first_month": 5, "night_flush_last_month": 9},
        "changeover_": {"mixed_mode": "chimney_first"},
        "purge": {"fresh_air_per_person": 5},
    }.items():
        if any(key.startswith(start) for key in keys):
            return others | keys
    return keys


def designs(release):
    """The templates, the examples, and those that `train` and `size` wrote."""
    patterns = (
        "templates/*.toml",
        "energyplus_examples/*/*.toml",
        "networks/*/*.toml",
        "size*.toml",
    )
    found = (path for pattern in patterns for path in sorted(release.glob(pattern)))
    return {path.relative_to(release).as_posix(): path for path in found}


def main_results(design):
    can_skip = "reruns" in inspect.signature(solarchimney.simulate).parameters
    quickly = {"reruns": False} if can_skip else {}
    table = solarchimney.simulate(design, WEATHER, period=PERIOD, **quickly)
    return {name: table[name].abs().mean() for name in table if name.endswith(_PINNED)}


def network_answers(path, inputs):
    """From its FMU, in which a chimney's length and width are parameters."""
    outputs = [item["name"] for item in json.loads(path.read_bytes())["outputs"]]
    size_names = {"length", "width"} if "mass_flow" in outputs else set()
    sizes = {name: inputs[name] for name in inputs.keys() & size_names}
    design = {"device": {"type": "network", "network": path}}
    with solarchimney.Stepper(design, parameters=sizes) as fmu:
        fmu.set({name: value for name, value in inputs.items() if name not in sizes})
        return {name: fmu[name] for name in outputs}


def sweep(release, name, folder):
    """The sweep whose journal is kept under this name."""
    design, building = {
        "alone": ("energyplus_examples/sizing/chimney.toml", None),
        "network": ("networks/chimney/network.toml", None),
        "building": (
            "energyplus_examples/classroom/chimney.toml",
            release / "energyplus_examples/classroom/classroom.idf",
        ),
    }[name]
    options = {"building": building, "period": PERIOD, "jobs": 1}
    return solarchimney.sweep(release / design, WEATHER, folder, vary={"width": [1, 2]}, **options)
