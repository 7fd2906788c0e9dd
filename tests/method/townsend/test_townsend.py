"""`--method townsend`. Expected values come from Arb (tests/reference) or from the paper."""

import io
import math
import re

import numpy as np
import pytest

from accuracy.judge import BOUND_FLOOR, Trial, judge, transform
from reference.problems import Problem, dense_vectors
from support.program import SANITIZED, instruction_sets

FLOOR = 2e-14
TASKS = ("schlomilch", "fourier-bessel", "dht")
TOWNSEND = ("--method", "townsend")

# The largest sizes reach no code that the others miss, and are slow under the sanitizers.
LARGE = 2003 if SANITIZED else 16_384
BEYOND_DIRECT = 4099 if SANITIZED else 65_536

# Beta is 1 up to N = 20, and P first exceeds 0 at 159. With N = 1,013, N is prime; with 1,012,
# 4N + 3 is.
PROBLEMS = [
    *(Problem(task, 0, size) for task in TASKS for size in (1, 2, 21, 158, 159, 1013, LARGE)),
    Problem("dht", 0, 1012),
    Problem("schlomilch", 0, 1013, shift=-0.999999),
    Problem("schlomilch", 1, 159, shift=0.7),
    Problem("schlomilch", -3, 1013, shift=-0.5),
    Problem("schlomilch", 10, 1013, shift=10),
    Problem("schlomilch", 2, 1013, shift=1e9 + 0.1),
    Problem("schlomilch", 200, 2003),
    *(Problem("fourier-bessel", order, 1013, roots=0) for order in (1, -3, 10)),
    Problem("fourier-bessel", 200, 2003, roots=0),
]


def townsend(problem, vectors, *options):
    return transform(problem, vectors, *TOWNSEND, *options, simd=instruction_sets()[0])


def explained(hankel, task, size, *options):
    text = hankel(task, *TOWNSEND, "--explain", "-N", size, *options, stdin="1").stderr
    return {name: float(value) for name, value in re.findall(r"(\w+) = ([-+.\de]+)\n", text)}


@pytest.mark.parametrize("problem", PROBLEMS, ids=str)
def test_unit_and_dense_vectors_keep_the_bound(problem):
    for epsilon in (1e-15, 1e-8, 1e-3):
        count = 16 if problem.size < 2000 else 4
        verdict = judge(Trial(problem, "townsend", epsilon, instruction_sets()[0], count))
        assert verdict.error <= max(epsilon, FLOOR), str(verdict)


def test_agrees_with_multilevel_in_every_row():
    problem = Problem("dht", 0, BEYOND_DIRECT)
    vectors = np.zeros((3, problem.size))
    vectors[0], vectors[1, 700], vectors[2, -1] = dense_vectors(problem.size)[0], 1, 1
    other = transform(problem, vectors, "--method", "multilevel", simd=instruction_sets()[0])
    difference = np.abs(townsend(problem, vectors) - other).max(axis=1)
    assert (difference <= (FLOOR + BOUND_FLOOR) * np.abs(vectors).sum(axis=1)).all()


@pytest.mark.parametrize("task", TASKS)
@pytest.mark.parametrize("partitions", [0, 1, 4, 10**6])
def test_any_number_of_partitions_keeps_the_bound(task, partitions):
    problem = Problem(task, 0, 1013)
    every, columns = np.arange(1, 1014), np.array([1, 5, 23, 31, 76, 77, 180, 500, 1013])
    result = townsend(problem, 1.0 * (columns[:, np.newaxis] == every), "--partitions", partitions)
    assert np.abs(result - problem.entries(every, columns).T).max() <= FLOOR


def test_explain_gives_the_papers_parameters(hankel):
    size = 5000
    ours = explained(hankel, "dht", size)
    assert (ours["M"], ours["K"], ours["T"], ours["evaluations"]) == (10, 6, 3, 100)
    assert (round(ours["s"], 1), round(ours["q_T"], 1)) == (17.8, 3.7)
    assert math.floor(10 * ours["p_K"]) == 227  # the paper cuts its formula's 22.76 to 22.7
    alpha, beta = math.sqrt(ours["s"] / math.pi), 3 / math.log(size)
    assert (ours["alpha"], ours["beta"]) == pytest.approx((alpha, beta), rel=1e-4)
    assert ours["P"] == math.ceil(math.log(30 / alpha / math.sqrt(size)) / math.log(beta))
    assert ours["rectangles"] == 2 * ours["P"] + 1


def test_no_partitions_is_the_simple_scheme(hankel):
    size = 5000
    ours = explained(hankel, "schlomilch", size, "--partitions", 0)
    expanded = size + 1 - math.ceil(ours["alpha"] * math.sqrt(size))
    assert (ours["P"], ours["rectangles"]) == (0, 1)
    assert ours["direct_entries"] == size**2 - expanded**2


@pytest.mark.parametrize(
    "arguments",
    [
        "dht --order 1",
        "idht --order 1",
        "qdht --dim 3",
        "schlomilch --order 0.5",
        "fourier-bessel --order 2.5 --roots 0",
        "fourier-bessel --order 1",
        "fourier-bessel --roots 1",
        "sum --at lin:0:1:3",
        "transform",
    ],
)
def test_what_the_paper_does_not_cover_is_refused(hankel, arguments):
    done = hankel(*arguments.split(), *TOWNSEND, stdin="1 1\n2 1\n3 1\n4 0\n", status=2)
    assert "multilevel" in done.stderr
    assert done.stdout == ""


def test_qdht_takes_a_gaussian_to_itself(hankel):
    r, k = np.loadtxt(io.StringIO(hankel("grid", "-N", 700, "-R", 12).stdout)).T
    done = hankel("qdht", "-R", 12, *TOWNSEND, stdin="\n".join(map(str, np.exp(-(r**2) / 2))))
    assert np.abs(np.loadtxt(io.StringIO(done.stdout)) - np.exp(-(k**2) / 2)).max() <= 1e-12


def test_idht_undoes_dht():
    c = dense_vectors(1013)[:1]
    back = townsend(Problem("idht", 0, 1013), townsend(Problem("dht", 0, 1013), c))
    assert np.linalg.norm(back - c) <= 1e-12 * np.linalg.norm(c)
