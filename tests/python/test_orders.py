"""Lists of orders, against the same orders one by one."""

import numpy as np
import pytest

import fasthankel
from fasthankel import HankelWarning

ORDERS = [0, 4, 2]
R, K = np.linspace(0, 8, 161), np.linspace(0.5, 3, 5)
F = np.exp(-np.multiply.outer([[1, 1.5, 2], [0.8, 1.2, 1 + 1j]], R**2))  # of shape (2, 3, 161)


def assert_close(result, expected):
    assert np.shape(result) == np.shape(expected)
    assert np.abs(np.subtract(result, expected)).max() <= 1e-12 * np.abs(expected).max()


@pytest.mark.parametrize("function", [fasthankel.transform, fasthankel.bessel_sum])
def test_one_vector_serves_all_orders_and_several_pair_off(function):
    each = np.stack([function(R, F, K, order) for order in ORDERS], axis=-2)
    assert_close(function(R, F[0, 0], K, ORDERS), each[0, 0])
    assert_close(function(R, F[0, 0], 0.5, ORDERS), each[0, 0, :, 0])
    assert_close(function(R, F, K, ORDERS, paired=False), each)
    paired = each[:, range(3), range(3)]
    assert_close(function(R, F, K, ORDERS), paired)
    assert_close(function(R, F.transpose(1, 2, 0), K, ORDERS, axis=1), paired.transpose(1, 2, 0))
    assert_close(
        function(R, F[:, 0].T, K, ORDERS, axis=0, paired=False), np.moveaxis(each[:, 0], 0, 2)
    )
    with pytest.raises(ValueError, match="does not pair off with 3 orders.*paired=False"):
        function(R, F[:, 0], K, ORDERS)


def test_phase_and_error_bars():
    keywords = {"dim": 3, "sigma": 0.01 + 0.02j, "estimate": True, "quiet": True}
    together = fasthankel.transform(R, F[1], K, ORDERS, phase=True, **keywords)
    for m, (order, sign) in enumerate(zip(ORDERS, (1, 1, -1), strict=True)):
        value, *bars = fasthankel.transform(R, F[1, m], K, order, **keywords)
        for result, expected in zip(together, (sign * value, *bars), strict=True):
            assert_close(result[m], expected)


@pytest.mark.parametrize("paired", [False, True])
def test_a_plan_is_one_matrix(paired):
    plan = fasthankel.Transform(R, K, ORDERS, paired=paired)
    f = (F[0] if paired else F[0, 0]).real
    y = plan(f, out=np.empty((3, 5)))
    assert_close(y, fasthankel.transform(R, f, K, ORDERS, tails="zero"))
    assert_close(plan.operator() @ f.ravel(), y.ravel())
    assert plan.transpose(y).shape == f.shape and plan.check(f).passed
    assert_close(np.vdot(plan.transpose(y), f), np.vdot(y, y))


def test_messages_name_the_order():
    plan, f = fasthankel.Transform(R, K, ORDERS, paired=True), F.copy()
    f[1, 2] += 1
    with pytest.warns(HankelWarning, match=r"^in \[1, :\], at order 2, f has not decayed"):
        plan(f)
    f[1, 2, 7] = np.inf
    with pytest.raises(ValueError, match=r"at \[1, 2, 7\]"):
        plan(f)
    with pytest.raises(ValueError, match="3 orders along the axis before it"):
        plan(f[0, 0])
    r = np.geomspace(1e-3, 1e3, 61)
    with pytest.raises(ValueError, match="at order 0, below the table"):
        fasthankel.transform(r, r**-3, K, [4, 0])


def test_integrate_at_several_orders():
    """Gradshteyn and Ryzhik, 6.611."""
    values, _ = fasthankel.integrate(lambda r: np.exp(-r) / r, K, order=ORDERS)
    root = np.hypot(1, K)
    assert_close(values, (K / (1 + root)) ** np.array(ORDERS)[:, None] / root)


def test_a_high_order():
    """The first root of J_1000, by Olver's expansion (DLMF 10.21.40)."""
    expected = 1000 + 1.8557571 * 10 + 1.033150 / 10 - 0.00397 / 1000
    assert abs(fasthankel.roots(1000, 1)[0] - expected) < 1e-5
