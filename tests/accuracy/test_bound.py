"""The quick part of `make accuracy`. Expected values come from Arb, through tests/reference."""

import mpmath
import numpy as np
import pytest

from accuracy import inverse, judge, quick, trials
from accuracy.judge import Trial
from reference.problems import ENTRY_TOLERANCE, Problem
from support.program import instruction_sets


@pytest.mark.parametrize("problem", quick.PROBLEMS, ids=str)
def test_every_method_keeps_the_bound(problem):
    for trial in quick.quick_trials(problem):
        verdict = judge.judge(trial)
        assert verdict.ratio <= 1, str(verdict)


@pytest.mark.parametrize("order", trials.ORDERS)
def test_roots_are_within_two_ulp(order):
    for simd in instruction_sets():
        ulps, n = judge.judge_roots(order, quick.ROOT_COUNT, simd)
        assert ulps <= judge.ROOT_ULPS, f"root {n}, {simd}"


@pytest.mark.parametrize(("order", "size"), [(10_000, 1), (1000.5, 19), (385, 3001)])
def test_idht_undoes_dht_at_high_orders(order, size):
    assert inverse.round_trip(order, size) <= inverse.TOLERANCE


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


def test_the_judge_sees_a_nan_in_any_vector(monkeypatch):
    transform = judge.transform

    def spoiled(*arguments, **options):
        result = transform(*arguments, **options)
        result[1, 7] = np.nan
        return result

    monkeypatch.setattr(judge, "transform", spoiled)
    verdict = judge.judge(Trial(Problem("dht", 0, 19), "direct", 1e-15, "plain", 4))
    assert verdict.ratio > 1


@pytest.mark.parametrize("order", [0, 0.3, 10])
def test_the_reference_agrees_with_mpmath(order):
    size, indices = 2**20, [1, 2, 40, 3000, 2**20]
    entries = Problem("dht", order, size).entries(np.array(indices), np.array(indices))
    with mpmath.workdps(40):
        *roots, last = (mpmath.besseljzero(mpmath.mpf(order), n) for n in (*indices, size + 1))
        for (k, n), value in np.ndenumerate(entries):
            expected = mpmath.besselj(order, roots[k] * roots[n] / last)
            assert abs(expected - float(value) - float(value - float(value))) <= ENTRY_TOLERANCE
