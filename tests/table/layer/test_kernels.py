"""Other kernels on smooth functions, against closed forms and mpmath (reference/kernels.py)."""

import mpmath
import numpy as np
import pytest
from scipy import special

import fasthankel
from reference import kernels

pytestmark = pytest.mark.filterwarnings("error::fasthankel.HankelWarning")

DECADES = np.logspace(-6, 6, 481)  # 40 rows each
EVEN = np.linspace(0, 9, 451)
K = np.r_[0, np.geomspace(0.01, 12, 10)]
NAMES = ["bessel", "tophat", "tophat-squared", "gaussian", "gaussian-squared", "one-minus"]


def assert_near(r, f, at, expected, order=0, *, share=1e-10, **options):
    """The estimate must cover the error, but for rounding, and must itself be small."""
    options = {"tails": "power"} | options
    result, estimate = fasthankel.transform(r, f, at, order, estimate=True, **options)
    peak = np.abs(expected).max()
    assert np.abs(result - expected).max() <= share * peak
    assert (np.abs(result - expected) <= 2 * estimate + 1e-12 * peak).all()
    assert estimate.max() <= 100 * share * peak


def of_gaussian(name, dim, derivative):
    return np.array(
        [float(mpmath.diff(lambda x: kernels.of_gaussian(name, dim, x), k, derivative)) for k in K]
    )


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("dim", [1, 2, 2.5, 3])
def test_a_kernel_and_its_derivatives(name, dim):
    plain = fasthankel.transform(EVEN, np.exp(-(EVEN**2) / 2), K, dim=dim)
    own_error = np.abs(plain - np.exp(-K * K / 2)).max()
    for derivative in range(3):
        expected = of_gaussian(name, dim, derivative)
        options = {"dim": dim, "kernel": name, "derivative": derivative}
        assert_near(DECADES, np.exp(-(DECADES**2) / 2), K, expected, **options)
        # Each derivative weighs the spline's error by r, which is up to 3 where that matters.
        share = 2 * 3**derivative * own_error
        assert_near(EVEN, np.exp(-(EVEN**2) / 2), K, expected, share=share, **options)


@pytest.mark.parametrize("exponent", [0.9, 0, -1, -2, -2.9])
def test_the_squared_top_hat_of_a_power(exponent):
    """DLMF 10.22.57. At 0 the ordinary transform is a spike at k = 0, and nothing else."""
    radii, gamma, p = np.array([0.1, 1, 8]), special.gamma, exponent
    integral = 9 * np.pi * gamma(1 - p) * gamma((3 + p) / 2) / gamma(1 - p / 2) ** 2
    expected = integral / (2 ** (2 - p) * gamma((5 - p) / 2)) * kernels.at_origin(3)
    options = {"dim": 3, "kernel": "tophat-squared", "output_power": 3 + p}
    assert_near(DECADES, DECADES**p, radii, np.full(3, expected), **options)


@pytest.mark.parametrize("exponent", [-1.9, 0, 2, 6])
def test_a_gaussian_tames_any_power(exponent):
    expected = np.full(len(K) - 1, 2 ** (exponent / 2) * special.gamma(1 + exponent / 2))
    options = {"kernel": "gaussian", "output_power": 2 + exponent}
    assert_near(DECADES, DECADES**exponent, K[1:], expected, **options)


def test_kolmogorovs_structure_function_converges_where_its_parts_do_not():
    factor = -(2 ** (-8 / 3)) * special.gamma(-5 / 6) / special.gamma(11 / 6)
    assert round(factor, 6) == 1.118334
    assert_near(DECADES, DECADES ** (-11 / 3), K, factor * K ** (5 / 3), kernel="one-minus")


def test_bins_of_an_exponential():
    edges = np.array([0, 1e-3, 1, 2, 2 + 1e-9, 40])
    means = [
        float(mpmath.quad(lambda k: k * mpmath.exp(-k), ends) / mpmath.quad(lambda k: k, ends))
        for ends in zip(edges[:-1], edges[1:], strict=True)
    ]
    assert round(means[2], 6) == 0.219835
    assert_near(DECADES, (1 + DECADES**2) ** -1.5, edges, means, bins=True)


@pytest.mark.parametrize(("name", "derivative"), [("bessel", 0), ("bessel", 1), ("gaussian", 0)])
@pytest.mark.parametrize(("dim", "output_power"), [(2, -1.5), (3, 2)])
def test_bins_average_the_derivative_and_the_output_power(name, derivative, dim, output_power):
    def weighted(u):  # k = u^2, which makes it smooth
        value = mpmath.diff(lambda x: kernels.of_gaussian(name, dim, x), u * u, derivative)
        return 2 * value * u ** (2 * (dim + output_power) - 1)

    edges = np.array([0, 0.5, 3])
    integrals = [float(mpmath.quad(weighted, np.sqrt(edges[i : i + 2]))) for i in range(2)]
    expected = dim * np.array(integrals) / np.diff(edges**dim) + 1
    options = {"kernel": name, "derivative": derivative, "output_power": output_power, "add": 1}
    options |= {"dim": dim, "bins": True}
    assert_near(DECADES, np.exp(-(DECADES**2) / 2), edges, expected, **options)
    assert_near(EVEN, np.exp(-(EVEN**2) / 2), edges, expected, share=1e-8, **options)


def test_a_product_that_is_a_step():
    """DLMF 10.22.63"""
    at, expected = [0, 0.1, 0.999, 1, 1.001, 3], [1, 1, 1, 0.5, 0, 0]
    assert_near(DECADES, DECADES**0, at, expected, power=0, times=1, times_at=1)


