/* Scores the laws, blends them by their scores, and fades the blend out as its score nears that of
 * no tail. Every step is continuous in the values. */
#include "table/tails/trend.h"

#include "numeric/memory.h"

#include <float.h>

/* In s. The three deepest cuts that are alive make a score. */
static const double CUT_DEPTHS[MOST_CUTS] = {0.01, 0.028, 0.068, 0.17, 0.4};
enum { SCORING_CUTS = 3 };

/* A cut dies as it comes to hold this many times the mass of the one before: f then falls so fast
 * that only nearer rows matter. A double zero at the end gives 14. */
#define FAST_FALL 20.0

/* The laws' widths in s: first those through rows, then those through means. */
static const double WIDTHS[] = {0.0, 0.09, 0.4, 0.06, 0.12, 0.24, 0.48, 0.96, 1.9};
enum { ROW_LAWS = 3, LAWS = sizeof WIDTHS / sizeof WIDTHS[0] };

/* Means are only good to about this, so a clean table keeps the last digits of a law through rows.
 */
#define MEANS_MISS 1e-4

/* Misses below this are a tie, which the polynomial wins. */
#define TIED_MISS 1e-10

#define WORST_MISS 10.0

/* A law that misses by this many times the best has no part in the blend. */
#define MOST_RATIO 2.0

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
        if (t->cuts >= SCORING_CUTS && fabs(p->s[held]) >= CUT_DEPTHS[MOST_CUTS - 1] * p->scale)
            break;
        for (held++; held + 2 < p->count && fabs(p->s[held]) < CUT_DEPTHS[t->cuts] * p->scale;)
            held++;
        t->cut[t->cuts].held = held;
    }
    for (size_t i = 0; i < held; i++) {
        const double log_top = fmax(0.0, (power + 1.0) * p->s[held - 1]);
        t->weight[i] = fabs(p->s[i + 1] - p->s[i]) * exp((power + 1.0) * p->s[i] - log_top);
    }
    for (size_t j = 0; j < t->cuts; j++) {
        cut *c = &t->cut[j];
        double moment = c->mass = 0.0;
        for (size_t i = 0; i < c->held; i++) {
            c->mass += t->weight[i] * fabs(p->f[i]);
            moment += t->weight[i] * fabs(p->f[i] * (p->s[c->held] - p->s[i]));
        }
        c->distance = c->mass > 0.0 ? moment / c->mass : fabs(p->s[c->held]);
        /* The first cut holds one row, which may be near a zero. It counts only on coarse rows. */
        const double fast = j == 1 ? 5.0 * FAST_FALL : FAST_FALL;
        c->life = j == 0 || (j == 1 && c->held > 2)
                      ? 1.0
                      : c[-1].life * trend_ramp(c->mass / c[-1].mass, 3.0 * fast, fast);
    }
    double total = 0.0;
    for (size_t j = 0; j < t->cuts; j++) {
        const size_t deeper = j + SCORING_CUTS;
        total += t->cut[j].say = t->cut[j].life - (deeper < t->cuts ? t->cut[deeper].life : 0.0);
    }
    for (size_t j = 0; j < t->cuts; j++)
        t->cut[j].say /= total;
}

/* Of the sum of `count` laws that start at the cut. */
static void measure(const trend *t, size_t j, const law *terms, size_t count, misses *m)
{
    const cut *c = &t->cut[j];
    const picks *p = &t->picks;
    double wrong = 0.0, net = 0.0;
    for (size_t i = 0; i < c->held; i++) {
        double residual = p->f[i];
        for (size_t term = 0; term < count; term++)
            residual -=
                terms[term].amplitude * exp(terms[term].exponent * (p->s[i] - p->s[c->held]));
        wrong += t->weight[i] * fabs(residual);
        net += t->weight[i] * residual;
    }
    m->at[j] = fmin(wrong / c->mass + DBL_EPSILON, WORST_MISS);
    m->net[j] = fmin(fabs(net) / c->mass, WORST_MISS);
}

