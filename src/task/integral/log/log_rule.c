/* Plans and applies the log rule. Sum b is complex: its real part is F where point b lies at the
 * filter's `low`, and its imaginary part F half a step lower in log k. */
#include "task/integral/log/log_rule.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "task/integral/frequencies.h"
#include "task/task.h"

#include <stdlib.h>

/* Half steps oversample the filter's band 1.54 times, and all but 3e-5 of its height 1.75 times.
 * This window's aliasing, times that height, stays below 2e-16. */
enum { WIDTH = 18 };
static const window_shape READER = {1.75, WIDTH};

/* A block spans at most this in log r. A result's rounding is relative to the g within two blocks
 * of its terms: about e^2.4 times too large for each unit of g's slope. */
#define MOST_BLOCK_SPAN 1.2

/* A filter of up to this many taps is cheap enough to take in blocks of a quarter of that span. */
enum { FEW_TAPS = 512 };

/* The correlator's share of an execution's time. */
#define SUMS_SHARE 0.6

#define READ_NANOSECONDS 20.0

static size_t tap_count(const filter *w)
{
    return size_min((size_t)((w->high - w->low) / w->step) + 2, w->length / 2);
}

static size_t block_of(const log_rule *rule)
{
    const filter *w = &rule->weights;
    const double span = tap_count(w) <= FEW_TAPS ? MOST_BLOCK_SPAN / 4.0 : MOST_BLOCK_SPAN;
    size_t block = 2;
    while (2.0 * (double)block * w->step <= span)
        block *= 2;
    return block;
}

/* In half steps from sum 0. */
static double place_of(const log_rule *rule, double k)
{
    return 2.0 * (rule->weights.low - log_rule_origin(rule, k)) / rule->weights.step;
}

/* Sets all the sizes. False when out of memory. */
static bool measure(log_rule *rule, const spline_table *table, const radial_kernel *kernel,
                    const sorted_list *k, int threads)
{
    *rule = (log_rule){
        .k = k, .zeros = frequencies_at_zero(k), .threads = threads, .simd = table->simd};
    if (!lattice_create(&rule->lattice, table))
        return false;
    rule->weights = filter_measure(kernel, rule->lattice.step.hi);
    if (rule->zeros < k->count) {
        const double reach = 0.5 * WIDTH + 1.0;
        const double last = ceil(0.5 * (place_of(rule, k->values[rule->zeros]) + reach));
        rule->first = (ptrdiff_t)floor(0.5 * (place_of(rule, k->values[k->count - 1]) - reach));
        rule->blocks = size_blocks((size_t)((ptrdiff_t)last - rule->first) + 1, block_of(rule));
    }
    return true;
}

double log_rule_memory(const spline_table *table, const radial_kernel *kernel, const sorted_list *k,
                       int threads)
{
    log_rule rule;
    double bytes = -1.0;
    if (measure(&rule, table, kernel, k, threads)) {
        const size_t block = block_of(&rule);
        const size_t segments = size_blocks(tap_count(&rule.weights), block);
        const double first = (double)rule.first;
        const double sums = (double)(rule.blocks * block);
        const double samples =
            fmax((double)rule.lattice.count, first + sums + (double)(segments * block)) -
            fmin(first, 0.0);
        /* Sampling the filter takes its taps and two complex arrays; FFTW's tables take another. */
        const double doubles = 7.0 * (double)rule.weights.length + samples + 2.0 * sums +
                               (double)(k->count + rule.lattice.knots);
        bytes = sizeof rule + doubles * sizeof(double) +
                (double)(rule.lattice.count * sizeof(scaled)) +
                correlator_memory(block, segments, rule.blocks, threads);
    }
    lattice_destroy(&rule.lattice);
    return bytes;
}

static bool create_sums(log_rule *rule)
{
    const filter *w = &rule->weights;
    double *taps = memory_doubles(w->length);
    bool made = taps && filter_sample(w, w->low - 0.5 * w->step, &READER, rule->threads, taps);
    for (size_t i = 0; made && i < w->length; i += 2) { /* the lower of two is the imaginary part */
        const double lower = taps[i];
        taps[i] = taps[i + 1];
        taps[i + 1] = lower;
    }
    made = made && !call_cancelled() &&
           correlator_create(&rule->sums, taps, tap_count(w), block_of(rule), rule->simd);
    memory_free(taps);
    return made;
}

static bool create_places(log_rule *rule)
{
    const size_t count = rule->k->count - rule->zeros;
    rule->places = memory_doubles(count);
    for (size_t i = 0; rule->places && i < count && !call_cancelled_at(i); i++)
        rule->places[i] =
            place_of(rule, rule->k->values[rule->zeros + i]) - 2.0 * (double)rule->first;
    return rule->places != NULL;
}

