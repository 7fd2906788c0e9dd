"""Error against N, and how far the DHT is from being its own inverse."""

import subprocess

import numpy as np
from scipy.special import j1

from accuracy.judge import transform
from paper.speed import EPSILONS, TITLES
from paper.tools import TOOLS, Canvas, Curve, Fields, curves, power_of_ten, table
from reference import fitted
from reference.problems import Problem, spread
from support.program import instruction_sets

FLOOR = 2e-14
SIZES = [2**power for power in range(4, 15)]
# Errors are taken in this many rows, for one Gaussian vector and for this many unit vectors.
ROWS = 32
UNIT_VECTORS = 16
# The last entry of each matrix, which has the largest phase, must be this close to Arb's.
QUAD_TOLERANCE = 1e-28

INVERSE_SIZES = [2**power for power in range(17)]


def townsend(problem: Problem, vectors: np.ndarray, epsilon: float = 1e-15) -> np.ndarray:
    options = "--method", "townsend", "-e", epsilon
    return transform(problem, vectors, *options, simd=instruction_sets()[0])


def gaussians(size: int) -> np.ndarray:
    return np.random.default_rng(size).standard_normal((1, size))


def quad(problem: Problem, vectors: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """The sums in quadruple precision, as high and low parts, each with one vector a row."""
    command = list(map(str, [TOOLS / "quad", problem.task, problem.size, len(vectors), *rows]))
    sums = np.frombuffer(subprocess.check_output(command, input=vectors.tobytes()))
    return np.moveaxis(sums.reshape(len(vectors), len(rows), 2), 2, 0)


def relative_errors(problem: Problem) -> dict[tuple[str, float], float]:
    """The largest error over the 1-norm, for each kind of vector and each epsilon."""
    size = problem.size
    every, rows = np.arange(1, size + 1), spread(size, ROWS)
    c = gaussians(size)
    units = 1.0 * (spread(size, UNIT_VECTORS)[:, np.newaxis] == every)
    sums, entries = quad(problem, c, rows), quad(problem, units, every)

    high, low = entries[:, -1, -1]
    if not abs(problem.exact_entry(size, size) - high - low) < QUAD_TOLERANCE:
        raise ArithmeticError(f"{problem}: libquadmath and Arb disagree")

    errors = {}
    for epsilon in EPSILONS:
        f = townsend(problem, np.vstack([c, units]), epsilon)
        norm = np.abs(c).sum()
        errors["Gaussian", epsilon] = np.abs(f[:1, rows - 1] - sums[0] - sums[1]).max() / norm
        errors["unit", epsilon] = np.abs(f[1:] - entries[0] - entries[1]).max()
    return errors


def against_size(canvas: Canvas) -> Fields:
    blocks, rows = {}, []
    for panel, (task, title) in enumerate(TITLES.items()):
        errors = {size: relative_errors(Problem(task, 0, size)) for size in SIZES}
        by_kind = {
            (kind, epsilon): {size: errors[size][kind, epsilon] for size in SIZES}
            for epsilon in EPSILONS
            for kind in ("unit", "Gaussian")
        }
        blocks[f"errors{panel}"] = curves({f"{k} {e}": curve for (k, e), curve in by_kind.items()})
        for kind in ("Gaussian", "unit"):
            worst = (max(by_kind[kind, epsilon].values()) for epsilon in EPSILONS)
            rows.append([title, kind, *(f"{error:.1e}" for error in worst)])
    bounds = [f"{max(epsilon, FLOOR):.1e}" for epsilon in EPSILONS]
    rows.append(["the bound", "any", *bounds])

    words = {
        "tasks": " ".join(f'"{title}"' for title in TITLES.values()),
        "epsilons": " ".join(map(power_of_ten, EPSILONS)),
        "bounds": " ".join(bounds),
    }
    canvas.draw("error", "error", blocks, 1000, least=FLOOR, **words)
    header = ["sum", "vectors", *(f"ε = {power_of_ten(epsilon)}" for epsilon in EPSILONS)]
    return {
        "errors": table(header, rows),
        "error_rows": str(ROWS),
        "error_units": str(UNIT_VECTORS),
        "quad_tolerance": str(QUAD_TOLERANCE),
        "error_size": f"{SIZES[-1]:,}",
    }


def self_inverse(canvas: Canvas) -> Fields:
    formula: Curve = {}
    refined: Curve = {}
    for size in INVERSE_SIZES:
        dht, c = Problem("dht", 0, size), gaussians(size)
        *roots, last = fitted.roots(0, np.arange(1, size + 2)).high
        v = 2 / j1(np.array(roots)) ** 2
        formula[size] = np.abs(townsend(dht, v * townsend(dht, v * c)) / last**2 - c).max()
        refined[size] = np.abs(townsend(Problem("idht", 0, size), townsend(dht, c)) - c).max()

    named = {"by the paper's self-inverse relation": formula, "by idht, which refines it": refined}
    canvas.draw("inverse", "inverse", {"errors": curves(named)})
    best = min(formula, key=lambda size: formula[size])
    return {
        "inverse_first": f"{formula[INVERSE_SIZES[0]]:.1e}",
        "inverse_best": f"{formula[best]:.1e}",
        "inverse_best_size": f"{best:,}",
        "inverse_last": f"{formula[INVERSE_SIZES[-1]]:.1e}",
        "inverse_last_size": f"{INVERSE_SIZES[-1]:,}",
        "refined_worst": f"{max(refined.values()):.1e}",
    }
