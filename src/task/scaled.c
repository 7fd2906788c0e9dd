/* What scaled numbers do when they are not moderate. */
#include "task/scaled.h"

#include <stdlib.h>

scaled scaled_normalize(double x, int exponent)
{
    if (x == 0.0 || !isfinite(x)) {
        return (scaled){x, 0};
    }
    int own = 0;
    const double fraction = frexp(x, &own);
    exponent += own;
    return abs(exponent) < SCALED_MODERATE_BITS ? (scaled){ldexp(fraction, exponent), 0}
                                                : (scaled){fraction, exponent};
}

scaled scaled_add(scaled a, scaled b)
{
    a = scaled_normalize(a.mantissa, a.exponent);
    b = scaled_normalize(b.mantissa, b.exponent);
    const int top = scaled_top(scaled_top(SCALED_ALL_ZERO, a), b);
    return scaled_normalize(scaled_value(a, -top) + scaled_value(b, -top), top);
}

int scaled_take_exponent(const double *from, size_t count, double largest, double *to)
{
    int exponent = 0;
    (void)frexp(largest, &exponent);
    /* In two steps, because 2^-exponent itself may overflow. */
    const double first_step = ldexp(1.0, -exponent / 2);
    const double second_step = ldexp(1.0, -exponent + exponent / 2);
    for (size_t i = 0; i < count; i++) {
        to[i] = from[i] * first_step * second_step;
    }
    return exponent;
}

power_law power_law_of(dd exponent)
{
    const double most = exp2(SCALED_MODERATE_BITS / (fabs(exponent.hi) + 1.0));
    return (power_law){exponent, 1.0 / most, most};
}

/* (m 2^e)^q = m^q 2^(eq), with m from 1/2 to 1. */
scaled power_law_extreme(const power_law *law, dd x)
{
    if (x.hi == 0.0) {
        return (scaled){pow(0.0, law->exponent.hi), 0};
    }
    int e = 0;
    const double hi = frexp(x.hi, &e);
    const dd m = {hi, hi * (x.lo / x.hi)};
    const dd twos = dd_mul_double(law->exponent, e);
    const int whole = (int)twos.hi;
    const double rest = (twos.hi - whole) + twos.lo;
    return scaled_normalize(power_law_plain(law, m) * (rest == 0.0 ? 1.0 : exp2(rest)), whole);
}
