"""Awkward layouts of the points of `sum`."""

import functools
from collections.abc import Callable

import numpy as np

Draw = Callable[[np.random.Generator, int], np.ndarray]


def _even(low: float, high: float) -> Draw:
    return lambda generator, count: generator.uniform(low, high, count)


def _decades(low: float, high: float) -> Draw:
    return lambda generator, count: 10 ** generator.uniform(low, high, count)


def _to_pi_n(generator: np.random.Generator, count: int) -> np.ndarray:
    return generator.uniform(0, np.pi * count, count)


def _repeated(high: float) -> Draw:
    """Few distinct values, and every tenth point zero."""

    def draw(generator: np.random.Generator, count: int) -> np.ndarray:
        values = generator.choice(generator.uniform(0, high, 1 + count // 20), count)
        values[::10] = 0
        return values

    return draw


def _clumps(*centres: float) -> Draw:
    return lambda generator, count: generator.choice(centres, count) + generator.random(count)


# The draws of omega and of r. None is sorted.
LAYOUTS: dict[str, tuple[Draw, Draw]] = {
    "unsorted": (_to_pi_n, _even(0, 1)),
    "repeated": (_repeated(3000), _repeated(2)),
    "crowded": (_even(0, 30), _even(0, 4)),
    "identical": (_even(7.3, 7.3), _even(0, 5000)),
    "clustered": (_even(1e6, 1e6 + 300), _even(1e3, 1e3 + 10)),
    "clumps": (_clumps(0, 50, 1e4, 1e7), _clumps(0, 3, 2e3)),
    "decades": (_decades(-6, 6), _decades(-6, 6)),
    "log-grid": (_decades(-4, 2), _decades(-1, 2.5)),
    "huge": (_even(0, 1e9), _even(0, 1e7)),
    "huge-clustered": (_even(1e12, 1e12 + 100), _even(1e9, 1e9 + 10)),
    "unbalanced": (_even(0, 3e203), _even(0, 1e-200)),
    "turning": (_even(0, 150), _even(0, 100)),
    "extreme": (_decades(-200, 150), _decades(-200, 150)),
}


@functools.cache
def points(layout: str, size: int) -> tuple[np.ndarray, np.ndarray]:
    """`size` omegas, and a few more r, so that no mix-up of the two sides goes unseen."""
    generator = np.random.default_rng(size)
    draw_omega, draw_r = LAYOUTS[layout]
    return draw_omega(generator, size), draw_r(generator, size + 7)
