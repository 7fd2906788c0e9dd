/* The end-point series. y = J_mu(kr) obeys L y = -k^2 y, with L = r^-2 (Theta^2 - mu^2) and
 * Theta = r d/dr. For g = f r^(q-1), where q = P - alpha, Green's identity gives
 *
 *     integral of g y r dr = sum over m of (-k^-2)^(m+1) [g_m Theta y - y Theta g_m],
 *
 * with g_m = L^m g. Each g_m is r^(q-1-2m) times a fixed mix of the r^j f^(j), and
 * Theta y = sigma (mu J_mu - z J_{mu+sigma}) for sigma = 1 or -1. */
#include "table/rule/piecewise/ends.h"

#include "numeric/call.h"
#include "numeric/memory.h"

#include <math.h>

/* A derivative of the cubic costs a factor of 1 / (b - a), and one of a power of r only 1 / r. So
 * the terms fall quickly only after these, which take the cubic's derivatives. */
enum { POLYNOMIAL_TERMS = 2 };

/* Roughly, to prepare one end or to sum the series at one frequency, for one vector and one part.
 */
#define POINT_NANOSECONDS 50.0

double ends_order_step(const division *d)
{
    return d->kernel.bessel_order >= 1.0 ? -1.0 : 1.0;
}

/* L takes r^s to (s^2 - mu^2) r^(s-2), which bounds the ratio of one term to the last. */
size_t ends_count_terms(const division *d, double least_z)
{
    size_t terms = POLYNOMIAL_TERMS;
    double exponent = fabs(d->kernel.power - d->kernel.excess) + SPLINE_TERMS;
    double size = 1.0;
    for (; size > d->sum_epsilon && terms <= ENDS_MOST_TERMS; terms++) {
        size *= (exponent * exponent + d->kernel.bessel_order * d->kernel.bessel_order) /
                (least_z * least_z);
        exponent += 2.0;
    }
    return terms;
}

/* A walk over the tier's tracts that numbers their ends. Neighbours share one. */
typedef struct {
    tract tract;
    size_t count; /* of the ends passed; the present tract has the last two */
} walk;

static walk walk_start(const division *d)
{
    return (walk){division_start(d, 0.0), 0};
}

static bool walk_on(const division *d, size_t tier, walk *w)
{
    const double last_end = w->tract.b;
    if (!division_next_tract(d, tier, INFINITY, &w->tract)) {
        return false;
    }
    w->count += w->count > 0 && w->tract.a == last_end ? 1 : 2;
    return true;
}

ends ends_draft(const division *d, size_t tier)
{
    ends e = {.tier = tier, .first = division_gauss_count(d, tier)};
    walk w = walk_start(d);
    if (e.first == d->k.count || !walk_on(d, tier, &w)) {
        return e;
    }
    e.terms = ends_count_terms(d, d->k.values[e.first] * w.tract.a);
    while (walk_on(d, tier, &w)) {
    }
    e.count = w.count;
    e.nanoseconds = ENDS_PARTS * POINT_NANOSECONDS * (double)(e.count + d->k.count - e.first);
    e.parts[0].sum = subsum_of(d, e.count, 1.0, e.first, d->k.count);
    e.parts[0].sum.spec.vector_count = e.terms;
    e.parts[1].sum = e.parts[0].sum;
    e.parts[1].sum.spec.order += ends_order_step(d);
    return e;
}

size_t ends_scratch(const ends *e)
{
    return e->terms * (e->count + e->parts[0].sum.spec.targets);
}

/* The mix of Theta g, where g is r^s times `mix`. */
static void apply_theta(const double *mix, double s, double *result)
{
    for (size_t j = 0; j < SPLINE_TERMS; j++) {
        result[j] = (s + (double)j) * mix[j] + (j > 0 ? mix[j - 1] : 0.0);
    }
}

void ends_set_mixes(ends *e, const division *d)
{
    const double mu = d->kernel.bessel_order, sigma = ends_order_step(d);
    const double q = d->sum_split.of_r.exponent.hi;
    double g[SPLINE_TERMS] = {-1.0}; /* (-1)^(m+1) g_m */
    for (size_t m = 0; m < e->terms; m++) {
        const double s = q - 1.0 - 2.0 * (double)m;
        double once[SPLINE_TERMS];
        double twice[SPLINE_TERMS];
        apply_theta(g, s, once);
        apply_theta(once, s, twice);
        for (size_t j = 0; j < SPLINE_TERMS; j++) {
            e->parts[0].mix[m][j] = sigma * mu * g[j] - once[j];
            e->parts[1].mix[m][j] = -sigma * g[j];
            g[j] = mu * mu * g[j] - twice[j];
        }
    }
}

