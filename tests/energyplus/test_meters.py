"""The building's energy and unmet hours, against EnergyPlus run on the user's own file."""

import json
import re
import shutil
from collections import Counter

import pytest

import solarchimney
from energyplus.equipment import EMITTERS
from energyplus.small_models import COLD_DAY, building_of, unit
from solarchimney.energyplus.building.loading import read_building
from solarchimney.energyplus.runs import meters
from support import (
    CHICAGO,
    DENVER,
    MODELS,
    PHOENIX,
    classroom,
    command,
    design,
    older_engine,
    plain_energyplus,
    run_without_report,
)

YEAR = "RunPeriod, Year, 1, 1, , 12, 31, , Sunday;"
IDEAL = "ZoneHVAC:IdealLoadsAirSystem"
#: Its heater is enough for the closed room, and not for the chimney's air.
WEAK = unit("ZoneHVAC:Baseboard:Convective:Electric", "1, HeatingDesignCapacity, 2000, , , 1")
MIXED = {
    "weak": WEAK,
    "gas": EMITTERS["gas radiant heater"],
    "district": EMITTERS["water convector"],
    "ideal": unit(IDEAL, "1, @ inlet"),
}
FUELS = ("Electricity", "NaturalGas", "DistrictHeatingWater", "DistrictCooling")
HOURLY = "".join(f"Output:Meter, {fuel}:Facility, Hourly;" for fuel in FUELS)
UNMET = "{} {} Setpoint Not Met While Occupied Time"
SHUT = {"type": "cooling", "setpoint": 50}
OWN_OUTPUT = f"""{HOURLY}
Output:Meter, Heating:Electricity, Daily; Output:Meter, Heating:DistrictHeatingWater, Daily;
Output:Meter, DistrictHeatingWater:Plant, Daily;
Output:Meter:MeterFileOnly, NaturalGas:Facility, RunPeriod;
Output:Meter:Cumulative, Electricity:Facility, RunPeriod;
Meter:Custom, Mine:Electricity, Electricity, , InteriorEquipment:Electricity;
Output:Variable, *, {UNMET.format("Facility", "Heating")}, Hourly;
Output:Variable, *, {UNMET.format("Zone", "Heating")}, Hourly;
SizingPeriod:DesignDay, Cold, 1, 21, WinterDesignDay, -20, 0, , , Wetbulb, -20, , , , , 99000, 4,
  270, No, No, No, ASHRAEClearSky, , , , , 0;
Site:Location, Chicago, 42, -88, -6, 200;
"""
PANELS = """
PhotovoltaicPerformance:Simple, Cells, 0.9, Fixed, 0.2;
Generator:Photovoltaic, Panel, weak roof, PhotovoltaicPerformance:Simple, Cells, Decoupled, 1, 1;
ElectricLoadCenter:Generators, Panels, Panel, Generator:Photovoltaic, 9000, 1, ;
ElectricLoadCenter:Inverter:Simple, Inverter, 1, , 0, 0.9;
ElectricLoadCenter:Distribution, Centre, Panels, Baseload, 0, , , DirectCurrentWithInverter,
  Inverter;
Output:Meter, ElectricityPurchased:Facility, Hourly;
Output:Meter, ElectricitySurplusSold:Facility, Hourly;
"""


def summed(*folders):
    """The hourly and daily reports of the weather's periods: a meter's kWh, or a variable's sum."""
    found = Counter()
    for folder in folders:
        text = (folder / "eplusout.eso").read_text()
        dictionary, _, data = text.partition("End of Data Dictionary")
        entries = re.findall(r"(?m)^(\d+),\d+,(.*?) \[(.*?)\] !(Hourly|Daily)", dictionary)
        names = {n: (name, 3.6e6 if unit == "J" else 1) for n, name, unit, _ in entries}
        for environment in data.split("\n1,")[1:]:
            if not re.match(r"Warmup|COLD|.* ANN (HTG|CLG)", environment):
                for number, value in re.findall(r"(?m)^(\d+),([^,\n]+)", environment):
                    if number in names:
                        found[names[number][0]] += float(value) / names[number][1]
    return found


