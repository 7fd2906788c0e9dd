/* Carries the misses on the held-out rows outwards, beyond the table. */
#include "table/error/end_doubt.h"

#include "numeric/memory.h"

#include <float.h>

/* On the misses, on what follows no law, and on the distance between two tails. */
#define MISS_MARGIN 2.0
#define LAWLESS_MARGIN 1.5
#define DISTANCE_MARGIN 1.3

/* A tail is at most this wrong, relatively. */
#define MOST_SHARE 1.5

/* The share of a drift that is left beyond the table, and that of a ripple or noise that a fit
 * takes for a slope. */
#define DRIFT_LEFT 0.5
#define RIPPLE_SLIP 0.2

/* A law is steep if the integrand falls by this many e-folds within this depth in s. */
#define STEEP_FALL 3.0
#define STEEP_DEPTH 0.15

/* Turns are counted over at least TURN_PICKS. Those of a ripple lie RIPPLE_ROWS apart or more. */
enum { TURN_PICKS = 6, RIPPLE_ROWS = 6 };

/* Below the first miss a law is all that there is to f, and from the second on f follows none. */
#define LAWFUL_MISS 1e-3
#define LAWLESS_MISS 0.5

/* An end value this far below those before it is a zero but for rounding. */
#define ROUNDED_ZERO 1e-12

/* Where no law is known, the integrand is taken to fall by at least this power of r. */
#define LEAST_FALL 1.0

/* How often f turns, about 0 or about its law, among the first `held` picks. */
static size_t count_turns(const trend *t, size_t held)
{
    const picks *p = &t->picks;
    size_t crossings = 0, extremes = 0;
    bool was_above = false;
    for (size_t i = 1; i <= held; i++) {
        const bool is_above = p->f[i] > t->law.amplitude * exp(t->law.exponent * p->s[i]);
        crossings += i > 1 && is_above != was_above;
        was_above = is_above;
    }
    for (size_t row = 1; row < p->row[held]; row++) { /* the picks step over a fast ripple */
        const double *f = p->rows.f + end_knot(&p->rows, row);
        extremes += (f[0] > f[-1] && f[0] > f[1]) || (f[0] < f[-1] && f[0] < f[1]);
    }
    return crossings > 2 && crossings > extremes ? crossings : extremes;
}

/* A power that covers |f|, in the picks' unit: through its means on the two sides of a deep cut. So
 * an end that happens to be near a zero does not pass for a decayed one. */
static power_term cover_of(const trend *t, const radial_kernel *kernel, bool oscillates)
{
    const picks *p = &t->picks;
    double exponent = 0.0, log_size = 0.0;
    for (size_t j = 1; j < t->cuts; j++) {
        const cut *c = &t->cut[j];
        const double deeper = j + 1 == t->cuts ? 0.0 : oscillates ? 1.0 : c[1].life;
        const double share = (j == 1 || oscillates ? 1.0 : c->life) - deeper;
        if (share == 0.0)
            continue;
        double width[2] = {0}, sum[2] = {DBL_MIN, DBL_MIN}, s[2] = {0};
        for (size_t i = 0; i < c->held; i++) {
            const size_t side = i >= c[-1].held;
            const double step = fabs(p->s[i + 1] - p->s[i]);
            width[side] += step;
            sum[side] += step * fabs(p->f[i]);
            s[side] += step * p->s[i];
        }
        const double outer = log(sum[0] / width[0]), centre = s[0] / width[0];
        const double slope = (log(sum[1] / width[1]) - outer) / (s[1] / width[1] - centre);
        exponent += share * slope;
        log_size += share * (outer - fmax(slope * centre, 0.0));
    }
    const double level = -(kernel->power + 1.0);
    exponent = p->rows.end == HIGH_END
                   ? fmin(exponent, level - LEAST_FALL)
                   : fmax(fmin(exponent, kernel->order), level - kernel->order + LEAST_FALL);
    return (power_term){.log_size = fmax(log(fabs(p->f[0])), log_size), .exponent = exponent};
}

/* From 0 to 1: how far a steep law has predicted the fall of the nearest rows. Deeper rows then say
 * nothing of the end. */
static double steep_trust(const trend *t, const radial_kernel *kernel)
{
    const double fall = trend_room(kernel, t->picks.rows.end, t->law.exponent);
    double trust = 0.0;
    for (size_t j = 0; j < t->cuts; j++) {
        const double depth = fmin(fabs(t->picks.s[t->cut[j].held]), STEEP_DEPTH);
        if (t->cut[j].say > 0.0)
            trust = fmax(trust, trend_ramp(fall * depth, 0.5 * STEEP_FALL, STEEP_FALL) *
                                    trend_ramp(t->missed.at[j], 1.0, LAWLESS_MISS));
    }
    return trust * t->kept;
}

