"""With a chimney that stays shut, a zone's totals are those that EnergyPlus itself reports."""

import re

import numpy as np
import pytest

from energyplus.equipment import AIR_SYSTEMS, EMITTERS, OTHERS, OUTDOOR_FLOW
from energyplus.heat_pumps import HEAT_PUMPS, SIZING
from energyplus.own_reports import (
    JOULES_A_KWH,
    air_mass,
    balance_warnings,
    folder_of,
    our_totals,
    period_sums,
    reported_totals,
    run_shut,
)
from energyplus.small_models import COLD_DAY, TRACER, VOLUME, building_of
from support import CHICAGO, engine_output, older_engine

RADIANT, SLAB = "Zone Radiant HVAC {} Energy", "Zone Ventilated Slab Radiant {} Energy"
BASEBOARD, PANEL = "Baseboard {} Energy", "Cooling Panel Total Cooling Energy"
CHILLER = "Refrigeration Zone Air Chiller {} Energy"
HYDRONIC = (RADIANT.format("Heating Fluid"), RADIANT.format("Cooling Fluid"))
# EnergyPlus's table of sensible heat has only the convective part of some of these, and applies the
# multiplier twice to the others. So they are held to the energy of the unit itself: that for
# heating, and that for cooling.
OF_ALL_COPIES = {
    "electric floor": (RADIANT.format("Electricity"), None),
    "variable flow floor": HYDRONIC,
    "constant flow floor": (RADIANT.format("Heating"), RADIANT.format("Cooling")),
    "electric radiator": (BASEBOARD.format("Electricity"), None),
    "water radiator": (BASEBOARD.format("Hot Water"), None),
    "steam radiator": (BASEBOARD.format("Steam"), None),
    "electric convector": (BASEBOARD.format("Electricity"), None),
    "water convector": (BASEBOARD.format("Hot Water"), None),
    "cooling panel": (None, PANEL),
    "air chiller": (CHILLER.format("Heating"), CHILLER.format("Sensible Cooling")),
    "closed slab": (SLAB.format("Heating"), SLAB.format("Cooling")),
    "open slab": (SLAB.format("Heating"), SLAB.format("Cooling")),
}
OF_ONE_COPY = {
    "radiant heater": (RADIANT.format("Electricity"), None),
    "gas radiant heater": (RADIANT.format("Heating"), None),
    "outdoor baseboard": ("Zone Baseboard Electricity Energy", None),
}
PLANT = ("District Heating Water Energy", "District Cooling Water Energy")
# EnergyPlus's table of outdoor air leaves these out.
BY_TRACER_GAS = ("evaporative cooler", "earth tube", "cool tower")
DRAWN = "Zone Thermal Chimney Mass"
MODELS = {"emitters": EMITTERS, "air systems": AIR_SYSTEMS, "others": OTHERS}
MODELS["heat pumps"] = HEAT_PUMPS


def run_rooms(folder, rooms, copies):
    names = {name for pair in (OF_ALL_COPIES | OF_ONE_COPY).values() for name in pair if name}
    outputs = "\n".join(f"Output:Variable, *, {name}, RunPeriod;" for name in (*names, *PLANT))
    # A flow that starts and stops within a step blurs the balance of a tracer gas.
    steps = 30 if "cool tower" in rooms else 6
    building = building_of(folder, rooms, copies, outputs, steps)
    if rooms is HEAT_PUMPS:
        text = building.read_text().replace("Control, No, No, No,", "Control, Yes, Yes, Yes,")
        building.write_text(text + SIZING)
    return run_shut(building, rooms, CHICAGO, folder, COLD_DAY)


def expected_heat(results, room, copies):
    sums, key = period_sums(folder_of(results)), room.upper()
    if room not in OF_ALL_COPIES | OF_ONE_COPY:
        return reported_totals(folder_of(results), room, copies)[:2]
    names, copies = (OF_ONE_COPY[room], 1) if room in OF_ONE_COPY else (OF_ALL_COPIES[room], copies)
    # An air chiller's heating, by its fan, is reported below zero.
    joules = np.abs([sums[f"{key}:{name}"] / copies if name else 0 for name in names])
    if room == "open slab":  # its air then goes on into the room
        joules += [
            sums[f"{key}:Zone Air System Sensible {w} Energy"] for w in ("Heating", "Cooling")
        ]
    return tuple(joules / JOULES_A_KWH)


def tracer_recovered(results, room):
    """What our air changes would carry off, over what EnergyPlus's own mass balance lost."""
    reported, seconds = engine_output(results), results.summary["step_seconds"]
    share, humidity = (
        reported[f"{room.upper()}:Zone Air {name}"].to_numpy()
        for name in ("Generic Air Contaminant Concentration", "Humidity Ratio")
    )
    share, changes = share * 1e-6, results.timeseries[f"{room}.outdoor_air_changes"].to_numpy()
    moist_air = changes * VOLUME / 3600 * (1 + 1.6078 * humidity)  # m3/s
    lost = TRACER * seconds * (len(share) - 1) - VOLUME * (share[-1] - share[0])
    return (moist_air * share)[1:].sum() * seconds / lost


