/* The kernel's constants, its power series, its envelope and its moments. */
#include "table/kernel.h"

#include "numeric/dd_functions.h"
#include "table/radial.h"

/* |J_mu| is at most 0.6749 mu^(-1/3) (Landau, 2000). The envelope sqrt(2 / pi) (z^2 - mu^2)^(-1/4)
 * has that height where z^2 - mu^2 is this times mu^(4/3). */
#define FIRST_PEAK 1.95

radial_kernel kernel_ordinary(double order, double excess, double power, wide bare_unit)
{
    radial_kernel kernel = {order,
                            excess,
                            order + excess,
                            power,
                            radial_log_turn(order + excess),
                            .bare_unit = bare_unit,
                            .rise = order};
    kernel.turn = exp(kernel.log_turn.hi) * (1.0 + kernel.log_turn.lo);
    kernel.unit = wide_mul(bare_unit, wide_exp(dd_mul_double(kernel.log_turn, -excess)));
    kernel.log_unit = log(fabs(kernel.unit.fraction.hi)) + M_LN2 * kernel.unit.exponent;
    return kernel;
}

/* The phase is i^nu, or (-i)^nu forwards. Of an odd order's, api/ supplies one factor i. */
static double phase_sign(const hankel_problem *problem)
{
    const bool is_forward =
        problem->convention == HANKEL_FOURIER || problem->convention == HANKEL_CYCLES;
    const double turns = is_forward ? -problem->order : problem->order;
    return problem->phase && turns - 4.0 * floor(0.25 * turns) >= 2.0 ? -1.0 : 1.0;
}

radial_kernel kernel_of(const hankel_problem *problem, int length_exponent)
{
    const double power = radial_power(problem) + problem->derivative;
    const wide length = wide_ldexp(wide_of(1.0), length_exponent);
    wide unit = wide_mul(
        wide_mul(radial_convention_factor(problem), wide_of(phase_sign(problem) * problem->scale)),
        wide_pow(length, dd_sum(power, 1.0)));
    for (int i = 0; i < problem->derivative; i++)
        unit = wide_mul(unit, wide_of_dd(radial_frequency_unit(problem)));
    radial_kernel kernel =
        kernel_ordinary(radial_order(problem->order), radial_excess(problem), power, unit);
    kernel.variant = variant_of(problem, length_exponent);
    if (kernel.variant.is_set)
        kernel.rise = kernel.variant.outlines[0].rise + kernel.variant.outlines[1].rise;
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
