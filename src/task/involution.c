/* Applies Q, and inverts it: by iterative refinement for a few vectors, and by a stored correction
 * for many. Neither depends on the data, so the inverse is one linear map. */
#include "task/involution.h"

#include "numeric/call.h"
#include "numeric/memory.h"

#include <math.h>

/* |Q^2 - I| is at most |4 nu^2 - 1| times the greater of DEFECT_FACTOR / S^3 and
 * HIGH_DEFECT_FACTOR / (S^2 - nu^2)^(3/2). Up to order 200 the first factor measured at most 0.24,
 * at N = 1, and about 0.055 at N = 700. From there to 10,000 the second measured 0.017 to 0.053,
 * for N from 1 to 400. */
#define DEFECT_FACTOR 0.25
#define HIGH_DEFECT_FACTOR 0.06

/* Refinement needs three copies of the vectors: the input, the step and the weighted vector. A
 * plain product needs only the last. */
enum { REFINING_COPIES = 3 };

double involution_edge_above(size_t size, double order)
{
    return M_PI * ((double)size + 1.0 + order / 2.0);
}

/* Above order 1/2, roots are more than pi apart, and the first is beyond nu + 1.85 nu^(1/3)
 * (DLMF 10.21.40). At lower orders S is above that too. */
static double edge_below(size_t size, double order)
{
    return M_PI * (double)size + order + 1.85 * cbrt(order);
}

static double defect_of(double order, double edge)
{
    const double root = sqrt((edge - order) * (edge + order));
    return fabs(4.0 * order * order - 1.0) *
           fmax(DEFECT_FACTOR / (edge * edge * edge), HIGH_DEFECT_FACTOR / (root * root * root));
}

/* Each refinement multiplies the error by the defect, which is below 0.03. */
static int refinements_needed(double defect, double tolerance)
{
    int refinements = 0;
    double error = defect;
    while (error > tolerance) {
        error *= defect;
        refinements++;
    }
    return refinements;
}

/* How a problem is to be done, before any root is known. */
typedef struct {
    sum_spec spec;
    bool is_refined;  /* it may need refinements, if it gets no correction */
    size_t most_rank; /* of the correction; 0 for none */
} approach;

static approach approach_of(const hankel_problem *problem, bool inverse)
{
    approach a = {.spec = engine_spec(problem, PATTERN_DHT)};
    a.spec.order = a.spec.roots_order = problem->order + 0.0; /* which may be -1/2, but not -0 */
    a.spec.vector_count = memory_group(problem->columns, problem->size);
    if (!inverse) {
        return a;
    }
    /* The sum's error is absolute, and most entries are near sqrt(2 / pi S). An inverse needs
     * them to epsilon relatively. */
    const double edge = involution_edge_above(problem->size, problem->order);
    a.spec.epsilon = fmax(HANKEL_MIN_EPSILON, a.spec.epsilon * sqrt(M_2_PI / edge));

    const double tolerance = fmax(problem->epsilon, SUM_ERROR_FLOOR);
    const double defect = defect_of(problem->order, edge_below(problem->size, problem->order));
    const size_t refinements = (size_t)refinements_needed(defect, tolerance);
    const size_t rank = correction_most_rank(problem->size, defect, tolerance);
    const double bytes = correction_bytes(problem->size, rank);
    const double vectors = (double)problem->executions * (double)problem->columns;
    a.is_refined = refinements > 0;
    /* A refinement takes two sums, and so does each step towards the correction. */
    if ((vectors - 1.0) * (double)refinements > (double)rank && bytes <= a.spec.memory_limit) {
        a.most_rank = rank;
        a.spec.memory_limit -= bytes;
        a.spec.executions = size_max(a.spec.executions, rank);
    } else {
        a.spec.executions = size_max(a.spec.executions, 1 + 2 * refinements);
    }
    return a;
}

const char *involution_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = task_size_fault(problem->size);
    if (fault) {
        return fault;
    }
    const sum_spec spec = approach_of(problem, false).spec;
    return engine_refusal(&spec, problem->method, status);
}

