"""What a sizing found, with what a user must know of its best design."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from solarchimney.common.columns import Columns
from solarchimney.design.design import Device
from solarchimney.report.wording import counted
from solarchimney.results.summary import COOL_ROOM, zone_figures
from solarchimney.studies.sizing.hosts import Host
from solarchimney.studies.sizing.hot_room import HotRoom, hot_rooms
from solarchimney.studies.sizing.problem import Problem
from solarchimney.studies.sizing.requirements import Requirements
from solarchimney.studies.sizing.search import Trial


class Findings(NamedTuple):
    best: Trial
    tried: list[Trial]  # in the last search
    confirmed: list[Trial]
    requirements: Requirements
    #: The chimney with the best settings, the rooms that it serves, and their results.
    device: Device
    served: dict[str, list[Device]]
    columns: Columns
    method: str  # in words
    warnings: list[str]
    #: Only of a design that passes.
    hot_rooms: list[HotRoom]
    #: The share of the error band's sample that had to pass, and that in which the best does.
    confidence: float | None
    share_passing: float | None
    has_band: bool
    problem: Problem
    place: str  # of the weather
    project: str

    @property
    def passes(self) -> bool:
        return self.best.margin >= 0


def findings_of(host: Host, best: Trial, tried: list[Trial], confirmed: list[Trial]) -> Findings:
    problem, model = host.problem, host.model
    device, notes, hot = problem.device.changed(best.settings), host.warnings(best.settings), []
    if best.margin >= 0:  # advice on a design that nobody should build would only mislead
        notes, hot = [*notes, *_advice(host, best, tried)], hot_rooms(host, best.settings)
    columns = host.results(best.settings)
    if problem.building is None:  # a building's run has said these
        verdicts = model.requirements.verdicts(columns)
        notes = notes + [f"{z}, {r.name}: {j.warning}" for z, r, _, j in verdicts if j.warning]
    if best.margin >= 0:
        notes += _of_cold_rooms(columns, model.served)
    is_on_air = not model.requirements.on_temperature
    return Findings(
        *(best, tried, confirmed, model.requirements),
        *(device, model.served, columns),
        *(host.method, list(dict.fromkeys(notes)), hot),
        problem.confidence,
        host.shares_passing.get(repr(best.settings)),
        has_band=host.can_replay and (is_on_air or problem.building is None),
        problem=problem,
        place=host.place,
        project=host.project,
    )


def _advice(host: Host, best: Trial, tried: list[Trial]) -> list[str]:
    space = host.model.space
    notes = host.problem.device.changed(best.settings).advice()
    notes += _reliance_on_wind(space.device.changed(best.settings))
    if (best.cost, best.area) <= min((trial.cost, trial.area) for trial in tried) and space.spans:
        notes.append(
            "The least design in the bounds passes. The room may need a smaller chimney, or none."
        )
    elif keys := space.at_bounds(best.settings):
        notes.append(
            f"It is at a bound of {', '.join(keys)}. Wider bounds may give a better design."
        )
    return notes


def _of_cold_rooms(columns: Columns, zones: Iterable[str]) -> Iterator[str]:
    """Air in winter chills a room without heating, which no rule on air or overheating sees."""
    for zone in zones:
        if (cold := zone_figures(columns.of(zone)).get("occupied_hours_below_18", 0)) >= 1:
            yield (
                f'With this design, "{zone}" is below {COOL_ROOM:g} C for '
                f"{counted(round(cold), 'occupied hour')}. Run or simulate it to see how many are "
                "due to the chimney's air."
            )


def _reliance_on_wind(device: Device) -> list[str]:
    chimney = device.chimney
    cowl = chimney.number("cowl_pressure_coefficient")
    remedy = "set opening_pressure_coefficient and outlet_pressure_coefficient to 0"
    if not chimney.fixed_pressure_coefficients:
        source = "the given table" if chimney.wind_pressure_table else "a standard's coefficients"
        basis = f"pressure, which rests on {source} and on where the opening and the outlet are"
    elif chimney.with_numbers().coefficient_difference() > 0:
        basis = "suction, which rests on assumed coefficients and on an outlet above the roof"
    else:
        return []
    return [
        f"This size counts on the wind's {basis}. To size for sun and warm air alone, "
        f"{'remove the table and ' * bool(chimney.wind_pressure_table)}{remedy}"
        f"{', and cowl_pressure_coefficient too' * (cowl != 0)}."
    ]
