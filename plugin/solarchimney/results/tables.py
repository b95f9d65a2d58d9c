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
_DEVICE_ROWS = (
    ("Mass flow, mean", "mean_mass_flow", "kg/s", ".3f"),
    ("Mass flow, peak", "peak_mass_flow", "kg/s", ".3f"),
    ("Time with the damper open", "hours_open", "h", ".0f"),
    ("Share of the draught due to wind", "wind_share", "%", ".0f"),
    ("Share of the air that flows backwards", "reverse_share", "%", ".0f"),
    ("Efficiency: sunlight that heats the air", "efficiency", "%", ".0f"),
    ("Absorber temperature, peak", "peak_absorber_temperature", "C", ".0f"),
    ("Heat given to the entering air", "inlet_heat_kwh", "kWh", ".1f"),
)


def zone_rows(zone: Mapping[str, Any]) -> list[tuple[str, str, str, str]]:
    """Label, with the chimney, without it, and unit."""
    coupled, baseline = zone["with_chimney"], zone["without_chimney"]
    return [
        (label, format(coupled[key], form), format(baseline[key], form) if baseline else "", unit)
        for label, key, unit, form in _ZONE_ROWS
        if key in coupled
    ]


def device_rows(device: Mapping[str, Any]) -> list[tuple[str, str, str]]:
    """Label, value and unit."""
    return [
        (label, format(device[key] * (100 if unit == "%" else 1), form), unit)
        for label, key, unit, form in _DEVICE_ROWS
        if key in device
    ]


def days_covered(summary: Mapping[str, Any]) -> str:
    def days(period: Mapping[str, str]) -> str:
        start, end = (datetime.datetime.fromisoformat(period[key]) for key in ("start", "end"))
        last = end - datetime.timedelta(seconds=1)
        years = f" ({(end - start).days} days)" if (end - start).days > 366 else ""
        return f"{start.day} {start:%b} to {last.day} {last:%b}{years}"

    return ", ".join(map(days, summary["periods"]))
