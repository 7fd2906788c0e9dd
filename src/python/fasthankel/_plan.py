"""What all plans share: executing, transposing, judging and pickling."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _core, _notes, _options, _orders, _released
from fasthankel._arrays import Array, Axes
from fasthankel._notes import Note
from fasthankel._options import Problem

if TYPE_CHECKING:
    from scipy.sparse.linalg import LinearOperator

_MACHINE_BYTES = _core.MACHINE_BYTES
_GIB = 2**30

# A function of _core that takes a plan, its input and its output.
Call = Callable[[Any, Array, Array], object]

# The ways to name the axis of a lone vector in a call.
_ONLY_AXIS = (None, 0, -1)

# The sides of a plan, in the order of its shape.
OUTPUT, INPUT = 0, 1


def _sides(call: Call) -> tuple[int, int]:
    """Those that it reads and writes."""
    return (OUTPUT, INPUT) if call is _core.transpose else (INPUT, OUTPUT)


class Report(NamedTuple):
    """What `Plan.check` found, in the row and the vector that come closest to their bound."""

    passed: bool
    max_abs_error: float
    bound: float
    rows_checked: int


def _shape_of(problem: Problem) -> tuple[int, int]:
    outputs, inputs = (
        len(problem[side]) if side in problem else problem["size"] for side in ("at", "points")
    )
    if problem.get("bins"):
        outputs = _arrays.count_bins(problem["at"])
    blocks = _orders.blocks_of(problem)
    return outputs * math.prod(blocks[OUTPUT]), inputs * math.prod(blocks[INPUT])


def _stand_in(problem: Problem) -> Problem:
    """The library takes no empty side. A plan with one still has its keywords checked."""
    sides = ["at"] + ["points"] * (problem["task"] == "sum")
    empty = {side: np.ones(1) for side in sides if side in problem and not len(problem[side])}
    is_blank = problem.get("size") == 0 and "points" not in problem
    if "times-at" in problem:  # of which one b may be a number
        empty["times-at"] = np.atleast_1d(problem["times-at"])
    return problem | empty | ({"size": 1} if is_blank else {})


def admit(what: str, needed: float) -> None:
    """What cannot fit is refused, since the system would end the process sooner than fail an
    allocation."""
    if needed > _MACHINE_BYTES:
        limit = "the cgroup's limit" if _core.HAS_CGROUP_LIMIT else "the machine's memory"
        raise MemoryError(
            f"{what} may need {needed / _GIB:.3g} GiB, and {limit} is "
            f"{_MACHINE_BYTES / _GIB:.3g} GiB"
        )


def create(problem: Problem) -> _core._Plan:
    admit("the transform", _core.memory(problem))
    return _core.create(problem)


class Plan:
    """A transform that is prepared once and executed often: see DHT, QDHT, Transform, BesselSum.

    Several threads may call one plan at once. It pickles as its arguments, and is made anew on
    loading. It warns as the functions do, at every call; quiet=True saves the time of that.

    Beside the keywords that everything takes, a plan takes hints:

        executions=1e6      how many calls to expect; planning spends time and memory to match
        memory_limit=2**28  the most bytes that it may store to speed them up
        vectors=1           how many real vectors a call will bring; a complex one is two
    """

    shape: tuple[int, int]
    """Of its matrix: the lengths of an output and of an input, over all their orders."""

    def __init__(self, problem: Problem, axis: int = -1, judges: bool = False) -> None:
        self.shape = _shape_of(problem)
        self._problem = problem
        self._axis = axis
        self._is_empty = 0 in self.shape
        self._judges = judges and not self._is_empty
        self._warner = _notes.Warner()
        self._prepare()

    def _prepare(self) -> None:
        """Makes the attributes that follow from the problem. Those whose names start with _native
        do not pickle."""
        self._native = create(_stand_in(self._problem))
        self._blocks = _orders.blocks_of(self._problem)
        self._is_complex = _core.is_complex(self._native)
        self._takes_shortcut = self._axis in (0, -1) and not (
            self._is_empty or self._blocks[OUTPUT] or self._is_complex
        )

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_native")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if isinstance(self._problem["task"], int):
            self._problem = _released.options_of(self._problem)
        self._prepare()

    def __repr__(self) -> str:
        return f"<fasthankel.{type(self).__name__} from {self.shape[1]} values to {self.shape[0]}>"

    def __call__(self, x: ArrayLike, out: Array | None = None, *, axis: int | None = None) -> Array:
        """Transforms each vector of `x`. The result is float64 or complex128.

        It goes into `out`, if that is given, which may be `x`. After an error, what `out` holds is
        undefined. `axis` is by default the one that the plan was made with.
        """
        is_plain = out is None and axis in _ONLY_AXIS and self._takes_shortcut
        if is_plain and type(x) is np.ndarray and x.ndim == 1:
            # One vector as the library takes it: this saves a tenth of a call at N = 256.
            result = np.empty(self.shape[0], x.dtype)
            try:
                doubts = _core.execute(self._native, x, result, self._judges)
            except TypeError:
                pass  # it is not, after all
            except ValueError as error:
                raise self._explained(error, x, None, False) from None
            else:
                if doubts:
                    self._warn(self._judge(x, result), x, None)
                return result
        return self._run(_core.execute, x, axis, out, self._judges)

    def transpose(
        self, y: ArrayLike, out: Array | None = None, *, axis: int | None = None
    ) -> Array:
        """Applies the transposed matrix. It does not conjugate, but only the phase of an odd order
        makes a matrix complex.

        A plan that fits its tails, or adds a constant, has none: the ValueError names the cure.
        """
        return self._run(_core.transpose, y, axis, out)

    def matrix(self) -> Array:
        """The matrix of a linear plan, of the shape `shape`, so that matrix() @ x is plan(x).

        With a list of orders, their blocks lie end to end.
        """
        admit(f"a matrix of shape {self.shape}", self._dtype.itemsize * math.prod(self.shape))
        if self._is_complex:  # a row at a time, by the transpose
            rows = np.eye(self.shape[0], dtype=complex)
            return self._run_joined(_core.transpose, rows, -1)
        matrix = np.empty(self.shape)
        if matrix.size:
            _core.matrix(self._native, matrix)
        return matrix

    def operator(self) -> LinearOperator:
        """The plan as a scipy.sparse.linalg.LinearOperator, for SciPy's iterative solvers.

        It gives no warnings, since the vectors that a solver tries are not samples of a function.
        """
        from scipy.sparse.linalg import LinearOperator

        def adjoint(transpose: Callable[[Array], Array]) -> Callable[[Array], Array]:
            return (lambda y: transpose(y.conj()).conj()) if self._is_complex else transpose

        self._require_linear()
        return LinearOperator(
            self.shape,
            matvec=functools.partial(self._matvec, _core.execute),
            rmatvec=adjoint(functools.partial(self._matvec, _core.transpose)),
            matmat=functools.partial(self._run_joined, _core.execute, axis=-2),
            rmatmat=adjoint(functools.partial(self._run_joined, _core.transpose, axis=-2)),
            dtype=self._dtype,
        )

    def _matvec(self, call: Call, x: Array) -> Array:
        """SciPy passes a column, of the shape (N, 1), or from 1.18 on a batch of rows, (..., N)."""
        is_column = x.shape[-1] != self.shape[_sides(call)[0]]
        return self._run_joined(call, x, 0 if is_column else -1)

    def explain(self) -> str:
        """The method that runs and its parameters, one "name = value" a line."""
        return _core.explain(self._native)

    def check(self, x: ArrayLike, rows: int = 32, *, axis: int | None = None) -> Report:
        """Transforms `x`, and compares that many rows of each vector with direct summation."""
        vectors, _ = self._gather(x, axis)
        result = self._run_joined(_core.execute, vectors, -1)
        if self._is_empty or not result.size:
            return Report(True, 0.0, 0.0, 0)
        rows = min(_options.count("rows", rows), self.shape[0])
        if rows == 0:
            raise ValueError("rows must be at least 1")
        return Report(*_core.check(self._native, vectors, result, rows))

    @property
    def _dtype(self) -> np.dtype:
        """Of its matrix."""
        return _arrays.COMPLEX if self._is_complex else _arrays.REAL

    def _numbers(self, x: ArrayLike, name: str = "the input") -> Array:
        """Complex if the matrix is."""
        array = _arrays.as_numbers(x, name)
        return array.astype(complex, copy=False) if self._is_complex else array

    def _require_linear(self) -> None:
        """Raises what `transpose` would."""
        self._run_joined(_core.transpose, np.zeros(self.shape[0]), -1)

    def _joined(self, x: ArrayLike, axis: int | None, side: int = INPUT) -> tuple[Array, int]:
        """With the blocks of its orders end to end; and its axis, from the end."""
        array = self._numbers(x)
        axis = _arrays.axis_from_end(array, self._axis if axis is None else axis)
        return _orders.joined(array, axis, self._blocks[side], self.shape[side]), axis

    def _gather(self, x: ArrayLike, axis: int | None) -> tuple[Array, Axes]:
        return _arrays.gather(*self._joined(x, axis))

    def _run(
        self,
        call: Call,
        x: ArrayLike,
        axis: int | None,
        out: Array | None = None,
        judges: bool = False,
    ) -> Array:
        if not self._blocks[OUTPUT]:
            return self._run_joined(call, x, self._axis if axis is None else axis, out, judges)
        source, target = _sides(call)
        array, axis = self._joined(x, axis, source)
        result = self._run_joined(call, array, axis, None, judges)
        result = _orders.parted(result, axis, self._blocks[target])
        if out is None:
            return result
        _arrays.check_out(out, result.shape, result)
        out[...] = result
        return out

    def _run_joined(
        self, call: Call, x: ArrayLike, axis: int, out: Array | None = None, judges: bool = False
    ) -> Array:
        """For arrays without an axis of orders."""
        source, target = _sides(call)
        inputs, outputs = self.shape[source], self.shape[target]
        vectors, axes = _arrays.gather(self._numbers(x) if self._is_complex else x, axis)
        if vectors.shape[-1] != inputs:
            raise ValueError(
                f"the input must have {inputs} values along axis {axis}, but its shape is "
                f"{_arrays.restore(vectors, axes).shape}"
            )
        room = None if out is None else _arrays.room_in(out, vectors, axes, outputs)
        result = np.empty(vectors.shape[:-1] + (outputs,), vectors.dtype) if room is None else room
        if out is None:  # the caller's own array may be mapped from a file
            admit("the result", result.nbytes)
        if self._is_empty or not result.size:
            result.fill(0)
        else:
            try:
                if judges:
                    judges = _core.execute(self._native, vectors, result, True)
                else:
                    call(self._native, vectors, result)
            except ValueError as error:
                raise self._explained(error, vectors, axes, source == OUTPUT) from None
            if judges:
                self._warn(self._judge(vectors, result), vectors, axes)
        if out is None:
            return result if axes is None else _arrays.restore(result, axes)
        if room is None:
            out[...] = _arrays.restore(result, axes)
        return out

    def _explained(
        self, error: ValueError, vectors: Array, axes: Axes, transposes: bool
    ) -> ValueError:
        """The library's refusal of these vectors, with the place of the fault."""
        axis = -1 if axes is None else axes[-1] - vectors.ndim
        blocks = self._blocks[OUTPUT if transposes else INPUT]
        given = _orders.parted(_arrays.restore(vectors, axes), axis, blocks)
        wrong = np.argwhere(~np.isfinite(given))[:1].tolist()
        if wrong:
            return ValueError(f"{error}: {given[tuple(wrong[0])]} at {wrong[0]}")
        return self._refusal(error, vectors, axes, transposes)

    def _refusal(
        self, error: ValueError, vectors: Array, axes: Axes, transposes: bool
    ) -> ValueError:
        """The same, for vectors that are finite."""
        return error

    def _judge(self, vectors: Array, result: Array, deviation: Array | None = None) -> list[Note]:
        found = _core.advise(self._native, vectors, result, deviation)
        return [_notes.note_of(*advice) for advice in found]

    def _place(self, vectors: Array, axes: Axes, column: int) -> str:
        """Which vector and order the library means, as the start of a sentence."""
        vector, block = divmod(column, math.prod(self._blocks[OUTPUT]))
        has_company = vectors.size > vectors.shape[-1]
        words = f"in {_arrays.place(vectors, axes, vector)}, " if has_company else ""
        return words + _orders.place(self._problem, block)

    def _warn(self, notes: list[Note], vectors: Array, axes: Axes) -> None:
        for note in notes:
            self._warner.warn(note, self._place(vectors, axes, note.column))


class InvertiblePlan(Plan):
    _inverse_task: str
    _inverse_class = Plan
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
            self._inverse = self._inverse_class(problem, self._axis, self._judges)
        return self._inverse
