"""Makes chimneys elements of a building's AirflowNetwork."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

from solarchimney.design.design import Device
from solarchimney.energyplus.building.airflow_network import AirflowNetwork
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.coupling import surface_averages
from solarchimney.energyplus.coupling.network_links import NetworkLink, place_link
from solarchimney.energyplus.coupling.placed_chimney import PlacedChimney
from solarchimney.errors import InputError, folded
from solarchimney_fmu.contract.model import Model, from_recipe
from solarchimney_fmu.models.trained_network import TrainedNetwork
from solarchimney_fmu.parts.network_link import ChimneyLink, OpeningLink

_SPARE = 2.0  # of a link's area, for dense air and losses under one dynamic pressure
_LINKS = ("link", "opening_link")
_OCCUPANTS = "occupant_ventilation_control_name"


def prepare_network(network: AirflowNetwork, geometry: Geometry, zones: Sequence[str]) -> list[str]:
    """The edits that leave its own flows as they were. Returns the objects to add."""
    idf, why = network.idf, "the zone's occupants must not work the chimney's damper"
    for zone in zones:
        node = network.node_of(zone)
        if not node or not node[_OCCUPANTS]:
            continue
        label = "Occupant Ventilation Control Name"
        for path in network.paths(geometry):
            is_own = path.is_window_or_door and path.base.zone == folded(zone)
            if is_own and not path.item[_OCCUPANTS]:
                idf.set_field(path.item, _OCCUPANTS, node[_OCCUPANTS], label, "from its zone")
        idf.set_field(node, _OCCUPANTS, "", label, why)
    if surface_averages.has_surface_averages(network):
        return surface_averages.write_out(network, geometry)
    return []


def joined(
    chimneys: Sequence[PlacedChimney], network: AirflowNetwork, geometry: Geometry
) -> list[PlacedChimney]:
    """Those of one zone or shaft, each with its links and the parts of its model for them."""
    shaft = chimneys[0].device
    share = 1.0 if shaft.branches else 1 / len(chimneys)
    found = [_joined(placed, network, geometry, share) for placed in chimneys]
    if not shaft.branches:
        return [replace(one, device=one.device.changed({}, **parts)) for one, parts in found]
    (_, parts), *of_branches = found
    for one, own_parts in of_branches:
        name = one.device.prefix[:-1]
        parts[name] = shaft.model.parts[name].recipe()
        parts[name]["parts"] |= own_parts
    rooms = shaft.changed({}, **parts).rooms
    return [replace(one, device=device) for (one, _), device in zip(found, rooms, strict=True)]


def without_links(device: Device) -> Device:
    """As it was before it joined a network, with the design's own opening."""

    def stripped(recipe: dict[str, Any]) -> dict[str, Any]:
        parts = recipe["parts"].items()
        return recipe | {"parts": {n: stripped(part) for n, part in parts if n not in _LINKS}}

    return replace(device, model=cast(Model, from_recipe(stripped(device.model.recipe()))))


def _joined(
    placed: PlacedChimney, network: AirflowNetwork, geometry: Geometry, share: float
) -> tuple[PlacedChimney, dict[str, Any]]:
    """With its links, and the recipes of the parts that its model needs."""
    device, model = placed.device, placed.device.chimney
    if isinstance(model, TrainedNetwork):
        raise InputError(
            f'{device.place("type")}: "{device.name}" is a neural network without a pressure '
            f"balance, so it cannot join the AirflowNetwork of {network.idf.path}. Use a physical "
            "model, or chimney_ann."
        )
    height = model.number("opening_height")

    def link(part: str, area: float, has_flap: bool = False) -> NetworkLink:
        return place_link(
            network,
            geometry,
            name=placed.named(part),
            prefix=f"{part}.",
            zone=placed.zone,
            height=height,
            largest_area=_SPARE * area,
            has_flap=has_flap,
        )

    area = model.section() * model.number("flow_factor")
    links = [link("link", area, model.backdraught_damper)]
    parts = {"link": ChimneyLink({"depth": round(height - links[0].height, 6)}).recipe()}
    words = "the room's openings are those of the AirflowNetwork, and not the design's"
    if network.node_of(placed.zone) is None or model.inlet is not None:
        area = math.prod(map(model.number, ("opening_area", "opening_discharge_coefficient")))
        links.append(link("opening_link", area))
        keys = {"depth": round(height - links[1].height, 6), "share": share}
        parts["opening_link"] = OpeningLink(keys).recipe()
        words = "that opening is added to the AirflowNetwork, and shuts with the damper"
    said = [
        sentence
        for sentence in placed.position.split("; ")
        if len(links) > 1 or not sentence.startswith("the room's opening is taken")
    ]
    position = "; ".join([*said, words])
    notes = [note for note in placed.notes if len(links) > 1 or "opening_azimuth" not in note]
    return replace(placed, links=links, position=position, notes=notes), parts
