/* Carries the misses on the held-out rows outwards, beyond the table. */
#include "table/error/end_doubt.h"

#include "numeric/memory.h"

#include <float.h>

/* On what is carried outwards, and on the distance between two tails, which is known. */
#define MARGIN 2.0
#define DISTANCE_MARGIN 1.3

/* The best guess is at most this wrong, relatively. */
#define MOST_SHARE 1.5

/* Below the first miss a law is all that there is to f, and from the second on f follows none. */
#define LAWFUL_MISS 1e-3
#define LAWLESS_MISS 0.5

/* An end value this far below the one before it is a zero but for rounding. */
#define ROUNDED_ZERO 1e-12

/* Where f falls by this factor from one stretch to the next, deeper rows say nothing of the end. */
#define FAST_FALL 100.0

/* An oscillation is read from at least this many picks. With more, one alone is no stretch. */
enum { FINE_PICKS = 8 };

/* Where no law is known, the integrand is taken to fall by at least this power of r. */
#define LEAST_FALL 1.0

/* A power that covers |f|: through its means over the two halves of the first picks, up to `most`
 * of them. So an end that happens to be near a zero does not pass for a decayed one. */
static void cover(const picks *p, size_t most, bool oscillates, power_term *term)
{
    for (size_t count = most <= FINE_PICKS ? 2 : 4;; count = size_min(count + count / 2, most)) {
        double width[2] = {0}, sum[2] = {DBL_MIN, DBL_MIN}, s[2] = {0};
        for (size_t i = 0; i < count; i++) {
            const size_t half = i >= count / 2;
            const double step = fabs(p->s[i + 1] - p->s[i]);
            width[half] += step;
            sum[half] += step * fabs(p->f[i]);
            s[half] += step * p->s[i];
        }
        const double outer = log(sum[0] / width[0]), centre = s[0] / width[0];
        const double fall = log(sum[1] / width[1]) - outer;
        term->exponent = fall / (s[1] / width[1] - centre);
        term->log_size = fmax(log(fabs(p->f[0])), outer - fmax(term->exponent * centre, 0.0));
        if (count >= most || (!oscillates && fall > log(FAST_FALL)))
            return;
    }
}

/* What no law has predicted: all of an end without a tail, and part of a rough one. */
static power_term lawless_of(const trend *t, const radial_kernel *kernel, bool is_made_zero)
{
    const picks *p = &t->picks;
    power_term term = {p->rows.end, log(p->rows.x[p->rows.knot]), -INFINITY, 0.0, 0.0};
    if (t->kept == 1.0 && t->missed.overall < LAWFUL_MISS)
        return term;
    const size_t held = t->cuts > 0 ? t->cut[t->cuts - 1].held : 0;
    const size_t seen = size_min(size_max(held, FINE_PICKS), p->count - 1);
    size_t turns = 0;
    for (size_t row = 1; row < p->row[seen]; row++) {
        const double *f = p->rows.f + end_knot(&p->rows, row);
        turns += (f[0] > f[-1] && f[0] > f[1]) || (f[0] < f[-1] && f[0] < f[1]);
    }
    const bool is_zero = p->count > 1 && fabs(p->f[0]) <= ROUNDED_ZERO * fabs(p->f[1]);
    if (is_zero && !is_made_zero && (turns < 2 || p->f[1] == 0.0))
        return term;
    if (turns > 0) /* one more may lie just outside these rows */
        term.turns = M_PI * (double)(turns + 1) / fabs(expm1(p->s[seen]));
    term.log_size = 0.0;
    if (held >= 2)
        cover(p, turns > 1 ? seen : held, turns > 1, &term);
    const double room = trend_room(kernel, term.end, term.exponent);
    if (term.end == HIGH_END) {
        term.exponent -= fmax(LEAST_FALL - room, 0.0);
    } else { /* f that soars towards the gap may hide much more there */
        term.exponent = fmin(term.exponent + fmax(LEAST_FALL - room, 0.0), kernel->order);
        term.log_size += fmin(fmax(-room, 0.0), 5.0);
    }
    /* Deep cuts overstate the miss where the rows are coarse. */
    const double rough = pow(fmin(t->missed.overall, 2.0 * t->missed.at[0]) / LAWLESS_MISS, 3.0);
    term.log_size += log(p->unit) + log(MARGIN * fmin(1.0, 1.0 - t->kept + rough));
    return term;
}

