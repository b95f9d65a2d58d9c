"""What the devices on a room's inlet share. Each also runs alone, with its flow given."""

from solarchimney_fmu.declarations import Expr, HeldInput, Input, Output
from solarchimney_fmu.model import Model


class Inlet(Model):
    """A device that air passes on its way into a room."""

    mass_flow = HeldInput(0, "kg/s", -1e4, 1e4, "Air through the device; negative is backwards")
    inlet_temperature = Input(20, "degC", -90, 150, "Air that enters, whichever way it flows")

    outlet_temperature = Output("degC", "Air that leaves")
    pressure_drop = Output("Pa", "Across the device, with the sign of the flow")
    heat_flow = Output("W", "Sensible heat that the air gains; negative when it is cooled")

    def humidity_change(self) -> Expr:
        """The water that a kilogram of air gains on its way through, kg."""
        return 0.0
