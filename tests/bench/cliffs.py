"""Plans that run often, beside the product with their own matrix: `make bench ARGS=cliffs`.

A plan that is told how many vectors a call brings should not lose to that product, beyond the
microsecond that a call takes, and telling it should never make it slower.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

import fasthankel
from bench.loop import least_seconds
from support.markdown import table

# Rows, points and vectors.
SHAPES = ((64, 64, 1), (64, 64, 1000), (1024, 1024, 1), (1024, 1024, 96), (4096, 16, 96))


def _plans(rows: int, points: int) -> Iterator[tuple[str, Callable[..., fasthankel.Plan]]]:
    even, at = np.linspace(0, 8, rows), np.linspace(0, rows * np.pi / 8, points)
    uneven = even + 0.7 * even[1] * np.random.default_rng(1).random(rows)
    r, k = np.geomspace(1e-3, 1e3, rows), np.geomspace(1e-3, 1e3, points)
    transform = partial(fasthankel.Transform, quiet=True)
    yield "`spline`", partial(transform, even, at, rule="spline")
    yield "`spline`, uneven", partial(transform, uneven, at, rule="spline")
    yield "`log`, with tails", partial(transform, r, k, rule="log", tails=("origin", -5))
    yield "`BesselSum`", partial(fasthankel.BesselSum, uneven, at)
    if rows == points:
        yield "`QDHT`", partial(fasthankel.QDHT, rows, quiet=True)


def _best(calls: Sequence[Callable[[], object]], turns: int) -> np.ndarray:
    return np.min([[least_seconds(call) for call in calls] for _ in range(turns)], axis=0)


def _row(name: str, make: Callable[..., fasthankel.Plan], x: np.ndarray, turns: int) -> list[str]:
    """A paired plan takes an x of (vectors, orders, rows), and its matrix has a block for each."""
    plain, told = make(threads=1), make(threads=1, vectors=x.size // x.shape[-1])
    orders = x.shape[1] if x.ndim == 3 else 1
    rows, points = x.shape[-1], plain.shape[0] // orders
    whole = told.matrix().reshape(orders, points, orders, rows)
    blocks = np.stack([whole[m, :, m].T for m in range(orders)])
    by_order = np.moveaxis(x, 1, 0) if x.ndim == 3 else x
    calls = [partial(np.matmul, by_order, blocks.squeeze()), partial(plain, x), partial(told, x)]
    times = _best(calls, turns)
    ratios = [f"{time / times[0]:.2f}" for time in times[1:]]
    vectors = f"{x.size // rows:,}"
    return [name, f"{rows:,} x {points:,}", vectors, f"{1e6 * times[0]:,.1f}", *ratios]


def _bells(rows: int, *vectors: int) -> np.ndarray:
    return np.ones((*vectors, 1)) * np.exp(-(np.linspace(0, 8, rows) ** 2))


def _axes(turns: int) -> Iterator[list[str]]:
    plan = fasthankel.QDHT(64, 1, threads=1)
    for x in (_bells(64), _bells(64, 1), _bells(64, 8), _bells(64, 400)):
        times = _best([partial(plan, x), partial(plan, x.T.copy(), axis=0)], turns)
        yield [str(x.shape), *(f"{1e6 * time:.1f}" for time in times)]


def run(turns: int) -> None:
    lines = [
        _row(name, make, _bells(rows, vectors).squeeze(), turns)
        for rows, points, vectors in SHAPES
        for name, make in _plans(rows, points)
    ]
    for rows, orders, vectors in ((512, 3, 256), (128, 40, 8)):
        grids = np.linspace(0, 8, rows), np.linspace(0, 200, rows)
        make = partial(fasthankel.Transform, *grids, range(orders), paired=True, quiet=True)
        lines.append(_row(f"{orders} orders, paired", make, _bells(rows, vectors, orders), turns))
    header = ["plan", "rows x points", "vectors", "the product, µs"]
    print(table([*header, "the plan over that", "with `vectors`"], lines))
    print(table(["`QDHT(64, 1)` on", "µs", "with `axis=0`"], list(_axes(turns))))
