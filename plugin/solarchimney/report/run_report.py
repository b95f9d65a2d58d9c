"""report.html: the verdicts, each zone, each chimney, and how the study was made."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from solarchimney.compliance.judge import verdict_warnings
from solarchimney.compliance.outdoors import OutdoorTemperatures
from solarchimney.compliance.records import outdoor_air_by_hour
from solarchimney.compliance.rules import METHODS
from solarchimney.design.design import Design, Device
from solarchimney.report import (
    energy_text,
    outdoor_air_text,
    specification_text,
    sun_text,
    tables,
    uncertainty_text,
)
from solarchimney.report.display_units import SI, Units
from solarchimney.report.headlines import TITLE, known_errors, subtitle, verdict_blocks, zone_blocks
from solarchimney.report.html_page import Block, Grid, Heading, Items, Paragraph, page
from solarchimney.report.input_rows import input_rows, wind_table
from solarchimney.report.run_plots import Context, Drawing, RunPlots
from solarchimney.results.summary import Summary
from solarchimney_fmu.models import catalogue
from solarchimney_fmu.parts.branch import Branch
from solarchimney_fmu.parts.controls import CONTROLS

_FIXED = "fixed_pressure_coefficients"


@dataclass
class Report:
    table: pd.DataFrame
    summary: Summary
    design: Design
    units: Units = SI
    outdoors: OutdoorTemperatures | None = None
    drawing: Drawing | None = None

    @cached_property
    def outdoor_air(self) -> pd.DataFrame:
        return outdoor_air_by_hour(self.table, self.design.compliance, self.summary["zones"])

    @property
    def context(self) -> Context:
        return Context(self.units, self.design.compliance, self.outdoors, self.drawing)

    @cached_property
    def _plots(self) -> RunPlots:
        return RunPlots(self.table, self.summary, self.context)

    def page(self) -> bytes:
        return page(TITLE, subtitle(self.summary), self._blocks())

    def _blocks(self) -> Iterator[Block]:
        """One at a time, so that a large building's figures are not all in memory at once."""
        summary, units = self.summary, self.units
        yield Heading("Verdicts")
        yield from verdict_blocks(summary, units)
        yield Items(verdict_warnings(summary["compliance"]), "warnings")
        yield from outdoor_air_text.section(self.outdoor_air, units)
        if count := len(summary["warnings"]):
            many = f"are {count} warnings" if count > 1 else "is a warning"
            yield Items([f"There {many} at the end, to read before relying on this."], "warnings")
        for part in (uncertainty_text, sun_text, energy_text, specification_text):
            yield from part.section(summary, units)
        for name in summary["zones"]:
            yield Heading(f"Zone: {name}")
            yield from zone_blocks(summary, name, units)
            yield from self._plots.of_zone(name).values()
        for device in self.design.devices:
            yield from self._device(device)
        yield from self._making()

    def _device(self, device: Device) -> Iterator[Block]:
        found = (self.summary["chimneys"] | self.summary["devices"])[device.name]
        yield Heading(f"{'Chimney' if 'zone' in found else 'Device'}: {device.name}")
        if "position" in found:
            zones = ", ".join(found.get("rooms", [found["zone"]]))
            yield Paragraph(f"It ventilates {zones} and stands {found['position']}.")
        yield Grid([], tables.device_rows(found, self.units))
        if "rooms" in found:
            header, *rows = tables.shaft_rows(found, self.units)
            yield Grid(header, rows, "small" * (len(found["rooms"]) > 5))
            yield Paragraph(
                "The shaft's mass flow is that of its outlet, and the pressures below are those of "
                f"{found['zone']}. Air that comes from the shaft into a room counts as outdoor air "
                "only as far as it has come down from the outlet, and air from other rooms never.",
                "note",
            )
        if "back_heat_gain_kwh" in found:
            yield Paragraph(
                "The heat through the absorber's back is summed over all hours, wanted or not. It "
                "is no saving: a plain wall in its place would pass heat too.",
                "note",
            )
        if "zone" in found:
            yield self._plots.of_chimney(device.name)

    def _making(self) -> Iterator[Block]:
        summary = self.summary
        yield Heading("Inputs")
        if self.drawing:
            yield self.drawing()
        described = summary["chimneys"] | summary["devices"]
        for device in self.design.devices:
            found = described[device.name]
            rows = input_rows("", device.model.keys(), found["design"] | _links(found), self.units)
            rows += self._rows_of_parts(found)
            yield Grid([f"{device.name} ({found['type']})", "Value", "", ""], rows, "small")
            for part, zone, *_ in device.branches:
                fixed = {_FIXED: found["design"][_FIXED]}
                rows = input_rows("", Branch.keys(), found[part] | fixed, self.units)
                title = f"{device.name}: {part}, to {zone}"
                yield Grid(
                    [title, "Value", "", ""], rows + self._rows_of_parts(found[part]), "small"
                )
            yield wind_table(device.name, found["design"])
            yield uncertainty_text.ranges_grid(device.name, summary, self.design, self.units)
        if summary["zones"] and "room" in summary:
            yield Grid(
                ["Room", "Value", "", ""],
                input_rows("", self.design.room.keys(), summary["room"], self.units),
                "small",
            )
        for verdict in summary["compliance"]:
            yield from self._rule(verdict)

        yield Heading("How this was made")
        yield Paragraph(_method(summary))
        files = [[role, item["file"], item["sha256"]] for role, item in summary["inputs"].items()]
        yield Grid(["Input", "File", "SHA-256"], files, "small")
        if edits := summary.get("energyplus", {}).get("edits"):
            yield Paragraph("Changed in the copy of the building, for both runs:")
            yield Items(edits, "small")
        if summary["warnings"]:
            yield Heading("Warnings")
            yield Items(summary["warnings"], "warnings")
        yield Heading("How far to trust it")
        yield Items(known_errors(summary))

    def _rows_of_parts(self, found: Summary) -> list[list[str]]:
        rows = []
        for name, values in ((n, found[n]) for n in ("control", "inlet") if n in found):
            part = (CONTROLS | catalogue())[values["type"]]
            rows.append([f"{name}.type", part.kind, "", (part.__doc__ or "").splitlines()[0]])
            rows += input_rows(f"{name}.", part.keys(), values, self.units)
        if schedule := found.get("control", {}).get("schedule"):
            rows.append(["control.schedule", schedule, "", "A schedule of the building"])
        return rows

    def _rule(self, verdict: Summary) -> Iterator[Block]:
        basis, numbers, text = verdict["basis"], verdict["numbers"], self.units.text
        edition = f" Edition: {verdict['edition']}." * bool(verdict["edition"])
        declared = METHODS[numbers["type"]].keys()
        used = {key: value for key, value in numbers.items() if value}
        yield Grid(
            [f"{verdict['rule']}, in {verdict['zone']}", "Value", "", ""],
            input_rows("", declared, used, self.units),
            "small",
        )
        yield Paragraph(
            f"{verdict['title']}.{edition} Source: {verdict['source']}. Judged for "
            f"{text(basis['floor_area'], 'm2', '.1f')}, {text(basis['volume'], 'm3', '.0f')} and "
            f"up to {basis['most_people']:.3g} people."
            + f" Infiltration {'counts' if basis['count_infiltration'] else 'does not count'}."
            * (numbers["type"] == "rate")
            + f" Outdoor air has {basis['outdoor_co2']:g} ppm." * (numbers["type"] == "daily_co2"),
            "note",
        )


def _links(found: Summary) -> Summary:
    return {name: found[name] for name in ("link", "opening_link") if name in found}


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
    elif summary["room"]["temperature"] == "model":
        sentences.append("The room is a two-node model, and nothing shades the chimney.")
    else:
        sentences.append("The room's temperature is given, and nothing shades the chimney.")
    return " ".join([*sentences, "Times are local standard time."])
