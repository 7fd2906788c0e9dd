/* Applies Q, or inverts P: by iterative refinement for a few vectors, and by a stored correction
 * for many. Neither depends on the data, so the inverse is one linear map. */
#include "task/involution.h"

#include "numeric/call.h"
#include "numeric/memory.h"

#include <math.h>
#include <string.h>

/* Vectors that are worked on together. */
typedef struct {
    const involution *q;
    size_t vectors;
    double *scratch; /* the weighted vectors; then, to refine, the other REFINING_COPIES */
} group;

/* y = factor J V x; x and y may be one array. The product counts as one of the equal steps of a
 * group's progress. */
static hankel_status multiply(const group *g, const crossing *c, const double *x, double factor,
                              double *y)
{
    if (call_cancelled()) {
        return HANKEL_CANCELLED;
    }
    stage product;
    stage_open(&product, 1.0 / (1.0 + 2.0 * g->q->refinements));
    crossing_weigh(c, x, factor, g->scratch, g->vectors);
    const hankel_status status = crossing_sum(c, g->scratch, y, g->vectors);
    stage_close(&product);
    return status;
}

/* The map in one step, with the correction if there is one. */
static hankel_status map_at_once(const group *g, const double *x, double factor, double *y)
{
    const involution *q = g->q;
    hankel_status status = HANKEL_OK;
    if (q->kind.gives_coefficients) {
        crossing_weigh(&q->there, x, factor, g->scratch, g->vectors);
        memcpy(y, g->scratch, g->vectors * q->size * sizeof *y);
    } else {
        status = multiply(g, &q->there, x, factor, y);
    }
    const vector_set v = {g->scratch, q->size, y, q->size, g->vectors};
    if (status == HANKEL_OK && !correction_add(&q->thin, v, q->problem.threads)) {
        status = HANKEL_NO_MEMORY;
    }
    return status;
}

/* Sets step = wanted - P y. `y` may be `step`. */
static hankel_status find_residual(const group *g, const double *wanted, const double *y,
                                   double *step)
{
    const hankel_status status = multiply(g, g->q->back, y, 1.0, step);
    for (size_t i = 0; status == HANKEL_OK && i < g->vectors * g->q->size; i++) {
        step[i] = wanted[i] - step[i];
    }
    return status;
}

/* Solves P y = factor x, by y <- y + Q (factor x - P y). For coefficients it keeps the z of y = Q z
 * instead, and ends with V z. */
static hankel_status refine(const group *g, const double *x, double factor, double *y)
{
    const involution *q = g->q;
    const bool keeps_z = q->kind.gives_coefficients;
    const size_t count = g->vectors * q->size;
    double *wanted = g->scratch + count;
    double *step = wanted + count;
    for (size_t i = 0; i < count; i++) {
        y[i] = wanted[i] = factor * x[i];
    }
    hankel_status status = keeps_z ? HANKEL_OK : multiply(g, &q->there, y, 1.0, y);
    for (int pass = 0; status == HANKEL_OK && pass < q->refinements; pass++) {
        if (keeps_z) {
            status = multiply(g, &q->there, y, 1.0, step);
        }
        if (status == HANKEL_OK) {
            status = find_residual(g, wanted, keeps_z ? step : y, step);
        }
        if (status == HANKEL_OK && !keeps_z) {
            status = multiply(g, &q->there, step, 1.0, step);
        }
        for (size_t i = 0; status == HANKEL_OK && i < count; i++) {
            y[i] += step[i];
        }
    }
    if (keeps_z) {
        crossing_weigh(&q->there, y, 1.0, y, g->vectors);
    }
    return status;
}

hankel_status involution_apply(const involution *q, const double *x, double factor, double *y,
                               size_t vectors)
{
    const size_t most = memory_group(vectors, q->size);
    double *scratch = memory_doubles((q->refinements > 0 ? REFINING_COPIES : 1) * most * q->size);
    hankel_status status = scratch ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t first = 0; status == HANKEL_OK && first < vectors; first += most) {
        const group g = {q, size_min(most, vectors - first), scratch};
        const size_t at = first * q->size;
        stage part;
        stage_open(&part, (double)g.vectors / (double)vectors);
        status = (q->refinements > 0 ? refine : map_at_once)(&g, x + at, factor, y + at);
        stage_close(&part);
    }
    memory_free(scratch);
    return status;
}

/* ---- The transpose */

