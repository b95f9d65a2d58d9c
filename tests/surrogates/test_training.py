import json

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.stats

import solarchimney
from solarchimney.studies.training import measurements
from solarchimney.studies.training.backpropagation import Architecture, Examples
from solarchimney.studies.training.fitting import TrainingData, TrainingPlan, fit, scores
from support import CHICAGO, CLASSROOM, SAN_FRANCISCO, TWO_DAYS, command, design, mostly_slow

RANDOM = np.random.default_rng(1)
TABLE = pd.DataFrame(
    {
        "Sun (W/m2)": RANDOM.uniform(100, 1500, 120).round(1),
        "Gap": RANDOM.uniform(0.1, 0.4, 120).round(3),
    }
)
TABLE["Flow (kg/s)"] = (0.02 * np.cbrt(TABLE["Sun (W/m2)"] * TABLE["Gap"] ** 2)).round(5)
CLEAN = TABLE.to_csv(index=False, lineterminator="\n")


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "data.csv").write_bytes(text.encode(encoding))
    data = measurements.examples(tmp_path / "data.csv", (), (), notes := [])
    return data.inputs.join(data.targets).reset_index(drop=True), notes


def test_the_gradient_and_the_normal_equations_match_differences():
    net, random = (
        Architecture((3, 4, 5, 2), ("half_tanh", "algebraic", "tanh")),
        np.random.default_rng(0),
    )
    weights, examples = (
        net.first_weights(random),
        Examples(random.normal(size=(9, 3)), random.normal(size=(9, 2))),
    )
    jacobian = scipy.optimize.approx_fprime(weights, lambda w: net.errors(w, examples).ravel())
    expected = jacobian.T @ net.errors(weights, examples).ravel()
    curvature, gradient = net.normal_equations(weights, examples)
    assert gradient == pytest.approx(expected, abs=1e-5)
    assert curvature == pytest.approx(jacobian.T @ jacobian, abs=1e-5)
    assert net.loss_and_gradient(weights, examples)[1] == pytest.approx(expected / 9, abs=1e-6)


@pytest.mark.parametrize(
    ("method", "activation"), [("lm", "tanh"), ("lbfgs", "algebraic"), ("cg", "half_tanh")]
)
def test_each_method_learns_a_known_law_and_is_seeded(method, activation):
    data = TrainingData(
        TABLE.iloc[:, :2].set_axis(["q", "d"], axis=1), TABLE.iloc[:, 2:].set_axis(["m"], axis=1)
    )
    first, again, other = (
        fit(data, TrainingPlan([(1,), (5,)], method, activation, 400, seed), lambda _: None).network
        for seed in (0, 0, 1)
    )
    assert first([[600, 0.25]])[0, 0] == pytest.approx(0.02 * np.cbrt(600 * 0.25**2), rel=0.02)
    assert len(first.layers[0].biases) == 5
    assert first == again != other


def test_training_on_noise_stops_early_and_admits_it(tmp_path):
    pd.DataFrame(np.random.default_rng(0).normal(size=(100, 3)), columns=list("abc")).to_csv(
        tmp_path / "noise.csv"
    )
    with pytest.warns(solarchimney.SolarChimneyWarning, match="Do not rely on it"):
        about = solarchimney.train(tmp_path / "noise.csv", tmp_path, hidden=[20], method="lbfgs")[
            "about"
        ]
    assert about["tried"][0]["iterations"] < 100
    assert about["test_errors"]["c"]["r2"] < 0.3


def test_the_scores_on_a_case_worked_by_hand():
    actual, predicted = pd.Series([1.0, 2, 3, 4]), pd.Series([1.0, 3, 3, 2])
    r = scipy.stats.pearsonr(actual, predicted).statistic
    expected = {"rmse": 1.25**0.5, "mae": 0.75, "worst": 2, "r": r, "r2": 0}
    assert scores(actual, predicted) == pytest.approx(expected)


def test_from_a_csv_file_to_an_fmu(tmp_path):
    (tmp_path / "data.csv").write_text(CLEAN)
    done = command("train", tmp_path / "data.csv", "-o", tmp_path / "out", "--hidden", "4", "3,3")
    assert done.status == 0, done.err
    assert "RMSE" in done.out
    assert "Training" in done.err
    network = json.loads((tmp_path / "out/network.json").read_text())
    assert network["inputs"][0] == {
        "name": "sun",
        "lowest": TABLE.iloc[:, 0].min(),
        "highest": TABLE.iloc[:, 0].max(),
        "unit": "W/m2",
    }
    for name in ("parity.png", "errors.png"):
        assert (tmp_path / "out" / name).read_bytes().startswith(b"\x89PNG")
    for source in ("network.fmu", "network.toml"):
        with solarchimney.Stepper(tmp_path / "out" / source) as fmu:
            fmu.set(sun=600, gap=0.25)
            assert fmu["flow"] == pytest.approx(0.02 * np.cbrt(600 * 0.25**2), rel=0.01)


