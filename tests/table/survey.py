"""A seeded survey of the notes and of --estimate. `make survey` prints its figures."""

import argparse
import itertools
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from table import command, families, field, functions
from table.command import Column, Result

WRONG = 1e-3  # of the peak: a result this far off must have a note
RIGHT = 1e-6  # and one this near should have none
RESOLVED = 1e-12  # smaller errors are rounding

SPACINGS = ("even", "bin-centred", "logarithmic", "random")
ORDERS = (0, 0, 1, 2, 2.5)
# Of each combination of ends, spacing, fineness and dimension; twice as many for decaying ends.
REPEATS = 4


@dataclass(frozen=True)
class Table:
    name: str
    r: Column
    f: Column
    pair: functions.Pair
    options: tuple[object, ...]


def _rows(spacing: str, fine: bool, pair: functions.Pair, random: np.random.Generator) -> Column:
    last = pair.reach * random.choice([0.3, 0.6, 1, 1.5, 3] if fine else [0.5, 1, 2])
    step = 10 ** random.uniform(-1.9, -1.2) if fine else 10 ** random.uniform(-0.9, -0.1)
    count = max(int(last / step), 8)
    if spacing == "even":
        return step * np.arange(0 if pair.takes_origin else 1, count, dtype=float)
    if spacing == "bin-centred":
        return step * (np.arange(count) + 0.5)
    if spacing == "random":
        return np.sort(random.uniform(0, last, count))
    low, high = random.uniform(-7, -1), np.log10(last) + random.uniform(0, 3)
    a_decade = random.uniform(30, 120) if fine else random.uniform(4, 15)
    return np.logspace(low, high, int(a_decade * (high - low)))


def _points(pair: functions.Pair, random: np.random.Generator) -> tuple[str, ...]:
    if pair.is_finite_at_zero:
        return [(), ("--at", "lin:0:6:41"), ("--at", "log:0.01:10:40")][random.integers(3)]
    return [("--at", "lin:0.2:6:30"), ("--at", "log:0.03:10:40")][random.integers(2)]


def tables(seed: int) -> list[Table]:
    random = np.random.default_rng(seed)
    made = []
    ends = ["decaying", *functions.ENDS]
    for end, spacing, fine, dim, _ in itertools.product(
        ends, SPACINGS, (True, False), (1, 2, 3), range(REPEATS)
    ):
        family = functions.ENDS[end][random.integers(len(functions.ENDS[end]))]
        order = ORDERS[random.integers(len(ORDERS))]
        pair = family(order, dim)
        r = _rows(spacing, fine, pair, random)
        options = ("--dim", dim, "--order", order, *_points(pair, random))
        name = f"{family.__name__}, {len(r)} {spacing} rows on [{r[0]:.3g}, {r[-1]:.3g}]"
        made.append(Table(f"{name}, {' '.join(map(str, options))}", r, pair.f(r), pair, options))
    return made


@dataclass(frozen=True)
class Outcome:
    """Errors and estimates are over the peak of the true transform."""

    table: Table
    result: Result
    errors: Column
    estimates: Column

    @property
    def error(self) -> float:
        return float(self.errors.max())


def _outcome(table: Table, result: Result) -> Outcome:
    exact = table.pair.transform(result.k)
    peak = np.abs(exact).max()
    with np.errstate(over="ignore"):
        return Outcome(table, result, np.abs(result.value - exact) / peak, result.columns[1] / peak)


def try_table(table: Table) -> tuple[Outcome, Outcome]:
    """With default options, and after following the notes."""
    options = (*table.options, "--estimate")
    first = command.transform(table.r, table.f, *options)
    return _outcome(table, first), _outcome(
        table, command.follow(table.r, table.f, first, *options)
    )


def coverage(outcomes: list[Outcome]) -> float:
    """The share of all points at which the estimate is not below the error."""
    return float(np.concatenate([o.estimates >= o.errors for o in outcomes]).mean())


def median_excess(outcomes: list[Outcome]) -> float:
    """Of the estimate over the error, where that is more than rounding."""
    with np.errstate(over="ignore"):
        ratios = [
            o.estimates[o.errors > RESOLVED] / o.errors[o.errors > RESOLVED] for o in outcomes
        ]
    return float(np.median(np.concatenate(ratios)))


@dataclass(frozen=True)
class Survey:
    plain: list[Outcome]
    advised: list[Outcome]

    @property
    def wrong(self) -> list[Outcome]:
        return [o for o in self.plain if not o.error <= WRONG]

    @property
    def right(self) -> list[Outcome]:
        return [o for o in self.plain if o.error <= RIGHT]

    @property
    def silent(self) -> list[Outcome]:
        return [o for o in self.wrong if not o.result.notes]

    @property
    def false_alarms(self) -> list[Outcome]:
        return [o for o in self.right if o.result.notes]

    @property
    def misled(self) -> list[Outcome]:
        return [o for o in self.advised if not o.error <= WRONG and not o.result.is_unsettled]

    @property
    def cured(self) -> list[Outcome]:
        pairs = zip(self.plain, self.advised, strict=True)
        return [after for before, after in pairs if after.error <= WRONG < before.error]


def survey(chosen: list[Table], workers: int = 1) -> Survey:
    with ThreadPoolExecutor(workers) as pool:
        outcomes = list(pool.map(try_table, chosen))
    return Survey([first for first, _ in outcomes], [last for _, last in outcomes])


def report(found: Survey) -> None:
    for title, outcomes in (
        ("wrong without a note", found.silent),
        ("right with a note", found.false_alarms),
        ("still wrong after the advice, and not called unsettled", found.misled),
    ):
        for o in outcomes:
            print(f"{title}: {o.table.name}: error {o.error:.1e}", *o.result.notes, sep="\n    ")
    print(f"{len(found.plain)} tables")
    print(f"off by over {WRONG:g} of the peak: {len(found.wrong)}; no note: {len(found.silent)}")
    print(f"after the advice: {len(found.cured)} of those cured; misled: {len(found.misled)}")
    print(f"right to {RIGHT:g}: {len(found.right)}; with a note: {len(found.false_alarms)}")
    for title, outcomes in (("default options", found.plain), ("after the advice", found.advised)):
        print(
            f"--estimate, {title}: above the error at {coverage(outcomes):.1%} of points; "
            f"median {median_excess(outcomes):.1f} times the error"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=2000, help="of each set of families")
    options = parser.parse_args()
    report(survey(tables(options.seed), workers=2))
    # The constants were set on seeds below 10,000.
    seeds = range(10_000 * options.seed, 10_000 * options.seed + options.count)
    holds = field.report("Families that were tuned on", field.survey(map(families.table, seeds)))
    unseen = (families.table(seed, families.held_out, families.more_grids) for seed in seeds)
    holds &= field.report("Families that were held out", field.survey(unseen))
    raise SystemExit(not holds)


if __name__ == "__main__":
    main()
