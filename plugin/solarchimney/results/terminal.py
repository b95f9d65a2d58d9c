"""The few lines that a command prints."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solarchimney.results import tables

if TYPE_CHECKING:
    from solarchimney.commands.attach import Attached


def of_results(summary: Mapping[str, Any], folder: Path) -> str:
    lines = [f"{summary['place']}, {tables.days_covered(summary)}", ""]
    for name, zone in summary["zones"].items():
        title = f"{name} ({zone['volume']:.0f} m3)"
        lines.append(
            f"{title:<30}{'with chimney':>14}" + f"{'without':>10}" * bool(zone["without_chimney"])
        )
        for label, coupled, baseline, unit in tables.zone_rows(zone):
            lines.append(f"  {label:<28}{coupled:>14}{baseline:>{10 * bool(baseline)}}  {unit}")
        lines.append("")
    for name, chimney in summary["chimneys"].items():
        lines.append(
            f"{name}: {chimney['mean_mass_flow']:.3f} kg/s on average, "
            f"{chimney['peak_mass_flow']:.3f} at its peak; efficiency "
            f"{100 * chimney['efficiency']:.0f} %; "
            f"{100 * chimney['wind_share']:.0f} % of the draught is wind."
        )
        if "inlet_heat_kwh" in chimney:
            lines.append(f"  Its inlet gives the air {chimney['inlet_heat_kwh']:.1f} kWh.")
        if "position" in chimney:
            lines.append(f"  It stands {chimney['position']}.")
    for name, device in summary["devices"].items():
        lines += [name, *(f"  {a:<42}{b:>10}  {c}" for a, b, c in tables.device_rows(device))]
    if edits := summary.get("energyplus", {}).get("edits"):
        lines += ["", *_edit_lines(edits)]
    return "\n".join([*lines, "", f"Report: {folder / 'report.html'}"])


def of_attachment(attached: Attached) -> str:
    return "\n".join(
        [
            *(f"{name} stands {position}." for name, position in attached.positions.items()),
            *(_edit_lines(attached.edits) or ["None of the building's own objects is changed."]),
            *(f"Wrote {path}" for path in (attached.idf, *attached.other_periods, *attached.fmus)),
        ]
    )


def _edit_lines(edits: list[str]) -> list[str]:
    return ["Changed in the copy of the building:", *(f"  {e}" for e in edits)] if edits else []
