/* Sends each vector of an integral to its own rule and tails, in either direction. */
#include "numeric/call.h"
#include "table/rule/log/row.h"
#include "table/rule/log/transpose.h"
#include "table/rule/responses.h"

static hankel_status apply_log(const integral *whole, const double *values, const choice *chosen,
                               double *out)
{
    const log_rule *rule = NULL;
    const hankel_status status = integral_log_rule(whole, &rule);
    if (status != HANKEL_OK)
        return status;
    return whole->problem.method == HANKEL_DIRECT
               ? log_rows_apply(rule, values, chosen->tails, out)
               : log_rule_apply(rule, values, chosen->tails, out);
}

/* For vectors that all have the first one's rule. */
static hankel_status apply_piecewise(const integral *whole, spline_fitter *fit,
                                     const double *values, const choice *choices, size_t vectors,
                                     double *out)
{
    const quadrature *q = NULL;
    hankel_status status = integral_quadrature(whole, choices->rule, &q);
    if (status == HANKEL_OK)
        status = quadrature_apply(q, fit, values, out, vectors);
    return status == HANKEL_OK ? responses_add(whole, values, choices, vectors, out) : status;
}

hankel_status integral_apply(const integral *whole, spline_fitter *fit, const double *values,
                             const choice *choices, size_t vectors, double *out)
{
    hankel_status status = HANKEL_OK;
    for (size_t first = 0, end = 1; status == HANKEL_OK && first < vectors; first = end++) {
        const hankel_rule rule = choices[first].rule;
        while (rule != HANKEL_LOG && end < vectors && choices[end].rule == rule)
            end++;
        const double *from = values + first * whole->curved.rows;
        double *to = out + first * whole->k.count;
        stage part;
        stage_open(&part, (double)(end - first) / (double)vectors);
        status = rule == HANKEL_LOG
                     ? apply_log(whole, from, choices + first, to)
                     : apply_piecewise(whole, fit, from, choices + first, end - first, to);
        stage_close(&part);
    }
    return status;
}

hankel_status integral_transpose(const integral *whole, const scaled *rows, const choice *chosen,
                                 size_t vectors, double *out)
{
    if (chosen->rule != HANKEL_LOG) {
        const quadrature *q = NULL;
        hankel_status status = integral_quadrature(whole, chosen->rule, &q);
        if (status == HANKEL_OK)
            status = quadrature_transpose(q, true, rows, out, vectors);
        return status == HANKEL_OK ? responses_transpose(whole, rows, chosen, vectors, out)
                                   : status;
    }
    const log_rule *rule = NULL;
    hankel_status status = integral_log_rule(whole, &rule);
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        stage part;
        stage_open(&part, 1.0 / (double)vectors);
        status = log_rule_transpose(rule, rows + v * whole->k.count, chosen->tails,
                                    out + v * whole->curved.rows);
        stage_close(&part);
    }
    return status;
}
