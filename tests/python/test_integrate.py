"""`integrate` against closed forms: Gradshteyn and Ryzhik, 6.532, 6.561, 6.611, 6.623 and 6.631."""

import re

import numpy as np
import pytest
from numpy import exp, sqrt
from scipy.special import gamma, j1, k0

from fasthankel import HankelWarning, integrate

K = np.geomspace(0.01, 10, 301)
PAIRS = {
    "e^-r": (0, lambda r: exp(-r), lambda k: (1 + k**2) ** -1.5),
    "e^-r / r": (0, lambda r: exp(-r) / r, lambda k: (1 + k**2) ** -0.5),
    "1 / (1 + r^2)": (0, lambda r: 1 / (1 + r**2), k0),
    "1 / r": (0, lambda r: 1 / r, lambda k: 1 / k),
    "r": (0, lambda r: r, lambda k: -(k**-3.0)),
    "1, order 1": (1, lambda r: 1, lambda k: k**-2.0),
    "e^-r, order 1": (1, lambda r: exp(-r), lambda k: k * (1 + k**2) ** -1.5),
    "nearly divergent": (
        0,
        lambda r: r**-1.9,
        lambda k: gamma(0.05) / gamma(0.95) / 2**0.9 / k**0.1,
    ),
    "complex": (0, lambda r: exp(-(1 + 3j) * r) / r, lambda k: 1 / sqrt((1 + 3j) ** 2 + k**2)),
    "far from 1 / k": (0, lambda r: exp(-1e12 * r), lambda k: 1e12 * (1e24 + k**2) ** -1.5),
    "inf / inf far out": (0, lambda r: exp(r) / exp(2 * r), lambda k: (1 + k**2) ** -1.5),
}


@pytest.mark.parametrize("k", [K, np.linspace(0.3, 7, 23), 0.01, 10.0], ids=range(4))
@pytest.mark.parametrize("name", PAIRS)
def test_the_tolerance_is_met_and_the_estimate_covers_the_error(name, k):
    order, f, exact = PAIRS[name]
    values, errors = integrate(f, k, order=order)
    assert np.shape(values) == np.shape(errors) == np.shape(k)
    assert np.all(np.abs(values - exact(k)) <= errors)
    assert np.all(errors <= 1e-10 * np.abs(values))


@pytest.mark.parametrize(
    ("f", "k", "exact"),
    [
        (lambda r: r < 1, K, j1(K) / K),
        # No grid resolves this edge, so they all agree on the transform of 1 / r alone.
        (lambda r: 1 / r + 1e-6 * (r < 1e5), 10, 0.1 + 0.01 * j1(1e6)),
    ],
    ids=["disc", "far edge"],
)
def test_a_hard_edge_warns(f, k, exact):
    with pytest.warns(HankelWarning, match="tolerance is not met"):
        values, errors = integrate(f, k)
    assert np.all(np.abs(values - exact) <= errors)


def test_a_loose_tolerance_is_met_on_a_disc():
    value, error = integrate(lambda r: r < 1, 1, rtol=0.05)
    assert abs(value - j1(1)) <= error <= 0.05 * value


def test_values_below_the_rounding_need_the_advised_atol():
    with pytest.warns(HankelWarning) as found:
        integrate(lambda r: exp(-(r**2) / 2), K)
    atol = float(re.search(r"atol=(\S+)\.", str(found[0].message))[1])
    values, errors = integrate(lambda r: exp(-(r**2) / 2), K, atol=atol)
    assert atol < 1e-14 and np.all(np.abs(values - exp(-(K**2) / 2)) <= errors)


def test_several_functions_in_three_dimensions_from_k_0():
    a, k = np.array([1.0, 2.0]), np.array([0, 0.5, 3])
    values, _ = integrate(lambda r: exp(-np.outer(r, a)), k, axis=0, dim=3, convention="fourier")
    assert np.allclose(values, 8 * np.pi * a / (a**2 + k[:, None] ** 2) ** 2, rtol=1e-10, atol=0)


def test_a_function_that_is_never_seen_warns():
    with pytest.warns(HankelWarning, match="0 at every r"):
        assert integrate(lambda r: exp(-(((r - 5) / 1e-9) ** 2)), 1) == (0, 0)


@pytest.mark.parametrize(
    ("f", "k", "message"),
    [
        (lambda r: sqrt(1 - r**2), 1, r"not finite at r = 1\.0"),
        (lambda r: r * np.nan, 1, "not finite"),
        (lambda r: r**-2.5, 1, "cannot be integrated at r = 0"),
        (lambda r: 1 / r, [0, 1], "diverge at k = 0"),
        (lambda r: r[1:], 1, "a value for each r"),
    ],
)
def test_what_has_no_integral_is_refused(f, k, message):
    with pytest.raises(ValueError, match=message):
        integrate(f, k)
