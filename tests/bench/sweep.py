"""Time and error against N for every contender: a table, and the figure of docs/performance.md."""

import subprocess
from pathlib import Path

import numpy as np

from bench.peers import CONTENDERS, Contender
from bench.timing import Cost, Stopwatch
from support.markdown import table
from support.program import ROOT

SIZES = [4**power for power in range(3, 12)]
FIGURE = ROOT / "docs" / "figures" / "performance.svg"


class _Entrant:
    """A job that keeps its last result."""

    def __init__(self, contender: Contender, size: int) -> None:
        self.contender, self.size, self.result = contender, size, np.empty(0)

    def __call__(self) -> Cost:
        cost, self.result = self.contender.run(self.size)
        return cost


def draw(curves: dict[str, list[tuple[int, float]]], path: Path) -> None:
    blocks = "\n\n".join(
        f'"{name}"\n' + "".join(f"{size} {seconds}\n" for size, seconds in points)
        for name, points in curves.items()
    )
    script = f"$times << END\n{blocks}END\n" + Path(__file__).with_name("figure.gp").read_text()
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(subprocess.check_output(["gnuplot"], input=script.encode()))


def run(stopwatch: Stopwatch, figure: Path) -> None:
    curves: dict[str, list[tuple[int, float]]] = {each.name: [] for each in CONTENDERS}
    rows = []
    for size in SIZES:
        entrants = [_Entrant(each, size) for each in CONTENDERS if size <= each.largest]
        stopwatch.time_unit()
        costs = stopwatch.best(entrants, with_unit=False)
        cells = dict.fromkeys(curves, "")
        for entrant in entrants:
            name, seconds = entrant.contender.name, costs[entrant].seconds
            curves[name].append((size, seconds))
            cells[name] = f"{seconds:.3g} s, {entrant.contender.error(entrant.result):.0e}"
        rows.append([f"{size:,}", *cells.values()])
    print("DHT of order 0 of a Gaussian vector: time, and largest error over the 1-norm.")
    print("FINUFFT's error is against the exact exponential sum on the exact points.\n")
    print(table(["N", *curves], rows))
    draw(curves, figure)