/* The relative error of the best guess at a distance d from the end is about
 * floor min(1, d / near) + (slip + drift min(d, 1) / 2) d. Noise and ripples give the floor, a
 * wrong exponent the slip, and a changing one the drift, which mostly dies away within an e-fold.
 * The deepest cut shows the drift best, unless the nearest shows that it has died already. */
static void add_misses(const trend *t, double size, double shares[SHARES])
{
    const double floor = t->missed.at[0], near = t->cut[0].distance;
    double slip = INFINITY, drift = 0.0;
    for (size_t j = 0; j < t->cuts; j++) {
        const double rate = t->missed.at[j] / t->cut[j].distance;
        slip = fmin(slip, rate);
        drift = fmin((rate - slip) / t->cut[j].distance, floor / (near * near));
    }
    double d = SHARE_NEAREST;
    for (size_t i = 0; i < SHARES; i++, d *= 4.0) {
        const double miss = floor * fmin(1.0, d / near) + (slip + 0.5 * drift * fmin(d, 1.0)) * d;
        shares[i] += size * fmin(MARGIN * miss, MOST_SHARE);
    }
}

/* Adds `factor` times a tail, over r^slowest, at each share's distance. */
static void add_tail(const picks *p, const tail *t, double factor, double slowest,
                     double sums[SHARES])
{
    for (size_t j = 0; j < t->terms; j++) {
        const double amplitude = factor * tail_amplitude(t, p->rows.f, j) / p->unit;
        double d = SHARE_NEAREST;
        for (size_t i = 0; i < SHARES; i++, d *= 4.0)
            sums[i] += amplitude * exp(-fabs(t->exponent[j] - slowest) * d);
    }
}

end_doubt end_doubt_from(const trend *t, const radial_kernel *kernel, const tail *taken,
                         bool is_made_zero)
{
    const picks *p = &t->picks;
    const tail *best = &t->automatic;
    end_doubt doubt = {.tail.log_size = -INFINITY, .lawless.log_size = -INFINITY};
    if (p->unit == 0.0)
        return doubt;
    doubt.lawless = lawless_of(t, kernel, is_made_zero);
    if (best->terms == 0 && (taken->terms == 0 || (p->f[0] == 0.0 && !taken->is_origin)))
        return doubt;
    const table_end end = p->rows.end;
    const double slowest =
        (end == HIGH_END ? fmax : fmin)(tail_slowest(taken, end), tail_slowest(best, end));
    doubt.tail = (power_term){p->rows.end, doubt.lawless.log_r, log(p->unit), slowest, 0.0};
    add_tail(p, taken, 1.0, slowest, doubt.shares);
    add_tail(p, best, -1.0, slowest, doubt.shares);
    const double size =
        t->kept * fmax(fabs(p->f[0]), best->is_origin ? 0.0 : fabs(t->law.amplitude));
    double most = TAIL_TOLERANCE * size;
    for (size_t i = 0; i < SHARES; i++) /* tails that cross are no nearer for it */
        doubt.shares[i] = most = fmax(most, fmin(DISTANCE_MARGIN * fabs(doubt.shares[i]), 1e300));
    if (size > 0.0)
        add_misses(t, size, doubt.shares);
    return doubt;
}

double end_doubt_log(const end_doubt *doubt, const radial_kernel *kernel, double log_k)
{
    const double of_tail = envelope_log_of_shares(&doubt->tail, doubt->shares, kernel, log_k);
    if (doubt->lawless.log_size == -INFINITY)
        return of_tail;
    return log_of_sum(of_tail, envelope_log(&doubt->lawless, kernel, log_k));
}
