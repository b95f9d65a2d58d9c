"""An AirflowNetwork's automatic wind pressure coefficients, written out as input.

EnergyPlus takes a node with a pressure of our own only if all nodes are input. So each outside link
gets the node that EnergyPlus would have made for it.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from solarchimney.energyplus.building.airflow_network import CONTROL, MULTIZONE, AirflowNetwork
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import PREFIX
from solarchimney.geometry.surfaces import Surface, degrees_apart

_NAME = f"{PREFIX}wind"
_DIRECTIONS = range(0, 360, 30)
_ROOF, _STEEPEST_ROOF = 4, 45.0
# Akins, Peterka and Cermak (1979), as EnergyPlus reads them: by the ratio of the building's sides,
# for winds from 0 to 180 degrees off the normal.
_TALL_WALLS = {
    0.25: (0.60, 0.54, 0.23, -0.25, -0.61, -0.55, -0.51),
    1.0: (0.60, 0.48, 0.04, -0.56, -0.56, -0.42, -0.37),
    4.0: (0.60, 0.44, -0.26, -0.70, -0.53, -0.32, -0.22),
}
_ROOFS = {
    0.25: (-0.28, -0.69, -0.72, -0.76, -0.72, -0.69, -0.28),
    0.5: (-0.47, -0.52, -0.70, -0.76, -0.70, -0.52, -0.47),
    1.0: (-0.70, -0.55, -0.55, -0.70, -0.55, -0.55, -0.70),
}


def has_surface_averages(network: AirflowNetwork) -> bool:
    """Also if an earlier `attach` wrote them out."""
    links = network.idf.all(f"{MULTIZONE}:Surface")
    return network.setting("wind_pressure_coefficient_type") != "input" or any(
        link["external_node_name"].lower().startswith(_NAME.lower()) for link in links
    )


def write_out(network: AirflowNetwork, geometry: Geometry) -> list[str]:
    """Edits the building, and returns the objects to add."""
    idf, control, listed = network.idf, network.control, len(network.idf.edits)
    as_input = {
        "wind_pressure_coefficient_type": "Input",
        "height_selection_for_local_wind_pressure_calculation": "OpeningHeight",
    }
    objects, axis, ratio = [], 0.0, 1.0
    if control:
        axis = control.number("azimuth_angle_of_long_axis_of_building")
        ratio = control.number("ratio_of_building_width_along_short_axis_to_width_along_long_axis")
        for field, value in as_input.items():
            idf.set_field(control, field, value, "", "")
    else:
        kind = "MultizoneWithoutDistribution"
        objects.append(idf.new(CONTROL, name=_NAME, airflownetwork_control=kind, **as_input))
    objects.append(idf.new(f"{MULTIZONE}:WindPressureCoefficientArray", *_DIRECTIONS, name=_NAME))
    outside = [path for path in network.paths(geometry) if path.is_exterior]
    sides = [_side_of(path.base, axis) for path in outside]
    is_tall = network.setting("building_type") == "highrise"
    objects += [
        idf.new(
            f"{MULTIZONE}:WindPressureCoefficientValues",
            *_coefficients(side, axis, ratio if ratio > 0 else 1, is_tall),
            name=f"{_NAME}_side_{side + 1}",
            airflownetwork_multizone_windpressurecoefficientarray_name=_NAME,
        )
        for side in sorted(set(sides))
    ]
    for number, (path, side) in enumerate(zip(outside, sides, strict=True), start=1):
        idf.set_field(path.item, "external_node_name", f"{_NAME}_{number}", "", "")
        objects.append(
            idf.new(
                f"{MULTIZONE}:ExternalNode",
                name=f"{_NAME}_{number}",
                external_node_height=0,
                wind_pressure_coefficient_curve_name=f"{_NAME}_side_{side + 1}",
            )
        )
    idf.edits[listed:] = [
        "the AirflowNetwork's SurfaceAverageCalculation is written out as Input, with an external "
        f"node for each of {len(outside)} surfaces (a chimney needs a node of its own)"
    ]
    return objects


def _side_of(surface: Surface, axis: float) -> int:
    """EnergyPlus takes the nearest of four, but does not look across north for it."""
    if surface.tilt < _STEEPEST_ROOF:
        return _ROOF
    apart = [abs(surface.azimuth - (axis + 90 * side) % 360) for side in range(4)]
    return int(np.argmin([abs(angle - 360) if angle > 359 else angle for angle in apart]))


def _coefficients(side: int, axis: float, ratio: float, is_tall: bool) -> list[float]:
    normal = axis + 90 * (1 if side == _ROOF else side)
    angles = [degrees_apart(direction, normal) for direction in _DIRECTIONS]
    if side == _ROOF:
        return [_looked_up(_ROOFS, ratio, angle) for angle in angles]
    ratio = 1 / ratio if side % 2 else ratio
    if is_tall:
        return [_looked_up(_TALL_WALLS, 1 / ratio, angle) for angle in angles]
    return [_on_low_wall(math.radians(angle), math.log(ratio)) for angle in angles]


def _looked_up(table: Mapping[float, Sequence[float]], ratio: float, angle: float) -> float:
    at_angle = [np.interp(angle, range(0, 181, 30), row) for row in table.values()]
    return float(np.interp(ratio, list(table), at_angle))


def _on_low_wall(angle: float, log_ratio: float) -> float:
    """Swami and Chandra (1988)."""
    sine, cosine = math.sin(angle / 2), math.cos(angle / 2)
    of_angle = (
        1.248 - 0.703 * sine - 1.175 * math.sin(angle) ** 2 + cosine * (0.769 + 0.717 * cosine)
    )
    of_shape = 0.131 * math.sin(2 * angle * log_ratio) ** 3 + 0.07 * (log_ratio * sine) ** 2
    return 0.6 * math.log(of_angle + of_shape)
