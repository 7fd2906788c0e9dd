/* Double-doubles with an exponent of their own. */
#include "numeric/wide.h"

#include "numeric/dd_functions.h"

#include <stdbool.h>

/* The sum of two such exponents still fits an int. */
enum { MOST_EXPONENT = 1 << 29 };

static bool is_ordinary(double x)
{
    return isfinite(x) && x != 0.0;
}

/* x 2^exponent. The exponent is a whole number, in a double so that it cannot overflow. */
static wide normalized(dd x, double exponent)
{
    if (!is_ordinary(x.hi))
        return (wide){dd_of(x.hi), 0};
    int own = 0;
    const double hi = frexp(x.hi, &own);
    exponent += own;
    if (fabs(exponent) > MOST_EXPONENT)
        return (wide){dd_of(copysign(exponent > 0.0 ? INFINITY : 0.0, hi)), 0};
    return (wide){{hi, ldexp(x.lo, -own)}, (int)exponent};
}

wide wide_of(double x)
{
    return normalized(dd_of(x), 0.0);
}

wide wide_of_dd(dd x)
{
    return normalized(x, 0.0);
}

wide wide_ldexp(wide x, int exponent)
{
    return normalized(x.fraction, (double)x.exponent + exponent);
}

wide wide_mul(wide a, wide b)
{
    if (!is_ordinary(a.fraction.hi) || !is_ordinary(b.fraction.hi))
        return wide_of(a.fraction.hi * b.fraction.hi);
    return normalized(dd_mul(a.fraction, b.fraction), a.exponent + b.exponent);
}

wide wide_div(wide a, wide b)
{
    if (!is_ordinary(a.fraction.hi) || !is_ordinary(b.fraction.hi))
        return wide_of(a.fraction.hi / b.fraction.hi);
    return normalized(dd_div(a.fraction, b.fraction), a.exponent - b.exponent);
}

wide wide_exp(dd x)
{
    if (!isless(fabs(x.hi), MOST_EXPONENT))
        return wide_of(exp(x.hi));
    const double twos = round(x.hi / DD_LN2.hi);
    return normalized(dd_exp(dd_sub(x, dd_mul_double(DD_LN2, twos))), twos);
}

static dd wide_log(wide x)
{
    /* Where a double-double holds x, its logarithm does not cancel near x = 1. */
    if (x.exponent == 0 || x.exponent == 1)
        return dd_log(dd_ldexp(x.fraction, x.exponent));

    return dd_add(dd_log(x.fraction), dd_mul_double(DD_LN2, x.exponent));
}

wide wide_pow(wide x, dd y)
{
    if (y.hi == 0.0)
        return wide_of(1.0);
    const dd log_x = wide_log(x);
    const double rough = y.hi * log_x.hi;
    return wide_exp(isfinite(rough) ? dd_mul(y, log_x) : dd_of(rough));
}

wide wide_gamma(dd x)
{
    return wide_exp(dd_log_gamma(x));
}
