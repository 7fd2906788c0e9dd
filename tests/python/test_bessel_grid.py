"""The weights, the series and the insulated wall of QDHT, and its notes on what has not decayed.
Expected values are closed forms, mpmath's roots, and sums of SciPy's Bessel functions."""

import pickle
import warnings

import mpmath
import numpy as np
import pytest
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import gamma, j0, jnp_zeros, jv

import fasthankel
from fasthankel import QDHT

WALLS = ["dirichlet", "neumann"]
# Orders and dimensions.
SPACES = [(0, 1), (1, 1), (0, 2), (1, 2), (10, 2), (0, 3), (1, 3), (10, 3)]
ONCE = {"executions": 1}


def assert_close(found, exact, share):
    assert_allclose(found, exact, rtol=0, atol=share * abs(np.asarray(exact)).max())


def gaussian(order, r, derivative=0):
    """r^order exp(-r^2 / 2), which is its own transform in every dimension."""
    factor = Polynomial.basis(order)
    for _ in range(derivative):
        factor = factor.deriv() - Polynomial.basis(1) * factor
    return factor(r) * np.exp(-(r**2) / 2)


def kernel(order, dim, z):
    alpha = dim / 2 - 1
    positive = np.where(z > 0, z, 1)
    at_zero = (order == 0) / (2**alpha * gamma(alpha + 1))
    return np.where(z > 0, jv(order + alpha, positive) / positive**alpha, at_zero)


def causes(plan, x):
    with warnings.catch_warnings(record=True) as found:
        warnings.simplefilter("always")
        plan(x)
    return {note.message.cause: note.message.share for note in found}


# ---- Weights and the series


@pytest.mark.parametrize("boundary", WALLS)
@pytest.mark.parametrize(("order", "dim"), SPACES)
def test_the_power_values_and_derivatives_of_a_gaussian(order, dim, boundary):
    plan = QDHT(127, 14, order, dim=dim, boundary=boundary)
    f = gaussian(order, plan.r)
    spectrum = plan(f)
    power = gamma(order + dim / 2) / 2
    assert_allclose([plan.weights @ f**2, plan.k_weights @ spectrum**2], power, rtol=1e-13)
    points = np.r_[14, 0, 1e-9, 1e-3, np.random.default_rng(1).uniform(0, 6, 30)]
    for derivative, share in enumerate([1e-13, 1e-12, 1e-11]):
        exact = gaussian(order, points, derivative)
        assert_close(plan.at(f, points, derivative=derivative), exact, share)
        assert_close(plan.inverse.at(spectrum, points, derivative=derivative), exact, share)
    assert_close(plan.inverse.at(spectrum, derivative=1), gaussian(order, plan.r, 1), 1e-12)


@pytest.mark.parametrize("boundary", WALLS)
def test_a_long_series_in_other_units(boundary):
    """exp(-pi r^2) is its own transform in cycles. The width is 1e-30, and the fast sums run. In
    k the grid is 200 times finer than needed, which magnifies rounding in the slope near 0."""
    width, options = 1e-30, {"convention": "cycles", "dim": 3, "scale": 2}
    plan = QDHT(5003, 600 * width, boundary=boundary, **options)
    f, x = np.exp(-np.pi * (plan.r / width) ** 2), np.linspace(0, 2.5, 3001)
    k = plan.k * width
    assert_allclose(plan.k_weights @ np.exp(-2 * np.pi * k**2), width**-3 / (8**1.5 * np.pi / 2))
    slope = -2 * np.pi * x * np.exp(-np.pi * x**2)
    assert_close(plan.at(f, x / width, derivative=1), 2 * width**4 * slope, 1e-10)


@pytest.mark.parametrize("boundary", WALLS)
@pytest.mark.parametrize(("order", "dim"), [(0, 1), (0, 2), (-3, 2), (0.4, 2), (0, 3), (300, 2)])
@pytest.mark.parametrize(("size", "hints"), [(1, {}), (17, ONCE), (17, {})])
def test_the_series_passes_through_the_results(size, hints, order, dim, boundary):
    """For every unit vector, of which the last are far from decayed. A grid's points are rounded,
    which moves a phase by 1e-16 S."""
    plan = QDHT(size, 3, order, dim=dim, boundary=boundary, quiet=True, **hints)
    for each, grid in (plan, plan.k), (plan.inverse, plan.r):
        assert_close(each.at(np.eye(size), grid), each(np.eye(size)), 2e-13)


