"""solarchimney.tubes_needed. It has no command."""

import math
from typing import Any

from solarchimney.design.reader import read_design
from solarchimney.errors import InputError, warn
from solarchimney_fmu.models.tube_bank import TubeBank
from solarchimney_fmu.physics.air import SPECIFIC_HEAT


def tubes_needed(
    mass_flow: float, inlet_temperature: float, outlet_temperature: float, **keys: Any
) -> dict[str, float]:
    """The fewest rows of a plain tube bank that bring dry air to `outlet_temperature`.

    `keys` are those of a `tube_bank`, such as tubes_per_row and water_temperature. Returns rows,
    tubes, and that bank's outlet_temperature, heat_flow and pressure_drop.
    """
    if "rows" in keys or str(keys.get("arrangement")).lower().startswith("design"):
        raise InputError(
            "It finds the rows of a plain bank. Leave out rows and any baffled design."
        )
    (device,) = read_design({"device": [{"type": TubeBank.kind} | keys]}).devices
    water = device.model.number("water_temperature")
    low, high = sorted((water, inlet_temperature))
    if not (0 < mass_flow < 1e4 and -90 <= low < outlet_temperature < high <= 150):
        raise InputError(
            "The mass flow must be above 0, and the outlet temperature between the inlet's "
            f"({inlet_temperature:g} C) and the water's ({water:g} C)."
        )
    wanted = math.log((inlet_temperature - water) / (outlet_temperature - water))
    for rows in range(1, int(TubeBank.rows.maximum) + 1):
        bank = TubeBank(device.model.given | {"rows": rows}).with_numbers()
        if (units := bank.transfer_units(mass_flow, (inlet_temperature + water) / 2)) >= wanted:
            leaving = water + (inlet_temperature - water) * math.exp(-units)
            warn(device.advice())
            return {
                "rows": rows,
                "tubes": rows * int(bank.tubes_per_row),
                "outlet_temperature": leaving,
                "heat_flow": mass_flow * SPECIFIC_HEAT * (leaving - inlet_temperature),
                "pressure_drop": float(
                    bank.pressure_loss(mass_flow, (inlet_temperature + leaving) / 2)
                ),
            }
    raise InputError(f"{rows} rows are not enough. Give it more tubes_per_row, or longer tubes.")
