"""Required and delivered outdoor air in words, and the account of ASHRAE 62.1's engineered path."""

import pandas as pd

from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Block, Grid, Heading, Paragraph
from solarchimney.report.verdict_text import NONE, short_titles
from solarchimney.report.wording import listed, span
from solarchimney.results.store import OUTDOOR_AIR_FILE
from solarchimney.results.summary import Summary

_RULE = "ashrae_62_1"
_NEARLY_ALL = 0.95
_ACCOUNT = (
    f"{OUTDOOR_AIR_FILE} has the required and the delivered outdoor air of each occupied hour, as "
    "evidence for an engineered natural ventilation system (section 6.4, which was not read in the "
    "standard). The required rate is for the people present in that hour, with an air distribution "
    "effectiveness of 1. The delivered air includes that of fans and windows. The chimney's part "
    "follows from the hour's sun, wind and temperatures, and from the pressure losses and controls "
    "under Inputs. It does not show the quality of the outdoor air, or that the air reaches all of "
    "the room. The authority having jurisdiction decides whether to accept it."
)


def header(units: Units) -> list[str]:
    words = ("Required", "Delivered, mean", "90\u00a0% band", "Worst hour")
    return [units.label(word, "L/s") for word in words]


def cells(zone: Summary, units: Units) -> list[str]:
    """What `header` names."""
    if not (air := zone.get("outdoor_air_l_s")):
        return [NONE] * 4
    band = air.get("uncertainty", {}).get("delivered_mean")
    return [
        _flow(air["required"], units) if air["rule"] else NONE,
        _flow(air["delivered_mean"], units),
        "\u2013".join(_flow(band[end], units) for end in ("low", "high")) if band else NONE,
        _worst_hour(air, units),
    ]


def supply(zone: Summary) -> float:
    """To rank rooms by: the share of its air that it gets in its worst hour, or else its ACH."""
    air = zone.get("outdoor_air_l_s", {})
    if air.get("required_then"):
        return float(air["delivered_then"] / air["required_then"])
    return float(3.6 * air.get("delivered_mean", 0) / zone["volume"])


def meaning(summary: Summary) -> str:
    """Of `cells`."""
    airs = [z["outdoor_air_l_s"] for z in summary["zones"].values() if "outdoor_air_l_s" in z]
    if not airs:
        return ""
    hours = {
        (True,): "the occupied hours",
        (False,): "all hours",
    }.get(tuple({air["is_occupied"] for air in airs}), "the occupied hours, if it has any")
    infiltration = {
        (True,): "with infiltration",
        (False,): "without infiltration",
    }.get(tuple({air["counts_infiltration"] for air in airs}), "and infiltration as its rule says")
    text = f"Delivered is all of a room's outdoor air in {hours}, {infiltration}."
    parts = [
        air["by_chimney_mean"] / air["delivered_mean"] for air in airs if air["delivered_mean"]
    ]
    if parts and min(parts) < _NEARLY_ALL:
        text += f" The chimney gives {span(f'{100 * part:.0f}' for part in parts)} % of it."
    short = short_titles(summary)
    if rules := [short[air["rule"]] for air in airs if air["rule"]]:
        text += (
            f" Required is for a full room, by {listed(rules, 3)}. The worst hour has what was "
            "delivered of what was required then."
        )
    return text


def sentence(summary: Summary, name: str, units: Units) -> list[str]:
    if not (air := summary["zones"][name].get("outdoor_air_l_s")):
        return []
    required, mean, band, worst = cells(summary["zones"][name], units)
    unit, when = units.name("L/s"), pd.Timestamp(air["worst_hour"])
    text = f"It gets {mean} {unit} of outdoor air"
    if air["rule"]:
        rule = short_titles(summary)[air["rule"]]
        text = f"It needs up to {required} {unit} of outdoor air for {rule}. It gets {mean}"
    text += f" as a mean{' when occupied' * air['is_occupied']}"
    text += f" (90 % band: {band})" * (band != NONE)
    return [f"{text}, and {worst} in its worst hour ({when.day} {when:%b, %H:%M})."]


def _flow(litres: float, units: Units, more_decimals: int = 0) -> str:
    decimals = more_decimals + (0 < units.value(litres, "L/s") < 9.95)
    return units.number(litres, "L/s", f",.{decimals}f")


def _worst_hour(air: Summary, units: Units) -> str:
    """With as many decimals as it takes for a shortfall to show."""
    if not air["rule"]:
        return _flow(air["delivered_then"], units)
    flows = air["delivered_then"], air["required_then"]
    for decimals in range(4):
        delivered, required = (_flow(flow, units, decimals) for flow in flows)
        if delivered != required or flows[0] >= flows[1]:
            break
    return f"{delivered} of {required}"


def engineered_path(hours: pd.DataFrame, units: Units) -> list[Block]:
    if hours.empty or (hours := hours[hours["rule"] == _RULE]).empty:
        return []
    titles = [
        *("Zone", "Occupied hours", "Hours short", "Worst hour"),
        *(units.label(word, "L/s") for word in ("Required then", "Delivered then")),
        "Hours short on the chimney's air alone",
    ]
    rows = [[str(zone), *_figures(own, units)] for zone, own in hours.groupby("zone", sort=False)]
    title = Heading("Outdoor air hour by hour, for ASHRAE 62.1")
    return [title, Grid(titles, rows, "small"), Paragraph(_ACCOUNT, "note")]


def _figures(hours: pd.DataFrame, units: Units) -> list[str]:
    worst = hours.iloc[int((hours["delivered_l_s"] - hours["required_l_s"]).argmin())]
    return [
        str(len(hours)),
        str((hours["met"] == "no").sum()),
        f"{worst['start'].day} {worst['start']:%b, %H:%M}".replace(" ", "\u00a0"),
        *(units.number(worst[name], "L/s", ".0f") for name in ("required_l_s", "delivered_l_s")),
        str((hours["by_chimney_l_s"] < hours["required_l_s"]).sum()),
    ]
