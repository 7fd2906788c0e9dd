/* Plans the quasi-discrete Hankel transform and its inverse. With p_n = (root_n / S)^(D/2 - 1) on
 * each grid, the transform is F = (R^2 / S)^(D/2) Q (p f) / p, and the inverse has the same form.
 * One of the two is a crossing, and the other its true inverse (task/involution.h). */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/radial.h"
#include "task/qdht/state.h"
#include "task/task.h"

#include <math.h>

/* p is from 2^-700 to 2^17. A moderate number (numeric/scaled.h) times p or over p is then in
 * range.
 */
#define MOST_POWER_BITS 700.0

/* At a fixed wall qdht is a plain sum. At an insulated one iqdht is, the series of the modes. */
static involution_kind kind_of(const hankel_problem *problem)
{
    const grid_spec grid = qdht_grid_spec(problem);
    const bool from_k = problem->task == HANKEL_IQDHT;
    return (involution_kind){grid, from_k, .solves = from_k != grid.is_insulated,
                             .gives_coefficients = qdht_wants_series(problem)};
}

/* In two dimensions all are 1, but for grid_first_power at an order that is not 0. */
static bool has_powers(const grid_spec *grid)
{
    return grid->order.alpha != 0.0 || (grid->is_insulated && grid->order.nu != 0.0);
}

static const char *power_fault(const grid_spec *grid)
{
    const double below_first_root = grid_bessel_order(grid) + 2.0;
    if (grid->order.alpha * log2(grid_edge_above(grid) / below_first_root) > MOST_POWER_BITS) {
        return "in this dimension and at this size, r^(D/2 - 1) leaves the range of a double";
    }
    return NULL;
}

static const char *qdht_fault(const hankel_problem *problem, hankel_status *status)
{
    const involution_kind kind = kind_of(problem);
    const char *fault = qdht_grid_fault(problem);
    if (!fault) {
        fault = power_fault(&kind.grid);
    }
    if (!fault && problem->points) {
        fault = spline_table_fault(problem->points, problem->point_count);
    }
    if (!fault) {
        fault = involution_fault(problem, &kind, status);
    }
    return !fault && kind.gives_coefficients ? qdht_series_fault(problem, status) : fault;
}

static double qdht_memory(const hankel_problem *problem)
{
    const involution_kind kind = kind_of(problem);
    double bytes = involution_memory(problem, &kind);
    if (has_powers(&kind.grid)) {
        bytes += (kind.grid.is_insulated ? 2.0 : 1.0) * (double)problem->size * sizeof(double);
    }
    if (problem->points) {
        bytes += resampler_memory(problem->point_count, problem->size);
    }
    return bytes + (kind.gives_coefficients ? qdht_series_memory(problem) : 0.0);
}

/* NULL when out of memory or cancelled. */
static double *make_powers(const grid_pair *grids, bool in_k)
{
    double *powers = memory_doubles(grids->spec.size);
    const power_law law = power_law_of(dd_of(grids->spec.order.alpha));
    const points grid = grid_points(grids, in_k, dd_div(dd_of(1.0), grids->edge));
    for (size_t first = 0; powers && first < grid.count; first += CALL_POINTS) {
        if (call_cancelled()) {
            memory_free(powers);
            return NULL;
        }
        const size_t count = size_min(CALL_POINTS, grid.count - first);
        double lo[CALL_POINTS];
        points_read(&grid, first, count, powers + first, lo);
        for (size_t i = 0; i < count; i++) {
            powers[first + i] = power_law_plain(&law, (dd){powers[first + i], lo[i]});
        }
    }
    if (powers && in_k && grids->spec.is_insulated) {
        powers[0] = scaled_value(scaled_of_wide(grid_first_power(grids)), 0);
    }
    return powers;
}

static bool create_powers(qdht_state *s)
{
    const crossing *there = &s->q.there;
    s->out_powers = s->in_powers = make_powers(&there->grids, there->from_k);
    if (s->in_powers && s->q.kind.grid.is_insulated) {
        s->out_powers = make_powers(&there->grids, !there->from_k);
    }
    for (size_t n = 0; s->out_powers && n < s->q.size && !call_cancelled_at(n); n++) {
        s->power_norm += there->weights[n] * s->in_powers[n];
    }
    return s->out_powers != NULL;
}

/* (R^2 / S)^(D/2), times the convention's factor */
static wide forward_factor(const hankel_problem *problem, dd edge)
{
    const wide radius = wide_of(problem->radius);
    const wide area = wide_div(wide_mul(radius, radius), wide_of_dd(edge));
    return wide_mul(wide_pow(area, dd_of(problem->dimension / 2.0)),
                    radial_convention_factor(problem));
}

/* False when out of memory or cancelled. */
static bool create_factors(qdht_state *s, const hankel_problem *problem)
{
    const grid_pair *grids = &s->q.there.grids;
    const bool from_k = s->q.kind.from_k;
    const wide forward = forward_factor(problem, grids->edge);
    s->constant = from_k ? wide_div(wide_of(1.0), forward) : forward;
    s->factor = scaled_of_wide((from_k ? wide_div : wide_mul)(wide_of(problem->scale), forward));
    s->q.output_points = grid_points(grids, !from_k, qdht_grid_step(problem, grids->edge, !from_k));
    if (problem->points) {
        const points grid =
            grid_points(grids, from_k, qdht_grid_step(problem, grids->edge, from_k));
        s->resamples = true;
        s->q.common.inputs = problem->point_count;
        if (!resampler_create(&s->table, problem->points, problem->point_count, &grid)) {
            return false;
        }
    }
    return !has_powers(&grids->spec) || create_powers(s);
}

static void qdht_destroy(task_state *state)
{
    qdht_state *s = (qdht_state *)state;
    qdht_series_destroy(s->series);
    resampler_destroy(&s->table);
    if (s->out_powers != s->in_powers) {
        memory_free(s->out_powers);
    }
    memory_free(s->in_powers);
    involution_destroy(state);
}

static hankel_status qdht_create(const hankel_problem *problem, task_state *state)
{
    qdht_state *s = (qdht_state *)state;
    const involution_kind kind = kind_of(problem);
    const hankel_status status = involution_create(&s->q, problem, &kind);
    if (status != HANKEL_OK) {
        return status;
    }
    if (!create_factors(s, problem)) {
        return HANKEL_NO_MEMORY;
    }
    return kind.gives_coefficients ? qdht_series_create(s, problem) : HANKEL_OK;
}

static void qdht_coordinates(const task_state *state, double *coordinates)
{
    const qdht_state *s = (const qdht_state *)state;
    if (s->q.problem.uses_at) {
        qdht_series_coordinates(s, coordinates);
    } else {
        involution_coordinates(state, coordinates);
    }
}

static void qdht_explain(const task_state *state, explanation *text)
{
    const qdht_state *s = (const qdht_state *)state;
    if (s->series) {
        qdht_series_explain(s, text);
    } else {
        engine_explain(s->q.there.sum, text);
    }
    involution_explain_solving(&s->q, text);
}

const task task_qdht = {.has_units = true,
                        .state_bytes = sizeof(qdht_state),
                        .fault = qdht_fault,
                        .memory = qdht_memory,
                        .create = qdht_create,
                        .apply = qdht_apply,
                        .transpose = qdht_transpose,
                        .audit = qdht_audit,
                        .coordinates = qdht_coordinates,
                        .explain = qdht_explain,
                        .destroy = qdht_destroy,
                        .judge = qdht_judge,
                        .is_plain = qdht_is_plain,
                        .screen = qdht_screen};
