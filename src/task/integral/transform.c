/* The task `transform`: the integral of a table's interpolant against the kernel, at any k. This
 * file holds its limits and its audit; quadrature/ does the work. */
#include "method/engine.h"
#include "numeric/memory.h"
#include "task/integral/quadrature/division.h"
#include "task/integral/quadrature/quadrature.h"
#include "task/radial.h"
#include "task/spline/spline.h"
#include "task/task.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A Bessel sum's floor, times the factor of 4 by which the division may magnify it, and rounding.
 */
#define ERROR_FLOOR 1e-14

/* Above the default power of the highest dimension, 401. */
#define GREATEST_POWER 500.0

/* Of k times r. It keeps 1 / kr and its square in range, and the levels to about 80. */
#define GREATEST_PHASE 1e100

/* The quadrature's unit of length is the last point, so a first point below this share of it is as
 * good as 0. The integral then gains the stretch from 0 to that point. */
#define LEAST_SHARE (2.0 * DBL_MIN)

/* That stretch is under 1e-207 of the first interval and of 1 / k. Its part of the integral is that
 * ratio to some power, and below 1e-16 if the power is at least this. */
#define LEAST_SAFE_POWER 0.08

/* What a transform of the usual kind takes for each row and each frequency. */
#define USUAL_BYTES_A_POINT 300.0

typedef struct {
    task_state common;
    hankel_problem problem; /* its `at` is the copy below, and it has no `points` */
    double *at;
    spline_table table;
    quadrature *quadrature;
} transform_state;

static const char *option_fault(const hankel_problem *problem)
{
    if (problem->rule != HANKEL_SPLINE && problem->rule != HANKEL_LINEAR &&
        problem->rule != HANKEL_TRAPEZOID) {
        return "the rule is unknown";
    }
    if (!(problem->taper >= 0.0 && problem->taper <= 1.0)) {
        return "the taper must be from 0 to 1";
    }
    if (!(fabs(radial_power(problem)) <= GREATEST_POWER)) {
        return "the power must be from -500 to 500";
    }
    return NULL;
}

typedef struct {
    double least, most;
} extent;

static extent extent_of(const double *values, size_t count)
{
    extent e = {values[0], values[0]};
    for (size_t i = 1; i < count; i++) {
        e.least = values[i] < e.least ? values[i] : e.least;
        e.most = values[i] > e.most ? values[i] : e.most;
    }
    return e;
}

static const char *integrand_fault(const hankel_problem *problem)
{
    const extent r = extent_of(problem->points, problem->point_count);
    if (r.most * extent_of(problem->at, problem->at_count).most > GREATEST_PHASE) {
        return "k times r must be at most 1e100";
    }
    if (r.least / r.most >= LEAST_SHARE) {
        return NULL;
    }
    const double exponent = radial_power(problem) + problem->order; /* of the integrand at 0 */
    const bool matters = problem->rule == HANKEL_TRAPEZOID
                             ? exponent != 0.0 && exponent < LEAST_SAFE_POWER
                             : exponent + 1.0 < LEAST_SAFE_POWER;
    if (r.least > 0.0 && matters) {
        return "at this power and order, the table's first point must be 0 or above 1e-307 of its "
               "last";
    }
    if (exponent <= -1.0) {
        return "the integral diverges at r = 0: power + order must be above -1";
    }
    if (exponent < 0.0 && problem->rule == HANKEL_TRAPEZOID) {
        return "the integrand is infinite at r = 0, which the rules spline and linear can "
               "integrate and trapezoid cannot";
    }
    return NULL;
}

static const char *method_fault(const hankel_problem *problem, hankel_status *status)
{
    sum_spec spec = engine_spec(problem, PATTERN_ANY);
    spec.sources = problem->point_count;
    spec.targets = problem->at_count;
    spec.order += radial_excess(problem);
    const char *fault = engine_refusal(&spec, problem->method);
    if (fault) {
        *status = HANKEL_UNSUPPORTED;
    }
    return fault;
}

static const char *transform_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = radial_fault(problem);
    fault = fault ? fault : option_fault(problem);
    fault = fault ? fault : spline_table_fault(problem->points, problem->point_count);
    fault = fault ? fault : task_points_fault(problem->at, problem->at_count);
    fault = fault ? fault : integrand_fault(problem);
    return fault ? fault : method_fault(problem, status);
}

