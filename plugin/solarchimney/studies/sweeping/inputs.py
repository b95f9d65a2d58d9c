"""All that a worker needs to run any case of a sweep. It holds the files, not their paths."""

import dataclasses
import functools
import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from solarchimney.common.period import Period
from solarchimney.design.design import Design
from solarchimney.design.editing import changed_content, portable_content
from solarchimney.design.reader import read_design
from solarchimney.design.wind_table_file import TABLE, read_wind_table
from solarchimney.energyplus.building.external_files import gather_external_files
from solarchimney.energyplus.building.loading import BuildingSource, read_building
from solarchimney.errors import InputError, SolarChimneyError
from solarchimney.files.unpacking import read_unpacked
from solarchimney.studies.variation import Span, Variation
from solarchimney.tables.titles import Meanings
from solarchimney.weather.records import MAX_MEGABYTES
from solarchimney_fmu import __version__
from solarchimney_fmu.export.cache import digest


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

    def require_own_version(self) -> None:
        if self.version != __version__:
            raise SolarChimneyError(f"A worker has version {__version__}, not {self.version}.")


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
