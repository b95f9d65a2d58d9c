"""A run's warnings, sorted by what they bear on, with those of like rooms as one."""

from solarchimney.report import demands, verdict_text
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Rewording
from solarchimney.report.wording import merged
from solarchimney.results.summary import Summary


def names_in(summary: Summary) -> list[str]:
    return [*summary["zones"], *summary["chimneys"], *summary["devices"]]


def rewording(summary: Summary, units: Units) -> Rewording:
    """The summary's sentences are in SI. The user's own words stay as they are."""
    files = (item["file"] for item in summary["inputs"].values())
    names = [*names_in(summary), summary["place"], summary.get("project", ""), *files]
    names += verdict_text.titles(summary).values()
    return units.sentences(names)


def together(summary: Summary, warnings: list[str]) -> list[str]:
    return merged(warnings, names_in(summary))


def on_energy(summary: Summary) -> list[str]:
    return list(summary.get("building", {}).get("warnings", []))


def on_the_rooms(summary: Summary) -> list[str]:
    """All but those that are known to bear on energy alone. A rule's own come first."""
    of_rules = tuple(
        text for verdict in summary["compliance"] for text in verdict.get("warnings", ())
    )
    others = [text for text in summary["warnings"] if text not in on_energy(summary)]
    return together(summary, sorted(others, key=lambda text: not text.endswith(of_rules)))


def conditions(summary: Summary, units: Units) -> list[str]:
    """What is no warning, but could change a verdict all the same."""
    is_converted = units.is_inch_pound and any(
        verdict["rule"].startswith("ashrae_62") for verdict in summary["compliance"]
    )
    converted = "ASHRAE's rates are converted from its metric tables, and differ from the I-P ones."
    lines = [*verdict_text.caveats(summary), *[converted] * is_converted]
    return lines + demands.in_short(summary, units)
