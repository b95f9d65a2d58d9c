"""Where a candidate is run in full: with the design's own room, or in a building."""

import contextlib
import dataclasses

import pandas as pd

from solarchimney.common.columns import Columns, as_columns
from solarchimney.design.design import ShaftTooShort, rooms_served
from solarchimney.energyplus.coupling.network_joining import without_links
from solarchimney.errors import InputError
from solarchimney.results.replay import replays
from solarchimney.results.reruns import Reruns
from solarchimney.results.summary import Summary
from solarchimney.standalone.climate import climate_for
from solarchimney.standalone.results_table import rooms_of, zones_of
from solarchimney.standalone.simulation import outdoors_in, room_warnings
from solarchimney.studies.sizing.confidence import over_the_sample, refuse_ranges_of
from solarchimney.studies.sizing.problem import Problem
from solarchimney.studies.sizing.recorded import by_hours, in_the_building
from solarchimney.studies.sizing.requirements import requirements_of
from solarchimney.studies.sizing.room_response import RoomResponse
from solarchimney.studies.sizing.search import Trial
from solarchimney.studies.sizing.search_model import SearchModel, glazed_area, served_by
from solarchimney.studies.sizing.space import Settings, Space
from solarchimney_fmu.contract.declarations import SettingError

_IN_A_NETWORK = (
    " The search between the runs knows the design's opening_area, and not the AirflowNetwork, so "
    "it can miss a cheaper design, or one that passes."
)


class Host:
    model: SearchModel
    method: str  # in words
    place: str  # of the weather
    project: str
    #: Whether the search's model is not the fullest there is.
    confirms = True
    #: Whether a chimney can be run again alone, on what the host recorded.
    can_replay = True

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        #: By the `repr` of a design's settings, the share of the error band's sample that passes.
        self.shares_passing: dict[str, float] = {}
        self._space = space = Space(problem.device, problem.varied)  # a mistake shows at once
        refuse_ranges_of(space.spans | space.choices[0], problem.device)

    def confirm(self, settings: Settings) -> Trial:
        """Runs it in full, and corrects the search's model by that."""
        raise NotImplementedError

    def results(self, settings: Settings) -> Columns:
        """Of the fullest model. If the host `confirms`, it is a design that was confirmed."""
        raise NotImplementedError

    def warnings(self, settings: Settings) -> list[str]:
        raise NotImplementedError

    def cooled_to(self, highest: float, settings: Settings) -> Columns:
        """Its results if its rooms were never any warmer."""
        return self.model.cooled_to(highest, settings, self.results(settings))

    def _judged_on(self, room: Reruns, settings: Settings) -> Columns:
        """The run's own columns, or for a confidence, those of the member that decides."""
        design, confidence = self.problem.design, self.problem.confidence
        if confidence is None:
            return room.columns
        share, columns = over_the_sample(room, design, self.model.requirements, confidence)
        self.shares_passing[repr(settings)] = share
        return columns


class Alone(Host):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        design, device, space = problem.design, problem.device, self._space
        facts = dict.fromkeys(served_by(design, device), design.room.facts())
        wanted = requirements_of(design, problem.rule_names, zones_of(rooms_of(design)), facts)
        if design.room_temperature != "model":
            wanted = wanted.without_temperatures()
        climate = climate_for(design, problem.weather, problem.period, columns=problem.columns)
        self.place, self.project = climate.weather.place, design.project_name()
        self.model = model = SearchModel(design, space, climate, wanted)
        if wanted.on_temperature:
            wanted = dataclasses.replace(wanted, outdoors=outdoors_in(climate))
            model.requirements = wanted
            largest = space.settings(space.choices[0], [1] * len(space.spans))
            with contextlib.suppress(SettingError, ShaftTooShort):
                model.requirements = wanted.assessable(model.columns(largest, model.uses_surrogate))
        self.method = f"Found with {device.model.kind}, without a building."
        if model.uses_surrogate:
            self.method = "Found with the surrogate and confirmed with the physical model alone."
        self.confirms = model.uses_surrogate or problem.confidence is not None
        self._warnings = list(climate.weather.warnings)
        if names := model.requirements.on_temperature:
            self._warnings.append(
                f"The temperatures for {' and '.join(names)} are those of the simple room model: "
                "an estimate, and no evidence for an official. Confirm it with --building."
            )

    def confirm(self, settings: Settings) -> Trial:
        columns = self._judged_on(self.model.reruns(settings), settings)
        self.model.correct_by(settings, columns)
        return self.model.trial(settings, columns)

    def results(self, settings: Settings) -> Columns:
        return self.model.columns(settings, surrogate=False)

    def warnings(self, settings: Settings) -> list[str]:
        return self._warnings + room_warnings(self.problem.design_with(settings))


