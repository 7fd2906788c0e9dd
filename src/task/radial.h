/* What the physical transforms share: their order in D dimensions, their convention, powers of a
 * coordinate, and how many columns they take at a time. */
#ifndef HANKEL_TASK_RADIAL_H
#define HANKEL_TASK_RADIAL_H

#include "hankel.h"
#include "numeric/dd.h"
#include "numeric/memory.h"
#include "task/task.h"

#include <math.h>

/* alpha = D/2 - 1: the kernel is z^-alpha J_{nu+alpha}(z). */
static inline double radial_excess(const hankel_problem *problem)
{
    return problem->dimension / 2.0 - 1.0;
}

/* NULL, or what is wrong with the order, the dimension or the convention. */
static inline const char *radial_fault(const hankel_problem *problem)
{
    const char *fault = task_order_fault(problem->order, false);
    if (fault) {
        return fault;
    }
    if (!(problem->dimension >= 2.0)) {
        return "the dimension must be at least 2";
    }
    if (problem->order + radial_excess(problem) > HANKEL_MAX_ORDER) {
        return "order + dimension/2 - 1 must be at most 200";
    }
    if (problem->convention != HANKEL_ANGULAR && problem->convention != HANKEL_CYCLES) {
        return "the convention is unknown";
    }
    return NULL;
}

/* The angular frequency that the convention calls 1. */
static inline dd radial_frequency_unit(const hankel_problem *problem)
{
    return problem->convention == HANKEL_CYCLES ? dd_add(DD_PI, DD_PI) : dd_of(1.0);
}

static inline long double radial_widen(dd x)
{
    return (long double)x.hi + x.lo;
}

/* x^exponent for x >= 0. The usual exponents of two and three dimensions avoid pow. */
static inline double radial_power(dd x, double exponent)
{
    if (exponent == 0.0) {
        return 1.0;
    }
    if (exponent == 1.0) {
        return x.hi;
    }
    if (exponent == 2.0) {
        return x.hi * x.hi;
    }
    if (fabs(exponent) == 0.5) {
        return exponent > 0.0 ? sqrt(x.hi) : 1.0 / sqrt(x.hi);
    }
    if (exponent == 1.5) {
        return x.hi * sqrt(x.hi);
    }
    /* The rounding of x would count `exponent` times. */
    return pow(x.hi, exponent) * (x.hi > 0.0 ? 1.0 + exponent * (x.lo / x.hi) : 1.0);
}

/* How many of `columns` to take at a time when each needs `length` doubles of scratch. 64 MB hold
 * enough columns to share the cost of the Bessel values wherever that matters. */
static inline size_t radial_group(size_t columns, size_t length)
{
    const size_t scratch_doubles = (size_t)1 << 23U;
    return size_max(1, size_min(columns, scratch_doubles / size_max(1, length)));
}

#endif
