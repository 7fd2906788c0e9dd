"""--read-pairs and --write-pairs give the numbers that complex cells do, as two real columns."""

import re
from pathlib import Path

import numpy as np
import pytest
from cli.helpers import rows, text_of
from numpy.testing import assert_allclose, assert_array_equal

R = np.linspace(0, 8, 161)
WIDTHS = np.array([1 + 0.5j, 2 - 1j])
F = np.exp(-np.outer(R**2, WIDTHS))


def split(values):
    """Each column as two."""
    return np.ascontiguousarray(values, complex).view(float)


def pairs_text(*columns):
    return text_of(*np.column_stack(columns).T)


def test_the_transform_of_a_chirped_gaussian(hankel):
    options = ["transform", "--at=0,1,2", "--read-pairs", "--write-pairs"]
    found = rows(hankel(*options, stdin=pairs_text(R, split(F))).stdout)
    exact = np.exp(-(found[:, :1] ** 2) / (4 * WIDTHS)) / (2 * WIDTHS)
    assert_allclose(found[:, 1:], split(exact), rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    "line",
    [
        "dht",
        "idht -N 170",
        "schlomilch --check",
        "fourier-bessel -N 7",
        "qdht --with-grid",
        "iqdht",
        "qdht --resample --with-grid",
        "sum --at 1,2 --order 0,2",
        "transform --at 1,2 --estimate",
    ],
)
def test_every_task(hankel, line):
    arguments = line.split()
    lead = [R] if re.search("resample|--at", line) else []
    grid = 1 if re.search("with-grid|--at", line) else 0
    whole, halves = text_of(*lead, *F.T), pairs_text(*lead, split(F))
    expected = hankel(*arguments, stdin=whole).stdout
    assert hankel(*arguments, "--read-pairs", stdin=halves).stdout == expected
    table = rows(expected, complex)
    written = rows(hankel(*arguments, "--write-pairs", stdin=whole).stdout)
    assert_array_equal(written, np.column_stack([table[:, :grid].real, split(table[:, grid:])]))


@pytest.mark.parametrize("kind", ["text", "csv", "npy", "f64", "f32"])
def test_a_round_trip_in_every_real_format(hankel, kind):
    np.save("in.npy", F)
    hankel("dht", "in.npy", "--write-pairs", "--header", "--to", kind, "-o", "pairs")
    vectors = ["--vectors=4"] if kind[0] == "f" else []
    back = hankel("idht", "pairs", "--from", kind, *vectors, "--read-pairs").stdout
    assert_allclose(rows(back, complex), F, rtol=0, atol=1e-6 if kind == "f32" else 1e-13)


def test_a_real_result_gets_zeros(hankel):
    real = rows(hankel("dht", stdin="1 2\n3 5\n").stdout)
    assert_array_equal(rows(hankel("dht", "--write-pairs", stdin="1 2\n3 5\n").stdout), split(real))


def test_one_row_is_one_vector(hankel):
    expected = hankel("dht", stdin="1+2j 3+4j").stdout
    assert hankel("dht", "--read-pairs", stdin="1 2 3 4").stdout == expected


def test_columns_and_deviations_pair_off_as_listed(hankel):
    f, options = F[:, 0], ["transform", "--at=1,2", "--estimate", "--write-pairs"]
    expected = hankel(*options, "--sigma=3", stdin=text_of(R, f, 0 * R + 0.1 + 0.2j)).stdout
    text = "im s r re t\n" + text_of(f.imag, 0 * R + 0.2, R, f.real, 0 * R + 0.1)
    done = hankel(*options, "--read-pairs", "-c", "r,re,im", "--sigma=t,s", stdin=text)
    assert done.stdout == expected and rows(expected).shape == (2, 7)
    assert "values in columns 4,1 (re, im); deviations in columns 5,2 (t, s)" in done.stderr


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("transform -c 1-3", "k,Re_F,Im_F"),
        ("transform", "k,Re_F_a,Im_F_a,Re_F_b,Im_F_b"),
        ("transform -c 1-3 --estimate", "k,Re_F,Im_F,Re_estimate_F,Im_estimate_F"),
        ("transform -c 1-3 --names q,E", "q,Re_E,Im_E"),
        ("transform -c 1-3 --names q,x,y", "q,x,y"),
        ("dht -c 2,3 --names E", "Re_E,Im_E"),
        ("dht -c 2,3 --names x,y", "x,y"),
    ],
)
def test_header(hankel, line, names):
    text = "r Re_a Im_a Re_b Im_b\n" + pairs_text(R, split(F))
    done = hankel(
        *line.split(), "--read-pairs", "--write-pairs", "--header", "--to=csv", stdin=text
    )
    header, row, *_ = done.stdout.splitlines()
    assert header == names and row.count(",") == names.count(",")


def test_advice_names_both_columns_of_a_pair(hankel):
    options = ["transform", "--at=0", "--read-pairs"]
    text = ",r,re,im,err_re,err_im\n0,0,1,2,0.1,0.1\n1,1,0.5,1,0.1,0.1\n2,2,0,0,0.1,0.1\n"
    cure = re.search(r"(-c \S+ --sigma \S+)", hankel(*options, stdin=text).stderr)[1]
    assert cure == "-c 2,3,4 --sigma 5,6"
    found = rows(hankel(*options, *cure.split(), stdin=text).stdout, complex)
    assert_allclose(found[0, 1], (1 + 2j) * 2 / 3, rtol=1e-14)


@pytest.mark.parametrize(
    ("line", "text", "words"),
    [
        ("dht", "1\n2\n", "odd number of columns of values (1)"),
        ("dht", "1 2 3\n", "its row has 3 numbers"),
        ("dht", "1 2j\n3 4\n", "complex already"),
        ("dht --from f64", "12345678" * 4, "--from c128 in place of --read-pairs"),
        ("transform", "0 1 2 3\n1 1 2 3\n", "odd number of columns of values (2-4)"),
        ("transform", "0\n1\n", "one column"),
        ("transform --sigma 4", "0 1 2 3\n1 1 2 3\n", "--sigma needs two columns"),
        ("transform --sigma 4,4,4,4", "0 1 2 3\n1 1 2 3\n", "lists 4 columns, but needs one for"),
        ("dht --write-pairs --to c128", "1 2\n3 4\n", "give --to f64"),
        ("dht --to f64", "1 2\n3 4\n", "give --write-pairs"),
    ],
)
def test_refusals(hankel, line, text, words):
    done = hankel(*line.split(), "--read-pairs", stdin=text, status=1)
    assert words in done.stderr and done.stdout == ""


def test_a_batch_goes_on_past_an_odd_file(hankel):
    np.save("a.npy", split(F))
    np.save("odd.npy", split(F)[:, :3])
    options = ["dht", "--read-pairs", "--write-pairs"]
    assert "odd.npy: " in hankel(*options, "-d", "out", "odd.npy", "a.npy", status=1).stderr
    assert [path.name for path in Path("out").iterdir()] == ["a.npy"]
    expected = rows(hankel("dht", stdin=text_of(*F.T)).stdout, complex)
    assert_allclose(np.load("out/a.npy"), split(expected), rtol=0, atol=1e-13)


def test_a_plot_shows_whole_values(hankel):
    options = ["--read-pairs", "--write-pairs", "--names=q,E", "--plot=p.svg"]
    hankel("transform", *options, stdin=pairs_text(R, split(F[:, :1])))
    assert ">E<" in Path("p.svg").read_text()
