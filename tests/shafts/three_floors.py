"""A shaft for three floors, as designs and as a building."""

import numpy as np

from energyplus import shaft_network as network
from energyplus.shaft_network import FLOORS
from support import ROOT

OFFICES = ROOT / "energyplus_examples/shaft/offices.idf"
OFFICES_DESIGN = OFFICES.with_name("chimney.toml")
PREFIXES = ("", "branch_1.", "branch_2.")
KEYS = {
    "length": network.LENGTH,
    "width": network.WIDTH,
    "gap": network.GAP,
    "opening_height": network.OPENING,
    "stack_height": network.GRILLE - network.OPENING,
    "opening_area": network.OPENING_AREA,
    "inlet_area_ratio": network.GRILLE_RATIO,
}
CALM = {"wind_speed_factor": 0}
THROTTLED = {"outlet_area_ratio": 0.2}


def shaft(first=(), second=(), **keys):
    """The keys of its `[[chimney]]`. `first` and `second` are those of the branches."""
    branches = [{"zone": FLOORS[1], **dict(first)}, {"zone": FLOORS[2], **dict(second)}]
    return {"name": "shaft", "zone": FLOORS[0], **KEYS, "branch": branches} | keys


def by_floor(found, name, owner=""):
    return np.array([found[f"{owner}{prefix}{name}"] for prefix in PREFIXES])
