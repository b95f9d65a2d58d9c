"""A whole sizing: searches, each confirmed by the fullest model there is, until the two agree."""

import dataclasses
import functools
import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from solarchimney.common.columns import Columns, as_columns
from solarchimney.common.period import Period
from solarchimney.common.pools import Pool
from solarchimney.common.progress import Progress
from solarchimney.compliance.judge import rules_by_zone
from solarchimney.design.design import Design, Device, rooms_served
from solarchimney.energyplus.building.loading import BuildingSource
from solarchimney.energyplus.coupling.network_joining import without_links
from solarchimney.energyplus.runs.building_study import BuildingStudy
from solarchimney.errors import InputError, nearest
from solarchimney.files import PathLike
from solarchimney.results.replay import replays
from solarchimney.results.reruns import Reruns
from solarchimney.standalone.climate import climate_for
from solarchimney.standalone.results_table import rooms_of, zones_of
from solarchimney.standalone.simulation import room_warnings
from solarchimney.studies.sizing.confidence import over_the_sample, refuse_ranges_of
from solarchimney.studies.sizing.search import Trial, best_of, search
from solarchimney.studies.sizing.search_model import (
    Requirements,
    SearchModel,
    by_hours,
    in_the_building,
    zones_with,
)
from solarchimney.studies.sizing.space import Settings, Space
from solarchimney.studies.variation import Variation
from solarchimney.tables.titles import Meanings

_MAX_CONFIRMATIONS = 6
_WORTH_CONFIRMING = 0.02  # share of the cost that a further round must promise to save
_IN_A_NETWORK = (
    " The search between the runs knows the design's opening_area, and not the AirflowNetwork, so "
    "it can miss a cheaper design, or one that passes."
)


class Findings(NamedTuple):
    best: Trial
    tried: list[Trial]  # in the last search
    confirmed: list[Trial]
    rules: list[str]
    method: str  # in words
    warnings: list[str]
    #: The share of the error band's sample that had to pass, and that in which the best does.
    confidence: float | None
    share_passing: float | None
    has_band: bool = True


