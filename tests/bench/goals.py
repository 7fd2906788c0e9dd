"""The jobs that the benchmark times, and the figure that each should reach."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bench import correlation, inputs, peers, timing
from bench.timing import Cost
from compat.releases import RELEASES
from support.program import BINARY, instruction_sets

MILLION = 2**20
PRIME = 1_048_573


@dataclass(frozen=True)
class Task:
    what: str
    points: int
    job: timing.Job


@dataclass(frozen=True)
class Command:
    """A job of the program's. Its input files are made when it first runs."""

    arguments: Callable[[], list[object]]
    to: str = "f64"
    threads: int = 1
    simd: str | None = None

    def __call__(self, binary: Path = BINARY) -> Cost:
        return timing.hankel(
            *self.arguments(), to=self.to, threads=self.threads, simd=self.simd, binary=binary
        )


def _dht(
    what: str,
    *options: object,
    size: int = MILLION,
    task: str = "dht",
    threads: int = 1,
    simd: str | None = None,
) -> Task:
    job = Command(lambda: [task, *options, inputs.coefficients(size)], threads=threads, simd=simd)
    return Task(what, size, job)


def _sum(what: str, layout: str, size: int, *options: str) -> Task:
    def arguments() -> list[object]:
        table, at = inputs.scattered_points(layout, size)
        return ["sum", *options, "--at", at, table]

    return Task(what, size, Command(arguments))


def _logarithmic(what: str, size: int) -> Task:
    def arguments() -> list[object]:
        table, at = inputs.logarithmic_table(size)
        return ["transform", "--tails", "power", "--at", at, table]

    return Task(what, size, Command(arguments))


def _correlation(what: str, job: timing.Job) -> Task:
    return Task(what, correlation.ROWS, job)


def _finufft(epsilon: float) -> Task:
    what = f"one FINUFFT type-3 call, tolerance {epsilon:g}"
    return Task(what, MILLION, lambda: peers.finufft_type3(MILLION, epsilon)[0])


def _released_dht() -> Cost:
    return timing.hankel("dht", inputs.coefficients(MILLION), binary=RELEASES[-1].tree / "hankel")


def _pyhank_columns() -> Cost:
    return peers.pyhank_qdht(np.load(inputs.complex_columns(2000, 400)))[0]


_TO_NYQUIST = f"lin:0:{math.pi}:{10**6}"
_text = Command(lambda: ["dht", inputs.coefficients(MILLION, "txt")], to="text")
_reading = Command(lambda: ["sum", "--at", "lin:0:1:2", inputs.text_table(MILLION)])
_columns = Command(lambda: ["qdht", inputs.complex_columns(2000, 400)], to="npy")
_transform = Command(
    lambda: ["transform", "-e", 1e-12, "--at", _TO_NYQUIST, inputs.even_table(10**6)]
)
_spectrum = Command(lambda: ["transform", "--dim", 3, inputs.power_spectrum()], to="text")
_MULTIPOLES = f"--dim 3 --tails power --order 0:{correlation.LAST_ORDER} --at log:1:200:200".split()
_orders = Command(
    lambda: ["transform", *_MULTIPOLES, "--vectors", 2, inputs.wiggly_spectrum(correlation.ROWS)],
    to="text",
)