hankel_status ends_create(ends *e, const division *d)
{
    if (e->terms > ENDS_MOST_TERMS) {
        return HANKEL_UNSUPPORTED;
    }
    e->where = memory_doubles(e->count);
    e->powers = memory_array(e->count, sizeof(scaled));
    if (!e->where || !e->powers) {
        return HANKEL_NO_MEMORY;
    }
    for (walk w = walk_start(d); walk_on(d, e->tier, &w);) {
        e->where[w.count - 2] = w.tract.a;
        e->where[w.count - 1] = w.tract.b;
    }
    const power_law law = power_law_of(dd_add_double(d->sum_split.of_r.exponent, 1.0));
    for (size_t i = 0; i < e->count; i++) {
        e->powers[i] = power_law_at(&law, dd_of(e->where[i]));
    }
    ends_set_mixes(e, d);
    e->parts[0].sum.sources = e->parts[1].sum.sources = points_listed(e->where, NULL, e->count);
    return HANKEL_OK;
}

typedef struct {
    const ends *e;
    const division *d;
    const splines *f;              /* forwards; else NULL */
    const spline_weights *weights; /* backwards */
    size_t vectors, frequencies;
    double lowest_k;
    size_t part;            /* the one at work */
    int *exponents;         /* the power of two that is taken out of each vector */
    double *at_ends;        /* by vector, then term, then end */
    double *at_frequencies; /* by vector, then term, then frequency */
} ends_job;

/* The power of 1 / z with which the part's series starts, for x = 1 / z. */
static double lowest_power(const ends_job *job, double x)
{
    return job->part == 0 ? x * x : x;
}

/* What multiplies the series at the frequency that is number i of those served. */
static scaled frequency_factor(const ends_job *job, size_t i)
{
    const division *d = job->d;
    const size_t index = job->e->first + i;
    return scaled_mul(division_row_factor(d, &d->sum_split, index),
                      scaled_of(lowest_power(job, job->lowest_k / d->k.values[index])));
}

/* Chooses each vector's exponent to make the largest f r^(q+1) moderate. */
static void choose_exponents(const ends_job *job)
{
    for (size_t v = 0; v < job->vectors; v++) {
        job->exponents[v] = SCALED_ALL_ZERO;
    }
    for (walk w = walk_start(job->d); walk_on(job->d, job->e->tier, &w);) {
        for (size_t v = 0; v < job->vectors; v++) {
            const scaled size = scaled_of(splines_size(job->f, v, w.tract.interval));
            for (size_t end = w.count - 2; end < w.count; end++) {
                job->exponents[v] =
                    scaled_top(job->exponents[v], scaled_mul(size, job->e->powers[end]));
            }
        }
    }
}

/* Adds, with `sign`, what one end of a tract gives to each term of each vector. The powers of 1 / z
 * are those of the lowest frequency; add_series makes up the difference. */
static void add_end(const ends_job *job, size_t interval, size_t end, double sign)
{
    const ends *e = job->e;
    const double inverse_z = 1.0 / (job->lowest_k * e->where[end]);
    for (size_t v = 0; v < job->vectors; v++) {
        double g[SPLINE_TERMS]; /* r^(q+1) r^j f^(j) */
        splines_derivatives(job->f, v, interval, e->where[end], g);
        for (size_t j = 0; j < SPLINE_TERMS; j++) {
            g[j] = scaled_value(scaled_mul(scaled_of(g[j]), e->powers[end]), -job->exponents[v]);
        }
        double factor = sign * lowest_power(job, inverse_z);
        for (size_t m = 0; m < e->terms; m++) {
            const double *mix = e->parts[job->part].mix[m];
            job->at_ends[(v * e->terms + m) * e->count + end] +=
                factor * (mix[0] * g[0] + mix[1] * g[1] + mix[2] * g[2] + mix[3] * g[3]);
            factor *= inverse_z * inverse_z;
        }
    }
}

/* Sums each vector's series at each frequency, by Horner's rule. */
static void add_series(const ends_job *job, scaled *totals)
{
    const size_t terms = job->e->terms, first = job->e->first, count = job->frequencies;
    for (size_t i = 0; i < count; i++) {
        const double ratio = job->lowest_k / job->d->k.values[first + i];
        const scaled factor = frequency_factor(job, i);
        for (size_t v = 0; v < job->vectors; v++) {
            double series = 0.0;
            for (size_t m = terms; m-- > 0;) {
                series = series * ratio * ratio + job->at_frequencies[(v * terms + m) * count + i];
            }
            scaled_accumulate(&totals[v * job->d->k.count + first + i], factor, series,
                              job->exponents[v]);
        }
    }
}

