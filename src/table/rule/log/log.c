/* The log rule as a rule: what it refuses, and its vectors one by one. */
#include "numeric/call.h"
#include "table/rule/log/row.h"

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

static hankel_status log_apply(const rule_plan *plan, const double *values, const choice *choices,
                               size_t vectors, double *out)
{
    const log_rule *rule = (const log_rule *)plan;
    hankel_status status = HANKEL_OK;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        stage part;
        stage_open(&part, 1.0 / (double)vectors);
        status = plan->method == HANKEL_DIRECT
                     ? log_rows_apply(rule, rule->k, values, choices[v].tails, out, NULL)
                     : log_rule_apply(rule, values, choices[v].tails, out);
        stage_close(&part);
        values += plan->whole->table.rows;
        out += rule->k->count;
    }
    return status;
}

static hankel_status log_transpose(const rule_plan *plan, const scaled *rows, const choice *chosen,
                                   size_t vectors, double *out)
{
    const log_rule *rule = (const log_rule *)plan;
    hankel_status status = HANKEL_OK;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        stage part;
        stage_open(&part, 1.0 / (double)vectors);
        status = log_rule_transpose(rule, rows + v * rule->k->count, chosen->tails,
                                    out + v * plan->whole->table.rows);
        stage_close(&part);
    }
    return status;
}

static hankel_status log_audit(const rule_plan *plan, const rule_audit *audit)
{
    return log_rows_apply((const log_rule *)plan, &audit->rows->k, audit->values,
                          audit->chosen->tails, audit->reference, audit->log_errors);
}

const rule_kind rule_log = {.id = HANKEL_LOG,
                            .skips_origin = true,
                            .fault = log_fault,
                            .cost = log_rule_cost,
                            .create = log_rule_create,
                            .follow = log_rule_follow,
                            .destroy = log_rule_destroy,
                            .explain = log_rule_explain,
                            .apply = log_apply,
                            .transpose = log_transpose,
                            .audit = log_audit};
