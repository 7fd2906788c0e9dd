/* In s = log(r / r_0) the integrand's envelope is nearly two straight lines, up to where the kernel
 * starts to oscillate. From there on, all cancels but a term at the start. */
#include "table/tails/envelope.h"

#include "numeric/scaled.h"

/* The remainder of an oscillating integral exceeds its leading term by up to this, near the onset.
 */
#define REMAINDER_MARGIN 1.5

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

double envelope_log(const power_term *term, const radial_kernel *kernel, double log_k)
{
    if (term->log_size == -INFINITY)
        return -INFINITY;
    const envelope e = {kernel, log_k + term->log_r, term->exponent + kernel->power + 1.0,
                        term->turns};
    return term->log_size + (kernel->power + 1.0) * term->log_r + log_reach(&e, term->end);
}
