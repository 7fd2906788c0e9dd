"""The quasi-discrete Hankel transform."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _core, _elsewhere, _notes, _options
from fasthankel._arrays import Array, RealArray
from fasthankel._elsewhere import PointPlan
from fasthankel._options import RadialPlanOptions, problem_of
from fasthankel._plan import InvertiblePlan, Plan

if TYPE_CHECKING:
    from typing_extensions import Unpack

# `at` keeps so many plans, as for a field, its slope and its axis, and they share the memory limit.
_MOST_KEPT = 4
# It cannot know whether its points will come again, so it plans for no more calls than these.
_MOST_EXECUTIONS = 100
# A caller knows the grid's end only as rounded. The library allows twice as much.
_OVERSHOOT = 1 + 2 * np.finfo(float).eps


class GridPlan(PointPlan):
    """`QDHT` or its inverse: a plan whose results are values of a Bessel series."""

    # The latest first. Threads may replace it at any time, so a call reads it once.
    _native_series: tuple[tuple[object, Plan], ...] = ()

    def at(
        self,
        x: ArrayLike,
        points: ArrayLike | None = None,
        *,
        derivative: int = 0,
        axis: int | None = None,
    ) -> Array:
        """The series through plan(x), or its first or second derivative, at any points.

        They run from 0 to the end of the result's grid: the radius for the inverse, and a step
        beyond the last k for `QDHT`. Without `points` they are that grid. `points` is one list for
        all vectors, or has a list for each along `axis`, and its other axes broadcast against those
        of x. Each list takes a plan, and the last few are kept. Warnings are those of plan(x).
        """
        derivative = _options.count("derivative", derivative)
        if points is not None:
            return self._at(
                x,
                self._in_range(points),
                axis,
                functools.partial(self._sum, derivative),
            )
        if derivative == 0:
            return self(x, axis=axis)
        if self._judges:
            self(x, axis=axis)
        return self._kept_series(None, derivative)(x, axis=axis)

    def series(self, points: ArrayLike | None = None, *, derivative: int = 0) -> Plan:
        """`at` for one list of points, as a plan: for a long loop, a transpose or JAX.

        It gives no warnings.
        """
        at = None if points is None else _arrays.as_points(self._in_range(points), "points")
        return self._series(at, _options.count("derivative", derivative), {})

    @functools.cached_property
    def _native_end(self) -> float:
        return _core.grid_end(self._problem)

    def _in_range(self, points: ArrayLike) -> RealArray:
        end = self._native_end
        given = _arrays.as_numbers(points, "points")
        if given.dtype == _arrays.REAL:
            given = np.where((given > end) & (given <= end * _OVERSHOOT), end, given)
        wanted = "a larger radius" if self._problem["task"] == "iqdht" else "more points"
        cure = f"none may be negative, and a grid with {wanted} reaches further"
        return _elsewhere.within(given, 0, end, cure)

    def _series(self, at: RealArray | None, derivative: int, hints: dict[str, Any]) -> Plan:
        places = {} if at is None else {"at": at, "uses-at": True}
        return Plan(self._problem | hints | places | {"derivative": derivative}, self._axis)

    def _kept_series(self, at: RealArray | None, derivative: int) -> Plan:
        key = derivative, None if at is None else at.tobytes()
        kept = self._native_series
        plan = next((plan for own, plan in kept if own == key), None)
        if plan is None:
            limit = self._problem.get("memory-limit", _core.DEFAULT_MEMORY_LIMIT)
            executions = min(self._problem["executions"], _MOST_EXECUTIONS)
            hints = {"executions": executions, "memory-limit": limit / _MOST_KEPT}
            plan = self._series(at, derivative, hints)
        others = (entry for entry in kept if entry[1] is not plan)
        self._native_series = ((key, plan), *others)[:_MOST_KEPT]
        return plan

    def _sum(self, derivative: int, result: Array, vectors: Array, lists: RealArray) -> None:
        """An _elsewhere.Filler."""
        lists, result = lists[..., 0, :], result[..., 0, :]
        first = lists[(0,) * (lists.ndim - 1)]
        if (lists == first).all():
            result[...] = self._kept_series(first.copy(), derivative)(vectors, axis=-1)
            return
        vectors = np.broadcast_to(vectors, (*lists.shape[:-1], vectors.shape[-1]))
        for index in np.ndindex(lists.shape[:-1]):
            plan = self._series(lists[index].copy(), derivative, {"executions": 1, "vectors": 1})
            result[index] = plan(vectors[index], axis=-1)


# Programs have seen this name for the inverse's type, and in its repr. Pickles use __qualname__.
GridPlan.__name__ = "Plan"


class QDHT(InvertiblePlan, GridPlan):
    """F(k) = ∫ f(r) J_order(kr) r dr over [0, radius], between two Bessel grids of n points.

        plan = QDHT(1024, radius=10)
        spectrum = plan(np.exp(-plan.r**2))     # at plan.k
        field = plan.inverse(spectrum)
        power = plan.weights @ field**2
        on_axis = plan.inverse.at(spectrum, 0)

    Choose the radius so that f has decayed there, and n so that F has at k = πn / radius. A warning
    says if either has not.
    With dim=3 at order 0, an n of 2**p - 1 is several times as fast as 2**p.

        boundary="dirichlet"    "neumann" is an insulated wall: the modes have no slope there
        resample=None           a list of r: the input is given there, and a spline carries it to
                                the grid. The inverse still ends on the grid
        dim=2                   the dimension of the space: 1, or any from 2
        convention="angular"    "fourier" multiplies by (2π)^(dim/2); so does "cycles", in which
                                `k` also holds k / 2π

    `Plan` has the methods and the other keywords.
    """

    r: RealArray
    """Where f is given: j_m radius / a_(n+1), for the roots j_m of J_order."""
    k: RealArray
    """Where F comes out: a_m / radius, with a_m = j_m, or the roots of the modes' slope."""

    _inverse_task = "iqdht"
    _inverse_class = GridPlan

    def __init__(
        self,
        n: int,
        radius: float = 1.0,
        order: float = 0,
        *,
        boundary: str = "dirichlet",
        resample: ArrayLike | None = None,
        axis: int = -1,
        **options: Unpack[RadialPlanOptions],
    ) -> None:
        problem = problem_of(
            "qdht",
            RadialPlanOptions,
            options,
            n=n,
            radius=radius,
            order=order,
            boundary=boundary,
        )
        if resample is not None:
            problem["points"] = _arrays.as_points(resample, "resample")
        super().__init__(problem, axis, not options.get("quiet"))

    @property
    def inverse(self) -> GridPlan:
        """The true inverse, as a plan that is made on first use. Its result is at `r`."""
        if self._inverse is None and self._judges and "points" in self._problem:
            text = "the inverse gives f at plan.r, and not at the points of resample"
            _notes.warn(_notes.Note("other-grid", text))
        return cast(GridPlan, super().inverse)

    @property
    def weights(self) -> RealArray:
        """Of integration on `r`: weights @ f**2 is ∫ f² r^(dim-1) dr."""
        return self._native_weights[0]

    @property
    def k_weights(self) -> RealArray:
        """The same on `k`, in the convention's units."""
        return self._native_weights[1]

    @functools.cached_property
    def _native_weights(self) -> tuple[RealArray, RealArray]:
        return self._on_grids(True)

    def _on_grids(self, weights: bool) -> tuple[RealArray, RealArray]:
        """The points of both grids, or their weights."""
        in_r, in_k = np.empty((2, self.shape[0]))
        if not self._is_empty:
            _core.grid(self._problem, in_r, in_k, weights)
        in_r.flags.writeable = in_k.flags.writeable = False
        return in_r, in_k

    def _prepare(self) -> None:
        super()._prepare()
        self.r, self.k = self._on_grids(False)
        if type(self._inverse) is Plan:  # as earlier versions pickled it
            self._inverse = None
