"""The figures that both the terminal and the report show, as rows of text."""

import datetime
from collections.abc import Mapping
from typing import Any

from solarchimney.compliance.sides import SIDES, WITH
from solarchimney.report.display_units import Units
from solarchimney.report.wording import capitalised
from solarchimney.results.summary import COOL_ROOM, WARM_ROOM

VERDICT_HEADER = ("Verdict", "Hours met", "Margin", "Longest shortfall", "Holds in")

_ZONE_ROWS = (
    ("Outdoor air changes, mean", "mean_air_changes", "1/h", ".2f"),
    ("Room temperature, mean", "mean_temperature", "degC", ".1f"),
    ("Room temperature, peak", "peak_temperature", "degC", ".1f"),
    ("Time above {warm}", "hours_above_26", "h", ".0f"),
    ("Occupied time below {cool}", "occupied_hours_below_18", "h", ".0f"),
    ("Heating load", "heating_kwh", "kWh", ".1f"),
    ("Cooling load", "cooling_kwh", "kWh", ".1f"),
)
_DEVICE_ROWS = (
    ("Mass flow, mean", "mean_mass_flow", "kg/s", ".3f"),
    ("Mass flow, peak", "peak_mass_flow", "kg/s", ".3f"),
    ("Time with the damper open", "hours_open", "h", ".0f"),
    ("Time with the wind against the chimney", "hours_wind_opposes", "h", ".0f"),
    ("Share of the air in reverse flow", "reverse_share", "%", ".0f"),
    ("Thermal efficiency: the air's heat over the sun's", "efficiency", "%", ".0f"),
    ("Absorber temperature, peak", "peak_absorber_temperature", "degC", ".0f"),
    ("Heat into the room through the absorber's back", "back_heat_gain_kwh", "kWh", ".1f"),
    ("Heat out of the room through the absorber's back", "back_heat_loss_kwh", "kWh", ".1f"),
    ("Heat given to the entering air", "inlet_warming_kwh", "kWh", ".1f"),
    ("Heat taken from the entering air", "inlet_cooling_kwh", "kWh", ".1f"),
    ("Water used by the evaporative pad", "inlet_water_m3", "m3", ".2f"),
    ("Time outside the neural network's training range", "hours_outside_training", "h", ".0f"),
)
_SHAFT_ROWS = (
    ("Grille, above the ground", "grille_height", "m", ".1f"),
    ("Net flow into the shaft, mean", "mean_flow_into_shaft", "kg/s", ".3f"),
    ("Outdoor air, mean", "mean_outdoor_air_flow", "kg/s", ".3f"),
    ("Other rooms' used air, mean", "mean_used_air_flow", "kg/s", ".3f"),
    ("Time with used air", "hours_with_used_air", "h", ".0f"),
    ("Time with the damper open", "hours_open", "h", ".0f"),
    ("Heat in through the absorber's back", "back_heat_gain_kwh", "kWh", ".1f"),
    ("Heat out through the absorber's back", "back_heat_loss_kwh", "kWh", ".1f"),
)


def serving(summary: Mapping[str, Any], zone: str) -> dict[str, Any]:
    """The zone's chimneys, or its shaft, by name."""
    chimneys = summary["chimneys"].items()
    return {name: found for name, found in chimneys if zone in found.get("rooms", [found["zone"]])}


def zone_sides(zone: Mapping[str, Any]) -> list[str]:
    """The titles of the columns of `zone_rows`."""
    return [side.label for key, side in SIDES.items() if zone.get(key)]


def zone_rows(zone: Mapping[str, Any], units: Units) -> list[list[str]]:
    """Label, a value for each side, and unit."""
    sides = [zone[key] for key in SIDES if zone.get(key)]
    return [
        _row(label, [side[key] for side in sides], unit, form, units)
        for label, key, unit, form in _ZONE_ROWS
        if key in zone[WITH]
    ]


def band_rows(zone: Mapping[str, Any], units: Units) -> list[list[str]]:
    """Label, low, the design's value, high, and unit."""
    band, own = zone["uncertainty"], {**zone, **zone[WITH]}
    by_chimney = ("Air changes by the chimney, mean", "mean_chimney_air_changes", "1/h", ".2f")
    return [
        _row(label, [band[key]["low"], own[key], band[key]["high"]], unit, form, units)
        for label, key, unit, form in (by_chimney, *_ZONE_ROWS)
        if key in band and (unit != "kWh" or band[key]["high"] >= 0.05)
    ]


def _row(label: str, values: list[float], unit: str, form: str, units: Units) -> list[str]:
    return [
        label.format(
            warm=units.text(WARM_ROOM, "degC", ".3g"), cool=units.text(COOL_ROOM, "degC", ".3g")
        ),
        *(units.number(value, unit, form) for value in values),
        units.name(unit),
    ]


