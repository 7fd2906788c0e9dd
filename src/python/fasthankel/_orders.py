"""Lists of orders. The library lays their blocks end to end in one long vector. For the caller they
have an axis of their own, just before the one that is transformed. The points b of a product
have one too, between those two."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _core, _options
from fasthankel._arrays import Array
from fasthankel._options import Problem

# The lengths of the axes that the blocks have: none, or that of the orders, or of the b, or both.
Blocks = tuple[int, ...]


def fields(order: ArrayLike, paired: bool = False) -> Problem:
    """For one order, or a list of them."""
    if np.ndim(order) == 0:
        if paired:
            raise ValueError("paired needs a list of orders")
        return {"order": _options.real("order", order)}
    orders = _arrays.as_numbers(order, "order")
    if orders.ndim > 1 or orders.dtype.kind == "c" or not orders.size:
        raise ValueError("order must be a real number, or a list of one or more")
    return {"order": orders.copy(), "paired": int(bool(paired))}


def pairs_off(order: ArrayLike, paired: bool | None, array: Array, axis: int) -> bool:
    """Unless `paired` says, it is as in the command: one vector serves all orders, and as many
    vectors as orders pair off."""
    if paired is not None or np.ndim(order) == 0 or array.ndim == 1:
        return bool(paired)
    index = _arrays.axis_of(array, axis)
    if index == 0 or not _core.pairs(array.shape[index - 1], np.size(order)):
        raise ValueError(
            f"an input of shape {array.shape} does not pair off with {np.size(order)} orders along "
            f"the axis before axis {axis}; paired=False transforms every vector at every order"
        )
    return True


def blocks_of(problem: Problem) -> tuple[Blocks, Blocks]:
    """Of an output and of an input."""
    orders = (len(problem["order"]),) if isinstance(problem.get("order"), np.ndarray) else ()
    return orders + np.shape(problem.get("times-at", 0)), orders if problem.get("paired") else ()


def joined(array: Any, axis: int, blocks: Blocks, length: int) -> Any:
    """As vectors of that length. `axis` counts from the end, and the array may be JAX's."""
    wanted = (*blocks, length // math.prod(blocks))
    before, after = array.shape[: array.ndim + axis + 1], array.shape[array.ndim + axis + 1 :]
    if before[-len(wanted) :] != wanted:
        orders = f", and {blocks[0]} orders along the axis before it" if blocks else ""
        orders = f", and the shape {blocks} just before it" if len(blocks) > 1 else orders
        raise ValueError(
            f"the input must have {wanted[-1]} values along axis {axis}{orders}, but its shape is "
            f"{array.shape}"
        )
    return array.reshape((*before[: -len(wanted)], length, *after))


def parted(array: Any, axis: int, blocks: Blocks) -> Any:
    """The reverse."""
    if not blocks:
        return array
    index = array.ndim + axis
    block = (*blocks, array.shape[index] // math.prod(blocks))
    return array.reshape(array.shape[:index] + block + array.shape[index + 1 :])


def place(problem: Problem, block: int) -> str:
    """Which order and which b a block of the output has, as the start of a sentence."""
    order, points = problem.get("order"), problem.get("times-at", 0)
    index, point = divmod(block, np.size(points))
    words = f"at order {order[index]:g}, " if isinstance(order, np.ndarray) else ""
    return words + (f"at b = {points[point]:g}, " if isinstance(points, np.ndarray) else "")
