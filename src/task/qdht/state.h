/* The state of the tasks qdht and iqdht, which qdht.c runs, audit.c checks and judge.c
 * judges. */
#ifndef HANKEL_TASK_QDHT_STATE_H
#define HANKEL_TASK_QDHT_STATE_H

#include "numeric/scaled.h"
#include "simd/scan.h"
#include "table/curve/resample.h"
#include "task/involution.h"

typedef struct {
    task_state common;
    hankel_problem problem; /* without its arrays */
    involution q;
    double *powers; /* p_n; NULL in two dimensions, where all are 1 */
    wide forward;   /* the forward transform's constant factor */
    scaled factor;  /* this task's constant factor, times the scale */
    dd output_step; /* output n lies at j_n times this */
    bool resamples;
    resampler table;
} qdht_state;

static inline double qdht_power_at(const qdht_state *s, size_t n)
{
    return s->powers ? s->powers[n] : 1.0;
}

static inline double qdht_largest_on_grid(const qdht_state *s, const double *values)
{
    const bessel_sum *sum = engine_sum(s->q.sum);
    return scan_largest(sum->simd, values, s->q.size, sum->spec.threads);
}

/* x = p f 2^-exponent. `f` may be `x`. */
static inline void qdht_weigh(const qdht_state *s, const double *f, int exponent, double *x)
{
    if (exponent == 0) {
        engine_sum(s->q.sum)->simd->scale(f, s->powers, 1.0, s->q.size, x);
        return;
    }
    for (size_t n = 0; n < s->q.size; n++) {
        x[n] = qdht_power_at(s, n) * ldexp(f[n], -exponent);
    }
}

/* Sets x 2^exponent to p f on the grid, for one vector, so that the largest x / p is moderate.
 * False when out of memory. */
static inline bool qdht_prepare(const qdht_state *s, const double *in, double *x, int *exponent)
{
    *exponent = 0;
    if (s->resamples && !resampler_apply(&s->table, spline_fit, in, x, exponent)) {
        return false;
    }
    const double *f = s->resamples ? x : in;
    const int more = scaled_of(qdht_largest_on_grid(s, f)).exponent;
    qdht_weigh(s, f, more, x);
    *exponent += more;
    return true;
}

/* The constant factor, for a vector from which that power of two was taken. */
static inline scaled qdht_factor_for(const qdht_state *s, int exponent)
{
    return exponent == 0 ? s->factor
                         : scaled_normalize(s->factor.mantissa, s->factor.exponent + exponent);
}

/* The task's `audit`, in audit.c. */
hankel_status qdht_audit(const task_state *state, task_audit *audit);

#endif
