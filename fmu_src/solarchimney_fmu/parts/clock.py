"""The time of day, for whatever follows a daily timetable."""

import casadi

from solarchimney_fmu.contract.model import START_TIME, Component
from solarchimney_fmu.physics import Expr
from solarchimney_fmu.physics.smooth import ramp

_HOUR = 3600.0


def daily_window(owner: Component, first_hour: Expr, last_hour: Expr, band: Expr) -> Expr:
    """1 between two hours of each day and 0 outside, with ramps of `band` hours centred on them.

    It gives its owner the state `clock`: the host's time, on which 0 is midnight.
    """
    clock = owner.state(
        "clock", "s", "Simulation time, in which 0 is midnight", START_TIME, nominal=_HOUR
    )
    owner.set_rate(clock, 1)
    span = last_hour - first_hour
    span = casadi.if_else(span < 0, span + 24, span)
    since_first = clock / _HOUR - first_hour
    since_first -= 24 * casadi.floor(since_first / 24)
    # The ramps of yesterday's and tomorrow's windows can reach into today.
    return sum(
        ramp(hours / band + 0.5) - ramp((hours - span) / band + 0.5)
        for hours in (since_first + 24, since_first, since_first - 24)
    )
