"""A wall or roof chimney: glazing, one air channel, and an insulated absorber behind it.

The network of glass, air and absorber is that of Ong (2003). Here it stores heat, and losses at
the inlet, the exit and the walls replace the single discharge coefficient.
"""

import math
from collections.abc import Mapping
from typing import ClassVar

import casadi

from solarchimney_fmu import materials
from solarchimney_fmu.chimney import Chimney, Stream
from solarchimney_fmu.declarations import Choice, Expr, Output, Parameter, Value
from solarchimney_fmu.physics import air, conduction, convection, flow, optics, radiation
from solarchimney_fmu.physics.constants import DEGREE
from solarchimney_fmu.sunlit import Outline

_STORED_AIR_DENSITY = 1.2  # kg/m3; fixed, so that the air's small store of heat is conserved
# In Bouchair's 2 m cavity the flow stopped growing at a gap of 0.3 m.
_WIDEST_GAP, _WIDEST_GAP_OVER_LENGTH = 0.3, 0.15
_SHOWN: dict[str, Value] = {
    "length": 2.0,
    "width": 1.0,
    "gap": 0.25,
    "azimuth": 180,
    "opening_area": 1.0,
    "backdraught_damper": True,
}


def _absorber(solid: materials.Solid, thickness: float) -> dict[str, float]:
    return {f"absorber_{key}": value for key, value in solid._asdict().items()} | {
        "absorber_thickness": thickness
    }


