"""The report's inputs: what differs from the defaults, once, and all the rest folded away."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from solarchimney.compliance.rules import METHODS
from solarchimney.design.design import FIXED, Design, Device
from solarchimney.design.uncertainty_table import numeric_keys
from solarchimney.report import uncertainty_text
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Block, Folded, Grid, Heading, Paragraph
from solarchimney.report.input_rows import NOT_USED, input_rows, wind_table
from solarchimney.report.wording import first_sentences, listed
from solarchimney.results.summary import Summary
from solarchimney_fmu.contract.declarations import Setting
from solarchimney_fmu.contract.model import Component
from solarchimney_fmu.models import catalogue
from solarchimney_fmu.parts.branch import Branch
from solarchimney_fmu.parts.controls import CONTROLS

_FROM_BUILDING = "*"


class _Input(NamedTuple):
    key: str
    value: str
    unit: str
    meaning: str
    is_listed: bool = True
    is_given: bool = True


def section(summary: Summary, design: Design, units: Units) -> Iterator[Block]:
    described = summary["chimneys"] | summary["devices"]
    of_devices = {
        label: inputs
        for device in design.devices
        for label, inputs in _of_device(device, described[device.name], units)
    }
    of_tables = dict(_of_tables(summary, design, units))
    yield _differences(of_devices, of_tables)
    derived = any(i.is_listed and not i.is_given for own in of_devices.values() for i in own)
    yield Paragraph(
        "All other keys have their defaults."
        + f" {_FROM_BUILDING} Taken from the building, or from other keys." * derived,
        "note",
    )
    yield from _rules(summary, units)
    everything: list[Block] = [
        Grid([label, "Value", "", ""], [item[:4] for item in inputs], "small")
        for label, inputs in (of_devices | of_tables).items()
    ]
    for device in design.devices:
        everything.append(wind_table(device.name, described[device.name]["design"]))
        everything.append(uncertainty_text.ranges_grid(device.name, summary, design, units))
    yield Folded("All inputs, and the error band's ranges", everything)


def _differences(
    of_devices: Mapping[str, list[_Input]], of_tables: Mapping[str, list[_Input]]
) -> Grid:
    """A row for each key, with whose each value is."""
    values: dict[str, dict[str, list[str]]] = {}
    meanings = {}
    for owner, inputs in (*of_devices.items(), *of_tables.items()):
        wanted = {item.key for own in of_devices.values() for item in own if item.is_listed}
        for item in inputs:
            if item.is_listed or (owner in of_devices and item.key in wanted):
                value = f"{item.value} {item.unit}".strip().replace(" °", "°", item.unit == "°")
                value += _FROM_BUILDING * (item.is_listed and not item.is_given)
                values.setdefault(item.key, {}).setdefault(value, []).append(owner)
                meanings[item.key] = first_sentences(item.meaning).partition("; ")[0]

    def whose(key: str) -> str:
        by_value = values[key]
        owners = [owner for own in by_value.values() for owner in own]
        if len(by_value) == 1 and (owners[0].startswith("[") or len(owners) == len(of_devices)):
            return next(iter(by_value))
        commonest = max(by_value, key=lambda value: len(by_value[value]))
        has_rest = len(owners) == len(of_devices) and len(by_value[commonest]) > 1
        parts = [
            f"{v} ({listed(o)})" for v, o in by_value.items() if not (has_rest and v == commonest)
        ]
        return "; ".join([*parts, *[f"otherwise {commonest}"] * has_rest])

    rows = [[meanings[key].removesuffix("."), key, whose(key)] for key in values]
    return Grid(["What differs from the defaults", "Key", "Value"], rows, "small inputs")


def _of_device(device: Device, found: Summary, units: Units) -> Iterator[tuple[str, list[_Input]]]:
    links = {name: found[name] for name in ("link", "opening_link") if name in found}
    own = _inputs("", device.model.keys(), found["design"] | links, device.model, units)
    kind = _Input("type", found["type"], "", "Type of chimney or device")
    for key, span in found.get("uncertainty", {}).get("ranges", {}).items():
        if key in device.ranges.ends:
            unit = numeric_keys(device.model)[key][0].unit
            ends = " to ".join(units.number(span[end], unit, ".3g") for end in ("low", "high"))
            own.append(_Input(f"uncertainty.{key}", ends, units.name(unit), "Range in the band"))
    yield device.name, [kind, *own, *_of_parts(found, device.model, units)]
    for part, zone, *_ in device.branches:
        branch, values = device.model.parts[part], found[part] | {FIXED: found["design"][FIXED]}
        own = _inputs("", Branch.keys(), values, branch, units)
        yield f"{device.name} at {zone}", own + _of_parts(found[part], branch, units)


def _of_parts(found: Summary, owner: Component, units: Units) -> list[_Input]:
    inputs = []
    for name, values in ((n, found[n]) for n in ("control", "inlet") if n in found):
        part = (CONTROLS | catalogue())[values["type"]]
        inputs.append(_Input(f"{name}.type", part.kind, "", (part.__doc__ or "").splitlines()[0]))
        inputs += _inputs(f"{name}.", part.keys(), values, owner.parts.get(name), units)
    if schedule := found.get("control", {}).get("schedule"):
        inputs.append(_Input("control.schedule", f'"{schedule}"', "", "A schedule of the building"))
    return inputs


def _of_tables(
    summary: Summary, design: Design, units: Units
) -> Iterator[tuple[str, list[_Input]]]:
    """Those that the run has used."""
    zones, used = summary["zones"].values(), dict[str, Component]()
    if "room" in summary:
        used |= ({"room": design.room} if zones else {}) | {"site": design.site}
    used["uncertainty"] = design.sampling
    if any("window" in zone for zone in zones):
        used["window"] = design.window
    if "building" in summary:
        used |= {"costs": design.costs, "costs.plain_stack": design.plain_stack_costs}
    for rules in design.compliance:
        basis = rules.basis
        inputs = _inputs("compliance.", basis.keys(), basis.given, basis, units)
        yield from [(f"rules of {rules.zone}" if rules.zone else "[compliance]", inputs)] * bool(
            inputs
        )
    for name, table in used.items():
        values = table.settings if name in ("room", "window") else table.given
        inputs = _inputs(f"{name}.", table.keys(), values, table, units)
        if name == "costs.plain_stack":
            inputs = [
                i._replace(meaning=i.meaning.replace("chimney", "plain stack")) for i in inputs
            ]
        if name == "room" and (given := design.room_temperature) != "ambient":
            value = given if given == "model" else units.text(given, "degC", ".4g")
            inputs.insert(0, _Input("room.temperature", value, "", "The room's temperature"))
        yield (
            f"[{name}]",
            [item._replace(is_listed=item.is_listed and item.is_given) for item in inputs],
        )


def _inputs(
    prefix: str,
    keys: Mapping[str, Setting],
    values: Mapping[str, Any],
    designed: Component | None,
    units: Units,
) -> list[_Input]:
    """One is listed if it differs from what it would be without the building and its own line."""
    given, inputs = designed.given if designed else {}, []
    for row in input_rows(prefix, keys, values, units):
        key = row[0].removeprefix(prefix)
        is_given = key in given and row[1] != NOT_USED
        usual = designed.settings.get(key) if designed and not is_given else keys[key].default
        differs = row[1] != NOT_USED and str(values[key]) != str(usual) and values[key] != usual
        inputs.append(_Input(*row, differs, is_given or designed is None))
    return inputs


def _rules(summary: Summary, units: Units) -> Iterator[Block]:
    """Each once, unless its numbers differ from room to room."""
    alike: dict[tuple[str, str, str], list[str]] = {}
    for verdict in summary["compliance"]:
        numbers, basis = verdict["numbers"], verdict["basis"]
        used = {key: value for key, value in numbers.items() if value}
        rows = input_rows("", METHODS[numbers["type"]].keys(), used, units)
        said = [f"{key} {value} {unit}".strip() for key, value, unit, _ in rows]
        zone = summary["zones"][verdict["zone"]]
        said += [
            f"{key} {units.text(basis[key], unit, '.4g')}"
            for key, unit in (("floor_area", "m2"), ("volume", "m3"))
            if basis[key] != zone[key]
        ]
        if numbers["type"] == "rate":
            said.append(
                f"infiltration {'counts' if basis['count_infiltration'] else 'does not count'}"
            )
        said += [f"outdoor air has {basis['outdoor_co2']:g} ppm"] * (numbers["type"] == "daily_co2")
        source = ". ".join(filter(None, (verdict["edition"], verdict["source"])))
        alike.setdefault((verdict["title"], source, "; ".join(said)), []).append(verdict["zone"])
    everywhere = len(summary["zones"])
    rules = [
        [title + f", in {listed(zones, 4)}" * (len(zones) < everywhere), *rest]
        for (title, *rest), zones in alike.items()
    ]
    yield from [Heading("Rules", 3)] * bool(rules)
    yield Grid(["Rule", "Edition and source", "Its numbers"], rules, "small")
