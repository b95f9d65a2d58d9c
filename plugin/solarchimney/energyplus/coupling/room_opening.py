"""Where a room's opening is taken to be. A model's surfaces do not show it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from solarchimney.energyplus.coupling.siting import Room
from solarchimney.geometry.envelope import Envelope
from solarchimney.geometry.surfaces import Surface, degrees_apart

_USUAL_HEIGHT = 1.0  # m above the floor: a low vent, or the foot of a window
_SAME_WAY = 15.0  # degrees between a given azimuth and that of a wall


class RoomOpening(NamedTuple):
    height: float  # m above the ground
    azimuth: float | None
    words: str
    notes: list[str]


def opening_of(room: Room, envelope: Envelope, given: Mapping[str, Any]) -> RoomOpening:
    """The keys that are not `given` are taken from the room."""
    notes = list[str]()
    height = float(given.get("opening_height", _height(room)))
    walls = [wall for wall in envelope.walls if wall in room.surfaces]
    azimuth: float | None = None
    if "opening_azimuth" in given:
        azimuth, why = float(given["opening_azimuth"]), "as given"
        if azimuth < 0:
            azimuth = None
        elif not any(degrees_apart(wall.azimuth, azimuth) <= _SAME_WAY for wall in walls):
            ways = ", ".join(map(str, sorted({round(wall.azimuth) % 360 for wall in walls})))
            notes.append(
                f'opening_azimuth is {azimuth:g}, but no outside wall of "{room.zone}" faces that '
                f"way{f' (they face {ways})' if ways else ''}. It counts from true north."
            )
    elif room.inlet and room.inlet.wall:
        azimuth, why = room.inlet.wall.azimuth, "behind its inlet collector"
    elif walls:
        wall = _most_open(walls)
        azimuth, why = wall.azimuth, f'as "{wall.name}" does'
    else:
        notes.append(
            f'"{room.zone}" has no outside wall, so the way that its opening faces is not known, '
            "and the wind's pressure on it is a mean over all ways. Give opening_azimuth, and "
            "count the path of its outdoor air in opening_area."
        )
    facing = (
        "in no known direction" if azimuth is None else f"{round(azimuth) % 360} degrees, {why}"
    )
    words = (
        f"the room's opening is taken to be {above(height - room.floor)} the floor, and to face "
        f"{facing}"
    )
    return RoomOpening(height, azimuth, words, notes)


def above(height: float) -> str:
    """As in "1.2 m below"."""
    if abs(height) < 0.05:
        return "level with"
    return f"{abs(height):.1f} m {'above' if height > 0 else 'below'}"


def _height(room: Room) -> float:
    """Each chimney's stack_height puts it somewhere, and it is above no chimney's foot."""
    heights = [
        site.placement.body.foot - site.device.chimney.number("stack_height") for site in room.sites
    ]
    if not any("stack_height" in site.device.chimney.given for site in room.sites):
        heights.append(room.floor + _USUAL_HEIGHT)
    return min(heights)


def _most_open(walls: list[Surface]) -> Surface:
    """Of the side with most windows and doors, or else of the largest side, its chief wall."""

    def size(wall: Surface) -> tuple[float, ...]:
        side = [other for other in walls if degrees_apart(other.azimuth, wall.azimuth) < 1]
        totals = sum(other.opening_area for other in side), sum(other.area for other in side)
        return tuple(round(area, 2) for area in (*totals, wall.opening_area, wall.area))

    return max(walls, key=size)
