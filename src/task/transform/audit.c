/* Holds a transform against one that its rule sums directly at the audited rows. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "task/transform/transform.h"

#include <float.h>
#include <string.h>

typedef struct {
    const transform_state *s;
    task_audit *audit;
    integral rows; /* at the audited frequencies */
    double *extra; /* for each of those, sorted: the logarithm of what it may err by, beside the
                      tolerance times the norm */
    double *log_errors; /* the same of one part, without the power of k */
    double *values;     /* of each part, at the knots */
    const rule_plan *plans[TASK_MOST_PARTS];
} auditor;

static hankel_status audit_part(auditor *a, size_t part)
{
    const size_t count = a->audit->count;
    prepared p;
    hankel_status status = transform_prepare(a->s, a->audit->in + part * a->s->common.inputs, &p);
    if (status == HANKEL_OK)
        status = p.chosen.status;
    if (status == HANKEL_OK)
        status = rule_plans_find(&a->s->choices.plans, p.chosen.rule, 0.0, &a->plans[part]);
    for (size_t i = 0; i < count; i++)
        a->log_errors[i] = -INFINITY;
    double *reference = a->audit->errors + part * count;
    if (status == HANKEL_OK) {
        memcpy(a->values + part * a->rows.table.rows, p.values,
               a->rows.table.rows * sizeof(double));
        status = a->plans[part]->core->kind->audit(
            a->plans[part]->core,
            &(rule_audit){&a->rows, p.values, &p.chosen, reference, a->log_errors});
    }
    memory_free(p.copy);
    if (status != HANKEL_OK)
        return status;
    integral_weigh(&a->rows, reference);
    for (size_t i = 0; i < count; i++)
        a->extra[i] = log_of_sum(a->extra[i], a->log_errors[i] + integral_log_weight(&a->rows, i));
    return HANKEL_OK;
}

/* The integral of |f| r^P, for the parts whose rule's errors are relative to that. */
static hankel_status find_norm(const auditor *a, scaled *norm)
{
    const size_t parts = a->audit->parts;
    const size_t together = a->plans[0] == a->plans[parts - 1] ? parts : 1;
    hankel_status status = HANKEL_OK;
    *norm = scaled_of(0.0);
    for (size_t part = 0; status == HANKEL_OK && part < parts; part += together) {
        const rule_plan *plan = a->plans[part]->core;
        scaled own = {0.0, 0};
        if (plan->kind->norm)
            status = plan->kind->norm(plan, a->values + part * a->rows.table.rows, together, &own);
        *norm = scaled_add(*norm, own);
    }
    return status;
}

/* Each row's bound is the tolerance times the norm and the row's power of k, plus its `extra`. */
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
    const double log_rounding = log(DBL_EPSILON * fabs(a->s->common.added) + 2.0 * DBL_TRUE_MIN);
    for (size_t i = 0; i < audit->count; i++) {
        const double rest = exp(log_of_sum(a->extra[i], log_rounding) - log_tolerance - log_norm);
        const double own = log_quadrature > -INFINITY ? exp(integral_log_weight(&a->rows, i)) : 0.0;
        audit->weights[sorted_origin(&a->rows.k, i)] = own + rest;
    }
}

static hankel_status audit_parts(auditor *a)
{
    task_audit *audit = a->audit;
    hankel_status status = HANKEL_OK;
    for (size_t part = 0; status == HANKEL_OK && part < audit->parts; part++) {
        stage one;
        stage_open(&one, 1.0 / (double)audit->parts);
        status = audit_part(a, part);
        stage_close(&one);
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
    auditor a = {.s = s,
                 .audit = audit,
                 .log_errors = at,
                 .extra = at + audit->count,
                 .values = at + 2 * audit->count};
    for (size_t i = 0; i < audit->count; i++) {
        at[i] = s->whole.at[audit->rows[i]];
        a.extra[i] = -INFINITY;
    }
    const hankel_status status = integral_create_at(&a.rows, &s->whole, at, audit->count)
                                     ? audit_parts(&a)
                                     : HANKEL_NO_MEMORY;
    integral_destroy(&a.rows);
    memory_free(at);
    return status;
}
