"""Odd buildings either run with the chimney acting on the zone, or are refused with the reason."""

import numpy as np
import pytest

import solarchimney
from solarchimney.common.columns import Timeline
from solarchimney.energyplus.building.geometry import Geometry
from solarchimney.energyplus.building.loading import read_building
from support import (
    CHICAGO,
    DENVER,
    MODELS,
    SAN_FRANCISCO,
    TWO_DAYS,
    classroom,
    design,
    engine_output,
    quick_run,
    reference_file,
    run,
)

QUICK = ("RefBldgWarehouse", "ASHRAE901_RetailStandalone")
YEAR = "RunPeriod, Year, 1, 1, , 12, 31, , Sunday"


def assert_it_acts(results):
    """The run itself has checked that the zone got the FMU's flow."""
    (zone,) = results.summary["zones"].values()
    assert zone["mean_chimney_air_changes"] > 0.001
    assert zone["with_chimney"]["mean_temperature"] != zone["without_chimney"]["mean_temperature"]
    severe = [
        path.read_text(errors="replace").count("** Severe")
        for path in sorted(results.folder.glob("energyplus/*/eplusout.err"))
    ]
    assert sum(severe[: len(severe) // 2]) <= sum(severe[len(severe) // 2 :])


def southernmost_wall(building):
    walls = [
        s for s in Geometry(read_building(building)).surfaces if s.outdoors and 80 < s.tilt < 100
    ]
    rooms = [s for s in walls if "plenum" not in s.zone and "attic" not in s.zone]
    return min(rooms, key=lambda s: (abs(s.azimuth - 180), -np.linalg.norm(s.area_vector)))


@pytest.mark.parametrize(
    "building",
    [
        pytest.param(
            path, id=path.stem, marks=[] if path.name.startswith(QUICK) else pytest.mark.slow
        )
        for path in sorted(MODELS.glob("*.idf"))
    ],
)
def test_a_reference_building_runs_two_summer_days(tmp_path, building):
    weather = DENVER if "Denver" in building.name else CHICAGO
    assert_it_acts(run(building, tmp_path, weather, zone=southernmost_wall(building).zone))


@pytest.mark.slow
def test_three_run_periods_run_as_shipped(tmp_path):
    office = MODELS / "ASHRAE901_OfficeSmall_STD2019_Denver.idf"
    results = run(office, tmp_path, DENVER, period=None, zone="Perimeter_ZN_1")
    assert_it_acts(results)
    parts = [results.timeseries.iloc[a:b] for a, b in Timeline(results.timeseries.index).spans]
    assert [(part.index[0].month, len(part) / 96) for part in parts] == [(1, 31), (4, 30), (7, 31)]


@pytest.mark.parametrize(
    ("name", "zone"),
    [
        ("1ZoneUncontrolled.epJSON", "ZONE ONE"),
        ("5ZoneAirCooledWithSpaces.idf", "Zone 5"),
        pytest.param("ThermalChimneyTest.idf", "Zone 1", marks=pytest.mark.slow),
    ],
)
def test_energypluss_own_examples_run(tmp_path, name, zone):
    assert_it_acts(run(reference_file(f"buildings/{name}"), tmp_path, CHICAGO, zone=zone))


ODDITIES = {
    "design days": """SizingPeriod:DesignDay, Hot, 7, 21, SummerDesignDay, 30, 10, , , Wetbulb, 20,
        , , , , 101325, 3, 0, No, No, No, ASHRAEClearSky, , , , , 1;""",
    "its own EMS": """EnergyManagementSystem:Actuator,
        density, Always, Schedule:Constant, Schedule Value;
        EnergyManagementSystem:Program, Mine, SET density = 0.5;
        EnergyManagementSystem:ProgramCallingManager, M, BeginTimestepBeforePredictor, Mine;""",
    "templates": """HVACTemplate:Thermostat, T, , 20, , 26;
        HVACTemplate:Zone:IdealLoadsAirSystem, Classroom, T;""",
    "its own ventilation": "ZoneVentilation:DesignFlowRate, V, Classroom, Always, Flow/Zone, 0.1;",
    "no output files": "OutputControl:Files, No, No, No, No;",
}


@pytest.mark.parametrize("objects", ODDITIES.values(), ids=ODDITIES)
def test_a_building_with_objects_of_its_own(tmp_path, objects):
    sizing = [("No, No, No, No, Yes", "No, No, No, Yes, No")] * ("DesignDay" in objects)
    results = quick_run(classroom(tmp_path, *sizing, add=objects), tmp_path)
    assert_it_acts(results)
    assert len(results.timeseries) == 2 * 144
    if "SET density" in objects:
        assert results.timeseries["Classroom.infiltration_air_changes"].mean() == pytest.approx(
            0.5, rel=0.05
        )


@pytest.mark.parametrize(
    ("objects", "said"),
    [
        ("ExternalInterface, PtolemyServer;", "of the kind PtolemyServer"),
        ("ExternalInterface, FunctionalMockupUnitExport;", "cannot combine"),
        ("ZoneAirBalance:OutdoorAir, B, Classroom, Quadrature, 0, Always;", "ZoneAirBalance"),
    ],
)
def test_what_would_leave_the_chimney_idle_is_refused(tmp_path, objects, said):
    with pytest.raises(solarchimney.InputError, match=said):
        run(classroom(tmp_path, add=objects), tmp_path)


def test_the_flow_check_fails_loudly_when_the_building_overrides_the_flow(tmp_path):
    program = """EnergyManagementSystem:Program, Mine, SET SolarChimney_south__sensed_mass_flow = 0;
        EnergyManagementSystem:ProgramCallingManager, M, BeginTimestepBeforePredictor, Mine;"""
    with pytest.raises(
        solarchimney.SolarChimneyError, match='did not give "Classroom" the chimney'
    ):
        run(classroom(tmp_path, add=program), tmp_path)
    assert not (tmp_path / "out/summary.json").exists()


def test_another_imported_fmu_keeps_running(tmp_path):
    solarchimney.build(design(name="other"), tmp_path / "fmus", fmi=1)
    kind = "ExternalInterface:FunctionalMockupUnitImport"
    objects = f"""ExternalInterface, FunctionalMockupUnitImport; {kind}, fmus/other.fmu, 0, 0;
        Output:Variable, Environment, Site Outdoor Air Drybulb Temperature, Timestep;
        {kind}:From:Variable, Environment, Site Outdoor Air Drybulb Temperature,
            fmus/other.fmu, A, ambient_temperature;
        Schedule:Constant, Glass, Any number, 0; Output:Variable, Glass, Schedule Value, Timestep;
        {kind}:To:Actuator, SetGlass, Glass, Schedule:Constant, Schedule Value,
            fmus/other.fmu, A, glass_temperature, 0;"""
    results = quick_run(classroom(tmp_path, add=objects), tmp_path)
    assert_it_acts(results)
    coupled, baseline = (
        engine_output(results, side)["GLASS:Schedule Value"] for side in ("with", "without")
    )
    assert coupled.std() > 0.5
    assert coupled.equals(baseline)


@pytest.mark.parametrize(
    "encoding",
    [
        "latin-1",
        *(pytest.param(name, marks=pytest.mark.slow) for name in ("utf-8", "utf-8-sig", "utf-16")),
    ],
)
def test_a_zone_with_an_accent_in_any_encoding_and_letter_case(tmp_path, encoding):
    building = classroom(tmp_path, ("Classroom", "Habitación año"), ("\n", "\r"), encoding=encoding)
    results = run(building, tmp_path, zone="HABITACIÓN AÑO", name="Süd")
    assert_it_acts(results)
    assert {"Habitación año.zone_temperature", "Süd.mass_flow"} <= set(results.timeseries)


def test_each_copy_of_a_multiplied_zone_has_its_own_chimney(tmp_path):
    fresh_air = """HVACTemplate:Thermostat, T, , 20, , 24;
        HVACTemplate:Zone:IdealLoadsAirSystem, Classroom, T,
            , , , , , , , , , , , , , , , , , , Flow/Zone, , , 0.1;"""
    one, three = (
        run(
            classroom(
                tmp_path,
                ("Zone, Classroom;", f"Zone, Classroom, 0, 0, 0, 0, 1, {n};"),
                add=fresh_air,
            ),
            tmp_path,
        ).summary["zones"]["Classroom"]
        for n in (1, 3)
    )
    assert one["without_chimney"]["mean_air_changes"] == pytest.approx(
        1 + 0.1 * 3600 / 201.6, rel=0.03
    )
    assert (three["multiplier"], three["with_chimney"]) == (
        3,
        pytest.approx(one["with_chimney"], rel=1e-3),
    )


@pytest.mark.slow
def test_many_chimneys_on_many_zones_and_several_on_one(tmp_path):
    zones = {"a": (1, 180), "b": (1, 180), "c": (2, 90), "d": (3, 0), "e": (4, 270)}
    chimneys = [
        {
            "type": "single_channel",
            "name": name,
            "zone": f"Perimeter_ZN_{zone}",
            "azimuth": azimuth,
            "backdraught_damper": True,
        }
        for name, (zone, azimuth) in zones.items()
    ]
    chimneys[0]["opening_area"] = 0.2
    office = MODELS / "RefBldgSmallOfficeNew2004_Chicago.idf"
    results = solarchimney.run(office, {"chimney": chimneys}, CHICAGO, tmp_path, period=TWO_DAYS)
    table, reported = results.timeseries, engine_output(results)
    for zone, names in ((1, "ab"), (2, "c"), (3, "d"), (4, "e")):
        total = sum(table[f"{name}.mass_flow"] for name in names)
        np.testing.assert_allclose(
            reported[f"PERIMETER_ZN_{zone}:Zone Ventilation Mass Flow Rate"],
            total,
            rtol=0.01,
            atol=1e-6,
        )
    density = table["a.ambient_pressure"] / (287.05 * (table["a.ambient_temperature"] + 273.15))
    orifice = (table["a.mass_flow"] + table["b.mass_flow"]) ** 2 / (2 * density * (0.61 * 0.2) ** 2)
    np.testing.assert_allclose(table["b.opening_pressure_drop"], orifice, rtol=0.02, atol=1e-4)


@pytest.mark.parametrize(
    ("own", "period", "first", "last"),
    [
        (YEAR, "12-31:01-01", "12-31", "01-01"),
        ("RunPeriod, Year, 12, 31, 2019, 1, 1, 2020, ", None, "12-31", "01-01"),
        ("RunPeriod, Year, 1, 1, 2020, 12, 31, 2020, ", "02-28:03-01", "02-28", "03-01"),
    ],
)
def test_periods_over_new_year_and_in_a_leap_year(tmp_path, own, period, first, last):
    results = run(classroom(tmp_path, (YEAR, own)), tmp_path, period=period)
    assert_it_acts(results)
    assert results.timeseries.index.is_monotonic_increasing
    assert list(results.timeseries.index[[0, -2]].strftime("%m-%d")) == [first, last]


def test_a_leap_day_is_simulated(tmp_path):
    lines = (
        SAN_FRANCISCO.read_text()
        .replace("HOLIDAYS/DAYLIGHT SAVINGS,No", "HOLIDAYS/DAYLIGHT SAVINGS,Yes")
        .splitlines()
    )
    end = 8 + 24 * 59
    leap_day = [line.replace(",2,28,", ",2,29,", 1) for line in lines[end - 24 : end]]
    (tmp_path / "leap.epw").write_text("\n".join([*lines[:end], *leap_day, *lines[end:]]))
    building = classroom(tmp_path, (YEAR, "RunPeriod, Year, 2, 28, 2020, 3, 1, 2020, "))
    results = run(building, tmp_path, tmp_path / "leap.epw", period=None)
    assert_it_acts(results)
    assert len(results.timeseries.loc["2020-02-29"]) == 144
