"""sweep.html: how many designs pass, what was studied, and the results against the varied keys."""

from collections.abc import Iterator, Mapping

import pandas as pd

from solarchimney.compliance.method import FAIL, NOT_ASSESSED, PASS
from solarchimney.design.design import ROOM
from solarchimney.energyplus.building.naming import building_name
from solarchimney.report.html_page import Block, Grid, Heading, Items, Paragraph, page
from solarchimney.report.wording import capitalised
from solarchimney.studies.sizing import basis_words
from solarchimney.studies.sizing.rule_words import NO_CERTIFICATE, asked_by, title_of
from solarchimney.studies.sweeping import case_messages
from solarchimney.studies.sweeping.measures import Measure, measures_of
from solarchimney.studies.sweeping.outcomes import Outcomes
from solarchimney.studies.sweeping.surroundings import Surroundings
from solarchimney.studies.sweeping.sweep_answer import answer
from solarchimney.studies.sweeping.sweep_plots import Layout

_MAX_PICTURES, _MAX_ROWS, _MAX_VALUES = 8, 30, 8
_MAX_COLUMNS, _CASES_ACROSS = 9, 6  # of a table that fits the paper


def sweep_page(found: Outcomes, around: Surroundings) -> bytes:
    places = list(around.places.values())
    where = " and ".join(places) if len(places) <= 2 else f"{len(places)} climates"
    subtitle = f"Solar chimney parametric study: {', '.join(filter(None, [where, around.days]))}"
    return page(
        found.given.project_name(building_name(around.building)), subtitle, _blocks(found, around)
    )


def _blocks(found: Outcomes, around: Surroundings) -> Iterator[Block]:
    measures, warnings = measures_of(found), case_messages.warnings(found)
    yield from answer(found, measures, around.places)
    if warnings:
        first = found.ranked[0]
        is_warned = bool(found.judged and found.keys and found.done["warnings"][first])
        own = f" Some concern case {first}." * is_warned
        yield Paragraph(f"Read the warnings at the end before relying on this.{own}", "note")
    yield from (Heading("What was studied"), Grid([], list(_basis(found, around)), "small"))
    yield from (_requirements(found), _parameters(found))
    if len(found.done):
        yield Heading("Results")
        yield from _pictures(found, measures, around.places)
        yield from _cases(found, measures, around.places)
    if errors := case_messages.errors(found):
        yield from (Heading("Cases that could not be run"), Items(errors, "warnings"))
    if warnings:
        yield from (Heading("Warnings"), Items(warnings, "warnings"))
    if (errors or warnings) and found.units.is_inch_pound:
        yield Paragraph(
            "The design file and the command take their values in metric units.", "note"
        )
    devices = (device for design in found.models for device in design.devices)
    parts = (part for device in devices for _, part in device.model.walk())
    known = dict.fromkeys(filter(None, (getattr(part, "known_error", "") for part in parts)))
    yield Heading("How far to trust it")
    yield from (Paragraph(found.units.sentence(words)) for words in known)
    if not around.building and not all(item.rule.method.is_ventilation for item in found.judged):
        yield Paragraph(
            "The rules on temperature are judged on the simple room model: an estimate, and no "
            "evidence for an official."
        )
    if found.judged:
        yield Paragraph(
            "Each case is run once, without an error band, so one that only just passes is "
            f"marginal. {NO_CERTIFICATE}"
        )


def _basis(found: Outcomes, around: Surroundings) -> Iterator[list[str]]:
    design, count = found.design, len(found.table)
    for name, place in around.places.items():
        yield ["Weather", name if place == name else f"{place} ({name})"]
    if around.days:
        yield ["Period", around.days]
    if around.building:
        yield ["Building", f"{around.building.path.name}, simulated in EnergyPlus"]
    if found.zones not in ([], [ROOM]):
        yield ["Room" + "s" * (len(found.zones) > 1), ", ".join(found.zones)]
    if found.zones and not around.building:
        yield from basis_words.room_rows(design, found.units, found.varied_in("room"))
    if not found.varied_in("compliance") - {"min_ach", "share_of_hours"}:
        yield from basis_words.overrides_rows(design, found.units)
    devices = (device for own in found.models for device in own.devices)
    for words in dict.fromkeys(f"{basis_words.kind_of(d)} ({d.name})" for d in devices):
        yield ["Model", capitalised(words)]
    how = "a sample spread over the ranges below" if found.is_sample else "every combination"
    yield ["Cases", f"{count:,}" + f", {how}" * (len(found.varying) > 1 or found.is_sample)]


