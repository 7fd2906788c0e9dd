"""The Hankel transform of a function: the library's log rule on a ladder of grids.

Each grid is finer and wider than the last, and shares no point with it. So the errors of spacing,
of the ends and of rounding all differ from one to the next, and show in the results' spread.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fasthankel import _arrays, _core, _edges, _notes, _options, _orders
from fasthankel._arrays import Array, RealArray
from fasthankel._options import IntegralOptions, Problem
from fasthankel._plan import Call, Plan

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The first grid's points a decade, which resolve a Gaussian to 1e-14; and the decades by which it
# goes past 1/k at each end, which make the tails of e^-r/r right to that.
_FIRST_DENSITY = 32
_FIRST_MARGIN = 8
# A result is compared with those of this many grids before it. The first of them is half as dense.
# A function that grows gains rounding on finer grids, so the ladder must not climb faster.
_COMPARED = 5
_REFINEMENT = 2 ** (1 / _COMPARED)
# The last grid has 2,000 points a decade, over some 80 decades.
_GRIDS = 31
# This grid is the first that resolves the fading of f towards a limit or a break.
_FIRST_WITH_EDGES = 10
# The library's tables have no step below 1e-100 of their last point, so a grid spans at most these.
_MOST_DECADES = 96

# The estimate is this many times the spread, and this share of the value for the rounding that all
# grids have in common. With them no error on the tests' pairs was over half its estimate.
_SAFETY = 3.0
_COMMON_ROUNDING = 2e-14

# So many second differences keep only the waves that a grid can hardly carry. Below this share of
# the samples, those are the rounding of a formula.
_PASSES = 16
_SAMPLE_ROUNDING = 1e-13

# Rounding has the last word when this many grids have not halved the estimate, and roughness makes
# up less than this share of it.
_PATIENCE = 2 * _COMPARED
_SMOOTH = 0.01

# f has died away at this share of its peak, whatever power of r it is weighted by.
_DEAD = 1e-100

ALL_ZERO = _notes.Note(
    "all-zero", "the function is 0 at every r that was tried, so a narrow peak may be lost"
)


class Integral(NamedTuple):
    """What `integrate` returns. Both have the same shape."""

    values: Array
    errors: RealArray
    """An estimate of each value's absolute error."""


def _grid(decades: RealArray, rung: int) -> RealArray:
    """It reaches past 10^decades at both ends."""
    density = _FIRST_DENSITY * _REFINEMENT**rung
    margin = min(_FIRST_MARGIN + rung, (_MOST_DECADES - np.ptp(decades)) / 2)
    first = decades.min() - margin
    count = math.ceil((decades.max() + margin - first) * density)
    # The golden section keeps the grids' points apart, and off round numbers.
    offset = (rung + 1) * (math.sqrt(5) - 1) / 2 % 1
    # Powers of one number are geometric to the last bit, as 10**x for rounded x are not.
    return 10 ** (first + offset / density) * (10 ** (1 / density)) ** np.arange(count)


def sample(function: Callable[[RealArray], ArrayLike], r: RealArray, axis: int) -> Array:
    """With `axis` last."""
    with np.errstate(all="ignore"):  # at the far ends, what overflows or underflows is no news
        f = _arrays.as_numbers(function(r.copy()), "the function's result")
    if f.ndim == 0:
        return np.full(r.shape, f)
    if f.shape[_arrays.axis_of(f, axis)] != len(r):
        raise ValueError(
            f"the function must return a value for each r, along axis {axis}: for {len(r)} it "
            f"returned the shape {f.shape}"
        )
    return np.moveaxis(f, axis, -1)


