"""The sums whose bound is tested: their points, as pairs and exactly, and their reference values.

Rows and columns are numbered from 1, as in the manual.
"""

from dataclasses import dataclass

import numpy as np
from flint import arb

from reference import cache, exact, fitted, pairs, scattered
from reference.pairs import Pairs

# Each problem's fast entries are held to this against Arb: 1.5% of the tightest bound.
ENTRY_TOLERANCE = 3e-17
DENSE_VECTORS = ("random", "ones", "alternating")


@dataclass(frozen=True)
class Problem:
    task: str
    order: float
    size: int
    shift: float | None = None
    roots: float | None = None
    layout: str | None = None  # of the points of `sum`

    @property
    def outputs(self) -> int:
        return len(self.points()[1]) if self.layout else self.size

    @property
    def roots_order(self) -> float:
        return abs(self.order) if self.roots is None else self.roots

    def points(self) -> tuple[np.ndarray, np.ndarray]:
        """The omega and r of `sum`."""
        return scattered.points(self.layout, self.size)

    def options(self) -> list[str]:
        named = {"order": self.order, "shift": self.shift, "roots": self.roots}
        return [f"--{name}={value}" for name, value in named.items() if value is not None]

    def __str__(self) -> str:
        return " ".join(filter(None, [self.task, self.layout, *self.options(), f"N={self.size}"]))

    def omega(self, n: np.ndarray) -> Pairs:
        if self.layout:
            return pairs.of(self.points()[0][n - 1])
        if self.task == "schlomilch":
            return fitted.multiples_of_pi(n, arb(self.shift or 0))
        return fitted.roots(self.roots_order, n)

    def r(self, k: np.ndarray) -> Pairs:
        if self.layout:
            return pairs.of(self.points()[1][k - 1])
        numerators = fitted.roots(self.order, k) if self.task == "dht" else pairs.of(k)
        return pairs.multiply(numerators, Pairs(*exact.pair(1 / self._denominator())))

    def _denominator(self) -> arb:
        return exact.root(self.order, self.size + 1) if self.task == "dht" else arb(self.size)

    def exact_argument(self, k: int, n: int) -> arb:
        """With exact roots and exact pi."""
        if self.layout:
            omega, r = self.points()
            return arb(omega[n - 1]) * arb(r[k - 1])
        if self.task == "schlomilch":
            frequency = (arb(self.shift or 0) + n) * arb.pi()
        else:
            frequency = exact.root(self.roots_order, n)
        numerator = exact.root(self.order, k) if self.task == "dht" else arb(k)
        return frequency * numerator / self._denominator()

    def exact_entry(self, k: int, n: int) -> arb:
        """From Arb alone."""
        return exact.bessel(self.order, self.exact_argument(k, n))

    def turning_rows(self, n: np.ndarray, count: int) -> np.ndarray:
        """For each of these columns, `count` rows around its turning point."""
        r = self.r(np.arange(1, self.outputs + 1)).high
        ascending = np.argsort(r)
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            places = np.searchsorted(r[ascending], abs(self.order) / self.omega(n).high)
        around = places[:, None] + np.arange(count) - count // 2
        return np.unique(ascending[around.clip(0, len(r) - 1)]) + 1

    def entries(self, k: np.ndarray, n: np.ndarray) -> np.ndarray:
        return fitted.entries(self.order, self.r(k), self.omega(n))


def spread(size: int, count: int, seed: int = 0) -> np.ndarray:
    """At most `count` of 1 ... size: the first, the last, and some spread evenly and by ratio."""
    if size <= count:
        return np.arange(1, size + 1)
    first, last = max(1, count // 5), max(1, count // 16)
    by_ratio = (count - first - last + 1) // 2
    evenly = count - first - last - by_ratio
    generator = np.random.default_rng([size, seed])

    def strata(number: int) -> np.ndarray:
        return (np.arange(number) + generator.random(number)) / max(number, 1)

    parts = [
        np.arange(1, first + 1),
        np.ceil(first * (size / first) ** strata(by_ratio)),
        np.ceil(size * strata(evenly)),
        size - np.arange(last),
    ]
    return np.unique(np.concatenate(parts).astype(int).clip(1, size))


def dense_vectors(size: int) -> np.ndarray:
    """One a row, as DENSE_VECTORS names them."""
    random = np.random.default_rng(size).standard_normal(size)
    return np.array([random, np.ones(size), 1.0 - 2 * (np.arange(size) % 2)])


def verify(problem: Problem) -> None:
    """Hold a sample of the fast entries, and with them the fast points, against Arb.

    At a high order Arb itself gives three of the last column, and the recurrence the others.
    """
    rows, columns = spread(problem.outputs, 24), spread(problem.size, 16, seed=1)
    for (i, j), value in np.ndenumerate(problem.entries(rows, columns)):
        is_last = j == len(columns) - 1 and i % 8 == (len(rows) - 1) % 8
        bessel = exact.bessel if is_last else exact.quick_bessel
        z = problem.exact_argument(int(rows[i]), int(columns[j]))
        error = abs(value - exact.extended(bessel(problem.order, z)))
        if not error <= ENTRY_TOLERANCE:
            raise ArithmeticError(f"{problem}: reference ({rows[i]}, {columns[j]}) is {error} off")


@cache.on_disk
def dense_sums(problem: Problem, row_count: int) -> tuple[np.ndarray, np.ndarray]:
    """Some rows, and in each the sums of the dense vectors: one vector a row of the array."""
    verify(problem)
    rows = spread(problem.outputs, row_count)
    omega = problem.omega(np.arange(1, problem.size + 1))
    vectors = dense_vectors(problem.size).astype(np.longdouble)
    # ndarray.sum adds pairwise along the last axis, which a matrix product would not.
    sums = [
        (vectors * fitted.entries(problem.order, Pairs([high], [low]), omega)).sum(axis=1)
        for high, low in zip(*problem.r(rows), strict=True)
    ]
    return rows, np.transpose(sums)
