"""A design as parsed TOML that still knows on which line each key stands."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from solarchimney.errors import InputError
from solarchimney.files import PathLike
from solarchimney.files.reading import read_text

MAX_MEGABYTES = 1

#: A design file's path, or the same content as a dictionary.
DesignSource: TypeAlias = PathLike | Mapping[str, Any]
#: The way to a key, such as ("chimney", 0, "control", "band").
KeyPath: TypeAlias = tuple[str | int, ...]

_SYNTAX_HINTS = (
    (r"[\u201c\u201d\u2018\u2019]", 'Use straight quotes: "text".'),
    (r"\u00a0", "The line has a non-breaking space; type it again."),
    (r"=\s*-?\d+,\d", "Write decimals with a point, as in 0.25."),
    (r"=\s*-?\.\d", "Write a digit before the point, as in 0.25."),
    (r"=\s*-?[\d.]+\s*[A-Za-z\u00b0%]", "Write the number without its unit."),
    (r"(?i)=\s*(true|false|yes|no)\b", "Write true or false, in lower case."),
    (r"=\s*[^\W\d]", 'Put text in quotes, as in zone = "Office".'),
    (r'=\s*".*\\', "In double quotes a backslash must be doubled."),
    (r"^[^=\[]*$", "Write key = value, and start a comment with #."),
)


@dataclass
class Document:
    path: Path | None
    content: Mapping[str, Any]
    lines: dict[KeyPath, int] = field(default_factory=dict)

    def place(self, key: KeyPath) -> str:
        """The file and line of a key, or of the nearest table around it."""
        for length in range(len(key), 0, -1):
            if key[:length] in self.lines:
                return f"{self.path}, line {self.lines[key[:length]]}"
        return str(self.path or "design")


def load(source: DesignSource) -> Document:
    if isinstance(source, Mapping):
        return Document(None, source)
    path = Path(source)
    text = read_text(path, "design file", MAX_MEGABYTES).content
    try:
        return Document(path, tomllib.loads(text), _line_numbers(text))
    except tomllib.TOMLDecodeError as error:
        raise InputError(_syntax_message(path, text, str(error))) from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: a value is too long or too deeply nested.") from None


def _syntax_message(path: Path, text: str, error: str) -> str:
    if path.suffix.lower() in (".idf", ".epw", ".epjson", ".csv"):
        return f"{path}: this is not a design file (TOML). Check the order of the arguments."
    lines = text.rstrip("\n").split("\n")
    found = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)$", error)
    number = min(int(found[1]), len(lines)) if found and found[1] else len(lines)
    line = lines[number - 1].strip()[:200]
    hints = [hint for pattern, hint in _SYNTAX_HINTS if re.search(pattern, line.split("#")[0])]
    if "overwrite" in error or "twice" in error:
        hints = ["Give each key once, and start each chimney with [[chimney]]."]
    cause = error[: found.start()] if found else error
    return f"{path}, line {number}: cannot read `{line}` ({cause}). {''.join(hints[:1])}".strip()


def _line_numbers(text: str) -> dict[KeyPath, int]:
    lines: dict[KeyPath, int] = {}
    counts: dict[str, int] = {}
    table: KeyPath = ()
    for number, line in enumerate(text.lower().split("\n"), start=1):
        if header := re.match(r"\s*\[+\s*([\w.-]+)", line):
            top, *inner = header[1].split(".")
            if not inner:
                counts[top] = counts.get(top, -1) + 1
                lines.setdefault((top,), number)
            table = (top, counts.get(top, 0))
            for depth, name in enumerate(inner, start=1):
                table = (*table, name)
                earlier = sum(key[:-1] == table and isinstance(key[-1], int) for key in lines)
                if depth == len(inner) and "[[" in header[0]:
                    table = (*table, earlier)
                elif earlier:
                    table = (*table, earlier - 1)
            lines[table] = number
        elif key := re.match(r"""\s*["']?([\w.-]+)["']?\s*=""", line):
            lines[(*table, *key[1].split("."))] = number
    return lines
