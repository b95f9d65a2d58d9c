"""A logger's table: the weather that a model is to run on, and what was measured of it."""

import dataclasses
from collections.abc import Collection
from pathlib import Path

import numpy as np
import pandas as pd

from solarchimney.common.period import Period
from solarchimney.design.design import Design, Device
from solarchimney.design.site_inputs import outlet_height
from solarchimney.errors import InputError, nearest
from solarchimney.standalone.climate import Climate
from solarchimney.tables import values
from solarchimney.tables.quantities import DIRECTION, MEASURED, QUANTITIES, Values, squeezed
from solarchimney.tables.reader import read_sheet, table_of
from solarchimney.tables.table import Column, Table
from solarchimney.tables.titles import TIME_PARTS, Meanings, known_as
from solarchimney.weather import gaps, local_time
from solarchimney.weather.formats.delimited import table_records
from solarchimney.weather.reader import weather_of
from solarchimney.weather.records import MAX_MEGABYTES, MAX_ROWS, Records
from solarchimney.weather.wind import TERRAINS, wind_ratio
from solarchimney_fmu.contract.declarations import HeldInput, Input, Output
from solarchimney_fmu.models.trained_network import TrainedNetwork
from solarchimney_fmu.parts.chimney import Chimney
from solarchimney_fmu.parts.inlet import Inlet
from solarchimney_fmu.parts.sunlit import Sunlit
from solarchimney_fmu.parts.wind import LOWEST_WIND_HEIGHT

VOLUME_FLOW = "volume_flow"
FLOWS = ("mass_flow", VOLUME_FLOW, "velocity")
_ALIASES = {
    "mass_flow": "massflowrate mdot",
    VOLUME_FLOW: "volumeflowrate volumetricflow volumetricflowrate",
    "velocity": "airvelocity airspeed exitvelocity outletvelocity",
}
_ANY_FLOW = ("flow", "flowrate", "airflow", "airflowrate")  # its unit says which
_OURS = "logged "  # before the name of a column that is no part of the weather


@dataclasses.dataclass
class Log:
    """Its arrays are on the climate's timeline, by the model's own names."""

    climate: Climate
    #: Without gaps.
    inputs: dict[str, Values]
    #: With NaN where it, or an input, was not logged.
    measured: dict[str, Values]
    warnings: list[str]


def read_log(
    path: Path, design: Design, device: Device, period: Period | None, columns: Meanings | None
) -> Log:
    table = table_of(read_sheet(path, "table of measurements", MAX_MEGABYTES, MAX_ROWS), columns)
    inputs, outputs = _variables(device)
    found = _claimed(table, [*inputs, *outputs])
    if not found.keys() & set(outputs):
        titles = ", ".join(repr(column.title[:30]) for column in table.columns[:20])
        raise table.error(
            f"no column holds a result of {device.name}. The header has {titles}. Say which it "
            f'is, as in --columns "TITLE={outputs[0]}". The results are: {", ".join(outputs)}.'
        )
    takes = {item.name for item in device.model.declared(Input)}
    records = table_records(table, needs_weather="irradiance" in takes)
    logged = [name for name in records.values if name != DIRECTION]
    for name, column in found.items():
        records.values[_OURS + name] = _numbers(table, name, column)
    _complete(records, device, takes)

    weather = weather_of(records, design.site, period)
    warnings = list(weather.warnings)
    # A rig has its own anemometer, wherever its pyranometer points.
    if weather.has_station_wind and not records.has_station_wind:
        weather = dataclasses.replace(weather, has_station_wind=False)
        if isinstance(device.model, Sunlit) and "wind_speed" in logged:
            warnings.append(_of_the_wind(table.source, design, device.model))
    quiet = dataclasses.replace(records, warnings=[])
    zone = local_time.site_numbers(quiet, design.site).get("time_zone", 0)
    rows = local_time.at_interval_ends(quiet, design.site, zone).reindex(weather.table.index)
    given = [name for name in inputs if name in found]
    # The others have stand-ins, or matter little.
    needed = [name for name in logged if name in takes or name in ("ghi", "irradiance")]
    is_whole = rows[[*needed, *(_OURS + name for name in given)]].notna().all(axis=1)
    measured = {n: rows[_OURS + n].where(is_whole).to_numpy() for n in outputs if n in found}
    for name in [name for name, series in measured.items() if np.isnan(series).all()]:
        del measured[name]
        warnings.append(f'{table.source}: "{found[name].label}" has no readings, and is left out.')
    if not measured:
        raise InputError(f"{table.source}: no row has both the weather and a measurement.")
    climate = Climate(weather, path, design.site.number("albedo"), design.site.terrain, "perez")
    return Log(climate, {n: _filled(rows[_OURS + n]) for n in given}, measured, warnings)


