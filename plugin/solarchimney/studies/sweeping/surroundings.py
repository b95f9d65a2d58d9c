"""Where and when a sweep's cases ran, for its page."""

import contextlib
import datetime
from collections import Counter
from typing import NamedTuple

from solarchimney.common.period import Day
from solarchimney.energyplus.building.idf import Idf
from solarchimney.energyplus.building.run_periods import runs_of
from solarchimney.errors import SolarChimneyError
from solarchimney.studies.sizing.basis_words import days_of
from solarchimney.studies.sweeping import worker
from solarchimney.studies.sweeping.outcomes import Outcomes


class Surroundings(NamedTuple):
    #: By weather file: its place, or its own name if the place would not tell it from another.
    places: dict[str, str]
    days: str
    building: Idf | None


def surroundings_of(found: Outcomes, building: Idf | None) -> Surroundings:
    places, days = {name: name for name in found.inputs.weathers}, []
    for name in found.done["weather"].unique():
        with contextlib.suppress(SolarChimneyError):  # EnergyPlus reads some that we would refuse
            climate = worker.climate_of(found.inputs, found.design, name)
            places[name] = climate.weather.place
            days.append(days_of(climate.timeline))
    if building is not None and len(found.done):
        runs = (run.period for run in runs_of(building, found.inputs.period))
        days = [", ".join(f"{_written(first)} to {_written(last)}" for first, last in runs)]
    counts = Counter(places.values())
    places = {name: place if counts[place] == 1 else name for name, place in places.items()}
    return Surroundings(places, "; ".join(dict.fromkeys(days)), building)


def _written(day: Day) -> str:
    return f"{day.day} {datetime.date(2000, *day):%b}"
