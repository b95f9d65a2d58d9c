"""`calibrate`, on made-up logs whose hidden keys are known."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import solarchimney
from logs import HIDDEN, NOISE, RIG, clean_log, noisy
from solarchimney.design.reader import read_design
from solarchimney.studies.calibration.least_squares import fit
from solarchimney.studies.calibration.log import read_log
from solarchimney.studies.calibration.procedure import Calibration
from solarchimney_fmu.contract.declarations import Parameter
from steady_cases import text_of
from support import CHICAGO, command, design

BOTH = ("mass_flow", "absorber_temperature")


def calibrated(folder, log, keys=HIDDEN, given=None, **options):
    log.to_csv(folder / "log.csv")
    given = given or design(**RIG)
    return solarchimney.calibrate(
        given, folder / "log.csv", folder / "out", fit=list(keys), **options
    )


def without_files(folder, given, keys, text, columns=None):
    """As `calibrate`, less the page, whose plots take most of its time."""
    (folder / "log.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    checked = read_design(given)
    log = read_log(folder / "log.csv", checked, checked.devices[0], None, columns)
    return Calibration(checked, checked.devices[0], log, list(keys))


def values(content):
    return {key: item["value"] for key, item in content["fitted"].items()}


def test_the_command_finds_hidden_keys_and_later_runs_have_a_narrower_band(tmp_path):
    noisy(clean_log(*BOTH, **HIDDEN)).to_csv(tmp_path / "log.csv")
    text = '# Mine\n[[chimney]]\ntype = "single_channel"\nbackdraught_damper = true\n'
    text += "\n[room]\nvolume = 30\n"
    (tmp_path / "d.toml").write_text(text)
    done = command(
        "calibrate", tmp_path / "d.toml", tmp_path / "log.csv", "--fit", *HIDDEN, "-o", tmp_path
    )
    assert (done.status, (tmp_path / "d.toml").read_text()) == (0, text)
    content = json.loads((tmp_path / "calibration.json").read_bytes())
    assert values(content) == pytest.approx(HIDDEN, rel=0.05)
    assert all(item["low"] < item["value"] < item["high"] for item in content["fitted"].values())
    assert content["days"]["held_out"] == ["2017-06-03", "2017-06-07"]
    errors = content["errors"]["mass_flow"]
    assert errors["held_out"]["rmse"] == pytest.approx(NOISE["mass_flow"], rel=0.3)
    assert errors["held_out_before"]["rmse"] > 2 * errors["held_out"]["rmse"]
    assert "calibrated, held out" in done.out
    assert "calibrated, held out" in text_of(tmp_path, "calibration.html")
    assert (tmp_path / "calibrated.toml").read_text().startswith("# Mine")
    assert "Leave out what is the rig's own" in (tmp_path / "calibrated.toml").read_text()

    before, after = (
        solarchimney.simulate(tmp_path / name, tmp_path / "log.csv").attrs["summary"]["chimneys"][
            "single_channel"
        ]["uncertainty"]
        for name in ("d.toml", "calibrated.toml")
    )
    assert after["ranges"]["inlet_loss"]["low"] == pytest.approx(
        content["fitted"]["inlet_loss"]["low"], rel=1e-4
    )
    assert after["ranges"]["inlet_loss"]["source"] == "A calibration on log.csv"
    wide, narrow = (np.ptp([*found["mean_mass_flow"].values()]) for found in (before, after))
    assert narrow < 0.6 * wide


@pytest.mark.parametrize(
    "own",
    [
        "uncertainty.gap = [0.2, 0.3]",
        "uncertainty = {gap = [0.2, 0.3]}",
        "[chimney.Uncertainty]\nGap = [0.2, 0.3]",
    ],
)
def test_the_designs_own_ranges_stay(tmp_path, own):
    (tmp_path / "d.toml").write_text(
        f'[[chimney]]\ntype = "single_channel"\nbackdraught_damper = true\n{own}\n[room]\n'
    )
    calibrated(tmp_path, clean_log(*BOTH, **HIDDEN).iloc[:300], given=tmp_path / "d.toml")
    (device,) = read_design(tmp_path / "out/calibrated.toml").devices
    assert device.ranges.ends.keys() == {"gap", "flow_factor", *HIDDEN}


def test_a_fitted_outlet_loss_takes_the_place_of_a_cowl(tmp_path):
    log = clean_log("mass_flow", outlet_loss=3).iloc[:300]
    calibrated(tmp_path, log, ["outlet_loss"], design(**RIG, cowl="rain_cap"))
    (device,) = read_design(tmp_path / "out/calibrated.toml").devices
    assert device.model.number("outlet_loss") == pytest.approx(3, rel=0.01)
    assert not device.advice()


def test_the_wind_is_the_rigs_own_though_the_pyranometer_is_level(tmp_path):
    times = pd.date_range("2017-06-01 00:10", periods=144, freq="10min", name="time")
    sun = np.clip(800 * np.cos((times.hour + times.minute / 60 - 12) * np.pi / 14), 0, None)
    columns = {"ambient_temperature": 20, "ghi": sun, "wind_speed": 2.0, "mass_flow": 0.1}
    given = design(length=2, opening_height=1, stack_height=2)
    given["site"] = {"latitude": 42, "longitude": -90, "time_zone": -6}
    found = without_files(tmp_path, given, (), pd.DataFrame(columns, times).to_csv())
    assert set(found.rig.as_designed["south.wind_speed"]) == {2.0}
    ratio = (270 / 10) ** 0.14 * (5 / 370) ** 0.22  # ASHRAE's profiles, for 5 m in the suburbs
    assert f"in the open, multiply it by {ratio:.2f} first" in "\n".join(found.warnings())


def test_without_keys_it_only_compares(tmp_path):
    log = clean_log(*BOTH)
    content = calibrated(tmp_path, log.assign(mass_flow=log["mass_flow"] - 0.01), keys=())
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [
        "calibration.html",
        "calibration.json",
    ]
    found = content["errors"]["mass_flow"]["as_designed"]
    assert (content["fitted"], found["bias"], found["rmse"]) == (
        {},
        *[pytest.approx(0.01, rel=0.01)] * 2,
    )


def test_the_held_out_days_do_not_move_the_fit(tmp_path):
    log = clean_log(*BOTH, **HIDDEN)
    log.loc["2017-06-03 00:10":"2017-06-04 00:00", "mass_flow"] *= 2
    content = calibrated(tmp_path, log)
    assert values(content) == pytest.approx(HIDDEN, rel=0.005)
    assert any("On what was held out" in note for note in content["warnings"])
    assert content["ranges"]["flow_factor"]["high"] > 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("persistence", "measured", "days"),
    [(0, BOTH, 8), (0.9, BOTH, 8), (0.97, BOTH, 8), (0.9, BOTH, 3), (0.9, ("velocity",), 8)],
)
def test_the_intervals_hold_the_hidden_keys_80_to_97_times_in_100(
    tmp_path, persistence, measured, days
):
    log, held = clean_log(*measured, **HIDDEN).iloc[: 144 * days], dict.fromkeys(HIDDEN, 0)
    for seed in range(100):
        text = noisy(log, seed, persistence).to_csv()
        for key, (low, high) in without_files(
            tmp_path, design(**RIG), HIDDEN, text
        ).fit.intervals.items():
            held[key] += low <= HIDDEN[key] <= high
    print(held)
    assert all(80 <= count <= 97 for count in held.values()), held


def test_the_interval_of_a_mean_is_students_on_the_means_of_its_stretches():
    readings = np.random.default_rng(0).normal(5, 1, (1, 80)) + np.tile(
        [1, -1], 40
    )  # none persists
    found = fit(
        lambda cases: np.array([np.full((1, 80), case["mean"]) for case in cases]),
        readings,
        {"mean": (Parameter(1, "1", 0, 10, ""), 1.0)},
    )
    reach = 1.895 * readings.reshape(8, 10).mean(axis=1).std(ddof=1) / np.sqrt(8)
    assert found.intervals["mean"] == pytest.approx(
        readings.mean() + np.array([-reach, reach]), rel=1e-4
    )


def test_keys_that_do_the_same_or_nothing_are_named(tmp_path):
    keys = ("inlet_loss", "outlet_loss", "pane_spacing")
    content = calibrated(tmp_path, noisy(clean_log("mass_flow", inlet_loss=2.2)), keys)
    assert content["not_told_apart"] == [["inlet_loss", "outlet_loss"]]
    assert sum(values(content).values()) == pytest.approx(3.2, rel=0.05)
    assert not content["ranges"]
    for words in ("inlet_loss and outlet_loss cannot be told apart", "depends on pane_spacing"):
        assert words in text_of(tmp_path / "out", "calibration.html")


def test_a_log_that_begins_with_warm_concrete_waits_for_it(tmp_path):
    keys = RIG | {"material": "concrete"}
    log = clean_log(*BOTH, **keys | HIDDEN).iloc[144 + 90 :]
    found = without_files(tmp_path, design(**keys), HIDDEN, log.to_csv())
    assert 72 < (~found.has_settled).sum() < len(log) / 2
    assert found.fit.values == pytest.approx(HIDDEN, rel=0.01)


def test_a_day_of_concrete_is_too_short_for_a_range(tmp_path):
    keys = RIG | {"material": "concrete"}
    content = calibrated(
        tmp_path, clean_log(*BOTH, **keys | HIDDEN).iloc[216:360], given=design(**keys)
    )
    assert content["ranges"] == {}
    assert any("The log is too short" in note for note in content["warnings"])


@pytest.mark.parametrize(("rows", "held_out"), [(144, 36), (300, 144)])
def test_a_short_log_holds_out_its_end(tmp_path, rows, held_out):
    log = clean_log(*BOTH, **HIDDEN).iloc[:rows]
    found = without_files(tmp_path, design(**RIG), HIDDEN, log.to_csv())
    assert found.is_held_out.sum() == pytest.approx(held_out, abs=1)
    assert found.fit.values == pytest.approx(HIDDEN, rel=0.01)


def as_campbell(log):
    titles = "TIMESTAMP,RECORD,Sun_Avg,Out_Avg,WS_ms_Avg,In_Avg,Flow_Avg"
    head = f'"TOA5","Rig","CR1000"\n{titles}\n'
    head += "TS,RN,W/m^2,Deg C,meters/second,Deg C,kg/s\n,,Avg,Avg,Avg,Avg,Avg\n"
    return head + log.reset_index().assign(n=1)[["time", "n", *log.columns]].to_csv(
        header=False, index=False
    )


def with_gaps(log):
    log = log.drop(log.index[300:330])
    log.iloc[500:520, -1] = -9999
    log.iloc[600:610, 0] = np.nan
    return log.to_csv()


def with_spikes(log):
    log.iloc[[200, 400, 700], -1] = 9.99
    return log.to_csv()


def retitled(title, factor=1.0):
    def text(log):
        return (
            log.assign(mass_flow=factor * log["mass_flow"])
            .rename(columns={"mass_flow": title})
            .to_csv()
        )

    return text


def as_volume(log):
    flow = 3600 * log["mass_flow"] * 287.05 * (log["room_temperature"] + 273.15) / 101_325
    return log.drop(columns="mass_flow").assign(**{"Airflow [m³/h]": flow}).to_csv()


@pytest.mark.parametrize(
    ("saved", "columns"),
    [
        (lambda log: ("Rig 2\n\n" + log.to_csv(sep=";", decimal=",")).encode("utf-16"), None),
        (with_gaps, None),
        (with_spikes, None),
        (retitled("Mass flow rate (kg/h)", 3600), None),
        (retitled("MASS_FLOW_g_s", 1000), None),
        (retitled("Ch 4", 3600), {"Ch 4": "mass_flow (kg/h)"}),
        (as_volume, None),
        (
            as_campbell,
            {
                "Sun_Avg": "irradiance",
                "Out_Avg": "ambient_temperature",
                "In_Avg": "room_temperature",
            },
        ),
    ],
)
def test_a_log_as_people_save_it_gives_the_same_key(tmp_path, saved, columns):
    text = saved(clean_log("mass_flow", inlet_loss=2.2))
    found = without_files(tmp_path, design(**RIG), ["inlet_loss"], text, columns)
    assert found.fit.values["inlet_loss"] == pytest.approx(2.2, rel=0.003)


def test_the_channels_air_is_told_from_the_outdoor_air(tmp_path):
    log = clean_log("air_temperature", **HIDDEN)
    found = without_files(tmp_path, design(**RIG | HIDDEN), [], log.to_csv())
    assert found.errors("air_temperature")["as_designed"]["rmse"] < 0.01


def test_a_cooler_on_a_bench_needs_no_weather(tmp_path):
    times = pd.date_range("2026-03-02 09:00", periods=200, freq="min", name="time")
    wave = np.sin(np.arange(200) / 9)
    log = pd.DataFrame({"mass_flow": 0.05 + 0.03 * wave, "inlet_temperature": 30 - 3 * wave}, times)
    given = {"device": [{"type": "tube_bank", "water_draw": 1.0}]}
    with solarchimney.Stepper(given, parameters={"tube_length": 0.7}) as cooler:
        for time, row in log.iterrows():
            cooler.set(**row[["mass_flow", "inlet_temperature"]])
            cooler.step(60)
            log.loc[time, ["outlet_temperature", "pressure_drop"]] = (
                cooler["outlet_temperature"],
                cooler["pressure_drop"],
            )
    content = calibrated(tmp_path, log, ["tube_length"], given)
    assert values(content) == pytest.approx({"tube_length": 0.7}, rel=0.01)
    assert content["warnings"] == []
    assert read_design(tmp_path / "out/calibrated.toml").devices[0].model.given[
        "tube_length"
    ] == pytest.approx(0.7, rel=0.01)


def test_one_of_two_chimneys_is_fitted_with_their_inlet(tmp_path):
    def room(**inlet):
        first = {
            "type": "single_channel",
            "name": "a",
            "inlet": {"type": "air_heater", "width": 2, "gap": 0.1} | inlet,
        }
        return {"chimney": [first | RIG, {"type": "single_channel", "name": "b"} | RIG]}

    weather = clean_log().iloc[:300]
    table = solarchimney.simulate(room(convection_factor=1.4), weather, reruns=False)
    log = weather.assign(**{"inlet.outlet_temperature": table["b.inlet.outlet_temperature"]})
    with pytest.raises(solarchimney.InputError, match="--chimney"):
        calibrated(tmp_path, log, ["inlet.convection_factor"], room())
    content = calibrated(tmp_path, log, ["inlet.convection_factor"], room(), chimney="b")
    assert values(content) == pytest.approx({"inlet.convection_factor": 1.4}, rel=0.01)
    later = solarchimney.simulate(tmp_path / "out/calibrated.toml", CHICAGO, period="06-01:06-01")
    ranges = later.attrs["summary"]["chimneys"]["a"]["uncertainty"]["ranges"]
    assert ranges["inlet.convection_factor"]["value"] == pytest.approx(1.4, rel=0.01)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (
            lambda log: log.drop(columns="mass_flow"),
            (),
            r"log.csv, line 1: no column holds a result",
        ),
        (lambda log: log.drop(columns="irradiance"), (), "no column holds sunlight"),
        (lambda log: log.assign(mass_flow=np.nan), (), "no row has both"),
        (lambda log: log.assign(mdot=1.0), (), "both mean mass_flow"),
        (lambda log: log.iloc[:30], ("--fit", "gap"), "this needs 48"),
        (lambda log: log, ("--fit", "inletloss"), 'Did you mean "inlet_loss"'),
        (lambda log: log, ("--fit", "tilt"), "decides the sun"),
        (lambda log: log, ("--fit", "pane_spacing"), "nothing that was measured depends on"),
        (lambda log: log.assign(mass_flow=3600 * log["mass_flow"]), ("--fit", "gap"), "kg/h"),
        (lambda log: log.assign(mass_flow=-log["mass_flow"]), ("--fit", "gap"), "is positive"),
        (lambda log: log, ("--fit", "material"), "is not a number"),
        (lambda log: log, ("--columns", "mass_flow=mas_flow"), 'Did you mean "mass_flow"'),
        (lambda log: log.rename(columns={"mass_flow": "mass_flow (lb/h)"}), (), "is not known"),
    ],
)
def test_bad_input_is_refused(tmp_path, change, options, message):
    change(clean_log("mass_flow")).to_csv(tmp_path / "log.csv")
    (tmp_path / "d.toml").write_text('[[chimney]]\ntype = "single_channel"\n')
    done = command(
        "calibrate", tmp_path / "d.toml", tmp_path / "log.csv", "-o", tmp_path / "out", *options
    )
    assert done.status == 2
    assert re.search(message, done.err)


def test_a_design_is_not_replaced_by_its_calibration(tmp_path):
    (tmp_path / "calibrated.toml").write_text('[[chimney]]\ntype = "single_channel"\n')
    with pytest.raises(solarchimney.InputError, match="would replace this file"):
        solarchimney.calibrate(tmp_path / "calibrated.toml", "log.csv", tmp_path, fit="gap")
