"""Whether blocks fit on one printed page, as `page.css` lays them out. No browser is at hand."""

import textwrap
from collections.abc import Iterable

from solarchimney.report.html_page import Block, Grid, Heading, Items, Paragraph

#: Of a Letter page, its lines; and of an A4 page, the letters in a line.
_LINES, _LETTERS = 61.5, 116
_SIZES = {"lead": 1.15, "note": 0.88, "small": 0.88, "matrix small": 0.88}
_TITLE_SIZE, _BOLD = 1.9, 1.15
_LEAST_NAME, _PADDING = 13, 2  # letters


def fits(title: str, blocks: Iterable[Block]) -> bool:
    heading = _TITLE_SIZE * _wrapped(title, _LETTERS / _TITLE_SIZE / _BOLD) + 1.5
    return heading + sum(map(_lines, blocks)) <= _LINES


def _lines(block: Block) -> float:
    size = _SIZES.get(getattr(block, "style", ""), 1)
    match block:
        case Heading():
            return 1.5
        case Paragraph(text) if text:
            return size * _wrapped(text, _LETTERS / size) + 0.45
        case Items(items) if items:
            return sum(_wrapped(item, _LETTERS - 6) for item in items) + 1
        case Grid(header, rows) if rows:
            widths = _widths(block, _LETTERS / size)
            top, *tall = (max(map(_wrapped, row, widths)) for row in (header, *rows))
            return 0.8 + size * (0.8 * top + sum(0.37 + 0.92 * lines for lines in tall))
    return 0


def _widths(grid: Grid, letters: float) -> list[float]:
    """Each column gets its longest word, and a share of the rest by what it lacks."""
    least, most, sizes = [], [], []
    for place, cells in enumerate(zip(grid.header, *grid.rows, strict=True)):
        word = max(len(word) for cell in cells for word in cell.split(" "))
        if grid.holds_numbers(place):
            word = max(word, *map(len, cells[1:]))
        is_narrow = grid.holds_numbers(place) and "matrix" in grid.style
        sizes.append(_BOLD if any(map(grid.tone, cells)) else 1)
        least.append(word * sizes[-1] if place else _LEAST_NAME)
        most.append(max(least[-1], 0 if is_narrow else sizes[-1] * max(map(len, cells))))
    spare = (letters - sum(least) - _PADDING * len(least)) / max(sum(most) - sum(least), 1)
    share = min(max(spare, 0), 1)
    return [(a + share * (b - a)) / size for a, b, size in zip(least, most, sizes, strict=True)]


def _wrapped(text: str, letters: float) -> int:
    """Capitals are wider."""
    wider = 1 + 0.25 * sum(map(str.isupper, text)) / max(len(text), 1) * (len(text) > _LEAST_NAME)
    return len(textwrap.wrap(text, max(round(letters / wider), 1)))
