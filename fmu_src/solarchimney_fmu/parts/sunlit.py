"""What every model in the sun shares: the weather at its glazing, and its energy balance."""

from typing import NamedTuple

import casadi

from solarchimney_fmu.contract.declarations import Input, Output, Parameter
from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.physics import Expr, air, radiation, smooth
from solarchimney_fmu.physics.constants import SEA_LEVEL_PRESSURE, ZERO_CELSIUS

_NO_SKY_GIVEN = -200.0  # degC; no real sky is colder
_DAYLIGHT = 50.0  # W/m2; in less light an efficiency means nothing


class Face(NamedTuple):
    """A plane whose sunlight the host supplies."""

    tilt: float
    azimuth: float
    suffix: str = ""  # of its inputs irradiance, beam_fraction and incidence_angle

    def opposite(self) -> "Face":
        return Face(180 - self.tilt, (self.azimuth + 180) % 360, "_back")


class Outline(NamedTuple):
    """The room that a device takes, in metres."""

    width: float
    length: float  # of its first face, up the slope
    depth: float  # behind that face
    rise: float  # from its foot to its outlet


class Sunlit(Model):
    """A device that the sun warms."""

    film_in_still_air = Parameter(
        2.8, "W/(m2.K)", 0.5, 30, "Outside convection coefficient in still air, after Watmuff"
    )
    film_per_wind_speed = Parameter(
        3, "J/(m3.K)", 0, 10, "Rise of the outside convection coefficient with each m/s of wind"
    )

    irradiance = Input(0, "W/m2", 0, 2000, "Total solar irradiance on the plane of the glazing")
    ambient_temperature = Input(20, "degC", -90, 70, "Outdoor dry-bulb temperature")
    wind_speed = Input(0, "m/s", 0, 75, "Wind speed at the height of the chimney's outlet")
    beam_fraction = Input(
        0.6, "1", 0, 1, "Optional: share of the irradiance that is beam (direct) radiation"
    )
    incidence_angle = Input(
        45, "deg", 0, 180, "Optional: angle of incidence of the sun, from the glazing's normal"
    )
    sky_temperature = Input(
        -ZERO_CELSIUS,
        "degC",
        -ZERO_CELSIUS,
        70,
        "Optional: radiant temperature of the sky; below -200, a clear sky is assumed",
    )
    ambient_pressure = Input(
        SEA_LEVEL_PRESSURE, "Pa", 30_000, 120_000, "Optional: barometric pressure at the site"
    )

    incident_solar = Output("W", "Solar radiation incident on the glazing")
    absorbed_solar = Output("W", "Solar radiation absorbed in the glass and the absorber")
    heat_to_air = Output("W", "Heat gain of the air that flows through the device")
    heat_loss = Output("W", "Heat loss to outdoor air and the sky, and through any insulation")
    stored_heat = Output(
        "J", "Heat stored in the glass, the absorber and the air, counted from 0 C"
    )
    efficiency = Output(
        "1", "Thermal efficiency: heat_to_air over incident_solar; it fades to 0 below 50 W/m2"
    )

    def faces(self) -> list[Face]:
        return [Face(self.number("tilt"), self.number("azimuth"))]

    def outline(self) -> Outline:
        raise NotImplementedError

    def density(self, temperature: Expr) -> Expr:
        return air.density(temperature, self.ambient_pressure)

    def sky(self) -> Expr:
        """The sky's temperature as given, or else an estimate."""
        estimate = radiation.clear_sky_temperature(self.ambient_temperature)
        return casadi.if_else(self.sky_temperature < _NO_SKY_GIVEN, estimate, self.sky_temperature)

    def outside_convection_coefficient(self) -> Expr:
        return self.film_in_still_air + self.film_per_wind_speed * self.wind_speed

    def loss_to_outdoors(self, surface: Expr, emissivity: Expr, tilt: Expr) -> Expr:
        """W/m2 from an outer surface to the wind, the sky and the ground."""
        received = radiation.surroundings(self.sky(), self.ambient_temperature, tilt)
        radiated = emissivity * (radiation.black_body(surface) - received)
        convected = self.outside_convection_coefficient() * (surface - self.ambient_temperature)
        return radiated + convected

    def set_efficiency(self, area: Expr, irradiance: Expr, useful: Expr) -> None:
        """Assign `incident_solar`, and the `efficiency` with which it gives `useful` watts."""
        self.incident_solar = area * irradiance
        daylight = smooth.ramp(irradiance / _DAYLIGHT)
        self.efficiency = daylight * useful / (area * casadi.fmax(irradiance, 1e-3 * _DAYLIGHT))
