/* Each value is the product of one from a short table and one that changes once a block. */
#include "numeric/ramp.h"

#include "numeric/memory.h"

#include <stdbool.h>

enum { BLOCK = 64, RUN = 8 };
#define SMALL_EXPONENT 1.2

/* Beyond this exponent a factor could leave a double's range although the product does not. */
#define SAFE_EXPONENT 300.0

static double exp_of(dd x)
{
    return exp(x.hi) * (1.0 + x.lo);
}

static dd exponent_at(dd start, dd step, size_t i)
{
    return dd_add(start, dd_mul_double(step, (double)i));
}

/* Sets exp(i step). Where neighbours are close, most follow from one before by a small correction,
 * whose rounding does not show. */
static void fill_block(dd step, size_t count, double *out)
{
    const size_t run = fabs(step.hi) * RUN <= SMALL_EXPONENT ? RUN : 1;
    double growth[RUN];
    for (size_t i = 0; i < size_min(run, count); i++)
        growth[i] = i ? expm1(step.hi * (double)i) : 0.0;
    for (size_t first = 0; first < count; first += run) {
        const double value = exp_of(dd_mul_double(step, (double)first));
        for (size_t i = 0; i < size_min(run, count - first); i++)
            out[first + i] = value + value * growth[i];
    }
}

void ramp_fill(dd start, dd step, size_t count, double *out)
{
    const bool gentle = fabs(step.hi) * BLOCK <= SAFE_EXPONENT;
    double within[BLOCK];
    if (gentle)
        fill_block(step, size_min(BLOCK, count), within);

    for (size_t first = 0; first < count; first += BLOCK) {
        const size_t length = size_min(BLOCK, count - first);
        const dd exponent = exponent_at(start, step, first);
        if (gentle && fabs(exponent.hi) <= SAFE_EXPONENT) {
            const double factor = exp_of(exponent);
#pragma omp simd
            for (size_t i = 0; i < length; i++)
                out[first + i] = factor * within[i];
        } else {
            for (size_t i = 0; i < length; i++)
                out[first + i] = exp_of(exponent_at(exponent, step, i));
        }
    }
}
