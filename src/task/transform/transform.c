/* The task `transform`: the integral of a table against the kernel, at any k. This file plans it,
 * for one order or for several. vectors.c prepares each vector, table/choice.c chooses its rule and
 * its tails, and table/rule/ applies them. */
#include "task/transform/transform.h"

#include "numeric/memory.h"
#include "table/layer/layer.h"
#include "table/tails/ends.h"
#include "table/words.h"

#include <string.h>

/* What a transform of the usual kind takes for each row and each frequency. */
#define USUAL_BYTES_A_POINT 300.0

/* The tables of two orders, for the tails. */
#define MOMENT_TABLE_BYTES 3e5

static void release(transform_state *s)
{
    chooser_destroy(&s->choices);
    integral_destroy(&s->whole);
    spline_table_destroy(&s->table);
    memory_free(s->taper);
    memory_free(s->last.weights);
}

/* Sets the table, the integral and the chooser, but plans no rule. False when out of memory;
 * release it even then. */
static bool settle(transform_state *s, const hankel_problem *problem)
{
    s->common = (task_state){.inputs = problem->point_count,
                             .outputs = integral_outputs(problem),
                             .tolerance = fmax(problem->epsilon, RULE_ERROR_FLOOR),
                             .subtracted = problem->subtract,
                             .added = problem->add};
    return spline_table_create(&s->table, problem->points, problem->point_count, false) &&
           integral_create(&s->whole, &s->table, problem) &&
           chooser_create(&s->choices, &s->whole, problem);
}

/* What a call holds beside the rules' plans: the sorted points, the values of a group of vectors,
 * and then whatever choosing, adding the tails or judging takes. */
static double own_memory(const hankel_problem *problem)
{
    const double rows = (double)problem->point_count;
    const double outputs = (double)problem->at_count;
    const double group = (double)memory_group(problem->columns, problem->point_count);
    return rows * ((group + 8.0) * sizeof(double) + SORT_BYTES) +
           outputs * (2.0 * sizeof(double) + sizeof(scaled) + SORT_BYTES) + group * sizeof(choice) +
           MOMENT_TABLE_BYTES;
}

static double find_memory(const hankel_problem *problem, bool between_calls)
{
    transform_state s = {0};
    const double bytes = settle(&s, problem) ? chooser_memory(&s.choices, between_calls) : -1.0;
    const double factors = integral_factor_bytes(&s.whole);
    release(&s);
    if (bytes < 0.0) /* there was no memory even to sort the points */
        return USUAL_BYTES_A_POINT * ((double)problem->point_count + (double)problem->at_count);
    return bytes + (between_calls ? sizeof s + MOMENT_TABLE_BYTES : factors + own_memory(problem));
}

/* It plans nothing. Want of memory is left for planning to report. */
static const char *whole_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = transform_fault(problem, status);
    if (fault || !(problem->bins || variant_is_asked(problem)))
        return fault;
    transform_state s = {0};
    if (settle(&s, problem) && layout_nodes(&s.choices.plans.usual) > LAYER_MOST_NODES)
        fault =
            "this kernel, or these bins, would need the transform at more than 3e7 nodes, since k "
            "times the table's last r is so large: ask for smaller k, or leave out the far rows";
    release(&s);
    return fault;
}

static double transform_memory(const hankel_problem *problem)
{
    return find_memory(problem, false);
}

static double transform_derived_memory(const hankel_problem *problem)
{
    return find_memory(problem, true);
}

static void transform_destroy(task_state *state)
{
    release((transform_state *)state);
    memory_free(state);
}

/* It fills the open stage of progress. */
static hankel_status plan_usual_rule(transform_state *s)
{
    if (!integral_keep_factors(&s->whole))
        return HANKEL_NO_MEMORY;
    const rule_plan *plan = NULL;
    const hankel_status status =
        rule_plans_find(&s->choices.plans, s->choices.usual.rule, 1.0, &plan);
    if (status == HANKEL_OK)
        s->common.method = plan->method;
    return status;
}

static hankel_status transform_create(const hankel_problem *problem, task_state *state)
{
    transform_state *s = (transform_state *)state;
    if (!settle(s, problem) || !transform_plan_vectors(s, problem))
        return HANKEL_NO_MEMORY;
    return plan_usual_rule(s);
}

