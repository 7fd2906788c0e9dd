"""Runs hankel on a problem's test vectors and compares the result with the reference."""

import functools
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from accuracy import stored
from reference import exact, fitted
from reference.problems import DENSE_VECTORS, Problem, dense_sums, dense_vectors, spread
from support.program import run

BOUND_FLOOR = 2e-15
ROOT_ULPS = 2

# A unit vector's reference costs one entry a row, a dense vector's N; these keep both quick.
UNIT_ROWS = 20_500
DENSE_ENTRIES = 1_500_000
LEAST_DENSE_ROWS = 32
# At a high order a unit vector is also judged on so many rows around its turning point.
TURNING_ROWS = 2000


@dataclass(frozen=True)
class Trial:
    """One run of the program. With no unit vectors it has one vector: the last unit vector."""

    problem: Problem
    method: str
    epsilon: float
    simd: str
    unit_vectors: int
    seed: int = 0  # scatters the unit vectors

    @property
    def bound(self) -> float:
        return max(self.epsilon, BOUND_FLOOR)

    def __str__(self) -> str:
        return f"{self.problem} {self.method} -e {self.epsilon:g} {self.simd}"


@dataclass(frozen=True)
class Verdict:
    """A trial's worst error, as a fraction of the vector's 1-norm, and where it is."""

    trial: Trial
    error: float
    place: str

    @property
    def ratio(self) -> float:
        return self.error / self.trial.bound

    def __str__(self) -> str:
        return f"{self.trial}: error {self.error:.2e}, {self.ratio:.2f} of the bound, {self.place}"


def transform(problem: Problem, vectors: np.ndarray, *options: object, simd: str) -> np.ndarray:
    """The program's result, one vector a row."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        arguments = [problem.task, *problem.options(), *options]
        if problem.layout:
            omega, r = problem.points()
            vectors = np.vstack([omega, vectors])
            r.tofile(folder / "at.f64")
            arguments += ["--at", "at.f64"]
        vectors.tofile(folder / "in.f64")
        arguments += ["--vectors", len(vectors), "in.f64", "--to", "f64"]
        with open(folder / "out", "wb") as out:
            run(*arguments, env={"HANKEL_SIMD": simd}, cwd=folder, stdout=out)
        result = np.fromfile(folder / "out").reshape(len(vectors), problem.outputs)
    assert np.isfinite(result).all(), "a result is not finite"
    return result[1:] if problem.layout else result


@functools.lru_cache(maxsize=4)
def _unit_reference(problem: Problem, count: int, seed: int) -> tuple[np.ndarray, ...]:
    columns = spread(problem.size, count, seed) if count else np.array([problem.size])
    rows = spread(problem.outputs, UNIT_ROWS)
    if len(rows) < problem.outputs and abs(problem.order) > exact.LOW_ORDERS:
        rows = np.union1d(rows, problem.turning_rows(columns, TURNING_ROWS))
    return rows, columns, problem.entries(rows, columns).T


_dense_vectors = functools.lru_cache(maxsize=1)(dense_vectors)


def _worst(errors: np.ndarray) -> tuple[float, int]:
    """The largest modulus and its index. A NaN counts as infinite, since `max` may drop one."""
    moduli = np.where(np.isnan(errors), np.inf, np.abs(errors))
    return float(moduli.max()), int(moduli.argmax())


def judge(trial: Trial) -> Verdict:
    problem = trial.problem
    dense_rows, sums = dense_sums(problem, max(LEAST_DENSE_ROWS, DENSE_ENTRIES // problem.size))
    unit_rows, columns, entries = _unit_reference(problem, trial.unit_vectors, trial.seed)
    expected = [(f"e_{n}", unit_rows, values) for n, values in zip(columns, entries, strict=True)]

    # The dense vectors follow the unit vectors; a leak from one into another breaks their bound.
    vectors = np.zeros((len(columns) + (len(sums) if trial.unit_vectors else 0), problem.size))
    vectors[np.arange(len(columns)), columns - 1] = 1
    norms = [1.0] * len(columns)
    if trial.unit_vectors:
        vectors[len(columns) :] = _dense_vectors(problem.size)
        norms += list(np.abs(vectors[len(columns) :]).sum(axis=1))
        expected += [(name, dense_rows, f) for name, f in zip(DENSE_VECTORS, sums, strict=True)]

    # What `auto` picks runs on two threads, as it would for a user.
    options = ["--method", trial.method, "-e", trial.epsilon, "-j", 1 + (trial.method == "auto")]
    try:
        if trial.method in stored.LIMITS:
            results = stored.transform(problem, vectors, trial.method, trial.epsilon, trial.simd)
        else:
            results = transform(problem, vectors, *options, simd=trial.simd)
    except AssertionError as failure:
        return Verdict(trial, np.inf, str(failure).strip())

    verdicts = []
    for (name, rows, values), result, norm in zip(expected, results, norms, strict=True):
        error, index = _worst((result[rows - 1] - values).astype(float) / norm)
        verdicts.append(Verdict(trial, error, f"{name}, row {rows[index]}"))
    return max(verdicts, key=lambda verdict: verdict.error)


def judge_roots(order: float, count: int, simd: str) -> tuple[float, int]:
    """The largest error of `hankel roots` in ulp, and which root has it."""
    arguments = ["roots", "--order", order, "-N", count, "--to", "f64"]
    roots = np.frombuffer(run(*arguments, stdin=b"", env={"HANKEL_SIMD": simd}).stdout)
    high, low = fitted.roots(order, np.arange(1, count + 1))
    ulps, index = _worst(((roots - high) - low) / np.spacing(high))
    return ulps, index + 1
