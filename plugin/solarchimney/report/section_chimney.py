"""The chimney itself in a section, with its own dimensions."""

import itertools
from typing import NamedTuple, TypeAlias

import numpy as np

from solarchimney.geometry.surfaces import Points
from solarchimney.report.broken_scale import BrokenScale
from solarchimney.report.display_units import Units
from solarchimney.report.drafting import INK, Sheet, square_to, text_width, xy
from solarchimney.report.section import Section
from solarchimney.report.section_key import ABSORBER, AIR, GLASS, gap_text, length_text
from solarchimney.report.section_parts import Channels, RoundTower

# Points. A narrower gap is drawn this wide, and a note says so.
_LEAST_GAP = 3.6
_LOW_TILT, _UPRIGHT = 45.0, 80.0  # degrees
_WARM_AIR = "#fdf0d5"
_RIGHT, _UP = np.eye(2)


class DrawnChannels(NamedTuple):
    shape: Channels
    foot: Points  # of the glazing, on paper
    scale: float

    @property
    def notes(self) -> list[str]:
        return ["The gap is not to scale."] * (min(self.shape.gaps) * self.scale < _LEAST_GAP)

    @property
    def outlet(self) -> Points:
        return self._at(self._length, self._faces[-1])

    def intake(self, height: float) -> Points:
        """Where air joins it, `height` points above its foot."""
        up = height / max(self.shape.along[1], 1e-6) + 3
        return self._at(min(up, self._length - 3), (self._faces[0] + self._faces[-1]) / 2)

    @property
    def _length(self) -> float:
        return self.shape.length * self.scale

    @property
    def _faces(self) -> Points:
        """Behind the glazing's true place. Widened gaps grow away from the building."""
        faces = np.cumsum([0, *np.maximum(np.array(self.shape.gaps) * self.scale, _LEAST_GAP)])
        return np.asarray(faces - faces[-1] + sum(self.shape.gaps) * self.scale)

    def _at(self, up: float, back: float) -> Points:
        along = np.array(self.shape.along)
        return np.asarray(self.foot + up * along - back * square_to(along))

    def draw(self, sheet: Sheet) -> None:
        lines = [[self._at(0, face), self._at(self._length, face)] for face in self._faces]
        sheet.area([*lines[0], *lines[-1][::-1]], _WARM_AIR)
        sheet.line([lines[0][0], lines[-1][0]], INK, 1)
        has_two = len(lines) > 2
        sheet.lines(lines[1:-1] if has_two else lines[1:], ABSORBER, 1.8)
        sheet.lines([lines[0], *lines[-1:] * has_two], GLASS, 1.8, gid="glazing")

    def draw_air(self, sheet: Sheet) -> None:
        for front, back in itertools.pairwise(self._faces):
            middle, head = (front + back) / 2, min(back - front + 1, 6)
            for start, end in ((0.2, 0.45), (0.55, 0.8)):
                path = [self._at(share * self._length, middle) for share in (start, end)]
                sheet.arrow(path, AIR, 1, head)
        middle = (self._faces[0] + self._faces[-1]) / 2
        sheet.arrow([self._at(self._length + up, middle) for up in (8, 21)], AIR)

    def dimension(self, sheet: Sheet, units: Units) -> None:
        along, length, front = np.array(self.shape.along), self._length, self._faces[0]
        out, words = square_to(along), length_text(self.shape.length, units)
        sheet.dimension(self._at(0, front), self._at(length, front), 8 * out)
        middle, is_low = length - text_width(words) / 2 - 3, self.shape.tilt < _LOW_TILT
        if length < text_width(words) - 4 and not is_low:
            sheet.text(self._at(length / 2, front - 11), words, ha="right")
        else:
            sheet.figure_along(self._at(min(length / 2, middle), front - 8), self.shape.tilt, words)
        for one, other in itertools.pairwise(self._faces):
            sheet.dimension(self._at(length, one), self._at(length, other), 5 * along)
        gaps = self.shape.gaps
        name, size = ("Gap" if len(gaps) == 1 else "Gaps of", gaps[0])
        if len(set(gaps)) > 1:  # the key lists them
            name, size = "In all", sum(gaps)
        # Above the length's figure, however that slopes.
        tick = self._at(length + 5, front)
        place = tick + xy(-4 * along[1], (22 if is_low else 12) * along[0])
        if self.shape.tilt < _UPRIGHT:
            sheet.line([tick, place])
        words = (" " if is_low else "\n").join([name, gap_text(size, units)])
        sheet.text(place + _UP, words, ha="right", va="bottom")


