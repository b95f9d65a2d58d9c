"""Modelled rooms that share a shaft, and so one pressure balance."""

from typing import Any

import casadi

from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.rooms.two_node_room import Room


class RoomsOnShaft(Model):
    """A shaft, as the part `chimney0`, and a room for it and for each of its branches."""

    kind = "rooms_on_shaft"

    def equations(self) -> None:
        """The rooms are `room0` for the chimney's own, `room1` for `branch_1`, and so on."""
        shaft: Any = self.parts["chimney0"]
        shaft.equations()
        for name, room in self.parts.items():
            if isinstance(room, Room):
                number = int(name.removeprefix("room"))
                served = shaft.parts[f"branch_{number}"] if number else shaft
                room.mass_flow = casadi.fabs(served.mass_flow)
                for output in ("supply_heat_flow", "supply_moisture_flow", "back_heat_flow"):
                    setattr(room, output, getattr(served, output))
                served.connect(room_temperature=room.balance_heat())
