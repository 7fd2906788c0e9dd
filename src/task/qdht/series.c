/* With c the involution's coefficients, w_n the roots of the input's grid and t a result's place
 * over the end of its own grid, that result is the constant factor times
 *
 *     sum of c_n J_mu(w_n t) / t^alpha = sum of c_n w_n^alpha K(w_n t),   K(z) = z^-alpha J_mu(z).
 *
 * This is the task `transform` under the trapezoid rule, for samples that are c_n over that rule's
 * weights. That task has the fast sums, the derivatives, and the care that t near 0 needs. */
#include "task/qdht/state.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/variant.h"

#include <float.h>
#include <string.h>

/* A point may lie so far beyond the grid's end, which a caller knows only as rounded. */
static const double MOST_OVERSHOOT = 4.0 * DBL_EPSILON;

/* The memory of a longer series is scaled from this many terms', so that asking takes little. */
enum { MOST_POSED = 1 << 21 };

struct qdht_series {
    task_state *transform;
    double *to_samples; /* each sample over its coefficient */
    bool has_constant;  /* the first mode is a constant, and adds to the results as it is */
    scaled unit;        /* 1 / end, to the power of the derivative */
    double *at;         /* the caller's */
};

/* The transform, and the arrays that it points to. */
typedef struct {
    hankel_problem problem;
    double *nodes; /* and then the places; to be released whatever happens */
} posed_series;

/* The nodes are the roots and S, whose sample is 0: a table needs two rows. A root at 0 belongs to
 * the constant, so its sample is 0 too, and its node may lie anywhere. With a smaller `size` than
 * the problem's, both grids are cut short. */
static bool pose(posed_series *p, const hankel_problem *given, const grid_pair *grids, size_t size)
{
    const size_t outputs = given->uses_at ? given->at_count : size;
    const bool from_k = given->task == HANKEL_IQDHT;
    double *nodes = p->nodes = memory_doubles(size + 1 + outputs);
    if (!nodes) {
        return false;
    }
    const points roots = grid_points(grids, from_k, dd_of(1.0));
    points_read(&roots, 0, size, nodes, NULL);
    nodes[0] = nodes[0] > 0.0 ? nodes[0] : 1.0;
    nodes[size] = size < roots.count ? points_at(&roots, size).hi : grids->edge.hi;

    double *places = nodes + size + 1;
    if (given->uses_at) {
        const dd end = qdht_grid_end(given, grids->edge, !from_k);
        for (size_t i = 0; i < outputs && !call_cancelled_at(i); i++) {
            places[i] = dd_div(dd_of(given->at[i]), end).hi;
        }
    } else {
        const points grid = grid_points(grids, !from_k, dd_div(dd_of(1.0), grids->edge));
        points_read(&grid, 0, size, places, NULL);
    }

    hankel_problem *problem = &p->problem;
    *problem = (hankel_problem)HANKEL_PROBLEM_INIT;
    problem->task = HANKEL_TRANSFORM;
    problem->rule = HANKEL_TRAPEZOID;
    problem->order = grids->spec.order.nu;
    problem->power = grids->spec.order.alpha;
    problem->points = nodes;
    problem->point_count = size + 1;
    problem->at = places;
    problem->at_count = outputs;
    problem->dimension = given->dimension;
    problem->derivative = given->derivative;
    problem->epsilon = given->epsilon;
    problem->method = given->method;
    problem->threads = given->threads;
    problem->columns = given->columns;
    problem->executions = given->executions;
    problem->keeps_values = given->keeps_values;
    problem->memory_limit = given->memory_limit;
    return !call_cancelled();
}

/* The same before there is a plan. */
static bool pose_alone(posed_series *p, const hankel_problem *problem, size_t size)
{
    const grid_spec spec = qdht_grid_spec(problem);
    grid_pair grids;
    p->nodes = NULL;
    const bool posed = grid_pair_create(&grids, &spec) && pose(p, problem, &grids, size);
    grid_pair_destroy(&grids);
    return posed;
}

