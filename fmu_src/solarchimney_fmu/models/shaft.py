"""One glazed shaft for several rooms, each of which draws through its own opening and grille.

The grilles divide the channel into stretches, each with the heat balances of a single channel and
a flow that may go either way. At a grille the air that arrives mixes. Each room has a momentum
balance, from its opening to the outlet. The chimney's own room is the one at its foot.
"""

import copy
import itertools
from collections.abc import Sequence
from typing import NamedTuple, Self

import casadi

from solarchimney_fmu.contract.declarations import Output, Parameter
from solarchimney_fmu.models.shaft_layout import ShaftLayout
from solarchimney_fmu.models.single_channel import Nodes, SingleChannel
from solarchimney_fmu.parts.branch import NO_ROOM_GIVEN, Branch
from solarchimney_fmu.parts.chimney import Stream, mix
from solarchimney_fmu.physics import Expr, air, flow, smooth
from solarchimney_fmu.physics.constants import GRAVITY

_SHORTEST_STRETCH = 0.005  # m; between grilles at one height


class _Passing(NamedTuple):
    """kg/s each way. Both are smooth, and they differ by the flow exactly."""

    forward: Expr
    backward: Expr


class _Stretch(NamedTuple):
    """The channel from one grille up to the next, or to the outlet."""

    share: Expr  # of its length
    nodes: Nodes
    mass_flow: Expr
    passing: _Passing
    to_air: list[Expr]
    leaving: Expr


