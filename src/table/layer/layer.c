/* The layer as a rule: it gives each vector the layout that its tails ask for. */
#include "table/layer/layer.h"

#include "numeric/call.h"
#include "numeric/memory.h"

#include <string.h>

/* Of the matrix's rows, which are made together so that they share the cost of Bessel values. */
enum { MOST_ROWS_AT_ONCE = 48 };

static hankel_status make_layout(const void *request, void **made)
{
    layout *l = *made = memory_zeroed(1, sizeof *l);
    if (!l || layout_nodes(&((const layout_request *)request)->job) > LAYER_MOST_NODES)
        return HANKEL_NO_MEMORY;
    return layout_create(l, request, false);
}

static void destroy_layout(void *made)
{
    if (made)
        layout_destroy(made);
    memory_free(made);
}

/* Only the usual layout stores anything, so no result depends on what ran before. */
static hankel_status find_layout(const layer_plan *plan, size_t lift, double share,
                                 const layout **found)
{
    once_slot *slot = (once_slot *)&plan->layouts[lift];
    hankel_status status = HANKEL_OK;
    if (!*slot) {
        layout_request request = {plan->job, lift, &plan->basis, 1.0};
        if (lift != plan->usual_lift) {
            request.job.work.executions = 1;
            request.job.work.memory_limit = 0.0;
        }
        status = once_fill(slot, (once_recipe){make_layout, destroy_layout, &request, share});
    }
    *found = *slot;
    return status;
}

hankel_status layer_layout(const layer_plan *plan, const choice *chosen, const layout **found)
{
    return find_layout(plan, recipe_lift(plan->job.whole, chosen), 0.0, found);
}

static rule_cost layer_cost(const rule_job *job)
{
    if (layout_nodes(job) > LAYER_MOST_NODES) /* so it is never planned */
        return (rule_cost){0};
    panel basis;
    panel_init_nodes(&basis);
    const layout_request request = {*job, recipe_lift(job->whole, &job->usual), &basis, 1.0};
    layout draft;
    rule_cost cost = layout_create(&draft, &request, true) == HANKEL_OK
                         ? layout_cost(&draft, job)
                         : (rule_cost){.bytes = -1.0};
    layout_destroy(&draft);
    const double other =
        !job->has_all_tails && recipe_may_lift(&job->whole->kernel) ? cost.held_bytes : 0.0;
    cost.bytes += cost.bytes < 0.0 ? 0.0 : sizeof(layer_plan) + other;
    cost.held_bytes += sizeof(layer_plan) + other;
    return cost;
}

static const rule_plan *first_part(const layer_plan *plan)
{
    const layout *usual = plan->layouts[plan->usual_lift];
    return usual->parts[0].plans.made[plan->job.usual.rule->id];
}

static hankel_status layer_create(const rule_job *job, rule_plan **made)
{
    layer_plan *plan = memory_array(1, sizeof *plan);
    *made = (rule_plan *)plan;
    if (!plan)
        return HANKEL_NO_MEMORY;
    *plan = (layer_plan){{&rule_layer, job->whole, .core = &plan->common},
                         *job,
                         .usual_lift = recipe_lift(job->whole, &job->usual)};
    recipe_family family;
    if (job->whole->edges || recipe_means(&family, job->whole, 0, NULL, 0))
        panel_init(&plan->basis);
    const layout *usual;
    const hankel_status status = find_layout(plan, plan->usual_lift, 1.0, &usual);
    if (status != HANKEL_OK)
        return status;
    plan->common.method = first_part(plan)->method;
    if (usual->sum.terms[0].extra == 0.0)
        plan->common.inner = first_part(plan)->core;
    return HANKEL_OK;
}

static void layer_destroy(rule_plan *made)
{
    layer_plan *plan = (layer_plan *)made;
    for (size_t lift = 0; lift <= RECIPE_MOST_LIFT; lift++)
        destroy_layout(plan->layouts[lift]);
    memory_free(plan);
}

static void layer_explain(const rule_plan *made, explanation *text)
{
    const layer_plan *plan = (const layer_plan *)made;
    const layout *usual = plan->layouts[plan->usual_lift];
    first_part(plan)->kind->explain(first_part(plan), text);
    explain_count(text, "kernel_terms", usual->sum.count);
    explain_count(text, "kernel_nodes", layout_frequencies(usual)->count);
}