def _of_the_wind(source: str, design: Design, model: Sunlit) -> str:
    height = max(outlet_height(model), LOWEST_WIND_HEIGHT)
    return (
        f"{source}: its wind is taken as measured at the outlet, {height:.1f} m above the ground. "
        "If it is a weather station's, at 10 m in the open, multiply it by "
        f"{wind_ratio(height, TERRAINS[design.site.terrain]):.2f} first."
    )


def quantity_of(name: str) -> str:
    """An inlet's variable is the same quantity as a chimney's."""
    return name.removeprefix("inlet.")


def _variables(device: Device) -> tuple[list[str], list[str]]:
    """The inputs that are no weather, and the outputs that can be measured."""
    model = device.model
    inputs = [item.name for item in model.declared(Input) if item.name not in QUANTITIES]
    if inlet := model.parts.get("inlet"):
        inputs += [f"inlet.{i.name}" for i in inlet.declared(HeldInput) if i.name != "mass_flow"]
    outputs = [
        prefix + item.name
        for prefix, part in model.walk()
        for item in part.declared(Output)
        if item.name in MEASURED
    ]
    if isinstance(model, TrainedNetwork):
        outputs = [item.name for item in model.trained.outputs]
    return inputs, outputs + [VOLUME_FLOW] * isinstance(model, Chimney)


def _claimed(table: Table, names: Collection[str]) -> dict[str, Column]:
    """The columns of these names, which the reader of weather then leaves alone."""
    found: dict[str, Column] = {}
    outdoors = [column for column in table.columns if column.meaning == "ambient_temperature"]
    for column in table.columns:
        if column.is_declared:
            name = _declared(column, names)
        elif column.meaning is None or (column in outdoors and len(outdoors) > 1):
            name = _titled(column, names)  # "air temperature" is the channel's, beside another
        else:
            continue
        if name is None:
            continue
        other = found.setdefault(name, column)
        if other.is_declared == column.is_declared and other is not column:
            raise table.error(
                f'"{other.label}" and "{column.label}" both mean {name}. Leave one out, as in '
                f'--columns "{column.position + 1}=ignore".'
            )
        found[name] = column if column.is_declared else other
    for column in found.values():
        column.meaning, column.is_declared, column.added = None, True, []
    return found


def _declared(column: Column, names: Collection[str]) -> str | None:
    if (said := column.meaning) is None:
        return None
    name = next((name for name in names if squeezed(name) == squeezed(said)), None)
    if name is None and known_as(said) is None:
        hint = nearest(said, [*names, *QUANTITIES, *TIME_PARTS, "ignore"], "meanings")
        raise InputError(f'--columns: "{said}" is neither weather nor part of the model. {hint}')
    return name


def _titled(column: Column, names: Collection[str]) -> str | None:
    """The title is the name, and at most a unit or a logger's word for a mean."""
    title = squeezed(column.name)
    for name in sorted(names, key=len, reverse=True):
        quantity = MEASURED.get(quantity_of(name))
        units, own = quantity.units if quantity else {}, squeezed(name)
        words = [own, own.replace("temperature", "temp"), *_ALIASES.get(name, "").split()]
        for word in [*words, *_ANY_FLOW * name.endswith("_flow")]:
            rest = title.removeprefix(word).removeprefix("avg").removesuffix("avg")
            unit = column.unit or rest
            fits = rest in ("", *units) and (word not in _ANY_FLOW or squeezed(unit) in units)
            if title.startswith(word) and fits:
                column.unit = unit
                return name
    return None


def _numbers(table: Table, name: str, column: Column) -> Values:
    if quantity_of(name) in MEASURED:
        return values.in_our_units(table, quantity_of(name), column)
    return values.without_codes(table.numbers(column, f'the column "{column.label}"'))


def _complete(records: Records, device: Device, takes: Collection[str]) -> None:
    """A device indoors has no weather, but its log is read as weather all the same."""
    known, zero = records.values, np.zeros(len(records.lines))
    entering = known.get(f"{_OURS}inlet_temperature", known.get("ambient_temperature"))
    lacking = {
        "inlet_temperature": entering is None,
        "ambient_temperature": entering is None,
        "mass_flow": f"{_OURS}mass_flow" not in known and "mass_flow" not in device.model.given,
    }
    for name in (name for name, lacks in lacking.items() if lacks and name in takes):
        if name != "mass_flow" or isinstance(device.model, Inlet):
            raise InputError(
                f"{records.source}: no column holds {name}, which {device.name} needs. Say which "
                f'it is, as in --columns "TITLE={name}".'
            )
    known.setdefault("ambient_temperature", zero if entering is None else entering)
    if "irradiance" not in takes:
        known["irradiance"] = zero
    if "wind_speed" not in takes:
        known["wind_speed"] = zero


def _filled(series: pd.Series) -> Values:
    return gaps.filled(series).interpolate(limit_direction="both").to_numpy()
