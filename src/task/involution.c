/* Applies Q, and inverts it by iterative refinement. The number of refinements follows from the
 * size and the order alone, so the inverse is one linear map whatever the data. */
#include "task/involution.h"

#include "numeric/memory.h"
#include "task/radial.h"

#include <math.h>
#include <stdlib.h>

/* |Q^2 - I| is at most this times |4 nu^2 - 1| / S^3. The measured factor is largest, 0.24, at
 * N = 1 and order 200, and about 0.055 at N = 700 for every order. */
#define DEFECT_FACTOR 0.25

static sum_spec spec_of(const hankel_problem *problem, bool inverse)
{
    sum_spec spec = engine_spec(problem, PATTERN_DHT);
    spec.vector_count = radial_group(problem->columns, problem->size);
    if (inverse) {
        /* The sum's error is absolute, and most entries are near sqrt(2 / pi S). An inverse needs
         * them to epsilon relatively. */
        const double edge = M_PI * ((double)problem->size + 1.0 + problem->order / 2.0);
        spec.epsilon = fmax(HANKEL_MIN_EPSILON, spec.epsilon * sqrt(M_2_PI / edge));
    }
    return spec;
}

/* Each refinement multiplies the error by the defect, which is below 0.004. */
static int refinements_needed(double order, double edge, double tolerance)
{
    const double defect = DEFECT_FACTOR * fabs(4.0 * order * order - 1.0) / (edge * edge * edge);
    int refinements = 0;
    double error = defect;
    while (error > tolerance) {
        error *= defect;
        refinements++;
    }
    return refinements;
}

const char *involution_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = task_size_fault(problem->size);
    if (fault) {
        return fault;
    }
    const sum_spec spec = spec_of(problem, false);
    fault = engine_refusal(&spec, problem->method);
    if (fault) {
        *status = HANKEL_UNSUPPORTED;
    }
    return fault;
}

double involution_memory(const hankel_problem *problem, bool inverse)
{
    const sum_spec spec = spec_of(problem, inverse);
    const double least_edge = M_PI * (double)problem->size + problem->order;
    const bool refined =
        inverse && refinements_needed(problem->order, least_edge, problem->epsilon);
    const double vectors_held = 1.0 + (refined ? 3.0 : 1.0) * (double)spec.vector_count;
    return engine_memory(&spec, problem->method) +
           vectors_held * (double)problem->size * sizeof(double);
}

hankel_status involution_create(involution *q, const hankel_problem *problem, bool inverse)
{
    *q = (involution){.size = problem->size, .inverse = inverse};
    const sum_spec spec = spec_of(problem, inverse);
    const hankel_status status = engine_create(&q->sum, &spec, problem->method, NULL, NULL);
    if (status != HANKEL_OK) {
        return status;
    }
    q->weights = memory_doubles(q->size);
    if (!q->weights) {
        return HANKEL_NO_MEMORY;
    }
    const bessel_roots *roots = engine_sum(q->sum)->omega.roots;
    q->edge = roots_at(roots, q->size);
    roots_slopes(roots, 0, q->size, q->weights);
    for (size_t n = 0; n < q->size; n++) {
        q->weights[n] = 2.0 / (q->edge.hi * q->weights[n] * q->weights[n]);
    }
    q->tolerance = fmax(problem->epsilon, engine_tolerance(q->sum));
    q->refinements = inverse ? refinements_needed(problem->order, q->edge.hi, q->tolerance) : 0;
    return HANKEL_OK;
}

void involution_destroy(involution *q)
{
    engine_destroy(q->sum);
    free(q->weights);
}

task_state involution_task_state(const involution *q)
{
    return (task_state){q->size, q->size, engine_method(q->sum)->id, q->tolerance};
}

points involution_grid(const involution *q, dd factor)
{
    const bessel_sum *sum = engine_sum(q->sum);
    return points_roots(sum->omega.roots, factor, q->size, sum->simd);
}