static double overall_of(const trend *t, const misses *m)
{
    double sum = 0.0;
    for (size_t j = 0; j < t->cuts; j++)
        sum += t->cut[j].say > 0.0 ? t->cut[j].say * log(m->at[j]) : 0.0;
    return exp(sum);
}

static misses try_law(const trend *t, size_t which, law *whole)
{
    law (*const fit)(const picks *, size_t, double) =
        which < ROW_LAWS ? law_through_rows : law_through_means;
    *whole = fit(&t->picks, 0, WIDTHS[which]);
    misses m = {0};
    double swing = INFINITY; /* the last rows may turn a law that the others never saw */
    for (size_t j = 0; j < t->cuts; j++) {
        const cut *c = &t->cut[j];
        if (c->say == 0.0)
            continue;
        const law part = fit(&t->picks, c->held, WIDTHS[which]);
        measure(t, j, &part, 1, &m);
        swing = fmin(swing, 0.5 * fabs(whole->exponent - part.exponent) * c->distance);
    }
    m.overall = fmax(hypot(overall_of(t, &m), swing), which < ROW_LAWS ? 0.0 : MEANS_MISS);
    return m;
}

static misses try_origin(const trend *t, double order)
{
    const picks *p = &t->picks;
    misses m = {0};
    for (size_t j = 0; j < t->cuts; j++) {
        if (t->cut[j].say == 0.0)
            continue;
        const tail part = law_at_origin(&p->rows, p->row[t->cut[j].held], order);
        law terms[TAIL_MOST_TERMS];
        for (size_t i = 0; i < part.terms; i++)
            terms[i] = (law){tail_amplitude(&part, p->rows.f, i) / p->unit, part.exponent[i]};
        measure(t, j, terms, part.terms, &m);
    }
    m.overall = overall_of(t, &m);
    return m;
}

static double trust_of(double miss, double least)
{
    const double square = (least / miss) * (least / miss), cutoff = 1.0 / (MOST_RATIO * MOST_RATIO);
    return fmax(square * square * square * square - cutoff * cutoff * cutoff * cutoff, 0.0);
}

static void add_misses(misses *sum, double share, const misses *m)
{
    for (size_t j = 0; j < MOST_CUTS; j++) {
        sum->at[j] += share * m->at[j];
        sum->net[j] += share * m->net[j];
    }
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
            if (MOST_RATIO * least <= MEANS_MISS)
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
    return kept * trend_ramp(share_of_peak(table, rows, kernel->power), floor, 2.0 * floor);
}

static void fit_power(trend *t, const spline_table *table, const radial_kernel *kernel)
{
    const picks *p = &t->picks;
    const double width = blend_laws(t);
    if (width == 0.0)
        return;
    /* An excess that is small beside the miss is not worth a second term. */
    const double slight = 0.2 * fmin(t->missed.overall, 0.03) * fabs(p->f[0]);
    const double excess =
        t->law.amplitude * trend_ramp(fabs(t->law.amplitude), slight, 2.0 * slight);
    const double most = fmax(TAIL_MOST_EXPONENT, MOST_EXPONENT_AN_ORDER * kernel->order);
    const double least = -most - fmax(kernel->power - 2.0, 0.0);
    t->law = (law){p->f[0] + excess, fmax(least, fmin(t->law.exponent, most))};
    /* A decayed end's tail shows only in --sigma, for which the plain slope is the steadier. */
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
    picks_take(&t->picks, table, values, end);
    place_cuts(t, kernel->power);
    t->law = (law){0};
    t->missed = (misses){0};
    t->power = (tail){0};
    t->kept = 0.0;
    const bool can_fit = t->cuts > 0 && t->picks.f[0] != 0.0;
    if (can_fit)
        fit_power(t, table, kernel);
    t->automatic = t->power;
    t->law_kept = t->kept;
    if (can_fit && end == LOW_END)
        blend_origin(t, kernel->order);
}
