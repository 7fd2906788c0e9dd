"""Every rule, tail and physical task at orders to 10,000, against closed forms."""

import io

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from recipes.arrays import call
from scipy.special import jv

from support import program
from table.command import as_npy, listed, transform


def mode(order, r):
    """r^v exp(-r^2 / 2) over its peak, which is its own transform in any dimension."""
    u = np.asarray(r) ** 2 / order - 1
    with np.errstate(divide="ignore"):
        return np.exp(order / 2 * (np.log1p(u) - u))


def screened(order, k):
    """The transform of exp(-r) / r."""
    return np.exp(-order * np.arcsinh(1 / k)) / np.hypot(1, k)


@pytest.mark.parametrize("order", [100, 1000.5, 10000])
def test_the_log_rule_keeps_twelve_digits(order):
    r = np.logspace(-6, 6, 481)
    at = f"log:{order / 10}:{100 * order}:301"
    options = ["--tails", "power", "--order", order, "--at", at, "--check", "--estimate"]
    found = transform(r, np.exp(-r) / r, *options)
    assert_allclose(found.value, screened(order, found.k), rtol=1e-12)
    assert np.all(abs(found.value - screened(order, found.k)) <= found.columns[1])
    assert len(found.notes) == 1 and "check passed" in found.notes[0]


@pytest.mark.parametrize(
    "spec, orders", [("9:400", np.arange(9, 401)), ("9800.1:1e4:2", 9800.1 + 2 * np.arange(100))]
)
def test_a_sweep_keeps_them_too(spec, orders):
    r = np.logspace(-6, 6, 481)
    at = orders[-1] * np.array([0.1, 0.7, 3])
    found = transform(r, np.exp(-r) / r, "--tails", "power", "--order", spec, "--at", listed(at))
    assert_allclose(found.columns, screened(orders[:, None], at), rtol=2e-12)


def test_a_sweep_over_uneven_rows_in_many_dimensions():
    """r^v exp(-r^2 / 2) again, a column for each order."""
    orders = np.arange(20, 60, 4)
    r = np.geomspace(0.5, 20, 700) * (1 + 1e-3 * np.sin(np.arange(700)))
    k = np.linspace(2, 11, 10)
    table = np.column_stack([r, mode(orders, r[:, None])])
    options = ["--rule=log", "--dim=30", "--order=20:56:4", "--check=2"]
    found = call("transform", *options, data=table, at=k)[:, 1:]
    assert_allclose(found, mode(orders, k[:, None]), rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    "order, dimension, rule, power",
    [
        (255, 3, "spline", 3),
        (256, 4, "spline", 2),
        (310, 1, "linear", 0),
        (1000.5, 20, "linear", 1),
        (10000, 2, "spline", 1),
    ],
)
def test_a_power_with_its_own_tails(order, dimension, rule, power):
    """The rule is exact, so this tests the arithmetic to its bound (DLMF 10.22.43). The points run
    from below the turn to where the end-point series takes over."""
    r = np.geomspace(0.1, 1, 9)
    at = f"log:{order / 100}:{order * 3000}:13"
    options = ["--order", order, "--dim", dimension, "--rule", rule, "--tails", power]
    found = transform(r, r**power, *options, "--at", at, "--check=3")
    with mp.workdps(30):
        alpha, s = mp.mpf(dimension) / 2 - 1, power + dimension - 1
        whole = 2 ** (s - alpha) * mp.gammaprod(
            [(order + s + 1) / 2], [(order - s + 1) / 2 + alpha]
        )
        size = float(mp.mpf(order) ** -alpha) / (s + 1)
    assert_allclose(found.value, float(whole) * found.k ** (-s - 1.0), 1e-13, 1e-14 * size)


