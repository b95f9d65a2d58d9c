"""The scale at which a section fits its sheet, and what breaks leave out."""

import numpy as np
import shapely

from solarchimney.report import broken_scale
from solarchimney.report.broken_scale import BrokenScale, Span
from solarchimney.report.drafting import Sheet
from solarchimney.report.section import Section
from solarchimney.report.section_key import KEY_WIDTH, LEVEL
from solarchimney.report.section_levels import LEVELS_WIDTH
from solarchimney.report.section_parts import Channels

# Points kept free beside the building and the chimney, for dimensions and arrows.
_LEFT, _RIGHT, _ABOVE, _BELOW = 48.0, 10.0, 36.0, 10.0
_BEYOND, _BESIDE_BREAK = 0.3, 0.7  # m that are shown past a wall, and beside a break
# The scale may shrink to these shares, to do without a break across the room or in the height,
# while the gap keeps so many points.
_SMALLER_ACROSS, _SMALLER_UP, _LEGIBLE_GAP = 0.7, 0.6, 4.0
# A break spoils a pitched roof, and says nothing of a room whose depth is not known.
_SMALLEST, _FAINT_GAP = 0.35, 2.5
_OVER_OUTLET = 1.2  # m that are kept whole, for the gap's dimension


def _is_pitched(section: Section) -> bool:
    return section.roof is not None and section.roof.top > section.roof.eaves + LEVEL


def _needed(section: Section) -> tuple[list[Span], list[Span]]:
    """Across and up. The chimney is whole, and so is the room's height, but not its depth."""
    left, low, right, high = shapely.MultiPoint(section.shape.corners(section.foot)).bounds
    across, up = [(left, right)], [(low, high)]
    for room in filter(None, [section.room, *section.other_rooms]):
        left, low, right, high = shapely.MultiPoint(room.outline).bounds
        across += [(x - _BEYOND, x + _BEYOND) for x in (left, right)]
        up.append((low, high))
    if _is_pitched(section):  # a break through the ridge would make the roof look lower
        left, right = np.min(across), np.max(across)
        over = [(z, x) for line in section.fabric for x, z in line if left < x < right]
        across += [(x - 1e-3, x + 1e-3) for _, x in sorted(over)[-1:]]
    levels = [0.0, *(section.roof[:2] if section.roof else ())]
    levels += [section.opening.height] if section.opening else []
    up += [(z, z) for z in levels]
    up.append((section.outlet, min(section.outlet + _OVER_OUTLET, float(np.max(up)))))
    return across, [(low - 1e-3, high + 1e-3) for low, high in up]  # so that none is clipped


def fitted(section: Section, sheet: Sheet, bottom: float) -> BrokenScale:
    """It keeps above `bottom`."""
    across, up = _needed(section)
    bottom += _BELOW
    start, end = KEY_WIDTH + _LEFT, sheet.width - LEVELS_WIDTH - _RIGHT
    width, height = end - start, sheet.height - _ABOVE - bottom
    scale = largest = min(
        broken_scale.largest_scale(up, height, _BESIDE_BREAK),
        broken_scale.largest_scale(across, width, _BESIDE_BREAK),
    )
    gap = min(section.shape.gaps) if isinstance(section.shape, Channels) else np.inf
    is_plain = section.has_building and not _is_pitched(section)
    smaller, legible = (_SMALLER_ACROSS, _LEGIBLE_GAP) if is_plain else (_SMALLEST, _FAINT_GAP)
    for spans, size, share in ((across, width, smaller), (up, height, _SMALLER_UP)):
        whole = size / float(np.ptp(spans)) - 1e-9
        if whole >= share * largest and whole * gap >= legible:
            scale = min(scale, whole)
    return BrokenScale(
        broken_scale.filling(across, scale, width).centred((start + end) / 2),
        broken_scale.filling(up, scale, height).centred(bottom + height / 2),
        scale,
    )
