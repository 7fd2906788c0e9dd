"""Plans for the Hankel transform of a table."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _core, _notes, _options, _orders
from fasthankel._arrays import Array, Axes
from fasthankel._notes import Note
from fasthankel._options import RULES, TAILS, Problem, TablePlanOptions, word_for
from fasthankel._plan import INPUT, OUTPUT, Plan, create

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The fewest rows that the library estimates an error from.
_LEAST_ESTIMATED = 4


class Choice(NamedTuple):
    """What is done with one real vector. Given as keywords, these two make a plan linear."""

    rule: str
    tails: tuple[str | float, str | float]


def _tail_word(kind: int, exponent: float) -> str | float:
    if kind == _core.TAIL_EXPONENT:
        return exponent + 0.0
    return "zero" if kind == _core.TAIL_UNSTATED else word_for(kind, TAILS)


def _parts(vectors: Array) -> int:
    return 2 if vectors.dtype.kind == "c" else 1


def table_problem(r: ArrayLike, at: ArrayLike, known: type, options: Mapping[str, Any]) -> Problem:
    points = {"points": _arrays.as_points(r, "r"), "at": _arrays.as_points(at, "at")}
    return {"rule": _core.RULE_AUTO} | _options.problem_of(_core.TRANSFORM, known, options) | points


class TablePlan(Plan):
    """What `Transform` and `transform` share."""

    def estimate(self, f: ArrayLike, *, axis: int | None = None) -> Array:
        """How far each result may be from the transform of the function that was sampled, given
        the table's spacing and its ends. It is no bound. Real and imaginary parts each have their
        own, as in 0.1+0.1j.
        """
        if len(self._problem["points"]) < _LEAST_ESTIMATED:
            raise ValueError(f"an estimate needs at least {_LEAST_ESTIMATED} rows")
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
        rule, low, high, _ = _core.choose(self._native, vectors)[0]
        return Choice(word_for(rule, RULES), (_tail_word(*low), _tail_word(*high)))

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

    def _details(self, vectors: Array, axes: Axes, transposes: bool) -> str:
        if transposes:
            fits = {_core.TAIL_POWER, _core.TAIL_AUTO} & {*self._stated_tails()}
            return "plan.choose(f).tails holds the tails that it fits to one f" if fits else ""
        for index, (_, low, high, status) in enumerate(_core.choose(self._native, vectors)):
            where = self._place(vectors, axes, index // _parts(vectors))
            if status == _core.LOW_TAIL_DIVERGES:
                kept = _tail_word(self._stated_tails()[1], self._problem.get("high_exponent", 0))
                return (
                    f"{where}below the table f goes on as r^{low[1]:.6g}. To start the integral "
                    f"at the table's least r, write tails={('zero', kept)}"
                )
            if status == _core.HIGH_TAIL_DIVERGES:
                return (
                    f"{where}beyond the table f goes on as r^{high[1] + 0.0:.6g}. Leave 0 out of "
                    "`at`"
                )
        return ""

    def _stated_tails(self) -> list[int]:
        return [self._problem.get(end, _core.TAIL_UNSTATED) for end in ("low_tail", "high_tail")]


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
        self._chooses_rule = problem["rule"] == _core.RULE_AUTO
        super().__init__(problem, axis, not options.get("quiet"))

    def _prepare(self) -> None:
        self._native_chooser = None
        if self._chooses_rule:
            chooser = create(self._chooser_problem())
            # Nothing in an f that is 0 turns it from the rule that the points and tails lead to.
            flat = np.full(len(self._problem["points"]), self._problem.get("subtract", 0.0))
            self._problem["rule"] = _core.choose(chooser, flat)[0][0]
            # The library's own note covers a spline that rings.
            self._native_chooser = chooser if self._problem["rule"] == _core.LOG else None
        self.rule = word_for(self._problem["rule"], RULES)
        super()._prepare()

    def _chooser_problem(self) -> Problem:
        """Its plan is never executed, so one point and one order will do."""
        problem = self._problem | {"rule": _core.RULE_AUTO, "executions": 1, "paired": 0}
        problem["at"] = np.sort(problem["at"])[-1:] if self.shape[0] else np.ones(1)
        if "orders" in problem:
            problem["order"] = np.abs(problem.pop("orders")).min()
        return problem

    def _judge(self, vectors: Array, result: Array, deviation: Array | None = None) -> list[Note]:
        notes = super()._judge(vectors, result, deviation)
        tables = vectors.reshape(-1, len(self._problem["points"]))
        choices = _core.choose(self._native_chooser, tables) if self._native_chooser else []
        columns_a_table = (self._blocks[OUTPUT] or 1) // (self._blocks[INPUT] or 1)
        for index, (rule, *_) in enumerate(choices):
            if rule != _core.LOG:
                word = word_for(rule, RULES)
                text = (
                    "the plan keeps to the log rule, but these values do not suit it: an end is "
                    f"cut, a tail is steep, or the rows are uneven; rule={word!r} is what "
                    "transform takes"
                )
                column = index // _parts(vectors) * columns_a_table
                return [*notes, Note("other-rule", text, {"rule": word}, column=column)]
        return notes
