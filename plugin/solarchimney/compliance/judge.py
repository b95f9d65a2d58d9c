"""A run's results, judged against the design's rules."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solarchimney.common.columns import Columns, as_columns
from solarchimney.compliance.comfort import Comfort
from solarchimney.compliance.cooling import cooling_warning
from solarchimney.compliance.evidence import Evidence
from solarchimney.compliance.method import NOT_ASSESSED, HourByHour
from solarchimney.compliance.outdoors import OutdoorTemperatures
from solarchimney.compliance.rules import TIMETABLE, Basis, Compliance, Rule
from solarchimney.compliance.sides import ALONE, FURTHER, SIDES, WITH, WITHOUT
from solarchimney.compliance.ventilation import Exhaled, Rate
from solarchimney.errors import InputError, folded, nearest
from solarchimney.tables.quantities import Values

NEARLY_A_YEAR = 360  # days
_ESTIMATE = "This is an estimate from the simple room model, and no evidence for an official."


def rules_by_zone(
    tables: Sequence[Compliance], zones: Sequence[str]
) -> Iterator[tuple[str, Basis, Rule]]:
    seen = set()
    for table in tables:
        named = [zone for zone in zones if folded(table.zone or zone) == folded(zone)]
        if not named:
            hint = nearest(table.zone or "", zones, "zones with a chimney")
            raise InputError(
                f'{table.place}: no chimney ventilates "{table.zone or "a room"}". {hint}'
            )
        for zone in named:
            for rule in table.rules:
                if (zone, rule.name) in seen:
                    raise InputError(
                        f'{table.place}: {rule.name} is given twice for "{zone}". Give each '
                        "[[compliance]] a zone of its own."
                    )
                seen.add((zone, rule.name))
                yield zone, table.basis, rule


def evidence(
    results: pd.DataFrame | Columns,
    facts: Mapping[str, Any],
    basis: Basis,
    side: str,
    outdoors: OutdoorTemperatures | None = None,
) -> Evidence:
    """The `results` are one zone's own, and `facts` has its volume and floor area."""
    columns, suffix = as_columns(results), SIDES[side].suffix

    def air(name: str) -> Values:
        changes = columns[name] if name in columns else 0 * columns["chimney_air_changes"]
        return changes * float(facts["volume"]) / 3600

    all_air = air(f"outdoor_air_changes{suffix}")
    infiltration = air(f"infiltration_air_changes{suffix}") * (not basis.count_infiltration)
    sizes = {key: basis.given.get(key, facts[key]) for key in ("volume", "floor_area")}
    if facts.get("floor_area_is_assumed") and "floor_area" not in basis.given:
        sizes["floor_area"] = facts["floor_area"] * sizes["volume"] / facts["volume"]
    occupied, people = _occupancy(columns, basis)
    of_openings = {name: columns.get(name + suffix) for name in ("damper_opening", "openable_area")}
    if side == WITHOUT:
        of_openings["damper_opening"] = np.zeros(len(people))
    area = of_openings["openable_area"]
    return Evidence(
        columns.timeline,
        **sizes,
        bedrooms=basis.number("bedrooms"),
        occupied=occupied,
        people=people,
        all_air=all_air,
        counted_air=air("chimney_air_changes") if side == ALONE else all_air - infiltration,
        operative_temperature=columns.get(f"operative_temperature{suffix}"),
        outdoors=outdoors,
        air_temperature=columns.get(f"zone_temperature{suffix}"),
        outdoor_co2=basis.number("outdoor_co2"),
        simulated_use=columns.get("in_use", columns["occupants"]),
        damper_opening=of_openings["damper_opening"],
        openable_area=0.0 if area is None else float(area[0]),
    )


def _occupancy(columns: Columns, basis: Basis) -> tuple[NDArray[np.bool_], Values]:
    """A number of occupants scales the room's own timetable, if it has one and none is given."""
    people = columns["occupants"]
    occupied = columns.get("in_use", people) > 0
    peak = basis.given.get("occupants", people.max())
    if TIMETABLE & basis.given.keys() or ("occupants" in basis.given and not occupied.any()):
        occupied = basis.in_use(columns.timeline)
    elif people.any():
        return occupied, people * (peak / people.max())
    return occupied, occupied * peak


def judge(
    tables: Sequence[Compliance],
    results: pd.DataFrame | Columns,
    zones: Mapping[str, Mapping[str, Any]],
    outdoors: OutdoorTemperatures | None = None,
    compared: bool = True,
    has_building: bool = True,
) -> list[dict[str, Any]]:
    """A verdict for each zone and rule, as in summary.json; if not `compared`, one side only."""
    found, results = [], as_columns(results)
    for zone, basis, rule in rules_by_zone(tables, list(zones)):
        columns, method = results.of(zone), rule.method
        sides = [WITH, WITHOUT, ALONE] if isinstance(method, Rate) else [WITH, WITHOUT]
        # A room that is not modelled would be sealed without its chimney.
        if not compared or (ALONE not in sides and "outdoor_air_changes_without" not in columns):
            sides = [WITH]
        sides += [side for side in FURTHER if f"outdoor_air_changes{SIDES[side].suffix}" in columns]
        weather = outdoors if has_building or basis.use_room_model else None
        rooms = {side: evidence(columns, zones[zone], basis, side, weather) for side in sides}
        outcomes = {side: method.outcome(room) for side, room in rooms.items()}
        room, verdict = rooms[WITH], outcomes[WITH]["verdict"]
        doubts = {side: outcome.pop("warning", "") for side, outcome in outcomes.items()}
        notes, warnings = [outcomes[WITH]["note"]], [doubts[WITH]]
        if verdict != NOT_ASSESSED:
            if room.days < NEARLY_A_YEAR and isinstance(method, HourByHour | Exhaled):
                notes.append(f"This holds for the {room.days:.0f} days of the run only.")
            notes += [_ESTIMATE] * (not has_building and not method.is_ventilation)
        if isinstance(method, Comfort):
            warnings.append(cooling_warning(columns, zones[zone]))
        outcomes[WITH]["note"] = " ".join(notes).strip()
        found.append(
            {
                "zone": zone,
                "rule": rule.name,
                "verdict": verdict,
                **outcomes,
                "warnings": list(filter(None, warnings)),
                "margin_unit": method.margin_unit,
                "title": rule.title,
                "edition": rule.edition,
                "source": rule.source,
                "numbers": {"type": method.kind} | method.settings,
                "basis": {
                    "volume": room.volume,
                    "floor_area": room.floor_area,
                    "most_people": float(room.people.max()),
                    "count_infiltration": basis.count_infiltration,
                    "outdoor_co2": room.outdoor_co2,
                },
            }
        )
    return found


def verdict_warnings(verdicts: Sequence[Mapping[str, Any]]) -> list[str]:
    """For the run's own list: each once, with its zone and all its rules."""
    rules: dict[tuple[str, str], list[str]] = {}
    for verdict in verdicts:
        for warning in verdict["warnings"]:
            rules.setdefault((verdict["zone"], warning), []).append(verdict["rule"])
    return [f"{zone}, {', '.join(names)}: {text}" for (zone, text), names in rules.items()]
