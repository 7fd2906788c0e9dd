"""The quick part of the trials: for pytest, and for `make accuracy ARGS=--quick`."""

from accuracy import trials
from accuracy.judge import Trial
from reference.problems import Problem
from reference.scattered import LAYOUTS
from support.program import RUNNER, SANITIZED, instruction_sets

SMALL = [
    *(Problem("dht", order, 1013) for order in trials.ORDERS),
    *(Problem(task, 0.3, size) for task in trials.TASKS for size in (1, 2, 19)),
    Problem("dht", 0.5, 1009),  # unlike 1013, no sine transform
    Problem("dht", 385, 1013),
    Problem("schlomilch", -3, 1013),
    Problem("schlomilch", 0.3, 1013, shift=-0.999999),
    Problem("schlomilch", 10, 1013, shift=1e3),
    Problem("fourier-bessel", -3, 1013, roots=0),
    Problem("fourier-bessel", 0, 1013, roots=37.25),
    *(Problem("sum", 0.3, 700, layout=layout) for layout in LAYOUTS),
]
LARGER = [
    Problem("dht", 0, 65_537),
    Problem("dht", 0.5, 8191),
    Problem("dht", 100, 20_011),
    Problem("schlomilch", 0.5, 20_011),
    Problem("fourier-bessel", 10, 20_011),
    Problem("sum", 0, 20_011, layout="unsorted"),
]
PROBLEMS = SMALL + LARGER
HALF_STORED = [Problem("dht", 10, 1013), Problem("sum", 0.3, 700, layout="unsorted")]
ROOT_COUNT = 5000

# Unit vectors a run, for small and for larger problems. Sanitized or emulated kernels are many
# times as slow, and fewer vectors reach the same code.
MANY, FEW = (2, 0) if SANITIZED or RUNNER else (16, 4)


def quick_trials(problem: Problem) -> list[Trial]:
    """The tightest epsilon on every instruction set; the sets take turns at the others."""
    sets = instruction_sets()
    tightest, *looser = trials.EPSILONS
    count = MANY if problem in SMALL else FEW
    chosen = [Trial(problem, "multilevel", tightest, simd, count) for simd in sets]
    for turn, epsilon in enumerate(looser):
        chosen.append(Trial(problem, "multilevel", epsilon, sets[turn % len(sets)], count))
    chosen.append(Trial(problem, "stored", tightest, sets[0], count))
    if problem in HALF_STORED:
        chosen.append(Trial(problem, "half-stored", tightest, sets[0], count))
    if problem in SMALL:
        chosen += [Trial(problem, "direct", tightest, simd, MANY) for simd in sets]
        chosen += [Trial(problem, "auto", tightest, sets[0], units) for units in (0, 3 * MANY)]
    return chosen
