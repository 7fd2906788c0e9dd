/* Polynomials and elementary functions on vectors. Most take a bundle of independent vectors,
 * which hides the latency of a chain of multiply-adds. */
#ifndef HANKEL_SIMD_KERNELS_ELEMENTARY_H
#define HANKEL_SIMD_KERNELS_ELEMENTARY_H

#include "simd/kernels.h"
#include "simd/kernels/vec.h"

#define BUNDLE ((size_t)4)
#define BUNDLE_POINTS (BUNDLE * LANES)
#define EACH(u) UNROLLED (u, BUNDLE)

INLINE void polynomial(const double *coefficients, size_t terms, const vec x[BUNDLE],
                       vec value[BUNDLE])
{
    EACH (u)
        value[u] = splat(coefficients[terms - 1]);
    for (size_t i = terms - 1; i-- > 0;) {
        EACH (u)
            value[u] = mul_add(value[u], x[u], splat(coefficients[i]));
    }
}

/* A double-double in each lane, not normalised. */
typedef struct {
    vec hi, lo;
} vec_dd;

INLINE vec_dd times(vec_dd a, dd b)
{
    const vec hi = a.hi * b.hi;
    const vec error = product_error(a.hi, splat(b.hi), hi);
    return (vec_dd){hi, mul_add(a.hi, splat(b.lo), mul_add(a.lo, splat(b.hi), error))};
}

INLINE vec_dd run_point(const point_run *run, size_t i)
{
    return (vec_dd){load(run->hi + i), load(run->lo + i)};
}

INLINE vec look_up(const double *table, vec_bits index)
{
    vec value = {0};
    UNROLLED (lane, LANES)
        value[lane] = table[index[lane]];
    return value;
}

/* An angle in half-turns, less whole turns, rounded only then. */
INLINE vec reduce_turns(vec_dd angle)
{
    return mul_add(nearest(angle.hi * 0.5), splat(-2.0), angle.hi) + angle.lo;
}

/* cos(pi x) and sin(pi x) / x as polynomials in x^2, within 4e-18 for |x| <= 1/2: mpmath's
 * chebyfit on [0, 1/4]. */
enum { TRIG_TERMS = 9 };
static const double COS_PI[TRIG_TERMS] = {
    0x1.0000000000000p+0,  -0x1.3bd3cc9be45dbp+2,  0x1.03c1f081b5992p+2,
    -0x1.55d3c7e3bfbf5p+0, 0x1.e1f506813a321p-3,   -0x1.a6d1efc8c38bep-6,
    0x1.f9d254582ac30p-10, -0x1.b6957b54dd389p-14, 0x1.1678f9078a9b3p-18};
static const double SIN_PI[TRIG_TERMS] = {
    0x1.921fb54442d18p+1,  -0x1.4abbce625be52p+2,  0x1.466bc6775aa7dp+1,
    -0x1.32d2cce627c86p-1, 0x1.5078348551854p-4,   -0x1.e3074dfaf87afp-8,
    0x1.e8f3675ee37ddp-12, -0x1.6f7acdb8f6580p-16, 0x1.9d462020fcc78p-21};

/* cos(pi a) and, unless `sine` is NULL, sin(pi a), for |a| < 2^51. */
INLINE void cos_sin_pi(const vec a[BUNDLE], vec cosine[BUNDLE], vec *sine)
{
    vec rest[BUNDLE], square[BUNDLE];
    vec_bits sign[BUNDLE];
    EACH (u) {
        const vec shifted = a[u] + ROUNDER;
        sign[u] = (vec_bits)shifted << 63;
        rest[u] = a[u] - (shifted - ROUNDER);
        square[u] = rest[u] * rest[u];
    }
    polynomial(COS_PI, TRIG_TERMS, square, cosine);
    EACH (u)
        cosine[u] = (vec)((vec_bits)cosine[u] ^ sign[u]);
    if (sine) {
        polynomial(SIN_PI, TRIG_TERMS, square, sine);
        EACH (u)
            sine[u] = (vec)((vec_bits)(sine[u] * rest[u]) ^ sign[u]);
    }
}

/* The expansion's m(z), and p(z) added to `angle`. */
INLINE void modulus_and_phase(const expansion *far, size_t terms, const vec inverse_z[BUNDLE],
                              vec modulus[BUNDLE], vec angle[BUNDLE])
{
    vec square[BUNDLE], phase[BUNDLE];
    EACH (u)
        square[u] = inverse_z[u] * inverse_z[u];
    polynomial(far->phase, terms, square, phase);
    EACH (u)
        angle[u] = mul_add(phase[u], inverse_z[u], angle[u]);
    polynomial(far->modulus, terms, square, modulus);
}

/* log 2, in two parts of which the first times a small whole number is exact. */
#define LOG2_HIGH 0x1.62e42fee00000p-1
#define LOG2_LOW 0x1.a39ef35793c76p-33

/* 2 atanh(s) + rest, for s^2 <= 0.04: the series' next term is then below 2e-17 of its first. */
INLINE vec twice_atanh(vec s, vec rest)
{
    vec series = splat(2.0 / 21.0);
    UNROLLED (i, 10)
        series = mul_add(series, s * s, splat(2.0 / (double)(19 - 2 * i)));
    return mul_add(s, series, rest);
}

/* For normal x > 0: x = 2^e m with m near 1, and log m = 2 atanh((m - 1) / (m + 1)). */
INLINE vec logarithm(vec x)
{
    const vec_bits biased = (vec_bits)(x * M_SQRT2) >> 52;
    const vec m = (vec)((vec_bits)x - ((biased - 1023) << 52));
    const vec e = (vec)(biased | (vec_bits)splat(0x1p52)) - (0x1p52 + 1023.0);
    return mul_add(e, splat(LOG2_HIGH), twice_atanh((m - 1.0) / (m + 1.0), e * LOG2_LOW));
}

/* For x <= 700; zero below -700. */
INLINE vec exponential(vec x)
{
    const vec shifted = mul_add(x, splat(M_LOG2E), splat(ROUNDER));
    const vec e = shifted - ROUNDER;
    const vec rest = mul_add(e, splat(-LOG2_LOW), mul_add(e, splat(-LOG2_HIGH), x));
    double coefficient = 1.0 / 6227020800.0; /* 1 / 13!; the next term is below 5e-18 */
    vec series = splat(coefficient);
    UNROLLED (i, 11) {
        coefficient *= (double)(13 - i);
        series = mul_add(series, rest, splat(coefficient));
    }
    series = mul_add(series, rest * rest, rest) + 1.0;
    return SELECT(x < -700.0, splat(0.0), (vec_bits)series + ((vec_bits)shifted << 52));
}

#endif
