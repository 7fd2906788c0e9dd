"""Transposes, and operators for SciPy, against the plan's own matrix."""

import numpy as np
import pytest
import scipy
from scipy.sparse.linalg import lsqr
from scipy.special import j0

import fasthankel

RANDOM = np.random.default_rng(14)
R, K = np.geomspace(1e-3, 30, 60), np.linspace(0.1, 3, 7)
PLANS = {
    "DHT": lambda: fasthankel.DHT(13, 1),
    "its inverse": lambda: fasthankel.DHT(13).inverse,
    "QDHT": lambda: fasthankel.QDHT(13, 4, dim=3, quiet=True),
    "QDHT's inverse": lambda: fasthankel.QDHT(13, 4, quiet=True).inverse,
    "BesselSum": lambda: fasthankel.BesselSum(R, K),
    "spline": lambda: fasthankel.Transform(R, K, quiet=True),
    "log": lambda: fasthankel.Transform(R, K, tails=(0, -3), quiet=True),
}


@pytest.mark.parametrize("name", PLANS)
def test_an_operator_is_the_matrix_and_its_transpose(name):
    plan = PLANS[name]()
    outputs, inputs = plan.shape
    matrix, operator = plan(np.eye(inputs), axis=0), plan.operator()
    y = RANDOM.standard_normal(outputs) + 1j
    for result, expected in [
        (operator @ np.eye(inputs), matrix),
        (operator.T @ np.eye(outputs), matrix.T),
        (operator.H @ y, matrix.T @ y),
        (plan.transpose(y), matrix.T @ y),
    ]:
        assert np.abs(result - expected).max() <= 1e-12 * np.abs(expected).max()


@pytest.mark.parametrize("outputs", [6, 1, 7])
def test_an_operator_takes_batches_as_scipy_lays_them_out(outputs):
    """From 1.18 on, SciPy hands on vectors as (..., N) and matrices as (..., N, K). The methods
    with an underscore are those that it calls, and let any version pass such batches."""
    omega, at = np.arange(1, 7), K[:outputs]
    forward, expected = fasthankel.BesselSum(omega, at).operator(), j0(np.outer(at, omega))
    prefix = "" if np.lib.NumpyVersion(scipy.__version__) >= "1.18.0" else "_"
    for direction, matrix in [("", expected), ("r", expected.T)]:
        matvec, matmat = (getattr(forward, f"{prefix}{direction}mat{x}") for x in ("vec", "mat"))
        x = RANDOM.standard_normal((matrix.shape[1],) * 3)
        assert np.abs(matvec(x) - x @ matrix.T).max() < 1e-13
        assert np.abs(matmat(x) - matrix @ x).max() < 1e-13
        assert np.abs(getattr(forward, f"{direction}matmat")(x[0]) - matrix @ x[0]).max() < 1e-13


@pytest.mark.filterwarnings("ignore:Calling `matvec` on 'column vectors'")
def test_an_operator_takes_a_column():
    plan, column = fasthankel.BesselSum([1, 2, 3], K), np.array([[4.0], [5], [6]])
    assert (plan.operator().matvec(column) == plan(column, axis=0)).all()


def test_a_solver_inverts_an_operator():
    plan, c = fasthankel.DHT(20), RANDOM.standard_normal(20)
    assert np.abs(lsqr(plan.operator(), plan(c), atol=1e-14, btol=1e-14)[0] - c).max() < 1e-10


def test_fitted_tails_are_not_linear_and_the_cure_is():
    f = (1 + R**2) ** -1.5
    plan = fasthankel.Transform(R, K, tails="power", quiet=True)
    for attempt in (lambda: plan.transpose(K), plan.operator):
        with pytest.raises(ValueError, match=r"not linear.*exponent.*plan\.choose\(f\)"):
            attempt()
    cured = fasthankel.Transform(R, K, **plan.choose(f)._asdict(), quiet=True)
    assert np.abs(cured.operator() @ f - plan(f)).max() < 1e-13
