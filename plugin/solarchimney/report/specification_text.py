"""What real dampers and insulation would do to a result, in words, room by room."""

import datetime
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from solarchimney.compliance.judge import NEARLY_A_YEAR
from solarchimney.compliance.method import FAIL, PASS
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Block, Grid, Heading, Paragraph
from solarchimney.report.wording import listed
from solarchimney.results.flap import ENOUGH_AIR, ORDINARY_OPENING_PRESSURE
from solarchimney.results.leakage import COLD_WEATHER, LOW_LEAKAGE, ORDINARY_LEAKAGE, RATED_PRESSURE
from solarchimney.results.summary import WARM_ROOM

Finding = Mapping[str, Any]

#: For a result that has not been run again with a real flap.
IDEAL_FLAP = (
    "The backdraught damper is taken to open at no pressure. An ordinary gravity damper needs "
    f"about {ORDINARY_OPENING_PRESSURE:g} Pa, which can stop nearly all the air."
)
_NEARLY_NONE = 0.05  # of the air
_RESERVE = 10.0  # K above the stagnation temperature
_REPLAYED = (
    "The chimney was run again alone, with the room's temperature and any schedule or control "
    "function's signal as they were."
)


def details(summary: Finding, units: Units) -> Iterator[Block]:
    """What was tried for each room."""
    found = summary.get("specification", {})
    for key, blocks in (("flaps", _flap), ("leakage", _leakage), ("insulation", _insulation)):
        for item in found.get(key, []):
            yield from blocks(item, summary, units)


def light_flap(flap: Finding, units: Units) -> str:
    motorised = "a motorised damper that is driven open, and that shuts when the flow reverses"
    if not flap["highest"]:
        return motorised
    most = pressure(flap["highest"], units)
    return f"a backdraught damper that opens at {most} or less, or {motorised}"


def _flap(flap: Finding, summary: Finding, units: Units) -> Iterator[Block]:
    ordinary = flap["ordinary"]
    zones, chimneys = listed(flap["zones"]), _chimneys(flap["chimneys"])
    gets = "the room gets" if len(flap["zones"]) == 1 else "these rooms get, taken together,"
    yield Heading(f"{zones}: the backdraught damper of {chimneys}", 3)
    wanted = f"Specify {light_flap(flap, units)}."
    if not flap["highest"]:
        wanted += f" Even a flap that opens at {pressure(flap['too_stiff'], units)} takes too much."
    yield Paragraph(wanted, "demand")
    yield Paragraph(
        "The results in this report are for a flap that opens at no pressure. An ordinary gravity "
        f"damper needs {pressure(ordinary, units)}, and would leave "
        f"{air_kept(ordinary['air_kept'])} of the air that {gets} by chimney."
        f"{_as_without(flap, summary, units)}{_verdicts(ordinary['changed_verdicts'])}"
    )
    yield _flap_table(flap, units)
    rule = (
        f"A flap will do if it keeps {100 * ENOUGH_AIR:.0f} % of the air, both over the run and in "
        "the tenth of it that is warmest outdoors"
    )
    if flap["room_temperature"] == "recorded":
        rule += (
            f". {_REPLAYED} A room with less air gets warmer and draws harder, so these figures "
            "tend to be low. Where a flap sticks shut for hours they can be too high instead. No "
            "verdict was judged again. For a firm answer, set "
            "backdraught_opening_pressure to the chosen damper's, and run again."
        )
    else:
        rule += ", and if no rule that passes then fails. The design was run again for each row."
    yield Paragraph(f"{rule} The open damper's own loss belongs in inlet_loss.", "note")


def _flap_table(flap: Finding, units: Units) -> Grid:
    next_up = "The next one tried" if flap["highest"] else "The lightest tried"
    cases = {
        "Ideal, as reported": flap["ideal"],
        "To specify, at most": flap["highest"],
        next_up: flap["too_stiff"] if flap["too_stiff"] != flap["ordinary"] else None,
        "Ordinary gravity damper": flap["ordinary"],
    }
    shown = {label: case for label, case in cases.items() if case}
    columns = {
        "Flap": list(shown),
        units.label("Opens at", "Pa"): [
            units.number(case["opening_pressure"], "Pa", ".2g") for case in shown.values()
        ],
        "Chimney's ACH, mean": [f"{c['mean_chimney_air_changes']:.2f}" for c in shown.values()],
    }
    for title, key in (("Air kept", "air_kept"), ("Kept when warmest", "air_kept_when_warmest")):
        if flap["ideal"][key] is not None:
            columns[title] = [f"{_rounded_down(case[key])} %" for case in shown.values()]
    if "hours_above_26" in flap["ideal"]:
        title = f"Hours above {units.text(WARM_ROOM, 'degC', '.3g')}"
        title += ", worst room" * (len(flap["zones"]) > 1)
        columns[title] = [f"{case['hours_above_26']:.0f}" for case in shown.values()]
    if any(case["changed_verdicts"] for case in shown.values()):
        columns["Verdicts that change"] = [
            ", ".join(f"{rule}: {now}" for rule, now in case["changed_verdicts"].items())
            for case in shown.values()
        ]
    return Grid(list(columns), list(zip(*columns.values(), strict=True)))


