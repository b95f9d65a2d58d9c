"""What `run`, `simulate` and `demo` print: a summary of one screen, or all the details."""

import textwrap
from collections.abc import Iterator
from pathlib import Path

from solarchimney.cli.terminal import aligned, edit_lines
from solarchimney.compliance.sides import ALONE, SIDES, WITH
from solarchimney.report import (
    air_text,
    chimney_text,
    demands,
    energy_text,
    matrix,
    overlap_text,
    sun_text,
    tables,
    uncertainty_text,
    verdict_text,
    warning_text,
)
from solarchimney.report.display_units import Units
from solarchimney.report.verdict_text import NONE
from solarchimney.report.wording import counted, first_sentences
from solarchimney.results.summary import WARM_ROOM, Summary

_WIDTH, _MOST_ROWS, _LONGEST_NAME = 100, 10, 28


def of_results(summary: Summary, folder: Path, units: Units, details: bool = False) -> str:
    title = f"{summary['project']}: {summary['place']}, {tables.days_covered(summary)}"
    lines = [*(_details if details else _in_short)(summary, units)]
    said = "\n".join(map(warning_text.rewording(summary, units), lines))
    return f"{title}\n{said}\nReport: {folder / 'report.html'}"


def warnings_of(warnings: list[str], summary: Summary, units: Units, details: bool) -> list[str]:
    """Like ones are given once, and beside a long table only by their first sentence."""
    if not details:
        warnings = warning_text.together(summary, warnings)
        warnings = list(map(first_sentences, warnings)) if _is_long(summary) else warnings
    return list(map(warning_text.rewording(summary, units), warnings))


def _is_long(summary: Summary) -> bool:
    return len(summary["zones"]) > _MOST_ROWS / 2


def _in_short(summary: Summary, units: Units) -> Iterator[str]:
    said = warning_text.rewording(summary, units)

    def wrapped(*sentences: str) -> list[str]:
        text = said(" ".join(filter(None, sentences))).replace(" %", "\0%")
        lines = textwrap.wrap(text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False)
        return [line.replace("\0", " ") for line in lines]

    zones, notes = list(summary["zones"]), list[str]()
    if zones:
        yield from wrapped(verdict_text.overall(summary), uncertainty_text.overall(summary))
        yield ""
        yield from _rooms(summary, units) if zones[1:] else _cases(summary, zones[0], units)
        yield from [""] * (not _is_long(summary))
    if len(zones) == 1:
        yield from wrapped(*air_text.sentence(summary, zones[0], units))
        yield from wrapped(*uncertainty_text.zone_lines(summary, zones[0]))
        yield from wrapped(*sun_text.in_short(summary, units))
        notes = overlap_text.zone_lines(summary["zones"][zones[0]])
    elif zones:
        yield from wrapped(*sun_text.in_short(summary, units))
    if "building" in summary:
        yield from wrapped(*energy_text.in_short(summary, units, _is_long(summary)))
    lines = (*verdict_text.caveats(summary), *notes, *demands.in_a_line(summary, units))
    for sentences in [lines] if _is_long(summary) else zip(lines, strict=True):
        yield from wrapped(*sentences)
    yield from _devices(summary, units)
    edits = summary.get("energyplus", {}).get("edits", [])
    if len(summary["chimneys"]) == 1 == len(zones):
        ((name, chimney),) = summary["chimneys"].items()
        yield from wrapped(
            *chimney_text.of_place(name, chimney), *chimney_text.of_inlet(chimney, units)
        )
        yield from edit_lines(edits)
    elif _is_long(summary) or edits:
        changed = f", and the {counted(len(edits), 'edit')} to the copy of the building"
        yield f"--details prints all figures and warnings{changed * bool(edits)}."


def _rooms(summary: Summary, units: Units) -> list[str]:
    """A row for each room, or for each set of rooms with the same verdicts."""
    rows, unit = matrix.at_most(summary, _MOST_ROWS), units.name("L/s")
    cells = []
    for row in rows:
        required, mean, _, worst, sun = matrix.figure_cells(summary, row, units)
        name = row.zones[0] + f" and {len(row.zones) - 1} alike" * bool(row.zones[1:])
        name = name if len(name) <= _LONGEST_NAME else f"...{name[3 - _LONGEST_NAME :]}"
        cells.append([name, *matrix.verdict_cells(summary, row.zones), required, mean, worst, sun])
    rules = list(verdict_text.titles(summary))
    header = ["", *rules, f"{unit}: required", "delivered", "worst hour", "by sun"]
    return _table(header, cells, len(rules))


