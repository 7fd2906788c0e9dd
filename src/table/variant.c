/* The options that ask for another kernel, and that kernel's outline. */
#include "table/variant.h"

#include "numeric/dd_functions.h"
#include "table/radial.h"

/* A mean's weights hold powers such as c^D, which its panels must resolve. */
#define GREATEST_DIMENSION 100.0

/* A product's weights are a sum of this many terms at most: the lesser of its lower order and of
 * the difference of its orders. */
#define MOST_PRODUCT_TERMS 100.0

/* A Gaussian's outline is the tangent of this slope, in logarithms. */
#define GAUSSIAN_FALL 16.0

/* Under a Gaussian any power converges, but the layer has no dimension for one steeper than this.
 */
#define STEEPEST_UNDER_GAUSSIAN 140.0

static bool has_times(const hankel_problem *problem)
{
    return problem->times != HANKEL_DEFAULT;
}

static bool is_whole(double x)
{
    return x == floor(x);
}

bool variant_is_asked(const hankel_problem *problem)
{
    return problem->kernel != HANKEL_BESSEL || problem->derivative != 0 || has_times(problem) ||
           radial_order(problem->order) < 0.0;
}

bool variant_takes_means(const hankel_problem *problem)
{
    return problem->kernel != HANKEL_BESSEL || has_times(problem) || problem->bins;
}

static const char *product_fault(const hankel_problem *problem)
{
    const double order = fabs(problem->order), times = problem->times;
    if (problem->bins || problem->derivative || problem->kernel != HANKEL_BESSEL)
        return "a product, as `times` asks for, cannot be combined with bins, a derivative or "
               "another kernel";
    if (!(times >= 0.0 && is_whole(times) && times + radial_excess(problem) <= HANKEL_MAX_ORDER))
        return "the order of `times` must be a whole number from 0 to " RANGE_MAX_ORDER;
    if (!is_whole(order))
        return "a product, as `times` asks for, needs a whole order";
    if (problem->dimension < 2.0)
        return "a product, as `times` asks for, needs a dimension from 2";
    if (fmin(fmin(order, times), fabs(order - times)) > MOST_PRODUCT_TERMS)
        return "the two orders of a product must be within 100 of each other, or one of them at "
               "most 100";
    if (!(problem->times_ratio >= 0.0 && isfinite(problem->times_ratio)))
        return "times-ratio must be finite and not negative";
    if (problem->times_count > 0 && problem->times_ratio != 1.0)
        return "times-at and times-ratio each say what b is: give only one";
    return NULL;
}

const char *variant_fault(const hankel_problem *problem)
{
    if ((unsigned)problem->kernel > HANKEL_ONE_MINUS)
        return "the kernel is unknown";
    if (problem->derivative < 0 || problem->derivative > 2)
        return "the derivative must be 0, 1 or 2";
    if (problem->kernel != HANKEL_BESSEL && problem->order != 0.0)
        return "a kernel other than bessel is for order 0 only";
    if (radial_bessel_order(problem) + problem->derivative > HANKEL_MAX_ORDER)
        return "order + derivative + dimension/2 - 1 must be at most " RANGE_MAX_ORDER;
    if (variant_takes_means(problem) && problem->dimension > GREATEST_DIMENSION)
        return "for bins, a product or a kernel other than bessel, the dimension must be at most "
               "100";
    if (has_times(problem))
        return product_fault(problem);
    if (problem->times_count > 0 || problem->times_ratio != 1.0)
        return "times-at and times-ratio need `times`, the order of the second Bessel function";
    return NULL;
}

/* The power of z with which the factor at kr starts, after it is differentiated. Of a whole order's
 * series, the first terms may drop out. */
static double first_rise(const hankel_problem *problem)
{
    const double order = problem->kernel == HANKEL_ONE_MINUS ? 2.0 : radial_order(problem->order);
    const double rise = order - problem->derivative;
    return rise < 0.0 && is_whole(order) ? fmod(-rise, 2.0) : rise;
}

double variant_rise(const hankel_problem *problem)
{
    return first_rise(problem) + problem->derivative + (has_times(problem) ? problem->times : 0.0);
}

bool variant_is_singular(const hankel_problem *problem)
{
    return first_rise(problem) < 0.0;
}

/* Of K_order, in the dimension that has that excess. It adds its own factor to *log_height. */
static variant_outline bessel_outline(double order, double excess, double *log_height)
{
    const double log_turn = radial_log_turn(order + excess).hi;
    *log_height -= radial_log_origin(excess).hi + excess * log_turn;
    return (variant_outline){order, excess + 0.5, log_turn, -0.5 * log_turn};
}

