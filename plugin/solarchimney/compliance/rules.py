"""What a rule is, and the rules and occupancy categories that come with the package."""

import functools
import tomllib
from dataclasses import dataclass
from importlib import resources
from typing import Any

from solarchimney.compliance.comfort import Adaptive, Tm52, Tm59
from solarchimney.compliance.method import Method
from solarchimney.compliance.occupancy import Use
from solarchimney.compliance.ventilation import CarbonDioxide, Rate
from solarchimney_fmu.contract.declarations import Count, Parameter, Switch

METHODS: dict[str, type[Method]] = {m.kind: m for m in (Rate, CarbonDioxide, Adaptive, Tm52, Tm59)}
TIMETABLE = {"occupied_from", "occupied_until", "occupied_days"}


class Terms(Use):
    """What holds for all rules of a `[compliance]` table. A size or a use overrides the room's."""

    kind = "compliance"

    min_ach = Parameter(0, "1/h", 0, 1000, "A limit of your own, judged as the rule min_ach")
    share_of_hours = Parameter(1, "1", 0.01, 1, "Of the occupied hours, that must meet a limit")
    category = Count(2, 4, "Of EN 16798-1, TM52 and TM59")
    bedrooms = Parameter(0, "1", 0, 100, "Of the dwelling; the rules for dwellings need it")
    count_infiltration = Switch(False, "Whether leakage counts towards a required rate")
    volume = Parameter(27, "m3", 1, 1e7, "By default, the room's")
    floor_area = Parameter(9, "m2", 0.5, 1e6, "By default, the room's")


@dataclass(frozen=True)
class Rule:
    name: str
    title: str
    edition: str
    source: str
    method: Method


@dataclass(frozen=True)
class Compliance:
    rules: list[Rule]
    terms: Terms
    zone: str | None  # by default, each zone that has a chimney
    place: str


@functools.cache
def named_rules() -> dict[str, dict[str, Any]]:
    return {rule["name"]: rule for rule in _data("rules.toml")["rule"]}


@functools.cache
def occupancies() -> dict[str, dict[str, float]]:
    return {
        name: {key: group[key] for key in ("per_person", "per_area")}
        for group in _data("occupancies.toml")["occupancy"]
        for name in group["names"]
    }


def _data(name: str) -> dict[str, Any]:
    return tomllib.loads((resources.files(__package__) / name).read_text(encoding="utf-8"))
