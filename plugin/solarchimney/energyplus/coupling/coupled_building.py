"""A building and a design, put together as the files that EnergyPlus runs."""

from collections.abc import Iterable
from dataclasses import dataclass

from solarchimney.common.period import Period
from solarchimney.design.design import Design
from solarchimney.energyplus.building.external_files import gather_external_files
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.building.run_periods import Run, runs_of
from solarchimney.energyplus.coupling import preparation, wiring
from solarchimney.energyplus.coupling.placed_chimney import PlacedChimney
from solarchimney.energyplus.coupling.zone_fmu import ZoneFmu, zone_fmus_of
from solarchimney_fmu.export.fmu import native_fmu


@dataclass(frozen=True)
class CoupledBuilding:
    idf: Idf
    geometry: Geometry
    runs: list[Run]
    zone_fmus: list[ZoneFmu]
    external_files: dict[str, bytes]
    additions: list[str]

    @property
    def chimneys(self) -> list[PlacedChimney]:
        return [placed for zone_fmu in self.zone_fmus for placed in zone_fmu.chimneys]

    @property
    def zones(self) -> list[str]:
        return [zone_fmu.zone for zone_fmu in self.zone_fmus]

    @property
    def edits(self) -> list[str]:
        return list(dict.fromkeys(edit for run in self.runs for edit in run.idf.edits))

    @property
    def warnings(self) -> list[str]:
        notes = [
            note
            for placed in self.chimneys
            for note in (*placed.notes, *placed.device.advice(on_weather=True))
        ]
        return notes + preparation.building_warnings(self.idf)

    def without_chimneys(self, run: Run, extra: Iterable[str] = ()) -> bytes:
        return run.idf.written([*self.additions, *run.additions, *extra])

    def with_chimneys(self, run: Run, extra: Iterable[str] = (), imported: bool = True) -> bytes:
        """If the FMUs are not `imported`, a program must run them through the runtime API."""
        objects = wiring.zone_objects(self.zone_fmus, preparation.model_version(self.idf))
        if imported:
            objects += wiring.import_objects(
                self.zone_fmus, bool(self.idf.all("ExternalInterface"))
            )
        return self.without_chimneys(run, [*objects, *extra])

    def fmus(self, fmi: int = 1) -> dict[str, bytes]:
        return {
            zone_fmu.fmu_file: native_fmu(zone_fmu.model, zone_fmu.name, fmi)
            for zone_fmu in self.zone_fmus
        }


def couple(idf: Idf, design: Design, period: Period | None) -> CoupledBuilding:
    additions = preparation.prepare(idf)
    external_files = gather_external_files(idf)
    geometry = Geometry(idf)
    zone_fmus = zone_fmus_of(design.devices, idf, geometry)
    return CoupledBuilding(
        idf, geometry, runs_of(idf, period), zone_fmus, external_files, additions
    )
