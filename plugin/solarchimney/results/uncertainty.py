"""How sure is that? The error bands of summary.json, and the confidence of each verdict."""

import dataclasses
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solarchimney.common.columns import Columns
from solarchimney.compliance.evidence import NotAssessed
from solarchimney.compliance.judge import evidence
from solarchimney.compliance.method import NOT_ASSESSED, PASS, Judged
from solarchimney.compliance.outdoors import OutdoorTemperatures
from solarchimney.compliance.rules import Basis, Rule
from solarchimney.compliance.sides import HIGH_END, LOW_END, SIDES, WITH, WITHOUT
from solarchimney.design.design import Device
from solarchimney.results.band import Band
from solarchimney.results.summary import Summary, zone_figures
from solarchimney.tables.quantities import Values

#: A verdict that holds in a smaller share of the sample is marginal.
SURE = 0.9
_ENDS = (5, 95)  # percentiles
_SEARCHED = (1.5, 0.3, 0.06)  # standard deviations about each end, round by round
_MOST_SERIES = 64  # members whose every step is kept
_FURTHEST = 3.0  # times the most air that EnergyPlus ran with; no temperature is estimated beyond


class _Outcome(NamedTuple):
    passes: bool
    share_met: float


class _Member(NamedTuple):
    figures: Summary  # of the zone
    flows: dict[str, float]  # each chimney's mean
    outcomes: dict[str, _Outcome]  # by the rule's name
    air: np.ndarray


