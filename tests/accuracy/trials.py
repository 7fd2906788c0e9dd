"""Which problems `make accuracy` tries, and in which ways."""

import itertools
import zlib
from collections.abc import Iterator

from accuracy.judge import Trial
from reference.problems import Problem
from reference.scattered import LAYOUTS
from support.program import instruction_sets

TASKS = ("dht", "schlomilch", "fourier-bessel")
EPSILONS = (1e-15, 1e-12, 1e-8, 1e-3)
ORDERS = (0, 0.3, 0.5, 1, 10, 37.25, 100, 200)
ODD_ORDERS = (1e-3, 199.5)
SIZES = (1, 2, 19, 1013, 20_011, 1_000_003, 2**20)

# Above this size a column takes long enough that a trial has few, and not every way is tried.
LARGE = 100_000
# Up to this size direct summation is quick.
SMALL = 5000


def _standard_problems() -> Iterator[Problem]:
    for task, order, size in itertools.product(TASKS, (*ORDERS, -3), SIZES):
        if (task, order) != ("dht", -3) and (order < 100 or size < LARGE or task == "dht"):
            yield Problem(task, order, size)


def _odd_problems() -> Iterator[Problem]:
    for size in (19, 1013, 20_011):
        for task, order in itertools.product(TASKS, ODD_ORDERS):
            yield Problem(task, order, size)
        for order, shift in ((0, -0.25), (0, -0.999999), (0.3, -1 + 1e-12), (1, 0.7), (10, 1e3)):
            yield Problem("schlomilch", order, size, shift=shift)
        yield Problem("schlomilch", 0.5, size, shift=1e6 + 0.1)
        for order, roots in ((1, 0), (-3, 0), (200, 0), (0, 200), (0.3, 37.25)):
            yield Problem("fourier-bessel", order, size, roots=roots)
    yield Problem("schlomilch", 0, 300_007, shift=-0.999999)
    yield Problem("schlomilch", 1, 300_007, shift=12345.678)
    yield Problem("fourier-bessel", 0, 300_007, roots=100)
    yield Problem("fourier-bessel", 10, 300_007, roots=0)


def _sum_problems() -> Iterator[Problem]:
    for layout in LAYOUTS:
        for order, size in ((0, 1), (0.3, 40), (1e-3, 700), (-3, 700), (100, 1500), (0, 3000)):
            yield Problem("sum", order, size, layout=layout)
    for layout, order in itertools.product(("unsorted", "log-grid", "clustered"), (0.5, 37.25)):
        yield Problem("sum", order, 20_011, layout=layout)
    for layout, order in (("unsorted", 0), ("crowded", 0.3), ("repeated", 1)):
        yield Problem("sum", order, 2**20, layout=layout)


def problems() -> list[Problem]:
    return [*_standard_problems(), *_odd_problems(), *_sum_problems()]


def _every_trial(problem: Problem) -> Iterator[Trial]:
    """The seed makes the unit vectors differ between problems, and at large N between trials."""
    seed = zlib.crc32(str(problem).encode())
    for turn, (epsilon, simd) in enumerate(itertools.product(EPSILONS, instruction_sets())):
        if problem.size > LARGE:
            # The commonest job, at its tightest bound, gets a closer look.
            main = problem.order == 0 and turn == 0
            yield Trial(problem, "multilevel", epsilon, simd, 24 if main else 4, seed + turn)
        else:
            count = 48 if problem.size <= SMALL else 20
            yield Trial(problem, "multilevel", epsilon, simd, count, seed)
        yield Trial(problem, "auto", epsilon, simd, 0)
        if problem.size <= SMALL:
            yield Trial(problem, "auto", epsilon, simd, 48, seed)
        # Direct summation ignores epsilon.
        if epsilon == min(EPSILONS) and problem.size <= SMALL:
            yield Trial(problem, "direct", epsilon, simd, 48, seed)
        elif epsilon == min(EPSILONS) and problem.size <= LARGE:
            yield Trial(problem, "direct", epsilon, simd, 2)


def _is_kept(trial: Trial) -> bool:
    """Every problem meets every epsilon on the widest kernels. The rest of the slow trials take
    turns: one epsilon a problem for each other instruction set, and one for `auto`."""
    problem, widest = trial.problem, trial.simd == instruction_sets()[0]
    if problem.size <= SMALL:
        return True
    if trial.method == "direct":
        return widest and problem.task == "dht" and problem.order in (0, 37.25)
    if trial.method == "multilevel" and widest:
        return True
    if trial.method == "auto" and not widest:
        return False
    if trial.epsilon == min(EPSILONS) and (problem.size <= LARGE or problem.order == 0):
        return True
    turn = zlib.crc32(f"{problem} {trial.simd}".encode())
    return trial.epsilon == EPSILONS[turn % len(EPSILONS)]


def trials(problem: Problem, exhaustive: bool) -> list[Trial]:
    return [trial for trial in _every_trial(problem) if exhaustive or _is_kept(trial)]
