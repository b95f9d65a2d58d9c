"""What must be specified for a result to hold, as one short list for all the rooms."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from solarchimney.report import specification_text as text
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Block, Folded, Grid, Heading, Items
from solarchimney.report.specification_text import IDEAL_FLAP
from solarchimney.report.wording import capitalised, listed, merged, span
from solarchimney.results.openings import NO_ROOM
from solarchimney.results.summary import Summary
from solarchimney_fmu.parts.controls import Cooling

_ASSUMPTIONS = {
    "ideal_flap": "The backdraught damper opens at no pressure, and a neural network cannot be "
    "run with a real one. An ordinary gravity damper can stop nearly all the air.",
    "ideal_flap_in_network": f"{IDEAL_FLAP} Give backdraught_opening_pressure.",
    "outlet_clears_roof": "The outlet clears the roof, where the wind draws air out. Below the "
    "eaves the wind can blow in. Give roof_height, and eaves_height if it differs.",
    "opening_faces_any_way": "The way that the room's opening faces is not known, so the wind's "
    "pressure on it is a mean over all ways. One in the lee gets less air. Give opening_azimuth.",
    "wind_from_any_direction": "The wind's direction is not known, so its pressure is a mean "
    "over all directions, which hides the hours with a contrary wind. Use weather that has it.",
    "no_frame": "The glazing has no frame, so all of it lets the sun in. Give frame_fraction.",
}
_IN_SHORT = {
    "outlet_clears_roof": "the outlet is taken to clear the roof",
    "opening_faces_any_way": "the opening may face any way",
    "wind_from_any_direction": "the wind may come from any direction",
}
_SEALED = "a low-leakage damper"
_MOST_NAMED = 6
_MOST_AREAS = 3


class Demand(NamedTuple):
    wanted: str
    zones: list[str]
    otherwise: Sequence[str] = ()  # sentences


def rows(summary: Summary, units: Units) -> list[tuple[str, str, str]]:
    """What to specify, for which rooms, and what comes of an ordinary part."""
    alike: dict[str, list[Demand]] = {}
    for demand in (*_found(summary, units), *_as_designed(summary, units)):
        alike.setdefault(demand.wanted, []).append(demand)
    return [
        (
            wanted,
            _rooms(summary, [zone for demand in same for zone in demand.zones]),
            _in_all(line for demand in same for line in demand.otherwise),
        )
        for wanted, same in alike.items()
    ]


def _in_all(lines: Iterable[str]) -> str:
    return " ".join(merged(lines, ())).replace("leaves 0 %", "leaves under 1 %")


def section(summary: Summary, units: Units) -> list[Block]:
    found = summary.get("specification", {})
    listing = [(capitalised(wanted), *rest) for wanted, *rest in rows(summary, units)]
    assumed = [
        f"{listed(names, _MOST_NAMED)}: {words}"
        for key, words in _ASSUMPTIONS.items()
        if (names := [name for name, own in found.get("assumptions", {}).items() if key in own])
    ]
    blocks: list[Block] = [Heading("What must be specified")] * bool(listing or assumed)
    if len(summary["zones"]) > 1:
        blocks.append(Grid(["Specify", "For", "Otherwise"], listing, "matrix demands"))
    else:
        blocks.append(Grid(["Specify", "Otherwise"], [row[::2] for row in listing], "matrix"))
    if assumed:
        blocks += [Heading("Assumed, because the inputs do not say", 3), Items(assumed)]
    if details := list(text.details(summary, units)):
        blocks.append(Folded("The dampers and the insulation that were tried", details))
    return blocks


def in_short(summary: Summary, units: Units) -> list[str]:
    """What the results rest on, of which an ordinary part would change them."""
    found, lines = summary.get("specification", {}), []
    if flaps := found.get("flaps"):
        rooms = _rooms(summary, [zone for flap in flaps for zone in flap["zones"]], 3)
        most = max(flap["ordinary"]["air_kept"] for flap in flaps)
        kept = "at most " * (len(flaps) > 1 and most >= 0.01) + text.air_kept(most)
        wanted = _lightest(flaps, units)
        lines.append(
            f"{_specify(summary, rooms)} {wanted}. A gravity damper leaves {kept} of the air."
        )
    if leaks := found.get("leakage"):
        rooms = _rooms(summary, [item["zone"] for item in leaks], 3)
        leaked = span(text.two_figures(item["mean_leaked_air_changes"]) for item in leaks)
        turns = ", and changes a verdict" * any(item["changed_verdicts"] for item in leaks)
        lines.append(
            f"{_specify(summary, rooms)} {_SEALED}. One without seals leaks {leaked} ACH{turns}."
        )
    ideals = {key for own in found.get("assumptions", {}).values() for key in own}
    if assumed := [words for key, words in _IN_SHORT.items() if key in ideals]:
        lines.append(f"As the inputs do not say, {listed(assumed)}.")
    return lines + [IDEAL_FLAP] * any(key.startswith("ideal_flap") for key in ideals)


def in_a_line(summary: Summary, units: Units) -> list[str]:
    """The strictest of each kind."""
    found = summary.get("specification", {})
    wanted = [_lightest(found["flaps"], units)] if found.get("flaps") else []
    wanted += [_SEALED] * bool(found.get("leakage"))
    if items := found.get("insulation"):
        hottest = max(items, key=lambda item: item["stagnation_temperature"])
        wanted.append(f"insulation that bears {text.to_bear(hottest, units)}")
    return [f"Specify {listed(wanted)}."] if wanted else []


def _specify(summary: Summary, rooms: str) -> str:
    return f"{rooms}: specify" if len(summary["zones"]) > 1 else "Specify"


def _lightest(flaps: list[Summary], units: Units) -> str:
    if not all(flap["highest"] for flap in flaps):
        return "a motorised backdraught damper"
    lightest = min((flap["highest"] for flap in flaps), key=lambda case: case["opening_pressure"])
    return f"a flap that opens at {text.pressure(lightest, units)} or less"


def _found(summary: Summary, units: Units) -> Iterator[Demand]:
    found = summary.get("specification", {})
    for flap in found.get("flaps", []):
        ordinary = flap["ordinary"]
        yield Demand(
            text.light_flap(flap, units),
            flap["zones"],
            [
                f"An ordinary gravity damper needs {text.pressure(ordinary, units)}, and leaves "
                f"{int(100 * ordinary['air_kept'])} % of the air."
            ],
        )
    for leak in found.get("leakage", []):
        leaked = text.two_figures(leak["mean_leaked_air_changes"])
        otherwise = [f"One without seals leaks {leaked} ACH."]
        if leak["is_heated"] and leak["heat_kwh"] > 0:
            otherwise.append(f"It adds {text.added_heating(leak, units)} to a room's heating load.")
        yield Demand(text.sealed_damper(units), [leak["zone"]], otherwise)
    for item in found.get("insulation", []):
        peak = units.text(item["stagnation_temperature"], "degC", ".0f")
        yield Demand(
            f"insulation behind the absorber that bears {text.to_bear(item, units)}",
            _served(summary["chimneys"][item["chimney"]]),
            [f"With the damper stuck shut, it reaches {peak}.{text.unless_a_year(summary)}"],
        )


def _as_designed(summary: Summary, units: Units) -> Iterator[Demand]:
    """What the design itself asks for, and a builder could leave out."""
    hot = {item["chimney"] for item in summary.get("specification", {}).get("insulation", [])}
    areas: dict[str, float] = {}
    for name, chimney in summary["chimneys"].items():
        own = chimney["design"]
        for zone, room in chimney.get("rooms", {chimney["zone"]: {}}).items():
            branch = chimney.get(room.get("columns", "").partition(".")[2], {})
            keys = own | branch
            has_opening = "link" not in chimney or "opening_link" in chimney
            if has_opening and keys.get("opening_area", NO_ROOM) < NO_ROOM:
                areas[zone] = keys["opening_area"]
            if keys.get("backdraught_damper") and keys.get("backdraught_opening_pressure"):
                most = units.text(keys["backdraught_opening_pressure"], "Pa", ".2g")
                yield Demand(f"a backdraught damper that opens at {most} or less", [zone])
            if control := (branch or chimney).get("control"):
                yield Demand(_damper(control, units), [zone])
        if own.get("insulation_thickness") and "insulation_temperature_limit" in own:
            limit = units.text(own["insulation_temperature_limit"], "degC", ".0f")
            wanted = f"insulation behind the absorber that bears {limit}"
            yield from [Demand(wanted, _served(chimney))] * (name not in hot)
    for zone, area in areas.items():
        size = f"a free area of {units.text(area, 'm2', '.3g')}"
        if len({*areas.values()}) > _MOST_AREAS:
            size = "the free area that the room's section shows"
        yield Demand(f"an opening for outdoor air with {size}, which is never blocked", [zone])


def _served(chimney: Summary) -> list[str]:
    return list(chimney.get("rooms", [chimney["zone"]]))


def _damper(control: Summary, units: Units) -> str:
    wanted = "an automatic damper with the control under Inputs"
    if control["type"] != Cooling.kind:
        return wanted
    return f"{wanted}, which cools from {units.text(control['setpoint'], 'degC', '.3g')}"


def _rooms(summary: Summary, zones: list[str], most: int | None = None) -> str:
    return "All rooms" if len({*zones}) == len(summary["zones"]) > 1 else listed(zones, most)
