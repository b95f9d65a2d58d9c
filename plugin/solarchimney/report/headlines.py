"""A run's main findings, as the report and a notebook give them."""

from collections.abc import Iterator
from pathlib import Path

from solarchimney.report import (
    energy_text,
    overlap_text,
    specification_text,
    sun_text,
    tables,
    uncertainty_text,
)
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Block, Grid, Heading, Items, Paragraph
from solarchimney.results.summary import Summary

TITLE = "Solar chimney study"


def subtitle(summary: Summary) -> str:
    return f"{summary['place']}, {tables.days_covered(summary)}"


def in_brief(summary: Summary, folder: Path, units: Units) -> Iterator[Block]:
    """For a notebook. The warnings come first, as a long output may be cut short."""
    yield Heading(f"{TITLE}: {subtitle(summary)}", 3)
    yield Items(summary["warnings"], "warnings")
    if summary["compliance"]:
        yield Heading("Verdicts", 4)
        yield from verdict_blocks(summary, units)
    for name in summary["zones"]:
        yield Heading(f"Zone: {name}", 4)
        yield from zone_blocks(summary, name, units)
        band = uncertainty_text.zone_lines(summary, name)
        yield Items(band + sun_text.comparisons(summary, name, units))
    for name, device in summary["devices"].items():
        yield from (Heading(f"Device: {name}", 4), Grid([], tables.device_rows(device, units)))
    if "building" in summary:
        yield from (Heading("Energy and cost", 4), Items(energy_text.sentences(summary, units)))
    lines = [
        f"{name}: {' '.join(said)}"
        for name, chimney in summary["chimneys"].items()
        if (said := sun_text.chimney_lines(chimney, summary))
    ]
    if lines := lines + specification_text.terminal_lines(summary, units):
        yield from (Heading("Chimneys", 4), Items(lines))
    if edits := summary.get("energyplus", {}).get("edits"):
        yield from (Heading("Changed in the copy of the building", 4), Items(edits, "note"))
    yield from (Heading("How far to trust it", 4), Items(known_errors(summary), "note"))
    if (report := Path(folder) / "report.html").is_file():
        yield Paragraph(f"Report: {report}", "note")


def known_errors(summary: Summary) -> list[str]:
    described = summary["chimneys"] | summary["devices"]
    return list(dict.fromkeys(found["known_error"] for found in described.values()))


def verdict_blocks(summary: Summary, units: Units) -> Iterator[Block]:
    verdicts = summary["compliance"]
    if not verdicts:
        yield Paragraph("The design names no rule. A [compliance] table in it adds verdicts here.")
    for zone in dict.fromkeys(verdict["zone"] for verdict in verdicts):
        of_zone = [verdict for verdict in verdicts if verdict["zone"] == zone]
        rows = [
            [verdict["title"] * (not place), *row]
            for verdict in of_zone
            for place, row in enumerate(tables.verdict_rows(verdict, units))
        ]
        yield Grid([zone, "", *tables.VERDICT_HEADER], rows)
        yield Items(
            [note for item in of_zone for note in tables.verdict_notes(item, units)], "note"
        )
    if verdicts:
        yield Paragraph(
            "Hours met counts each occupied hour by itself. A margin below zero is a miss. "
            "The last column is the share of the error band's sample in which the verdict "
            "holds. These verdicts are modelled evidence for a designer, and certify nothing.",
            "note",
        )


def zone_blocks(summary: Summary, name: str, units: Units) -> Iterator[Block]:
    zone = summary["zones"][name]
    header = ["", *map(str.capitalize, tables.zone_sides(zone)), ""]
    yield Grid(header, tables.zone_rows(zone, units))
    copies, used = zone.get("multiplier", 1), zone.get("mean_used_air_changes", 0)
    yield Paragraph(
        f"Over all hours, occupied or not, for {units.text(zone['volume'], 'm3', '.0f')} "
        "of air. Outdoor air includes infiltration and mechanical ventilation; the chimney "
        f"gives {zone['mean_chimney_air_changes']:.2f} air changes per hour (ACH) of it. "
        "The loads are the sensible heat that systems deliver to the zone, not fuel or savings."
        + f" Other rooms' used air adds {used:.2f} ACH, which is not counted." * (used >= 0.005)
        + f" The figures are for one of the zone's {copies:.0f} copies, each with a chimney."
        * (copies != 1),
        "note",
    )
    yield from map(Paragraph, tables.transfer_notes(summary, name))
    yield from map(Paragraph, overlap_text.zone_lines(zone))
