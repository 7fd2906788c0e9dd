/* Turns the interpolants into terms at a zone's nodes, and sums them. */
#include "table/rule/piecewise/patch.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "table/rule/piecewise/nodes.h"

/* Roughly, for one vector: to prepare one node's term, and to finish one frequency. */
#define NODE_NANOSECONDS 10.0
#define FREQUENCY_NANOSECONDS 20.0

patch patch_draft(const division *d, const zone *zn)
{
    const size_t count = nodes_count(d, zn);
    patch p = {*zn, .nodes.count = count,
               .nanoseconds =
                   NODE_NANOSECONDS * (double)count + FREQUENCY_NANOSECONDS * (double)zn->count};
    if (zn->near < zn->count) {
        p.sum = subsum_of(d, count, zn->top, zn->near, zn->count);
        p.sum.spec.epsilon =
            fmax(HANKEL_MIN_EPSILON, p.sum.spec.epsilon / (zone_is_even(zn) ? EVEN_GAIN : 1.0));
    }
    return p;
}

hankel_status patch_create(patch *p, const division *d, gauss_rules *rules)
{
    nodes *n = &p->nodes;
    const hankel_status status = nodes_create(n, d, &p->zone, n->count, rules);
    p->sum.sources = n->even ? n->even->nodes : points_listed(n->hi, n->lo, n->count);
    return status;
}

size_t patch_scratch(const patch *p)
{
    const size_t for_a_chunk = NEAR_MOST_TERMS + 1; /* its moments, and its two exponents */
    return p->nodes.count + size_blocks(p->nodes.count, CHUNK_NODES) * for_a_chunk +
           p->sum.spec.targets;
}

typedef struct {
    const patch *patch;
    const division *d;
    const near_kernel *kernel;
    const splines *f;
    size_t chunks;

    /* By vector, and then: */
    double *terms;       /* by node: first f, then the Bessel sum's coefficients */
    double *moments;     /* by chunk, then degree */
    double *sums;        /* by frequency */
    int *near_exponents; /* by chunk: the powers of two of the moments, */
    int *sum_exponents;  /* and of the coefficients */
} patch_job;

static double *chunk_start(const patch_job *job, size_t vector, size_t chunk)
{
    return job->terms + vector * job->patch->nodes.count + chunk * CHUNK_NODES;
}

static void prepare_moments(const patch_job *job, size_t chunk, const node_chunk *own)
{
    const size_t count = own->count;
    chunk_factors factors;
    chunk_factors_init(&factors, own, &job->d->near_split.of_r);
    double x[CHUNK_NODES];
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        x[i] = own->hi[i] / job->patch->zone.top;
    }
    for (size_t v = 0; v < job->f->vectors; v++) {
        const size_t at = v * job->chunks + chunk;
        double terms[CHUNK_NODES];
        job->near_exponents[at] =
            chunk_terms(&factors, job->d->table.simd, chunk_start(job, v, chunk), terms);
        near_moments(job->kernel, x, terms, count, job->moments + at * job->kernel->terms);
    }
}

static void prepare_coefficients(const patch_job *job, size_t chunk, const node_chunk *own)
{
    chunk_factors factors;
    chunk_factors_init(&factors, own, &job->d->sum_split.of_r);
    for (size_t v = 0; v < job->f->vectors; v++) {
        double *terms = chunk_start(job, v, chunk);
        job->sum_exponents[v * job->chunks + chunk] =
            chunk_terms(&factors, job->d->table.simd, terms, terms);
    }
}

static void prepare_chunk(const void *context, size_t chunk, size_t thread)
{
    (void)thread;
    if (call_cancelled()) {
        return;
    }
    const patch_job *job = context;
    const patch *p = job->patch;
    node_chunk own;
    nodes_read(&p->nodes, chunk, &own);
    for (size_t v = 0; v < job->f->vectors; v++) {
        nodes_evaluate(&own, job->f, v, chunk_start(job, v, chunk));
    }
    if (p->zone.near > 0) {
        prepare_moments(job, chunk, &own);
    }
    if (p->sum.spec.targets > 0) {
        prepare_coefficients(job, chunk, &own);
    }
}

/* A vector's chunks are brought to the highest of their exponents. What underflows on the way is
 * below 2^-100 of the largest term. */
static int highest(const int *exponents, size_t count)
{
    int top = SCALED_ALL_ZERO;
    for (size_t i = 0; i < count; i++) {
        top = exponents[i] > top ? exponents[i] : top;
    }
    return top;
}

