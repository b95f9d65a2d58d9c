"""size.html: the answer, what it was sized for, the chimney, and how it was found."""

from collections.abc import Iterable, Iterator

import pandas as pd

from solarchimney.compliance.method import FAIL, PASS
from solarchimney.report import plots, tables
from solarchimney.report.html_page import Block, Folded, Grid, Heading, Items, Paragraph, page
from solarchimney.studies.sizing.answer import amount, outcome_of, steps
from solarchimney.studies.sizing.basis_words import days_of
from solarchimney.studies.sizing.diagnosis import Diagnosis
from solarchimney.studies.sizing.page_answer import PageAnswer
from solarchimney.studies.sizing.rule_words import NO_CERTIFICATE
from solarchimney.studies.sizing.search import Trial
from solarchimney.studies.sizing.size_basis import basis
from solarchimney.studies.sizing.sized_chimney import chimney_blocks

_MAX_ROWS = 10
_PLOT_WIDTH = 6.2  # inches; a wider plot would have to be scrolled on a phone
_OF_DECIDING_MEMBER = (
    "The hours met in this section are those of the worst member of the error band's sample "
    "that has to pass. The design as it is tends to meet more."
)


def size_page(answer: PageAnswer) -> bytes:
    found = answer.found
    subtitle = f"Solar chimney sizing: {found.place}, {days_of(found.columns.timeline)}"
    return page(found.project, subtitle, _blocks(answer))


def _blocks(answer: PageAnswer) -> Iterator[Block]:
    found, offered = answer.found, answer.offered
    yield from answer.blocks()
    warnings = list(map(answer.said, (offered or found).warnings))
    if warnings:
        yield Paragraph("Read the warnings below before relying on this.", "note")
    yield from basis(answer)
    if offered:
        yield from chimney_blocks(answer, offered)
    if warnings:
        yield from (Heading("Warnings"), Items(warnings, "warnings"))
    yield Heading("How far to trust it")
    yield Paragraph(f"{answer.method()} {NO_CERTIFICATE}")
    yield Paragraph(answer.said(found.device.model.known_error))
    yield Heading("How it was found" if found.passes else "What was tried")
    if answer.diagnosis:
        yield _attempts(answer, answer.diagnosis)
        yield Folded("The search with the design as it is", _search(answer))
    else:
        yield from _search(answer)
    if found.confidence is not None:
        yield Paragraph(_OF_DECIDING_MEMBER, "note")


def _attempts(answer: PageAnswer, diagnosis: Diagnosis) -> Grid:
    rows = [
        [
            answer.said(f"{steps(attempt.remedies) or 'None.'} {attempt.error}".strip()),
            outcome_of(attempt),
            tables.percent(attempt.share_met) if attempt.found else "",
            amount(answer.cost(attempt.found.best)) if attempt.found and attempt.passes else "",
        ]
        for attempt in diagnosis.attempts
    ]
    header = ["Change, before sizing again", "Verdict", "Hours met", answer.cost_label()]
    return Grid(header, rows, "small")


def _search(answer: PageAnswer) -> Iterator[Block]:
    found, front = answer.found, _front(answer.found.tried)

    def line(label: str, trials: Iterable[Trial], colour: str, style: str) -> plots.Line:
        pairs = [(answer.cost(trial), 100 * trial.share_met) for trial in trials]
        return plots.Line(
            label, pd.Series([y for _, y in pairs], [x for x, _ in pairs]), colour, style
        )

    measure = "cost" if answer.is_priced else "size"
    lines = [
        line("Tried", found.tried, plots.OUTDOORS, "."),
        line(f"Best for the {measure}", front, plots.WITH, "-"),
        *([line("Run in full", found.confirmed, plots.SUN, "s")] if found.confirmed else []),
        *([line("Chosen", [found.best], plots.WITHOUT, "o")] if found.passes else []),
    ]
    shares = {rule.method.settings.get("share_of_hours") for *_, rule in found.requirements.rules}
    if share := shares.pop() if len(shares) == 1 else None:
        costs = [answer.cost(trial) for trial in (*found.tried, *found.confirmed)]
        level = pd.Series(100.0 * share, [min(costs), max(costs)])
        lines.insert(0, plots.Line(f"Pass line: {100 * share:g} %", level, plots.LIMIT, "--"))
    panel = plots.Panel(answer.cost_label(), "Occupied hours met (%)", lines)
    picture = plots.side_by_side(f"The trade between {measure} and hours met", [panel])
    picture.figure.set_size_inches(_PLOT_WIDTH, 2.8)
    yield picture
    if not share:
        yield Paragraph(
            "Hours met are those of the rule that is met least often. They do not decide the "
            "verdict alone, so the plot has no pass line.",
            "note",
        )
    if found.confirmed:
        yield from (Heading("The designs that were run in full", 3), _grid(answer, found.confirmed))
    by_model = ", by the search's quicker model" * bool(found.confirmed)
    best = _grid(answer, _thinned(front, found.best))
    yield Folded(f"The best designs for their {measure}{by_model}", [best])


def _grid(answer: PageAnswer, trials: list[Trial]) -> Grid:
    quantities = {key: answer.quantity(key) for key in trials[0].settings}
    rows = [
        [
            amount(answer.cost(t)),
            PASS if t.margin >= 0 else FAIL,
            tables.percent(t.share_met),
            *(quantities[key].cell(value, answer.units) for key, value in t.settings.items()),
        ]
        for t in trials
    ]
    labels = (quantity.label(answer.units) for quantity in quantities.values())
    return Grid([answer.cost_label(), "Verdict", "Hours met", *labels], rows, "small")


def _front(trials: list[Trial]) -> list[Trial]:
    """Those that meet more hours than any cheaper one."""
    front: list[Trial] = []
    for trial in sorted(trials, key=lambda trial: (trial.cost, -trial.share_met)):
        if not front or trial.share_met > front[-1].share_met:
            front.append(trial)
    return front


def _thinned(front: list[Trial], best: Trial) -> list[Trial]:
    """Those about the best. The search crowds there, so each must cost a tenth more."""
    kept = front[:1]
    for trial in front[1:]:
        starts_to_pass = trial.margin >= 0 > kept[-1].margin
        if trial.cost > 1.1 * kept[-1].cost or trial is front[-1] or starts_to_pass:
            kept.append(trial)
    first = sum(trial.cost < best.cost for trial in kept) - _MAX_ROWS // 2
    return kept[max(min(first, len(kept) - _MAX_ROWS), 0) :][:_MAX_ROWS]
