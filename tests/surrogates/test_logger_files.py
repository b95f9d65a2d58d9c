"""Training reads a logger's file with the same reader as weather."""

import json

import numpy as np
import pandas as pd
import pytest

from solarchimney import InputError
from solarchimney.studies.training import measurements
from support import command

RANDOM = np.random.default_rng(3)
SUN, AIR = RANDOM.uniform(150, 900, 30).round(), RANDOM.uniform(14, 33, 30).round(1)
FLOW = (0.006 * np.cbrt(SUN)).round(4)
TIMES = pd.date_range("2024-05-20 09:00", periods=30, freq="10min")


def rows(*columns):
    return "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def read(folder, text, **options):
    (folder / "rig.dat").write_text(text, encoding="utf-8")
    data = measurements.examples(folder / "rig.dat", (), (), notes := [], **options)
    return data.inputs.join(data.targets), data.units, " ".join(notes)


def toa5(names, units):
    head = f"TOA5,Rig,CR6,1,OS,CPU:a.CR6,2,Ten\nTIMESTAMP,RECORD,{names}\nTS,RN,{units}\n"
    return head + ",,Avg,Avg,Smp\n"


@pytest.mark.parametrize(
    ("head", "names", "units"),
    [
        (toa5("Pyr,T(1),Flow", "W/m^2,Deg C,kg/s"), "pyr t_1 flow", "W/m2 degC kg/s"),
        ("Rig,2,May,2024,Roof\nWhen,No,Sun,Air,Flow\n", "sun air flow", "1 1 1"),
        ("Test,Rig B,South,May,Roof\nWhen,No,Sun,Air,Flow\n", "sun air flow", "1 1 1"),
        ("When,No,Sun,Air,Flow\n,,lux,°F,cfm\n", "sun air flow", "lux °F cfm"),
        ("Wind,Temperature,Pressure\n2,20,990\nWhen,No,Sun,Air,Flow\n", "sun air flow", "1 1 1"),
        ("When,No,Sun,Air,Flow\n# checked\n", "sun air flow", "1 1 1"),
    ],
    ids=range(6),
)
def test_the_names_come_from_the_row_of_names(tmp_path, head, names, units):
    table, found, notes = read(tmp_path, head + rows(TIMES, range(30), SUN, AIR, FLOW))
    assert found == dict(zip(names.split(), units.split(), strict=True))
    np.testing.assert_array_equal(table[names.split()].T, [SUN, AIR, FLOW])
    assert notes.endswith(("not used: TIMESTAMP; RECORD.", "not used: When; No."))


def test_a_chimneys_inputs_are_converted_from_the_row_of_units(tmp_path):
    head = toa5("irradiance,ambient_temperature,mass_flow", "kW/m^2,Deg F,kg/h")
    body = rows(TIMES, range(30), SUN / 1000, AIR * 1.8 + 32, FLOW * 3600)
    table, _, _ = read(tmp_path, head + body + head + body)  # two downloads, joined
    np.testing.assert_allclose(table.T, np.tile([SUN, AIR, FLOW], 2))


HOBO = (
    '"Plot Title: Rig"\n"#","Date Time, GMT+01:00","Temp, °F (LGR S/N: 70, SEN S/N: 81)",'
    '"Temp, °F (LGR S/N: 70, SEN S/N: 82, LBL: Plate)","Flow, kg/h (LGR S/N: 70, SEN S/N: 83)"\n'
) + rows(range(30), TIMES, AIR * 1.8 + 32, SUN / 5, FLOW * 3600)


def test_probes_of_one_kind_are_told_apart_by_sensor(tmp_path):
    table, units, _ = read(tmp_path, HOBO)
    assert units == {"temp_f_81": "°F", "temp_f_plate": "°F", "flow_kg_h": "kg/h"}
    np.testing.assert_allclose(table["temp_f_plate"], SUN / 5)


def test_the_user_can_name_columns_without_editing_the_file(tmp_path):
    (tmp_path / "rig.csv").write_text(HOBO, encoding="utf-8")
    meanings = ("81=ambient_temperature", "Plate=plate (degF)", "Flow=mass_flow")
    done = command(
        "train", tmp_path / "rig.csv", "-o", tmp_path, "--hidden", 2, "--columns", *meanings
    )
    assert done.status == 0, done.err
    network = json.loads((tmp_path / "network.json").read_text())
    air, plate, flow = *network["inputs"], *network["outputs"]
    assert (air["name"], air["highest"]) == ("ambient_temperature", pytest.approx(AIR.max()))
    assert (plate["name"], plate["unit"]) == ("plate", "degF")
    assert (flow["name"], flow["highest"]) == ("mass_flow", pytest.approx(FLOW.max()))


@pytest.mark.parametrize("names", ["irradiance,ambient_temperature,mass_flow", "a,b,c"])
@pytest.mark.parametrize("code", [-6999, 7999, -999.9, -888.88, 9999.9, -99.99, "NAN", "INF"])
@pytest.mark.parametrize("column", [1, 2])
def test_a_missing_value_code_is_never_learnt(tmp_path, names, code, column):
    columns = [list(SUN), list(AIR), list(FLOW)]
    columns[column][4] = code
    table, _, notes = read(tmp_path, f"{names}\n{rows(*columns)}")
    np.testing.assert_array_equal(table.T, np.delete([SUN, AIR, FLOW], 4, axis=1))
    assert "missing-value code is left out, first line 6" in notes


def test_a_number_like_a_code_among_its_neighbours_is_data(tmp_path):
    table, _, notes = read(tmp_path, "a,b,c\n" + rows([999, *SUN[1:]], AIR, FLOW))
    assert (table["a"][0], notes) == (999, "")


def test_an_implausible_unit_is_refused_as_in_weather(tmp_path):
    with pytest.raises(InputError, match=r"peaks at only 0\.\d+ W/m2"):
        read(tmp_path, "irradiance,b,c\n" + rows(SUN / 1000, AIR, FLOW))
