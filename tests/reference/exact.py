"""Bessel values and roots from Arb, to some thirty digits."""

import functools
import math

import numpy as np
from flint import arb, ctx
from scipy.optimize import brentq
from scipy.special import jv

from reference import recurrence

ctx.prec = 192

# Arb is asked again at twice the precision until it vouches for this many bits.
GOOD_BITS = 110
MOST_BITS = 1 << 17

# Above this order Arb is slow, and `quick_bessel` and `root` use the recurrence.
LOW_ORDERS = 200
# There `quick_bessel` takes a value below exp(-this), or 2e-22, for zero.
NEGLIGIBLE_DECAY = 50


def pair(x: arb) -> tuple[float, float]:
    """The nearest double, and the nearest double to the rest."""
    high = float(x)
    return high, float(x - high)


def extended(x: arb) -> np.longdouble:
    high, low = pair(x)
    return np.longdouble(high) + low


def bessel(order: float | arb, z: arb) -> arb:
    """J_order at the midpoint of z."""
    if z == 0:
        return arb(1 if order == 0 else 0)
    bits = ctx.prec
    while bits <= MOST_BITS:
        with ctx.workprec(bits):
            value = z.mid().bessel_j(arb(order))
        if value.rel_accuracy_bits() >= GOOD_BITS:
            return value.mid()
        bits *= 2
    raise ArithmeticError(f"Arb gives no J_{order}({z})")


def quick_bessel(order: float, z: arb) -> arb:
    """As `bessel`, but at high orders within 2e-22 absolutely."""
    if abs(order) <= LOW_ORDERS or z > order**2:
        return bessel(order, z)
    if recurrence.decay(abs(order), float(z)) > NEGLIGIBLE_DECAY:
        return arb(0)
    value = recurrence.first_kind(abs(order), z)[0]
    return -value if order < 0 and order % 2 else value


def rough_phase(order: float, z: float) -> float:
    """Of J + iY above the turning point, within 0.1 from the first root on (DLMF 10.19.6)."""
    w = math.sqrt(z * z - order * order)
    return w - order * math.atan(w / order) - math.pi / 4


def rough_root(order: float, n: int) -> float:
    """Where that phase is (n - 1/2) pi."""
    phase = (n - 0.5) * math.pi
    return brentq(lambda z: rough_phase(order, z) - phase, order, phase + 2 * order)


def far_start(order: float) -> int:
    """From this root on, two terms of McMahon's expansion are within 0.1, at low orders."""
    return math.ceil(max(100, 10 * order) / math.pi)


def leading_term(order: float, n: int) -> arb:
    """Of McMahon's expansion for the nth root."""
    return (arb(order) / 2 + n - 0.25) * arb.pi()


@functools.cache
def _sign_changes(order: float) -> list[float]:
    """The near roots within 1/8, in order. None lies below the order, and no two within 3."""
    z = np.arange(order + 0.1, float(leading_term(order, far_start(order))) + 1, 0.25)
    negative = jv(order, z) < 0
    return list(z[:-1][negative[:-1] != negative[1:]] + 0.125)


@functools.cache
def root(order: float, n: int) -> arb:
    """The nth positive root of J_order, by Newton's method."""
    if order > LOW_ORDERS:
        z = arb(rough_root(order, n))
    elif n < far_start(order):
        z = arb(_sign_changes(order)[n - 1])
    else:
        beta = leading_term(order, n)
        z = beta - (4 * order**2 - 1) / (8 * beta)
    for _ in range(10):
        if order > LOW_ORDERS:
            value, above = recurrence.first_kind(order, z)
        else:
            value, above = bessel(order, z), bessel(arb(order) + 1, z)
        step = value / (value * order / z - above)
        z = (z - step).mid()
        if abs(step) < 1e-17:  # what is left is below the square of this
            return z
    raise ArithmeticError(f"no root {n} of J_{order}")
