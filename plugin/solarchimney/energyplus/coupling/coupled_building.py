"""A building and a design, put together as the files that EnergyPlus runs."""

from collections.abc import Iterable
from dataclasses import dataclass

from solarchimney.common.period import Period
from solarchimney.design.design import Design
from solarchimney.energyplus.building.external_files import gather_companions
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.building.run_periods import Run, runs_of
from solarchimney.energyplus.coupling import preparation, wiring
from solarchimney.energyplus.coupling.placed_chimney import Link
from solarchimney.energyplus.coupling.zone_fmu import Plant, plants_of
from solarchimney_fmu.export.fmu import native_fmu


@dataclass(frozen=True)
class Coupling:
    idf: Idf
    geometry: Geometry
    runs: list[Run]
    plants: list[Plant]
    companions: dict[str, bytes]
    additions: list[str]

    @property
    def links(self) -> list[Link]:
        return [link for plant in self.plants for link in plant.links]

    @property
    def edits(self) -> list[str]:
        return list(dict.fromkeys(edit for run in self.runs for edit in run.idf.edits))

    @property
    def warnings(self) -> list[str]:
        notes = [note for link in self.links for note in (*link.notes, *link.device.advice())]
        return notes + preparation.building_warnings(self.idf)

    def without_chimneys(self, run: Run, extra: Iterable[str] = ()) -> bytes:
        return run.idf.written([*self.additions, *run.additions, *extra])

    def with_chimneys(self, run: Run, extra: Iterable[str] = (), imported: bool = True) -> bytes:
        """If the FMUs are not `imported`, a program must run them through the runtime API."""
        objects = wiring.zone_objects(self.plants, preparation.model_version(self.idf))
        if imported:
            objects += wiring.import_objects(self.plants, bool(self.idf.all("ExternalInterface")))
        return self.without_chimneys(run, [*objects, *extra])

    def fmus(self, fmi: int = 1) -> dict[str, bytes]:
        return {plant.fmu_file: native_fmu(plant.model, plant.name, fmi) for plant in self.plants}


def couple(idf: Idf, design: Design, period: Period | None) -> Coupling:
    additions = preparation.prepare(idf)
    companions = gather_companions(idf)
    geometry = Geometry(idf)
    plants = plants_of(design.devices, idf, geometry)
    return Coupling(idf, geometry, runs_of(idf, period), plants, companions, additions)
