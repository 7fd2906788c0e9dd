"""Other kernels, and their transforms of a Gaussian, from SciPy's and mpmath's functions."""

from typing import Any

import mpmath
import numpy as np
from numpy.typing import NDArray
from scipy import special

Column = NDArray[np.float64]


def at_origin(dim: float) -> float:
    """The ordinary kernel of order 0 at z = 0, by which every other is multiplied."""
    return float(2 ** (1 - dim / 2) / special.gamma(dim / 2))


def bessel(order: float, dim: float, z: Column) -> Column:
    """K_order(z): J in two dimensions, and j in three."""
    with np.errstate(all="ignore"):
        values = z ** (1 - dim / 2) * special.jv(order + dim / 2 - 1, z) / at_origin(dim)
    return np.where(z == 0, float(order == 0), values)


def window(name: str, order: float, dim: float, z: Any) -> Any:
    """In mpmath, for an even function or a z above 0, so that it can be differentiated."""

    def normal(nu: float, d: float) -> Any:
        series = mpmath.hyp0f1(nu + mpmath.mpf(d) / 2, -z * z / 4) / mpmath.rf(d / 2, nu)
        return (z / 2) ** nu * series

    if name.startswith("gaussian"):
        return mpmath.exp(-z * z / (2 if name == "gaussian" else 1))
    if name.startswith("tophat"):
        return normal(0, dim + 2) ** (1 if name == "tophat" else 2)
    return 1 - normal(0, dim) if name == "one-minus" else normal(order, dim)


def of_gaussian(name: str, dim: float, k: Any) -> Any:
    """The transform of exp(-r^2 / 2), term by term from the kernel's series."""
    half = mpmath.mpf(dim) / 2
    if name == "tophat-squared":
        return mpmath.hyp2f2(half, half + 0.5, half + 1, 2 * half + 1, -2 * k * k)
    if name == "tophat":
        return mpmath.hyp1f1(half, half + 1, -k * k / 2)
    if name.startswith("gaussian"):
        return (1 + k * k * (1 if name == "gaussian" else 2)) ** -half
    return 1 - mpmath.exp(-k * k / 2) if name == "one-minus" else mpmath.exp(-k * k / 2)


def weber(a: float, b: float, high: int, low: int, dim: float) -> float:
    """The transform of exp(-r^2) r^(high - low) K_high(ar) K_low(br). It is Weber's integral
    (DLMF 10.22.67), with the first order raised by derivatives in a. Those terms cancel.
    """
    with mpmath.workdps(80):
        x, y, alpha, step = mpmath.mpf(a), mpmath.mpf(b), mpmath.mpf(dim) / 2 - 1, high - low
        total = mpmath.fsum(
            mpmath.binomial(step, j)
            * (x / 2) ** (step - j)
            * (-y / 2) ** j
            * mpmath.besseli(low + alpha + j, x * y / 2, maxterms=10**6)
            for j in range(step + 1)
        )
        scale = 2**alpha * mpmath.gamma(alpha + 1) / (x * y) ** alpha
        return float(total * mpmath.exp(-(x * x + y * y) / 4) / 2 * scale)
