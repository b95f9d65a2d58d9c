"""The links that a chimney adds to a building's AirflowNetwork, and their places.

A link needs a surface, so each is a door the size of a letter box, in an outside wall of its zone.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solarchimney.energyplus.building.airflow_network import AirflowNetwork, LinkVariables
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.coupling.covered_wall import Door
from solarchimney.errors import folded
from solarchimney.geometry.covering import Piece
from solarchimney.geometry.surfaces import Points, Shape, Surface, middle, nearest_in, rectangle

# m. EnergyPlus merges vertices within a centimetre, and lets air both ways through a tall opening.
_WIDTH, _HEIGHT = 0.1, 0.015
_MARGIN = 0.06
_LEANING = 30.0  # degrees; a level opening has no area in EnergyPlus


class Wall(NamedTuple):
    """One of ours, for a zone that has no outside wall."""

    name: str
    vertices: Points  # as the building's rules want them


@dataclass(frozen=True)
class NetworkLink:
    """Between a zone and a node whose pressure the FMU sets."""

    #: Of its door, its node and its other objects.
    name: str
    #: Of the FMU's variables of its part, as in "link.".
    prefix: str
    zone: str
    door: Door
    walls: list[Wall]
    #: m2, with its discharge coefficient: more than it ever needs.
    largest_area: float
    has_flap: bool
    variables: LinkVariables

    @property
    def height(self) -> float:
        """m above the ground."""
        return float(middle(self.door.piece.surface.vertices)[2])

    @property
    def discharge_coefficient(self) -> float:
        """EnergyPlus takes a door that leans back at its upright height."""
        upright = math.sin(math.radians(min(self.door.piece.base.tilt, 90)))
        return self.largest_area / (_WIDTH * _HEIGHT * upright)


def place_link(
    network: AirflowNetwork,
    geometry: Geometry,
    *,
    name: str,
    prefix: str,
    zone: str,
    height: float,
    largest_area: float,
    has_flap: bool = False,
) -> NetworkLink:
    """As near that height as a wall allows. The part's `depth` must make up the difference."""
    own = [surface for surface in geometry.surfaces if surface.zone == folded(zone)]
    bases = [s for s in own if s.outdoors and abs(s.tilt - 90) <= _LEANING and _inside(s).area]
    walls, space = [], geometry.space_of(own[0])
    if not bases:
        # Two back to back leave the zone closed, and its volume as it was.
        centre = middle(np.concatenate([surface.vertices for surface in own]))
        faces = [centre + rectangle(way, 90, 2 * _WIDTH, 2 * _WIDTH) for way in (0, 180)]
        both = [Surface(f"{name}_{n}", own[0].zone, True, f) for n, f in enumerate(faces, start=1)]
        walls = [Wall(s.name, geometry.as_subsurface(s.vertices, s)) for s in both]
        bases = both[:1]
    doors = [Piece(base, replace(base, vertices=_door_in(base, height))) for base in bases]
    piece = min(doors, key=lambda door: round(abs(door.surface.bottom - height), 2))
    door = Door(piece, space, geometry.as_subsurface(piece.surface.vertices, piece.base))
    return NetworkLink(name, prefix, zone, door, walls, largest_area, has_flap, network.variables)


def _inside(wall: Surface) -> Shape:
    return wall.shape.buffer(-_MARGIN)


def _door_in(wall: Surface, height: float) -> Points:
    wanted = wall.in_plane(np.array([*middle(wall.vertices)[:2], height]))
    corners = np.array([(-1, 1), (-1, -1), (1, -1), (1, 1)]) * (_WIDTH / 2, _HEIGHT / 2)
    return wall.in_space(nearest_in(_inside(wall), wanted) + corners)
