"""Modelica's names, numbers and strings, and the templates that they go into."""

import functools
import html
import re
from collections.abc import Iterable, Sequence

import jinja2

# Section 2.3.3 of the Modelica Language Specification 3.6.
_KEYWORDS = """algorithm and annotation block break class connect connector constant constrainedby
der discrete each else elseif elsewhen encapsulated end enumeration equation expandable extends
external false final flow for function if import impure in initial inner input loop model not
operator or outer output package parameter partial protected public pure record redeclare
replaceable return stream then true type when while within"""
# A variable or class of such a name would hide what the equations use.
_BUILT_IN = """time Real Integer Boolean String AssertionLevel StateSelect Clock Modelica Buildings
abs sign sqrt floor ceil mod rem div integer min max sum product size sin cos tan asin acos atan
atan2 sinh cosh tanh exp log log10 noEvent smooth sample pre edge change delay assert reinit
terminal terminate homotopy cardinality previous hold interval scalar vector matrix identity
diagonal zeros ones fill cross skew cat transpose"""
_RESERVED = frozenset(f"{_KEYWORDS} {_BUILT_IN}".split())


class Names:
    """Those of one class, each given out once."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = {*_RESERVED, *taken}

    def new(self, wanted: str, forms: Sequence[str] = ("{}",)) -> str:
        """As near as can be: `control.band` is `control_band`. It takes each of its `forms`."""
        stem = re.sub(r"\W", "_", wanted, flags=re.ASCII).strip("_") or "value"
        stem = stem if stem[0].isalpha() else f"value_{stem}"
        name, count = stem + "_" * (stem in _RESERVED), 1
        while any(form.format(name) in self._taken for form in forms):
            count += 1
            name = f"{stem}_{count}"
        self._taken.update(form.format(name) for form in forms)
        return name


def quoted_if_keyword(name: str) -> str:
    return f"'{name}'" if name in _KEYWORDS.split() else name


def camel_case(name: str) -> str:
    return "".join(word[:1].upper() + word[1:] for word in name.split("_"))


def number(value: float) -> str:
    """It reads back as the same bits."""
    whole = float(value).is_integer() and abs(value) < 1e9
    return str(int(value)) if whole else repr(float(value))


def string(text: str) -> str:
    """A literal on one line."""
    return '"' + " ".join(text.split()).replace("\\", "\\\\").replace('"', '\\"') + '"'


def in_page(text: object) -> str:
    """Plain text, for the HTML within a string literal. Code in backticks stays code."""
    escaped = html.escape(" ".join(str(text).split())).replace("\\", "&#92;")
    in_ascii = escaped.encode("ascii", "xmlcharrefreplace").decode()
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", in_ascii)


@functools.cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("solarchimney.modelica"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        # Modelica's own arrays are in double braces.
        variable_start_string="<<",
        variable_end_string=">>",
    )
    templates.filters |= {"number": number, "string": string, "in_page": in_page}
    return templates


def render(template: str, **values: object) -> str:
    return _templates().get_template(f"{template}.mo.jinja").render(values)
