"""What all plans share: executing, transposing, judging and pickling."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _core, _notes, _options
from fasthankel._arrays import Array, Axes
from fasthankel._notes import Note
from fasthankel._options import Problem

if TYPE_CHECKING:
    from scipy.sparse.linalg import LinearOperator

_MACHINE_BYTES = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
_GIB = 2**30

# From this many real vectors a call, another method may be faster: at N = 1,024 the product with a
# stored matrix takes 0.75 of the time of the method that is best for one vector.
_BATCH = 64


class Report(NamedTuple):
    """What `Plan.check` found, in the row and the vector that come closest to their bound."""

    passed: bool
    max_abs_error: float
    bound: float
    rows_checked: int


def _shape_of(problem: Problem) -> tuple[int, int]:
    outputs = len(problem["at"]) if "at" in problem else problem["size"]
    return outputs, len(problem["points"]) if "points" in problem else problem["size"]


def _stand_in(problem: Problem) -> Problem:
    """The library takes no empty side. A plan with one still has its keywords checked."""
    sides = ["at"] + ["points"] * (problem["task"] == _core.SUM)
    empty = {side: np.ones(1) for side in sides if side in problem and not len(problem[side])}
    return problem | empty | ({"size": 1} if _shape_of(problem) == (0, 0) else {})


def create(problem: Problem) -> _core._Plan:
    """The library's plan. One that cannot fit is refused, since the system would end the process
    sooner than fail an allocation."""
    needed = _core.memory(problem)
    if needed > _MACHINE_BYTES:
        raise MemoryError(
            f"the transform may need {needed / _GIB:.3g} GiB, and the machine has "
            f"{_MACHINE_BYTES / _GIB:.3g}"
        )
    return _core.create(problem)


class Plan:
    """A transform that is prepared once and executed often: see DHT, QDHT, Transform, BesselSum.

    Several threads may call one plan at once. It pickles as its arguments, and is made anew on
    loading. It warns as the functions do, but judging takes longer than transforming. So after 32
    calls it judges every 64th, and those in which f at an end is larger than before.

    Beside the keywords that everything takes, a plan takes hints:

        executions=1e6      how many calls to expect; planning spends time and memory to match
        memory_limit=2**28  the most bytes that it may store to speed them up
        vectors             how many real vectors a call will bring; a complex one is two

    Unless one of the last two is given, the first large batch gets a second plan, made for batches.
    """

    shape: tuple[int, int]
    """Of its matrix: the lengths of an output and of an input."""

    def __init__(self, problem: Problem, axis: int = -1, judges: bool = False) -> None:
        self.shape = _shape_of(problem)
        self._problem = problem
        self._axis = axis
        self._is_empty = 0 in self.shape
        self._judges = judges and not self._is_empty
        self._takes_shortcut = axis in (0, -1) and not (self._judges or self._is_empty)
        self._warner = _notes.Warner()
        self._prepare()
        self._schedule = _notes.Schedule(problem.get("points") if self._judges else None)

    def _prepare(self) -> None:
        """Makes the attributes that do not pickle, whose names start with _native."""
        self._native = create(_stand_in(self._problem))
        is_settled = "columns" in self._problem or "memory_limit" in self._problem
        self._native_batch = self._native if is_settled else None

    def _native_for(self, vectors: Array) -> _core._Plan:
        if vectors.nbytes < _BATCH * vectors.shape[-1] * _arrays.REAL.itemsize:
            return self._native
        if self._native_batch is None:
            made = create(self._problem | {"columns": _BATCH})
            self._native_batch = self._native if _core.explain(made) == self.explain() else made
        return self._native_batch

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_native")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._prepare()

    def __repr__(self) -> str:
        return f"<fasthankel.{type(self).__name__} from {self.shape[1]} values to {self.shape[0]}>"

    def __call__(self, x: ArrayLike, out: Array | None = None, *, axis: int | None = None) -> Array:
        """Transforms each vector of `x`. The result is float64 or complex128.

        It goes into `out`, if that is given, which may be `x`. After an error, what `out` holds is
        undefined. `axis` is by default the one that the plan was made with.
        """
        outputs, inputs = self.shape
        is_plain = out is None and axis is None and self._takes_shortcut
        if is_plain and type(x) is np.ndarray and x.ndim == 1:
            # One vector as the library takes it: this saves a tenth of a call at N = 256.
            result = np.empty(outputs, x.dtype)
            try:
                _core.execute(self._native, x, result)
                return result
            except TypeError:
                pass  # it is not, after all
            except ValueError as error:
                raise self._explained(error, x, None, False) from None
        return self._run(_core.execute, x, inputs, outputs, out, axis, self._judges)

    def transpose(
        self, y: ArrayLike, out: Array | None = None, *, axis: int | None = None
    ) -> Array:
        """Applies the transposed matrix. The matrix is real, so this is its adjoint too.

        A plan that fits its tails, or adds a constant, has none: the ValueError names the cure.
        """
        outputs, inputs = self.shape
        return self._run(_core.transpose, y, outputs, inputs, out, axis, False)

    def operator(self) -> LinearOperator:
        """The plan as a scipy.sparse.linalg.LinearOperator, for SciPy's iterative solvers.

        It gives no warnings, since the vectors that a solver tries are not samples of a function.
        """
        from scipy.sparse.linalg import LinearOperator

        self._require_linear()
        forward = functools.partial(self._unjudged, axis=0)
        back = functools.partial(self.transpose, axis=0)
        return LinearOperator(
            self.shape, matvec=forward, matmat=forward, rmatvec=back, rmatmat=back, dtype=np.float64
        )

    def explain(self) -> str:
        """The method that runs and its parameters, one "name = value" a line."""
        return _core.explain(self._native)

    def check(self, x: ArrayLike, rows: int = 32, *, axis: int | None = None) -> Report:
        """Transforms `x`, and compares that many rows of each vector with direct summation."""
        outputs, inputs = self.shape
        vectors, _ = self._gather(x, inputs, axis)
        result = self._unjudged(vectors, -1)
        if self._is_empty or not result.size:
            return Report(True, 0.0, 0.0, 0)
        rows = min(_options.count("rows", rows), outputs)
        if rows == 0:
            raise ValueError("rows must be at least 1")
        return Report(*_core.check(self._native_for(vectors), vectors, result, rows))

    def _unjudged(self, x: ArrayLike, axis: int | None) -> Array:
        outputs, inputs = self.shape
        return self._run(_core.execute, x, inputs, outputs, None, axis, False)

    def _require_linear(self) -> None:
        """Raises what `transpose` would."""
        self.transpose(np.zeros(self.shape[0]), axis=-1)

    def _gather(self, x: ArrayLike, length: int, axis: int | None) -> tuple[Array, Axes]:
        axis = self._axis if axis is None else axis
        vectors, axes = _arrays.gather(x, axis)
        if vectors.shape[-1] != length:
            raise ValueError(
                f"the input must have {length} values along axis {axis}, but its shape is "
                f"{_arrays.restore(vectors, axes).shape}"
            )
        return vectors, axes

    def _run(
        self,
        call: Callable[[_core._Plan, Array, Array], None],
        x: ArrayLike,
        inputs: int,
        outputs: int,
        out: Array | None,
        axis: int | None,
        judges: bool,
    ) -> Array:
        vectors, axes = self._gather(x, inputs, axis)
        room = None if out is None else _arrays.room_in(out, vectors, axes, outputs)
        result = np.empty(vectors.shape[:-1] + (outputs,), vectors.dtype) if room is None else room
        if self._is_empty or not result.size:
            result.fill(0)
        else:
            native = self._native_for(vectors)
            try:
                call(native, vectors, result)
            except ValueError as error:
                raise self._explained(error, vectors, axes, call is _core.transpose) from None
            if judges and self._schedule.is_due(vectors):
                self._warn(self._judge(vectors, result), vectors, axes)
        if out is None:
            return result if axes is None else _arrays.restore(result, axes)
        if room is None:
            out[...] = _arrays.restore(result, axes)
        return out

    def _explained(
        self, error: ValueError, vectors: Array, axes: Axes, transposes: bool
    ) -> ValueError:
        details = self._details(vectors, axes, transposes)
        return ValueError(f"{error}: {details}") if details else error

    def _details(self, vectors: Array, axes: Axes, transposes: bool) -> str:
        """What can be added to the library's refusal of these vectors."""
        wrong = np.flatnonzero(~np.isfinite(vectors))
        if not wrong.size:
            return ""
        index = _arrays.place(vectors, axes, *divmod(int(wrong[0]), vectors.shape[-1]))
        return f"{vectors.flat[wrong[0]]} at {index}"

    def _judge(self, vectors: Array, result: Array) -> list[Note]:
        return [Note(*note) for note in _core.judge(self._native, vectors, result)]

    def _warn(self, notes: list[Note], vectors: Array, axes: Axes) -> None:
        for note in notes:
            text = _notes.sentence(note)
            if vectors.size > vectors.shape[-1]:
                text = f"in {_arrays.place(vectors, axes, note.column)}, {text}"
            self._warner.warn(note.cause, text)


class InvertiblePlan(Plan):
    _inverse_task: int
    _inverse: Plan | None = None

    @property
    def inverse(self) -> Plan:
        """The true inverse: call it as `plan.inverse(y)`. It is a plan too, made on first use."""
        if self._inverse is None:
            problem = {name: value for name, value in self._problem.items() if name != "points"}
            problem["task"] = self._inverse_task
            if "scale" in problem:
                if problem["scale"] == 0:
                    raise ValueError("a plan whose scale is 0 has no inverse")
                problem["scale"] = 1 / problem["scale"]
            self._inverse = Plan(problem, self._axis, self._judges)
        return self._inverse
