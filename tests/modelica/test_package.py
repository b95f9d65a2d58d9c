"""What `build --modelica` writes, and what it and its components refuse."""

import re

import numpy as np
import pandas as pd
import pymoca.ast
import pymoca.parser
import pymoca.tree
import pytest
import rumoca

import solarchimney
from compatibility import listing
from modelica_tools import HELD_ROOM, in_openmodelica, in_rumoca, still_air, write_trial
from support import CLASSROOM_DESIGN, command, design
from variants import VARIANTS


@pytest.fixture(scope="module")
def in_pymoca(tmp_path_factory):
    """The syntax trees of the package and of the wrappers."""
    paths = solarchimney.build(design(), tmp_path_factory.mktemp("parsed"), modelica=True)
    return [pymoca.parser.parse(path.read_text(), bypass_cache=True) for path in paths]


def test_a_second_front_end_accepts_the_package(in_pymoca):
    tree, wrappers = in_pymoca
    name = "SolarChimney.South"
    flat = pymoca.tree.flatten(tree, pymoca.ast.ComponentRef.from_string(name)).classes[name]
    assert flat.symbols["ambient_temperature"].unit.value == "K"
    assert {"heat_port.Q_flow", "weather_bus.TDryBul", "core.beam_transmitted"} <= set(flat.symbols)
    assert "SolarChimneyFMU" in wrappers.classes


def test_a_releases_record_has_each_parameter_and_connector_that_pymoca_finds(in_pymoca, tmp_path):
    (tmp_path / "fmus.toml").write_text('[[chimney]]\nname = "south"\ntype = "single_channel"')
    facts = set(listing.modelica_names(tmp_path, tmp_path))
    interfaces = in_pymoca[0].classes["SolarChimney"].classes["Interfaces"].classes
    public = {
        name
        for base in ("South", "InTheWeather")
        for name, symbol in interfaces[base].symbols.items()
        if symbol.visibility != pymoca.ast.Visibility.PROTECTED
    }
    for owner in ("SolarChimney.South", "SolarChimneyFMU.South"):
        listed = (re.match(rf"{owner}\.(\w+):", fact) for fact in facts)
        assert {found[1] for found in listed if found} == public
    assert facts >= {
        "SolarChimney.South.tilt: parameter Real in rad",
        "SolarChimney.South.mass_flow: RealOutput in kg/s",
        "SolarChimney.South needs the connector of use_irradiance_in",
        "SolarChimney.Interfaces.HeatPort.Q_flow: flow Real in W",
    }


@pytest.fixture(scope="module")
def in_a_held_room(tmp_path_factory):
    folder = tmp_path_factory.mktemp("held")
    body = f"{HELD_ROOM} Held room; SolarChimney.South south({still_air(600, 10)});"
    write_trial(design(), folder, f"{body} equation connect(south.heat_port, room.port);")
    simulate = in_rumoca(folder)
    return lambda key, value: simulate(3600, 3600, **{f"south.{key}": value}).iloc[-1]


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("gap", 50, "gap must be from 0.01 to 2 m"),
        ("tilt", 90, r"tilt must be from \d+ to 90 deg \(it is in rad\)"),
        ("ambient_temperature", 25, "ambient_temperature must be in kelvin"),
    ],
)
def test_a_value_in_the_wrong_unit_stops_the_run(in_a_held_room, key, value, said):
    with pytest.raises(rumoca.SimulationError, match=said):
        in_a_held_room(key, value)


def test_an_input_past_its_range_is_clipped_and_marked(in_a_held_room):
    inside, past, far_past = (in_a_held_room("irradiance", sun) for sun in (1000, 5e3, 5e4))
    assert (inside["south.status"], past["south.status"]) == (0, 1)
    assert far_past["south.mass_flow"] == pytest.approx(past["south.mass_flow"])


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    keys = VARIANTS["cooler"] | {"draw_from": 6}
    solarchimney.build(design(**keys), folder, modelica=True)
    return in_rumoca(folder, "SolarChimney.Examples.Room")


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("draw_from", 9, "draw_from is in seconds"),
        ("ambient_pressure", 80_000, "comes from the weather bus"),
    ],
)
def test_a_parameter_that_would_not_do_what_it_says_stops_the_run(example, key, value, said):
    with pytest.raises(rumoca.SimulationError, match=said):
        example(60, 60, **{f"device.{key}": value})