def finite_part(r: RealArray, f: Array, needed: RealArray) -> slice:
    """A formula may break down far out, as sinh(r) / cosh(r)**2 does in inf / inf. Such an end is
    left out, if it is beyond the `needed` points or f has died away before it."""
    sizes = np.abs(f).reshape(-1, len(r)).max(axis=0, initial=0.0)
    is_finite = np.isfinite(sizes)
    middle = int(np.argmin(np.where(is_finite, np.abs(np.arange(len(r)) - len(r) // 2), len(r))))
    broken = np.flatnonzero(~is_finite)
    first = int(broken[broken <= middle].max(initial=-1)) + 1
    end = int(broken[broken >= middle].min(initial=len(r)))
    for outside, inside in ((first - 1, first), (end, end - 1)):
        if 0 <= outside < len(r) and needed[0] <= r[outside] <= needed[-1]:
            rest = sizes[:first] if outside < first else sizes[end:]
            is_dead = first < end and sizes[inside] <= _DEAD * sizes[first:end].max()
            if not is_dead or rest[np.isfinite(rest)].any():
                raise ValueError(f"the function is not finite at r = {r[outside]:.6g}")
    return slice(first, end)


def run(plan: Plan, call: Call, f: Array) -> Array:
    """For an f from `sample`. The result is laid out as the caller wants it."""
    return plan._run(call, np.moveaxis(f, -1, plan._axis), None)


def _roughness(plan: Plan, f: Array) -> RealArray:
    """The error that all grids may share: an edge or a ripple at a kr that none resolves yet.

    The library's estimate sees those, but allows for far more rounding than there is. So it is
    asked about the rough part of f alone.
    """
    rough, size = f, np.abs(f)
    for _ in range(_PASSES):
        rough = rough[..., 1:-1] / 2 - rough[..., :-2] / 4 - rough[..., 2:] / 4
        size = size[..., 1:-1] / 2 + size[..., :-2] / 4 + size[..., 2:] / 4
    padded = np.zeros(f.shape, f.dtype)
    padded[..., _PASSES:-_PASSES] = np.where(np.abs(rough) > _SAMPLE_ROUNDING * size, rough, 0)
    return np.abs(run(plan, _core.estimate, padded))


def _missed(found: Integral, rtol: float, atol: float) -> NDArray[np.bool_]:
    return found.errors > atol + rtol * np.abs(found.values)


def _frequencies(problem: Problem) -> tuple[RealArray, RealArray]:
    """The points k, and a product's b."""
    k = problem["at"]
    b = problem.get("times-at", k * problem.get("times-ratio", 1)) if "times" in problem else []
    return k, np.atleast_1d(b)


def decades_of(problem: Problem) -> RealArray:
    """Those of r around which the kernels turn."""
    both = np.concatenate(_frequencies(problem))
    return -np.log10(both[both > 0]) if both.any() else np.zeros(1)


def _fastest(problem: Problem) -> float:
    """A bound on the kernel's frequency in r. A window's may be twice k."""
    k, b = (points.max(initial=0) for points in _frequencies(problem))
    return float(k + b + k * (problem.get("kernel", "bessel") != "bessel"))


def climb(
    function: Callable[[RealArray], ArrayLike],
    problem: Problem,
    edges: RealArray,
    axis: int,
    tolerance: tuple[float, float],
) -> tuple[Integral, bool]:
    """The first result that meets the tolerance, or else the best; and whether f is always 0."""
    inner = edges[(edges > 0) & (edges < math.inf)]
    decades = np.r_[decades_of(problem), np.log10(inner)]
    if np.ptp(decades) > 60 or np.abs(decades).max() > 200:
        raise ValueError(
            "the grids cannot reach that far: each limit, break and 1 / point must be from 1e-200 "
            "to 1e200, and within 1e60 of the others. A point may be exactly 0"
        )
    frequency = _fastest(problem) * (2 * math.pi if problem.get("convention") == "cycles" else 1)
    needed = _grid(decades, 0)
    recent: deque[Array] = deque(maxlen=_COMPARED)
    best, least, stalled, refusal = None, math.inf, 0, None
    for rung in range(_FIRST_WITH_EDGES if len(inner) else 0, _GRIDS):
        r = _grid(decades, rung)
        share = _edges.far_share(r, edges)
        spacing = math.log(r[1] / r[0])
        nodes, factors = _edges.nodes(edges, spacing, frequency) if len(inner) else (inner, inner)
        sampled = sample(function, np.r_[r[share > 0], nodes], axis)
        f = np.zeros((*sampled.shape[:-1], len(r)), sampled.dtype)
        f[..., share > 0], near = np.split(sampled, [np.count_nonzero(share)], -1)
        finite = finite_part(r, f, needed)
        r, f = r[finite], f[..., finite] * share[finite]
        plan = Plan(problem | {"points": r, "vectors": _options.columns_of(f, -1)}, axis)
        try:
            values = run(plan, _core.execute, f)
        except ValueError as error:  # a tail diverges or is too steep, perhaps only on this grid
            refusal = error
            recent.clear()
            continue
        if len(nodes):
            finite = finite_part(nodes, near, nodes)
            rule = {"points": nodes[finite], "rule": "trapezoid", "tails": "zero"}
            near = near[..., finite] * factors[finite]
            values += run(Plan(problem | rule, axis), _core.execute, near)
        if not values.size:
            return Integral(values, np.abs(values)), False
        if len(recent) == _COMPARED and sampled.any():
            spread = np.abs(np.array(recent) - values).max(axis=0)
            rough = _roughness(plan, f)
            errors = np.maximum(_SAFETY * spread + _COMMON_ROUNDING * np.abs(values), rough)
            found = Integral(values, errors)
            missed = _missed(found, *tolerance)
            if not missed.any():
                return found, False
            worst = float(errors[missed].max())
            stalled = 0 if worst < least / 2 or rough.max() > _SMOOTH * worst else stalled + 1
            if best is None or worst < least:
                best, least = found, worst
            if stalled == _PATIENCE:
                break
        recent.append(values)
    if best is None and refusal:
        raise refusal
    return best or Integral(values, np.abs(values)), best is None


def axis_of_points(values: Array, problem: Problem, axis: int) -> int:
    """From the end, in results for a function whose r lie along `axis`."""
    outputs, inputs = _orders.blocks_of(problem)
    return _arrays.axis_from_end(values, axis + (len(outputs) - len(inputs)) * (axis >= 0))


def warn_of_shortfall(
    found: Integral, k: RealArray, axis: int, tolerance: tuple[float, float], advice: str
) -> None:
    missed = _missed(found, *tolerance)
    if not missed.any():
        return
    worst = np.unravel_index(np.argmax(np.where(missed, found.errors, -1)), missed.shape)
    error, value = found.errors[worst], abs(found.values[worst])
    text = (
        f"the tolerance is not met at {missed.sum()} of {missed.size} points: at "
        f"{k[worst[axis]]:.6g} the error may be {error:.2g}, in a value of {value:.2g}. "
        f"If that will do, write atol={2 * error:.0e}. If f has a jump, a kink or a singularity, "
        f"{advice}"
    )
    _notes.warn(_notes.Note("tolerance", text, {"atol": float(f"{2 * error:.0e}")}))


def integrate(
    function: Callable[[RealArray], ArrayLike],
    at: ArrayLike,
    rtol: float = 1e-10,
    *,
    atol: float = 0,
    range: Sequence[float | None] | None = None,
    breaks: ArrayLike = (),
    order: ArrayLike = 0,
    paired: bool = False,
    axis: int = -1,
    **options: Unpack[IntegralOptions],
) -> Integral:
    """F(k) = ∫ function(r) J_order(kr) r dr from 0 to infinity, at each k of `at`.

        values, errors = integrate(lambda r: np.exp(-r), k)

    The function takes an array of r, and returns real or complex values along `axis`. It is sampled
    on logarithmic grids, ever finer and wider, until each error is within atol + rtol |value|. If
    that fails, the best result comes with a HankelWarning. An integral that does not converge at
    infinity is summed in Abel's sense: 1/r gives 1/k.

    range=(A, B) integrates from A to B only; either may be None. `breaks` lists the r at which f
    jumps or kinks, or is singular as 1/sqrt or log is. f is never called at them, or at a limit.

    `dim`, `convention`, `power`, `output_power`, `phase` and the other kernels' keywords are those
    of `transform`. A list of orders gives the results an axis for it, just before `axis`. With
    paired=True the function's values have that axis already, and each goes to its own order.
    """
    rtol, atol = _options.tolerance(rtol, atol)
    targets = _arrays.as_numbers(at, "at")
    k = _arrays.as_points(_arrays.flat_points(targets, options.get("bins")), "at")
    problem = _options.problem_of("transform", IntegralOptions, options, rule="log", tails="power")
    problem |= _orders.fields(order, paired) | {"at": k}
    found, is_zero = climb(function, problem, _edges.read(range, breaks), axis, (rtol, atol))
    axis = axis_of_points(found.values, problem, axis)
    if is_zero and not options.get("quiet"):
        _notes.warn(ALL_ZERO)
    elif not options.get("quiet"):
        warn_of_shortfall(found, k, axis, (rtol, atol), "list its r in breaks")
    return Integral(*(_arrays.shaped_like(x, targets, axis) for x in found))
