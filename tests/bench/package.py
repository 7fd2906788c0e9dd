"""The Python package beside the packages that it stands in for, on one thread of this process."""

import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import mcfit
import numpy as np
import pyhank
import scipy.fft

import fasthankel
from bench import inputs
from support.markdown import table

warnings.filterwarnings("ignore", "use backend='jax'")  # mcfit's, since JAX is installed

Call = Callable[[], object]

# A turn lasts about this long, and no less than one call.
TURN_SECONDS = 0.03
SPECTRUM_ROWS = 3000
SHORT = 16


class Match(NamedTuple):
    job: str
    ours: Call
    peer: str
    theirs: Sequence[Call]  # the peer's best counts
    goal: float | None


def seconds_a_call(call: Call, count: int) -> float:
    start = time.perf_counter()
    for _ in range(count):
        call()
    return (time.perf_counter() - start) / count


def best_times(match: Match, turns: int) -> tuple[float, float]:
    calls = [match.ours, *match.theirs]
    for call in calls:
        call()
    counts = [max(1, round(TURN_SECONDS / seconds_a_call(call, 1))) for call in calls]
    times = [list(map(seconds_a_call, calls, counts)) for _ in range(turns)]
    ours, *theirs = np.min(times, axis=0)
    return ours, min(theirs)


def round_trip(plan: fasthankel.QDHT, peer: Any, vectors: int) -> Match:
    size = len(plan.r)
    rows = np.exp(-np.outer(np.linspace(1, 2, vectors) + 0.5j, plan.r**2)).squeeze()
    columns = np.ascontiguousarray(rows.T)
    theirs = [lambda: peer.iqdht(peer.qdht(columns, axis=0), axis=0)]
    if vectors > 1:
        theirs.append(lambda: peer.iqdht(peer.qdht(rows, axis=1), axis=1))
    job = f"`QDHT` forward and back, N = {size}, {vectors} complex"
    return Match(job, lambda: plan.inverse(plan(rows)), "pyhank", theirs, 1 if vectors > 1 else 0.5)


def spectrum() -> Match:
    k, power = np.fromfile(inputs.wiggly_spectrum(SPECTRUM_ROWS)).reshape(2, SPECTRUM_ROWS)
    peer = mcfit.P2xi(k, lowring=True)
    plan = fasthankel.Transform(k, peer.y, dim=3, convention="inverse-fourier", tails="power")
    job = f"`Transform`, P(k) of {SPECTRUM_ROWS} rows"
    theirs = [lambda: peer(power, extrap=True)]
    return Match(job, lambda: plan(power), "mcfit", theirs, 1)


def matches() -> Iterator[Match]:
    for size in (256, 1024, 4096):
        plan = fasthankel.QDHT(size, radius=10)
        peer = pyhank.HankelTransform(0, max_radius=10.0, n_points=size)
        yield from (round_trip(plan, peer, vectors) for vectors in (1, 256))
    yield spectrum()
    x, short = np.linspace(0, 1, SHORT), fasthankel.DHT(SHORT)
    fft = [lambda: scipy.fft.fft(x)]
    yield Match(f"`DHT`, N = {SHORT}", lambda: short(x), "scipy.fft.fft", fft, 2)
    yield Match(f"`dht`, N = {SHORT}", lambda: fasthankel.dht(x), "scipy.fft.fft", fft, 2)


def run(turns: int) -> None:
    compare(matches(), turns)


def compare(jobs: Iterable[Match], turns: int) -> None:
    rows = []
    for match in jobs:
        ours, theirs = best_times(match, turns)
        verdict = "" if not match.goal else "met" if ours <= match.goal * theirs else "MISSED"
        times = [f"{1e6 * ours:,.1f}", match.peer, f"{1e6 * theirs:,.1f}", f"{ours / theirs:.2f}"]
        rows.append([match.job, *times, match.goal or "", verdict])
    print(table(["job", "µs", "peer", "its µs", "ratio", "goal, at most", "verdict"], rows))
