/* The rules spline, linear and trapezoid: a quadrature of the curve, plus the tails' responses. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/curve/ringing.h"
#include "table/rule/piecewise/quadrature.h"
#include "table/rule/piecewise/survey.h"
#include "table/rule/responses.h"

/* A unit vector's spline swings on, by 0.27 a row. From r = 0, r^P lets those swings outweigh it
 * at most a few times up to this power. */
#define MOST_PLAIN_POWER 2.0

typedef struct {
    rule_plan common;
    spline_table table;
    spline_fitter *fit; /* NULL if the inputs are a spline's parts */
    quadrature *curve;
    responses tails;
} piecewise_plan;

/* Sets *table too, to which the division points. The sums get what memory the tails leave. */
static division divide(const rule_job *job, spline_table *table)
{
    *table = spline_table_view(&job->whole->table, job->usual.rule == &rule_spline);
    rule_job sums = *job;
    sums.work.memory_limit -= responses_bytes(job);
    division d;
    division_init(&d, table, &sums);
    return d;
}

static rule_cost piecewise_cost(const rule_job *job)
{
    spline_table table;
    const division d = divide(job, &table);
    const survey s = survey_of(&d);
    return (rule_cost){s.bytes + responses_bytes(job), s.nanoseconds};
}

static hankel_status piecewise_create(const rule_job *job, rule_plan **plan)
{
    piecewise_plan *p = memory_zeroed(1, sizeof *p);
    *plan = (rule_plan *)p;
    if (!p)
        return HANKEL_NO_MEMORY;
    p->common = (rule_plan){job->usual.rule, job->whole, .core = *plan};
    p->fit = job->takes_parts ? NULL : spline_fit;
    const division d = divide(job, &p->table);
    const hankel_status status = quadrature_create(&p->curve, &d);
    if (status != HANKEL_OK)
        return status;
    p->common.method = quadrature_method(p->curve);
    p->common.stored_bytes = responses_bytes(job) + quadrature_other_stored(p->curve);
    responses_init(&p->tails, job);
    return HANKEL_OK;
}

static void piecewise_destroy(rule_plan *plan)
{
    piecewise_plan *p = (piecewise_plan *)plan;
    if (p) {
        quadrature_destroy(p->curve);
        responses_destroy(&p->tails);
    }
    memory_free(p);
}

static void piecewise_explain(const rule_plan *plan, explanation *text)
{
    quadrature_explain(((const piecewise_plan *)plan)->curve, text);
}

static hankel_status piecewise_apply(const rule_plan *plan, const double *values,
                                     const choice *choices, size_t vectors, double *out)
{
    const piecewise_plan *p = (const piecewise_plan *)plan;
    const hankel_status status = quadrature_apply(p->curve, p->fit, values, out, vectors);
    return status == HANKEL_OK ? responses_add(&p->tails, values, choices, vectors, out) : status;
}

static hankel_status piecewise_transpose(const rule_plan *plan, const scaled *rows,
                                         const choice *chosen, size_t vectors, double *out)
{
    const piecewise_plan *p = (const piecewise_plan *)plan;
    const hankel_status status = quadrature_transpose(p->curve, p->fit != NULL, rows, out, vectors);
    return status == HANKEL_OK ? responses_transpose(&p->tails, rows, chosen, vectors, out)
                               : status;
}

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
    hankel_status status = piecewise_create(&job, &direct);
    stage_close(&unmetered);
    if (status == HANKEL_OK) {
        ((piecewise_plan *)direct)->fit = spline_verified_fit;
        status = piecewise_apply(direct, audit->values, audit->chosen, 1, audit->reference);
        responses_allow(&((piecewise_plan *)direct)->tails, audit);
    }
    piecewise_destroy(direct);
    return status;
}

static hankel_status piecewise_norm(const rule_plan *plan, const double *values, size_t parts,
                                    scaled *norm)
{
    return quadrature_norm(((const piecewise_plan *)plan)->curve, spline_verified_fit, values,
                           parts, norm);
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
    .adds_tails = true, .cost = piecewise_cost, .create = piecewise_create,                        \
    .destroy = piecewise_destroy, .explain = piecewise_explain, .apply = piecewise_apply,          \
    .transpose = piecewise_transpose, .audit = piecewise_audit, .norm = piecewise_norm

const rule_kind rule_spline = {HANKEL_SPLINE, PIECEWISE, .cancels = spline_cancels};
const rule_kind rule_linear = {HANKEL_LINEAR, PIECEWISE};
const rule_kind rule_trapezoid = {HANKEL_TRAPEZOID, PIECEWISE, .samples_origin = true};