def test_a_network_trained_on_a_chimney_stands_in_for_it(tmp_path):
    (tmp_path / "d.toml").write_text(
        '[[chimney]]\ntype = "single_channel"\ntilt = 60\nstack_height = 3\n'
    )
    options = {"targets": ["mass_flow"], "samples": 2048, "hidden": [(8, 8)]}
    solarchimney.train(
        tmp_path / "d.toml", tmp_path, vary={"gap": "0.1:0.3", "length": (1.5, 3)}, **options
    )
    room, keys = (
        {"room": {"temperature": 26}},
        {"type": "network", "network": tmp_path / "network.json"},
    )
    physical, learnt = (
        solarchimney.simulate(design(**given) | room, CHICAGO, period="05-01:05-14", **how)[
            "south.mass_flow"
        ]
        for given, how in (
            ({"tilt": 60, "stack_height": 3}, {"reruns": False}),
            (keys | {"gap": 0.25}, {"output": tmp_path}),
        )
    )
    assert learnt.sum() == pytest.approx(physical.sum(), rel=0.03)
    in_building = solarchimney.run(
        CLASSROOM,
        design(**keys, control={"type": "cooling"}),
        SAN_FRANCISCO,
        tmp_path / "run",
        period=TWO_DAYS,
    )
    assert in_building.summary["chimneys"]["south"]["peak_mass_flow"] > 0.05


def test_a_chimney_whose_weather_has_other_names_is_warned_of(tmp_path):
    (tmp_path / "data.csv").write_text(CLEAN.replace("Flow", "Mass flow"))
    with pytest.warns(solarchimney.SolarChimneyWarning, match="no input called irradiance"):
        solarchimney.train(tmp_path / "data.csv", tmp_path, hidden=[3])
    with pytest.warns(solarchimney.SolarChimneyWarning, match="no input called irradiance"):
        solarchimney.simulate(tmp_path / "network.toml", CHICAGO, period=TWO_DAYS)
    with pytest.raises(solarchimney.InputError, match="cannot be sized"):
        solarchimney.size(tmp_path / "network.toml", CHICAGO, tmp_path)


@pytest.mark.parametrize(
    "kind",
    mostly_slow(
        zip(["single_channel", "tube_bank", "three_cavity", "tower", "air_heater"]), (0, 1)
    ),
)
def test_each_physical_model_can_be_learnt_and_then_simulated(tmp_path, kind):
    network = solarchimney.train(kind, tmp_path, samples=128, hidden=[6], iterations=40)
    assert network["about"]["test_errors"]["outlet_temperature"]["r2"] > 0.7
    table = solarchimney.simulate(tmp_path / "network.toml", CHICAGO, tmp_path, period=TWO_DAYS)
    assert table["trained.outlet_temperature"].std() > 1


FORMS = {
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "a title and empty rows": "Rig 3, June\n\n,,\n" + CLEAN.replace("\n", "\r\n,,\r\n"),
    "a row of units": CLEAN.replace("Sun (W/m2),Gap,Flow (kg/s)", "SUN,gap,Flow\nW/m²,,kg/s"),
    "a column of times": "Time," + CLEAN.strip().replace("\n", "\n2024-06-01 10:00,"),
    "an index": TABLE.to_csv(),
    "a row of means": TABLE.to_csv() + "Average:,800,0.25,0.07",
    "a row of sums": CLEAN + ",".join(map(str, TABLE.sum())),
}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", FORMS)
def test_a_table_is_the_same_however_it_is_saved(tmp_path, form, encoding):
    expected = TABLE.set_axis(["sun", "gap", "flow"], axis=1)
    pd.testing.assert_frame_equal(read(tmp_path, FORMS[form], encoding)[0], expected)


def test_missing_values_are_left_out_and_known_columns_converted(tmp_path):
    text = CLEAN.replace("Flow (kg/s)", "mass flow [kg/h]") + "500,,0.1\n500,-9999,0.1\n"
    table, (note,) = read(tmp_path, text)
    assert table["mass_flow"].tolist() == pytest.approx(TABLE.iloc[:, 2] / 3600)
    assert "2 rows" in note
    assert "line 122" in note


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("\n".join(CLEAN.splitlines()[:9]), "8 complete rows, which is too few"),
        (TABLE.assign(Gap=0.2).to_csv(index=False), 'the column "gap" is constant'),
        (CLEAN + "500,wide,0.1\n", "line 122: the column \"gap\" must be a number; it is 'wide'"),
        (CLEAN.partition("\n")[2], "line 1: the first row must name the columns"),
        (CLEAN.replace("Gap", "sun"), 'two columns are called "sun"'),
        (CLEAN.replace(".", ","), "more cells than the header"),
        (CLEAN.replace("Sun (W/m2)", "ambient_temperature"), "Give its unit"),
    ],
    ids=range(7),
)
def test_a_table_that_cannot_be_learnt_gets_a_clear_message(tmp_path, text, said):
    (tmp_path / "data.csv").write_text(text)
    done = command("train", tmp_path / "data.csv", "-o", tmp_path / "out")
    assert done.status == 2
    assert "data.csv" in done.err
    assert said in done.err
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_the_surrogate_can_be_trained_again_and_swapped_in(tmp_path):
    solarchimney.train("chimney_ann", tmp_path, samples=1500, iterations=300)
    physical, learnt = (
        solarchimney.simulate(given, CHICAGO, period="05-01:05-07")
        .filter(like=".mass_flow")
        .sum()
        .item()
        for given in (design(type="three_cavity"), tmp_path / "network.toml")
    )
    assert learnt == pytest.approx(physical, rel=0.05)
