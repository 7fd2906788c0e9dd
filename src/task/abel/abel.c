/* The tasks `abel` and `iabel`: what they refuse, their plan, and what takes the matrix column by
 * column. */
#include "task/abel/abel.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/tails/ends.h"

#include <string.h>

/* Of a point, either way, to the table's last. It keeps r^2 in range, even far out in a tail. */
#define MOST_RATIO 1e100

/* Of the resolution to the table's last point. A narrower blur is lost in the rounding of r. */
#define LEAST_RESOLUTION 1e-9

/* The nanoseconds of a pass through the panels, for each row or point: to find the links' weights,
 * and for each vector. */
#define COST_LINKS 800.0
#define COST_VECTOR 120.0

static void release(abel_state *s)
{
    spline_table_destroy(&s->table);
    memory_free(s->given_at);
    matrix_destroy(s->stored);
}

static void settle_points(abel_state *s, const hankel_problem *problem)
{
    s->at = s->given_at + problem->at_count;
    s->least_at = s->least_positive_at = INFINITY;
    for (size_t i = 0; i < problem->at_count; i++) {
        s->given_at[i] = problem->at[i];
        const double y = s->at[i] = ldexp(problem->at[i], -s->table.exponent);
        s->least_at = fmin(s->least_at, y);
        s->least_positive_at = fmin(s->least_positive_at, y > 0.0 ? y : INFINITY);
        s->most_at = fmax(s->most_at, y);
    }
}

/* Sets all but the model and the matrix. False when out of memory; release it even then. */
static bool settle(abel_state *s, const hankel_problem *problem)
{
    s->common =
        (task_state){.inputs = problem->point_count,
                     .outputs = problem->at_count,
                     .method = problem->method == HANKEL_DIRECT ? HANKEL_DIRECT : HANKEL_MULTILEVEL,
                     .tolerance = fmax(problem->epsilon, TAIL_TOLERANCE),
                     .subtracted = problem->subtract};
    s->given_at = memory_array(problem->at_count, 2 * sizeof(double));
    if (!s->given_at ||
        !spline_table_create(&s->table, problem->points, problem->point_count, false))
        return false;
    s->is_inverse = problem->task == HANKEL_IABEL;
    s->subtracts_last = problem->subtract_last;
    s->resolution = ldexp(problem->resolution, -s->table.exponent);
    s->unit = scaled_normalize(problem->scale, (s->is_inverse ? -1 : 1) * s->table.exponent);
    s->threads = problem->threads;
    settle_points(s, problem);

    s->stated[LOW_END] = problem->low_tail;
    s->stated[HIGH_END] = problem->high_tail;
    /* From a row at 0, `zero` has no gap to empty, and a slope of P would make f infinite. */
    const hankel_tail_kind low = problem->low_tail.kind;
    if (low == HANKEL_TAIL_UNSTATED ||
        (s->table.knots.values[0] == 0.0 && (s->is_inverse || low == HANKEL_TAIL_ZERO)))
        s->stated[LOW_END].kind = HANKEL_TAIL_ORIGIN;
    s->is_linear = !abel_is_fitted(s->stated[LOW_END]) && !abel_is_fitted(s->stated[HIGH_END]);
    return true;
}

/* ---- Faults */

static bool are_in_range(const double *values, size_t count, double last)
{
    bool all = true;
    for (size_t i = 0; i < count; i++)
        all &= values[i] == 0.0 || fmax(values[i] / last, last / values[i]) <= MOST_RATIO;
    return all;
}

static const char *range_fault(const hankel_problem *problem)
{
    const double last = kernels_select()->largest(problem->points, problem->point_count);
    if (!are_in_range(problem->points, problem->point_count, last) ||
        !are_in_range(problem->at, problem->at_count, last))
        return "every point must be 0, or within a factor of 1e100 of the table's last";
    const double share = problem->resolution / last;
    if (problem->resolution > 0.0 && !(share >= LEAST_RESOLUTION && share <= MOST_RATIO))
        return "the resolution must be 0, or from 1e-9 to 1e100 times the table's last point";
    return NULL;
}

