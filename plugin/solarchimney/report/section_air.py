"""The air's path in a section, from the room's opening to the chimney. All is in points."""

import numpy as np
import shapely

from solarchimney.geometry.surfaces import Points, Shape, nearest_in, unit
from solarchimney.report.drafting import DASHED, FAINT, INK, Sheet, xy
from solarchimney.report.section_key import AIR, DUCT, INLET, OPENING

_INSIDE = 4.0  # from the room's outline
_RIGHT, _UP = np.eye(2)
_BOX = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])


def draw_way_out(sheet: Sheet, room: Shape, intake: Points, has_duct: bool) -> list[Points]:
    """From just inside a room to the chimney, by a level and an upright leg. Returns that way."""
    inner = room.buffer(-min(_INSIDE, 0.9 * room.area / room.length))
    start = nearest_in(inner, intake)
    way, legs = [start, intake], abs(intake - start)
    level_with = np.where(legs == legs.min(), intake, start)
    if legs.min() <= 2 * _INSIDE and room.contains(shapely.Point(level_with)):
        way[0] = level_with
    elif legs.max() > 3 * _INSIDE:
        is_over = room.bounds[0] < intake[0] < room.bounds[2]
        way.insert(1, xy(start[0], intake[1]) if is_over else xy(intake[0], start[1]))
    if has_duct:
        casing = shapely.LineString(way).buffer(3.5, cap_style="flat", join_style="mitre") - room
        for piece in shapely.get_parts(casing) if not casing.is_empty else []:
            sheet.area(shapely.get_coordinates(piece), DUCT, FAINT, lw=0.6, ls=DASHED)
    sheet.line(way, DUCT if has_duct else "white", 4)
    return way


def draw_opening(sheet: Sheet, place: Points, inward: int, has_inlet: bool) -> None:
    """`inward` is 1 in a wall on the left, -1 on the right, and 0 for one that is not cut."""
    if not inward:
        if has_inlet:
            sheet.area(place + _BOX * (9, 6), INLET, INK, lw=0.5)
        sheet.area(place + _BOX * (6.5, 3.5), OPENING, INK, lw=0.5, gid="opening")
        return
    if has_inlet:
        sheet.area(place + _BOX * (3, 5) - 5.5 * inward * _RIGHT, INLET, INK, lw=0.5)
    sheet.area(place + _BOX * (2.5, 4), OPENING, INK, lw=0.5, gid="opening")
    sheet.arrow([place - (away + 6 * has_inlet) * inward * _RIGHT for away in (17, 3)], AIR)


def draw_path(sheet: Sheet, room: Shape, start: Points, inward: int, way_out: list[Points]) -> None:
    """A curve through the room from `start`, and on along the way out."""
    left, low, right, high = room.bounds
    end, leaving = way_out[0], unit(way_out[1] - way_out[0])
    setting_off = np.array([inward or np.sign(end[0] - start[0]) or 1, 0])
    turns_back = setting_off @ leaving < -0.5
    reach = 0.45 * (right - left) if turns_back else 0.5 * abs(end[0] - start[0])
    guides = np.array([start + reach * setting_off, end - max(reach, 12) * leaving])
    guides = np.clip(guides, (left + 2, min(low + 2, start[1])), (right - 2, high - 2))
    share = np.linspace(0, 1, 41)
    weights = [(1 - share) ** (3 - n) * share**n * ways for n, ways in enumerate((1, 3, 3, 1))]
    curve = np.transpose(weights) @ np.array([start, *guides, end])
    sheet.line(curve, AIR, 1.3)
    sheet.arrow(curve[: 14 if turns_back else 21], AIR)
    sheet.arrow(way_out, AIR)
