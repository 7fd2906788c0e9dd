"""Short logarithmic tables in Python, as users call them: `make bench ARGS=short`.

We have the default options, notes included, unless the job says otherwise.
"""

import itertools
from collections.abc import Iterator
from functools import partial

import mcfit
import numpy as np
import scipy.fft
import scipy.special

import fasthankel
from bench.package import Call, Match, compare

BATCH = 500
HALOS = 3000
# So many grids come round in turn, which is more than any cache of plans holds.
GRIDS = 64


def profiles(rows: int, vectors: int) -> tuple[np.ndarray, np.ndarray]:
    r = np.geomspace(1e-4, 1e3, rows)
    x = r / np.linspace(1, 2, vectors)[:, None]
    return r, 1 / x / (1 + x**2) ** 3


def batch_call(rows: int, vectors: int, stretch: float = 1, epsilon: float = 1e-15) -> Call:
    r, f = profiles(rows, vectors)
    at = r[::-1] ** -stretch
    plan = fasthankel.Transform(r, at, dim=3, tails=(-1, -7), quiet=True, epsilon=epsilon)
    return partial(plan, f)


def batch(
    rows: int, how: str, goal: float | None, stretch: float = 1, epsilon: float = 1e-15
) -> Match:
    """SciPy gets f with its weight already applied, and takes it as periodic: it has no tails."""
    r, f = profiles(rows, BATCH)
    theirs = partial(scipy.fft.fht, f * r**1.5, np.log(r[1] / r[0]), 0.5)
    job = f"quiet `Transform`, {BATCH} vectors of {rows:,} rows, {how}"
    return Match(job, batch_call(rows, BATCH, stretch, epsilon), "scipy.fft.fht", [theirs], goal)


def first_call(rows: int, is_reciprocal: bool, goal: float | None) -> Match:
    grids = (np.geomspace(1e-4, 100 + end, rows) for end in range(GRIDS))
    spectra = itertools.cycle([(k, k / (1 + (k / 0.02) ** 2) ** 2) for k in grids])
    r = np.linspace(1, 200, 200)

    def ours() -> object:
        k, power = next(spectra)
        at = 1 / k[::-1] if is_reciprocal else r
        return fasthankel.transform(k, power, at, dim=3, tails="power")

    def theirs() -> object:
        k, power = next(spectra)
        own, xi = mcfit.P2xi(k, lowring=True)(power, extrap=True)
        return xi if is_reciprocal else np.interp(r, own, xi)

    where = "their reciprocals" if is_reciprocal else "200 even points"
    job = f"one `transform` on a new grid, {rows:,} rows to {where}"
    return Match(job, ours, "mcfit, with set-up", [theirs], goal)


def halos(rows: int, count: int, quiet: bool = False) -> tuple[Call, np.ndarray]:
    """NFW profiles that end at the virial radius, each at the same k in units of its own."""
    random = np.random.default_rng(1)
    r, c = np.geomspace(1e-5, 1, rows), random.uniform(3, 15, (count, 1))
    points = np.geomspace(0.01, 30, 64) * random.uniform(0.1, 3, (count, 1))
    plan = fasthankel.Transform(
        r, np.geomspace(1e-3, 100, 64), dim=3, tails=(-1, "zero"), quiet=quiet
    )
    return partial(plan.at, 1 / (c * r * (1 + c * r) ** 2), points), points


def matches() -> Iterator[Match]:
    for rows in (512, 2048):
        yield batch(rows, "to their reciprocals", 1.25)
    yield batch(512, "to their reciprocals, `epsilon=1e-6`", None, epsilon=1e-6)
    yield batch(512, "to other points", None, stretch=0.9)
    for rows, goal in ((256, 1.5), (1024, 1), (4096, 1)):
        yield first_call(rows, True, goal)
    yield from (first_call(rows, False, None) for rows in (256, 4096))
    for quiet in (False, True):
        ours, points = halos(256, HALOS, quiet)
        job = f"{'quiet ' * quiet}`plan.at`, {HALOS:,} vectors of 256 rows to 64 points each"
        yield Match(job, ours, "scipy.special.sici", [partial(scipy.special.sici, points)], 5)
    for name, make, rows, count in (
        ("the batch", batch_call, 512, BATCH),
        ("`plan.at`", lambda *sizes: halos(*sizes)[0], 256, HALOS),
    ):
        usual = [make(rows, count)]
        yield Match(f"{name}, ten times the vectors", make(rows, 10 * count), "itself", usual, 13)
        yield Match(f"{name}, ten times the rows", make(10 * rows, count), "itself", usual, 13)


def run(turns: int) -> None:
    compare(matches(), turns)