@dataclasses.dataclass
class Sizing:
    design: Design
    device: Device
    varied: Mapping[str, Variation]
    rule_names: Sequence[str]
    weather: Path
    period: Period | None
    progress: Progress
    pool: Pool
    columns: Meanings | None = None
    confidence: float | None = None

    def __post_init__(self) -> None:
        space = Space(self.device, self.varied)  # so that a mistake shows before anything runs
        refuse_ranges_of(space.spans | space.choices[0], self.device)
        self._shares_passing: dict[str, float] = {}

    def alone(self) -> Findings:
        space, zones = Space(self.device, self.varied), zones_of(rooms_of(self.design))
        facts = dict.fromkeys(zones_with(self.design, self.device), self.design.room.facts())
        requirements = self._requirements(zones, facts)
        climate = climate_for(self.design, self.weather, self.period, columns=self.columns)
        search_model = SearchModel(self.design, space, climate, requirements)

        def confirm(settings: Settings) -> Trial:
            columns = self._judged_on(search_model.reruns(settings), settings, requirements)
            search_model.correct_by(settings, columns)
            return search_model.trial(settings, columns)

        method = f"Found with {self.device.model.kind}, without a building."
        if search_model.uses_surrogate:
            method = "Found with the surrogate and confirmed with the physical model alone."
        confirms = search_model.uses_surrogate or self.confidence is not None
        found = self._rounds(space, search_model, confirm if confirms else None)
        notes = [*climate.weather.warnings, *room_warnings(self.design)]
        return self._findings(*found, space, requirements, method, notes)

    def in_building(self, building: BuildingSource, energyplus: PathLike | None) -> Findings:
        name, warnings = self.device.name, dict[str, list[str]]()

        def prepared(settings: Settings) -> BuildingStudy:
            devices = [d.changed(settings) if d.name == name else d for d in self.design.devices]
            design = dataclasses.replace(self.design, devices=devices)
            return BuildingStudy(building, design, self.weather, self.period, energyplus)

        first = prepared({})
        for note in first.version_warnings:
            self.progress.say(f"Warning: {note}")
        chimneys = first.coupling.chimneys
        if first.coupling.links and self.confidence is not None:
            raise InputError(
                f"{first.coupling.idf.path}: the building has an AirflowNetwork, in which a "
                "chimney cannot be run again alone to find its error band. Leave out --confidence."
            )
        zone, sized = next((p.zone, p.device) for p in chimneys if p.device.name == name)
        served = rooms_served(zone, [sized])
        requirements = self._requirements(first.coupling.zones, {own: {} for own in served})
        self.progress.say("Running the building with the design as it is")
        table, summary = first.run_in_memory()
        requirements.facts = summary["zones"]

        # The search takes the chimneys as they stand in the building, and its room from there.
        devices = [dataclasses.replace(without_links(p.device), zone=p.zone) for p in chimneys]
        room = type(self.design.room)({"volume": summary["zones"][zone]["volume"]})
        design = dataclasses.replace(
            self.design, devices=devices, room=room, room_temperature="ambient"
        )
        space = Space(next(device for device in devices if device.name == name), self.varied)
        climate = climate_for(design, self.weather)
        search_model = SearchModel(design, space, climate, requirements)

        def correct(settings: Settings, table: Any, judged_on: Columns) -> None:
            hourly = as_columns(by_hours(judged_on.table()))
            search_model.correct_by(settings, hourly, in_the_building(climate, table, served))

        def confirm(settings: Settings) -> Trial:
            self.progress.say("Confirming in EnergyPlus")
            study = prepared(settings)
            table, summary = study.run_in_memory()
            warnings[repr(settings)] = summary["warnings"]
            rooms = replays(table, summary, [placed.device for placed in study.coupling.chimneys])
            own = next(replay for replay in rooms if replay.zone == zone)
            columns = self._judged_on(own, settings, requirements)
            correct(settings, table, columns)
            return search_model.trial(settings, columns)

        correct({}, table, as_columns(table))
        best, tried, confirmed = self._rounds(space, search_model, confirm)
        method = f"Confirmed with {self.device.model.kind} in EnergyPlus {first.engine.release}."
        if first.coupling.links:
            method += _IN_A_NETWORK
        notes = warnings[repr(best.settings)]
        found = self._findings(best, tried, confirmed, space, requirements, method, notes)
        return found._replace(has_band=not first.coupling.links)

    def _judged_on(self, room: Reruns, settings: Settings, requirements: Requirements) -> Columns:
        """The run's own columns, or for a confidence, those of the member that decides."""
        if self.confidence is None:
            return room.columns
        share, columns = over_the_sample(room, self.design, requirements, self.confidence)
        self._shares_passing[repr(settings)] = share
        return columns

    def _requirements(
        self, zones: list[str], facts: Mapping[str, Mapping[str, Any]]
    ) -> Requirements:
        """Of the zones that have `facts`, among all `zones` with a chimney."""
        rules = [item for item in rules_by_zone(self.design.compliance, zones) if item[0] in facts]
        usable = dict.fromkeys(rule.name for *_, rule in rules if rule.method.is_ventilation)
        for name in (name for name in self.rule_names if name not in usable):
            if name in (rule.name for *_, rule in rules):
                raise InputError(f"{name} is a rule on temperature. Use `sweep --building` for it.")
            hint = nearest(name, usable, "ventilation rules in the design")
            raise InputError(f'"{name}" is not a rule of the design. {hint}')
        if not usable:
            raise InputError(
                f"{self.design.path or 'design'}: there is no ventilation rule for "
                f'"{next(iter(facts))}" to meet. Add a table [compliance], with rules or min_ach.'
            )
        names = self.rule_names or usable
        return Requirements([item for n in names for item in rules if item[2].name == n], facts)

    def _rounds(
        self, space: Space, search_model: SearchModel, confirm: Callable[[Settings], Trial] | None
    ) -> tuple[Trial, list[Trial], list[Trial]]:
        confirmed, choices, reserve = list[Trial](), space.choices, 0.0
        while True:
            attempts = functools.partial(self._attempts, self.pool.held(search_model))
            with self.progress.task("Searching") as on_progress:
                tried = search(space, choices, attempts, reserve, on_progress)
            if not tried:
                raise InputError("--vary: no design within these bounds is valid. Change them.")
            best = best_of(tried, reserve)
            if confirm is None:
                return best, tried, []
            cheapest = min((t.cost for t in confirmed if t.margin >= 0), default=float("inf"))
            is_known = best.settings in (trial.settings for trial in confirmed)
            is_hopeless = best.margin < 0 and bool(confirmed) and self.confidence is None
            if is_known or is_hopeless or best.cost > (1 - _WORTH_CONFIRMING) * cheapest:
                break
            confirmed.append(confirm(best.settings))
            if len(confirmed) == _MAX_CONFIRMATIONS:
                break
            if len(confirmed) > 1:
                choices = [{key: best.settings[key] for key in choices[0]}]
                # A larger chimney cools its room and so weakens itself, which the search misses.
                reserve += max(-confirmed[-1].margin, 0)
        return best_of(confirmed), tried, confirmed

    def _attempts(
        self, search_model: SearchModel, candidates: list[Settings]
    ) -> list[Trial | None]:
        """An even share for each core."""
        each = max(math.ceil(len(candidates) / self.pool.cores()), 1)
        tasks = (candidates[first : first + each] for first in range(0, len(candidates), each))
        found = self.pool.map(SearchModel.attempts, search_model, tasks)
        return [trial for trials in found for trial in trials]

    def _findings(
        self,
        best: Trial,
        tried: list[Trial],
        confirmed: list[Trial],
        space: Space,
        requirements: Requirements,
        method: str,
        notes: list[str],
    ) -> Findings:
        sized = self.device.changed(best.settings)
        notes = [*notes, *sized.advice(), *_reliance_on_wind(space.device.changed(best.settings))]
        least = min((trial.cost, trial.area) for trial in tried)
        if best.margin >= 0 and (best.cost, best.area) <= least and space.spans:
            notes.append(
                "The least design in the bounds passes. The room may need a smaller chimney, or "
                "none."
            )
        elif keys := space.at_bounds(best.settings):
            notes.append(
                f"It is at a bound of {', '.join(keys)}. Wider bounds may give a better design."
            )
        zones_by_rule: dict[str, list[str]] = {}
        for zone, _, rule in requirements.rules:
            share = 100 * rule.method.number("share_of_hours")
            words = f"{rule.name} in {share:g} % of the occupied hours"
            zones_by_rule.setdefault(words, []).append(zone)
        rules = [
            words + f" ({', '.join(zones)})" * bool(self.device.branches)
            for words, zones in zones_by_rule.items()
        ]
        notes, passing = (
            list(dict.fromkeys(notes)),
            self._shares_passing.get(repr(best.settings)),
        )
        return Findings(best, tried, confirmed, rules, method, notes, self.confidence, passing)


def _reliance_on_wind(device: Device) -> list[str]:
    chimney = device.chimney
    cowl = chimney.number("cowl_pressure_coefficient")
    remedy = "set opening_pressure_coefficient and outlet_pressure_coefficient to 0"
    if not chimney.fixed_pressure_coefficients:
        source = "the given table" if chimney.wind_pressure_table else "a standard's coefficients"
        basis = f"pressure, which rests on {source} and on where the opening and the outlet are"
    elif chimney.with_numbers().coefficient_difference() > 0:
        basis = "suction, which rests on assumed coefficients and on an outlet above the roof"
    else:
        return []
    return [
        f"This size counts on the wind's {basis}. To size for sun and warm air alone, "
        f"{'remove the table and ' * bool(chimney.wind_pressure_table)}{remedy}"
        f"{', and cowl_pressure_coefficient too' * (cowl != 0)}."
    ]
