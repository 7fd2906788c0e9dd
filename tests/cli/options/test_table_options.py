"""The options that `transform` has for real tables: that each reaches the library, and what the
command adds. Expected values are closed forms."""

import re
from pathlib import Path

import numpy as np
import pytest
from cli.helpers import explained, rows, text_of
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import j0, sici

EVEN = np.linspace(0, 10, 401)
CENTRED = np.arange(0.025, 10, 0.05)
SPREAD = np.geomspace(1e-6, 1e6, 241)
K = np.array([0.5, 1, 2])
AT = "--at=0.5,1,2"


def gaussian(r):
    return np.exp(-(r**2) / 2)


def slow(r):
    """Its transform is exp(-k)."""
    return (1 + r**2) ** -1.5


def lorch_disc(k):
    """The cosine transform of sin(pi r / 10) / (pi r / 10), up to r = 10."""
    return (sici(np.pi + 10 * k)[0] + sici(np.pi - 10 * k)[0]) * 5 / np.pi * np.sqrt(2 / np.pi)


@pytest.mark.parametrize(
    "options, r, f, expected",
    [
        ("--tails power", SPREAD, slow, np.exp(-K)),
        ("--tails auto", SPREAD, slow, np.exp(-K)),
        ("--tails 0,-3 --rule log", SPREAD, slow, np.exp(-K)),
        ("--tails -1", EVEN[40:], lambda r: 1 / r, 1 / K),
        ("--tails origin", CENTRED, gaussian, gaussian(K)),
        ("--tails origin,zero --rule auto", CENTRED, gaussian, gaussian(K)),
        ("--subtract 1", EVEN, lambda r: 1 + gaussian(r), gaussian(K)),
        ("--subtract last", EVEN, lambda r: gaussian(r) - 3, gaussian(K)),
        ("--output-power -2 --scale 3 --add 1", EVEN, gaussian, 3 * gaussian(K) / K**2 + 1),
        ("--dim 1 --taper lorch", EVEN, np.ones_like, lorch_disc(K)),
        ("--dim 3 --convention fourier", EVEN, gaussian, (2 * np.pi) ** 1.5 * gaussian(K)),
        ("--convention inverse-fourier", EVEN, gaussian, gaussian(K) / (2 * np.pi)),
        ("--order -1", EVEN, lambda r: r * gaussian(r), -K * gaussian(K)),
    ],
)
def test_each_option_gives_its_closed_form(hankel, options, r, f, expected):
    done = hankel("transform", *options.split(), AT, "--check", stdin=text_of(r, f(r)))
    assert_allclose(rows(done.stdout), np.c_[K, expected], rtol=1e-5)


def test_an_exponent_that_would_diverge_is_harmless_where_there_is_no_low_tail(hankel):
    done = hankel("transform", "--tails=-3", AT, stdin=text_of(EVEN, gaussian(EVEN)))
    assert_allclose(rows(done.stdout)[:, 1], gaussian(K), rtol=1e-6)


def test_notes_name_the_file_and_one_of_several_columns(hankel):
    Path("in.dat").write_text("# r a b\n" + text_of(EVEN, gaussian(EVEN), 1 + gaussian(EVEN)))
    line = ["transform", AT, "in.dat"]
    assert re.match(r"hankel: in.dat: column 3 \(b\): .*--subtract", hankel(*line).stderr)
    assert re.match(r"hankel: in.dat: (?!column).*--subtract", hankel(*line, "-c1,3").stderr)
    for silencer in ("-q", "--tails=zero", "--columns=1,2"):
        assert hankel(*line, silencer).stderr == ""


def test_the_quasi_discrete_transform_is_judged_too(hankel):
    r = np.geomspace(1e-4, 1e4, 1000)
    assert "-R" in hankel("qdht", "--resample", stdin=text_of(r, np.exp(-r))).stderr


def test_explain_tells_what_was_chosen_for_each_column(hankel):
    def chosen(*options, columns):
        done = hankel("transform", AT, "-q", "--explain", *options, stdin=text_of(SPREAD, *columns))
        found = explained(done.stderr)
        assert list(found)[-2:] == ["threads", "memory"]
        return [found[f"chosen_{key}"] for key in ("rule", "low_tail", "high_tail")]

    assert chosen("--rule=linear", columns=[slow(SPREAD)]) == ["linear", "zero", "zero"]
    assert chosen("--tails=power", columns=[1 / SPREAD, SPREAD]) == ["log", "-1, 1", "-1, 1"]


def test_a_low_tail_that_diverges_is_refused_with_its_column_and_exponent(hankel):
    r = np.linspace(1, 10, 400)
    text = text_of(r, 1 / r, r**-4)
    done = hankel("transform", "--tails=power", AT, stdin=text, status=1)
    assert "column 3" in done.stderr and "r^-4" in done.stderr and done.stdout == ""
    cure = re.search(r"write (--tails \S+)", done.stderr)[1].split()
    cured = hankel("transform", *cure, "--at=0", "-c1,3", stdin=text)
    assert_allclose(rows(cured.stdout), [[0, 0.5]], rtol=1e-6)


