"""One execution of a stored plan, beside a stored matrix and pyhank: `make bench ARGS=loop`.

Each is timed inside its own process, on one thread, and all take turns at each size.
"""

import functools
import math
import subprocess
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pyhank

from bench import timing
from bench.released import RELEASE
from support.markdown import table

# A turn of one contender.
SECONDS = 0.04
# Calls are timed together until they take this long.
LEAST_TIMED = 1e-3

# The most that `qdht` may take, by N and complex vectors: over the matrix, and over the release.
OVER_MATRIX = {
    **{(size, 1): 1.25 for size in (64, 128, 256)},
    (512, 1): 1,
    (1024, 1): 0.35,
    (2048, 1): None,
    (4096, 1): 0.05,
    (128, 400): 1.25,
    (512, 400): 1.25,
    (2048, 400): 1,
    (4096, 400): 0.5,
}
OVER_RELEASE = {(16_384, 1): 1, (2**20, 1): 1}
# And the most that these may take over `qdht` at order 0, for one vector.
VARIANTS = {"iqdht": ("iqdht", 0, 1.25), "order 1": ("qdht", 1, 1.5), "order 10": ("qdht", 10, 1.5)}

Figures = dict[str, float]


def least_seconds(work: Callable[[], object]) -> float:
    least, repeats = math.inf, 1
    end = time.perf_counter() + SECONDS
    while time.perf_counter() < end:
        start = time.perf_counter()
        for _ in range(repeats):
            work()
        taken = time.perf_counter() - start
        least = min(least, taken / repeats)
        repeats *= 2 if taken < LEAST_TIMED else 1
    return least


def _by_plan(tool: Path, task: str, order: int, size: int, vectors: int) -> tuple[float, float]:
    """The seconds of planning and of an execution."""
    printed = subprocess.check_output([tool, task, *map(str, (order, size, vectors, SECONDS))])
    planning, executing = map(float, printed.split())
    return planning, executing


def _by_matrix(matrix: np.ndarray, x: np.ndarray) -> float:
    """The fastest way to multiply the parts of the columns of `x`, with no copy or allocation."""
    columns = x.view(float)
    rows = np.ascontiguousarray(columns.T)
    by_columns, by_rows = np.empty_like(columns), np.empty_like(rows)
    ways: list[Callable[[], object]] = [
        functools.partial(np.dot, matrix, columns, by_columns),
        functools.partial(np.dot, rows, matrix, by_rows),
        functools.partial(np.dot, rows, matrix.T, by_rows),
    ]
    if len(rows) == 2:
        real, imaginary, first, second = *rows, *by_rows
        ways.append(lambda: (np.dot(matrix, real, first), np.dot(matrix, imaginary, second)))
    return min(map(least_seconds, ways))


def _ours(size: int, vectors: int) -> Iterator[tuple[str, float]]:
    cases = {"qdht": ("qdht", 0)}
    if vectors == 1 and (size, vectors) in OVER_MATRIX:
        cases |= {name: (task, order) for name, (task, order, _) in VARIANTS.items()}
    for name, (task, order) in cases.items():
        planning, executing = _by_plan(timing.TOOLS / "execution", task, order, size, vectors)
        yield name, executing
        yield f"planning {name}", planning


def _peers(size: int, vectors: int) -> Callable[[], Figures]:
    """What times the peers once."""
    if (size, vectors) in OVER_RELEASE:
        tool = RELEASE.tree / "execution"
        return lambda: {"release": _by_plan(tool, "qdht", 0, size, vectors)[1]}
    made = []
    set_up = least_seconds(
        lambda: made.append(pyhank.HankelTransform(0, max_radius=1.0, n_points=size))
    )
    plan = made[0]
    x = np.random.default_rng(size).standard_normal((size, 2 * vectors)).view(complex)
    # pyhank is far slower with one column than with a vector.
    forms = [(x, 0), (x.T.copy(), 1)] if vectors > 1 else [(x.ravel(), 0)]
    return lambda: {
        "matrix": _by_matrix(plan.T, x),
        "pyhank": min(least_seconds(functools.partial(plan.qdht, *form)) for form in forms),
        "set-up": set_up,
    }


def _measure(size: int, vectors: int, turns: int) -> Figures:
    best: Figures = defaultdict(lambda: math.inf)
    peers = _peers(size, vectors)
    for _ in range(turns):
        for name, seconds in [*_ours(size, vectors), *peers().items()]:
            best[name] = min(best[name], seconds)
    return dict(best)


def _ratio(figures: Figures, name: str, unit: str, goal: float | None) -> str:
    if name not in figures or unit not in figures:
        return ""
    ratio = figures[name] / figures[unit]
    verdict = "" if goal is None else f" ({goal}{'' if ratio <= goal else ', MISSED'})"
    return f"{ratio:.3g}{verdict}"


def run(turns: int) -> None:
    ratios, times = [], []
    for case in [*OVER_MATRIX, *OVER_RELEASE]:
        figures = _measure(*case, turns)
        figures["planning"] = max(value for name, value in figures.items() if "planning" in name)
        ratios.append(
            [
                *case,
                _ratio(figures, "qdht", "matrix", OVER_MATRIX.get(case)),
                _ratio(figures, "qdht", "pyhank", None),
                _ratio(figures, "qdht", "release", OVER_RELEASE.get(case)),
                *(_ratio(figures, name, "qdht", goal) for name, (*_, goal) in VARIANTS.items()),
                _ratio(figures, "planning", "set-up", 1),
            ]
        )
        names = ["qdht", "matrix", "pyhank", "release", "planning qdht", "set-up"]
        times.append([*case, *(f"{1e6 * figures[n]:,.1f}" if n in figures else "" for n in names)])
    print("Ratios, with their goals:\n")
    units = ["qdht / matrix", "/ pyhank", "/ release", *(f"{name} / qdht" for name in VARIANTS)]
    print(table(["N", "vectors", *units, "slowest plan / pyhank's set-up"], ratios))
    print("Microseconds:\n")
    columns = ["qdht", "matrix", "pyhank", "release", "its plan", "pyhank's set-up"]
    print(table(["N", "vectors", *columns], times))