# Unless it says otherwise a task is `dht -j 1` of 2^20 raw doubles, order 0, epsilon 1e-15.
TASKS = {
    "dht": _dht("dht, N = 2^20"),
    "1e-12": _dht("-e 1e-12", "-e", 1e-12),
    "1e-8": _dht("-e 1e-8", "-e", 1e-8),
    "schlomilch": _dht("schlomilch", task="schlomilch"),
    "fourier-bessel": _dht("fourier-bessel", task="fourier-bessel"),
    "finufft": _finufft(1e-15),
    "finufft-1e-12": _finufft(1e-12),
    "finufft-1e-8": _finufft(1e-8),
    "prime": _dht(f"N = {PRIME:,}, a prime", size=PRIME),
    "order-10": _dht("--order 10", "--order", 10),
    "order-100": _dht("--order 100", "--order", 100),
    "order-200": _dht("--order 200", "--order", 200),
    "order-1000": _dht("--order 1000", "--order", 1000),
    "order-10000": _dht("--order 10000", "--order", 10_000),
    "order-threads": _dht("--order 1000 -j 2", "--order", 1000, threads=2),
    "order-tenfold": _dht("--order 1000, N = 10 x 2^20", "--order", 1000, size=10 * MILLION),
    "order-small": _dht("--order 10000, N = 1,000", "--order", 10_000, size=1000),
    "order-0-released": Task("dht, N = 2^20, by the last release", MILLION, _released_dht),
    "threads": _dht("-j 2", threads=2),
    "tenfold": _dht("N = 10 x 2^20", size=10 * MILLION),
    "small": _dht("N = 1,000", size=1000),
    "text": Task("text in, text out", MILLION, _text),
    "reading": Task("2^20 rows of five numbers as text, summed at two points", MILLION, _reading),
    **{simd: _dht(f"HANKEL_SIMD={simd}", simd=simd) for simd in instruction_sets()},
    "check": _dht("--check", "--check"),
    "direct": _dht("--method direct, N = 8,192", "--method", "direct", size=8192),
    "townsend": _dht("--method townsend, N = 16,384", "--method", "townsend", size=16_384),
    "idht": _dht("idht", task="idht"),
    "qdht": _dht("qdht", "-q", task="qdht"),
    "iqdht": _dht("iqdht", "-q", task="iqdht"),
    "wall": _dht("qdht --boundary neumann", "-q", "--boundary", "neumann", task="qdht"),
    "wall-back": _dht("iqdht --boundary neumann", "-q", "--boundary", "neumann", task="iqdht"),
    "sum": _sum("sum, 2^20 random points a side, products to pi 2^20", "unsorted", MILLION),
    "decades": _sum("sum, 8,192 points a side over 12 decades", "decades", 8192),
    "decades-direct": _sum("the same, --method direct", "decades", 8192, "--method", "direct"),
    "columns": Task("qdht, 400 complex columns, N = 2,000", 800_000, _columns),
    "columns-pyhank": Task("the same by pyhank, set-up and transform", 800_000, _pyhank_columns),
    "transform": Task("transform, 10^6 even rows to 10^6 points, -e 1e-12", 10**6, _transform),
    "spectrum": Task("transform --dim 3, 3,000 log-spaced rows of text", 3000, _spectrum),
    "orders": _correlation("transform --order 0:1000 of that spectrum, at 200 points", _orders),
    "orders-mcfit": _correlation("mcfit's loop over them", correlation.many_orders_by_mcfit),
    "log": _logarithmic("transform --tails power, 10^6 rows over 12 decades to 10^6 points", 10**6),
    "log-mcfit": Task(
        "the same by mcfit, with no tails", 10**6, lambda: correlation.long_table_by_mcfit(10**6)
    ),
    "log-tenth": _logarithmic("the same with 10^5 rows and points", 10**5),
    "huge": _dht("N = 10^8 with --check", "--check", size=10**8),
}
# These run only when named.
SLOW = {"huge"}


@dataclass(frozen=True)
class Goal:
    """`task` costs at most `limit` of `unit`: U, s, bytes a point, GiB, or another task's time."""

    task: str
    limit: float
    unit: str

    def figure(self, costs: dict[str, Cost], u: float) -> float:
        cost = costs[self.task]
        if self.unit in TASKS:
            return cost.seconds / costs[self.unit].seconds
        return {
            "U": cost.seconds / u,
            "s": cost.seconds,
            "bytes a point": cost.peak_bytes / TASKS[self.task].points,
            "GiB": cost.peak_bytes / 2**30,
        }[self.unit]


GOALS = [
    Goal("dht", 12, "U"),
    Goal("dht", 250, "bytes a point"),
    Goal("dht", 0.5, "finufft"),
    Goal("1e-12", 9, "U"),
    Goal("1e-12", 0.5, "finufft-1e-12"),
    Goal("1e-8", 7, "U"),
    Goal("1e-8", 0.5, "finufft-1e-8"),
    Goal("schlomilch", 1, "dht"),
    Goal("fourier-bessel", 1, "dht"),
    Goal("prime", 1.25, "dht"),
    Goal("order-10", 2, "dht"),
    *(Goal(f"order-{order}", 1.8, "order-0-released") for order in (100, 200, 1000, 10_000)),
    *(Goal(f"order-{order}", 130, "bytes a point") for order in (100, 200, 1000, 10_000)),
    Goal("order-threads", 1 / 1.5, "order-1000"),
    Goal("order-tenfold", 13, "order-1000"),
    Goal("order-small", 2, "U"),
    Goal("threads", 1 / 1.5, "dht"),
    Goal("tenfold", 13, "dht"),
    Goal("tenfold", 160, "bytes a point"),
    Goal("huge", 24, "GiB"),
    Goal("small", 0.5, "U"),
    Goal("text", 2.5, "dht"),
    *([Goal("avx2", 1.6, "avx512")] if "avx512" in TASKS else []),
    Goal("direct", 40, "U"),
    Goal("townsend", 400, "U"),
    Goal("wall", 3, "qdht"),
    Goal("wall-back", 3, "iqdht"),
    Goal("sum", 60, "U"),
    Goal("columns", 0.5, "columns-pyhank"),
    Goal("transform", 300, "U"),
    Goal("spectrum", 1, "s"),
    Goal("orders", 0.25, "orders-mcfit"),
    Goal("log", 30, "U"),
    Goal("log", 0.8, "log-mcfit"),
    Goal("log", 300, "bytes a point"),
    Goal("log", 13, "log-tenth"),
]