def test_a_high_tail_that_diverges_refuses_k_0_and_the_default_points_leave_it_out(hankel):
    text = text_of(EVEN[40:], EVEN[40:] ** -1)
    done = hankel("transform", "--tails=power", "--at=0,1", stdin=text, status=1)
    assert re.search(r"column 2: .* r\^-1,.* k = 0", done.stderr) and done.stdout == ""
    done = hankel("transform", "--tails=power", stdin=text)
    k, result = rows(done.stdout).T
    assert_array_equal(k, rows(hankel("transform", stdin=text).stdout)[1:, 0])
    assert_allclose(result, 1 / k, rtol=1e-4)
    assert "k = 0 is left out" in done.stderr


def test_a_negative_output_power_does_likewise(hankel):
    text = text_of(EVEN, gaussian(EVEN))
    k, result = rows(hankel("transform", "--output-power=-1", stdin=text).stdout).T
    assert len(k) == len(EVEN) - 1
    assert_allclose(result, gaussian(k) / k, rtol=0, atol=1e-6)
    assert (
        "k = 0" in hankel("transform", "--output-power=-1", "--at=0", stdin=text, status=1).stderr
    )


def test_files_of_one_grid_in_a_batch_each_keep_their_own_points(hankel):
    r = EVEN[40:]
    tables = {"a": r**-1, "b": gaussian(r), "c": 2 / r, "d": 2 * gaussian(r)}
    for name, f in tables.items():
        Path(name).write_text(text_of(r, f, np.full_like(r, 0.01)))
    line = ["transform", "--tails=zero,power", "--sigma=3", "--estimate", "-j1"]
    hankel(*line, *tables, "-d", "out")
    results = [Path("out", name).read_text() for name in tables]
    assert results == [hankel(*line, name).stdout for name in tables]
    assert [rows(text).shape for text in results] == [(360, 4), (361, 4)] * 2


def trapezoid_deviation(sigma):
    weights = np.r_[0.5, np.ones(len(EVEN) - 2), 0.5] * EVEN[1] * EVEN
    return np.linalg.norm(j0(np.outer(K, EVEN)) * weights * sigma, axis=1)


@pytest.mark.parametrize(
    "options",
    ["--sigma 3,5", "--sigma da,db", "-c r,a,b --sigma 3,db", "-c 1-5 --sigma 3,5"],
)
def test_each_result_is_followed_by_its_deviation_and_its_estimate(hankel, options):
    a, b, da, db = gaussian(EVEN), 2 * gaussian(EVEN), 0.1 + 0 * EVEN, 1 / (1 + EVEN)
    Path("in.dat").write_text("r a da b db\n" + text_of(EVEN, a, da, b, db))
    line = ["transform", "in.dat", AT, "--rule=trapezoid", "--estimate", *options.split()]
    header, text = hankel(*line, "--header", "--to=csv", "--names=Q,A").stdout.split("\n", 1)
    assert header == "Q,A,sigma_A,estimate_A,F_b,sigma_F_b,estimate_F_b"
    table = rows(text.replace(",", " "))
    for first, factor, sigma in (1, 1, da), (4, 2, db):
        value, deviation, estimate = table[:, first : first + 3].T
        error = abs(value - factor * gaussian(K))
        assert np.all((error < 1e-3) & (error < estimate) & (estimate < 100 * error))
        assert_allclose(deviation, trapezoid_deviation(sigma), rtol=1e-10)
    hankel(*line, "-o", "out.npy")
    assert_array_equal(np.load("out.npy"), table)
    hankel(*line, "-o", "out.f64")
    assert_array_equal(np.fromfile("out.f64"), table.T.ravel())


@pytest.mark.parametrize("sigma", [0.1 + 0.2j, 0.1 + 0j])
def test_each_part_of_a_complex_column_has_its_own_deviation(hankel, sigma):
    text = text_of(EVEN, (1 + 2j) * gaussian(EVEN), np.full(len(EVEN), sigma))
    done = hankel("transform", AT, "--rule=trapezoid", "--sigma=3", stdin=text)
    assert_allclose(rows(done.stdout, complex)[:, 2], sigma * trapezoid_deviation(1), rtol=1e-10)
    assert ("count as exact" in done.stderr) == (sigma.imag == 0)


@pytest.mark.parametrize(
    "options, text, words",
    [
        ("--sigma 3", "0 1 0.1\n#\n1 1 -0.1\n", "line 3, column 3: the standard deviation -0.1"),
        ("--sigma 4", "0 1 1 0.1\n1 1 1 0.1\n", "one for each of the 2 with values (2,3)"),
        ("--sigma 2", "0 1\n1 1\n", "no column of values"),
        ("--sigma 3", "0 1\n1 1\n", "--sigma asks for column 3"),
        ("--estimate", "0 1\n1 1\n2 0\n", "3 rows, and --estimate needs at least 4"),
        ("--estimate", "0 1\n1 1\n1 0\n2 0\n", None),
        ("--tails power", "1 1\n2 1\n", "too short"),
        ("--tails origin", "1 1\n2 1\n", "too short"),
        ("--rule log", "0 1\n1 1\n2 1\n3 1\n", "too short"),
        ("--tails -3", "1 1\n2 1\n", "low tail cannot be integrated"),
    ],
)
def test_a_table_that_cannot_give_what_is_asked(hankel, options, text, words):
    done = hankel("transform", AT, *options.split(), stdin=text, status=1 if words else 0)
    assert (words or "") in done.stderr and (done.stdout == "") == bool(words)
