"""report.html: one file that needs no network."""

import jinja2
import pandas as pd

from solarchimney.results import plots, tables
from solarchimney.results.summary import Summary, step_of
from solarchimney_fmu.controls import CONTROLS
from solarchimney_fmu.model import Component
from solarchimney_fmu.models import catalogue

_TEMPERATURE, _AIR_CHANGES = "Temperature (°C)", "Air changes (1/h)"


def report_page(table: pd.DataFrame, summary: Summary) -> str:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("solarchimney.results", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    chimneys = summary["chimneys"]
    return templates.get_template("report.html.jinja").render(
        summary=summary,
        tables=tables,
        zone_pictures={zone: _of_zone(table, summary, zone) for zone in summary["zones"]},
        chimney_pictures={name: _of_chimney(table, name) for name in chimneys},
        designs={name: _design_rows(chimney) for name, chimney in chimneys.items()},
    )


def _of_zone(table: pd.DataFrame, summary: Summary, zone: str) -> list[plots.Picture]:
    chimney = next(name for name, item in summary["chimneys"].items() if item["zone"] == zone)
    outdoors = f"{chimney}.ambient_temperature"
    week, step = plots.warmest_week(table, outdoors), step_of(table)

    def both(part: pd.DataFrame, measure: str) -> list[plots.Line]:
        return [
            ("Without chimney", part[f"{zone}.{measure}_without"], plots.WITHOUT),
            ("With chimney", part[f"{zone}.{measure}"], plots.WITH),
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
        plots.hour_by_day("Air changes due to the chimney", by_chimney, _AIR_CHANGES, step),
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
    control = chimney["control"]
    if control is None:
        return [*found, ("control", "none", "1", "The chimney is always open")]
    law = CONTROLS[control["type"]]
    found.append(("control.type", law.kind, "1", (law.__doc__ or "").rstrip(".")))
    if control["schedule"]:
        found.append(("control.schedule", control["schedule"], "1", "Of the building"))
    return found + rows("control.", law, control)


def _shown(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value).lower()
