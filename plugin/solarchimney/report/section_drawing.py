"""A dimensioned section through a chimney and its room."""

import numpy as np
import shapely

from solarchimney.geometry.surfaces import Points, Shape, unit
from solarchimney.report import section_air, section_key
from solarchimney.report.broken_scale import BREAK, BrokenScale
from solarchimney.report.display_units import Units
from solarchimney.report.drafting import DASHED, FAINT, INK, LINE_HEIGHT, Sheet, wrapped, xy
from solarchimney.report.plots import Picture
from solarchimney.report.section import CutRoom, Section
from solarchimney.report.section_chimney import DrawnChimney, drawn_chimney
from solarchimney.report.section_fitting import fitted
from solarchimney.report.section_key import AIR, KEY_WIDTH, OTHER_ROOM, ROOM
from solarchimney.report.section_levels import draw_levels, is_as_modelled

_SIZE = (5.6, 3.2)  # inches
_LEGIBLE_ROOM = 16.0  # points; a lower room on a shaft has no arrow
_EARTH = "#e6e0d4"
_NOT_AS_BUILT = "* As modelled: the given heights miss the building's."


def section_drawing(section: Section, units: Units) -> Picture:
    sheet, notes = Sheet(*_SIZE), section_key.notes_of(section)
    notes += [_NOT_AS_BUILT] * (not is_as_modelled(section))
    lines, needed = None, list[str]()
    while lines != needed:  # notes take room from the drawing, and its scale can call for more
        lines = needed
        bottom = 2 + LINE_HEIGHT * len(lines)
        paper = fitted(section, sheet, bottom)
        chimney = drawn_chimney(section, paper)
        notes += [note for note in chimney.notes if note not in notes]
        needed = wrapped(" ".join(notes), sheet.width - KEY_WIDTH - 20)
    opening = _opening_place(section, paper, chimney)
    section_key.draw_key(sheet, section, units, cuts_opening=bool(opening and opening[1]))
    sheet.text((KEY_WIDTH + 8, 2), "\n".join(needed), va="bottom", style="italic")
    _draw_building(sheet, section, paper)
    draw_levels(sheet, section, paper, units, chimney.outlet, opening and opening[0], bottom)
    chimney.draw(sheet)
    _draw_air(sheet, section, paper, chimney, opening)
    chimney.dimension(sheet, units)
    return Picture(section_key.title_of(section), sheet.figure)


def _draw_building(sheet: Sheet, section: Section, paper: BrokenScale) -> None:
    style = {"ls": "-" if section.has_building else DASHED}
    (left, right), ground = paper.across.points[[0, -1]] + (-22, 4), float(paper.up.at(0))
    surface = np.array([(left, ground), (right, ground)])
    sheet.area([*surface, *surface[::-1] - (0, 6)], _EARTH)
    sheet.line(surface, INK, 0.8, gid="ground")
    for room in section.other_rooms:
        sheet.area(_on_paper(room, paper).exterior.coords, OTHER_ROOM, FAINT, lw=1, **style)
    fabric = [p for line in section.fabric for p in paper.shown(shapely.LineString(line))]
    sheet.lines(fabric, FAINT, 1, solid_capstyle="projecting", gid="fabric", **style)
    top = ground
    if section.room:
        outline, weight = _on_paper(section.room, paper), 1.5 if section.has_building else 0.9
        sheet.area(outline.exterior.coords, ROOM, INK, lw=weight, gid="room", **style)
        top = max(top, outline.bounds[3])
    lowest, corners = paper.up.points[0] - 8, np.vstack([surface, *fabric])
    for x in paper.across.breaks:
        highest = max([top, *corners[abs(corners[:, 0] - x) < BREAK, 1]]) + 5
        sheet.break_lines(xy(x, lowest), xy(x, highest), BREAK, 0.65)
    for y in paper.up.breaks:
        sheet.break_lines(xy(left + 14, y), xy(right, y), BREAK, 0.8)


def _on_paper(room: CutRoom, paper: BrokenScale) -> Shape:
    return shapely.Polygon(paper.shown(shapely.Polygon(room.outline))[0]).buffer(0)


def _opening_place(
    section: Section, paper: BrokenScale, chimney: DrawnChimney
) -> tuple[Points, int] | None:
    """With the way into the room, which is 0 if it is drawn as seen beyond the cut."""
    if section.opening is None or section.room is None:
        return None
    outline = _on_paper(section.room, paper)
    height = float(paper.up.at(section.opening.height))
    if section.opening.wall is not None:
        x = float(paper.across.at(section.opening.wall))
        inward = 1 if x < outline.centroid.x else -1
        # In the chimney's own wall, it is then to one side of the chimney.
        if not (inward == 1 and chimney.foot[0] < x and height > chimney.foot[1] - 8):
            return np.array([x, height]), inward
    return xy(_clear_place(outline, paper, chimney), height), 0


def _clear_place(room: Shape, paper: BrokenScale, chimney: DrawnChimney) -> float:
    """An x in the room that is away from breaks and from the chimney's intake."""
    left, _, right, _ = room.bounds
    places = (float(left + share * (right - left)) for share in (0.6, 0.75, 0.45, 0.3, 0.85, 0.15))
    taken = [*paper.across.breaks, chimney.intake(0)[0]]
    return max(places, key=lambda x: min(18, *(abs(x - other) for other in taken)))


def _draw_air(
    sheet: Sheet,
    section: Section,
    paper: BrokenScale,
    chimney: DrawnChimney,
    opening: tuple[Points, int] | None,
) -> None:
    for room in filter(None, [*section.other_rooms, section.room]):
        outline = _on_paper(room, paper)
        intake = chimney.intake((room.grille - section.foot) * paper.scale)
        way = section_air.draw_way_out(sheet, outline, intake, room.duct_length > 0)
        if room is not section.room:
            if outline.bounds[3] - outline.bounds[1] >= _LEGIBLE_ROOM:
                sheet.arrow([way[0] + 8 * unit(way[0] - way[1]), *way], AIR, 0.8, 4)
        elif opening and section.opening:
            section_air.draw_path(sheet, outline, *opening, way)
            section_air.draw_opening(sheet, *opening, section.opening.inlet is not None)
        else:
            start = xy(_clear_place(outline, paper, chimney), outline.centroid.y)
            section_air.draw_path(sheet, outline, start, 0, way)
    chimney.draw_air(sheet)
