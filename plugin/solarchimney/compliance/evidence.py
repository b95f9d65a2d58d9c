"""What rules are judged on: one room, step by step, on one side of the comparison."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from solarchimney.common.columns import Timeline
from solarchimney.common.timeseries import HOUR
from solarchimney.compliance.outdoors import OutdoorTemperatures
from solarchimney.tables.quantities import Values


class NotAssessed(Exception):
    """The run cannot tell whether a rule is met. The message says why."""


@dataclass(frozen=True)
class Evidence:
    """Each array has a value for each step of the timeline."""

    timeline: Timeline
    volume: float
    floor_area: float
    bedrooms: float
    occupied: NDArray[np.bool_]
    people: Values
    #: Of outdoor air, in m3/s: all of it, and that which counts towards a required rate.
    all_air: Values
    counted_air: Values
    operative_temperature: Values | None = None
    outdoors: OutdoorTemperatures | None = None

    @property
    def clock_hours(self) -> pd.DatetimeIndex:
        """The start of the hour that each step lies in."""
        starts, places = self.timeline.clock_hours
        return starts[places]

    @property
    def days(self) -> float:
        return len(self.occupied) * self.timeline.step.total_seconds() / 86_400

    def hourly(self, values: ArrayLike, when: NDArray[np.bool_] | None = None) -> pd.Series:
        """The mean over the occupied part of each hour that has one, or over the steps `when`."""
        chosen = self.occupied if when is None else when
        starts, places = self.timeline.clock_hours
        found, places = np.asarray(values)[chosen], places[chosen]
        if self.timeline.step < HOUR:
            sums, counts = np.bincount(places, found), np.bincount(places)
            places = np.flatnonzero(counts)
            found = sums[places] / counts[places]
        return pd.Series(found, starts.take(places), copy=False)
