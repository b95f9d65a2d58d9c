"""With the sun off, each floor's flow is that of the same shaft built from AirflowNetwork objects.

The network's shaft loses no heat, so ours gets as little convection as it can have.
"""

import functools

import numpy as np
import pytest

from energyplus import airflow_network as single
from energyplus import shaft_network as network
from energyplus.shaft_network import FLOORS, WAYS, Case
from shafts.three_floors import by_floor, shaft
from support import SAN_FRANCISCO, design, engine_output, run_without_report, simulate

TOLERANCE = 0.05
OPEN, BACKFLOW = Case(1), Case(0.2)
UNEQUAL = Case(0.2, temperatures=(26, 24, 22))
ACROSS_THE_WIND = Case(0.5, ("south", "east", "north"))
ADIABATIC = {"convection_factor": 0.1, "wall_share": 0}


@pytest.fixture(scope="module")
def weather(tmp_path_factory):
    return single.write_weather(tmp_path_factory.mktemp("weather") / "winds.epw")


def chimney(case, **keys):
    own, *others = ({"opening_azimuth": WAYS[wall]} for wall in case.walls)
    return design(**shaft(*others, **own, outlet_area_ratio=case.outlet_ratio, **keys))


def in_building(text, case, folder, weather, period=single.PERIOD, **keys):
    folder.mkdir(exist_ok=True)
    (folder / "floors.idf").write_text(text(case))
    return run_without_report(folder / "floors.idf", chimney(case, **keys), folder, weather, period)


def settled(table, name, steps=single.STEPS_AN_HOUR):
    return np.array([single.settled(row, steps) for row in by_floor(table, name, "shaft.")])


def assert_agree(ours, theirs, misses=()):
    print(f"worst: {abs(ours / theirs - 1).max():.1%}; reversed: {(theirs < 0).sum(axis=1)}")
    assert np.argwhere(~(abs(ours / theirs - 1) < TOLERANCE)).tolist() == list(misses)
    assert abs(ours - theirs).max() < 0.01 * abs(theirs).max()


@pytest.mark.parametrize(
    ("case", "misses"),
    # In one wind the top floor is all but stalled, and 4 g/s put it 8 % off.
    [(OPEN, []), (BACKFLOW, []), (ACROSS_THE_WIND, [[2, 2]])],
    ids=["open", "back", "across"],
)
def test_simulate_gives_the_networks_flows(case, misses, tmp_path, weather):
    flows, _ = network.network_results(case, tmp_path, weather)
    assert (flows[2] < 0).any() == (case != OPEN)
    room = {"room": {"temperature": 24}, "site": {"terrain": "suburbs"}}
    table = simulate(chimney(case, roof_height=network.ROOF, **ADIABATIC) | room, weather)
    assert_agree(settled(table, "mass_flow", 1), flows, misses)


def test_run_gives_them_and_the_heat_of_the_used_air_and_counts_none_as_outdoor_air(
    tmp_path, weather
):
    flows, loads = network.network_results(UNEQUAL, tmp_path, weather)
    results = in_building(network.building_idf, UNEQUAL, tmp_path, weather, **ADIABATIC)
    table, reported = results.timeseries, engine_output(results)
    assert_agree(settled(table, "mass_flow"), flows)

    # The ground floor's air is 14 K above outdoors, and the network's shaft cools it not at all.
    for zone, flow, load in zip(FLOORS, flows, loads, strict=True):
        ours = single.settled(table[f"{zone}.heating_rate"] - table[f"{zone}.cooling_rate"])
        print(f"{zone}: {abs((ours - load) / (1006 * flow)).max():.2f} K")
        assert (abs(ours - load) < TOLERANCE * 1006 * abs(flow) * 14).all()
    assert loads[2, 0] < -500

    is_back = (table["shaft.branch_2.mass_flow"] < -0.01).to_numpy()
    assert not reported["SECOND:Zone Ventilation Mass Flow Rate"][is_back].any()
    assert not table["Second.outdoor_air_changes"][is_back].any()
    np.testing.assert_allclose(
        reported["SECOND:Zone Mixing Mass Flow Rate"][is_back],
        -table["shaft.branch_2.mass_flow"][is_back],
        rtol=0.01,
    )
    (warning,) = (note for note in results.summary["warnings"] if "used air" in note)
    assert warning.startswith("shaft at Second: for ")


@pytest.mark.slow
@pytest.mark.parametrize("case", [OPEN, BACKFLOW, ACROSS_THE_WIND], ids=["open", "back", "across"])
def test_in_real_weather_a_shaft_in_a_network_gives_what_it_does_without_one(case, tmp_path):
    ten_days = functools.partial(in_building, weather=SAN_FRANCISCO, period="07-01:07-10")
    runs = [
        ten_days(text, case, tmp_path / text.__name__, wall_share=0)
        for text in (network.building_idf, network.with_openings)
    ]
    for table in (run.timeseries for run in runs):
        of_rooms = by_floor(table, "mass_flow", "shaft.").sum(axis=0)
        np.testing.assert_allclose(table["shaft.outlet_mass_flow"], of_rooms, atol=1e-9)
    plain, joined = (run.summary["zones"] for run in runs)
    largest = plain["Ground"]["mean_chimney_air_changes"]
    for zone in FLOORS:
        found, expected = (
            [z[f"mean_{kind}_air_changes"] for kind in ("chimney", "used")]
            for z in (joined[zone], plain[zone])
        )
        print(zone, np.round((np.array(found) - expected) / largest, 3))
        assert found == pytest.approx(expected, abs=0.03 * largest)
        assert joined[zone]["with_chimney"]["mean_air_changes"] == pytest.approx(found[0], abs=0.01)
