/* Turns the interpolants into coefficients at a zone's nodes, and sums them. */
#include "task/integral/quadrature/patch.h"

#include "numeric/parallel.h"
#include "task/radial.h"

#include <stdlib.h>

/* Nodes at a time: they stay in the cache, and their plain sums stay short. */
enum { CHUNK = 512 };

/* To prepare one coefficient */
#define NODE_NANOSECONDS 10.0

bool patch_create(patch *p, const division *l, const zone *r, size_t columns)
{
    *p = (patch){.zone = *r};
    const bool allocated = nodes_create(&p->nodes, l, r);
    const nodes *n = &p->nodes;
    if (n->count == 0) {
        return allocated;
    }
    const double least = n->hi[0];
    const double most = n->hi[n->count - 1] > 0.0 ? n->hi[n->count - 1] : r->to;
    p->near_split =
        division_split(l, l->problem.order, least, most, l->near_reach / r->to, l->leading);
    if (r->near < r->count) {
        p->sum_split = division_split(l, -l->excess, least, most, l->k.values[r->near], 1.0L);
        p->sum = (subsum){division_spec(l, n->count, r->to, r->near, r->count, columns),
                          l->problem.method, points_listed(n->hi, n->lo, n->count),
                          division_frequencies(l, r->near, r->count), NULL};
    }
    return true;
}

void patch_destroy(patch *p)
{
    engine_destroy(p->sum.kept);
    nodes_destroy(&p->nodes);
}

size_t patch_scratch(const zone *r, size_t node_count)
{
    return node_count + size_blocks(node_count, CHUNK) * NEAR_MOST_TERMS + r->count - r->near;
}

typedef struct {
    const patch *patch;
    const near_kernel *kernel;
    const splines *f;
    double *coefficients; /* by column, then node */
    double *moments;      /* by column, then chunk */
    double *sums;         /* by column, then frequency */
    size_t chunks;
} patch_job;

/* The nodes' weights times their power of r. */
static void node_factors(const nodes *n, const power_split *split, size_t first, size_t count,
                         double *factors)
{
    /* Up to here, the rounding of r is no worse than that of its power. */
    const bool mild = fabs(split->r_exponent) <= 2.0;
    for (size_t i = 0; i < count; i++) {
        const dd r = {n->hi[first + i], n->lo[first + i]};
        const dd x = mild ? dd_of(r.hi * split->r_unit) : dd_mul(r, dd_of(split->r_unit));
        factors[i] = n->weights[first + i] * split->r_unit * radial_power(x, split->r_exponent);
    }
}

static void chunk_moments(const patch *p, const near_kernel *g, const patch_job *w, size_t chunk,
                          size_t columns)
{
    const size_t first = chunk * CHUNK;
    const size_t count = size_min(CHUNK, p->nodes.count - first);
    double factors[CHUNK];
    double x[CHUNK];
    double terms[CHUNK];
    node_factors(&p->nodes, &p->near_split, first, count, factors);
    for (size_t i = 0; i < count; i++) {
        x[i] = p->nodes.hi[first + i] / p->zone.to;
    }
    for (size_t c = 0; c < columns; c++) {
        const double *values = w->coefficients + c * p->nodes.count + first;
        for (size_t i = 0; i < count; i++) {
            terms[i] = factors[i] * values[i];
        }
        near_moments(g, x, terms, count, w->moments + (c * w->chunks + chunk) * g->terms);
    }
}

static void prepare_chunk(const void *context, size_t chunk, size_t thread)
{
    (void)thread;
    const patch_job *w = context;
    const patch *p = w->patch;
    const splines *f = w->f;
    const nodes *n = &p->nodes;
    const size_t first = chunk * CHUNK;
    const size_t count = size_min(CHUNK, n->count - first);
    splines_evaluate(f, n->hi + first, n->lo + first, count, w->coefficients + first, n->count);
    if (p->zone.near > 0) {
        chunk_moments(p, w->kernel, w, chunk, f->columns);
    }
    if (p->sum.spec.targets > 0) {
        double factors[CHUNK];
        node_factors(n, &p->sum_split, first, count, factors);
        for (size_t c = 0; c < f->columns; c++) {
            for (size_t i = 0; i < count; i++) {
                w->coefficients[c * n->count + first + i] *= factors[i];
            }
        }
    }
}

static void add_near(const patch *p, const division *l, const near_kernel *g, const patch_job *w,
                     size_t column, double *totals)
{
    long double moments[NEAR_MOST_TERMS] = {0};
    for (size_t chunk = 0; chunk < w->chunks; chunk++) {
        for (size_t j = 0; j < g->terms; j++) {
            moments[j] += w->moments[(column * w->chunks + chunk) * g->terms + j];
        }
    }
    double series[NEAR_MOST_TERMS];
    near_series(g, moments, series);
    for (size_t i = 0; i < p->zone.near; i++) {
        totals[i] += division_row_factor(l, &p->near_split, i) *
                     near_value(g, series, l->k.values[i] * p->near_split.k_unit);
    }
}

static hankel_status add_sum(const patch *p, const division *l, const patch_job *w, size_t columns,
                             double *totals)
{
    const size_t first = p->zone.near;
    const size_t count = p->zone.count - first;
    const hankel_status status = subsum_apply(&p->sum, w->coefficients, w->sums, columns);
    for (size_t i = 0; status == HANKEL_OK && i < count; i++) {
        const double factor = division_row_factor(l, &p->sum_split, first + i);
        for (size_t c = 0; c < columns; c++) {
            totals[c * l->k.count + first + i] += factor * w->sums[c * count + i];
        }
    }
    return status;
}

hankel_status patch_add(const patch *p, const division *l, const near_kernel *g, const splines *f,
                        double *totals)
{
    patch_job w = {.patch = p, .kernel = g, .f = f, .chunks = size_blocks(p->nodes.count, CHUNK)};
    w.coefficients = memory_doubles(f->columns * patch_scratch(&p->zone, p->nodes.count));
    if (!w.coefficients) {
        return HANKEL_NO_MEMORY;
    }
    w.moments = w.coefficients + f->columns * p->nodes.count;
    w.sums = w.moments + f->columns * w.chunks * NEAR_MOST_TERMS;

    const double work = NODE_NANOSECONDS * (double)(f->columns * p->nodes.count);
    parallel_for(w.chunks, parallel_worth(l->problem.threads, work), prepare_chunk, &w);
    for (size_t c = 0; p->zone.near > 0 && c < f->columns; c++) {
        add_near(p, l, g, &w, c, totals + c * l->k.count);
    }
    const hankel_status status =
        p->sum.spec.targets > 0 ? add_sum(p, l, &w, f->columns, totals) : HANKEL_OK;
    free(w.coefficients);
    return status;
}