def _requirements(found: Outcomes) -> Grid:
    is_varied = bool(found.varied_in("compliance"))
    counts: dict[tuple[str, str], dict[str, str]] = {}
    for item in found.rules:
        verdicts = found.done[item.column("verdict")].dropna()
        passes, known = int((verdicts == PASS).sum()), int(verdicts.isin([PASS, FAIL]).sum())
        asked = f"It varies. In case {verdicts.index[0]}: " * is_varied
        by_zone = counts.setdefault(
            (title_of(item.rule), asked + asked_by(item.rule, found.units)), {}
        )
        by_zone[item.zone] = f"{passes:,} of {known:,}" if known else NOT_ASSESSED
    rows = [
        [
            f"{'. '.join(rule)}.",
            "; ".join(f"{zone}: " * (len(found.zones) > 1) + n for zone, n in by_zone.items()),
        ]
        for rule, by_zone in counts.items()
    ]
    return Grid(["Requirement", "Cases that pass"], rows)


def _parameters(found: Outcomes) -> Grid:
    rows, units = [], found.units
    for key in found.keys:
        quantity, values = found.quantities[key], found.table[key].drop_duplicates().tolist()
        words = ", ".join(quantity.cell(value, units) for value in values[:_MAX_ROWS])
        words += ", …" * (len(values) > _MAX_ROWS)
        if found.is_number(key) and len(values) > _MAX_VALUES:
            least, most = (quantity.cell(end(values), units) for end in (min, max))
            words = f"{len(values):,} values from {least} to {most}"
        elif found.is_number(key):
            words = "; ".join(quantity.cell(value, units) for value in sorted(values))
        rows.append([quantity.label(units), words])
    return Grid(["Parameter", "Values"], rows)


def _pictures(
    found: Outcomes, measures: list[Measure], places: Mapping[str, str]
) -> Iterator[Block]:
    if not found.varying or not measures:
        return
    layout = Layout(found, places)
    notes = layout.notes.copy()
    if len(measures) > _MAX_PICTURES:
        notes.append(f"The first {_MAX_PICTURES} of {len(measures)} results are plotted.")
    yield layout.picture(measures[0])
    yield from [Paragraph(" ".join(notes), "note")] * bool(notes)
    yield from map(layout.picture, measures[1:_MAX_PICTURES])


def _cases(found: Outcomes, measures: list[Measure], places: Mapping[str, str]) -> Iterator[Block]:
    """A row for each case, or with many parameters, a column for each of the first few."""
    units, keys = found.units, found.varying
    room = _MAX_COLUMNS - 1 - bool(found.judged) - len(keys)
    is_turned = room < min(len(found.judged) + 1, len(measures))
    measures = measures if is_turned else measures[:room]
    header = ["Case", *(found.quantities[key].label(units) for key in keys)]
    header += ["Verdict"] * bool(found.judged) + [m.heading(units) for m in measures]
    most = _CASES_ACROSS if is_turned else _MAX_ROWS
    is_whole = len(found.table) <= most
    cases: pd.Index = found.table.index if is_whole else found.ranked[:most]

    def row(case: int) -> list[str]:
        values = found.values_of(case) | {"weather": places[str(found.table.at[case, "weather"])]}
        cells = [str(case), *(found.quantities[key].cell(values[key], units) for key in keys)]
        cells += [found.verdicts[case]] * bool(found.judged)
        return cells + [measure.cell(case, units) for measure in measures]

    rows = [header, *map(row, cases)]
    if is_turned:
        rows = [list(cells) for cells in zip(*rows, strict=True)]
    yield Heading("The cases" if is_whole else f"{len(cases)} of the {len(found.table):,} cases", 3)
    yield Grid(rows[0], rows[1:], "small")
    notes = [_order(found)] * (not is_whole)
    is_partial = 0 < len(found.judged) < len(found.rules)
    notes += ["A verdict covers only the requirements that were assessed."] * is_partial
    notes += ["A margin below zero is a miss."] * any(
        m.quantity.words == "margin" for m in measures
    )
    notes.append("sweep.csv has all the cases and all their results, in metric units.")
    yield Paragraph(" ".join(filter(None, notes)), "note")


def _order(found: Outcomes) -> str:
    if not found.judged:
        return "These have the highest mean ventilation by the chimney." * bool(found.zones)
    if not found.passes_everywhere.any():
        return "These come nearest to a pass."
    smallest = ", from the smallest glazed area up" * (found.size is not None)
    return f"The designs that pass come first{smallest}, and then those that come nearest."