def device_rows(device: Mapping[str, Any], units: Units) -> list[list[str]]:
    """Label, value and unit. A shaft's own rooms have theirs in `shaft_rows`."""
    of_rooms = {key for _, key, *_ in _SHAFT_ROWS} if "rooms" in device else ()
    return [
        [
            label,
            units.number(device[key] * (100 if unit == "%" else 1), unit, form),
            units.name(unit),
        ]
        for label, key, unit, form in _DEVICE_ROWS
        if key in device and key not in of_rooms
    ]


def shaft_rows(shaft: Mapping[str, Any], units: Units) -> list[list[str]]:
    """A header, and then a row for each room, from the top down."""
    rooms = sorted(shaft["rooms"].items(), key=lambda item: -item[1]["grille_height"])
    shown = [row for row in _SHAFT_ROWS if any(row[1] in room for _, room in rooms)]
    return [
        ["", *(units.label(label, unit) for label, _, unit, _ in shown)],
        *(
            [name, *(units.number(room.get(key, 0), unit, form) for _, key, unit, form in shown)]
            for name, room in rooms
        ),
    ]


def transfer_notes(summary: Mapping[str, Any], zone: str) -> list[str]:
    """In an airflow network, much of a chimney's air can have come from other rooms."""
    own = (found for found in summary["chimneys"].values() if found["zone"] == zone)
    moved = sum(c["mean_air_changes"] for c in own if "link" in c and "rooms" not in c)
    counted = summary["zones"][zone]["mean_chimney_air_changes"]
    note = (
        f"The chimney moves {moved:.2f} ACH, of which {counted:.2f} is outdoor air. The rest has "
        "passed another room or a system, and does not count."
    )
    return [note] * (moved - counted >= 0.01)


def verdict_rows(verdict: Mapping[str, Any], units: Units) -> list[list[str]]:
    """The case, and what `VERDICT_HEADER` names."""
    unit = verdict["margin_unit"]
    if "margin" not in verdict["with_chimney"]:
        return [["", verdict["verdict"], "", "", "", ""]]
    has_hours = bool(verdict[WITH]["hours_judged"])
    return [
        [
            side.label,
            outcome["verdict"],
            percent(outcome["share_met"]) * has_hours,
            units.text(outcome["margin"], unit, "+.0f" if unit in ("ppm", "%") else "+.2f"),
            f"{outcome['longest_shortfall_hours']} h" * has_hours,
            _confidence(verdict) * (key == WITH),
        ]
        for key, side in SIDES.items()
        if "margin" in (outcome := verdict.get(key, {}))
    ]


def _confidence(verdict: Mapping[str, Any]) -> str:
    if "confidence" not in verdict:
        return ""
    return percent(verdict["confidence"], 0) + ", marginal" * bool(verdict["marginal"])


def verdict_notes(verdict: Mapping[str, Any], units: Units, names: Mapping[str, str]) -> list[str]:
    """`names` are what to call the rules."""
    outcome, notes = verdict["with_chimney"], [share_note(verdict)]
    for item in outcome.get("criteria", []):
        form = (
            ".0f" if units.value(max(item["value"], item["limit"]), item["unit"]) > 999 else ".3g"
        )
        value, limit = (units.text(item[key], item["unit"], form) for key in ("value", "limit"))
        notes.append(f"{item['name']}: {value}, against {limit}.")
    notes += [outcome["note"], "See its warning." * bool(verdict.get("warnings"))]
    text = " ".join(filter(None, notes))
    return [f"{capitalised(names[verdict['rule']])}: {text}"] if text else []


def share_note(verdict: Mapping[str, Any]) -> str:
    share: float = verdict["numbers"].get("share_of_hours", 1)
    return f"It must be met in {100 * share:g} % of the occupied hours." * (share < 1)


def percent(share: float, decimals: int = 1) -> str:
    """Rounded down, so that nearly all hours never read as all."""
    return f"{int(100 * 10**decimals * share + 1e-9) / 10**decimals:.{decimals}f} %"


def whole_percent(share: float) -> str:
    return f"{round(100 * share)} %"


def days_covered(summary: Mapping[str, Any]) -> str:
    def days(period: Mapping[str, str]) -> str:
        start, end = (datetime.datetime.fromisoformat(period[key]) for key in ("start", "end"))
        last = end - datetime.timedelta(seconds=1)
        comes_round = last.year > start.year and f"{last:%m%d}" >= f"{start:%m%d}"
        years = f" ({(end - start).days} days)" if comes_round or (end - start).days > 366 else ""
        if last.date() == start.date():
            return f"{start.day} {start:%b}"
        return f"{start.day} {start:%b} to {last.day} {last:%b}{years}"

    return ", ".join(map(days, summary["periods"]))
