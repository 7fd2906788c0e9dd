"""Other kernels as linear plans: each entry against the kernel itself, and seeded properties."""

import pickle

import mpmath
import numpy as np
import pytest

import fasthankel
from reference import kernels

NAMES = ["bessel", "tophat", "tophat-squared", "gaussian", "gaussian-squared", "one-minus"]
R = np.linspace(0, 3, 13)
WEIGHTS = np.r_[0.5, np.ones(11), 0.5] * R[1]
K = np.array([4.5, 0, 1, 0.03, 17])


def trapezoid(at, order=0, **options):
    return fasthankel.Transform(R, at, order, rule="trapezoid", quiet=True, executions=1, **options)


def assert_entries(plan, kernel, dim):
    expected = kernel * WEIGHTS * R ** (dim - 1) * kernels.at_origin(dim)
    found = plan(np.eye(len(R))).reshape(len(R), -1).T.reshape(expected.shape)
    assert (np.abs(found - expected) <= 1e-12 * np.abs(expected).max()).all()


@pytest.mark.parametrize(
    ("name", "order"), [(name, 0) for name in NAMES] + [("bessel", n) for n in (1, 2, 3.5, 7)]
)
@pytest.mark.parametrize("dim", [1, 2, 3, 6])
def test_each_entry_of_a_window_or_a_derivative(name, order, dim):
    for n in range(3):
        kernel = [
            [r**n * mpmath.diff(lambda z: kernels.window(name, order, dim, z), k * r, n) for r in R]
            for k in K[[0, 1, 4]]
        ]
        plan = trapezoid(K[[0, 1, 4]], order, dim=dim, kernel=name, derivative=n)
        assert_entries(plan, np.array(kernel, complex).real, dim)


@pytest.mark.parametrize("name", NAMES[1:])
@pytest.mark.parametrize("dim", [30, 100])
def test_each_entry_of_a_window_under_a_steep_power(name, dim):
    at = [0.003, 0.7, 6]
    kernel = [[kernels.window(name, 0, dim, mpmath.mpf(k * r)) for r in R] for k in at]
    assert_entries(trapezoid(at, dim=dim, kernel=name), np.array(kernel, float), dim)


@pytest.mark.parametrize("times", [0, 1, 4, 31])
@pytest.mark.parametrize("dim", [2, 2.5, 3, 4, 9])
def test_each_entry_of_a_product(times, dim):
    orders, b = [0, 3, 4, 20], np.array([17, 0, 1e-7, 4.4])
    first = np.array([kernels.bessel(order, dim, np.outer(K, R)) for order in orders])
    second = kernels.bessel(times, dim, np.outer(b, R))
    kernel = first[:, None] * second[:, None]  # the axes are orders, b, k and r
    assert_entries(trapezoid(K, orders, dim=dim, times=times, times_at=b), kernel, dim)


@pytest.mark.parametrize(
    ("order", "times", "dim", "k", "b"),
    [
        (1, 32, 3, 0.12, 1e-17),  # the weight vanishes at all nodes of a panel
        (0, 0, 30, 0.016, 2e-5),  # a narrow mean under a steep power
    ],
)
def test_each_entry_of_a_product_with_a_small_b(order, times, dim, k, b):
    plan = trapezoid([k], order, dim=dim, times=times, times_at=b)
    kernel = kernels.bessel(order, dim, k * R) * kernels.bessel(times, dim, b * R)
    sizes = WEIGHTS * R ** (dim - 1) * kernels.at_origin(dim)
    assert np.abs(plan(np.eye(len(R))).ravel() - kernel * sizes).max() <= 1e-13 * sizes.max()


