"""A further room on a chimney's shaft: its opening, and its way into the channel."""

import dataclasses
from collections.abc import Mapping
from typing import Self

from solarchimney_fmu.contract.declarations import Input, Output, Parameter, Value
from solarchimney_fmu.contract.model import Component
from solarchimney_fmu.parts.flue import Flue
from solarchimney_fmu.physics.constants import ZERO_CELSIUS

#: m from one room's opening up to the next one's, unless the design or the building says.
STOREY = 3.0
#: degC; a room's temperature below this is not given.
NO_ROOM_GIVEN = -200.0
#: The keys that a branch takes from its chimney, unless it gives them.
INHERITED = (
    *("opening_area", "opening_discharge_coefficient", "opening_azimuth"),
    *("opening_pressure_coefficient", "inlet_loss", "inlet_area_ratio", "duct_area"),
    *("backdraught_damper", "backdraught_opening_pressure", "damper_leakage"),
)


def _as_of_chimney(declared: Parameter, description: str) -> Parameter:
    return dataclasses.replace(declared, description=description)


class Branch(Component):
    """A further room on the same shaft."""

    kind = "branch"

    opening_area = Flue.opening_area
    opening_discharge_coefficient = Flue.opening_discharge_coefficient
    opening_azimuth = Flue.opening_azimuth
    opening_pressure_coefficient = Flue.opening_pressure_coefficient
    opening_height = Flue.opening_height
    stack_height = _as_of_chimney(
        Flue.stack_height, "Height of the room's grille in the shaft, above the room's opening"
    )
    inlet_loss = _as_of_chimney(
        Flue.inlet_loss, "Loss coefficient of the room's grille, for the entry and the turn"
    )
    inlet_area_ratio = _as_of_chimney(
        Flue.inlet_area_ratio, "Free area of the room's grille, over the shaft's width x gap"
    )
    duct_length = _as_of_chimney(Flue.duct_length, "Length of a duct from the room to its grille")
    duct_area = Flue.duct_area
    duct_loss = Flue.duct_loss
    backdraught_damper = dataclasses.replace(
        Flue.backdraught_damper, description="Whether a flap stops the shaft's air from entering"
    )
    backdraught_opening_pressure = Flue.backdraught_opening_pressure
    damper_leakage = Flue.damper_leakage
    wall_share = Parameter(
        0, "1", 0, 1, "Share of the whole absorber's back that is this room's wall or roof"
    )

    room_temperature = Input(
        -ZERO_CELSIUS,
        "degC",
        -ZERO_CELSIUS,
        100,
        "Optional: air temperature of this room; below -200, that of the chimney's own room",
    )
    damper = Flue.damper
    other_flow = Flue.other_flow

    mass_flow = Output("kg/s", "Mass flow of air, positive out of the room and into the shaft")
    outdoor_air_flow = Output(
        "kg/s", "Mass flow of outdoor air into the room, by its opening or down the shaft"
    )
    used_air_flow = Output("kg/s", "Mass flow of other rooms' air from the shaft into the room")
    supply_temperature = Flue.supply_temperature
    supply_heat_flow = Flue.supply_heat_flow
    supply_moisture_flow = Flue.supply_moisture_flow
    back_heat_flow = Flue.back_heat_flow
    damper_position = Flue.damper_position
    damper_demand = Flue.damper_demand
    stack_pressure = Flue.stack_pressure
    wind_pressure = Flue.wind_pressure
    opening_pressure_drop = Flue.opening_pressure_drop

    def grille_height(self) -> float:
        """m above the ground."""
        return self.number("opening_height") + self.number("stack_height")

    def on(self, chimney: Mapping[str, Value], number: int) -> Self:
        """A copy with the defaults that follow from its chimney's keys. `number` counts from 1."""
        found = {key: chimney[key] for key in INHERITED}
        if not self.given.get("backdraught_damper", True):
            found["backdraught_opening_pressure"] = 0.0
        if self.given.get("backdraught_opening_pressure"):
            found["backdraught_damper"] = True
        own = chimney["stack_height"]
        opening = self.given.get("opening_height", chimney["opening_height"] + number * STOREY)
        # A foot that is above its own storey says nothing of where a room's grille is.
        usual, to_foot = own * (own <= STOREY), chimney["opening_height"] + own - opening
        found |= {"opening_height": opening, "stack_height": max(usual, to_foot)}
        if to_foot >= usual:
            found["duct_length"] = max(chimney["duct_length"] + to_foot - own, 0)
            found["duct_loss"] = chimney["duct_loss"]
        twin = type(self)(self.given, **self.parts)
        twin.settings |= found | self.given
        return twin
