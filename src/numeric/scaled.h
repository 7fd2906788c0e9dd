/* Doubles with an exponent of their own, for the products of powers of r and k that a transform
 * forms for each node and each row. A factor such as r^99 may leave a double's range although the
 * result does not. Numbers of moderate size keep the exponent 0, and cost little more than doubles.
 * The constants of a plan are made as numeric/wide.h's numbers, which are slower and more exact. */
#ifndef HANKEL_NUMERIC_SCALED_H
#define HANKEL_NUMERIC_SCALED_H

#include "numeric/dd.h"
#include "numeric/wide.h"

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/* Moderate is within 2^-200 .. 2^200, so that a product of five such numbers is in range. */
enum { SCALED_MODERATE_BITS = 200 };
#define SCALED_MODERATE 0x1p200

/* mantissa 2^exponent. The mantissa is moderate or zero, except in a total of scaled_accumulate. */
typedef struct {
    double mantissa;
    int exponent;
} scaled;

static inline bool scaled_is_moderate(double x)
{
    return fabs(x) <= SCALED_MODERATE && fabs(x) >= 1.0 / SCALED_MODERATE;
}

/* x 2^exponent, for any double x */
scaled scaled_normalize(double x, int exponent);

static inline scaled scaled_of(double x)
{
    return x == 0.0 || scaled_is_moderate(x) ? (scaled){x, 0} : scaled_normalize(x, 0);
}

static inline scaled scaled_of_wide(wide x)
{
    return scaled_normalize(x.fraction.hi, x.exponent);
}

/* x 2^exponent as a double: zero or infinite if that is out of range. */
static inline double scaled_value(scaled x, int exponent)
{
    exponent += x.exponent;
    return exponent == 0 ? x.mantissa : ldexp(x.mantissa, exponent);
}

/* log |x| */
static inline double scaled_log(scaled x)
{
    return log(fabs(x.mantissa)) + M_LN2 * x.exponent;
}

/* log(exp(a) + exp(b)) */
static inline double log_of_sum(double a, double b)
{
    const double larger = fmax(a, b);
    return isinf(larger) ? larger : larger + log1p(exp(-fabs(a - b)));
}

static inline scaled scaled_mul(scaled a, scaled b)
{
    const double product = a.mantissa * b.mantissa;
    const int exponent = a.exponent + b.exponent;
    return exponent == 0 ? scaled_of(product) : scaled_normalize(product, exponent);
}

/* factor x as a double, for any double x. */
static inline double scaled_times(scaled factor, double x)
{
    return factor.exponent == 0 ? factor.mantissa * x
                                : scaled_value(scaled_mul(factor, scaled_of(x)), 0);
}

/* The mantissas may have any size. */
scaled scaled_add(scaled a, scaled b);

/* Adds factor times x 2^exponent to a total. x is below 2^800, and loses digits below 2^-800. */
static inline void scaled_accumulate(scaled *total, scaled factor, double x, int exponent)
{
    const scaled term = {factor.mantissa * x, factor.exponent + exponent};
    if (term.exponent == total->exponent) {
        total->mantissa += term.mantissa;
    } else {
        *total = scaled_add(*total, term);
    }
}

/* To find the power of two that makes the largest of some numbers moderate, start from
 * SCALED_ALL_ZERO and pass each through scaled_top. That is far below any real exponent, and safe
 * to add to one. */
enum { SCALED_ALL_ZERO = INT_MIN / 4 };

static inline int scaled_top(int top, scaled x)
{
    return x.mantissa != 0.0 && x.exponent > top ? x.exponent : top;
}

/* Sets `to` to the numbers over the power of two that makes the largest moderate, and returns that
 * power; 0 if all are zero. */
static inline int scaled_align(const scaled *from, size_t count, double *to)
{
    int top = SCALED_ALL_ZERO;
    for (size_t i = 0; i < count; i++) {
        top = scaled_top(top, from[i]);
    }
    top = top == SCALED_ALL_ZERO ? 0 : top;
    for (size_t i = 0; i < count; i++) {
        to[i] = scaled_value(from[i], -top);
    }
    return top;
}

/* Takes out of some doubles the power of two that brings the largest modulus, which is given, into
 * [1/2, 1), and returns it. `to` may be `from`. */
int scaled_take_exponent(const double *from, size_t count, double largest, double *to);

/* The function x^exponent, for x >= 0 and an exponent from -1e5 to 1e5. Beyond 800 its rounding
 * grows in proportion. The exponent is a double-double because it is a sum, whose rounding would
 * count log x times. */
typedef struct {
    dd exponent;
    double least, most; /* for x between these, x and x^(|exponent| + 1) are moderate */
} power_law;

power_law power_law_of(dd exponent);

static inline bool power_law_is_moderate(const power_law *law, double x)
{
    return x >= law->least && x <= law->most;
}

/* For a result that a double holds. The exponents of two and three dimensions avoid pow. */
static inline double power_law_plain(const power_law *law, dd x)
{
    const double exponent = law->exponent.hi;
    double correction = 0.0;
    if (law->exponent.lo != 0.0) {
        correction = law->exponent.lo * M_LN2 * ilogb(x.hi);
    } else if (exponent == 0.0) {
        return 1.0;
    } else if (exponent == 1.0) {
        return x.hi;
    } else if (exponent == 2.0) {
        return x.hi * x.hi;
    } else if (fabs(exponent) == 0.5) {
        return exponent > 0.0 ? sqrt(x.hi) : 1.0 / sqrt(x.hi);
    } else if (exponent == 1.5) {
        return x.hi * sqrt(x.hi);
    }
    /* Without x.lo, the rounding of x would count `exponent` times. */
    return pow(x.hi, exponent) * (1.0 + (correction + exponent * (x.lo / x.hi)));
}

/* The same for any x >= 0; 0^0 is 1. */
scaled power_law_extreme(const power_law *law, dd x);

static inline scaled power_law_at(const power_law *law, dd x)
{
    return power_law_is_moderate(law, x.hi) ? (scaled){power_law_plain(law, x), 0}
                                            : power_law_extreme(law, x);
}

#endif