def test_the_series_of_a_mode_is_that_mode():
    """On 8 points the forward matrix is its own inverse to only 1e-6."""
    plan, r = QDHT(8, 2, 1), np.linspace(0, 2, 11)
    assert_close(plan.inverse.at(plan(jv(1, plan.k[7] * plan.r)), r), jv(1, plan.k[7] * r), 1e-14)


@pytest.mark.parametrize("boundary", WALLS)
@pytest.mark.parametrize("derivative", [0, 2])
@pytest.mark.parametrize("options", [{"dim": 3}, {"resample": np.linspace(0, 3, 9), **ONCE}])
def test_a_series_is_a_plan_like_others(options, derivative, boundary):
    rng = np.random.default_rng(2)
    grid = QDHT(13, 3, boundary=boundary, quiet=True, **options)
    for each in grid, grid.inverse:
        plan = pickle.loads(pickle.dumps(each.series([2, 0, 0.3, 2], derivative=derivative)))
        x = rng.normal(size=(plan.shape[1], 2)) @ [1, 1j]
        assert_close(plan.transpose(np.eye(4)), plan(np.eye(len(x))).T, 1e-13)
        assert_close(plan(x), plan(x.real) + 1j * plan(x.imag), 1e-15)
        assert plan.check(x).passed


def test_each_vector_may_have_its_own_points():
    plan, widths = QDHT(64, 12, axis=0), np.array([1, 1.1, 1.2])
    spectra = plan(gaussian(0, plan.r[:, None] / widths))
    found = plan.inverse.at(spectra, np.array([[0], [1]]) * widths)
    assert_close(found, [[1] * 3, [np.exp(-0.5)] * 3], 1e-14)
    assert plan.inverse.at(spectra, 0).shape == (3,)
    assert plan.inverse.at(spectra, []).shape == (0, 3)


def test_points_that_the_series_refuses():
    plan, x = QDHT(9, 3, 0.5, quiet=True), np.ones(9)
    end = 10 * np.pi / 3  # the roots of order 1/2 are n pi
    assert abs(plan.at(x, np.nextafter(end, 99))) < 1e-14
    with pytest.raises(ValueError, match=r"points\[1\] is 10.5, outside .* to 10.47.*more points"):
        plan.at(x, [1, 10.5])
    with pytest.raises(ValueError, match="is 3.001, outside .* 0 to 3.0; .*larger radius"):
        plan.inverse.at(x, 3.001)
    with pytest.raises(ValueError, match="infinite at r = 0"):
        plan.inverse.at(x, 0, derivative=1)
    with pytest.raises(ValueError, match="derivative must be 0, 1 or 2"):
        plan.at(x, derivative=3)


# ---- An insulated wall


@pytest.mark.parametrize(
    ("order", "dim"),
    [*SPACES, (1e-9, 2), (0.5, 1), (2.5, 2), (0, 402), (3, 100), (200, 2), (250, 2)],
)
def test_the_roots_are_within_two_ulp(order, dim):
    """One step of Newton's method, in 30 digits, measures the error. The roots must also lie
    between those of J, so that none is missed."""
    size, mu = 500, mpmath.mpf(order) + mpmath.mpf(dim) / 2 - 1
    roots = QDHT(size, 1, order, dim=dim, boundary="neumann", **ONCE).k
    zeros = QDHT(size, 1, order, dim=dim, **ONCE).k
    assert (roots < zeros).all() and (roots[1:] > zeros[:-1]).all()
    assert (roots[0] == 0) == (order == 0)
    with mpmath.workdps(30):
        for root in roots[[0, 1, 2, 7, 8, 9, 20, 150, 499]][int(order == 0) :]:
            z = mpmath.mpf(root)
            ratio = mpmath.besselj(mu + 1, z) / mpmath.besselj(mu, z)
            step = (order / z - ratio) / (1 - order * (order + dim - mpmath.mpf(2)) / z**2)
            assert abs(step) <= 2 * np.spacing(root)


def test_the_bare_roots():
    assert_allclose(fasthankel.roots(0, 50, boundary="neumann")[1:], jnp_zeros(0, 49), rtol=1e-14)
    assert_allclose(fasthankel.roots(7, 50, boundary="neumann"), jnp_zeros(7, 50), rtol=1e-14)
    with pytest.raises(ValueError, match="dirichlet.*neumann"):
        fasthankel.roots(0, 5, boundary="robin")