@pytest.mark.parametrize("order, dimension", [(56, 402), (57, 402), (256, 2), (257, 2), (257, 3)])
def test_either_side_of_the_order_where_the_kernel_starts_as_zero(order, dimension):
    """The integral of the kernel up to r = 1, from its series. The kernel's size is turn^-alpha."""
    k = np.array([100.0, 150, 165, 190, 195, 200, 260, 400])
    options = ["--order", order, "--dim", dimension, "--power=0", "--scale=1e300"]
    found = transform(np.array([0.0, 1]), np.ones(2), *options, "--at", listed(k))
    alpha = mp.mpf(dimension) / 2 - 1
    mu, b = order + alpha, mp.mpf(order + 1) / 2
    turn = 2 * mp.gamma(mu + 1) ** (1 / mu)
    exact = [(z / turn) ** order / (2 * b) * mp.hyp1f2(b, b + 1, mu + 1, -z * z / 4) for z in k]
    size = float(1e300 * turn**-alpha)
    assert_allclose(found.value / size, np.array(exact, dtype=float), rtol=0, atol=1e-14)


@pytest.mark.parametrize("order, dimension", [(385, 1), (9990, 5)])
@pytest.mark.parametrize(
    "rule, tails, tolerance",
    [
        ("spline", "origin", 1e-8),
        ("linear", "auto", 1e-4),
        ("trapezoid", "zero", 1e-12),
        ("log", "power", 1e-12),
    ],
)
def test_a_ring_is_its_own_transform(order, dimension, rule, tails, tolerance):
    ring = order**0.5
    r = (np.geomspace if rule == "log" else np.linspace)(ring - 7, ring + 7, 900)
    k = np.r_[0, 1e-3, ring / 2, ring + np.linspace(-3, 3, 5)]
    options = ["--order", order, "--dim", dimension, "--rule", rule, "--tails", tails]
    found = transform(r, mode(order, r), *options, "--at", listed(k), "--check", "--estimate")
    error = abs(found.value - mode(order, k))
    assert error.max() <= tolerance
    assert np.all(error <= found.columns[1] + 1e-12 * mode(order, k))  # f's own rounding
    assert not any("may move" in note for note in found.notes)


def test_a_fitted_exponent_may_be_as_steep_as_the_order():
    """The integral of r^(v+1) J_v(kr) up to 1 is J_(v+1)(k) / k."""
    r, k = np.linspace(0.9995, 1, 50), np.array([990.0, 1010, 1500])
    found = transform(r, r**1000, "--order=1000", "--tails=power,zero", "--at", listed(k))
    assert_allclose(found.value, jv(1001, k) / k, rtol=1e-8)


def test_a_negative_power_vanishes_at_the_origin():
    r, k = np.array([0.0, 1, 2]), np.array([0.0, 150, 300])
    options = ["--order=300", "--power=-2", "--rule=trapezoid", "--at", listed(k)]
    expected = jv(300, k) + jv(300, 2 * k) / 8
    assert_allclose(transform(r, np.ones(3), *options).value, expected, rtol=1e-11)


def test_a_cut_ring_gets_a_note():
    r = np.linspace(90, 101, 300)
    found = transform(r, mode(10000, r), "--order=10000", "--at=lin:95:105:11")
    assert any("has not decayed" in note for note in found.notes)


@pytest.mark.parametrize("rule", ["spline", "linear", "trapezoid", "log"])
def test_deviations(rule):
    """The rows resolve J, so each weighs as in the trapezoid rule, but for those at the ends."""
    order = 10000
    r, k = np.geomspace(0.9, 1.02, 2000), order * np.array([1.0, 1.05])
    sigma = np.sin(np.linspace(0, np.pi, len(r))) ** 2
    options = ["--order", order, "--rule", rule, "--sigma=3", "--at", listed(k), "--to=npy"]
    done = program.run("transform", *options, stdin=as_npy(r, 0 * r, sigma))
    weights = jv(order, np.outer(k, r)) * r * np.gradient(r) * sigma
    found = np.load(io.BytesIO(done.stdout))[:, 2]
    assert_allclose(found, np.linalg.norm(weights, axis=1), rtol=1e-2 if rule == "linear" else 1e-4)


@pytest.mark.parametrize("order, dimension", [(385, 1), (1000.5, 3), (10000, 2)])
def test_the_quasi_discrete_pair(order, dimension):
    options = ["--order", order, "--dim", dimension, "-R", order**0.5 + 8]
    r, k = call("grid", "-N", 600, *options).T
    forward = call("qdht", *options, "--check", data=mode(order, r))
    assert_allclose(forward, mode(order, k), rtol=0, atol=2e-12)
    assert_allclose(call("iqdht", *options, data=forward), mode(order, r), rtol=0, atol=1e-14)
