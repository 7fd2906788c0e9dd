/* The costs that are measured on a whole method: planning, and the sine transform. */
#include "calibrate/calibrate.h"

#include <stdlib.h>

enum { SMALL_SINE = 64, SINE = 2048 };

typedef struct {
    const method *how;
    bessel_sum sum;
    void *state;
    vector_set v;
} trial;

static trial trial_of(const method *how, const bessel *j, size_t size)
{
    const kernels *simd = bessel_kernels(j);
    const dd one = dd_of(1.0);
    const sum_spec spec = {
        PATTERN_SCHLOMILCH, size,        size, bessel_data(j)->order, .epsilon = HANKEL_MIN_EPSILON,
        .vector_count = 1,  .threads = 1};
    return (trial){how, .sum = {spec, points_even(DD_PI, one, size, simd),
                                points_even(dd_div_double(one, (double)size), one, size, simd), j,
                                simd}};
}

static void plan(void *context)
{
    trial *t = context;
    if (t->state)
        t->how->destroy(t->state);
    t->state = NULL;
    double cost;
    const bool drafted = !t->how->draft || t->how->draft(&t->sum, &t->state, &cost) == HANKEL_OK;
    needed(drafted && t->how->create(&t->sum, &t->state) == HANKEL_OK ? t : NULL);
}

static void apply(void *context)
{
    trial *t = context;
    needed(t->how->apply(t->state, t->v, 1) == HANKEL_OK ? t : NULL);
}

double planning_time(const method *how, const bessel *j, size_t size)
{
    trial t = trial_of(how, j, size);
    const double time = least_time(plan, &t);
    how->destroy(t.state);
    return time;
}

void measure_sine(const kernels *simd)
{
    bessel *j = needed(bessel_create(0.5, simd));
    REPORT(COST_SINE_PLAN, planning_time(&method_sine, j, SMALL_SINE));
    trial t = trial_of(&method_sine, j, SINE);
    double *zeros = ramp(2 * SINE, 0.0, 0.0);
    t.v = (vector_set){zeros, SINE, zeros + SINE, SINE, 1};
    plan(&t);
    const double passes = least_time(apply, &t) - fft_time(long_fft_shape(2 * SINE), simd);
    REPORT(COST_SINE_CELL, passes / (2 * SINE));
    method_sine.destroy(t.state);
    free(zeros);
    bessel_destroy(j);
}
