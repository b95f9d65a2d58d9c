"""A building and a design, put together as the files that EnergyPlus runs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

from solarchimney.common.period import Period
from solarchimney.design.design import Design, Device
from solarchimney.design.site_inputs import on_ground
from solarchimney.energyplus.building import terrain
from solarchimney.energyplus.building.airflow_network import active_network
from solarchimney.energyplus.building.external_files import ExternalFiles, gather_external_files
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.building.run_periods import Run, runs_of
from solarchimney.energyplus.building.zones import multiplier_of, volume_warnings
from solarchimney.energyplus.coupling import (
    fmu_import,
    infiltration,
    interlock,
    network_wiring,
    preparation,
    time_step,
    wiring,
)
from solarchimney.energyplus.coupling.cold_start import cold_start_warnings
from solarchimney.energyplus.coupling.network_joining import prepare_network
from solarchimney.energyplus.coupling.network_links import NetworkLink
from solarchimney.energyplus.coupling.placed_chimney import PlacedChimney
from solarchimney.energyplus.coupling.wind_direction import check_direction
from solarchimney.energyplus.coupling.zone_fmu import ZoneFmu, zone_fmus_of
from solarchimney.weather.formats.epw import Epw
from solarchimney.weather.yearly import year_in
from solarchimney_fmu.export.fmu import native_fmu
from solarchimney_fmu.parts.mixed_mode import INDEPENDENT
from solarchimney_fmu.rooms.window import WIND_HEIGHT, Window


@dataclass(frozen=True)
class CoupledBuilding:
    idf: Idf
    geometry: Geometry
    runs: list[Run]
    zone_fmus: list[ZoneFmu]
    external: ExternalFiles
    additions: list[str]
    epw: Epw | None
    #: Of each row of the weather. EnergyPlus takes sub-hourly weather only with one for each step.
    repeats: int
    direction_warnings: list[str]

    @cached_property
    def weather(self) -> bytes:
        """The EPW file for EnergyPlus."""
        assert self.epw
        return self.epw.for_energyplus(self.repeats)

    @property
    def chimneys(self) -> list[PlacedChimney]:
        """Without the branches of shafts."""
        return [p for zone_fmu in self.zone_fmus if not zone_fmu.shaft for p in zone_fmu.chimneys]

    @property
    def branches(self) -> list[PlacedChimney]:
        return [zone_fmu.chimneys[0] for zone_fmu in self.zone_fmus if zone_fmu.shaft]

    @property
    def positions(self) -> dict[str, str]:
        """Where each chimney stands, by its name."""
        found = {placed.device.name: placed.position for placed in self.chimneys}
        for zone_fmu in self.zone_fmus:
            if zone_fmu.shaft:
                words = f'. At "{zone_fmu.zone}", {zone_fmu.chimneys[0].position}'
                found[zone_fmu.shaft.name] += words
        return found

    @property
    def links(self) -> list[NetworkLink]:
        return [link for zone_fmu in self.zone_fmus for link in zone_fmu.links]

    @property
    def zones(self) -> list[str]:
        return [zone_fmu.zone for zone_fmu in self.zone_fmus]

    @property
    def edits(self) -> list[str]:
        return list(dict.fromkeys(e for run in self.runs for e in self._edited(run).edits))

    def _edited(self, run: Run) -> Idf:
        """With the edits that only the run with the chimneys has."""
        idf = interlock.interlocked(run.idf, [u for one in self.zone_fmus for u in one.switched])
        infiltration.lower(idf, self._lowered_rates)
        return idf

    @cached_property
    def _lowered_rates(self) -> list[infiltration.Lowered]:
        doors = [door for placed in (*self.chimneys, *self.branches) for door in placed.doors]
        return infiltration.lowered_rates(self.idf, self.geometry, doors)

    @property
    def warnings(self) -> list[str]:
        """With the FMUs imported by EnergyPlus."""
        cold = (
            note
            for placed in self.chimneys
            for run in self.runs
            for note in cold_start_warnings(placed.device, run.period)
        )
        return [*self.warnings_of_any_route, *dict.fromkeys(cold)]

    @property
    def warnings_of_any_route(self) -> list[str]:
        notes = [
            note
            for placed in self.chimneys
            for note in (*placed.notes, *placed.device.advice(on_weather=True))
        ]
        notes += [note for placed in self.branches for note in placed.notes]
        notes += [
            f"{zone_fmu.manager}: this hybrid ventilation manager does not shut the chimney of "
            f'"{zone_fmu.zone}", which follows its own control. Give that a mixed_mode, to keep it '
            "shut while the system runs."
            for zone_fmu in self.zone_fmus
            if zone_fmu.manager and any(d.mixed_mode == INDEPENDENT for d in zone_fmu.devices)
        ]
        notes += [*self._multiplier_warnings(), *self.direction_warnings]
        notes += volume_warnings(self.idf, self.geometry, self.zones)
        return notes + preparation.building_warnings(self.idf) + self.external.warnings

    def _multiplier_warnings(self) -> Iterator[str]:
        zones = {zone.name: zone for zone in self.idf.all("Zone")}
        for zone, shaft in ((one.zone, one.shaft) for one in self.zone_fmus if one.shaft):
            own, at_foot = (multiplier_of(zones[str(name)]) for name in (zone, shaft.zone))
            if own != at_foot:
                yield (
                    f'{shaft.name}: "{zone}" has a multiplier of {own:g}, and "{shaft.zone}" of '
                    f"{at_foot:g}. The shaft carries the air of one copy of each, so its rooms get "
                    "too much if the copies are storeys on it. Give each storey a zone of its own."
                )

    def changed(self, devices: Callable[[ZoneFmu], Sequence[Device]]) -> "CoupledBuilding":
        """With these in place of each zone's chimneys. A window covers and shades nothing."""

        def placed(device: Device, there: PlacedChimney) -> PlacedChimney:
            if not isinstance(device.model, Window):
                return replace(there, device=device)
            is_scaled = there.wind_ratio is not None
            ratio = terrain.site_wind_ratio(self.idf, WIND_HEIGHT) if is_scaled else None
            bare = replace(there, panes=[], shades=[], doors=[], neighbour=None)
            return replace(bare, device=device, wind_ratio=ratio)

        zone_fmus, left, shaft = [], list[Device](), None
        for zone_fmu in self.zone_fmus:  # a shaft's branches follow it
            if zone_fmu.shaft is None:
                left = [room for device in devices(zone_fmu) for room in device.rooms]
                shaft = left[0]
            own = list(map(placed, left, zone_fmu.chimneys))  # one window stands for them all
            left = left[len(own) :]
            on_shaft = shaft if own[0].device.prefix else None
            zone_fmus.append(replace(zone_fmu, chimneys=own, shaft=on_shaft))
        return replace(self, zone_fmus=zone_fmus)

    def without_chimneys(self, run: Run, extra: Iterable[str] = ()) -> bytes:
        return run.idf.written([*self.additions, *run.additions, *extra])

    def with_chimneys(self, run: Run, extra: Iterable[str] = (), imported: bool = True) -> bytes:
        """If the FMUs are not `imported`, a program must run them through the runtime API."""
        objects = wiring.zone_objects(self.zone_fmus, self.idf)
        objects += infiltration.objects(self.idf, self._lowered_rates)
        if imported:
            objects += fmu_import.import_objects(self.zone_fmus, self.idf)
        nodes, leading = network_wiring.node_objects(self.links, self.idf), []
        # EnergyPlus loses the curve of a node that comes after one that the network does not use.
        if self.idf.all("OutdoorAir:Node"):
            nodes, leading = [], nodes
        additions = [*self.additions, *run.additions, *nodes, *objects, *extra]
        return self._edited(run).written(additions, leading)

    def fmus(self, fmi: int = 1) -> dict[str, bytes]:
        return {
            zone_fmu.fmu_file: native_fmu(zone_fmu.model, zone_fmu.name, fmi)
            for zone_fmu in self.zone_fmus
            if zone_fmu.shaft is None
        }


def couple(
    idf: Idf, design: Design, period: Period | None, epw: Epw | None = None
) -> CoupledBuilding:
    """Without an `epw` file, the weather is taken to be hourly."""
    rows = epw.rows_an_hour if epw else 1
    additions = preparation.prepare(idf, rows)
    external = gather_external_files(idf)
    steps = time_step.steps_an_hour(idf, rows)
    repeats = steps // rows if rows > 1 else 1
    if repeats > 1:
        idf.edits.append(
            f"each row of the weather is repeated, to give one for each of {steps} steps an hour"
        )
    geometry = Geometry(idf)
    direction = check_direction(epw)
    year = cache(lambda: year_in(epw))
    devices = [on_ground(device, year) for device in design.devices]
    zone_fmus = zone_fmus_of(devices, idf, geometry, direction.is_known)
    if network := active_network(idf):
        zones = [link.zone for zone_fmu in zone_fmus for link in zone_fmu.links]
        additions += prepare_network(network, geometry, list(dict.fromkeys(zones)))
    return CoupledBuilding(
        idf,
        geometry,
        runs_of(idf, period),
        zone_fmus,
        external,
        additions + external.additions,
        epw,
        repeats,
        direction.warnings,
    )
