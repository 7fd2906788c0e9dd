/* The rules spline, linear and trapezoid: plans their patches and end-point series, and runs them.
 */
#include "table/rule/piecewise/quadrature.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/piecewise/residual.h"

/* Rough shares of the time of planning. The Bessel sums take the rest. */
#define DRAFT_SHARE 0.2
#define POINTS_SHARE 0.6

static hankel_status create_points(quadrature *q)
{
    const size_t steps = q->patch_count + q->series_count;
    gauss_rules *rules = memory_zeroed(1, sizeof *rules);
    hankel_status status = rules ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t i = 0; status == HANKEL_OK && i < steps; i++) {
        status = i < q->patch_count ? patch_create(&q->patches[i], &q->division, rules)
                                    : ends_create(&q->series[i - q->patch_count], &q->division);
        stage_advance(POINTS_SHARE / (double)steps);
    }
    memory_free(rules);
    return status;
}

static double entries_of(const subsum *s)
{
    return (double)s->spec.sources * (double)s->spec.targets;
}

static double bytes_wanted(const subsum *sum)
{
    return sum->spec.targets > 0 ? subsum_standard_bytes(sum->spec, sum->wanted) : 0.0;
}

/* Each sum's share of the memory limit is in proportion to what it would take with all of it. One
 * that is planned anew for each call is planned for that call alone. */
static hankel_status plan_sums(quadrature *q, bool keeps_none)
{
    const size_t count = quadrature_sums(q);
    const subsum *largest = NULL;
    double total = 0.0;
    for (size_t i = 0; i < count; i++) {
        const subsum *sum = quadrature_sum(q, i);
        total += bytes_wanted(sum);
        largest = !largest || entries_of(sum) > entries_of(largest) ? sum : largest;
    }
    hankel_status status = HANKEL_OK;
    for (size_t i = 0; status == HANKEL_OK && total > 0.0 && i < count; i++) {
        subsum *sum = quadrature_sum(q, i);
        sum->spec.memory_limit = q->sums_limit * (bytes_wanted(sum) / total);
        if (keeps_none || (!q->keeps_all && sum != largest)) {
            sum->spec.executions = 1;
            sum->spec.keeps_values = false;
        } else if (sum->spec.targets > 0) {
            status = call_cancelled() ? HANKEL_CANCELLED : subsum_keep(sum);
        }
        if (sum == largest) {
            q->largest = sum->kept; /* which explains what it stores by itself */
        } else if (sum->kept) {
            q->common.stored_bytes += engine_stored(sum->kept);
        }
        stage_advance((1.0 - DRAFT_SHARE - POINTS_SHARE) / (double)count);
    }
    return status;
}

static rule_cost quadrature_cost(const rule_job *job)
{
    quadrature q = {0};
    const rule_cost cost = quadrature_draft(&q, job);
    memory_free(q.patches);
    memory_free(q.series);
    return cost;
}

static hankel_status quadrature_create(const rule_job *job, rule_plan **plan)
{
    quadrature *q = memory_zeroed(1, sizeof *q);
    *plan = (rule_plan *)q;
    if (!q) {
        return HANKEL_NO_MEMORY;
    }
    q->common = (rule_plan){job->usual.rule, job->whole, .core = *plan,
                            .stored_bytes = responses_bytes(job)};
    q->fit = spline_fit;
    responses_init(&q->tails, job);
    if (quadrature_draft(q, job).bytes < 0.0 || call_cancelled()) {
        return call_cancelled() ? HANKEL_CANCELLED : HANKEL_NO_MEMORY;
    }
    stage_advance(DRAFT_SHARE);
    if (!near_kernel_init(&q->near, q->division.kernel.bessel_order, q->division.near_reach)) {
        return HANKEL_UNSUPPORTED;
    }
    hankel_status status = create_points(q);
    if (status == HANKEL_OK) {
        status = plan_sums(q, job->is_spare);
    }
    const hankel_method wanted = job->whole->method;
    q->common.method = q->largest              ? engine_method(q->largest)->id
                       : wanted == HANKEL_AUTO ? HANKEL_DIRECT
                                               : wanted;
    return status;
}

static void quadrature_destroy(rule_plan *plan)
{
    quadrature *q = (quadrature *)plan;
    if (!q) {
        return;
    }
    responses_destroy(&q->tails);
    for (size_t i = 0; i < quadrature_sums(q); i++) {
        engine_destroy(quadrature_sum(q, i)->kept);
    }
    for (size_t i = 0; i < q->patch_count; i++) {
        nodes_destroy(&q->patches[i].nodes);
    }
    for (size_t i = 0; i < q->series_count; i++) {
        memory_free(q->series[i].where);
        memory_free(q->series[i].powers);
    }
    memory_free(q->patches);
    memory_free(q->series);
    memory_free(q);
}

static void quadrature_explain(const rule_plan *plan, explanation *text)
{
    const quadrature *q = (const quadrature *)plan;
    size_t node_count = 0;
    size_t even_count = 0;
    size_t end_count = 0;
    for (size_t i = 0; i < q->patch_count; i++) {
        node_count += q->patches[i].nodes.count;
        even_count += q->patches[i].nodes.even ? q->patches[i].nodes.count : 0;
    }
    for (size_t i = 0; i < q->series_count; i++) {
        end_count += q->series[i].count;
    }
    if (q->largest) {
        engine_explain(q->largest, text);
    }
    explain_count(text, "quadrature_nodes", node_count);
    explain_count(text, "even_nodes", even_count);
    explain_count(text, "quadrature_regions", q->patch_count);
    explain_count(text, "series_end_points", end_count);
}

