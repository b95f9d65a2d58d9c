"""Damper controls. Each moves through a proportional band, and none switches with a jump."""

from typing import NamedTuple

import casadi

from solarchimney_fmu.contract.declarations import Parameter
from solarchimney_fmu.contract.model import Component
from solarchimney_fmu.parts.clock import daily_window
from solarchimney_fmu.physics import Expr
from solarchimney_fmu.physics.smooth import ramp


class Readings(NamedTuple):
    """What a control can sense."""

    room_temperature: Expr
    ambient_temperature: Expr
    flow: Expr  # kg/s through the room, in either direction
    inlet_warming: Expr = 0.0  # K that an inlet device adds to the entering air


class Control(Component):
    """A law for the damper's opening, followed with a first-order lag."""

    response_time = Parameter(120, "s", 1, 36_000, "Time constant of the damper's actuator")

    def opening(self) -> Expr:
        """Declare the state that is the control's output, from 0 to 1. It starts shut."""
        self._opening = self.state(
            "opening", "1", "Damper opening set by the control", 0, nominal=1
        )
        return casadi.fmin(casadi.fmax(self._opening, 0), 1)

    def follow(self, readings: Readings) -> None:
        """Move the opening towards what the law asks for."""
        self.set_rate(self._opening, (self.demand(readings) - self._opening) / self.response_time)

    def demand(self, readings: Readings) -> Expr:
        raise NotImplementedError


class Cooling(Control):
    """Open when the room is warm and the entering air is cooler, unless it is cold outdoors."""

    kind = "cooling"

    setpoint = Parameter(22, "degC", -20, 60, "Room temperature up to which the damper is shut")
    band = Parameter(
        4, "K", 0.1, 20, "Proportional band: rise above the set point for a fully open damper"
    )
    minimum_outdoor_temperature = Parameter(
        10, "degC", -60, 40, "Outdoor temperature up to which the damper is shut"
    )
    outdoor_band = Parameter(
        2,
        "K",
        0.1,
        20,
        "Proportional band for outdoor air above minimum_outdoor_temperature, "
        "and for entering air below the room's temperature",
    )
    # Room air answers within minutes and the coupling lags, so a fast sensor would hunt.
    averaging_time = Parameter(
        7200, "s", 1, 86_400, "Time constant of the room's temperature sensor"
    )

    def demand(self, readings: Readings) -> Expr:
        outdoors = readings.ambient_temperature
        room = self.temperature(
            "sensed_room", "Room temperature as the sensor reads it", readings.room_temperature
        )
        self.set_rate(room, (readings.room_temperature - room) / self.averaging_time)
        room_is_warm = ramp((room - self.setpoint) / self.band)
        entering = outdoors + readings.inlet_warming
        air_is_cooler = ramp((room - entering) / self.outdoor_band)
        # The average lags, so it alone could let in air that is warmer than the room.
        air_is_cooler *= ramp(4 * (readings.room_temperature - entering) / self.outdoor_band)
        not_too_cold = ramp((outdoors - self.minimum_outdoor_temperature) / self.outdoor_band)
        return room_is_warm * air_is_cooler * not_too_cold


class Schedule(Control):
    """Open between two hours of each day, by the host's clock, on which time 0 is midnight."""

    kind = "schedule"

    open_hour = Parameter(0, "h", 0, 24, "Hour of the day at which the damper is half open")
    close_hour = Parameter(
        24, "h", 0, 24, "Hour at which the damper is half shut; the next day's if before open_hour"
    )
    band = Parameter(0.5, "h", 0.25, 6, "Time that the damper takes to open or to shut")

    def demand(self, readings: Readings) -> Expr:
        return daily_window(self, self.open_hour, self.close_hour, self.band)


class TargetFlow(Control):
    """Throttle the flow to a target, and open fully when the draught cannot reach it."""

    kind = "flow"

    target_flow = Parameter(0.05, "kg/s", 1e-4, 1e6, "Set point of the mass flow")
    band = Parameter(
        0.1, "1", 0.01, 1, "Proportional band, as a share of target_flow and centred on it"
    )

    def demand(self, readings: Readings) -> Expr:
        return ramp(0.5 + (1 - readings.flow / self.target_flow) / self.band)


CONTROLS: dict[str, type[Control]] = {law.kind: law for law in (Cooling, Schedule, TargetFlow)}
