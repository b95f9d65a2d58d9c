"""What rules are judged on: one room, step by step, on one side of the comparison."""

import functools
from dataclasses import dataclass

import numpy as np
import pandas as pd

from solarchimney.common.timeseries import HOUR, midpoints, step_of
from solarchimney.compliance.outdoors import OutdoorTemperatures


class NotAssessed(Exception):
    """The run cannot tell whether a rule is met. The message says why."""


@dataclass(frozen=True)
class Evidence:
    """Each series has a value for each step, and is indexed by the step's end."""

    volume: float
    floor_area: float
    bedrooms: float
    occupied: pd.Series
    people: pd.Series
    #: Of outdoor air, in m3/s: all of it, and that which counts towards a required rate.
    all_air: pd.Series
    counted_air: pd.Series
    operative_temperature: pd.Series | None = None
    outdoors: OutdoorTemperatures | None = None

    @functools.cached_property
    def clock_hours(self) -> pd.DatetimeIndex:
        """The start of the hour that each step lies in."""
        return midpoints(self.occupied).floor("h")

    @property
    def days(self) -> float:
        return len(self.occupied) * step_of(self.occupied) / pd.Timedelta(days=1)

    def hourly(self, values: pd.Series | np.ndarray, when: np.ndarray | None = None) -> pd.Series:
        """The mean over the occupied part of each hour that has one, or over the steps `when`."""
        chosen = self.occupied.to_numpy() if when is None else when
        found = pd.Series(np.asarray(values)[chosen], self.clock_hours[chosen])
        return found.groupby(level=0).mean() if step_of(self.occupied) < HOUR else found
