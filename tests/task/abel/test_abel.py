"""abel and iabel, against closed forms and integrals along the line of sight."""

import pickle

import numpy as np
import pytest
from numpy import exp, pi, sqrt
from numpy.testing import assert_allclose, assert_array_equal
from recipes import page
from scipy import integrate, special, stats
from task.abel.picture import follow_recipe
from task.abel.survey import projection, survey

from fasthankel import Abel, HankelWarning, abel, iabel
from support.program import ROOT

pytestmark = pytest.mark.filterwarnings("error::fasthankel.HankelWarning")

EVEN = np.linspace(0, 6, 61)
CENTRES = EVEN[:-1] + 0.05
JITTERED = CENTRES + np.random.default_rng(0).uniform(-0.03, 0.03, 60)
DECADES = np.logspace(-3, 3, 151)


def gaussian(r):
    return exp(-(r**2)), sqrt(pi) * exp(-(r**2))


def plummer(r):
    return (1 + r**2) ** -2.5, 4 / 3 / (1 + r**2) ** 2


def cap(r):
    inside = np.maximum(1 - r**2, 0)
    return inside**3, 32 / 35 * inside**3.5


def close(found, exact, share):
    assert_allclose(found, exact, rtol=0, atol=share * np.abs(exact).max())


@pytest.mark.parametrize(
    ("pair", "r", "tails", "share"),
    [
        (gaussian, EVEN, None, 1e-9),
        (gaussian, EVEN, "zero", 1e-9),
        (gaussian, CENTRES, None, 1e-9),
        (gaussian, CENTRES, "auto", 1e-9),
        (gaussian, np.random.default_rng(1).permutation(JITTERED), None, 1e-9),
        (gaussian, np.r_[EVEN, 1 + 1e-9], None, 1e-9),
        (gaussian, np.linspace(0, 6, 10007), None, 1e-11),
        (plummer, DECADES, "power", 1e-8),
        (cap, (np.arange(250) + 0.5) / 250, None, 1e-6),
        (cap, (np.arange(300) + 0.5) / 250, None, 1e-6),
    ],
)
def test_closed_forms_get_no_note(pair, r, tails, share):
    f, p = pair(r)
    for at in (None, np.r_[0, np.geomspace(1e-5, 10 * r.max(), 47)]):
        exact_f, exact_p = pair(r if at is None else at)
        close(abel(r, f, at, tails=tails), exact_p, share)
        close(iabel(r, p, at, tails=tails), exact_f, share)


def test_random_rows_do_not_pass_for_logarithmic_ones():
    for seed in range(200):
        r = np.sort(np.random.default_rng(seed).uniform(0, 6, 150))
        f, p = gaussian(r)
        close(iabel(r, p, quiet=True), f, 3e-4)


@pytest.mark.parametrize("exponent", [-1.05, -2.5, -12])
def test_a_power_law_is_right_in_both_tails(exponent):
    r = np.geomspace(1, 2, 200)
    at = np.array([1e-3, 0.9, 1, 1.5, 2, 2.1])
    factor = special.beta(0.5, -(exponent + 1) / 2)
    plan = Abel(r, at, tails=exponent, quiet=True)
    assert_allclose(plan(r**exponent), factor * at ** (exponent + 1), rtol=1e-10)
    back = Abel(at, r, tails=exponent, quiet=True).inverse(factor * r ** (exponent + 1))
    assert_allclose(back, at**exponent, rtol=1e-10)


def test_a_steep_low_tail_overflows_no_transpose():
    plan = Abel([1, 2, 3], 0.5, tails=(-60, "zero"), quiet=True)
    assert_allclose(plan.transpose([1]), plan(np.eye(3), axis=0)[0], rtol=1e-13)


def test_a_cusp_that_can_be_integrated_at_the_origin():
    r = np.geomspace(1e-12, 50, 600)
    found = abel(r, exp(-r) / sqrt(r), 0, tails=(-0.5, "zero"))
    assert found == pytest.approx(2 * sqrt(pi), rel=1e-11)


