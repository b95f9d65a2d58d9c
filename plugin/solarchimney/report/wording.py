"""Lists, counts and ranges in words, and many rooms' like sentences as one."""

import re
from collections.abc import Iterable, Sequence

_NUMBER = r"(?<![\w.])-?\d+(?:,\d{3})*(?:\.\d+)?(?![\w]|\.\d)"
_MOST_NAMED = 4


def listed(names: Iterable[str], most: int | None = None) -> str:
    """As in "A, B and C", or "A, B and 5 others" if there are more than `most`."""
    items = list(dict.fromkeys(names))
    if most and len(items) > most:
        items[max(most - 1, 1) :] = [counted(len(items) - max(most - 1, 1), "other")]
    *first, last = items
    if first and any(", " in item for item in items):
        return f"{'; '.join(first)}; and {last}"
    return f"{', '.join(first)} and {last}" if first else last


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def span(numbers: Iterable[str]) -> str:
    """From the lowest to the highest of numbers that are written already."""
    low, *_, high = sorted(2 * list(numbers), key=lambda text: float(text.replace(",", "")))
    return low if low == high else f"{low} to {high}" if "-" in low else f"{low}\u2013{high}"


def first_sentences(text: str, count: int | None = 1) -> str:
    """A full stop in quotes ends none."""
    ends = [found.end() for found in re.finditer(r'"[^"]*"|(\.)(?= [A-Z`-])', text) if found[1]]
    return text[: ends[count - 1]] if count and count <= len(ends) else text


def merged(lines: Iterable[str], names: Iterable[str], most: int = _MOST_NAMED) -> list[str]:
    """Lines that differ only in names and numbers become one, with their list and their range."""
    slots = re.compile(f'({_any_of(names)}|"[^"]*")|({_NUMBER})')
    alike: dict[tuple[str | None, ...], list[list[str]]] = {}
    for line in dict.fromkeys(lines):
        parts = slots.split(line)  # words, then a name or a number, then words again
        form = tuple(part if place % 3 == 0 else part and "#" for place, part in enumerate(parts))
        alike.setdefault(form, []).append(parts)
    return [
        "".join(
            _in_common(parts, place % 3 == 2, most)
            for place, parts in enumerate(zip(*group, strict=True))
            if parts[0]
        )
        for group in alike.values()
    ]


def _any_of(names: Iterable[str]) -> str:
    """A room's number is its name only where a name stands, before a colon or a rule."""
    longest_first = sorted({*names}, key=len, reverse=True)
    numbers, words = (
        "|".join(re.escape(n) for n in longest_first if bool(re.fullmatch(_NUMBER, n)) == is_number)
        or "(?!)"
        for is_number in (True, False)
    )
    return rf"(?:^|(?<= at ))(?:{numbers})(?=: |, [a-z])|(?<![\w.])(?:{words})(?!\w|\.\d)"


def _in_common(parts: Sequence[str], are_numbers: bool, most: int) -> str:
    return span(parts) if are_numbers else listed(parts, most)