log_rule *log_rule_create(const spline_table *table, const radial_kernel *kernel,
                          const sorted_list *k, int threads)
{
    log_rule *rule = malloc(sizeof *rule);
    if (!rule)
        return NULL;
    const bool dropped = parallel_drop_if_cancelled(true);
    const bool made = measure(rule, table, kernel, k, threads) && !call_cancelled() &&
                      lattice_add_powers(&rule->lattice, kernel->power) && !call_cancelled() &&
                      filter_plan(&rule->weights) && create_sums(rule) && create_places(rule);
    parallel_drop_if_cancelled(dropped);
    if (!made || call_cancelled()) {
        log_rule_destroy(rule);
        return NULL;
    }
    window_fit(&rule->reader, READER);
    return rule;
}

void log_rule_destroy(log_rule *rule)
{
    if (!rule)
        return;
    lattice_destroy(&rule->lattice);
    filter_destroy(&rule->weights);
    correlator_destroy(&rule->sums);
    memory_free(rule->places);
    memory_free(rule);
}

bool log_rule_samples(const log_rule *rule, const double *values, const tail tails[BOTH_ENDS],
                      ptrdiff_t margin, log_samples *samples)
{
    const size_t used = rule->blocks ? (rule->blocks + rule->sums.segments) * rule->sums.block : 0;
    const ptrdiff_t count = (ptrdiff_t)rule->lattice.count;
    const ptrdiff_t end = rule->first + (ptrdiff_t)used;
    return log_samples_create(samples, &rule->lattice, rule->weights.kernel.power, values, tails,
                              (rule->first < 0 ? rule->first : 0) - margin,
                              (end > count ? end : count) + margin);
}

scaled log_rule_unit(const log_rule *rule, const log_samples *samples)
{
    return scaled_of_wide(wide_ldexp(rule->weights.kernel.unit, samples->exponent));
}

/* Adds the points below each sum's first tap. Each term of the filter's series weighs them
 * geometrically, so its total follows from that of the sum before. */
static void add_series(const log_rule *rule, const log_samples *g, double *sums)
{
    const filter *w = &rule->weights;
    double terms[FILTER_TERMS], real[FILTER_TERMS], imaginary[FILTER_TERMS];
    double totals[FILTER_TERMS], kept[FILTER_TERMS];
    filter_series(w, &READER, terms);
    for (size_t m = 0; m < FILTER_TERMS; m++) {
        const double exponent = w->kernel.order + 2.0 * (double)m;
        real[m] = terms[m] * exp(exponent * w->low);
        imaginary[m] = real[m] * exp(-0.5 * exponent * w->step);
        totals[m] = log_samples_below(g, exponent * w->step);
        kept[m] = exp(-exponent * w->step);
    }
    /* The first total may run over the whole table, so it is compensated. */
    const double lost = -expm1(-w->kernel.order * w->step);
    double excess = 0.0;
    const ptrdiff_t end = rule->first + (ptrdiff_t)(rule->blocks * rule->sums.block);
    for (ptrdiff_t b = g->first; b < end && !call_cancelled_at((size_t)(b - g->first)); b++) {
        if (b >= rule->first) {
            double real_part = 0.0;
            double imaginary_part = 0.0;
            for (size_t m = FILTER_TERMS; m-- > 0;) {
                real_part += real[m] * totals[m];
                imaginary_part += imaginary[m] * totals[m];
            }
            sums[2 * (b - rule->first)] += real_part;
            sums[2 * (b - rule->first) + 1] += imaginary_part;
        }
        const double value = *log_samples_at(g, b);
        const double change = (kept[0] * value - excess) - lost * totals[0];
        const double total = totals[0] + change;
        excess = (total - totals[0]) - change;
        totals[0] = total;
        for (size_t m = 1; m < FILTER_TERMS; m++)
            totals[m] = (totals[m] + value) * kept[m];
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
    const bool made = sums && correlator_apply(&rule->sums, log_samples_at(g, rule->first),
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

hankel_status log_rule_apply(const log_rule *rule, const double *values,
                             const tail tails[BOTH_ENDS], double *out)
{
    log_samples g;
    if (!log_rule_samples(rule, values, tails, 0, &g))
        return HANKEL_NO_MEMORY;
    read_job job = {rule, NULL, log_rule_unit(rule, &g), NULL};
    job.out = out;
    if (rule->zeros > 0) {
        const bool vanishes = rule->weights.kernel.order > 0.0;
        const double sum = vanishes ? 0.0 : rule->weights.step * log_samples_total(&g);
        for (size_t i = 0; i < rule->zeros; i++)
            put_result(&job, i, sum);
    }
    const bool dropped = parallel_drop_if_cancelled(true);
    const bool made = rule->blocks == 0 || apply_above_zero(job, &g);
    parallel_drop_if_cancelled(dropped);
    memory_free(g.values);
    return made ? HANKEL_OK : HANKEL_NO_MEMORY;
}

void log_rule_explain(const log_rule *rule, explanation *text)
{
    explain_count(text, "lattice_points", rule->lattice.count);
    explain_number(text, "lattice_step", rule->weights.step);
    explain_word(text, "interpolated", rule->lattice.places ? "yes" : "no");
    explain_count(text, "filter_taps", tap_count(&rule->weights));
    explain_count(text, "filter_block", rule->sums.block);
}
