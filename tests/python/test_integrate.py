"""`integrate` against closed forms: Gradshteyn and Ryzhik, 6.532, 6.561, 6.567, 6.611, 6.623 and
6.631; and Sommerfeld's identity."""

import re

import mpmath as mp
import numpy as np
import pytest
from numpy import cos, exp, hypot, log, sqrt
from scipy.special import gamma, j1, jv, k0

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


def disc(k, radius=1.0):
    return radius * j1(radius * k) / k


def sonine(power):
    """Of (1 - r^2)^power on the unit disc."""
    return lambda k: 2**power * gamma(power + 1) * jv(power + 1, k) / k ** (power + 1)


def sommerfeld(r):
    root = -1j * sqrt(1 - r**2 + 0j)
    return exp(-root) / root


def box(r):
    return exp(-r) + ((r > 2) & (r < 2.03))


def log_disc(k):
    """The derivative of Sonine's integral by its power."""

    def one(x):
        return mp.diff(lambda m: 2**m * mp.gamma(m + 1) * mp.besselj(m + 1, x) / x ** (m + 1), 0)

    return np.array([float(one(mp.mpf(x))) for x in k])


hyp1f2 = np.vectorize(mp.hyp1f2, otypes=[float])
WITH_EDGES = {
    "disc": (lambda r: 1, {"range": (None, 1)}, disc),
    "disc by a break": (lambda r: r < 1, {"breaks": 1}, disc),
    "ring": (lambda r: 1, {"range": (1, 3), "breaks": [3, 1]}, lambda k: disc(k, 3) - disc(k)),
    "wide ring": (lambda r: 1, {"range": (1e-9, 2)}, lambda k: disc(k, 2) - disc(k, 1e-9)),
    "adjacent breaks": (lambda r: 1, {"range": (0, 1), "breaks": [0.3, 0.1 + 0.2]}, disc),
    "narrow box": (
        box,
        {"breaks": [2, 2.03]},
        lambda k: (1 + k**2) ** -1.5 + disc(k, 2.03) - disc(k, 2),
    ),
    "kink": (lambda r: np.maximum(1 - r**2, 0), {"breaks": [1]}, sonine(1)),
    "1 / sqrt": (lambda r: (1 - r**2) ** -0.5, {"range": (0, 1)}, sonine(-0.5)),
    "1 / sqrt outside": (lambda r: (r**2 - 1) ** -0.5, {"range": (1, None)}, lambda k: cos(k) / k),
    "log": (lambda r: log(1 - r**2), {"range": (0, 1)}, log_disc),
    "log at 0": (log, {"range": (0, 1)}, lambda k: -hyp1f2(1, 2, 2, -(k**2) / 4) / 4),
    "Sommerfeld": (sommerfeld, {"breaks": [1]}, lambda k: exp(1j * hypot(1, k)) / hypot(1, k)),
    "cycles": (
        lambda r: 1,
        {"range": (0, 30), "convention": "cycles"},
        lambda k: 2 * np.pi * disc(2 * np.pi * k, 30),
    ),
}


@pytest.mark.parametrize("k", [np.array([5.0]), np.geomspace(0.1, 300, 23)], ids=range(2))
@pytest.mark.parametrize("name", WITH_EDGES)
def test_limits_and_breaks_are_met_and_never_sampled(name, k):
    f, options, exact = WITH_EDGES[name]
    low, high = options.get("range", (None, None))

    def watched(r):
        assert r.min() > (low or 0) and r.max() < (high or np.inf)
        assert not np.isin(options.get("breaks", []), r).any()
        return f(r)

    atol = 1e-10 * np.abs(exact(k)).max()
    values, errors = integrate(watched, k, 0, atol=atol, **options)
    assert np.all(np.abs(values - exact(k)) <= errors) and errors.max() <= atol


@pytest.mark.parametrize("power", [-1 / 3, -0.8])
def test_another_singularity_warns_with_an_estimate_that_covers_it(power):
    with pytest.warns(HankelWarning, match="tolerance is not met"):
        value, error = integrate(lambda r: (1 - r**2) ** power, 2, range=(0, 1))
    assert abs(value - sonine(power)(2)) <= error < 0.01


def test_a_box_of_4_percent_is_seen_wherever_it_is():
    for a in np.geomspace(0.5, 5, 40):
        value, error = integrate(lambda r, a=a: exp(-r) + ((r > a) & (r < 1.04 * a)), 0.3, 0.1)
        assert abs(value - (1.09**-1.5 + disc(0.3, 1.04 * a) - disc(0.3, a))) <= error


@pytest.mark.parametrize("axis", [1, -2])
@pytest.mark.parametrize("paired", [False, True])
def test_orders_on_a_middle_axis(paired, axis):
    """The integral of r^n J_n(kr) r from 0 to 1 is J_(n+1)(k) / k."""
    n, k, sizes = np.array([0, 1, 3])[:, None, None], np.array([0.5, 2])[:, None], np.r_[1, 2j]
    options = {"order": n.ravel(), "paired": paired, "axis": axis, "range": (0, 1)}
    values, _ = integrate(lambda r: r[:, None] ** n * sizes, k[:, 0], **options)
    assert values.shape == (3, 2, 2) if paired else values.shape == (3, 3, 2, 2)
    own = values if paired else values[range(3), range(3)]
    assert np.allclose(own, jv(n + 1, k) / k * sizes, rtol=1e-10, atol=0)


def test_points_that_are_far_apart():
    values, _ = integrate(lambda r: exp(-r), [0, 1e-59, 1])
    assert np.allclose(values, [1, 1, 2**-1.5], rtol=1e-10, atol=0)
    with pytest.warns(HankelWarning):  # so it has climbed to the widest grid
        values, errors = integrate(lambda r: r < 1, [1e-59, 1])
    assert np.all(np.abs(values - [0.5, j1(1)]) <= errors)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"range": (2, 1)}, "from 2.0 to 1.0 is empty, reversed or negative"),
        ({"range": (1, 1)}, "empty"),
        ({"range": (-1, None)}, "negative"),
        ({"range": (0, np.nan)}, "to nan"),
        ({"range": 3}, "must be a pair"),
        ({"range": (0, "1")}, "range must be a real number"),
        ({"range": (0, 1), "breaks": [2]}, "the break 2.0 is outside"),
        ({"breaks": [1, np.inf]}, r"breaks\[1\] is inf"),
        ({"breaks": [1e7]}, "k r is too large"),
        ({"rtol": -1e-3}, "not negative"),
        ({"atol": -1}, "not negative"),
        ({"paired": True}, "needs a list of orders"),
        ({"paired": True, "order": [0, 1]}, "2 orders along the axis before"),
        ({"at": [1e-300, 1]}, "within 1e60 of the others"),
        ({"at": 1e-305}, "from 1e-200"),
        ({"at": 1e305}, "to 1e200"),
        ({"range": (1e-300, 1)}, "each limit"),
    ],
)
def test_bad_keywords_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        integrate(lambda r: exp(-r), **{"at": 1} | options)