static hankel_status plan_mirror(const void *context, void **mirror)
{
    const involution *q = context;
    involution_kind kind = q->kind;
    kind.from_k = !kind.from_k;
    hankel_problem problem = q->problem;
    problem.memory_limit -= involution_stored(q);
    *mirror = memory_zeroed(1, sizeof *q);
    return *mirror ? involution_create(*mirror, &problem, &kind) : HANKEL_NO_MEMORY;
}

static void destroy_mirror(void *mirror)
{
    involution_destroy(mirror);
}

/* With U for the other grid's weights, the transpose of Q is V P U^-1, and that of P^-1 is
 * V Q^-1 U^-1. The map to coefficients, V (P Q)^-1, is symmetric. */
hankel_status involution_transpose(const involution *q, const double *x, double *y, size_t vectors)
{
    if (q->kind.gives_coefficients) {
        return involution_apply(q, x, 1.0, y, vectors);
    }
    const involution *mirror = q;
    if (q->kind.grid.is_insulated) {
        const hankel_status status =
            once_fill((once_slot *)&q->mirror, (once_recipe){plan_mirror, destroy_mirror, q, 0.0});
        if (status != HANKEL_OK) {
            return status;
        }
        mirror = q->mirror;
    }
    for (size_t first = 0; first < vectors * q->size; first += q->size) {
        for (size_t n = 0; n < q->size; n++) {
            y[first + n] = x[first + n] / mirror->there.weights[n];
        }
    }
    const hankel_status status = involution_apply(mirror, y, 1.0, y, vectors);
    if (status == HANKEL_OK) {
        crossing_weigh(&q->there, y, 1.0, y, vectors);
    }
    return status;
}

/* ---- The audit */

/* An inverse is accurate in the norm in which Q is orthogonal. An error of that size may fall on
 * any one row of the residual, beside the error of the forward sum. */
static void widen_for_inverse(const involution *q, const double *x, task_audit *audit)
{
    const double *weights = q->there.weights;
    double square = 0.0; /* of the norm of x, in units of l1_norm so that it cannot overflow */
    for (size_t part = 0; part < audit->parts; part++) {
        for (size_t n = 0; n < q->size; n++) {
            const double value = x[part * q->size + n] / audit->l1_norm;
            square += weights[n] * value * value;
        }
    }
    for (size_t i = 0; i < audit->count; i++) {
        audit->weights[i] += sqrt(square / weights[audit->rows[i]]);
    }
}

/* At order -1/2 a sum's error in an entry is relative to the amplitude sqrt(2 / pi z) where that is
 * above 1. With z = j_m j_n / S and j_n = (n - 1/2) pi, its mean over a row's terms factors. */
static void widen_for_amplitude(const involution *q, const double *weighted, task_audit *audit)
{
    double mean = 0.0; /* of 1 / sqrt(j_n) */
    for (size_t part = 0; part < audit->parts; part++) {
        for (size_t n = 0; n < q->size; n++) {
            mean += fabs(weighted[part * q->size + n]) / sqrt(M_PI * ((double)n + 0.5));
        }
    }
    mean /= audit->l1_norm;
    for (size_t i = 0; i < audit->count; i++) {
        const double root = M_PI * ((double)audit->rows[i] + 0.5);
        audit->weights[i] += mean * sqrt(M_2_PI * q->there.grids.edge.hi / root);
    }
}

hankel_status involution_audit(const involution *q, const double *x, const double *y,
                               task_audit *audit)
{
    const crossing *direct = q->kind.solves ? q->back : &q->there;
    const double *source = q->kind.solves ? y : x;
    const double *image = q->kind.solves ? x : y;
    double *weighted = memory_doubles(audit->parts * q->size);
    if (!weighted) {
        return HANKEL_NO_MEMORY;
    }
    crossing_weigh(direct, source, 1.0, weighted, audit->parts);
    audit->l1_norm = task_l1_norm(weighted, q->size, audit->parts);
    if (grid_bessel_order(&q->kind.grid) < 0.0 && audit->l1_norm != 0.0) {
        widen_for_amplitude(q, weighted, audit);
    }
    const hankel_status status = crossing_reference(direct, weighted, audit->parts, audit->rows,
                                                    audit->count, audit->errors);
    memory_free(weighted);
    if (status != HANKEL_OK) {
        return status;
    }
    for (size_t part = 0; part < audit->parts; part++) {
        for (size_t i = 0; i < audit->count; i++) {
            audit->errors[part * audit->count + i] -= image[part * q->size + audit->rows[i]];
        }
    }
    if (q->kind.solves && audit->l1_norm != 0.0) {
        widen_for_inverse(q, x, audit);
    }
    return HANKEL_OK;
}
