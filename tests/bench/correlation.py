"""From a power spectrum to its correlation function, by the library and by mcfit.

Each is timed inside its own process, and gives the least time of many tries.
"""

import subprocess
import time
from typing import NamedTuple

import mcfit
import numpy as np

from bench import inputs, timing
from bench.timing import Cost

ROWS = 3000
TRIES = 100
LAST_ORDER = 1000


class Costs(NamedTuple):
    first: Cost  # the set-up and one transform
    further: Cost


def by_library() -> Costs:
    command = [timing.TOOLS / "correlation", ROWS, TRIES, inputs.wiggly_spectrum(ROWS)]
    first, further = map(float, subprocess.check_output(list(map(str, command))).split())
    return Costs(Cost(first), Cost(further))


def many_orders_by_mcfit() -> Cost:
    """One try, which takes seconds. Its results stay on mcfit's own points."""
    k, power = np.fromfile(inputs.wiggly_spectrum(ROWS)).reshape(2, ROWS)
    start = time.perf_counter()
    for order in range(LAST_ORDER + 1):
        mcfit.P2xi(k, l=order, lowring=True)(power, extrap=True)
    return Cost(time.perf_counter() - start)


def by_mcfit() -> Costs:
    k, power = np.fromfile(inputs.wiggly_spectrum(ROWS)).reshape(2, ROWS)
    first, further = [], []
    for _ in range(TRIES):
        start = time.perf_counter()
        plan = mcfit.P2xi(k, lowring=True)
        plan(power, extrap=True)
        between = time.perf_counter()
        plan(power, extrap=True)
        further.append(time.perf_counter() - between)
        first.append(between - start)
    return Costs(Cost(min(first)), Cost(min(further)))
