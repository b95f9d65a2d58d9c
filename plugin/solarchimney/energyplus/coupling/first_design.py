"""A first design for one zone. Candidates are placed as a run would, until one gets no warning."""

import math
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from solarchimney.design.reader import read_design
from solarchimney.design.template import Fitting, chimney_template, design_text
from solarchimney.energyplus.building.airflow_network import active_network
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.building.zones import ZoneFacts, zones_of
from solarchimney.energyplus.coupling import refusals
from solarchimney.energyplus.coupling.named_objects import zone_named
from solarchimney.energyplus.coupling.placed_chimney import PlacedChimney, place_chimneys
from solarchimney.energyplus.coupling.siting import rooms_with_sites
from solarchimney.errors import folded
from solarchimney.geometry.placement import MIN_WALL_TILT
from solarchimney.geometry.surfaces import Surface, degrees_apart
from solarchimney_fmu.models.single_channel import SingleChannel
from solarchimney_fmu.parts.chimney import Chimney
from solarchimney_fmu.parts.wind import CLEAR_OF_EAVES

# These proportions are ours, and only a place to start: `size` finds what a rule needs.
_FLOOR_PER_WIDTH = 40.0  # m2 of floor for each m of width
_NARROWEST, _WIDEST = 0.5, 3.0  # m
_OPENING_PER_SECTION = 4.0
_LONGEST_ON_WALL, _LONGEST_ON_ROOF = 12.0, 4.0  # m
_SUNNY = 95.0  # degrees from facing the equator
_MAX_WALLS, _MAX_ROUNDS = 6, 6


class FirstDesign(NamedTuple):
    text: str
    warnings: list[str]


class _Trial(NamedTuple):
    fitting: Fitting
    placed: PlacedChimney
    warnings: list[str]
    #: m by which the outlet is too low to clear the top of the roof.
    lacking: float


def first_design(template: str, idf: Idf, zone: str | None) -> FirstDesign:
    idf.remove_earlier_chimneys()
    name = zone_named(zone, idf)
    geometry = Geometry(idf)
    facts = next(facts for facts in zones_of(idf, geometry) if facts.name == name)
    location = idf.first("Site:Location")
    is_southern = location is not None and location.number("latitude") < 0
    search = _Search(template, idf, geometry, facts, 0.0 if is_southern else 180.0)
    trials = []
    for trial in search.trials():
        trials.append(trial)
        if not trial.warnings and not trial.lacking:
            break
    best = min(trials, key=lambda trial: (len(trial.warnings), trial.lacking))
    assumed = [f"{key} {comment}." for key, comment in best.fitting.assumptions.items()]
    if location is None:
        assumed.append(
            f"{idf.path} has no Site:Location, so it is taken to be north of the equator."
        )
    heading = f'For "{name}" of {idf.path.name}. It stands {best.placed.position}.'
    if (network := active_network(idf)) and network.node_of(name):
        heading += " In a run, the AirflowNetwork's openings take the place of that opening."
    if facts.is_conditioned:
        heading += (
            " The zone is heated or cooled: without a mixed_mode, a cooling control opens the "
            "damper while the system runs."
        )
    stopping = [*refusals.building_reasons(idf), *refusals.zone_reasons(idf, name)]
    return FirstDesign(
        design_text(template, replace(best.fitting, heading=heading)),
        [*assumed, *best.warnings, *stopping],
    )


