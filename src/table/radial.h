/* What the physical transforms share: their order in D dimensions, and their convention. */
#ifndef HANKEL_TABLE_RADIAL_H
#define HANKEL_TABLE_RADIAL_H

#include "bessel/range.h"
#include "hankel.h"
#include "numeric/wide.h"

/* alpha = D/2 - 1: the kernel is z^-alpha J_{nu+alpha}(z). */
static inline double radial_excess(const hankel_problem *problem)
{
    return problem->dimension / 2.0 - 1.0;
}

/* The order that is computed. A negative whole one differs from its modulus by a sign at most. */
static inline double radial_order(double order)
{
    return order == floor(order) ? fabs(order) : order;
}

/* mu = |nu| + alpha. api/plan.h supplies the sign that an odd negative order adds. */
static inline double radial_bessel_order(const hankel_problem *problem)
{
    return fabs(problem->order) + radial_excess(problem);
}

/* NULL, or what is wrong with the order, the dimension or the convention. */
const char *radial_fault(const hankel_problem *problem);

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

/* The logarithm of z^-alpha J_alpha(z) at z = 0. */
dd radial_log_origin(double excess);

/* The logarithm of the z at which J_mu's leading term is 1. */
dd radial_log_turn(double mu);

/* The forward result over the angular one: (2 pi)^(D/2), its inverse, or 1. */
wide radial_convention_factor(const hankel_problem *problem);

/* The epsilon at which a Bessel sum must run for its error, times z^-alpha, to stay within
 * `epsilon` up to z = most_argument, or the least that there is. Only in one dimension does that
 * factor grow with z. */
double radial_sum_epsilon(double excess, double epsilon, double most_argument);

#endif
