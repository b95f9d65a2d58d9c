"""The errors that users are meant to read."""

import difflib
import unicodedata
import warnings
from collections.abc import Iterable

from solarchimney_fmu.errors import SolarChimneyError as SolarChimneyError


class InputError(SolarChimneyError):
    """A file or an argument cannot be used. The message names the place and the fix."""


class SolarChimneyWarning(UserWarning):
    """There is a result, but also a reason to doubt it."""


def warn(messages: Iterable[str]) -> None:
    """On behalf of the caller of a public function."""
    for message in messages:
        warnings.warn(message, SolarChimneyWarning, stacklevel=3)


def folded(name: str) -> str:
    """For comparing names in any letter case, however their accents are encoded."""
    return unicodedata.normalize("NFC", name).casefold()


def nearest(word: str, valid: Iterable[str], plural: str) -> str:
    """A sentence that offers the valid name closest to `word`, and lists them if they are few."""
    by_case = {name.casefold(): name for name in valid}
    if not by_case:
        return f"There are no {plural}."
    ranked = difflib.get_close_matches(word.casefold()[:200], by_case, n=8, cutoff=0)
    is_close = difflib.SequenceMatcher(None, word.casefold()[:200], ranked[0]).ratio() >= 0.5
    guess = f'Did you mean "{by_case[ranked[0]]}"? ' if is_close else ""
    if len(by_case) <= 12:
        return f"{guess}The {plural} are: {', '.join(by_case.values())}."
    return guess.strip() or f"The nearest {plural} are: {', '.join(by_case[n] for n in ranked)}."
