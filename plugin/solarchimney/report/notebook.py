"""A run's main findings, as a notebook shows them."""

from collections.abc import Iterator
from pathlib import Path

from solarchimney.report import demands, tables, warning_text
from solarchimney.report.display_units import Units
from solarchimney.report.first_page import first_page
from solarchimney.report.html_page import Block, Grid, Heading, Items, Paragraph, fragment
from solarchimney.report.room_page import zone_grid
from solarchimney.report.run_report import known_errors, subtitle
from solarchimney.results.summary import Summary


def in_brief(summary: Summary, folder: Path, units: Units) -> str:
    return fragment(_blocks(summary, folder, units), warning_text.rewording(summary, units))


def _blocks(summary: Summary, folder: Path, units: Units) -> Iterator[Block]:
    """The report's first page, and then each room's figures."""
    yield Heading(": ".join(filter(None, (summary.get("project"), subtitle(summary)))))
    page = first_page(summary, units)
    yield from page.blocks
    yield Items(page.left_out + warning_text.on_energy(summary), "warnings")
    yield from map(Paragraph, demands.in_a_line(summary, units))
    for name in summary["zones"]:
        yield from (Heading(f"Zone: {name}", 3), zone_grid(summary, name, units))
    for name, device in summary["devices"].items():
        yield from (Heading(f"Device: {name}", 3), Grid([], tables.device_rows(device, units)))
    if edits := summary.get("energyplus", {}).get("edits"):
        yield from (Heading("Changed in the copy of the building", 3), Items(edits, "note"))
    yield from (Heading("How far to trust it", 3), Items(known_errors(summary), "note"))
    if (report := Path(folder) / "report.html").is_file():
        yield Paragraph(f'Report: "{report}"', "note")
