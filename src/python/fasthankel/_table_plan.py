"""Plans for the Hankel transform of a table."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _core, _few_points, _notes, _options, _orders
from fasthankel._arrays import Array, Axes, RealArray
from fasthankel._elsewhere import PointPlan
from fasthankel._notes import Note
from fasthankel._options import FunctionPlanOptions, Problem, TablePlanOptions
from fasthankel._plan import OUTPUT

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Choice(NamedTuple):
    """What is done with one real vector. Given as keywords, these two make a plan linear."""

    rule: str
    tails: tuple[str | float, str | float]


def _parts(vectors: Array) -> int:
    return 2 if vectors.dtype.kind == "c" else 1


def table_problem(r: ArrayLike, at: ArrayLike, known: type, options: Mapping[str, Any]) -> Problem:
    points = {"points": _arrays.as_points(r, "r"), "at": _arrays.as_points(at, "at")}
    return _options.problem_of("transform", known, options) | points


class TablePlan(PointPlan):
    """What `Transform` and `transform` share."""

    def estimate(self, f: ArrayLike, *, axis: int | None = None) -> Array:
        """How far each result may be from the transform of the function that was sampled, given
        the table's spacing and its ends. It is no bound. Real and imaginary parts each have their
        own, as in 0.1+0.1j.
        """
        if len(self._problem["points"]) < _core.HANKEL_MIN_ESTIMATE_ROWS:
            raise ValueError(f"an estimate needs at least {_core.HANKEL_MIN_ESTIMATE_ROWS} rows")
        return self._run(_core.estimate, f, axis)

    def deviation(self, f: ArrayLike, sigma: ArrayLike, *, axis: int | None = None) -> Array:
        """The standard deviation of each result, for independent rows whose own are `sigma`.

        `sigma` is broadcast to the shape of f. Real and imaginary parts each have their own, as in
        0.1+0.1j. The time is that of the rows times the points.
        """
        array = self._numbers(f, "f")
        _, axes = self._gather(array, axis)
        spread = _arrays.arrange(self._joined(self._sigma(sigma, array), axis)[0], axes)

        def deviate(plan: _core._Plan, values: Array, out: Array) -> None:
            _core.deviation(plan, values, spread, out)

        return self._run(deviate, array, axis)

    def choose(self, f: ArrayLike) -> Choice:
        """The rule and the tails that one real input leads to; of several orders, at the first."""
        vectors, _ = self._gather(f, -1)
        if vectors.ndim > 1 or np.iscomplexobj(f):
            raise ValueError("choose takes one real input")
        return Choice(*_core.choose(self._native, vectors)[0][:2])

    def _once(
        self,
        f: Array,
        sigma: ArrayLike | None,
        estimate: bool,
        at: Array | None,
        reword: Callable[[Note], Note] = lambda note: note,
    ) -> Array | tuple[Array, ...]:
        """What a function of one call returns: the values, and the error bars that are asked for.
        They take the shape of `at`, if that is given."""
        axis = self._axis
        results = [self._run(_core.execute, f, axis)]
        if sigma is not None:
            results.append(self.deviation(f, sigma))
        if self._judges and f.size:
            vectors, axes = self._gather(f, axis)
            joined = (self._joined(result, axis, OUTPUT)[0] for result in results)
            notes = self._judge(vectors, *(_arrays.arrange(result, axes) for result in joined))
            self._warn(list(map(reword, notes)), vectors, axes)
        if estimate:
            results.append(self.estimate(f))
        if at is not None:
            results = [_arrays.shaped_like(result, at, axis) for result in results]
        return tuple(results) if len(results) > 1 else results[0]

    def _sigma(self, given: ArrayLike, f: Array) -> Array:
        sigma = _arrays.as_numbers(given, "sigma")
        if _parts(sigma) > _parts(f):
            raise ValueError("sigma must be real, since f is")
        if not (np.isfinite(sigma) & (sigma.real >= 0) & (sigma.imag >= 0)).all():
            raise ValueError("sigma must be finite and not negative")
        try:
            spread = np.broadcast_to(sigma.astype(f.dtype, copy=False), f.shape)
        except ValueError:
            raise ValueError(f"sigma has the shape {sigma.shape}, and f has {f.shape}") from None
        if self._judges and f.imag.any() and not sigma.imag.any():
            text = (
                "sigma is real, so the imaginary parts of f count as exact; sigma * (1 + 1j) "
                "gives both parts that deviation"
            )
            _notes.warn(Note("real-sigma", text))
        return spread

    def _refusal(
        self, error: ValueError, vectors: Array, axes: Axes, transposes: bool
    ) -> ValueError:
        if transposes:
            fits = {"power", "auto"} & {*str(self._problem.get("tails")).split(",")}
            hint = ": plan.choose(f).tails holds the tails that it fits to one f" if fits else ""
            return ValueError(f"{error}{hint}")
        for index, (*_, advice) in enumerate(_core.choose(self._native, vectors)):
            if advice:
                where = self._place(vectors, axes, index // _parts(vectors))
                return ValueError(where + _notes.note_of(*advice).text)
        return error


class Transform(TablePlan):
    """A plan for `transform` from the points r to those of `at`, with the same keywords.

    It differs in these ways, so that it is one matrix unless you ask for tails to be fitted:

    - Without `tails`, f is zero outside the table, and a warning says when that matters.
      tails="zero" says that f does stop there.
    - The rule, unless given, follows from r and `tails` alone: "log" for a logarithmic table with
      `tails` given, and else "spline". A warning names another rule where that would help. Its
      edges are hard, unlike those of rule="log".
    - A list of orders pairs off with the input's vectors only if you say paired=True.

    `Plan` has the other methods and keywords.
    """

    rule: str
    """The rule in use."""

    def __init__(
        self,
        r: ArrayLike,
        at: ArrayLike,
        order: ArrayLike = 0,
        *,
        paired: bool = False,
        axis: int = -1,
        **options: Unpack[TablePlanOptions],
    ) -> None:
        problem = table_problem(r, at, TablePlanOptions, options) | _orders.fields(order, paired)
        super().__init__(problem | {"keeps-rule": 1}, axis, not options.get("quiet"))

    @classmethod
    def for_function(
        cls,
        function: Callable[[RealArray], ArrayLike],
        at: ArrayLike,
        rtol: float = 1e-6,
        *,
        atol: float = 0,
        order: ArrayLike = 0,
        paired: bool = False,
        axis: int = -1,
        **options: Unpack[FunctionPlanOptions],
    ) -> Transform:
        """A plan with few points `r`, on which plan(function(plan.r)) is within atol + rtol |F|.

            plan = Transform.for_function(kernel, k, 1e-6)
            F = plan(another_kernel(plan.r))

        The function is as in `integrate`, and is called at some thousands of points for the search.
        The plan serves like functions too; a function that returns several vectors gets a plan for
        them all. A HankelWarning says when the tolerance is out of reach.

        The plan is linear, and takes its input on trust: it gives no warnings.
        """
        k = _arrays.as_points(at, "at")
        problem = _options.problem_of("transform", FunctionPlanOptions, options)
        problem |= _orders.fields(order, paired) | {"at": k}
        tolerance = _options.tolerance(rtol, atol)
        r = _few_points.find(function, problem, axis, tolerance, bool(options.get("quiet")))
        chosen: TablePlanOptions = {**options, "rule": "log", "tails": "zero", "quiet": True}
        return cls(r, k, order, paired=paired, axis=axis, **chosen)

    @property
    def r(self) -> RealArray:
        """The points at which it takes f."""
        return _arrays.as_points(self._problem["points"], "r")

    @property
    def k(self) -> RealArray:
        """The points of its results: `at` or, with bins, the mean of k over each."""
        if not self._problem.get("bins"):
            return _arrays.as_points(self._problem["at"], "at")
        means = np.empty(len(self._problem["at"]) - 1)
        _core.coordinates(self._native, means)
        return means

    def _prepare(self) -> None:
        if vars(self).pop("_chooses_rule", False):  # it was pickled by version 0.1.0
            self._problem |= {"rule": "auto", "keeps-rule": 1}
        super()._prepare()
        flat = np.zeros(max(self.shape[1], 1))
        self.rule = _core.choose(self._native, flat)[0][0]
