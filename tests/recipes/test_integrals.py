"""`transform` of rough tables against the exact integrals of their interpolants, and the physical
tasks at large sizes against closed forms."""

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from recipes import integrals
from recipes.arrays import call, call_on_table
from recipes.integrals import Kernel

from support.program import SANITIZED

FROM_ZERO = [0, 0.3, 0.5, 1.1, 2.0]
ANNULUS = [1000, 1000.5, 1001.25, 1002, 1003]
DECADES = [1e-6, 3e-6, 1e-4, 2e-3, 0.1, 0.1001, 7]

# Of a round trip, relative in the 2-norm. Rounding grows with N: it is 1.4e-14 at 2^20.
INVERSE_ACCURACY = 1e-14
INVERSE_ACCURACY_PAST_LARGE = 2e-14

# From 0, through the near expansion and Gauss's rule, to the end-point series.
FREQUENCIES = [3e3, 0, 1e-9, 0.02, 1.3, 17, 160, 4e5, 1e11]


def compare(r, kernel, rule, *, epsilon=1e-15, at=FREQUENCIES, cycles=False):
    """The bound's integral of |f| is taken over the broken line through the samples' moduli; where
    a negative power makes that diverge, the largest result stands in."""
    f = np.random.default_rng(len(r)).uniform(-1, 1, len(r))
    with mp.workdps(integrals.DIGITS):
        angular = [2 * mp.pi * k for k in at] if cycles else at
    factor = (2 * np.pi) ** (kernel.dimension / 2) if cycles else 1
    exact = factor * np.array(integrals.transform(r, f, angular, kernel, rule))
    size = abs(exact).max()
    if kernel.power >= 0:
        flat = Kernel(0, kernel.dimension, kernel.power)
        size = factor * integrals.transform(r, abs(f), [0], flat, "linear")[0]
    options = ["--order", kernel.order, "--dim", kernel.dimension, f"--power={kernel.power}"]
    options += ["--rule", rule, "--convention", "cycles" if cycles else "angular", "-e", epsilon]
    ours = call_on_table("transform", "--check=all", *options, r=r[::-1], f=f[::-1], at=at)
    assert_allclose(ours, exact, rtol=0, atol=max(epsilon, 1e-14) * size)
    return ours, exact


@pytest.mark.parametrize(
    "kernel",
    [
        Kernel(0, 2, 1),
        Kernel(0.3, 2, 1),
        Kernel(0, 2, -0.9),
        Kernel(2, 2, -2.5),
        Kernel(0, 3, 2),
        Kernel(1.5, 5, 4),
        Kernel(0, 60, 59),
    ],
    ids=str,
)
def test_splines(kernel):
    compare(FROM_ZERO, kernel, "spline")


@pytest.mark.parametrize(
    ("r", "kernel", "rule"),
    [
        (ANNULUS, Kernel(1, 2, 1), "spline"),
        (FROM_ZERO[:3], Kernel(0, 4, 0), "spline"),
        (DECADES, Kernel(0, 7, 6), "linear"),
        (DECADES, Kernel(0, 2, -3.5), "linear"),
        (DECADES, Kernel(0.5, 3, 2), "trapezoid"),
        (FROM_ZERO, Kernel(0, 3, 0), "trapezoid"),
        (FROM_ZERO, Kernel(1, 2, -1), "trapezoid"),
    ],
    ids=str,
)
def test_other_grids_and_rules(r, kernel, rule):
    compare(r, kernel, rule)


@pytest.mark.parametrize("epsilon", [1e-1, 1e-5, 1e-10])
def test_a_loose_epsilon(epsilon):
    compare(FROM_ZERO, Kernel(0, 3, 2), "spline", epsilon=epsilon)


@pytest.mark.parametrize("kernel", [Kernel(200, 2, 1), Kernel(0, 402, 401)], ids=str)
def test_the_highest_orders(kernel):
    compare([0, 5, 9, 16], kernel, "spline", at=[0, 1, 9, 11, 20, 1e6])


def test_cycles_keep_their_phase():
    compare(ANNULUS, Kernel(0, 2, 1), "linear", cycles=True)


def test_small_frequencies_keep_their_relative_accuracy():
    ours, exact = compare(FROM_ZERO, Kernel(2.5, 5, 4), "spline", at=[0, 1e-60, 1e-5, 0.1, 1e4])
    assert_allclose(ours[:-1], exact[:-1], rtol=1e-14)


@pytest.mark.parametrize("unit", [2.0**-300, 2.0**300])
def test_extreme_units(unit):
    r, at = np.array(FROM_ZERO) * unit, np.array(FREQUENCIES) / unit
    compare(r, Kernel(0, 3, 2), "linear", at=at)


LARGE = 30_011 if SANITIZED else 300_001


@pytest.mark.parametrize("dimension", [2, 3, 5])
def test_a_large_qdht_of_a_gaussian(dimension):
    options = ["-R", 12, "--dim", dimension]
    r, k = call("grid", "-N", LARGE, *options).T
    ours = call("qdht", *options, data=np.exp(-(r**2) / 2))
    assert_allclose(ours, np.exp(-(k**2) / 2), rtol=0, atol=1e-12)


def test_a_large_complex_round_trip():
    options = ["-R", 12, "--dim", 3, "--order", 1.5]
    r = call("grid", "-N", LARGE, *options)[:, 0]
    f = np.random.default_rng(1).normal(size=(LARGE, 2)) @ [1, 1j]
    back = call("iqdht", *options, data=call("qdht", *options, data=f))
    assert np.linalg.norm(r * (back - f)) <= INVERSE_ACCURACY * np.linalg.norm(r * f)


@pytest.mark.parametrize(
    ("order", "size"),
    [(0, LARGE if SANITIZED else 2**20), (0, 5000), (1, 5000), (2.5, 5000), (100, 5000)],
)
def test_a_large_idht(order, size):
    c = np.random.default_rng(2).normal(size=size)
    back = call("idht", "--order", order, "--check=4", data=call("dht", "--order", order, data=c))
    accuracy = INVERSE_ACCURACY if size <= LARGE else INVERSE_ACCURACY_PAST_LARGE
    assert np.linalg.norm(back - c) <= accuracy * np.linalg.norm(c)


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_large_transform_up_to_the_nyquist_frequency(dimension):
    r = np.linspace(0, 12, LARGE // 10)
    k = np.linspace(0, np.pi / r[1], len(r))
    ours = call_on_table("transform", "--dim", dimension, r=r, f=np.exp(-(r**2) / 2), at=k)
    assert_allclose(ours, np.exp(-(k**2) / 2), rtol=0, atol=1e-12)