static const char *tails_fault(const abel_state *s)
{
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const hankel_tail stated = s->stated[end];
        if (stated.kind == HANKEL_TAIL_POWER && trend_rows(&s->table, end) < TREND_LEAST_ROWS)
            return "the table is too short to fit a tail, which needs three rows above r = 0 at "
                   "that end, with no jump between them";
        const tail law = tail_power(0, stated.exponent);
        if (stated.kind != HANKEL_TAIL_EXPONENT || !abel_diverges(s, &law, end, 0.0))
            continue;
        if (end == HIGH_END)
            return s->is_inverse ? "the high tail diverges: its exponent must be below 1"
                                 : "the high tail diverges: its exponent must be below -1";
        if (s->resolution > 0.0)
            return s->is_inverse ? "the low tail cannot be blurred: its exponent must be above -1"
                                 : "the low tail cannot be blurred: its exponent must be above -2";
        return "the low tail makes the result infinite at 0: leave that point out";
    }
    return NULL;
}

static const char *option_fault(const hankel_problem *problem, hankel_status *status)
{
    if (!(problem->resolution >= 0.0 && isfinite(problem->resolution)))
        return "the resolution must be finite and not negative";
    if (!isfinite(problem->subtract))
        return "the constant to subtract must be finite";
    if (problem->method == HANKEL_TOWNSEND) {
        *status = HANKEL_UNSUPPORTED;
        return "the method townsend does not cover the Abel transform";
    }
    const char *fault = ends_stated_fault(problem->low_tail, LOW_END);
    return fault ? fault : ends_stated_fault(problem->high_tail, HIGH_END);
}

static const char *abel_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = option_fault(problem, status);
    fault = fault ? fault : spline_table_fault(problem->points, problem->point_count);
    fault = fault ? fault : range_points_fault(problem->at, problem->at_count);
    fault = fault ? fault : range_fault(problem);
    if (fault)
        return fault;
    abel_state s = {0};
    fault = settle(&s, problem) ? tails_fault(&s) : NULL; /* planning reports a want of memory */
    release(&s);
    return fault;
}

/* ---- Columns of the matrix */

typedef void column_taker(const abel_state *s, void *context, size_t row, const double *column);

/* Hands over the result of each unit vector, times its height unless `heights` is NULL. */
static hankel_status visit_columns(const abel_state *s, const abel_model *model,
                                   const double *heights, column_taker *take, void *context)
{
    const size_t rows = s->common.inputs, count = s->common.outputs;
    const size_t group = size_min(abel_group(s), rows);
    double *units = memory_zeroed(group * (rows + count), sizeof *units);
    hankel_status status = units ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t first = 0; status == HANKEL_OK && first < rows; first += group) {
        const size_t vectors = size_min(group, rows - first);
        double *columns = units + group * rows;
        for (size_t v = 0; v < vectors; v++)
            units[v * rows + first + v] = heights ? heights[first + v] : 1.0;
        stage part;
        stage_open(&part, (double)vectors / (double)rows);
        status = call_cancelled() ? HANKEL_CANCELLED
                                  : abel_apply_with(s, model, units, columns, vectors);
        stage_close(&part);
        for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
            units[v * rows + first + v] = 0.0;
            take(s, context, first + v, columns + v * count);
        }
    }
    memory_free(units);
    return status;
}

static void store_column(const abel_state *s, void *context, size_t row, const double *column)
{
    matrix_set(context, row, 0, s->common.outputs, column);
}

static void add_squares(const abel_state *s, void *context, size_t row, const double *column)
{
    (void)row;
    double *out = context;
    for (size_t i = 0; i < s->common.outputs; i++)
        out[i] = hypot(out[i], column[i]);
}

/* A fitted tail counts as its leading law, which is linear. */
static hankel_status abel_deviation(const task_state *state, const double *in, const double *sigma,
                                    double *out)
{
    const abel_state *s = (const abel_state *)state;
    abel_model model;
    const hankel_status status = abel_choose(s, in, &model);
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        if (model.tails[end].terms > 0)
            model.tails[end] = tail_power(model.tails[end].knot[0], model.tails[end].exponent[0]);
    }
    memory_zero(out, state->outputs, 1);
    return status == HANKEL_OK
               ? visit_columns(s, s->is_linear ? &s->usual : &model, sigma, add_squares, out)
               : status;
}

/* ---- The plan */

