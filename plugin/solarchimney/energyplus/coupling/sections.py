"""The section through each room's chimney, cut from the building's own surfaces."""

from dataclasses import replace

from solarchimney.energyplus.coupling.coupled_building import CoupledBuilding
from solarchimney.energyplus.coupling.placed_chimney import PlacedChimney
from solarchimney.errors import folded
from solarchimney.geometry.cutting import Cut
from solarchimney.geometry.envelope import Envelope
from solarchimney.geometry.surfaces import Points, corners_of, degrees_apart
from solarchimney.report.section import SAME_WAY, CutRoom, Section, bare_section
from solarchimney.report.section_parts import Channels, Opening, Point, foot_of

_ON_OUTLINE = 0.05  # m


def sections_in(coupling: CoupledBuilding) -> dict[str, Section]:
    """By zone. The room of a trained neural network has none."""
    placed = {p.device.name: p for p in (*coupling.chimneys, *coupling.branches)}
    found = {}
    for zone_fmu in coupling.zone_fmus:
        chimney = placed[(zone_fmu.shaft or zone_fmu.devices[0]).name]
        if section := bare_section(zone_fmu.zone, chimney.device, zone_fmu.devices):
            served = [placed[room.name] for room in chimney.device.rooms]
            found[zone_fmu.zone] = _in_building(section, served, coupling.geometry.envelope)
    return found


def _in_building(section: Section, served: list[PlacedChimney], envelope: Envelope) -> Section:
    """`served` has the chimney, and then any branches."""
    body = served[0].body
    opening, roof, shift = section.opening, section.roof, served[0].roof_shift
    if isinstance(section.shape, Channels):
        cut = Cut(body.intake[0], section.shape.azimuth)
    else:
        cut = Cut(body.intake[0], max(served[0].device.model.number("opening_azimuth"), 0))
    rooms = {}
    for placed in served:
        surfaces, model = envelope.of_zone(folded(placed.zone)), placed.device.chimney
        outline = _points(corners_of(cut.through(surfaces).outline(surfaces)))
        grille = max(foot_of(model), body.foot) if placed.device.prefix else body.foot
        rooms[placed.zone] = CutRoom(outline, grille, model.number("duct_length"))
    room = rooms.pop(section.zone)
    if opening is not None:
        opening = opening._replace(wall=_wall_of(opening, room, section.zone, cut, envelope))
    if roof is not None:
        roof = roof._replace(eaves=roof.eaves - shift, top=roof.top - shift)
    drawn = dict.fromkeys([*envelope.surfaces, *envelope.tops])
    return replace(
        section,
        foot=body.foot,
        opening=opening,
        roof=roof,
        has_building=True,
        is_room_aside=cut.through(envelope.of_zone(folded(section.zone))) is not cut,
        room=room,
        other_rooms=list(rooms.values()),
        fabric=[_points(line) for surface in drawn for line in cut.lines(surface)],
    )


def _wall_of(
    opening: Opening, room: CutRoom, zone: str, cut: Cut, envelope: Envelope
) -> float | None:
    """The x of the room's outside wall that faces its way, if that bounds the room in the cut."""
    surfaces, xs = envelope.of_zone(folded(zone)), [x for x, _ in room.outline]
    cut = cut.through(surfaces)
    for wall in surfaces if opening.azimuth is not None else []:
        if wall in envelope.walls and degrees_apart(wall.azimuth, opening.azimuth or 0) <= SAME_WAY:
            for (x, low), (_, high) in cut.lines(wall):
                is_side = min(abs(x - min(xs)), abs(x - max(xs))) < _ON_OUTLINE
                if is_side and low - _ON_OUTLINE <= opening.height <= high + _ON_OUTLINE:
                    return float(x)
    return None


def _points(points: Points) -> list[Point]:
    return [(x, z) for x, z in points.tolist()]
