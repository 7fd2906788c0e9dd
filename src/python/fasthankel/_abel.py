"""The Abel transform and its inverse."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _options
from fasthankel._arrays import Array, RealArray
from fasthankel._options import Hints, Options, Problem
from fasthankel._table_plan import TablePlan

if TYPE_CHECKING:
    from typing_extensions import Unpack


class AbelOptions(Options, total=False):
    tails: str | float | Sequence[str | float] | None
    subtract: float | str
    resolution: float


class AbelPlanOptions(AbelOptions, Hints, total=False):
    pass


def _problem(
    task: str, r: ArrayLike, at: ArrayLike | None, known: type, options: Mapping[str, Any]
) -> Problem:
    points = _arrays.as_points(r, "r" if task == "abel" else "y")
    targets = points if at is None else _arrays.as_points(at, "at")
    return _options.problem_of(task, known, options) | {"points": points, "at": targets}


def _once(
    task: str,
    r: ArrayLike,
    f: ArrayLike,
    at: ArrayLike | None,
    sigma: ArrayLike | None,
    estimate: bool,
    axis: int,
    options: Mapping[str, Any],
) -> Array | tuple[Array, ...]:
    array = _arrays.as_numbers(f, "f" if task == "abel" else "p")
    targets = None if at is None else _arrays.as_numbers(at, "at")
    problem = _problem(task, r, None if targets is None else targets.ravel(), AbelOptions, options)
    axis = _arrays.axis_from_end(array, axis)
    problem["vectors"] = _options.columns_of(array, axis)
    return TablePlan(problem, axis, not options.get("quiet"))._once(array, sigma, estimate, targets)


def _projected(word: str, is_low: bool) -> str:
    """The tail of P, for that of f. A cusp milder than 1/r projects to a P that is finite at 0."""
    try:
        exponent = float(word)
    except ValueError:
        return "origin" if is_low and word == "zero" else word
    return "origin" if is_low and exponent >= -1 else repr(exponent + 1)


def _inverted(problem: Problem) -> Problem:
    if problem.get("scale") == 0:
        raise ValueError("a plan whose scale is 0 has no inverse")
    words = str(problem.get("tails", "origin")).split(",")
    low, high = words[0], "none" if words == ["origin"] else words[-1]
    return {name: value for name, value in problem.items() if name != "subtract"} | {
        "task": "iabel",
        "points": problem["at"],
        "at": problem["points"],
        "scale": 1 / problem.get("scale", 1),
        "tails": f"{_projected(low, True)},{_projected(high, False)}",
    }


@overload
def abel(
    r: ArrayLike,
    f: ArrayLike,
    at: ArrayLike | None = None,
    *,
    sigma: None = None,
    estimate: Literal[False] = False,
    axis: int = -1,
    **options: Unpack[AbelOptions],
) -> Array: ...


@overload
def abel(
    r: ArrayLike,
    f: ArrayLike,
    at: ArrayLike | None = None,
    *,
    sigma: ArrayLike | None = None,
    estimate: bool = False,
    axis: int = -1,
    **options: Unpack[AbelOptions],
) -> Array | tuple[Array, ...]: ...


def abel(
    r: ArrayLike,
    f: ArrayLike,
    at: ArrayLike | None = None,
    *,
    sigma: ArrayLike | None = None,
    estimate: bool = False,
    axis: int = -1,
    **options: Unpack[AbelOptions],
) -> Array | tuple[Array, ...]:
    """The projection P(y) = 2 ∫ f(r) r dr / √(r² − y²), from y up, at each y of `at`, or of r.

    f is given at the points r, of any spacing and in any order. A HankelWarning says when they do
    not settle the result. `sigma`, `estimate` and `subtract` are as in `transform`.
    Beside those of help(fasthankel), the other keywords are:

        tails=None      as in `transform`. None makes f even in r, and zero beyond the last row
        resolution=0    blurs f in its plane, and so P along y, by a Gaussian of this standard
                        deviation
    """
    return _once("abel", r, f, at, sigma, estimate, axis, options)


@overload
def iabel(
    y: ArrayLike,
    p: ArrayLike,
    at: ArrayLike | None = None,
    *,
    sigma: None = None,
    estimate: Literal[False] = False,
    axis: int = -1,
    **options: Unpack[AbelOptions],
) -> Array: ...


@overload
def iabel(
    y: ArrayLike,
    p: ArrayLike,
    at: ArrayLike | None = None,
    *,
    sigma: ArrayLike | None = None,
    estimate: bool = False,
    axis: int = -1,
    **options: Unpack[AbelOptions],
) -> Array | tuple[Array, ...]: ...


def iabel(
    y: ArrayLike,
    p: ArrayLike,
    at: ArrayLike | None = None,
    *,
    sigma: ArrayLike | None = None,
    estimate: bool = False,
    axis: int = -1,
    **options: Unpack[AbelOptions],
) -> Array | tuple[Array, ...]:
    """The f whose `abel` is p, at each r of `at`, or of y. The keywords are those of `abel`.

    The inverse magnifies noise. For noisy data give a `resolution` of two rows or more.
    """
    return _once("iabel", y, p, at, sigma, estimate, axis, options)


class _AbelPlan(TablePlan):
    def _fill(self, result: Array, vectors: Array, lists: RealArray) -> None:
        """For `at`. Other points cost no more than the plan's own, so nothing is interpolated."""
        inputs = np.broadcast_to(vectors, (*lists.shape[:-2], vectors.shape[-1]))
        lists, result = (x.reshape(-1, *lists.shape[-2:]) for x in (lists, result))
        self._compute(inputs.reshape(len(lists), -1), lists, result, np.ones(lists.shape, bool))


class Abel(_AbelPlan):
    """A plan for `abel` from the points r to those of `at`, or to r, with the same keywords.

    `Plan` has the other methods and keywords.
    """

    _inverse: TablePlan | None = None

    def __init__(
        self,
        r: ArrayLike,
        at: ArrayLike | None = None,
        *,
        axis: int = -1,
        **options: Unpack[AbelPlanOptions],
    ) -> None:
        problem = _problem("abel", r, at, AbelPlanOptions, options)
        super().__init__(problem, axis, not options.get("quiet"))

    @property
    def inverse(self) -> TablePlan:
        """The plan for `iabel` from `at` back to r, which is made on first use.

        It divides by `scale`, subtracts nothing, and takes the tails that f's project to: r^p gives
        y^(p+1). A `resolution` blurs in both directions.
        """
        if self._inverse is None:
            self._inverse = _AbelPlan(_inverted(self._problem), self._axis, self._judges)
        return self._inverse
