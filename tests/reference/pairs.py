"""Arrays of double-double numbers, by Dekker's algorithms."""

from typing import Any, NamedTuple

import numpy as np


class Pairs(NamedTuple):
    """Each number is high + low. Both are arrays, or both floats."""

    high: Any
    low: Any


def exact_sum(a: Any, b: Any) -> Pairs:
    high = a + b
    from_b = high - a
    return Pairs(high, (a - (high - from_b)) + (b - from_b))


def _halves(a: Any) -> Pairs:
    scaled = a * (2.0**27 + 1)
    high = scaled - (scaled - a)
    return Pairs(high, a - high)


def add(a: Pairs, b: Pairs) -> Pairs:
    high, low = exact_sum(a.high, b.high)
    return exact_sum(high, low + a.low + b.low)


def multiply(a: Pairs, b: Pairs) -> Pairs:
    high = a.high * b.high
    (a1, a2), (b1, b2) = _halves(a.high), _halves(b.high)
    low = ((a1 * b1 - high) + a1 * b2 + a2 * b1) + a2 * b2
    return exact_sum(high, low + a.high * b.low + a.low * b.high)


def of(values: np.ndarray) -> Pairs:
    """From integers, doubles or long doubles."""
    high = values.astype(float)
    return Pairs(high, (values - high).astype(float))
