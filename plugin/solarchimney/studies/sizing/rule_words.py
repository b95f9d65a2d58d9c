"""What a rule asks for, in words."""

import re
from collections.abc import Iterable, Mapping

from solarchimney.compliance.bb101 import DailyCarbonDioxide, SchoolOverheating
from solarchimney.compliance.comfort import Adaptive
from solarchimney.compliance.method import Method
from solarchimney.compliance.overheating import FixedLimit, Tm52, Tm59
from solarchimney.compliance.rules import Rule, named_rules
from solarchimney.compliance.ventilation import CarbonDioxide, OpenableArea, Rate
from solarchimney.report.display_units import Units
from solarchimney.report.wording import capitalised
from solarchimney.studies.sizing.key_words import Quantity

_OWN_LIMIT = "min_ach"
NO_CERTIFICATE = "These verdicts are modelled evidence for a designer, and certify nothing."
_OF_A_RATE = {
    "per_person": "per person",
    "per_area": "of floor",
    "per_bedroom": "per bedroom",
    "base": "",
}
# A rule without a method here is named by its title alone.
_ASKS: Mapping[type[Method], str] = {
    OpenableArea: "An openable area of at least {least_share} of the floor",
    CarbonDioxide: "CO₂ at most {above_outdoors} above outdoors",
    DailyCarbonDioxide: "A daily mean of CO₂ of at most {daily_mean}, and no more than "
    "{peak_minutes} in a row above {peak}",
    Adaptive: "An operative temperature from {below} below the adaptive comfort temperature to "
    "{above} above it",
    Tm52: "Two of three criteria: the adaptive limit exceeded in at most {most_share} of summer's "
    "occupied hours, by at most {most_daily} in a day, and never by over {most_excess}",
    Tm59: "The adaptive limit exceeded in at most {most_share} of summer's occupied hours",
    FixedLimit: "An operative temperature above {limit} in at most {most_share} of the year's "
    "occupied hours",
    SchoolOverheating: "The adaptive limit exceeded for at most {most_hours} of summer's school "
    "hours",
}
_FURTHER = {
    "bedroom": ", and at most {most_night_share} of the night hours above {night_limit}",
    "check_damper": ", with the damper kept to the limits on openings",
}


def title_of(rule: Rule) -> str:
    """Without a limit in it, as a sweep may vary that."""
    return "Minimum ventilation rate" if rule.name == _OWN_LIMIT else rule.title


def asked_by(rule: Rule, units: Units) -> str:
    method = rule.method
    numbers = {
        key: Quantity(key, getattr(item, "unit", "1")).text(method.settings[key], units)
        for key, item in method.keys().items()
    }
    if isinstance(method, Rate):
        words = _of_a_rate(method, numbers)
    else:
        words = next((text for sort, text in _ASKS.items() if isinstance(method, sort)), "")
        words += "".join(text for key, text in _FURTHER.items() if method.settings.get(key))
    if share := method.settings.get("share_of_hours"):
        hours = f"{100 * share:g} % of the occupied hours" if share < 1 else "every occupied hour"
        words += f", in {hours}"
    return words.format_map(numbers)


def _of_a_rate(rate: Rate, numbers: Mapping[str, str]) -> str:
    summed = (
        f"{numbers[key]} {words}".strip() for key, words in _OF_A_RATE.items() if rate.number(key)
    )
    each = [
        " plus ".join(summed),
        f"{numbers['least_per_area']} of floor" * bool(rate.number("least_per_area")),
        f"{rate.number('air_changes'):g} air changes per hour (ACH)"
        * bool(rate.number("air_changes")),
    ]
    return f"Outdoor air of at least {', and at least '.join(filter(None, each)) or '0 ACH'}"


def in_a_sentence(rule: Rule) -> str:
    if rule.name == _OWN_LIMIT:
        return "the minimum ventilation rate"
    standard, _, subject = rule.title.partition(", ")
    return f"{standard} ({subject})" if rule.name in named_rules() else f'"{rule.title}"'


def with_titles(text: str, rules: Iterable[Rule], names: Iterable[str]) -> str:
    """With the package's `rules` by their titles. The user's `names` stay as they are."""
    titles = {r.name: in_a_sentence(r) for r in rules if r.name in (_OWN_LIMIT, *named_rules())}
    if not titles:
        return text
    kept = ['"[^"]*"', *(re.escape(n) for n in names if any(rule in n for rule in titles))]

    def titled(found: re.Match[str]) -> str:
        starts_a_sentence = re.search(r"(^|\. )$", text[: found.start()])
        title = titles[found[1]] if found[1] else found[0]
        return capitalised(title) if found[1] and starts_a_sentence else title

    return re.sub(rf"{'|'.join(kept)}|(?<![\w.])({'|'.join(titles)})\b(?! =)", titled, text)
