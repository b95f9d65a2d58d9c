"""Text that was read as Western European, but was saved in another code page.

A name of a few letters cannot tell one code page from another, and detectors such as chardet miss
on half of them. So none is chosen: the user is shown how the word reads in each that fits.
"""

import re
import unicodedata
from typing import NamedTuple


class _CodePage(NamedTuple):
    codec: str
    name: str
    scripts: tuple[str, ...]  # how the Unicode names of its letters start


_CODE_PAGES = (
    _CodePage("gbk", "GBK (Chinese)", ("CJK",)),
    _CodePage("cp932", "Shift JIS (Japanese)", ("CJK", "HIRAGANA", "KATAKANA")),
    _CodePage("cp949", "EUC-KR (Korean)", ("HANGUL SYLLABLE",)),
    _CodePage("cp950", "Big5 (Chinese)", ("CJK",)),
    _CodePage("cp1251", "Windows-1251 (Cyrillic)", ("CYRILLIC",)),
    _CodePage("cp1253", "Windows-1253 (Greek)", ("GREEK",)),
    _CodePage("cp1256", "Windows-1256 (Arabic)", ("ARABIC",)),
    _CodePage("cp1255", "Windows-1255 (Hebrew)", ("HEBREW",)),
    _CodePage("cp874", "Windows-874 (Thai)", ("THAI",)),
    _CodePage("cp1250", "Windows-1250 (Central European)", ("LATIN",)),
    _CodePage("cp1254", "Windows-1254 (Turkish)", ("LATIN",)),
    _CodePage("cp1257", "Windows-1257 (Baltic)", ("LATIN",)),
    _CodePage("mac_roman", "Mac Roman", ("LATIN",)),
    _CodePage("cp850", "DOS 850", ("LATIN",)),
)
_WORD = re.compile(rb"[A-Za-z]{0,20}(?:[\x80-\xff][@-~]{0,20}){1,40}")
_MAX_WORDS, _MAX_READINGS = 2000, 4
_PUNCTUATION = re.compile("[\u2013\u2014\u2018\u2019\u201c-\u201e\u2022\u2026\xa0]|^«|»$")
_NOT_WESTERN = re.compile(
    r"""[\ufffd\u0192\u02c6] | \u201a[^\0-\x7f]   # bytes that Western text has no use for
    | ([^\0-\x7f])(?!\1{3})[^\0-\x7f]{3}        # four accents in a row
    | ^([^\0-\x7f])(?!\2+$)[^\0-\x7f]+$         # a word of nothing else
    | [^\W\d][³¹£¿][^\W\d]{2} | ý[a-z]+ý        # Polish and Turkish letters
    """,
    re.VERBOSE,
)
# At most one Latin letter, or Latin letters only at the ends of a word in another script.
_ONE_SCRIPT = re.compile("[^A-Za-z]*[A-Za-z]?[^A-Za-z]*|[ -~]*[^ -~]{2,}[ -~]*")


def foreign_text(raw: bytes) -> str | None:
    """Where a file that is not UTF-8 is not Western either, and what it may be."""
    for _, found in zip(range(_MAX_WORDS), _WORD.finditer(raw), strict=False):
        word = found[0]
        parts = _PUNCTUATION.split(word.decode("cp1252", "replace"))
        if not any(map(_NOT_WESTERN.search, parts)):
            continue
        readings = [f'"{text}" in {page.name}' for page in _CODE_PAGES if (text := _in(page, word))]
        line = raw.count(b"\n", 0, found.start()) + 1
        guess = f": it reads {', or '.join(readings[:_MAX_READINGS])}" if readings else ""
        return f"line {line}: the encoding of this text is neither UTF-8 nor Western{guess}."
    return None


def code_page_holding(name: str, misread: str) -> str | None:
    """That in which `name` turns into a part of the `misread` text."""
    for page in () if name.isascii() else _CODE_PAGES:
        raw = name.encode(page.codec, "replace")
        if b"?" in raw:
            continue
        if any(raw.decode(c, "replace").lower() in misread.lower() for c in ("cp1252", "latin-1")):
            return page.name
    return None


def _in(page: _CodePage, word: bytes) -> str | None:
    """The word, if in that code page it is one of letters of its scripts."""
    try:
        text = word.decode(page.codec)
    except UnicodeDecodeError:
        return None
    names = [unicodedata.name(letter, "") for letter in text if not letter.isascii()]
    has_sound_case = text[1:] in (text[1:].lower(), text[1:].upper())
    is_mixed = page.scripts != ("LATIN",) and not _ONE_SCRIPT.fullmatch(text)
    if is_mixed or text == word.decode("cp1252", "replace"):
        return None
    fits = all(name.startswith(page.scripts) for name in names) and has_sound_case
    return text[:20] if fits else None
