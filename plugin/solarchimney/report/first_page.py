"""The report's first page, which answers the four questions and can stand alone."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from solarchimney.report import (
    air_text,
    energy_text,
    matrix,
    sun_text,
    uncertainty_text,
    verdict_text,
    warning_text,
)
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Block, Heading, Items, Paragraph
from solarchimney.report.page_fit import fits
from solarchimney.report.wording import capitalised, counted, first_sentences, listed
from solarchimney.results.summary import Summary

_MOST_MARGINAL = 4  # rules whose marginal verdicts are spelt out


class _Fullness(NamedTuple):
    rows: int  # of the matrix
    names: int  # of the rooms that share a row
    is_explained: bool  # with the table of energy, and each marginal verdict
    sentences: int | None  # of each warning
    rules: int = 0  # all
    warnings: int | None = None


#: The first that fits is taken. Warnings are the last to go.
_FULLNESS = (
    *(_Fullness(12, 60, True, sentences) for sentences in (None, 2)),
    *(_Fullness(12, 60, False, sentences) for sentences in (None, 2, 1)),
    *(_Fullness(rows, names, False, 1, 12) for rows, names in ((8, 40), (8, 12), (5, 6))),
    *(_Fullness(3, 3, False, 1, 8, count) for count in (24, 18, 14, 10, 8, 6, 4, 2, 1)),
)


class FirstPage(NamedTuple):
    blocks: list[Block]
    has_each_verdict: bool
    is_terse: bool
    left_out: list[str]  # the warnings that it does not give whole


def lead(summary: Summary) -> str:
    """Two or three plain sentences."""
    if not summary["zones"]:
        return "This run has no room, so it judges nothing."
    sun = sun_text.shares_in(summary, summary["zones"])
    whose = "chimney's" if len(summary["chimneys"]) == 1 else "chimneys'"
    clauses = [
        f"the sun drives {sun} of the {whose} air" * bool(sun),
        energy_text.in_a_clause(summary),
    ]
    last = capitalised(", and ".join(filter(None, clauses)))
    sentences = (
        verdict_text.overall(summary),
        uncertainty_text.overall(summary),
        last and f"{last}.",
    )
    return " ".join(filter(None, sentences))


def first_page(summary: Summary, units: Units) -> FirstPage:
    rules = len(verdict_text.titles(summary))
    conditions = warning_text.conditions(summary, units)
    warnings = warning_text.on_the_rooms(summary)
    for fullness in _FULLNESS:
        count = fullness.rows
        if rules > matrix.MOST_RULES_ACROSS:
            count = min(count, matrix.MOST_COLUMNS)
        rows = matrix.at_most(summary, count)
        blocks = [
            *_answers(summary, rows, fullness, units),
            *_warnings(summary, conditions, warnings, fullness),
        ]
        if fits(summary.get("project", ""), blocks):
            break
    shown = [item for block in blocks if isinstance(block, Items) for item in block.items]
    left_out = [text for text in conditions + warnings if text not in shown]
    is_whole = len(rows) == len(summary["zones"]) and rules <= (fullness.rules or rules)
    return FirstPage(blocks, is_whole, not fullness.is_explained, left_out)


def _answers(
    summary: Summary, rows: list[matrix.Row], fullness: _Fullness, units: Units
) -> Iterator[Block]:
    yield Paragraph(lead(summary), "lead")
    if not summary["zones"]:
        return
    yield Heading("Does the room pass?" if len(summary["zones"]) == 1 else "Do the rooms pass?", 3)
    yield from matrix.grids(summary, rows, units, fullness.rules)
    notes = [air_text.meaning(summary)]
    if shared := [row for row in rows if row.zones[1:]]:
        members = (f"{row.label[0]}: {listed(row.zones, fullness.names)}." for row in shared)
        yield Paragraph(" ".join(members), "note")
        notes.append("A row's flows are those of its first room, which has least air for its need.")
    if sun_text.shares_in(summary, summary["zones"]):
        has_shaft = any("rooms" in chimney for chimney in summary["chimneys"].values())
        notes.append(
            f"The sun's share is of the {'whole shaft' if has_shaft else 'chimney'}'s air."
        )
    yield Paragraph(" ".join(notes), "note")
    is_full = fullness.is_explained
    yield Paragraph(" ".join(verdict_text.warmth(summary, units)))

    yield Heading("How sure is that?", 3)
    marginal = uncertainty_text.marginal_lines(summary)
    marginal = marginal if len(marginal) <= (_MOST_MARGINAL if is_full else 1) else []
    doubts = (uncertainty_text.largest_doubt(summary), uncertainty_text.in_short(summary))
    yield Paragraph(" ".join([*marginal, *filter(None, doubts)]))

    yield Heading("Is it the sun, or would a plain stack do?", 3)
    yield Paragraph(" ".join([*sun_text.in_short(summary, units), *sun_text.not_known(summary)]))

    yield Heading("What does it save, and what does it cost?", 3)
    sentences = energy_text.sentences(summary, units)
    if is_full:
        yield energy_text.totals(summary, units)
    elif "building" in summary:
        sentences = energy_text.in_short(summary, units, is_terse=True)
    if count := len(warning_text.on_energy(summary)):
        sentences.append(f"These figures have {counted(count, 'warning')}, under Energy in full.")
    text = " ".join(sentences)
    yield from map(Paragraph, re.split(" (?=Against )", text) if is_full else [text])


def _warnings(
    summary: Summary, conditions: list[str], warnings: list[str], fullness: _Fullness
) -> Iterator[Block]:
    cut = [first_sentences(text, fullness.sentences) for text in warnings]
    items = conditions + cut
    if fullness.warnings and len(items) > fullness.warnings + 1:
        left = len(items) - fullness.warnings
        items[fullness.warnings :] = [f"There are {left} more, under Warnings."]
    if items:
        yield Heading("What could change a verdict" if summary["compliance"] else "Take care", 3)
        yield Items(items, "warnings")
    closing = ["Some are given in full under Warnings."] * (cut != warnings)
    if summary["compliance"]:
        closing.append("These verdicts are modelled evidence, and certify nothing.")
    yield Paragraph(" ".join(closing), "note")
