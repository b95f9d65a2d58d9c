"""size.html: the answer, and the trade between cost and the hours that meet the rule."""

from collections.abc import Iterable

import pandas as pd

from solarchimney.report import plots, tables
from solarchimney.report.html_page import Block, Grid, Heading, Items, Paragraph, page
from solarchimney.results.uncertainty import SURE
from solarchimney.studies.sizing.procedure import Findings
from solarchimney.studies.sizing.search import Trial

_MAX_ROWS = 15
_OF_DECIDING_MEMBER = (
    "All hours met on this page are those of the worst member of the error band's sample that has "
    "to pass. The design as it is tends to meet more."
)


def answer(found: Findings, cost_name: str) -> str:
    best, wanted = found.best, " and ".join(found.rules)
    settings = ", ".join(f"{key} = {_shown(value)}" for key, value in best.settings.items())
    where = ""
    if found.confidence is not None:
        wanted += f", with a confidence of {100 * found.confidence:g} %,"
        where = " at that end of the error band"
    least = "cheapest" if cost_name == "cost" else "smallest"
    opening = f"The {least} design found that meets {wanted} has"
    if best.margin < 0:
        wanted = wanted.rstrip(",")
        opening = f"No design within the bounds was found that meets {wanted}. The nearest has"
    return (
        f"{opening} {settings}. Its {cost_name} is {_amount(best.cost)}, and it meets the limit in "
        f"{tables.percent(best.share_met)} of the hours{where}.{_how_sure(found)} {found.method}"
    )


def _how_sure(found: Findings) -> str:
    if found.share_passing is not None:
        return f" It passes in {tables.percent(found.share_passing, 0)} of the error band's sample."
    reserve = f": --confidence {SURE:g} gives a reserve" * found.has_band
    return f" A design that only just passes is marginal{reserve}." * (found.best.margin >= 0)


def size_page(found: Findings, name: str, cost_name: str, known_error: str) -> bytes:
    def line(label: str, trials: Iterable[Trial], colour: str, style: str) -> plots.Line:
        pairs = [(trial.cost, 100 * trial.share_met) for trial in trials]
        return plots.Line(
            label, pd.Series([y for _, y in pairs], [x for x, _ in pairs]), colour, style
        )

    def grid(trials: list[Trial]) -> Grid:
        rows = [
            [
                "pass" if t.margin >= 0 else "fail",
                _amount(t.cost),
                tables.percent(t.share_met),
                *map(_shown, t.settings.values()),
            ]
            for t in trials
        ]
        return Grid(["", cost_name.capitalize(), "Hours met", *found.best.settings], rows)

    front = _front(found.tried)
    lines = [
        line("Tried", found.tried, plots.OUTDOORS, "."),
        line("Best for the cost", front, plots.WITH, "-"),
        *([line("Confirmed", found.confirmed, plots.SUN, "s")] if found.confirmed else []),
        line("Chosen", [found.best], plots.WITHOUT, "o"),
    ]
    panel = plots.Panel(cost_name.capitalize(), "Occupied hours met (%)", lines)
    blocks: list[Block] = [
        Paragraph(answer(found, cost_name)),
        grid([found.best]),
        *[Paragraph(_OF_DECIDING_MEMBER, "note")] * (found.confidence is not None),
        Items(found.warnings, "warnings"),
        plots.side_by_side("The trade between cost and hours met", [panel]),
        Heading("The best designs for their cost, by the search's model"),
        grid(_thinned(front)),
    ]
    if found.confirmed:
        blocks += [Heading("The designs that were run in full"), grid(found.confirmed)]
    blocks += [
        Heading("How far to trust it"),
        Paragraph(
            known_error
            + " The design has no reserve beyond the rule's own." * (found.confidence is None)
        ),
    ]
    return page("Solar chimney sizing", name, blocks)


def _front(trials: list[Trial]) -> list[Trial]:
    """Those that meet more hours than any cheaper one."""
    front: list[Trial] = []
    for trial in sorted(trials, key=lambda trial: (trial.cost, -trial.share_met)):
        if not front or trial.share_met > front[-1].share_met:
            front.append(trial)
    return front


def _thinned(front: list[Trial]) -> list[Trial]:
    """The search crowds about its answer, so only those that cost a tenth more are kept."""
    kept = front[:1]
    for trial in front[1:]:
        if trial.cost > 1.1 * kept[-1].cost or trial is front[-1]:
            kept.append(trial)
    return kept[-_MAX_ROWS:]


def _amount(cost: float) -> str:
    return f"{cost:,.0f}" if cost >= 1000 else f"{cost:.3g}"


def _shown(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value).lower()
