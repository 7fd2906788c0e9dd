/* Multiplies values by weights and powers of r: in doubles where that is safe. */
#include "task/integral/quadrature/chunk.h"

void chunk_factors_init(chunk_factors *factors, const nodes *n, size_t first, size_t count,
                        const power_law *law)
{
    const double *hi = n->hi + first;
    const double *lo = n->lo + first;
    const double *weights = n->weights + first;
    factors->count = count;
    /* The nodes ascend to at most 1, and a weight is from 2^-70 r to 1. */
    factors->is_plain = power_law_is_moderate(law, hi[0]);
    if (factors->is_plain) {
        const power_law own = *law; /* which no store below can change */
        for (size_t i = 0; i < count; i++) {
            factors->mantissas[i] = weights[i] * power_law_plain(&own, (dd){hi[i], lo[i]});
        }
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const scaled factor =
            scaled_mul(scaled_of(weights[i]), power_law_at(law, (dd){hi[i], lo[i]}));
        factors->mantissas[i] = factor.mantissa;
        factors->exponents[i] = factor.exponent;
    }
}

static int extreme_terms(const chunk_factors *factors, const double *values, double *terms)
{
    int exponents[CHUNK_NODES];
    int top = SCALED_ALL_ZERO;
    for (size_t i = 0; i < factors->count; i++) {
        const scaled factor = factors->is_plain
                                  ? scaled_of(factors->mantissas[i])
                                  : (scaled){factors->mantissas[i], factors->exponents[i]};
        const scaled term = scaled_mul(factor, scaled_of(values[i]));
        terms[i] = term.mantissa;
        exponents[i] = term.exponent;
        top = scaled_top(top, term);
    }
    for (size_t i = 0; i < factors->count; i++) {
        terms[i] = scaled_value((scaled){terms[i], exponents[i]}, -top);
    }
    return top;
}

int chunk_terms(const chunk_factors *factors, const kernels *simd, const double *values,
                double *terms)
{
    const double largest = simd->largest(values, factors->count);
    if (largest != 0.0 && !(factors->is_plain && isnormal(largest))) {
        return extreme_terms(factors, values, terms);
    }
    const int exponent = scaled_of(largest).exponent;
    const double unit = scaled_value(scaled_of(1.0), -exponent);
    for (size_t i = 0; i < factors->count; i++) {
        terms[i] = factors->mantissas[i] * (values[i] * unit);
    }
    return largest == 0.0 ? SCALED_ALL_ZERO : exponent;
}
