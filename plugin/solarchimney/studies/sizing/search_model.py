"""A candidate chimney in its room: quickly, for the search, and in full, to confirm it."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from solarchimney.common.columns import Columns
from solarchimney.common.timeseries import HOUR, columns_of, midpoints
from solarchimney.compliance import judge
from solarchimney.compliance.evidence import NotAssessed
from solarchimney.compliance.rules import Basis, Rule
from solarchimney.compliance.sides import WITH
from solarchimney.compliance.ventilation import Rate
from solarchimney.design.design import Design, Device, ShaftTooShort, rooms_served
from solarchimney.errors import InputError
from solarchimney.results.reruns import Reruns
from solarchimney.standalone.climate import Climate
from solarchimney.standalone.results_table import (
    results_alone,
    results_in_batches,
    results_table,
    rooms_of,
)
from solarchimney.standalone.room_reruns import room_reruns
from solarchimney.studies.sizing.search import Trial
from solarchimney.studies.sizing.space import Settings, Space
from solarchimney_fmu.contract.declarations import SettingError
from solarchimney_fmu.models.chimney_ann import ChimneyAnn
from solarchimney_fmu.models.three_cavity import ThreeCavity

# Of the mean flow. It keeps the ratio of two models' flows near 1 where both are small.
_STEADYING_SHARE = 0.05


@dataclasses.dataclass
class Requirements:
    """The rules that one room, or the rooms of one shaft, must meet."""

    rules: Sequence[tuple[str, Basis, Rule]]
    #: By zone.
    facts: Mapping[str, Mapping[str, Any]]

    def judged(self, columns: Columns) -> tuple[float, float]:
        """The `share_met` and the `margin` of a trial."""
        shares, margins = [], []
        for zone, basis, rule in self.rules:
            room = judge.evidence(columns.of(zone), self.facts[zone], basis, WITH)
            method = rule.method
            try:
                outcome = method.judged(room)
            except NotAssessed as reason:
                raise InputError(f"{rule.name} cannot be assessed. {reason}") from None
            limit = method.settings.get("above_outdoors")
            if isinstance(method, Rate):
                limit = method.with_numbers().required(room).max()
            shares.append(outcome.share_met)
            margins.append(outcome.margin / (limit or 1))
        return min(shares), float(min(margins))


def zones_with(design: Design, chimney: Device) -> list[str]:
    """The names of the rooms that it ventilates without a building, its own first."""
    rooms = rooms_of(design).items()
    own = next(room for room in rooms if chimney.name in (device.name for device in room[1]))
    return list(rooms_served(*own))


class SearchModel:
    """The model that the search runs. Its flow can be corrected by a fuller model's."""

    def __init__(
        self, design: Design, space: Space, climate: Climate, requirements: Requirements
    ) -> None:
        self._space, self._climate, self._requirements = space, climate, requirements
        self._zones = zones_with(design, space.device)
        in_room = {device.name for device in rooms_of(design)[self._zones[0]]}
        devices = [device for device in design.devices if device.name in in_room]
        self._design = dataclasses.replace(design, devices=devices)
        self.uses_surrogate = _surrogate_covers(space)
        self._correction: tuple[Columns, dict[str, np.ndarray]] | None = None

    def columns(self, settings: Settings, surrogate: bool) -> Columns:
        return results_alone(self._variant(settings, surrogate), self._climate)

    def reruns(self, settings: Settings) -> Reruns:
        """Of the physical model."""
        design = self._variant(settings, surrogate=False)
        (room,) = room_reruns(design, self._climate, results_table(design, self._climate))
        return room

    def _variant(self, settings: Settings, surrogate: bool) -> Design:
        device = self._space.device.changed(settings)
        device = _as_surrogate(device) if surrogate else device
        devices = [device if d.name == device.name else d for d in self._design.devices]
        return dataclasses.replace(self._design, devices=devices)

    def trial(self, settings: Settings, columns: Columns) -> Trial:
        chimney = self._space.device.changed(settings).chimney
        cost, outline = self._design.costs.of(chimney), chimney.outline()
        area = outline.width * outline.length
        return Trial(settings, cost, *self._requirements.judged(columns), area)

    def attempts(self, candidates: Sequence[Settings]) -> list[Trial | None]:
        """None for a design that is not valid."""

        def prepare(place: int) -> tuple[Design, Climate]:
            return self._variant(candidates[place], self.uses_surrogate), self._climate

        trials: list[Trial | None] = [None] * len(candidates)
        for place, results in results_in_batches(range(len(trials)), prepare, rooms_only=True):
            if isinstance(results, Columns):
                columns = self._corrected(results)
                trials[place] = self.trial(candidates[place], columns)
            elif not isinstance(results, SettingError | ShaftTooShort):
                raise results
        return trials

    def _corrected(self, columns: Columns) -> Columns:
        if self._correction is None:
            return columns
        (full, ratios), changed = self._correction, {}
        for zone, ratio in ratios.items():
            by_chimney, all_air = (f"{zone}.{kind}_air_changes" for kind in ("chimney", "outdoor"))
            changed[by_chimney] = ratio * columns[by_chimney]
            changed[all_air] = full[all_air] - full[by_chimney] + changed[by_chimney]
        return Columns(full.timeline, {**full, **changed})

    def correct_by(self, settings: Settings, full: Columns, climate: Climate | None = None) -> None:
        """Hour by hour, from a fuller model's results for one design."""
        self._climate = climate or self._climate
        modelled, ratios = self.columns(settings, self.uses_surrogate), {}
        for zone in self._zones:
            name = f"{zone}.chimney_air_changes"
            steadying = _STEADYING_SHARE * modelled[name].mean() + 1e-9
            ratios[zone] = (full[name] + steadying) / (modelled[name] + steadying)
        self._correction = full, ratios