/* The transpose of add_series. False when out of memory. */
static bool weigh_series(const ends_job *job, const scaled *rows)
{
    const size_t terms = job->e->terms, first = job->e->first, count = job->frequencies;
    const double *k = job->d->k.values + first;
    scaled *products = memory_array(count, sizeof *products);
    for (size_t v = 0; products && v < job->vectors; v++) {
        for (size_t i = 0; i < count; i++) {
            products[i] =
                scaled_mul(frequency_factor(job, i), rows[v * job->d->k.count + first + i]);
        }
        double *c = job->at_frequencies + v * terms * count;
        job->exponents[v] = scaled_align(products, count, c);
        for (size_t m = 1; m < terms; m++, c += count) {
            for (size_t i = 0; i < count; i++) {
                c[count + i] = c[i] * (job->lowest_k / k[i]) * (job->lowest_k / k[i]);
            }
        }
    }
    const bool made = products != NULL;
    memory_free(products);
    return made;
}

/* The transpose of add_end. */
static void weigh_end(const ends_job *job, size_t interval, size_t end, double sign)
{
    const ends *e = job->e;
    const double inverse_z = 1.0 / (job->lowest_k * e->where[end]);
    const scaled power = scaled_mul(e->powers[end], scaled_of(lowest_power(job, inverse_z)));
    for (size_t v = 0; v < job->vectors; v++) {
        double terms[SPLINE_TERMS] = {0.0};
        for (size_t m = e->terms; m-- > 0;) {
            const double sum = job->at_ends[(v * e->terms + m) * e->count + end];
            for (size_t j = 0; j < SPLINE_TERMS; j++)
                terms[j] = terms[j] * inverse_z * inverse_z + e->parts[job->part].mix[m][j] * sum;
        }
        const scaled factor = {sign * power.mantissa, power.exponent + job->exponents[v]};
        spline_weights_add_derivatives(job->weights, v, interval, e->where[end], terms, factor);
    }
}

/* Runs add_end, or its transpose, at both ends of each tract. It stops short in a cancelled call.
 */
static inline void visit_ends(const ends_job *job,
                              void (*visit)(const ends_job *, size_t, size_t, double))
{
    for (walk w = walk_start(job->d); walk_on(job->d, job->e->tier, &w);) {
        if (w.count % CALL_POINTS < 2 && call_cancelled()) {
            return;
        }
        visit(job, w.tract.interval, w.count - 2, -1.0);
        visit(job, w.tract.interval, w.count - 1, 1.0);
    }
}

static hankel_status run_part(const ends_job *job, scaled *totals, const scaled *rows)
{
    const ends *e = job->e;
    const subsum *sum = &e->parts[job->part].sum;
    const size_t vectors = job->vectors * e->terms;
    const double share = sum->nanoseconds / (e->nanoseconds + ENDS_PARTS * sum->nanoseconds);
    if (job->f) {
        memory_zero(job->at_ends, vectors * e->count, 1);
        visit_ends(job, add_end);
    } else if (!weigh_series(job, rows)) {
        return HANKEL_NO_MEMORY;
    }
    stage_advance(1.0 / ENDS_PARTS - share);
    const hankel_status status =
        job->f ? subsum_run(sum, false, job->at_ends, job->at_frequencies, vectors, share)
               : subsum_run(sum, true, job->at_frequencies, job->at_ends, vectors, share);
    if (status == HANKEL_OK && job->f) {
        add_series(job, totals);
    } else if (status == HANKEL_OK) {
        visit_ends(job, weigh_end);
    }
    return call_cancelled() ? HANKEL_CANCELLED : status;
}

hankel_status ends_run(const ends *e, const division *d, const splines *f, scaled *totals,
                       const scaled *rows, const spline_weights *w)
{
    const size_t vectors = f ? f->vectors : w->vectors;
    ends_job job = {e,
                    d,
                    f,
                    w,
                    vectors,
                    d->k.count - e->first,
                    d->k.values[e->first],
                    .exponents = memory_array(vectors, sizeof(int)),
                    .at_ends = memory_doubles(vectors * ends_scratch(e))};
    hankel_status status = job.exponents && job.at_ends ? HANKEL_OK : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK && f) {
        choose_exponents(&job);
    }
    for (; status == HANKEL_OK && job.part < ENDS_PARTS; job.part++) {
        job.at_frequencies = job.at_ends + vectors * e->terms * e->count;
        status = run_part(&job, totals, rows);
    }
    memory_free(job.exponents);
    memory_free(job.at_ends);
    return status;
}
