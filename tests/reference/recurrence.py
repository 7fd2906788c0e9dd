"""J and Y of a high order, where Arb takes up to a tenth of a second for one value.

Arb gives the two lowest orders, and the recurrence in the order (DLMF 10.6.1) the rest, in whole
numbers of many bits. That takes a few milliseconds.
"""

import math
from collections.abc import Callable

from flint import arb, ctx

# Of these, the recurrence's roundings take 14, and its growth near the turning point fewer.
BITS = 192


def decay(order: float, z: float) -> float:
    """J_order(z) is at most exp(-decay), and Y about the reciprocal (DLMF 10.14.5)."""
    if z >= order:
        return 0.0
    angle = math.acosh(order / z) if z > order * 1e-300 else math.inf
    return order * (angle - math.tanh(angle))


def _whole(x: arb, bits: int) -> int:
    mantissa, exponent = (int(part) for part in x.mid().man_exp())
    shift = exponent + bits
    return mantissa << shift if shift >= 0 else mantissa >> -shift


def _climb(function: Callable[[arb, arb], arb], order: float, z: arb) -> tuple[arb, arb]:
    # Below the turning point an error grows as Y does, while J falls.
    bits = BITS + 2 * math.ceil(decay(order + 1, float(z)) / math.log(2))
    with ctx.workprec(2 * bits):
        z, fraction = z.mid(), arb(order % 1)
        low, high = (_whole(function(z, fraction + i), bits) for i in (0, 1))
        step, factor = _whole(2 / z, bits), _whole(2 * fraction / z, bits)
    for _ in range(int(order)):
        factor += step
        low, high = high, (factor * high >> bits) - low
    return (arb(low) / 2**bits).mid(), (arb(high) / 2**bits).mid()


def first_kind(order: float, z: arb) -> tuple[arb, arb]:
    """J of this order and the next, at the midpoint of z."""
    return _climb(arb.bessel_j, order, z)


def second_kind(order: float, z: arb) -> arb:
    return _climb(arb.bessel_y, order, z)[0]
