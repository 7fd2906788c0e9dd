/* Plans the log rule: for one order, or for one after another. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/frequencies.h"
#include "table/rule/log/log_rule.h"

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

static size_t block_of(const log_rule *rule)
{
    const filter *w = &rule->weights;
    const double span = w->taps <= FEW_TAPS ? MOST_BLOCK_SPAN / 4.0 : MOST_BLOCK_SPAN;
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

/* What does not depend on the order, but for the lattice's powers. False when out of memory. */
static bool begin(log_rule *rule, const spline_table *table, const sorted_list *k, int threads)
{
    *rule = (log_rule){
        .k = k, .zeros = frequencies_at_zero(k), .threads = threads, .simd = table->simd};
    return lattice_create(&rule->lattice, table);
}

/* Finds the sums that the frequencies need of the rule's filter. */
static void measure_sums(log_rule *rule)
{
    const sorted_list *k = rule->k;
    if (rule->zeros < k->count) {
        const double reach = 0.5 * WIDTH + 1.0;
        const double last = ceil(0.5 * (place_of(rule, k->values[rule->zeros]) + reach));
        rule->first = (ptrdiff_t)floor(0.5 * (place_of(rule, k->values[k->count - 1]) - reach));
        rule->blocks = size_blocks((size_t)((ptrdiff_t)last - rule->first) + 1, block_of(rule));
    }
}

double log_rule_memory(const spline_table *table, const radial_kernel *kernel, const sorted_list *k,
                       int threads)
{
    log_rule rule;
    double bytes = -1.0;
    if (begin(&rule, table, k, threads)) {
        rule.weights = filter_measure(kernel, rule.lattice.step.hi);
        measure_sums(&rule);
        const size_t block = block_of(&rule);
        const size_t segments = size_blocks(rule.weights.taps, block);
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

static bool create_places(log_rule *rule)
{
    const size_t count = rule->k->count - rule->zeros;
    rule->places = memory_doubles(count);
    for (size_t i = 0; rule->places && i < count && !call_cancelled_at(i); i++)
        rule->places[i] =
            place_of(rule, rule->k->values[rule->zeros + i]) - 2.0 * (double)rule->first;
    return rule->places != NULL;
}

/* Without a filter. NULL when out of memory or cancelled. */
static log_rule *create_bare(const spline_table *table, double power, const sorted_list *k,
                             int threads)
{
    log_rule *rule = malloc(sizeof *rule);
    if (!rule)
        return NULL;
    if (!begin(rule, table, k, threads) || call_cancelled() ||
        !lattice_add_powers(&rule->lattice, power) || call_cancelled()) {
        log_rule_destroy(rule);
        return NULL;
    }
    window_fit(&rule->reader, READER);
    return rule;
}

/* For a filter that is measured. */
static bool plan_sums(log_rule *rule)
{
    measure_sums(rule);
    return filter_plan(&rule->weights) && create_places(rule) && !call_cancelled() &&
           correlator_create(&rule->sums, rule->weights.taps, block_of(rule), rule->simd);
}

static void drop_sums(log_rule *rule)
{
    filter_destroy(&rule->weights);
    sweep_destroy(&rule->orders);
    correlator_destroy(&rule->sums);
    memory_free(rule->places);
}

/* The lower of two taps is the imaginary part of a sum. */
static filter_sampling sampling_of(const log_rule *rule)
{
    const filter *w = &rule->weights;
    return (filter_sampling){w, w->low - 0.5 * w->step, &READER, rule->threads};
}

static bool set_taps(log_rule *rule)
{
    const filter_sampling how = sampling_of(rule);
    double *taps = memory_doubles(how.w->length);
    const bool made = taps &&
                      (rule->orders.spectra ? sweep_sample(&rule->orders, &how, taps)
                                            : filter_sample(&how, taps)) &&
                      correlator_set(&rule->sums, taps, how.w->taps);
    memory_free(taps);
    return made && !call_cancelled();
}

log_rule *log_rule_create(const spline_table *table, const radial_kernel *kernel,
                          const sorted_list *k, int threads)
{
    log_rule *rule = create_bare(table, kernel->power, k, threads);
    if (!rule)
        return NULL;
    rule->weights = filter_measure(kernel, rule->lattice.step.hi);
    if (plan_sums(rule) && set_taps(rule))
        return rule;
    log_rule_destroy(rule);
    return NULL;
}

static bool start_sweep(log_rule *rule, const radial_kernel *kernel)
{
    drop_sums(rule);
    rule->orders = (sweep){0};
    rule->sums = (correlator){0};
    rule->places = NULL;
    rule->weights = filter_measure(kernel, rule->lattice.step.hi);
    const double range = sweep_range(kernel);
    filter_make_room(&rule->weights, range);
    const filter_sampling how = sampling_of(rule);
    return plan_sums(rule) && (range == 0.0 || sweep_start(&rule->orders, &how));
}

log_rule *log_rule_follow(log_rule *before, const spline_table *table, const radial_kernel *kernel,
                          const sorted_list *k, int threads)
{
    log_rule *rule = before ? before : create_bare(table, kernel->power, k, threads);
    if (rule && (before || lattice_store(&rule->lattice)) &&
        (sweep_advance(&rule->orders, kernel, &rule->weights) || start_sweep(rule, kernel)) &&
        set_taps(rule))
        return rule;
    log_rule_destroy(rule);
    return NULL;
}

void log_rule_destroy(log_rule *rule)
{
    if (!rule)
        return;
    lattice_destroy(&rule->lattice);
    drop_sums(rule);
    memory_free(rule);
}

void log_rule_explain(const log_rule *rule, explanation *text)
{
    explain_count(text, "lattice_points", rule->lattice.count);
    explain_number(text, "lattice_step", rule->weights.step);
    explain_word(text, "interpolated", rule->lattice.places ? "yes" : "no");
    explain_count(text, "filter_taps", rule->weights.taps);
    explain_count(text, "filter_block", rule->sums.block);
}
