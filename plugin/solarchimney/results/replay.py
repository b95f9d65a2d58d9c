"""Runs a zone's chimneys again on the inputs that a building gave them, without the building."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from solarchimney.design.design import Device
from solarchimney.results.recording import Recording, air_changes_of
from solarchimney.results.reruns import Rerun, Reruns
from solarchimney.results.summary import Summary

_LAG = 2  # steps from an FMU's inputs to its outputs, when EnergyPlus imports it


@dataclass
class Replays(Reruns):
    """The room's temperature and the damper's signal stay as they were recorded."""

    @property
    def room_temperature(self) -> str:
        return "recorded"

    @cached_property
    def _recording(self) -> Recording:
        return Recording(self.columns)

    def run(self, chimneys: Sequence[Device], shut: bool) -> Rerun:
        recording = self._recording
        if shut:
            zero = np.zeros(len(self.table))
            recording = recording.changed(
                {f"{device.name}.damper": zero for device in self.dampers}
            )
        found = recording.outputs(chimneys, recording.run(chimneys).alone())
        first = self.columns.of(chimneys[0].name)
        columns = {f"{chimneys[0].name}.{name}": values for name, values in first.items()} | found
        for device in chimneys:
            columns[f"{device.name}.status"] = found[f"{device.name}.status"] + found[".status"]
        columns |= air_changes_of(self.served, self.volumes, self.columns, found)
        return Rerun(pd.DataFrame(columns, self.table.index), {})


def replays(table: pd.DataFrame, summary: Summary, chimneys: Sequence[Device]) -> list[Replays]:
    """One for each zone, but one for all those of a shaft. `chimneys` are as they stand there."""
    volumes = {zone: facts["volume"] for zone, facts in summary["zones"].items()}
    by_zone: dict[str, list[Device]] = {}
    for device in chimneys:
        by_zone.setdefault(summary["chimneys"][device.name]["zone"], []).append(device)
    lag = _LAG * (summary["command"] == "run")
    return [Replays(zone, devices, table, volumes, lag=lag) for zone, devices in by_zone.items()]
