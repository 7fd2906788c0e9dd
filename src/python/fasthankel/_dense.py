"""When a plan's matrix can stand in for it in a compiled program, and that matrix."""

from __future__ import annotations

import math
import re
import weakref

import numpy as np

from fasthankel import _core
from fasthankel._arrays import Array
from fasthankel._plan import INPUT, Plan

# A product with so many entries takes about as long as the shortest call back to Python that judges
# its result: 50 µs.
_FEW_ENTRIES = 2**18

# A program and its derivatives ask for the matrix several times.
_kept: weakref.WeakKeyDictionary[Plan, Array] = weakref.WeakKeyDictionary()


def _block_count(plan: Plan) -> int:
    return math.prod(plan._blocks[INPUT])


def keeps_up(plan: Plan) -> bool:
    """Whether the product is no more work for a processor than the plan is. That is so where the
    library, which knows its methods' costs, has chosen to go entry by entry itself."""
    entries = plan.shape[0] * plan.shape[1] // _block_count(plan)
    by_entries = re.search(r"^algorithm = (stored|direct)$", plan.explain(), re.M)
    return entries <= _FEW_ENTRIES or bool(by_entries)


def blocks(plan: Plan, dtype: np.dtype) -> Array:
    """The blocks on the matrix's diagonal, of the shape (count, outputs, inputs): one for each of
    paired orders, and else the whole. The ValueError says why there are none."""
    if plan not in _kept:
        needed = plan._dtype.itemsize * plan.shape[0] * plan.shape[1]
        if needed > plan._problem.get("memory-limit", _core.DEFAULT_MEMORY_LIMIT):
            raise ValueError(f"that needs a memory_limit of {needed}")
        count = _block_count(plan)
        whole = plan.matrix().reshape(count, plan.shape[0] // count, count, plan.shape[1] // count)
        _kept[plan] = np.ascontiguousarray(np.einsum("bobi->boi", whole))
    return _kept[plan] if dtype == np.float64 else _narrowed(_kept[plan], dtype)


def _narrowed(matrices: Array, dtype: np.dtype) -> Array:
    """An input and its result may be within the range of a type where the entries are not."""
    weights, limits = np.abs(matrices).max(axis=1, initial=0), np.finfo(dtype)
    if ((weights > limits.max) | ((weights > 0) & (weights < limits.tiny / limits.eps))).any():
        raise ValueError(f"its entries are beyond the range of {dtype}")
    return matrices.astype(
        np.result_type(dtype, np.complex64) if np.iscomplexobj(matrices) else dtype
    )
