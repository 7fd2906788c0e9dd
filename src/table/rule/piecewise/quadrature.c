/* Plans the patches and end-point series of a division. */
#include "table/rule/piecewise/quadrature.h"

#include "numeric/call.h"
#include "numeric/memory.h"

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
static hankel_status plan_sums(quadrature *q)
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
        if (!q->keeps_all && sum != largest) {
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

rule_cost quadrature_cost(const rule_job *job)
{
    quadrature q = {0};
    const rule_cost cost = quadrature_draft(&q, job);
    memory_free(q.patches);
    memory_free(q.series);
    return cost;
}

hankel_status quadrature_create(const rule_job *job, rule_plan **plan)
{
    quadrature *q = memory_zeroed(1, sizeof *q);
    *plan = (rule_plan *)q;
    if (!q) {
        return HANKEL_NO_MEMORY;
    }
    q->common = (rule_plan){job->usual.rule, job->whole, .core = *plan,
                            .stored_bytes = responses_bytes(job)};
    q->fit = job->takes_parts ? NULL : spline_fit;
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
        status = plan_sums(q);
    }
    const hankel_method wanted = job->whole->method;
    q->common.method = q->largest              ? engine_method(q->largest)->id
                       : wanted == HANKEL_AUTO ? HANKEL_DIRECT
                                               : wanted;
    return status;
}

void quadrature_destroy(rule_plan *plan)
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

void quadrature_explain(const rule_plan *plan, explanation *text)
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
