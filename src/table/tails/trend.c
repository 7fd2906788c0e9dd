/* Scores the laws, blends them by their scores, and fades the blend out as its score nears that of
 * no tail. Every step that shows in a result is continuous in the values. */
#include "table/tails/trend.h"

#include "numeric/memory.h"

#include <float.h>

/* In s. Each cut also holds out at least one pick more than the one before. */
static const double CUT_DEPTHS[MOST_CUTS] = {0.068, 0.17, 0.4};

/* The laws' widths in s: first those through rows, then those through means. */
static const double WIDTHS[] = {0.0, 0.09, 0.4, 0.06, 0.12, 0.24, 0.48, 0.96, 1.9};
enum { ROW_LAWS = 3, LAWS = sizeof WIDTHS / sizeof WIDTHS[0] };

/* Means are only good to about this, so a clean table keeps the last digits of a law through rows.
 */
#define MEANS_MISS 1e-4

/* Misses below this are a tie, which the polynomial wins. */
#define TIED_MISS 1e-10

#define WORST_MISS 10.0 /* also where no law fits */

/* A tail fades out from this miss to 1, and from this miss times its leverage to twice that. */
#define FADING_MISS 0.8
#define FADING_HARM 0.1

/* An end at this share of the peak of |f| r^(P+1) has decayed. One at the second share times its
 * miss is a floor of errors from whatever computed the table. Neither gets a divergent tail. */
#define DECAYED 1e-13
#define ERROR_FLOOR 3e-3

/* A miss from which a law is only a rough one. */
#define ROUGH_MISS 0.03

/* An end row at this share of its law says that f stops there. */
#define STOPPED 1e-4

/* The joining term dies within a quarter of the law's width. */
#define JOIN_RATE 4.0

/* A function that suits a high order starts as r^nu, so a fitted exponent may be this many times
 * the order, where that is more than TAIL_MOST_EXPONENT. */
#define MOST_EXPONENT_AN_ORDER 1.25

static void place_cuts(trend *t, double power)
{
    const picks *p = &t->picks;
    size_t held = 0;
    for (t->cuts = 0; t->cuts < MOST_CUTS && held + TREND_LEAST_ROWS <= p->count; t->cuts++) {
        held = size_max(held + 1, size_min(picks_reach(p, 0, CUT_DEPTHS[t->cuts]), p->count - 2));
        t->cut[t->cuts] = (cut){.held = held};
    }
    for (size_t i = 0; i < held; i++) {
        const double log_top = fmax(0.0, (power + 1.0) * p->s[held - 1]);
        t->weight[i] = fabs(p->s[i + 1] - p->s[i]) * exp((power + 1.0) * p->s[i] - log_top);
    }
    for (cut *c = t->cut; c < t->cut + t->cuts; c++) {
        double moment = 0.0;
        for (size_t i = 0; i < c->held; i++) {
            c->mass += t->weight[i] * fabs(p->f[i]);
            moment += t->weight[i] * fabs(p->f[i] * (p->s[c->held] - p->s[i]));
        }
        c->distance = moment > 0.0 ? moment / c->mass : fabs(p->s[c->held]);
    }
}

/* Takes in the miss at cut j of the sum of `count` laws that start there. m->overall starts as 1.
 */
static void measure(const trend *t, size_t j, const law *terms, size_t count, misses *m)
{
    const picks *p = &t->picks;
    const size_t held = t->cut[j].held;
    double wrong = 0.0;
    for (size_t i = 0; i < held; i++) {
        double residual = p->f[i];
        for (const law *term = terms; term < terms + count; term++)
            residual -= term->amplitude * exp(term->exponent * (p->s[i] - p->s[held]));
        wrong += t->weight[i] * fabs(residual);
    }
    m->at[j] = fmin(wrong / t->cut[j].mass + DBL_EPSILON, WORST_MISS);
    m->overall *= pow(m->at[j], 1.0 / (double)t->cuts);
}

static misses try_law(const trend *t, size_t which, law *whole)
{
    law (*const fit)(const picks *, size_t, double) =
        which < ROW_LAWS ? law_through_rows : law_through_means;
    *whole = fit(&t->picks, 0, WIDTHS[which]);
    misses m = {.overall = 1.0};
    double swing = INFINITY; /* the last rows may turn the law, and no cut has seen them do so */
    for (size_t j = 0; j < t->cuts; j++) {
        const law part = fit(&t->picks, t->cut[j].held, WIDTHS[which]);
        measure(t, j, &part, 1, &m);
        swing = fmin(swing, 0.5 * fabs(whole->exponent - part.exponent) * t->cut[j].distance);
    }
    m.overall = fmax(hypot(m.overall, swing), which < ROW_LAWS ? 0.0 : MEANS_MISS);
    return m;
}