@pytest.mark.parametrize(("order", "dim"), [*SPACES, (0.3, 2), (2, 1), (1, 40), (300, 2)])
@pytest.mark.parametrize("hints", [{}, ONCE])
def test_every_mode_is_one_row(order, dim, hints):
    """A mode's transform is its norm, which Gauss's rule integrates, in its own row."""
    plan = QDHT(11, 2, order, dim=dim, boundary="neumann", quiet=True, **hints)
    x, weights = np.polynomial.legendre.leggauss(200)
    r = (x + 1) ** 2 / 2  # which smooths the power of r at 0
    norms = kernel(order, dim, np.outer(plan.k, r)) ** 2 @ (weights * (x + 1) * r ** (dim - 1))
    assert_allclose(plan.k_weights * norms, 1, rtol=1e-11)
    modes = kernel(order, dim, np.outer(plan.k, plan.r))
    scale = np.sqrt(plan.k_weights)
    assert_close(plan(modes * scale[:, None]) * scale, np.eye(11), 1e-12)
    found = plan.inverse(np.diag(1 / scale)) * np.sqrt(plan.weights)
    assert_close(found, modes * scale[:, None] * np.sqrt(plan.weights), 1e-12)


@pytest.mark.parametrize(
    ("size", "hints"), [(16, {}), (257, {}), (1201, {}), (1201, ONCE), (100_003, ONCE)]
)
def test_modes_decay_at_their_rates(size, hints):
    plan = QDHT(size, 2, boundary="neumann", **hints)
    k = np.array([[float(mpmath.besseljzero(0, n, derivative=1)) / 2] for n in (1, 2, 9)])
    modes = j0(k * plan.r)
    found = plan.inverse(plan(modes) * np.exp(-0.01 * plan.k**2))
    assert_close(found, modes * np.exp(-0.01 * k**2), 1e-12)


@pytest.mark.parametrize(("size", "dim"), [(16, 2), (257, 3), (1201, 2)])
def test_a_thousand_steps_keep_the_heat(size, dim):
    plan = QDHT(size, dim=dim, boundary="neumann", quiet=True)
    heat, step = np.random.default_rng(3).random(size), np.exp(-1e-5 * plan.k**2)
    total = plan(heat)[0]
    for _ in range(1000):
        heat = plan.inverse(step * plan(heat))
    assert_allclose(plan(heat)[0], total, rtol=1e-11)


@pytest.mark.parametrize(("order", "dim"), [(0, 1), (0, 3), (2, 2), (250, 2)])
@pytest.mark.parametrize(("size", "hints"), [(1, {}), (31, {}), (1499, ONCE), (1499, {})])
def test_the_transposes_and_checks_behind_a_wall(size, hints, order, dim):
    plan = QDHT(size, 3, order, dim=dim, boundary="neumann", quiet=True, **hints)
    rng = np.random.default_rng(4)
    in_r, in_k = np.sqrt([plan.weights, plan.k_weights])
    for each, given, found in (plan, in_r, in_k), (plan.inverse, in_k, in_r):
        x, y = rng.normal(size=(2, 3, size)) / np.sqrt(size)
        x[0], y[0] = np.eye(1, size)[0], np.eye(1, size)[0]
        x, y = x / given, y * found
        assert_allclose(each(x) @ y.T, x @ each.transpose(y).T, rtol=0, atol=1e-13)
        assert each.check(x + 1j * x[::-1]).passed


def test_a_plan_with_a_wall_pickles():
    plan = QDHT(33, 9, boundary="neumann")
    spectrum = plan(gaussian(0, plan.r))
    plan.inverse.at(spectrum, 0)
    copy = pickle.loads(pickle.dumps(plan))
    assert_array_equal(copy.k_weights, plan.k_weights)
    assert_close(copy.inverse.at(spectrum, 0), 1, 1e-13)


def test_a_wall_and_a_series_under_jax():
    """The total heat is linear in f, so its gradient is the matrix's first row."""
    jax = pytest.importorskip("jax")
    from fasthankel.jax import apply

    plan = QDHT(9, boundary="neumann")
    for each in plan, plan.series([0.0]):
        gradient = jax.jit(jax.grad(lambda f, each=each: apply(each, f)[0]))(np.ones(9))
        assert_allclose(gradient, plan.matrix()[0], rtol=1e-6)


