"""Checks a design against the models' declarations, and reports every problem at once."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from solarchimney.design.document import DesignSource, Document, KeyPath, load
from solarchimney.errors import InputError, nearest
from solarchimney_fmu.chimney import Chimney
from solarchimney_fmu.controls import CONTROLS, Control
from solarchimney_fmu.declarations import Choice, Input, SettingError
from solarchimney_fmu.export.fmu import identifier_for
from solarchimney_fmu.model import Component
from solarchimney_fmu.models import catalogue

MOST_CHIMNEYS = 200
_MOST_PROBLEMS_SHOWN = 20
_NAME = re.compile(r"[^\W_][\w -]{0,39}")
_RESERVED_ON_WINDOWS = re.compile(r"(?i)con|prn|aux|nul|com\d|lpt\d")

C = TypeVar("C", bound=Component)


@dataclass(frozen=True)
class Device:
    """One `[[chimney]]` of a design."""

    name: str
    model: Chimney
    zone: str | None
    schedule: str | None  # the building's schedule that works the damper
    document: Document
    key: KeyPath

    @property
    def identifier(self) -> str:
        return identifier_for(self.name)

    def place(self, *inner: str) -> str:
        return self.document.place((*self.key, *inner))

    def advice(self) -> list[str]:
        return [f"{self.name}: {note}" for note in self.model.advice()]


@dataclass(frozen=True)
class Design:
    path: Path | None
    chimneys: list[Device]


def read_design(source: DesignSource) -> Design:
    return _Reader(load(source)).design()


class _Reader:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.problems: list[str] = []

    def complain(self, key: KeyPath, problem: str) -> None:
        self.problems.append(f"{self.document.place(key)}: {problem}")

    def design(self) -> Design:
        content = self.table((), self.document.content)
        self.drop_unknown((), content, ["chimney"], "a table of a design file", "tables")
        tables = content.get("chimney", [])
        tables = list(tables) if isinstance(tables, list | tuple) else [tables]
        if not tables and not self.problems:
            self.complain((), "there is no [[chimney]]. `solarchimney init` prints a design.")
        if len(tables) > MOST_CHIMNEYS:
            self.complain((), f"a design may have up to {MOST_CHIMNEYS} chimneys.")
            tables = []

        chimneys: dict[str, Device] = {}
        for index, table in enumerate(tables):
            device = self.chimney(("chimney", index), table, f"_{index + 1}" if index else "")
            if device is None:
                continue
            other = chimneys.setdefault(device.identifier.lower(), device)
            if other is not device:
                self.complain(
                    (*device.key, "name"),
                    f'the name "{device.name}" is too like that of "{other.name}" '
                    f"({other.place('name')}). Give each chimney a name of its own.",
                )
        if self.problems:
            raise InputError("\n".join(self.problems[:_MOST_PROBLEMS_SHOWN]))
        return Design(self.document.path, list(chimneys.values()))

    def chimney(self, key: KeyPath, raw: object, name_suffix: str) -> Device | None:
        table = self.table(key, raw)
        chimneys = {kind: m for kind, m in catalogue().items() if issubclass(m, Chimney)}
        model = self.kind(key, table, chimneys, "chimney")
        if model is None:
            return None
        name = self.text(key, table, "name") or model.kind + name_suffix
        if not _NAME.fullmatch(name) or _RESERVED_ON_WINDOWS.fullmatch(name):
            self.complain(
                (*key, "name"),
                f"{name[:60]!r} cannot be a name, as a file is called after it. Use up to 40 "
                "letters, digits, spaces, - and _, starting with a letter or digit.",
            )
        zone = self.text(key, table, "zone")
        control, schedule = None, None
        if "control" in table:
            control, schedule = self.control((*key, "control"), table.pop("control"))
        settings = self.settings(key, table, model, ["type", "name", "zone", "control"])
        return Device(name, model(settings, control), zone, schedule, self.document, key)

    def control(self, key: KeyPath, raw: object) -> tuple[Control | None, str | None]:
        table = self.table(key, raw)
        law = self.kind(key, table, CONTROLS, "control")
        if law is None:
            return None, None
        schedule = self.text(key, table, "schedule")
        return law(self.settings(key, table, law, ["type", "schedule"])), schedule

    def table(self, key: KeyPath, raw: object) -> dict[str, Any]:
        """A copy with lower-case keys."""
        if not isinstance(raw, Mapping):
            header = ".".join(part for part in key if isinstance(part, str))
            brackets = f"[[{header}]]" if header == "chimney" else f"[{header}]"
            self.complain(key, f"{header} must be a table. Start it with the line {brackets}.")
            return {}
        table: dict[str, Any] = {}
        for name, value in raw.items():
            lowered = str(name).strip().lower()
            if lowered in table:
                self.complain((*key, lowered), f"{lowered} is given twice. Keep one.")
            table[lowered] = value
        return table

    def kind(
        self, key: KeyPath, table: dict[str, Any], kinds: Mapping[str, type[C]], what: str
    ) -> type[C] | None:
        word = self.text(key, table, "type")
        if word is None:
            options = " or ".join(f'type = "{kind}"' for kind in kinds)
            self.complain(key, f"this {what} has no type. Add {options}.")
        elif word.lower() not in kinds:
            hint = nearest(word, kinds, "types")
            self.complain((*key, "type"), f'"{word}" is not a type of {what}. {hint}')
        return kinds.get((word or "").lower())

    def text(self, key: KeyPath, table: dict[str, Any], name: str) -> str | None:
        """Take a word out of the table. A whole number counts, as rooms are often numbered."""
        value = table.pop(name, None)
        if value is None:
            return None
        if isinstance(value, bool) or not isinstance(value, str | int) or not str(value).strip():
            self.complain((*key, name), f"{name} must be some text in quotes; it is {value!r}.")
            return None
        return str(value).strip()

    def settings(
        self, key: KeyPath, table: dict[str, Any], component: type[Component], others: list[str]
    ) -> dict[str, object]:
        declared = component.keys()
        for variable in component.declared(Input):
            if table.pop(variable.name, None) is not None:
                self.complain(
                    (*key, variable.name),
                    f"{variable.name} is an input, which the simulation sets each step. Remove it.",
                )
        self.drop_unknown(key, table, [*others, *declared], f"a key of {component.kind}", "keys")
        valid: dict[str, object] = {}
        for name, value in table.items():
            setting = declared[name]
            try:
                valid[name] = setting.checked(value)
            except SettingError as error:
                message = f"{str(error)[:300]}."
                if isinstance(setting, Choice):
                    hint = nearest(str(value), setting.options, "choices")
                    message = f"{name} cannot be {str(value)[:60]!r}. {hint}"
                self.complain((*key, name), message)
        return valid

    def drop_unknown(
        self, key: KeyPath, table: dict[str, Any], known: Collection[str], what: str, plural: str
    ) -> None:
        for name in [name for name in table if name not in known]:
            del table[name]
            if len(self.problems) >= _MOST_PROBLEMS_SHOWN:
                continue
            hint = nearest(name, known, plural)
            if key[-1:] == ("control",) and _is_chimney_key(name):
                hint = "It is a key of the chimney: move it above [chimney.control]."
            self.complain((*key, name), f'"{name[:60]}" is not {what}. {hint}')


def _is_chimney_key(name: str) -> bool:
    return name in ("name", "zone") or any(name in m.keys() for m in catalogue().values())  # noqa: SIM118
