"""Other kernels in Python, with their notes: `make bench ARGS=kernels`."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import mcfit
import numpy as np
import scipy.interpolate
import scipy.special

import fasthankel
from bench import inputs
from bench.package import Match, compare

SPECTRUM_ROWS = 3000
PRODUCT_ROWS = 1024
PRODUCT_ORDER = 42
# In k. The trapezoid rule aliases from a step of pi over the greatest distance, which is 0.0157.
QUADRATURE_STEP = 0.012


def spectrum(rows: int) -> tuple[np.ndarray, np.ndarray]:
    k, power = np.fromfile(inputs.wiggly_spectrum(rows)).reshape(2, rows)
    return k, power


def variances() -> Iterator[Match]:
    """mcfit gives its own grid of radii, and is not charged for interpolating from it."""
    k, power = spectrum(SPECTRUM_ROWS)
    radii = np.geomspace(1, 100, 100)
    options: dict[str, Any] = {"dim": 3, "convention": "inverse-fourier", "tails": "power"}
    options |= {"kernel": "tophat-squared", "threads": 1}
    plan, peer = fasthankel.Transform(k, radii, **options), mcfit.TophatVar(k, lowring=True)
    job = f"σ(R) at 100 radii from {SPECTRUM_ROWS:,} rows"
    theirs = partial(peer, power, extrap=True)
    yield Match(f"{job}, in a loop", partial(plan, power), "mcfit", [theirs], 1)
    ours = partial(fasthankel.transform, k, power, radii, **options)
    anew = [lambda: mcfit.TophatVar(k, lowring=True)(power, extrap=True)]
    yield Match(f"{job}, with the set-up", ours, "mcfit", anew, 3)


def beside_plain() -> Iterator[Match]:
    k, power = spectrum(SPECTRUM_ROWS)
    r = np.linspace(0, 10, 1000)
    tables: dict[str, Any] = {
        "P(k)": (k, power, partial(np.geomspace, 1, 200), {"dim": 3, "tails": "power"}),
        "1,000 even rows": (r, np.exp(-r * r), partial(np.linspace, 0.1, 10), {}),
    }
    kinds: dict[str, Any] = {
        "bins": {"bins": True},
        "second derivative": {"derivative": 2, "order": 2},
    }
    for name, (x, f, points, options) in tables.items():
        for kind, more in kinds.items():
            for count in (20, 1000):
                at = points(count)
                both = [options | more | {"threads": 1}, options | {"threads": 1}]
                both[1]["order"] = more.get("order", 0)
                job = f"{kind} at {count:,} points, {name}"
                ours, plain = (partial(fasthankel.transform, x, f, at, **o) for o in both)
                yield Match(f"{job}, one call", ours, "plain", [plain], 4)
                ours, plain = (partial(fasthankel.Transform(x, at, **o), f) for o in both)
                yield Match(f"{job}, in a loop", ours, "plain", [plain], 4)


def products() -> Match:
    """The quadrature is the trapezoid rule on the spline in log k. It stops with the table, and so
    is less accurate than we are, and quicker than it should be."""
    k, power = spectrum(PRODUCT_ROWS)
    distances = np.linspace(100, 200, 50)
    options: dict[str, Any] = {
        "dim": 3,
        "tails": "power",
        "times": PRODUCT_ORDER,
        "times_at": distances,
    }
    ours = partial(fasthankel.transform, k, power, distances, PRODUCT_ORDER, threads=1, **options)

    def quadrature() -> np.ndarray:
        x = np.arange(QUADRATURE_STEP, k[-1], QUADRATURE_STEP)
        weights = scipy.interpolate.CubicSpline(np.log(k), power)(np.log(x)) * x * x
        bessel = scipy.special.spherical_jn(PRODUCT_ORDER, np.outer(distances, x))
        return (bessel * weights) @ bessel.T * (QUADRATURE_STEP * np.sqrt(2 / np.pi))

    error = np.abs(quadrature() - ours()).max() / np.abs(ours()).max()
    job = f"50 × 50 products at order {PRODUCT_ORDER} from {PRODUCT_ROWS:,} rows"
    return Match(job, ours, f"NumPy, off by {error:.0e}", [quadrature], 1)


def run(turns: int) -> None:
    compare([*variances(), *beside_plain(), products()], turns)
