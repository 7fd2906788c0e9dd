/* The steps of patch.c in reverse order: from the frequencies, through the near expansion and the
 * Bessel sum, to a term at each node, and from those to the interpolant. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "table/rule/piecewise/nodes.h"
#include "table/rule/piecewise/patch.h"

/* One vector's sums at the nodes, before the nodes' own factors. */
typedef struct {
    double series[NEAR_MOST_TERMS]; /* the near expansion's, as near_value takes it */
    int near_exponent, sum_exponent;
} node_sums;

typedef struct {
    const patch *patch;
    const division *d;
    const near_kernel *kernel;
    const scaled *rows;
    size_t vectors, chunks;
    scaled *products; /* scratch for each frequency */

    /* By vector, and then: */
    node_sums *sums;
    double *coefficients; /* by frequency */
    double *terms;        /* by node: first the Bessel sum, then the weight on f */
    int *exponents;       /* by chunk: the powers of two of those weights */
} job;

/* Sets `out` to frequencies first .. end - 1 of one vector, times their factors, over the power of
 * two that it returns. */
static int weigh_rows(const job *w, const power_split *split, size_t vector, size_t first,
                      size_t end, double *out)
{
    const scaled *rows = w->rows + vector * w->d->k.count;
    for (size_t i = first; i < end; i++)
        w->products[i] = scaled_mul(rows[i], division_row_factor(w->d, split, i));
    return scaled_align(w->products + first, end - first, out);
}

/* The expansion is symmetric in r and k, so the frequencies have moments as the nodes do. */
static void find_series(const job *w, size_t vector)
{
    const zone *zn = &w->patch->zone;
    double *c = w->coefficients;
    w->sums[vector].near_exponent = weigh_rows(w, &w->d->near_split, vector, 0, zn->near, c);
    const double k_unit = zn->top / w->d->near_reach;
    dd sums[NEAR_MOST_TERMS] = {{0}};
    double moments[NEAR_MOST_TERMS];
    for (size_t first = 0; first < zn->near; first += CHUNK_NODES) {
        const size_t count = size_min(CHUNK_NODES, zn->near - first);
        double y[CHUNK_NODES];
        for (size_t i = 0; i < count; i++)
            y[i] = w->d->k.values[first + i] * k_unit;
        near_moments(w->kernel, y, c + first, count, moments);
        for (size_t j = 0; j < w->kernel->terms; j++)
            sums[j] = dd_add_double(sums[j], moments[j]);
    }
    near_series(w->kernel, sums, w->sums[vector].series);
}

/* Adds `more` times 2^more_exponent to `terms` times 2^*exponent. */
static void merge(double *terms, int *exponent, const double *more, int more_exponent, size_t count)
{
    const int top = *exponent > more_exponent ? *exponent : more_exponent;
    const double own_unit = scaled_value(scaled_of(1.0), *exponent - top);
    const double more_unit = scaled_value(scaled_of(1.0), more_exponent - top);
    for (size_t i = 0; i < count; i++)
        terms[i] = terms[i] * own_unit + more[i] * more_unit;
    *exponent = top;
}

static int shifted(int exponent, int shift)
{
    return exponent == SCALED_ALL_ZERO ? exponent : exponent + shift;
}

static void weigh_chunk(const void *context, size_t chunk, size_t thread)
{
    (void)thread;
    const job *w = context;
    const patch *p = w->patch;
    const kernels *simd = w->d->table.simd;
    node_chunk own;
    nodes_read(&p->nodes, chunk, &own);
    const size_t count = own.count;
    const bool has_sum = p->sum.spec.targets > 0;
    chunk_factors of_sum, of_near;
    if (has_sum)
        chunk_factors_init(&of_sum, &own, &w->d->sum_split.of_r);
    if (p->zone.near > 0)
        chunk_factors_init(&of_near, &own, &w->d->near_split.of_r);
    for (size_t v = 0; v < w->vectors && !call_cancelled(); v++) {
        const node_sums *sums = &w->sums[v];
        double *terms = w->terms + v * p->nodes.count + own.first;
        int *exponent = &w->exponents[v * w->chunks + chunk];
        *exponent = SCALED_ALL_ZERO;
        if (has_sum)
            *exponent = shifted(chunk_terms(&of_sum, simd, terms, terms), sums->sum_exponent);
        else
            memory_zero(terms, count, 1);
        if (p->zone.near == 0)
            continue;
        double near[CHUNK_NODES];
        for (size_t i = 0; i < count; i++)
            near[i] = near_value(w->kernel, sums->series, own.hi[i] / p->zone.top);
        const int near_exponent = chunk_terms(&of_near, simd, near, near);
        merge(terms, exponent, near, shifted(near_exponent, sums->near_exponent), count);
    }
}

static void scatter(const job *w, size_t vector, const spline_weights *weights)
{
    const nodes *n = &w->patch->nodes;
    for (size_t chunk = 0; chunk < w->chunks && !call_cancelled(); chunk++) {
        const size_t first = chunk * CHUNK_NODES;
        const int exponent = w->exponents[vector * w->chunks + chunk];
        if (exponent != SCALED_ALL_ZERO)
            nodes_scatter(n, chunk, w->terms + vector * n->count + first, exponent, weights,
                          vector);
    }
}

static hankel_status run(const job *w, const spline_weights *weights)
{
    const patch *p = w->patch;
    const zone *zn = &p->zone;
    const double summing = p->sum.nanoseconds / (p->nanoseconds + p->sum.nanoseconds);
    for (size_t v = 0; zn->near > 0 && v < w->vectors && !call_cancelled(); v++)
        find_series(w, v);
    for (size_t v = 0; v < w->vectors && !call_cancelled(); v++)
        w->sums[v].sum_exponent = weigh_rows(w, &w->d->sum_split, v, zn->near, zn->count,
                                             w->coefficients + v * (zn->count - zn->near));
    hankel_status status = call_cancelled() ? HANKEL_CANCELLED : HANKEL_OK;
    if (status == HANKEL_OK && p->sum.spec.targets > 0)
        status = subsum_run(&p->sum, true, w->coefficients, w->terms, w->vectors, summing);
    if (status != HANKEL_OK)
        return status;
    parallel_for_metered(w->chunks,
                         parallel_worth(w->d->work.threads, p->nanoseconds * (double)w->vectors),
                         weigh_chunk, w, 1.0 - summing);
    for (size_t v = 0; v < w->vectors; v++)
        scatter(w, v, weights);
    return call_cancelled() ? HANKEL_CANCELLED : HANKEL_OK;
}

hankel_status patch_transpose(const patch *p, const division *d, const near_kernel *g,
                              const scaled *rows, const spline_weights *w)
{
    const size_t chunks = size_blocks(p->nodes.count, CHUNK_NODES);
    const job work = {.patch = p,
                      .d = d,
                      .kernel = g,
                      .rows = rows,
                      .vectors = w->vectors,
                      .chunks = chunks,
                      .products = memory_array(p->zone.count, sizeof(scaled)),
                      .sums = memory_array(w->vectors, sizeof(node_sums)),
                      .coefficients = memory_doubles(w->vectors * p->zone.count),
                      .terms = memory_doubles(w->vectors * p->nodes.count),
                      .exponents = memory_array(w->vectors * chunks, sizeof(int))};
    const bool allocated =
        work.products && work.sums && work.coefficients && work.terms && work.exponents;
    const hankel_status status = allocated ? run(&work, w) : HANKEL_NO_MEMORY;
    memory_free(work.products);
    memory_free(work.sums);
    memory_free(work.coefficients);
    memory_free(work.terms);
    memory_free(work.exponents);
    return status;
}
