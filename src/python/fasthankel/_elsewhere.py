"""`plan.at`: a plan's result at other points than its own, which may differ from vector to vector.

A second plan gives the results at the Chebyshev nodes of panels that cover the first one's range,
and the points are interpolated from those. A panel that does not resolve a result is split, and
stays so for later calls. What too many panels cannot resolve gets a plan for its very points.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _core, _orders
from fasthankel._arrays import Array, RealArray
from fasthankel._plan import INPUT, OUTPUT, Plan, admit

# Where a panel's nodes lie, from 0 to 1.
_NODES = np.sin(np.linspace(0, math.pi / 2, _core.PANEL_NODES)) ** 2
# The largest ratio of a panel's ends. Most results need no narrower ones at low k.
_WIDEST = 64
# More panels would cost a vector more than a plan of its own.
_MOST_PANELS = 512
# Below this share of the peak, results are mostly rounding, which no panel resolves.
_ROUNDING = 1e-14
# Vectors go in groups with about so many values at the nodes, which stay in the cache.
_GROUP_VALUES = 2**16


class _Panels(NamedTuple):
    edges: RealArray
    nodes: RealArray
    plan: Plan


def _first_edges(at: RealArray) -> RealArray:
    high = at.max()
    low = at[at > 0].min(initial=high)
    if low == high:
        return np.array([at.min(), high])
    count = math.ceil((math.log(high) - math.log(low)) / math.log(_WIDEST))
    edges = np.geomspace(low, high, max(count, 1) + 1)
    return np.r_[0.0, edges] if at.min() == 0 else edges


def _split(edges: RealArray, points: RealArray) -> RealArray:
    """With one more edge in each panel that holds one of the points, if there is room."""
    ends = np.unique(np.searchsorted(edges, points, "right").clip(max=len(edges) - 1))
    low, high = edges[ends - 1], edges[ends]
    finer = np.union1d(edges, np.maximum(np.sqrt(low) * np.sqrt(high), high / _WIDEST))
    return finer if len(edges) < len(finer) <= _MOST_PANELS else edges


def within(points: ArrayLike, low: float, high: float, cure: str) -> RealArray:
    given = _arrays.as_numbers(points, "points")
    if given.dtype != _arrays.REAL:
        raise ValueError("points must be real")
    if given.size and not low <= given.min() <= given.max() <= high:
        place = np.argwhere(~((given >= low) & (given <= high)))[0].tolist()
        raise ValueError(
            f"points{place or ''} is {given[tuple(place)]}, outside the plan's range, from "
            f"{low} to {high}; {cure}"
        )
    return given


# Writes its first array, the results for its second, the vectors, at its third, their lists.
Filler = Callable[[Array, Array, RealArray], None]


class PointPlan(Plan):
    """A plan whose result is a function, which it gives at the points `at`."""

    # Threads may replace it at any time, so a call reads it once.
    _native_panels: _Panels | None = None

    def at(self, x: ArrayLike, points: ArrayLike, *, axis: int | None = None) -> Array:
        """The result for `x` at other points, from the least to the largest of the plan's own.

        `points` is one list for all vectors, or has a list for each along `axis`, and its other
        axes broadcast against those of x. The result agrees with a plan for those points to 1e-11
        of its peak over that range, or `epsilon`. Warnings are those of plan(x).
        """
        if self._problem.get("bins"):
            raise ValueError("a plan with bins has no result between them: make one without")
        if np.ndim(self._problem.get("times-at", 0)) and np.ndim(points) > 1:
            raise ValueError("with a list in times_at, `points` must be one list for all vectors")
        own = self._problem["at"]
        cure = "make the plan with an `at` that spans all points"
        given = within(points, own.min(initial=math.inf), own.max(initial=0), cure)
        return self._at(x, given, axis, self._fill)

    def _at(self, x: ArrayLike, given: RealArray, axis: int | None, fill: Filler) -> Array:
        blocks = self._blocks[OUTPUT]
        joined, axis = self._joined(x, axis)
        vectors = np.moveaxis(joined, axis, -1)
        lists = self._lists(given, vectors.shape[:-1], axis)
        if self._judges:
            self(x, axis=axis)
        admit("the result", lists.size * vectors.itemsize)
        result = np.zeros(lists.shape, vectors.dtype)
        try:
            if result.size and not self._is_empty:
                fill(result, vectors, lists)
        except ValueError:
            self(x, axis=axis)  # which names the place of the fault
            raise
        result = result.reshape(lists.shape[:-2] + blocks + lists.shape[-1:])
        own = range(-len(blocks), 1)
        result = np.moveaxis(result, [i - 1 for i in own], [i + axis for i in own])
        return result if given.ndim else result.squeeze(axis)[()]

    def _lists(self, given: RealArray, leading: tuple[int, ...], axis: int) -> RealArray:
        """The points for each vector and order, of the shape (vectors..., orders, points)."""
        is_paired = bool(self._blocks[INPUT])
        lists = given.reshape(1, -1)
        if given.ndim > 1:
            lists = given.reshape((1,) * (is_paired - axis - given.ndim) + given.shape)
            lists = lists if is_paired else np.expand_dims(lists, axis - 1)
            lists = np.moveaxis(lists, (axis - 1, axis), (-2, -1))
        try:
            shape = np.broadcast_shapes(lists.shape, (*leading, math.prod(self._blocks[OUTPUT]), 1))
        except ValueError:
            raise ValueError(
                f"points of the shape {given.shape} do not broadcast against the input's vectors, "
                f"of which there are {leading + self._blocks[INPUT]}"
            ) from None
        return np.broadcast_to(lists, shape)

    def _fill(self, result: Array, vectors: Array, lists: RealArray) -> None:
        numbers = np.arange(math.prod(vectors.shape[:-1])).reshape(vectors.shape[:-1])
        sources = np.broadcast_to(numbers, lists.shape[:-2]).ravel()
        vectors = vectors.reshape(-1, vectors.shape[-1])
        lists, result = (x.reshape(-1, *lists.shape[-2:]) for x in (lists, result))
        panels = self._native_panels or self._panels(_first_edges(self._problem["at"]), len(lists))
        done = 0
        while done < len(lists):
            group = slice(done, done + 1 + _GROUP_VALUES // panels.plan.shape[0])
            inputs, points = vectors[sources[group]], np.ascontiguousarray(lists[group])
            missing = self._interpolate(panels, inputs, points, result[group])
            if missing.any():
                edges = _split(panels.edges, points[missing])
                if edges is not panels.edges:
                    panels = self._panels(edges, len(lists))
                    continue
                self._compute(inputs, points, result[group], missing)
            done = group.stop

    def _panels(self, edges: RealArray, vectors: int) -> _Panels:
        nodes = (edges[:-1, None] + np.diff(edges)[:, None] * _NODES).clip(max=edges[1:, None])
        nodes[:, -1] = edges[1:]
        hint = min(vectors, 1 + _GROUP_VALUES // nodes.size)
        plan = Plan(self._problem | {"at": nodes.ravel(), "vectors": hint})
        self._native_panels = panels = _Panels(edges, nodes.ravel(), plan)
        return panels

    def _interpolate(self, panels: _Panels, inputs: Array, points: RealArray, out: Array) -> Array:
        """Returns where `out` is still missing."""
        values = panels.plan._run_joined(_core.execute, inputs, -1).reshape(-1, len(panels.nodes))
        share = max(self._problem.get("epsilon", 0), _ROUNDING)
        if out.dtype == _arrays.REAL:
            _core.interpolate(panels.nodes, values, points, share, out)
        else:
            parts = np.empty((2, *out.shape))
            both = np.stack([values.real, values.imag]), np.stack([points, points])
            _core.interpolate(panels.nodes, *both, share, parts)
            out.real, out.imag = parts
        return np.isnan(out)

    def _compute(self, inputs: Array, points: RealArray, out: Array, missing: Array) -> None:
        """What is missing, with no interpolation. Vectors with the same points share a plan."""
        is_shared = (points == points[0]).all()
        groups = [slice(None)] if is_shared else np.flatnonzero(missing.any((1, 2)))[:, None]
        for group in groups:
            at, places = np.unique(points[group][0], return_inverse=True)
            hints = {"vectors": len(inputs[group]), "executions": 1}
            plan = Plan(self._problem | hints | {"at": at})
            found = plan._run_joined(_core.execute, inputs[group], -1)
            found = _orders.parted(found, -1, points.shape[1:2])
            out[group] = np.take_along_axis(found, places.reshape(1, *points.shape[1:]), -1)
