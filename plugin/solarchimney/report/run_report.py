"""report.html: a summary, a page for each room, what to specify, and how the study was made."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from solarchimney.compliance.records import outdoor_air_by_hour
from solarchimney.design.design import Design
from solarchimney.report import (
    air_text,
    chimney_text,
    demands,
    energy_text,
    inputs,
    matrix,
    sun_text,
    tables,
    uncertainty_text,
    warning_text,
)
from solarchimney.report.first_page import first_page
from solarchimney.report.html_page import (
    Block,
    Folded,
    Grid,
    Heading,
    Items,
    Paragraph,
    Sheet,
    page,
)
from solarchimney.report.room_page import room_page
from solarchimney.report.run_plots import Context, RunPlots
from solarchimney.results.store import result_files
from solarchimney.results.summary import Summary

_ROOMS_TABLES = (
    "In a room's tables, hours met counts each occupied hour by itself, and a margin below zero is "
    "a miss. A verdict holds in that share of the error band's sample. Air changes per hour (ACH) "
    "include infiltration and mechanical ventilation. Loads are the sensible heat that systems "
    "deliver to the room, and not fuel or savings."
)


@dataclass
class Report:
    table: pd.DataFrame
    summary: Summary
    design: Design
    context: Context

    def files(self) -> dict[str, bytes]:
        """The report, and the result files that go with it."""
        summary = self.summary
        hours = outdoor_air_by_hour(self.table, self.design.compliance, summary["zones"])
        said = warning_text.rewording(summary, self.context.units)
        report = page(summary["project"], subtitle(summary), self._blocks(hours), said)
        return result_files(self.table, summary, report, hours)

    def _blocks(self, outdoor_air: pd.DataFrame) -> Iterator[Block]:
        """One at a time, so that a large building's figures are not all in memory at once."""
        summary, units = self.summary, self.context.units
        first, drawn = first_page(summary, units), RunPlots(self.table, summary, self.context)
        yield from [Sheet(first.blocks)] if summary["zones"] else first.blocks
        if not first.has_each_verdict:
            yield Heading("All verdicts")
            yield from matrix.grids(summary, matrix.each_room(summary), units)
        for name in summary["zones"]:
            yield Sheet(room_page(name, drawn), "room")
        yield from demands.section(summary, units)
        if first.left_out:
            yield from (Heading("Warnings"), Items(first.left_out, "warnings"))
        yield from self._shafts_and_devices()
        energy, doubts = energy_text.section(summary, units), warning_text.on_energy(summary)
        if energy or doubts:
            yield Heading("Energy in full")
            yield Paragraph(" ".join(energy_text.sentences(summary, units)) * first.is_terse)
            yield from (*energy, Items(doubts, "warnings"))
        yield from air_text.engineered_path(outdoor_air, units)
        yield Heading("Inputs")
        yield from [self.context.drawing()] if self.context.drawing else []
        yield from inputs.section(summary, self.design, units)
        yield from self._making()

    def _shafts_and_devices(self) -> Iterator[Block]:
        units = self.context.units
        for name, shaft in self.summary["chimneys"].items():
            if "rooms" in shaft:
                yield Heading(f"Shaft: {name}")
                yield from map(Paragraph, chimney_text.of_place(name, shaft))
                header, *rows = tables.shaft_rows(shaft, units)
                yield Grid(header, rows, "small")
                yield Paragraph(
                    "Air that comes from the shaft into a room counts as outdoor air only as far "
                    "as it has come down from the outlet, and air from other rooms never.",
                    "note",
                )
        for name, device in self.summary["devices"].items():
            yield from (Heading(f"Device: {name}"), Grid([], tables.device_rows(device, units)))

    def _making(self) -> Iterator[Block]:
        summary = self.summary
        yield Heading("How this was made")
        yield Paragraph(_method(summary))
        notes = (uncertainty_text.method(summary), sun_text.method(summary))
        yield from (
            Paragraph(note, "note") for note in (*notes, _ROOMS_TABLES * bool(summary["zones"]))
        )
        files = [[role, item["file"], item["sha256"]] for role, item in summary["inputs"].items()]
        yield Grid(["Input", "File", "SHA-256"], files, "small")
        if edits := summary.get("energyplus", {}).get("edits"):
            yield Paragraph("Changed in the copy of the building:")
            yield Items(edits, "small")
        yield Heading("How far to trust it")
        yield Items(known_errors(summary))
        if (shares := sun_text.shares_grid(summary)).rows:
            yield Folded("What drives each chimney's air", [shares])
        if summary["warnings"]:
            yield Folded("Each warning by itself", [Items(summary["warnings"], "warnings")])


def subtitle(summary: Summary) -> str:
    return f"Solar chimney study, {summary['place']}, {tables.days_covered(summary)}"


def known_errors(summary: Summary) -> list[str]:
    described = summary["chimneys"] | summary["devices"]
    return list(dict.fromkeys(found["known_error"] for found in described.values()))


def _method(summary: Summary) -> str:
    sentences = [
        f"solarchimney {summary['solarchimney_version']}, in steps of "
        f"{summary['step_seconds'] / 60:g} minutes."
    ]
    if "energyplus" in summary:
        sentences.append(
            f"The building ran in EnergyPlus {summary['energyplus']['version']}, whose sizing of "
            "heating and cooling does not see the chimney."
        )
        if summary["command"] == "run":
            sentences.append("The coupling to the chimney lags by two time steps.")
    elif not summary["zones"]:
        sentences.append("Each device ran by itself, unshaded, in the weather.")
    elif summary["room"]["temperature"] == "model":
        sentences.append("The room is a two-node model, and nothing shades the chimney.")
    else:
        sentences.append("The room's temperature is given, and nothing shades the chimney.")
    return " ".join([*sentences, "Times are local standard time."])
