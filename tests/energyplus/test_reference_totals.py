"""With a shut chimney, the totals of every zone of a reference building are EnergyPlus's own.

EnergyPlus takes minutes to import an FMU for each of a hundred zones. So one zone has the chimney,
and all are summed as `run` sums those that have one.
"""

import pytest

import solarchimney
from energyplus.own_reports import GAS_CONSTANT, REPORTS, SHUT, reported_totals
from solarchimney.common.timeseries import hours
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.loading import read_building
from solarchimney.energyplus.engine.output import time_series, zone_facts
from solarchimney.energyplus.runs.measures import output_requests
from solarchimney.energyplus.runs.zone_balance import unaccounted
from solarchimney.energyplus.runs.zone_sources import sources_of
from solarchimney.energyplus.runs.zone_totals import PRESSURE, ZoneTotals, requests_for
from solarchimney.errors import folded
from support import CHICAGO, DENVER, MODELS, design, plain_energyplus

PERIODS = {"winter": "01-09:01-10", "spring": "04-18:04-19"}
QUICK = "RefBldgQuickService"
# EnergyPlus's table prints heating to three decimals and cooling to two.
ROUNDING = {"heating": 0.0005, "cooling": 0.005, "outdoor_air": 0}


def totals_of_every_zone(building, period, folder):
    idf = read_building(building)
    surfaces = Geometry(idf).surfaces
    sources = {
        zone: sources_of(idf, zone, [s.name for s in surfaces if s.zone == folded(zone)])
        for zone in (item[1] for item in idf.all("Zone"))
    }
    for item in idf.all("Output:Table:SummaryReports", "OutputControl:Table:Style"):
        idf.switch_off(item, "")
    for field in (4, 6):  # EnergyPlus would add the design days to its table of outdoor air
        idf.set_field(idf.first("SimulationControl"), field, "No", "", "")
    edited = folder / building.name
    edited.write_bytes(
        idf.written([]) + "".join([REPORTS, *output_requests(idf, sources)]).encode()
    )
    shut = design(zone=next(iter(sources)), control=SHUT)
    attached = solarchimney.attach(edited, shut, folder, period=period)
    plain_energyplus(attached.idf, DENVER if "Denver" in building.name else CHICAGO)
    run = time_series(
        folder, [request for one in sources.values() for request in requests_for(one)]
    )
    return {zone: ZoneTotals(sources[zone], run, zone_facts(folder, zone)) for zone in sources}


def summed(totals):
    """Heating and cooling in kWh, and outdoor air in kg."""
    measures = totals.measures()
    density = totals.run[PRESSURE] / (GAS_CONSTANT * (measures["zone_temperature"] + 273.15))
    air = hours(measures["outdoor_air_changes"] * density) * totals.facts["volume"]
    return *(hours(measures[f"{word}_rate"]) / 1000 for word in ("heating", "cooling")), air


@pytest.mark.parametrize(
    "building",
    [
        pytest.param(path, id=path.stem, marks=[] if QUICK in path.name else pytest.mark.slow)
        for path in sorted(MODELS.glob("*.idf"))
    ],
)
@pytest.mark.parametrize("period", PERIODS.values(), ids=PERIODS)
def test_heating_cooling_and_outdoor_air_are_within_1_percent(tmp_path, building, period):
    fans = " ".join(fan[1] for fan in read_building(building).all("Fan:ZoneExhaust")).lower()
    for zone, totals in totals_of_every_zone(building, period, tmp_path).items():
        reported = reported_totals(tmp_path, zone, totals.facts["multiplier"])
        for name, ours, theirs in zip(reported._fields, summed(totals), reported, strict=True):
            assert ours == pytest.approx(theirs, rel=0.01, abs=ROUNDING[name]), (zone, name)
        # Some exhaust fans of the ASHRAE prototypes take air that no path in the model replaces.
        may_lack_air = "ASHRAE" in building.name and zone.lower() in fans
        assert set(dict(unaccounted(totals))) <= ({"mass"} if may_lack_air else set()), zone
        assert totals.sources.uncounted == []
