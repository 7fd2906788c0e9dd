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

/* sigma, chosen so that the order mu + sigma is not negative, and no higher than any mu. */
static double order_step(const division *d)
{
    return d->kernel.bessel_order >= 1.0 ? -1.0 : 1.0;
}

/* L takes r^s to (s^2 - mu^2) r^(s-2), which bounds the ratio of one term to the last. */
static size_t count_terms(const division *d, double least_z)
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

/* A walk over the level's pieces that numbers their ends. Neighbours share one. */
typedef struct {
    piece piece;
    size_t count; /* so far: the piece's ends are the last two */
} walk;

static walk walk_start(const division *d)
{
    return (walk){division_start(d, 0.0), 0};
}

static bool walk_on(const division *d, size_t level, walk *w)
{
    const double last_end = w->piece.b;
    if (!division_next_piece(d, level, INFINITY, &w->piece)) {
        return false;
    }
    w->count += w->count > 0 && w->piece.a == last_end ? 1 : 2;
    return true;
}

ends_shape ends_measure(const division *d, size_t level)
{
    ends_shape shape = {.level = level, .first = division_gauss_count(d, level)};
    walk w = walk_start(d);
    if (shape.first < d->k.count && walk_on(d, level, &w)) {
        shape.terms = count_terms(d, d->k.values[shape.first] * w.piece.a);
        while (walk_on(d, level, &w)) {
        }
        shape.count = w.count;
    }
    return shape;
}

size_t ends_scratch(const division *d, const ends_shape *shape)
{
    return shape->terms * (shape->count + d->k.count - shape->first);
}

sum_spec ends_spec(const division *d, const ends_shape *shape, size_t vectors, size_t part)
{
    sum_spec spec =
        division_spec(d, shape->count, 1.0, shape->first, d->k.count, shape->terms * vectors);
    spec.order += part == 0 ? 0.0 : order_step(d);
    return spec;
}

/* The mix of Theta g, where g is r^s times `mix`. */
static void apply_theta(const double *mix, double s, double *result)
{
    for (size_t j = 0; j < SPLINE_TERMS; j++) {
        result[j] = (s + (double)j) * mix[j] + (j > 0 ? mix[j - 1] : 0.0);
    }
}

void ends_mix(double mu, double sigma, double q, size_t terms, ends_mixes first, ends_mixes second)
{
    double g[SPLINE_TERMS] = {-1.0}; /* (-1)^(m+1) g_m */
    for (size_t m = 0; m < terms; m++) {
        const double s = q - 1.0 - 2.0 * (double)m;
        double once[SPLINE_TERMS];
        double twice[SPLINE_TERMS];
        apply_theta(g, s, once);
        apply_theta(once, s, twice);
        for (size_t j = 0; j < SPLINE_TERMS; j++) {
            first[m][j] = sigma * mu * g[j] - once[j];
            second[m][j] = -sigma * g[j];
            g[j] = mu * mu * g[j] - twice[j];
        }
    }
}

bool ends_create(ends *e, const division *d, const ends_shape *shape, size_t vectors)
{
    *e = (ends){.shape = *shape,
                .where = memory_doubles(shape->count),
                .powers = memory_array(shape->count, sizeof(scaled))};
    if (!e->where || !e->powers) {
        return false;
    }
    for (walk w = walk_start(d); walk_on(d, shape->level, &w);) {
        e->where[w.count - 2] = w.piece.a;
        e->where[w.count - 1] = w.piece.b;
    }
    const power_law law = power_law_of(dd_add_double(d->sum_split.of_r.exponent, 1.0));
    for (size_t i = 0; i < shape->count; i++) {
        e->powers[i] = power_law_at(&law, dd_of(e->where[i]));
    }
    e->parts[0].lowest_power = 2;
    e->parts[1].lowest_power = 1;
    ends_mix(d->kernel.bessel_order, order_step(d), d->sum_split.of_r.exponent.hi, shape->terms,
             e->parts[0].mix, e->parts[1].mix);
    for (size_t part = 0; part < ENDS_PARTS; part++) {
        e->parts[part].sum =
            (subsum){ends_spec(d, shape, vectors, part), d->whole->method,
                     points_listed(e->where, NULL, shape->count),
                     integral_frequencies(d->whole, shape->first, d->k.count), NULL};
    }
    return true;
}

void ends_destroy(ends *e)
{
    for (size_t part = 0; part < ENDS_PARTS; part++) {
        engine_destroy(e->parts[part].sum.kept);
    }
    memory_free(e->where);
    memory_free(e->powers);
}

static double own_nanoseconds(const ends *e, size_t vectors)
{
    return POINT_NANOSECONDS * (double)(vectors * (e->shape.count + e->parts[0].sum.spec.targets));
}

static double sum_nanoseconds(const ends *e, size_t vectors)
{
    return subsum_nanoseconds(&e->parts[0].sum, vectors * e->shape.terms);
}

double ends_nanoseconds(const ends *e, size_t vectors)
{
    return ENDS_PARTS * (own_nanoseconds(e, vectors) + sum_nanoseconds(e, vectors));
}

