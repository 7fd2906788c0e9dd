/* The kernel's constants, its power series, its envelope and its moments. */
#include "table/kernel.h"

#include "numeric/dd_functions.h"
#include "table/radial.h"

/* Euler's constant: the turn is 2 exp(-gamma) at order 0, where its formula divides by zero. */
#define EULER_GAMMA 0.57721566490153286

/* Below this order the formula loses its last digits, and that limit is exact to rounding. */
#define LEAST_TURN_ORDER 1e-15

/* |J_mu| is at most 0.6749 mu^(-1/3) (Landau, 2000). The envelope sqrt(2 / pi) (z^2 - mu^2)^(-1/4)
 * has that height where z^2 - mu^2 is this times mu^(4/3). */
#define FIRST_PEAK 1.95

radial_kernel kernel_of(const hankel_problem *problem, int length_exponent)
{
    radial_kernel kernel = {.order = fabs(problem->order),
                            .excess = radial_excess(problem),
                            .power = radial_power(problem)};
    const double mu = kernel.bessel_order = kernel.order + kernel.excess;
    const dd log_half_turn = fabs(mu) < LEAST_TURN_ORDER
                                 ? dd_of(-EULER_GAMMA)
                                 : dd_div_double(dd_log_gamma(dd_sum(mu, 1.0)), mu);
    kernel.log_turn = dd_add(DD_LN2, log_half_turn);
    kernel.turn = exp(kernel.log_turn.hi) * (1.0 + kernel.log_turn.lo);
    /* With a phase, the order is even. */
    const double sign = problem->phase && fmod(problem->order, 4.0) != 0.0 ? -1.0 : 1.0;
    const wide length = wide_ldexp(wide_of(1.0), length_exponent);
    kernel.bare_unit =
        wide_mul(wide_mul(radial_convention_factor(problem), wide_of(sign * problem->scale)),
                 wide_pow(length, dd_sum(kernel.power, 1.0)));
    kernel.unit =
        wide_mul(kernel.bare_unit, wide_exp(dd_mul_double(kernel.log_turn, -kernel.excess)));
    kernel.log_unit = log(fabs(kernel.unit.fraction.hi)) + M_LN2 * kernel.unit.exponent;
    return kernel;
}

double kernel_series_reach(const radial_kernel *kernel)
{
    return 2.0 * sqrt(kernel->bessel_order + 1.0);
}

void kernel_series(const radial_kernel *kernel, double z, size_t count, double *terms)
{
    terms[0] = 1.0;
    for (size_t m = 1; m < count; m++)
        terms[m] = -terms[m - 1] * z * z / (4.0 * (double)m * (kernel->bessel_order + (double)m));
}

double kernel_log_envelope(const radial_kernel *kernel, double log_z)
{
    const double beyond_turn = log_z - kernel->log_turn.hi;
    const double rising = kernel->order > 0.0 ? kernel->order * beyond_turn : 0.0;
    if (log_z == -INFINITY)
        return rising;
    const double mu = fmax(kernel->bessel_order, 0.0);
    const double room = fmax(exp(2.0 * log_z) - mu * mu, FIRST_PEAK * mu * cbrt(mu));
    return fmin(rising, 0.5 * log(M_2_PI) - 0.25 * log(room) - kernel->excess * beyond_turn);
}

/* 1 / Gamma(x), by reflection where x is not positive. */
static wide reciprocal_gamma(dd x)
{
    if (x.hi > 0.0)
        return wide_div(wide_of(1.0), wide_gamma(x));
    return wide_mul(wide_gamma(dd_sub(dd_of(1.0), x)), wide_of_dd(dd_mul(dd_sin_pi(x), DD_INV_PI)));
}

/* DLMF 10.22.43 */
wide kernel_moment(const radial_kernel *kernel, double a)
{
    const dd above = dd_scale(dd_add_double(dd_sum(kernel->order, a), 1.0), 0.5);
    const dd below =
        dd_add_double(dd_scale(dd_add_double(dd_sum(kernel->order, -a), 1.0), 0.5), kernel->excess);
    const dd log_factor = dd_add(dd_mul_double(kernel->log_turn, kernel->excess),
                                 dd_mul(DD_LN2, dd_sum(a, -kernel->excess)));
    return wide_mul(wide_mul(wide_exp(log_factor), wide_gamma(above)), reciprocal_gamma(below));
}
