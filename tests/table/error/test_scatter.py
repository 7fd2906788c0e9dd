"""--sigma against the scatter of noisy copies of a table."""

import io

import numpy as np
import pytest

from support.program import run

COPIES = 10_000
# A sample's deviation has this relative standard error.
SAMPLING_ERROR = 1 / np.sqrt(2 * (COPIES - 1))


def transform(columns, *options):
    table = io.StringIO()
    np.savetxt(table, np.column_stack(columns), fmt="%.8g")
    done = run("transform", "--at", "0,0.1,0.3,0.7,1.5,3,6,12", *options, stdin=table.getvalue())
    return np.loadtxt(io.StringIO(done.stdout))[:, 1:]


@pytest.mark.parametrize("rule", ["spline", "log"])
def test_sigma_is_the_scatter_of_noisy_copies(rule):
    r = np.geomspace(0.05, 8, 31)
    f = (1 + r**2) ** -2
    sigma = 0.02 * f + 1e-4
    options = ("--rule", rule, "--tails", "0,-4")
    noise = np.random.default_rng(1).standard_normal((len(r), COPIES))
    copies = transform([r, f[:, None] + sigma[:, None] * noise], *options)
    deviation = transform([r, f, sigma], "--sigma", 3, *options)[:, 1]

    assert copies.shape == (8, COPIES)
    assert np.abs(copies.std(axis=1, ddof=1) / deviation - 1).max() < 3.5 * SAMPLING_ERROR
