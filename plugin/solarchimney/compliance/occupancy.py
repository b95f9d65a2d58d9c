"""When a room is occupied, as a design gives it."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solarchimney.common.columns import Timeline
from solarchimney_fmu.contract.declarations import Choice, Parameter
from solarchimney_fmu.contract.model import Component


class OccupancySchedule(Component):
    """When a room is used, and by how many people."""

    occupants = Parameter(0, "1", 0, 1e6, "Number of people in the room while it is occupied")
    occupied_from = Parameter(8, "h", 0, 24, "Hour of the day at which occupancy starts")
    occupied_until = Parameter(
        18, "h", 0, 24, "Hour at which occupancy ends; the next day's if before occupied_from"
    )
    occupied_days = Choice("all", {"all": {}, "weekdays": {}}, "Days on which the room is occupied")

    def in_use(self, timeline: Timeline) -> NDArray[np.bool_]:
        start, end = self.number("occupied_from"), self.number("occupied_until")

        def found() -> NDArray[np.bool_]:
            since_start = timeline.midpoints - pd.Timedelta(hours=start)
            hours = (since_start - since_start.normalize()) / pd.Timedelta(hours=1)
            on_that_day = (since_start.day_of_week < 5) | (self.occupied_days == "all")
            length = end - start if end >= start else end - start + 24
            return np.asarray((hours < length) & on_that_day)

        return timeline.remembered(("in use", start, end, self.occupied_days), found)