class DrawnTower(NamedTuple):
    shape: RoundTower
    foot: Points  # on its axis, on paper
    scale: float

    @property
    def notes(self) -> list[str]:
        sizes = {
            "The collector's height is not to scale.": self.shape.collector_height,
            "The tower's width is not to scale.": 2 * self.shape.radius,
        }
        return [note for note, size in sizes.items() if size * self.scale < _LEAST_GAP]

    @property
    def outlet(self) -> Points:
        return np.asarray(self.foot + xy(self._radius, self.shape.rise * self.scale))

    def intake(self, height: float) -> Points:
        """At the rim, beneath the cover."""
        rim = self.shape.collector_radius * self.scale
        return np.asarray(self._floor + xy(rim - 2, height + self._height / 2))

    @property
    def _radius(self) -> float:
        return max(self.shape.radius * self.scale, _LEAST_GAP / 2)

    @property
    def _height(self) -> float:
        return max(self.shape.collector_height * self.scale, _LEAST_GAP)

    @property
    def _floor(self) -> Points:
        return np.asarray(self.foot - self.shape.collector_height * self.scale * _UP)

    def _halves(self) -> list[Points]:
        """Each side's floor at the rim, its cover from there to the tower, and the outlet."""
        rim, top = self.shape.collector_radius * self.scale, self.outlet[1] - self._floor[1]
        half = np.array(
            [(rim, 0), (rim, self._height), (self._radius, self._height), (self._radius, top)]
        )
        return [self._floor + half * (side, 1) for side in (-1, 1)]

    def draw(self, sheet: Sheet) -> None:
        (left, right), is_glazed = self._halves(), self.shape.is_glazed
        sheet.area([*left, *right[::-1]], _WARM_AIR)
        sheet.line([left[0], right[0]], ABSORBER if is_glazed else INK, 1.8 if is_glazed else 0.8)
        sheet.lines([left[2:], right[2:]], INK, 0.8)
        sheet.lines([left[1:3], right[1:3]], GLASS if is_glazed else ABSORBER, 1.8, gid="glazing")

    def draw_air(self, sheet: Sheet) -> None:
        middle, rise = self._floor + self._height / 2 * _UP, self.shape.rise * self.scale
        for rim in (side * self.shape.collector_radius * self.scale for side in (-1, 1)):
            sheet.arrow([middle + share * rim * _RIGHT for share in (0.85, 0.35)], AIR, 1, 4.5)
        for start, end in ((0.3 * rise, 0.7 * rise), (rise + 8, rise + 21)):
            sheet.arrow([self.foot + start * _UP, self.foot + end * _UP], AIR, 1.1, 5)

    def dimension(self, sheet: Sheet, units: Units) -> None:
        (left, right), shape = self._halves(), self.shape
        top = np.array([left[1][0], left[3][1]])
        sheet.dimension(left[1], top, -8 * _RIGHT)
        sheet.line([top, left[3] - 2 * _RIGHT])
        words = length_text(shape.rise, units)
        below = max(top[1] - left[1][1], text_width(words)) / 2
        sheet.figure_along(top - xy(8, below), 90, words)
        sheet.dimension(left[3], right[3], 5 * _UP)
        words = f"Ø {gap_text(2 * shape.radius, units)}"
        sheet.text(left[3] + (-5, 4), words, ha="right", va="bottom")
        sheet.dimension(left[1], right[1], 8 * _UP)
        words = f"Ø {length_text(2 * shape.collector_radius, units)}"
        sheet.text(right[2] + (3, 12), words, va="bottom")


DrawnChimney: TypeAlias = DrawnChannels | DrawnTower


def drawn_chimney(section: Section, paper: BrokenScale) -> DrawnChimney:
    foot = paper.at((0, section.foot))
    if isinstance(section.shape, Channels):
        return DrawnChannels(section.shape, foot, paper.scale)
    return DrawnTower(section.shape, foot, paper.scale)
