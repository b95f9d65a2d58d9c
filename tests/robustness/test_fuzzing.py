"""Whatever is done to a file, reading it gives a result or an `InputError` that names it."""

import json
import re

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import exported_weather as exported
import solarchimney
from solarchimney.design.network_file import read_network
from solarchimney.design.reader import read_design
from solarchimney.energyplus.building.loading import read_building
from solarchimney.energyplus.coupling.coupled_building import couple
from solarchimney.studies.training import measurements
from solarchimney.weather.reader import read_weather
from solarchimney.weather.site import Site
from solarchimney_fmu.contract.system import assemble
from solarchimney_fmu.models.trained_network import TrainedNetwork
from solarchimney_fmu.neural_networks import ribbed_duct
from support import CHICAGO, CLASSROOM, GREENSBORO_TMY3, ROOT, design

WORDS = [
    *(
        "",
        " ",
        "\n",
        ",",
        ";",
        '"',
        "'",
        "\\",
        "=",
        "[",
        "]",
        "{}",
        "[]",
        "[[1]]",
        "#",
        "\0",
        "é南",
    ),
    *("0", "-1", "1", "2.5", "13", "31", "99", "9999", "1e308", "1e999", "-1e-320", "9" * 400),
    *("nan", "NaN", "inf", "Infinity", "true", "null", '"text"', '""', "1979-05-27", "24:00", "²"),
    *("type", "rule", "network", "status", "mass_flow", "time", "{a = 1}", '{"a": 1}', '["a"]'),
]
EDITS = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.sampled_from(["token", "line", "cut"] + ["token"] * 5),
        st.sampled_from(WORDS),
    ),
    min_size=1,
    max_size=3,
)
RULE = """
[[compliance.rule]]
name = "mine"
type = "tm52"
last_month = 8
[compliance.ashrae_62_1]
base = 3
"""


def head(path, lines):
    return "".join(path.read_text().splitlines(keepends=True)[:lines])


def weather(path):
    site = {} if path.suffix != ".log" else {"latitude": 40, "longitude": -105, "time_zone": -7}
    table = read_weather(path, Site(site)).table
    assert np.isfinite(table[["ambient_temperature", "wind_speed", "ambient_pressure"]]).all(
        axis=None
    )


def training_table(path):
    data = measurements.examples(path, (), (), [])
    assert np.isfinite(data.inputs.join(data.targets)).all(axis=None)


def network(path):
    keys = {"network": read_network(path)}
    assemble(TrainedNetwork.fitted_to(keys)(keys))


def building(path):
    coupling = couple(read_building(path), read_design(design()), None)
    coupling.with_chimneys(coupling.runs[0])


READERS = {
    "design.toml": (
        read_design,
        (ROOT / "energyplus_examples/sizing/chimney.toml").read_text() + RULE,
    ),
    "inlet.toml": (read_design, (ROOT / "energyplus_examples/cooler/chimney.toml").read_text()),
    "weather.epw": (
        weather,
        head(CHICAGO, 1)
        + "DESIGN CONDITIONS,0\n"
        + "".join(head(CHICAGO, 20).splitlines(True)[7:]),
    ),
    "tmy3.csv": (weather, head(GREENSBORO_TMY3, 12)),
    "weather.csv": (
        weather,
        "time,temperature (C),irradiance,wind\n"
        + "".join(f"2021-03-01 {3 * h:02}:00,{h}.5,{40 * h},2\n" for h in range(4)),
    ),
    **{
        name: (weather, "".join(text.splitlines(True)[:lines]))
        for name, text, lines in (
            ("pvgis.csv", exported.pvgis_series(), 13),
            ("nsrdb.csv", exported.nsrdb(), 7),
            ("nasa_power.csv", exported.nasa_power(), 16),
            ("open_meteo.csv", exported.open_meteo(), 11),
            ("sam.csv", exported.sam(), 7),
            ("solcast.log", exported.solcast(), 5),
            ("campbell.log", exported.campbell(), 8),
            ("hobo.log", exported.hoboware(), 30),
        )
    },
    "table.csv": (
        training_table,
        "Sun (W/m2),b,mass_flow\n" + "".join(f"{i},{i % 5}.5,{i * i}\n" for i in range(22)),
    ),
    "network.json": (network, json.dumps(ribbed_duct.NETWORK.as_data(), indent=1)),
    "building.idf": (building, re.sub("!.*", "", CLASSROOM.read_text())),
}


def edited(text, edits):
    for place, how, word in edits:
        pieces = text.splitlines(True) if how == "line" else re.split(r'("[^"\n]*"|[\w.+-]+)', text)
        index = min(int(place * len(pieces)) | (how == "token"), len(pieces) - 1)
        text = "".join([*pieces[:index], word, *([] if how == "cut" else pieces[index + 1 :])])
    return text


@pytest.mark.parametrize("examples", [100, pytest.param(3000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", READERS)
def test_a_result_or_a_clear_error(tmp_path, name, examples):
    (read, text), path = READERS[name], tmp_path / name
    path.write_text(text, encoding="utf-8")
    read(path)

    @settings(max_examples=examples, suppress_health_check=list(HealthCheck))
    @given(st.one_of(EDITS.map(lambda edits: edited(text, edits).encode()), st.binary(max_size=50)))
    def attempt(content):
        path.write_bytes(content)
        try:
            read(path)
        except solarchimney.InputError as error:
            assert name in str(error)

    attempt()


@pytest.mark.parametrize("name", READERS)
def test_an_oversized_file_is_refused_unread(tmp_path, name):
    with (tmp_path / name).open("wb") as file:
        file.truncate(201 * 2**20)
    with pytest.raises(solarchimney.InputError, match=r"may have up to \d+ MB"):
        READERS[name][0](tmp_path / name)