static void weigh(const involution *q, const double *x, double *weighted, size_t columns)
{
    for (size_t c = 0; c < columns; c++) {
        for (size_t n = 0; n < q->size; n++) {
            weighted[c * q->size + n] = q->weights[n] * x[c * q->size + n];
        }
    }
}

/* y = Q x; they may be one array. */
static hankel_status multiply(const involution *q, const double *x, double *y, size_t columns,
                              double *scratch)
{
    weigh(q, x, scratch, columns);
    return engine_apply(q->sum, scratch, y, columns);
}

/* Solves Q y = x. The scratch holds three groups. */
static hankel_status refine(const involution *q, const double *x, double *y, size_t columns,
                            double *scratch)
{
    const size_t count = columns * q->size;
    double *wanted = scratch + count;
    double *step = wanted + count;
    for (size_t i = 0; i < count; i++) {
        wanted[i] = x[i];
    }
    hankel_status status = multiply(q, wanted, y, columns, scratch);
    for (int pass = 0; status == HANKEL_OK && pass < q->refinements; pass++) {
        status = multiply(q, y, step, columns, scratch);
        if (status != HANKEL_OK) {
            break;
        }
        for (size_t i = 0; i < count; i++) {
            step[i] = wanted[i] - step[i];
        }
        status = multiply(q, step, step, columns, scratch);
        for (size_t i = 0; i < count; i++) {
            y[i] += step[i];
        }
    }
    return status;
}

hankel_status involution_apply(const involution *q, const double *x, double *y, size_t columns)
{
    const size_t group = radial_group(columns, q->size);
    double *scratch = memory_doubles((q->refinements > 0 ? 3 : 1) * group * q->size);
    hankel_status status = scratch ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t first = 0; status == HANKEL_OK && first < columns; first += group) {
        const size_t at = first * q->size;
        const size_t count = size_min(group, columns - first);
        status = q->refinements > 0 ? refine(q, x + at, y + at, count, scratch)
                                    : multiply(q, x + at, y + at, count, scratch);
    }
    free(scratch);
    return status;
}

/* An inverse is accurate in the norm in which Q is orthogonal. An error of that size may fall on
 * any one row of the residual, beside the error of the forward sum. */
static void widen_for_inverse(const involution *q, const double *x, task_audit *audit)
{
    long double square = 0.0L;
    for (size_t part = 0; part < audit->parts; part++) {
        for (size_t n = 0; n < q->size; n++) {
            const long double value = x[part * q->size + n];
            square += q->weights[n] * value * value;
        }
    }
    for (size_t i = 0; audit->l1_norm > 0.0 && i < audit->count; i++) {
        audit->weights[i] += (double)sqrtl(square / q->weights[audit->rows[i]]) / audit->l1_norm;
    }
}

hankel_status involution_audit(const involution *q, const double *x, const double *y,
                               task_audit *audit)
{
    const double *source = q->inverse ? y : x;
    const double *image = q->inverse ? x : y;
    double *weighted = memory_doubles(audit->parts * q->size);
    if (!weighted) {
        return HANKEL_NO_MEMORY;
    }
    weigh(q, source, weighted, audit->parts);
    audit->l1_norm = task_l1_norm(weighted, q->size, audit->parts);
    const hankel_status status =
        engine_reference(q->sum, weighted, audit->parts, audit->rows, audit->count, audit->errors);
    free(weighted);
    if (status != HANKEL_OK) {
        return status;
    }
    for (size_t part = 0; part < audit->parts; part++) {
        for (size_t i = 0; i < audit->count; i++) {
            audit->errors[part * audit->count + i] -= image[part * q->size + audit->rows[i]];
        }
    }
    if (q->inverse) {
        widen_for_inverse(q, x, audit);
    }
    return HANKEL_OK;
}

void involution_explain(const involution *q, explanation *text)
{
    engine_explain(q->sum, text);
    if (q->inverse) {
        explain_count(text, "refinements", (size_t)q->refinements);
    }
}
