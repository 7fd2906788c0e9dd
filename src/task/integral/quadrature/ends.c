/* The end-point series. y = J_mu(kr) obeys L y = -k^2 y, with L = r^-2 (Theta^2 - mu^2) and
 * Theta = r d/dr. For g = f r^(q-1), where q = P - alpha, Green's identity gives
 *
 *     integral of g y r dr = sum over m of (-k^-2)^(m+1) [g_m Theta y - y Theta g_m],
 *
 * with g_m = L^m g. Each g_m is r^(q-1-2m) times a fixed mix of the r^j f^(j), and
 * Theta y = sigma (mu J_mu - z J_{mu+sigma}) for sigma = 1 or -1. */
#include "task/integral/quadrature/ends.h"

#include "task/radial.h"

#include <math.h>
#include <stdlib.h>

/* The first terms gain 1 / k (b - a) each, not 1 / kr, until they have used up the cubic. */
enum { POLYNOMIAL_TERMS = 2 };

/* sigma: the neighbouring order stays within 0 .. 200. */
static double order_step(const division *l)
{
    return l->bessel_order >= 1.0 ? -1.0 : 1.0;
}

/* L takes r^s to (s^2 - mu^2) r^(s-2). */
static size_t count_terms(const division *l, double least_z)
{
    size_t terms = POLYNOMIAL_TERMS;
    double exponent = fabs(l->problem.power - l->excess) + SPLINE_TERMS;
    double size = 1.0;
    for (; size > l->sum_epsilon && terms < ENDS_MOST_TERMS; terms++) {
        size *= (exponent * exponent + l->bessel_order * l->bessel_order) / (least_z * least_z);
        exponent += 2.0;
    }
    return terms;
}

/* A walk over the level's pieces that numbers their ends. Neighbours share one. */
typedef struct {
    piece piece;
    size_t count; /* so far: the piece's ends are the last two */
} walk;

static walk walk_start(const division *l)
{
    return (walk){division_start(l, 0.0), 0};
}

static bool walk_on(const division *l, size_t level, walk *w)
{
    const double last_end = w->piece.b;
    if (!division_next_piece(l, level, INFINITY, &w->piece)) {
        return false;
    }
    w->count += w->count > 0 && w->piece.a == last_end ? 1 : 2;
    return true;
}

ends_shape ends_measure(const division *l, size_t level)
{
    ends_shape shape = {.level = level, .first = division_gauss_count(l, level)};
    walk w = walk_start(l);
    if (shape.first < l->k.count && walk_on(l, level, &w)) {
        shape.terms = count_terms(l, l->k.values[shape.first] * w.piece.a);
        while (walk_on(l, level, &w)) {
        }
        shape.count = w.count;
    }
    return shape;
}

size_t ends_scratch(const division *l, const ends_shape *shape)
{
    return shape->terms * (shape->count + l->k.count - shape->first);
}

sum_spec ends_spec(const division *l, const ends_shape *shape, size_t columns, size_t part)
{
    sum_spec spec =
        division_spec(l, shape->count, 1.0, shape->first, l->k.count, shape->terms * columns);
    spec.order += part == 0 ? 0.0 : order_step(l);
    return spec;
}

/* The mix of Theta g, where g is r^s times `mix`. */
static void apply_theta(const double *mix, double s, double *result)
{
    for (size_t j = 0; j < SPLINE_TERMS; j++) {
        result[j] = (s + (double)j) * mix[j] + (j > 0 ? mix[j - 1] : 0.0);
    }
}

