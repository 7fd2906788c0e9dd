"""Fitted tails and their measured errors, against closed forms."""

import numpy as np
import pytest
from scipy import integrate, special

import fasthankel
from table import command

pytestmark = pytest.mark.filterwarnings("ignore")


def transform(r, f, k, tails="power", **options):
    return fasthankel.transform(r, f, k, tails=tails, quiet=True, threads=1, **options)


def airy(r):
    return (special.j1(r) / r) ** 2


def overlap(k):
    """The Airy pattern's transform: the overlap of two discs."""
    half = np.minimum(k / 2, 1)
    return (np.arccos(half) - half * np.sqrt(1 - half**2)) / np.pi


@pytest.mark.parametrize("tails", ["power", "auto"])
def test_an_airy_pattern_that_ends_anywhere(tails):
    k = np.array([0, 0.01, 0.1, 0.5, 1, 2, 2.5])
    errors, understated = [], 0
    for count in range(101, 1002, 3):
        r = np.arange(1, count) / 10
        found, estimate = transform(r, airy(r), k, tails, estimate=True)
        errors.append(np.abs(found - overlap(k)).max() / 0.5)
        understated += estimate.max() / 0.5 < errors[-1] / 2
    assert max(errors) <= 0.1 and np.median(errors) <= 5e-3
    assert understated <= 0.02 * len(errors)


def test_the_airy_pattern_whose_last_rows_look_like_a_steep_power():
    r = np.arange(1, 347) / 10
    assert transform(r, airy(r), 0.01, "auto") == pytest.approx(0.4968, abs=3e-3)


def test_a_sphere():
    r = np.arange(1, 357) / 10
    f = (3 * special.spherical_jn(1, r) / r) ** 2
    found, estimate = transform(r, f, 0.1, dim=3, estimate=True)
    exact = (1 - 1.5 * 0.05 + 0.05**3 / 2) * 1.5 * np.sqrt(2 * np.pi)
    assert abs(found - exact) <= min(estimate, 0.01 * exact)


def spectrum(k, wiggles):
    return (
        k
        * (1 + wiggles * np.sin(105 * k) * np.exp(-((k / 0.3) ** 2)))
        / (1 + (k / 0.02) ** 2) ** 1.5
    )


def correlation(r, wiggles):
    """By QUADPACK. Far out k P(k) is 0.02^3 / k, whose sine transform is known."""
    rest = integrate.quad(
        lambda k: k * spectrum(k, wiggles) - 0.02**3 * k / (1 + k * k),
        *(0, 300),
        weight="sin",
        wvar=r,
        epsabs=1e-14,
        limit=500,
    )[0]
    return (rest + 0.02**3 * np.pi / 2 * np.exp(-r)) / (2 * np.pi**2 * r)


XI = {"dim": 3, "convention": "inverse_fourier"}


def test_faint_wiggles_do_not_cost_a_spectrum_its_tail():
    k = np.geomspace(1e-4, 0.3, 500)
    assert transform(k, spectrum(k, 0.002), 60, **XI) == pytest.approx(2.0217e-9, rel=2e-3)


@pytest.mark.parametrize("wiggles", [0.002, 0.02])
def test_a_spectrum_that_is_cut_anywhere(wiggles):
    r = np.linspace(20, 200, 37)
    exact = r**2 * [correlation(x, wiggles) for x in r]
    k = np.geomspace(1e-4, 1, 2000)
    for count in range(np.searchsorted(k, 0.3), len(k), 5):
        found = r**2 * transform(k[:count], spectrum(k[:count], wiggles), r, **XI)
        assert np.abs(found - exact).max() <= 0.02 * np.abs(exact).max(), count


