"""plan.matrix() against the plan itself, and against SciPy's Bessel functions."""

import numpy as np
import pytest
from scipy.special import jv

import fasthankel
from fasthankel import DHT, QDHT, BesselSum, Transform

EVEN, SPREAD = np.linspace(0.1, 9, 41), np.geomspace(1e-3, 1e2, 67)
FEW, MANY = np.linspace(0.2, 3, 7), np.linspace(0.2, 3, 101)
QUIET = {"quiet": True}

PLANS = {
    "dht": lambda: DHT(37, 1.5, scale=3),
    "fast dht": lambda: DHT(701, method="multilevel", executions=1),
    "idht": lambda: DHT(37).inverse,
    "qdht": lambda: QDHT(31, 5, dim=3, **QUIET),
    "iqdht": lambda: QDHT(31, 5, 1, **QUIET).inverse,
    "resampled, wide": lambda: QDHT(13, 9, resample=EVEN, **QUIET),
    "resampled, tall": lambda: QDHT(97, 9, resample=EVEN, **QUIET),
}
for side, at in (("wide", FEW), ("tall", MANY)):
    for name, (kind, points, keywords) in {
        "sum": (BesselSum, EVEN, {"order": -1}),
        "sums": (BesselSum, EVEN, {"order": [3, 0, -1]}),
        "paired sums": (BesselSum, EVEN, {"order": [3, 0, -1], "paired": True}),
        "spline": (Transform, EVEN, {"tails": "origin", "subtract": "last", "taper": 0.3}),
        "linear": (Transform, EVEN[::-1], {"rule": "linear", "output_power": 1}),
        "trapezoid": (Transform, EVEN, {"rule": "trapezoid", "executions": 1}),
        "log": (Transform, SPREAD, {"tails": (0, -3)}),
        "multipoles": (Transform, SPREAD, {"order": [0, 2, 4], "phase": True, "tails": (1, -3)}),
        "paired orders": (Transform, EVEN, {"order": [2, 0], "paired": True, "executions": 1}),
    }.items():
        PLANS[f"{name}, {side}"] = lambda a=(kind, points, at, keywords): a[0](
            *a[1:3], **a[3], **QUIET
        )


@pytest.mark.parametrize("name", PLANS)
def test_the_matrix_times_x_is_the_plan_of_x(name):
    plan = PLANS[name]()
    matrix = plan.matrix()
    assert matrix.shape == plan.shape
    inputs = plan.shape[1]
    x = np.vstack([np.random.default_rng(5).standard_normal((3, inputs)), np.eye(inputs)])
    blocks = plan._blocks[1]
    expected = plan(x.reshape(len(x), *blocks, -1)).reshape(len(x), -1)
    # Each side has the bound of a sum: 2e-15 of the l1 norm of its weighted coefficients.
    # In a plain sum the weights are 1, however small a column's entries.
    weights = np.maximum(np.abs(matrix).max(axis=0), isinstance(plan, DHT | BesselSum))
    errors = np.abs(x @ matrix.T - expected).max(axis=1)
    assert np.all(errors <= 2 * 2e-15 * np.abs(x) @ weights)


@pytest.mark.parametrize("at", [FEW, MANY])
def test_entries_are_bessel_values(at):
    expected = np.vstack([jv(order, np.outer(at, EVEN)) for order in (2.5, 0)])
    assert np.abs(BesselSum(EVEN, at, [2.5, 0]).matrix() - expected).max() < 1e-14


@pytest.mark.parametrize("at", [FEW, MANY])
@pytest.mark.parametrize("keywords", [{"tails": "power"}, {"add": 1}, {"subtract": 1}])
def test_a_plan_that_is_not_linear_has_none(at, keywords):
    with pytest.raises(ValueError, match="not linear.*no matrix"):
        Transform(SPREAD, at, **keywords).matrix()


def test_a_matrix_that_cannot_fit(monkeypatch):
    plan = DHT(20_000, executions=1)
    monkeypatch.setattr(fasthankel._plan, "_MACHINE_BYTES", 2**30)
    with pytest.raises(MemoryError, match=r"\(20000, 20000\) may need 2.98 GiB"):
        plan.matrix()


def test_an_empty_plan():
    assert BesselSum([1, 2], []).matrix().shape == (0, 2)
