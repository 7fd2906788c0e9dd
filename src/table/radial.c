/* The orders, dimensions and conventions that the physical transforms take, and their constants. */
#include "table/radial.h"

#include "numeric/dd_functions.h"

/* Euler's constant: the turn is 2 exp(-gamma) at order 0, where its formula divides by zero. */
#define EULER_GAMMA 0.57721566490153286

/* Below this order the formula loses its last digits, and that limit is exact to rounding. */
#define LEAST_TURN_ORDER 1e-15

/* alpha is then 200. Much beyond it, z^-alpha would leave no z at which either the kernel's power
 * series or a Bessel sum is accurate. */
#define GREATEST_DIMENSION 402.0

static const char *order_fault(const hankel_problem *problem)
{
    if (problem->order < 0.0 && problem->dimension != 2.0) {
        return "the order must be from 0 to " RANGE_MAX_ORDER
               "; negative whole orders are for dimension 2 only";
    }
    const char *fault = range_order_fault(problem->order, problem->dimension == 2.0);
    if (fault) {
        return fault;
    }
    if (problem->order > 0.0 && radial_bessel_order(problem) < 0.0) {
        return "in dimension 1 the order must be 0 (cosine), 1 (sine), or another from 0.5 "
               "to " RANGE_MAX_ORDER;
    }
    if (radial_bessel_order(problem) > HANKEL_MAX_ORDER) {
        return "order + dimension/2 - 1 must be at most " RANGE_MAX_ORDER;
    }
    return NULL;
}

const char *radial_fault(const hankel_problem *problem)
{
    if (!(problem->dimension == 1.0 ||
          (problem->dimension >= 2.0 && problem->dimension <= GREATEST_DIMENSION))) {
        return "the dimension must be 1, or from 2 to 402";
    }
    if ((unsigned)problem->convention > HANKEL_INVERSE_FOURIER) {
        return "the convention is unknown";
    }
    return order_fault(problem);
}

dd radial_log_origin(double excess)
{
    return dd_sub(dd_mul_double(DD_LN2, -excess), dd_log_gamma(dd_sum(excess, 1.0)));
}

dd radial_log_turn(double mu)
{
    return dd_add(DD_LN2, fabs(mu) < LEAST_TURN_ORDER
                              ? dd_of(-EULER_GAMMA)
                              : dd_div_double(dd_log_gamma(dd_sum(mu, 1.0)), mu));
}

wide radial_convention_factor(const hankel_problem *problem)
{
    if (problem->convention == HANKEL_ANGULAR) {
        return wide_of(1.0);
    }
    const wide factor = wide_pow(wide_of_dd(dd_add(DD_PI, DD_PI)), dd_of(problem->dimension / 2.0));
    return problem->convention == HANKEL_INVERSE_FOURIER ? wide_div(wide_of(1.0), factor) : factor;
}

double radial_sum_epsilon(double excess, double epsilon, double most_argument)
{
    const double growth = excess < 0.0 ? sqrt(fmax(1.0, most_argument)) : 1.0;
    return fmax(HANKEL_MIN_EPSILON, epsilon / growth);
}
