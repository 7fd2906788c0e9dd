"""Time against N and against M, and the crossovers."""

import functools
import subprocess
from typing import NamedTuple

from paper.tools import Canvas, Curve, Fields, curves, power_of_ten, probe, table
from support.program import BUILD

# The numbers of hankel.h.
TASKS = {"dht": 0, "schlomilch": 2, "fourier-bessel": 3}
METHODS = {"multilevel": 1, "townsend": 2, "direct": 3}

TITLES = {"schlomilch": "Schlömilch sum", "fourier-bessel": "Fourier–Bessel sum", "dht": "DHT"}
EPSILONS = (1e-15, 1e-8, 1e-3)

# Steps of √2 where the crossovers with direct summation lie, then of 2.
SIZES = [round(2 ** (step / 2)) for step in range(10, 30)] + [2**power for power in range(15, 21)]
# A curve ends with the first size that takes this long.
LONGEST_SECONDS = 1.0
# Each pass times every point again, so that a slow spell spoils none. Points that are slower than
# this are steadier, and get one pass.
PASSES = 2
REPEATED_SECONDS = 0.3

# The paper's figure of time against M has this N and these M.
TERMS_SIZE = 5000
TERMS_PASSES = 7
TERMS = range(1, 21)
TERMS_EPSILONS = (1e-15, 1e-11, 1e-7, 1e-3)
# An M is as good as the best if it is no slower than this.
NEAR_BEST = 1.1

UNIT_SIZES = (16_384, 65_536)


class Contender(NamedTuple):
    task: str
    method: str
    epsilon: float = 1e-15
    partitions: int = -1

    def seconds(self, size: int) -> float:
        numbers = TASKS[self.task], METHODS[self.method]
        return float(probe("time", *numbers, size, self.epsilon, self.partitions)[0][0])


SINGLE = Contender("schlomilch", "townsend", partitions=0)
RECURSIVE = Contender("schlomilch", "townsend")

# Who overtakes whom, and from which N in sections 4.3, 5.2 and 6.1 of the paper.
CROSSOVERS = [
    ("Schlömilch, recursive partition", RECURSIVE, 100),
    ("Schlömilch, `--partitions 0`", SINGLE, 100),
    ("Fourier–Bessel", Contender("fourier-bessel", "townsend"), 700),
    ("Fourier–Bessel", Contender("fourier-bessel", "townsend", 1e-3), 100),
    ("DHT", Contender("dht", "townsend"), 6000),
    ("DHT", Contender("dht", "townsend", 1e-8), 2000),
    ("DHT", Contender("dht", "townsend", 1e-3), 100),
]


@functools.cache
def sweep(contender: Contender) -> Curve:
    times = {}
    for size in SIZES:
        times[size] = contender.seconds(size)
        if times[size] > LONGEST_SECONDS:
            break
    for _ in range(1, PASSES):
        for size, seconds in times.items():
            if seconds < REPEATED_SECONDS:
                times[size] = min(seconds, contender.seconds(size))
    return times


def crossover(winner: Curve, loser: Curve) -> str:
    """The least size from which `winner` is faster at every size that both reach."""
    sizes = [size for size in winner if size in loser]
    lost = [size for size in sizes if winner[size] >= loser[size]]
    later = [size for size in sizes if size > max(lost, default=0)]
    return f"{later[0]:,}" if later else f"beyond {sizes[-1]:,}"


def contenders(task: str) -> dict[str, Contender]:
    if task == "schlomilch":
        ours = {"townsend, O(N^{1.5}) scheme": SINGLE, "townsend, recursive partition": RECURSIVE}
    else:
        ours = {
            f"townsend, ε = {power_of_ten(epsilon)}": Contender(task, "townsend", epsilon)
            for epsilon in EPSILONS
        }
    return {
        "direct summation": Contender(task, "direct"),
        "multilevel": Contender(task, "multilevel"),
    } | ours


def against_size(canvas: Canvas) -> Fields:
    for task, title in TITLES.items():
        times = {name: sweep(contender) for name, contender in contenders(task).items()}
        canvas.draw(f"time-{task}", "time", {"times": curves(times)}, task=title)
    rows = [
        [
            name,
            power_of_ten(ours.epsilon),
            f"{published:,}",
            crossover(sweep(ours), sweep(Contender(ours.task, "direct"))),
        ]
        for name, ours, published in CROSSOVERS
    ]
    return {
        "crossovers": table(["sum", "ε", "the paper's N", "our N"], rows),
        "repeated_seconds": str(REPEATED_SECONDS),
        "scheme_crossover": crossover(sweep(RECURSIVE), sweep(SINGLE)),
    }


def in_units() -> Fields:
    unit = float(subprocess.check_output(BUILD / "tests" / "bench" / "unit"))
    rows = []
    for size in UNIT_SIZES:
        times = [
            min(Contender("dht", "townsend", epsilon).seconds(size) for _ in range(PASSES))
            for epsilon in EPSILONS
        ]
        rows.append([f"{size:,}", *(f"{t * 1e3:.0f} ms = {t / unit:.1f} U" for t in times)])
    size, seconds = max(sweep(Contender("dht", "direct")).items())
    return {
        "unit": f"{unit * 1e3:.1f}",
        "units": table(["N", *(f"ε = {power_of_ten(e)}" for e in EPSILONS)], rows),
        "entry_nanoseconds": f"{seconds / size**2 * 1e9:.2f}",
    }


def against_terms(canvas: Canvas, chosen: dict[float, int]) -> Fields:
    """`chosen` is the M that the program takes at each of TERMS_EPSILONS."""
    times: dict[float, Curve] = {epsilon: {} for epsilon in TERMS_EPSILONS}
    for _ in range(TERMS_PASSES):
        for epsilon, curve in times.items():
            for m in TERMS:
                seconds = float(probe("terms", TERMS_SIZE, epsilon, m)[0][0])
                curve[m] = min(seconds, curve.get(m, seconds))

    blocks = {
        "times": curves({f"ε = {power_of_ten(e)}": curve for e, curve in times.items()}),
        "chosen": "\n".join(f"{m} {times[epsilon][m]}" for epsilon, m in chosen.items()),
    }
    canvas.draw("terms", "terms", blocks, N=f"{TERMS_SIZE:,}")
    rows = []
    for epsilon, curve in times.items():
        best = min(curve.values())
        good = [m for m in curve if curve[m] <= NEAR_BEST * best]
        ratio = curve[chosen[epsilon]] / best
        rows.append([power_of_ten(epsilon), str(chosen[epsilon]), f"{ratio:.2f}", str(good[0])])
    header = ["ε", "the paper's M", "its time over the best", "least M within 10% of the best"]
    return {"terms": table(header, rows)}
