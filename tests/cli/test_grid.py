"""The command's options for the Bessel grid. tests/python/test_bessel_grid.py has the numerics."""

import json
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import j0, jn_zeros


def numbers(done):
    return np.loadtxt(done.stdout.splitlines(), ndmin=2).T


def text(values):
    return "\n".join(map(repr, values.tolist()))


def test_the_grid_of_an_insulated_wall(hankel):
    done = hankel("grid", "-N", 5, "-R", 2, "--boundary", "neumann", "--weights", "--header")
    assert "# r k w_r w_k" in done.stdout
    r, k, _, in_k = numbers(done)
    *roots, edge = 0, *jn_zeros(1, 5)
    assert_allclose([r, 2 * k], [2 * jn_zeros(0, 5) / edge, roots], rtol=1e-14)
    assert_allclose(in_k, 2 / (2 * j0(roots)) ** 2, rtol=1e-14)
    assert_allclose(numbers(hankel("roots", "-N", 5, "--boundary", "neumann"))[0], roots)


def test_weights_that_overflow(hankel):
    done = hankel("grid", "-N", 5, "-R", 1e200, "--weights", status=1)
    assert "overflows" in done.stderr and not done.stdout


@pytest.mark.parametrize(
    ("arguments", "measure"),
    [
        (["qdht", "--boundary", "neumann"], "residual"),
        (["iqdht", "--boundary", "neumann"], "error"),
        (["iqdht", "--at", "0,1"], "error"),
        (["iqdht", "--derivative", 2], "error"),
    ],
)
def test_the_check_names_what_it_measures(hankel, arguments, measure):
    done = hankel(*arguments, "--check", "--report", "report.json", stdin="1 2 3")
    assert f"check passed: max {measure}" in done.stderr
    with open("report.json") as report:
        assert json.load(report)["n"] == 3


def test_a_table_goes_to_any_points(hankel):
    r = np.linspace(0, 9, 901)
    np.savetxt("table.dat", np.c_[r, np.exp(-(r**2) / 2)])
    done = hankel("qdht", "--resample", "-N", 40, "--at", "3,0", "--at-unit", 0.5, "table.dat")
    assert_allclose(numbers(done), [[3, 0], [np.exp(-1.125), 1]], rtol=1e-8)
    assert not done.stderr


@pytest.mark.parametrize(
    ("task", "words"),
    [("qdht", "k = 0 to .*--at has 7, .* ends at 5.8957"), ("iqdht", "r = 0 to .* ends at 2$")],
)
def test_a_point_beyond_the_grid(hankel, task, words):
    done = hankel(task, "-R", 2, "--at", "1,7", stdin="1 2 3", status=1)
    assert re.search(f"beyond the grid's range, which is from {words}", done.stderr)
    assert not done.stdout


@pytest.mark.parametrize("options", [[], ["--at", 0], ["--derivative", 1]])
def test_notes_on_what_has_not_decayed(hankel, options):
    for radius, words in (1.5, "f has not decayed at the wall, r = 1.5"), (40, "is aliased"):
        r, _ = numbers(hankel("grid", "-N", 32, "-R", radius))
        f = text(np.exp(-(r**2) / 2))
        (note,) = hankel("qdht", "-R", radius, *options, stdin=f).stderr.splitlines()
        assert words in note
        assert not hankel("qdht", "-R", radius, *options, "-q", stdin=f).stderr


@pytest.mark.parametrize("arguments", [["iqdht"], ["qdht", "--boundary", "neumann"]])
def test_a_series_that_rounding_swamps_gets_a_note(hankel, arguments):
    """A Gaussian is its own transform, but in 100 dimensions an inverse loses it near 0."""
    task, *options = *arguments, "--dim", 100, "-R", 30
    x = numbers(hankel("grid", "-N", 400, *options))[int(task == "iqdht")]
    done = hankel(task, *options, "--at", 0, stdin=text(np.exp(-(x**2) / 2)))
    assert abs(numbers(done)[1, 0] - 1) > 1 and "rounding swamps" in done.stderr