def test_jumps_and_hard_edges():
    """Two discs, and the f whose projection is those steps."""
    r = np.r_[np.linspace(0, 1, 8), np.linspace(1, 3, 11)]
    steps = np.r_[np.full(8, 3.0), np.ones(11)]
    at = np.array([0, 0.3, 1 - 1e-6, 1, 2.2, 3, 4])
    inner, outer = (sqrt(np.maximum((edge - at) * (edge + at), 0)) for edge in (1, 3))
    close(abel(r, steps, at, tails="zero"), 4 * inner + 2 * outer, 1e-14)
    exact = (2 / np.where(inner, inner, np.inf) + 1 / np.where(outer, outer, np.inf)) / pi
    assert_allclose(iabel(r, steps, at, tails="zero"), exact, rtol=1e-12)
    ring = abel(r[8:], steps[8:], at, tails="zero")
    close(ring, 2 * outer - 2 * inner, 1e-14)
    assert abs(iabel(r, steps, np.nextafter(3, 0), tails="zero", quiet=True)) < 1e-15


@pytest.mark.parametrize("width", [1e-5, 0.03, 0.4, 30])
def test_a_gaussian_widens_by_the_resolution(width):
    at, square = np.linspace(0, 8, 23), 1 + 2 * width**2
    f, p = gaussian(CENTRES)
    close(abel(CENTRES, f, at, resolution=width), sqrt(pi / square) * exp(-(at**2) / square), 1e-9)
    close(iabel(CENTRES, p, at, resolution=width), exp(-(at**2) / square) / square, 1e-9)


def test_edges_and_tails_are_blurred_too():
    def blurred(function, y, points):
        def term(x):
            return function(abs(x)) * exp(-((x - y) ** 2) / 0.02) / sqrt(0.02 * pi)

        return integrate.quad(term, y - 1, y + 1, points=points, epsabs=1e-13, epsrel=1e-13)[0]

    at, r = np.array([0, 0.5, 1, 1.2]), np.linspace(0, 1, 3)
    disc = [blurred(lambda y: 2 * sqrt(max(1 - y * y, 0)), y, [1]) for y in at]
    close(abel(r, np.ones(3), at, tails="zero", resolution=0.1), disc, 1e-11)

    r = np.geomspace(0.05, 1.1, 120)
    factor = special.beta(0.5, 0.1)
    cusp = [blurred(lambda y: factor * y**-0.2, y, [0]) for y in at]
    close(abel(r, r**-1.2, at, tails=-1.2, resolution=0.1), cusp, 1e-10)
    dense = np.r_[np.linspace(0, 3, 200), np.geomspace(3.015, 1e4, 300)]
    smooth = abel(r, r**-1.2, dense, tails=-1.2, resolution=0.1)
    found = iabel(r, factor * r**-0.2, at, tails=-0.2, resolution=0.1)
    close(found, iabel(dense, smooth, at, tails=("origin", -0.2)), 1e-8)


@pytest.mark.parametrize(("length", "height"), [(1e-300, 1e300), (3e200, 1e-290), (1e-9, 1e-300)])
def test_any_units(length, height):
    f, p = gaussian(EVEN)
    options = {"resolution": 0.1 * length, "tails": "power"}
    wide_f, wide_p = (part / 1.02 for part in gaussian(EVEN / sqrt(1.02)))
    found = abel(EVEN * length, f * height, scale=1 / length, **options)
    close(found / height, wide_p * sqrt(1.02), 1e-9)
    close(iabel(EVEN * length, p * height, scale=length, **options) / height, wide_f, 1e-9)
    close(Abel(EVEN * length, scale=1 / length)(f * height) / height, p, 1e-9)


