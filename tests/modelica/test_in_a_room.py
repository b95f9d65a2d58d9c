"""Components connected to rooms and to weather."""

import fmpy
import numpy as np
import pandas as pd
import pvlib
import pytest
from fmpy.fmi2 import FMU2Model
from scipy.integrate import solve_ivp
from scipy.interpolate import PchipInterpolator

import solarchimney
from modelica_tools import HELD_ROOM, in_openmodelica, in_rumoca, library, still_air, write_trial
from support import CHICAGO, design, model, steady

HEATED = design(
    stack_height=1,
    control={"type": "flow", "target_flow": 0.02},
    inlet={"type": "air_heater", "width": 1.5, "gap": 0.08},
)
SPECIFIC_HEAT = 1006


class ExampleByHand:
    """The FMU and the example's room of 9 m2, as one system for SciPy."""

    def __init__(self, path, recorded, folder):
        described = fmpy.read_model_description(path)
        self.fmu = FMU2Model(
            guid=described.guid,
            unzipDirectory=fmpy.extract(path, folder),
            modelIdentifier=described.modelExchange.modelIdentifier,
        )
        self.at = {v.name: v.valueReference for v in described.modelVariables}
        inputs = [v.name for v in described.modelVariables if v.causality == "input"]
        self.given = [name for name in inputs if name != "room_temperature"]
        columns = ["chimney.core." + name.replace(".", "_") for name in self.given]
        self.weather = PchipInterpolator(recorded.index, recorded[columns])
        self.start = np.full(2 + described.numberOfContinuousStates, 22.0)
        self.fmu.instantiate()
        self.fmu.setupExperiment(startTime=0)
        self.fmu.enterInitializationMode()
        self._set_inputs(0, 22)
        self.fmu.exitInitializationMode()
        self.fmu.newDiscreteStates()
        self.fmu.enterContinuousTimeMode()
        self.fmu.getContinuousStates(*self._of_fmu(self.start))

    @staticmethod
    def _of_fmu(values):
        return np.ctypeslib.as_ctypes(values[2:]), len(values) - 2

    def _set_inputs(self, time, air):
        places = [self.at[name] for name in (*self.given, "room_temperature")]
        self.fmu.setReal(places, [*self.weather(time), air])

    def read(self, time, states, *names):
        self.fmu.setTime(time)
        self._set_inputs(time, states[0])
        self.fmu.setContinuousStates(*self._of_fmu(states.copy()))
        return self.fmu.getReal([self.at[name] for name in names])

    def rates(self, time, states):
        names = ["mass_flow", "supply_temperature", "back_heat_flow", "ambient_temperature"]
        flow, supply, back, outdoors = self.read(time, states, *names)
        air, fabric, rates = *states[:2], np.empty_like(states)
        self.fmu.getDerivatives(*self._of_fmu(rates))
        gain = abs(flow) * SPECIFIC_HEAT * (supply - air) + back
        rates[0] = (gain / 9 + 15 + 15 * (fabric - air)) / 10_000
        rates[1] = (15 * (air - fabric) + outdoors - fabric) / 165_000
        return rates


def test_the_example_is_the_fmu_in_the_same_room_in_frost_and_heat(tmp_path):
    (fmu,) = solarchimney.build(HEATED, tmp_path)
    solarchimney.build(HEATED, tmp_path, modelica=True)
    simulate = in_rumoca(tmp_path, "SolarChimney.Examples.Room")
    for outdoors in (-10, 35):
        recorded = simulate(14 * 3600, 60, **{"weather.mean_temperature": outdoors + 273.15})
        ours = recorded.iloc[60::60]
        theirs = ExampleByHand(fmu, recorded, tmp_path / f"{outdoors}")
        span = (0, ours.index[-1])
        path = solve_ivp(
            theirs.rates, span, theirs.start, "LSODA", ours.index, rtol=1e-7, atol=1e-8
        )
        flow = [theirs.read(*at, "mass_flow")[0] for at in zip(path.t, path.y.T, strict=True)]
        assert ours["chimney.core.ambient_temperature"].median() == pytest.approx(outdoors, abs=3)
        assert np.abs(flow).max() > 0.005
        assert list(ours["chimney.mass_flow"]) == pytest.approx(flow, abs=np.abs(flow).max() / 1e3)
        assert list(ours["room.temperature"] - 273.15) == pytest.approx(path.y[0], rel=1e-3)


