"""Tasks whose rows start with a coordinate: --at, its default, --resample, and their refusals."""

from pathlib import Path

import mpmath
import numpy as np
import pytest
from cli.helpers import rows, text_of
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import j0, j1, jn_zeros

EVEN = np.linspace(0, 10, 501)


def gaussian(r):
    """It is its own transform, in any dimension."""
    return np.exp(-(r**2) / 2)


@pytest.mark.parametrize(
    "spec, points",
    [
        ("lin:0:1:11", [step / 10 for step in range(11)]),
        ("lin:3:1:3", [3, 2, 1]),
        ("lin:2:2:1", [2]),
        ("log:1e-3:100:6", [1e-3, 1e-2, 0.1, 1, 10, 100]),
        ("log:1:1000:4", [1, 10, 100, 1000]),
        ("lin:1:0:11", [step / 10 for step in range(10, -1, -1)]),
        ("lin:0:0:3", [0, 0, 0]),
        ("log:0.3:0.3:3", [0.3, 0.3, 0.3]),
        ("log:7.7:0.13:2", [7.7, 0.13]),
        ("2", [2]),
        ("2.5,0, 1e-1,2.5", [2.5, 0, 0.1, 2.5]),
    ],
)
def test_ranges_hold_their_ends_and_round_numbers_exactly(hankel, spec, points):
    table = rows(hankel("sum", "--at", spec, stdin="2 3\n").stdout)
    assert table[:, 0].tolist() == points
    assert_allclose(table[:, 1], 3 * j0(2 * table[:, 0]), rtol=0, atol=2e-14)


@pytest.mark.parametrize("kind", ["lin", "log"])
@pytest.mark.parametrize(
    "first, last", [(0.1, 7.3), (9e5, 1e-9), (1e-305, 3e-305), (1e-307, 1.7e308), (1, 1 + 2e-15)]
)
def test_each_point_of_a_range_is_the_nearest_double(hankel, kind, first, last):
    """Against mpmath. With a prime number of steps, no point is halfway between two doubles."""
    steps = 1201
    done = hankel("sum", "--at", f"{kind}:{first}:{last}:{steps + 1}", stdin="0 1\n")
    with mpmath.workprec(2200 if kind == "lin" else 200):
        a, b = mpmath.mpf(first), mpmath.mpf(last)
        parts = [mpmath.mpf(i) / steps for i in range(steps + 1)]
        exact = [a + (b - a) * part if kind == "lin" else a * (b / a) ** part for part in parts]
    assert rows(done.stdout)[:, 0].tolist() == [float(point) for point in exact]


@pytest.mark.parametrize("text", ["2\n0\n2\n0.5\n", "2 0 2 0.5", "2 9\n0 9\n2 9\n0.5 9\n"])
def test_points_from_a_file_keep_their_order(hankel, text):
    Path("at.txt").write_text(text)
    omega, c, at = np.array([3.0, 0, 3, 1]), np.array([1, 2j, 3, 4]), np.array([2, 0, 2, 0.5])
    done = hankel("sum", "--at", "at.txt", stdin=text_of(omega, c, 2 * c))
    expected = j0(np.outer(at, omega)) @ c
    assert_allclose(rows(done.stdout, complex), np.c_[at, expected, 2 * expected], atol=1e-13)
    assert ("first of its 2 columns" in done.stderr) == ("9" in text)


def test_a_file_wins_over_a_list_of_its_name(hankel):
    Path("1,2").write_text("7\n")
    assert rows(hankel("sum", "--at=1,2", stdin="0 3").stdout).tolist() == [[7, 3]]


def test_options_for_text_serve_the_points_only_where_needed(hankel):
    Path("in.txt").write_text("1;1\n")
    for text in ("1,5\n2,5\n", "1.5\n2.5\n"):
        Path("at.txt").write_text(text)
        done = hankel("sum", "--decimal-comma", "--at", "at.txt", "in.txt")
        assert rows(done.stdout)[:, 0].tolist() == [1.5, 2.5]


@pytest.mark.parametrize("convention, unit", [("angular", 1), ("cycles", 2 * np.pi)])
@pytest.mark.parametrize(
    "r, k",
    [
        (EVEN, np.linspace(0, np.pi / 0.02, 501)),
        (EVEN[::-1], np.linspace(0, np.pi / 0.02, 501)),
        (np.geomspace(1e-5, 10, 900), np.geomspace(0.1, 1e5, 900)),
        (np.r_[0, np.geomspace(1e-5, 10, 900)], np.geomspace(0.1, 1e5, 901)),
    ],
    ids=["even", "descending", "logarithmic", "logarithmic from zero"],
)
def test_default_points_follow_the_table(hankel, r, k, convention, unit):
    done = hankel("transform", "--convention", convention, stdin=text_of(r, gaussian(r)))
    table = rows(done.stdout)
    assert_allclose(table[:, 0], k / unit, rtol=1e-13)
    assert_allclose(table[:, 1] / unit, gaussian(k), rtol=0, atol=1e-7)
    assert done.stderr == ""