static misses try_origin(const trend *t, double order)
{
    const picks *p = &t->picks;
    misses m = {.overall = 1.0};
    for (size_t j = 0; j < t->cuts; j++) {
        const tail part = law_at_origin(&p->rows, p->row[t->cut[j].held], order);
        law terms[TAIL_MOST_TERMS];
        for (size_t i = 0; i < part.terms; i++)
            terms[i] = (law){tail_amplitude(&part, p->rows.f, i) / p->unit, part.exponent[i]};
        measure(t, j, terms, part.terms, &m);
    }
    return m;
}

/* A law's weight in a blend. It falls to 0 at twice the least miss. */
static double trust_of(double miss, double least)
{
    const double square = (least / miss) * (least / miss);
    return fmax(square * square * square * square - 1.0 / 256.0, 0.0);
}

static void add_misses(misses *sum, double share, const misses *m)
{
    for (size_t j = 0; j < MOST_CUTS; j++)
        sum->at[j] += share * m->at[j];
    sum->overall += share * m->overall;
}

/* Sets t->law and t->missed, and returns the blend's width, or 0 if there is no law. Its amplitude
 * is left as the excess over the end row, which is exactly 0 for laws through rows. */
static double blend_laws(trend *t)
{
    picks *p = &t->picks;
    law laws[LAWS];
    misses m[LAWS];
    double widths[LAWS], least = WORST_MISS, total = 0.0, width = 0.0;
    size_t count = 0;
    for (size_t which = 0, before = 0; which < LAWS; which++) {
        if (which == ROW_LAWS) {
            if (trust_of(MEANS_MISS, least) == 0.0)
                break;
            picks_average(p);
            before = 1;
        }
        const size_t last = picks_reach(p, 0, WIDTHS[which]);
        if (last == before) /* the same law again */
            continue;
        before = last;
        widths[count] = fabs(p->s[last]);
        m[count] = try_law(t, which, &laws[count]);
        least = fmin(least, m[count].overall);
        count += isfinite(m[count].overall) != 0;
    }
    for (size_t i = 0; i < count; i++)
        total += trust_of(m[i].overall, least);
    for (size_t i = 0; total > 0.0 && i < count; i++) {
        const double share = trust_of(m[i].overall, least) / total;
        t->law.amplitude += share * (laws[i].amplitude - p->f[0]);
        t->law.exponent += share * laws[i].exponent;
        width += share * widths[i];
        add_misses(&t->missed, share, &m[i]);
    }
    return width;
}

/* |f| r^(P+1) in the last two rows over its peak, which a few dozen rows show well enough. */
static double share_of_peak(const spline_table *table, const end_rows *rows, double power)
{
    const size_t count = table->knots.count;
    double top = -INFINITY;
    for (size_t i = trend_end_knot(table, LOW_END); i < count; i += 1 + size_min(i / 4, count / 32))
        top = fmax(top,
                   log(fabs(rows->f[i])) + (power + 1.0) * log(rows->x[i] / rows->x[rows->knot]));
    return exp(log(fmax(fabs(rows->f[rows->knot]), fabs(rows->f[end_knot(rows, 1)]))) - top);
}

/* The more a tail would weigh, the better it must have predicted. A high one weighs much once
 * f r^(P+1) falls more slowly than the kernel's envelope, and a low one also as it nears
 * divergence. */
static double share_to_keep(const trend *t, const spline_table *table, const radial_kernel *kernel)
{
    const end_rows *rows = &t->picks.rows;
    const double room = trend_room(kernel, rows->end, t->law.exponent), miss = t->missed.overall;
    double leverage = fmax(0.7 - room, 0.0);
    if (rows->end == LOW_END)
        leverage += fmax(1.0 / fmax(fabs(room), TREND_MARGIN) - 0.5, 0.0);
    const double kept = trend_ramp(miss, 1.0, FADING_MISS) *
                        trend_ramp(leverage * miss, 2.0 * FADING_HARM, FADING_HARM) *
                        trend_ramp(fabs(t->picks.f[0] / t->law.amplitude), 0.1 * STOPPED, STOPPED);
    if (kept == 0.0 || room > TREND_MARGIN)
        return kept;
    const double floor = DECAYED + ERROR_FLOOR * fmin(miss, ROUGH_MISS);
    const double left =
        kept * trend_ramp(share_of_peak(table, rows, kernel->power), floor, 2.0 * floor);
    return rows->end == LOW_END && left < 1.0 ? 0.0 : left; /* as in ends_fitted, at any k */
}

