"""Plans of `transform` for many executions, beside those for one: `make bench ARGS=tables`."""

import time
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import fasthankel
from support.markdown import table

EXECUTIONS = 100_000
CALLS_A_TURN = 5
# Rows and points: small, middling, too large for a whole matrix, and a fit's long table.
SHAPES = ((100, 100), (300, 300), (1000, 1000), (3000, 3000), (10_000, 50))


class Case(NamedTuple):
    name: str
    r: np.ndarray
    at: np.ndarray
    options: dict[str, Any]


def cases(rows: int, points: int) -> Iterator[Case]:
    even = np.arange(rows) * 10 / rows
    uneven = even + 0.7 * even[1] * np.random.default_rng(1).random(rows)
    to_nyquist = np.linspace(0, np.pi / even[1], points)
    for rule in ("spline", "linear", "trapezoid"):
        yield Case(f"`{rule}`, even", even, to_nyquist, {"rule": rule})
    yield Case("`spline`, uneven", uneven, to_nyquist, {"rule": "spline"})
    r, at = np.geomspace(1e-3, 1e3, rows), np.geomspace(1e-3, 1e3, points)
    yield Case("`log`, with tails", r, at, {"rule": "log", "tails": ("origin", -5)})


def row_of(case: Case, turns: int) -> list[object]:
    f, y = (1 + case.r**2) ** -2.5, np.cos(case.at)
    make = partial(fasthankel.Transform, case.r, case.at, threads=1, quiet=True, **case.options)
    once = make(executions=1)
    start = time.perf_counter()
    often = make(executions=EXECUTIONS)
    making = time.perf_counter() - start
    calls = [partial(once, f), partial(once.transpose, y), partial(often, f)]
    best = [np.inf] * len(calls)
    for _ in range(turns):
        for index, call in enumerate(calls):
            for _ in range(CALLS_A_TURN):
                start = time.perf_counter()
                call()
                best[index] = min(best[index], time.perf_counter() - start)
    plain, transposed, stored = best
    figures = [f"{1e6 * plain:,.0f}", f"{transposed / plain:.2f}", f"{plain / stored:.1f}"]
    return [case.name, f"{len(case.r):,} x {len(case.at):,}", *figures, f"{making / plain:,.0f}"]


def run(turns: int) -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", fasthankel.HankelWarning)
        rows = [row_of(case, turns) for shape in SHAPES for case in cases(*shape)]
    header = ["rule", "rows x points", "plain, µs", "transpose over that"]
    print(table([*header, "gain by storing", "making, in plain executions"], rows))