def test_an_earth_tube_needs_its_ground(tmp_path):
    solarchimney.build(design(type="earth_tube"), tmp_path, modelica=True)
    simulate = in_rumoca(tmp_path, "SolarChimney.Examples.Room")
    with pytest.raises(rumoca.SimulationError, match="give surface_amplitude"):
        simulate(60, 60, **{"device.surface_amplitude": -1})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "warned"),
    [
        ("gap=0.2", []),
        ("duct_length=3", ["wall_share has not changed"]),
        ("duct_length=3, wall_share=0", []),
        ("opening_area=0.7", ["branch_1_opening_area has not changed"]),
        ("outlet_pressure_coefficient=-0.5", ["now hold in every wind"]),
    ],
)
def test_openmodelica_warns_of_a_default_that_a_design_would_change(change, warned, tmp_path):
    shaft = design(length=6, zone="lower", branch=[{"zone": "upper"}])
    write_trial(shaft, tmp_path, f"extends SolarChimney.Examples.Room(chimney({change}));")
    _, said = in_openmodelica(tmp_path, 60, 60)
    assert [*{*re.findall(r"\w+ has not changed|now hold in every wind", said)}] == warned


def test_an_fmu_and_a_wrapper_of_different_designs_get_a_warning(tmp_path):
    def is_warned(gap, *flags):
        (tmp_path / "d.toml").write_text(f'[[chimney]]\ntype = "single_channel"\ngap = {gap}')
        return (
            "different designs" in command("build", tmp_path / "d.toml", "-o", tmp_path, *flags).err
        )

    builds = [(0.1,), (0.1, "--modelica"), (0.2,), (0.2, "--modelica"), (0.1, "--modelica")]
    assert [is_warned(*build) for build in builds] == [False, False, True, False, True]


def test_a_chimney_without_a_room_stops_the_run(tmp_path):
    write_trial(design(), tmp_path, f"SolarChimney.South south({still_air(600, 10)});")
    with pytest.raises(rumoca.SimulationError, match="connect heat_port to a room"):
        in_rumoca(tmp_path)(60, 60)


def test_a_network_whose_columns_have_names_that_are_taken_gives_its_answers(tmp_path):
    columns = ["model", "core", "t", "t_in"]
    data = pd.DataFrame(np.random.default_rng(0).uniform(1, 2, (60, 4)), columns=columns)
    source = tmp_path / 'x"<b>\\.csv'
    data.assign(end=data @ [1, 2, 3, 4]).to_csv(source, index=False)
    solarchimney.train(source, tmp_path, hidden=[2], iterations=100)
    keys = {"name": "supply", "type": "network", "network": str(tmp_path / "network.json")}
    body = "SolarChimney.Supply_2 law(use_weather_bus=false, model_=1.2, core_2=1.4, "
    with pytest.warns(solarchimney.SolarChimneyWarning, match="`t_in` is `t_in_2` in Modelica"):
        write_trial(design(**keys), tmp_path, body + "t=1.6, t_in_2=1.8);")
    assert in_rumoca(tmp_path)(1, 1)["law.end_"].iloc[-1] == pytest.approx(16, rel=0.01)


def test_a_users_own_package_of_that_name_is_not_replaced(tmp_path):
    assert command("build", CLASSROOM_DESIGN, "--modelica", "-o", tmp_path).status == 0
    again = command("build", CLASSROOM_DESIGN, "--modelica", "-o", tmp_path)
    assert (again.status, "`control_occupied_in`, `control_occupants_in`" in again.err) == (0, True)
    own = tmp_path / "SolarChimney/package.mo"
    own.write_text("package SolarChimney end SolarChimney;")
    refused = command("build", CLASSROOM_DESIGN, "--modelica", "-o", tmp_path)
    assert (refused.status, f"{own}: solarchimney did not write" in refused.err) == (2, True)
    assert own.read_text() == "package SolarChimney end SolarChimney;"


@pytest.mark.parametrize("flags", ["--fmi 3", "--python", "--platform windows"])
def test_the_flags_of_an_fmu_are_refused(flags, tmp_path):
    done = command("build", CLASSROOM_DESIGN, "--modelica", "-o", tmp_path, *flags.split())
    assert (done.status, "holds no FMU" in done.err, list(tmp_path.iterdir())) == (2, True, [])