@pytest.mark.parametrize("copies", [pytest.param(1, marks=pytest.mark.slow), 2])
@pytest.mark.parametrize("rooms", MODELS.values(), ids=MODELS)
def test_each_kind_of_equipment_is_counted_once(tmp_path, rooms, copies):
    results = run_rooms(tmp_path, rooms, copies)
    assert results.summary["energyplus"]["severe_errors"] == []
    warned = [re.search('copies of "(.*?)"|$', text)[1] for text in balance_warnings(results)]
    assert warned == [room for room in rooms if copies > 1 and re.search("radiator|panel", room)]
    for room in rooms:
        ours, heat = our_totals(results, room), expected_heat(results, room, copies)
        assert ours[:2] == pytest.approx(heat, rel=0.01, abs=0.001), room
        assert sum(heat) > 2 or not rooms[room].listed, f"{room} is idle"
        air = reported_totals(folder_of(results), room, copies).outdoor_air
        if room in BY_TRACER_GAS:
            assert ours.outdoor_air > 1.3 * air, room
            assert tracer_recovered(results, room) == pytest.approx(1, abs=0.01), room
            continue
        if room == "open slab":  # also left out; while it runs, a third of its air is from outdoors
            supplied = engine_output(results)["OPEN SLAB INLET:System Node Mass Flow Rate"]
            air += supplied.mean() * 24 * 3600 / copies * OUTDOOR_FLOW / 0.3
        assert ours.outdoor_air == pytest.approx(air, rel=0.01), room


def test_electric_heaters_give_each_copy_of_a_room_what_they_give_a_single_one(tmp_path):
    names = ("electric floor", "radiant heater", "outdoor baseboard")
    rooms = {name: EMITTERS[name] for name in names}
    one, three = (run_rooms(tmp_path / str(copies), rooms, copies) for copies in (1, 3))
    for room in rooms:
        assert our_totals(three, room)[:] == pytest.approx(our_totals(one, room)[:], rel=0.01), room


@pytest.mark.parametrize(
    "names",
    [
        ("variable flow floor", "water radiator", "water convector", "cooling panel"),
        ("constant flow floor",),
    ],
)
def test_all_copies_of_the_rooms_take_what_the_plant_gives(tmp_path, names):
    results = run_rooms(tmp_path, {name: (EMITTERS | OTHERS)[name] for name in names}, 3)
    sums = period_sums(folder_of(results))
    plant = [sums[f"{loop}:{name}"] for loop, name in zip(("HOT", "COLD"), PLANT, strict=True)]
    ours = sum(np.array(our_totals(results, room)[:2]) for room in names)
    assert 3 * ours * JOULES_A_KWH == pytest.approx(plant, rel=0.01)


@pytest.mark.parametrize("leak", [0.02, 0])
def test_the_air_of_a_thermal_chimney_is_outdoor_air_but_not_infiltration(tmp_path, leak):
    rooms = {name: OTHERS[name] for name in ("solar shaft", "thermal chimney")}
    building = building_of(tmp_path, rooms, add=f"Output:Variable, *, {DRAWN}, RunPeriod;")
    if not leak:
        building.write_text(re.sub("ZoneInfiltration.*", "", building.read_text()))
    results = run_shut(building, rooms, CHICAGO, tmp_path, COLD_DAY)
    assert balance_warnings(results) == []
    for room in rooms:
        table = results.timeseries.filter(like=f"{room}.")
        table.columns = table.columns.str.removeprefix(f"{room}.")
        outdoor, leaks = table["outdoor_air_changes"], table["infiltration_air_changes"]
        # The leak is in m3/s of outdoor air, and air changes are of the warmer air in the room.
        warmer = (table["zone_temperature"] + 273.15) / (table["outdoor_temperature"] + 273.15)
        assert leaks.mean() == pytest.approx(leak * 3600 / VOLUME * warmer.mean(), abs=0.01)
        drawn = air_mass(results, room, outdoor - leaks)
        assert drawn == pytest.approx(
            period_sums(folder_of(results))[f"THERMAL CHIMNEY:{DRAWN}"], rel=0.01
        )


@pytest.mark.slow
@pytest.mark.parametrize("version", ["23.2", "25.1"])
def test_an_older_engine_gives_the_same_totals(tmp_path, version):
    names = (
        *("electric floor", "variable flow floor", "radiant heater", "electric convector"),
        *("outdoor baseboard", "open slab", "dehumidifier", "lights at night", "ideal loads"),
        *("evaporative cooler", "earth tube", "cool tower", "solar shaft", "thermal chimney"),
    )
    rooms = {name: (EMITTERS | AIR_SYSTEMS | OTHERS)[name] for name in names}
    building = building_of(tmp_path, rooms, copies=3)
    today = run_shut(building, rooms, CHICAGO, tmp_path / "today", COLD_DAY)
    building.write_text(building.read_text().replace("Version, 25.2", f"Version, {version}"))
    engine = older_engine(tmp_path, version)
    older = run_shut(building, rooms, CHICAGO, tmp_path / "older", COLD_DAY, energyplus=engine)
    assert older.summary["energyplus"]["version"].startswith(version)
    assert balance_warnings(older) == []
    for room in rooms:
        expected = pytest.approx(our_totals(today, room)[:], rel=0.01, abs=0.001)
        assert our_totals(older, room)[:] == expected, room
