"""All that a worker needs to run any case of a sweep. It holds the files, not their paths."""

import dataclasses
import functools
import hashlib
import json
import os
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, TypeAlias

from solarchimney.common.period import Period
from solarchimney.design.design import Design
from solarchimney.design.editing import changed_content, portable_content
from solarchimney.design.reader import read_design
from solarchimney.design.wind_table_file import TABLE, read_wind_table
from solarchimney.energyplus.building.external_files import gather_external_files
from solarchimney.energyplus.building.loading import BuildingSource, read_building
from solarchimney.errors import InputError, SolarChimneyError
from solarchimney.files.unpacking import read_unpacked
from solarchimney.files.writing import write_files
from solarchimney.results.summary import Summary
from solarchimney.standalone.climate import Climate, climate_for, is_timed
from solarchimney.standalone.results_table import results_in_batches
from solarchimney.standalone.simulation import summary_of
from solarchimney.studies.variation import Span, Variation
from solarchimney.tables.titles import Meanings
from solarchimney.weather.records import MAX_MEGABYTES
from solarchimney_fmu import __version__
from solarchimney_fmu.export.cache import digest

Row: TypeAlias = dict[str, Any]
_Summaries: TypeAlias = Iterator[tuple[int, Summary | Exception]]

_MAX_CLIMATES_KEPT = 4
_SECONDS_A_TASK = 1.0
_OF_CHIMNEYS = (
    *("mean_mass_flow", "peak_mass_flow", "efficiency", "wind_share", "reverse_share"),
    *("hours_open", "inlet_heat_kwh", "hours_with_status"),
)
_OF_RULES = ("verdict", "share_met", "margin", "longest_shortfall_hours")


class Case(NamedTuple):
    weather: str  # its file's name
    changes: Mapping[str, Any]


@dataclasses.dataclass(frozen=True)
class SweepInputs:
    content: Mapping[str, Any]  # of the design
    weathers: Mapping[str, bytes]
    #: The IDF, and then the files that it refers to. Without any, cases go through `simulate`.
    building: Mapping[str, bytes]
    period: Period | None
    step: float | None
    transposition: str
    energyplus: str | None
    version: str  # of solarchimney, whose physics the rows are from
    columns: Meanings | None = None
    #: The rows of each table of wind pressure coefficients that a case names, by its path.
    wind_tables: Mapping[str, Any] = dataclasses.field(default_factory=dict)

    @functools.cached_property
    def digests(self) -> dict[str, str]:
        # Stored journals depend on this recipe: change it, and their cases are not recognised.
        options = json.dumps(
            [
                self.version,
                self.content,
                str(self.period),
                self.step,
                self.transposition,
                self.energyplus,
                *([self.columns] if self.columns else []),
            ],
            default=repr,
        )
        shared = [options, *(hashlib.sha256(file).hexdigest() for file in self.building.values())]
        return {
            name: digest([*shared, hashlib.sha256(file).hexdigest()])
            for name, file in self.weathers.items()
        }

    def key(self, case: Case) -> str:
        """The same for two cases only if all their inputs are."""
        changes = json.dumps(self._changes(case), sort_keys=True)
        return digest([self.digests[case.weather], case.weather, changes])[:24]

    def design(self, case: Case) -> Design:
        return read_design(changed_content(self.content, self._changes(case)))

    def _changes(self, case: Case) -> dict[str, Any]:
        return {
            key: self.wind_tables.get(value, value) if _names_a_table(key) else value
            for key, value in case.changes.items()
        }

    def run(self, cases: Sequence[Case]) -> dict[int, Row]:
        """The rows of the first cases, by their place. One that fails has only its error.

        It starts no further case after a moment, so that little is lost if the sweep is killed.
        """
        if self.version != __version__:
            raise SolarChimneyError(f"A worker has version {__version__}, not {self.version}.")
        files = _WorkerFiles.of(self)
        rows: dict[int, Row] = {}

        def started() -> Iterator[int]:
            deadline = time.monotonic() + _SECONDS_A_TASK
            for place in range(len(cases)):
                if rows and time.monotonic() > deadline:
                    return
                yield place

        for place, row in files.rows(started(), cases):
            rows[place] = row
        return rows


def _names_a_table(key: str) -> bool:
    return key.rpartition(".")[2].lower() == TABLE