def plain(path, weather=CHICAGO):
    (folder := path.parent / "plain").mkdir()
    shutil.copy(path, folder)
    plain_energyplus(folder / path.name, weather)
    return summed(folder)


def rooms(folder, kinds, periods="RunPeriod, Day, 3, 20, , 3, 20, , Monday;", **options):
    path = building_of(folder, kinds, **options)
    path.write_text(path.read_text().replace(YEAR, periods))
    return path


def assert_as_plain(energy, expected, fuels):
    for fuel in fuels:
        assert expected[f"{fuel}:Facility"] > 0
        assert energy[fuel]["without_chimney"] == pytest.approx(expected[f"{fuel}:Facility"], 1e-3)


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """Two periods that overlap, a design day, multiplied zones and the user's own meters."""
    folder = tmp_path_factory.mktemp("mixed")
    periods = "RunPeriod, A, 3, 20, , 3, 21, , Monday; RunPeriod, B, 3, 21, , 3, 21, , Tuesday;"
    path = rooms(folder, MIXED, periods, copies=2, add=OWN_OUTPUT)
    path.write_text(path.read_text().replace("No, No, No, No, Yes", "No, No, No, Yes, Yes"))
    return run_without_report(path, design(zone="weak"), folder, CHICAGO, None), plain(path)


def test_gas_district_and_electric_heat_without_the_chimney_are_those_of_a_plain_run(mixed):
    results, expected = mixed
    building = results.summary["building"]
    assert set(building["energy_kwh"]) == set(FUELS)
    assert_as_plain(building["energy_kwh"], expected, FUELS)
    uses = building["end_uses_kwh"]["Electricity"]
    assert set(uses) == {"Heating", "Pumps", "InteriorEquipment"}
    assert uses["Heating"]["without_chimney"] == pytest.approx(
        expected["Heating:Electricity"], 1e-3
    )
    assert any("cover 1 day of the year more than once" in w for w in results.summary["warnings"])


def test_warm_up_and_design_days_do_not_count_with_the_chimney(mixed):
    results, _ = mixed
    building = results.summary["building"]
    ovens = building["end_uses_kwh"]["Electricity"]["InteriorEquipment"]["with_chimney"]
    assert ovens == pytest.approx(3 * 6 * 4 * 2 * 3)  # kW, hours, rooms, copies and days
    by_hour = summed(*(results.folder / "energyplus").glob("with_chimney*"))
    for fuel in FUELS:
        metered = building["energy_kwh"][fuel]["with_chimney"]
        assert metered == pytest.approx(by_hour[f"{fuel}:Facility"])


def test_ideal_loads_are_told_from_real_district_heat(mixed):
    results, expected = mixed
    ideal = results.summary["building"]["ideal_loads_kwh"]["DistrictHeatingWater"]["Heating"]
    real = expected["DistrictHeatingWater:Plant"]
    assert real > 0
    rest = expected["DistrictHeatingWater:Facility"] - real
    assert ideal["without_chimney"] == pytest.approx(rest, 1e-3)


def test_unmet_hours_are_those_of_energyplus_with_and_without(mixed):
    results, without = mixed
    with_it = summed(*(results.folder / "energyplus").glob("with_chimney*"))
    summary, zone = results.summary, f"WEAK,{UNMET.format('Zone', 'Heating')}"
    assert with_it[zone] > without[zone] + 10
    for side, expected in (("with_chimney", with_it), ("without_chimney", without)):
        assert summary["zones"]["weak"][side]["unmet_heating_hours"] == pytest.approx(
            expected[zone]
        )
        assert summary["building"]["unmet_hours"]["heating"][side] == pytest.approx(
            expected[f"Facility,{UNMET.format('Facility', 'Heating')}"]
        )


def test_a_building_that_meters_nothing_runs(tmp_path):
    path = classroom(tmp_path, ("Lights,", "!"), ("ElectricEquipment,", "!"))
    path.write_text(path.read_text() + "OutputControl:Files, No, No, No, No;")
    building = run_without_report(path, design(), tmp_path, period=COLD_DAY).summary["building"]
    assert building["end_uses_kwh"] == {}
    assert not any(kwh["with_chimney"] for kwh in building["energy_kwh"].values())


