"""A small room model, for studies without a building: one node for the air, one for the fabric."""

from solarchimney_fmu.contract.declarations import Input, Output, Parameter
from solarchimney_fmu.physics import Expr, air, conduction, smooth
from solarchimney_fmu.rooms.chimney_group import ChimneyGroup

# Per m2 of floor, after the simple hourly method of ISO 13790 and ISO 52016-1.
_SURFACE_CONDUCTANCE = 4.5 * 3.45  # W/K, from the air to all inside surfaces
_AIR_AND_FURNITURE = 10_000.0  # J/K
_HEATER_GAIN = 200.0  # W/K below the set point
_CONVECTIVE_SHARE = 0.5  # of the heat of people and equipment


class Room(ChimneyGroup):
    """A room with its chimneys."""

    kind = "room"

    volume = Parameter(27, "m3", 1, 1e7, "Air volume of the room")
    floor_area = Parameter(
        9, "m2", 0.5, 1e6, "Floor area of the room; by default, for a ceiling height of 3 m"
    )
    heat_loss = Parameter(
        1, "W/(m2.K)", 0.01, 50, "Heat loss coefficient of the fabric, per m2 of floor"
    )
    heat_capacity = Parameter(
        165_000,
        "J/(m2.K)",
        1e4,
        2e6,
        "Thermal mass per m2 of floor: 80000 is very light, 370000 very heavy",
    )
    infiltration = Parameter(
        0.3, "1/h", 0, 50, "Constant infiltration rate, in air changes per hour (ACH)"
    )
    heating_setpoint = Parameter(
        -90, "degC", -90, 40, "Set point of an ideal heater; -90 means no heater"
    )

    ambient_temperature = Input(20, "degC", -90, 70, "Outdoor dry-bulb temperature")
    ambient_pressure = Input(101_325, "Pa", 30_000, 120_000, "Barometric pressure at the site")
    internal_gain = Input(0, "W", 0, 1e10, "Internal heat gain from people and equipment")
    solar_gain = Input(0, "W", 0, 1e10, "Solar heat gain through the windows")

    zone_temperature = Output("degC", "Air temperature of the room")
    operative_temperature = Output(
        "degC", "Operative temperature: the mean of the air and the fabric"
    )
    heating_rate = Output("W", "Heat output of the heater")

    def equations(self) -> None:
        super().equations()
        inside = self.balance_heat()
        for chimney in self.chimneys:
            chimney.connect(room_temperature=inside)

    def balance_heat(self) -> Expr:
        """From the air and heat that it gets by chimney. Returns the air's temperature."""
        outdoors, area = self.ambient_temperature, self.floor_area
        inside = self.temperature("air", "Temperature of the air and furniture", outdoors)
        fabric = self.temperature("fabric", "Temperature of the walls, floor and ceiling", outdoors)

        infiltration_flow = (
            self.infiltration / 3600 * self.volume * air.density(inside, self.ambient_pressure)
        )
        ventilation_gain = (
            (self.mass_flow + infiltration_flow) * air.SPECIFIC_HEAT * (outdoors - inside)
        )
        heating = _HEATER_GAIN * area * smooth.maximum(self.heating_setpoint - inside, 0, 0.2)
        to_fabric = _SURFACE_CONDUCTANCE * area * (inside - fabric)
        convected = _CONVECTIVE_SHARE * self.internal_gain
        convected += (1 - conduction.INSIDE_RADIANT_SHARE) * self.back_heat_flow
        radiated = self.internal_gain + self.back_heat_flow - convected + self.solar_gain
        lost = self.heat_loss * area * (fabric - outdoors)

        air_gain = convected + heating + ventilation_gain + self.supply_heat_flow - to_fabric
        self.set_rate(inside, air_gain / (_AIR_AND_FURNITURE * area))
        self.set_rate(fabric, (radiated + to_fabric - lost) / (self.heat_capacity * area))
        self.zone_temperature = inside
        self.operative_temperature = (inside + fabric) / 2
        self.heating_rate = heating
        return inside
