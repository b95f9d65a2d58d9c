"""The heights in a section: named levels on its right, and the dimensions between them."""

import itertools

from solarchimney.geometry.surfaces import Points
from solarchimney.report.broken_scale import BrokenScale
from solarchimney.report.display_units import Units
from solarchimney.report.drafting import FAINT, LINE_HEIGHT, Sheet, spread, text_width, xy
from solarchimney.report.section import Section
from solarchimney.report.section_key import LEVEL, length_text

#: Points.
LEVELS_WIDTH = 86.0
_LANES, _ELBOW, _WORDS = (13.0, 27.0), 31.0, 38.0  # from the left of that width
_CENTRE_LINE = (0, (7, 2, 1, 2))


def is_as_modelled(section: Section) -> bool:
    """Whether the outlet is drawn as far from the opening and the roof as the model has it."""
    return all(abs(abs(section.outlet - z) - size) < LEVEL for _, z, size in _to_outlet(section))


def _to_outlet(section: Section) -> list[tuple[float, float, float]]:
    """Of each dimension: its lane, the level at its other end, and its size in the model."""
    found = []
    if roof := section.roof:
        over_eaves = section.outlet_over_roof + roof.top - roof.eaves
        level, over = (
            (roof.eaves, over_eaves) if over_eaves < 0 else (roof.top, section.outlet_over_roof)
        )
        found.append((_LANES[0], level, abs(over)))
    if section.opening:
        found.append((_LANES[1], section.opening.height, section.outlet_over_opening))
    return found


def draw_levels(
    sheet: Sheet,
    section: Section,
    paper: BrokenScale,
    units: Units,
    outlet: Points,
    opening: Points | None,
    bottom: float,
) -> None:
    """`outlet` and `opening` are on paper, and nothing is written below `bottom`."""
    edge = sheet.width - LEVELS_WIDTH
    left, right = outlet[0] + 3, paper.across.points[-1]
    levels = [("Outlet", section.outlet, left), ("Ground", 0.0, right)]
    if roof := section.roof:
        if roof.top > roof.eaves + LEVEL:
            levels += [("Roof top", roof.top, left), ("Eaves", roof.eaves, left)]
        else:
            levels.append(("Roof", roof.top, left))
    if section.opening and opening is not None:
        levels.append(("Opening", section.opening.height, opening[0] + 6))
    if section.room and section.has_building:
        floor = min(z for _, z in section.room.outline)
        levels += [("Floor", floor, right)] * (abs(floor) >= LEVEL)

    levels.sort(key=lambda level: (round(level[1], 2), level[0] not in ("Ground", "Floor")))
    heights = paper.up.at([height for _, height, _ in levels]).tolist()
    places = spread(heights, 2 * LINE_HEIGHT + 2, bottom + LINE_HEIGHT, sheet.height - LINE_HEIGHT)
    for (name, height, start), y, place in zip(levels, heights, places, strict=True):
        layer = {"zorder": 1 if name == "Opening" else 0, "gid": name}  # others end at the room
        sheet.line([(start, y), (edge + _ELBOW, y)], FAINT, 0.5, ls=_CENTRE_LINE, **layer)
        sheet.line([(edge + _ELBOW, y), (edge + _WORDS - 1, place)], FAINT, 0.5)
        figure = units.text(
            height, "m", "+z.1f" if units.is_inch_pound or height >= 100 else "+z.2f"
        )
        words = name if name == "Ground" else f"{name}\n{figure}"
        sheet.text((edge + _WORDS, place), words.replace("-", "\N{MINUS SIGN}"))
    for lane, level, size in _to_outlet(section):
        is_true = abs(abs(section.outlet - level) - size) < LEVEL
        if size >= LEVEL or not is_true:
            words = length_text(size, units) + "*" * (not is_true)
            _dimension(sheet, edge + lane, paper.up.at([level, section.outlet]), words, heights)


def _dimension(sheet: Sheet, x: float, ends: Points, words: str, levels: list[float]) -> None:
    """Its figure keeps between the lines of `levels` if it can, and else stands past a tick."""
    low, high = sorted(ends)
    sheet.dimension(xy(x, low), xy(x, high), xy(0, 0))
    crossed = [low, *(y for y in levels if low < y < high), high]
    longest = max(itertools.pairwise(crossed), key=lambda span: span[1] - span[0])
    size = text_width(words) + 3
    middle = sum(longest if longest[1] - longest[0] >= size else (low, high)) / 2
    if high - low < size:
        way = 1 if high + size + 4 < sheet.height else -1
        middle = (high if way > 0 else low) + way * (size / 2 + 3)
        sheet.line([(x, low), (x, middle + way * size / 2)])
    sheet.figure_along(xy(x, middle), 90, words)
