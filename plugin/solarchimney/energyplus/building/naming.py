"""A building's own name, for the title of a page."""

import re

from solarchimney.design.reader import MAX_PROJECT_NAME
from solarchimney.energyplus.building.idf import Idf

_PLACEHOLDER = re.compile(r"(?i)(none|untitled|building|bldg|default)( ?\d+)?")


def building_name(idf: Idf | None) -> str:
    """Empty if it is one that an editor fills in."""
    building = idf.first("Building") if idf else None
    name = building["name"] if building else ""
    return "" if _PLACEHOLDER.fullmatch(name) else name[:MAX_PROJECT_NAME]
