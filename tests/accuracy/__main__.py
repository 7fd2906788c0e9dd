"""Holds hankel to max(epsilon, 2e-15) times the 1-norm, and its roots to 2 ulp.

Each filter takes a list: make accuracy ARGS='--task dht --order 0 0.3 -N 1048576 -e 1e-15'.
"""

import argparse
import os
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor

from accuracy import inverse, quick, stored, trials
from accuracy.judge import ROOT_ULPS, Trial, Verdict, judge, judge_roots
from reference.problems import Problem
from support.markdown import table
from support.program import instruction_sets

ROOT_COUNT = 2**20 + 1

GROUPS: dict[str, Callable[[Trial], str | float]] = {
    "task": lambda trial: trial.problem.task,
    "method": lambda trial: trial.method,
    "epsilon": lambda trial: trial.epsilon,
    "order": lambda trial: trial.problem.order,
    "size": lambda trial: trial.problem.size,
    "simd": lambda trial: trial.simd,
    "layout": lambda trial: trial.problem.layout or "-",
}


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="accuracy", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="the part that `make check` runs")
    parser.add_argument("--task", nargs="+", choices=[*trials.TASKS, "sum", "roots", "idht"])
    parser.add_argument(
        "--method", nargs="+", choices=["multilevel", "auto", "direct", *stored.LIMITS]
    )
    parser.add_argument("-e", "--epsilon", nargs="+", type=float)
    parser.add_argument("--order", nargs="+", type=float)
    parser.add_argument("-N", "--size", nargs="+", type=int)
    parser.add_argument("--max-size", type=int, default=sys.maxsize)
    parser.add_argument("--simd", nargs="+", choices=instruction_sets())
    parser.add_argument("--layout", nargs="+", help="of the points of sum")
    parser.add_argument(
        "--exhaustive",
        action="store_true",
        help="every method, epsilon and instruction set at large N too; implied by --simd",
    )
    parser.add_argument("--by", nargs="+", choices=GROUPS, help="one table, grouped by these")
    parser.add_argument("-j", "--jobs", type=int, default=len(os.sched_getaffinity(0)))
    return parser.parse_args()


def chosen_trials(options: argparse.Namespace) -> list[list[Trial]]:
    """One list a problem, the slowest first."""

    def wanted(trial: Trial) -> bool:
        filters = [(getattr(options, name), key(trial)) for name, key in GROUPS.items()]
        return all(values is None or value in values for values, value in filters)

    def trials_of(problem: Problem) -> list[Trial]:
        if options.quick:
            return quick.quick_trials(problem)
        return trials.trials(problem, options.exhaustive or options.simd is not None)

    every = quick.PROBLEMS if options.quick else trials.problems()
    problems = [problem for problem in every if problem.size <= options.max_size]
    problems.sort(key=lambda problem: -problem.size)
    lists = [list(filter(wanted, trials_of(problem))) for problem in problems]
    return [each for each in lists if each]


def judge_all(problem_trials: list[Trial]) -> list[Verdict]:
    return [judge(trial) for trial in problem_trials]


def print_worst(verdicts: list[Verdict], names: list[str]) -> None:
    groups = defaultdict(list)
    for verdict in verdicts:
        groups[tuple(GROUPS[name](verdict.trial) for name in names)].append(verdict)
    rows = []
    for key, members in sorted(groups.items()):
        worst = max(members, key=lambda verdict: verdict.ratio)
        where = f"{worst.trial}: {worst.place.splitlines()[0]}"
        rows.append([*key, len(members), f"{worst.error:.1e}", f"{worst.ratio:.2f}", where])
    print(table([*names, "runs", "error", "of the bound", "where"], rows))


def check_roots(options: argparse.Namespace) -> list[bool]:
    count = min(quick.ROOT_COUNT if options.quick else ROOT_COUNT, options.max_size)
    rows, passed = [], []
    high = () if options.quick else trials.HIGH_ORDERS
    for order in options.order or sorted(trials.ORDERS + trials.ODD_ORDERS + high):
        sets = options.simd or instruction_sets()
        ulps, n = max(judge_roots(abs(order), count, simd) for simd in sets)
        rows.append([order, f"{ulps:.3f}", n])
        passed.append(ulps <= ROOT_ULPS)
    print(table(["order", f"worst of {count} roots, in ulp", "at root"], rows))
    return passed


def check_inverses(options: argparse.Namespace) -> list[bool]:
    sizes = [size for size in options.size or inverse.SIZES if size <= options.max_size]
    orders = [order for order in options.order or trials.HIGH_ORDERS if order >= 0]
    errors = [[inverse.round_trip(order, size) for size in sizes] for order in orders]
    rows = [[order, *(f"{x:.1e}" for x in row)] for order, row in zip(orders, errors, strict=True)]
    print(table(["idht of dht, order", *(f"N = {size}" for size in sizes)], rows))
    return [error <= inverse.TOLERANCE for row in errors for error in row]


def main() -> int:
    options = parse()
    start = time.monotonic()
    work = chosen_trials(options)
    verdicts: list[Verdict] = []
    with ProcessPoolExecutor(options.jobs) as pool:
        for done, results in enumerate(pool.map(judge_all, work), 1):
            verdicts += results
            if (worst := max(results, key=lambda verdict: verdict.ratio)).ratio > 1:
                print(f"FAILED {worst}", flush=True)
            if sys.stderr.isatty():
                print(f"{done} of {len(work)} problems", end="\r", file=sys.stderr)

    if verdicts:
        groupings = [["method", "epsilon"], ["task"], ["order"], ["size"], ["simd"]]
        for names in [options.by] if options.by else groupings:
            print_worst(verdicts, names)
    passed = [verdict.ratio <= 1 for verdict in verdicts]
    sums_only = options.method or options.epsilon or options.size or options.layout
    if "roots" in options.task if options.task else not sums_only:
        passed += check_roots(options)
    if "idht" in options.task if options.task else not (sums_only or options.quick):
        passed += check_inverses(options)
    print(f"{time.monotonic() - start:.0f} s")
    print(f"{passed.count(True)} passed, {passed.count(False)} failed")
    return 0 if passed and all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
