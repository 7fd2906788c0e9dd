"""Lists in --order, and --phase. Expected values are closed forms, and SciPy's J_v."""

import json
from pathlib import Path

import numpy as np
import pytest
from cli.helpers import explained, rows, text_of
from numpy.testing import assert_allclose
from scipy.special import jv

R = np.linspace(0, 12, 601)
K = np.array([0.5, 1, 2])
AT = "--at=0.5,1,2"


def mode(order, r):
    """It is its own transform at that order, in any dimension."""
    return r**order * np.exp(-(r**2) / 2)


@pytest.mark.parametrize(
    "spec, orders",
    [
        ("0,2,4", [0, 2, 4]),
        ("0:3", [0, 1, 2, 3]),
        ("1:6:2", [1, 3, 5]),
        ("2:-2:-1", [2, 1, 0, -1, -2]),
        ("0:0.3:0.1", [0, 0.1, 0.2, 0.3]),
        ("0.3:0:-0.1", [0.3, 0.2, 0.1, 0]),
        ("7,0:1,7", [7, 0, 1, 7]),
    ],
)
def test_one_column_gives_one_for_each_order(hankel, spec, orders):
    done = hankel("sum", "--order", spec, AT, "--header", "--check", stdin="3 2\n")
    assert_allclose(rows(done.stdout)[:, 1:], 2 * jv(orders, 3 * K[:, None]), atol=1e-14)
    assert done.stdout.splitlines()[2].split()[2:] == [f"f_{order}" for order in orders]


def test_a_range_of_one_order_takes_any_columns(hankel):
    done = hankel("sum", "--order=2:2", AT, stdin="3 1 2 3\n")
    assert_allclose(rows(done.stdout)[:, 1:], np.outer(jv(2, 3 * K), [1, 2, 3]), atol=1e-14)


@pytest.mark.parametrize("factor", [1, 1 - 2j])
def test_columns_pair_off_with_their_phases(hankel, factor):
    table = text_of(R, *(factor * mode(order, R) for order in (0, 2, 4)))
    line = ["transform", "--dim=3", "--order=0:4:2", "--phase", "--add=1", AT, "--check"]
    found = rows(hankel(*line, stdin=table).stdout, complex)[:, 1:]
    assert_allclose(found, 1 + factor * np.c_[mode(0, K), -mode(2, K), mode(4, K)], rtol=1e-6)


def test_one_order_has_its_phase_too(hankel):
    done = hankel("transform", "--order=-2", "--phase", AT, stdin=text_of(R, mode(2, R)))
    assert_allclose(rows(done.stdout)[:, 1], -mode(2, K), rtol=1e-6)


def test_paired_columns_keep_their_own_magnitudes(hankel):
    done = hankel("sum", "--order=0,1", AT, stdin="3 1e300 1e-300\n")
    assert_allclose(rows(done.stdout)[:, 1:], jv([0, 1], 3 * K[:, None]) * [1e300, 1e-300], 1e-13)


@pytest.mark.parametrize("columns", [["-c1,2", "--sigma=4"], ["-c1-3", "--sigma=4,5"]])
def test_each_order_is_followed_by_its_own_error_bars(hankel, columns):
    Path("in.dat").write_text(text_of(R, mode(1, R), mode(1, R), 0.1 + 0 * R, 0.1 + 0 * R))
    line = ["transform", AT, "--estimate", "in.dat"]
    done = hankel(*line, *columns, "--order=1,3", "--header", "--names=q,a")
    assert "# q a sigma_a estimate_a F_3 sigma_F_3 estimate_F_3\n" in done.stdout
    alone = [rows(hankel(*line, "-c1,2", "--sigma=4", "--order", v).stdout) for v in (1, 3)]
    assert_allclose(rows(done.stdout), np.c_[alone[0], alone[1][:, 1:]], rtol=1e-9)


def test_the_report_and_the_plot_name_the_orders(hankel):
    line = ["transform", "--order=5,1", AT, "--report=r.json", "--explain", "--plot=p.svg"]
    done = hankel(*line, stdin=text_of(R, mode(1, R)))
    report = json.loads(Path("r.json").read_text())
    assert (report["columns"], report["rows"], report["passed"]) == (2, 3, True)
    assert report["order"] == [5, 1][report["worst_column"] - 1]
    assert explained(done.stderr)["orders"] == "2"
    assert all(words in Path("p.svg").read_text() for words in ("orders 5,1", "F_5", "F_1"))


def test_a_note_and_a_failure_name_their_order(hankel):
    cut = text_of(R[:100], mode(0, R[:100]))
    assert ", order 3: f has not" in hankel("transform", "--order=0,3", AT, stdin=cut).stderr
    steep = text_of(R[1:], R[1:] ** -3)
    done = hankel("transform", "--order=4,0", "--tails=power", AT, stdin=steep, status=1)
    assert "column 2, order 0: below the table" in done.stderr


def test_a_batch_mixes_files_of_one_column_and_of_many(hankel):
    Path("a.dat").write_text("3 1\n")
    Path("b.dat").write_text("3 2 5\n")
    hankel("sum", "-j1", "--order=0,1", AT, "-d", "out", "a.dat", "b.dat")
    for name, factors in (("a", [1, 1]), ("b", [2, 5])):
        found = np.loadtxt(f"out/{name}.dat")[:, 1:]
        assert_allclose(found, factors * jv([0, 1], 3 * K[:, None]), atol=1e-14)


@pytest.mark.parametrize(
    "line, status, words",
    [
        ("transform --order 0,1,2", 1, "2 columns of values (2,3), but --order lists 3"),
        ("transform --order 10001", 2, "10000"),
        ("transform --order 9999:10002", 2, "order 10001: the order must be from 0 to 10000"),
        ("transform --order 0:10000:1e-9", 2, "10000000000001 orders, and the limit is 1000000"),
        ("transform --order 0:1:1e-320", 2, "the limit is 1000000"),
        ("transform -c1,2 --order 0:10000:0.1 --at lin:0:1:1e6", 1, "not enough memory"),
        ("transform --order 0:4:0.5 --phase", 2, "order 0.5: the phase"),
        ("transform --order 4:0", 2, "STEP"),
        ("transform --order 0:4:0", 2, "STEP"),
        ("transform --order 0,,2", 2, "expected"),
        ("transform --order 0:1:2:3", 2, "expected"),
        ("sum --at 1 --order 0,2 --phase", 2, "does not apply"),
        ("dht --order 0,2", 2, "dht takes one order"),
    ],
)
def test_refusals(hankel, line, status, words):
    assert words in hankel(*line.split(), stdin="1 1 1\n2 1 1\n", status=status).stderr
