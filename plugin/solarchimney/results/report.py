"""report.html: one file that needs no network."""

import jinja2
import pandas as pd

from solarchimney.results import plots, tables
from solarchimney.results.summary import Summary
from solarchimney.timeseries import step_of
from solarchimney_fmu.controls import CONTROLS
from solarchimney_fmu.model import Component
from solarchimney_fmu.models import catalogue

_TEMPERATURE, _AIR_CHANGES = "Temperature (°C)", "Air changes (1/h)"


def report_page(table: pd.DataFrame, summary: Summary, drawing: plots.Picture | None) -> str:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("solarchimney.results", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    devices = summary["chimneys"] | summary["devices"]
    return templates.get_template("report.html.jinja").render(
        summary=summary,
        tables=tables,
        drawing=drawing,
        devices=devices,
        zone_pictures={zone: _of_zone(table, zone) for zone in summary["zones"]},
        device_pictures={name: _of_chimney(table, name) for name in summary["chimneys"]},
        designs={name: _design_rows(device) for name, device in devices.items()},
    )


def _of_zone(table: pd.DataFrame, zone: str) -> list[plots.Picture]:
    outdoors = f"{zone}.outdoor_temperature"
    week, step = plots.warmest_week(table, outdoors), step_of(table)

    def both(part: pd.DataFrame, measure: str) -> list[plots.Line]:
        sides = (("Without chimney", "_without", plots.WITHOUT), ("With chimney", "", plots.WITH))
        return [
            (label, part[column], colour)
            for label, suffix, colour in sides
            if (column := f"{zone}.{measure}{suffix}") in part
        ]

    in_week = {
        _TEMPERATURE: [
            *both(week, "zone_temperature"),
            ("Outdoors", week[outdoors], plots.OUTDOORS),
        ],
        _AIR_CHANGES: both(week, "outdoor_air_changes"),
    }
    for load in ("heating", "cooling"):
        if any(values.max() > 1 for _, values, _ in both(week, f"{load}_rate")):
            in_week[f"{load.title()} (W)"] = both(week, f"{load}_rate")
    in_all = {
        _TEMPERATURE: both(table, "zone_temperature"),
        _AIR_CHANGES: both(table, "outdoor_air_changes"),
    }
    by_chimney = table[f"{zone}.chimney_air_changes"]
    return [
        plots.over_time(f"The room {_when(table, week)}", in_week),
        plots.duration_curves("How long the room is how warm and how well aired", in_all, step),
        plots.hour_by_day("Air changes due to the chimney", by_chimney, _AIR_CHANGES),
    ]


def _of_chimney(table: pd.DataFrame, name: str) -> list[plots.Picture]:
    week = plots.warmest_week(table, f"{name}.ambient_temperature")

    def line(label: str, variable: str, colour: str) -> plots.Line:
        return label, week[f"{name}.{variable}"], colour

    panels = {
        "Sun on glazing (W/m²)": [line("Sun", "irradiance", plots.SUN)],
        _TEMPERATURE: [
            line("Absorber", "absorber_temperature", plots.WITHOUT),
            line("Air at the outlet", "outlet_temperature", plots.WITH),
            line("Outdoors", "ambient_temperature", plots.OUTDOORS),
        ],
        "Draught (Pa)": [
            line("Warm air", "stack_pressure", plots.WITHOUT),
            line("Wind", "wind_pressure", plots.OUTDOORS),
        ],
        "Mass flow (kg/s)": [line("Mass flow", "mass_flow", plots.WITH)],
    }
    return [plots.over_time(f"The chimney {_when(table, week)}", panels)]


def _when(table: pd.DataFrame, week: pd.DataFrame) -> str:
    return "through the run" if len(week) == len(table) else "in the warmest week"


def _design_rows(chimney: Summary) -> list[tuple[str, str, str, str]]:
    """Key, value, unit and meaning."""

    def rows(
        prefix: str, owner: type[Component], values: Summary
    ) -> list[tuple[str, str, str, str]]:
        return [
            (prefix + key, _shown(values[key]), getattr(item, "unit", "1"), item.description)
            for key, item in owner.keys().items()
        ]

    found = rows("", catalogue()[chimney["type"]], chimney["design"])
    for name in ("control", "inlet"):
        if values := chimney.get(name):
            part = (CONTROLS | catalogue())[values["type"]]
            found.append((f"{name}.type", part.kind, "1", (part.__doc__ or "").splitlines()[0]))
            found += rows(f"{name}.", part, values)
    if schedule := chimney.get("control", {}).get("schedule"):
        found.append(("control.schedule", schedule, "1", "Of the building"))
    return found


def _shown(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value).lower()
