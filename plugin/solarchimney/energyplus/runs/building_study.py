"""A whole study in EnergyPlus, from the user's files to the results."""

import functools
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from solarchimney.common.columns import Columns, as_columns
from solarchimney.common.period import Period
from solarchimney.common.progress import Progress
from solarchimney.compliance.judge import judge, rules_by_zone, verdict_warnings
from solarchimney.compliance.outdoors import outdoors_of
from solarchimney.compliance.records import with_carbon_dioxide
from solarchimney.compliance.sides import HIGH_END, LOW_END, SIDES, WINDOW
from solarchimney.design.alternatives import in_place_of
from solarchimney.design.design import Design
from solarchimney.energyplus.building.loading import BuildingSource, read_building
from solarchimney.energyplus.building.naming import building_name
from solarchimney.energyplus.building.versions import engine_for
from solarchimney.energyplus.coupling import preparation, refusals
from solarchimney.energyplus.coupling.coupled_building import CoupledBuilding, couple
from solarchimney.energyplus.coupling.sections import sections_in
from solarchimney.energyplus.engine import workspace
from solarchimney.energyplus.runs.comparison import KEPT_IN, Comparison
from solarchimney.energyplus.runs.own_time_step import add_own_time_step
from solarchimney.energyplus.runs.runtime_api import DamperControl, leave_to_design
from solarchimney.errors import InputError, SolarChimneyError, folded
from solarchimney.files import PathLike
from solarchimney.files.writing import protect_inputs, publishing
from solarchimney.report.display_units import Units
from solarchimney.report.room_drawings import room_drawings
from solarchimney.report.run_plots import Context
from solarchimney.report.run_report import Report
from solarchimney.report.run_results import Results, results_of
from solarchimney.report.site_drawing import site_drawing
from solarchimney.results import overlap
from solarchimney.results.air_supply import add_air_supply
from solarchimney.results.energy import add_energy
from solarchimney.results.findings import Findings
from solarchimney.results.recording import refuse_failed_steps
from solarchimney.results.replay import replays
from solarchimney.results.savings import add_savings
from solarchimney.results.store import RESULT_FILES, write_results
from solarchimney.results.summary import Summary, as_side, summarise
from solarchimney.tables.quantities import Values
from solarchimney.weather.formats.epw import read_epw
from solarchimney.weather.reader import check_for_energyplus


