/* The task `transform`: the integral of a table against the kernel, at any k. This file puts a
 * vector's samples in order, subtracts and tapers; choice.c chooses its rule and its tails, and
 * integral.c applies them. */
#include "task/transform/transform.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/curve/midpoints.h"
#include "table/rule/piecewise/division.h"
#include "table/words.h"

#include <string.h>

/* What a transform of the usual kind takes for each row and each frequency. */
#define USUAL_BYTES_A_POINT 300.0

/* The tables of two orders, for the tails. */
#define MOMENT_TABLE_BYTES 3e5

static double taper_at(const hankel_problem *problem, const sorted_list *knots, size_t knot)
{
    const double last = knots->values[knots->count - 1];
    const double r = knots->values[knot];
    const double width = problem->taper * (last - knots->values[0]);
    const double root = last - r < width ? sin(M_PI_2 * (last - r) / width) : 1.0;
    if (!problem->lorch || r == 0.0)
        return root * root;
    return root * root * sin(M_PI * fmin(r, last - r) / last) / (M_PI * r / last);
}

static bool has_taper(const hankel_problem *problem)
{
    return problem->taper > 0.0 || problem->lorch;
}

static void release(transform_state *s)
{
    storage_destroy(&s->stored);
    integral_destroy(&s->whole);
    spline_table_destroy(&s->table);
    memory_free(s->taper);
    memory_free(s->at);
}

/* All but the plans of the rules. False when out of memory; release it even then. */
static bool describe(transform_state *s, const hankel_problem *problem)
{
    if (!spline_table_create(&s->table, problem->points, problem->point_count, false) ||
        !integral_create(&s->whole, &s->table, problem))
        return false;
    s->rows = spacing_of(&s->whole);
    s->usual = choice_usual(&s->whole, &s->rows);
    storage_allot(&s->stored, &s->whole, &s->rows, &s->usual);
    return true;
}

/* What a call holds beside the rules' plans: the sorted points, the values of a group of vectors,
 * and then whatever choosing, adding the tails or judging takes. */
static double own_memory(const hankel_problem *problem)
{
    const double rows = (double)problem->point_count;
    const double outputs = (double)problem->at_count;
    const double group = (double)memory_group(problem->columns, problem->point_count);
    return rows * ((group + 2.0) * sizeof(double) + MIDPOINT_BYTES + SORT_BYTES) +
           outputs * (2.0 * sizeof(double) + sizeof(scaled) + SORT_BYTES) + group * sizeof(choice) +
           MOMENT_TABLE_BYTES;
}

/* Of every rule that some vector may get, and of what is stored; negative if memory is short. */
static double plans_memory(const transform_state *s)
{
    double bytes = storage_memory(&s->stored, &s->whole);
    for (hankel_rule rule = HANKEL_SPLINE; rule <= HANKEL_LOG; rule++) {
        const double own =
            choice_may_take(&s->whole, &s->rows, rule) ? integral_memory(&s->whole, rule) : 0.0;
        if (own < 0.0)
            return own;
        bytes += own;
    }
    return bytes;
}

static double transform_memory(const hankel_problem *problem)
{
    transform_state s = {0};
    const double bytes = describe(&s, problem) ? plans_memory(&s) : -1.0;
    release(&s);
    if (bytes < 0.0) /* there was no memory even to sort the points */
        return USUAL_BYTES_A_POINT * ((double)problem->point_count + (double)problem->at_count);
    return bytes + own_memory(problem);
}

static void transform_destroy(task_state *state)
{
    release((transform_state *)state);
    memory_free(state);
}

static hankel_status plan_usual_rule(transform_state *s)
{
    const hankel_rule rule = s->usual.rule;
    if (rule == HANKEL_LOG) {
        const log_rule *planned = NULL;
        s->common.method =
            s->whole.problem.method == HANKEL_DIRECT ? HANKEL_DIRECT : HANKEL_MULTILEVEL;
        return integral_log_rule(&s->whole, &planned);
    }
    const quadrature *planned = NULL;
    const hankel_status status = integral_quadrature(&s->whole, rule, &planned);
    if (status == HANKEL_OK)
        s->common.method = quadrature_method(planned);
    return status;
}

hankel_status transform_plan(transform_state *s)
{
    stage planning; /* a matrix takes nearly all the time */
    stage_open(&planning, s->stored.has_matrix ? 0.0 : 1.0);
    s->whole.meters_planning = true;
    const hankel_status status = plan_usual_rule(s);
    s->whole.meters_planning = false;
    stage_close(&planning);
    return status == HANKEL_OK ? storage_fill(&s->stored, &s->whole) : status;
}

static hankel_status build(transform_state *s, hankel_problem problem)
{
    s->common = (task_state){problem.point_count, problem.at_count, HANKEL_AUTO,
                             fmax(problem.epsilon, QUADRATURE_ERROR_FLOOR)};
    s->at = memory_doubles(problem.at_count);
    if (!s->at)
        return HANKEL_NO_MEMORY;
    problem.at = memcpy(s->at, problem.at, problem.at_count * sizeof *s->at);
    if (!describe(s, &problem))
        return HANKEL_NO_MEMORY;
    if (has_taper(&problem)) {
        s->taper = memory_doubles(s->table.knots.count);
        if (!s->taper)
            return HANKEL_NO_MEMORY;
        for (size_t i = 0; i < s->table.knots.count; i++)
            s->taper[i] = taper_at(&problem, &s->table.knots, i);
    }
    return transform_plan(s);
}

static hankel_status transform_create(const hankel_problem *problem, task_state **state)
{
    transform_state *s = memory_zeroed(1, sizeof *s);
    if (!s)
        return HANKEL_NO_MEMORY;
    const hankel_status status = build(s, *problem);
    if (status == HANKEL_OK)
        *state = &s->common;
    else
        transform_destroy(&s->common);
    return status;
}

