"""The shared laws, each against an independent tool or an analytic case."""

import cmath
import math

import fluids
import ht
import numpy as np
import pvlib
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st

from solarchimney_fmu.physics import (
    air,
    conduction,
    convection,
    flow,
    materials,
    moisture,
    optics,
    radiation,
)
from solarchimney_fmu.physics.smooth import ramp


@pytest.mark.parametrize("celsius", range(-30, 151, 20))
def test_air_is_within_one_and_a_half_percent_of_coolprop(celsius):
    ours = {
        "D": air.density(celsius),
        "V": air.viscosity(celsius),
        "L": air.conductivity(celsius),
        "C": air.SPECIFIC_HEAT,
        "Prandtl": air.PRANDTL,
    }
    theirs = {key: PropsSI(key, "T", celsius + 273.15, "P", 101325, "Air") for key in ours}
    assert ours == pytest.approx(theirs, rel=0.015)


@pytest.mark.parametrize("celsius", [1, 10, 25, 45])
def test_saturation_pressure_matches_coolprop(celsius):
    expected = PropsSI("P", "T", celsius + 273.15, "Q", 0, "Water")
    assert moisture.saturation_pressure(celsius) == pytest.approx(expected, rel=0.004)


@pytest.mark.parametrize("rayleigh", [1e2, 1e6, 1e9, 1e12])
def test_plate_convection_matches_ht(rayleigh):
    expected = ht.Nu_vertical_plate_Churchill(air.PRANDTL, rayleigh / air.PRANDTL)
    assert convection.churchill_chu(rayleigh) == pytest.approx(expected)


def test_friction_meets_the_laminar_and_the_turbulent_law():
    assert flow.darcy_factor(200) == pytest.approx(96 / 200, rel=0.002)
    assert flow.darcy_factor(5e4) == pytest.approx(fluids.friction_factor(5e4), rel=0.02)


@pytest.mark.parametrize("angle", [0, 30, 60, 75, 85])
def test_glass_passes_light_as_pvlib_says(angle):
    """pvlib counts one face and no inner reflections, so its second face is put in by hand."""
    no_absorption = optics.cover(angle, 0.0, panes=1).transmitted
    incidence = math.radians(angle) + 1e-9
    refraction = math.asin(math.sin(incidence) / 1.526)
    faces = [
        f(refraction - incidence) ** 2 / f(refraction + incidence) ** 2
        for f in (math.sin, math.tan)
    ]
    assert no_absorption == pytest.approx(np.mean([(1 - r) / (1 + r) for r in faces]))
    at_normal = 1 - (0.526 / 2.526) ** 2
    assert 1 - np.mean(faces) == pytest.approx(at_normal * pvlib.iam.physical(angle, K=0), rel=1e-6)


@given(st.floats(0, 180), st.floats(0, 1), st.sampled_from([1, 2]))
def test_glass_loses_no_light(angle, depth, panes):
    cover = optics.cover(angle, depth, panes)
    shares = [cover.transmitted, cover.reflected, *cover.absorbed]
    assert sum(shares) == pytest.approx(1)
    assert min(shares) > -1e-12


def test_view_factor_matches_the_thesis_and_its_limit():
    assert radiation.view_factor(1, 1, 0.35) == pytest.approx(0.5321, abs=0.005)
    assert radiation.view_factor(1, 1, 1) == pytest.approx(0.1998, abs=1e-4)  # opposite cube faces
    assert radiation.view_factor(100, 100, 0.01) == pytest.approx(1, abs=1e-3)


def test_four_nodes_follow_the_daily_wave_in_a_concrete_wall():
    solid, thickness, frequency = materials.CONCRETE, 0.1, 2 * math.pi / 86400
    wave = cmath.sqrt(1j * frequency * solid.density * solid.specific_heat / solid.conductivity)
    exact = solid.conductivity * wave * cmath.tanh(wave * thickness)  # with an insulated back
    gains = np.array(
        [conduction.node_gains(unit, solid.conductivity / thickness, 0, 0) for unit in np.eye(4)]
    )
    stores = np.diag(conduction.NODE_SHARES) * solid.density * solid.specific_heat * thickness
    admittance = 1 / np.linalg.solve(1j * frequency * stores - gains.T, [1, 0, 0, 0])[0]
    assert abs(admittance / exact - 1) < 0.04


def test_leaving_temperature_is_that_of_the_exponential_profile():
    units, wall, entering = 1.3, 50, 20
    mean = wall - (wall - entering) * (1 - math.exp(-units)) / units
    leaving = convection.leaving_temperature(mean, wall, units * air.SPECIFIC_HEAT * 0.1, 0.1)
    assert leaving == pytest.approx(wall - (wall - entering) * math.exp(-units), abs=1e-3)


@given(st.floats(-5, 5))
def test_losses_are_odd_in_the_flow(mass_flow):
    assert flow.local_loss(mass_flow, 2, 0.3, 1.2) == -flow.local_loss(-mass_flow, 2, 0.3, 1.2)


def test_ramp_has_no_jump_in_value_or_slope():
    values = np.array([float(ramp(position)) for position in np.linspace(-0.2, 1.2, 1401)])
    assert (values[0], values[-1]) == (0, 1)
    assert np.abs(np.diff(values, 2)).max() < 2e-5
