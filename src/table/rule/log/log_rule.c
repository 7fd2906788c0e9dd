/* Applies the log rule, which plan.c makes. Sum b is complex: its real part is F where point b lies
 * at the filter's `low`, and its imaginary part F half a step lower in log k. */
#include "table/rule/log/log_rule.h"

#include "bessel/points.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

/* The correlator's share of an execution's time. */
#define SUMS_SHARE 0.6

#define READ_NANOSECONDS 20.0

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

log_series log_rule_series(const log_rule *rule)
{
    const filter *w = &rule->weights;
    log_series s = {.lost = -expm1(-w->kernel.order * w->step)};
    filter_series(w, &(window_shape){rule->reader.sigma, rule->reader.width}, s.real);
    for (size_t m = 0; m < FILTER_TERMS; m++) {
        const double exponent = w->kernel.order + 2.0 * (double)m;
        s.rate[m] = exponent * w->step;
        s.kept[m] = exp(-s.rate[m]);
        s.real[m] *= exp(exponent * w->low);
        s.imaginary[m] = s.real[m] * exp(-0.5 * s.rate[m]);
    }
    return s;
}

/* Adds the points below each sum's first tap. For each term of the series, a sum's total over those
 * points follows from the total of the sum before. */
static void add_series(const log_rule *rule, const log_samples *g, double *sums)
{
    const log_series s = log_rule_series(rule);
    if (rule->simd->largest(s.real, FILTER_TERMS) == 0.0)
        return; /* as at high orders */
    double totals[FILTER_TERMS];
    for (size_t m = 0; m < FILTER_TERMS; m++)
        totals[m] = log_samples_below(g, s.rate[m]);
    /* The first total may run over the whole table, so it is compensated. */
    double excess = 0.0;
    const ptrdiff_t end = rule->first + (ptrdiff_t)(rule->blocks * rule->sums.block);
    for (ptrdiff_t b = g->first; b < end && !call_cancelled_at((size_t)(b - g->first)); b++) {
        if (b >= rule->first) {
            double real_part = 0.0;
            double imaginary_part = 0.0;
            for (size_t m = FILTER_TERMS; m-- > 0;) {
                real_part += s.real[m] * totals[m];
                imaginary_part += s.imaginary[m] * totals[m];
            }
            sums[2 * (b - rule->first)] += real_part;
            sums[2 * (b - rule->first) + 1] += imaginary_part;
        }
        const double value = *log_samples_at(g, b);
        const double change = (s.kept[0] * value - excess) - s.lost * totals[0];
        const double total = totals[0] + change;
        excess = (total - totals[0]) - change;
        totals[0] = total;
        for (size_t m = 1; m < FILTER_TERMS; m++)
            totals[m] = (totals[m] + value) * s.kept[m];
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

static bool apply_above_zero(read_job job, const log_samples *g)
{
    const log_rule *rule = job.rule;
    double *sums = memory_doubles(2 * rule->blocks * rule->sums.block);
    stage part;
    stage_open(&part, SUMS_SHARE);
    const bool made = sums && correlator_run(&rule->sums, false, log_samples_at(g, rule->first),
                                             rule->blocks, rule->threads, sums);
    stage_close(&part);
    if (made && !call_cancelled()) {
        const size_t count = rule->k->count - rule->zeros;
        add_series(rule, g, sums);
        job.sums = sums;
        parallel_for_metered(size_blocks(count, RUN_LENGTH),
                             parallel_worth(rule->threads, READ_NANOSECONDS * (double)count),
                             read_run, &job, 1.0 - SUMS_SHARE);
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
