"""Tables that are not what their task takes them for. Each cure is followed to the letter.

Expected values: the cone f = 1 - r / 2 has F(0) = 2 / 3, and a Gaussian is its own transform."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from cli.helpers import rows, text_of
from numpy.testing import assert_allclose

CONE = "0 1\n1 0.5\n2 0\n"
AT_ZERO = ["transform", "--at=0"]
R = np.linspace(0, 10, 401)
GAUSSIAN = np.exp(-(R**2) / 2)


def assert_is_cone(done):
    assert_allclose(rows(done.stdout), [[0, 2 / 3]], rtol=1e-14)


def cure(pattern, done):
    found = re.search(pattern, done.stderr)
    assert found, done.stderr
    return shlex.split(found[1])


def table(header, order):
    """The cone under `header`: r, f, and columns that stand for error bars."""
    columns = {"r": [0, 1, 2], "f": [1, 0.5, 0], "s": [0.1] * 3, "d": [0.01] * 3}
    return header + "\n" + text_of(*(columns[letter] for letter in order))


ERROR_BARS = [
    ("q I sigma", "rfs"),
    ("", "rfs"),
    ("", "rfsd"),
    ("# Q I(Q) dI(Q) dQ", "rfsd"),
    ("q dq I Idev", "rdfs"),
    ("<X> <Y> <dY> <dX>", "rfsd"),
    ("r g Error", "rfs"),
    ("Q I std.dev. sigmaQ meanQ shadow", "rfsdrd"),
]


@pytest.mark.parametrize("header, order", ERROR_BARS)
def test_error_bars_taken_for_values_get_a_note(hankel, header, order):
    text = table(header, order)
    done = hankel(*AT_ZERO, stdin=text)
    assert "--sigma" in done.stderr
    cured = hankel(*AT_ZERO, *cure(r"(-c \S+) leaves them out", done), stdin=text)
    assert_is_cone(cured)
    assert "error bars" not in cured.stderr
    cured = hankel(*AT_ZERO, *cure(r"(-c \S+ --sigma \S+)", done), stdin=text)
    # Simpson's weights for f r are 0, 4 / 3 and 2 / 3.
    assert_allclose(rows(cured.stdout), [[0, 2 / 3, 0.1 * np.hypot(4 / 3, 2 / 3)]], rtol=1e-12)


def test_other_tasks_do_not_advise_sigma(hankel):
    done = hankel("qdht", "--resample", stdin=table("q I sigma", "rfs"))
    assert "-c 1,2 " in done.stderr and "--sigma" not in done.stderr


@pytest.mark.parametrize(
    "text",
    [
        text_of(R, GAUSSIAN, GAUSSIAN / 10),
        text_of(R, GAUSSIAN, np.sin(R) * GAUSSIAN),
        text_of(R, 1 / (1 + R), 2 / (1 + R)),
        "r left right\n" + text_of(R, 1 / (1 + R), 0.1 / (1 + R)),
        "r f df\n" + text_of(R, GAUSSIAN, -R * GAUSSIAN),
    ],
    ids=["dying away", "signed", "as large", "named", "a derivative"],
)
def test_a_second_function_is_not_taken_for_error_bars(hankel, text):
    assert "error bars" not in hankel(*AT_ZERO, stdin=text).stderr


@pytest.mark.parametrize("task", ["dht", "qdht", "idht", "iqdht", "schlomilch"])
def test_a_coordinate_given_as_values_gets_a_note(hankel, task):
    done = hankel(task, stdin=CONE)
    assert "--resample" in done.stderr and "hankel transform" in done.stderr
    cured = hankel(task, *cure(r"(-c \S+) leaves it out", done), stdin=CONE)
    assert (cured.stdout, cured.stderr) == (hankel(task, stdin="1 0.5 0").stdout, "")
    assert hankel(task, stdin="1 1\n3 0.5\n2 0\n").stderr == ""


def test_an_index_is_not_called_a_coordinate(hankel):
    notes = hankel("dht", stdin=",f\n0,1.0\n1,0.5\n2,0.0\n").stderr
    assert "number the rows" in notes and "like a coordinate" not in notes


@pytest.mark.parametrize("task", ["dht", "iqdht"])
def test_the_commands_named_for_a_coordinate_transform_the_function(hankel, task):
    text = text_of(R, GAUSSIAN)
    commands = re.findall(r"'hankel (.*?)'", hankel(task, stdin=text).stderr)
    assert len(commands) == 2
    for command in commands:
        done = hankel(*command.replace("RADIUS", "10").split(), "--with-grid", stdin=text)
        k, result = rows(done.stdout).T
        assert_allclose(result, np.exp(-(k**2) / 2), rtol=0, atol=1e-7)


@pytest.mark.parametrize(
    "f, status", [([1, 0.5, 0.2, 0], 0), ([0, 1, 1, 0], 1), ([-1, 1, 1, 0], 1)]
)
def test_a_transposed_table_gets_a_note_even_if_it_is_refused(hankel, f, status):
    r = np.arange(4.0)
    np.savetxt("in.dat", (r, f))
    done = hankel(*AT_ZERO, "in.dat", status=status)
    assert "looks transposed" in done.stderr and "np.column_stack((r, f))" in done.stderr
    np.savetxt("in.dat", np.column_stack((r, f)))
    cured = hankel(*AT_ZERO, "in.dat")
    integral = np.polynomial.Polynomial(np.r_[0, np.polyfit(r, f, 3)[::-1]]).integ()(3)
    assert_allclose(rows(cured.stdout), [[0, integral]], rtol=1e-13)
    assert "transposed" not in cured.stderr


@pytest.mark.parametrize(
    "text, options",
    [
        ("-1 0.5\n" + CONE, []),
        ("2 0\n1 0.5\n0 1\n-1 0.5\n-2 0\n", []),
        ("# a cut\nx other f\n-1 7 0.5\n\n0 7 1\n1 7 0.5\n2 7 0\n", ["-c", "x,f"]),
        ("9 9 9\n9\n-1 0.5\n" + CONE, ["--skip-lines=2"]),
    ],
)
def test_a_cut_through_the_centre_is_told_how_to_keep_one_half(hankel, text, options):
    done = hankel(*AT_ZERO, *options, stdin=text, status=1)
    assert_is_cone(hankel(*AT_ZERO, *options, *cure(r"keep one half with (.*)", done), stdin=text))


def test_a_cut_in_one_of_several_tables(hankel):
    text = "0 5\n1 5\nsecond\n-1 0.5\n" + CONE
    done = hankel(*AT_ZERO, "--block=2", stdin=text, status=1)
    assert_is_cone(hankel(*AT_ZERO, *cure(r"with (.*) in place of --block", done), stdin=text))


def test_a_binary_cut_is_told_how_to_keep_one_half(hankel):
    a = rows("-1 0.5\n" + CONE)
    np.save("in.npy", a)
    assert "a[a[:, 0] >= 0]" in hankel(*AT_ZERO, "in.npy", status=1).stderr
    np.save("in.npy", a[a[:, 0] >= 0])
    assert_is_cone(hankel(*AT_ZERO, "in.npy"))


def test_one_line_says_how_a_table_was_read(hankel):
    Path("in.dat").write_text("title\nr f\n" + CONE)
    assert hankel(*AT_ZERO, "in.dat").stderr.splitlines()[0] == (
        "hankel: in.dat: read 3 rows from lines 3-5; coordinate in column 1 (r); "
        "values in column 2 (f); left out lines 1-2 as a preamble"
    )
    assert hankel(*AT_ZERO, "in.dat", "-q").stderr == ""
    text = "0,5.0\n1,5.0\n,r,f,s\n0,0.0,1.0,0.1\n1,1.0,0.5,0.1\n2,1.5,,\n3,2.0,0.0,0.1\nEND\n"
    line = hankel(*AT_ZERO, "--block=last", "--drop-nan", "--sigma=s", stdin=text).stderr
    for part in (
        "read 3 rows from lines 4-7, table 2 of 2; coordinate in column 2 (r); ",
        "values in column 3 (f); deviations in column 4 (s); left out ",
        "line 8 as a footer, column 1 as an index, 1 row with a NaN or an empty cell\n",
    ):
        assert part in line
    assert " read " not in hankel(*AT_ZERO, stdin=CONE).stderr