/* ---- Adds up the patches and end-point series of a quadrature, or their transposes. */

/* Roughly, to fit one row of one vector. */
#define ROW_NANOSECONDS 15.0

/* For each vector. The steps beside the fit are numbered: first the patches, then the series. */
static double step_nanoseconds(const quadrature *q, size_t step)
{
    if (step < q->patch_count) {
        return q->patches[step].nanoseconds + q->patches[step].sum.nanoseconds;
    }
    const ends *e = &q->series[step - q->patch_count];
    return e->nanoseconds + ENDS_PARTS * e->parts[0].sum.nanoseconds;
}

/* From `f` to `totals`; or, without `f`, from `rows` to `w`. */
static hankel_status run_steps(const quadrature *q, const splines *f, scaled *totals,
                               const scaled *rows, const spline_weights *w)
{
    const division *d = &q->division;
    const size_t steps = q->patch_count + q->series_count;
    const double fit = ROW_NANOSECONDS * (double)d->table.rows;
    double whole = fit;
    for (size_t i = 0; i < steps; i++) {
        whole += step_nanoseconds(q, i);
    }
    stage_advance(f ? fit / whole : 0.0);
    hankel_status status = HANKEL_OK;
    for (size_t i = 0; status == HANKEL_OK && i < steps; i++) {
        stage part;
        stage_open(&part, step_nanoseconds(q, i) / whole);
        status = i >= q->patch_count
                     ? ends_run(&q->series[i - q->patch_count], d, f, totals, rows, w)
                 : f ? patch_add(&q->patches[i], d, &q->near, f, totals)
                     : patch_transpose(&q->patches[i], d, &q->near, rows, w);
        stage_close(&part);
    }
    return status;
}

static hankel_status apply_group(const quadrature *q, const double *in, double *out, size_t vectors)
{
    const division *d = &q->division;
    splines f;
    if (!splines_create(&f, &d->table, q->fit, in, vectors)) {
        return HANKEL_NO_MEMORY;
    }
    scaled *totals = memory_zeroed(vectors * d->k.count, sizeof *totals);
    const hankel_status status = totals ? run_steps(q, &f, totals, NULL, NULL) : HANKEL_NO_MEMORY;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        for (size_t i = 0; i < d->k.count; i++) {
            out[v * d->k.count + sorted_origin(&d->k, i)] =
                scaled_value(totals[v * d->k.count + i], f.exponents[v]) + 0.0; /* no -0 */
        }
    }
    memory_free(totals);
    splines_destroy(&f);
    return status;
}

static hankel_status transpose_group(const quadrature *q, const scaled *rows, double *out,
                                     size_t vectors)
{
    const division *d = &q->division;
    spline_weights w;
    hankel_status status = spline_weights_create(&w, &d->table, vectors)
                               ? run_steps(q, NULL, NULL, rows, &w)
                               : HANKEL_NO_MEMORY;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        if (!spline_weights_finish(&w, v, scaled_of(1.0), out + v * d->table.rows)) {
            status = HANKEL_NO_MEMORY;
        }
    }
    memory_free(w.values);
    return status;
}

/* Takes as many vectors at a time as the scratch allows: forwards if there are `values`, and else
 * backwards from `rows`. */
static hankel_status run_groups(const quadrature *q, const double *values, const scaled *rows,
                                size_t vectors, double *out)
{
    const size_t group = memory_group(vectors, q->scratch);
    const size_t inputs = q->division.table.rows;
    const size_t outputs = q->division.k.count;
    hankel_status status = HANKEL_OK;
    for (size_t first = 0; status == HANKEL_OK && first < vectors; first += group) {
        const size_t count = size_min(group, vectors - first);
        stage part;
        stage_open(&part, (double)count / (double)vectors);
        status = values ? apply_group(q, values + first * inputs, out + first * outputs, count)
                        : transpose_group(q, rows + first * outputs, out + first * inputs, count);
        stage_close(&part);
    }
    return status;
}

static hankel_status quadrature_apply(const rule_plan *plan, const double *values,
                                      const choice *choices, size_t vectors, double *out)
{
    const quadrature *q = (const quadrature *)plan;
    const hankel_status status = run_groups(q, values, NULL, vectors, out);
    return status == HANKEL_OK ? responses_add(&q->tails, values, choices, vectors, out) : status;
}

static hankel_status quadrature_transpose(const rule_plan *plan, const scaled *rows,
                                          const choice *chosen, size_t vectors, double *out)
{
    const quadrature *q = (const quadrature *)plan;
    const hankel_status status = run_groups(q, NULL, rows, vectors, out);
    return status == HANKEL_OK ? responses_transpose(&q->tails, rows, chosen, vectors, out)
                               : status;
}

#define PIECEWISE                                                                                  \
    .adds_tails = true, .cost = quadrature_cost, .create = quadrature_create,                      \
    .destroy = quadrature_destroy, .explain = quadrature_explain, .apply = quadrature_apply,       \
    .transpose = quadrature_transpose, .rows = quadrature_rows, .audit = quadrature_audit,         \
    .norm = quadrature_norm

const rule_kind rule_spline = {HANKEL_SPLINE, PIECEWISE, .is_cubic = true,
                               .residual = spline_residual};
const rule_kind rule_linear = {HANKEL_LINEAR, PIECEWISE, .residual = linear_residual};
const rule_kind rule_trapezoid = {HANKEL_TRAPEZOID, PIECEWISE, .samples_origin = true,
                                  .residual = trapezoid_residual};
