"""The errors and warnings of a sweep's cases, each said once."""

import re

import pandas as pd

from solarchimney.studies.sizing.rule_words import with_titles
from solarchimney.studies.sweeping.outcomes import Outcomes

_MAX_MESSAGES, _MAX_CASES_NAMED = 15, 6
_NUMBER = re.compile(r"(?<![\w.])\d+(?:[.,]\d+)*")
_SENTENCE_END = re.compile(r"(?<=\.) (?=\D)")
# A refused value follows its range without a unit, and would stay unconverted beside it.
_REFUSED = re.compile(r"(?<=\d) ([^\s;]+); it is (-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)")


def errors(found: Outcomes) -> list[str]:
    texts = found.table["error"]
    return _said(found, [(cases, texts[cases[0]]) for cases in _alike(texts)], texts)


def warnings(found: Outcomes) -> list[str]:
    """A case's warnings are one text. Its sentences are sorted by the cases that share them."""
    texts = found.done["warnings"]
    groups, holders = _alike(texts), dict[str, set[int]]()
    sentences = [_SENTENCE_END.split(texts[cases[0]]) for cases in groups]
    for number, own in enumerate(sentences):
        for sentence in own:
            holders.setdefault(_NUMBER.sub("", sentence), set()).add(number)
    messages = []
    for numbers in dict.fromkeys(map(frozenset, holders.values())):
        kept = (s for s in sentences[min(numbers)] if holders[_NUMBER.sub("", s)] == numbers)
        messages.append((sorted(case for n in numbers for case in groups[n]), " ".join(kept)))
    return _said(found, messages, texts)


def _alike(texts: pd.Series) -> list[list[int]]:
    """The cases whose texts differ only in their numbers, in the order of the first of each."""
    groups: dict[str, list[int]] = {}
    for case, text in zip(texts.index, texts, strict=True):
        if text:
            groups.setdefault(_NUMBER.sub("", text), []).append(case)
    return list(groups.values())


def _said(found: Outcomes, messages: list[tuple[list[int], str]], texts: pd.Series) -> list[str]:
    items = []
    for cases, text in messages[:_MAX_MESSAGES]:
        which = f"Case{'s' * (len(cases) > 1)} {', '.join(map(str, cases))}"
        if len(cases) == len(found.table):
            which = "All cases"
        elif len(cases) > _MAX_CASES_NAMED:
            which = f"{len(cases):,} cases"
            which += "".join(f", case {n} among them" for n in found.ranked[:1] if n in cases)
        sentences = _SENTENCE_END.split(text)
        if not all(sentence in other for other in set(texts[cases]) for sentence in sentences):
            which += f" (with the figures of case {cases[0]})"
        words = _REFUSED.sub(r" \1; it is \2 \1", text.removeprefix("design: "))
        words = with_titles(words, (item.rule for item in found.rules), found.names)
        items.append(f"{which}: {found.units.sentence(words, found.names)}")
    further = len(messages) - len(items)
    return items + [f"sweep.csv has {further:,} more."] * bool(further)