def test_the_command_prices_what_is_bought_and_exported(tmp_path):
    path = rooms(tmp_path, {"weak": WEAK}, "RunPeriod, Day, 4, 20, , 4, 20;", add=PANELS)
    (tmp_path / "d.toml").write_text(
        '[[chimney]]\ntype = "single_channel"\n[uncertainty]\nsamples = 0\n'
        '[prices]\ncurrency = "<b>"\nelectricity = 3\nexported_electricity = 1\n'
    )
    out = tmp_path / "out"
    status, said, _ = command(
        "run", path, tmp_path / "d.toml", "-w", CHICAGO, "-o", out, "--units", "ip", "--details"
    )
    sides = [summed(out / "energyplus/with_chimney"), plain(path)]
    bought, sold = (
        [s[f"Electricity{w}:Facility"] for s in sides] for w in ("Purchased", "SurplusSold")
    )
    assert (status, sold[0] < sold[1]) == (0, True)
    extra = 3 * (bought[0] - bought[1]) - (sold[0] - sold[1])
    saved = json.loads((out / "summary.json").read_text())["building"]["savings"]["without_chimney"]
    assert saved["cost"] == pytest.approx(-extra)
    assert f"costs {extra:.2f} <b> more to run" in " ".join(said.split())
    assert re.search(rf"Electricity purchased +{bought[0] * 3.412142:.1f} .* kBtu", said)
    assert f"costs {extra:.2f} &lt;b&gt; more" in (out / "report.html").read_text()


@pytest.mark.slow
def test_a_raised_time_step_is_measured_against_the_buildings_own(tmp_path):
    path = rooms(tmp_path, MIXED, steps=1, add=HOURLY)
    chimneys = design(zone="weak") | {"uncertainty": {"samples": 0}}
    summary = solarchimney.run(path, chimneys, CHICAGO, tmp_path / "out").summary
    expected, building = plain(path), summary["building"]
    for fuel in FUELS:
        own = building["own_time_step"]["energy_kwh"][fuel]
        assert own == pytest.approx(expected[f"{fuel}:Facility"], 1e-3)
    heat = "DistrictHeatingWater"
    shift = building["energy_kwh"][heat]["without_chimney"] / expected[f"{heat}:Facility"]
    assert any(f"{heat} by {100 * (shift - 1):+.1f} %" in w for w in summary["warnings"])


@pytest.mark.slow
def test_a_prototype_with_three_periods_has_the_meters_of_a_plain_run(tmp_path):
    text = re.sub("!.*", "", (MODELS / "ASHRAE901_OfficeSmall_STD2019_Denver.idf").read_text())
    short = re.sub(r"(RUNPERIOD \d,\s*\d+,\s*1,\s*,\s*\d+,\s*)3\d", r"\g<1>3", text)
    assert short != text
    (path := tmp_path / "office.idf").write_text(short + HOURLY)
    results = run_without_report(path, design(zone="Perimeter_ZN_1"), tmp_path, DENVER, None)
    assert_as_plain(results.summary["building"]["energy_kwh"], plain(path, DENVER), FUELS[:2])


@pytest.mark.slow
@pytest.mark.parametrize("route", [{}, {"control": lambda _: 1.0}], ids=["run", "cosimulate"])
def test_a_shut_chimney_changes_the_meters_only_by_its_shade_and_its_wall(tmp_path, route):
    path = rooms(tmp_path, {"ideal": MIXED["ideal"]})

    def change(**keys):
        results = run_without_report(
            path, design(control=SHUT, **keys), tmp_path, CHICAGO, None, **route
        )
        heat = results.summary["building"]["energy_kwh"]["DistrictHeatingWater"]
        return abs(heat["with_chimney"] / heat["without_chimney"] - 1)

    assert change(position=[3, 60, 0], tilt=90) < 1e-6  # it shades and covers nothing there
    assert 1e-4 < change(tilt=90) < 0.05


