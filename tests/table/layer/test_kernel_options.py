"""Other kernels in the command: the layout of their results, and what is refused."""

import io

import numpy as np
import pytest

import fasthankel
from reference import kernels
from support import program
from table import command

R = np.logspace(-5, 2, 281)
GAUSSIAN = np.exp(-R * R)
EVEN = np.linspace(0, 100, 101)


def text_of(*columns):
    return "\n".join(" ".join(map(repr, map(float, row))) for row in zip(*columns, strict=True))


def test_bins_are_written_at_their_means_in_the_unit_given():
    edges = np.array([30, 60, 240.0])
    options = ["--bins", "--at", "30,60,240", "--at-unit", "deg", "--tails", "power", "--check"]
    result = command.transform(R, GAUSSIAN, *options)
    k = np.radians(edges)
    assert np.allclose(result.k, 2 / 3 * np.diff(edges**3) / np.diff(edges**2), rtol=1e-14)
    assert np.allclose(result.value, -2 * np.diff(np.exp(-k * k / 4)) / np.diff(k * k), rtol=1e-12)
    assert len(result.notes) == 1
    assert "check passed" in result.notes[0]


def test_products_have_a_column_for_each_order_and_b(tmp_path):
    (tmp_path / "b").write_text("1\n2.5\n")
    options = ["--order", "2,3", "--times", 2, "--times-at", tmp_path / "b", "--at", "1,2"]
    options += ["--header", "--tails", "power", "--check", "--estimate"]
    done = program.run("transform", *options, stdin=text_of(R, GAUSSIAN, R * GAUSSIAN))
    names = [name for name in done.stdout.splitlines()[2].split() if name.startswith("F")]
    assert names == ["F_2_b1", "F_2_b2.5", "F_3_b1", "F_3_b2.5"]
    expected = [[kernels.weber(k, b, n, 2, 2) for n in (2, 3) for b in (1, 2.5)] for k in (1, 2)]
    assert np.allclose(np.loadtxt(io.StringIO(done.stdout))[:, 1::2], expected, rtol=1e-11)


def test_an_odd_phase_makes_a_real_table_complex():
    options = ["--order", "0,1", "--phase", "--convention", "fourier", "--at", "1", "--sigma", 3]
    table = text_of(R, GAUSSIAN, GAUSSIAN / 100)
    row = program.run("transform", *options, "--write-pairs", "--check", stdin=table).stdout.split()
    plain = program.run("transform", *options[:2], *options[3:], stdin=table).stdout.split()
    k, even, its_sigma, odd, sigma = map(float, plain)
    assert list(map(float, row)) == [k, even, 0, its_sigma, 0, 0, -odd, 0, sigma]
    done = program.run("transform", *options, "--to", "f64", stdin=table, status=1)
    assert "--phase at an odd order makes its result complex" in done.stderr


def test_default_points_leave_out_a_zero_at_which_the_result_is_infinite():
    assert command.transform(EVEN, np.exp(-EVEN), "--order", -0.5, "-q").k[0] > 0


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        ("--bins --at 1,3,2", 2, "number 3 is 2, after 3"),
        ("--bins --at 1,1", 2, "must ascend"),
        ("--bins --at 1", 2, "two edges"),
        ("--bins", 2, "needs --at"),
        ("--bins --at 0,1 --output-power -2", 1, "first bin diverges"),
        ("--kernel tophat --order 1", 2, "order 0 only"),
        ("--kernel gaussian --order 0,2", 2, "order 2: a kernel other than bessel"),
        ("--kernel box", 2, "tophat-squared"),
        ("--derivative 3", 2, "0, 1 or 2"),
        ("--derivative 1 --order 0.5 --at 0", 1, "infinite at k = 0"),
        ("--order -1.5", 2, "above -1"),
        ("--order -0.5 --dim 3", 2, "dimension 2"),
        ("--phase --order 0.5", 2, "whole orders"),
        ("--times 1 --bins --at 1,2", 2, "cannot be combined"),
        ("--times 1 --derivative 1", 2, "cannot be combined"),
        ("--times 1 --kernel tophat", 2, "cannot be combined"),
        ("--times 0.5", 2, "whole number"),
        ("--times -1", 2, "whole number"),
        ("--times 1 --order 0.5", 2, "whole order"),
        ("--times 1 --dim 1", 2, "dimension from 2"),
        ("--times 500 --order 200", 2, "within 100"),
        ("--times-at 1", 2, "needs --times"),
        ("--times-ratio 2", 2, "need `times`"),
        ("--times 1 --times-at 1 --times-ratio 2", 2, "only one"),
        ("--times 1 --times-at lin:-1:1:3", 2, "--times-at lin:-1:1:3: points cannot be negative"),
        ("--times 1 --times-at 1,1e200", 1, "at most 1e100"),
        ("--kernel gaussian --at 1,1e-320", 1, "at least 1e-250"),
        ("--kernel tophat-squared --at 1e9", 1, "more than 3e7 nodes"),
        ("--bins --at 0,1e9", 1, "more than 3e7 nodes"),
        ("--times 0 --times-at 1,1e9 --at 1e9", 1, "more than 3e7 nodes"),
    ],
)
def test_refusals(options, status, words):
    done = program.run("transform", *options.split(), stdin=text_of(EVEN, EVEN), status=status)
    assert words in done.stderr
    assert not done.stdout


@pytest.mark.parametrize(
    ("options", "diverges", "converges", "words"),
    [
        ("--times 0 --at 1,2 --times-at 2", -1, -1.1, "where b = k"),
        ("--times 1 --at 2", 0, -0.1, "where b = k"),
        ("--kernel tophat-squared --at 1", 1, 0.9, "against this kernel"),
        ("--kernel one-minus --at 1", -2, -2.1, "against this kernel"),
        ("--bins --at 0,1", 0, -0.1, "in the bin that starts at k = 0"),
    ],
)
def test_a_divergent_tail_is_refused_and_the_advice_works(options, diverges, converges, words):
    table, options = text_of(R, R**diverges / (1 + 1e-9 / R) ** 3), options.split()
    done = program.run("transform", *options, "--tails", f"0,{diverges}", stdin=table, status=1)
    assert f"diverges {words}" in done.stderr
    program.run("transform", *options, *done.stderr.split()[-2:], stdin=table)
    program.run("transform", *options, "--tails", f"0,{converges}", stdin=table)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"bins": True}, r"at\[2\] is 2.0, after 3.0"),
        ({"times": 1, "times_at": [1, -1]}, r"times_at\[1\] is -1"),
        ({"times": 1, "times_at": []}, "at least one"),
        ({"times_at": [1, 2]}, "need `times`"),
        ({"times": 0, "times_at": [5, 3], "tails": 0}, "at b = 3, .* diverges where b = k"),
    ],
)
def test_refusals_in_python(options, words):
    with pytest.raises(ValueError, match=words):
        fasthankel.transform(R, R**0, [1, 3, 2], **options)
