"""Writes the C tables for tails and the log rule: cd tests && python3 -m reference.tails"""

import itertools
import math
from collections.abc import Iterator

import mpmath as mp
from flint import arb, ctx

from reference.table import write

Row = tuple[float | str, ...]

DIGITS = 70
# Moves an exponent off a pole of the two terms of a high moment, where they cancel.
NUDGE = "1e-30"
# The table keeps every third moment. That is prime to the number of Z, so all ranges stay.
STRIDE = 3
# At high orders, a moment that is smaller by the tests' tolerance may be given as 0.
VANISHED = 1e-230


def erfc_rows() -> Iterator[Row]:
    """Where the filter's box is not settled, and across the changes of the rule's nodes."""
    for x, y in itertools.product(
        (-8.8, -3.1, -0.4, -1e-9, 0.0, 1e-3, 0.7, 2.0, 6.4),
        (0.0, 1e-8, 0.124, 0.126, 0.25, -0.5, 1.374, -3.0, 6.0),
    ):
        value = complex(mp.erfc(mp.mpc(x, y)))
        yield x, y, value.real, value.imag


def gamma_rows() -> Iterator[Row]:
    """Both sides of each change of formula. The phase has lost its whole turns."""
    pairs = ((0.125, 0.875), (0.25, -0.25), (9.9, 10.1), (4.75, -2.9), (100.25, 100.75))
    large = ((20.5, 22.25), (30.0, 45.0), (496.25, 505.5), (5000.3, 5000.9), (4900.125, 5101.0))
    for a, b in (*pairs, (104.0, -3.5), (-20.3, 7.0), (-900.5, 0.5), *large):
        for y in (0.0, 1e-3, 0.9, 9.99, 10.01, 13.6, 31.0, 950.0, 5003.0, 1e5, 3e11):
            value = mp.loggamma(mp.mpc(a, y)) - mp.loggamma(mp.mpc(b, -y))
            yield a, b, y, float(value.real), float(mp.arg(mp.expj(value.imag)))


def ramp_rows() -> Iterator[Row]:
    """Gentle and steep ramps, and ones that cross most of a double's range."""
    for start, step in ((0.0, 1e-9), (-3.3, 0.0123), (-700.0, 1.4), (299.0, 0.4), (690.0, -4.7)):
        for i in (0, 1, 37, 63, 64, 65, 127, 200, 290):
            yield start, step, i, float(mp.exp(mp.mpf(start) + i * mp.mpf(step)))


def moment(nu: float, alpha: float, high: bool, exponent: float, z: float) -> tuple[mp.mpf, mp.mpf]:
    """An incomplete moment of tails/moments.h, and the height of its oscillation in z."""
    mu, a, big_z = mp.mpf(nu) + alpha, mp.mpf(exponent), mp.mpf(z)
    if high and mp.mp.isnpint((a + nu + 1) / 2):
        a += mp.mpf(NUDGE)
    if z == 0:
        return (0 if nu else (-1 if high else 1) / (a + 1)), 0
    turn = 2 * (mp.gamma(mu + 1) ** (1 / mu) if mu else mp.exp(-mp.euler))
    b = (a + nu + 1) / 2
    value = (big_z / turn) ** nu / (2 * b) * mp.hyp1f2(b, b + 1, mu + 1, -(big_z**2) / 4)
    if high:  # DLMF 10.22.43
        whole = turn**alpha * 2 ** (a - alpha) * mp.gamma(b) * mp.rgamma(mu + 1 - b)
        value = whole * big_z ** (-a - 1) - value
    with mp.workdps(15):
        height = mp.hypot(mp.besselj(mu, z), mp.besselj(mu + 1, z)) * (z / turn) ** -alpha
    return value, height / (1 + z + abs(a) + mu)


def moment_rows() -> Iterator[Row]:
    for order, dimension in itertools.product((0, 0.5, 1, 10, 200), (1, 2, 3, 20)):
        alpha = dimension / 2 - 1
        nu = min(order, math.floor(200 - alpha))
        pole = -1.0 - nu  # where a low moment diverges, and a high one has a logarithm
        lows = [(False, a) for a in (pole + 2**-7, dimension - 1.0, 240.0)]
        highs = [(True, a) for a in (-240.0, pole - 2, pole, pole - 1e-9, alpha, alpha + 2.3, 40.0)]
        for high, a in lows + highs:
            small = 2 * math.sqrt(nu + alpha + 1)
            large = 48 + 2 * math.hypot(a - alpha, nu + alpha)
            joins = [z * side for z in (small, large) for side in (0.999, 1.001)]
            first = 0.0 if a < -1 or not high else 1e-3
            far = 1e7 if abs(a) < 20 else 2e3
            for z in (first, 1e-30, 0.3, *joins, 0.2 * large, 0.45 * large, far):
                rounded = float(f"{z:.6g}")
                cancelled = max(0, alpha - a) * math.log10(max(z, 1)) if high else 0
                with mp.workdps(DIGITS + 100 * math.ceil(cancelled / 100)):
                    value, height = moment(nu, alpha, high, a, rounded)
                mantissa, power = mp.frexp(value)
                size = float(f"{float(mp.ldexp(abs(value) + height, -power)):.2g}")
                yield nu, dimension, int(high), a, rounded, float(mantissa), size, power


def high_order_rows() -> Iterator[Row]:
    """About the turning point, and on either side of the asymptotic range. Low moments come from
    Arb's 1F2, which cancels by up to exp(z). The envelope takes J's amplitude as z^-1/2."""
    for nu, dimension in ((310.0, 2), (1000.5, 3), (10000.0, 2)):
        alpha = dimension / 2 - 1
        mu = arb(nu + alpha)
        ends = ((False, 1.0), (False, nu + 1), (True, -39.5), (True, -1.0), (True, 2.3))
        for (high, a), share in itertools.product(ends, (0.01, 0.97, 1.0, 1.4, 2.2, 3.0)):
            z = float(round(share * nu))
            with ctx.workprec(300 + int(1.5 * z)):
                turn = 2 * (mu + 1).gamma() ** (1 / mu)
                b = (arb(a) + nu + 1) / 2
                series = (-(arb(z) ** 2) / 4).hypgeom([b], [b + 1, mu + 1])
                value = (z / turn) ** nu / (2 * b) * series
                if high:
                    whole = turn**alpha * 2 ** (arb(a) - alpha) * b.gamma() * (mu + 1 - b).rgamma()
                    value = whole * arb(z) ** (-arb(a) - 1) - value
                assert value.rel_accuracy_bits() > 60
                height = z**-0.5 / (z + abs(a) + nu) if share >= 1 else VANISHED
                yield nu, dimension, int(high), a, z, float(value), abs(float(value)) + height, 0


if __name__ == "__main__":
    mp.mp.dps = DIGITS
    source = "mpmath and Arb, by tests/reference/tails.py"
    write("numeric/erfc.inc", "z and erfc z, each as two parts", erfc_rows(), source)
    write("numeric/gamma_ratio.inc", "a, b, y, the logarithm's two parts", gamma_rows(), source)
    write("numeric/ramp.inc", "start, step, i, exp(start + i step)", ramp_rows(), source)
    moments = itertools.chain(itertools.islice(moment_rows(), 0, None, STRIDE), high_order_rows())
    write(
        "table/tails/moments.inc",
        "nu, D, end, a, Z, moment and envelope over 2^e, e",
        moments,
        source,
    )
