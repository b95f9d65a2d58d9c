"""The `[room]` table of a design file: the room that `simulate` ventilates."""

from collections.abc import Mapping

from solarchimney.compliance.occupancy import OccupancySchedule
from solarchimney_fmu.contract.declarations import Parameter
from solarchimney_fmu.rooms.two_node_room import Room

_CEILING_HEIGHT = 3.0  # m


class OccupiedRoom(OccupancySchedule, Room):
    """The room's size and use, and the numbers of its model."""

    equipment_gain = Parameter(
        10, "W/m2", 0, 5000, "Internal heat gain of lights and equipment while the room is occupied"
    )
    window_ratio = Parameter(0.15, "1", 0, 5, "Window-to-floor area ratio")
    window_azimuth = Parameter(
        180, "deg", 0, 360, "Azimuth that the windows face, clockwise from true north"
    )
    window_solar_factor = Parameter(
        0.5, "1", 0, 1, "Solar heat gain coefficient (SHGC, g-value) of the windows"
    )

    def derived_defaults(self) -> Mapping[str, float]:
        if "floor_area" in self.given:
            return {"volume": min(self.number("floor_area") * _CEILING_HEIGHT, 1e7)}
        return {"floor_area": min(max(self.number("volume") / _CEILING_HEIGHT, 0.5), 1e6)}

    def facts(self) -> dict[str, float]:
        sizes = {key: self.number(key) for key in ("volume", "floor_area")}
        return sizes | {"floor_area_is_assumed": "floor_area" not in self.given}


#: The keys that only the room model reads.
MODEL_KEYS = (
    *("heat_loss", "heat_capacity", "infiltration", "heating_setpoint", "equipment_gain"),
    *("window_ratio", "window_azimuth", "window_solar_factor"),
)