/* From samples in the order of the rows to values at the knots. `plain` may be `values`. */
static hankel_status take_values(const transform_state *s, const double *in, double *plain,
                                 double *values)
{
    const size_t count = s->table.knots.count;
    const double last = s->whole.problem.subtract_last ? in[spline_row(&s->table, count - 1)] : 0.0;
    for (size_t i = 0; i < count && !call_cancelled_at(i); i++)
        plain[i] = in[spline_row(&s->table, i)] - last;
    if (call_cancelled())
        return HANKEL_CANCELLED;
    if (last != 0.0 && !isfinite(s->table.simd->largest(plain, count)))
        return HANKEL_OVERFLOW;
    for (size_t i = 0; s->taper && i < count; i++)
        values[i] = plain[i] * s->taper[i];
    return HANKEL_OK;
}

/* Whether the samples are the values at the knots as they stand. */
static bool needs_no_copy(const transform_state *s)
{
    return !s->table.knots.origin && s->table.knots.count == s->table.rows && !s->taper &&
           !s->whole.problem.subtract_last;
}

hankel_status transform_prepare(const transform_state *s, const double *in, prepared *p)
{
    *p = (prepared){.values = in, .plain = in};
    hankel_status status = HANKEL_OK;
    if (!needs_no_copy(s)) {
        const size_t count = s->table.knots.count;
        const size_t plain = s->taper ? count : 0;
        p->values = p->copy = memory_doubles(plain + count);
        if (!p->copy)
            return HANKEL_NO_MEMORY;
        p->plain = p->copy + plain;
        status = take_values(s, in, p->copy + plain, p->copy);
    }
    return status == HANKEL_OK ? choice_make(&s->whole, &s->rows, p->values, &p->chosen) : status;
}

/* `copies` is NULL if none are needed. */
static hankel_status apply_group(const transform_state *s, const double *in, double *copies,
                                 choice *choices, size_t vectors, double *out)
{
    const size_t count = s->table.knots.count;
    const double *values = copies ? copies : in;
    hankel_status status = HANKEL_OK;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        if (copies)
            status =
                take_values(s, in + v * s->common.inputs, copies + v * count, copies + v * count);
        if (choice_is_fixed(&s->whole.problem) && s->usual.status == HANKEL_OK)
            choices[v] = s->usual;
        else if (status == HANKEL_OK)
            status = choice_make(&s->whole, &s->rows, values + v * count, &choices[v]);
        if (status == HANKEL_OK)
            status = choices[v].status;
    }
    if (status == HANKEL_OK)
        status = storage_apply(&s->stored, &s->whole, values, choices, vectors, out);
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++)
        integral_weigh(&s->whole, out + v * s->common.outputs);
    return status;
}

static hankel_status transform_apply(const task_state *state, const double *in, double *out,
                                     size_t vectors)
{
    const transform_state *s = (const transform_state *)state;
    const size_t group = memory_group(vectors, state->inputs);
    choice *choices = memory_array(group, sizeof *choices);
    double *copies = needs_no_copy(s) ? NULL : memory_doubles(group * s->table.knots.count);
    hankel_status status = choices && (copies || needs_no_copy(s)) ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t first = 0; status == HANKEL_OK && first < vectors; first += group) {
        const size_t count = size_min(group, vectors - first);
        stage part;
        stage_open(&part, (double)count / (double)vectors);
        status = apply_group(s, in + first * state->inputs, copies, choices, count,
                             out + first * state->outputs);
        stage_close(&part);
    }
    memory_free(choices);
    memory_free(copies);
    return status;
}

static hankel_status transform_choose(const task_state *state, const double *in,
                                      hankel_choice *result)
{
    prepared p;
    const hankel_status status = transform_prepare((const transform_state *)state, in, &p);
    memory_free(p.copy);
    *result = (hankel_choice){p.chosen.rule, choice_describe(&p.chosen.tails[LOW_END]),
                              choice_describe(&p.chosen.tails[HIGH_END]), p.chosen.status};
    return status;
}

static void transform_coordinates(const task_state *state, double *coordinates)
{
    memcpy(coordinates, ((const transform_state *)state)->at, state->outputs * sizeof *coordinates);
}

static void transform_explain(const task_state *state, explanation *text)
{
    const transform_state *s = (const transform_state *)state;
    const hankel_rule rule = s->usual.rule;
    if (rule == HANKEL_LOG)
        log_rule_explain(s->whole.parts[rule], text);
    else
        quadrature_explain(s->whole.parts[rule], text);
    const double stored =
        storage_bytes(&s->stored, &s->whole) +
        (rule == HANKEL_LOG ? 0.0 : quadrature_other_stored(s->whole.parts[rule]));
    if (stored > 0.0) {
        explain_word(text, "whole_matrix", s->stored.matrix.forward ? "yes" : "no");
        explain_count(text, "other_stored_bytes", (size_t)stored);
    }
    explain_word(text, "rule", rule_words[rule]);
}

const task task_transform = {.has_units = true,
                             .fault = transform_fault,
                             .memory = transform_memory,
                             .create = transform_create,
                             .apply = transform_apply,
                             .transpose = transform_transpose,
                             .audit = transform_audit,
                             .coordinates = transform_coordinates,
                             .explain = transform_explain,
                             .destroy = transform_destroy,
                             .judge = transform_judge,
                             .choose = transform_choose,
                             .estimate = transform_estimate,
                             .deviation = transform_deviation,
                             .order_fault = transform_order_fault,
                             .derive = transform_derive,
                             .forget = transform_forget};
