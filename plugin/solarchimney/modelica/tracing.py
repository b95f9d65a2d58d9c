"""Watching a model's Python as it builds its equations, for the names that it gives to things.

CasADi keeps only the arithmetic. So a profile function notes the local variables of each function
as it returns, and each call of a law in `physics`, which then stays a call in Modelica.
"""

import contextlib
import functools
import inspect
import sys
from collections.abc import Callable, Iterator, Mapping
from types import CodeType, FrameType
from typing import Any, NamedTuple

import casadi

from solarchimney.modelica.terms import CALL, ELEMENT, Term, Terms
from solarchimney_fmu.neural_networks.feedforward import NeuralNetwork
from solarchimney_fmu.physics import Expr

_LAWS = "solarchimney_fmu.physics."
_MODELS = tuple(f"solarchimney_fmu.{name}." for name in ("models", "parts", "neural_networks"))
#: A name of a later sort is the better one.
_ARGUMENT, _RESULT, _LOCAL, _ATTRIBUTE = range(4)


class Label(NamedTuple):
    sort: int
    name: str
    origin: str  # as in "Flue.foot_loss"


class Trace:
    def __init__(self, prefixes: Mapping[int, str] | None = None) -> None:
        """`prefixes` go before the names in a part's methods, by the `id` of that part."""
        self.terms, self.labels = Terms(), dict[Term, Label]()
        self._prefixes = prefixes or {}
        self._call: tuple[FrameType, object, list[Term]] | None = None
        self._opened: CodeType | None = None

    @contextlib.contextmanager
    def watching(self, law: Callable[..., Expr] | None = None) -> Iterator[None]:
        """The steps of `law` are traced, where otherwise it would be one call."""
        self._opened, before = law and law.__code__, sys.getprofile()
        sys.setprofile(self._notice)
        try:
            yield
        finally:
            if before is None or callable(before):
                sys.setprofile(before)
            else:  # cProfile's own object, which must hook itself in again
                before.enable()

    def label_attributes(self, part: object) -> None:
        for name, value in vars(part).items():
            if isinstance(value, casadi.SX):
                name = self._prefixes[id(part)] + name.lstrip("_")
                self._label(value, Label(_ATTRIBUTE, name, type(part).__name__))

    def _notice(self, frame: FrameType, event: str, result: Any) -> None:
        if self._call is not None:
            if event == "return" and frame is self._call[0]:
                self._end_call(*self._call[1:], result)
        elif event in ("call", "return"):
            module = frame.f_globals.get("__name__", "")
            if not module.startswith((_LAWS, *_MODELS)):
                return
            if event == "call":
                self._begin_call(frame, module)
            elif not frame.f_code.co_name.startswith("<"):
                self._label_locals(frame, result)

    def _begin_call(self, frame: FrameType, module: str) -> None:
        code, given = frame.f_code, frame.f_locals
        if code is NeuralNetwork.symbolic.__code__:
            self._call = frame, given["self"], [self.terms.of(item) for item in given["inputs"]]
        elif code is not self._opened and (law := _law(module, code)):
            names = code.co_varnames[: code.co_argcount]
            self._call = frame, law, [self.terms.of(given[name]) for name in names]

    def _end_call(self, callee: object, arguments: list[Term], result: Any) -> None:
        self._call, call = None, self.terms.make(CALL, arguments, callee)
        if isinstance(result, casadi.SX):
            self.terms.define(result, call)
        elif isinstance(result, list):
            for index, element in enumerate(result):
                self.terms.define(element, self.terms.make(ELEMENT, [call], index))

    def _label_locals(self, frame: FrameType, result: Any) -> None:
        code, found = frame.f_code, frame.f_locals
        prefix = self._prefixes.get(id(found.get("self")), "")
        own = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount] + code.co_freevars
        named = [(_ARGUMENT if name in own else _LOCAL, name, found[name]) for name in found]
        for sort, name, value in [(_RESULT, code.co_name, result), *named]:
            self._label(value, Label(sort, prefix + name.lstrip("_"), code.co_qualname))

    def _label(self, value: object, label: Label) -> None:
        """Callers return last, so among names of one sort theirs stands."""
        if isinstance(value, casadi.SX) and value.is_scalar():
            term = self.terms.of(value)
            if label.sort >= self.labels.get(term, label).sort:
                self.labels[term] = label
        elif isinstance(value, list | tuple) and label.sort != _ARGUMENT:
            fields = getattr(value, "_fields", range(1, len(value) + 1))
            for field, item in zip(fields, value, strict=True):
                self._label(item, Label(_RESULT, f"{label.name}_{field}", label.origin))


@functools.cache
def _law(module: str, code: CodeType) -> Callable[..., Expr] | None:
    """The function with that code, if it is in `physics` and takes and gives single numbers."""
    found = getattr(sys.modules[module], code.co_name, None)
    if not module.startswith(_LAWS) or not inspect.isfunction(found) or found.__code__ is not code:
        return None
    is_scalar = all(sort in (Expr, float) for sort in found.__annotations__.values())
    return found if is_scalar else None
