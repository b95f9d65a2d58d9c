"""A sheet to draw on in points, with a draughtsman's dimensions, arrows and break lines."""

import functools
import math
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.textpath import text_to_path
from numpy.typing import ArrayLike

from solarchimney.geometry.surfaces import Points, unit
from solarchimney.report import plots

TEXT_SIZE, LINE_HEIGHT = 9.0, 10.6  # points
INK, FAINT = "#222222", "#8a8a8a"
DASHED = (0, (4, 2.5))
_TICK = 2.6
_POINTS_AN_INCH = 72


class Sheet:
    """What is drawn later lies on top, and all text above that."""

    def __init__(self, width: float, height: float) -> None:
        """In inches."""
        self.figure = plots.Plot(figsize=(width, height))
        self.width, self.height = width * _POINTS_AN_INCH, height * _POINTS_AN_INCH
        self._axes = self.figure.add_axes((0, 0, 1, 1))
        self._axes.set(xlim=(0, self.width), ylim=(0, self.height))
        self._axes.set_axis_off()

    def line(self, points: ArrayLike, colour: str = INK, width: float = 0.5, **style: Any) -> None:
        usual: dict[str, Any] = {"solid_capstyle": "butt", "solid_joinstyle": "miter", "zorder": 1}
        x, y = np.asarray(points, float).T
        self._axes.add_artist(Line2D(x, y, color=colour, lw=width, **usual | style))

    def lines(self, lines: Sequence[ArrayLike], colour: str, width: float, **style: Any) -> None:
        if lines:
            lifted = [np.vstack([line, (np.nan, np.nan)]) for line in lines]
            self.line(np.vstack(lifted), colour, width, **style)

    def area(self, points: ArrayLike, colour: str, edge: str = "none", **style: Any) -> None:
        self._axes.add_artist(Polygon(points, fc=colour, ec=edge, zorder=1, **style))

    def text(self, place: ArrayLike, words: str, **style: Any) -> None:
        x, y = np.asarray(place, float)
        usual: dict[str, Any] = {"va": "center", "color": INK, "linespacing": 1.15}
        self._axes.text(x, y, plots.plain(words), size=TEXT_SIZE, **usual | style)

    def arrow(self, points: ArrayLike, colour: str, width: float = 1.3, head: float = 6) -> None:
        """Its tip is the last point."""
        *path, tip = np.asarray(points, float)
        while len(path) > 1 and math.dist(path[-1], tip) < head:
            path.pop()
        along = unit(tip - path[-1])
        neck, side = tip - head * along, 0.38 * head * square_to(along)
        self.area([tip, neck + side, neck - side], colour)
        self.line([*path, neck + 0.5 * along], colour, width, solid_joinstyle="round")

    def dimension(self, first: Points, last: Points, offset: Points) -> None:
        """Its line and ticks, `offset` from two points, with the lines that lead to them."""
        along, out = unit(last - first), unit(offset)
        tick = _TICK * unit(along + square_to(along))
        ends = [first + offset, last + offset]
        leading = [[point + 2 * out, point + offset + 2.5 * out] for point in (first, last)]
        line = [ends[0] - 2.5 * along, ends[1] + 2.5 * along]
        self.lines([line, *leading * bool(offset.any())], INK, 0.5)
        self.lines([[end - tick, end + tick] for end in ends], INK, 1.1)

    def figure_along(self, place: Points, angle: float, words: str) -> None:
        """A dimension's figure, above a line at that angle. It masks what runs behind it."""
        up = square_to(np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))]))
        mask = {"fc": "white", "ec": "none", "pad": 0.3}
        style = {"ha": "center", "rotation": angle, "rotation_mode": "anchor", "bbox": mask}
        self.text(place + 6.5 * up, words, **style)

    def break_lines(self, first: Points, last: Points, gap: float, share: float) -> None:
        """Blank a strip of this width, between two lines with a zigzag at that share of the way."""
        along, middle = unit(last - first), first + share * (last - first)
        side = square_to(along)
        zigzag = [middle + a * along + b * side for a, b in ((-4, 0), (-2, 3), (2, -3), (4, 0))]
        one, other = (np.array([first, *zigzag, last]) + way * gap / 2 * side for way in (1, -1))
        self.area([*one, *other[::-1]], "white")
        self.lines([one, other], INK, 0.5)


def xy(x: float, y: float) -> Points:
    return np.array([x, y], float)


def square_to(vector: Points) -> Points:
    """Turned anticlockwise."""
    return np.array([-vector[1], vector[0]])


@functools.lru_cache(maxsize=1024)
def text_width(words: str) -> float:
    font = FontProperties(size=TEXT_SIZE)
    with warnings.catch_warnings(action="ignore"):  # of letters in a name that the font lacks
        return float(text_to_path.get_text_width_height_descent(words, font, False)[0])


def wrapped(words: str, width: float) -> list[str]:
    """Lines that fit the width. A no-break space keeps two words together."""
    lines, left = list[str](), 0.0
    space = TEXT_SIZE / 3
    for word in filter(None, words.split(" ")):
        if space + text_width(word) <= left:
            lines[-1] += f" {word}"
            left -= space + text_width(word)
        else:
            lines.append(word)
            left = width - text_width(word)
    return lines


def shortened(words: str, width: float) -> str:
    """A name on one line, without its middle if need be."""
    kept, short = min(len(words), int(width / 2)), words
    while text_width(short) > width:
        kept -= 1
        short = f"{words[: kept - kept // 2]}…{words[len(words) - kept // 2 :]}"
    return short


def spread(wanted: Sequence[float], apart: float, lowest: float, highest: float) -> list[float]:
    """Places for labels, near those wanted, which must ascend."""
    groups: list[list[float]] = []  # of where each would have the first label
    for number, place in enumerate(wanted):
        groups.append([place - number * apart])
        while len(groups) > 1 and np.mean(groups[-2]) > np.mean(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    firsts = [float(np.mean(group)) for group in groups for _ in group]
    limit = highest - (len(wanted) - 1) * apart
    return [min(max(first, lowest), limit) + n * apart for n, first in enumerate(firsts)]