static void transform_forget(task_state *state)
{
    transform_state *s = (transform_state *)state;
    if (s) {
        rule_plans_destroy(&s->choices.plans);
        memory_free(s->whole.output_factors);
    }
    memory_free(s);
}

/* The sorted table, the frequencies and the taper are the base's. An order that runs once plans a
 * rule when a vector asks for it, unless the rule follows from the order before. */
static hankel_status transform_derive(const task_state *base, const hankel_problem *problem,
                                      bool computes, task_state **state)
{
    transform_state *before = (transform_state *)*state;
    transform_state *s = memory_array(1, sizeof *s);
    *state = (task_state *)s;
    hankel_status status = HANKEL_NO_MEMORY;
    if (s) {
        *s = *(const transform_state *)base;
        s->whole = integral_borrow(&s->whole, problem);
        status = chooser_borrow(&s->choices, &s->whole) ? HANKEL_OK : HANKEL_NO_MEMORY;
    }
    if (status == HANKEL_OK && computes)
        status = problem->executions > 1
                     ? plan_usual_rule(s)
                     : rule_plans_follow(&s->choices.plans, before ? &before->choices.plans : NULL);
    transform_forget((task_state *)before);
    return status;
}

static hankel_status transform_apply(const task_state *state, const double *in, double *out,
                                     size_t vectors)
{
    const transform_state *s = (const transform_state *)state;
    const bool is_fixed = chooser_is_linear(&s->choices) && s->choices.usual.status == HANKEL_OK;
    return transform_apply_with(s, is_fixed ? &s->choices.usual : NULL, in, out, vectors);
}

static hankel_status transform_transpose(const task_state *state, const double *in, double *out,
                                         size_t vectors)
{
    const transform_state *s = (const transform_state *)state;
    return chooser_is_linear(&s->choices)
               ? transform_transpose_with(s, &s->choices.usual, in, out, vectors)
               : HANKEL_NOT_LINEAR;
}

static hankel_status transform_rows(const task_state *state, row_taker *take, const void *context)
{
    const transform_state *s = (const transform_state *)state;
    return chooser_is_linear(&s->choices)
               ? transform_rows_with(s, &s->choices.usual, 1.0, take, context)
               : HANKEL_NOT_LINEAR;
}

static hankel_status transform_choose(const task_state *state, const double *in,
                                      hankel_choice *result)
{
    prepared p;
    const hankel_status status = transform_prepare((const transform_state *)state, in, &p);
    memory_free(p.copy);
    *result = (hankel_choice){p.chosen.rule->id, ends_describe(&p.chosen.tails[LOW_END]),
                              ends_describe(&p.chosen.tails[HIGH_END]), p.chosen.status};
    return status;
}

static void transform_coordinates(const task_state *state, double *coordinates)
{
    memcpy(coordinates, ((const transform_state *)state)->whole.at,
           state->outputs * sizeof *coordinates);
}

static void transform_explain(const task_state *state, explanation *text)
{
    const transform_state *s = (const transform_state *)state;
    const rule_plan *plan = s->choices.plans.made[s->choices.usual.rule->id];
    plan->kind->explain(plan, text);
    const double stored = integral_factor_bytes(&s->whole) + plan->stored_bytes;
    if (stored > 0.0) {
        explain_word(text, "whole_matrix", plan->core != plan ? "yes" : "no");
        explain_count(text, "other_stored_bytes", (size_t)stored);
    }
    explain_word(text, "rule", rule_words[s->choices.usual.rule->id]);
}

const task task_transform = {.has_units = true,
                             .state_bytes = sizeof(transform_state),
                             .fault = whole_fault,
                             .memory = transform_memory,
                             .create = transform_create,
                             .apply = transform_apply,
                             .transpose = transform_transpose,
                             .rows = transform_rows,
                             .audit = transform_audit,
                             .coordinates = transform_coordinates,
                             .explain = transform_explain,
                             .destroy = transform_destroy,
                             .judge = transform_judge,
                             .screen = transform_screen,
                             .choose = transform_choose,
                             .estimate = transform_estimate,
                             .deviation = transform_deviation,
                             .order_fault = transform_order_fault,
                             .derive = transform_derive,
                             .derived_memory = transform_derived_memory,
                             .forget = transform_forget};