double involution_memory(const hankel_problem *problem, bool inverse)
{
    const approach a = approach_of(problem, inverse);
    const double vectors_held =
        1.0 + (a.is_refined ? REFINING_COPIES : 1) * (double)a.spec.vector_count;
    return engine_memory(&a.spec, problem->method) +
           (a.most_rank ? 2.0 * correction_bytes(problem->size, a.most_rank + 1) : 0.0) +
           vectors_held * (double)problem->size * sizeof(double);
}

hankel_status involution_create(involution *q, const hankel_problem *problem, bool inverse)
{
    q->size = problem->size;
    q->inverse = inverse;
    const approach a = approach_of(problem, inverse);
    hankel_status status = engine_create(&q->sum, &a.spec, problem->method, NULL, NULL);
    if (status != HANKEL_OK) {
        return status;
    }
    q->weights = memory_doubles(q->size);
    if (!q->weights) {
        return HANKEL_NO_MEMORY;
    }
    const bessel_roots *roots = engine_sum(q->sum)->omega.roots;
    q->edge = roots_at(roots, q->size);
    for (size_t first = 0; first < q->size; first += CALL_POINTS) {
        if (call_cancelled()) {
            return HANKEL_CANCELLED;
        }
        const size_t count = size_min(CALL_POINTS, q->size - first);
        double *weights = q->weights + first;
        roots_slopes(roots, first, count, weights);
        for (size_t i = 0; i < count; i++) {
            weights[i] = 2.0 / (q->edge.hi * weights[i] * weights[i]);
        }
    }
    const double tolerance = fmax(problem->epsilon, engine_tolerance(q->sum));
    q->common = (task_state){q->size, q->size, engine_method(q->sum)->id, .tolerance = tolerance};
    q->output_points = involution_grid(q, dd_of(1.0));
    const int refinements =
        inverse ? refinements_needed(defect_of(problem->order, q->edge.hi), tolerance) : 0;
    if (refinements > 0 && a.most_rank > 0) {
        status = correction_find(q, a.most_rank);
    }
    q->refinements = q->thin.rank > 0 ? 0 : refinements;
    return status;
}

void involution_destroy(task_state *state)
{
    involution *q = (involution *)state;
    matrix_destroy(q->thin.left);
    matrix_destroy(q->thin.right);
    engine_destroy(q->sum);
    memory_free(q->weights);
    memory_free(q);
}

points involution_grid(const involution *q, dd factor)
{
    const bessel_sum *sum = engine_sum(q->sum);
    return points_roots(sum->omega.roots, factor, q->size, sum->simd);
}

static void weigh(const involution *q, const double *x, double factor, double *weighted,
                  size_t vectors)
{
    const kernels *simd = engine_sum(q->sum)->simd;
    for (size_t v = 0; v < vectors; v++) {
        simd->scale(x + v * q->size, q->weights, factor, q->size, weighted + v * q->size);
    }
}

/* y = factor Q x, with the correction if there is one; x and y may be one array. The product counts
 * as one of the equal steps of a group's progress. */
static hankel_status multiply(const involution *q, const double *x, double factor, double *y,
                              size_t vectors, double *scratch)
{
    if (call_cancelled()) {
        return HANKEL_CANCELLED;
    }
    stage product;
    stage_open(&product, 1.0 / (1.0 + 2.0 * q->refinements));
    weigh(q, x, factor, scratch, vectors);
    hankel_status status = engine_apply(q->sum, scratch, y, vectors);
    if (status == HANKEL_OK &&
        !correction_add(&q->thin, (vector_set){scratch, q->size, y, q->size, vectors},
                        engine_sum(q->sum)->spec.threads)) {
        status = HANKEL_NO_MEMORY;
    }
    stage_close(&product);
    return status;
}

/* Solves Q y = factor x. The scratch holds REFINING_COPIES of the vectors. */
static hankel_status refine(const involution *q, const double *x, double factor, double *y,
                            size_t vectors, double *scratch)
{
    const size_t count = vectors * q->size;
    double *wanted = scratch + count;
    double *step = wanted + count;
    for (size_t i = 0; i < count; i++) {
        wanted[i] = factor * x[i];
    }
    hankel_status status = multiply(q, wanted, 1.0, y, vectors, scratch);
    for (int pass = 0; status == HANKEL_OK && pass < q->refinements; pass++) {
        status = multiply(q, y, 1.0, step, vectors, scratch);
        if (status != HANKEL_OK) {
            break;
        }
        for (size_t i = 0; i < count; i++) {
            step[i] = wanted[i] - step[i];
        }
        status = multiply(q, step, 1.0, step, vectors, scratch);
        for (size_t i = 0; i < count; i++) {
            y[i] += step[i];
        }
    }
    return status;
}