EVEN, DECADES = np.arange(1, 301) / 10, np.geomspace(1e-6, 1, 300)
TABLES = {
    "ripples": (EVEN, airy(EVEN)),
    "wiggles": (DECADES, spectrum(DECADES, 0.02)),
    "a constant": (DECADES, np.ones(300)),
    "a clean power": (DECADES, DECADES**-1.5),
    "a smooth origin": (DECADES, np.exp(-(DECADES**2))),
    "a damped wave": (EVEN, np.exp(-EVEN / 5) * np.cos(EVEN)),
}


@pytest.mark.parametrize("tails", ["power", "auto"])
@pytest.mark.parametrize("name", TABLES)
def test_rounding_does_not_change_the_tail(name, tails):
    r, f = TABLES[name]
    k = np.array([0.05, 1, 20])
    plan = fasthankel.Transform(r, k, tails=tails, rule="spline", quiet=True)
    for seed in range(10):
        other = f * (1 + 1e-12 * np.random.default_rng(seed).uniform(-1, 1, len(r)))
        assert plan.choose(other).tails == pytest.approx(plan.choose(f).tails, abs=1e-9)
        assert np.abs(plan(other) - plan(f)).max() <= 1e-8 * (1 + np.abs(plan(f)).max())


BINS = np.arange(0.05, 8, 0.1)
PATHS = {
    "from a law to ripples": (EVEN, EVEN**-3.0 * (EVEN > 1), airy(EVEN)),
    "from a law to a wave": (EVEN, (1 + EVEN**2) ** -1.5, np.cos(2 * EVEN) / (1 + EVEN**3)),
    "from the polynomial to a cusp": (BINS, np.exp(-(BINS**2)), 0.01 * np.exp(-(BINS**2)) / BINS),
}


@pytest.mark.parametrize("name", PATHS)
def test_the_result_is_continuous_in_the_values(name):
    """Closes in on the largest step along a path between two tables, and finds no jump."""
    r, first, last = PATHS[name]
    options = {"rule": "spline", "quiet": True}
    with_tails = fasthankel.Transform(r, [0.02], tails="auto", **options)
    without = fasthankel.Transform(r, [0.02], tails="zero", **options)
    low, high, steps = 0.0, 1.0, []
    for _ in range(6):
        shares = np.linspace(low, high, 101)
        f = np.outer(1 - shares, first) + np.outer(shares, last)
        change = np.abs(np.diff((with_tails(f) - without(f))[:, 0], 2))
        low, high = shares[change.argmax()], shares[change.argmax() + 2]
        steps.append(change.max())
    assert steps[-1] <= 1e-4 * steps[0]


@pytest.mark.parametrize("size", [1e-300, 1e300])
@pytest.mark.parametrize("name", ["ripples", "a damped wave"])
def test_the_size_of_f_does_not_matter(name, size):
    r, f = TABLES[name]
    assert transform(r, size * f, 0.1, "auto") / size == pytest.approx(transform(r, f, 0.1, "auto"))


def test_noise_is_averaged_out():
    r = np.linspace(0, 30, 1001)
    for seed in range(20):
        noise = 1 + 0.01 * np.random.default_rng(seed).standard_normal(len(r)) * (r > 3)
        assert transform(r, noise * (1 + r * r) ** -1.5, 0) == pytest.approx(1, abs=1.5e-3)


def test_a_floor_of_rounding_is_no_divergent_tail():
    r = np.arange(201) / 10
    found, estimate = transform(r, np.exp(-r * r) + 1e-40, 0, "auto", estimate=True)
    assert found == pytest.approx(0.5, abs=1e-5) and estimate < 1e-4


def test_a_law_that_may_diverge_within_its_error_is_not_taken():
    r = np.arange(1, 201) * 5.0
    found, estimate = transform(r, np.log1p(r**-2), 0.01, rule="spline", estimate=True)
    error = abs(found - 2 * (1 - 0.01 * special.k1(0.01)) / 0.01**2)
    assert error <= 2.1 and estimate >= error / 2


