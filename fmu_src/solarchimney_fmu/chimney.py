"""What all chimneys share: their inputs and outputs, the damper, and the loop's pressure balance.

The loop runs from outdoors through the room's opening, up through the room to the chimney's foot,
and up the chimney to outdoors again.
"""

from collections.abc import Mapping
from typing import NamedTuple

import casadi

from solarchimney_fmu.controls import Control, Readings
from solarchimney_fmu.declarations import Expr, Input, Output, Parameter, Switch
from solarchimney_fmu.model import Model
from solarchimney_fmu.physics import air, flow, radiation, smooth
from solarchimney_fmu.physics.constants import GRAVITY, SEA_LEVEL_PRESSURE, ZERO_CELSIUS

_NO_SKY_GIVEN = -200.0  # degC; no real sky is colder


class Stream(NamedTuple):
    """The air that moves through a chimney."""

    undamped: Expr  # kg/s that the same draught would drive with the damper open; a state
    magnitude: Expr  # kg/s really moving, in either direction
    reversed: Expr  # 0 for upward or no flow, 1 for downward flow
    entering_temperature: Expr


class Chimney(Model):
    """A sun-warmed flue that draws air through a room."""

    stack_height = Parameter(
        0, "m", 0, 200, "Height of the chimney's foot above the room's opening"
    )
    opening_area = Parameter(1, "m2", 1e-3, 1e6, "Free area of the room's opening to outdoors")
    opening_discharge_coefficient = Parameter(
        0.61, "1", 0.05, 1, "Of the room's opening; 0.61 is a sharp-edged hole's"
    )
    opening_pressure_coefficient = Parameter(
        0, "1", -2, 2, "Wind pressure at the room's opening over the dynamic pressure at the outlet"
    )
    outlet_pressure_coefficient = Parameter(
        -0.25, "1", -2, 2, "Wind pressure at the outlet over the dynamic one; negative is suction"
    )
    backdraught_damper = Switch(False, "Whether a flap stops air from coming down the chimney")
    damper_leakage = Parameter(0, "1", 0, 1, "Share of the open flow that passes a shut damper")

    irradiance = Input(0, "W/m2", 0, 2000, "Total sunlight on the plane of the glazing")
    ambient_temperature = Input(20, "degC", -90, 70, "Outdoor air")
    wind_speed = Input(0, "m/s", 0, 75, "At the height of the outlet")
    room_temperature = Input(20, "degC", -90, 100, "Air in the room")
    damper = Input(1, "1", 0, 1, "From 0, shut, to 1, open; it multiplies a control's opening")
    beam_fraction = Input(0.6, "1", 0, 1, "Optional: share of the irradiance that is direct sun")
    incidence_angle = Input(45, "deg", 0, 180, "Optional: between the sun and the glazing's normal")
    sky_temperature = Input(
        -ZERO_CELSIUS,
        "degC",
        -ZERO_CELSIUS,
        70,
        "Optional: radiant temperature of the sky; below -200, a clear sky is assumed",
    )
    ambient_pressure = Input(SEA_LEVEL_PRESSURE, "Pa", 30_000, 120_000, "Optional: at the site")

    mass_flow = Output("kg/s", "Positive out of the room and up the chimney")
    outlet_temperature = Output("degC", "Air at the top of the chimney")
    absorber_temperature = Output("degC", "Sunlit face of the absorber")
    glass_temperature = Output("degC", "Glass next to the moving air")
    supply_temperature = Output(
        "degC", "Air that enters the room: through its opening, or down the chimney in reverse flow"
    )
    supply_heat_flow = Output("W", "Heat that this air brings beyond that of plain outdoor air")
    damper_position = Output("1", "Share of the open flow that the dampers let pass", 0, 1)
    stack_pressure = Output("Pa", "Draught from the weight of the air in the room and the chimney")
    wind_pressure = Output("Pa", "Draught from the wind")

    def __init__(
        self, settings: Mapping[str, object] | None = None, control: Control | None = None
    ) -> None:
        super().__init__(settings)
        self.control = control
        if control is not None:
            self.parts["control"] = control

    def sky(self) -> Expr:
        """The sky's temperature as given, or else an estimate."""
        estimate = radiation.clear_sky_temperature(self.ambient_temperature)
        return casadi.if_else(self.sky_temperature < _NO_SKY_GIVEN, estimate, self.sky_temperature)

    def density(self, temperature: Expr) -> Expr:
        return air.density(temperature, self.ambient_pressure)

    def stream(self, section: Expr) -> Stream:
        """Declare the flow through a chimney of this cross-section, and apply the dampers.

        The state is the flow that the open loop would carry, and the dampers pass a share of it.
        So flow is proportional to the opening, and a shut damper is tight without an infinite
        resistance.
        """
        undamped = self.state(
            "undamped_flow", "kg/s", "Mass flow if the dampers were open", 0, nominal=0.01
        )
        creeping = flow.CREEPING_FLUX * section
        opening = self.damper
        if self.control is not None:
            opening = opening * self.control.opening()
        if self.backdraught_damper:
            opening = opening * smooth.ramp(undamped / creeping)
        self.damper_position = self.damper_leakage + (1 - self.damper_leakage) * opening
        self.mass_flow = self.damper_position * undamped

        magnitude = self.damper_position * smooth.absolute(undamped, creeping)
        if self.control is not None:
            self.control.follow(
                Readings(self.room_temperature, self.ambient_temperature, magnitude)
            )
        downward = smooth.ramp(-self.mass_flow / creeping)
        entering = _mix(self.room_temperature, self.ambient_temperature, downward)
        return Stream(undamped, magnitude, downward, entering)

    def ends(self, stream: Stream, leaving_temperature: Expr) -> tuple[Expr, Expr]:
        """Assign the outputs that follow the flow's direction. Returns the air at foot and top."""
        ambient = self.ambient_temperature
        self.outlet_temperature = _mix(leaving_temperature, ambient, stream.reversed)
        self.supply_temperature = _mix(ambient, leaving_temperature, stream.reversed)
        self.supply_heat_flow = (
            stream.magnitude * air.SPECIFIC_HEAT * (self.supply_temperature - ambient)
        )
        foot = _mix(self.room_temperature, leaving_temperature, stream.reversed)
        return foot, self.outlet_temperature

    def balance_momentum(
        self, stream: Stream, *, rise: Expr, column_density: Expr, loss: Expr, inertance: Expr
    ) -> None:
        """Accelerate the air by what is left of the draught after the losses.

        `rise` is the height from foot to outlet, `loss` is the chimney's own at the undamped flow,
        and `inertance` is its length over its cross-section.
        """
        outdoors = self.density(self.ambient_temperature)
        room = self.density(self.room_temperature)
        self.stack_pressure = GRAVITY * (
            (outdoors - room) * self.stack_height + (outdoors - column_density) * rise
        )
        self.wind_pressure = (
            (self.opening_pressure_coefficient - self.outlet_pressure_coefficient)
            * outdoors
            * self.wind_speed**2
            / 2
        )
        effective_opening = self.opening_discharge_coefficient * self.opening_area
        opening_loss = flow.local_loss(stream.undamped, 1, effective_opening, outdoors)
        surplus = self.stack_pressure + self.wind_pressure - loss - opening_loss
        self.set_rate(stream.undamped, surplus / inertance)


def _mix(first: Expr, second: Expr, share_of_second: Expr) -> Expr:
    return first + share_of_second * (second - first)
