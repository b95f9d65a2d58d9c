"""The words of a section: its title, the key beside it and the notes below."""

import math

import numpy as np

from solarchimney.design.design import ROOM as UNNAMED
from solarchimney.report import plots
from solarchimney.report.display_units import Units
from solarchimney.report.drafting import (
    DASHED,
    FAINT,
    INK,
    LINE_HEIGHT,
    Sheet,
    shortened,
    wrapped,
    xy,
)
from solarchimney.report.section import Section
from solarchimney.report.section_parts import Channels

GLASS, ABSORBER, AIR, ROOM, OTHER_ROOM = "#56b4e9", "#000000", plots.WITHOUT, "#dcecf7", "#f0f0f0"
OPENING, INLET, DUCT = plots.PLAIN_STACK, plots.WINDOW, "#c9c9c9"
KEY_WIDTH = 122.0  # points
#: m; heights that differ by less are the same.
LEVEL = 0.005
_NEAR, _WIDEST_IN_INCHES = 0.05, 2.0  # m
_NO_ROOM = "It is modelled without a room's opening."
_WORDS_FROM = 19.0
_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_NO_BREAK = "\N{NO-BREAK SPACE}"


def length_text(metres: float, units: Units) -> str:
    """A small one has another decimal, if it needs that."""
    value = abs(units.value(metres, "m"))
    decimals = 1 if units.is_inch_pound or value >= 100 else 2
    decimals += value < 10.0 ** (1 - decimals) and round(value * 10 ** (decimals + 1)) % 10 > 0
    return _joined(units.text(metres, "m", f".{decimals}f"))


def gap_text(metres: float, units: Units) -> str:
    if units.is_inch_pound and metres <= _WIDEST_IN_INCHES:
        return _joined(units.text(1000 * metres, "mm", ".1f"))
    return length_text(metres, units)


def title_of(section: Section) -> str:
    if section.other_rooms:
        return f'Section through the shared shaft "{section.chimney}"'
    if section.chimneys > 1:
        return f'Section through "{section.chimney}", the first of {section.chimneys} chimneys'
    return f'Section through "{section.chimney}"'


def notes_of(section: Section) -> list[str]:
    notes, heights = [], (z for line in section.fabric for _, z in line)
    if not section.has_building:
        notes.append("Dashed: shape not known without a building." if section.room else _NO_ROOM)
    elif section.is_room_aside:
        notes.append("The room lies to one side, and has its own cut.")
    elif section.roof and all(abs(z - section.roof.top) > _NEAR for z in heights):
        notes.append("The roof's top is the model's, and does not lie in this cut.")
    if section.is_in_network:
        which = "also comes" if section.opening else "comes"
        notes.append(f"Air {which} in through the AirflowNetwork, whose openings are not shown.")
    return notes


def draw_key(sheet: Sheet, section: Section, units: Units, cuts_opening: bool) -> None:
    entries = [
        (colour, wrapped(words, KEY_WIDTH - _WORDS_FROM))
        for colour, words in _entries(section, units, cuts_opening)
    ]
    spare = sheet.height - 4 - LINE_HEIGHT * sum(len(lines) for _, lines in entries)
    top, between = sheet.height - 3, min(spare / len(entries), 6)
    for colour, lines in entries:
        middle = top - LINE_HEIGHT / 2 + 1
        stroke = np.array([(2, middle), (15, middle)])
        if colour == AIR:
            sheet.arrow(stroke, AIR)
        elif colour in (ROOM, OTHER_ROOM, DUCT, OPENING, INLET):
            sheet.area([*stroke + xy(0, 3.5), *stroke[::-1] - (0, 3.5)], colour, FAINT, lw=0.5)
        elif colour == FAINT:
            sheet.line(stroke, FAINT, 1, ls="-" if section.has_building else DASHED)
        else:
            sheet.line(stroke, colour, 2)
        sheet.text((_WORDS_FROM, top), "\n".join(lines), va="top", color=INK)
        top -= LINE_HEIGHT * len(lines) + between


