"""Seeded tables of round profiles and their projections, and how the notes and estimates do on
them. `make survey` prints the table of docs/abel.md."""

import warnings
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy import exp
from scipy import special

import fasthankel

Profile = Callable[[np.ndarray], np.ndarray]

# The method's constants were set on the first profiles and grids. Each has a shape from 0 to 1.
PROFILES = (
    (
        lambda r, a: exp(-(r**2)) * (1 + 3 * a * r**2),
        lambda r, a: (1 + r**2) ** (-1.5 - 2 * a),
        lambda r, a: exp(-(((r - 2) / (0.3 + a)) ** 2)) + exp(-(((r + 2) / (0.3 + a)) ** 2)),
        lambda r, a: exp(-(1 + a) * r),
    ),
    (
        lambda r, a: 4 * exp(-(2 + a) * r) / (1 + exp(-(2 + a) * r)) ** 2,
        lambda r, a: exp(-(r**2) / 4) * np.cos((1 + 3 * a) * r),
        lambda r, a: special.expit((2 - r) * (2 + 4 * a)) * special.expit((2 + r) * (2 + 4 * a)),
        lambda r, a: 1 / (1 + r**4) + a * exp(-4 * r**2),
        lambda r, a: (1 + r) ** (-3 - 2 * a),
        lambda r, a: exp(-((r / (1 + a)) ** 4)),
    ),
)
# From even places in [0, 1], and random numbers.
GRIDS = (
    (
        lambda u, random: u,
        lambda u, random: (u + u[1] / 2) / (1 + u[1] / 2),
        lambda u, random: 10 ** (random.uniform(2, 4) * (u - 1)),
        lambda u, random: u + u[1] * np.r_[0, random.uniform(-0.4, 0.4, len(u) - 1)],
    ),
    (
        lambda u, random: np.sin(np.pi * u / 2),
        lambda u, random: u**2,
        lambda u, random: np.sinh(4 * u) / np.sinh(4),
        lambda u, random: np.interp(u, [0, 0.6, 1], [0, 0.25, 1]),
        lambda u, random: special.jn_zeros(0, len(u)) / (np.pi * len(u)),
        lambda u, random: np.sort(random.uniform(size=len(u))),
    ),
)


def projection(f: Profile, y: np.ndarray) -> np.ndarray:
    """Along the line of sight, by Gauss's rule on spans that are short where f has any detail."""
    cuts = np.r_[
        0, np.geomspace(1e-7, 0.25, 16), np.arange(0.5, 12, 0.25), 12 * 2.0 ** np.arange(28)
    ]
    nodes, weights = special.roots_legendre(12)
    half = np.diff(cuts)[:, None] / 2
    z = (cuts[:-1, None] + half * (1 + nodes)).ravel()
    return 2 * f(np.hypot(y[:, None], z)) @ (half * weights).ravel()


class Case(NamedTuple):
    task: Any
    r: np.ndarray
    given: np.ndarray
    exact: np.ndarray
    options: dict[str, Any]


class Outcome(NamedTuple):
    """The sizes are the largest at any row, over the result's peak."""

    error: float
    estimate: float
    notes: list[Any]


def cases(family: int, count: int) -> Iterator[Case]:
    for seed in range(count):
        random = np.random.default_rng([seed, family, 2])
        profile = PROFILES[family][random.integers(len(PROFILES[family]))]
        grid = GRIDS[family][random.integers(len(GRIDS[family]))]
        rows, end, shape = (
            int(20 * 20 ** random.uniform()),
            2 * 8 ** random.uniform(),
            random.uniform(),
        )
        r = np.asarray(end * grid(np.linspace(0, 1, rows), random))
        f, p = profile(r, shape), projection(lambda x: profile(x, shape), r)  # noqa: B023
        options = {"tails": ("origin", "power")} if seed % 4 > 1 else {}
        yield (
            Case(fasthankel.iabel, r, p, f, options)
            if seed % 2
            else Case(fasthankel.abel, r, f, p, options)
        )


def outcome(case: Case, **more: Any) -> Outcome:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found, estimate = case.task(case.r, case.given, estimate=True, **case.options | more)
    peak = np.abs(case.exact).max()
    notes = [one.message for one in caught]
    return Outcome(np.abs(found - case.exact).max() / peak, estimate.max() / peak, notes)


def survey(family: int, count: int) -> dict[str, tuple[int, int]]:
    """For each failure, how many tables show it, and how many could."""
    seen: dict[str, list[bool]] = {
        "off by 0.1%, with no note": [],
        "off by 2%, with no note": [],
        "right to 1e-5, with a note": [],
        "the estimate is under half the error": [],
        "the advice, followed to the letter, doubles the error": [],
        "a fitted tail is refused": [],
    }
    missed, badly_missed, needless, low, harmful, refused = seen.values()
    for case in cases(family, count):
        try:
            found = outcome(case)
        except ValueError:
            refused.append(True)
            continue
        refused += [False] * bool(case.options)
        missed += [not found.notes] * bool(found.error > 1e-3)
        badly_missed += [not found.notes] * bool(found.error > 0.02)
        needless += [bool(found.notes)] * bool(found.error < 1e-5)
        low += [bool(found.estimate < found.error / 2)] * bool(found.error > 1e-12)
        for cure in [note.cure for note in found.notes if note.cure][:1]:
            harmful.append(bool(outcome(case, **cure).error > 2 * found.error))
    return {name: (sum(flags), len(flags)) for name, flags in seen.items()}


if __name__ == "__main__":
    first, second = survey(0, 2000), survey(1, 2000)
    for name in first:
        print("| {} | {} of {} | {} of {} |".format(name, *first[name], *second[name]))
