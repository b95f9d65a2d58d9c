"""A chimney's ends as links of a host's airflow network.

The host solves the flow, as `conductance` times the root of the room's pressure less the link's.
The chimney gives it these two numbers: a law of flow that passes through its own state, and is
close to its own further off. So a window that shuts, or a gust, acts at once despite any lag.
"""

from collections.abc import Sequence
from typing import NamedTuple

import casadi

from solarchimney_fmu.contract.declarations import Input, Output, Parameter
from solarchimney_fmu.contract.model import Component
from solarchimney_fmu.physics import Expr

# These set how fast chimney and network settle on a flow, and have no part in that flow.
# Flows are shares of what the chimney would pass at 1 Pa.
_USUAL_CONDUCTANCE = 0.9  # kg/s for each m2 of section at 1 Pa, with three dynamic pressures lost
_SLOW, _TRICKLE, _COOLING_FLOW = 0.05, 0.02, 0.06
_STILL_ROOM = 0.5  # Pa
_LEAST_DROP, _AMPLE_DROP = 0.05, 0.3  # Pa


class Channel(NamedTuple):
    section: Expr
    undamped: Expr  # kg/s
    loss: Expr  # Pa, at that flow
    at_flap: Expr  # Pa
    warming: Expr  # Pa of draught beyond that of the room's air


class Link(Component):
    """A path from the room to outdoors."""

    kind = "link"

    depth = Parameter(0, "m", -1000, 1000, "Height of the room's opening above the network's link")

    mass_flow = Input(0, "kg/s", -1e6, 1e6, "The network's flow in the link, out of the room")
    pressure_drop = Input(0, "Pa", -1e5, 1e5, "The network's pressure drop along the link")

    pressure = Output("Pa", "Pressure at the link's outer end in a calm, above that outdoors")
    reverse_pressure = Output("Pa", "The link's pressure for air into the room, without a flap's")
    pressure_coefficient = Output("1", "The wind's part of the link's pressure, on wind_speed")
    conductance = Output("kg/s", "The link's flow out of the room at a drop of 1 Pa", 0)
    reverse_conductance = Output("kg/s", "The link's flow into the room at a drop of 1 Pa", 0)


class OpeningLink(Link):
    """The room's opening and its inlet device, where the network does not have them."""

    share = Parameter(1, "1", 1e-3, 1, "This chimney's share of the room's opening")


class ChimneyLink(Link):
    """The chimney, from the room to its outlet."""

    room_pressure = Input(
        0, "Pa", -1e5, 1e5, "The room's pressure at the link, above that of still outdoor air"
    )

    def room_pressure_at(self, flow: Expr, section: Expr, wind_pressure: Expr) -> Expr:
        """If the chimney drew this flow in place of the network's last.

        The room's resistance is not known, so it is the largest that could explain its pressure.
        With less, a chimney on a shut room would draw air that is not there.
        """
        largest_drop = casadi.fabs(self.room_pressure) + wind_pressure + _STILL_ROOM
        drawn = casadi.fabs(self.mass_flow) + _SLOW * _USUAL_CONDUCTANCE * section
        return self.room_pressure - 2 * largest_drop / drawn * (flow - self.mass_flow)


def steadying(channels: Sequence[Channel], flow: Expr, net_draught: Expr) -> Expr:
    """A resistance in Pa/(kg/s)2 that the link has, and more suction makes up for.

    More air cools the channel. Where the sun's draught is more than the net one, a link
    without that slope would hunt. And EnergyPlus lets air both ways through an opening that
    has almost no pressure across it.
    """
    section = sum(channel.section for channel in channels)
    usual, drop = _USUAL_CONDUCTANCE * section, casadi.fabs(net_draught)
    warming = casadi.fabs(sum(c.warming * c.section for c in channels) / section)
    of_cooling = casadi.fmax(warming - drop, 0) / 2 / (flow**2 + (_COOLING_FLOW * usual) ** 2)
    expected = flow**2 + usual**2 * (_TRICKLE**2 + casadi.fmax(drop - _AMPLE_DROP, 0))
    return of_cooling + _LEAST_DROP / expected


def resistance(loss: Expr, flow: Expr, section: Expr, at_rest: Expr) -> Expr:
    """The loss over the square of the flow; at rest, that share of a usual chimney's."""
    usual = _USUAL_CONDUCTANCE * section
    slow = (_TRICKLE * usual) ** 3
    return (casadi.fabs(loss * flow) + at_rest * slow / usual**2) / (casadi.fabs(flow) ** 3 + slow)
