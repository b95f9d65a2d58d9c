"""The generated C, on one number and on lanes, against CasADi's own evaluation and NumPy."""

import casadi
import numpy as np
import pytest

from solarchimney_fmu.contract.declarations import Input, Output, Parameter
from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.physics import smooth
from solarchimney_fmu.simulation.batch import Run, run_batch

EXPONENTS = (1 / 6, 1 / 5, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 4 / 5, 5 / 6)


def results(laws, **inputs):
    """Of a model whose outputs are these functions of the inputs x and y, and a parameter."""
    outputs = {f"law_{number}": Output("1", "A law") for number in range(len(laws))}

    def equations(self):
        for name, law in zip(outputs, laws, strict=True):
            setattr(self, name, law(self.x, self.y, self.k))

    declared = {name: Input(1, "1", -1e308, 1e308, "An input") for name in "xy"}
    declared |= {"k": Parameter(0.7, "1", 0, 1, "A parameter"), "kind": "laws"}
    run = Run(type("Laws", (Model,), declared | outputs | {"equations": equations})(), inputs, 1)
    ((_, found),) = run_batch([(None, run)])
    np.testing.assert_equal(found, run.alone())
    return [found[name] for name in outputs]


def test_exp_log_and_roots_have_14_digits():
    x = np.concatenate([np.geomspace(1e-300, 1e300, 20_001), np.linspace(0.01, 70, 100_001)])
    y = np.linspace(-700, 700, len(x))
    roots = [lambda x, y, k, e=exponent: smooth.power(x, e) for exponent in EXPONENTS]
    laws = [lambda x, y, k: casadi.exp(y), lambda x, y, k: casadi.log(x), *roots]
    exponential, logarithm, *powers = results(laws, x=x, y=y)
    np.testing.assert_allclose(exponential, np.exp(y), rtol=1e-14)
    np.testing.assert_allclose(logarithm, np.log(x), rtol=1e-14)
    usual = abs(np.log10(x)) < 20  # beyond, the rounding of an exponent such as 1/3 shows
    for exponent, found in zip(EXPONENTS, powers, strict=True):
        np.testing.assert_allclose(found[usual], x[usual] ** exponent, rtol=1e-14)
        np.testing.assert_allclose(found, x**exponent, rtol=1e-13)


def test_they_have_their_limits_and_no_value_where_they_should_have_none():
    def kind_of(value):
        sign = (value > 0) + (value > 1e308) - (value < 0) - (value < -1e308)
        return sign + 9 * (1 - (value <= 1) - (value > 1))

    laws = [
        lambda x, y, k: kind_of(casadi.exp(1000 * x)),
        lambda x, y, k: kind_of(casadi.log(x)),
        lambda x, y, k: kind_of(smooth.power(x, 1 / 3)),
    ]
    assert np.array(results(laws, x=[-1, 0, 2])).tolist() == [[0, 1, 2], [9, -2, 1], [9, 0, 1]]


def test_every_operation_and_regrouped_product_is_what_casadi_gives():
    of_one = (
        *(casadi.sin, casadi.cos, casadi.tan, casadi.asin, casadi.acos, casadi.atan, casadi.tanh),
        *(casadi.sinh, casadi.cosh, casadi.asinh, casadi.atanh, casadi.floor, casadi.ceil),
        *(casadi.fabs, casadi.sign, casadi.log1p, casadi.expm1, casadi.erf, casadi.logic_not),
    )
    of_two = (
        *(casadi.fmin, casadi.fmax, casadi.fmod, casadi.atan2, casadi.hypot, casadi.copysign),
        *(casadi.lt, casadi.le, casadi.eq, casadi.ne, casadi.logic_and, casadi.logic_or),
    )
    laws = [
        *(lambda x, y, k, f=f: f(x) for f in of_one),
        *(lambda x, y, k, f=f: f(x, y) for f in of_two),
        lambda x, y, k: y**x + y**1.7,
        lambda x, y, k: casadi.if_else(x > 0, casadi.log(x), k),
        lambda x, y, k: -(k * x / y) / (2 * casadi.sqrt(k * y) / y**3) ** 2,
        lambda x, y, k: casadi.exp((k * y) * x / (3 * y)) + casadi.cos((k * y) / (3 * y)),
        lambda x, y, k: x / y + k / y + 1 / y,
    ]
    x, y = (grid.ravel() for grid in np.meshgrid([-0.9, -0.5, 0, 0.25, 0.5], [0.25, 0.5, 3]))
    for law, found in zip(laws, results(laws, x=x, y=y), strict=True):
        expected = law(casadi.DM(x), casadi.DM(y), 0.7).full().ravel()
        assert found == pytest.approx(expected, rel=1e-13)