def pack_inputs(
    design: Design,
    weathers: Sequence[Path],
    building: BuildingSource | None,
    varied: Mapping[str, Variation] | None = None,
    **options: Any,
) -> SweepInputs:
    files = {p.name: read_unpacked(p, "weather file", MAX_MEGABYTES)[1].encode() for p in weathers}
    if len(files) < len(weathers) or not files:
        raise InputError("Give one or more weather files, no two of them with the same name.")
    of_building = {}
    if building is not None:
        idf = read_building(building, options["energyplus"])
        external = gather_external_files(idf)
        of_building = {f"{idf.path.stem}.idf": idf.written(external.additions), **external.files}
    options["wind_tables"] = {
        path: read_wind_table(Path(path))
        for key, paths in (varied or {}).items()
        if _names_a_table(key) and not isinstance(paths, Span)
        for path in paths
        if isinstance(path, str)
    }
    return SweepInputs(portable_content(design), files, of_building, **options, version=__version__)


class _WorkerFiles:
    """A sweep's files on this worker's own disk, and the weather that has been read from them."""

    _latest: ClassVar["_WorkerFiles | None"] = None
    _lock = threading.Lock()  # a worker may have several threads

    @classmethod
    def of(cls, inputs: SweepInputs) -> "_WorkerFiles":
        with cls._lock:
            if cls._latest is None or cls._latest._inputs.digests != inputs.digests:
                cls._latest = cls(inputs)
            return cls._latest

    def __init__(self, inputs: SweepInputs) -> None:
        self._inputs, self._scratch = inputs, tempfile.TemporaryDirectory(prefix="solarchimney-")
        self._folder, self._climates = Path(self._scratch.name), dict[object, Climate]()
        write_files(self._folder, {**inputs.weathers, **inputs.building})

    def rows(self, places: Iterable[int], cases: Sequence[Case]) -> Iterator[tuple[int, Row]]:
        summaries = self._of_building if self._inputs.building else self._of_batches
        for place, summary in summaries(places, cases):
            if isinstance(summary, Exception):
                is_ours = isinstance(summary, SolarChimneyError)
                row = {"error": f"{summary}" if is_ours else f"{type(summary).__name__}: {summary}"}
            else:
                row = _row(summary)
            yield place, {name: self._without_paths(value) for name, value in row.items()}

    def _of_building(self, places: Iterable[int], cases: Sequence[Case]) -> _Summaries:
        # Only here, as its plots take a worker half a second to import.
        from solarchimney.energyplus.runs.building_study import BuildingStudy

        inputs, building = self._inputs, self._folder / next(iter(self._inputs.building))
        for place in places:
            try:
                design, weather = inputs.design(cases[place]), self._folder / cases[place].weather
                study = BuildingStudy(building, design, weather, inputs.period, inputs.energyplus)
                yield place, study.run_in_memory()[1]
            except Exception as error:
                yield place, error

    def _of_batches(self, places: Iterable[int], cases: Sequence[Case]) -> _Summaries:
        under_way: dict[int, tuple[Design, Climate]] = {}

        def prepare(place: int) -> tuple[Design, Climate]:
            design = self._inputs.design(cases[place])
            return under_way.setdefault(
                place, (design, self._climate(design, cases[place].weather))
            )

        for place, results in results_in_batches(places, prepare):
            try:
                if isinstance(results, Exception):
                    raise results
                yield place, summary_of(*under_way.pop(place), results, compared=False)
            except Exception as error:
                yield place, error

    def _climate(self, design: Design, weather: str) -> Climate:
        inputs, key = self._inputs, (weather, repr(design.site.given), is_timed(design))
        with self._lock:
            if key not in self._climates:
                if len(self._climates) >= _MAX_CLIMATES_KEPT:
                    self._climates.clear()
                options = (inputs.period, inputs.step, inputs.transposition, inputs.columns)
                climate = climate_for(design, self._folder / weather, *options)
                self._climates[key] = dataclasses.replace(climate, path=None)
            return self._climates[key]

    def _without_paths(self, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        return " ".join(value.replace(f"{self._folder}{os.sep}", "").split())


def _row(summary: Summary) -> Row:
    row: Row = {}
    for verdict in summary["compliance"]:
        name, outcome = f"{verdict['zone']}.{verdict['rule']}", verdict["with_chimney"]
        row |= {f"{name}.{key}": outcome[key] for key in _OF_RULES if key in outcome}
    for name, zone in summary["zones"].items():
        row[f"{name}.mean_chimney_air_changes"] = zone["mean_chimney_air_changes"]
        for side, suffix in (("with_chimney", ""), ("without_chimney", "_without")):
            row |= {f"{name}.{key}{suffix}": value for key, value in (zone[side] or {}).items()}
    for name, device in (summary["chimneys"] | summary["devices"]).items():
        row |= {f"{name}.{key}": device[key] for key in _OF_CHIMNEYS if key in device}
    return row | {"warnings": " ".join(summary["warnings"])}
