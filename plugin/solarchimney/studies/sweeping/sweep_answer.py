"""What a sweep found, in a few sentences."""

from collections.abc import Iterator, Mapping

from solarchimney.compliance.method import FAIL, NOT_ASSESSED, PASS
from solarchimney.report import tables
from solarchimney.report.html_page import Paragraph
from solarchimney.report.wording import listed
from solarchimney.studies.sizing.rule_words import in_a_sentence, title_of
from solarchimney.studies.sweeping.measures import Measure
from solarchimney.studies.sweeping.outcomes import NOT_RUN, Outcomes


def answer(
    found: Outcomes, measures: list[Measure], places: Mapping[str, str]
) -> Iterator[Paragraph]:
    total, not_run = len(found.table), int((found.verdicts == NOT_RUN).sum())
    if not_run == total:
        yield Paragraph("No case could be run, so there are no results.", "demand")
        return
    if found.judged:
        yield Paragraph(_count(found), "demand")
        yield from map(Paragraph, filter(None, [_of_the_first(found, places)]))
    else:
        yield from (Paragraph(_spread(found, m, places), "demand") for m in measures[:1])
        if not found.rules:
            yield Paragraph("No requirement was set, so no case passes or fails.")
    for title in dict.fromkeys(title_of(i.rule) for i in found.rules if i not in found.judged):
        yield Paragraph(
            f"{title}: this was NOT assessed, so the page says nothing of it. A single run of the "
            "design gives the reason, such as too short a period or no building model.",
            "demand",
        )
    if unknown := int((found.verdicts == NOT_ASSESSED).sum()):
        yield Paragraph(f"In {unknown:,} of the cases a requirement could not be assessed.")
    if not_run:
        yield Paragraph(f"{not_run:,} of the {total:,} cases could not be run: see below for why.")


def _count(found: Outcomes) -> str:
    """Of the designs whose verdict is known."""
    rules = {item.rule.name: item.rule for item in found.judged}.values()
    wanted = listed(map(in_a_sentence, rules))
    wanted += " in every room" * (len({item.zone for item in found.judged}) > 1)
    if found.done[[item.column("verdict") for item in found.judged]].isna().any(axis=None):
        wanted = "the requirements of the case"  # the sweep varies the rules or the room
    weathers = len(found.inputs.weathers)
    wanted += f" in {'both' if weathers == 2 else f'all {weathers}'} climates" * (weathers > 1)
    passing = found.design_numbers[found.passes_everywhere].nunique()
    known = passing + found.design_numbers[found.verdicts == FAIL].nunique()
    designs = f"{known:,} designs" + " with a verdict" * (known * weathers < len(found.table))
    if not known:
        return f"No design is known to meet {wanted}."
    if known == 1:
        which = "The design" if weathers == len(found.table) else "The one design with a verdict"
        return f"{which} {'meets' if passing else 'does not meet'} {wanted}."
    if passing == known:
        return f"All {designs} meet {wanted}."
    count = f"{passing:,}" if passing else "None"
    return f"{count} of the {designs} meet{'s' * (passing < 2)} {wanted}."


def _of_the_first(found: Outcomes, places: Mapping[str, str]) -> str:
    case = found.ranked[0]
    words = f"{_rank_of(found, case)} is {_case(found, case)}. " * bool(found.keys)
    where = places[str(found.table.at[case, "weather"])]
    it = f"In {where}, its worst climate, it" if len(places) > 1 else "It"
    hourly = [item for item in found.judged if item.share]
    if len(found.judged) == 1 and hourly and found.verdicts[case] in (PASS, FAIL):
        share = tables.percent(float(found.table[hourly[0].column("share_met")][case]))
        return f"{words}{it} meets the limit in {share} of the occupied hours."
    missed = [
        found.title(item)
        for item in found.judged
        if found.table.at[case, item.column("verdict")] == FAIL
    ]
    return f"{words}{it} misses: {'; '.join(missed)}." if missed else words.strip()


def _rank_of(found: Outcomes, first: int) -> str:
    passing = found.design_numbers[found.passes_everywhere]
    if passing.nunique() < 2:
        return "It" if len(passing) else "The nearest"
    if (size := found.size) is None:
        return "One of them"
    is_tied = passing[size[passing.index] == size[first]].nunique() > 1
    return f"{'One of the' if is_tied else 'The'} smallest of them, by glazed area,"


def _spread(found: Outcomes, measure: Measure, places: Mapping[str, str]) -> str:
    units, values = found.units, measure.values
    lowest, highest = (values.index[int(at)] for at in (values.argmin(), values.argmax()))
    least, most = (measure.cell(case, units) for case in (lowest, highest))
    unit = measure.quantity.unit_name(units).replace("ACH", "air changes per hour (ACH)")
    if least == most:
        return f"{measure.title}: {most} {unit}."
    where = f", in {places[str(found.table.at[highest, 'weather'])]}" * (len(places) > 1)
    return (
        f"{measure.title}: from {least} to {most} {unit}. It is highest in "
        f"{_case(found, highest)}{where}."
    )


def _case(found: Outcomes, case: int) -> str:
    pairs = ((found.quantities[key], value) for key, value in found.values_of(case).items())
    values = (quantity.phrase(value, found.units) for quantity, value in pairs)
    return f"case {case}" + f" ({', '.join(values)})" * bool(found.keys)
