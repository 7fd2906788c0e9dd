/* The rules spline, linear and trapezoid: their audit, and their tables of members. */
#include "numeric/call.h"
#include "table/rule/piecewise/quadrature.h"
#include "table/rule/piecewise/residual.h"

/* The reference has a verified fit and a quadrature of its own, so that the audit covers the spline
 * and the choice of nodes too. */
static hankel_status piecewise_audit(const rule_plan *plan, const rule_audit *audit)
{
    integral rows = *audit->rows;
    rows.method = HANKEL_DIRECT;
    rule_job job = {.whole = &rows, .usual.rule = plan->kind, .work = rows.work};
    job.work.epsilon = HANKEL_MIN_EPSILON;
    job.work.vector_count = job.work.executions = 1;
    job.work.memory_limit = 0.0;
    rule_plan *direct = NULL;
    stage unmetered;
    stage_open(&unmetered, 0.0);
    hankel_status status = quadrature_create(&job, &direct);
    stage_close(&unmetered);
    if (status == HANKEL_OK) {
        ((quadrature *)direct)->fit = spline_verified_fit;
        status = quadrature_apply(direct, audit->values, audit->chosen, 1, audit->reference);
        responses_allow(&((quadrature *)direct)->tails, audit);
    }
    quadrature_destroy(direct);
    return status;
}

#define PIECEWISE                                                                                  \
    .adds_tails = true, .cost = quadrature_cost, .create = quadrature_create,                      \
    .destroy = quadrature_destroy, .explain = quadrature_explain, .apply = quadrature_apply,       \
    .transpose = quadrature_transpose, .audit = piecewise_audit, .norm = quadrature_norm

const rule_kind rule_spline = {HANKEL_SPLINE, PIECEWISE, .is_cubic = true,
                               .residual = spline_residual};
const rule_kind rule_linear = {HANKEL_LINEAR, PIECEWISE, .residual = linear_residual};
const rule_kind rule_trapezoid = {HANKEL_TRAPEZOID, PIECEWISE, .samples_origin = true,
                                  .residual = trapezoid_residual};