class InBuilding(Host):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._runs: dict[str, tuple[pd.DataFrame, Summary]] = {}
        first, design = problem.study(problem.start), problem.design
        for note in first.version_warnings:
            problem.progress.say(f"Warning: {note}")
        chimneys, self.can_replay = first.coupling.chimneys, not first.coupling.links
        if first.coupling.links and problem.confidence is not None:
            raise InputError(
                f"{first.coupling.idf.path}: the building has an AirflowNetwork, in which a "
                "chimney cannot be run again alone to find its error band. Leave out --confidence."
            )
        zone, sized = next((p.zone, p.device) for p in chimneys if p.device.name == problem.name)
        self._zone, self._served = zone, rooms_served(zone, [sized])
        self._responses = {own: list[RoomResponse]() for own in self._served}
        unknown: dict[str, Summary] = {own: {} for own in self._served}
        wanted = requirements_of(design, problem.rule_names, first.coupling.zones, unknown)
        problem.progress.say("Running the building with the design as it is")
        table, summary = self._runs[repr(problem.start)] = first.run_in_memory()
        self.place, self.project = summary["place"], summary["project"]
        wanted = dataclasses.replace(wanted, facts=summary["zones"], outdoors=first.outdoors)
        wanted = wanted.assessable(as_columns(table))
        if wanted.on_temperature and problem.confidence is not None:
            raise InputError(
                f"{wanted.on_temperature[0]} is a rule on temperature, and a building's error band "
                "has no temperatures. Leave out --confidence, or name the other rules with --rules."
            )

        # The search takes the chimneys as they stand in the building, and its room from there.
        devices = [dataclasses.replace(without_links(p.device), zone=p.zone) for p in chimneys]
        room = type(design.room)({"volume": summary["zones"][zone]["volume"]})
        design = dataclasses.replace(design, devices=devices, room=room, room_temperature="ambient")
        space = Space(next(d for d in devices if d.name == problem.name), problem.varied)
        self._climate = climate_for(design, problem.weather)
        self.model = SearchModel(design, space, self._climate, wanted)
        self._correct(problem.start, table, as_columns(table))
        self.method = f"Confirmed with {sized.model.kind} in EnergyPlus {first.engine.release}."
        self.method += _IN_A_NETWORK * (not self.can_replay)

    def _correct(self, settings: Settings, table: pd.DataFrame, judged_on: Columns) -> None:
        hourly, wanted = as_columns(by_hours(judged_on.table())), self.model.requirements
        self.model.correct_by(settings, hourly, in_the_building(self._climate, table, self._served))
        if not wanted.on_temperature:
            return
        glazed = glazed_area(self.model.space.device.changed(settings).chimney)
        for zone, (device, *_) in self._served.items():
            supply, facts = hourly[f"{device.name}.supply_temperature"], wanted.facts[zone]
            found = RoomResponse(
                hourly.of(zone), supply, facts["volume"], facts["floor_area"], glazed
            )
            found.learn_from(self._responses[zone])
            self._responses[zone].append(found)
        self.model.responses = {zone: own[-1] for zone, own in self._responses.items()}

    def confirm(self, settings: Settings) -> Trial:
        study = self.problem.study(settings)
        if repr(settings) not in self._runs:
            self.problem.progress.say("Confirming in EnergyPlus")
            self._runs[repr(settings)] = study.run_in_memory()
        table, summary = self._runs[repr(settings)]
        rooms = replays(table, summary, [placed.device for placed in study.coupling.chimneys])
        columns = self._judged_on(next(r for r in rooms if r.zone == self._zone), settings)
        self._correct(settings, table, columns)
        return self.model.trial(settings, columns)

    def results(self, settings: Settings) -> Columns:
        return as_columns(self._runs[repr(settings)][0])

    def warnings(self, settings: Settings) -> list[str]:
        return list(self._runs[repr(settings)][1]["warnings"])

    def cooled_to(self, highest: float, settings: Settings) -> Columns:
        table, _ = self._runs[repr(settings)]
        self._correct(settings, table, as_columns(table))
        return self.model.cooled_to(highest, settings, as_columns(by_hours(table)))


def host_of(problem: Problem) -> Host:
    return Alone(problem) if problem.building is None else InBuilding(problem)
