"""What QDHT's notes and an insulated wall cost in a Python loop: `make bench ARGS=grid`.

The jobs "wall" and "wall-back" time the two walls as whole processes.
"""

import functools

import numpy as np

from bench.loop import least_seconds
from fasthankel import QDHT
from support.markdown import table


def _best(plans: list[QDHT], turns: int) -> np.ndarray:
    """For each plan, the seconds of a real Gaussian there and back. The plans take turns."""
    calls = []
    for plan in plans:
        f = np.exp(-(plan.r**2))
        calls += [functools.partial(plan, f), functools.partial(plan.inverse, plan(f))]
    seconds = [[least_seconds(call) for call in calls] for _ in range(turns)]
    return np.min(seconds, axis=0).reshape(-1, 2)


def run(turns: int) -> None:
    rows = []
    for size in 64, 256, 1024, 16_384, 10**6:
        plan = functools.partial(QDHT, size, 10, threads=1)
        quiet, judged, wall = _best([plan(quiet=True), plan(), plan(boundary="neumann")], turns)
        ratios = [judged.sum() / quiet.sum(), *(wall / judged), wall.sum() / judged.sum()]
        rows.append([size, f"{1e6 * judged[0]:,.1f}", *(f"{ratio:.2f}" for ratio in ratios)])
    walls = [f"insulated / usual: {way}" for way in ("qdht", "iqdht", "both")]
    print(table(["N", "qdht, µs", "with notes / quiet", *walls], rows))
