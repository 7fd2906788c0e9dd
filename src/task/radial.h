/* What the physical transforms share: their order in D dimensions, and their convention. */
#ifndef HANKEL_TASK_RADIAL_H
#define HANKEL_TASK_RADIAL_H

#include "hankel.h"
#include "numeric/wide.h"
#include "task/task.h"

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

/* P, which by default is D - 1. */
static inline double radial_power(const hankel_problem *problem)
{
    return problem->power == HANKEL_DEFAULT ? problem->dimension - 1.0 : problem->power;
}

/* The constant that takes the integral of f r^P dr, with r in units of 2^length_exponent, to the
 * caller's result. It holds the convention and the scale. */
static inline wide radial_unit(const hankel_problem *problem, int length_exponent)
{
    const wide convention =
        wide_pow(wide_of_dd(radial_frequency_unit(problem)), dd_of(problem->dimension / 2.0));
    const wide length = wide_ldexp(wide_of(1.0), length_exponent);
    return wide_mul(wide_mul(convention, wide_of(problem->scale)),
                    wide_pow(length, dd_sum(radial_power(problem), 1.0)));
}

#endif
