"""The earth of the electromagnetic recipe, without the library: Gauss-Legendre quadrature over
the wavenumber, and Talbot's contour in place of the sine transform."""

import numpy as np
from scipy.special import jv

HEIGHT = 30


def reflection(wavenumber: np.ndarray, s: np.ndarray) -> np.ndarray:
    """At the Laplace variable s, by the recursion of Fresnel's coefficients."""
    u = [np.sqrt(wavenumber**2 + 4e-7 * np.pi * s * sigma) for sigma in (0.01, 0.3, 0.002)]
    u, total = [wavenumber, *u], 0j
    for n, thickness in ((2, 0), (1, 30), (0, 20)):
        fresnel = (u[n] - u[n + 1]) / (u[n] + u[n + 1])
        echo = total * np.exp(-2 * u[n + 1] * thickness)
        total = (fresnel + echo) / (1 + fresnel * echo)
    return np.asarray(total)


def field(s: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """By s, component and offset."""
    x, w = np.polynomial.legendre.leggauss(16)
    ends = np.r_[0, np.geomspace(1e-7, 0.02, 24), np.linspace(0.04, 0.7, 34)]
    half = np.diff(ends)[:, None] / 2
    nodes, weights = (ends[:-1, None] + half * (1 + x)).ravel(), (half * w).ravel()
    weights *= np.exp(-2 * HEIGHT * nodes) * nodes**2 / (4 * np.pi)
    bessel = jv([[0], [1]], nodes[:, None, None] * offsets)
    return np.tensordot(reflection(nodes, s[:, None]) * weights, bessel, 1)


def decay(times: np.ndarray, offsets: np.ndarray, count: int = 20) -> np.ndarray:
    """Minus the inverse Laplace transform of the field, by time, component and offset."""
    angle = np.pi * np.arange(1, count) / count
    cot = 1 / np.tan(angle)
    z = 0.4 * count * np.r_[1, angle * (cot + 1j)]
    weights = 0.4 * np.exp(z) * np.r_[0.5, 1 + 1j * (angle + (angle * cot - 1) * cot)]
    return np.array([-np.tensordot(weights, field(z / t, offsets), 1).real / t for t in times])


def error(found: np.ndarray, exact: np.ndarray) -> float:
    """The largest relative one of the vector, since each component passes through 0."""
    return float((np.linalg.norm(found - exact, axis=1) / np.linalg.norm(exact, axis=1)).max())
