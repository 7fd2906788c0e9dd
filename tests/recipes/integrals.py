"""Exact transforms of a table's interpolant, in mpmath: no quadrature and no Bessel sum."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import mpmath as mp

# A cubic in powers of r cancels by (r / h)^3, and the integrals of high powers cancel too.
DIGITS = 45


@dataclass(frozen=True)
class Kernel:
    """r^power z^-alpha J_{order + alpha}(z), with z = kr and alpha = dimension / 2 - 1."""

    order: float = 0.0
    dimension: float = 2.0
    power: float = 1.0

    def series(self, k: Any) -> tuple[Any, Any, Any]:
        """(c, s, b) such that the kernel is c r^s 0F1(b; -z^2 / 4)."""
        mu = mp.mpf(self.order + self.dimension / 2 - 1)
        return k**self.order / (2**mu * mp.gamma(mu + 1)), mp.mpf(self.power) + self.order, mu + 1

    def value(self, r: Any, k: Any) -> Any:
        c, s, b = self.series(k)
        return c * r**s * mp.hyp0f1(b, -((k * r) ** 2) / 4)

    def primitive(self, degree: int, r: Any, k: Any) -> Any:
        """The series times r^degree, integrated term by term."""
        c, s, b = self.series(k)
        e = s + degree + 1
        return c * r**e / e * mp.hyp1f2(e / 2, b, e / 2 + 1, -((k * r) ** 2) / 4)


def pieces(r: Sequence[Any], f: Sequence[Any], degree: int) -> list[list[Any]]:
    """Each interval's polynomial in powers of r, from a basis of truncated powers."""
    knots = range(1, len(r) - 1) if degree == 1 else range(2, len(r) - 2)
    degree = min(degree, len(r) - 1)
    rows = [
        [x**j for j in range(degree + 1)] + [max(x - r[i], 0) ** degree for i in knots] for x in r
    ]
    with mp.extradps(3 * DIGITS):
        weights = list(mp.lu_solve(mp.matrix(rows), mp.matrix(f)))
    result, current = [], weights[: degree + 1]
    jumps = dict(zip(knots, weights[degree + 1 :], strict=True))
    for i in range(len(r) - 1):
        current = [
            c + jumps.get(i, 0) * mp.binomial(degree, j) * (-r[i]) ** (degree - j)
            for j, c in enumerate(current)
        ]
        result.append(current)
    return result


def transform(
    r: Sequence[float], f: Sequence[float], at: Sequence[Any], kernel: Kernel, rule: str
) -> list[float]:
    """The transform by that rule at each k. The r ascend."""
    with mp.workdps(DIGITS):
        x, y = [mp.mpf(v) for v in r], [mp.mpf(v) for v in f]
        if rule == "trapezoid":
            return [float(trapezoid(x, y, mp.mpf(k), kernel)) for k in at]
        polynomials = pieces(x, y, 3 if rule == "spline" else 1)
        return [float(integral(x, polynomials, mp.mpf(k), kernel)) for k in at]


def trapezoid(r: Sequence[Any], f: Sequence[Any], k: Any, kernel: Kernel) -> Any:
    values = [y * kernel.value(x, k) for x, y in zip(r, f, strict=True)]
    return sum((r[i + 1] - r[i]) * (values[i] + values[i + 1]) / 2 for i in range(len(r) - 1))


def integral(r: Sequence[Any], polynomials: list[list[Any]], k: Any, kernel: Kernel) -> Any:
    primitives = [[kernel.primitive(j, x, k) for j in range(len(polynomials[0]))] for x in r]
    return sum(
        c * (primitives[i + 1][j] - primitives[i][j])
        for i, polynomial in enumerate(polynomials)
        for j, c in enumerate(polynomial)
    )
