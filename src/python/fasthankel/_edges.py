"""Quadrature beside the *edges* of an integral: its limits, and the breaks of its function.

The log rule needs a smooth f, so it gets f only beyond the outermost edges, fading towards them.
The rest goes to nodes that are even in log r between two edges, and close in on each geometrically.
"""

import itertools
import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _options
from fasthankel._arrays import RealArray

# f fades over this ratio of r.
_FADE = 4.0
# Beside an edge, the log of the distance falls by h from node to node. The error is exp(-2π² / h).
_STEP = 0.5
# The nodes stop short of an edge, where the rounding of r would spoil a singular f. Richardson's
# extrapolation over every fourth partial sum adds the rest, by these factors on the last weights.
# It is exact if ∫ f is made of the listed powers of the distance; a repeated one brings its log.
_RICHARDSON = np.poly(np.exp(-4 * _STEP * np.array([0.5, 1, 1, 1.5, 2])))
_LAST_FACTORS = np.repeat(np.cumsum(_RICHARDSON)[:-1] / _RICHARDSON.sum(), 4)[::-1]


def read(limits: Sequence[float | None] | None, breaks: ArrayLike) -> RealArray:
    """The edges in ascending order. The first may be 0, and the last infinite."""
    if limits is not None and np.shape(np.array(limits, object)) != (2,):
        raise ValueError(f"range must be a pair of limits, each a number or None, not {limits!r}")
    low, high = (None, None) if limits is None else limits
    low = _options.real("range", 0 if low is None else low)
    high = _options.real("range", math.inf if high is None else high)
    if not 0 <= low < high * (1 - 1e-14):  # nodes must fit between
        raise ValueError(f"the range from {low} to {high} is empty, reversed or negative")
    points = _arrays.as_points(breaks, "breaks")
    if (outside := points[(points < low) | (points > high)]).size:
        raise ValueError(f"the break {outside[0]} is outside the range from {low} to {high}")
    return np.unique(np.r_[low, points, high])


def far_share(r: RealArray, edges: RealArray) -> RealArray:
    """The share of f that goes to the log rule. In doubles erf is exactly ±1 from ±6 on."""
    below = edges[1] / r if edges[0] == 0 else np.ones(r.shape)
    ratio = np.maximum(below, r / edges[-2]) if edges[-2] > 0 and edges[-1] == math.inf else below
    share = (ratio >= _FADE).astype(float)
    fades = (ratio > 1) & (ratio < _FADE)
    share[fades] = [(1 + math.erf(12 * math.log(x, _FADE) - 6)) / 2 for x in ratio[fades]]
    return share


def nodes(edges: RealArray, spacing: float, frequency: float) -> tuple[RealArray, RealArray]:
    """Points for the rest of f, and the factors on f that give the trapezoid rule their weights.
    They resolve what that spacing in log r does, times a kernel of that frequency."""
    ends = np.nan_to_num(np.where(edges, edges, edges[1] / _FADE), posinf=edges[-2] * _FADE)
    # Finer grids go nearer an edge, so that their spread shows the extrapolation's error too.
    depth = 3 - 3 * math.log(spacing)
    points, weights = [], []
    for a, b in itertools.pairwise(ends):
        # log(r / a) = unit (log(1 + e^t) - log(1 + e^(t - width))), for even t up to the middle.
        unit = 1 / (1 / spacing + frequency * b / 2) / _STEP
        width = math.log1p((b - a) / a) / unit
        if width > 2e6:
            raise ValueError(f"k r is too large beside r = {b:.3g}: it would take over 4e6 samples")
        t = width / 2 - _STEP * np.arange(0.5, (width / 2 + depth) / _STEP)
        x = unit * (np.logaddexp(0, t) - np.logaddexp(0, t - width))
        dx = unit * _STEP * -math.expm1(-width) / (1 + np.exp(-t)) / (1 + np.exp(t - width))
        dx[-len(_LAST_FACTORS) :] *= _LAST_FACTORS
        r = np.r_[a + a * np.expm1(x), b + b * np.expm1(-x)]
        r = r.clip(np.nextafter(a, b), np.nextafter(b, a))
        if a < r[0] < b:  # or else no double lies between them
            points.append(r)
            weights.append(r * np.r_[dx, dx])
    r, places = np.unique(np.concatenate(points), return_inverse=True)
    total = np.bincount(places, np.concatenate(weights)) * (1 - far_share(r, edges))
    gaps = np.diff(r, prepend=r[0], append=r[-1])
    return r, 2 * total / (gaps[1:] + gaps[:-1])
