/* Turns a word for a tail into the tail itself. */
#include "table/tails/ends.h"

#include "table/tails/trend.h"

/* A fitted exponent this near to divergence counts as divergent: its own error would decide the
 * result. */
#define FITTED_MARGIN 1e-3

/* How far r^exponent is from diverging at that end. */
static double room_to_converge(const radial_kernel *kernel, table_end end, double exponent)
{
    const double slope = exponent + kernel->power + 1.0;
    return end == LOW_END ? slope + kernel->order : -slope;
}

bool ends_converges(const radial_kernel *kernel, table_end end, double exponent)
{
    return room_to_converge(kernel, end, exponent) > FITTED_MARGIN;
}

hankel_tail ends_describe(const tail *t)
{
    if (t->terms == 1)
        return (hankel_tail){HANKEL_TAIL_EXPONENT, t->exponent[0]};
    return (hankel_tail){t->terms == 0 ? HANKEL_TAIL_ZERO : HANKEL_TAIL_ORIGIN, 0.0};
}

/* An exponent that the rows do not bear out is still taken on request, but only where its tail
 * converges: else noise, or half a turn of an oscillation, could give a result of any size. */
static tail fit_tail(const integral *whole, const double *values, table_end end, bool on_request)
{
    const trend law = trend_of(&whole->table, &whole->kernel, values, end);
    if (!on_request && end == LOW_END && !law.stopped) {
        const origin_fit fit = origin_fit_of(&whole->table, &whole->kernel, values);
        if (origin_fit_is_better(&fit, &law, &whole->kernel))
            return fit.polynomial;
    }
    if (law.follows ||
        (on_request && law.has_law && ends_converges(&whole->kernel, end, law.exponent)))
        return tail_power(law.knot, law.exponent);
    return (tail){0};
}

tail ends_tail(const integral *whole, const double *values, hankel_tail stated, table_end end)
{
    switch (stated.kind) {
    case HANKEL_TAIL_EXPONENT:
        return tail_power(trend_end_knot(&whole->table, end), stated.exponent);
    case HANKEL_TAIL_ORIGIN:
        return origin_fit_of(&whole->table, &whole->kernel, values).polynomial;
    case HANKEL_TAIL_POWER:
    case HANKEL_TAIL_AUTO:
        return fit_tail(whole, values, end, stated.kind == HANKEL_TAIL_POWER);
    default:
        return (tail){0};
    }
}

bool ends_diverges(const integral *whole, const tail *t, hankel_tail stated, table_end end)
{
    if (t->terms == 0 || (end == HIGH_END && whole->zeros == 0))
        return false;
    const bool fitted = t->terms == 1 && stated.kind != HANKEL_TAIL_EXPONENT;
    return room_to_converge(&whole->kernel, end, t->exponent[0]) <= (fitted ? FITTED_MARGIN : 0.0);
}
