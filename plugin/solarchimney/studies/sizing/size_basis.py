"""What a chimney was sized for: the weather, the rooms, the rules and the bounds of the search."""

from collections.abc import Iterator
from pathlib import Path

from solarchimney.compliance.method import FAIL, PASS
from solarchimney.compliance.ventilation import Rate
from solarchimney.design.design import ROOM
from solarchimney.report import tables
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Block, Grid, Heading
from solarchimney.report.wording import capitalised
from solarchimney.studies.sizing import basis_words
from solarchimney.studies.sizing.findings import Findings
from solarchimney.studies.sizing.key_words import Quantity, figure
from solarchimney.studies.sizing.page_answer import PageAnswer
from solarchimney.studies.sizing.requirements import Verdict
from solarchimney.studies.sizing.rule_words import asked_by, title_of
from solarchimney.studies.sizing.space import Space


def basis(answer: PageAnswer) -> Iterator[Block]:
    found, offered, units = answer.found, answer.offered, answer.units
    yield Heading("What it was sized for")
    rows = [*_conditions(found, units), *([] if offered else _of_a_failure(answer))]
    yield Grid([], rows, "small")
    # The design as it is can meet a rule that it misses with the confidence that was asked for.
    is_judged = offered is not None or found.confidence is None
    subject = "This chimney" if offered else "The nearest design"
    subject += ", without the error band" * (found.confidence is not None)
    shown, rows = offered or found, []
    for verdict in shown.requirements.verdicts(shown.columns):
        title = title_of(verdict.rule) + f", in {verdict.zone}" * (len(shown.served) > 1)
        words = f"{title}. {_asked(verdict, units)}."
        outcome = PASS if verdict.judged.margin >= 0 else FAIL
        rows.append(
            [f"{words} {subject}: {_result(verdict, units)}", outcome] if is_judged else [words]
        )
    yield Grid(["Requirement", *["Verdict"] * is_judged], rows)


def _conditions(found: Findings, units: Units) -> Iterator[list[str]]:
    problem = found.problem
    yield ["Weather", f"{found.place} ({problem.weather.name})"]
    yield ["Period", basis_words.days_of(found.columns.timeline)]
    if problem.building is None:
        if list(found.served) != [ROOM]:
            yield ["Room" + "s, all alike" * (len(found.served) > 1), ", ".join(found.served)]
        yield from basis_words.room_rows(problem.design, units)
    else:
        file = Path(problem.building).name if isinstance(problem.building, str | Path) else ""
        named = ", ".join(filter(None, [file, "simulated in EnergyPlus"]))
        yield ["Building", named]
        for zone in found.served:
            facts, people = found.requirements.facts[zone], found.columns[f"{zone}.occupants"].max()
            size = basis_words.size_words(facts["floor_area"], facts["volume"], False, units)
            yield ["Room", f"{zone}: {size}, up to {figure(round(people, 1))} people"]
    yield from basis_words.overrides_rows(problem.design, units)
    yield ["Chimney", f"{capitalised(basis_words.kind_of(found.device))} ({found.device.name})"]
    others = [d.name for d in next(iter(found.served.values())) if d.name != found.device.name]
    if others:
        yield ["Other chimneys of the room", f"{', '.join(others)}: counted, and left as they are"]


def _of_a_failure(answer: PageAnswer) -> list[list[str]]:
    problem = answer.found.problem
    varied = Space(problem.device, problem.varied).varied.items()
    bounds = "; ".join(f"{answer.quantity(k).words} {answer.bounds(k, v)}" for k, v in varied)
    return [
        ["Bounds of the search", capitalised(bounds)],
        ["The nearest design, which fails", capitalised(answer.sizes(answer.found.best))],
    ]


def _asked(verdict: Verdict, units: Units) -> str:
    words, method, room = asked_by(verdict.rule, units), verdict.rule.method, verdict.room
    if not isinstance(method, Rate):
        return words
    required = method.with_numbers().required(room)[room.occupied]
    most = float(required.max())
    flow = units.text(most * room.volume / 3.6, "L/s", ",.0f")
    changes = f", or {most:.3g} air changes per hour" * (most != method.number("air_changes"))
    return f"{words}. Here that is {'up to ' * bool(required.min() < most)}{flow}{changes}"


def _result(verdict: Verdict, units: Units) -> str:
    judged, each = verdict.judged, []
    for name, value, limit, unit in judged.criteria:
        text = Quantity(name, unit).text
        each.append(f"{units.sentence(name)}: {text(value, units)}, against {text(limit, units)}.")
    hours = f"{tables.percent(judged.share_met)} of {len(judged.hourly_margins):,} occupied hours"
    words = f"{' '.join(each) or f'met in {hours}.'} {units.sentence(judged.note)}"
    return words.strip()
