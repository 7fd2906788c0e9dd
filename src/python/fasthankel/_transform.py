"""The Hankel transform of a table."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _core, _notes, _options
from fasthankel._arrays import Array, Axes
from fasthankel._notes import Note
from fasthankel._options import RULES, TAILS, Problem, TableOptions, TablePlanOptions, word_for
from fasthankel._plan import Plan, create

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The fewest rows that the library estimates an error from.
_LEAST_ESTIMATED = 4

# The library cannot tell noise from coarse rows. Its envelope of the effect of noise comes to 1 to
# 6 standard deviations.
_JUDGED_NOISE = 8.0

# The cause of the package's own note. Those of the library count from 0.
_OTHER_RULE = -1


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


def table_problem(
    r: ArrayLike, at: ArrayLike, order: float, known: type, options: Mapping[str, Any]
) -> Problem:
    points = {"points": _arrays.as_points(r, "r"), "at": _arrays.as_points(at, "at")}
    given = _options.problem_of(_core.TRANSFORM, known, options, order=order)
    return {"rule": _core.RULE_AUTO} | given | points


class TablePlan(Plan):
    """What `Transform`, `transform` and `integrate` share."""

    def estimate(self, f: ArrayLike, *, axis: int | None = None) -> Array:
        """How far each result may be from the transform of the function that was sampled, given
        the table's spacing and its ends. It is no bound. Real and imaginary parts each have their
        own, as in 0.1+0.1j.
        """
        outputs, inputs = self.shape
        if inputs < _LEAST_ESTIMATED:
            raise ValueError(f"an estimate needs at least {_LEAST_ESTIMATED} rows")
        return self._run(_core.estimate, f, inputs, outputs, None, axis, False)

    def deviation(self, f: ArrayLike, sigma: ArrayLike, *, axis: int | None = None) -> Array:
        """The standard deviation of each result, for independent rows whose own are `sigma`.

        `sigma` is broadcast to the shape of f. Real and imaginary parts each have their own, as in
        0.1+0.1j. The time is that of the rows times the points.
        """
        outputs, inputs = self.shape
        vectors, axes = self._gather(f, inputs, axis)
        spread = _arrays.arrange(self._sigma(sigma, _arrays.restore(vectors, axes)), axes)

        def deviate(plan: _core._Plan, values: Array, out: Array) -> None:
            _core.deviation(plan, values, spread, out)

        return _arrays.restore(self._run(deviate, vectors, inputs, outputs, None, -1, False), axes)

    def choose(self, f: ArrayLike) -> Choice:
        """The rule and the tails that the one real vector f leads to."""
        vectors, _ = self._gather(f, self.shape[1], -1)
        if vectors.ndim > 1 or _parts(vectors) > 1:
            raise ValueError("choose takes one real vector")
        ((rule, low, high, _),) = _core.choose(self._native, vectors)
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
            _notes.warn(
                "sigma is real, so the imaginary parts of f count as exact; sigma * (1 + 1j) "
                "gives both parts that deviation"
            )
        return spread

    def _details(self, vectors: Array, axes: Axes, transposes: bool) -> str:
        if not np.isfinite(vectors).all():
            return super()._details(vectors, axes, transposes)
        if transposes:
            fits = {_core.TAIL_POWER, _core.TAIL_AUTO} & {*self._stated_tails()}
            return "plan.choose(f).tails holds the tails that it fits to one f" if fits else ""
        for index, (_, low, high, status) in enumerate(_core.choose(self._native, vectors)):
            where = _arrays.place(vectors, axes, index // _parts(vectors))
            if status == _core.LOW_TAIL_DIVERGES:
                kept = _tail_word(self._stated_tails()[1], self._problem.get("high_exponent", 0))
                return (
                    f"below the table f{where} goes on as r^{low[1]:.6g}. To start the integral "
                    f"at the table's least r, write tails={('zero', kept)}"
                )
            if status == _core.HIGH_TAIL_DIVERGES:
                return (
                    f"beyond the table f{where} goes on as r^{high[1] + 0.0:.6g}. Leave 0 out of "
                    "`at`"
                )
        return ""

    def _stated_tails(self) -> list[int]:
        return [self._problem.get(end, _core.TAIL_UNSTATED) for end in ("low_tail", "high_tail")]


class Transform(TablePlan):
    """A plan for `transform` from the points r to those of `at`, with the same keywords.

    It differs in two ways, so that it is linear unless you ask for tails to be fitted:

    - Without `tails`, f is zero outside the table, and a warning says when that matters.
      tails="zero" says that f does stop there.
    - The rule, unless given, follows from r and `tails` alone: "log" for a logarithmic table with
      `tails` given, and else "spline". It warns where `transform` would take another.

    `Plan` has the other methods and keywords.
    """

    rule: str
    """The rule in use."""

    def __init__(
        self,
        r: ArrayLike,
        at: ArrayLike,
        order: float = 0,
        *,
        axis: int = -1,
        **options: Unpack[TablePlanOptions],
    ) -> None:
        problem = table_problem(r, at, order, TablePlanOptions, options)
        self._chooses_rule = problem["rule"] == _core.RULE_AUTO
        super().__init__(problem, axis, not options.get("quiet"))

    def _prepare(self) -> None:
        self._native_chooser = None
        if self._chooses_rule:
            # This plan is never executed, so one point will do. No values can turn a vector of
            # zeros from the rule that the points and the tails lead to.
            chooser = create(
                self._problem
                | {"rule": _core.RULE_AUTO, "at": np.ones(1) * self._a_point(), "executions": 1}
            )
            flat = np.full(self.shape[1], self._problem.get("subtract", 0.0))
            self._problem["rule"] = _core.choose(chooser, flat)[0][0]
            # The library's own note covers a spline that rings.
            self._native_chooser = chooser if self._problem["rule"] == _core.LOG else None
        self.rule = word_for(self._problem["rule"], RULES)
        super()._prepare()

    def _a_point(self) -> float:
        return float(self._problem["at"].max()) if self.shape[0] else 1.0

    def _judge(self, vectors: Array, result: Array) -> list[Note]:
        notes = super()._judge(vectors, result)
        choices = _core.choose(self._native_chooser, vectors) if self._native_chooser else []
        for index, (rule, *_) in enumerate(choices):
            if rule != _core.LOG:
                cure = f"--rule {word_for(rule, RULES)}"
                text = (
                    "the plan keeps to the log rule, but these values do not suit it: an end is "
                    f"cut, a tail is steep, or the rows are uneven; {cure} is what transform takes"
                )
                return [*notes, Note(_OTHER_RULE, index // _parts(vectors), 0.0, cure, text)]
        return notes


def _least_noise(values: Array, deviations: Array, added: float) -> float:
    """The largest deviation over the largest result, in the vector where that is least."""
    peaks = np.abs((values - added).view(np.float64)).max(axis=-1)
    noises = deviations.view(np.float64).max(axis=-1)
    with np.errstate(divide="ignore", invalid="ignore"):
        return float(np.fmin.reduce(noises / peaks, axis=None, initial=np.inf))


def _is_news(note: Note, noise: float) -> bool:
    """A doubt that nothing cures is none if the error bars already show it."""
    margin = _JUDGED_NOISE if note.cause == _core.NOTE_COARSE else 1.0
    return bool(note.cure) or not 0 < note.share <= margin * noise


@overload
def transform(
    r: ArrayLike,
    f: ArrayLike,
    at: ArrayLike,
    order: float = 0,
    *,
    sigma: None = None,
    estimate: Literal[False] = False,
    axis: int = -1,
    **options: Unpack[TableOptions],
) -> Array: ...


@overload
def transform(
    r: ArrayLike,
    f: ArrayLike,
    at: ArrayLike,
    order: float = 0,
    *,
    sigma: ArrayLike | None = None,
    estimate: bool = False,
    axis: int = -1,
    **options: Unpack[TableOptions],
) -> Array | tuple[Array, ...]: ...


def transform(
    r: ArrayLike,
    f: ArrayLike,
    at: ArrayLike,
    order: float = 0,
    *,
    sigma: ArrayLike | None = None,
    estimate: bool = False,
    axis: int = -1,
    **options: Unpack[TableOptions],
) -> Array | tuple[Array, ...]:
    """F(k) = ∫ f(r) J_order(kr) r dr at each k of `at`, whose shape takes the place of `axis`.

    f is given at the points r, of any spacing and in any order. A HankelWarning says when they do
    not settle the result. Beside those of help(fasthankel), the keywords are:

        dim=2                   the dimension of the space: 1, or any from 2
        convention="angular"    or "fourier", "inverse-fourier", "cycles"
        tails="auto"            how f goes on outside the table: "zero", "power", "origin", "auto"
                                or an exponent; or a pair, for the low end and the high. If you
                                write "auto" yourself, a warning says what it chose
        rule="auto"             or "spline", "linear", "log", "trapezoid"
        subtract=0              is taken from f; "last" is its value at the largest r
        taper=0                 the last fraction of the range, over which f fades; or "lorch"
        power=None              integrates with r^power in place of r^(dim-1)
        output_power=0, add=0   the result is times k^output_power, and then gets `add` added
        sigma=None              the standard deviation of each f
        estimate=False          asks for the error that the table's spacing and ends may leave

    With either of the last two it returns a tuple: the values, then their standard deviations if
    `sigma` is given, then their estimates if asked for.
    """
    array, targets = _arrays.as_numbers(f, "f"), _arrays.as_numbers(at, "at")
    has_tails = options.get("tails") is not None
    given = options if has_tails else {**options, "tails": "auto"}
    problem = table_problem(r, targets.ravel(), order, TableOptions, given)
    problem["columns"] = _options.columns_of(array, _arrays.axis_of(array, axis))
    plan = TablePlan(problem, axis, not options.get("quiet"))

    results = [plan._unjudged(array, axis)]
    if sigma is not None:
        results.append(plan.deviation(array, sigma))
    if plan._judges and array.size:
        vectors, axes = _arrays.gather(array, axis)
        values, *deviations = (_arrays.arrange(result, axes) for result in results)
        noise = _least_noise(values, deviations[0], problem.get("add", 0.0)) if deviations else 0.0
        notes = [note for note in plan._judge(vectors, values) if _is_news(note, noise)]
        notes = [note for note in notes if has_tails or note.cause != _core.NOTE_TAILS_CHOSEN]
        plan._warn(notes, vectors, axes)
    if estimate:
        results.append(plan.estimate(array))
    shaped = tuple(_arrays.shaped_like(result, targets, axis) for result in results)
    return shaped if len(shaped) > 1 else shaped[0]
