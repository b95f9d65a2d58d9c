"""A small room model, for studies without a building: one node for the air, one for the fabric."""

from solarchimney_fmu.contract.declarations import Input, Output, Parameter
from solarchimney_fmu.physics import air, smooth
from solarchimney_fmu.rooms.chimney_group import Group

# Per m2 of floor, after the simple hourly method of ISO 13790 and ISO 52016-1.
_SURFACE_CONDUCTANCE = 4.5 * 3.45  # W/K, from the air to all inside surfaces
_AIR_AND_FURNITURE = 10_000.0  # J/K
_HEATER_GAIN = 200.0  # W/K below the set point
_CONVECTIVE_SHARE = 0.5  # of the heat of people and equipment


class Room(Group):
    """A room with its chimneys."""

    kind = "room"

    volume = Parameter(27, "m3", 1, 1e7, "Of the room's air")
    floor_area = Parameter(9, "m2", 0.5, 1e6, "A third of the volume, unless it is given")
    heat_loss = Parameter(1, "W/(m2.K)", 0.01, 50, "Through the fabric, per m2 of floor")
    heat_capacity = Parameter(
        165_000, "J/(m2.K)", 1e4, 2e6, "Per m2 of floor: 80000 is very light, 370000 very heavy"
    )
    infiltration = Parameter(0.3, "1/h", 0, 50, "Air changes that do not depend on the chimney")
    heating_setpoint = Parameter(-90, "degC", -90, 40, "Of an ideal heater; -90 means none")

    ambient_temperature = Input(20, "degC", -90, 70, "Outdoor air")
    ambient_pressure = Input(101_325, "Pa", 30_000, 120_000, "At the site")
    internal_gain = Input(0, "W", 0, 1e10, "From people and equipment")
    solar_gain = Input(0, "W", 0, 1e10, "Through the windows")

    zone_temperature = Output("degC", "Air in the room")
    operative_temperature = Output("degC", "Mean of the air and the fabric")
    heating_rate = Output("W", "From the heater")

    def equations(self) -> None:
        super().equations()
        outdoors, area = self.ambient_temperature, self.floor_area
        inside = self.temperature("air", "Air and furniture", outdoors)
        fabric = self.temperature("fabric", "Walls, floor and ceiling", outdoors)
        for chimney in self.chimneys:
            chimney.connect(room_temperature=inside)

        leaking = (
            self.infiltration / 3600 * self.volume * air.density(inside, self.ambient_pressure)
        )
        aired = (self.mass_flow + leaking) * air.SPECIFIC_HEAT * (outdoors - inside)
        heating = _HEATER_GAIN * area * smooth.maximum(self.heating_setpoint - inside, 0, 0.2)
        to_fabric = _SURFACE_CONDUCTANCE * area * (inside - fabric)
        convected = _CONVECTIVE_SHARE * self.internal_gain
        radiated = self.internal_gain - convected + self.solar_gain
        lost = self.heat_loss * area * (fabric - outdoors)

        air_gain = convected + heating + aired + self.supply_heat_flow - to_fabric
        self.set_rate(inside, air_gain / (_AIR_AND_FURNITURE * area))
        self.set_rate(fabric, (radiated + to_fabric - lost) / (self.heat_capacity * area))
        self.zone_temperature = inside
        self.operative_temperature = (inside + fabric) / 2
        self.heating_rate = heating
