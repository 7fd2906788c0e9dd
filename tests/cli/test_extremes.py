"""Extreme units, high powers and close knots: against closed forms, the law of scaling, and splines
in exact rational arithmetic. Every run must pass --check too."""

from fractions import Fraction
from itertools import pairwise

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from recipes.arrays import call, call_on_table


def transform(*options, r, f, at=(0,)):
    return call_on_table("transform", "--check=all", *options, r=r, f=f, at=at)


def test_a_tiny_table_of_huge_values():
    assert_allclose(transform(r=[0, 1e-200], f=[1e200, 1e200]), 5e-201, rtol=1e-14)


def test_the_scale_brings_back_a_tiny_radius():
    """One point: F = 2 R^2 f J_0(j_1^2 / j_2) / (j_2 J_1(j_1))^2."""
    first, second = mp.besseljzero(0, 1), mp.besseljzero(0, 2)
    exact = 2e-40 * mp.besselj(0, first**2 / second) / (second * mp.besselj(1, first)) ** 2
    ours = call("qdht", "-R", 1e-145, "--scale", 1e300, "--check", data=[1e-50])
    assert_allclose(ours, float(exact), rtol=1e-14)


@pytest.mark.parametrize("dimension", [100, 400])
def test_a_gaussian_in_high_dimension(dimension):
    """In log r the integrand is smooth, so the trapezoid rule errs only by its weights,
    r sinh(step) for r step. The broken line errs by about (r^2 step)^2 / 12, where r^2 is D."""
    r = np.logspace(-4, 4, 8000)
    f, at, step = np.exp(-(r**2) / 2), np.array([0, 0.5, 2, 5]), np.log(1e8) / 7999
    ours = transform("--rule", "trapezoid", "--dim", dimension, r=r, f=f, at=at)
    assert_allclose(ours * step / np.sinh(step), np.exp(-(at**2) / 2), rtol=0, atol=1e-12)
    ours = transform("--rule", "linear", "--dim", dimension, r=r, f=f)
    assert_allclose(ours, 1, rtol=(dimension * step) ** 2 / 10)


def test_a_high_power_weighs_samples_far_below_the_largest():
    """Samples of r^-100 over 500 decades, under the trapezoid rule with r^100."""
    r = 2.0 ** np.arange(-8, 9)
    ours = transform("--rule", "trapezoid", "--power", 100, r=r, f=r**-100)
    assert_allclose(ours, r[-1] - r[0], rtol=1e-14)


def test_k_times_r_may_underflow():
    """At order 1, f = c gives c k r^3 / 6."""
    ours = transform("--order", 1, "--scale", 1e300, r=[0, 1e-200], f=[6e300] * 2, at=[1e-200])
    assert_allclose(ours, 1e-200, rtol=1e-14)


def test_rows_of_one_result_may_span_the_whole_range():
    """At order 100 and small k, f = 1 on [0, 1] gives (k/2)^100 / (102 100!)."""
    at = [1e-8, 1e-7, 1e-5, 1e-3]
    options = ["--order", 100, "--scale", 1e300, "--power", 1]
    ours = transform(*options, r=[0, 1e140], f=[1e200] * 2, at=[k * 1e-140 for k in at])
    with mp.workdps(30):
        z = [mp.mpf(k * 1e-140) * 1e140 for k in at]
        constant = mp.mpf(1e300) * 1e200 * mp.mpf(1e140) ** 2 / (102 * mp.factorial(100))
        exact = [constant * (x / 2) ** 100 * mp.hyp1f2(51, 101, 52, -x * x / 4) for x in z]
    assert_allclose(ours, [float(value) for value in exact], rtol=1e-14)