def _cases(summary: Summary, name: str, units: Units) -> list[str]:
    """A row for each case of the one room."""
    zone, verdicts = summary["zones"][name], verdict_text.of_zone(summary, name)
    warm, rows = units.text(WARM_ROOM, "degC", ".3g"), []
    for key, side in SIDES.items():
        if figures := zone.get(key):
            words = (
                verdict_text.cell([v]) if key == WITH else v.get(key, {}).get("verdict", "")
                for v in verdicts
            )
            peak = units.number(figures["peak_temperature"], "degC", ".1f")
            numbers = f"{figures['mean_air_changes']:.2f}", peak, f"{figures['hours_above_26']:.0f}"
            rows.append([f"  {side.label}", *words, *numbers])
    titles = ("mean ACH", f"peak {units.name('degC')}", f"h above {warm}")
    return _table([name, *(v["rule"] for v in verdicts), *titles], rows, len(verdicts))


def _table(header: list[str], rows: list[list[str]], rules: int) -> list[str]:
    """Many rules go down the screen, as far as the rooms are fewer."""
    cells = [[cell.replace(NONE, "-") for cell in row] for row in (header, *rows)]
    if rules > matrix.MOST_RULES_ACROSS and len(rows) <= matrix.MOST_COLUMNS:
        turned = [[cell.strip() for cell in row] for row in zip(*cells, strict=True)]
        return aligned(turned, "<" * len(cells))
    return aligned(cells, "<" * (1 + rules) + ">" * (len(header) - 1 - rules))


def _devices(summary: Summary, units: Units) -> Iterator[str]:
    for name, device in summary["devices"].items():
        yield name
        yield from _indented(aligned(tables.device_rows(device, units), "<><"))


def _details(summary: Summary, units: Units) -> Iterator[str]:
    yield ""
    for name, zone in summary["zones"].items():
        title = f"{name} ({units.text(zone['volume'], 'm3', '.0f')})"
        sides = tables.zone_sides(zone)
        rows = [[f"  {label}", *rest] for label, *rest in tables.zone_rows(zone, units)]
        yield from (*aligned([[title, *sides, ""], *rows], f"<{'>' * len(sides)}<"), "")
        yield from _verdict_lines(summary, name, units)
        notes = air_text.sentence(summary, name, units) + tables.transfer_notes(summary, name)
        notes += uncertainty_text.zone_lines(summary, name)
        notes += sun_text.comparisons(summary, name, units) + overlap_text.zone_lines(zone)
        yield from (*_indented(notes), "")
    for name, chimney in summary["chimneys"].items():
        yield from (name, *_indented(aligned(tables.device_rows(chimney, units), "<><")))
        for header, *rows in [tables.shaft_rows(chimney, units)] if "rooms" in chimney else []:
            turned = list(zip(header, *rows, strict=True))
            yield from _indented(aligned(turned, "<" + ">" * len(rows)))
        notes = [*sun_text.chimney_lines(chimney, summary), *chimney_text.of_inlet(chimney, units)]
        yield from (*_indented([*notes, *chimney_text.of_place(name, chimney)]), "")
    yield from _devices(summary, units)
    if "building" in summary:
        if rows := energy_text.table(summary, units):
            yield from (*aligned(rows, f"<{'>' * (len(rows[0]) - 2)}<"), "")
        yield from (*energy_text.sentences(summary, units), "")
    for wanted, rooms, otherwise in demands.rows(summary, units):
        yield f"{rooms}: specify {wanted}. {otherwise}".strip()
    yield from edit_lines(summary.get("energyplus", {}).get("edits", []))
    yield ""


def _verdict_lines(summary: Summary, zone: str, units: Units) -> list[str]:
    verdicts = verdict_text.of_zone(summary, zone)
    rows = [
        [verdict["rule"] * (not place), *row]
        for verdict in verdicts
        for place, row in enumerate(tables.verdict_rows(verdict, units))
        if row[0] != SIDES[ALONE].label
    ]
    header = ["Rule", "", *(word.lower() for word in tables.VERDICT_HEADER)]
    names = verdict_text.short_titles(summary)
    notes = [note for verdict in verdicts for note in tables.verdict_notes(verdict, units, names)]
    return [*_indented([*aligned([header, *rows], "<<<>>><"), *notes]), ""] if rows else []


def _indented(lines: list[str]) -> list[str]:
    return [f"  {line}" for line in lines]
