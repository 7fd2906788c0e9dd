/* Applies the log rule, which plan.c makes. */
#include "table/rule/log/log_rule.h"

#include "bessel/points.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <string.h>

/* The correlator's share of an execution's time. */
#define SUMS_SHARE 0.6

log_samples log_rule_points(const log_rule *rule, const log_ends *ends)
{
    const size_t used = rule->blocks ? (rule->blocks + rule->sums.segments) * rule->sums.block : 0;
    const ptrdiff_t count = (ptrdiff_t)rule->lattice.count;
    const ptrdiff_t end = rule->first + (ptrdiff_t)used;
    log_samples samples = {.first = rule->first < 0 ? rule->first : 0,
                           .end = end > count ? end : count};
    log_samples_list(&samples, &rule->lattice, &rule->edges, ends);
    return samples;
}

scaled log_rule_unit(const log_rule *rule, const log_samples *samples)
{
    return scaled_of_wide(wide_ldexp(rule->weights.kernel.unit, samples->exponent));
}

/* Adds the points below each sum's first tap. */
static void add_series(const log_rule *rule, const log_samples *g, double *sums)
{
    if (rule->series->from_totals[0][0] == 0.0)
        return; /* as at high orders */
    double below[FILTER_TERMS];
    for (size_t m = 0; m < FILTER_TERMS; m++)
        below[m] = log_samples_below(g, log_rule_rate(rule, m));
    rule->simd->look_back(rule->series, g->values, (size_t)(rule->first - g->first), below, NULL);
    const size_t count = rule->blocks * rule->sums.block;
    for (size_t which = 0; which < rule->sums.filters; which++) {
        double totals[FILTER_TERMS];
        memcpy(totals, below, sizeof totals);
        rule->simd->look_back(&rule->series[which], log_samples_at(g, rule->first), count, totals,
                              sums + which * count);
    }
}

typedef struct {
    const log_rule *rule;
    const double *sums;
    scaled unit;
    double *out;
} read_job;

static inline void put_result(const read_job *job, size_t index, double sum)
{
    job->out[sorted_origin(job->rule->k, index)] = scaled_times(job->unit, sum) + 0.0; /* no -0 */
}

static void read_run(const void *context, size_t run, size_t thread)
{
    (void)thread;
    const read_job *job = context;
    const log_rule *rule = job->rule;
    const size_t first = run * RUN_LENGTH;
    const points places = points_listed(rule->places, NULL, rule->k->count - rule->zeros);
    point_run x;
    points_read_run(&places, first, &x);
    _Alignas(64) double values[RUN_LENGTH];
    rule->simd->interpolate(&rule->reader, job->sums, &x, values);
    for (size_t i = 0; i < x.count; i++)
        put_result(job, rule->zeros + first + i, values[i]);
}

/* Each frequency is a sum. */
static void pick_sums(const read_job *job)
{
    const log_rule *rule = job->rule;
    const size_t count = rule->k->count - rule->zeros;
    if (rule->k->origin || job->unit.exponent != 0) {
        for (size_t i = 0; i < count; i++)
            put_result(job, rule->zeros + i, job->sums[(ptrdiff_t)rule->places[i]]);
        return;
    }
    double *out = job->out + rule->zeros;
    for (size_t i = 0; i < count; i++)
        out[i] = job->sums[(ptrdiff_t)rule->places[i]];
    rule->simd->scale(out, NULL, job->unit.mantissa, count, out);
}

/* Reads the two filters' sums, which it first merges. False when out of memory. */
static bool read_sums(read_job job)
{
    const log_rule *rule = job.rule;
    const size_t sums = rule->blocks * rule->sums.block, count = rule->k->count - rule->zeros;
    double *merged = memory_doubles(2 * sums);
    if (!merged)
        return false;
    rule->simd->join(job.sums, job.sums + sums, 1.0, sums, merged);
    job.sums = merged;
    parallel_for_metered(size_blocks(count, RUN_LENGTH),
                         parallel_worth(rule->threads, READ_NANOSECONDS * (double)count), read_run,
                         &job, 1.0 - SUMS_SHARE);
    memory_free(merged);
    return true;
}

static bool apply_above_zero(read_job job, const log_samples *g)
{
    const log_rule *rule = job.rule;
    double *sums = memory_doubles(rule->sums.filters * rule->blocks * rule->sums.block);
    stage part;
    stage_open(&part, SUMS_SHARE);
    bool made = sums && correlator_run(&rule->sums, log_samples_at(g, rule->first), rule->blocks,
                                       rule->threads, sums);
    stage_close(&part);
    if (made && !call_cancelled()) {
        add_series(rule, g, sums);
        job.sums = sums;
        if (rule->sums.filters == 1)
            pick_sums(&job);
        else
            made = read_sums(job);
    }
    memory_free(sums);
    return made;
}

hankel_status log_rule_apply(const log_rule *rule, const log_samples *g, double *out)
{
    read_job job = {rule, NULL, log_rule_unit(rule, g), NULL};
    job.out = out;
    if (rule->zeros > 0) {
        const bool vanishes = rule->weights.kernel.order > 0.0;
        const double sum = vanishes ? 0.0 : rule->weights.step * log_samples_total(g);
        for (size_t i = 0; i < rule->zeros; i++)
            put_result(&job, i, sum);
    }
    const bool dropped = parallel_drop_if_cancelled(true);
    const bool made = rule->blocks == 0 || apply_above_zero(job, g);
    parallel_drop_if_cancelled(dropped);
    return made ? HANKEL_OK : HANKEL_NO_MEMORY;
}
