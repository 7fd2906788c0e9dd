"""The quick part of `make accuracy`. Expected values come from Arb, through tests/reference."""

import mpmath
import numpy as np
import pytest

from accuracy import judge, trials
from accuracy.judge import Trial
from reference.problems import ENTRY_TOLERANCE, Problem
from reference.scattered import LAYOUTS
from support.program import SANITIZED, instruction_sets

SMALL = [
    *(Problem("dht", order, 1013) for order in trials.ORDERS),
    *(Problem(task, 0.3, size) for task in trials.TASKS for size in (1, 2, 19)),
    Problem("schlomilch", -3, 1013),
    Problem("schlomilch", 0.3, 1013, shift=-0.999999),
    Problem("schlomilch", 10, 1013, shift=1e3),
    Problem("fourier-bessel", -3, 1013, roots=0),
    Problem("fourier-bessel", 0, 1013, roots=37.25),
    *(Problem("sum", 0.3, 700, layout=layout) for layout in LAYOUTS),
]
LARGER = [
    Problem("dht", 0, 65_537),
    Problem("dht", 100, 20_011),
    Problem("schlomilch", 0.5, 20_011),
    Problem("fourier-bessel", 10, 20_011),
    Problem("sum", 0, 20_011, layout="unsorted"),
]

# Unit vectors a run, for small and for larger problems. Sanitized kernels are many times as
# slow, and fewer columns reach the same code.
MANY, FEW = (2, 0) if SANITIZED else (16, 4)


def assert_bound(trial):
    verdict = judge.judge(trial)
    assert verdict.ratio <= 1, str(verdict)


@pytest.mark.parametrize("problem", SMALL + LARGER, ids=str)
def test_multilevel_keeps_the_bound(problem):
    count = MANY if problem in SMALL else FEW
    sets = instruction_sets()
    for simd in sets:
        assert_bound(Trial(problem, "multilevel", 1e-15, simd, count))
    for turn, epsilon in enumerate(trials.EPSILONS[1:]):
        assert_bound(Trial(problem, "multilevel", epsilon, sets[turn % len(sets)], count))


@pytest.mark.parametrize("problem", SMALL, ids=str)
def test_direct_and_auto_keep_the_bound(problem):
    for simd in instruction_sets():
        assert_bound(Trial(problem, "direct", 1e-15, simd, MANY))
    for count in (0, 3 * MANY):
        assert_bound(Trial(problem, "auto", 1e-15, instruction_sets()[0], count))


@pytest.mark.parametrize("order", trials.ORDERS)
def test_roots_are_within_two_ulp(order):
    for simd in instruction_sets():
        ulps, n = judge.judge_roots(order, 5000, simd)
        assert ulps <= judge.ROOT_ULPS, f"root {n}, {simd}"


def test_the_judge_sees_one_wrong_entry(monkeypatch):
    transform = judge.transform

    def spoiled(*arguments, **options):
        result = transform(*arguments, **options)
        result[0, 500] += 3e-15
        return result

    monkeypatch.setattr(judge, "transform", spoiled)
    verdict = judge.judge(Trial(Problem("dht", 0, 1013), "direct", 1e-15, "plain", 4))
    assert verdict.ratio > 1
    assert verdict.place == "e_1, row 501"


@pytest.mark.parametrize("order", [0, 0.3, 10])
def test_the_reference_agrees_with_mpmath(order):
    size, indices = 2**20, [1, 2, 40, 3000, 2**20]
    entries = Problem("dht", order, size).entries(np.array(indices), np.array(indices))
    with mpmath.workdps(40):
        *roots, last = (mpmath.besseljzero(mpmath.mpf(order), n) for n in (*indices, size + 1))
        for (k, n), value in np.ndenumerate(entries):
            expected = mpmath.besselj(order, roots[k] * roots[n] / last)
            assert abs(expected - float(value) - float(value - float(value))) <= ENTRY_TOLERANCE