def random_plan(seed, **more):
    """Uneven rows with a jump, in either order, and any of the options that keep a plan linear."""
    random = np.random.default_rng(seed)
    r = np.sort(random.uniform(0, 3, random.choice([2, 3, 7, 31, 67])) ** random.choice([1, 4]))
    r[0] *= random.integers(2)
    if len(r) > 3:
        r[len(r) // 2] = r[len(r) // 2 + 1]
    options = {
        "tails": [None, "zero", (1.5, -2.5)][random.integers(3)],
        "resolution": [0, 0, 0.05 * r[-1]][random.integers(3)],
        "subtract": [0, "last"][random.integers(2)],
        "scale": -3,
    }
    r, at = r[:: random.choice([1, -1])], np.r_[0, random.uniform(0, 1.2 * r[-1], 12)]
    ends = (r, at) if seed % 2 else (at, r)
    plan = Abel(*ends, quiet=True, **options | {"executions": 1} | more)
    return random, plan if seed % 2 else plan.inverse


@pytest.mark.parametrize("seed", range(20))
def test_every_way_to_the_matrix_agrees(seed):
    random, plan = random_plan(seed, threads=1)
    rows, columns = plan.shape
    matrix = plan(np.eye(columns)).T
    close(plan.transpose(np.eye(rows)), matrix, 1e-13)
    close(plan.matrix(), matrix, 1e-13)
    x = random.normal(size=(2, columns)) + 1j * random.normal(size=(2, columns))
    sigma = random.uniform(size=columns)
    close(plan.deviation(x[0].real, sigma), np.linalg.norm(matrix * sigma, axis=1), 1e-13)
    assert_array_equal(random_plan(seed, threads=3)[1](x)[1], plan(x[1]))
    for more in ({}, {"method": "direct"}, {"executions": 10**6}):
        other = random_plan(seed, **more)[1]
        assert ("stored_bytes" in other.explain()) == ("executions" in more)
        close(other(x), x @ matrix.T, 1e-13)
        assert other.check(x).passed and other.check(np.eye(columns)[columns // 2]).passed


def test_a_narrow_table_passes_its_check():
    y = 1e6 + np.arange(5)
    assert Abel([0, 1], y, tails="auto", resolution=1e6).inverse.check(np.arange(5) % 2).passed


def test_a_plan_is_like_the_others():
    plan = pickle.loads(pickle.dumps(Abel(CENTRES, EVEN, axis=0, scale=2)))
    f = np.outer(gaussian(CENTRES)[0], [1, 2j])
    p = np.outer(gaussian(EVEN)[1], [2, 4j])
    close(plan(f), p, 1e-9)
    close(plan.operator() @ f, p, 1e-9)
    close(pickle.loads(pickle.dumps(plan.inverse))(p), f, 1e-9)
    close(plan.at(f[:, 0], [0.33, 1.7]), 2 * gaussian(np.array([0.33, 1.7]))[1], 1e-9)
    each = np.array([[0.1, 0.2], [1.5, 2.5], [3, 0.7]])
    close(plan.inverse.at(p, each), gaussian(each)[0] * [1, 2j], 1e-9)
    fitting = Abel(DECADES, tails="power")
    assert fitting.choose(plummer(DECADES)[0]).tails == ("origin", pytest.approx(-5, abs=1e-4))
    with pytest.raises(ValueError, match="plan.choose"):
        fitting.transpose(DECADES)


def test_under_jax():
    jax = pytest.importorskip("jax")
    from fasthankel.jax import apply

    plan = Abel(EVEN).inverse
    f, p = gaussian(EVEN)
    value, gradient = jax.jit(jax.value_and_grad(lambda x: apply(plan, x)[3]))(p)
    assert value == pytest.approx(f[3], rel=1e-4)
    close(gradient, plan.matrix()[3], 1e-6)


def test_the_deviation_is_the_scatter_of_noisy_copies():
    noise = 0.01 * np.random.default_rng(2).normal(size=(4000, 60))
    p, options = gaussian(CENTRES)[1], {"resolution": 0.2, "tails": ("origin", "zero")}
    _, deviation = iabel(CENTRES, p, sigma=0.01, **options)
    assert_allclose(iabel(CENTRES, p + noise, quiet=True, **options).std(0), deviation, rtol=0.05)


@pytest.mark.parametrize(
    ("task", "r", "f", "baseline", "cause"),
    [
        (abel, EVEN, lambda r: (1 + r**2) ** -1.5, 0, "slow-tail"),
        (iabel, EVEN, lambda r: (1 + r**2) ** -1.5, 0, "slow-tail"),
        (iabel, EVEN, lambda r: exp(-(r**2)), 0.25, "baseline"),
        (abel, 3 * EVEN[:-1] / 1.5, lambda r: exp(-r), 0, "coarse"),
        (abel, np.arange(0.025, 20, 0.05), lambda r: exp(-r) / r, 0, "coarse"),
    ],
)
def test_a_note_measures_the_error_and_its_cure_helps(task, r, f, baseline, cause):
    given, exact = (f(r), projection(f, r))[:: 1 if task is abel else -1]
    with pytest.warns(HankelWarning) as caught:
        error = np.abs(task(r, given + baseline) - exact).max()
    (note,) = [one.message for one in caught]
    assert note.cause == cause
    assert 0.5 < note.share * np.abs(exact).max() / error < 30
    assert np.abs(task(r, given + baseline, quiet=True, **note.cure) - exact).max() < error / 2


def test_a_gap_gets_a_note_only_if_a_result_depends_on_it():
    r = np.linspace(1, 6, 51)
    close(abel(r, gaussian(r)[0]), gaussian(r)[1], 1e-7)
    with pytest.warns(HankelWarning) as caught:
        abel(r, gaussian(r)[0], 0)
    assert "not known below the first row, at 1," in str(caught[0].message)


def test_the_one_cut_row_of_an_image_is_found():
    image = np.tile(gaussian(EVEN)[1], (300, 1))
    image[123] = gaussian(EVEN / 4)[1]
    with pytest.warns(HankelWarning, match=r"\[123.*has not decayed"):
        iabel(EVEN, image)


def test_the_notes_and_estimates_of_seeded_tables():
    """Needless notes come to 4% of the whole survey. A sample must be consistent with 5%."""
    counts = survey(0, 160)
    assert counts["off by 0.1%, with no note"][0] == 0
    assert counts["the advice, followed to the letter, doubles the error"][0] == 0
    low, tables = counts["the estimate is under half the error"]
    assert low <= 0.03 * tables
    assert stats.binomtest(*counts["right to 1e-5, with a note"], 0.05, "greater").pvalue > 0.05


@pytest.mark.parametrize(
    ("task", "r", "options", "words"),
    [
        (iabel, EVEN, {"resolution": -1}, "resolution must be finite and not negative"),
        (iabel, EVEN, {"resolution": 1e-30}, "resolution must be 0, or from 1e-9"),
        (abel, EVEN[:1], {}, "at least two rows"),
        (abel, EVEN[:3], {"estimate": True, "quiet": True}, "at least 4 rows"),
        (abel, EVEN[:3], {"tails": "power"}, "too short to fit a tail"),
        (abel, EVEN, {"at": -1}, "negative"),
        (abel, EVEN, {"at": 1e200}, "within a factor of 1e100"),
        (abel, EVEN, {"tails": -1}, "must be below -1"),
        (iabel, EVEN, {"tails": 1}, "must be below 1"),
        (abel, CENTRES, {"tails": (-1, "zero"), "at": 0}, "infinite at 0"),
        (abel, CENTRES, {"tails": (-2, "zero"), "resolution": 1}, "must be above -2"),
        (abel, EVEN, {"tails": "power"}, "baseline, take it away with `subtract`"),
        (abel, EVEN, {"method": "townsend"}, "does not cover"),
    ],
)
def test_refusals(task, r, options, words):
    with pytest.raises(ValueError, match=words):
        task(r, np.ones_like(r), **options)


def test_the_command(hankel):
    f, p = gaussian(CENTRES)
    np.savetxt("f.dat", np.c_[CENTRES, f + 2, 0 * f + 0.1], header="r(mm) f sigma")
    line = "abel f.dat --subtract 2 --scale 3 --sigma 3 --estimate --header --check --explain"
    done = hankel(*line.split())
    assert "check passed" in done.stderr and "chosen_low_tail = origin" in done.stderr
    assert "# y P sigma_P estimate_P\n" in done.stdout
    y, found, deviation, estimate = np.loadtxt(done.stdout.splitlines()).T
    assert_array_equal(y, CENTRES)
    close(found, 3 * p, 1e-9)
    close(deviation, 0.3 * np.linalg.norm(Abel(y).matrix(), axis=1), 1e-12)
    assert abs(found - 3 * p).max() < estimate.max() < 1e-6

    back = hankel("iabel", "-c", "1,2", "--at", "0,1", "--plot", "f.svg", stdin=done.stdout)
    close(np.loadtxt(back.stdout.splitlines())[:, 1], [3, 3 / np.e], 1e-8)
    assert back.stderr == ""
    assert "not negative" in hankel("iabel", "--resolution", -1, "f.dat", status=2).stderr
    assert "at least two" in hankel("iabel", stdin="1 2", status=1).stderr


def test_the_page(tmp_path):
    """The emission is r^2 exp(-r^2), and the recipe's image is a plain sum over its source."""
    text = (ROOT / "docs" / "abel.md").read_text(encoding="utf-8")
    page.shell(text.split("```")[1].removeprefix("sh"), tmp_path)
    y, p = np.loadtxt(tmp_path / "projection.dat").T
    close(p, sqrt(pi) * (y**2 + 0.5) * exp(-(y**2)), 1e-11)
    close(np.loadtxt(tmp_path / "profile.dat")[:, 1], y**2 * exp(-(y**2)), 1e-10)
    follow_recipe()
