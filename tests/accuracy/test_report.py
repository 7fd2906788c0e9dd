"""`--check` against an outside comparison: tests/reference, and so Arb."""

import json

import numpy as np
import pytest

from accuracy.judge import BOUND_FLOOR, transform
from reference.problems import Problem, dense_vectors
from support.program import instruction_sets

EPSILON = 1e-4
PROBLEMS = [
    Problem("dht", 0, 1013),
    Problem("schlomilch", 0.3, 1013, shift=0.7),
    Problem("fourier-bessel", -3, 1013, roots=0),
    Problem("sum", 1, 1013, layout="unsorted"),
]


@pytest.mark.parametrize("problem", PROBLEMS, ids=str)
def test_check_reports_the_true_error(problem, tmp_path):
    c = dense_vectors(problem.size)[0]
    path = tmp_path / "report.json"
    options = ["--method", "multilevel", "-e", EPSILON, "--check=all", "--report", path]
    result = transform(problem, c[np.newaxis], *options, simd=instruction_sets()[0])[0]
    report = json.loads(path.read_text())

    matrix = problem.entries(np.arange(problem.outputs) + 1, np.arange(problem.size) + 1)
    error, norm = float(np.abs(result - matrix @ c).max()), np.abs(c).sum()
    # The two may differ by the error of direct summation, which must be far below what they find.
    assert error > 1000 * BOUND_FLOOR * norm
    assert abs(report["max_abs_error"] - error) <= BOUND_FLOOR * norm
    assert report["l1_norm"] == pytest.approx(norm, rel=1e-12)
    assert report["bound"] == pytest.approx(EPSILON * norm, rel=1e-12)
    assert report["rows_checked"] == problem.outputs
    assert report["passed"] is True
