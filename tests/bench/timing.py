"""Times jobs in turns, with U between the turns, so that a slow spell falls on all alike."""

import math
import subprocess
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from pathlib import Path

from bench import USER_ENVIRONMENT
from bench.inputs import FOLDER
from support.program import BINARY, BUILD

TOOLS = BUILD / "tests" / "bench"
OUTPUT = FOLDER / "output"

# A job that has used this much time gets no further turn, once it has had a few short runs.
SECONDS_A_JOB = 3.5
FEW_RUNS = 6
SHORT_SECONDS = 6.0


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    peak_bytes: float = math.nan


Job = Callable[[], Cost]


USAGE_STATUS = 2


class UsageError(SystemExit):
    """A program refused its command line."""


def process(*command: object, simd: str | None = None) -> Cost:
    """A whole process, from fork to exit. Its standard output is left in OUTPUT."""
    done = subprocess.run(
        [TOOLS / "timed", OUTPUT, *map(str, command)],
        env=USER_ENVIRONMENT | ({"HANKEL_SIMD": simd} if simd else {}),
        capture_output=True,
        text=True,
    )
    if done.returncode != 0:
        failure = UsageError if done.returncode == USAGE_STATUS else SystemExit
        raise failure(f"{' '.join(map(str, command))}: status {done.returncode}\n{done.stderr}")
    return Cost(*map(float, done.stdout.split()))


def hankel(
    *arguments: object,
    to: str = "f64",
    threads: int = 1,
    simd: str | None = None,
    binary: Path = BINARY,
) -> Cost:
    return process(binary, *arguments, "-j", threads, "--to", to, simd=simd)


def _deserves_a_run(past: list[Cost]) -> bool:
    times = [cost.seconds for cost in past]
    return sum(times) < SECONDS_A_JOB or (len(times) < FEW_RUNS and min(times) < SHORT_SECONDS)


@dataclass
class Stopwatch:
    turns: int
    units: list[float] = field(default_factory=list)

    @property
    def unit(self) -> float:
        """The least U of the run, which is the least flattering."""
        return min(self.units)

    def time_unit(self) -> None:
        self.units.append(float(subprocess.check_output(TOOLS / "unit")))

    def best(self, jobs: Collection[Job], with_unit: bool = True) -> dict[Job, Cost]:
        costs: dict[Job, list[Cost]] = {job: [] for job in jobs}
        for _ in range(self.turns):
            if with_unit:
                self.time_unit()
            for job, past in costs.items():
                # Twice running: a virtual machine may be slow to give back memory that has lain
                # idle, which would fall on whichever job follows a small one.
                for _ in range(2):
                    if _deserves_a_run(past):
                        past.append(job())
        return {job: min(past) for job, past in costs.items()}
