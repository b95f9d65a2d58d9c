"""Does the room pass? In words, for the terminal and the report."""

from collections.abc import Iterator, Sequence

from solarchimney.compliance.method import FAIL, NOT_ASSESSED, PASS
from solarchimney.compliance.sides import ALONE, SIDES, WITH, WITHOUT
from solarchimney.report import tables
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Grid
from solarchimney.report.wording import capitalised, counted, listed, merged, span
from solarchimney.results.summary import COOL_ROOM, WARM_ROOM, Summary

NONE = "\u2013"
_OWN_TITLES = {"min_ach": "Minimum air changes"}
_TOPICS = {
    **{"rate": "outdoor air", "openable_area": "openings", "adaptive": "comfort"},
    **dict.fromkeys(("co2", "daily_co2"), "CO\u2082"),
}


def titles(summary: Summary) -> dict[str, str]:
    """By rule. One that has several titles, as a limit that differs by room, goes by its name."""
    found: dict[str, str] = {}
    for verdict in summary["compliance"]:
        rule, title = verdict["rule"], verdict["title"]
        found[rule] = title if found.get(rule, title) == title else _OWN_TITLES.get(rule, rule)
    return {
        rule: title.replace("_", " ") if title == rule else title for rule, title in found.items()
    }


def short_titles(summary: Summary) -> dict[str, str]:
    """As in "BB101", unless that would stand for two of them."""
    full = titles(summary)
    short = {rule: title.split(",")[0].split(" (")[0] for rule, title in full.items()}
    if "min_ach" in short:
        short["min_ach"] = "the minimum ACH"
    return {r: text if [*short.values()].count(text) == 1 else full[r] for r, text in short.items()}


def labels(summary: Summary) -> dict[str, str]:
    """For a table: each short title, with what the rule is on."""
    full, short = titles(summary), short_titles(summary)
    topics = {
        v["rule"]: _TOPICS.get(v["numbers"]["type"], "overheating") for v in summary["compliance"]
    }
    found = {
        rule: f"{short[rule]}, {topics[rule]}" if short[rule] in title[:-1] else title
        for rule, title in full.items()
    }
    for rule in found:
        own = (v["numbers"] for v in summary["compliance"] if v["rule"] == rule)
        if min(shares := [numbers.get("share_of_hours", 1) for numbers in own]) < 1:
            found[rule] += f", in {span(f'{100 * share:g}' for share in shares)} % of hours"
    return found


def of_zone(summary: Summary, zone: str) -> list[Summary]:
    return [verdict for verdict in summary["compliance"] if verdict["zone"] == zone]


def worst_first(verdicts: Sequence[Summary]) -> list[Summary]:
    """Failures, then passes from the least sure on, and last those that are not assessed."""
    order = (FAIL, PASS, NOT_ASSESSED)
    return sorted(verdicts, key=lambda v: (order.index(v["verdict"]), v.get("confidence", 1)))


def cell(verdicts: Sequence[Summary]) -> str:
    """One rule's verdicts in one room or several."""
    if not verdicts:
        return NONE
    words, count = [verdict["verdict"] for verdict in verdicts], len(verdicts)
    worst = next(word for word in (FAIL, NOT_ASSESSED, PASS) if word in words)
    text = worst if words.count(worst) == count else f"{words.count(worst)} of {count} {worst}"
    marginal = sum(verdict.get("marginal", False) for verdict in verdicts)
    return f"{text}, {f'{marginal} ' * (marginal < count)}marginal" if marginal else text


def overall(summary: Summary) -> str:
    """In one sentence."""
    if not (verdicts := summary["compliance"]):
        return "The design names no rule, so there is no verdict."
    if not (judged := [*dict.fromkeys(v["zone"] for v in verdicts if "margin" in v[WITH])]):
        return "No rule could be assessed in this run."
    return _of_one(summary, judged[0]) if len(judged) == 1 else _of_many(summary, judged)


def _of_one(summary: Summary, zone: str) -> str:
    short = short_titles(summary)

    def rules(side: str, word: str) -> list[str]:
        own = of_zone(summary, zone)
        return [short[v["rule"]] for v in own if v.get(side, {}).get("verdict") == word]

    def named(some: list[str]) -> str:
        return listed(some) if len(some) <= 3 else counted(len(some), "rule")

    said = {"passes": rules(WITH, PASS), "fails": rules(WITH, FAIL)}
    text = " but ".join(f"{verb} {named(some)}" for verb, some in said.items() if some)
    chimneys = f"chimney{'s' * (len(tables.serving(summary, zone)) > 1)}"
    text = f"With its {chimneys}, {'the room' if zone == 'room' else zone} {text}"
    if summary["zones"][zone][WITHOUT]:
        failed = rules(WITHOUT, FAIL)
        if failed == said["fails"]:
            text += ", as it does without"
        elif len(failed) > 1 and failed == said["passes"]:
            text += f"; without, it fails {'both' if len(failed) == 2 else 'them all'}"
        else:
            text += f"; without, it fails {named(failed) if failed else 'none'}"
    if left := rules(WITH, NOT_ASSESSED):
        text += f"; {named(left)} could not be assessed"
    if others := [name for name in summary["zones"] if name != zone]:
        text += f"; there is no verdict on {listed(others, 3)}"
    return f"{text}."


