/* In s = log(r / r_0) the integrand's envelope is nearly two straight lines, up to where the kernel
 * starts to oscillate. From there on, all cancels but a term at the start. */
#include "table/tails/envelope.h"

#include "numeric/scaled.h"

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
static double remainder_of(const envelope *e, double s, double log_z, double mu)
{
    const double z = exp(log_z + s);
    const double rate = fmax(sqrt(fmax(z * z - mu * mu, 0.0)) - 2.0 * e->turns, 0.0);
    const double growth = fmax(0.0, e->slope - 1.0) / z; /* a steep rise adds further terms */
    const double fall = fmin(e->slope, 0.0);
    const double length = 1.0 / fmax(1.0, hypot(rate, fall));
    return REMAINDER_MARGIN * (1.0 + growth * growth) * length * share_at(e, fabs(s) + length);
}

static double remainder_at(const envelope *e, double s)
{
    return remainder_of(e, s, e->log_z, fmax(e->kernel->bessel_order, 0.0));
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

/* ---- Another kernel, by its outline */

static double variant_height(const envelope *e, double log_b_z, double s)
{
    return e->slope * s + variant_log_size(&e->kernel->variant, e->log_z, log_b_z, s, 0.0);
}

/* The outline bends at each factor's turn, and the kernel cancels once its slow wave has turned. If
 * there is none, the last straight line goes on for ever. */
static double log_variant_reach(const envelope *e, table_end end, double log_r)
{
    const kernel_variant *v = &e->kernel->variant;
    const variant_waves waves = variant_waves_at(v, e->log_z - log_r);
    const double log_b_z = waves.log_b + log_r, log_slow_z = waves.log_slow + log_r;
    double (*const clip)(double, double) = end == HIGH_END ? fmax : fmin;
    const double own = v->outlines[0].log_turn - e->log_z;
    const double other = v->is_product ? v->outlines[1].log_turn - log_b_z : own;
    const bool is_steady = waves.log_slow <= KERNEL_LOG_ZERO;
    const double onset = is_steady ? fmax(own, other) : fmax(fmin(own, other), M_LN2 - log_slow_z);
    const double bends[] = {clip(end == HIGH_END ? 0.0 : fmin(own, other), 0.0),
                            clip(fmin(own, other), 0.0), clip(fmin(fmax(own, other), onset), 0.0),
                            end == LOW_END && is_steady ? 0.0 : clip(onset, 0.0)};
    double total = -INFINITY, before = variant_height(e, log_b_z, bends[0]);
    if (end == LOW_END) {
        const double rise = e->slope + e->kernel->rise;
        total = rise > 0.0 ? before + log(share_at(e, 1.0 / rise - bends[0]) / rise) : INFINITY;
    }
    for (size_t i = 1; i < sizeof bends / sizeof *bends; i++) {
        const double next = variant_height(e, log_b_z, bends[i]);
        total = log_of_sum(total, fmax(before, next) +
                                      log(segment(e, bends[i - 1], bends[i], before, next)));
        before = next;
    }
    if (is_steady && end == HIGH_END) {
        const double fall = variant_steady_fall(v) - e->slope;
        return fall > 0.0
                   ? log_of_sum(total, before + log(share_at(e, bends[3] + 1.0 / fall) / fall))
                   : INFINITY;
    }
    if (is_steady || (end == LOW_END && onset >= 0.0))
        return total;
    const double s = end == HIGH_END ? bends[3] : 0.0;
    return log_of_sum(total,
                      variant_height(e, log_b_z, s) + log(remainder_of(e, s, log_slow_z, 0.0)));
}

double envelope_log_of_shares(const power_term *term, const double *shares,
                              const radial_kernel *kernel, double log_k)
{
    if (term->log_size == -INFINITY)
        return -INFINITY;
    const bool is_variant = kernel->variant.is_set;
    const envelope e = {kernel, (is_variant ? fmax(log_k, KERNEL_LOG_ZERO) : log_k) + term->log_r,
                        term->exponent + kernel->power + 1.0, term->turns, shares};
    return term->log_size + (kernel->power + 1.0) * term->log_r +
           (is_variant ? log_variant_reach(&e, term->end, term->log_r) : log_reach(&e, term->end));
}