static void add_near(const patch_job *job, size_t vector, scaled *totals)
{
    const division *d = job->d;
    const near_kernel *g = job->kernel;
    const int *exponents = job->near_exponents + vector * job->chunks;
    const int top = highest(exponents, job->chunks);
    if (top == SCALED_ALL_ZERO) {
        return;
    }
    dd moments[NEAR_MOST_TERMS] = {{0}};
    for (size_t chunk = 0; chunk < job->chunks; chunk++) {
        const double unit = scaled_value(scaled_of(1.0), exponents[chunk] - top);
        const double *own = job->moments + (vector * job->chunks + chunk) * g->terms;
        for (size_t j = 0; j < g->terms; j++) {
            moments[j] = dd_add_double(moments[j], unit * own[j]);
        }
    }
    double series[NEAR_MOST_TERMS];
    near_series(g, moments, series);
    const double k_unit = job->patch->zone.top / d->near_reach;
    for (size_t i = 0; i < job->patch->zone.near; i++) {
        scaled_accumulate(&totals[i], division_row_factor(d, &d->near_split, i),
                          near_value(g, series, d->k.values[i] * k_unit), top);
    }
}

/* Gives all of a vector's coefficients one exponent, which becomes that of its first chunk. */
static void align_coefficients(const patch_job *job, size_t vector)
{
    int *exponents = job->sum_exponents + vector * job->chunks;
    const int top = highest(exponents, job->chunks);
    for (size_t chunk = 0; chunk < job->chunks; chunk++) {
        if (exponents[chunk] != top && exponents[chunk] != SCALED_ALL_ZERO) {
            const double unit = ldexp(1.0, exponents[chunk] - top);
            double *terms = chunk_start(job, vector, chunk);
            const size_t count =
                size_min(CHUNK_NODES, job->patch->nodes.count - chunk * CHUNK_NODES);
            job->d->table.simd->scale(terms, NULL, unit, count, terms);
        }
    }
    exponents[0] = top == SCALED_ALL_ZERO ? 0 : top;
}

static hankel_status add_sum(const patch_job *job, scaled *totals)
{
    const patch *p = job->patch;
    const division *d = job->d;
    const size_t vectors = job->f->vectors;
    for (size_t v = 0; v < vectors; v++) {
        align_coefficients(job, v);
    }
    const double share = p->sum.nanoseconds / (p->nanoseconds + p->sum.nanoseconds);
    const hankel_status status = subsum_run(&p->sum, false, job->terms, job->sums, vectors, share);
    const size_t first = p->zone.near;
    const size_t count = p->zone.count - first;
    for (size_t i = 0; status == HANKEL_OK && i < count; i++) {
        const scaled factor = division_row_factor(d, &d->sum_split, first + i);
        for (size_t v = 0; v < vectors; v++) {
            scaled_accumulate(&totals[v * d->k.count + first + i], factor, job->sums[v * count + i],
                              job->sum_exponents[v * job->chunks]);
        }
    }
    return status;
}

static hankel_status run(const patch_job *job, scaled *totals)
{
    const patch *p = job->patch;
    const size_t vectors = job->f->vectors;
    const double preparing = NODE_NANOSECONDS * (double)p->nodes.count;
    const int threads = parallel_worth(job->d->work.threads, preparing * (double)vectors);
    parallel_for_metered(job->chunks, threads, prepare_chunk, job,
                         preparing / (p->nanoseconds + p->sum.nanoseconds));
    for (size_t v = 0; p->zone.near > 0 && v < vectors && !call_cancelled(); v++) {
        add_near(job, v, totals + v * job->d->k.count);
    }
    if (call_cancelled()) {
        return HANKEL_CANCELLED;
    }
    return p->sum.spec.targets > 0 ? add_sum(job, totals) : HANKEL_OK;
}

hankel_status patch_add(const patch *p, const division *d, const near_kernel *g, const splines *f,
                        scaled *totals)
{
    const size_t vectors = f->vectors;
    const size_t chunks = size_blocks(p->nodes.count, CHUNK_NODES);
    patch_job job = {.patch = p,
                     .d = d,
                     .kernel = g,
                     .f = f,
                     .chunks = chunks,
                     .terms = memory_doubles(vectors * patch_scratch(p)),
                     .near_exponents = memory_array(2 * vectors * chunks, sizeof(int))};
    hankel_status status = HANKEL_NO_MEMORY;
    if (job.terms && job.near_exponents) {
        job.moments = job.terms + vectors * p->nodes.count;
        job.sums = job.moments + vectors * chunks * NEAR_MOST_TERMS;
        job.sum_exponents = job.near_exponents + vectors * chunks;
        status = run(&job, totals);
    }
    memory_free(job.terms);
    memory_free(job.near_exponents);
    return status;
}