hankel_status involution_apply(const involution *q, const double *x, double factor, double *y,
                               size_t vectors)
{
    const size_t group = memory_group(vectors, q->size);
    double *scratch = memory_doubles((q->refinements > 0 ? REFINING_COPIES : 1) * group * q->size);
    hankel_status status = scratch ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t first = 0; status == HANKEL_OK && first < vectors; first += group) {
        const size_t at = first * q->size;
        const size_t count = size_min(group, vectors - first);
        stage part;
        stage_open(&part, (double)count / (double)vectors);
        status = q->refinements > 0 ? refine(q, x + at, factor, y + at, count, scratch)
                                    : multiply(q, x + at, factor, y + at, count, scratch);
        stage_close(&part);
    }
    memory_free(scratch);
    return status;
}

/* J is symmetric, so the transpose of Q is V Q V^-1, and likewise for its inverse. */
hankel_status involution_transpose(const involution *q, const double *x, double *y, size_t vectors)
{
    for (size_t first = 0; first < vectors * q->size; first += q->size) {
        for (size_t n = 0; n < q->size; n++) {
            y[first + n] = x[first + n] / q->weights[n];
        }
    }
    const hankel_status status = involution_apply(q, y, 1.0, y, vectors);
    if (status == HANKEL_OK) {
        weigh(q, y, 1.0, y, vectors);
    }
    return status;
}

/* An inverse is accurate in the norm in which Q is orthogonal. An error of that size may fall on
 * any one row of the residual, beside the error of the forward sum. */
static void widen_for_inverse(const involution *q, const double *x, task_audit *audit)
{
    double square = 0.0; /* of the norm of x, in units of l1_norm so that it cannot overflow */
    for (size_t part = 0; part < audit->parts; part++) {
        for (size_t n = 0; n < q->size; n++) {
            const double value = x[part * q->size + n] / audit->l1_norm;
            square += q->weights[n] * value * value;
        }
    }
    for (size_t i = 0; i < audit->count; i++) {
        audit->weights[i] += sqrt(square / q->weights[audit->rows[i]]);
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
        audit->weights[i] += mean * sqrt(M_2_PI * q->edge.hi / root);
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
    weigh(q, source, 1.0, weighted, audit->parts);
    audit->l1_norm = task_l1_norm(weighted, q->size, audit->parts);
    if (engine_sum(q->sum)->spec.order < 0.0 && audit->l1_norm != 0.0) {
        widen_for_amplitude(q, weighted, audit);
    }
    const hankel_status status =
        engine_reference(q->sum, weighted, audit->parts, audit->rows, audit->count, audit->errors);
    memory_free(weighted);
    if (status != HANKEL_OK) {
        return status;
    }
    for (size_t part = 0; part < audit->parts; part++) {
        for (size_t i = 0; i < audit->count; i++) {
            audit->errors[part * audit->count + i] -= image[part * q->size + audit->rows[i]];
        }
    }
    if (q->inverse && audit->l1_norm != 0.0) {
        widen_for_inverse(q, x, audit);
    }
    return HANKEL_OK;
}

void involution_coordinates(const task_state *state, double *coordinates)
{
    points_read(&((const involution *)state)->output_points, 0, state->outputs, coordinates, NULL);
}

void involution_explain(const task_state *state, explanation *text)
{
    const involution *q = (const involution *)state;
    engine_explain(q->sum, text);
    if (q->inverse) {
        explain_count(text, "refinements", (size_t)q->refinements);
    }
    if (q->thin.rank > 0) {
        explain_count(text, "correction_rank", q->thin.rank);
    }
    if (q->thin.left) {
        explain_count(text, "correction_bytes", (size_t)correction_bytes(q->size, q->thin.rank));
    }
}