def test_a_singular_origin_gets_its_power():
    r = np.arange(0.025, 6, 0.05)
    f = r**-1.5 * np.exp(-r * r)
    gap = transform(r, f, 0, "auto", rule="spline") - transform(r, f, 0, "zero", rule="spline")
    assert gap == pytest.approx(
        special.gamma(0.25) * special.gammainc(0.25, r[0] ** 2) / 2, rel=0.02
    )


def test_a_turning_point_is_no_baseline():
    r = np.arange(480) / 100
    f = (1 + r * r) ** -2.5 - 0.085 * (1 + r * r) ** -1.5
    assert "--subtract" not in command.transform(r, f, "--at", 0).cures
    found, estimate = transform(r, f, 0, "auto", estimate=True)
    assert abs(found - (1 / 3 - 0.085)) <= 2 * estimate


def test_a_level_that_is_slightly_off_is_a_baseline():
    r = np.arange(0.05, 12, 0.1)
    found = command.transform(
        r, 0.996 * -np.expm1(-r * r / 4), "--dim", 3, "--subtract", 1, "--at", 0
    )
    assert float(found.cures["--subtract"]) == 0.996


@pytest.mark.parametrize("digits", [17, 6, 4])
@pytest.mark.parametrize("last", [5, 20, 100])
def test_the_estimate_of_a_slow_tail_is_near_its_error(last, digits):
    r = np.r_[np.linspace(0, 3, 600, endpoint=False), np.geomspace(3, last, 300)]
    f = np.array([float(f"{x:.{digits}g}") for x in (1 + r * r) ** -1.5])
    k = np.geomspace(1e-3, 3, 20)
    for tails in (None, "power", ("zero", -2.8)):
        found, estimate = transform(r, f, k, tails, rule="spline", estimate=True)
        error = np.abs(found - np.exp(-k)).max()
        assert error / 2 <= estimate.max() <= 30 * error + 10.0 ** (1 - digits)


@pytest.mark.parametrize("order", [0, 50, 1000])
@pytest.mark.parametrize("tails", [None, "auto"])
def test_a_decayed_ring_has_next_to_no_error(order, tails):
    r = np.linspace(0, np.sqrt(order) + 7, 8000)[1:]
    f = np.exp(special.xlogy(order, r / np.sqrt(max(order, 1))) + (order - r * r) / 2)
    ends = ("origin", tails) if tails else "origin"
    found, estimate = transform(r, f, r[::200], ends, order=order, estimate=True)
    assert np.abs(found - f[::200]).max() < 1e-8 and estimate.max() < 1e-7


@pytest.mark.parametrize("name", ["ripples", "wiggles"])
def test_stating_the_leading_exponent_gives_the_same_within_the_estimate(name):
    r, f = TABLES[name]
    k = np.array([0.05, 1, 20])
    chosen = fasthankel.Transform(r, k, tails="power", quiet=True).choose(f).tails
    stated, estimate = transform(r, f, k, chosen, rule="spline", estimate=True)
    assert np.all(np.abs(stated - transform(r, f, k, rule="spline")) <= estimate)


def test_the_estimate_covers_the_wiggles_that_a_tail_lacks():
    r = np.linspace(20, 200, 37)
    exact = [correlation(x, 0.02) for x in r]
    for last in (0.2, 0.25, 0.3, 0.4):
        k = np.geomspace(1e-4, last, 1000)
        found, estimate = transform(k, spectrum(k, 0.02), r, estimate=True, **XI)
        assert (r**2 * np.abs(found - exact)).max() <= 2 * (r**2 * estimate).max()


@pytest.mark.parametrize("r", [[1.0, 2, 3], [1, 1.001, 1.002], [1, 1.0001, 2, 2.0001]])
def test_a_few_rows_of_a_power_law_give_its_transform(r):
    plan = fasthankel.Transform(r, [1], tails="power", quiet=True)
    assert plan.choose(np.array(r) ** -1.25).tails == pytest.approx((-1.25, -1.25), abs=1e-10)