def _entries(section: Section, units: Units, cuts_opening: bool) -> list[tuple[str, str]]:
    """Each with the colour of what it describes."""
    entries = _of_chimney(section, units)
    if roof := section.roof:
        entries.append(
            (
                FAINT,
                f"{_roof(roof.pitch, roof.top > roof.eaves + LEVEL)}; {_outlet(section, units)}",
            )
        )
    elif section.room:
        entries.append((FAINT, "Roof height not given: taken as just below the outlet"))
    if room := section.room:
        name = "Room" if section.zone == UNNAMED else section.zone
        words = _joined(shortened(name, KEY_WIDTH - _WORDS_FROM - 3))
        if section.has_building:
            xs = [x for x, _ in room.outline]
            words += f", {length_text(max(xs) - min(xs), units)}{_NO_BREAK}across"
        entries.append((ROOM, words))
        if section.other_rooms:
            entries.append((OTHER_ROOM, "Also on the shaft"))
        if room.duct_length:
            entries.append(
                (DUCT, f"Duct, {length_text(room.duct_length, units)}; its route is assumed")
            )
    if opening := section.opening:
        area = units.value(opening.area, "m2")
        size = units.text(
            opening.area,
            "m2",
            f".{max(2 - math.floor(math.log10(max(area, 0.1))) - (area < 1), 0)}f",
        )
        facing = "facing not known" if opening.azimuth is None else _facing(opening.azimuth)
        is_hidden = opening.wall is not None and isinstance(section.shape, Channels)
        is_hidden &= not (section.room and section.room.duct_length)
        aside = ", in the wall beside the chimney" if is_hidden else ", outside this cut"
        aside *= not cuts_opening and opening.azimuth is not None
        entries.append((OPENING, f"Opening, {_joined(size)}, {facing}{aside}"))
        if opening.inlet:
            entries.append((INLET, opening.inlet.replace("_", " ").capitalize()))
    return [*entries, (AIR, "Air's path")]


def _of_chimney(section: Section, units: Units) -> list[tuple[str, str]]:
    if isinstance(shape := section.shape, Channels):
        tilt = _joined(f"tilt {shape.tilt:.0f}°")
        width = f"{length_text(shape.width, units)}{_NO_BREAK}wide"
        if len(shape.gaps) == 1:
            return [
                (GLASS, f"Glazing, {width}, {tilt}, {_facing(shape.azimuth)}"),
                (ABSORBER, "Absorber"),
            ]
        gaps = ", ".join(gap_text(gap, units) for gap in shape.gaps)
        plates = f"Absorbers; gaps from left {gaps}" if len(set(shape.gaps)) > 1 else "Absorbers"
        return [
            (GLASS, f"Glazing, {width}, {tilt}, left pane {_facing(shape.azimuth)}"),
            (ABSORBER, plates),
        ]
    size = f"round, {gap_text(shape.collector_height, units)} above its floor"
    if shape.is_glazed:
        return [(GLASS, f"Glass cover, {size}"), (ABSORBER, "Absorbing floor")]
    return [(ABSORBER, f"Absorbing cover, {size}")]


def _roof(pitch: float, has_slope: bool) -> str:
    if round(pitch):
        return f"Roof, {_joined(f'pitch {pitch:.0f}°')}"
    return "Roof, pitch 0°" if has_slope else "Flat roof"


def _outlet(section: Section, units: Units) -> str:
    assert section.roof is not None
    over, slope = section.outlet_over_roof, section.roof.top - section.roof.eaves
    part = "its top" if slope > LEVEL else "it"
    if slope > LEVEL and over + slope < 0:
        over, part = over + slope, "the eaves"
    if abs(over) < LEVEL:
        return f"outlet level with {part}"
    return f"outlet {length_text(abs(over), units)} {'above' if over > 0 else 'below'} {part}"


def _facing(azimuth: float) -> str:
    return _joined(f"faces {_COMPASS[round(azimuth / 45) % 8]} ({round(azimuth) % 360}°)")


def _joined(words: str) -> str:
    return words.replace(" ", _NO_BREAK)