class Shaft(ShaftLayout):
    """Solar chimney with one air channel that several rooms share."""

    known_error = (
        f"{SingleChannel.known_error} A shared shaft has been compared only with an airflow "
        "network, and with no measurement."
    )

    junction_momentum = Parameter(
        0,
        "1",
        0,
        1,
        "Share of the momentum balance at the grilles that counts; 0 as in an airflow network",
    )

    outlet_mass_flow = Output("kg/s", "Mass flow of all rooms' air up through the shaft's outlet")
    outdoor_air_flow = Branch.outdoor_air_flow
    used_air_flow = Branch.used_air_flow

    def outlet_height(self) -> Expr:
        return self.expressions.get("outlet_height", super().outlet_height())

    def _with_symbols_of(self, branch: Branch) -> Self:
        """So that the laws of a chimney's opening, duct and dampers hold for the branch too."""
        room = copy.copy(self)
        room.parts, room.states = branch.parts, branch.states
        room.settings = self.settings | branch.settings
        room.expressions = self.expressions | branch.expressions
        room.expressions["outlet_height"] = self.outlet_height()
        room.expressions["room_temperature"] = casadi.if_else(
            branch.room_temperature < NO_ROOM_GIVEN, self.room_temperature, branch.room_temperature
        )
        return room

    def equations(self) -> None:
        section, branches = self.gap * self.width, self.branches.values()
        rooms = [self, *map(self._with_symbols_of, branches)]
        streams = [room.streams(section)[0] for room in rooms]
        creeping = flow.CREEPING_FLUX * section
        grilles = [
            _Passing(*(room.damper_position * way for way in _passing(stream.undamped, creeping)))
            for room, stream in zip(rooms, streams, strict=True)
        ]
        stretches = self._stretches(streams, creeping)
        mixed, outdoor_shares = self._junctions(rooms, grilles, stretches)
        top = stretches[-1]
        reversed_at_top = smooth.ramp(-top.mass_flow / creeping)
        self.outlet_temperature = mix(top.leaving, self.ambient_temperature, reversed_at_top)
        self.outlet_mass_flow = self.flow_factor * top.mass_flow
        self.velocity = self.outlet_mass_flow / (self.density(self.outlet_temperature) * section)

        self._balance_heat(rooms, stretches, mixed)
        self._balance_momentum(rooms, streams, grilles, stretches, mixed)
        for room, stream, at, share in zip(rooms, streams, mixed, outdoor_shares, strict=True):
            room._supply(stream, at, share)
        for room, branch in zip(rooms[1:], branches, strict=True):
            branch.expressions |= {
                y.name: room.expressions[y.name] for y in branch.declared(Output)
            }

    def _stretches(self, streams: Sequence[Stream], creeping: Expr) -> list[_Stretch]:
        levels = [*self.levels(), self.rise()]
        heights = [casadi.fmax(b - a, _SHORTEST_STRETCH) for a, b in itertools.pairwise(levels)]
        flows = itertools.accumulate(stream.mass_flow for stream in streams)
        found = []
        for number, (height, moving) in enumerate(zip(heights, flows, strict=True), start=1):
            share, passing = height / sum(heights), _passing(moving, creeping)
            nodes = self.nodes(f"stretch_{number}_", f", in stretch {number} from the foot")
            stream = Stream(moving, moving, sum(passing), None, None)
            exchange = self.exchange(nodes, stream, share * self.length * self.width)
            found.append(_Stretch(share, nodes, moving, passing, *exchange))
        return found

    def _junctions(
        self, rooms: Sequence[Self], grilles: Sequence[_Passing], stretches: Sequence[_Stretch]
    ) -> tuple[list[Expr], list[Expr]]:
        """At each grille, the temperature of the mixed air, and the share of it from outdoors."""
        mixed, outdoor_shares, share = [], [], 1
        for place in reversed(range(len(rooms))):
            above = stretches[place]
            arriving = [
                (above.passing.backward, above.leaving),
                (grilles[place].forward, rooms[place].room_temperature),
                *((below.passing.forward, below.leaving) for below in stretches[:place][-1:]),
            ]
            total = sum(mass for mass, _ in arriving)
            mixed.append(sum(mass * temperature for mass, temperature in arriving) / total)
            share = share * above.passing.backward / total
            outdoor_shares.append(share)
        return mixed[::-1], outdoor_shares[::-1]

    def _balance_heat(
        self, rooms: Sequence[Self], stretches: Sequence[_Stretch], mixed: Sequence[Expr]
    ) -> None:
        """Each room's wall has the temperature of the stretch above its grille."""
        whole = self.length * self.width
        absorbed = self.sunlight_across(self.gap, self.irradiance, len(stretches[0].nodes.panes))
        outdoor_share = casadi.fmax(1 - sum(room.wall_share for room in rooms), 0)
        ends = itertools.pairwise([*mixed, self.ambient_temperature])
        self.heat_to_air = self.heat_loss = self.stored_heat = 0
        for room, stretch, (below, above) in zip(rooms, stretches, ends, strict=True):
            area, nodes, (up, down) = stretch.share * whole, stretch.nodes, stretch.passing
            carried = air.SPECIFIC_HEAT * (
                up * (stretch.leaving - below) + down * (stretch.leaving - above)
            )
            to_room = self.to_room(nodes, room.wall_share / stretch.share, room.room_temperature)
            behind = self.to_outdoors_behind(nodes, outdoor_share)
            stored, to_outdoors = self.balance_heat(
                nodes, absorbed, stretch.to_air, to_room + behind, carried / area
            )
            room.back_heat_flow = area * to_room
            self.heat_to_air += carried
            self.stored_heat += area * stored
            self.heat_loss += area * (to_outdoors + to_room + behind)

        self.glass_temperature = sum(s.share * s.nodes.panes[-1] for s in stretches)
        self.absorber_temperature = sum(s.share * s.nodes.layers[0] for s in stretches)
        self.air_temperature = sum(s.share * s.nodes.fluid for s in stretches)
        self.insulation_temperature = casadi.mmax(
            casadi.vertcat(*(s.nodes.layers[-1] for s in stretches))
        )
        self.absorbed_solar = whole * sum(absorbed)
        self.set_efficiency(whole, self.irradiance, self.heat_to_air)

    def _balance_momentum(
        self,
        rooms: Sequence[Self],
        streams: Sequence[Stream],
        grilles: Sequence[_Passing],
        stretches: Sequence[_Stretch],
        mixed: Sequence[Expr],
    ) -> None:
        """From the outlet down, in total pressures.

        Air from a grille has no upward momentum, so the air from below must speed it up, and loses
        the difference of their dynamic pressures. The grille feels the static pressure halfway.
        """
        section, diameter = self.gap * self.width, flow.hydraulic_diameter(self.width, self.gap)
        outdoors, at_top = map(self.density, (self.ambient_temperature, self.outlet_temperature))
        densities = [self.density(stretch.nodes.fluid) for stretch in stretches]
        dynamic = [
            flow.local_loss(stretch.mass_flow, 1, section, density)
            for stretch, density in zip(stretches, densities, strict=True)
        ]

        def at_outlet(mass_flow: Expr) -> Expr:
            area = self.outlet_area_ratio * section
            return flow.local_loss(mass_flow, self.outlet_loss, area, at_top)

        draught = 0
        loss = at_outlet(stretches[-1].mass_flow)
        loss += self._plume_loss(rooms, grilles, stretches, densities, at_top)
        for place in reversed(range(len(rooms))):
            room, stream, stretch = rooms[place], streams[place], stretches[place]
            reynolds = flow.reynolds(stretch.mass_flow, section, diameter, stretch.nodes.fluid)
            friction = flow.darcy_factor(reynolds) * stretch.share * self.length / diameter
            loss += friction * dynamic[place]
            draught += GRAVITY * stretch.share * self.rise() * (outdoors - densities[place])
            below = dynamic[place - 1] if place else 0

            passing = self.density(mix(room.room_temperature, mixed[place], stream.reversed))
            own = flow.local_loss(stream.undamped, room.foot_loss(), section, passing)
            # A part-open damper then passes the same share as it does of a single room's flow.
            own += at_outlet(stream.undamped) - at_outlet(stream.mass_flow)
            room.stack_pressure = room.draught(0, outdoors) + draught
            room.set_momentum_balance(
                stream,
                draught=room.stack_pressure,
                loss=own + loss - self.junction_momentum * below,
                inertance=self.length / section,
            )
            loss += self.junction_momentum * (dynamic[place] - below)

    def _plume_loss(
        self,
        rooms: Sequence[Self],
        grilles: Sequence[_Passing],
        stretches: Sequence[_Stretch],
        densities: Sequence[Expr],
        at_top: Expr,
    ) -> Expr:
        """The channel's own warming counts from the mean of the air that the rooms give it."""
        weights = [grille.forward + 1e-9 for grille in grilles]
        given = sum(w * room.room_temperature for w, room in zip(weights, rooms, strict=True))
        inside = sum(s.share * density for s, density in zip(stretches, densities, strict=True))
        lighter_by = self.density(given / sum(weights)) - inside
        return self.plume_loss(stretches[-1].mass_flow, self.gap, lighter_by, at_top)

    def _supply(self, stream: Stream, in_shaft: Expr, outdoor_share: Expr) -> None:
        """Of one room, from the air in the shaft at its grille."""
        ambient = self.ambient_temperature
        by_opening, by_grille = (casadi.fmax(way * self.mass_flow, 0) for way in (1, -1))
        self.used_air_flow = by_grille * (1 - outdoor_share)
        self.outdoor_air_flow = by_opening + by_grille * outdoor_share
        self.supply_temperature = mix(ambient + self._warming, in_shaft, stream.reversed)
        self.supply_heat_flow = air.SPECIFIC_HEAT * (
            self.mass_flow * self._warming + by_grille * (in_shaft - ambient)
        )


def _passing(mass_flow: Expr, creeping: Expr) -> _Passing:
    return _Passing(*(smooth.maximum(way * mass_flow, 0, creeping) for way in (1, -1)))