def test_two_chimneys_on_one_opening_give_the_room_the_heat_of_its_air_once(tmp_path):
    """By symmetry, each is one chimney on half of the opening."""
    keys = still_air(600, 10) + ", other_chimneys=1"
    body = f"""{HELD_ROOM} Held room, surfaces;
        SolarChimney.South one({keys}), other({keys}, use_radiant_port=true, radiant_share=0.25);
        equation
        connect(one.heat_port, room.port); connect(other.heat_port, room.port);
        connect(other.radiant_port, surfaces.port);
        connect(one.mass_flow, other.other_chimney_flows[1]);
        connect(other.mass_flow, one.other_chimney_flows[1]);"""
    write_trial(design(opening_area=0.2), tmp_path, body)
    found = in_rumoca(tmp_path)(36 * 3600, 36 * 3600).iloc[-1]
    conditions = {"irradiance": 600, "ambient_temperature": 10, "room_temperature": 24}
    half = steady(model(opening_area=0.1), wind_speed=0, **conditions)
    cooling = 2 * half["mass_flow"] * SPECIFIC_HEAT * (10 - 24)
    assert found["one.mass_flow"] == pytest.approx(half["mass_flow"], rel=1e-3)
    assert found["surfaces.port.Q_flow"] == pytest.approx(0.25 * half["back_heat_flow"], rel=1e-3)
    assert found["room.port.Q_flow"] == pytest.approx(
        cooling + 1.75 * half["back_heat_flow"], rel=1e-3
    )


@pytest.mark.slow
def test_the_standard_librarys_heat_capacitor_cools_as_its_time_constant_says(tmp_path):
    """A fan blows air through a dry pad, so the capacitor nears outdoors exponentially."""
    body = """Modelica.Thermal.HeatTransfer.Components.HeatCapacitor
          room(C=1e6, T(start=303.15, fixed=true));
        Modelica.Blocks.Sources.Constant outdoors(k=283.15);
        SolarChimney.South fan(use_weather_bus=false, use_heat_port=true, mass_flow=0.1,
          use_ambient_temperature_in=false, use_inlet_humidity_ratio_in=false);
        equation connect(fan.heat_port, room.port); connect(outdoors.y, fan.inlet_temperature_in);
        """
    write_trial(design(type="evaporative_pad", mass_flow=0.1), tmp_path, body)
    found = in_rumoca(tmp_path, libraries=[library("Modelica")])(6 * 3600, 3600)["room.T"]
    expected = 283.15 + 20 * np.exp(-0.1 * SPECIFIC_HEAT * found.index / 1e6)
    np.testing.assert_allclose(found, expected, atol=1e-3)


@pytest.mark.slow
def test_the_heat_capacitor_settles_where_a_chimney_carries_off_its_gain(tmp_path):
    body = f"""import Modelica.Thermal.HeatTransfer;
        HeatTransfer.Components.HeatCapacitor room(C=1e5, T(start=293.15, fixed=true));
        HeatTransfer.Sources.FixedHeatFlow gain(Q_flow=500);
        SolarChimney.South south({still_air(600, 10)});
        equation connect(south.heat_port, room.port); connect(gain.port, room.port);"""
    write_trial(design(), tmp_path, body)
    simulate = in_rumoca(tmp_path, libraries=[library("Modelica")])
    room = simulate(86400, 86400)["room.T"].iloc[-1] - 273.15
    fmu = steady(
        model(), irradiance=600, ambient_temperature=10, wind_speed=0, room_temperature=room
    )
    carried = fmu["mass_flow"] * SPECIFIC_HEAT * (room - 10) - fmu["back_heat_flow"]
    assert carried == pytest.approx(500, rel=1e-3)


