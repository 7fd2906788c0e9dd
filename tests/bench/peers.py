"""The DHT of order 0 of one Gaussian vector, by each of our methods and each peer.

Programs are timed as whole processes. A Python package is timed over set-up and transform alone,
without Python's start, imports or files.
"""

import functools
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import finufft
import numpy as np
import pyhank
from scipy.special import j1

from bench import inputs, timing
from bench.timing import Cost
from reference import pairs
from reference.pairs import Pairs
from reference.problems import Problem, dense_sums, spread

ERROR_ROWS = 16


@functools.lru_cache(maxsize=1)
def _data(size: int) -> tuple[np.ndarray, Pairs, Pairs]:
    """c, omega and r."""
    problem, indices = Problem("dht", 0, size), np.arange(1, size + 1)
    return np.fromfile(inputs.coefficients(size)), problem.omega(indices), problem.r(indices)


def _method(method: str, size: int) -> tuple[Cost, np.ndarray]:
    cost = timing.hankel("dht", "--method", method, inputs.coefficients(size))
    return cost, np.fromfile(timing.OUTPUT)


def _gsl(size: int) -> tuple[Cost, np.ndarray]:
    cost = timing.process(timing.TOOLS / "gsl_dht", size, inputs.coefficients(size))
    return cost, np.fromfile(timing.OUTPUT)


def pyhank_qdht(samples: np.ndarray) -> tuple[Cost, np.ndarray]:
    start = time.perf_counter()
    result = pyhank.HankelTransform(0, max_radius=1.0, n_points=len(samples)).qdht(samples, axis=0)
    return Cost(time.perf_counter() - start), result


def _pyhank(size: int) -> tuple[Cost, np.ndarray]:
    """pyhank weighs c_n by 4 pi / (S J_1(j_n))^2; taking that out leaves the plain sum."""
    c, omega, r = _data(size)
    return pyhank_qdht(c * (omega.high / r.high * j1(omega.high)) ** 2 / (4 * np.pi))


def finufft_type3(size: int, epsilon: float = 1e-15) -> tuple[Cost, np.ndarray]:
    """Not a DHT but sum c_n exp(i omega_n r_k) on its points: a floor for methods built on it."""
    c, omega, r = _data(size)
    strengths = c.astype(complex)
    # It would refuse a tolerance that its rounded phases cannot meet: below 1e-10 at N = 2^20.
    options: dict[str, Any] = {"nthreads": 1, "allow_tol_too_small": 1, "showwarn": 0}
    start = time.perf_counter()
    result = finufft.nufft1d3(omega.high, strengths, r.high, eps=epsilon, **options)
    return Cost(time.perf_counter() - start), result


def _bessel_sums(size: int) -> tuple[np.ndarray, np.ndarray]:
    rows, sums = dense_sums(Problem("dht", 0, size), ERROR_ROWS)
    return rows, sums[0]


def _exponential_sums(size: int) -> tuple[np.ndarray, np.ndarray]:
    c, omega, r = _data(size)
    rows = spread(size, ERROR_ROWS)
    phases = (pairs.multiply(omega, Pairs(r.high[k - 1], r.low[k - 1])) for k in rows)
    return rows, np.array([(c * np.exp(1j * high) * (1 + 1j * low)).sum() for high, low in phases])


@dataclass(frozen=True)
class Contender:
    name: str
    run: Callable[[int], tuple[Cost, np.ndarray]]
    largest: int  # the next size would take many seconds, or gigabytes
    expected: Callable[[int], tuple[np.ndarray, np.ndarray]] = _bessel_sums

    def error(self, result: np.ndarray) -> float:
        """The largest in the sampled rows, over the input's 1-norm."""
        rows, values = self.expected(len(result))
        return float(np.abs(result[rows - 1] - values).max() / np.abs(_data(len(result))[0]).sum())


CONTENDERS = [
    Contender("hankel", functools.partial(_method, "auto"), 2**22),
    Contender("hankel, townsend", functools.partial(_method, "townsend"), 2**16),
    Contender("hankel, direct", functools.partial(_method, "direct"), 2**14),
    Contender("GSL gsl_dht", _gsl, 2**12),
    Contender("pyhank", _pyhank, 2**12),
    Contender("one FINUFFT call", finufft_type3, 2**22, _exponential_sums),
]