static const char *posed_fault(const hankel_problem *posed, bool in_r, hankel_status *status)
{
    if (kernels_select()->largest(posed->at, posed->at_count) > 1.0 + MOST_OVERSHOOT) {
        return in_r ? "a point lies beyond the grid's range, which is from r = 0 to the radius"
                    : "a point lies beyond the grid's range, which is from k = 0 to about pi N / R";
    }
    const char *fault = task_transform.fault(posed, status);
    if (fault && in_r && posed->derivative <= 2 && variant_is_singular(posed)) {
        return "at this order the derivative is infinite at r = 0";
    }
    return fault;
}

/* No fault depends on the nodes, so one serves. */
const char *qdht_series_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault =
        problem->uses_at ? range_points_fault(problem->at, problem->at_count) : NULL;
    posed_series p = {.nodes = NULL};
    if (!fault && pose_alone(&p, problem, 1)) {
        fault = posed_fault(&p.problem, problem->task == HANKEL_IQDHT, status);
    }
    memory_free(p.nodes);
    return fault;
}

double qdht_series_memory(const hankel_problem *problem)
{
    posed_series p;
    const size_t posed = size_min(problem->size, MOST_POSED);
    const double transform =
        pose_alone(&p, problem, posed) ? task_transform.memory(&p.problem) : 0.0;
    memory_free(p.nodes);
    /* Each side has two arrays of the plan's, and each vector two copies and one of its results. */
    const double size = (double)problem->size;
    const double outputs = problem->uses_at ? (double)problem->at_count : size;
    const double doubles =
        2.0 * (size + outputs) + (double)problem->columns * (2.0 * size + outputs);
    return transform * size / (double)posed + doubles * sizeof(double);
}

static void fill_factors(qdht_series *series, const qdht_state *s, const double *nodes)
{
    const crossing *there = &s->q.there;
    for (size_t n = 0; n < s->q.size && !call_cancelled_at(n); n++) {
        series->to_samples[n] = 2.0 / (nodes[n + 1] - nodes[n > 0 ? n - 1 : 0]);
    }
    if (there->first_mode && there->from_k) {
        const bool is_constant = there->grids.spec.order.nu == 0.0;
        series->to_samples[0] *= is_constant ? 0.0 : 1.0 / there->grids.wall_value;
        series->has_constant = is_constant && s->q.problem.derivative == 0;
    }
    const dd end = qdht_grid_end(&s->q.problem, there->grids.edge, !there->from_k);
    series->unit = scaled_of_wide(wide_pow(wide_of_dd(end), dd_of(-s->q.problem.derivative)));
}

hankel_status qdht_series_create(qdht_state *s, const hankel_problem *problem)
{
    qdht_series *series = s->series = memory_zeroed(1, sizeof *series);
    if (!series) {
        return HANKEL_NO_MEMORY;
    }
    const size_t listed = problem->uses_at ? problem->at_count : 0;
    series->to_samples = memory_doubles(s->q.size + listed);
    posed_series p = {.nodes = NULL};
    hankel_status status = HANKEL_NO_MEMORY;
    if (series->to_samples && pose(&p, problem, &s->q.there.grids, s->q.size)) {
        p.problem.memory_limit -= involution_stored(&s->q);
        status = task_create(&task_transform, &p.problem, &series->transform);
    }
    if (status == HANKEL_OK) {
        fill_factors(series, s, p.nodes);
        if (listed) {
            series->at =
                memcpy(series->to_samples + s->q.size, problem->at, listed * sizeof(double));
        }
        s->q.common.outputs = series->transform->outputs;
        s->q.common.method = series->transform->method;
        s->q.common.tolerance = series->transform->tolerance;
    }
    memory_free(p.nodes);
    return status;
}

void qdht_series_destroy(qdht_series *series)
{
    if (!series) {
        return;
    }
    if (series->transform) {
        task_transform.destroy(series->transform);
    }
    memory_free(series->to_samples);
    memory_free(series);
}

scaled qdht_series_factor(const qdht_state *s, int exponent)
{
    return scaled_mul(qdht_factor_for(s, exponent), s->series->unit);
}

/* NULL when out of memory. */
static double *make_samples(const qdht_state *s, const double *coefficients, size_t vectors)
{
    const size_t size = s->q.size;
    double *samples = memory_array(vectors, (size + 1) * sizeof(double));
    for (size_t v = 0; samples && v < vectors; v++) {
        double *own = samples + v * (size + 1);
        involution_kernels(&s->q)->scale(coefficients + v * size, s->series->to_samples, 1.0, size,
                                         own);
        own[size] = 0.0;
    }
    return samples;
}

