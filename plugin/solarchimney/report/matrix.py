"""The matrix of rooms against rules, with each room's air and the sun's share of it."""

import string
from collections.abc import Sequence
from typing import NamedTuple

from solarchimney.compliance.method import FAIL
from solarchimney.report import air_text, sun_text, verdict_text
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Grid
from solarchimney.report.verdict_text import NONE
from solarchimney.report.wording import capitalised, counted
from solarchimney.results.summary import Summary

#: With more rules, they are the rows, and up to `MOST_COLUMNS` rooms stand side by side.
MOST_RULES_ACROSS = 4
MOST_COLUMNS = 5


class Row(NamedTuple):
    label: str
    zones: list[str]  # the one with least air for its need comes first


def each_room(summary: Summary) -> list[Row]:
    return [Row(zone, [zone]) for zone in summary["zones"]]


def at_most(summary: Summary, count: int) -> list[Row]:
    """If the rooms are more, those with the same verdicts share a row, and the worst come first."""
    zones = summary["zones"]
    if len(zones) <= count:
        return each_room(summary)
    alike: dict[tuple[str, ...], list[str]] = {}
    for zone in zones:
        alike.setdefault(tuple(verdict_cells(summary, [zone])), []).append(zone)

    def badness(cells: tuple[str, ...]) -> list[int]:
        return [sum(word in cell for cell in cells) for word in (FAIL, "marginal")]

    groups = [alike[cells] for cells in sorted(alike, key=badness, reverse=True)]
    groups[count - 1 :] = filter(None, [[zone for group in groups[count - 1 :] for zone in group]])
    letters = iter(string.ascii_uppercase)
    return [
        Row(
            f"{next(letters)}: {counted(len(group), 'room')}" if group[1:] else group[0],
            list(dict.fromkeys([min(group, key=lambda z: air_text.supply(zones[z])), *group])),
        )
        for group in groups
    ]


def verdict_cells(summary: Summary, zones: Sequence[str]) -> list[str]:
    by_rule: dict[str, list[Summary]] = {}
    for verdict in summary["compliance"]:
        by_rule.setdefault(verdict["rule"], []).extend([verdict] * (verdict["zone"] in zones))
    return [verdict_text.cell(verdicts) for verdicts in by_rule.values()]


def figure_cells(summary: Summary, row: Row, units: Units) -> list[str]:
    """Those of `air_text.header`, and the sun's share."""
    air = air_text.cells(summary["zones"][row.zones[0]], units)
    return [*air, sun_text.shares_in(summary, row.zones) or NONE]


def _with_rules(summary: Summary, most: int) -> Summary:
    """If it has more, those that are met best count as one rule."""
    verdicts = summary["compliance"]
    rules = list(dict.fromkeys(v["rule"] for v in verdict_text.worst_first(verdicts)))
    if len(rules) <= most:
        return summary
    kept = [verdict for verdict in verdicts if verdict["rule"] in rules[: most - 1]]
    rest = [v | {"rule": ""} for v in verdicts if v["rule"] in rules[most - 1 :]]
    return summary | {"compliance": kept + rest}


def grids(summary: Summary, rows: Sequence[Row], units: Units, most_rules: int = 0) -> list[Grid]:
    """One, unless the rules are many and the rooms too."""
    labels = verdict_text.labels(summary)
    judged = _with_rules(summary, most_rules or len(labels))
    rest = counted(len(labels) - most_rules + 1, "other rule")
    titles = {v["rule"]: labels.get(v["rule"], rest) for v in judged["compliance"]}
    is_turned = len(titles) > MOST_RULES_ACROSS
    header = [
        "",
        *map(capitalised, titles.values()),
        *air_text.header(units),
        "Sun's share",
    ]
    cells = [
        [row.label, *verdict_cells(judged, row.zones), *figure_cells(summary, row, units)]
        for row in rows
    ]
    columns = [c for c in zip(header, *cells, strict=True) if {*c[1:]} != {NONE}]
    if not is_turned:
        shown, *body = zip(*columns, strict=True) if columns else [()]
        return [Grid(shown, body, "matrix")]
    parts = (
        [(column[0], *column[start : start + MOST_COLUMNS]) for column in columns]
        for start in range(1, len(rows) + 1, MOST_COLUMNS)
    )
    return [Grid(part[0], part[1:], "matrix small") for part in parts]