@pytest.mark.parametrize("order", [1, 2, 42])
def test_a_product_converges_where_its_parts_do_not(order):
    """The integral of j_l(x)^2 dx / x."""
    expected = np.full(3, kernels.at_origin(3) / (2 * order * (order + 1)))
    assert_near(DECADES, DECADES**-3, [0.1, 1, 50], expected, order, dim=3, times=order)


@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize(
    ("high", "low"), [(0, 0), (3, 2), (8, 0), (44, 40), (108, 100), (1000, 1000), (1002, 1000)]
)
def test_webers_integral(high, low, dim):
    b = max(high, 2.0)
    at = b + np.array([-1.5, -1e-9, 0, 0.5])
    expected = [kernels.weber(a, b, high, low, dim) for a in at]
    f = np.exp(-(DECADES**2)) * DECADES ** (high - low)
    assert_near(DECADES, f, at, expected, high, dim=dim, times=low, times_at=b)
    mirrored = [kernels.weber(1.001 * k, k, high, low, dim) for k in at[1:3]]
    assert_near(DECADES, f, at[1:3], mirrored, low, dim=dim, times=high, times_ratio=1.001)


@pytest.mark.parametrize("order", [-0.9, -0.5, -0.1, 0.3, 1.5])
def test_orders_that_are_not_whole_and_their_derivatives(order):
    k, f = K[3:], DECADES**order * np.exp(-(DECADES**2) / 2)
    value, slope = k**order * np.exp(-k * k / 2), order / k - k
    for derivative, factor in enumerate([1, slope, slope**2 - order / k**2 - 1]):
        assert_near(DECADES, f, k, value * factor, order, derivative=derivative)


def test_the_origins_tail_follows_a_negative_order():
    r = np.geomspace(0.02, 10, 400)
    f, expected = (x**-0.7 * np.exp(-x * x / 2) for x in (r, K[3:]))
    assert_near(r, f, K[3:], expected, -0.7, tails=("origin", "zero"), share=1e-8)


@pytest.mark.parametrize("convention", ["angular", "fourier", "cycles", "inverse-fourier"])
@pytest.mark.parametrize("order", [-3, -1, 1, 2, 3])
def test_the_phase(convention, order):
    f = DECADES ** abs(order) * np.exp(-(DECADES**2) / 2)
    options = {"convention": convention, "tails": "power", "quiet": True}
    unit = -1j if convention in ("fourier", "cycles") else 1j
    plain = fasthankel.transform(DECADES, f, K, order, **options)
    result = fasthankel.transform(DECADES, f, K, order, phase=True, add=2, **options)
    assert (result == unit**order * plain + 2).all()
    assert result.dtype == (complex if order % 2 else float)


def test_with_the_phase_a_round_trip_returns_f():
    f, options = DECADES * np.exp(-DECADES), {"dim": 3, "phase": True, "tails": "power"}
    k = np.logspace(-3, 3, 241)
    there = fasthankel.transform(DECADES, f, k, 1, convention="fourier", **options)
    back = fasthankel.transform(k, there, K[3:], 1, convention="inverse-fourier", **options)
    assert np.abs(back - K[3:] * np.exp(-K[3:])).max() < 1e-8


@pytest.mark.parametrize("options", [{"order": 1}, {"kernel": "one-minus"}])
def test_a_kernel_that_vanishes_at_0_gives_0_without_a_note(options):
    assert (
        fasthankel.transform(
            DECADES, DECADES**-2.5 / (1 + DECADES**-3), 0, tails="power", **options
        )
        == 0
    )


def test_a_product_that_is_lost_in_rounding_gets_a_note():
    """The true value is 1e-158."""
    f = np.exp(-(DECADES**2))
    with pytest.warns(fasthankel.HankelWarning, match="cancel") as caught:
        value, estimate = fasthankel.transform(DECADES, f, 0.5, 60, times=60, estimate=True)
    assert caught[0].message.cause == "kernel"
    assert abs(value) <= estimate < 1e-12


def test_a_ripple_that_the_nodes_skip_is_in_the_estimate():
    """A disc on logarithmic rows, far beyond what they resolve. Its transform is J_1(k) / k."""
    r, edges = np.geomspace(1e-6, 1, 200), np.array([1e5, 3e5])
    right = -2 * np.diff(special.j0(edges)) / np.diff(edges**2)
    options = {"tails": (0, "zero"), "rule": "linear", "bins": True, "estimate": True}
    with pytest.warns(fasthankel.HankelWarning, match="ripple"):
        value, estimate = fasthankel.transform(r, r**0, edges, **options)
    assert abs(value - right) <= estimate < 1e-7


@pytest.mark.parametrize("name", NAMES[1:])
def test_integrate_takes_a_kernel(name):
    found = fasthankel.integrate(
        lambda r: np.exp(-r * r / 2), K[:8], dim=3, kernel=name, atol=1e-15
    )
    assert np.allclose(found.values, of_gaussian(name, 3, 0)[:8], rtol=1e-10, atol=1e-15)


def test_integrate_takes_bins_products_and_limits():
    edges = np.array([0.5, 1, 4])
    found = fasthankel.integrate(lambda r: r**0, edges, range=(0, 1), bins=True)
    assert np.allclose(found.values, -2 * np.diff(special.j0(edges)) / np.diff(edges**2), 1e-10, 0)
    b = np.array([1.5, 2.5, 3])
    found = fasthankel.integrate(lambda r: np.exp(-r * r), edges, order=[2], times=2, times_at=b)
    expected = [[[kernels.weber(k, x, 2, 2, 2) for k in edges] for x in b]]
    assert found.values.shape == (1, 3, 3)
    assert np.allclose(found.values, expected, 1e-10, 0)