/* Adds each vector's constant mode to its results, times a sign. */
static void add_constants(const qdht_state *s, const double *coefficients, double sign, double *out,
                          size_t vectors)
{
    const size_t outputs = s->q.common.outputs;
    for (size_t v = 0; s->series->has_constant && v < vectors; v++) {
        for (size_t i = 0; i < outputs; i++) {
            out[v * outputs + i] += sign * coefficients[v * s->q.size];
        }
    }
}

hankel_status qdht_series_sum(const qdht_state *s, const double *coefficients, double *out,
                              size_t vectors)
{
    double *samples = make_samples(s, coefficients, vectors);
    const hankel_status status =
        samples ? task_transform.apply(s->series->transform, samples, out, vectors)
                : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK) {
        add_constants(s, coefficients, 1.0, out, vectors);
    }
    memory_free(samples);
    return status;
}

hankel_status qdht_series_transpose(const qdht_state *s, const double *in, double *coefficients,
                                    size_t vectors)
{
    const size_t size = s->q.size;
    const size_t outputs = s->q.common.outputs;
    const kernels *simd = involution_kernels(&s->q);
    double *samples = memory_array(vectors, (size + 1) * sizeof(double));
    const hankel_status status =
        samples ? task_transform.transpose(s->series->transform, in, samples, vectors)
                : HANKEL_NO_MEMORY;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        simd->scale(samples + v * (size + 1), s->series->to_samples, 1.0, size,
                    coefficients + v * size);
        if (s->series->has_constant) {
            coefficients[v * size] = simd->total(in + v * outputs, outputs);
        }
    }
    memory_free(samples);
    return status;
}

/* Audits the transform, whose results times `factor` are in audit->out but for the constant. */
static hankel_status audit_sum(const qdht_state *s, const double *coefficients, scaled factor,
                               task_audit *audit)
{
    const size_t count = audit->parts * s->q.common.outputs;
    double *samples = make_samples(s, coefficients, audit->parts);
    double *sums = memory_doubles(count);
    hankel_status status = HANKEL_NO_MEMORY;
    if (samples && sums) {
        for (size_t i = 0; i < count; i++) {
            sums[i] = qdht_without_factor(audit->out[i], factor);
        }
        add_constants(s, coefficients, -1.0, sums, audit->parts);
        audit->in = samples;
        audit->out = sums;
        status = task_transform.audit(s->series->transform, audit);
    }
    memory_free(samples);
    memory_free(sums);
    return status;
}

hankel_status qdht_series_audit(const qdht_state *s, task_audit *audit)
{
    const size_t parts = audit->parts;
    double *c = memory_array(parts, s->q.size * sizeof(double));
    int exponent = 0;
    hankel_status status = HANKEL_NO_MEMORY;
    if (c && qdht_prepare(s, spline_fit, audit->in, parts, c, &exponent)) {
        stage unseen;
        stage_open(&unseen, 0.0);
        status = involution_apply(&s->q, c, 1.0, c, parts);
        stage_close(&unseen);
    }
    scaled factor = qdht_series_factor(s, exponent);
    task_audit of_sum = *audit;
    if (status == HANKEL_OK) {
        status = audit_sum(s, c, factor, &of_sum);
    }
    if (status == HANKEL_OK) {
        const double constant =
            s->series->has_constant ? hypot(c[0], parts > 1 ? c[s->q.size] : 0.0) : 0.0;
        const scaled norm =
            scaled_add((scaled){of_sum.l1_norm, of_sum.exponent}, scaled_of(constant));
        factor.mantissa = fabs(factor.mantissa);
        task_audit_restate(audit, scaled_mul(factor, (scaled){1.0, of_sum.exponent}),
                           scaled_mul(factor, norm), scaled_of(DBL_MIN));
    }
    memory_free(c);
    return status;
}

void qdht_series_coordinates(const qdht_state *s, double *coordinates)
{
    memcpy(coordinates, s->series->at, s->q.common.outputs * sizeof *coordinates);
}

void qdht_series_explain(const qdht_state *s, explanation *text)
{
    task_transform.explain(s->series->transform, text);
}