@pytest.mark.parametrize(
    "options, expected",
    [
        ("", lambda k: 2 * j1(2 * k) / k),
        ("--rule linear --order 1 --power 0", lambda k: (1 - j0(2 * k)) / k),
        ("--rule trapezoid", lambda k: j0(k) + j0(2 * k)),
        ("--rule trapezoid --taper 1", lambda k: j0(k) / 2),
        ("--dim 3", lambda k: (np.sin(2 * k) - 2 * k * np.cos(2 * k)) / k**3 / np.sqrt(np.pi / 2)),
    ],
)
def test_options_of_transform_on_a_disc(hankel, options, expected):
    done = hankel("transform", *options.split(), "--at=lin:1:9:5", stdin="0 1\n2 1\n1 1\n")
    k, result = rows(done.stdout).T
    assert_allclose(result, expected(k), rtol=0, atol=1e-13)


@pytest.mark.parametrize("size", [None, 40, 700])
def test_resample_takes_its_radius_from_the_table_and_cuts_nothing(hankel, size):
    r = np.random.default_rng(2).permutation(EVEN)
    options = ["-N", size] if size else []
    done = hankel("qdht", "--resample", "--with-grid", *options, stdin=text_of(r, gaussian(r)))
    k, result = rows(done.stdout).T
    assert_allclose(k, jn_zeros(0, size or len(r)) / 10, rtol=1e-14)
    assert_allclose(result, gaussian(k), rtol=0, atol=1e-8)
    assert done.stderr == ""


def test_inverse_resample(hankel):
    line = ["iqdht", "--resample", "-R", 8, "-N", 64, "--with-grid"]
    r, result = rows(hankel(*line, stdin=text_of(EVEN, gaussian(EVEN))).stdout).T
    assert_allclose(r, 8 * jn_zeros(0, 64) / jn_zeros(0, 65)[-1], rtol=1e-14)
    assert_allclose(result, gaussian(r), rtol=0, atol=1e-8)


@pytest.mark.parametrize(
    "line, text, words",
    [
        ("sum --at lin:0:1:2", "# w c\n1 1\n\n-2 1\n", "line 4: the coordinate -2 is negative"),
        ("sum --at lin:0:1:2", "1 1\n2+1j 1\n", "line 2: the coordinate is complex"),
        ("sum --at at.txt", "1 1\n", "at.txt: line 2: the coordinate -1 is negative"),
        ("sum --at absent.txt", "1 1\n", "absent.txt"),
        ("transform", "0 1\n1 1\n1 2\n1 3\n", "line 4: the coordinate 1 is repeated from line 3"),
        ("transform", "1 1\n1 2\n", "line 2: the coordinate 1 is repeated from line 1"),
        ("transform", "5 1\n1 1\n5 1\n1 1\n", "line 3: the coordinate 5 is repeated from line 1"),
        ("qdht --resample", "2 1\n1 1j\n2 1\n", "line 3: the coordinate 2 is repeated"),
        ("transform", "1\n2\n3\n", "one column"),
        ("transform", "1 2 3\n", "one row"),
        ("transform", "0 1\n1e-320 1\n", "--at"),
    ],
)
def test_bad_coordinates_are_refused_with_their_place(hankel, line, text, words):
    Path("at.txt").write_text("1\n-1\n")
    done = hankel(*line.split(), stdin=text, status=1)
    assert words in done.stderr and done.stdout == ""


@pytest.mark.parametrize("step", [1, -1], ids=["ascending", "descending"])
def test_two_neighbouring_rows_with_one_coordinate_are_a_jump(hankel, step):
    """The unit disc, whose transform is J_1(k) / k."""
    disc = text_of([0, 1, 1, 2][::step], [1, 1, 0, 0][::step])
    k, result = rows(hankel("transform", "--at=lin:1:9:5", stdin=disc).stdout).T
    assert_allclose(result, j1(k) / k, rtol=0, atol=1e-14)
    samples = text_of(1.0 * (2 * jn_zeros(0, 8) < jn_zeros(0, 9)[-1]))
    expected = rows(hankel("qdht", "-R2", stdin=samples).stdout)
    resampled = rows(hankel("qdht", "--resample", "-N8", stdin=disc).stdout)
    assert_allclose(resampled, expected, rtol=0, atol=1e-14)


def test_binary_tables_name_a_row_and_round_trip(hankel):
    np.save("in.npy", [[1.0, 1], [0, 1], [1, 1]])
    assert "row 3" in hankel("transform", "in.npy", status=1).stderr
    np.save("at.npy", [0.0])
    hankel("sum", "in.npy", "--at", "at.npy", "-o", "out.npy")
    assert_array_equal(np.load("out.npy"), [[0, 3]])
