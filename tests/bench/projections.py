"""The Abel transform's speed, and its errors beside PyAbel's: `make bench ARGS=abel`."""

import contextlib
import functools
import io
import time
from collections.abc import Callable
from typing import Any

import numpy as np

import fasthankel
from support.markdown import table

IMAGE_GOAL, PROFILE_GOAL = 1.25, 10
LONG_ROWS = 100_000
PAIR_ROWS = (101, 501)

# Those of PyAbel's methods that take one profile, with no regularisation.
METHODS: list[tuple[str, str, dict[str, Any]]] = [
    ("basex", "basex", {"sigma": 1, "reg": 0, "basis_dir": None}),
    ("direct", "direct", {"backend": "Python"}),
    ("onion_bordas", "onion_bordas", {}),
    *(
        ("dasch", name, {"basis_dir": None})
        for name in ("onion_peeling", "two_point", "three_point")
    ),
    *(("hansenlaw", "hansenlaw", {"hold_order": order}) for order in range(2)),
    *(("daun", "daun", {"degree": degree}) for degree in range(4)),
]
INVERSE_ONLY = ("onion_bordas", "dasch")


def race(
    name: str, ours: Callable[[], Any], other: Callable[[], Any], goal: float, turns: int
) -> list[object]:
    best = [np.inf, np.inf]
    for _ in range(turns):
        for index, call in enumerate((ours, other)):
            start = time.perf_counter()
            call()
            best[index] = min(best[index], time.perf_counter() - start)
    ratio = best[0] / best[1]
    return [
        name,
        *(f"{1e3 * one:.3g}" for one in best),
        f"{ratio:.2g}",
        goal,
        "met" if ratio <= goal else "MISSED",
    ]


def print_times(turns: int) -> None:
    image = np.random.default_rng(0).random((1001, 501))
    forward = fasthankel.Abel(np.arange(501), threads=1, quiet=True)
    rows = []
    for name, plan in (("`Abel`", forward), ("its inverse", forward.inverse)):
        product = functools.partial(np.matmul, image, plan.matrix().T.copy())
        job = f"a 1,001 x 501 half image through {name}, over NumPy's product"
        rows.append(race(job, functools.partial(plan, image), product, IMAGE_GOAL, 3 * turns))
    r = np.linspace(0, 6, LONG_ROWS)
    f, k = np.exp(-(r**2)), np.linspace(0, np.pi / r[1], LONG_ROWS)
    for task in (fasthankel.abel, fasthankel.iabel):
        ours = functools.partial(task, r, f, threads=1)
        transform = functools.partial(fasthankel.transform, r, f, k, threads=1)
        job = f"`{task.__name__}` of 100,000 rows, over their `transform`"
        rows.append(race(job, ours, transform, PROFILE_GOAL, turns))
    print(table(["job", "ours, ms", "other, ms", "ratio", "goal, at most", "verdict"], rows))


def errors_of(pair: Any, direction: str) -> str:
    """The largest, ours and the best method's. The last row is left out: f may jump there."""
    import abel

    is_forward = direction == "forward"
    given, exact = (pair.func, pair.abel) if is_forward else (pair.abel, pair.func)
    results = [(fasthankel.abel if is_forward else fasthankel.iabel)(pair.r, given, quiet=True)]
    for module, name, options in METHODS:
        if not (is_forward and module in INVERSE_ONLY):
            method = getattr(getattr(abel, module), f"{name}_transform")
            with contextlib.redirect_stdout(io.StringIO()):
                found = method(given[None].copy(), dr=pair.dr, direction=direction, **options)
            results.append(found.ravel())
    ours, *theirs = (np.abs(found - exact)[:-1].max() for found in results)
    return f"{ours:.0e}, {min(theirs):.0e}" + (" (MISSED)" if ours > 2 * min(theirs) else "")


def print_errors() -> None:
    from abel.tools.analytical import TransformPair

    columns = [(rows, way) for rows in PAIR_ROWS for way in ("forward", "inverse")]
    lines = [
        [number, *(errors_of(TransformPair(rows, number), way) for rows, way in columns)]
        for number in range(1, 8)
    ]
    print(table(["pair", *(f"{way}, {rows} rows" for rows, way in columns)], lines))


def run(turns: int) -> None:
    print_times(turns)
    print_errors()
