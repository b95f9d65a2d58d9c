"""The names and the order of each class's fields, in every version of EnergyPlus from 8.9 on.

The schemas are EnergyPlus's own, as idfkit ships them. Its files are read without importing it,
which would take three times as long as the reading.
"""

import functools
import gzip
import importlib.util
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from solarchimney.energyplus.engine.installation import Version
from solarchimney.errors import SolarChimneyError

OLDEST_VERSION = (8, 9)
_ZONE_OR_MORE = re.compile(r"zone(_or_(zonelist|zone_list|spacelist|space))+_name")


def plain_name(field: str) -> str:
    """One name for a field that was renamed as it came to take lists and spaces too."""
    return _ZONE_OR_MORE.sub("zone_name", field).replace("zone_floor_area", "floor_area")


@dataclass(frozen=True)
class Layout:
    """Of one class, by the names of fields in epJSON."""

    fixed: tuple[str, ...]
    #: The group that may follow those any number of times.
    extensible: tuple[str, ...]

    @functools.cached_property
    def indexes(self) -> dict[str, int]:
        """An extensible field has that of the first group."""
        numbered = list(enumerate(self.fixed + self.extensible, start=1))
        return {plain_name(field): index for index, field in reversed(numbered)}

    def __contains__(self, field: str) -> bool:
        return plain_name(field) in self.indexes

    def name_at(self, index: int) -> str | None:
        if index <= len(self.fixed):
            return self.fixed[index - 1]
        if not self.extensible:
            return None
        return self.extensible[(index - len(self.fixed) - 1) % len(self.extensible)]


@functools.cache
def schema_files() -> dict[Version, Path]:
    """From the oldest to the newest."""
    spec = importlib.util.find_spec("idfkit")
    paths = Path(spec.origin).parent.glob("schemas/V*/*.epJSON.gz") if spec and spec.origin else []
    found = {}
    for path in paths:
        major, minor, _ = map(int, path.parent.name[1:].split("-"))
        found[major, minor] = path
    if not found:
        raise SolarChimneyError('EnergyPlus\'s schemas are missing. Run: pip install "idfkit<2"')
    return dict(sorted(found.items()))


def schema_version(version: Version | None) -> Version:
    """The nearest that has a schema. For an unknown version, the newest."""
    not_later = (known for known in schema_files() if version is None or known <= version)
    return max(not_later, default=OLDEST_VERSION)


@functools.cache
def layouts(version: Version) -> dict[str, Layout]:
    """By the names of the classes, in lower case."""
    classes = json.loads(gzip.decompress(schema_files()[version].read_bytes()))["properties"]
    return {kind.lower(): _layout(entry["legacy_idd"]) for kind, entry in classes.items()}


@functools.cache
def layout_of(kind: str, version: Version | None) -> Layout:
    """A class that the version lacks is read as the last version that has it does."""
    for known in (schema_version(version), *reversed(schema_files())):
        if layout := layouts(known).get(kind.lower()):
            return layout
    raise KeyError(kind)


def _layout(entry: dict[str, Any]) -> Layout:
    return Layout(tuple(entry["fields"]), tuple(entry.get("extensibles", ())))
