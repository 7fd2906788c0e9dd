"""Functions with closed-form transforms at any order and in any dimension.

With mu = nu + D/2 - 1, the transform of r^nu h(r) is k^(1 - D/2) times the integral of
h(r) r^(mu+1) J_mu(kr). The integrals are DLMF 10.22.43, 10.22.46, 10.22.49 and 18.17.27.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from table.command import Column


@dataclass(frozen=True)
class Pair:
    f: Callable[[Column], Column]
    transform: Callable[[Column], Column]
    reach: float  # about the r by which f has done all but fall as a power
    is_finite_at_zero: bool = True  # the transform
    takes_origin: bool = True  # f is finite at r = 0


def _mu(nu: float, dim: int) -> float:
    return nu + dim / 2 - 1


def gaussian(nu: float, dim: int) -> Pair:
    del dim
    return Pair(lambda r: r**nu * np.exp(-r * r / 2), lambda k: k**nu * np.exp(-k * k / 2), 7)


def laguerre(nu: float, dim: int) -> Pair:
    def f(r: Column) -> Column:
        rings: Column = special.eval_genlaguerre(4, _mu(nu, dim), r * r)
        return r**nu * rings * np.exp(-r * r / 2)

    return Pair(f, f, 9)


def exponential(nu: float, dim: int) -> Pair:
    mu = _mu(nu, dim)
    factor = 2 ** (mu + 1) * special.gamma(mu + 1.5) / np.sqrt(np.pi)
    return Pair(
        lambda r: r**nu * np.exp(-r), lambda k: factor * k**nu * (1 + k * k) ** -(mu + 1.5), 25
    )


def screened(nu: float, dim: int) -> Pair:
    """Steep at the origin. At order 0 in one dimension it cannot be integrated."""
    mu = _mu(nu, dim)
    if mu <= -0.5:
        return exponential(nu, dim)
    factor = 2**mu * special.gamma(mu + 0.5) / np.sqrt(np.pi)
    return Pair(
        lambda r: r ** (nu - 1) * np.exp(-r),
        lambda k: factor * k**nu * (1 + k * k) ** -(mu + 0.5),
        25,
        takes_origin=nu >= 1,
    )


def _algebraic(nu: float, dim: int, excess: float) -> Pair:
    """r^nu / (1 + r^2)^b with b = mu + 1 + excess: its integral converges if 2 excess > -nu."""
    b = _mu(nu, dim) + 1 + excess
    factor = 2 ** (1 - b) / special.gamma(b)

    def transform(k: Column) -> Column:
        above = np.maximum(k, 1e-300)
        values: Column = factor * k**nu * above**excess * special.kv(excess, above)
        return values

    return Pair(lambda r: r**nu * (1 + r * r) ** -b, transform, 30, excess > 0)


def slow(nu: float, dim: int) -> Pair:
    return _algebraic(nu, dim, 0.5)


def slower(nu: float, dim: int) -> Pair:
    return _algebraic(nu, dim, 0.15)


def divergent(nu: float, dim: int) -> Pair:
    return _algebraic(nu, dim, -0.25)


def _on_baseline(pair: Pair, nu: float, dim: int, level: float) -> Pair:
    """The constant's transform is taken in Abel's sense: it vanishes at order 0, for k > 0."""
    factor = level * 2 ** (dim / 2) * special.gamma((nu + dim) / 2) * special.rgamma(nu / 2)
    return Pair(
        lambda r: level + pair.f(r),
        lambda k: factor / k**dim + pair.transform(k),
        pair.reach,
        False,
    )


def level_gaussian(nu: float, dim: int) -> Pair:
    return _on_baseline(gaussian(nu, dim), nu, dim, 1)


def level_slow(nu: float, dim: int) -> Pair:
    return _on_baseline(slow(nu, dim), nu, dim, -0.37)


ENDS = {
    "decaying": (gaussian, laguerre, exponential, screened),
    "slow": (slow, slower, divergent),
    "constant": (level_gaussian, level_slow),
}
