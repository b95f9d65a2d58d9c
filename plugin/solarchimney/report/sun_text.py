"""Is it the sun? In words, for the terminal and the report."""

from collections.abc import Iterable

import numpy as np

from solarchimney.compliance.method import PASS
from solarchimney.compliance.sides import PLAIN_STACK, WINDOW, WITH, WITHOUT
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Grid
from solarchimney.report.tables import serving, whole_percent
from solarchimney.report.verdict_text import short_titles
from solarchimney.report.wording import capitalised, listed, span
from solarchimney.results.summary import WARM_ROOM, Summary

#: Glazing adds little if less than this share of the air is due to it.
LITTLE = 0.2
_WITHOUT = {
    "sun_share": "without the sun",
    "wind_air_share": "without the wind",
    "room_warmth_share": "with the room as warm as outdoors",
}
_WORDS = {PLAIN_STACK: "a plain stack", WINDOW: "windows"}
_ADDS_LITTLE = "The glazing adds little:"
_MOST_SAID = 3  # rules whose verdict changes
_MUCH_REVERSED = 0.1  # of the air
_METHOD = (
    "Each chimney was run again without each cause in turn, with the room's temperature and the "
    "damper's opening otherwise as they were. Only the air that goes up counts. Causes can stand "
    "in for one another, so the shares need not add up to 100 %. One below 0 hinders the flow."
)
_ALTERNATIVES = {
    PLAIN_STACK: "The plain stack is the same stack in the same place, and absorbs no sun at all.",
    WINDOW: "The windows are all on one side of the room, and have the chimney's control. "
    "Windows on opposite sides would give more air in a wind.",
}


def share_in(summary: Summary, zone: str) -> float | None:
    """Of the air that the zone's chimneys draw up. A room on a shaft has the whole shaft's."""
    own = [chimney for chimney in serving(summary, zone).values() if "sun_share" in chimney]
    drawn = [chimney["mean_mass_flow"] * (1 - chimney["reverse_share"]) for chimney in own]
    if not any(map(_shares, own)) or not any(drawn):
        return None
    return float(np.average([chimney["sun_share"] for chimney in own], weights=drawn))


def shares_in(summary: Summary, zones: Iterable[str]) -> str:
    """Their range, or nothing."""
    shares = [share for zone in zones if (share := share_in(summary, zone)) is not None]
    return _percent_span(shares) if shares else ""


def in_short(summary: Summary, units: Units) -> list[str]:
    """A few sentences, however many rooms there are."""
    chimneys, lines = summary["chimneys"], list[str]()
    if len(chimneys) == 1:
        lines += chimney_lines(next(iter(chimneys.values())), summary)
    elif shares := shares_in(summary, summary["zones"]):
        warm = [s for c in chimneys.values() if (s := c.get("sun_share_when_warmest")) is not None]
        when = f", and {_percent_span(warm)} in the warmest tenth of the time" if warm else ""
        lines.append(f"Without the sun, the chimneys would draw {shares} less air{when}.")
        little = [
            name
            for name, found in chimneys.items()
            if _shares(found) and _if_little(found, summary).startswith(_ADDS_LITTLE)
        ]
        which = "any of them" if len(little) == len(chimneys) else little and listed(little, 3)
        lines += [f"The glazing adds little to {which}."] * bool(little)
    if len(zones := list(summary["zones"])) == 1:
        return lines + comparisons(summary, zones[0], units)
    return lines + [
        _all_with(summary, side) for side in _WORDS if side in summary["zones"][zones[0]]
    ]


def not_known(summary: Summary) -> list[str]:
    zones = summary["zones"]
    lines = ["The sun's share was not found in this run."] * (not shares_in(summary, zones))
    return lines + ["No plain stack was simulated."] * (
        PLAIN_STACK not in next(iter(zones.values()))
    )


def _all_with(summary: Summary, side: str) -> str:
    theirs, ours = (
        span(f"{zone[case]['mean_air_changes']:.2f}" for zone in summary["zones"].values())
        for case in (side, WITH)
    )
    changed: dict[str, list[str]] = {}
    short = short_titles(summary)
    for verdict in summary["compliance"]:
        if "margin" in verdict[WITH] and verdict[side]["verdict"] != verdict["verdict"]:
            changed.setdefault(_then(short, verdict, side), []).append(verdict["zone"])
    said = [
        f"{what} in {'all' if len(zones) == len(summary['zones']) else listed(zones, 3)}."
        for what, zones in changed.items()
    ]
    if len(said) > _MOST_SAID:
        said = [f"{sum(map(len, changed.values()))} verdicts change."]
    said = said or ["No verdict changes."] * bool(summary["compliance"])
    return " ".join([f"With {_WORDS[side]}, the rooms get {theirs} ACH against {ours}.", *said])


