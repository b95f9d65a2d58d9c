"""What a worker does with some cases of a sweep: it runs each to a row."""

import dataclasses
import os
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, ClassVar, TypeAlias

from solarchimney.design.design import Design
from solarchimney.errors import SolarChimneyError
from solarchimney.files.writing import write_files
from solarchimney.results.summary import Summary
from solarchimney.standalone.climate import Climate, climate_for, is_timed
from solarchimney.standalone.results_table import results_in_batches
from solarchimney.standalone.simulation import summary_of
from solarchimney.studies.sweeping.inputs import Case, SweepInputs
from solarchimney_fmu.simulation.batch import BATCH

Row: TypeAlias = dict[str, Any]
_Summaries: TypeAlias = Iterator[tuple[int, Summary | Exception]]

_MAX_CLIMATES_KEPT = 4
_SECONDS_A_TASK = 1.0
_OF_CHIMNEYS = (
    *("mean_mass_flow", "peak_mass_flow", "efficiency", "wind_share", "reverse_share"),
    *("hours_open", "inlet_heat_kwh", "inlet_water_m3", "hours_with_status"),
)
_OF_BUILDING = ("energy_kwh", "end_uses_kwh", "ideal_loads_kwh", "generation_kwh", "unmet_hours")
_OF_RULES = ("verdict", "share_met", "margin", "longest_shortfall_hours")


def rows_of(inputs: SweepInputs, cases: Sequence[Case]) -> dict[int, Row]:
    """The rows of the first cases, by their place. One that fails has only its error.

    It starts no further case after a moment, so that little is lost if the sweep is killed.
    """
    inputs.require_own_version()
    files, rows = _Files.of(inputs), dict[int, Row]()

    def started() -> Iterator[tuple[int, Case]]:
        deadline = time.monotonic() + _SECONDS_A_TASK
        for place, case in enumerate(cases):
            if (rows or place >= BATCH) and time.monotonic() > deadline:
                return
            yield place, case

    summaries = _in_the_building if inputs.building else _in_batches
    for place, summary in summaries(inputs, files, started()):
        row = _failure(summary) if isinstance(summary, Exception) else _row(summary)
        rows[place] = {name: files.without_paths(value) for name, value in row.items()}
    return rows


def climate_of(inputs: SweepInputs, design: Design, weather: str) -> Climate:
    """It is not read again if a worker in this process has it."""
    return _Files.of(inputs).climate(inputs, design, weather)


def forget_files() -> None:
    """Once a sweep is over, if it had workers in this process."""
    with _Files.lock:
        _Files.latest = None


class _Files:
    """A sweep's files on this worker's own disk, and the weather that has been read from them."""

    latest: ClassVar["_Files | None"] = None
    lock = threading.Lock()  # a worker may have several threads

    def __init__(self, inputs: SweepInputs) -> None:
        self._digests, self._climates = inputs.digests, dict[object, Climate]()
        self._scratch = tempfile.TemporaryDirectory(prefix="solarchimney-")
        self.folder = Path(self._scratch.name)
        write_files(self.folder, {**inputs.weathers, **inputs.building})

    @classmethod
    def of(cls, inputs: SweepInputs) -> "_Files":
        with cls.lock:
            if cls.latest is None or cls.latest._digests != inputs.digests:
                cls.latest = cls(inputs)
            return cls.latest

    def climate(self, inputs: SweepInputs, design: Design, weather: str) -> Climate:
        key = (weather, repr(design.site.given), is_timed(design))
        with self.lock:
            if key not in self._climates:
                if len(self._climates) >= _MAX_CLIMATES_KEPT:
                    self._climates.clear()
                options = (inputs.period, inputs.step, inputs.transposition, inputs.columns)
                climate = climate_for(design, self.folder / weather, *options)
                self._climates[key] = dataclasses.replace(climate, path=None)
            return self._climates[key]

    def without_paths(self, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        return " ".join(value.replace(f"{self.folder}{os.sep}", "").split())


def _in_the_building(
    inputs: SweepInputs, files: _Files, cases: Iterable[tuple[int, Case]]
) -> _Summaries:
    # Only here, as its plots take a worker half a second to import.
    from solarchimney.energyplus.runs.building_study import BuildingStudy

    building = files.folder / next(iter(inputs.building))
    for place, case in cases:
        try:
            design, weather = inputs.design(case), files.folder / case.weather
            study = BuildingStudy(building, design, weather, inputs.period, inputs.energyplus)
            yield place, study.run_in_memory()[1]
        except Exception as error:
            yield place, error


def _in_batches(
    inputs: SweepInputs, files: _Files, cases: Iterable[tuple[int, Case]]
) -> _Summaries:
    under_way: dict[int, tuple[Design, Climate]] = {}

    def prepare(numbered: tuple[int, Case]) -> tuple[Design, Climate]:
        place, case = numbered
        design = inputs.design(case)
        under_way[place] = design, files.climate(inputs, design, case.weather)
        return under_way[place]

    for (place, _), results in results_in_batches(cases, prepare):
        try:
            if isinstance(results, Exception):
                raise results
            yield place, summary_of(*under_way.pop(place), results, compared=False)
        except Exception as error:
            yield place, error


def _failure(error: Exception) -> Row:
    cause = "" if isinstance(error, SolarChimneyError) else f"{type(error).__name__}: "
    return {"error": f"{cause}{error}"}


def _row(summary: Summary) -> Row:
    row: Row = {}
    for verdict in summary["compliance"]:
        name, outcome = f"{verdict['zone']}.{verdict['rule']}", verdict["with_chimney"]
        row |= {f"{name}.{key}": outcome[key] for key in _OF_RULES if key in outcome}
    for name, zone in summary["zones"].items():
        row[f"{name}.mean_chimney_air_changes"] = zone["mean_chimney_air_changes"]
        row |= {f"{name}.{key}": zone[key] for key in ["mean_used_air_changes"] if key in zone}
        for side, suffix in (("with_chimney", ""), ("without_chimney", "_without")):
            row |= {f"{name}.{key}{suffix}": value for key, value in (zone[side] or {}).items()}
    for name, device in (summary["chimneys"] | summary["devices"]).items():
        row |= {f"{name}.{key}": device[key] for key in _OF_CHIMNEYS if key in device}
    if "building" in summary:
        row |= {f"building.{key}": value for key, value in _of_building(summary["building"])}
    return row | {"warnings": " ".join(summary["warnings"])}


def _of_building(building: Summary) -> Iterator[tuple[str, float | None]]:
    def leaves(path: str, tree: Summary) -> Iterator[tuple[str, float]]:
        if "with_chimney" in tree:
            yield from ((path, tree["with_chimney"]), (f"{path}_without", tree["without_chimney"]))
        else:
            yield from (leaf for key in tree for leaf in leaves(f"{path}.{key}", tree[key]))

    for group in _OF_BUILDING:
        yield from leaves(group, building.get(group, {}))
    saved = building["savings"]["without_chimney"]
    if "with_chimney" in building["investment"]:
        yield "investment", building["investment"]["with_chimney"]
    if "prices" in building:
        yield from (("cost_saving", saved["cost"]), ("payback_years", saved["payback_years"]))
    if "emission_factors" in building:
        yield "carbon_saving_kg", saved["carbon_kg"]