@pytest.mark.slow
def test_an_ideal_system_with_an_efficiency_burns_fuel(tmp_path):
    boiler = unit(IDEAL, f"1, @ inlet{', ' * 26}Boiler, NaturalGas, , Electricity")
    path = rooms(tmp_path, {"a": boiler}, add="Schedule:Constant, Boiler, Any, 0.8;")
    building = run_without_report(path, design(control=SHUT), tmp_path, CHICAGO, None).summary[
        "building"
    ]
    assert building["energy_kwh"]["NaturalGas"]["with_chimney"] > 0
    cooling = pytest.approx(building["end_uses_kwh"]["Electricity"]["Cooling"])
    assert building["ideal_loads_kwh"] == {"Electricity": {"Cooling": cooling}}


@pytest.mark.slow
def test_the_water_of_each_copys_pad_is_priced_in_each_case(tmp_path):
    path = rooms(tmp_path, {"a": MIXED["ideal"]}, "RunPeriod, Day, 7, 6, , 7, 6;", copies=3)
    chimneys = design(inlet={"type": "evaporative_pad"}) | {"uncertainty": {"samples": 0}}
    chimneys["prices"] = {"ideal_heating": 0, "ideal_cooling": 0, "water": 2}
    summary = solarchimney.run(
        path, chimneys, PHOENIX, tmp_path / "out", compare="plain_stack"
    ).summary
    savings, of_one = summary["building"]["savings"], summary["chimneys"]["south"]["inlet_water_m3"]
    assert savings["without_chimney"]["cost"] == pytest.approx(-2 * 3 * of_one)
    assert 0 < summary["building"]["inlet_water_m3"]["plain_stack"] != 3 * of_one


@pytest.mark.slow
def test_meters_are_found_by_name_where_the_wildcard_fails(tmp_path):
    path = rooms(tmp_path, MIXED, add=HOURLY)
    idf = read_building(path)
    idf.version = (9, 6)
    requests = "".join(meters.output_requests(idf))
    assert "Output:Meter, *" not in requests
    path.write_text(path.read_text() + requests)
    expected, found = plain(path), meters.totals(tmp_path / "plain", idf, ())
    for fuel in FUELS:
        assert found["energy_kwh", fuel] == pytest.approx(expected[f"{fuel}:Facility"])
        assert not found["end_uses_kwh", fuel, "Other"]


@pytest.mark.slow
def test_an_older_engines_meters_get_todays_names(tmp_path):
    path = rooms(
        tmp_path, {"a": MIXED["ideal"]}, add="Output:Meter, DistrictHeating:Facility, Hourly;"
    )
    text = path.read_text().replace("Version, 25.2", "Version, 23.1")
    path.write_text(text.replace("2, 2, 1, 0.15;", "2, 2, 1, 0.15, 0;"))  # it has no default there
    engine = older_engine(tmp_path, "23.1")
    results = run_without_report(path, design(), tmp_path, CHICAGO, None, energyplus=engine)
    building = results.summary["building"]
    for side, kwh in building["energy_kwh"]["DistrictHeatingWater"].items():
        assert kwh == pytest.approx(
            summed(results.folder / "energyplus" / side)["DistrictHeating:Facility"]
        )
        assert kwh == pytest.approx(
            building["ideal_loads_kwh"]["DistrictHeatingWater"]["Heating"][side]
        )


@pytest.mark.slow
def test_a_sweep_has_the_meters_the_cost_and_the_payback_of_a_year(tmp_path):
    path = rooms(tmp_path, {"a": MIXED["ideal"]}, YEAR, copies=3, steps=4, add=HOURLY)
    chimneys = design(control={"type": "cooling", "setpoint": 21.5}, backdraught_damper=True)
    chimneys |= {"prices": {"ideal_heating": 0, "ideal_cooling": 0.1}}
    table = solarchimney.sweep(
        chimneys, CHICAGO, tmp_path / "out", vary={"costs.fixed": [500]}, building=path
    )
    row, column = table.loc[1], "building.energy_kwh.DistrictCooling"
    assert row[f"{column}_without"] == pytest.approx(plain(path)["DistrictCooling:Facility"], 1e-3)
    saved = 0.1 * (row[f"{column}_without"] - row[column])
    assert row["building.payback_years"] == pytest.approx(3 * 500 / saved)
