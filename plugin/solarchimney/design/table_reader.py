"""Checks the tables of a design against declarations, and gathers every problem."""

import unicodedata
from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from solarchimney.design.document import Document, KeyPath
from solarchimney.errors import InputError, nearest
from solarchimney_fmu.contract.declarations import Choice, Input, SettingError
from solarchimney_fmu.contract.model import Component
from solarchimney_fmu.models import catalogue
from solarchimney_fmu.parts.chimney import Chimney

_MAX_PROBLEMS_SHOWN = 20
_REPEATED = ("chimney", "device", "compliance.rule", "chimney.branch")

C = TypeVar("C", bound=Component)


class Table:
    """One table, with lower-case keys. Each key is taken out of it as it is understood."""

    def __init__(self, document: Document, key: KeyPath, raw: object, problems: list[str]) -> None:
        self.document, self.key, self.problems = document, key, problems
        self.left: dict[str, Any] = {}
        self._asked: list[str] = []
        if not isinstance(raw, Mapping):
            self.complain(
                f"{self.header.strip('[]')} must be a table. Start it with {self.header}."
            )
            return
        for name, value in raw.items():
            lowered = str(name).strip().lower()
            if lowered in self.left:
                self.complain(f"{lowered} is given twice. Keep one.", lowered)
            self.left[lowered] = value

    @property
    def header(self) -> str:
        dotted = ".".join(part for part in self.key if isinstance(part, str))
        return f"[[{dotted}]]" if dotted in _REPEATED else f"[{dotted}]"

    def complain(self, problem: str, *inner: str | int) -> None:
        self.problems.append(f"{self.document.place((*self.key, *inner))}: {problem}")

    def refuse_if_wrong(self) -> None:
        if self.problems:
            raise InputError("\n".join(self.problems[:_MAX_PROBLEMS_SHOWN]))

    def take(self, name: str) -> Any:
        self._asked.append(name)
        return self.left.pop(name, None)

    def inner(self, name: str) -> "Table | None":
        raw = self.take(name)
        # Lines are numbered as if every table at the top could be repeated.
        key = (*self.key, name) if self.key else (name, 0)
        return None if raw is None else Table(self.document, key, raw, self.problems)

    def repeated(self, name: str, most: int) -> list["Table"]:
        raw = self.take(name)
        tables = list(raw) if isinstance(raw, list | tuple) else [] if raw is None else [raw]
        if len(tables) > most:
            owner, header = ("chimney", f"chimney.{name}") if name == "branch" else ("design", name)
            self.complain(f"a {owner} may have up to {most} of [[{header}]].")
            return []
        return [
            Table(self.document, (*self.key, name, index), table, self.problems)
            for index, table in enumerate(tables)
        ]

    def text(self, name: str) -> str | None:
        """A whole number counts as text, as rooms are often numbered."""
        value = self.take(name)
        if value is None:
            return None
        if isinstance(value, bool) or not isinstance(value, str | int) or not str(value).strip():
            self.complain(f"{name} must be some text in quotes; it is {value!r}.", name)
            return None
        return unicodedata.normalize("NFC", str(value)).strip()

    def kind(self, kinds: Mapping[str, type[C]], what: str) -> type[C] | None:
        word = self.text("type")
        if word is None:
            options = " or ".join(f'type = "{kind}"' for kind in kinds)
            self.complain(f"this {what} has no type. Add {options}.")
        elif word.lower() not in kinds:
            self.complain(
                f'"{word}" is not a type of {what}. {nearest(word, kinds, "types")}', "type"
            )
        return kinds.get((word or "").lower())

    def component(self, sort: type[C], **parts: Component | None) -> C:
        """Made from all keys that are left. One that is wrong is reported and left out."""
        declared = sort.keys()
        for variable in sort.declared(Input):
            if variable.name not in declared and self.left.pop(variable.name, None) is not None:
                self.complain(
                    f"{variable.name} is an input, which the simulation sets each step. Remove it.",
                    variable.name,
                )
        self.drop_unknown(declared, f"a key of {sort.kind}", "keys")
        valid: dict[str, object] = {}
        for name, value in self.left.items():
            setting = declared[name]
            try:
                valid[name] = setting.checked(value)
            except SettingError as error:
                message = f"{str(error)[:300]}."
                if isinstance(setting, Choice):
                    hint = nearest(str(value), setting.options, "choices")
                    message = f"{name} cannot be {str(value)[:60]!r}. {hint}"
                self.complain(message, name)
        try:
            return sort(valid, **parts)
        except SettingError as error:
            part, _, key = error.key.rpartition(".")
            if part.startswith("branch_"):
                branch = ("branch", int(part.removeprefix("branch_")) - 1)
                self.complain(f"{error}.".removeprefix(f"{part}."), *branch, key)
            else:
                self.complain(f"{error}.", error.key)
            self.refuse_if_wrong()
            raise

    def drop_unknown(self, known: Collection[str], what: str, plural: str) -> None:
        for name in [name for name in self.left if name not in known]:
            del self.left[name]
            if len(self.problems) >= _MAX_PROBLEMS_SHOWN:
                continue
            hint = nearest(name, [*self._asked, *known], plural)
            if self.header.startswith(
                ("[chimney.", "[[chimney.", "[room", "[site")
            ) and _of_chimney(name):
                hint = f"It is a key of the chimney: move it above {self.header}."
            elif self.header == "[uncertainty]" and _of_chimney(name):
                hint = "A range is a chimney's own: put it under [chimney.uncertainty]."
            self.complain(f'"{name[:60]}" is not {what}. {hint}', name)


def _of_chimney(name: str) -> bool:
    chimneys = [model for model in catalogue().values() if issubclass(model, Chimney)]
    return name in ("name", "zone", "surface", "position") or any(
        name in set(model.keys()) for model in chimneys
    )
