"""What a sizing found, in paragraphs for the terminal, the design file and the page."""

from collections.abc import Iterable

from solarchimney.report import tables
from solarchimney.report.specification_text import IDEAL_FLAP
from solarchimney.report.wording import listed
from solarchimney.results.flap import has_ideal_flap
from solarchimney.results.uncertainty import SURE
from solarchimney.studies.sizing import remedies
from solarchimney.studies.sizing.diagnosis import Attempt, Changes, Diagnosis
from solarchimney.studies.sizing.findings import Findings
from solarchimney.studies.sizing.hot_room import USABLE, HotRoom
from solarchimney.studies.sizing.missed_hours import share_held_shut

_CAUSES = {
    remedies.CONTROL: "the control",
    remedies.OPENING: "the room's opening",
    remedies.FLAP: "the backdraught damper's flap",
    remedies.INLET: "the inlet device",
    remedies.DUCT: "the duct",
    remedies.BOUNDS: "the bounds of the search",
}
_FEW_HOURS = 0.01  # of those occupied
FAILS = "This design FAILS, and is not one to build: it only came nearest."


def answer(found: Findings, diagnosis: Diagnosis | None, cost_name: str) -> list[str]:
    if diagnosis is None:
        return [f"{of_a_pass(found, cost_name)} {method(found)}", *cautions(found)]
    paragraphs = why_none(found, diagnosis)
    if (advised := diagnosis.advised) is None or advised.found is None:
        return [*paragraphs, *cautions(found), found.method]
    then = of_a_pass(advised.found, cost_name).removeprefix("The")
    paragraphs += [
        f"What to change: {steps(advised.remedies)}",
        f"With that, the{then} {method(advised.found)}",
    ]
    paragraphs += [
        f"This passes too ({cost_name}: {amount(other.cost)}): {steps(other.remedies)}"
        for other in diagnosis.others
    ]
    return [*paragraphs, *cautions(advised.found._replace(requirements=found.requirements))]


def why_none(found: Findings, diagnosis: Diagnosis) -> list[str]:
    """That no design passes, and the causes."""
    rules = wanted(found).rstrip(",")
    opening = f"No design within the bounds was found that meets {rules}. {_nearest(found)}"
    paragraphs = [opening, *_causes(diagnosis)]
    is_control = any(remedy.cause == remedies.CONTROL for remedy in diagnosis.causes)
    if is_control and not diagnosis.are_minor and (shut := share_held_shut(found)) > 0.5:
        paragraphs[1] += (
            f" The control holds the damper less than half open in {tables.percent(shut, 0)} of "
            "the hours that are missed."
        )
    return paragraphs


def of_a_pass(found: Findings, cost_name: str) -> str:
    best, least = found.best, "cheapest" if cost_name == "cost" else "smallest"
    settings = ", ".join(f"{key} = {_shown(value)}" for key, value in best.settings.items())
    return (
        f"The {least} design found that meets {wanted(found)} has {settings}. Its {cost_name} is "
        f"{amount(best.cost)}, and it meets the limit in {tables.percent(best.share_met)} of the "
        f"hours{_where(found)}.{_how_sure(found)}"
    )


def method(found: Findings) -> str:
    advice = "Simulate or run this design to see what must be specified."
    return found.method + f" {IDEAL_FLAP} {advice}" * has_ideal_flap(found.device)


def cautions(found: Findings) -> list[str]:
    """What a pass does not say."""
    left_out = found.requirements.left_out.items()
    return [
        *map(_too_hot, found.hot_rooms),
        *(f"{name} was NOT assessed, so this says nothing of it. {why}" for name, why in left_out),
    ]


def steps(changes: Changes) -> str:
    return " ".join(remedy.words for remedy in changes)


def wanted(found: Findings) -> str:
    zones_by_rule: dict[str, list[str]] = {}
    for zone, _, rule in found.requirements.rules:
        share = rule.method.settings.get("share_of_hours")
        words = rule.name + (f" in {100 * share:g} % of the occupied hours" if share else "")
        zones_by_rule.setdefault(words, []).append(zone)
    every = _listed(
        words + f" ({', '.join(zones)})" * bool(found.device.branches)
        for words, zones in zones_by_rule.items()
    )
    if found.confidence is None:
        return every
    return f"{every}, with a confidence of {100 * found.confidence:g} %,"


