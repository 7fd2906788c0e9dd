"""Measures how reading text grows with rows and with columns, and what text costs over raw.

make hankel && python3 tests/formats/scaling.py

Times are the least processor time of several whole runs on one thread. A run that measures reading
transforms one value only, and the cost of a run on one number is taken off.
"""

import os
import random
import subprocess
import sys
import tempfile
from array import array
from pathlib import Path

PROGRAM = os.environ.get("HANKEL", str(Path(__file__).resolve().parents[2] / "hankel"))
RUNS = 7
TIMED_SIZE = 2**20


def measure(*arguments: object) -> tuple[float, float]:
    """Milliseconds of processor time, and MiB at the peak."""
    command = [PROGRAM, "dht", "-q", "-j1", *map(str, arguments)]
    results = []
    for _ in range(RUNS):
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = status
        if status != 0:
            sys.exit(f"failed: {' '.join(command)}")
        results.append((1000 * (usage.ru_utime + usage.ru_stime), usage.ru_maxrss / 1024))
    return min(results)


def write_table(path: Path, rows: int, columns: int) -> None:
    """Numbers of 17 digits. Written piece by piece: a child's peak memory starts at ours."""
    numbers = [f"{random.gauss(0, 1):.17g}" for _ in range(10_007)]
    with path.open("w") as file:
        for i in range(1, rows * columns + 1):
            file.write(numbers[i % len(numbers)] + (" " if i % columns else "\n"))


def compare_sizes(path: Path) -> None:
    """Prints the growth from one million numbers to ten, for each shape."""
    shapes = {
        "one column": [(10**6, 1), (10**7, 1)],
        "one row": [(1, 10**6), (1, 10**7)],
        "more rows": [(1000, 1000), (10_000, 1000)],
        "more columns": [(1000, 1000), (1000, 10_000)],
    }
    write_table(path, 1, 1)
    start_up, _ = measure(path)
    for name, sizes in shapes.items():
        costs = []
        for rows, columns in sizes:
            write_table(path, rows, columns)
            costs.append(measure("-N1", path))
        (time, memory), (more_time, more_memory) = costs
        time, more_time = time - start_up, more_time - start_up
        print(
            f"{name:13}{time:5.0f} to {more_time:5.0f} ms, x{more_time / time:4.1f};"
            f"{memory:5.0f} to {more_memory:4.0f} MiB, x{more_memory / memory:4.1f}"
        )


def compare_formats(folder: Path) -> None:
    """Prints the time of a whole transform from and to text, beside raw."""
    write_table(folder / "in.txt", TIMED_SIZE, 1)
    with (folder / "in.txt").open() as text:
        (folder / "in.f64").write_bytes(array("d", map(float, text)).tobytes())
    raw, _ = measure(folder / "in.f64", "-o", folder / "out.f64")
    both, _ = measure(folder / "in.txt", "-o", folder / "out.txt")
    print(f"dht of 2^20: raw {raw:.0f} ms, text {both:.0f} ms, x{both / raw:.2f}")


if __name__ == "__main__":
    random.seed(1)
    with tempfile.TemporaryDirectory() as scratch:
        compare_sizes(Path(scratch) / "table.txt")
        compare_formats(Path(scratch))