static variant_outline first_outline(const hankel_problem *problem, double *log_height)
{
    const double excess = radial_excess(problem);
    variant_outline outline;
    switch (problem->kernel) {
    case HANKEL_TOPHAT:
        return bessel_outline(0.0, excess + 1.0, log_height);
    case HANKEL_TOPHAT_SQUARED:
        /* Each derivative takes a power from the part that keeps its sign. */
        outline = bessel_outline(0.0, excess + 1.0, log_height);
        return (variant_outline){0.0, 2.0 * outline.fall + problem->derivative, outline.log_turn,
                                 2.0 * outline.level + problem->derivative};
    case HANKEL_GAUSSIAN:
        return (variant_outline){0.0, GAUSSIAN_FALL, 0.5 * (log(GAUSSIAN_FALL) - 1.0), 0.0};
    case HANKEL_GAUSSIAN_SQUARED:
        return (variant_outline){0.0, GAUSSIAN_FALL, 0.5 * (log(0.5 * GAUSSIAN_FALL) - 1.0), 0.0};
    case HANKEL_ONE_MINUS:
        if (problem->derivative == 0)
            return (variant_outline){0.0, 0.0, 0.5 * log(2.0 * problem->dimension), 0.0};
        break;
    case HANKEL_BESSEL:
        break;
    }
    return bessel_outline(radial_order(problem->order), excess, log_height);
}

kernel_variant variant_of(const hankel_problem *problem, int length_exponent)
{
    if (!variant_is_asked(problem))
        return (kernel_variant){0};
    const double excess = radial_excess(problem);
    kernel_variant v = {.is_set = true,
                        .name = problem->kernel,
                        .derivative = problem->derivative,
                        .is_product = has_times(problem),
                        .log_height =
                            radial_log_origin(excess).hi +
                            excess * radial_log_turn(radial_order(problem->order) + excess).hi};
    v.outlines[0] = first_outline(problem, &v.log_height);
    v.outlines[0].rise = first_rise(problem);
    if (!v.is_product)
        return v;
    v.times = problem->times;
    v.outlines[1] = bessel_outline(v.times, excess, &v.log_height);
    if (problem->times_count > 0) /* rounded as k is, so that the two can be equal */
        v.fixed = dd_mul_double(radial_frequency_unit(problem),
                                ldexp(problem->times_at[0], length_exponent))
                      .hi;
    else
        v.ratio = problem->times_ratio;
    v.fixed = v.fixed < VARIANT_LEAST_PHASE ? 0.0 : v.fixed;
    return v;
}

static bool is_window(const kernel_variant *v)
{
    return v->name != HANKEL_BESSEL && v->name != HANKEL_TOPHAT &&
           !(v->name == HANKEL_ONE_MINUS && v->derivative > 0);
}

static double log_or_zero(double x)
{
    return fmax(log(x), KERNEL_LOG_ZERO);
}

/* Frequencies this near are equal, but for the rounding of log k. */
#define SAME_FREQUENCY 1e-13

variant_waves variant_waves_at(const kernel_variant *v, double log_k)
{
    if (!v->is_product)
        return (variant_waves){0.0, is_window(v) ? KERNEL_LOG_ZERO : log_k,
                               log_k + (is_window(v) ? M_LN2 : 0.0)};
    const double k = exp(log_k), b = v->ratio * k + v->fixed;
    const double beat = fabs(k - b) > SAME_FREQUENCY * k ? fabs(k - b) : 0.0;
    return (variant_waves){log_or_zero(b), log_or_zero(beat), log_or_zero(k + b)};
}

static double log_outline(const variant_outline *o, double log_z, double lead)
{
    const double t = log_z - o->log_turn, falling = o->level - o->fall * t;
    if (o->rise < 0.0)
        return t < 0.0 ? o->rise * t : falling;
    return fmin(o->rise * (t + lead), falling);
}

double variant_log_size(const kernel_variant *v, double log_k, double log_b, double log_r,
                        double lead)
{
    return v->log_height + log_outline(&v->outlines[0], log_k + log_r, lead) +
           (v->is_product ? log_outline(&v->outlines[1], log_b + log_r, lead) : 0.0);
}

bool variant_is_steady(const kernel_variant *v, double k)
{
    return v->is_product ? k > 0.0 && v->ratio * k + v->fixed == k : is_window(v);
}

/* Two Bessel functions of one argument are in step, unless their orders differ by an odd number.
 * Then their product's mean falls faster by one power. */
double variant_steady_fall(const kernel_variant *v)
{
    const variant_outline *o = v->outlines;
    if (variant_is_gaussian(v))
        return STEEPEST_UNDER_GAUSSIAN;
    return o[0].fall + (v->is_product ? o[1].fall + fmod(o[0].rise + o[1].rise, 2.0) : 0.0);
}
