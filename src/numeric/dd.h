/* Double-double arithmetic: a number is hi + lo with |lo| at most half an ulp of hi. It relies on
 * -ffp-contract=off. */
#ifndef HANKEL_NUMERIC_DD_H
#define HANKEL_NUMERIC_DD_H

#include <math.h>

typedef struct {
    double hi, lo;
} dd;

#define DD_PI ((dd){0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53})
#define DD_INV_PI ((dd){0x1.45f306dc9c883p-2, -0x1.6b01ec5417056p-56})
#define LONG_PI 3.14159265358979323846264338327950288L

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

static inline dd dd_add(dd a, dd b)
{
    const dd s = dd_sum(a.hi, b.hi);
    return dd_sum(s.hi, s.lo + (a.lo + b.lo));
}

static inline dd dd_sub(dd a, dd b)
{
    return dd_add(a, (dd){-b.hi, -b.lo});
}

static inline dd dd_mul(dd a, dd b)
{
    const double hi = a.hi * b.hi;
    return dd_sum(hi, fma(a.hi, b.hi, -hi) + (a.hi * b.lo + a.lo * b.hi));
}

static inline dd dd_div(dd a, dd b)
{
    const double hi = a.hi / b.hi;
    return dd_sum(hi, dd_sub(a, dd_mul(b, dd_of(hi))).hi / b.hi);
}

#endif
