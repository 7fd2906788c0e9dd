/* Holds a transform against one that is summed directly at the audited rows. The piecewise rules
 * get a verified fit and a quadrature of their own, so that the audit covers the spline and the
 * choice of nodes too. The log rule gets a filter that is sampled for each row. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/error/end_doubt.h"
#include "table/rule/log/row.h"
#include "task/transform/transform.h"

#include <float.h>
#include <string.h>

typedef struct {
    const transform_state *s;
    task_audit *audit;
    integral rows;  /* at the audited frequencies */
    double *extra;  /* for each: the logarithm of what it may err by, beside the quadrature */
    double *values; /* of each part, at the knots */
    choice chosen[TASK_MOST_PARTS];
} auditor;

static void allow(const auditor *a, size_t index, double log_error)
{
    double *extra = &a->extra[sorted_origin(&a->rows.k, index)];
    *extra = log_of_sum(*extra, log_error + integral_log_weight(&a->rows, index));
}

static hankel_status audit_log_rule(const auditor *a, size_t part, double *reference)
{
    const log_rule *rule = NULL;
    hankel_status status = integral_log_rule(&a->s->whole, &rule);
    log_samples g = {0};
    if (status == HANKEL_OK && !log_rule_samples(rule, a->values + part * a->rows.curved.rows,
                                                 a->chosen[part].tails, 0, &g))
        status = HANKEL_NO_MEMORY;
    for (size_t i = 0; status == HANKEL_OK && i < a->audit->count; i++) {
        double log_norm = 0.0;
        if (!log_row_sum(rule, &g, a->rows.k.values[i], &reference[sorted_origin(&a->rows.k, i)],
                         &log_norm))
            status = HANKEL_NO_MEMORY;
        allow(a, i, log_norm + log(fmax(log_row_tolerance(rule), a->s->common.tolerance)));
        stage_advance(1.0 / (double)a->audit->count);
        if (call_cancelled())
            status = HANKEL_CANCELLED;
    }
    memory_free(g.values);
    return status;
}

static hankel_status audit_piecewise(const auditor *a, size_t part, double *reference)
{
    const double *values = a->values + part * a->rows.curved.rows;
    const choice *chosen = &a->chosen[part];
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t term = 0; term < chosen->tails[end].terms; term++) {
            const end_doubt size =
                end_doubt_of_term(&a->rows, values, &chosen->tails[end], end, term);
            for (size_t i = 0; i < a->audit->count; i++)
                allow(a, i,
                      end_doubt_log(&size, &a->rows.kernel, log(a->rows.k.values[i])) +
                          a->rows.kernel.log_unit + log(TAIL_TOLERANCE));
        }
    }
    return integral_apply(&a->rows, spline_verified_fit, values, chosen, 1, reference);
}

/* The integral of |f| r^P, for the parts that a quadrature took. */
static hankel_status find_norm(const auditor *a, scaled *norm)
{
    const size_t parts = a->audit->parts;
    const size_t together = a->chosen[0].rule == a->chosen[parts - 1].rule ? parts : 1;
    hankel_status status = HANKEL_OK;
    *norm = scaled_of(0.0);
    for (size_t part = 0; status == HANKEL_OK && part < parts; part += together) {
        if (a->chosen[part].rule == HANKEL_LOG)
            continue;
        const quadrature *q = NULL;
        scaled own = {0.0, 0};
        status = integral_quadrature(&a->s->whole, a->chosen[part].rule, &q);
        if (status == HANKEL_OK)
            status = quadrature_norm(q, spline_verified_fit, a->values + part * a->rows.curved.rows,
                                     together, &own);
        *norm = scaled_add(*norm, own);
    }
    return status;
}

/* Each row's bound is the norm's share, times its power of k, plus its extra. */
static void set_bounds(const auditor *a, scaled norm)
{
    task_audit *audit = a->audit;
    const double log_tolerance = log(a->s->common.tolerance);
    const double log_quadrature = scaled_log(norm);
    if (norm.mantissa == 0.0) {
        double largest = -INFINITY;
        for (size_t i = 0; i < audit->count; i++)
            largest = fmax(largest, a->extra[i] - log_tolerance);
        if (isfinite(largest))
            norm = scaled_of_wide(wide_exp(dd_of(largest)));
    }
    task_audit_restate(audit, scaled_of(1.0), norm, scaled_of(DBL_MIN));
    if (audit->l1_norm == 0.0)
        return;
    const double log_norm = scaled_log((scaled){audit->l1_norm, audit->exponent});
    /* Adding the constant rounds the result, and so does underflow. */
    const double log_rounding = log(DBL_EPSILON * fabs(a->rows.problem.add) + 2.0 * DBL_TRUE_MIN);
    for (size_t i = 0; i < audit->count; i++) {
        const size_t row = sorted_origin(&a->rows.k, i);
        const double rest = exp(log_of_sum(a->extra[row], log_rounding) - log_tolerance - log_norm);
        const double own = log_quadrature > -INFINITY ? exp(integral_log_weight(&a->rows, i)) : 0.0;
        audit->weights[row] = own + rest;
    }
}

static hankel_status audit_parts(auditor *a)
{
    task_audit *audit = a->audit;
    const size_t knots = a->rows.curved.rows;
    hankel_status status = HANKEL_OK;
    for (size_t part = 0; status == HANKEL_OK && part < audit->parts; part++) {
        prepared p;
        status = transform_prepare(a->s, audit->in + part * a->s->common.inputs, &p);
        if (status == HANKEL_OK) {
            memcpy(a->values + part * knots, p.values, knots * sizeof *p.values);
            a->chosen[part] = p.chosen;
            status = p.chosen.status;
        }
        memory_free(p.copy);
        double *reference = audit->errors + part * audit->count;
        stage one;
        stage_open(&one, 1.0 / (double)audit->parts);
        if (status == HANKEL_OK)
            status = (p.chosen.rule == HANKEL_LOG ? audit_log_rule : audit_piecewise)(a, part,
                                                                                      reference);
        stage_close(&one);
        if (status == HANKEL_OK)
            integral_weigh(&a->rows, reference);
    }
    scaled norm;
    if (status == HANKEL_OK)
        status = find_norm(a, &norm);
    if (status == HANKEL_OK) {
        task_compare(&a->s->common, audit);
        set_bounds(a, norm);
    }
    return status;
}

hankel_status transform_audit(const task_state *state, task_audit *audit)
{
    const transform_state *s = (const transform_state *)state;
    double *at = memory_doubles(2 * audit->count + audit->parts * s->table.knots.count);
    if (!at)
        return HANKEL_NO_MEMORY;
    auditor a = {
        .s = s, .audit = audit, .extra = at + audit->count, .values = at + 2 * audit->count};
    for (size_t i = 0; i < audit->count; i++) {
        at[i] = s->at[audit->rows[i]];
        a.extra[i] = -INFINITY;
    }
    hankel_problem problem = s->whole.problem;
    problem.at = at;
    problem.at_count = audit->count;
    problem.method = HANKEL_DIRECT;
    problem.epsilon = HANKEL_MIN_EPSILON;
    problem.columns = 1;
    const hankel_status status =
        integral_create(&a.rows, &s->table, &problem) ? audit_parts(&a) : HANKEL_NO_MEMORY;
    integral_destroy(&a.rows);
    memory_free(at);
    return status;
}