static bool create_table(spline_table *table, const hankel_problem *problem)
{
    return spline_table_create(table, problem->points, problem->point_count,
                               problem->rule == HANKEL_SPLINE, problem->taper);
}

static double transform_memory(const hankel_problem *problem)
{
    spline_table table;
    const double bytes = create_table(&table, problem) ? quadrature_memory(&table, problem) : -1.0;
    spline_table_destroy(&table);
    if (bytes < 0.0) {
        /* There was no memory even to sort the points, so the division is unknown. */
        return USUAL_BYTES_A_POINT * ((double)problem->point_count + (double)problem->at_count);
    }
    return bytes + (double)problem->at_count * sizeof(double);
}

static void transform_destroy(task_state *state)
{
    transform_state *s = (transform_state *)state;
    quadrature_destroy(s->quadrature);
    spline_table_destroy(&s->table);
    free(s->at);
    free(s);
}

static hankel_status transform_create(const hankel_problem *problem, task_state **state)
{
    transform_state *s = calloc(1, sizeof *s);
    if (!s) {
        return HANKEL_NO_MEMORY;
    }
    s->at = memory_doubles(problem->at_count);
    s->problem = *problem;
    s->problem.points = NULL;
    s->problem.at = s->at;
    hankel_status status = HANKEL_NO_MEMORY;
    if (s->at && create_table(&s->table, problem)) {
        memcpy(s->at, problem->at, problem->at_count * sizeof *s->at);
        status = quadrature_create(&s->quadrature, &s->table, &s->problem);
    }
    if (status != HANKEL_OK) {
        transform_destroy(&s->common);
        return status;
    }
    s->common = (task_state){problem->point_count, problem->at_count,
                             quadrature_method(s->quadrature), fmax(problem->epsilon, ERROR_FLOOR)};
    *state = &s->common;
    return HANKEL_OK;
}

static hankel_status transform_apply(const task_state *state, const double *in, double *out,
                                     size_t vectors)
{
    return quadrature_apply(((const transform_state *)state)->quadrature, spline_fit, in, out,
                            vectors);
}

/* The audited rows from a verified fit and a quadrature of their own, at full accuracy and summed
 * directly, so that the audit covers the spline and the choice of nodes too. */
static hankel_status reference_rows(const transform_state *s, const task_audit *audit, double *out)
{
    double *at = memory_doubles(audit->count);
    if (!at) {
        return HANKEL_NO_MEMORY;
    }
    for (size_t i = 0; i < audit->count; i++) {
        at[i] = s->at[audit->rows[i]];
    }
    hankel_problem problem = s->problem;
    problem.at = at;
    problem.at_count = audit->count;
    problem.method = HANKEL_DIRECT;
    problem.epsilon = HANKEL_MIN_EPSILON;
    problem.columns = audit->parts;
    quadrature *reference = NULL;
    hankel_status status = quadrature_create(&reference, &s->table, &problem);
    if (status == HANKEL_OK) {
        status = quadrature_apply(reference, spline_verified_fit, audit->in, out, audit->parts);
    }
    quadrature_destroy(reference);
    free(at);
    return status;
}

static hankel_status transform_audit(const task_state *state, task_audit *audit)
{
    const transform_state *s = (const transform_state *)state;
    hankel_status status = reference_rows(s, audit, audit->errors);
    if (status != HANKEL_OK) {
        return status;
    }
    task_compare(state, audit);
    scaled norm;
    status = quadrature_norm(s->quadrature, spline_verified_fit, audit->in, audit->parts, &norm);
    if (status == HANKEL_OK) {
        task_audit_restate(audit, scaled_of(1.0), norm, scaled_of(DBL_MIN));
    }
    return status;
}

static void transform_coordinates(const task_state *state, double *coordinates)
{
    for (size_t i = 0; i < state->outputs; i++) {
        coordinates[i] = ((const transform_state *)state)->at[i];
    }
}

static void transform_explain(const task_state *state, explanation *text)
{
    static const char *const rules[] = {"spline", "linear", "trapezoid"};
    const transform_state *s = (const transform_state *)state;
    quadrature_explain(s->quadrature, text);
    explain_word(text, "rule", rules[s->problem.rule]);
}

const task task_transform = {.has_units = true,
                             .fault = transform_fault,
                             .memory = transform_memory,
                             .create = transform_create,
                             .apply = transform_apply,
                             .audit = transform_audit,
                             .coordinates = transform_coordinates,
                             .explain = transform_explain,
                             .destroy = transform_destroy};
