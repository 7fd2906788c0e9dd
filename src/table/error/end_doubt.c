/* In s = log(r / r_0) the integrand's envelope is nearly two straight lines, up to where the kernel
 * starts to oscillate. From there on, all cancels but a term at the start. */
#include "table/error/end_doubt.h"

/* The fits judge themselves from a few rows, which can hide this much. */
#define SAFETY 2.0

/* An end value this far below those before it is a zero but for rounding. */
#define ROUNDED_ZERO 1e-12

/* Where no law is known, what is missing is taken to fall by at least this power of r. */
#define LEAST_FALL 1.0

/* The remainder of an oscillating integral exceeds its leading term by up to this, near the onset.
 */
#define REMAINDER_MARGIN 1.5

/* The change of exponent by which the mean distance of the integrand from the end is found. */
#define NUDGE 0.05

static end_doubt doubt_of_size(const integral *whole, table_end end, double size, double exponent)
{
    const double r = whole->curved.knots.values[trend_end_knot(&whole->curved, end)];
    return (end_doubt){.end = end, .log_r = log(r), .log_size = log(size), .exponent = exponent};
}

end_doubt end_doubt_of_term(const integral *whole, const double *values, const tail *t,
                            table_end end, size_t term)
{
    return doubt_of_size(whole, end, fabs(tail_amplitude(t, values, term)), t->exponent[term]);
}

static end_doubt without_law(const integral *whole, const trend *law, table_end end, double size)
{
    const double level = -(whole->kernel.power + 1.0);
    const double exponent = end == HIGH_END ? fmin(law->size_exponent, level - LEAST_FALL)
                                            : fmax(fmin(law->size_exponent, 0.0),
                                                   level - whole->kernel.order + LEAST_FALL);
    end_doubt doubt = doubt_of_size(whole, end, SAFETY * size, exponent);
    doubt.turns = law->turns;
    return doubt;
}

static end_doubt without_tail(const integral *whole, const double *values, const trend *law,
                              table_end end)
{
    const double value = fabs(values[law->knot]);
    /* A zero that the subtraction made, or that an oscillation passes through, is no stop. */
    const bool made_zero = end == HIGH_END && whole->problem.subtract_last;
    if (value <= ROUNDED_ZERO * law->size && law->turns == 0.0 && !made_zero)
        return without_law(whole, law, end, value);
    if (end == LOW_END) {
        const origin_fit fit = origin_fit_of(&whole->curved, &whole->kernel, values);
        if (origin_fit_is_better(&fit, law, &whole->kernel))
            return doubt_of_size(whole, end, fit.size, whole->kernel.order);
    }
    if (!law->follows)
        return without_law(whole, law, end, law->size);
    return doubt_of_size(whole, end, value * (1.0 + trend_usual_doubt(law, &whole->kernel)),
                         law->exponent);
}

end_doubt end_doubt_of(const integral *whole, const double *values, const tail *t, table_end end)
{
    if (t->terms > 1) {
        const origin_fit fit = origin_fit_of(&whole->curved, &whole->kernel, values);
        return doubt_of_size(whole, end, fit.doubt + TAIL_TOLERANCE * fit.size,
                             whole->kernel.order);
    }
    const trend law = trend_of(&whole->curved, &whole->kernel, values, end);
    if (t->terms == 0 || law.stopped)
        return without_tail(whole, values, &law, end);
    end_doubt doubt = end_doubt_of_term(whole, values, t, end, 0);
    doubt.is_relative = true;
    doubt.law = law;
    doubt.law.slip += fabs(t->exponent[0] - law.exponent);
    /* Rows that follow no law cannot gainsay an exponent that was given. */
    if (!law.follows && stated_tail(&whole->problem, end)->kind == HANKEL_TAIL_EXPONENT)
        doubt.law.slip = doubt.law.drift = 0.0;
    return doubt;
}

