"""What the notes cost a plan, beside its quiet call: `make bench ARGS=notes`."""

import time
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

import fasthankel
from support.markdown import table

CALLS_A_TURN = 5
SHAPES = ((256, 1), (256, 4), (256, 600), (256, 5000), (1024, 1), (1024, 1000), (4096, 1))
# A call with notes may take this many quiet calls, and so many seconds more.
GOAL_RATIO, GOAL_EXTRA = 3, 1e-4


class Case(NamedTuple):
    name: str
    r: np.ndarray
    at: np.ndarray
    f: np.ndarray
    options: dict[str, Any]


def cases(rows: int, vectors: int) -> Iterator[Case]:
    widths = np.linspace(1, 2, vectors)[:, None] if vectors > 1 else 1
    r = np.geomspace(1e-4, 1e3, rows)
    halo = 1 / (r / widths) / (1 + (r / widths) ** 2) ** 3
    yield Case("logarithmic, tails stated", r, 1 / r, halo, {"dim": 3, "tails": (-1, -7)})
    yield Case("logarithmic, tails fitted", r, 1 / r, halo, {"dim": 3, "tails": "power"})
    r = np.linspace(0, 12, rows)
    bell = np.exp(-((r / widths) ** 2))
    yield Case("even, decayed", r, r, bell, {})
    yield Case("even, complex", r, r, bell * np.exp(1j * r**2 / 8), {})
    yield Case("even, cut, with a note", r, r, 1 / (1 + (r / widths) ** 2) ** 2, {})
    noise = 0.01 * np.random.default_rng(1).standard_normal(bell.shape)
    yield Case("even, noisy, with a note", r, r, bell + noise, {"tails": "zero"})


def row_of(case: Case, turns: int) -> list[object]:
    plans = [
        fasthankel.Transform(case.r, case.at, threads=1, quiet=quiet, **case.options)
        for quiet in (True, False)
    ]
    best = [np.inf, np.inf]
    for _ in range(turns):
        for index, plan in enumerate(plans):
            for _ in range(CALLS_A_TURN):
                start = time.perf_counter()
                plan(case.f)
                best[index] = min(best[index], time.perf_counter() - start)
    quiet, noted = best
    verdict = "met" if noted <= GOAL_RATIO * quiet + GOAL_EXTRA else "MISSED"
    shape = f"{len(case.r):,} x {case.f.size // len(case.r):,}"
    times = [f"{1e6 * quiet:,.0f}", f"{1e6 * noted:,.0f}", f"{noted / quiet:.1f}"]
    return [case.name, shape, *times, verdict]


def run(turns: int) -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", fasthankel.HankelWarning)
        rows = [row_of(case, turns) for shape in SHAPES for case in cases(*shape)]
    header = ["table", "rows x vectors", "quiet, µs", "with notes, µs", "ratio"]
    print(table([*header, "within 3 times and 0.1 ms"], rows))