def test_what_a_wall_refuses():
    with pytest.raises(ValueError, match="needs more points"):
        QDHT(3, dim=402, boundary="neumann")
    for dim in 2, 15, 16, 30, 100, 402:  # as many as that message asks for
        plan = QDHT(-(-dim // 15), 20, dim=dim, boundary="neumann", quiet=True)
        assert plan.check(plan.r).passed
    with pytest.raises(ValueError, match="so near 0 must be 0"):
        QDHT(99, order=1e-9, dim=402, boundary="neumann")
    with pytest.raises(ValueError, match="no insulated wall"):
        QDHT(9, boundary="neumann", method="townsend")


def test_advice_on_a_table_leaves_the_wall_where_it_is():
    r = np.linspace(0, 2.345, 400)
    f = 1 + np.exp(-400 * (r - 1) ** 2)
    with pytest.warns(fasthankel.HankelWarning) as found:
        QDHT(12, r[-1], boundary="neumann", resample=r)(f)
    (cure,) = [note.message.cure for note in found]
    assert cure["radius"] == r[-1]
    total = QDHT(**cure, boundary="neumann", resample=r)(f)[0]
    assert_allclose(total, r[-1] ** 2 / 2 + np.sqrt(np.pi / 400), rtol=3e-4)


# ---- Notes


@pytest.mark.parametrize("boundary", WALLS)
@pytest.mark.parametrize(("order", "dim"), [*SPACES, (200, 2)])
@pytest.mark.parametrize("size", [8, 45])
def test_no_mode_gets_a_note(size, order, dim, boundary):
    plan = QDHT(size, 3, order, dim=dim, boundary=boundary)
    modes = kernel(order, dim, np.outer(plan.k, plan.r))
    assert not causes(plan, np.r_[modes, 1j * modes[:3].sum(0, keepdims=True)])
    assert not causes(plan.inverse, np.eye(size))


def test_each_fault_has_its_note():
    cut, coarse = QDHT(64, 1.5), QDHT(16, 20)
    assert set(causes(cut, 1j * gaussian(0, cut.r))) == {"truncated"}
    assert set(causes(coarse, gaussian(0, coarse.r))) == {"aliased"}
    assert set(causes(coarse.inverse, gaussian(0, coarse.k))) == {"aliased"}
    assert set(causes(lambda f: cut.at(f, 0), gaussian(0, cut.r))) == {"truncated"}
    assert not causes(cut, 1.5**2 - cut.r**2)
    assert not causes(QDHT(64, 1.5, boundary="neumann"), gaussian(0, cut.r))
    with pytest.warns(fasthankel.HankelWarning, match=r"in \[1, :\], f has not decayed"):
        cut([gaussian(0, 6 * cut.r), gaussian(0, cut.r)])


def exponential(order, dim, r, k):
    """Gradshteyn and Ryzhik 6.623.2."""
    half = order + dim / 2
    factor = 2**half * gamma(half + 0.5) / np.sqrt(np.pi)
    return r**order * np.exp(-r), factor * k**order / (1 + k**2) ** (half + 0.5)


def chirp(order, dim, r, k, a=1 + 3j):
    f = r**order * np.exp(-a * r**2 / 2)
    return f, k**order * np.exp(-(k**2) / (2 * a)) / a ** (order + dim / 2)


PAIRS = {
    "Gaussian": lambda order, dim, r, k: chirp(order, dim, r, k, 1),
    "chirp": chirp,
    "exponential": exponential,
    "power law": lambda order, dim, r, k: exponential(order, dim, k, r)[::-1],
}


def survey(pair, rng, count):
    """The true error over the peak, and whether there is a note, on random grids."""
    for _ in range(count):
        order, dim = SPACES[rng.integers(len(SPACES))]
        plan = QDHT(int(2 ** rng.uniform(4, 9)), 10 ** rng.uniform(0, 2), order, dim=dim, **ONCE)
        f, exact = pair(order, dim, plan.r, plan.k)
        with warnings.catch_warnings(record=True) as found:
            warnings.simplefilter("always")
            result = plan(f)
        yield abs(result - exact).max() / abs(result).max(), bool(found)


@pytest.mark.parametrize("name", PAIRS)
def test_an_error_of_a_thousandth_gets_a_note(name):
    errors, noted = np.array(list(survey(PAIRS[name], np.random.default_rng(5), 150))).T
    assert (errors > 1e-3).sum() > 30 and noted[errors > 1e-3].all()
    assert not noted[errors < 1e-9].any()
