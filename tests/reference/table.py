"""Writes the tables of the C suites from Arb: cd tests && python3 -m reference.table"""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from flint import arb

from reference import exact, recurrence
from support.program import ROOT

ORDERS = (0, 1e-3, 0.3, 0.5, 1, 2, 3, 7.1, 10, 37.25, 100, 199.5, 200)
# Their tables start from the power series up to 400, then from g, and from 2,350 on from J itself.
HIGH_ORDERS = (200.01, 385, 399.7, 410, 1000.5, 2300, 4096, 10_000, 10_001)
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


def high_arguments(order: float) -> list[float]:
    """From underflow through the turning point, and the middle range, to the expansion."""
    jitter = np.random.default_rng(round(order * 1000)).uniform
    sizes = np.geomspace(1, order, 4000)
    decays = np.array([recurrence.decay(order, z) for z in sizes])
    rising = [sizes[np.argmax(decays < decay)] for decay in (720, 655, 500, 300, 100, 30)]
    turning = order + order ** (1 / 3) * np.array([-4, -1, 0, 0.8, 3, 8, 12.9])
    middle = order + np.geomspace(13 * order ** (1 / 3), 1.4 * order ** (4 / 3) - order, 14)
    far = 1.4 * order ** (4 / 3) * np.array([1.02, 1.5, 4, 30, 1e4])
    rounded = [float(f"{z + jitter(0, 1):.9g}") for z in (*rising, *turning, *middle, *far)]
    return sorted({0, 1e-300, 0.7, *rounded, 1e15})


def value_rows() -> Iterator[tuple[float, ...]]:
    for order in ORDERS + HIGH_ORDERS:
        for z in arguments(order) if order in ORDERS else high_arguments(order):
            yield order, z, *exact.pair(exact.bessel(order, arb(z)))


def root_rows() -> Iterator[tuple[float, ...]]:
    for order in ORDERS + HIGH_ORDERS:
        more = () if order in ORDERS else (*range(14, 20), 10_000, 90_000, 100_000)
        for n in sorted(ROOT_NUMBERS + more):
            root = exact.root(order, n)
            slope = exact.bessel(arb(order) + 1, root)
            yield order, n, *exact.pair(root), abs(float(slope))


def double_doubles(highs: Iterable[float]) -> Iterator[arb]:
    """Each number as it is, and with a low part."""
    jitter = np.random.default_rng(1).uniform
    for high in highs:
        yield arb(high)
        yield arb(high) + math.ulp(high) * jitter(-0.5, 0.5)


def function_rows() -> Iterator[tuple[float | str, ...]]:
    positive = (
        1e-250,
        1e-9,
        0.1,
        0.5,
        0.7071,
        1 - 1e-13,
        1,
        1.001,
        1.4143,
        2,
        23.9,
        24,
        201.5,
        1e250,
    )
    angles = (-7.3, -0.5, 1e-200, 1e-5, 0.1, 0.25, 0.26, 0.499, 0.75, 1, 1.3, 1.74, 1e9 + 0.4, 1e18)
    functions: dict[str, tuple[Callable[[arb], arb], Iterable[float]]] = {
        "dd_sqrt": (arb.sqrt, positive),
        "dd_log": (arb.log, positive),
        "dd_log_gamma": (arb.lgamma, positive),
        "dd_exp": (arb.exp, (-600.1, -20, -0.3466, -1e-9, 1e-30, 0.01, 0.3465, 1, 63.2, 709.7)),
        "dd_sin_pi": (arb.sin_pi, angles),
        "dd_cos_pi": (arb.cos_pi, angles),
    }
    for name, (function, highs) in functions.items():
        for x in double_doubles(highs):
            yield name, *exact.pair(x), *exact.pair(function(x).mid())


def as_wide(x: arb) -> str:
    exponent = math.floor(float(x.log() / arb(2).log())) + 1
    high, low = exact.pair(x.mid() / arb(2) ** exponent)
    return f"{{{{{high}, {low}}}, {exponent}}}"


def wide_rows() -> Iterator[tuple[float | str, ...]]:
    for x in (1e-300, 3e-7, 0.9, 1.0000001, 17.0, 1e300):
        for y in (0.001, 0.5, 3.0, 201.25, 10000.5):
            power, gamma = arb(x) ** arb(y), arb(y).gamma()
            yield x, y, as_wide(power), as_wide(power / gamma)


def write(
    name: str,
    columns: str,
    rows: Iterable[tuple[float | str, ...]],
    source: str = "Arb, by tests/reference/table.py",
) -> None:
    lines = [f"/* {columns}. From {source}. */"]
    lines += ["{" + ", ".join(map(str, row)) + "}," for row in rows]
    (ROOT / "tests" / name).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    write("bessel/values.inc", "nu, z, J_nu(z) high and low", value_rows())
    write("bessel/roots.inc", "nu, n, j_n high and low, |J_{nu+1}(j_n)|", root_rows())
    write("numeric/functions.inc", "f, x high and low, f(x) high and low", function_rows())
    write("numeric/wide.inc", "x, y, then x^y and x^y / Gamma(y) as wide numbers", wide_rows())
