"""`--dim 1`, whose kernel does not decay, against exact integrals and sums."""

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from recipes import integrals
from recipes.arrays import call, call_on_table
from recipes.integrals import Kernel

FROM_ZERO = [0, 0.3, 0.5, 1.1, 2.0]
DECADES = [1e-9, 3e-6, 1e-4, 2e-3, 0.1, 0.1001, 7]
FREQUENCIES = [3e3, 0, 1e-9, 0.02, 1.3, 17, 160, 4e5, 1e11]

# No Bessel sum can be asked for a smaller absolute error.
SUM_FLOOR = 2e-15


@pytest.mark.parametrize("rule", ["spline", "linear", "trapezoid"])
@pytest.mark.parametrize(
    ("r", "order", "power"),
    [
        (FROM_ZERO, 0, 0),
        (FROM_ZERO, 1, 0),
        (FROM_ZERO, 0.5, 1),
        (DECADES, 0, 0),
        (DECADES, 2.25, 0),
    ],
)
def test_rough_tables(r, order, power, rule):
    """Sums this small are direct, so their errors do not grow with kr."""
    f = np.random.default_rng(1).uniform(-1, 1, len(r))
    exact = integrals.transform(r, f, FREQUENCIES, Kernel(order, 1, power), rule)
    size = max(*np.abs(exact), np.trapezoid(abs(f) * np.power(r, power), r))
    options = ["--dim", 1, "--order", order, "--power", power, "--rule", rule, "--check=all"]
    ours = call_on_table("transform", *options, r=r, f=f, at=FREQUENCIES)
    assert_allclose(ours, exact, rtol=0, atol=1e-14 * size)


@pytest.mark.parametrize(("order", "power"), [(0, -0.9), (1, -1), (1, -1.9), (200, 0)])
def test_negative_powers_and_a_high_order(order, power):
    f = np.random.default_rng(2).uniform(-1, 1, len(FROM_ZERO))
    at = [0, 1e-9, 1.3, 90, 160, 4e5]
    exact = integrals.transform(FROM_ZERO, f, at, Kernel(order, 1, power), "spline")
    options = ["--dim", 1, "--order", order, f"--power={power}", "--rule=spline", "--check=all"]
    ours = call_on_table("transform", *options, r=FROM_ZERO, f=f, at=at)
    assert_allclose(ours, exact, rtol=0, atol=1e-14 * max(1, *np.abs(exact)))


@pytest.mark.parametrize("epsilon", [1e-15, 1e-11, 1e-6, 1e-1])
@pytest.mark.parametrize("order", [0, 1])
@pytest.mark.parametrize("rule", ["linear", "trapezoid"])
def test_one_row_of_a_fast_sum_at_large_kr(rule, order, epsilon):
    """Rows and frequencies are short binary fractions, so NumPy's phases are exact. The broken line
    through a unit vector is a hat, which multiplies the trapezoid's result by a squared sinc."""
    count, step = 4099, 2.0**-12
    r = 1 + step * np.arange(count)
    k = 2.0**20 + 2.0 * np.arange(count)
    row = 2731
    f = np.eye(1, count, row)[0]
    exact = np.sqrt(2 / np.pi) * step * (np.sin if order else np.cos)(k * r[row])
    if rule == "linear":
        exact *= (np.sin(k * step / 2) / (k * step / 2)) ** 2
    options = ["--dim", 1, "--order", order, "--rule", rule, "-e", epsilon, "--check"]
    ours = call_on_table("transform", *options, "--method", "multilevel", r=r, f=f, at=k)
    bound = step * max(epsilon, SUM_FLOOR * np.sqrt(k[-1] * r[row]))
    assert_allclose(ours, exact, rtol=0, atol=bound)


@pytest.mark.parametrize("epsilon", [1e-15, 1e-8, 1e-2])
@pytest.mark.parametrize("order", [0, 1])
def test_a_logarithmic_table_in_fast_sums(order, epsilon):
    """A straight line is its own spline, and has a closed form."""
    r = np.concatenate([[0], np.geomspace(1e-8, 1, 1009)])
    k = np.concatenate([[0], np.geomspace(1e-3, 1e7, 1200)])
    exact = integrals.transform([0, 1], [1, 0], k[::20], Kernel(order, 1, 0), "linear")
    options = ["--dim", 1, "--order", order, "-e", epsilon, "--method", "multilevel", "--check"]
    ours = call_on_table("transform", *options, r=r, f=1 - r, at=k)
    assert_allclose(ours[::20], exact, rtol=0, atol=max(epsilon, 1e-14) / 2)


@pytest.mark.parametrize("order", [0.5, 2.25])
def test_qdht_at_other_orders(order):
    count, mu = 13, order - 0.5
    f = np.random.default_rng(3).uniform(-1, 1, count)
    with mp.workdps(30):
        *roots, edge = [mp.besseljzero(mu, n + 1) for n in range(count + 1)]
        weights = [2 / (edge * mp.besselj(mu + 1, j)) ** 2 * mp.sqrt(edge / j) for j in roots]
        terms = list(zip(weights, f, roots, strict=True))
        exact = [
            float(mp.sqrt(k) * sum(w * y * mp.besselj(mu, k * j / edge) for w, y, j in terms))
            for k in roots
        ]
    ours = call("qdht", "--dim", 1, "--order", order, "--check=all", data=f)
    assert_allclose(ours, exact, rtol=0, atol=2e-15 * abs(f).mean())
