/* The log rule as a rule: what it refuses, and its results as the filter's part plus the responses
 * of hard edges and of the tails beyond them. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/log/log_rule.h"

/* The log rule's sums span the frequencies and the filter at the lattice's step. This keeps the
 * step above 1e-11 for a table of any size, and the places of the sums exact. */
#define LEAST_LOG_RANGE 1e-2

static const char *log_fault(const spline_table *table)
{
    const double *x = table->knots.values;
    const size_t first = x[0] == 0.0;
    if (table->jumps > 0) {
        return "the log rule cannot take a jump: the rules spline and linear can";
    }
    if (table->knots.count - first < LATTICE_LEAST_ROWS) {
        return "the table is too short for the log rule, which needs at least four rows above r = "
               "0";
    }
    if (x[table->knots.count - 1] < (1.0 + LEAST_LOG_RANGE) * x[first]) {
        return "the table is too short for the log rule: its last r must be 1% above its first";
    }
    return NULL;
}

/* The filter's part of one vector's results: for an audit's rows if there is one. */
static hankel_status filter_vector(const log_rule *rule, const double *values, const log_ends *ends,
                                   const rule_audit *audit, double *out)
{
    log_samples g = log_rule_points(rule, ends);
    if (!log_samples_fill(&g, &rule->lattice, &rule->edges, values))
        return HANKEL_NO_MEMORY;
    const hankel_status status =
        audit ? log_rows_apply(rule, &audit->rows->k, &g, out, audit->log_errors)
        : rule->common.method == HANKEL_DIRECT ? log_rows_apply(rule, rule->k, &g, out, NULL)
                                               : log_rule_apply(rule, &g, out);
    memory_free(g.values);
    return status;
}

static hankel_status log_apply(const rule_plan *plan, const double *values, const choice *choices,
                               size_t vectors, double *out)
{
    const log_rule *rule = (const log_rule *)plan;
    choice *exact = memory_array(2 * vectors, sizeof *exact);
    if (!exact)
        return HANKEL_NO_MEMORY;
    choice *edges = exact + vectors;
    hankel_status status = HANKEL_OK;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        const double *own = values + v * plan->whole->table.rows;
        const log_ends ends = log_rule_ends(rule, &choices[v], own);
        exact[v] = ends.exact;
        edges[v] = ends.edges;
        stage part;
        stage_open(&part, 1.0 / (double)vectors);
        status = filter_vector(rule, own, &ends, NULL, out + v * rule->k->count);
        stage_close(&part);
    }
    if (status == HANKEL_OK)
        status = responses_add(&rule->of_edges, values, edges, vectors, out);
    if (status == HANKEL_OK)
        status = responses_add(&rule->of_tails, values, exact, vectors, out);
    memory_free(exact);
    return status;
}

static hankel_status log_transpose(const rule_plan *plan, const scaled *rows, const choice *chosen,
                                   size_t vectors, double *out)
{
    const log_rule *rule = (const log_rule *)plan;
    const log_ends ends = log_rule_ends(rule, chosen, NULL);
    hankel_status status = HANKEL_OK;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        stage part;
        stage_open(&part, 1.0 / (double)vectors);
        status = log_rule_transpose(rule, rows + v * rule->k->count, &ends,
                                    out + v * plan->whole->table.rows);
        stage_close(&part);
    }
    if (status == HANKEL_OK)
        status = responses_transpose(&rule->of_edges, rows, &ends.edges, vectors, out);
    if (status == HANKEL_OK)
        status = responses_transpose(&rule->of_tails, rows, &ends.exact, vectors, out);
    return status;
}

static hankel_status log_audit(const rule_plan *plan, const rule_audit *audit)
{
    const log_rule *rule = (const log_rule *)plan;
    const log_ends ends = log_rule_ends(rule, audit->chosen, audit->values);
    responses of_tails, of_edges;
    log_rule_responses(rule, &(rule_job){.whole = audit->rows}, &of_tails, &of_edges);
    hankel_status status = filter_vector(rule, audit->values, &ends, audit, audit->reference);
    if (status == HANKEL_OK)
        status = responses_add(&of_edges, audit->values, &ends.edges, 1, audit->reference);
    if (status == HANKEL_OK)
        status = responses_add(&of_tails, audit->values, &ends.exact, 1, audit->reference);
    rule_audit exact = *audit;
    exact.chosen = &ends.exact;
    responses_allow(&of_tails, &exact);
    log_edges_allow(&ends, &rule->weights, audit);
    responses_destroy(&of_tails);
    responses_destroy(&of_edges);
    return status;
}

const rule_kind rule_log = {.id = HANKEL_LOG,
                            .skips_origin = true,
                            .is_filter = true,
                            .fault = log_fault,
                            .cost = log_rule_cost,
                            .create = log_rule_create,
                            .follow = log_rule_follow,
                            .destroy = log_rule_destroy,
                            .explain = log_rule_explain,
                            .apply = log_apply,
                            .transpose = log_transpose,
                            .residual = log_rule_residual,
                            .rows = log_rule_rows,
                            .audit = log_audit};
