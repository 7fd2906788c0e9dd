"""Which problems `make accuracy` tries, and in which ways."""

import itertools
import random
from collections.abc import Iterator
from dataclasses import replace

from accuracy.judge import Trial
from reference.problems import Problem
from reference.scattered import LAYOUTS
from support.program import instruction_sets

TASKS = ("dht", "schlomilch", "fourier-bessel")
EPSILONS = (1e-15, 1e-12, 1e-8, 1e-3)
ORDERS = (0, 0.3, 0.5, 1, 10, 37.25, 100, 200)
ODD_ORDERS = (1e-3, 199.5)
HIGH_ORDERS = (201, 385, 1000.5, 4096, 10_000)
SIZES = (1, 2, 19, 1013, 20_011, 1_000_003, 2**20)

# Above this size a vector takes long enough that a trial has few, and not every way is tried.
LARGE = 100_000
# Up to this size direct summation is quick.
SMALL = 5000
# From this size on, the whole matrix outgrows the memory limit of "half-stored".
OUTGROWN = 1000


def _standard_problems() -> Iterator[Problem]:
    for task, order, size in itertools.product(TASKS, (*ORDERS, -3), SIZES):
        affordable = order < 100 or size < LARGE or (task, size) == ("dht", 2**20)
        if affordable and (task, order) != ("dht", -3):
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


def _sine_problems() -> Iterator[Problem]:
    """Order 1/2 is a sine transform where N + 1 has no prime factor above 13, or for the other two
    tasks N. So it is among the standard problems too, at 1, 2, 19, 1013 and 2^20."""
    yield Problem("dht", 0.5, 1009)  # which is none
    for size in (127, 1000, 1023, 4095, 8191, 9999, 131_071, 3 * 7 * 2**14 - 1, 2**20 - 1):
        yield Problem("dht", 0.5, size)
    for task, size in itertools.product(TASKS[1:], (1001, 3**10, 100_000)):
        yield Problem(task, 0.5, size)


def _sum_problems() -> Iterator[Problem]:
    for layout in LAYOUTS:
        for order, size in ((0, 1), (0.3, 40), (1e-3, 700), (-3, 700), (100, 1500), (0, 3000)):
            yield Problem("sum", order, size, layout=layout)
    for layout, order in itertools.product(("unsorted", "log-grid", "clustered"), (0.5, 37.25)):
        yield Problem("sum", order, 20_011, layout=layout)
    for layout, order in (("unsorted", 0), ("crowded", 0.3), ("repeated", 1)):
        yield Problem("sum", order, 2**20, layout=layout)


def _high_problems() -> Iterator[Problem]:
    for order in HIGH_ORDERS:
        for size in (1, 19, 1013, 20_011):
            yield from (Problem(task, order, size) for task in TASKS)
            # Until N is near the order, "unsorted" has no products as large as it.
            yield Problem("sum", order, size, layout="turning")
        yield Problem("sum", order, 20_011, layout="unsorted")
        yield Problem("dht", order, 2**20)
    for layout in LAYOUTS:
        yield Problem("sum", 1000.5, 3000, layout=layout)
    yield Problem("schlomilch", -385, 20_011, shift=1e3)
    yield Problem("fourier-bessel", 4096, 20_011, roots=0)
    yield Problem("fourier-bessel", 0, 20_011, roots=10_000)


def problems() -> list[Problem]:
    kinds = (_standard_problems, _odd_problems, _sine_problems, _sum_problems, _high_problems)
    return [problem for kind in kinds for problem in kind()]


def _scramble(*parts: object) -> int:
    return random.Random(" ".join(map(str, parts))).getrandbits(32)


def _multilevel_trial(problem: Problem, epsilon: float, simd: str) -> Trial:
    """A large problem has few unit vectors a trial, so each trial scatters them anew."""
    if problem.size <= LARGE:
        count = 48 if problem.size <= SMALL else 16
        return Trial(problem, "multilevel", epsilon, simd, count, _scramble(problem))
    count = 3
    if (epsilon, simd) == (min(EPSILONS), instruction_sets()[0]):
        count = 16 if (problem.order, problem.size) == (0, 2**20) else 4
    return Trial(problem, "multilevel", epsilon, simd, count, _scramble(problem, epsilon, simd))


def _every_trial(problem: Problem) -> Iterator[Trial]:
    """`auto` may take another way for many vectors than for one. `direct` ignores epsilon."""
    seed = _scramble(problem)
    for simd in instruction_sets():
        for epsilon in EPSILONS:
            multilevel = _multilevel_trial(problem, epsilon, simd)
            yield multilevel
            yield replace(multilevel, method="stored")
            if epsilon == min(EPSILONS) and OUTGROWN <= problem.size <= LARGE:
                yield replace(multilevel, method="half-stored")
            yield Trial(problem, "auto", epsilon, simd, 0)
        if problem.size <= SMALL:
            yield Trial(problem, "auto", min(EPSILONS), simd, 48, seed)
            yield Trial(problem, "direct", min(EPSILONS), simd, 48, seed)
        elif problem.size <= LARGE:
            yield Trial(problem, "direct", min(EPSILONS), simd, 2)


def _is_kept(trial: Trial) -> bool:
    """`multilevel` meets every problem at every epsilon on the widest kernels, and so does
    `stored` up to LARGE. Of the other combinations, a problem gets fewer the larger it is, and
    problems take turns at them."""
    problem, sets = trial.problem, instruction_sets()
    widest, tightest = trial.simd == sets[0], trial.epsilon == min(EPSILONS)
    if trial.method == "direct":
        main = widest and problem.task == "dht" and problem.order in (0, 37.25)
        return problem.size <= SMALL or main
    if trial.method == "multilevel" and widest:
        return True
    if trial.method == "stored" and widest and problem.size <= LARGE:
        return True
    if trial.method == "stored" and not (widest or (tightest and problem.size <= LARGE)):
        return False
    if trial.method == "auto" and not widest:
        return False
    if tightest and (problem.size <= LARGE or problem == Problem("dht", 0, 2**20)):
        return True
    if problem.size > LARGE and not widest:
        narrower = sets[1:]
        if trial.simd != narrower[_scramble("set", problem) % len(narrower)]:
            return False
    return trial.epsilon == EPSILONS[_scramble(problem, trial.simd) % len(EPSILONS)]


def trials(problem: Problem, exhaustive: bool) -> list[Trial]:
    return [trial for trial in _every_trial(problem) if exhaustive or _is_kept(trial)]
