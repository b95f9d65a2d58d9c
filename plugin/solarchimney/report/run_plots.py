"""All the figures of a run, for its report and for `Results.figures`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from solarchimney.common.timeseries import columns_of
from solarchimney.compliance.judge import rules_by_zone
from solarchimney.compliance.method import FAIL
from solarchimney.compliance.outdoors import OutdoorTemperatures
from solarchimney.compliance.rules import Compliance
from solarchimney.report import plots
from solarchimney.report.display_units import SI, Units
from solarchimney.report.plots import Picture
from solarchimney.report.room_drawings import Drawings
from solarchimney.report.zone_plots import ZonePlots
from solarchimney.results.summary import Summary

_CHIMNEY_PANELS = {
    ("Irradiance", "W/m2"): {"irradiance": "On the glazing"},
    ("Temperature", "degC"): {
        "outlet_temperature": "Air at the outlet",
        "absorber_temperature": "Absorber",
        "ambient_temperature": "Outdoors",
    },
    ("Pressure", "Pa"): {"stack_pressure": "Stack effect", "wind_pressure": "Wind"},
    ("Mass flow", "kg/s"): {"mass_flow": "Mass flow"},
}
_MOST_ROOMS_DRAWN = 5

Drawing: TypeAlias = Callable[[], Picture]


class Context(NamedTuple):
    """What the figures show besides the time series and the summary. It is pickled with them."""

    units: Units = SI
    compliance: Sequence[Compliance] = ()
    outdoors: OutdoorTemperatures | None = None
    drawing: Drawing | None = None  # of the site
    of_rooms: Drawings | None = None


@dataclass
class RunPlots:
    table: pd.DataFrame
    summary: Summary
    context: Context

    def all(self) -> Iterator[tuple[str, Picture]]:
        """By name, and with titles that say whose they are."""
        for zone in self.summary["zones"]:
            for name, picture in self.of_zone(zone).items():
                yield f"{zone}.{name}", picture._replace(title=f"{zone}: {picture.title}")
        for name in self.summary["chimneys"]:
            picture = self.of_chimney(name)
            yield f"{name}.operation", picture._replace(title=f"{name}: {picture.title}")
        if self.context.drawing:
            yield "site", self.context.drawing()

    def of_zone(self, name: str, wanted: Sequence[str] | None = None) -> dict[str, Picture]:
        """Those that apply."""
        drawings = {**self._zones[name].all(), **(self.context.of_rooms or {}).get(name, {})}
        found = {key: draw() for key, draw in drawings.items() if wanted is None or key in wanted}
        return {key: picture for key, picture in found.items() if picture is not None}

    @cached_property
    def _zones(self) -> dict[str, ZonePlots]:
        summary, context = self.summary, self.context
        failed = {(v["zone"], v["rule"]) for v in summary["compliance"] if v["verdict"] == FAIL}
        rules = sorted(
            rules_by_zone(context.compliance, list(summary["zones"])),
            key=lambda item: (item[0], item[2].name) not in failed,
        )
        return {
            name: ZonePlots(
                columns_of(self.table, name),
                facts,
                [(basis, rule) for zone, basis, rule in rules if zone == name],
                context.outdoors,
                context.units,
            )
            for name, facts in summary["zones"].items()
        }

    def of_chimney(self, name: str) -> Picture:
        """In its zone's typical week."""
        found, units = self.summary["chimneys"][name], self.context.units
        title, steps = next(iter(self._zones[found["zone"]].weeks.items()))
        week = columns_of(self.table, name)[steps]
        colours = (plots.WITH, plots.WITHOUT, plots.OUTDOORS)
        panels = {
            units.label(quantity, unit): [
                plots.Line(label, units.value(week[column], unit), colour)
                for (column, label), colour in zip(labels.items(), colours, strict=False)
                if column in week
            ]
            for (quantity, unit), labels in _CHIMNEY_PANELS.items()
        }
        if "rooms" in found:
            panels.popitem()
            panels |= self._flows_by_room(found["rooms"], steps)
        return plots.over_time(title, {label: lines for label, lines in panels.items() if lines})

    def _flows_by_room(self, rooms: Summary, steps: np.ndarray) -> plots.Panels:
        """Of a tall shaft, the lowest room and the highest ones."""
        lowest, *others = sorted(rooms, key=lambda zone: rooms[zone]["grille_height"])
        shown = [lowest, *others[-_MOST_ROOMS_DRAWN + 1 :]]
        panels = {}
        for quantity, word in (("Into the shaft", "mass_flow"), ("Used air", "used_air_flow")):
            flows = (self.table[f"{rooms[zone]['columns']}.{word}"][steps] for zone in shown)
            lines = [
                plots.Line(zone, self.context.units.value(flow, "kg/s"), colour)
                for zone, flow, colour in zip(shown, flows, plots.SERIES, strict=False)
            ]
            if word == "mass_flow" or any(room["hours_with_used_air"] for room in rooms.values()):
                panels[self.context.units.label(quantity, "kg/s")] = lines
        return panels