static double pass_cost(const abel_state *s, size_t vectors)
{
    return (double)(s->common.inputs + s->common.outputs) *
           (COST_LINKS * (double)size_blocks(vectors, abel_group(s)) +
            COST_VECTOR * (double)vectors);
}

/* The bytes of the matrix if it fits and saves more than it takes to make, or else 0. */
static double stored_bytes(const abel_state *s, const hankel_problem *problem)
{
    const size_t rows = s->common.inputs, count = s->common.outputs;
    const double saved = pass_cost(s, problem->columns) -
                         matrix_cost((double)count, (double)rows, (double)problem->columns);
    const double bytes = matrix_bytes(count, rows);
    const bool is_worth = saved * (double)problem->executions > pass_cost(s, rows);
    return is_worth && s->is_linear && s->unit.exponent == 0 && bytes <= problem->memory_limit
               ? bytes
               : 0.0;
}

/* Beside a group: the table and the points, unit vectors and their results, and an estimate. */
static double abel_memory(const hankel_problem *problem)
{
    const double points = (double)problem->point_count + (double)problem->at_count;
    double bytes = sizeof(abel_state) + points * (SORT_BYTES + 8.0 * sizeof(double));
    abel_state s = {0};
    if (settle(&s, problem))
        bytes += abel_group_bytes(&s) + (double)abel_group(&s) * points * sizeof(double) +
                 stored_bytes(&s, problem);
    else /* there was no memory even to sort the points */
        bytes += points * 2.0 * sizeof(nodal);
    release(&s);
    return bytes;
}

static hankel_status abel_create(const hankel_problem *problem, task_state *state)
{
    abel_state *s = (abel_state *)state;
    if (!settle(s, problem))
        return HANKEL_NO_MEMORY;
    s->rule = panel_rule_of(s->table.simd);
    hankel_status status = s->is_linear ? abel_choose(s, NULL, &s->usual) : HANKEL_OK;
    if (status != HANKEL_OK || stored_bytes(s, problem) == 0.0)
        return status;
    matrix *made = matrix_create(state->outputs, state->inputs, s->table.simd);
    status = made ? visit_columns(s, &s->usual, NULL, store_column, made) : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK)
        matrix_seal(made, INFINITY); /* the longest chains, whose rounding the tolerance covers */
    s->stored = made;
    return status;
}

static void abel_destroy(task_state *state)
{
    release((abel_state *)state);
    memory_free(state);
}

static hankel_status abel_describe(const task_state *state, const double *in, hankel_choice *result)
{
    abel_model model;
    const hankel_status status = abel_choose((const abel_state *)state, in, &model);
    *result = (hankel_choice){HANKEL_RULE_AUTO, ends_describe(&model.tails[LOW_END]),
                              ends_describe(&model.tails[HIGH_END]), status};
    if (model.is_even)
        result->low_tail.kind = HANKEL_TAIL_ORIGIN;
    return status == HANKEL_NO_MEMORY ? status : HANKEL_OK;
}

static void abel_coordinates(const task_state *state, double *coordinates)
{
    memcpy(coordinates, ((const abel_state *)state)->given_at,
           state->outputs * sizeof *coordinates);
}

static void abel_explain(const task_state *state, explanation *text)
{
    const abel_state *s = (const abel_state *)state;
    explain_algorithm(text, s->stored                        ? "stored"
                            : state->method == HANKEL_DIRECT ? "direct"
                                                             : "tree");
    explain_word(text, "instruction_set", s->table.simd->name);
    if (s->stored)
        explain_count(text, "stored_bytes", (size_t)matrix_bytes(state->outputs, state->inputs));
}

const task task_abel = {.has_units = true,
                        .state_bytes = sizeof(abel_state),
                        .fault = abel_fault,
                        .memory = abel_memory,
                        .create = abel_create,
                        .apply = abel_apply,
                        .transpose = abel_transpose,
                        .audit = abel_audit,
                        .coordinates = abel_coordinates,
                        .explain = abel_explain,
                        .destroy = abel_destroy,
                        .judge = abel_judge,
                        .screen = abel_screen,
                        .choose = abel_describe,
                        .estimate = abel_estimate,
                        .deviation = abel_deviation,
                        .order_fault = option_fault};
