"""How sure is that? In words, for the terminal and the report."""

from collections import Counter
from collections.abc import Iterator

from solarchimney.compliance.method import FAIL, PASS
from solarchimney.compliance.sides import LOW_END
from solarchimney.design.design import Design
from solarchimney.design.uncertainty_table import numeric_keys
from solarchimney.report import tables, verdict_text
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Block, Grid
from solarchimney.report.wording import capitalised, listed, merged
from solarchimney.results.ranges import DOUBTS
from solarchimney.results.summary import Summary
from solarchimney.results.uncertainty import SURE

_NOUNS = {PASS: ("pass", "passes"), FAIL: ("failure", "failures")}
_NUMBERS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_LEAST_CAUSE = 0.01  # of the variance
_NARROW = 0.1  # of its low end; such a band has no doubt worth a line
_ROOM = {
    "recorded": "The band replays the chimney with the room's temperature held as it was. A real "
    "room with less air gets warmer and opens its damper further, which tends to narrow the band.",
    "given": "The room's temperature is given, so it is the same throughout the sample.",
    "modelled": "The room is modelled anew for each design of the sample.",
}
_ENDS = (
    "The low and the high end are runs of the whole building, with all uncertain keys moved "
    "together towards less or more air. The ranges of temperatures and loads are theirs. Their "
    "rooms respond, so their air and hours met differ from the replay's, and are nearer the truth."
)
_NOT_COUNTED = (
    "The band counts only the ranges that are folded away under Inputs. It leaves out the "
    "building, its use, the year's weather, inlet devices and real dampers."
)


def overall(summary: Summary) -> str:
    """In one sentence. Empty if there is no verdict."""
    verdicts = [v for v in summary["compliance"] if "margin" in v["with_chimney"]]
    if marginal := [verdict for verdict in verdicts if verdict.get("marginal")]:
        counts = Counter(verdict["verdict"] for verdict in marginal)
        which = listed(
            _in_words(counts[word], *nouns) for word, nouns in _NOUNS.items() if counts[word]
        )
        least = tables.percent(min(verdict["confidence"] for verdict in marginal), 0)
        rest = "are marginal: the least sure holds" if marginal[1:] else "is marginal: it holds"
        return f"{capitalised(which)} {rest} in {least} of the error band."
    if lacking := sum("marginal" not in verdict for verdict in verdicts):
        some = "the" if lacking == len(verdicts) else "some of the"
        return f"There is no error band on {some} verdict{'s' * (len(verdicts) > 1)}."
    return "No verdict is marginal." * bool(verdicts)


def _in_words(count: int, one: str, many: str) -> str:
    return (
        f"{_NUMBERS[count - 1] if count <= len(_NUMBERS) else count} {many if count > 1 else one}"
    )


def marginal_lines(summary: Summary) -> list[str]:
    lines = []
    for rule, title in verdict_text.short_titles(summary).items():
        own = (
            f"{verdict['zone']}: the {verdict['verdict']} under {title} holds in "
            f"{tables.percent(verdict['confidence'], 0)} of the sample."
            for verdict in summary["compliance"]
            if verdict["rule"] == rule and verdict.get("marginal")
        )
        lines += merged(own, summary["zones"], 3)
    return lines


def largest_doubt(summary: Summary) -> str:
    """Of all the rooms together."""
    bands = [zone["uncertainty"] for zone in summary["zones"].values() if _is_wide(zone)]
    if not (firsts := [next(iter(band["causes"])) for band in bands]):
        return ""
    labels = (_in_a_sentence(key) for key in sorted({*firsts}, key=lambda k: (-firsts.count(k), k)))
    return f"The largest {'doubts are' if len({*firsts}) > 1 else 'doubt is'} {listed(labels, 3)}."


def in_short(summary: Summary) -> str:
    """What the band is."""
    bands = [zone["uncertainty"] for zone in summary["zones"].values() if "uncertainty" in zone]
    if not bands:
        return "This run has no error band."
    return (
        f"The band is a sample of {bands[0]['samples']} designs. It covers the chimney and its "
        "wind, and not the building, its use or the year's weather. A verdict that holds in under "
        f"{100 * SURE:.0f} % of it is marginal."
    )


