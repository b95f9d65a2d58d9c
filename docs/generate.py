"""Writes reference.md from the declarations. With --picture, the README's picture as well."""

import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

import matplotlib
from matplotlib.dates import DateFormatter
from matplotlib.figure import Figure

import solarchimney
from solarchimney.compliance.rules import METHODS, Basis, named_rules, occupancies
from solarchimney.design.costs_table import Costs
from solarchimney.design.room_table import OccupiedRoom
from solarchimney.design.uncertainty_table import Sampling
from solarchimney.report import plots
from solarchimney.weather.site import Site
from solarchimney_fmu.contract.declarations import (
    Choice,
    Count,
    Declaration,
    HeldInput,
    Input,
    Output,
    Setting,
)
from solarchimney_fmu.contract.model import Component
from solarchimney_fmu.models import catalogue
from solarchimney_fmu.models.shaft import Shaft
from solarchimney_fmu.models.single_channel import SingleChannel
from solarchimney_fmu.parts.branch import Branch
from solarchimney_fmu.parts.chimney import Chimney
from solarchimney_fmu.parts.controls import CONTROLS
from solarchimney_fmu.rooms.window import Window

HERE = Path(__file__).parent
OPENING = """# Keys and FMU variables

`python docs/generate.py` writes this page from the code. [Design files](design-files.md) explains
how the tables fit together.

A key of a chimney, a device or a control is an FMU parameter of the same name if it has a unit. The
others fix the FMU's structure when it is built. A control's and an inlet's variables have the
prefix `control.` or `inlet.`, and a branch's `branch_1.` and so on. A branch's defaults
[follow from its chimney](shafts.md#keys). An input that is also a key keeps that value unless
the host sets it.

Other pages have the keys that [name the project](report.md),
[place a chimney](energyplus.md#placement) or a
[trained one](surrogates.md#training-your-own), a control's [`schedule`](controls.md),
the room's [`temperature`](simulate.md#the-room), [`rules` and `occupancy`](compliance.md), the
[prices of materials](studies.md#sizing) and [of energy](energy.md#prices-and-emission-factors), and
[`[chimney.uncertainty]`](uncertainty.md#your-own).
"""


def table(header: str, rows: Iterable[Sequence[str]]) -> list[str]:
    lines = [f"| {' | '.join(row)} |" for row in rows]
    columns = header.split(", ")
    return [f"| {' | '.join(columns)} |", "|---" * len(columns) + "|", *lines, ""] if lines else []


def row(item: Declaration, defaults: dict[str, object]) -> list[str]:
    name, unit = f"`{item.name}`", getattr(item, "unit", "")
    if isinstance(item, Output):
        return [name, unit, item.description]
    default = defaults.get(item.name, getattr(item, "default", None))
    if isinstance(item, Choice):
        span = ", ".join(item.options)
    elif isinstance(item, Count):
        span = f"1 to {item.maximum}"
    else:
        span = f"{item.minimum:g} to {item.maximum:g}" if unit else ""
    shown = f"{default:g}" if unit else "" if default is None else str(default).lower()
    return [
        name,
        shown,
        unit,
        span,
        item.description + "; also an input" * isinstance(item, HeldInput),
    ]


def section(title: str, sort: type[Component], known: Sequence[Declaration] = ()) -> list[str]:
    """Without what is `known` from an earlier section."""
    has_defaults = hasattr(sort, "kind")
    defaults = sort().settings if has_defaults else {}
    inputs = [item for item in sort.declared(Input) if not isinstance(item, Setting)]
    lines = [f"## {title}", "", (sort.__doc__ or "").splitlines()[0], ""]
    for header, items in (
        ("Key, Default, Unit, Range, Meaning", sort.keys().values()),
        ("Input, Start, Unit, Range, Meaning", inputs),
        ("Output, Unit, Meaning", sort.declared(Output)),
    ):
        if header.startswith("Key") or sort not in (OccupiedRoom, Window):
            lines += table(header, (row(item, defaults) for item in items if item not in known))
    return lines


def reference() -> str:
    shared = Chimney.declared(Declaration)
    lines = [OPENING, *section("Every chimney", Chimney)]
    for kind, model in sorted(
        catalogue().items(), key=lambda pair: not issubclass(pair[1], Chimney)
    ):
        lines += section(f'`type = "{kind}"`', model, shared if issubclass(model, Chimney) else ())
    lines += section("A chimney with branches", Shaft, SingleChannel.declared(Declaration))
    lines += section("`[[chimney.branch]]`", Branch)
    for kind, control in CONTROLS.items():
        lines += section(f'`[chimney.control]`, `type = "{kind}"`', control)
    for name, sort in (
        ("room", OccupiedRoom),
        ("site", Site),
        ("costs", Costs),
        ("uncertainty", Sampling),
        ("window", Window),
        ("compliance", Basis),
    ):
        lines += section(f"`[{name}]`", sort)
    for kind, method in METHODS.items():
        lines += section(f'Rules of `type = "{kind}"`', method)
    fields = ("title", "edition", "type", "source")
    rules = ([f"`{name}`", *(rule[key] for key in fields)] for name, rule in named_rules().items())
    lines += ["## Named rules", "", *table("Name, Title, Edition, Type, Source", rules)]
    by_rates: dict[tuple[str, ...], list[str]] = {}
    for name, rates in occupancies().items():
        by_rates.setdefault(tuple(f"{rate:g}" for rate in rates.values()), []).append(name)
    rows = ([*rates, ", ".join(names)] for rates, names in by_rates.items())
    lines += [
        "## Occupancies of ASHRAE 62.1",
        "",
        *table("L/s per person, L/s per m2, `occupancy`", rows),
    ]
    return "\n".join(lines)


def picture() -> None:
    with tempfile.TemporaryDirectory() as folder:
        week = solarchimney.demo(folder).timeseries["2017-09-11":"2017-09-15"].iloc[::2]
    figure = Figure(figsize=(8, 2.4), layout="constrained")
    axes = figure.subplots()
    for label, column, colour in (
        ("Sealed classroom", "zone_temperature_without", plots.WITHOUT),
        ("Plain stack", "zone_temperature_plain_stack", plots.PLAIN_STACK),
        ("Solar chimney", "zone_temperature", plots.WITH),
        ("Outdoors", "outdoor_temperature", plots.OUTDOORS),
    ):
        # The stack's line is wide and pale, as the chimney's lies on it.
        width, alpha = (5, 0.35) if colour == plots.PLAIN_STACK else (1.3, 1)
        line = week[f"Classroom.{column}"]
        axes.plot(line, color=colour, label=label, linewidth=width, alpha=alpha)
    plots.finish(axes, "Temperature (°C)", legend_columns=4)
    axes.xaxis.set_major_formatter(DateFormatter("%d %b"))
    axes.set_xticks(week.index.normalize().unique())
    with matplotlib.rc_context({"svg.hashsalt": "fixed"}):
        figure.savefig(HERE / "classroom.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    (HERE / "reference.md").write_text(reference(), encoding="utf-8")
    if "--picture" in sys.argv:
        picture()
