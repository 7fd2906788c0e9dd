/* The rules spline, linear and trapezoid: their audit, and their tables of members. */
#include "numeric/call.h"
#include "table/curve/ringing.h"
#include "table/rule/piecewise/quadrature.h"

/* A unit vector's spline swings on, by 0.27 a row. From r = 0, r^P lets those swings outweigh it
 * at most a few times up to this power. */
#define MOST_PLAIN_POWER 2.0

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

static bool spline_cancels(const integral *whole)
{
    const double *x = whole->table.knots.values;
    const double power = fabs(whole->kernel.power);
    const r_range inside = integral_in_table(whole);
    return inside.from > x[0] || inside.to < x[whole->table.rows - 1] ||
           (power > MOST_PLAIN_POWER && x[0] < power * (x[1] - x[0])) ||
           ringing_is_possible(&whole->table, power);
}

#define PIECEWISE                                                                                  \
    .adds_tails = true, .cost = quadrature_cost, .create = quadrature_create,                      \
    .destroy = quadrature_destroy, .explain = quadrature_explain, .apply = quadrature_apply,       \
    .transpose = quadrature_transpose, .audit = piecewise_audit, .norm = quadrature_norm

const rule_kind rule_spline = {HANKEL_SPLINE, PIECEWISE, .cancels = spline_cancels};
const rule_kind rule_linear = {HANKEL_LINEAR, PIECEWISE};
const rule_kind rule_trapezoid = {HANKEL_TRAPEZOID, PIECEWISE, .samples_origin = true};
