"""Transform.for_function, against closed forms."""

import numpy as np
import pytest
from scipy.special import j1

from fasthankel import HankelWarning, Transform

K = np.geomspace(0.1, 10, 41)


def sommerfeld(r, square=1j):
    u = np.sqrt(r**2 + square)
    return np.exp(-u) / u


def of_sommerfeld(k, square=1j):
    distance = np.hypot(1, k)
    return np.exp(-np.sqrt(square) * distance) / distance


def test_a_geophysical_kernel_takes_no_more_points_than_a_digital_filter():
    plan = Transform.for_function(sommerfeld, K, 1e-6)
    assert len(plan.r) <= 201
    for square in (1j, 0.3j, 1.3j, 1):
        np.testing.assert_allclose(plan(sommerfeld(plan.r, square)), of_sommerfeld(K, square), 1e-6)
    np.testing.assert_allclose(plan.matrix() @ sommerfeld(plan.r), of_sommerfeld(K), 1e-6)


@pytest.mark.parametrize("rtol", [1e-3, 1e-7, 1e-10])
@pytest.mark.parametrize(
    ("function", "options", "right"),
    [
        (lambda r: 1 / r, {}, 1 / K),
        (np.ones_like, {"order": 1}, K**-2),
        (lambda r: (1 + r**2) ** -1.5, {}, np.exp(-K)),
        (lambda r: np.exp(-r) / r, {"dim": 3, "convention": "fourier"}, 4 * np.pi / (1 + K**2)),
        (lambda r: np.exp(-r), {"order": [0, 1]}, np.array([K**0, K]) / np.hypot(1, K) ** 3),
        (
            lambda r: np.exp(-r[:, None] * [0.01, 50]) / r[:, None],
            {"axis": 0},
            1 / np.hypot(K[:, None], [0.01, 50]),
        ),
    ],
)
def test_it_meets_the_tolerance(function, options, right, rtol):
    plan = Transform.for_function(function, K, rtol, **options)
    assert len(plan.r) < 300
    np.testing.assert_allclose(plan(function(plan.r)), right, rtol)


def test_a_point_at_zero():
    plan = Transform.for_function(lambda r: np.exp(-r), [0, 1], 1e-8)
    np.testing.assert_allclose(plan(np.exp(-plan.r)), [1, 2**-1.5], 1e-8)


@pytest.mark.parametrize(
    ("function", "right", "rtol"),
    [
        (lambda r: np.exp(-(r**2) / 2), np.exp(-(K**2) / 2), 1e-6),
        (sommerfeld, of_sommerfeld(K), 1e-17),
        (lambda r: 1.0 * (r < 1), j1(K) / K, 1e-6),
    ],
)
def test_a_tolerance_out_of_reach_gets_a_warning_whose_cure_holds(function, right, rtol):
    with pytest.warns(HankelWarning, match="tolerance is not met") as caught:
        Transform.for_function(function, K, rtol)
    cure = caught[0].message.cure
    plan = Transform.for_function(function, K, rtol, **cure)
    np.testing.assert_allclose(plan(function(plan.r)), right, rtol, cure["atol"])


def test_bad_input():
    with pytest.raises(ValueError, match="rtol and atol"):
        Transform.for_function(sommerfeld, K, 0)
    with pytest.raises(TypeError, match="unexpected keyword 'tails'"):
        Transform.for_function(sommerfeld, K, tails="power")
    with pytest.raises(ValueError, match="not finite at r"):
        Transform.for_function(lambda r: np.log(r - 1), K)
    with pytest.warns(HankelWarning, match="0 at every r"):
        Transform.for_function(lambda r: 0 * r, K)
