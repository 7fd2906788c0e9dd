"""Each task and option reaches the mathematics. Expected values are the manual's formulas,
evaluated with SciPy, whose Bessel functions and roots are good to about 1e-14 here."""

import os

import numpy as np
import pytest
from cli.helpers import explained, rows, text_of
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import j0, jn_zeros, jv
from scipy.stats import ncx2

from cli import example_input
from support.program import ROOT

N = 7
STEPS = np.arange(1, N + 1)
ROOTS, S = jn_zeros(2, N), jn_zeros(2, N + 1)[-1]
DHT = jv(2, np.outer(ROOTS, ROOTS) / S)
QDHT = 2 * 9 / S**2 * DHT / jv(3, ROOTS) ** 2  # R = 3
VALUES = np.random.default_rng(1).normal(size=(N, 2))

# Options at order 2, the matrix, and the output's coordinates.
MAPS = [
    ("dht", DHT, ROOTS / S),
    ("dht --scale -2.5 --method direct", -2.5 * DHT, ROOTS / S),
    ("dht --method multilevel", DHT, ROOTS / S),
    ("idht", np.linalg.inv(DHT), ROOTS),
    ("schlomilch --shift 0.25", jv(2, np.outer(STEPS / N, STEPS + 0.25) * np.pi), STEPS / N),
    (
        "schlomilch --method townsend --partitions 0",
        jv(2, np.outer(STEPS / N, STEPS) * np.pi),
        STEPS / N,
    ),
    ("fourier-bessel", jv(2, np.outer(STEPS / N, ROOTS)), STEPS / N),
    ("fourier-bessel --roots 0", jv(2, np.outer(STEPS / N, jn_zeros(0, N))), STEPS / N),
    ("qdht -R 3", QDHT, ROOTS / 3),
    ("qdht -R 3 --convention cycles", 2 * np.pi * QDHT, ROOTS / 3 / (2 * np.pi)),
    ("iqdht -R 3", np.linalg.inv(QDHT), ROOTS * 3 / S),
]


def assert_close(actual, expected):
    assert_allclose(actual, expected, rtol=0, atol=1e-14 * np.abs(expected).max(), equal_nan=False)


@pytest.mark.parametrize("values", [VALUES, VALUES + 1j * VALUES[::-1]], ids=["real", "complex"])
@pytest.mark.parametrize("line, matrix, grid", MAPS, ids=[line for line, *_ in MAPS])
def test_task_with_its_grid(hankel, line, matrix, grid, values):
    done = hankel(*line.split(), "--order", 2, "--with-grid", "--check", stdin=text_of(*values.T))
    table = rows(done.stdout, complex)
    assert_close(table[:, 0], grid)
    assert_close(table[:, 1:], matrix @ values)


@pytest.mark.parametrize("task", ["dht", "qdht"])
@pytest.mark.parametrize("size", [1, 7, 101])
def test_an_inverse_gives_back_unit_vectors(hankel, task, size):
    unit = np.eye(size)[:, [0, size // 2, size - 1]].astype("<f8")
    raw = ["--from=f64", "--to=f64", "--vectors=3"]
    forward = hankel(task, *raw, stdin=unit.T.tobytes()).stdout
    back = np.frombuffer(hankel(f"i{task}", *raw, stdin=forward).stdout)
    assert_close(back.reshape(3, size).T, unit)


def test_roots_and_grid(hankel):
    assert_close(rows(hankel("roots", "-N", N, "--order", 2).stdout), ROOTS[:, None])
    # Order 1 in four dimensions has the grid of order 2.
    hankel("grid", "-N", N, "--order=1", "--dim=4", "-R3", "--convention=cycles", "-o", "grid.npy")
    assert_close(np.load("grid.npy"), np.c_[ROOTS * 3 / S, ROOTS / 3 / (2 * np.pi)])


def test_one_row_is_a_vector_and_its_result_a_column(hankel):
    roots = jn_zeros(0, 4)
    expected = j0(np.outer(roots[:3], roots[:3]) / roots[3]) @ [[1], [2], [3]]
    done = hankel("dht", stdin="1 2 3\n")
    assert_close(rows(done.stdout), expected)
    assert done.stderr == ""


def test_the_main_job_gives_the_temperature_that_its_header_describes(hankel):
    """Far from the wall, it is the chance that a Gaussian step from r lands in the core."""
    path = ROOT / "data" / "in.dat"
    assert path.read_text().startswith(example_input.HEADER)
    result = rows(hankel("dht", "-e", "1e-12", path).stdout)[:, 0]
    roots = jn_zeros(0, example_input.SIZE + 1)
    variance = 2 * example_input.TIME
    exact = ncx2.cdf(example_input.CORE**2 / variance, 2, (roots[:-1] / roots[-1]) ** 2 / variance)
    assert_allclose(result, exact, rtol=0, atol=1e-12 * np.abs(np.loadtxt(path)).sum())


@pytest.mark.parametrize("values", [VALUES, VALUES * (1 + 2j)], ids=["real", "complex"])
def test_size_pads_silently_and_cuts_with_a_note(hankel, values):
    padded = hankel("dht", "--order=2", "-N", N, stdin=text_of(*values[:4].T))
    assert_close(rows(padded.stdout, complex), DHT[:, :4] @ values[:4])
    assert padded.stderr == ""

    longer = text_of(*np.r_[values, values].T)
    cut = hankel("dht", "--order=2", "-N", "7e0", stdin=longer)
    assert_close(rows(cut.stdout, complex), DHT @ values)
    assert "cuts its 14 rows to the first 7" in cut.stderr
    assert hankel("dht", "-qN7", stdin=longer).stderr == ""


def test_options_of_input_and_output_reach_the_files(hankel):
    VALUES.T.tofile("in.bin")
    hankel("dht", "--order=2", "--vectors=2", "in.bin", "-o", "out.npy")
    result = np.load("out.npy")
    assert_close(result, DHT @ VALUES)

    raw = hankel(
        "dht", "--order=2", "--vectors=2", "--from=f64", "--to=f64", stdin=VALUES.T.tobytes()
    )
    assert_array_equal(np.frombuffer(raw.stdout), result.T.ravel())

    text = "1|2\na|b\n" + text_of(*VALUES.T).replace(" ", "|").replace(".", ",")
    dialect = ["--skip-lines=1", "--delimiter=|", "--decimal-comma", "-c", "b,1"]
    assert_close(rows(hankel("dht", "--order=2", *dialect, stdin=text).stdout), result[:, ::-1])


@pytest.mark.parametrize(
    "options, text, words",
    [
        ([], "1\nx\n2\n", "line 2"),
        ([], "1+1j\n2\n", "complex"),
        (["--scale=1e300"], "1e300\n", "overflows"),
    ],
)
def test_a_failure_leaves_the_old_output(hankel, tmp_path, options, text, words):
    (tmp_path / "out.f64").write_text("old")
    assert words in hankel("dht", *options, "-o", "out.f64", stdin=text, status=1).stderr
    assert os.listdir() == ["out.f64"] and (tmp_path / "out.f64").read_text() == "old"


def test_explain_goes_to_standard_error_even_when_quiet(hankel):
    done = hankel("dht", "-q", "--method=townsend", "--explain", stdin="1 2 3")
    facts = explained(done.stderr)
    assert len(facts) == len(done.stderr.splitlines())
    assert {"M", "s", "alpha", "beta", "P", "K", "T", "memory"} <= facts.keys()
    assert facts["method"] == "townsend" and rows(done.stdout).shape == (3, 1)