typedef struct {
    const ends *e;
    const division *d;
    const splines *f;
    double lowest_k;
    int *exponents;       /* the power of two that is taken out of each vector's coefficients */
    double *coefficients; /* by vector, then term, then end */
    double *sums;         /* by vector, then term, then frequency */
} ends_job;

/* Chooses each vector's exponent to make the largest f r^(q+1) moderate. */
static void choose_exponents(const ends_job *job)
{
    for (size_t v = 0; v < job->f->vectors; v++) {
        job->exponents[v] = SCALED_ALL_ZERO;
    }
    for (walk w = walk_start(job->d); walk_on(job->d, job->e->shape.level, &w);) {
        for (size_t v = 0; v < job->f->vectors; v++) {
            const scaled size = scaled_of(splines_size(job->f, v, w.piece.interval));
            for (size_t end = w.count - 2; end < w.count; end++) {
                job->exponents[v] =
                    scaled_top(job->exponents[v], scaled_mul(size, job->e->powers[end]));
            }
        }
    }
}

/* Adds, with `sign`, what one end of a piece gives to each term of each vector. The powers of 1 / z
 * are those of the lowest frequency; add_series makes up the difference. */
static void add_end(const ends_job *job, const ends_part *part, size_t interval, size_t end,
                    double sign)
{
    const ends *e = job->e;
    const double inverse_z = 1.0 / (job->lowest_k * e->where[end]);
    for (size_t v = 0; v < job->f->vectors; v++) {
        double g[SPLINE_TERMS]; /* r^(q+1) r^j f^(j) */
        splines_derivatives(job->f, v, interval, e->where[end], g);
        for (size_t j = 0; j < SPLINE_TERMS; j++) {
            g[j] = scaled_value(scaled_mul(scaled_of(g[j]), e->powers[end]), -job->exponents[v]);
        }
        double factor = sign * ends_lowest_power(part, inverse_z);
        for (size_t m = 0; m < e->shape.terms; m++) {
            const double *mix = part->mix[m];
            job->coefficients[(v * e->shape.terms + m) * e->shape.count + end] +=
                factor * (mix[0] * g[0] + mix[1] * g[1] + mix[2] * g[2] + mix[3] * g[3]);
            factor *= inverse_z * inverse_z;
        }
    }
}

/* Sums each vector's series at each frequency, by Horner's rule. */
static void add_series(const ends_job *job, const ends_part *part, scaled *totals)
{
    const division *d = job->d;
    const ends_shape *shape = &job->e->shape;
    const size_t count = d->k.count - shape->first;
    for (size_t i = 0; i < count; i++) {
        const size_t index = shape->first + i;
        const double ratio = job->lowest_k / d->k.values[index];
        const scaled factor = scaled_mul(division_row_factor(d, &d->sum_split, index),
                                         scaled_of(ends_lowest_power(part, ratio)));
        for (size_t v = 0; v < job->f->vectors; v++) {
            double series = 0.0;
            for (size_t m = shape->terms; m > 0; m--) {
                series = series * ratio * ratio + job->sums[(v * shape->terms + m - 1) * count + i];
            }
            scaled_accumulate(&totals[v * d->k.count + index], factor, series, job->exponents[v]);
        }
    }
}

static hankel_status add_part(const ends_job *job, const ends_part *part, scaled *totals)
{
    const ends *e = job->e;
    const size_t vectors = job->f->vectors;
    const double whole = ends_nanoseconds(e, vectors);
    memory_zero(job->coefficients, vectors * e->shape.terms * e->shape.count, 1);
    size_t pieces = 0;
    for (walk w = walk_start(job->d); walk_on(job->d, e->shape.level, &w); pieces++) {
        if (pieces % CALL_POINTS == 0 && call_cancelled()) {
            return HANKEL_CANCELLED;
        }
        add_end(job, part, w.piece.interval, w.count - 2, -1.0);
        add_end(job, part, w.piece.interval, w.count - 1, 1.0);
    }
    stage_advance(own_nanoseconds(e, vectors) / whole);
    const hankel_status status =
        subsum_apply(&part->sum, job->coefficients, job->sums, vectors * e->shape.terms,
                     sum_nanoseconds(e, vectors) / whole);
    if (status == HANKEL_OK) {
        add_series(job, part, totals);
    }
    return status;
}

hankel_status ends_add(const ends *e, const division *d, const splines *f, scaled *totals)
{
    ends_job job = {.e = e,
                    .d = d,
                    .f = f,
                    .lowest_k = d->k.values[e->shape.first],
                    .exponents = memory_array(f->vectors, sizeof(int)),
                    .coefficients = memory_doubles(f->vectors * ends_scratch(d, &e->shape))};
    hankel_status status = job.exponents && job.coefficients ? HANKEL_OK : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK) {
        job.sums = job.coefficients + f->vectors * e->shape.terms * e->shape.count;
        choose_exponents(&job);
    }
    for (size_t part = 0; status == HANKEL_OK && part < ENDS_PARTS; part++) {
        status = add_part(&job, &e->parts[part], totals);
    }
    memory_free(job.exponents);
    memory_free(job.coefficients);
    return status;
}