static void fill_mixes(ends *e, const division *l)
{
    const double mu = l->bessel_order;
    const double sigma = order_step(l);
    double g[SPLINE_TERMS] = {-1.0}; /* (-1)^(m+1) g_m */
    e->parts[0].lowest_power = 2;
    e->parts[1].lowest_power = 1;
    for (size_t m = 0; m < e->shape.terms; m++) {
        const double s = e->split.r_exponent - 1.0 - 2.0 * (double)m;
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

bool ends_create(ends *e, const division *l, const ends_shape *shape, size_t columns)
{
    *e = (ends){.shape = *shape, .where = memory_doubles(shape->count)};
    if (!e->where) {
        return false;
    }
    for (walk w = walk_start(l); walk_on(l, shape->level, &w);) {
        e->where[w.count - 2] = w.piece.a;
        e->where[w.count - 1] = w.piece.b;
    }
    e->split = division_split(l, -l->excess, e->where[0], e->where[shape->count - 1],
                              l->k.values[shape->first], 1.0L);
    fill_mixes(e, l);
    for (size_t part = 0; part < ENDS_PARTS; part++) {
        e->parts[part].sum = (subsum){ends_spec(l, shape, columns, part), l->problem.method,
                                      points_listed(e->where, NULL, shape->count),
                                      division_frequencies(l, shape->first, l->k.count), NULL};
    }
    return true;
}

void ends_destroy(ends *e)
{
    for (size_t part = 0; part < ENDS_PARTS; part++) {
        engine_destroy(e->parts[part].sum.kept);
    }
    free(e->where);
}

/* Adds, with `sign`, what one end of a piece gives to each term of each column. */
static void add_end(const ends *e, const ends_part *part, const splines *f, size_t interval,
                    size_t end, double sign, double *coefficients)
{
    const double r = e->where[end];
    const double inverse_z = e->split.k_unit / r; /* at the lowest frequency */
    const double lowest =
        sign * pow(inverse_z, part->lowest_power) *
        radial_power(dd_mul(dd_of(r), dd_of(e->split.r_unit)), e->split.r_exponent + 1.0);
    for (size_t c = 0; c < f->columns; c++) {
        double d[SPLINE_TERMS];
        splines_derivatives(f, c, interval, r, d);
        double factor = lowest;
        for (size_t m = 0; m < e->shape.terms; m++) {
            const double *mix = part->mix[m];
            coefficients[(c * e->shape.terms + m) * e->shape.count + end] +=
                factor * (mix[0] * d[0] + mix[1] * d[1] + mix[2] * d[2] + mix[3] * d[3]);
            factor *= inverse_z * inverse_z;
        }
    }
}

/* Sums each column's series at each frequency, by Horner's rule. */
static void add_series(const ends *e, const ends_part *part, const division *l, const double *sums,
                       size_t columns, double *totals)
{
    const size_t count = l->k.count - e->shape.first;
    for (size_t i = 0; i < count; i++) {
        const size_t index = e->shape.first + i;
        const double ratio = 1.0 / (l->k.values[index] * e->split.k_unit);
        const double factor =
            division_row_factor(l, &e->split, index) * pow(ratio, part->lowest_power);
        for (size_t c = 0; c < columns; c++) {
            double series = 0.0;
            for (size_t m = e->shape.terms; m > 0; m--) {
                series = series * ratio * ratio + sums[(c * e->shape.terms + m - 1) * count + i];
            }
            totals[c * l->k.count + index] += factor * series;
        }
    }
}

static hankel_status add_part(const ends *e, const ends_part *part, const division *l,
                              const splines *f, double *scratch, double *totals)
{
    const size_t vector_count = f->columns * e->shape.terms;
    double *sums = scratch + vector_count * e->shape.count;
    for (size_t i = 0; i < vector_count * e->shape.count; i++) {
        scratch[i] = 0.0;
    }
    for (walk w = walk_start(l); walk_on(l, e->shape.level, &w);) {
        add_end(e, part, f, w.piece.interval, w.count - 2, -1.0, scratch);
        add_end(e, part, f, w.piece.interval, w.count - 1, 1.0, scratch);
    }
    const hankel_status status = subsum_apply(&part->sum, scratch, sums, vector_count);
    if (status == HANKEL_OK) {
        add_series(e, part, l, sums, f->columns, totals);
    }
    return status;
}

hankel_status ends_add(const ends *e, const division *l, const splines *f, double *totals)
{
    double *scratch = memory_doubles(f->columns * ends_scratch(l, &e->shape));
    hankel_status status = scratch ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t part = 0; status == HANKEL_OK && part < ENDS_PARTS; part++) {
        status = add_part(e, &e->parts[part], l, f, scratch, totals);
    }
    free(scratch);
    return status;
}