def _as_without(flap: Finding, summary: Finding, units: Units) -> str:
    ordinary = flap["ordinary"]
    if max(ordinary["air_kept"], ordinary["air_kept_when_warmest"] or 0) > _NEARLY_NONE:
        return ""
    if len(flap["zones"]) > 1:
        return " The rooms would be much as they are without the chimney."
    text = " The room would be much as it is without the chimney"
    if flap["room_temperature"] != "recorded":
        return f"{text}."
    hours = summary["zones"][flap["zone"]]["without_chimney"]["hours_above_26"]
    lost = [
        verdict["rule"]
        for verdict in summary["compliance"]
        if verdict["zone"] == flap["zone"]
        and (verdict["verdict"], verdict.get("without_chimney", {}).get("verdict")) == (PASS, FAIL)
    ]
    failing = f" and fails {listed(lost)}" if lost else ""
    warm = units.text(WARM_ROOM, "degC", ".3g")
    return f"{text}, where it is above {warm} for {hours:.0f} hours{failing}."


def _leakage(leakage: Finding, summary: Finding, units: Units) -> Iterator[Block]:
    shares, ordinary = leakage["damper_leakage"], _rating(ORDINARY_LEAKAGE, units)
    yield Heading(f"{leakage['zone']}: the leakage of the shut damper of {_chimneys(shares)}", 3)
    yield Paragraph(f"Specify {sealed_damper(units)}.", "demand")
    heat, cost = _heat(leakage["heat_kwh"], units), ""
    if leakage["heat_kwh"] > 0 and leakage["is_heated"]:
        heating = _heat(summary["zones"][leakage["zone"]]["with_chimney"]["heating_kwh"], units)
        added = added_heating(leakage, units)
        cost = f" That adds {added} to the room's heating load of {heating}."
    elif leakage["heat_kwh"] > 0:
        cost = (
            f" That air takes about {heat} from the room while it is below "
            f"{units.text(COLD_WEATHER, 'degC', '.0f')} outdoors. No heating was simulated, so "
            "this is not a figure for a heating bill."
        )
    yield Paragraph(
        "The results in this report are for a damper that shuts tight. One without seals, at "
        f"{ordinary}, would leak {two_figures(leakage['mean_leaked_air_changes'])} ACH, as a mean "
        f"over the whole run.{cost}{_verdicts(leakage['changed_verdicts'])} The specified damper "
        "still leaks about a tenth as much."
    )
    keys = listed(f"{share:g} for {name}" for name, share in shares.items())
    note = (
        f"Without seals, a damper as large as the chimney's section has a damper_leakage of "
        f"{keys}; the specified one has a tenth of that."
    )
    if leakage["room_temperature"] == "recorded":
        errs = "The room would cool, and so lose somewhat less."
        if leakage["is_heated"]:
            errs = "The heat counts only while the heating ran, and it would run for longer."
        note += f" {_REPLAYED} {errs} For the whole effect, set that key and run again."
    yield Paragraph(note, "note")


def sealed_damper(units: Units) -> str:
    return (
        f"a damper with blade and jamb seals that leaks at most {_rating(LOW_LEAKAGE, units)} at "
        f"{units.text(RATED_PRESSURE, 'Pa', '.3g')}, tested to AMCA 500-D"
    )


def _rating(leakage: float, units: Units) -> str:
    return f"{two_figures(units.value(leakage, 'L/(s.m2)'))} {units.name('L/(s.m2)')}"


def added_heating(leakage: Finding, units: Units) -> str:
    nearly = "at least" if leakage["room_temperature"] == "recorded" else "about"
    return f"{nearly} {_heat(leakage['heat_kwh'], units)}"


def _insulation(item: Finding, summary: Finding, units: Units) -> Iterator[Block]:
    peak, limit = (units.text(item[k], "degC", ".0f") for k in ("stagnation_temperature", "limit"))
    foam, polyiso, wool = (units.text(limit, "degC", ".0f") for limit in (75, 120, 250))
    yield Heading(f"{item['chimney']}: the absorber's insulation", 3)
    yield Paragraph(
        f"Specify insulation with a service temperature of at least {to_bear(item, units)}."
        + unless_a_year(summary),
        "demand",
    )
    yield Paragraph(
        f"If the damper sticks shut, the absorber's back reaches {peak} in the weather of this "
        f"run, and a hotter or calmer day gives more, hence the reserve. The insulation is taken "
        f"to bear {limit} (insulation_temperature_limit). Polystyrene bears about {foam}, "
        f"polyisocyanurate {polyiso}, and mineral wool {wool} or more."
    )


def unless_a_year(summary: Finding) -> str:
    read = datetime.datetime.fromisoformat
    days = sum((read(period["end"]) - read(period["start"])).days for period in summary["periods"])
    return " A whole year's weather may ask for more." if days < NEARLY_A_YEAR else ""


def to_bear(item: Finding, units: Units) -> str:
    rounded_up = 10 * math.ceil(units.value(item["stagnation_temperature"] + _RESERVE, "degC") / 10)
    return f"{rounded_up} {units.name('degC')}"


def _verdicts(changed: Mapping[str, str]) -> str:
    return "".join(f" The verdict of {rule} becomes {now}." for rule, now in changed.items())


def pressure(case: Finding, units: Units) -> str:
    return units.text(case["opening_pressure"], "Pa", ".2g")


def _heat(kwh: float, units: Units) -> str:
    return f"{two_figures(units.value(kwh, 'kWh'))} {units.name('kWh')}"


def two_figures(value: float) -> str:
    return f"{float(f'{value:.2g}'):,.10g}"


def _rounded_down(share: float) -> int:
    """So that a flap that is too stiff never reads as keeping enough."""
    return int(100 * share + 1e-6)


def air_kept(share: float) -> str:
    return f"{_rounded_down(share)} %" if share >= 0.01 else "under 1 %"


def _chimneys(dampers: Iterable[str]) -> str:
    """A branch's damper is its shaft's."""
    return listed(dict.fromkeys(name.partition(".")[0] for name in dampers))
