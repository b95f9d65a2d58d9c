"""An HTML page that works offline, made of headings, paragraphs, tables and pictures."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

import jinja2

from solarchimney.report.plots import Picture

_NUMBER = r"[+\-\u2212]?\d[\d.,]*(e[+-]?\d+)?"
_FIGURE = re.compile(rf"({_NUMBER}( to | of |\u2013))?{_NUMBER}( ?\S{{1,6}})?|\u2013?")
_VERDICT = re.compile(r"(?:\d+ of \d+ )?(pass|fail|not assessed)(, (?:\d+ )?marginal)?")
_LONGEST_FOOTER = 70  # characters


class Heading(NamedTuple):
    text: str
    level: int = 2


class Paragraph(NamedTuple):
    text: str
    style: str = ""  # "note" is smaller, "lead" larger, and "demand" stands out


class Items(NamedTuple):
    items: Sequence[str]
    style: str = ""  # "warnings" stands out


class Grid(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    style: str = ""  # "small" is for long tables

    def holds_numbers(self, column: int) -> bool:
        return column > 0 and all(_FIGURE.fullmatch(row[column]) for row in self.rows)

    @staticmethod
    def tone(cell: str) -> str:
        """The classes that colour a verdict."""
        found = _VERDICT.fullmatch(cell)
        return f"verdict {found[1].split()[-1]}{' marginal' * bool(found[2])}" if found else ""


class Folded(NamedTuple):
    """It opens at a click, and stays out of print."""

    title: str
    blocks: "Iterable[Block]"


class Beside(NamedTuple):
    """Side by side, unless the screen is narrow."""

    blocks: "Sequence[Block]"


class Sheet(NamedTuple):
    """A printed page of its own, whose pictures shrink to fit it."""

    blocks: "Iterable[Block]"
    style: str = ""


Block: TypeAlias = Heading | Paragraph | Items | Grid | Picture | Folded | Beside | Sheet
#: What is done to each text, such as putting it into other units.
Rewording: TypeAlias = Callable[[str], str]


def page(title: str, subtitle: str, blocks: Iterable[Block], said: Rewording = str) -> bytes:
    short = title if len(title) <= _LONGEST_FOOTER else f"{title[:_LONGEST_FOOTER]}\u2026"
    footer = "".join(f"\\{ord(letter):06x}" for letter in short)  # so that it stays text in CSS
    texts = {"title": title, "subtitle": subtitle, "footer": footer}
    return _rendered("page.html.jinja", blocks, said, **texts).encode(errors="replace")


def fragment(blocks: Iterable[Block], said: Rewording = str) -> str:
    """To stand in another page, such as a notebook, whose colours it takes."""
    return _rendered("fragment.html.jinja", blocks, said)


def _rendered(template: str, blocks: Iterable[Block], said: Rewording, **texts: str) -> str:
    """All text is escaped."""
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("solarchimney.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"said": said, "sort_of": lambda block: type(block).__name__}
    return templates.get_template(template).render(blocks=blocks, **texts)