@pytest.mark.parametrize("scale", [0, 1e-20, 1e-300])
@pytest.mark.parametrize("task", ["transform", "qdht", "iqdht"])
def test_a_result_that_underflows_passes_the_check(task, scale):
    options = ["--at", "lin:0:5:3"] if task == "transform" else ["--resample", "-N", 5, "-R", 3]
    table = np.column_stack([[0, 1, 2, 3], np.array([1, 3, -2, 1]) * 1e-300])
    ours = call(task, *options, "--check=all", "--scale", scale, data=table)
    assert abs(ours[:, 1] if task == "transform" else ours).max() <= 1e-298 * scale


def test_a_result_that_overflows_is_refused(hankel):
    done = hankel("transform", "--at", "lin:0:0:1", stdin="0 1e200\n1e200 1e200\n", status=1)
    assert "overflows" in done.stderr


def draw_units(rng, base, exponent):
    """Powers of the base for r, f and the scale, such that a result in units of r^exponent stays
    within 1e-200 .. 1e200; and the factor on the result."""
    most = int(280 / np.log10(base))
    while True:
        length = int(rng.integers(-most, most) / rng.choice([1, max(1, abs(exponent))]))
        value, scale = (int(n) for n in rng.integers(-most, most, 2))
        if abs(length * exponent + value + scale) * np.log10(base) < 200:
            units = [float(base) ** n for n in (length, value, scale)]
            with mp.workdps(30):
                return *units, float(mp.mpf(units[0]) ** exponent * units[1] * units[2])


@pytest.mark.parametrize("seed", range(40))
def test_units_only_scale_a_transform(seed):
    """Powers of two leave the digits alone. Powers of ten round r, so the plain problem is the
    scaled one brought back by powers of two."""
    rng = np.random.default_rng(seed)
    dimension = rng.choice([2, 3, 4.5, 20])
    power = rng.choice([dimension - 1, 0, 0.25, 7, -3.5])
    options = ["--dim", dimension, f"--power={power}", "--order", rng.choice([0, 0.3, 1, 12])]
    options += ["--rule", rng.choice(["spline", "linear", "trapezoid"])]
    options += ["--convention", rng.choice(["angular", "cycles"])]
    length, value, scale, _ = draw_units(rng, (2, 10)[seed % 2], power + 1)
    r = (np.arange(7) + rng.uniform(0, 0.5, 7) + (power < 0)) * length
    r[0] *= power < 0
    f = rng.uniform(0.5, 1, 7) * value
    at = np.array([0, 1e-3, 0.1, 0.5, 1, 3, 40, 1e4, 1e8]) / length
    ours = transform(*options, "--scale", scale, r=r, f=f, at=at)

    length, value = (2.0 ** round(np.log2(unit)) for unit in (length, value))
    plain = transform(*options, r=r / length, f=f / value, at=at * length)
    with mp.workdps(30):
        factor = float(mp.mpf(length) ** (power + 1) * value * scale)
    assert_allclose(ours / factor, plain, rtol=0, atol=1e-14 * abs(plain).max())


