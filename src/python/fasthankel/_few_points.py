"""The search behind `Transform.for_function`: a coarse, short logarithmic grid for a function.

`integrate` gives the right result. The first of ever finer wide grids that agrees with it is cut at
both ends as far as the result allows. With zero tails the log rule's weights do not depend on f, as
in a digital filter, so the grid serves like functions too.
"""

from __future__ import annotations

import bisect
import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _core, _edges, _integrate, _notes, _options
from fasthankel._arrays import Array, RealArray
from fasthankel._options import Problem
from fasthankel._plan import Plan

# The grids' points a decade, and the decades by which they go past 1/k at each end.
_DENSITIES = 8 * 2 ** (np.arange(49) / 6)
_MARGIN = 16
_FEWEST_POINTS = 16
# The error of a grid's spacing, and that of each end, may take this share of the tolerance. The
# rest is left for other functions.
_SHARE = 0.1
# Each end goes on by this factor in r, for functions of another scale.
_OTHER_SCALES = 3.0

# The largest error of a result over what is allowed, from some samples.
Excess = Callable[[RealArray, Array], float]


def _cut(r: RealArray, f: Array, excess: Excess) -> slice:
    """The points that the result needs, and a margin. Each end is found by bisection."""
    most = excess(r, f) + _SHARE

    def suffices(part: slice) -> bool:
        return excess(r[part], f[..., part]) <= most

    firsts = range(len(r) - _FEWEST_POINTS)
    first = bisect.bisect(firsts, False, key=lambda i: not suffices(slice(i, None))) - 1
    ends = range(max(first, 0) + _FEWEST_POINTS, len(r))
    most += _SHARE
    end = ends.start + bisect.bisect(ends, False, key=lambda i: suffices(slice(max(first, 0), i)))
    margin = math.ceil(math.log(_OTHER_SCALES, r[1] / r[0]))
    return slice(max(first - margin, 0), end + margin)


def find(
    function: Callable[[RealArray], ArrayLike],
    problem: Problem,
    axis: int,
    tolerance: tuple[float, float],
    quiet: bool,
) -> RealArray:
    """For a problem with no points, rule or tails."""
    k, (rtol, atol) = problem["at"], tolerance
    problem = problem | {"rule": "log", "executions": 1}
    (right, doubt), is_zero = _integrate.climb(
        function,
        problem | {"tails": "power"},
        _edges.read(None, ()),
        axis,
        (_SHARE * rtol, _SHARE * atol),
    )
    # No grid can be asked to be much better than the result that it is judged by.
    wanted = atol + rtol * np.abs(right)
    allowed = np.where(wanted > 2 * doubt, wanted - doubt, doubt / _SHARE + np.finfo(float).tiny)

    def errors(r: RealArray, f: Array) -> RealArray:
        rows = {"points": r, "tails": "zero", "vectors": _options.columns_of(f, -1)}
        return np.abs(_integrate.run(Plan(problem | rows, axis), _core.execute, f) - right)

    def excess(r: RealArray, f: Array) -> float:
        with np.errstate(over="ignore"):
            return float((errors(r, f) / allowed).max(initial=0))

    def sample(density: float, offset: float) -> tuple[RealArray, Array]:
        decades = _integrate.decades_of(problem)
        first, last = decades.min(), decades.max()
        count = math.ceil((last - first + 2 * _MARGIN) * density)
        r = 10 ** (first - _MARGIN + offset / density) * (10 ** (1 / density)) ** np.arange(count)
        f = _integrate.sample(function, r, axis)
        finite = _integrate.finite_part(r, f, 10 ** np.array([first, last], float))
        return r[finite], f[..., finite]

    best = (math.inf, _DENSITIES[0])
    for density in _DENSITIES:
        # An error of spacing may vanish by chance, but hardly also a quarter of a step on.
        worst = excess(*sample(density, 0.3))
        if worst <= _SHARE:
            worst = max(worst, excess(*sample(density, 0.55)))
        if worst <= _SHARE or worst < best[0] / 2:
            best = (worst, density)
        if worst <= _SHARE:
            break
    r, f = sample(best[1], 0.3)
    part = _cut(r, f, excess)
    if excess(r[part], f[..., part]) <= excess(r, f) + 3 * _SHARE:
        r, f = r[part], f[..., part]
    error = doubt + errors(r, f)
    if is_zero and not quiet:
        _notes.warn(_integrate.ALL_ZERO)
    elif not quiet and (error > wanted).any():
        # With this floor, the atol that the warning advises is within easy reach.
        found = _integrate.Integral(right, np.maximum(error, doubt / _SHARE))
        advice = "use integrate, and list its r in breaks"
        along = _integrate.axis_of_points(right, problem, axis)
        _integrate.warn_of_shortfall(found, k, along, tolerance, advice)
    return r
