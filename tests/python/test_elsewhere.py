"""plan.at, against closed forms and against plans for the very points."""

import pickle

import numpy as np
import pytest
from scipy.special import jv, sici

import fasthankel

R = np.geomspace(1e-7, 60, 401)
RATES = np.array([[0.7], [1.0], [2.5]])


def exponentials(order=0, **options):
    return fasthankel.Transform(R, [0.01, 30], order, tails=(0, "zero"), quiet=True, **options)


def random_points(*shape):
    return 0.01 * 3000 ** np.random.default_rng(shape).random(shape)


def of_exponential(rate, k, order=0):
    return np.where(order == 0, rate, k) / np.hypot(rate, k) ** 3


def assert_near(found, right, share=1e-11):
    assert found.shape == right.shape
    assert np.abs(found - right).max() <= share * np.abs(right).max()


def test_each_halo_has_its_own_points():
    random = np.random.default_rng(1)
    r, c = np.geomspace(1e-6, 1, 2003), random.uniform(3, 15, (700, 1))
    k = np.geomspace(0.01, 30, 37) * random.uniform(0.1, 3, (700, 1))
    plan = fasthankel.Transform(r, [1e-3, 100], dim=3, tails=(-1, "zero"), quiet=True)
    found = plan.at(1 / (c * r * (1 + c * r) ** 2), k)
    (si, ci), (outer_si, outer_ci) = sici(k / c), sici(k / c + k)
    right = np.sin(k / c) * (outer_si - si) + np.cos(k / c) * (outer_ci - ci)
    right = (right - np.sin(k) / (k / c + k)) / c**3 * np.sqrt(2 / np.pi)
    assert_near(found, right, 1e-9)


@pytest.mark.parametrize(
    "shape", [(), (5,), (1, 5), (3, 5), (3, 1), (4, 1, 5), (2, 3, 300), (3, 0)]
)
def test_points_broadcast(shape):
    k = random_points(*shape)
    right = of_exponential(RATES, k)
    found = exponentials().at(np.exp(-RATES * R), k)
    assert found.shape == (right.shape if shape else (3,))
    np.testing.assert_allclose(found.ravel(), right.ravel(), 1e-9)


def test_one_vector_serves_many_lists():
    k = random_points(7, 11)
    assert_near(exponentials().at(np.exp(-R), k), of_exponential(1, k))
    assert exponentials().at(np.exp(-R), 2) == pytest.approx(5**-1.5, rel=1e-11)


@pytest.mark.parametrize("by_plan", [True, False])
def test_along_the_first_axis(by_plan):
    k, f = random_points(3, 5), np.exp(-RATES * R).T * (1 - 2j)
    found = exponentials(axis=0).at(f, k.T) if by_plan else exponentials().at(f, k.T, axis=0)
    assert_near(found.T, of_exponential(RATES, k) * (1 - 2j))


@pytest.mark.parametrize("axis", [-1, -2])
def test_lists_of_orders(axis):
    def laid(x):
        return x if axis == -1 else np.moveaxis(x, 0, -1)

    orders, k, f = np.array([[0], [1]]), random_points(3, 5), np.exp(-RATES * R)
    right = of_exponential(RATES[:, None], k[:, None], orders)
    assert_near(exponentials([0, 1]).at(laid(f), laid(k), axis=axis), laid(right))
    k, f = random_points(3, 2, 5), np.stack([f, 2 * f], 1)
    right = of_exponential(RATES[:, None], k, orders) * (1 + orders)
    assert_near(exponentials([0, 1], paired=True).at(laid(f), laid(k), axis=axis), laid(right))


@pytest.mark.parametrize("order", [0, 0.3, 7])
@pytest.mark.parametrize("reach", [1e-3, 300, 1e6])
def test_unit_vectors_of_a_sum_from_zero(order, reach):
    """The last reach is more than panels can resolve."""
    omega = np.linspace(0.1, 1, 13)
    r = np.c_[
        np.zeros(13), np.full(13, reach), reach * np.random.default_rng(2).random((13, 9)) ** 9
    ]
    found = fasthankel.BesselSum(omega, [0, reach], order).at(np.eye(13), r)
    # SciPy's argument is a rounded product.
    assert np.abs(found - jv(order, omega[:, None] * r)).max() < 1e-12 + 1e-15 * reach**0.5


def test_rough_vectors_with_shared_points_agree_with_their_own_plan():
    r, k = np.linspace(0, 1000, 997), np.random.default_rng(3).uniform(0, 500, 400)
    f = np.random.default_rng(4).standard_normal((3, 997))
    options = {"order": [0, 2], "quiet": True, "executions": 1}
    found = fasthankel.Transform(r, [0, 500], **options).at(f, k)
    assert_near(found, fasthankel.Transform(r, k, **options)(f), 1e-12)


def test_a_steep_result_keeps_its_relative_accuracy():
    k = np.geomspace(1e-3, 1e3, 29)
    plan = fasthankel.Transform(R, [1e-3, 1e3], tails="power", output_power=-2, quiet=True)
    np.testing.assert_allclose(plan.at(1 / R, k), k**-3.0, 1e-11)


def test_a_range_of_one_point():
    plan = fasthankel.BesselSum([1, 2], [3])
    np.testing.assert_allclose(plan.at([1, 1], [3, 3]), jv(0, 3) + jv(0, 6), 1e-14)


@pytest.mark.parametrize("point", [0, 0.00999, 30.001, np.nan, np.inf, -1])
def test_a_point_outside_the_range_is_named(point):
    k = random_points(3, 5)
    k[1, 2] = point
    with pytest.raises(ValueError, match=r"points\[1, 2\] is .* range, from 0.01 to 30"):
        exponentials().at(np.exp(-RATES * R), k)


def test_other_faults_are_named():
    f = np.exp(-RATES * R)
    with pytest.raises(ValueError, match=r"shape \(4, 5\) do not broadcast"):
        exponentials().at(f, random_points(4, 5))
    with pytest.raises(ValueError, match="must be real"):
        exponentials().at(f, [1j])
    f[2, 7] = np.nan
    with pytest.raises(ValueError, match=r"nan at \[2, 7\]"):
        exponentials().at(f, [1])


def test_it_warns_as_a_call_does():
    r = np.linspace(0, 6, 61)
    with pytest.warns(fasthankel.HankelWarning, match="subtract=1"):
        fasthankel.Transform(r, [1, 2]).at(1 + np.exp(-(r**2)), 1.5)


def test_a_plan_that_was_used_still_pickles():
    plan, k = exponentials(), random_points(5)
    plan.at(np.exp(-R), k)
    assert_near(pickle.loads(pickle.dumps(plan)).at(np.exp(-R), k), of_exponential(1, k))
