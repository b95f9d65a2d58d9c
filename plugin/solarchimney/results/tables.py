"""The figures that both the terminal and the report show, as rows of text."""

import datetime
from collections.abc import Mapping
from typing import Any

_ZONE_ROWS = (
    ("Outdoor air changes, mean", "mean_air_changes", "1/h", ".2f"),
    ("Room temperature, mean", "mean_temperature", "C", ".1f"),
    ("Room temperature, peak", "peak_temperature", "C", ".1f"),
    ("Time above 26 C", "hours_above_26", "h", ".0f"),
    ("Heating", "heating_kwh", "kWh", ".1f"),
    ("Cooling", "cooling_kwh", "kWh", ".1f"),
)


def zone_rows(zone: Mapping[str, Any]) -> list[tuple[str, str, str, str]]:
    """Label, with the chimney, without it, and unit."""
    return [
        (
            label,
            format(zone["with_chimney"][key], form),
            format(zone["without_chimney"][key], form),
            unit,
        )
        for label, key, unit, form in _ZONE_ROWS
    ]


def chimney_rows(chimney: Mapping[str, Any]) -> list[tuple[str, str, str]]:
    """Label, value and unit."""
    return [
        ("Mass flow, mean", f"{chimney['mean_mass_flow']:.3f}", "kg/s"),
        ("Mass flow, peak", f"{chimney['peak_mass_flow']:.3f}", "kg/s"),
        ("Time with the damper open", f"{chimney['hours_open']:.0f}", "h"),
        ("Share of the draught due to wind", f"{100 * chimney['wind_share']:.0f}", "%"),
        ("Share of the air that flows backwards", f"{100 * chimney['reverse_share']:.0f}", "%"),
        ("Absorber temperature, peak", f"{chimney['peak_absorber_temperature']:.0f}", "C"),
    ]


def days_covered(summary: Mapping[str, Any]) -> str:
    start, end = (datetime.datetime.fromisoformat(summary[key]) for key in ("start", "end"))
    last = end - datetime.timedelta(seconds=1)
    return f"{start.day} {start:%b} to {last.day} {last:%b}"
