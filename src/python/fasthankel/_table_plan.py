"""Plans for the Hankel transform of a table."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _core, _notes, _options, _orders
from fasthankel._arrays import Array, Axes
from fasthankel._notes import Note
from fasthankel._options import Problem, TablePlanOptions
from fasthankel._plan import INPUT, OUTPUT, Plan, create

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


class TablePlan(Plan):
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
        array = _arrays.as_numbers(f, "f")
        _, axes = self._gather(array, axis)
        spread = _arrays.arrange(self._joined(self._sigma(sigma, array), axis)[0], axes)

        def deviate(plan: _core._Plan, values: Array, out: Array) -> None:
            _core.deviation(plan, values, spread, out)

        return self._run(deviate, array, axis)

    def choose(self, f: ArrayLike) -> Choice:
        """The rule and the tails that one real input leads to; of several orders, at the first."""
        vectors, _ = self._gather(f, -1)
        if vectors.ndim > 1 or _parts(vectors) > 1:
            raise ValueError("choose takes one real input")
        return Choice(*_core.choose(self._native, vectors)[0][:2])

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
      `tails` given, and else "spline". It warns where `transform` would take another.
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
        self._chooses_rule = problem.get("rule", "auto") == "auto"
        super().__init__(problem, axis, not options.get("quiet"))

    def _prepare(self) -> None:
        self._native_chooser = None
        if self._chooses_rule:
            chooser = create(self._chooser_problem())
            # Nothing in an f that is 0 turns it from the rule that the points and tails lead to.
            constant = self._problem.get("subtract", 0.0)
            flat = np.full(
                len(self._problem["points"]), 0.0 if constant == "last" else float(constant)
            )
            self._problem["rule"], _, suits_only_some, _ = _core.choose(chooser, flat)[0]
            self._native_chooser = chooser if suits_only_some else None
        self.rule = self._problem["rule"]
        super()._prepare()

    def _chooser_problem(self) -> Problem:
        """Its plan is never executed, so one point and one order will do."""
        problem: Problem = self._problem | {"rule": "auto", "executions": 1, "paired": 0}
        problem["at"] = np.sort(problem["at"])[-1:] if self.shape[0] else np.ones(1)
        if self._blocks[OUTPUT]:
            problem["order"] = np.abs(problem["order"]).min()
        return problem

    def _judge(self, vectors: Array, result: Array, deviation: Array | None = None) -> list[Note]:
        notes = super()._judge(vectors, result, deviation)
        if not self._native_chooser:
            return notes
        tables = vectors.reshape(-1, len(self._problem["points"]))
        columns_a_table = (self._blocks[OUTPUT] or 1) // (self._blocks[INPUT] or 1)
        for index, (rule, *_) in enumerate(_core.choose(self._native_chooser, tables)):
            if rule != self.rule:
                text = (
                    f"the plan keeps to the {self.rule} rule, but these values do not suit it: an "
                    f"end is cut, a tail is steep, or the rows are uneven; rule={rule!r} is what "
                    "transform takes"
                )
                column = index // _parts(vectors) * columns_a_table
                return [*notes, Note("other-rule", text, {"rule": rule}, column=column)]
        return notes
