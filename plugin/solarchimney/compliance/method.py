"""A way of judging a room. Its numbers are declared as a model's are, so a design can set them."""

import math
from typing import Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from solarchimney.common.timeseries import HOUR
from solarchimney.compliance.evidence import Evidence, NotAssessed
from solarchimney_fmu.contract.declarations import Parameter
from solarchimney_fmu.contract.model import Component

PASS, FAIL, NOT_ASSESSED = "pass", "fail", "not assessed"
_ROUNDING = 1e-9


class Criterion(NamedTuple):
    name: str
    value: float
    limit: float
    unit: str


class Judged(NamedTuple):
    #: By which each judged hour is on the right side of its limit, indexed by the hour's start.
    hourly_margins: pd.Series
    #: Of the rule as a whole. It is not negative if, and only if, the rule is met.
    margin: float
    criteria: tuple[Criterion, ...] = ()
    note: str = ""

    @property
    def share_met(self) -> float:
        return float((self.hourly_margins.to_numpy() >= 0).mean())


class Method(Component):
    margin_unit: ClassVar[str]
    #: Whether `simulate` can judge it, without a building.
    is_ventilation: ClassVar[bool] = False

    least_days = Parameter(1, "1", 0, 366, "Days that a run must cover for the rule to be assessed")

    def outcome(self, room: Evidence) -> dict[str, Any]:
        """As it stands in summary.json."""
        try:
            judged = self.judged(room)
        except NotAssessed as reason:
            return {"verdict": NOT_ASSESSED, "note": str(reason)}
        margins, margin = judged.hourly_margins, judged.margin
        return {
            "verdict": PASS if margin >= 0 else FAIL,
            "margin": margin,
            "hours_judged": len(margins),
            "share_met": judged.share_met,
            "longest_shortfall_hours": _longest_run(
                margins.index.to_numpy()[~(margins.to_numpy() >= 0)]
            ),
            "criteria": [criterion._asdict() for criterion in judged.criteria],
            "note": judged.note,
        }

    def judge(self, room: Evidence) -> Judged:
        """Called on a copy whose parameters read as numbers."""
        raise NotImplementedError

    def judged(self, room: Evidence) -> Judged:
        """Or else `NotAssessed`."""
        if room.timeline.step > HOUR:
            raise NotAssessed("The steps are longer than an hour. Give --step 3600.")
        if room.days < (least := self.number("least_days")) - _ROUNDING:
            raise NotAssessed(f"The run covers {room.days:.3g} days, and this needs {least:g}.")
        if not room.occupied.any():
            raise NotAssessed(
                "The room is never occupied in this run. If the building has no people in it, give "
                "occupants under [compliance]."
            )
        # A value that equals its limit meets it, whatever the rounding on the way.
        margins, margin, criteria, note = self.with_numbers().judge(room)
        return Judged(margins.round(9), round(float(margin), 9) + 0.0, criteria, note)


class HourByHour(Method):
    """A limit that each occupied hour meets or misses."""

    share_of_hours = Parameter(
        1, "1", 0.01, 1, "Share of the occupied hours that must meet the limit"
    )

    def decided(self, margins: pd.Series, note: str = "") -> Judged:
        """The margin is that of the worst hour which has to meet the limit."""
        needed = math.ceil(self.share_of_hours * len(margins) - _ROUNDING)
        return Judged(margins, np.sort(margins.to_numpy())[-needed], note=note)


def _longest_run(hours: np.ndarray) -> int:
    """Of hours that follow one another on the clock."""
    breaks = np.flatnonzero(np.diff(hours) != HOUR.to_timedelta64())
    return int(np.diff(breaks, prepend=-1, append=len(hours) - 1).max())
