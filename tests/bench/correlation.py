"""Power spectra through mcfit, timed inside this process, beside jobs of the command."""

import time

import mcfit
import numpy as np

from bench import inputs
from bench.timing import Cost

ROWS = 3000
LAST_ORDER = 1000


def many_orders_by_mcfit() -> Cost:
    """One try, which takes seconds. Its results stay on mcfit's own points."""
    k, power = np.fromfile(inputs.wiggly_spectrum(ROWS)).reshape(2, ROWS)
    start = time.perf_counter()
    for order in range(LAST_ORDER + 1):
        mcfit.P2xi(k, l=order, lowring=True)(power, extrap=True)
    return Cost(time.perf_counter() - start)


def long_table_by_mcfit(rows: int) -> Cost:
    """In its fastest form: it pads with zeros, and continues no tail."""
    r, f = np.load(inputs.logarithmic_table(rows)[0]).T.copy()
    start = time.perf_counter()
    mcfit.Hankel(r, lowring=True)(f, extrap=False)
    return Cost(time.perf_counter() - start)