def _then(titles: dict[str, str], verdict: Summary, side: str) -> str:
    rule = titles[verdict["rule"]]
    way = "passes" if verdict[side]["verdict"] == PASS else "fails"
    return f"{capitalised(rule)} then {way}"


def _percent_span(shares: Iterable[float]) -> str:
    return f"{span(str(round(100 * share)) for share in shares)} %"


def method(summary: Summary) -> str:
    notes = [_METHOD] * any(map(_shares, summary["chimneys"].values()))
    for zone in list(summary["zones"].values())[:1]:
        notes += [text for side, text in _ALTERNATIVES.items() if side in zone]
    return " ".join(notes)


def shares_grid(summary: Summary) -> Grid:
    columns = {key: cause.capitalize() for key, cause in _WITHOUT.items()}
    columns["sun_share_when_warmest"] = "Without the sun, in the warmest tenth of the time"
    rows = [
        [name, *("" if found.get(key) is None else whole_percent(found[key]) for key in columns)]
        for name, found in summary["chimneys"].items()
        if _shares(found)
    ]
    return Grid(["Share of its air that is lost", *columns.values()], rows)


def chimney_lines(chimney: Summary, summary: Summary) -> list[str]:
    if not (shares := _shares(chimney)):
        return []
    parts = [
        f"{whole_percent(abs(share))} {'less' if share > -0.005 else 'more'}{' air' * (not place)} "
        f"{_WITHOUT[key]}"
        for place, (key, share) in enumerate(shares.items())
    ]
    return [
        f"The chimney would draw {listed(parts)}.",
        *filter(None, [_if_little(chimney, summary)]),
    ]


def comparisons(summary: Summary, name: str, units: Units) -> list[str]:
    """A sentence or two for each alternative that was run."""
    zone, lines = summary["zones"][name], []
    verdicts = [v for v in summary["compliance"] if v["zone"] == name and "margin" in v[WITH]]
    for side, words in _WORDS.items():
        if side not in zone:
            continue
        theirs, ours = zone[side], zone[WITH]
        line = (
            f"With {words}, {name} gets {theirs['mean_air_changes']:.2f} ACH against "
            f"{ours['mean_air_changes']:.2f}"
        )
        if zone["without_chimney"] and (theirs["hours_above_26"] or ours["hours_above_26"]):
            line += (
                f", and is above {units.text(WARM_ROOM, 'degC', 'g')} for "
                f"{theirs['hours_above_26']:.0f} h against {ours['hours_above_26']:.0f}"
            )
        changed = [
            f"{_then(short_titles(summary), verdict, side)}."
            for verdict in verdicts
            if verdict[side]["verdict"] != verdict["verdict"]
        ]
        lines.append(" ".join([f"{line}.", *(changed or ["No verdict changes."] * bool(verdicts))]))
    return lines


def _shares(chimney: Summary) -> dict[str, float]:
    """Empty if it draws no air."""
    shares = {key: chimney[key] for key in _WITHOUT if key in chimney}
    return shares if any(shares.values()) else {}


def _if_little(chimney: Summary, summary: Summary) -> str:
    if "sun_share" not in chimney:
        return ""
    share, warm = chimney["sun_share"], chimney["sun_share_when_warmest"]
    down = chimney["reverse_share"]
    if share * (1 - down * (down > _MUCH_REVERSED)) >= LITTLE:
        return ""
    if share >= LITTLE:
        why = f"{whole_percent(down)} of the air comes down the chimney"
    else:
        amount = f"only {whole_percent(share)}" if share >= 0.005 else "next to none"
        why = f"the sun drives {amount} of this air"
    objections = (_against_plain_stack(summary, z) for z in chimney.get("rooms", [chimney["zone"]]))
    if objection := next(filter(None, objections), ""):
        return f"{why.capitalize()}, but {objection}."
    if (warm or 0) >= LITTLE > share:
        return (
            f"The glazing adds little over the whole run, but the sun drives {whole_percent(warm)} "
            "of the air in the warmest weather."
        )
    return f"{_ADDS_LITTLE} {why}."


def _against_plain_stack(summary: Summary, name: str) -> str:
    """The sun also warms the room, and a little more air can decide a verdict."""
    zone = summary["zones"][name]
    if PLAIN_STACK not in zone:
        return ""
    for verdict in summary["compliance"]:
        others = [verdict[side]["verdict"] for side in (PLAIN_STACK, WITHOUT) if side in verdict]
        if verdict["zone"] == name and verdict["verdict"] == PASS and PASS not in others:
            return f"{short_titles(summary)[verdict['rule']]} passes only with the glazing"
    lost = zone[WITH]["mean_air_changes"] - zone[PLAIN_STACK]["mean_air_changes"]
    if lost > LITTLE * (air := zone["mean_chimney_air_changes"]) > 0:
        return f"a plain stack draws {whole_percent(lost / air)} less"
    return ""