def random_plan(seed):
    """Returns the arguments too."""
    random = np.random.default_rng(seed)
    size = random.choice([17, 31, 48, 101])
    unit = random.choice([1, 1, 1e-30, 1e25])
    r = unit * (np.geomspace(1e-3, 20, size) if seed % 2 else np.linspace(0.1, 5, size))
    at = np.sort(random.uniform(0.05, 6, random.integers(2, 8))) / unit
    options = {
        "dim": random.choice([2, 3]),
        "rule": random.choice(["spline", "linear", "trapezoid", "log", "auto"]),
        "tails": [None, "zero", (0.5, -6), ("origin", -7.5)][random.integers(4)],
        "convention": random.choice(["angular", "cycles"]),
        "output_power": random.choice([0, 0, 1.5]),
        "executions": random.choice([1, 10**6]),
        "quiet": True,
    }
    options |= [{}, {"range": (0.3 * unit, 4 * unit)}, {"taper": 0.3}, {}][random.integers(4)]
    kind, order = seed // 2 % 4, [0, 1, [0, 1, 4], [2, 3]][random.integers(4)]
    if kind == 0:
        order, options["kernel"] = 0, random.choice(NAMES[1:])
    elif kind == 1:
        order, options["dim"] = [-0.6, [0.4, -0.3], [2, 0]][random.integers(3)], 2
    elif kind == 2:
        b = [{}, {"times_ratio": 0.7}, {"times_at": at[:3]}][random.integers(3)]
        options |= b | {"times": random.integers(4)}
    if kind != 2:
        options |= {"derivative": random.integers(3), "bins": kind == 3 or random.random() < 0.3}
    if kind != 1:
        options["phase"] = random.random() < 0.4
    if not options.get("bins"):
        at = random.permutation(at)
    options["paired"] = np.ndim(order) > 0 and random.random() < 0.5
    options = {name: x.item() if isinstance(x, np.generic) else x for name, x in options.items()}
    return fasthankel.Transform(r, at, order, **options), (r, at, order, options), random


@pytest.mark.parametrize("seed", range(32))
def test_transposes_matrices_deviations_and_checks_agree(seed):
    plan, (r, _, order, options), random = random_plan(seed)
    x = random.standard_normal((len(order), len(r)) if options["paired"] else len(r))
    result = plan(x)
    y = random.standard_normal(result.shape) + 1j * random.standard_normal(result.shape)
    matrix = plan.matrix()
    size = np.abs(matrix).sum(axis=1).max()
    assert np.abs(matrix @ x.ravel() - result.ravel()).max() <= 1e-9 * size
    assert np.abs(y.ravel() @ matrix - plan.transpose(y).ravel()).max() <= 1e-9 * size
    assert np.abs(plan.operator().H @ y.ravel() - matrix.conj().T @ y.ravel()).max() <= 1e-9 * size
    spread = np.hypot.reduce(matrix.real, axis=1) + 1j * np.hypot.reduce(matrix.imag, axis=1)
    assert np.abs(plan.deviation(x, 1).ravel() - spread).max() <= 1e-9 * size
    assert plan.check(x, 3).passed
    assert (pickle.loads(pickle.dumps(plan))(x) == result).all()


def test_a_list_of_orders_and_of_b_is_each_on_its_own():
    r, b = np.geomspace(1e-3, 30, 90), [0.5, 2, 1]
    f = np.exp(-np.outer([1, 2], r))
    options = {"times": 1, "tails": "power", "at_unit": "deg", "quiet": True}
    for paired in (False, True):
        whole = fasthankel.transform(r, f, K, [2, 1], paired=paired, times_at=b, **options)
        for index in np.ndindex(whole.shape[:-1]):
            alone = fasthankel.transform(
                r, f[index[0]], K, [2, 1][index[-2]], times_at=b[index[-1]], **options
            )
            assert np.allclose(whole[index], alone, rtol=0, atol=1e-15)


def test_a_plan_with_bins_knows_their_mean_points():
    edges = np.array([0, 1, 1 + 1e-12, 5])
    plan = fasthankel.Transform(R, edges, dim=3, bins=True, at_unit="arcmin")
    assert np.allclose(plan.k, [0.75, 1 + 5e-13, 0.75 * (5**4 - 1) / (5**3 - 1)], rtol=1e-12)
    with pytest.raises(ValueError, match="bins"):
        plan.at(R, [2])


def test_a_product_at_other_points():
    r, b = np.geomspace(1e-4, 10, 200), np.array([1.0, 2])
    plan = fasthankel.Transform(r, [0.5, 4], [1], times=1, times_at=b, tails=(0, "zero"))
    expected = [[[kernels.weber(k, x, 1, 1, 2) for k in (1, 2, 3.3)] for x in b]]
    assert np.allclose(plan.at(np.exp(-r * r), [1, 2, 3.3]), expected, rtol=0, atol=1e-10)
