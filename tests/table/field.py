"""How often the notes, the estimate, the choice of rule and the advice fail on the tables of
families.py. `make survey` prints the figures."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import fasthankel
from table.families import Table

# The greatest share of the tables that could show each failure, as docs/tables.md promises them.
PROMISED = {
    "off by 0.1% with no note, with `power`": 0.005,
    "off by 0.1% with no note, with tails unstated": 0.005,
    "off by 2% with no note": 0,
    "right to 1e-5, with a note": 0.05,
    "the estimate is under half the error": 0.03,
    "another rule is ten times better": 0.01,
    "the advice doubles the error": 0.003,
}


@dataclass(frozen=True)
class Outcome:
    """The largest error and the largest estimate, over the true peak. A refusal is a note."""

    error: float
    estimate: float
    notes: list[Any]

    @property
    def cure(self) -> dict[str, Any]:
        return {name: x for note in self.notes for name, x in getattr(note, "cure", {}).items()}


def attempt(t: Table, **options: Any) -> Outcome:
    options |= {"dim": t.pair.dim, "threads": 1, "estimate": True}
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            value, estimate = fasthankel.transform(t.r, t.f, t.k, t.pair.order, **options)
        except ValueError as refusal:
            return Outcome(np.inf, np.inf, [refusal])
    exact = t.pair.transform(t.k)
    peak = float(np.abs(exact).max())
    error = float(np.abs(value - exact).max())
    return Outcome(error / peak, float(estimate.max()) / peak, [w.message for w in said])


@dataclass
class Tally:
    tried: int = 0
    failed: list[str] = field(default_factory=list)

    def add(self, applies: object, fails: object, name: str) -> None:
        self.tried += bool(applies)
        self.failed += [name] if applies and fails else []

    @property
    def share(self) -> float:
        return len(self.failed) / max(self.tried, 1)


def survey(tables: Iterable[Table]) -> dict[str, Tally]:
    tallies = {failure: Tally() for failure in PROMISED}
    silent, silent_unstated, gross, alarm, low, other_rule, misled = tallies.values()
    for t in tables:
        power, unstated = attempt(t, tails="power"), attempt(t)
        name = f"{t.name}: off by {power.error:.1e}"
        silent.add(power.error > 1e-3, not power.notes, name)
        silent_unstated.add(unstated.error > 1e-3, not unstated.notes, t.name)
        gross.add(power.error > 2e-2, not power.notes, name)
        alarm.add(power.error < 1e-5, power.notes, name)
        low.add(power.error > 1e-9, power.estimate < power.error / 2, name)
        rules = ("spline", "log", "linear")
        best = min(attempt(t, tails="power", rule=rule, quiet=True).error for rule in rules)
        other_rule.add(1e-6 < power.error < np.inf, best < power.error / 10, name)
        firsts = {"power": power, None: unstated, "none": attempt(t, tails="none")}
        for tails, first in firsts.items():
            if first.cure:
                advised = attempt(t, **{"tails": tails, "quiet": True} | first.cure)
                misled.add(True, advised.error > 2 * first.error, f"{t.name}: {first.cure}")
    return tallies


def report(title: str, tallies: dict[str, Tally]) -> bool:
    """Returns whether the promises hold."""
    print(f"\n{title}")
    for failure, tally in tallies.items():
        figures = f"{len(tally.failed)} of {tally.tried}, {tally.share:.2%}"
        print(f"{failure}: {figures} (promised: {PROMISED[failure]:.1%})")
        for name in tally.failed[:3]:
            print(f"    {name}")
    return all(tally.share <= PROMISED[failure] for failure, tally in tallies.items())
