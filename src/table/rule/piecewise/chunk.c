/* Multiplies values by weights and powers of r: in doubles where that is safe. */
#include "table/rule/piecewise/nodes.h"

static inline void multiply_by_power(const double *hi, const double *lo, const double *weights,
                                     size_t count, power_law law, double *restrict out)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        out[i] = weights[i] * power_law_plain(&law, (dd){hi[i], lo[i]});
    }
}

/* The exponents of the usual transforms are constants here, so that their loops are vectorised. */
void nodes_weigh(const double *hi, const double *lo, const double *weights, size_t count,
                 const power_law *law, double *out)
{
    if (law->exponent.hi == 1.0 && law->exponent.lo == 0.0) {
        multiply_by_power(hi, lo, weights, count, (power_law){.exponent = {1.0, 0.0}}, out);
    } else if (law->exponent.hi == 2.0 && law->exponent.lo == 0.0) {
        multiply_by_power(hi, lo, weights, count, (power_law){.exponent = {2.0, 0.0}}, out);
    } else {
        multiply_by_power(hi, lo, weights, count, *law, out);
    }
}

void chunk_factors_init(chunk_factors *factors, const node_chunk *chunk, const power_law *law)
{
    const double *hi = chunk->hi;
    const double *lo = chunk->lo;
    const double *weights = chunk->weights;
    const size_t count = chunk->count;
    factors->count = count;
    /* The nodes ascend to about 1 at most, and a weight is from 2^-70 r to 1. */
    factors->is_plain = power_law_is_moderate(law, hi[0]);
    if (factors->is_plain) {
        nodes_weigh(hi, lo, weights, count, law, factors->mantissas);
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
#pragma omp simd
    for (size_t i = 0; i < factors->count; i++) {
        terms[i] = factors->mantissas[i] * (values[i] * unit);
    }
    return largest == 0.0 ? SCALED_ALL_ZERO : exponent;
}
