"""Times hankel and its peers, and prints Markdown tables: make bench ARGS='dht prime'.

U is one in-place complex FFTW transform of length 2^20. A goal that is missed is shown, and is no
failure: times depend on the machine and on what else it is doing. With the name "released", the
program's jobs are timed against the last release instead: make bench ARGS='released dht text'.
"""

import argparse
import math
from pathlib import Path

from bench import (
    cliffs,
    compiled,
    filters,
    grid,
    kernels,
    loop,
    notes,
    package,
    projections,
    released,
    short,
    sine,
    sweep,
    tables,
)
from bench.goals import GOALS, SLOW, TASKS
from bench.timing import Cost, Stopwatch
from support.markdown import table
from support.program import run


def parse() -> argparse.Namespace:
    known = [
        *TASKS,
        "sweep",
        "loop",
        "tables",
        "cliffs",
        "notes",
        "filters",
        "grid",
        "short",
        "sine",
        "kernels",
        "abel",
        "python",
        "jax",
    ]
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument(
        "names", nargs="*", help=f"of {', '.join(known)}. Default: all but {', '.join(SLOW)}"
    )
    parser.add_argument("--alone", action="store_true", help="skip what they are compared with")
    parser.add_argument("--turns", type=int, default=7, help="a time is the best of this many")
    parser.add_argument("--figure", type=Path, default=sweep.FIGURE, help="where the sweep draws")
    options = parser.parse_args()
    options.released = "released" in options.names
    named = [name for name in options.names if name != "released"]
    options.names = named or [name for name in known if name not in SLOW]
    if unknown := set(options.names) - set(known):
        parser.error(f"no such name: {', '.join(unknown)}")
    return options


def print_costs(costs: dict[str, Cost], u: float) -> None:
    rows = []
    for name, cost in costs.items():
        task, peak = TASKS[name], cost.peak_bytes
        memory = ["", ""] if math.isnan(peak) else [round(peak / 2**20), round(peak / task.points)]
        rows.append([name, task.what, f"{cost.seconds:.3g}", f"{cost.seconds / u:.3g}", *memory])
    print(table(["name", "job", "seconds", "U", "peak MiB", "bytes a point"], rows))


def print_goals(costs: dict[str, Cost], u: float) -> None:
    rows = []
    for goal in GOALS:
        if goal.task in costs and (goal.unit in costs or goal.unit not in TASKS):
            figure = goal.figure(costs, u)
            unit = f"x {goal.unit}" if goal.unit in TASKS else goal.unit
            verdict = "met" if figure <= goal.limit else "MISSED"
            rows.append([goal.task, f"{figure:.3g}", f"{goal.limit:.3g}", unit, verdict])
    if rows:
        print(table(["name", "measured", "goal, at most", "unit", "verdict"], rows))


def main() -> None:
    options = parse()
    print(", ".join(run("--version").stdout.splitlines()), end="\n\n")
    if options.released:
        released.run(options.names, options.turns)
        return

    wanted = set(options.names)
    in_process = {
        "loop": loop,
        "tables": tables,
        "cliffs": cliffs,
        "notes": notes,
        "filters": filters,
        "grid": grid,
        "short": short,
        "sine": sine,
        "kernels": kernels,
        "abel": projections,
        "jax": compiled,
    }
    for name, module in in_process.items():
        if name in wanted:
            module.run(options.turns)
            wanted.remove(name)
    if not wanted:
        return
    if "python" in wanted:
        package.run(options.turns)
        if wanted == {"python"}:
            return
    if not options.alone:
        wanted |= {goal.unit for goal in GOALS if goal.task in wanted}
    jobs = {name: task.job for name, task in TASKS.items() if name in wanted}

    stopwatch = Stopwatch(options.turns)
    best = stopwatch.best(jobs.values()) if jobs else {}
    if "sweep" in wanted:
        sweep.run(stopwatch, options.figure)
    u = stopwatch.unit
    print(f"U = {1000 * u:.1f} ms (the slowest timing gave {1000 * max(stopwatch.units):.1f} ms)\n")
    if jobs:
        costs = {name: best[job] for name, job in jobs.items()}
        print_costs(costs, u)
        print_goals(costs, u)


if __name__ == "__main__":
    main()