@dataclass
class BuildingStudy:
    """Making one checks all its inputs."""

    building: BuildingSource
    design: Design
    weather: Path
    period: Period | None = None
    energyplus: PathLike | None = None
    control: DamperControl | None = None

    def __post_init__(self) -> None:
        idf = read_building(self.building, self.energyplus)
        for reason in refusals.awaiting_preprocessor(idf)[:1]:
            raise InputError(reason)
        needs_api = self.control is not None
        self.engine, self.version_warnings = engine_for(idf, self.energyplus, needs_api)
        preparation.keep_output_files(idf)
        self.epw = read_epw(self.weather)
        self.coupling = couple(idf, self.design, self.period, self.epw)
        periods = [run.period for run in self.coupling.runs]
        self.weather_warnings = check_for_energyplus(self.epw, periods)
        list(rules_by_zone(self.design.compliance, self.coupling.zones))
        from_file = idf.path if isinstance(self.building, str | Path) else None
        self.inputs = {"building": from_file, "design": self.design.path, "weather": self.weather}

    def simulate(
        self, scratch: Path, progress: Progress, at_own_step: bool = False
    ) -> tuple[pd.DataFrame, Summary]:
        """`at_own_step` also runs the building at its own time step, if that had to change."""
        coupling, engine = self.coupling, self.engine
        for note in self.version_warnings:
            progress.say(f"Warning: {note}")
        progress.say("Building the FMUs")
        fmus = coupling.fmus(fmi=2 if self.control else 1)
        self._compared = Comparison(coupling, engine, scratch, self.control, self.version_warnings)
        with progress.task(f"Running EnergyPlus {engine.release} with and without") as on_progress:
            table = self._compared.table(fmus, on_progress)
        if at_own_step and self._compared.has_another_step:
            with progress.task("Running EnergyPlus at the building's own time step") as on_progress:
                self._compared.run_at_own_step(on_progress)
        self.outdoors = outdoors_of(self.epw, pd.DatetimeIndex(table.index))
        return table, self._summary(table)

    def _summary(self, table: pd.DataFrame) -> Summary:
        coupling, compared = self.coupling, self._compared
        own = coupling.warnings_of_any_route if self.control else coupling.warnings
        summary = summarise(
            "cosimulate" if self.control else "run",
            table,
            [placed.device for placed in coupling.chimneys],
            compared.zones,
            self.inputs,
            self.epw.place,
            [*own, *self.weather_warnings, *compared.warnings],
        )
        summary["project"] = self.design.project_name(building_name(coupling.idf))
        for placed in coupling.chimneys:
            summary["chimneys"][placed.device.name] |= {
                "zone": placed.zone,
                "position": coupling.positions[placed.device.name],
            }
        self._add_overlap(summary, as_columns(table))
        summary["compliance"] = judge(
            self.design.compliance, table, summary["zones"], self.outdoors
        )
        summary["warnings"] += verdict_warnings(summary["compliance"])
        earlier = len(summary["warnings"])
        add_energy(summary, compared.totals, compared.days)
        add_savings(summary, self.design, [(p.zone, p.device) for p in coupling.chimneys])
        if compared.has_another_step:
            add_own_time_step(summary, compared.totals_at_own_step)
        summary["building"]["warnings"] = summary["warnings"][earlier:]
        summary["energyplus"] = {
            "version": self.engine.release,
            "edits": coupling.edits,
            "severe_errors": compared.severe_errors[:100],
        }
        return summary

    def _add_overlap(self, summary: Summary, columns: Columns) -> None:
        for zone, dampers in ((one.zone, one.devices) for one in self.coupling.zone_fmus):
            if found := overlap.overlap(columns, zone, dampers):
                summary["zones"][zone]["overlap"] = found
            summary["warnings"] += overlap.overlap_warnings(columns, zone, dampers)
            if self.control not in (None, leave_to_design):
                summary["warnings"] += overlap.overruled_warnings(columns, dampers)

    def _beside(
        self, table: pd.DataFrame, others: Mapping[str, CoupledBuilding], progress: Progress
    ) -> pd.DataFrame:
        """With the zones' columns of further runs."""
        labels = ", ".join(SIDES[side].label for side in others)
        with progress.task(f"Running EnergyPlus again: {labels}") as on_progress:
            tables = self._compared.further_tables(others, on_progress)
        columns: dict[str, Values] = {}
        for side, found in tables.items():
            for name in (placed.device.name for placed in others[side].chimneys):
                case = f'{name} in the case "{SIDES[side].label}"'
                refuse_failed_steps(found[f"{name}.status"].to_numpy(), case)
            columns |= as_side(as_columns(found), self.coupling.zones, side)
        return table.join(pd.DataFrame(columns, table.index))

    def _with(self, alternative: str) -> CoupledBuilding:
        return self.coupling.changed(lambda own: in_place_of(own.devices, alternative, self.design))

    def _at(self, end: str, findings: Findings) -> CoupledBuilding:
        return self.coupling.changed(lambda own: findings.spreads[own.zone].chimneys_at(end))

    def _refuse_in_network(self, at_both_ends: bool, with_windows: bool) -> None:
        place = f"{self.coupling.idf.path}: the building has an AirflowNetwork"
        if at_both_ends:
            raise InputError(
                f"{place}, in which a chimney cannot be run again alone to find its error band. "
                "Leave out --uncertainty, and vary the doubtful keys with `sweep --building`."
            )
        if with_windows:
            raise InputError(
                f"{place}, whose own windows are in the run without the chimney. Leave out "
                f"--compare {WINDOW}, and add any others to the network."
            )

    def run_in_memory(self) -> tuple[pd.DataFrame, Summary]:
        """The results, with no file left behind."""
        with (
            tempfile.TemporaryDirectory(prefix="solarchimney-") as folder,
            workspace.workspace(Path(folder)) as scratch,
        ):
            try:
                return self.simulate(scratch, Progress(shown=False))
            except SolarChimneyError as error:
                message = str(error).partition(f"\n{KEPT_IN}")[0]
                raise type(error)(
                    f"{message}\n`solarchimney run` keeps all its messages."
                ) from None

    def run_and_write(
        self,
        folder: Path,
        progress: Progress,
        units: Units,
        alternatives: Sequence[str] = (),
        at_both_ends: bool = False,
    ) -> Results:
        if at_both_ends and not self.design.sampling.number("samples"):
            place = self.design.document.place(("uncertainty", 0, "samples"))
            raise InputError(f"{place}: --uncertainty needs a sample. Remove samples = 0.")
        if self.coupling.links:
            self._refuse_in_network(at_both_ends, WINDOW in alternatives)
        others = {side: self._with(side) for side in alternatives}
        ours = (*RESULT_FILES, workspace.KEPT, workspace.FAILED)
        protect_inputs(self.inputs.values(), [folder / name for name in ours])
        with workspace.workspace(folder) as scratch:
            table, summary = self.simulate(scratch, progress, at_own_step=True)
            if not self.coupling.links:
                progress.say("Finding the sun's share and the error band")
            chimneys = self.coupling.chimneys
            rooms = replays(table, summary, [placed.device for placed in chimneys])
            findings = Findings(self.design, rooms, summary["zones"])
            if at_both_ends and len(findings.spreads) == len(rooms):
                others |= {end: self._at(end, findings) for end in (LOW_END, HIGH_END)}
            if others:
                table = self._beside(table, others, progress)
                summary = self._summary(table)
            progress.say("Writing the results")
            table = findings.added(table, summary, self.outdoors)
            add_air_supply(summary, table, self.design.compliance, findings.sampled_air())
            table = with_carbon_dioxide(table, self.design.compliance, summary["zones"])
            report = Report(table, summary, self.design, self._context(table, units))
            files = report.files()
            with publishing(folder):
                write_results(folder, files)
                workspace.keep(scratch, workspace.KEPT)
        return results_of(report, folder)

    def _context(self, table: pd.DataFrame, units: Units) -> Context:
        coupling = self.coupling
        site = functools.partial(
            site_drawing,
            coupling.geometry.surfaces,
            set(map(folded, coupling.zones)),
            {
                placed.device.name: [shade.corners for shade in placed.shades if shade.is_glazing]
                for placed in coupling.chimneys
            },
            units,
        )
        firsts = ((placed.zone, placed.device) for placed in coupling.chimneys)
        drawings = room_drawings(table, firsts, sections_in(coupling), units)
        return Context(units, self.design.compliance, self.outdoors, site, drawings)
