"""A wall or roof chimney: glazing, one air channel, and an insulated absorber behind it.

The thermal network of glass, air and absorber is that of Ong (2003). Here it stores heat, and
losses at the inlet, the exit and the walls replace the single discharge coefficient.
"""

from collections.abc import Mapping, Sequence
from typing import ClassVar, NamedTuple

from solarchimney_fmu.contract.declarations import Choice, Output, Parameter, Value
from solarchimney_fmu.parts.flue import Flue
from solarchimney_fmu.physics import Expr, conduction, materials, passage, radiation

_UPRIGHT = 75.0  # degrees; a flatter chimney is on the roof
_ALONG_THE_ROOF = 5.0  # degrees between a tilt and the pitch of the roof that it lies on
_TEMPLATE_KEYS: dict[str, Value] = {
    "length": 4.0,
    "width": 1.0,
    "gap": 0.25,
    "tilt": 90,
    "azimuth": 180,
    "frame_fraction": 0.1,
    "opening_area": 1.0,
    "backdraught_damper": True,
}


def _absorber(solid: materials.Solid, thickness: float) -> dict[str, float]:
    return {f"absorber_{key}": value for key, value in solid._asdict().items()} | {
        "absorber_thickness": thickness
    }


class Solids(NamedTuple):
    """The temperatures of the glass and the absorber, from the outside in."""

    panes: list[Expr]
    layers: list[Expr]

    @property
    def faces(self) -> tuple[Expr, Expr]:
        """Those that the air touches."""
        return self.panes[-1], self.layers[0]