@pytest.mark.parametrize("seed", range(32))
def test_units_only_scale_a_qdht(seed):
    rng = np.random.default_rng(seed)
    task, sign = [("qdht", 1), ("iqdht", -1)][seed // 2 % 2]
    dimension = rng.choice([2, 3, 4.5, 20])
    options = [task, "--check=all", "--dim", dimension, "--order", rng.choice([0, 0.3, 12])]
    options += ["--convention", rng.choice(["angular", "cycles"])]
    radius, value, scale, factor = draw_units(rng, (2, 10)[seed % 2], sign * dimension)
    f = rng.uniform(0.5, 1, 13) + (1j * rng.uniform(0.5, 1, 13) if seed % 3 == 0 else 0)

    def run(radius, value, scale):
        settings = [*options, "-R", radius, "--scale", scale]
        if seed // 4 % 2 == 0:
            return call(*settings, data=f * value)
        points = np.linspace(0, 1 if task == "qdht" else 90, 13) * radius**sign
        table = np.column_stack([points, f * value])
        return call(*settings, "--resample", "-N", 11, data=table)

    plain = run(1.0, 1, 1)
    ours = run(radius, value, scale)
    assert_allclose(ours / factor, plain, rtol=0, atol=1e-13 * abs(plain).max())


def test_a_parabola_through_close_knots():
    r = np.array([0, 1, 1 + 2.0**-20, 3])
    assert_allclose(transform(r=r, f=r**2), 20.25, rtol=1e-15)


def test_the_check_allows_a_fit_its_rounding():
    """The power weighs the first rows, where the spline is 1e-12 of its first interval's size. The
    integral of r^-2.2 remains, less what the rounding of the samples does to it."""
    r = np.array([1e-6, 1.1, 2.3, 3.7, 5.2])
    ours = transform("--power=-4.2", r=r, f=r**2)
    assert_allclose(ours, (r[0] ** -1.2 - r[-1] ** -1.2) / 1.2, rtol=1e-8)


def solve(rows):
    """Gauss-Jordan elimination; each row ends in its right side."""
    for i in range(len(rows)):
        pivot = next(j for j in range(i, len(rows)) if rows[j][i])
        rows[i], rows[pivot] = rows[pivot], rows[i]
        rows[i] = [entry / rows[i][i] for entry in rows[i]]
        for j, row in enumerate(rows):
            if j != i and row[i]:
                rows[j] = [a - row[i] * b for a, b in zip(row, rows[i], strict=True)]
    return [row[-1] for row in rows]


def exact_moment(r, f):
    """The integral of r times the not-a-knot spline, from a basis of truncated powers, by Boole's
    rule, which is exact for it; and that of its modulus, roughly."""
    x = [Fraction(value) for value in r]

    def basis(t):
        powers = [t**j for j in range(min(4, len(x)))]
        return powers + [max(t - knot, Fraction(0)) ** 3 for knot in x[2:-2]]

    weights = solve([[*basis(t), Fraction(y)] for t, y in zip(x, f, strict=True)])
    terms = []
    for a, b in pairwise(x):
        for i, share in enumerate([7, 32, 12, 32, 7]):
            t = a + (b - a) * i / 4
            value = sum(w * p for w, p in zip(weights, basis(t), strict=True))
            terms.append(value * t * (b - a) * share / 90)
    return float(sum(terms)), float(sum(map(abs, terms)))


def near(centre, count, gap):
    return [centre + gap * i * (1 + i / 8) for i in range(count)]


KNOTS = {
    "three rows": [0, 1, 1 + 2**-45],
    "three rows at the limit": [0, 1.1e-100, 1],
    "four rows, a pair": [0, 1, 1 + 2**-50, 3],
    "four rows, a triple": [0.1, *near(1, 3, 1e-12)],
    "four rows at the limit": [*near(0, 3, 1e-100), 1],
    "five rows, a triple": [0, *near(1, 3, 1e-13), 2.5],
    "a pair at each end": [*near(0.1, 2, 1e-14), 1, 1.5, *near(3, 2, 1e-14)],
    "a pair next to each end": [0, *near(1, 2, 1e-14), 1.5, *near(2, 2, 1e-9), 3],
    "a cluster next to each end": [0, *near(1, 4, 1e-11), *near(2, 3, 1e-7), 3],
    "a cluster in the middle": [0, 0.4, 1, *near(1.3, 4, 1e-14), 2, 2.2, 3],
    "a long cluster": [0, *near(1, 30, 1e-5), 3],
    "a cluster at the limit": [*near(0, 6, 1e-100), 1],
    "nested clusters": [0, 2**-330, 2**-250, 2**-160, 2**-80, 2**-20, 1],
}


@pytest.mark.parametrize("name", KNOTS)
def test_close_knots(name):
    r = np.array(KNOTS[name], dtype=float)
    for f in (3 * r, r**2, np.sin(r), np.exp(-r), np.random.default_rng(1).normal(size=len(r))):
        exact, size = exact_moment(r, f)
        assert_allclose(transform("--rule=spline", r=r, f=f), exact, rtol=0, atol=1e-14 * size)
