"""The plain sums of Bessel functions, and their roots.

Each sum is within max(epsilon, 2e-15) Σ|c_n| of its exact value.
"""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _core, _notes, _options, _orders
from fasthankel._arrays import Array, RealArray
from fasthankel._elsewhere import PointPlan
from fasthankel._options import Options, PlanOptions, SumOptions, SumPlanOptions, problem_of
from fasthankel._plan import InvertiblePlan, Plan, admit

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Making a plan takes far longer than a short transform, so the plans of short ones are kept. Each
# stores at most its matrix, of 128 KiB.
_LONGEST_KEPT = 128
_MOST_KEPT = 32


@functools.lru_cache(_MOST_KEPT)
def _kept_plan(task: str, size: int, options: tuple[Any, ...], arguments: tuple[Any, ...]) -> Plan:
    problem = problem_of(task, Options, dict(options), n=size, **dict(arguments))
    return Plan(problem | {"executions": _options.MANY_EXECUTIONS})


def _resized(array: Array, axis: int, size: int, quiet: bool) -> Array:
    length = array.shape[axis]
    if size < length and not quiet:
        _notes.warn(_notes.Note("cut", f"size={size} cuts the input, which has {length} values"))
    admit("the padded input", 8 * size * _options.columns_of(array, axis))
    padding = [(0, max(size - length, 0) * (other == axis)) for other in range(array.ndim)]
    return np.pad(array, padding).take(np.arange(size), axis)


def _series(
    task: str,
    given: ArrayLike,
    axis: int,
    size: int | None,
    options: Mapping[str, Any],
    *arguments: tuple[str, Any],
) -> Array:
    array = _arrays.as_numbers(given, "the input")
    index = _arrays.axis_of(array, axis)
    if size is not None:
        array = _resized(array, index, _options.count("size", size), options.get("quiet", False))
    size = array.shape[index]
    if size <= _LONGEST_KEPT:
        try:
            return _kept_plan(task, size, tuple(options.items()), arguments)(array, axis=axis)
        except TypeError:
            pass  # a value that cannot be hashed, or an unknown keyword, which is refused below
    problem = problem_of(task, Options, options, n=size, **dict(arguments))
    return Plan(problem | {"vectors": _options.columns_of(array, index)}, axis)(array)


def dht(
    c: ArrayLike,
    order: float = 0,
    *,
    size: int | None = None,
    axis: int = -1,
    **options: Unpack[Options],
) -> Array:
    """The discrete Hankel transform: f_k = Σ c_n J_order(j_k j_n / j_(N+1)).

    j_n is the nth positive root of J_order. `size` is N: it pads `c` with zeros, or cuts it.
    help(fasthankel) lists the other keywords.
    """
    return _series("dht", c, axis, size, options, ("order", order))


def idht(
    f: ArrayLike,
    order: float = 0,
    *,
    size: int | None = None,
    axis: int = -1,
    **options: Unpack[Options],
) -> Array:
    """The c whose `dht` is f. It is the true inverse, at small N too."""
    return _series("idht", f, axis, size, options, ("order", order))


def schlomilch(
    c: ArrayLike,
    shift: float = 0,
    order: float = 0,
    *,
    size: int | None = None,
    axis: int = -1,
    **options: Unpack[Options],
) -> Array:
    """A Schlömilch series: f_k = Σ c_n J_order((n + shift) π k / N), for k and n from 1 to N."""
    return _series("schlomilch", c, axis, size, options, ("shift", shift), ("order", order))


def fourier_bessel(
    c: ArrayLike,
    roots: float | None = None,
    order: float = 0,
    *,
    size: int | None = None,
    axis: int = -1,
    **options: Unpack[Options],
) -> Array:
    """A Fourier-Bessel series: f_k = Σ c_n J_order(j_n k / N), for k and n from 1 to N.

    j_n is the nth positive root of J_roots, where `roots` is by default |order|.
    """
    return _series("fourier-bessel", c, axis, size, options, ("roots", roots), ("order", order))


def bessel_sum(
    omega: ArrayLike,
    c: ArrayLike,
    at: ArrayLike,
    order: ArrayLike = 0,
    *,
    paired: bool | None = None,
    axis: int = -1,
    **options: Unpack[SumOptions],
) -> Array:
    """f(r) = Σ c_n J_order(omega_n r) at each r of `at`, whose shape takes the place of `axis`.

    Points on both sides are any numbers from 0: unsorted, repeated or zero. A list of orders, and
    `at_unit`, are as in `transform`.
    """
    array, targets = _arrays.as_numbers(c, "c"), _arrays.as_numbers(at, "at")
    problem = problem_of("sum", SumOptions, options) | {
        **_orders.fields(order, _orders.pairs_off(order, paired, array, axis)),
        "points": _arrays.as_points(omega, "omega"),
        "at": _arrays.as_points(targets.ravel(), "at"),
    }
    axis = _arrays.axis_from_end(array, axis)
    problem["vectors"] = _options.columns_of(array, axis)
    return _arrays.shaped_like(Plan(problem, axis)(array), targets, axis)


def roots(order: float, n: int, *, boundary: str = "dirichlet") -> RealArray:
    """The first n positive roots of J_order.

    With boundary="neumann" they are the roots of its slope, and at order 0 the first is 0.
    """
    order, n = _options.real("order", order), _options.count("n", n)
    problem = problem_of("dht", Options, {}, order=order, n=max(n, 1), boundary=boundary)
    _core.memory(problem)  # which names any fault
    admit("the roots", 8 * n)
    found = np.empty(n)
    if n:
        _core.roots(order, found, problem["boundary"] == "neumann")
    return found


class DHT(InvertiblePlan):
    """A plan for `dht` of length n. `Plan` has its methods and its other keywords."""

    _inverse_task = "idht"

    def __init__(
        self, n: int, order: float = 0, *, axis: int = -1, **options: Unpack[PlanOptions]
    ) -> None:
        super().__init__(problem_of("dht", PlanOptions, options, n=n, order=order), axis)


class BesselSum(PointPlan):
    """A plan for `bessel_sum` on these points. `Plan` has its methods and its other keywords.

    A list of orders, and `paired`, are as in `Transform`.
    """

    def __init__(
        self,
        omega: ArrayLike,
        at: ArrayLike,
        order: ArrayLike = 0,
        *,
        paired: bool = False,
        axis: int = -1,
        **options: Unpack[SumPlanOptions],
    ) -> None:
        problem = problem_of("sum", SumPlanOptions, options) | _orders.fields(order, paired)
        points = {"points": _arrays.as_points(omega, "omega"), "at": _arrays.as_points(at, "at")}
        super().__init__(problem | points, axis)