def _of_many(summary: Summary, zones: list[str]) -> str:
    def passing(side: str) -> list[str]:
        words = {z: {v.get(side, {}).get("verdict") for v in of_zone(summary, z)} for z in zones}
        return [zone for zone, own in words.items() if own - {NOT_ASSESSED} == {PASS}]

    count, words = len(passing(WITH)), [verdict["verdict"] for verdict in summary["compliance"]]
    share = {0: "none of the", len(zones): "all"}.get(count, f"{count} of the")
    rooms = f"{share} {len(zones)} rooms".replace("all 2 ", "both ").replace(
        "none of the 2 ", "neither of the "
    )
    rooms += " that are judged" * (len(zones) < len(summary["zones"]))
    first, *others = short_titles(summary).values()
    rules = "every rule" + " that could be assessed" * (NOT_ASSESSED in words) if others else first
    chimneys = f"chimney{'s' * (len(summary['chimneys']) > 1)}"
    text = f"the {chimneys}, {rooms} pass{'es' * (count < 2)} {rules}"
    if not all(summary["zones"][zone][WITHOUT] for zone in zones):
        return f"With {text}."
    verdicts = [verdict for verdict in summary["compliance"] if "margin" in verdict[WITH]]
    if all(verdict[WITHOUT]["verdict"] == verdict["verdict"] for verdict in verdicts):
        return f"With or without {text}."
    if (before := passing(WITHOUT)) == passing(WITH):
        ours, theirs = (sum(v[s]["verdict"] == PASS for v in verdicts) for s in (WITH, WITHOUT))
        passes = f"{ours} of the {len(verdicts)} verdicts pass, against {theirs} without"
        return f"With {text}; {passes}."
    return f"With {text}; without, {len(before) or 'none'} do{'es' * (len(before) < 2)}."


def warmth(summary: Summary, units: Units) -> list[str]:
    """What the chimney does to the rooms' warm hours, and to their cold ones if it adds some."""
    zones = [zone for zone in summary["zones"].values() if zone[WITHOUT]]
    they = "The room is" if len(zones) == 1 else "The rooms are"

    def hours(key: str, words: str) -> str:
        ours, theirs = (span(f"{z[side][key]:,.0f}" for z in zones) for side in (WITH, WITHOUT))
        return f"for {ours} {words}, against {theirs} without a chimney."

    lines, warm, cold = [], "hours_above_26", "occupied_hours_below_18"
    if any(zone[side][warm] >= 1 for zone in zones for side in (WITH, WITHOUT)):
        lines.append(f"{they} above {units.text(WARM_ROOM, 'degC', '.3g')} {hours(warm, 'hours')}")
    if any(zone[WITH].get(cold, 0) >= zone[WITHOUT].get(cold, 0) + 1 for zone in zones):
        limit = units.text(COOL_ROOM, "degC", ".3g")
        they = {"The room is": "It is", "The rooms are": "They are"}[they] if lines else they
        lines.append(f"{they} below {limit} {hours(cold, 'occupied hours')}")
    return lines + ["That is an estimate, from a simple room model."] * bool(
        lines and "room" in summary
    )


def caveats(summary: Summary) -> list[str]:
    """Why a rule is not assessed, or how far its verdict reaches."""
    short, lines = short_titles(summary), list[str]()
    for rule, title in short.items():
        own = [verdict for verdict in summary["compliance"] if verdict["rule"] == rule]
        alike: dict[tuple[bool, str], list[str]] = {}
        for v in own:
            alike.setdefault((v["verdict"] == NOT_ASSESSED, _reach(v)), []).append(v["zone"])
        for (is_left, note), zones in alike.items():
            where = f" in {listed(zones, 3)}" * (len(zones) < len(own))
            lines += [f"{title}{where}{', not assessed' * is_left}: {note}"] * bool(note)
    return [capitalised(line) for line in merged(lines, short.values())]


def _reach(verdict: Summary) -> str:
    share = tables.share_note(verdict) * (verdict["verdict"] != NOT_ASSESSED)
    return f"{share} {verdict[WITH]['note']}".strip()


def room_grid(summary: Summary, zone: str, verdicts: Sequence[Summary], units: Units) -> Grid:
    """A row for each of these verdicts of the zone, with that in each other case."""
    sides = [s for s in SIDES if s != WITH and any("margin" in v.get(s, {}) for v in verdicts)]
    is_helped = any(v.get(ALONE, v)["verdict"] != v["verdict"] for v in verdicts)
    sides = [s for s in sides if summary["zones"][zone].get(s) or (s == ALONE and is_helped)]
    full = labels(summary)
    columns = {
        "Rule": [v["title"] if v["rule"] == "min_ach" else full[v["rule"]] for v in verdicts],
        "Verdict": [cell([verdict]) for verdict in verdicts],
        **dict(
            zip(
                ("Margin", "Hours met", "Longest shortfall", "Verdict holds\u00a0in"),
                zip(*(_figures(verdict, units) for verdict in verdicts), strict=True),
                strict=False,
            )
        ),
        **{
            SIDES[side].label.capitalize(): [
                v[side]["verdict"] if "margin" in v.get(side, {}) else "" for v in verdicts
            ]
            for side in sides
        },
    }
    shown = {title: cells for title, cells in columns.items() if any(cells)}
    return Grid(list(shown), list(zip(*shown.values(), strict=True)), "small matrix")


def _figures(verdict: Summary, units: Units) -> Iterator[str]:
    _, _, met, margin, longest, _ = tables.verdict_rows(verdict, units)[0]
    yield from (margin, met, longest)
    yield tables.percent(verdict["confidence"], 0) if "confidence" in verdict else ""
