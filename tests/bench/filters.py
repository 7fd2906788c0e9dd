"""The electromagnetic recipe beside the published digital filters that libdlf holds.

Both sides apply matrices that were made beforehand, so a time is that of one more earth model. The
filters run as lagged convolutions, which share samples between outputs and end in a cubic spline;
and in the standard way, with samples for each output.
"""

import itertools
import timeit
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import libdlf
import numpy as np
from recipes import sounding
from scipy.interpolate import CubicSpline

from fasthankel import Transform
from support.markdown import table

TIMES = np.geomspace(1e-5, 1e-2, 31)
WAVENUMBERS, FREQUENCIES = (1e-5, 1), (1e-2, 1e9)  # the recipe's
GOALS = (1e-3, 1e-4, 1e-5)


class Stage(NamedTuple):
    name: str
    points: np.ndarray
    matrix: np.ndarray  # by point, then order, then output


def lagged(base: np.ndarray, weights: np.ndarray, at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    step = np.log(base[-1] / base[0]) / (len(base) - 1)
    count = int(np.ceil(np.log(at[-1] / at[0]) / step)) + 1
    lags = at[-1] * np.exp(-step * np.arange(count))
    points = base[0] / at[-1] * np.exp(step * np.arange(len(base) + count - 1))
    matrix = np.stack([np.pad(weights.T, [(j, count - 1 - j), (0, 0)]) for j in range(count)], -1)
    if count > 1:
        matrix = CubicSpline(-np.log(lags), matrix, axis=-1)(-np.log(at))
    return points, matrix / at


def standard(
    base: np.ndarray, weights: np.ndarray, at: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    blocks = np.einsum("on,ij->inoj", weights, np.diag(1 / at))
    return (base / at[:, None]).ravel(), blocks.reshape(-1, len(weights), len(at))


def published(kind: Any, kernels: list[str], at: np.ndarray) -> Iterator[Stage]:
    for name in kind.__all__:
        source = getattr(kind, name)
        if set(kernels) <= set(source.values):
            base, *weights = source()
            chosen = np.array([weights[source.values.index(kernel)] for kernel in kernels])
            for form in (lagged, standard):
                yield Stage(f"{name}, {form.__name__}", *form(base, chosen, at))


def ours(span: tuple[float, float], at: np.ndarray, **options: Any) -> Iterator[Stage]:
    for density in range(5, 17):
        points = np.geomspace(*span, round(density * np.log10(span[1] / span[0])) + 1)
        matrix = Transform(points, at, rule="log", **options).matrix()
        yield Stage(f"{len(points)} rows", points, matrix.T.reshape(len(points), -1, len(at)))


def model(space: Stage, time: Stage, factor: np.ndarray) -> Callable[[], np.ndarray]:
    factor = factor * np.exp(-2 * sounding.HEIGHT * space.points) / (2 * np.pi**2)
    to_space, to_time = space.matrix * factor[:, None, None], time.matrix[:, 0].T

    def decay() -> np.ndarray:
        samples = sounding.reflection(space.points, 1j * time.points[:, None]).imag
        return np.tensordot(to_time @ samples, to_space, 1)

    return decay


def samples(pair: tuple[Stage, Stage]) -> int:
    return len(pair[0].points) * len(pair[1].points)


def run(turns: int) -> None:
    """For each error, the pair of stages on each side that meets it with the fewest samples."""
    rows = []
    for offsets in (np.array([100.0]), np.geomspace(10, 300, 50)):
        exact = sounding.decay(TIMES, offsets)
        in_space = ours(WAVENUMBERS, offsets, order=[0, 1], power=2, tails=(0, "zero"))
        in_time = ours(
            FREQUENCIES, TIMES, order=1, dim=1, tails=(1, -0.5), scale=(np.pi / 2) ** 0.5
        )
        filters = (
            published(libdlf.hankel, ["j0", "j1"], offsets),
            published(libdlf.fourier, ["sin"], TIMES),
        )
        for side, stages, power in (("hankel", (in_space, in_time), 0), ("filters", filters, 2)):
            goals = list(GOALS)
            for space, time in sorted(itertools.product(*stages), key=samples):
                call = model(space, time, space.points**power)
                error = sounding.error(call(), exact)
                while goals and error <= goals[0]:
                    seconds = min(timeit.repeat(call, number=5, repeat=5 * turns)) / 5
                    figures = [samples((space, time)), f"{1e3 * seconds:.2f}", f"{error:.1e}"]
                    rows.append([len(offsets), goals.pop(0), side, space.name, time.name, *figures])
                if not goals:
                    break
            rows += [[len(offsets), goal, side, "not met", "", "", "", ""] for goal in goals]
    header = ["offsets", "goal", "side", "in space", "in time", "samples", "ms", "error"]
    print(table(header, sorted(rows, key=lambda row: row[:2])))