@dataclass(frozen=True)
class _Search:
    template: str
    idf: Idf
    geometry: Geometry
    zone: ZoneFacts
    equator: float  # its azimuth

    def trials(self) -> Iterator[_Trial]:
        """The most wanted first: up a sunny wall of the zone, and then on the roof."""
        model, keys = chimney_template(self.template)
        start = self._start()
        if "stack_height" in keys:
            start = start.changed(stack_height=None)
        if keys.get("azimuth") == 180:
            start = start.changed(azimuth=self.equator)
        if not issubclass(model, SingleChannel):
            yield self._raised(start, longest=0)
            return
        full = min(max(self.zone.floor_area / _FLOOR_PER_WIDTH, _NARROWEST), _WIDEST)
        widths = dict.fromkeys(round(max(full * part, _NARROWEST), 1) for part in (1, 0.7, 0.5))
        section = _OPENING_PER_SECTION * float(keys["gap"])
        sized = [start.changed(width=w, opening_area=round(section * w, 2)) for w in widths]
        if float(keys["tilt"]) >= MIN_WALL_TILT:
            for wall in self._sunny_walls():
                way = {
                    "azimuth": round(wall.azimuth, 1) % 360,
                    "tilt": min(round(wall.tilt, 1), 90),
                }
                for fitting in sized:
                    on_wall = replace(fitting, surface=wall.name).changed(length=2.0, **way)
                    yield self._raised(on_wall, _LONGEST_ON_WALL)
        on_roof = SingleChannel.templates["roof"]
        for fitting in sized:
            sloping = fitting.changed(length=on_roof["length"], tilt=on_roof["tilt"])
            yield self._raised(sloping, _LONGEST_ON_ROOF)

    def _start(self) -> Fitting:
        zone = self.zone
        room = {"volume": max(round(zone.volume, 1), 1), "occupants": round(zone.people, 1)}
        if zone.floor_area >= 1:
            room["floor_area"] = round(zone.floor_area, 1)
        name = "chimney" if folded(zone.name) != "chimney" else "solar_chimney"
        fitting = Fitting(name, zone.name, self.equator, room)
        if not self._walls():
            why = "is -1, as the zone has no outside wall. Count its air's path in opening_area"
            fitting = fitting.assuming("opening_azimuth", -1, why)
        return fitting

    def _walls(self) -> list[Surface]:
        return [
            wall for wall in self.geometry.envelope.walls if wall.zone == folded(self.zone.name)
        ]

    def _sunny_walls(self) -> list[Surface]:
        def deviation(wall: Surface) -> int:
            return round(degrees_apart(wall.azimuth, self.equator))

        walls = [w for w in self._walls() if deviation(w) <= _SUNNY and w.tilt >= MIN_WALL_TILT]
        walls.sort(key=lambda w: (deviation(w), round(w.bottom, 1), w.opening_area - w.area))
        return walls[:_MAX_WALLS]

    def _raised(self, fitting: Fitting, longest: float) -> _Trial:
        """Longer, until it clears the roof. On a roof, it then goes on top of a higher duct."""
        trial = self._placed(fitting)
        for _ in range(_MAX_ROUNDS):
            chimney, fitting = trial.placed.device.chimney, trial.fitting
            if "roof_height" not in chimney.given or not trial.lacking:
                break
            if longest and (length := chimney.number("length")) < longest:
                needed = length + trial.lacking / math.sin(math.radians(chimney.number("tilt")))
                fitting = fitting.changed(length=min(_rounded_up(needed), longest))
            elif fitting.surface is None:
                foot = chimney.number("opening_height") + chimney.number("stack_height")
                own = self.geometry.envelope.of_zone(folded(self.zone.name))
                lift = foot + trial.lacking - min(surface.bottom for surface in own)
                fitting = fitting.changed(stack_height=_rounded_up(lift))
            else:
                break
            trial = self._placed(fitting)
        chimney = trial.placed.device.chimney
        if any("roof_height" in note for note in trial.placed.notes) and chimney.number(
            "roof_height"
        ):
            why = "is a guess, as the model has no roof over the zone"
            height = round(chimney.number("roof_height"), 2)
            return self._placed(trial.fitting.assuming("roof_height", height, why))
        return trial

    def _placed(self, fitting: Fitting) -> _Trial:
        design = read_design(tomllib.loads(design_text(self.template, fitting)))
        (room,) = rooms_with_sites(design.devices, self.idf, self.geometry)
        (placed,) = place_chimneys(room, self.idf, self.geometry, True)
        warnings = [*placed.notes, *placed.device.advice()]
        return _Trial(fitting, placed, warnings, _lacking(placed.device.chimney))


def _lacking(chimney: Chimney) -> float:
    design = chimney.with_numbers()
    above = float(design.outlet_height() - design.top_of_roof())
    return max(round(CLEAR_OF_EAVES - above, 4), 0.0)


def _rounded_up(metres: float) -> float:
    return math.ceil(10 * metres) / 10
