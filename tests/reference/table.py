"""Writes the tables in tests/bessel from Arb: cd tests && python3 -m reference.table"""

import math
from collections.abc import Iterable, Iterator

import numpy as np
from flint import arb

from reference import exact
from support.program import ROOT

ORDERS = (0, 1e-3, 0.3, 0.5, 1, 2, 3, 10, 37.25, 100, 199.5, 200)
ROOT_NUMBERS = (1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 200, 500, 1013, 4000, 20011, 2**20 + 1, 10**9)


def arguments(order: float) -> list[float]:
    """Near zero, across the turning point, where Hankel's expansion begins to hold, and beyond."""
    jitter = np.random.default_rng(round(order * 1000)).uniform
    near_zero = [0, 1e-300, 1e-30, 1e-8, 0.01, 0.4, 1, 2.2, 1.5 * math.pi, 7.9]
    turning = [order * ratio for ratio in (0.3, 0.6, 0.8, 0.9, 0.97, 1, 1.03, 1.1, 1.4)]
    middle = np.geomspace(10, max(400, order**2), 20) * jitter(0.9, 1.1, 20)
    far = [10.0**power * jitter(0.5, 1) for power in (3, 4, 5, 6, 7, 9, 11, 13)]
    rounded = [float(f"{z:.6g}") for z in (*turning, *middle)]
    return sorted({*near_zero, *rounded, *far, 1e15})


def value_rows() -> Iterator[tuple[float, ...]]:
    for order in ORDERS:
        for z in arguments(order):
            yield order, z, *exact.pair(exact.bessel(order, arb(z)))


def root_rows() -> Iterator[tuple[float, ...]]:
    for order in ORDERS:
        for n in ROOT_NUMBERS:
            root = exact.root(order, n)
            yield order, n, *exact.pair(root), abs(float(exact.bessel(arb(order) + 1, root)))


def write(name: str, columns: str, rows: Iterable[tuple[float, ...]]) -> None:
    lines = [f"/* {columns}. From Arb, by tests/reference/table.py. */"]
    lines += ["{" + ", ".join(map(str, row)) + "}," for row in rows]
    (ROOT / "tests" / "bessel" / name).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    write("values.inc", "nu, z, J_nu(z) high and low", value_rows())
    write("roots.inc", "nu, n, j_n high and low, |J_{nu+1}(j_n)|", root_rows())