static void fit_power(trend *t, const spline_table *table, const radial_kernel *kernel)
{
    const picks *p = &t->picks;
    const double width = blend_laws(t);
    if (width == 0.0)
        return;
    /* An excess that is small beside the miss is not worth a second term. */
    const double slight = 0.2 * fmin(t->missed.overall, ROUGH_MISS) * fabs(p->f[0]);
    const double excess =
        t->law.amplitude * trend_ramp(fabs(t->law.amplitude), slight, 2.0 * slight);
    const double most = fmax(TAIL_MOST_EXPONENT, MOST_EXPONENT_AN_ORDER * kernel->order);
    const double least = -most - fmax(kernel->power - 2.0, 0.0);
    t->law = (law){p->f[0] + excess, fmax(least, fmin(t->law.exponent, most))};
    /* A decayed end's tail shows only in --sigma, whose figures stay the same from release to
     * release with the plain slope. */
    if (t->missed.overall > ROUGH_MISS && share_of_peak(table, &p->rows, kernel->power) < DECAYED) {
        const double slope = law_last_slope(&p->rows);
        if (trend_room(kernel, p->rows.end, slope) > 1.0)
            t->power = tail_power(p->rows.knot, fmax(least, fmin(slope, most)));
        return;
    }
    t->kept = share_to_keep(t, table, kernel);
    if (t->kept == 0.0)
        return;
    /* While the law fades, the second term makes up for it, and goes last. */
    const double joined = trend_ramp(t->kept, 0.0, 0.25);
    const double steep = t->law.exponent + copysign(JOIN_RATE / width, p->s[1]);
    t->power = (tail){.terms = excess == 0.0 && t->kept == 1.0 ? 1 : 2,
                      .exponent = {t->law.exponent, fmax(least, fmin(steep, most))},
                      .knot = {p->rows.knot, p->rows.knot},
                      .mix = {{t->kept}, {joined - t->kept}},
                      .offset = {t->kept * excess * p->unit, -t->kept * excess * p->unit}};
}

/* Appends `share` times another tail of the same end. */
static void add_tail(tail *sum, double share, const tail *t)
{
    const size_t first = sum->terms;
    for (size_t j = 0; share > 0.0 && j < t->terms; j++, sum->terms++) {
        sum->exponent[first + j] = t->exponent[j];
        sum->knot[first + j] = t->knot[j];
        sum->offset[first + j] = share * t->offset[j];
        for (size_t i = 0; i < t->terms; i++)
            sum->mix[first + j][first + i] = share * t->mix[j][i];
    }
}

/* Lets the origin's polynomial compete with the power law. */
static void blend_origin(trend *t, double order)
{
    const misses of_law = t->missed, of_origin = try_origin(t, order);
    const double law_miss = t->kept * of_law.overall + (1.0 - t->kept) + 3.0 * TIED_MISS;
    const double origin_miss = of_origin.overall + TIED_MISS, least = fmin(law_miss, origin_miss);
    const double trust = trust_of(origin_miss, least);
    const double share =
        trust / (trust + trust_of(law_miss, least)) * trend_ramp(origin_miss, 1.0, FADING_MISS);
    if (share == 0.0)
        return;
    const tail origin = law_at_origin(&t->picks.rows, 0, order);
    t->automatic = (tail){.is_origin = share > (1.0 - share) * t->kept};
    add_tail(&t->automatic, 1.0 - share, &t->power);
    add_tail(&t->automatic, share, &origin);
    t->missed = (misses){0};
    add_misses(&t->missed, 1.0 - share, &of_law);
    add_misses(&t->missed, share, &of_origin);
    t->kept = share + (1.0 - share) * t->kept;
}

void trend_find(trend *t, const spline_table *table, const radial_kernel *kernel,
                const double *values, table_end end)
{
    *t = (trend){0};
    picks_take(&t->picks, table, values, end);
    place_cuts(t, kernel->power);
    const bool can_fit = t->cuts > 0 && t->picks.f[0] != 0.0;
    if (can_fit)
        fit_power(t, table, kernel);
    t->automatic = t->power;
    if (can_fit && end == LOW_END)
        blend_origin(t, kernel->order);
}
