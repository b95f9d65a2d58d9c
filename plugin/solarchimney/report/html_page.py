"""An HTML page that works offline, made of headings, paragraphs, tables and pictures."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import jinja2

from solarchimney.report.plots import Picture

_NUMBER = re.compile(r"[+\-\u2212]?\d[\d.,]*(e[+-]?\d+)?( ?\S{1,6})?|")


class Heading(NamedTuple):
    text: str
    level: int = 2


class Paragraph(NamedTuple):
    text: str
    style: str = ""  # "note" is smaller, and "demand" stands out


class Items(NamedTuple):
    items: Sequence[str]
    style: str = ""  # "warnings" stands out


class Grid(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    style: str = ""  # "small" is for long tables

    def holds_numbers(self, column: int) -> bool:
        return column > 0 and all(_NUMBER.fullmatch(row[column]) for row in self.rows)


Block: TypeAlias = Heading | Paragraph | Items | Grid | Picture


def page(title: str, subtitle: str, blocks: Iterable[Block]) -> bytes:
    return _rendered("page.html.jinja", blocks, title=title, subtitle=subtitle).encode()


def fragment(blocks: Iterable[Block]) -> str:
    """To stand in another page, such as a notebook, whose colours it takes."""
    return _rendered("fragment.html.jinja", blocks)


def _rendered(template: str, blocks: Iterable[Block], **texts: str) -> str:
    """All text is escaped."""
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("solarchimney.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    sorted_blocks = ((type(block).__name__, block) for block in blocks)
    return templates.get_template(template).render(blocks=sorted_blocks, **texts)
