"""The keys of a shaft's branches that follow from the building."""

from typing import NamedTuple

from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.coupling import site_keys
from solarchimney.energyplus.coupling.covered_wall import Door, cover_wall
from solarchimney.energyplus.coupling.room_opening import above, opening_of
from solarchimney.energyplus.coupling.site_keys import ROUGHLY, Findings
from solarchimney.energyplus.coupling.siting import Room
from solarchimney.errors import InputError
from solarchimney.geometry.surfaces import UP, unit
from solarchimney_fmu.models.shaft_layout import HEADROOM


class PlacedBranch(NamedTuple):
    room: Room
    found: Findings
    doors: list[Door]


def place_branch(
    branch: Room, own: Room, of_shaft: Findings, geometry: Geometry, idf: Idf
) -> PlacedBranch:
    """`own` is the room at the shaft's foot. Each room is laid out as that one is, from its floor.

    The keys are those that the branch does not give.
    """
    (site,), shaft, found = branch.sites, own.sites[0].device, Findings()
    device, body, given = site.device, site.placement.body, site.device.model.given
    keys = of_shaft.keys | shaft.model.given
    foot = keys["opening_height"] + keys["stack_height"]

    def like_own(height: float) -> float:
        return min(branch.floor + max(height - own.floor, 0), branch.ceiling)

    opening = given.get("opening_height", like_own(keys["opening_height"]))
    usual = like_own(foot) if foot <= own.ceiling else opening
    grille = opening + given.get("stack_height", max(usual, opening, foot) - opening)
    if (lacking := grille + HEADROOM - foot - body.rise) > 1e-3:
        raise InputError(
            f'{device.place()}: the grille of "{branch.zone}" is {grille:.1f} m above the ground, '
            f'and "{shaft.name}" ends at {foot + body.rise:.1f} m. Make it at least '
            f"{lacking + 0.05:.1f} m taller."
        )
    found.keys |= {"opening_height": round(opening, 6), "stack_height": round(grille - opening, 6)}
    found.keys |= {"duct_length": 0, "duct_loss": 0}
    found.words.append(f"its grille is {above(grille - branch.floor)} the floor")

    upward = unit(body.glazing[0] - body.glazing[1])
    lift = max(grille - foot, 0) / max(float(upward @ UP), 1e-6)
    site_keys.add_duct(found, device, body.moved(lift * upward), branch)
    doors = cover_wall(found, site, branch, geometry, idf, [])

    facing = {k: v for k, v in shaft.model.given.items() if k == "opening_azimuth"}
    in_room = opening_of(branch, geometry.envelope, facing | given | {"opening_height": opening})
    found.keys["opening_azimuth"] = -1 if in_room.azimuth is None else in_room.azimuth
    found.words.append(in_room.words)
    found.notes += in_room.notes
    if not branch.floor - ROUGHLY <= opening <= branch.ceiling + ROUGHLY:
        found.notes.append(site_keys.opening_outside(opening, branch))
    found.keys = {key: value for key, value in found.keys.items() if key not in given}
    return PlacedBranch(branch, found, doors)
