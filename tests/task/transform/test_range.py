"""--range, against SciPy's curves under a fine Gauss rule, and closed forms."""

from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import interpolate, special

import fasthankel

K = np.array([0.0, 0.3, 2.0, 17.0, 400.0, 3000.0])
RULES = ["spline", "linear", "trapezoid", "log"]
GEOMETRIC = np.geomspace(1e-3, 4, 301)


def transform(*arguments, **options):
    return fasthankel.transform(*arguments, quiet=True, **options)


def integral(f, low, high, breaks=(), order=0, k=K):
    """Of f J r dr, over spans of under two radians."""
    cuts = np.r_[np.linspace(low, high, int(k.max() * (high - low) / 2) + 50), breaks]
    cuts = np.unique(np.r_[cuts, np.geomspace(low or high * 1e-9, high, 200)].clip(low, high))
    nodes, weights = special.roots_legendre(10)
    half = np.diff(cuts)[:, None] / 2
    r = cuts[:-1, None] + half * (1 + nodes)
    return np.array([(f(r) * r * special.jv(order, one * r) * half * weights).sum() for one in k])


def draw(seed):
    """Rows of four kinds, and limits anywhere, on rows, within one interval or beside a row."""
    random = np.random.default_rng(seed)
    r = [
        np.linspace(0, 4, 41),
        np.geomspace(1e-3, 4, 67),
        np.sort(random.uniform(0.1, 4, 23)),
        np.geomspace(1e-3, 4, 67) * random.uniform(0.98, 1.02, 67),
    ][seed % 4]
    i, j = np.sort(random.choice(len(r) - 1, 2, replace=False))
    limits = [
        np.sort(random.uniform(r[0], r[-1], 2)),
        (r[i], r[j]),
        np.sort(random.uniform(r[i], r[i + 1], 2)),
        (np.nextafter(r[i + 1], 0), np.nextafter(r[j], 9) if j > i + 1 else r[-1]),
    ][seed // 4 % 4]
    return random, r, tuple(limits)


@pytest.mark.parametrize("seed", range(16))
def test_it_is_the_integral_of_the_same_curve(seed):
    random, r, limits = draw(seed)
    f, order = random.normal(size=len(r)), seed % 3
    curves = {"spline": interpolate.CubicSpline(r, f), "linear": lambda x: np.interp(x, r, f)}
    for rule, curve in curves.items():
        expected = integral(curve, *limits, r, order)
        found = transform(r, f, K, order, range=limits, rule=rule, tails="zero")
        assert_allclose(found, expected, 0, 1e-12 * np.abs(expected).max())


def test_the_trapezoid_rule_gets_a_row_at_each_limit():
    r = np.array([0, 1, 2, 2, 3, 4.0])
    f = np.array([5, 1, 2, 7, 3, 4.0])
    for limits, x, y in [
        ((0.5, 3.5), [0.5, 1, 2, 2, 3, 3.5], [3, 1, 2, 7, 3, 3.5]),
        ((1.25, 2), [1.25, 2], [1.25, 2]),
        ((2, 2.5), [2, 2.5], [7, 5]),
    ]:
        terms = np.multiply(x, y) * special.j0(K[:4, None] * x)
        expected = ((terms[:, 1:] + terms[:, :-1]) * np.diff(x) / 2).sum(axis=1)
        found = transform(r, f, K[:4], range=limits, rule="trapezoid", tails="zero")
        assert_allclose(found, expected, 0, 1e-13)


@pytest.mark.parametrize("limits", [(1.00001, 3.33333), (1, 3), (3.5, None), (None, 0.01)])
def test_many_even_rows(limits):
    r, k = np.linspace(0, 4, 40001), np.linspace(0, 2000, 101)
    low, high = limits[0] or 0, limits[1] or 4
    z = np.maximum(k, 1e-9)
    expected = (high * special.j1(z * high) - low * special.j1(z * low)) / z
    assert_allclose(transform(r, r**0, k, range=limits, tails="zero"), expected, 0, 1e-13)


@pytest.mark.parametrize("rule", ["auto", "log"])
@pytest.mark.parametrize("limits", [(0.05, 1.7), (1.0, 1.001), (0, 2.5), (0.5, 4)])
def test_a_limit_is_hard_for_the_log_rule(rule, limits):
    def f(r):
        return 1 / (1 + r * r)

    found = transform(GEOMETRIC, f(GEOMETRIC), K, range=limits, rule=rule, tails=(0, "zero"))
    assert_allclose(found, integral(f, *limits), 0, 1e-7)  # a soft edge errs by 1e-2


@pytest.mark.parametrize("rule", ["spline", "log"])
@pytest.mark.parametrize("exponent", [-7, -2, -1.98, 0, 3])
@pytest.mark.parametrize("limits", [(0.01, 0.4), (0.5, 1.0), (4.0, 6), (5, 9)])
def test_part_of_a_tail(rule, exponent, limits):
    """Each of these laws diverges at one end or both."""
    r = np.geomspace(1, 4, 20)
    for order in (0, 5):
        found = transform(r, r**exponent, K, order, range=limits, rule=rule, tails=exponent)
        expected = integral(lambda x: x**exponent, *limits, order=order)
        assert_allclose(found, expected, 0, 1e-11 * np.abs(expected).max())


@pytest.mark.parametrize("rule", ["spline", "linear", "log"])
@pytest.mark.parametrize("seed", range(4))
def test_ranges_add_up(rule, seed):
    random = np.random.default_rng(seed)
    f = (1 + GEOMETRIC**2) ** -1.5
    cuts = [
        None,
        1e-4,
        *np.sort(random.choice([1e-3, 4, *random.uniform(0, 4, 3)], 3, False)),
        7,
        None,
    ]
    options = {"rule": rule, "tails": (0, -3)}
    parts = [transform(GEOMETRIC, f, K, range=pair, **options) for pair in pairwise(cuts)]
    whole = transform(GEOMETRIC, f, K, **options)
    assert_allclose(sum(parts), whole, 0, 2e-5 if rule == "log" else 1e-14)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("seed", range(16))
def test_every_use_of_a_plan_has_the_same_matrix(rule, seed):
    random, r, (low, high) = draw(seed)
    options = [
        {"range": (low, high)},
        {"range": (low, high), "subtract": "last"},
        {"range": (None, high), "taper": 0.3, "tails": (1, "zero")},
        {"range": (low, 9), "tails": ("zero", 2)},
        {"range": (r[0] / 2, 9), "tails": (-4, -3)} if r[0] else {"range": (low, None)},
    ][seed % 5] | {"rule": rule, "quiet": True}
    once = fasthankel.Transform(r, K, 2, executions=1, **options)
    units = np.eye(len(r))
    matrix = np.array([once(unit) for unit in units])
    tolerance = 1e-13 * np.abs(matrix).max()
    if rule == "log":  # an edge's terms reach down to 0, however narrow the range, and then cancel
        tolerance += 1e-11 * max(high**2, np.abs(matrix).max())
    f, sigma = random.normal(size=len(r)), random.uniform(size=len(r))
    for plan in (once, fasthankel.Transform(r, K, 2, **options)):
        assert_allclose(plan(units), matrix, 0, tolerance)
        assert_allclose(plan.transpose(np.eye(len(K))), matrix.T, 0, tolerance)
        assert_allclose(
            plan.deviation(f, sigma), np.hypot.reduce(matrix.T * sigma, 1), 0, tolerance
        )
        assert all(plan.check(vector).passed for vector in (f, r**0, *units[::3]))
    listed = fasthankel.Transform(r, K, [0, 2], executions=1, **options)
    assert_allclose(listed(f)[1], f @ matrix, 0, 10 * tolerance)


@pytest.mark.parametrize("rule", ["spline", "log"])
def test_the_last_value_and_the_taper_are_at_the_limit(rule):
    def f(r):
        return 2 + r - r**3 / 9

    options = {"range": (0.5, 2.9), "rule": rule, "tails": "zero"}
    for more, curve, tolerance in [
        ({"subtract": "last"}, lambda r: f(r) - f(2.9), 1e-8 if rule == "log" else 1e-13),
        ({"taper": "lorch"}, lambda r: f(r) * np.sinc(r / 2.9), 2e-6),
        ({"taper": 1}, lambda r: f(r) * np.sin(np.pi / 2 * (2.9 - r) / 2.4) ** 2, 1e-5),
    ]:
        found = transform(GEOMETRIC, f(GEOMETRIC), K, **options, **more)
        assert_allclose(found, integral(curve, 0.5, 2.9), 0, tolerance)


def test_a_limit_spares_a_singular_origin(hankel):
    options = ("--range", "0.5:", "--power", "-3", "--at", "0", "--check")
    done = hankel("transform", *options, stdin="0 1\n1 1\n2 1\n")
    assert float(done.stdout.split()[1]) == pytest.approx(2 - 1 / 8, 1e-14)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--range 2:2", "is empty"),
        ("--range 3:", "is empty"),
        ("--range 2.5:2", "is reversed"),
        ("--range -1:2", "numbers from 0"),
        ("--range 2", "A:B"),
        ("--range 1:2:3", "A:B"),
        ("--range 0.5:2", "no low tail"),
        ("--range :4 --tails 0,zero", "no high tail"),
        ("--range :4 --tails -1 --taper 0.1", "must end within the table"),
        ("--range :1e200 --tails 0", "within a factor of 1e100"),
        ("--ra 2", "--radius"),
    ],
)
def test_refusals(hankel, options, words):
    arguments = ("transform", "--at", "1", *options.split())
    is_of_table = options.split()[1] in ("3:", "0.5:2", ":4", ":1e200")
    done = hankel(*arguments, stdin="1 1\n2 1\n3 1\n", status=1 if is_of_table else 2)
    assert words in done.stderr


@pytest.mark.parametrize("limits", [2, (1,), "1:2", (1, "2"), (np.nan, 2), (2, 1)])
def test_python_refuses(limits):
    with pytest.raises(ValueError, match=r"range|limit"):
        transform(GEOMETRIC, GEOMETRIC, K, range=limits)