def method(summary: Summary) -> str:
    """Empty if there is no band."""
    if not (zone := next((z for z in summary["zones"].values() if "uncertainty" in z), None)):
        return ""
    band = zone["uncertainty"]
    notes = [
        f"The 90 % band is from the 5th to the 95th percentile of {band['samples']} designs. On "
        "the plots it is that of each step by itself.",
        _ROOM[band["room_temperature"]],
        *[_ENDS] * (LOW_END in zone),
        *_of_estimates(summary),
        _NOT_COUNTED,
    ]
    return " ".join(notes)


def zone_lines(summary: Summary, name: str) -> list[str]:
    zone = summary["zones"][name]
    if not (band := zone.get("uncertainty")) or not band["causes"]:
        return []
    air, (key, share) = band["mean_chimney_air_changes"], next(iter(band["causes"].items()))
    held = ", with the room's temperature held as it was" * (band["room_temperature"] == "recorded")
    doubt = (
        f"The largest doubt is {_in_a_sentence(key)} "
        f"({tables.whole_percent(share)} of the variance)."
    )
    return [
        f"The chimney gives {zone['mean_chimney_air_changes']:.2f} ACH; the 90 % band is "
        f"{air['low']:.2f} to {air['high']:.2f}{held}.",
        *[doubt] * _is_wide(zone),
    ]


def ranges_grid(name: str, summary: Summary, design: Design, units: Units) -> Grid:
    """Without rows, and so not shown, if the chimney has no band."""
    ranges = summary["chimneys"].get(name, {}).get("uncertainty", {}).get("ranges", {})
    keys = next(numeric_keys(device.model) for device in design.devices if device.name == name)
    rows = []
    for key, span in ranges.items():
        unit = keys[key][0].unit
        ends = (units.number(span[end], unit, ".3g") for end in ("low", "value", "high"))
        rows.append([key, *ends, units.name(unit), span["source"]])
    return Grid([f"{name}: uncertain keys", "Low", "Design", "High", "", "Source"], rows, "small")


def _is_wide(zone: Summary) -> bool:
    if not (band := zone.get("uncertainty")) or not band["causes"]:
        return False
    air = band["mean_chimney_air_changes"]
    return bool(air["high"] > (1 + _NARROW) * air["low"])


def zone_grids(summary: Summary, name: str, units: Units) -> Iterator[Block]:
    """All its bands, and where the doubt comes from."""
    zone = summary["zones"][name]
    if not (band := zone.get("uncertainty")):
        return
    rows = tables.band_rows(zone, units)
    for chimney, found in summary["chimneys"].items():
        if found["zone"] == name and "rooms" not in found:
            flow = found["uncertainty"]["mean_mass_flow"]
            values = (flow["low"], found["mean_mass_flow"], flow["high"])
            numbers = (units.number(value, "kg/s", ".3f") for value in values)
            rows.append([f"Mass flow of {chimney}, mean", *numbers, units.name("kg/s")])
    for verdict in summary["compliance"]:
        if (
            verdict["zone"] == name
            and "uncertainty" in verdict
            and verdict["with_chimney"]["hours_judged"]
        ):
            met = verdict["uncertainty"]["share_met"]
            values = (met["low"], verdict["with_chimney"]["share_met"], met["high"])
            numbers = (tables.percent(value).removesuffix(" %") for value in values)
            rows.append([f"Hours that meet {verdict['rule']}", *numbers, "%"])
    yield Grid(["The 90 % band", "Low", "Design", "High", ""], rows)
    causes = [
        [_label(key), tables.whole_percent(share), _remedy(key)]
        for key, share in band["causes"].items()
        if share >= _LEAST_CAUSE
    ]
    yield Grid(["The doubt in its air comes from", "Share", "To narrow it"], causes)


def _of_estimates(summary: Summary) -> list[str]:
    """Of the verdicts whose sample has only estimated temperatures."""
    own = [v for v in summary["compliance"] if v.get("uncertainty", {}).get("is_estimated")]
    if not own:
        return []
    titles = verdict_text.short_titles(summary)
    rules = listed(titles[verdict["rule"]] for verdict in own)
    if LOW_END in summary["zones"][own[0]["zone"]]:
        return [
            f"For {rules}, the sample's temperatures are interpolated between EnergyPlus's runs."
        ]
    return [f"For {rules}, the sample's temperatures are a cautious estimate."]


def _label(key: str) -> str:
    return DOUBTS[key].label if key in DOUBTS else key


def _in_a_sentence(key: str) -> str:
    return _label(key)[0].lower() + _label(key)[1:]


def _remedy(key: str) -> str:
    return f"{DOUBTS[key].remedy} ({key})" if key in DOUBTS else "Specify it, or measure it"