static size_t group_of(const layout *l, size_t vectors)
{
    return memory_group(vectors, 3 * layout_frequencies(l)->count + l->whole->table.rows);
}

static hankel_status apply_group(const layout *l, const double *values, const choice *choices,
                                 size_t vectors, double *out)
{
    const sorted_list *k = &l->whole->k;
    const size_t nodes = layout_frequencies(l)->count;
    double *sums = memory_doubles(vectors * nodes + k->count);
    if (!sums)
        return HANKEL_NO_MEMORY;
    double *sorted = sums + vectors * nodes;
    hankel_status status = layout_sum(l, values, choices, vectors, sums, NULL);
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        status = layout_average(l, &choices[v], sums + v * nodes, NULL, sorted, NULL);
        for (size_t i = 0; status == HANKEL_OK && i < k->count; i++)
            out[v * k->count + sorted_origin(k, i)] = sorted[i] + 0.0; /* no -0 */
    }
    memory_free(sums);
    return status;
}

static hankel_status layer_apply(const rule_plan *made, const double *values, const choice *choices,
                                 size_t vectors, double *out)
{
    const integral *whole = made->whole;
    hankel_status status = HANKEL_OK;
    for (size_t first = 0, end = 1; status == HANKEL_OK && first < vectors; first = end++) {
        const size_t lift = recipe_lift(whole, &choices[first]);
        const layout *l;
        status = find_layout((const layer_plan *)made, lift, 0.0, &l);
        if (status != HANKEL_OK)
            break;
        while (end < first + group_of(l, vectors - first) &&
               recipe_lift(whole, &choices[end]) == lift)
            end++;
        stage part;
        stage_open(&part, (double)(end - first) / (double)vectors);
        status = apply_group(l, values + first * whole->table.rows, choices + first, end - first,
                             out + first * whole->k.count);
        stage_close(&part);
    }
    return status;
}

static hankel_status layer_transpose(const rule_plan *made, const scaled *rows,
                                     const choice *chosen, size_t vectors, double *out)
{
    const integral *whole = made->whole;
    const layout *l;
    hankel_status status = layer_layout((const layer_plan *)made, chosen, &l);
    for (size_t first = 0, count = 0; status == HANKEL_OK && first < vectors; first += count) {
        count = group_of(l, vectors - first);
        stage part;
        stage_open(&part, (double)count / (double)vectors);
        status = layout_transpose(l, rows + first * whole->k.count, chosen, count,
                                  out + first * whole->table.rows);
        stage_close(&part);
    }
    return status;
}

/* Each row is the transpose of a unit vector. */
static hankel_status layer_rows(const rule_plan *made, const rule_rows *wanted)
{
    const sorted_list *k = &made->whole->k;
    const size_t knots = made->whole->table.rows;
    const size_t group = memory_group(size_min(k->count, MOST_ROWS_AT_ONCE), knots + 2 * k->count);
    scaled *units = memory_zeroed(group * k->count, sizeof *units);
    double *rows = memory_doubles(group * knots + wanted->spare);
    hankel_status status = units && rows ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t first = 0; status == HANKEL_OK && first < k->count; first += group) {
        const size_t count = size_min(group, k->count - first);
        for (size_t v = 0; v < count; v++)
            units[v * k->count + first + v] = scaled_of(wanted->height);
        stage part;
        stage_open(&part, (double)count / (double)k->count);
        status = layer_transpose(made, units, wanted->chosen, count, rows);
        stage_close(&part);
        status = call_cancelled() ? HANKEL_CANCELLED : status;
        for (size_t v = 0; status == HANKEL_OK && v < count; v++) {
            units[v * k->count + first + v] = scaled_of(0.0);
            status = wanted->take(wanted->context, sorted_origin(k, first + v), rows + v * knots,
                                  rows + group * knots);
        }
    }
    memory_free(units);
    memory_free(rows);
    return status;
}

const rule_kind rule_layer = {.cost = layer_cost,
                              .create = layer_create,
                              .destroy = layer_destroy,
                              .explain = layer_explain,
                              .apply = layer_apply,
                              .transpose = layer_transpose,
                              .rows = layer_rows,
                              .audit = layer_audit};
