"""One room's page of the report, and what folds away beneath it."""

from collections.abc import Iterator

from solarchimney.report import (
    air_text,
    chimney_text,
    overlap_text,
    sun_text,
    tables,
    uncertainty_text,
    verdict_text,
)
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Beside, Block, Folded, Grid, Heading, Items, Paragraph
from solarchimney.report.run_plots import RunPlots
from solarchimney.report.wording import listed, merged
from solarchimney.results.summary import Summary

_FURTHER_PLOTS = ("ventilation", "comfort", "typical_week", "loads")
#: A report on more rooms leaves out the further plots, which would make it slow and large.
_MOST_ROOMS_IN_FULL = 10
#: With more, what they say in detail folds away, so that the room keeps to its page.
_MOST_RULES_IN_FULL, _MOST_CHIMNEYS_IN_FULL = 4, 2
_MOST_RULES_SHOWN = 8


def room_page(name: str, drawn: RunPlots) -> Iterator[Block]:
    summary, units = drawn.summary, drawn.context.units
    chimneys, verdicts = tables.serving(summary, name), verdict_text.of_zone(summary, name)
    places = [text for item in chimneys.items() for text in chimney_text.of_place(*item)]
    titles = verdict_text.short_titles(summary)
    criteria = [
        note for verdict in verdicts for note in tables.verdict_notes(verdict, units, titles)
    ]
    is_shaft = any("rooms" in chimney for chimney in chimneys.values())
    folded = criteria * (len(verdicts) > _MOST_RULES_IN_FULL)
    folded += places * (is_shaft or len(chimneys) > _MOST_CHIMNEYS_IN_FULL)

    yield Heading(name)
    opening = [_facts(summary, name, units), *(text for text in places if text not in folded)]
    if not opening[1:]:
        opening.append(f"It is ventilated by {listed(chimneys, 4)}.")
    yield Paragraph(" ".join(opening), "note")
    worst = verdict_text.worst_first(verdicts)[:_MOST_RULES_SHOWN]
    yield verdict_text.room_grid(summary, name, [v for v in verdicts if v in worst], units)
    if len(worst) < len(verdicts):
        yield Paragraph(f"Of its {len(verdicts)} rules, these are the least well met.", "note")
    yield Paragraph(" ".join(text for text in criteria if text not in folded), "note")
    yield from map(Paragraph, air_text.sentence(summary, name, units))
    yield Beside([zone_grid(summary, name, units), Items(_findings(summary, name, units), "small")])
    yield from drawn.of_zone(name, ["overview"]).values()
    yield Beside(list(drawn.of_zone(name, ["section", "wind_rose"]).values()))
    yield Folded(f"More on {name}", _further(name, drawn, folded))


def zone_grid(summary: Summary, name: str, units: Units) -> Grid:
    zone = summary["zones"][name]
    header = ["Over all hours", *map(str.capitalize, tables.zone_sides(zone)), ""]
    rows = tables.zone_rows(zone, units)
    return Grid(
        header, [row for row in rows if "load" not in row[0] or any(map(float, row[1:-1]))], "small"
    )


def _facts(summary: Summary, name: str, units: Units) -> str:
    zone, facts = summary["zones"][name], []
    if not zone.get("floor_area_is_assumed"):
        facts.append(f"{units.text(zone['floor_area'], 'm2', ',.1f')} of floor")
    facts.append(f"{units.text(zone['volume'], 'm3', ',.0f')} of air")
    if people := max(
        (v["basis"]["most_people"] for v in verdict_text.of_zone(summary, name)), default=0
    ):
        facts.append(f"up to {people:.3g} people")
    copies: float = zone.get("multiplier", 1)
    return (
        f"It has {listed(facts)}."
        + f" The figures are for one of its {copies:.0f} copies, each with a chimney."
        * (copies != 1)
    )


def _findings(summary: Summary, name: str, units: Units) -> list[str]:
    zone, chimneys = summary["zones"][name], tables.serving(summary, name)
    lines = tables.transfer_notes(summary, name)
    band = uncertainty_text.zone_lines(summary, name)
    lines.append(" ".join(band) or f"The chimney gives {zone['mean_chimney_air_changes']:.2f} ACH.")
    if (used := zone.get("mean_used_air_changes", 0)) >= 0.005:
        lines.append(f"Other rooms' used air adds {used:.2f} ACH, which is not counted.")
    sun = (
        f"{own}: " * (len(chimneys) > 1) + " ".join(said)
        for own, chimney in chimneys.items()
        if (said := sun_text.chimney_lines(chimney, summary))
    )
    lines += merged(sun, chimneys)[:_MOST_CHIMNEYS_IN_FULL]
    lines.append(
        " ".join(chimney_text.of_inlet(next(iter(chimneys.values())), units)) * (len(chimneys) == 1)
    )
    return list(filter(None, lines + overlap_text.zone_lines(zone)))


def _further(name: str, drawn: RunPlots, notes: list[str]) -> Iterator[Block]:
    summary, units = drawn.summary, drawn.context.units
    is_in_full = len(summary["zones"]) <= _MOST_ROOMS_IN_FULL
    yield Items(notes + sun_text.comparisons(summary, name, units))
    for verdict in verdict_text.of_zone(summary, name):
        yield Grid([verdict["title"], *tables.VERDICT_HEADER], tables.verdict_rows(verdict, units))
    yield from uncertainty_text.zone_grids(summary, name, units)
    yield from drawn.of_zone(name, _FURTHER_PLOTS * is_in_full).values()
    for own, chimney in summary["chimneys"].items():
        if chimney["zone"] == name:
            yield Grid([own, "", ""], tables.device_rows(chimney, units))
            if "back_heat_gain_kwh" in chimney:
                yield Paragraph(
                    "The heat through the absorber's back is summed over all hours, wanted or not. "
                    "It is no saving: a plain wall in its place would pass heat too.",
                    "note",
                )
            yield from [drawn.of_chimney(own)] if is_in_full else []