/* What no law has predicted: an end without a tail, a rough one, or a ripple on a law. */
static power_term lawless_of(const trend *t, const radial_kernel *kernel, bool is_made_zero)
{
    const picks *p = &t->picks;
    const power_term none = {.log_size = -INFINITY};
    const double miss = t->missed.overall;
    if (t->kept == 1.0 && miss < LAWFUL_MISS)
        return none;
    const size_t deepest = t->cuts > 0 ? t->cut[t->cuts - 1].held : 0;
    const size_t held = size_min(size_max(deepest, TURN_PICKS), p->count - 1);
    const size_t turns = count_turns(t, held);
    if (p->count > 1 && fabs(p->f[0]) <= ROUNDED_ZERO * fabs(p->f[1]) && !is_made_zero &&
        (turns < 2 || p->f[1] == 0.0))
        return none;
    /* Turns on every few rows are noise, which does not go on beyond the table. */
    const double ripple = turns > 2 && RIPPLE_ROWS * turns < p->row[held] ? 0.5 * miss : 0.0;
    const double rough = fmax(pow(miss / LAWLESS_MISS, 3.0), ripple);
    const double share =
        fmin(1.0, 1.0 - t->kept + rough) * (turns > 1 ? 1.0 : 1.0 - steep_trust(t, kernel));
    power_term term = cover_of(t, kernel, turns > 1);
    term.end = p->rows.end;
    term.log_r = log(p->rows.x[p->rows.knot]);
    term.log_size += log(p->unit) + log(LAWLESS_MARGIN * share);
    if (turns > 0) /* one more may lie just outside these rows */
        term.turns = M_PI * (double)(turns + 1) / fabs(expm1(p->s[held]));
    return term;
}

/* The relative error of the best guess at a distance d from the end is about
 * floor min(1, d / near) + (slip + drift min(d, 1)) d. Noise and ripples give the floor, a wrong
 * exponent the slip, and a changing one the drift, which mostly dies away within an e-fold. */
static void add_misses(const trend *t, double size, double shares[SHARES])
{
    size_t first = 0;
    while (t->cut[first].say == 0.0)
        first++;
    const double floor = t->missed.at[first], near = t->cut[first].distance;
    double slip = INFINITY, drift = 0.0;
    for (size_t j = first; j < t->cuts && t->cut[j].say > 0.0; j++) {
        const cut *c = &t->cut[j];
        const double rate =
            (t->missed.net[j] + RIPPLE_SLIP * (t->missed.at[j] - t->missed.net[j])) / c->distance;
        /* A coarse row far inside overstates the drift, which mostly goes as r^2 or r^-2. */
        const double fading = exp(-2.0 * fmax(fabs(t->picks.s[c->held]) - 0.5, 0.0));
        slip = fmin(slip, rate);
        drift += fading * c->life * ((rate - slip) / c->distance - drift);
    }
    double d = SHARE_NEAREST;
    for (size_t i = 0; i < SHARES; i++, d *= 4.0) {
        const double miss =
            floor * fmin(1.0, d / near) + (slip + DRIFT_LEFT * drift * fmin(d, 1.0)) * d;
        shares[i] += size * fmin(MISS_MARGIN * miss, MOST_SHARE);
    }
}

/* Adds `factor` times a tail, over the covering power, at each share's distance. */
static void add_tail(const picks *p, const tail *t, double factor, double cover,
                     double sums[SHARES])
{
    for (size_t j = 0; j < t->terms; j++) {
        const double amplitude = factor * tail_amplitude(t, p->rows.f, j) / p->unit;
        double fall = exp(-fabs(t->exponent[j] - cover) * SHARE_NEAREST);
        for (size_t i = 0; i < SHARES; i++) {
            sums[i] += amplitude * fall;
            fall = fall < 1e-20 ? 0.0 : (fall * fall) * (fall * fall);
        }
    }
}

end_doubt end_doubt_from(const trend *t, const radial_kernel *kernel, const tail *taken,
                         bool is_made_zero)
{
    const picks *p = &t->picks;
    const table_end end = p->rows.end;
    end_doubt doubt = end_doubt_none();
    if (p->unit == 0.0)
        return doubt;
    const power_term blank = {end, log(p->rows.x[p->rows.knot]), log(p->unit),
                              end == HIGH_END ? -INFINITY : INFINITY, 0.0};
    if (t->automatic.terms > 0 || (taken->terms > 0 && (p->f[0] != 0.0 || taken->is_origin))) {
        double (*const slower)(double, double) = end == HIGH_END ? fmax : fmin;
        doubt.tail = blank;
        for (size_t j = 0; j < TAIL_MOST_TERMS; j++) {
            if (j < taken->terms)
                doubt.tail.exponent = slower(doubt.tail.exponent, taken->exponent[j]);
            if (j < t->automatic.terms)
                doubt.tail.exponent = slower(doubt.tail.exponent, t->automatic.exponent[j]);
        }
        add_tail(p, taken, 1.0, doubt.tail.exponent, doubt.shares);
        add_tail(p, &t->automatic, -1.0, doubt.tail.exponent, doubt.shares);
        const double size =
            t->kept * fmax(fabs(p->f[0]), t->automatic.is_origin ? 0.0 : fabs(t->law.amplitude));
        double most = TAIL_TOLERANCE * size;
        for (size_t i = 0; i < SHARES; i++)
            doubt.shares[i] = most = fmax(most, DISTANCE_MARGIN * fabs(doubt.shares[i]));
        if (t->kept > 0.0)
            add_misses(t, size, doubt.shares);
    }
    doubt.lawless = lawless_of(t, kernel, is_made_zero);
    return doubt;
}

end_doubt end_doubt_of(const integral *whole, const double *values, const tail *taken,
                       table_end end, bool is_made_zero)
{
    trend t;
    trend_find(&t, &whole->table, &whole->kernel, values, end);
    return end_doubt_from(&t, &whole->kernel, taken, is_made_zero);
}

double end_doubt_log(const end_doubt *doubt, const radial_kernel *kernel, double log_k)
{
    const double of_tail = envelope_log_of_shares(&doubt->tail, doubt->shares, kernel, log_k);
    if (doubt->lawless.log_size == -INFINITY)
        return of_tail;
    return log_of_sum(of_tail, envelope_log(&doubt->lawless, kernel, log_k));
}
