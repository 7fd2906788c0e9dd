/* In s = log(r / r_0) the integrand's envelope is nearly two straight lines, up to where the kernel
 * starts to oscillate. From there on, all cancels but a term at the start. */
#include "table/error/end_doubt.h"

#include "table/tails/envelope.h"

/* The fits judge themselves from a few rows, which can hide this much. */
#define SAFETY 2.0

/* An end value this far below those before it is a zero but for rounding. */
#define ROUNDED_ZERO 1e-12

/* Where no law is known, what is missing is taken to fall by at least this power of r. */
#define LEAST_FALL 1.0

/* The change of exponent by which the mean distance of the integrand from the end is found. */
#define NUDGE 0.05

static end_doubt doubt_of_size(const integral *whole, table_end end, double size, double exponent)
{
    const double r = whole->table.knots.values[trend_end_knot(&whole->table, end)];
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
        const origin_fit fit = origin_fit_of(&whole->table, &whole->kernel, values);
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
        const origin_fit fit = origin_fit_of(&whole->table, &whole->kernel, values);
        return doubt_of_size(whole, end, fit.doubt + TAIL_TOLERANCE * fit.size,
                             whole->kernel.order);
    }
    const trend law = trend_of(&whole->table, &whole->kernel, values, end);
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
        end == LOW_END && whole->table.knots.values[0] == 0.0 && chosen->rule->id != HANKEL_LOG;
    if (reaches_zero || stated_tail(&whole->problem, end)->kind == HANKEL_TAIL_ZERO)
        return doubt_of_size(whole, end, 0.0, 0.0);
    return end_doubt_of(whole, values, &chosen->tails[end], end);
}

double end_doubt_log(const end_doubt *doubt, const radial_kernel *kernel, double log_k)
{
    power_term term = {doubt->end, doubt->log_r, doubt->log_size, doubt->exponent, doubt->turns};
    const double whole = envelope_log(&term, kernel, log_k);
    if (!doubt->is_relative || !isfinite(whole))
        return whole;
    /* The share of a tail that its law may have wrong, at the mean distance of its integrand. */
    const double slope = term.exponent + kernel->power + 1.0;
    const double least = 1.0 / hypot(exp(log_k + term.log_r), fmax(1.0, fabs(slope)));
    term.exponent += doubt->end == HIGH_END ? -NUDGE : NUDGE;
    const double distance = fmax(least, (whole - envelope_log(&term, kernel, log_k)) / NUDGE);
    return whole + log(SAFETY * fmin(1.0, trend_doubt(&doubt->law, distance)) + TAIL_TOLERANCE);
}
