/* Double-double arithmetic: a number is hi + lo with |lo| at most half an ulp of hi. It relies on
 * -ffp-contract=off and on rounding to nearest. A product or quotient is within about 1e-31 of
 * itself, and a sum within that of its larger operand. Below 1e-292 lo underflows, and an overflow
 * gives NaN: wide.h has numbers for that. */
#ifndef HANKEL_NUMERIC_DD_H
#define HANKEL_NUMERIC_DD_H

#include <math.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    double hi, lo;
} dd;

#define DD_PI ((dd){0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53})
#define DD_INV_PI ((dd){0x1.45f306dc9c883p-2, -0x1.6b01ec5417056p-56})

static inline dd dd_of(double a)
{
    return (dd){a, 0.0};
}

/* a + b, exactly. */
static inline dd dd_sum(double a, double b)
{
    const double hi = a + b;
    const double b_part = hi - a;
    return (dd){hi, (a - (hi - b_part)) + (b - b_part)};
}

/* The same in half the operations, if |large| >= |small| or large is 0. */
static inline dd dd_ordered_sum(double large, double small)
{
    const double hi = large + small;
    return (dd){hi, small - (hi - large)};
}

/* a b, exactly. Outside the kernels fma() is a call into libm on x86-64, so a product costs about
 * twice what a sum does. */
static inline dd dd_product(double a, double b)
{
    const double hi = a * b;
    return (dd){hi, fma(a, b, -hi)};
}

/* The leading 26 bits of x. The product of two such heads is exact, so a long loop can keep a
 * number as a head and a tail, good to 1e-23, and multiply in vectors with no call to fma(). */
static inline double dd_head(double x)
{
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    bits &= UINT64_MAX << 27U;
    memcpy(&x, &bits, sizeof x);
    return x;
}

static inline dd dd_neg(dd a)
{
    return (dd){-a.hi, -a.lo};
}

static inline dd dd_abs(dd a)
{
    return a.hi < 0.0 ? dd_neg(a) : a;
}

/* a times a power of two, which is exact. */
static inline dd dd_scale(dd a, double power_of_two)
{
    return (dd){a.hi * power_of_two, a.lo * power_of_two};
}

/* a less the nearest whole number. */
static inline double dd_fraction(dd a)
{
    return (a.hi - rint(a.hi)) + a.lo;
}

static inline dd dd_ldexp(dd a, int exponent)
{
    return (dd){ldexp(a.hi, exponent), ldexp(a.lo, exponent)};
}

static inline dd dd_add(dd a, dd b)
{
    const dd s = dd_sum(a.hi, b.hi);
    return dd_sum(s.hi, s.lo + (a.lo + b.lo));
}

static inline dd dd_add_double(dd a, double b)
{
    const dd s = dd_sum(a.hi, b);
    return dd_ordered_sum(s.hi, s.lo + a.lo);
}

static inline dd dd_sub(dd a, dd b)
{
    return dd_add(a, dd_neg(b));
}

static inline dd dd_mul(dd a, dd b)
{
    const dd p = dd_product(a.hi, b.hi);
    return dd_ordered_sum(p.hi, p.lo + (a.hi * b.lo + a.lo * b.hi));
}

static inline dd dd_mul_double(dd a, double b)
{
    const dd p = dd_product(a.hi, b);
    return dd_ordered_sum(p.hi, p.lo + a.lo * b);
}

static inline dd dd_div(dd a, dd b)
{
    const double hi = a.hi / b.hi;
    return dd_sum(hi, dd_sub(a, dd_mul_double(b, hi)).hi / b.hi);
}

static inline dd dd_div_double(dd a, double b)
{
    const double hi = a.hi / b;
    return dd_ordered_sum(hi, (fma(-hi, b, a.hi) + a.lo) / b);
}

#endif