def test_the_sun_on_a_plane_is_pvlibs(tmp_path):
    """Each second of the trial is one hour of Chicago's year, drawn from those in daylight."""
    weather = pvlib.iotools.read_epw(CHICAGO)[0].reset_index(drop=True)
    day, latitude = weather.index // 24 + 1, np.radians(42)
    declination = pvlib.solarposition.declination_cooper69(day)
    hour_angle = np.radians(15 * (weather["hour"] - 12.5))
    zenith = pvlib.solarposition.solar_zenith_analytical(latitude, hour_angle, declination)
    azimuth = pvlib.solarposition.solar_azimuth_analytical(
        latitude, hour_angle, declination, zenith
    )
    # Ours blends Perez's classes of clearness within 0.5 % of their edges, where pvlib jumps.
    clearness = 1 + weather["dni"] / weather["dhi"] / (1 + 1.041 * zenith**3)
    edges = np.array([1.065, 1.23, 1.5, 1.95, 2.8, 4.5, 6.2])
    in_a_class = (abs(clearness.to_numpy()[:, None] / edges - 1) > 0.005).all(axis=1)
    hours = pd.DataFrame(
        {"direct_normal": weather["dni"], "diffuse_horizontal": weather["dhi"], "day": day}
        | {"global_horizontal": weather["ghi"], "declination": declination}
        | {"hour_angle": hour_angle}
    )[in_a_class & (np.degrees(zenith) < 85)].sample(30, random_state=0)
    zenith, azimuth = (np.degrees(angle[hours.index]) for angle in (zenith, azimuth))
    peak = "({1})*noEvent(max(1 - abs(time - {0}), 0))"
    signals = ", ".join(
        f"{name}=" + " + ".join(peak.format(*at) for at in enumerate(column))
        for name, column in hours.items()
    )
    planes = {"south": (90, 180), "roof": (30, 110), "north": (90, 350)}
    body = "".join(
        f"SolarChimney.Weather.Sunlight {name}(tilt={np.radians(tilt)}, "
        f"azimuth={np.radians(facing)}, albedo=0.3, latitude={latitude}, {signals});"
        for name, (tilt, facing) in planes.items()
    )
    write_trial(design(), tmp_path, body)
    found = in_rumoca(tmp_path)(len(hours) - 1, 1)
    for name, plane in planes.items():
        expected = pvlib.irradiance.get_total_irradiance(
            *(*plane, zenith, azimuth, hours["direct_normal"]),
            *(hours["global_horizontal"], hours["diffuse_horizontal"]),
            dni_extra=pvlib.irradiance.get_extra_radiation(hours["day"], method="asce"),
            albedo=0.3,
            model="perez",
        )
        beam = found[f"{name}.irradiance"] * found[f"{name}.beam_fraction"]
        angle = pvlib.irradiance.aoi(*plane, zenith, azimuth)
        np.testing.assert_allclose(found[f"{name}.irradiance"], expected["poa_global"], rtol=1e-3)
        np.testing.assert_allclose(beam, expected["poa_direct"], atol=0.01)
        np.testing.assert_allclose(np.degrees(found[f"{name}.incidence_angle"]), angle, atol=1e-4)


@pytest.mark.slow
def test_a_timetable_holds_all_year_in_openmodelica(tmp_path):
    """With `floor` in an equation, it would stop after 128 days."""
    timed = design(control={"type": "schedule", "open_hour": 7, "close_hour": 16.5})
    write_trial(timed, tmp_path, "extends SolarChimney.Examples.Room;")
    found, _ = in_openmodelica(tmp_path, 365 * 86400, 900, tolerance=1e-6)
    daily = found["chimney.damper_position"].to_numpy()[1:].reshape(365, -1).mean(axis=1)
    np.testing.assert_allclose(daily, (16.5 - 7) / 24, atol=0.002)