def by_hours(columns: pd.DataFrame) -> pd.DataFrame:
    return _means(columns, midpoints(columns).floor("h") + HOUR)


def _means(table: pd.DataFrame, groups: pd.Index) -> pd.DataFrame:
    """The wind's direction is a mean round the compass, and NaN where none is known."""
    means = table.groupby(groups).mean()
    if "wind_direction" in table:
        angle = np.radians(table["wind_direction"].where(table["wind_direction"] >= 0))
        east, north = (pd.Series(f(angle)).groupby(groups).mean() for f in (np.sin, np.cos))
        means["wind_direction"] = np.degrees(np.arctan2(east, north)) % 360
    return means


def in_the_building(
    climate: Climate, table: pd.DataFrame, served: Mapping[str, Sequence[Device]]
) -> Climate:
    """The weather in the hours of a run, with that run's rooms, dampers and wind direction."""
    chimney = by_hours(columns_of(table, next(iter(served.values()))[0].name))
    recorded = {"wind_direction": chimney["wind_direction"]}
    for zone, (room, *_) in served.items():
        inside = by_hours(columns_of(table, zone))["zone_temperature"]
        recorded[f"{room.prefix}room_temperature"] = inside
        recorded[f"{room.prefix}damper"] = chimney[f"{room.prefix}damper"]

    def calendar(table: pd.DataFrame) -> pd.Index:
        times = midpoints(table)
        return 10_000 * times.month + 100 * times.day + times.hour

    weather = climate.weather.table
    hourly = _means(weather, calendar(weather)).reindex(calendar(chimney), method="nearest")
    table = hourly.set_axis(chimney.index).assign(**recorded)
    return dataclasses.replace(climate, weather=dataclasses.replace(climate.weather, table=table))


def _as_surrogate(device: Device) -> Device:
    given = {key: value for key, value in device.model.given.items() if key != "sections"}
    return dataclasses.replace(device, model=ChimneyAnn(given, **device.model.parts))


def _surrogate_covers(space: Space) -> bool:
    """The three-cavity chimney is searched with its surrogate, if that knows the whole space."""
    if not isinstance(space.device.model, ThreeCavity):
        return False
    corners = ([end] * len(space.spans) for end in (0, 1))
    models = [
        _as_surrogate(space.device.changed(space.settings(choice, corner))).model
        for corner in corners
        for choice in space.choices
    ]
    return not any(isinstance(model, ChimneyAnn) and model.untrained_keys() for model in models)
