"""What a zone's totals cannot count, or its balances do not bear out, gets a warning."""

import pytest

from energyplus.equipment import OTHERS, PLATE_EXCHANGER, exhaust_fan, unitary_with_mixer
from energyplus.own_reports import balance_warnings, run_shut
from energyplus.small_models import COLD_DAY, VOLUME, Room, building_of, unit
from solarchimney.energyplus.building.loading import read_building
from solarchimney.energyplus.engine.output import time_series
from solarchimney.energyplus.runs.zone_balance import unaccounted
from solarchimney.energyplus.runs.zone_sources import sources_of
from solarchimney.energyplus.runs.zone_totals import ZoneTotals, requests_for
from support import CHICAGO

DISPLACEMENT = """RoomAirModelType, @, @, ThreeNodeDisplacementVentilation;
    RoomAirSettings:ThreeNodeDisplacementVentilation, @, 0;"""
EXTRACTED = "ACH more air is extracted"
#: For each room, the words of its warning.
WARNED = {
    "pool": (
        Room(
            "SwimmingPool:Indoor, @, @ floor, 1, 1, 20, 0, 0, 0, 0, 0, @ hot in, @ hot out, "
            "0.0005, 0, 30, 0, 0, 0;",
        ),
        "the heat of this pool is not counted",
    ),
    "shared floor": (
        unit(
            "ZoneHVAC:LowTemperatureRadiant:Electric",
            "1, @, @ floors, HeatingDesignCapacity, 3000, , , , , 2, 21",
            "ZoneHVAC:LowTemperatureRadiant:SurfaceGroup, @ floors, "
            "@ floor, 0.5, annexe floor, 0.5;",
            "Active",
        ),
        "all of it goes to the zone of their system",
    ),
    "annexe": (Room(floor="Active"), "all of it goes to the zone of their system"),
    "displacement": (
        unit("ZoneHVAC:IdealLoadsAirSystem", "1, @ inlet, , , 50, 15", DISPLACEMENT),
        "kWh of systems in its heat balance",
    ),
    "extract fan": (Room(exhaust_fan(0.1), ("Fan:ZoneExhaust",)), EXTRACTED),
    "plate exchanger": (PLATE_EXCHANGER, EXTRACTED),
    "stopping fan": (unitary_with_mixer(0), "ACH more mechanical ventilation"),
    "user defined": (
        unit(
            "ZoneHVAC:ForcedAir:UserDefined",
            "Idle, Idle, @ exhaust, @ inlet, , , 0",
            """EnergyManagementSystem:Program, Nothing, SET x = 0;
            EnergyManagementSystem:ProgramCallingManager, Idle, UserDefinedComponentModel, Nothing;
            """,
        ),
        "any outdoor air that this ZoneHVAC:ForcedAir:UserDefined brings",
    ),
    "airflow window": (
        Room(
            """WindowMaterial:Glazing, Glass, SpectralAverage, , 0.004, 0.8, 0.07, 0.07, 0.9, 0.08,
              0.08, 0, 0.84, 0.84, 1; WindowMaterial:Gas, Gap, Air, 0.05;
            Construction, Double, Glass, Gap, Glass;
            Window, @ supply, Double, @ east, , 1, 1, 1, 1, 1;
            WindowProperty:AirflowControl, @ supply, OutdoorAir, IndoorAir, 0.01, , No, ;"""
        ),
        "the outdoor air that this airflow window brings",
    ),
}


def test_each_warning_names_its_zone_and_no_other(tmp_path):
    rooms = {name: room for name, (room, _) in WARNED.items()}
    rooms["small fan"] = Room(exhaust_fan(0.015), ("Fan:ZoneExhaust",))  # its leaks suffice
    results = run_shut(building_of(tmp_path, rooms), rooms, CHICAGO, tmp_path, COLD_DAY)
    said = {room: [w for w in balance_warnings(results) if f'"{room}"' in w] for room in rooms}
    for room, (_, words) in WARNED.items():
        assert words in " ".join(said[room]), room
    assert said["small fan"] == []

    # The fan takes 0.1 m3/s at standard density, which is 1.1759 kg/m3 in Chicago.
    table = results.timeseries
    density = (
        table["c0.ambient_pressure"] / 287.05 / (table["extract fan.zone_temperature"] + 273.15)
    )
    lacking = 0.1 * 1.1759 / density * 3600 / VOLUME - table["extract fan.infiltration_air_changes"]
    assert float(said["extract fan"][0].split()[2]) == pytest.approx(lacking.mean(), abs=0.01)


def test_outdoor_air_from_a_source_that_is_not_known_is_noticed(tmp_path):
    """Every source in today's EnergyPlus is known, so one is taken off the list."""
    rooms = {"room": OTHERS["earth tube"]}
    building = building_of(tmp_path, rooms)
    folder = run_shut(building, rooms, CHICAGO, tmp_path, COLD_DAY).folder
    sources = sources_of(read_building(building), "room", [])
    run = time_series(folder / "energyplus/with_chimney", requests_for(sources))
    totals = ZoneTotals(sources, run, {"volume": VOLUME, "multiplier": 1})
    assert dict(unaccounted(totals)) == {}
    del sources.inflows["earth tube"]
    assert list(dict(unaccounted(totals))) == ["outdoor air"]
