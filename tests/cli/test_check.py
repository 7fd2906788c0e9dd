"""--check and --report."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from cli.helpers import rows, text_of
from scipy.special import j0, jn_zeros

# The least subnormal times J_0(j_1^2 / j_2) = 0.744 has no double near enough to keep the bound.
UNREPRESENTABLE = "5e-324\n"


def test_the_error_is_the_one_that_an_outside_comparison_finds(hankel):
    """SciPy's matrix is good to 1e-13 here, far below the error."""
    size = 1500
    c = np.random.default_rng(3).normal(size=size)
    line = ["dht", "-e", "1e-4", "--method=multilevel", "--check=all", "--report=report.json"]
    done = hankel(*line, stdin=text_of(c))
    roots = jn_zeros(0, size + 1)
    errors = abs(rows(done.stdout)[:, 0] - j0(np.outer(roots[:-1], roots[:-1] / roots[-1])) @ c)
    report = json.loads(Path("report.json").read_text())
    assert errors.max() > 1e-8
    assert 0 < report.pop("seconds") < 600
    assert report == {
        "input": "standard input",
        "task": "dht",
        "n": size,
        "rows": size,
        "columns": 1,
        "order": 0,
        "epsilon": 1e-4,
        "method": "multilevel",
        "rows_checked": size,
        "worst_row": errors.argmax() + 1,
        "worst_column": 1,
        "max_abs_error": pytest.approx(errors.max(), abs=1e-11),
        "l1_norm": pytest.approx(abs(c).sum()),
        "bound": pytest.approx(1e-4 * abs(c).sum()),
        "independent": True,
        "passed": True,
    }
    assert f"check passed: max error {report['max_abs_error']:.3e}" in done.stderr


@pytest.mark.parametrize(
    "options, count", [([], 32), (["--check"], 32), (["--check=5"], 5), (["--check=999"], 100)]
)
def test_rows_checked(hankel, options, count):
    done = hankel("dht", *options, "-o", "out", "--report", "-", stdin=text_of(np.ones(100)))
    assert json.loads(done.stdout)["rows_checked"] == count


@pytest.mark.parametrize(
    "line, independent, words",
    [
        ("dht", False, "direct summation with itself"),
        ("sum --at=lin:0:1:3 --method=direct", False, "direct summation with itself"),
        ("idht --method=direct", False, "tests the inversion but not the sums"),
        ("transform --method=direct", True, "second quadrature with its own fit"),
        ("transform --method=direct --rule=linear", True, "second quadrature, but not the sums"),
        ("transform --method=direct --rule=trapezoid", False, "direct summation with itself"),
    ],
)
def test_the_check_says_when_both_sides_summed_directly(hankel, line, independent, words):
    options = {"stdin": "0 1\n1 2\n2 0\n"}
    line = [*line.split(), "-q", "-o", "out", "--report", "-"]
    done = hankel(*line, **options)
    assert words in done.stderr and json.loads(done.stdout)["independent"] is independent
    done = hankel(*line, "--method=multilevel", **options)
    assert done.stderr.endswith(" s\n") and json.loads(done.stdout)["independent"] is True


def test_a_broken_bound_is_status_3_and_the_result_is_still_written(hankel):
    line = ["dht", "-o", "out.txt", "--report", "report.json"]
    assert "check FAILED" in hankel(*line, stdin=UNREPRESENTABLE, status=3).stderr
    assert json.loads(Path("report.json").read_text())["passed"] is False
    assert Path("out.txt").read_text() == hankel("dht", stdin=UNREPRESENTABLE).stdout


def test_a_batch_reports_each_file_and_a_failure_outranks_a_broken_bound(hankel):
    for name, text in {"good": "1 2", "tiny": UNREPRESENTABLE, "bad": "x"}.items():
        Path(name).write_text(text)
    line = ["dht", "-d", "out", "--report", "report.json", "tiny", "good"]
    hankel(*line, status=3)
    hankel(*line, "bad", status=1)
    reports = json.loads(Path("report.json").read_text())
    assert [(each["input"], each["passed"]) for each in reports] == [
        ("tiny", False),
        ("good", True),
    ]
    hankel(*line, "--skip-existing")
    assert json.loads(Path("report.json").read_text()) == []


@pytest.mark.parametrize(
    "name, shown",
    [
        (b'a"b\\c\nd\te\x01', 'a"b\\c\nd\te\x01'),
        ("é光🌈".encode(), "é光🌈"),
        (
            b"\xe9 \xc0\xaf \xed\xa0\x80 \xe5\x85",
            "\ufffd \ufffd\ufffd \ufffd\ufffd\ufffd \ufffd\ufffd",
        ),
    ],
)
def test_any_file_name_makes_valid_json(hankel, name, shown):
    Path(os.fsdecode(name)).write_text("1 2 3")
    hankel("dht", os.fsdecode(name), "--report", "report.json")
    assert json.loads(Path("report.json").read_bytes().decode())["input"] == shown


def test_a_norm_past_the_largest_double_makes_valid_json(hankel):
    hankel("sum", "--at=lin:0:0:1", "--report=report.json", stdin="1 1e308\n1 -1e308\n")
    assert json.loads(Path("report.json").read_text())["l1_norm"] is None


def test_a_report_that_cannot_be_written_leaves_the_result(hankel):
    done = hankel("dht", "--report", "absent/report.json", stdin="1 2 3", status=1)
    assert "absent/report.json" in done.stderr and rows(done.stdout).shape == (3, 1)


def test_bessel_values_that_differ_from_gsls_are_named_as_the_cause(hankel):
    source = Path(__file__).parent / "preload" / "wrong_gsl.c"
    library = Path("wrong_gsl.so").resolve()
    flags = subprocess.check_output(["gsl-config", "--cflags"], text=True).split()
    subprocess.run(["cc", *flags, "-shared", "-fPIC", source, "-o", library], check=True)
    asan = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
    env = {"LD_PRELOAD": str(library), "ASAN_OPTIONS": asan}
    done = hankel("sum", "--at=1", "--order=0,2", "--check", stdin="1 1\n", env=env, status=3)
    assert "check FAILED, order 0: a value of the Bessel function differs from GSL's" in done.stderr
    assert "0 rows" not in done.stderr
