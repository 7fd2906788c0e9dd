/* Plans the patches and end-point series of a division. */
#include "table/rule/piecewise/quadrature.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/piecewise/survey.h"

/* Rough shares of the time of planning. The Bessel sums take the rest. */
#define SURVEY_SHARE 0.2
#define PATCHES_SHARE 0.4
#define SERIES_SHARE 0.2

static hankel_status create_patches(quadrature *q, const survey *s)
{
    const size_t count = s->patches;
    const division *d = &q->division;
    q->patches = memory_zeroed(count + 1, sizeof *q->patches); /* one more, to try empty zones */
    gauss_rules *rules = memory_zeroed(1, sizeof *rules);
    hankel_status status = q->patches && rules ? HANKEL_OK : HANKEL_NO_MEMORY;
    zone zn = {0};
    for (bool is_top = true; status == HANKEL_OK && division_next_zone(d, &zn); is_top = false) {
        patch *p = &q->patches[q->patch_count];
        status =
            patch_create(p, d, &zn, is_top ? s->top_nodes : nodes_count(d, &zn), rules, s->group);
        q->patch_count += status != HANKEL_OK || p->nodes.count > 0;
        stage_advance(p->nodes.count > 0 ? PATCHES_SHARE / (double)count : 0.0);
    }
    memory_free(rules);
    return status;
}

static hankel_status create_series(quadrature *q, size_t group)
{
    const division *d = &q->division;
    q->series = memory_zeroed(d->levels, sizeof *q->series);
    bool allocated = q->series != NULL;
    for (size_t level = 1; allocated && level < d->levels; level++) {
        if (call_cancelled()) {
            return HANKEL_CANCELLED;
        }
        const ends_shape shape = ends_measure(d, level);
        if (shape.terms > ENDS_MOST_TERMS) {
            return HANKEL_UNSUPPORTED;
        }
        if (shape.count > 0) {
            allocated = ends_create(&q->series[q->series_count++], d, &shape, group);
        }
        stage_advance(SERIES_SHARE / (double)(d->levels - 1));
    }
    return allocated ? HANKEL_OK : HANKEL_NO_MEMORY;
}

/* The Bessel sums are numbered: first those of the patches, then those of the series. */
static size_t count_sums(const quadrature *q)
{
    return q->patch_count + ENDS_PARTS * q->series_count;
}

static subsum *sum_at(const quadrature *q, size_t index)
{
    if (index < q->patch_count) {
        return &q->patches[index].sum;
    }
    index -= q->patch_count;
    return &q->series[index / ENDS_PARTS].parts[index % ENDS_PARTS].sum;
}

static double bytes_wanted(const subsum *sum)
{
    return sum->spec.targets > 0 ? subsum_standard_bytes(sum->spec, sum->wanted) : 0.0;
}

/* Each sum's share is in proportion to what it would take with the whole limit. One that is planned
 * anew for each call is planned for that call alone. */
static void share_limit(quadrature *q, size_t count, const survey *s, size_t largest)
{
    double total = 0.0;
    for (size_t i = 0; i < count; i++) {
        total += bytes_wanted(sum_at(q, i));
    }
    for (size_t i = 0; total > 0.0 && i < count; i++) {
        subsum *sum = sum_at(q, i);
        sum->spec.memory_limit = s->sums_limit * (bytes_wanted(sum) / total);
        if (!s->keeps_all && i != largest) {
            sum->spec.executions = 1;
            sum->spec.keeps_values = false;
        }
    }
}

static hankel_status plan_sums(quadrature *q, const survey *s)
{
    const size_t count = count_sums(q);
    size_t largest = 0;
    for (size_t i = 1; i < count; i++) {
        if (subsum_entries(sum_at(q, i)) > subsum_entries(sum_at(q, largest))) {
            largest = i;
        }
    }
    share_limit(q, count, s, largest);
    hankel_status status = HANKEL_OK;
    for (size_t i = 0; status == HANKEL_OK && i < count; i++) {
        subsum *sum = sum_at(q, i);
        if (sum->spec.targets > 0 && (s->keeps_all || i == largest)) {
            status = call_cancelled() ? HANKEL_CANCELLED : subsum_keep(sum);
        }
        stage_advance((1.0 - SURVEY_SHARE - PATCHES_SHARE - SERIES_SHARE) / (double)count);
        if (i == largest) {
            q->largest = sum->kept;
        }
    }
    return status;
}

static hankel_status build(quadrature *q)
{
    const survey s = survey_of(&q->division);
    if (call_cancelled()) {
        return HANKEL_CANCELLED;
    }
    stage_advance(SURVEY_SHARE);
    q->scratch = s.scratch;
    if (!near_kernel_init(&q->near, q->division.kernel.bessel_order, q->division.near_reach)) {
        return HANKEL_UNSUPPORTED;
    }
    hankel_status status = create_patches(q, &s);
    if (status == HANKEL_OK) {
        status = create_series(q, s.group);
    }
    return status == HANKEL_OK ? plan_sums(q, &s) : status;
}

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

rule_cost quadrature_cost(const rule_job *job)
{
    spline_table table;
    const division d = divide(job, &table);
    const survey s = survey_of(&d);
    return (rule_cost){sizeof(quadrature) + s.bytes + responses_bytes(job), s.nanoseconds};
}

/* The bytes that the Bessel sums store, but for the largest, which explains its own. */
static double other_stored(const quadrature *q)
{
    double bytes = 0.0;
    for (size_t i = 0; i < count_sums(q); i++) {
        const engine *e = sum_at(q, i)->kept;
        bytes += e && e != q->largest ? engine_stored(e) : 0.0;
    }
    return bytes;
}

hankel_status quadrature_create(const rule_job *job, rule_plan **plan)
{
    quadrature *q = memory_zeroed(1, sizeof *q);
    *plan = (rule_plan *)q;
    if (!q) {
        return HANKEL_NO_MEMORY;
    }
    q->common = (rule_plan){job->usual.rule, job->whole, .core = *plan};
    q->fit = job->takes_parts ? NULL : spline_fit;
    q->division = divide(job, &q->table);
    responses_init(&q->tails, job);
    const hankel_status status = build(q);
    if (status == HANKEL_OK) {
        const hankel_method wanted = job->whole->method;
        q->common.method = q->largest              ? engine_method(q->largest)->id
                           : wanted == HANKEL_AUTO ? HANKEL_DIRECT
                                                   : wanted;
        q->common.stored_bytes = responses_bytes(job) + other_stored(q);
    }
    return status;
}

void quadrature_destroy(rule_plan *plan)
{
    quadrature *q = (quadrature *)plan;
    if (!q) {
        return;
    }
    responses_destroy(&q->tails);
    for (size_t i = 0; i < q->patch_count; i++) {
        patch_destroy(&q->patches[i]);
    }
    for (size_t i = 0; i < q->series_count; i++) {
        ends_destroy(&q->series[i]);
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
        end_count += q->series[i].shape.count;
    }
    if (q->largest) {
        engine_explain(q->largest, text);
    }
    explain_count(text, "quadrature_nodes", node_count);
    explain_count(text, "even_nodes", even_count);
    explain_count(text, "quadrature_regions", q->patch_count);
    explain_count(text, "series_end_points", end_count);
}
