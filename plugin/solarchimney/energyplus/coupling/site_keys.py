"""The keys of a chimney that follow from its place, each with its words and its warnings."""

from dataclasses import dataclass, field

from solarchimney.design.design import Device
from solarchimney.energyplus.coupling.room_opening import RoomOpening, above
from solarchimney.energyplus.coupling.siting import Room, Site
from solarchimney.geometry.body import Body
from solarchimney.geometry.duct import BEND_LOSS, duct_to
from solarchimney.geometry.envelope import Envelope
from solarchimney.geometry.roofline import Roofline, roofline_at
from solarchimney_fmu.models.trained_network import TrainedNetwork
from solarchimney_fmu.parts.chimney import Chimney
from solarchimney_fmu.physics.wind_pressure import STEP_HEIGHT

_LEAST_STOREY = 3.0  # m
#: m by which a given height may miss the geometry without a warning.
ROUGHLY = 0.75
_LOWEST_ROOF = 0.01  # m; to the FMU, a height of 0 is not known


@dataclass
class Findings:
    """What the building says of one chimney. A key that the design gives is never replaced."""

    keys: dict[str, float] = field(default_factory=dict)
    words: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    #: m by which the roof's keys are raised, to follow a foot that given heights misplace.
    roof_shift: float = 0.0


def add_duct(found: Findings, device: Device, body: Body, room: Room) -> None:
    chimney = device.chimney
    if (duct := duct_to(body, room.surfaces)) is None:
        return
    if isinstance(chimney, TrainedNetwork):
        found.notes.append(
            f'it needs a duct of {duct.length:.1f} m from "{room.zone}", which a neural network '
            "cannot take into account. Its flow is that of the chimney that it was trained on."
        )
        return
    found.keys |= {"duct_length": round(duct.length, 3), "duct_loss": duct.bends * BEND_LOSS}
    words = f"a duct of {duct.length:.1f} m{' with a bend' * duct.bends} leads to it"
    if "duct_length" in chimney.given:
        words = (
            f"it is {duct.length:.1f} m from the zone, and its duct has the given length of "
            f"{chimney.number('duct_length'):g} m"
        )
    found.words.append(words)


def add_opening(found: Findings, site: Site, room: Room, opening: RoomOpening) -> None:
    chimney, foot = site.device.chimney, site.placement.body.foot
    stack = float(chimney.given.get("stack_height", max(foot - opening.height, 0)))
    found.keys |= {"opening_height": round(opening.height, 6), "stack_height": round(stack, 6)}
    if opening.azimuth is not None:
        found.keys["opening_azimuth"] = opening.azimuth
    found.words.append(opening.words)
    if site is room.sites[0]:
        found.notes += opening.notes
    if abs(foot - stack - opening.height) > ROUGHLY:
        found.notes.append(
            f"its foot is {above(foot - opening.height)} the room's opening, but its stack_height "
            f"is {stack:g}. Remove stack_height and opening_height, to take them from the building."
        )
    elif site is not room.sites[0] or (
        room.floor - ROUGHLY <= opening.height <= room.ceiling + ROUGHLY
    ):
        return
    elif "opening_height" in chimney.given:
        found.notes.append(opening_outside(opening.height, room))
    else:
        found.notes.append(
            f"its foot is {above(foot - room.floor)} the floor, so a stack_height of {stack:g} "
            f'puts the opening outside "{room.zone}", and its draught is wrong. Remove '
            "stack_height and opening_height, to take them from the building, or move it."
        )


def opening_outside(height: float, room: Room) -> str:
    return (
        f'an opening_height of {height:g} is outside "{room.zone}", whose floor is '
        f"{above(room.floor)} the ground. It counts from the ground, not from the floor."
    )


def add_roof(found: Findings, site: Site, room: Room, envelope: Envelope) -> None:
    """After `add_opening`."""
    chimney, body = site.device.chimney, site.placement.body
    given, outlet = chimney.given, float(body.outlet[2])
    if (roofline := roofline_at(body, envelope)) is None:
        found.notes.append("the model has no roof or ceiling at all. Give roof_height.")
        return
    eaves, top = _heights(roofline, chimney, body, room, found.notes)
    # Where the given heights miss the geometry, the outlet must still clear the roof as it does.
    keys = found.keys | given
    error = float(keys["opening_height"]) + float(keys["stack_height"]) - body.foot
    if given.keys() & {"roof_height", "eaves_height"}:
        outlet, error = outlet + error, 0
    found.roof_shift = error
    found.keys |= {
        "eaves_height": round(max(eaves + error, _LOWEST_ROOF), 6),
        "roof_height": round(max(top + error, _LOWEST_ROOF), 6),
        "roof_pitch": roofline.pitch,
    }
    if roofline.wall_azimuth is not None:
        found.keys["outlet_azimuth"] = roofline.wall_azimuth

    whose = f' of the taller part beside it ("{roofline.surface.name}")' * roofline.is_neighbour
    if outlet >= eaves + STEP_HEIGHT - 1e-6:
        part = "the top of the roof" if top > eaves + 0.5 and roofline.pitch else "the roof"
        found.words.append(f"its outlet is {above(outlet - top)} {part}{whose}")
    else:
        found.words.append(f"its outlet is {above(outlet - eaves)} the eaves{whose}")


def _heights(
    roofline: Roofline, chimney: Chimney, body: Body, room: Room, notes: list[str]
) -> tuple[float, float]:
    """Of the eaves and of the top."""
    given, eaves, top = chimney.given, roofline.eaves, roofline.top
    if given.get("roof_height") or given.get("eaves_height"):
        if 0 < given.get("roof_height", 0) < top - ROUGHLY:
            notes.append(
                f"its roof_height is {given['roof_height']:g}, but the top of the building's roof "
                f"is {top:.1f} m above the ground there. Remove it, to take it from the building."
            )
        # A higher roof lifts the eaves with it. A lower one is flatter, and keeps them.
        below_roof = max(chimney.number("roof_height") - (top - eaves), eaves)
        eaves, top = (
            float(given.get("eaves_height") or min(below_roof, chimney.number("roof_height"))),
            float(given.get("roof_height") or chimney.number("eaves_height") + (top - eaves)),
        )
        return eaves, max(top, eaves)
    stands_on_it = roofline.is_beneath_outlet and body.foot >= eaves - STEP_HEIGHT
    if not roofline.surface.outdoors:
        missing = f'the model ends at the ceiling "{roofline.surface.name}", with no roof over it'
        if stands_on_it:
            notes.append(
                f"{missing}, and that is taken as the roof. If there are storeys above, give "
                "their height as stack_height and duct_length, and give roof_height."
            )
        else:
            storey = max(room.ceiling - room.floor, _LEAST_STOREY)
            eaves, top = eaves + storey, top + storey
            notes.append(f"{missing}, so one more storey is assumed. Give roof_height.")
    # However low it is, an outlet on a roof is not on a wall.
    return min(eaves, float(body.outlet[2]) - STEP_HEIGHT) if stands_on_it else eaves, top
