"""The reduction of an air heater's test data by Ghritlahre and Prasad (2018), equations 1 to 4."""

import math

from solarchimney.errors import InputError
from solarchimney_fmu.physics import air, flow


def reduce_heater_test(
    *,
    orifice_pressure_drop: float,
    orifice_diameter: float,
    pipe_diameter: float,
    inlet_temperature: float,
    outlet_temperature: float,
    plate_temperature: float,
    length: float,
    width: float,
    gap: float,
    discharge_coefficient: float = 0.61,
) -> dict[str, float]:
    """From one steady test of an air heater whose flow is metered by an orifice after it.

    Returns mass_flow, heat_flow, heat_transfer_coefficient, nusselt_number and reynolds_number.
    """
    mean = (inlet_temperature + outlet_temperature) / 2
    sizes = (orifice_pressure_drop, orifice_diameter, length, width, gap, discharge_coefficient)
    if not (all(0 < size < math.inf for size in sizes) and orifice_diameter < pipe_diameter):
        raise InputError("Sizes and the pressure drop must be above 0, and the pipe the wider.")
    if not -90 < inlet_temperature <= outlet_temperature < plate_temperature < 500:
        raise InputError("In degrees Celsius, the inlet must be coolest and the plate warmest.")
    approach = 1 - (orifice_diameter / pipe_diameter) ** 4
    flux = math.sqrt(2 * air.density(outlet_temperature) * orifice_pressure_drop / approach)
    mass_flow = discharge_coefficient * math.pi / 4 * orifice_diameter**2 * flux
    heat_flow = mass_flow * air.SPECIFIC_HEAT * (outlet_temperature - inlet_temperature)
    coefficient = heat_flow / (length * width * (plate_temperature - mean))
    diameter = flow.hydraulic_diameter(width, gap)
    return {
        "mass_flow": mass_flow,
        "heat_flow": heat_flow,
        "heat_transfer_coefficient": coefficient,
        "nusselt_number": coefficient * diameter / air.conductivity(mean),
        "reynolds_number": mass_flow / (width * gap) * diameter / air.viscosity(mean),
    }
