/* What scaled numbers do when they are not moderate. */
#include "numeric/scaled.h"

#include <stdlib.h>

/* 2^800 is well within a double's range. */
#define MOST_PLAIN_EXPONENT 800.0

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

/* For m from 1/2 to 1. A power that a double may not hold is the square of a lower one. */
static scaled power_of_fraction(dd m, dd exponent)
{
    int squarings = 0;
    for (; fabs(exponent.hi) > MOST_PLAIN_EXPONENT; squarings++) {
        exponent = dd_scale(exponent, 0.5);
    }
    scaled power = scaled_of(power_law_plain(&(power_law){.exponent = exponent}, m));
    for (; squarings > 0; squarings--) {
        power = scaled_mul(power, power);
    }
    return power;
}

/* (m 2^e)^q = m^q 2^(eq) */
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
    const scaled power = power_of_fraction(m, law->exponent);
    return scaled_normalize(power.mantissa * (rest == 0.0 ? 1.0 : exp2(rest)),
                            power.exponent + whole);
}