class SingleChannel(Chimney):
    """Wall or roof solar chimney with one air channel."""

    kind = "single_channel"
    templates: ClassVar[Mapping[str, Mapping[str, Value]]] = {
        "wall": _SHOWN | {"tilt": 90, "stack_height": 0.0},
        "roof": _SHOWN | {"tilt": 45, "stack_height": 2.0},
    }
    known_error = (
        "Against six measurements on a 1 m roof chimney without wind, the flow with default "
        "coefficients is low by 10 % RMS. That rig's inlet loss is not known, and other plausible "
        "values give 7 to 18 %. Wind, reverse flow and heat storage have not been compared with "
        "measurements, and the wind's share rests on assumed pressure coefficients."
    )

    length = Parameter(2, "m", 0.2, 100, "Along the flow")
    width = Parameter(1, "m", 0.1, 100, "Across the flow, in the plane of the glazing")
    gap = Parameter(0.25, "m", 0.01, 2, "From the glazing to the absorber")
    tilt = Parameter(90, "deg", 0, 90, "From horizontal; 90 is a wall")
    azimuth = Parameter(180, "deg", 0, 360, "Way the glazing faces, clockwise from true north")

    glazing = Choice("single", {"single": {}, "double": {}}, "Number of panes")
    glass_thickness = Parameter(0.004, "m", 0.001, 0.03, "Of each pane")
    glass_extinction = Parameter(18, "1/m", 0, 200, "4 for low-iron glass, 32 for green-edged")
    glass_emissivity = Parameter(0.9, "1", 0.02, 1, "Long-wave, of every face")
    pane_spacing = Parameter(0.012, "m", 0.004, 0.1, "Between the panes of double glazing")

    material = Choice(
        "steel",
        {
            "steel": _absorber(materials.STEEL, 0.001),
            "aluminium": _absorber(materials.ALUMINIUM, 0.001),
            "copper": _absorber(materials.COPPER, 0.001),
            "concrete": _absorber(materials.CONCRETE, 0.1),
            "brick": _absorber(materials.BRICK, 0.1),
        },
        "Sets the next four keys",
    )
    absorber_thickness = Parameter(0.001, "m", 1e-4, 0.5, "Of the absorber")
    absorber_density = Parameter(7800, "kg/m3", 20, 20_000, "Of the absorber")
    absorber_specific_heat = Parameter(450, "J/(kg.K)", 100, 5000, "Of the absorber")
    absorber_conductivity = Parameter(50, "W/(m.K)", 0.02, 500, "Of the absorber")
    absorber_absorptance = Parameter(0.95, "1", 0, 1, "For sunlight")
    absorber_emissivity = Parameter(0.95, "1", 0.02, 1, "Long-wave; near 0.1 if selective")
    insulation_thickness = Parameter(0.05, "m", 0.001, 1, "Between the absorber and the room")
    insulation_conductivity = Parameter(0.037, "W/(m.K)", 0.004, 2, "Of that insulation")

    inlet_loss = Parameter(1.5, "1", 0, 1000, "Dynamic pressures lost at the foot: entry and turn")
    outlet_loss = Parameter(1, "1", 1, 1000, "Dynamic pressures lost at the top; more with a cowl")
    inlet_area_ratio = Parameter(1, "1", 0.01, 10, "Free area at the foot over width x gap")
    outlet_area_ratio = Parameter(1, "1", 0.01, 10, "Free area at the top over width x gap")

    air_temperature = Output("degC", "Mean over the channel")
    velocity = Output("m/s", "Mean over the channel's section at its top")

    def equations(self) -> None:
        area, section = self.length * self.width, self.gap * self.width
        diameter = flow.hydraulic_diameter(self.width, self.gap)
        ambient, pressure = self.ambient_temperature, self.ambient_pressure

        panes = [
            self.temperature(f"pane_{number}", f"Pane {number}, counted from outside", ambient)
            for number in range(1, 3 if self.glazing == "double" else 2)
        ]
        layers = [
            self.temperature(f"absorber_{number}", f"Absorber at {depth:.0%} of its depth", ambient)
            for number, depth in enumerate(conduction.NODE_DEPTHS, start=1)
        ]
        fluid = self.temperature("channel_air", "Mean temperature of the air", ambient)
        glass, absorber = panes[-1], layers[0]
        (stream,) = self.streams(section)

        # Heat fluxes, W per m2 of absorber.
        pane_shares, absorber_share = optics.absorbed_shares(
            self.beam_fraction,
            self.incidence_angle,
            self.glass_extinction * self.glass_thickness,
            len(panes),
            self.absorber_absorptance,
        )
        reynolds = flow.reynolds(self.mass_flow, section, diameter, fluid)
        forced = convection.duct(reynolds, fluid, diameter)
        glass_film, absorber_film = (
            convection.mixed(
                convection.plate(face, fluid, pressure, self.length, self.tilt), forced
            )
            for face in (glass, absorber)
        )
        glass_to_air = glass_film * (glass - fluid)
        absorber_to_air = absorber_film * (absorber - fluid)
        absorber_to_glass = self._radiated(absorber, glass)
        to_outdoors = self.lost_outdoors(panes[0], self.glass_emissivity, self.tilt)
        to_room = (
            self.insulation_conductivity
            / self.insulation_thickness
            * (layers[-1] - self.room_temperature)
        )

        # The air nears the temperature of the two faces exponentially along the channel.
        films = glass_film + absorber_film
        faces = (glass_film * glass + absorber_film * absorber) / films
        leaving = convection.leaving_temperature(fluid, faces, films * area, stream.magnitude)
        self.discharge([stream], [leaving])

        # Heat balances.
        pane_gains = [share * self.irradiance for share in pane_shares]
        pane_gains[0] -= to_outdoors
        pane_gains[-1] += absorber_to_glass - glass_to_air
        if len(panes) == 2:
            outward = self._across_panes(panes[1], panes[0])
            pane_gains = [pane_gains[0] + outward, pane_gains[1] - outward]
        layer_gains = conduction.node_gains(
            layers,
            self.absorber_conductivity / self.absorber_thickness,
            into_front=absorber_share * self.irradiance - absorber_to_air - absorber_to_glass,
            out_of_back=to_room,
        )
        air_gain = glass_to_air + absorber_to_air - self.heat_to_air / area

        nodes = [*panes, *layers, fluid]
        gains = [*pane_gains, *layer_gains, air_gain]
        capacities = self._heat_capacities(len(panes))
        for node, gain, capacity in zip(nodes, gains, capacities, strict=True):
            self.set_rate(node, gain / capacity)

        # Momentum balance.
        foot, top = self.ends(stream, leaving)
        rise = self.length * casadi.sin(DEGREE * self.tilt)
        self.stack_pressure = self.draught(rise, self.density(fluid))
        loss = self._pressure_loss(stream, foot, fluid, top)
        self.accelerate(
            stream, draught=self.stack_pressure, loss=loss, inertance=self.length / section
        )

        self.glass_temperature = glass
        self.absorber_temperature = absorber
        self.air_temperature = fluid
        self.velocity = self.mass_flow / (self.density(top) * section)
        self.absorbed_solar = area * self.irradiance * (sum(pane_shares) + absorber_share)
        self.collect(area, self.irradiance, self.heat_to_air)
        self.heat_loss = area * (to_outdoors + to_room)
        self.stored_heat = area * sum(c * node for c, node in zip(capacities, nodes, strict=True))

    def _radiated(self, absorber: Expr, glass: Expr) -> Expr:
        view = radiation.view_factor(self.length, self.width, self.gap)
        factor = radiation.exchange_factor(self.absorber_emissivity, self.glass_emissivity, view)
        return factor * (radiation.black_body(absorber) - radiation.black_body(glass))

    def _across_panes(self, inner: Expr, outer: Expr) -> Expr:
        film = convection.sealed_cavity(
            inner, outer, self.ambient_pressure, self.pane_spacing, self.tilt
        )
        factor = radiation.exchange_factor(self.glass_emissivity, self.glass_emissivity)
        radiated = factor * (radiation.black_body(inner) - radiation.black_body(outer))
        return radiated + film * (inner - outer)

    def _heat_capacities(self, panes: int) -> list[Expr]:
        """J/(m2 K) of each pane, each layer of the absorber, and the air."""
        pane = materials.GLASS.density * materials.GLASS.specific_heat * self.glass_thickness
        absorber = self.absorber_density * self.absorber_specific_heat * self.absorber_thickness
        return [
            *[pane] * panes,
            *(share * absorber for share in conduction.NODE_SHARES),
            _STORED_AIR_DENSITY * air.SPECIFIC_HEAT * self.gap,
        ]

    def _pressure_loss(self, stream: Stream, foot: Expr, mean: Expr, top: Expr) -> Expr:
        section = self.gap * self.width
        diameter = flow.hydraulic_diameter(self.width, self.gap)
        reynolds = flow.reynolds(stream.undamped, section, diameter, mean)
        friction = flow.darcy_factor(reynolds) * self.length / diameter
        return sum(
            flow.local_loss(
                stream.undamped, coefficient, ratio * section, self.density(temperature)
            )
            for coefficient, ratio, temperature in (
                (self.inlet_loss, self.inlet_area_ratio, foot),
                (friction, 1, mean),
                (self.outlet_loss, self.outlet_area_ratio, top),
            )
        )

    def advice(self) -> list[str]:
        notes = []
        gap, section = self.number("gap"), self.number("gap") * self.number("width")
        widest = max(_WIDEST_GAP, _WIDEST_GAP_OVER_LENGTH * self.number("length"))
        if gap > widest:
            notes.append(
                f"A gap of {gap:g} m is wide for this length. Beyond about {widest:.2g} m air "
                "turns back at the outlet, which the model leaves out, so it may overstate "
                "the flow."
            )
        if self.number("tilt") < convection.LOWEST_PLATE_TILT:
            notes.append(
                f"The convection law holds for tilts from {convection.LOWEST_PLATE_TILT:g} "
                f"degrees; at {self.number('tilt'):g} the flow is a rough estimate."
            )
        return notes + self.opening_advice(section)

    def outline(self) -> Outline:
        length = self.number("length")
        rise = length * math.sin(DEGREE * self.number("tilt"))
        return Outline(self.number("width"), length, self.number("gap"), rise)
