/* In s = log(r / r_0) the integrand's envelope is nearly two straight lines, up to where the kernel
 * starts to oscillate. From there on, all cancels but a term at the start. */
#include "table/tails/envelope.h"

#include <math.h>

/* The remainder of an oscillating integral exceeds its leading term by up to this, near the onset.
 */
#define REMAINDER_MARGIN 1.5

/* The integrand over ds, for a missing size of 1 at r_0 = 1. */
typedef struct {
    const radial_kernel *kernel;
    double log_z; /* at the end */
    double slope; /* of f r^(P+1) */
    double turns;
    const double *shares; /* or NULL */
} envelope;

static double height(const envelope *e, double s)
{
    return e->slope * s + kernel_log_envelope(e->kernel, e->log_z + s);
}

static double share_at(const envelope *e, double distance)
{
    if (!e->shares)
        return 1.0;
    double near = SHARE_NEAREST;
    size_t i = 0;
    for (; i + 2 < SHARES && distance > 4.0 * near; i++)
        near *= 4.0;
    const double way = fmin(fmax((distance - near) / (3.0 * near), 0.0), 1.0);
    return e->shares[i] + way * (e->shares[i + 1] - e->shares[i]);
}

/* The integral from one s to another, whose heights are a and b, over the greater of the two: as if
 * the logarithm were a straight line between them. */
static double segment(const envelope *e, double from, double to, double a, double b)
{
    if (to <= from)
        return 0.0;
    const double change = fabs(a - b);
    const double inset = (to - from) / (2.0 + change * change / (2.0 + change)); /* its centre */
    return (to - from) * (change > 0.0 ? -expm1(-change) / change : 1.0) *
           share_at(e, fabs(a > b ? from + inset : to - inset));
}

/* What an oscillating integral leaves at an end s, over the height there: the inverse of its rate
 * of change. An f that oscillates itself may keep step with the kernel, and then nothing cancels.
 */
static double remainder_at(const envelope *e, double s)
{
    const double mu = fmax(e->kernel->bessel_order, 0.0);
    const double z = exp(e->log_z + s);
    const double rate = fmax(sqrt(fmax(z * z - mu * mu, 0.0)) - 2.0 * e->turns, 0.0);
    const double growth = fmax(0.0, e->slope - 1.0) / z; /* a steep rise adds further terms */
    const double fall = fmin(e->slope, 0.0);
    const double length = 1.0 / fmax(1.0, hypot(rate, fall));
    return REMAINDER_MARGIN * (1.0 + growth * growth) * length * share_at(e, fabs(s) + length);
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
        const double length = 1.0 / fabs(e->slope);
        return kernel->order > 0.0 ? -INFINITY : log(length * share_at(e, length));
    }
    double (*const clip)(double, double) = end == HIGH_END ? fmax : fmin;
    const double turn = clip(kernel->log_turn.hi - e->log_z, 0.0);
    const double onset = clip(log(kernel->bessel_order + 2.0) - e->log_z, 0.0);
    const double at_end = height(e, 0.0), at_turn = turn == 0.0 ? at_end : height(e, turn);
    const double at_onset = onset == 0.0 ? at_end : height(e, onset);
    const double top = fmax(at_end, fmax(at_turn, at_onset));
    if (isinf(top))
        return top;
    double sum = exp(fmax(at_turn, at_onset) - top) * segment(e, turn, onset, at_turn, at_onset);
    if (end == HIGH_END)
        sum += exp(fmax(at_end, at_turn) - top) * segment(e, 0.0, turn, at_end, at_turn) +
               exp(at_onset - top) * remainder_at(e, onset);
    else
        sum += exp(at_turn - top) / rise * share_at(e, 1.0 / rise - turn) +
               (onset < 0.0 ? exp(at_end - top) * remainder_at(e, 0.0) : 0.0);
    return top + log(sum);
}

double envelope_log_of_shares(const power_term *term, const double *shares,
                              const radial_kernel *kernel, double log_k)
{
    if (term->log_size == -INFINITY)
        return -INFINITY;
    const envelope e = {kernel, log_k + term->log_r, term->exponent + kernel->power + 1.0,
                        term->turns, shares};
    return term->log_size + (kernel->power + 1.0) * term->log_r + log_reach(&e, term->end);
}