class SingleChannel(Flue):
    """Wall or roof solar chimney with one air channel."""

    kind = "single_channel"
    template_keys = _TEMPLATE_KEYS
    templates: ClassVar[Mapping[str, Mapping[str, Value]]] = {
        "wall": _TEMPLATE_KEYS,
        "roof": _TEMPLATE_KEYS | {"length": 2.0, "tilt": 45, "stack_height": 2.0},
    }
    known_error = (
        "The channel's laws were chosen on two small rigs without wind, so agreement with those "
        "is no validation. The flow is low by 10 % RMS in a 1 m roof chimney. In a heated cavity "
        "of 2 m it is within 8 % RMS, but 12 % high in a wide gap and 30 % low behind a narrow "
        "slot. Another report is 35 % below the model. The effect of tilt is uncertain: one rig "
        "moved 45 % more air at 45 degrees than upright, where the model gives none. Wind, "
        "reverse flow and heat storage have not been compared with measurements, and the wind's "
        "pressure coefficients are generic ones unless the design gives its own."
    )

    glazing = Choice("single", {"single": {}, "double": {}}, "Number of glass panes")
    pane_spacing = Parameter(0.012, "m", 0.004, 0.1, "Air gap between the panes of double glazing")
    material = Choice(
        "steel",
        {
            "steel": _absorber(materials.STEEL, 0.001),
            "aluminium": _absorber(materials.ALUMINIUM, 0.001),
            "copper": _absorber(materials.COPPER, 0.001),
            "concrete": _absorber(materials.CONCRETE, 0.1),
            "brick": _absorber(materials.BRICK, 0.1),
        },
        "Material of the black-painted absorber; it sets the thickness and thermal properties",
    )
    absorber_conductivity = Parameter(
        50, "W/(m.K)", 0.02, 500, "Thermal conductivity of the absorber"
    )
    insulation_thickness = Parameter(
        0.05, "m", 0, 1, "Thickness of the insulation behind the absorber; 0 for a Trombe wall"
    )
    insulation_conductivity = Parameter(
        0.037, "W/(m.K)", 0.004, 2, "Thermal conductivity of the insulation behind the absorber"
    )
    insulation_temperature_limit = Parameter(
        75, "degC", 30, 1500, "Service temperature of the insulation; 75 is polystyrene's"
    )
    room_surface_resistance = Parameter(
        conduction.INSIDE_RESISTANCE,
        "m2.K/W",
        0.01,
        10,
        "Surface resistance on the room's side of the absorber's insulation",
    )
    wall_share = Parameter(
        1,
        "1",
        0,
        1,
        "Share of the absorber's back that is the room's wall or roof; the rest is outdoors. By "
        "default, what lies below the eaves or along the roof, and 0 behind a duct",
    )

    insulation_temperature = Output(
        "degC", "Temperature of the absorber's back face, which any insulation touches"
    )
    air_temperature = Output("degC", "Mean air temperature in the channel")
    velocity = Output("m/s", "Mean air velocity in the channel, at its top")

    def derived_defaults(self) -> Mapping[str, float]:
        found, design = dict(super().derived_defaults()), self.with_numbers()
        if design.duct_length > 0:
            found["wall_share"] = 0
        elif float(design.eaves()) > 0 and design.tilt < _UPRIGHT:
            found["wall_share"] = float(abs(design.tilt - design.roof_pitch) <= _ALONG_THE_ROOF)
        elif float(design.eaves()) > 0:
            above = float(design.outlet_height() - design.eaves()) / design.rise()
            found["wall_share"] = min(max(1 - above, 0), 1)
        return found

    def advice(self) -> list[str]:
        notes, share = super().advice(), self.number("wall_share")
        if self.number("insulation_thickness") == 0 and share < 0.5:
            notes.append(
                f"It has no insulation, but only {100 * share:.0f} % of its back is the room's "
                "wall, so it is no Trombe wall: the rest loses its heat outdoors. It must lie flat "
                "on that wall, under any deep eaves. In a building, name the wall as its surface."
            )
        return notes

    def equations(self) -> None:
        area, section = self.length * self.width, self.gap * self.width
        solids = self.solids()
        fluid = self.temperature(
            "channel_air", "Mean air temperature in the channel", self.ambient_temperature
        )
        (stream,) = self.streams(section)

        # Heat balances, from fluxes in W per m2 of absorber.
        absorbed = self.sunlight_across(self.gap, self.irradiance, len(solids.panes))
        coefficients = self.convection_coefficients(stream, self.gap, fluid, solids.faces)
        to_air, leaving = passage.exchange(
            fluid, solids.faces, coefficients, area, stream.magnitude
        )
        to_room = self.to_room(solids.layers[-1], self.wall_share, self.room_temperature)
        behind = self.to_outdoors_behind(solids.layers[-1], 1 - self.wall_share)
        self.set_discharged_air([stream], [leaving])
        in_solids, to_outdoors = self.balance_solids(solids, absorbed, to_air, to_room + behind)
        in_air = self.balance_air(fluid, to_air, carried_off=self.heat_to_air / area)

        # Momentum balance.
        self.stack_pressure = self.balance_channel_momentum(stream, self.gap, fluid, leaving)

        self.glass_temperature, self.absorber_temperature = solids.faces
        self.air_temperature = fluid
        self.velocity = self.mass_flow / (self.density(self.outlet_temperature) * section)
        self.absorbed_solar = area * sum(absorbed)
        self.stored_heat = area * (in_solids + in_air)
        self.heat_loss = area * (to_outdoors + to_room + behind)
        self.back_heat_flow = area * to_room
        self.insulation_temperature = solids.layers[-1]
        self.set_efficiency(area, self.irradiance, self.heat_to_air)

    def solids(self, prefix: str = "", where: str = "") -> Solids:
        """Declare their temperatures. `where` ends each one's description."""

        def node(name: str, description: str) -> Expr:
            return self.temperature(prefix + name, description + where, self.ambient_temperature)

        panes = [
            node(f"pane_{number}", f"Temperature of glass pane {number} from outside")
            for number in range(1, 3 if self.glazing == "double" else 2)
        ]
        layers = [
            node(f"absorber_{number}", f"Absorber temperature at {depth:.0%} of its depth")
            for number, depth in enumerate(conduction.NODE_DEPTHS, start=1)
        ]
        return Solids(panes, layers)

    def to_room(self, back: Expr, share: Expr, room: Expr) -> Expr:
        """W/m2 of absorber, through the `share` of its back that faces a room."""
        return self._through_back(back, share, self.room_surface_resistance, room)

    def to_outdoors_behind(self, back: Expr, share: Expr) -> Expr:
        outdoors = self.ambient_temperature
        return self._through_back(back, share, conduction.OUTSIDE_RESISTANCE, outdoors)

    def _through_back(self, back: Expr, share: Expr, resistance: Expr, beyond: Expr) -> Expr:
        insulation = self.insulation_thickness / self.insulation_conductivity
        return share / (insulation + resistance) * (back - beyond)

    def balance_air(self, fluid: Expr, to_air: Sequence[Expr], carried_off: Expr) -> Expr:
        """Per m2 of absorber. Returns the heat in it."""
        capacity = passage.AIR_CAPACITY * self.gap
        return self.store_heat([fluid], [sum(to_air) - carried_off], [capacity])

    def balance_solids(
        self, solids: Solids, absorbed: Sequence[Expr], to_air: Sequence[Expr], out_of_back: Expr
    ) -> tuple[Expr, Expr]:
        """Per m2. Returns the heat in them, and what the glass loses outdoors."""
        (panes, layers), (glass, absorber) = solids, solids.faces
        *pane_gains, in_absorber = absorbed
        glass_to_air, absorber_to_air = to_air
        factor = self.exchange_factor(self.gap, self.absorber_emissivity, self.glass_emissivity)
        absorber_to_glass = radiation.exchanged(absorber, glass, factor)
        to_outdoors = self.loss_to_outdoors(panes[0], self.glass_emissivity, self.tilt)

        pane_gains[0] -= to_outdoors
        pane_gains[-1] += absorber_to_glass - glass_to_air
        if len(panes) == 2:
            outward = self.across_sealed_gap(
                glass, panes[0], self.glass_emissivity, self.pane_spacing, self.tilt
            )
            pane_gains = [pane_gains[0] + outward, pane_gains[1] - outward]
        layer_gains = conduction.node_gains(
            layers,
            self.absorber_conductivity / self.absorber_thickness,
            into_front=in_absorber - absorber_to_air - absorber_to_glass,
            out_of_back=out_of_back,
        )
        stored = self.store_heat(
            [*panes, *layers],
            [*pane_gains, *layer_gains],
            [
                *[self.pane_capacity()] * len(panes),
                *(share * self.absorber_capacity() for share in conduction.NODE_SHARES),
            ],
        )
        return stored, to_outdoors
