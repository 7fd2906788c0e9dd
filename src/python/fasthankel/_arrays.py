"""Between arrays as people hold them and the library's: vectors of doubles, one after another."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]  # of float64 or complex128
RealArray = NDArray[np.float64]
# The caller's axes, in the order in which the library has them. None: as they are.
Axes = tuple[int, ...] | None

REAL, COMPLEX = np.dtype(np.float64), np.dtype(np.complex128)


def as_numbers(given: ArrayLike, name: str) -> Array:
    """Native float64 or complex128, in any layout. It copies only to change the type."""
    if type(given) is not np.ndarray and _has_masked_values(given):
        raise ValueError(f"{name} has masked values: fill them in, or leave their rows out")
    array = np.asarray(given)
    kind = array.dtype.kind
    if kind in "biufc":
        return array.astype(COMPLEX if kind == "c" else REAL, copy=False)
    # Huge integers, fractions and the like. NumPy would parse a string, and make None a NaN.
    if kind == "O" and all(_is_number(item) for item in array.flat):
        try:
            converted = array.astype(COMPLEX)
        except OverflowError:
            raise ValueError(f"{name} holds a number that is too large for a double") from None
        is_complex = converted.imag.any() or any(isinstance(x, complex) for x in array.flat)
        return converted if is_complex else converted.real
    raise ValueError(f"{name} must hold numbers, not {array.dtype}")


def _has_masked_values(given: object) -> bool:
    """At any depth of lists, whose items NumPy would take without their masks."""
    if isinstance(given, str | bytes | memoryview) or not isinstance(given, Sequence):
        return hasattr(given, "mask") and np.ma.is_masked(given)
    # Going by the types first spares a long list of numbers a call for each.
    is_plain = all(issubclass(kind, numbers.Number) for kind in set(map(type, given)))
    return not is_plain and any(map(_has_masked_values, given))


def _is_number(item: object) -> bool:
    return isinstance(item, numbers.Number | np.bool_)


def as_points(given: ArrayLike, name: str) -> RealArray:
    """A list of coordinates, as a copy that nobody can change."""
    array = as_numbers(given, name)
    if array.dtype == COMPLEX:
        raise ValueError(f"{name} must be real")
    if array.ndim > 1:
        raise ValueError(f"{name} must have one dimension, not the shape {array.shape}")
    points = np.array(array, ndmin=1, order="C")
    wrong = np.flatnonzero(~(np.isfinite(points) & (points >= 0)))
    if wrong.size:
        raise ValueError(
            f"every point must be finite and not negative: {name}[{wrong[0]}] is {points[wrong[0]]}"
        )
    points.flags.writeable = False
    return points


def count_bins(edges: RealArray) -> int:
    if len(edges) < 2:
        raise ValueError("with bins=True, `at` must list at least two edges")
    if (wrong := np.flatnonzero(np.diff(edges) <= 0)).size:
        i = wrong[0] + 1
        raise ValueError(
            f"the edges of bins must ascend, but at[{i}] is {edges[i]}, after {edges[i - 1]}"
        )
    return len(edges) - 1


def axis_of(array: Any, axis: int) -> int:
    """The axis, counted from the first."""
    if not -array.ndim <= operator.index(axis) < array.ndim:
        raise ValueError(f"an input of shape {array.shape} has no axis {axis}")
    return axis % array.ndim


def axis_from_end(array: Any, axis: int) -> int:
    """That stays the same when an axis is put before it."""
    return axis_of(array, axis) - int(array.ndim)


def is_packed(array: Array) -> bool:
    flags = array.flags
    return flags.c_contiguous and flags.aligned


def gather(given: ArrayLike, axis: int) -> tuple[Array, Axes]:
    """The input as the library takes it, with `axis` last. It is a view if its memory allows."""
    if type(given) is np.ndarray and (given.dtype is REAL or given.dtype is COMPLEX):
        array = given
    else:
        array = as_numbers(given, "the input")
    if axis == -1 and array.ndim and is_packed(array):
        return array, None
    axis = axis_of(array, axis)
    if array.ndim <= 2:  # sorting would take longer than a short transform does
        axes: tuple[int, ...] = (1 - axis, axis)[-array.ndim :]
    else:
        others = (other for other in range(array.ndim) if other != axis)
        axes = (*sorted(others, key=lambda other: -abs(array.strides[other])), axis)
    return arrange(array, axes), axes


def arrange(array: Array, axes: Axes) -> Array:
    """A further input, laid out as `gather` did the first."""
    view = array if axes is None else array.transpose(axes)
    return view if is_packed(view) else view.copy(order="C")


def restore(vectors: Array, axes: Axes) -> Array:
    """The reverse of `gather`, as a view."""
    if axes is None:
        return vectors
    is_own_inverse = len(axes) <= 2
    return vectors.transpose(axes if is_own_inverse else np.argsort(axes))


def check_out(out: Array, shape: tuple[int, ...], vectors: Array) -> None:
    if not isinstance(out, np.ndarray) or not out.flags.writeable:
        raise ValueError("out must be a NumPy array that can be written")
    if out.shape != shape or not (out.dtype is vectors.dtype or _can_hold(out, vectors)):
        raise ValueError(
            f"out must be {vectors.dtype} of shape {shape}, not {out.dtype} of shape {out.shape}"
        )


def room_in(out: Array, vectors: Array, axes: Axes, length: int) -> Array | None:
    """`out` as the library would write the results of `vectors`, or None if it cannot."""
    shape = (*vectors.shape[:-1], length)
    if axes is not None:
        shape = tuple(shape[axes.index(axis)] for axis in range(len(axes)))
    check_out(out, shape, vectors)
    view = out if axes is None else out.transpose(axes)
    fits = type(view) is np.ndarray and view.dtype == vectors.dtype and is_packed(view)
    return view if fits and not np.may_share_memory(view, vectors) else None


def _can_hold(out: Array, vectors: Array) -> bool:
    return out.dtype.kind in "fc" and np.can_cast(vectors.dtype, out.dtype)


def place(vectors: Array, axes: Axes, vector: int) -> str:
    """The caller's index of one vector, such as "[2, :]"."""
    index = [*np.unravel_index(vector, vectors.shape[:-1]), ":"]
    if axes is not None:
        index = [index[position] for position in np.argsort(axes)]
    return f"[{', '.join(map(str, index))}]"


def flat_points(at: Array, are_edges: object) -> Array:
    """Edges of bins must be a list already."""
    return at if are_edges else at.ravel()


def shaped_like(result: Array, at: Array, axis: int) -> Array:
    """Gives the result the shape of `at` in place of `axis`, as np.take would."""
    if at.ndim == 1:  # which may be edges, and so one longer
        return result
    axis %= result.ndim
    return result.reshape(result.shape[:axis] + at.shape + result.shape[axis + 1 :])[()]
