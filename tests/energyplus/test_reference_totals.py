"""With a shut chimney in every zone of a reference building, the totals are EnergyPlus's own."""

import re

import pytest

from energyplus.own_reports import REPORTS, balance_warnings, our_totals, reported_totals, run_shut
from solarchimney.energyplus.building.loading import read_building
from support import CHICAGO, DENVER, MODELS

SPRING = "04-18:04-19"  # both cities then need heating and cooling
QUICK = "RefBldgQuickService"
ROUNDING = 0.001  # kWh, of EnergyPlus's table


def with_reports(building, folder):
    """Without runs of the design days, which EnergyPlus would add to its table of outdoor air."""
    idf = read_building(building)
    for item in idf.all("Output:Table:SummaryReports", "OutputControl:Table:Style"):
        idf.switch_off(item, "")
    for field in (4, 6):
        idf.set_field(idf.first("SimulationControl"), field, "No", "", "")
    (folder / building.name).write_bytes(idf.written([]) + REPORTS.encode())
    return folder / building.name, [zone[1] for zone in idf.all("Zone")]


@pytest.mark.parametrize(
    "building",
    [
        pytest.param(path, id=path.stem, marks=[] if QUICK in path.name else pytest.mark.slow)
        for path in sorted(MODELS.glob("*.idf"))
    ],
)
def test_heating_cooling_and_outdoor_air_are_within_1_percent(tmp_path, building):
    weather = DENVER if "Denver" in building.name else CHICAGO
    path, zones = with_reports(building, tmp_path)
    results = run_shut(path, zones, weather, tmp_path, SPRING)
    for zone in zones:
        reported = reported_totals(results, zone)[:]
        assert our_totals(results, zone)[:] == pytest.approx(reported, rel=0.01, abs=ROUNDING), zone
    # Some exhaust fans of the ASHRAE prototypes take air that no path in the model replaces.
    fans = " ".join(fan[1] for fan in read_building(path).all("Fan:ZoneExhaust")).lower()
    for warning in balance_warnings(results):
        extracted = re.search('more air is extracted from "(.*?)"', warning)
        assert "ASHRAE" in building.name and extracted and extracted[1].lower() in fans, warning
