"""The ideals that a chimney's results rest on because its design and its weather do not say."""

import pandas as pd

from solarchimney.design.design import Device
from solarchimney.results.flap import has_ideal_flap

_MOSTLY_KNOWN = 0.1  # the share of windy steps that may lack a direction


def assumptions(columns: pd.DataFrame, device: Device) -> list[str]:
    """Their names, as summary.json has them. `columns` are the chimney's own."""
    keys, found = device.model.settings, []
    if "fixed_pressure_coefficients" not in keys:  # a neural network without a pressure balance
        return ["ideal_flap"] * has_ideal_flap(device)
    model = device.chimney
    has_opening = model.link is None or model.opening_link is not None
    if model.link is not None and any(map(has_ideal_flap, device.rooms)):
        found.append("ideal_flap_in_network")
    windy = columns["wind_speed"] > 0
    if windy.any() and not keys["fixed_pressure_coefficients"]:
        if keys["wind_pressure_table"] is None:
            found += ["outlet_clears_roof"] * (not keys["roof_height"] and not keys["eaves_height"])
            found += ["opening_faces_any_way"] * (has_opening and keys["opening_azimuth"] < 0)
        direction = columns.get("wind_direction")
        if direction is None or (direction[windy] < 0).mean() > _MOSTLY_KNOWN:
            found.append("wind_from_any_direction")
    if keys.get("frame_fraction") == 0 and "frame_fraction" not in device.model.given:
        found.append("no_frame")
    return found