end_doubt end_doubt_of_choice(const integral *whole, const double *values, const choice *chosen,
                              table_end end)
{
    const bool reaches_zero =
        end == LOW_END && whole->curved.knots.values[0] == 0.0 && chosen->rule != HANKEL_LOG;
    if (reaches_zero || stated_tail(&whole->problem, end)->kind == HANKEL_TAIL_ZERO)
        return doubt_of_size(whole, end, 0.0, 0.0);
    return end_doubt_of(whole, values, &chosen->tails[end], end);
}

/* The integrand over ds, for a missing size of 1 at r_0 = 1. */
typedef struct {
    const radial_kernel *kernel;
    double log_z; /* at the end */
    double slope; /* of f r^(P+1) */
    double turns;
} envelope;

static double height(const envelope *e, double s)
{
    return e->slope * s + kernel_log_envelope(e->kernel, e->log_z + s);
}

/* The integral from one s to another, as if the logarithm were a straight line between them. */
static double segment(const envelope *e, double from, double to)
{
    if (to <= from)
        return -INFINITY;
    const double a = height(e, from);
    const double b = height(e, to);
    const double change = fabs(a - b);
    return fmax(a, b) + log((to - from) * (change > 0.0 ? -expm1(-change) / change : 1.0));
}

/* What an oscillating integral leaves at an end s: its amplitude over its rate of change. An f that
 * oscillates itself may keep step with the kernel, and then nothing cancels. */
static double remainder_at(const envelope *e, double s)
{
    const double mu = fmax(e->kernel->bessel_order, 0.0);
    const double z = exp(e->log_z + s);
    const double rate = fmax(sqrt(fmax(z * z - mu * mu, 0.0)) - 2.0 * e->turns, 0.0);
    const double growth = fmax(0.0, e->slope - 1.0) / z; /* a steep rise adds further terms */
    return height(e, s) + log(REMAINDER_MARGIN * (1.0 + growth * growth) /
                              fmax(1.0, hypot(rate, fmin(e->slope, 0.0))));
}

static double log_reach(const envelope *e, table_end end)
{
    const radial_kernel *kernel = e->kernel;
    const double rise = e->slope + kernel->order;
    if (end == LOW_END && rise <= 0.0)
        return INFINITY;
    if (e->log_z == -INFINITY) {
        if (end == HIGH_END && e->slope >= 0.0)
            return INFINITY;
        return kernel->order > 0.0 ? -INFINITY : -log(fabs(e->slope));
    }
    const double turn = kernel->log_turn.hi - e->log_z;
    const double onset = log(kernel->bessel_order + 2.0) - e->log_z;
    if (end == HIGH_END)
        return log_of_sum(log_of_sum(segment(e, 0.0, turn), segment(e, fmax(turn, 0.0), onset)),
                          remainder_at(e, fmax(onset, 0.0)));
    const double below = height(e, fmin(turn, 0.0)) - log(rise);
    return log_of_sum(log_of_sum(below, segment(e, turn, fmin(onset, 0.0))),
                      onset < 0.0 ? remainder_at(e, 0.0) : -INFINITY);
}

/* The share of a tail that its law may have wrong, at the mean distance of its integrand. */
static double relative_doubt(const end_doubt *doubt, envelope e, double reach)
{
    const double least = 1.0 / hypot(exp(e.log_z), fmax(1.0, fabs(e.slope)));
    e.slope += doubt->end == HIGH_END ? -NUDGE : NUDGE;
    const double distance = fmax(least, (reach - log_reach(&e, doubt->end)) / NUDGE);
    return SAFETY * fmin(1.0, trend_doubt(&doubt->law, distance)) + TAIL_TOLERANCE;
}

double end_doubt_log(const end_doubt *doubt, const radial_kernel *kernel, double log_k)
{
    if (doubt->log_size == -INFINITY)
        return -INFINITY;
    const envelope e = {kernel, log_k + doubt->log_r, doubt->exponent + kernel->power + 1.0,
                        doubt->turns};
    double reach = log_reach(&e, doubt->end);
    if (doubt->is_relative && isfinite(reach))
        reach += log(relative_doubt(doubt, e, reach));
    return doubt->log_size + (kernel->power + 1.0) * doubt->log_r + reach;
}