def _nearest(found: Findings) -> str:
    hours = f"meets the limit in {tables.percent(found.best.share_met)} of the hours{_where(found)}"
    verdicts = list(found.requirements.verdicts(found.columns))
    missed = [verdict for verdict in verdicts if verdict.judged.margin < 0]
    if not missed or (len(verdicts) == 1 and not missed[0].judged.hourly_margins.empty):
        return f"The nearest {hours}."
    each = (
        rule.name
        + f" in {zone}" * (len(found.served) > 1)
        + f" ({tables.percent(judged.share_met)} of the hours met)"
        * (len(judged.hourly_margins) > 0)
        for zone, rule, _, judged in missed
    )
    return f"The nearest misses {_listed(each)}."


def _where(found: Findings) -> str:
    return " at that end of the error band" * (found.confidence is not None)


def _how_sure(found: Findings) -> str:
    if found.share_passing is not None:
        return f" It passes in {tables.percent(found.share_passing, 0)} of the error band's sample."
    reserve = f": --confidence {SURE:g} gives a reserve" * found.has_band
    return f" A design that only just passes is marginal{reserve}."


def _too_hot(room: HotRoom) -> str:
    heat = (
        f'"{room.zone}" reaches {room.peak_temperature:.1f} °C while occupied, and is above '
        f"{USABLE:g} °C in {room.hours_too_hot} of its {room.hours_occupied} occupied hours."
    )
    if room.share_met_if_usable is None:
        return f"The room is at times too hot to use: {heat} That heat adds to the draught."
    cooled = f"Kept to {USABLE:g} °C, it would meet its ventilation rules in"
    cooled += f" {tables.percent(room.share_met_if_usable)} of the hours"
    if room.passes_if_usable:
        return f"The room is at times too hot to use: {heat} {cooled}, and still pass."
    if (room.share_lost_if_usable or 0) < _FEW_HOURS:
        return f"The room is at times too hot to use: {heat} {cooled}, and narrowly fail."
    return (
        f"This pass rests on a room too hot to use: {heat} That heat drives the air. {cooled}, and "
        "FAIL. Add an overheating rule, or size for the temperature that the room will be kept at."
    )


def _causes(diagnosis: Diagnosis) -> list[str]:
    named = _listed(_CAUSES[remedy.cause] for remedy in diagnosis.causes)
    if diagnosis.nearest is None:
        if len(diagnosis.causes) > 1:
            why = "" if diagnosis.others else ": no one change is enough"
            return [f"The causes are {named} together{why}."]
        return [f"The cause is {named}."]
    tried = [a for a in diagnosis.attempts if a.found]
    every = _listed(dict.fromkeys(_CAUSES.get(r.cause, "") for a in tried for r in a.remedies))
    best = tables.percent(diagnosis.nearest.share_met)
    rest = " ".join(explanation.words for explanation in diagnosis.explanations)
    if every:
        none = f"No change to {every.replace(' and ', ' or ')} gives a pass, alone or together"
        rest = f"{none}: the best meets {best}." + f" Even then, {rest}" * bool(rest)
    gain = _gain(diagnosis, named)
    paragraphs = [rest, gain] if diagnosis.are_minor else [gain, rest]
    paragraphs += [
        f"This could not be tried: {steps(attempt.remedies)} ({attempt.error})"
        for attempt in diagnosis.attempts
        if attempt.error and len(attempt.remedies) == 1
    ]
    return [paragraph for paragraph in paragraphs if paragraph]


def _gain(diagnosis: Diagnosis, named: str) -> str:
    """Of the changes that help, where none gives a pass."""
    if not diagnosis.causes:
        return ""
    met = f"{tables.percent(diagnosis.share_met)} of the hours are met"
    if diagnosis.are_minor:
        return f"Changing {named} helps, but not enough: {met}. {steps(diagnosis.causes)}"
    is_one = len(diagnosis.causes) == 1
    opening = f"The main cause is {named}" if is_one else f"The main causes are {named}"
    how = "" if diagnosis.advised else f" {steps(diagnosis.causes)}"
    return f"{opening}: with {'that' if is_one else 'those'} changed, {met}.{how}"


def outcome_of(attempt: Attempt) -> str:
    return "pass" if attempt.passes else "fail" if attempt.found else "not run"


def _listed(words: Iterable[str]) -> str:
    return listed([word for word in words if word] or [""])


def amount(cost: float) -> str:
    return f"{cost:,.0f}" if cost >= 1000 else f"{cost:.3g}"


def _shown(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value).lower()
