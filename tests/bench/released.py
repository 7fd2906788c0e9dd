"""This build against the last release, job by job: `make bench ARGS=released`.

The release is timed twice over, as if it were two programs. What those two differ by is the noise.
The name "tables" stands here for the jobs of TABLE_JOBS.
"""

import functools
import statistics
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from bench.goals import TASKS, Command
from bench.inputs import FOLDER
from bench.timing import Cost, UsageError
from compat.releases import RELEASES
from support.markdown import table
from support.program import BINARY

RELEASE = RELEASES[-1]
PROGRAMS = (RELEASE.tree / "hankel", BINARY, RELEASE.tree / "hankel")

# A job that has used this much time gets no further turn, once each program has gone first.
SECONDS_A_JOB = 8.0
# A turn repeats a short job until it has lasted this long.
SECONDS_A_TURN = 0.3


@functools.cache
def _table(spacing: str, rows: int, columns: int) -> Path:
    """Columns of (1 + r^2)^-2.5, each with a width of its own."""
    even = np.arange(rows) * 10 / rows
    r = {
        "even": even,
        "uneven": even + 0.7 * even[1] * np.random.default_rng(1).random(rows),
        "log": np.geomspace(1e-3, 1e3, rows),
    }[spacing]
    values = (1 + np.outer(r, np.linspace(1, 2, columns)) ** 2) ** -2.5
    path = FOLDER / f"{spacing}-{rows}-{columns}.npy"
    np.save(path, np.asfortranarray(np.column_stack([r, values])))
    return path


def _transform(spacing: str, rows: int, options: str = "", columns: int = 1) -> Command:
    """To as many points as rows, which reach pi/h on an even table."""
    at = f"log:1e-3:1e3:{rows}" if spacing == "log" else f"lin:0:{np.pi * rows / 10}:{rows}"
    words = ["transform", "--at", at, *options.split()]
    return Command(lambda: [*words, _table(spacing, rows, columns)])


# What `transform` does beyond its jobs in goals.py: the other rules, stored matrices, error bars.
TABLE_JOBS = {
    "table-uneven": _transform("uneven", 20_000, "--rule spline"),
    "table-linear": _transform("even", 100_000, "--rule linear"),
    "table-trapezoid": _transform("even", 100_000, "--rule trapezoid"),
    "table-tails": _transform("log", 3000, "--rule spline --tails origin,-5"),
    "table-columns": _transform("even", 300, columns=2000),
    "table-log-columns": _transform("log", 512, "--tails power", columns=1000),
    "table-estimate": _transform("even", 100_000, "--estimate"),
    "table-log-estimate": _transform("log", 100_000, "--tails power --estimate"),
    "table-sigma": _transform("even", 2500, "--sigma 3", columns=2),
    "table-log-sigma": _transform("log", 2500, "--tails power --sigma 3", columns=2),
}


@dataclass
class Race:
    command: Command
    costs: list[list[Cost]] = field(default_factory=lambda: [[] for _ in PROGRAMS])

    def deserves_a_turn(self) -> bool:
        spent = sum(cost.seconds for costs in self.costs for cost in costs)
        return spent < SECONDS_A_JOB or len(self.costs[0]) < len(PROGRAMS)

    def take_a_turn(self) -> None:
        """The programs take turns at going first, which may be slow after another job."""
        self.command.arguments()  # makes the input files
        start = time.monotonic()
        while time.monotonic() - start < SECONDS_A_TURN:
            first = len(self.costs[0])
            for step in range(len(PROGRAMS)):
                index = (first + step) % len(PROGRAMS)
                self.costs[index].append(self.command(PROGRAMS[index]))

    @property
    def noise(self) -> float:
        old, _, again = (min(costs).seconds for costs in self.costs)
        return max(old, again) / min(old, again) - 1


def _row(name: str, race: Race, usual_noise: float) -> list[object]:
    old, new, again = (min(costs) for costs in race.costs)
    # The mean: the lesser of the two would be the best of twice as many runs as this build had.
    released = (old.seconds + again.seconds) / 2
    ratio = new.seconds / released
    # One job's own noise may be near zero by luck.
    margin = 1 + max(race.noise, usual_noise)
    verdict = "SLOWER" if ratio > margin else "faster" if ratio < 1 / margin else "level"
    times = [f"{released:.3g}", f"{new.seconds:.3g}", f"{ratio:.3f}", f"{race.noise:.1%}"]
    return [name, len(race.costs[0]), *times, verdict, f"{new.peak_bytes / old.peak_bytes:.2f}"]


def _release_can_run(name: str, command: Command) -> bool:
    try:
        command(PROGRAMS[0])
    except UsageError:
        print(f"skipped {name}: {RELEASE} refuses its options\n")
        return False
    return True


def run(names: list[str], turns: int) -> None:
    jobs = {name: task.job for name, task in TASKS.items() if name in names}
    if "tables" in names:
        jobs |= TABLE_JOBS
    races = {
        name: Race(job)
        for name, job in jobs.items()
        if isinstance(job, Command) and _release_can_run(name, job)
    }
    if not races:
        raise SystemExit("none of these jobs is one that both programs run")
    for turn in range(turns):
        print(f"turn {turn + 1} of {turns}", file=sys.stderr)
        for race in races.values():
            if race.deserves_a_turn():
                race.take_a_turn()

    noises = sorted(race.noise for race in races.values())
    usual = noises[len(noises) * 9 // 10]
    rows = [_row(name, race, usual) for name, race in races.items()]
    header = [
        "name",
        "runs",
        f"{RELEASE}, s",
        "this, s",
        "ratio",
        "noise",
        "verdict",
        "memory ratio",
    ]
    print(table(header, rows))
    print(f"The release against itself: the median job differs by {statistics.median(noises):.1%},")
    print(f"and nine in ten by at most {usual:.1%}. A job is level within that, or its own noise.")
