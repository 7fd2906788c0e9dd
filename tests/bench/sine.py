"""A QDHT in three dimensions, beside SciPy's sine transform: `make bench ARGS=sine`.

SciPy's time leaves out the weights that would make its result a QDHT. Ours has the default options,
with notes, but one thread.
"""

import functools
import timeit

import numpy as np
import scipy.fft

import fasthankel
from support.markdown import table

# The goal is for the first two. In the last two, N + 1 has a large prime factor.
SIZES = (1023, 4095, 255, 9999, 65_535, 1024, 4096)
GOAL_SIZES, GOAL_RATIO = SIZES[:2], 1
VALUES_A_TIMING = 50_000
TIMINGS_A_TURN = 10


def row_of(size: int, turns: int) -> list[object]:
    plan = fasthankel.QDHT(size, radius=10, dim=3, threads=1)
    f = np.exp(-(plan.r**2))
    jobs = [functools.partial(plan, f), functools.partial(scipy.fft.dst, f, type=1)]
    calls = 1 + VALUES_A_TIMING // size
    times = [
        [timeit.timeit(job, number=calls) for job in jobs] for _ in range(turns * TIMINGS_A_TURN)
    ]
    ours, theirs = np.min(times, axis=0) / calls
    algorithm = dict(line.split(" = ") for line in plan.explain().splitlines())["algorithm"]
    verdict = "met" if ours <= GOAL_RATIO * theirs else "MISSED"
    figures = [f"{1e6 * ours:,.1f}", f"{1e6 * theirs:,.1f}", f"{ours / theirs:.2f}"]
    return [f"{size:,}", algorithm, *figures, verdict if size in GOAL_SIZES else ""]


def run(turns: int) -> None:
    header = ["N", "algorithm", "QDHT, µs", "scipy.fft.dst, µs", "ratio", f"at most {GOAL_RATIO}"]
    print(table(header, [row_of(size, turns) for size in SIZES]))