class Spread:
    """The sample of one room, or of the rooms of one shaft, run and judged."""

    def __init__(
        self, band: Band, rules: Sequence[tuple[str, Basis, Rule]], facts: Mapping[str, Summary]
    ) -> None:
        self._band, self._room, self._facts = band, band.room, facts
        self._rules = {
            zone: [(basis, rule) for of, basis, rule in rules if of == zone]
            for zone in band.room.served
        }
        scores = band.sample.scores
        members = band.each(self._rooms, scores[:_MOST_SERIES])
        if len(scores) > _MOST_SERIES:
            members += band.each(
                lambda columns: [one._replace(air=np.empty(0)) for one in self._rooms(columns)],
                scores[_MOST_SERIES:],
            )
        self._members = dict(zip(self._rules, zip(*members, strict=True), strict=True))
        self._air = {
            zone: np.array([one.figures["mean_chimney_air_changes"] for one in own])
            for zone, own in self._members.items()
        }

    @cached_property
    def _ends(self) -> dict[str, Values]:
        """The scores that give the band's ends, on the steepest line through the design."""
        air = self._in_all(self._air)
        way, wanted = self._band.sample.steepest(air), np.percentile(air, _ENDS)
        ends = np.array([-_SEARCHED[0], _SEARCHED[0]])
        for reach in _SEARCHED:
            along = np.sort(np.add.outer(ends, np.linspace(-reach, reach, 8)), axis=None)
            airs = np.maximum.accumulate(self._in_all(self._mean_air(np.outer(along, way))))
            ends = np.interp(wanted, airs, along)
        return {LOW_END: min(ends[0], 0) * way, HIGH_END: max(ends[1], 0) * way}

    @cached_property
    def _air_at_ends(self) -> dict[str, Values]:
        return self._mean_air(np.array([*self._ends.values()]))

    def _mean_air(self, scores: Values) -> dict[str, Values]:
        names = [f"{zone}.chimney_air_changes" for zone in self._rules]
        means = self._band.each(lambda columns: [columns[name].mean() for name in names], scores)
        return dict(zip(self._rules, np.transpose(means), strict=True))

    def _in_all(self, air: Mapping[str, Values]) -> Values:
        return self._room.air_changes({f"{z}.chimney_air_changes": v for z, v in air.items()})

    def chimneys_at(self, end: str) -> list[Device]:
        return self._band.chimneys_at(self._ends[end])

    def sampled_air(self) -> dict[str, list[Values]]:
        """By zone, the `chimney_air_changes` of those members whose every step is kept."""
        kept = self._members.items()
        return {zone: [one.air for one in members[:_MOST_SERIES]] for zone, members in kept}

    def columns(self) -> dict[str, Values]:
        """The band of each step."""
        found: dict[str, Values] = {}
        for zone, members in self.sampled_air().items():
            ends = np.percentile(members, _ENDS, axis=0)
            names = (f"{zone}.chimney_air_changes_{end}" for end in ("low", "high"))
            found |= dict(zip(names, ends.astype(float), strict=True))
        return found

    def add_to(
        self, summary: Summary, results: Columns, outdoors: OutdoorTemperatures | None
    ) -> None:
        """`results` may have the runs at both ends by now."""
        for zone in self._rules:
            summary["zones"][zone]["uncertainty"] = self._of_zone(zone, summary["zones"][zone])
            verdicts = {v["rule"]: v for v in summary["compliance"] if v["zone"] == zone}
            self._add_confidence(zone, verdicts, results, outdoors)
        members = self._members[self._room.zone]
        for name, ranges in self._band.sample.ranges.items():
            summary["chimneys"][name]["uncertainty"] = {
                "mean_mass_flow": band_of([one.flows[name] for one in members]),
                "ranges": {
                    key: {word: getattr(span, word) for word in ("low", "value", "high", "source")}
                    for key, span in ranges.items()
                },
            }
            summary["warnings"] += [
                f"{name}: its {key} is {span.value:g}, outside the range of {span.low:g} to "
                f"{span.high:g} under [chimney.uncertainty]. So the error band is not about this "
                "design. Change one of them."
                for key, span in ranges.items()
                if not span.low <= span.value <= span.high
            ]

    def _add_confidence(
        self,
        zone: str,
        verdicts: Mapping[str, Summary],
        results: Columns,
        outdoors: OutdoorTemperatures | None,
    ) -> None:
        for basis, rule in self._rules[zone]:
            verdict = verdicts[rule.name]
            if verdict["verdict"] == NOT_ASSESSED:
                continue
            passes = verdict["verdict"] == PASS
            if is_run := self._is_run(basis, rule):
                outcomes = [one.outcomes[rule.name] for one in self._members[zone]]
            else:
                outcomes = self._by_temperature(zone, results, basis, rule, outdoors, passes)
            confidence = float(np.mean([outcome.passes == passes for outcome in outcomes]))
            verdict |= {
                "confidence": confidence,
                "marginal": confidence < SURE,
                "uncertainty": {
                    "share_met": band_of([outcome.share_met for outcome in outcomes]),
                    "is_estimated": not is_run,
                },
            }

    def _is_run(self, basis: Basis, rule: Rule) -> bool:
        """Whether each member has its own values of what the rule goes by."""
        has_temperatures = basis.use_room_model and self._room.outdoors is not None
        return rule.method.is_ventilation or has_temperatures

    def _rooms(self, columns: Columns) -> list[_Member]:
        return [self._member(name, columns) for name in self._rules]

    def _member(self, name: str, columns: Columns) -> _Member:
        zone, outcomes = columns.of(name), {}
        for basis, rule in self._rules[name]:
            if self._is_run(basis, rule):
                room = evidence(zone, self._facts[name], basis, WITH, self._room.outdoors)
                if not rule.method.is_ventilation:  # the recorded damper answers the recorded air
                    recorded = self._room.columns[f"{name}.zone_temperature"]
                    room = dataclasses.replace(room, air_temperature=recorded)
                try:
                    judged = rule.method.judged(room)
                except NotAssessed:
                    continue
                outcomes[rule.name] = _outcome(judged)
        air = zone["chimney_air_changes"]
        return _Member(
            {"mean_chimney_air_changes": float(air.mean())} | zone_figures(zone),
            {d.name: float(columns[d.flow_column].mean()) for d in self._room.chimneys},
            outcomes,
            air.astype(np.float32),
        )

    def _of_zone(self, name: str, zone: Summary) -> Summary:
        room, sample, members = self._room, self._band.sample, self._members[name]
        keys = ["mean_chimney_air_changes", "mean_air_changes"]
        others = [key for key in zone[WITH] if key not in keys]
        found: Summary = {
            "samples": len(members),
            "room_temperature": room.room_temperature,
        } | {
            key: band_of([one.figures[key] for one in members])
            for key in keys + others * (room.room_temperature == "modelled")
        }
        if LOW_END in zone:
            for key in others:
                values = [zone[side][key] for side in (LOW_END, WITH, HIGH_END)]
                found[key] = {"low": min(values), "high": max(values)}
            found["ends"] = {end: sample.settings(scores) for end, scores in self._ends.items()}
        return found | {"causes": sample.causes(self._air[name])}

    def _by_temperature(
        self,
        name: str,
        results: Columns,
        basis: Basis,
        rule: Rule,
        outdoors: OutdoorTemperatures | None,
        passes: bool,
    ) -> list[_Outcome]:
        """A member's room is put between the runs of EnergyPlus, in proportion to its air.

        Each further air change cools less than the last. So a straight line errs warm between two
        runs and cool beyond them, and in either case against the verdict.
        """
        zone, runs = results.of(name), {0.0: WITHOUT}
        if f"operative_temperature{SIDES[LOW_END].suffix}" in zone:
            runs |= zip(self._air_at_ends[name], self._ends, strict=True)
        runs[float(zone["chimney_air_changes"].mean())] = WITH
        known = sorted(runs)
        temperatures = [zone[f"operative_temperature{SIDES[runs[air]].suffix}"] for air in known]
        room, found = evidence(zone, self._facts[name], basis, WITH, outdoors), []
        for air in self._air[name]:
            reach, inside = min(air, _FURTHEST * known[-1]), temperatures[0]
            if len(known) > 1:
                upper = int(np.clip(np.searchsorted(known, reach), 1, len(known) - 1))
                share = (reach - known[upper - 1]) / (known[upper] - known[upper - 1])
                inside = (1 - share) * temperatures[upper - 1] + share * temperatures[upper]
            judged = rule.method.judged(dataclasses.replace(room, operative_temperature=inside))
            outcome, is_beyond = _outcome(judged), air > reach + 1e-6
            found.append(outcome._replace(passes=True) if is_beyond and not passes else outcome)
        return found


def _outcome(judged: Judged) -> _Outcome:
    return _Outcome(judged.margin >= 0, judged.share_met)


def band_of(values: Sequence[float] | Values) -> dict[str, float]:
    low, high = np.percentile(values, _ENDS)
    return {"low": float(low), "high": float(high)}
