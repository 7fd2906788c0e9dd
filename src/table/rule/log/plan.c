/* Plans the log rule: for one order, or for one after another. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/log/log_rule.h"

/* Measured over six decades: for any execution, for each row, and for each frequency. */
#define NANOSECONDS 3.5e4
#define ROW_NANOSECONDS 45.0
#define FREQUENCY_NANOSECONDS 20.0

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

static void take_integral(log_rule *rule, const integral *whole)
{
    const hankel_method method = whole->method == HANKEL_DIRECT ? HANKEL_DIRECT : HANKEL_MULTILEVEL;
    rule->common = (rule_plan){&rule_log, whole, &rule->common, method, 0.0};
    rule->k = &whole->k;
    rule->zeros = whole->zeros;
    rule->threads = whole->work.threads;
    rule->simd = whole->table.simd;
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

double log_rule_responses(const log_rule *rule, const rule_job *job, responses *of_tails,
                          responses *of_edges)
{
    const log_ends usual = log_rule_ends(rule, &job->usual, NULL);
    rule_job part = *job;
    part.usual = usual.edges;
    responses_init(of_edges, &part);
    of_edges->over[LOW_END] = (r_range){rule->edges.at.from, 0.0};
    of_edges->over[HIGH_END] = (r_range){rule->edges.at.to, 0.0};
    const double bytes = responses_bytes(&part);
    part.usual = usual.exact;
    part.work.memory_limit -= bytes;
    responses_init(of_tails, &part);
    return bytes + responses_bytes(&part);
}

rule_cost log_rule_cost(const rule_job *job)
{
    const integral *whole = job->whole;
    log_rule rule = {0};
    take_integral(&rule, whole);
    double bytes = -1.0;
    if (lattice_create(&rule.lattice, &whole->table)) {
        rule.weights = filter_measure(&whole->kernel, rule.lattice.step.hi);
        rule.edges = log_edges_of(whole, &rule.lattice);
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
                               (double)(whole->k.count + rule.lattice.knots);
        const size_t group = memory_group(job->work.vector_count, whole->table.rows);
        bytes = sizeof rule + doubles * sizeof(double) + (double)(2 * group * sizeof(choice)) +
                log_rule_responses(&rule, job, &rule.of_tails, &rule.of_edges) +
                (double)(rule.lattice.count * sizeof(scaled)) +
                correlator_memory(block, segments, rule.blocks, rule.threads);
    }
    lattice_destroy(&rule.lattice);
    return (rule_cost){bytes,
                       NANOSECONDS + ROW_NANOSECONDS * (double)rule.lattice.count +
                           FREQUENCY_NANOSECONDS * (double)whole->k.count,
                       log_rule_row_nanoseconds(&rule.lattice)};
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

/* Allocates the rule, and sets what does not depend on the order. False when out of memory or
 * cancelled. */
static bool create_bare(const integral *whole, rule_plan **plan)
{
    log_rule *rule = memory_zeroed(1, sizeof *rule);
    *plan = (rule_plan *)rule;
    if (!rule)
        return false;
    take_integral(rule, whole);
    window_fit(&rule->reader, READER);
    if (!lattice_create(&rule->lattice, &whole->table) || call_cancelled())
        return false;
    rule->edges = log_edges_of(whole, &rule->lattice);
    return lattice_add_powers(&rule->lattice, whole->kernel.power) && !call_cancelled();
}

static void drop_responses(log_rule *rule)
{
    responses_destroy(&rule->of_tails);
    responses_destroy(&rule->of_edges);
}

static void drop_sums(log_rule *rule)
{
    fft_destroy(rule->weights.fft);
    memory_free(rule->orders.spectra);
    correlator_destroy(&rule->sums);
    memory_free(rule->places);
}

/* The lower of two taps is the imaginary part of a sum. */
static filter_sampling sampling_of(const log_rule *rule)
{
    const filter *w = &rule->weights;
    return (filter_sampling){w,
                             w->low - 0.5 * w->step,
                             &READER,
                             rule->threads,
                             rule->orders.spectra,
                             rule->orders.log_shift};
}

/* Replaces the filter, the correlator and the places by those for the kernel's order. Unless
 * `range` is 0, it starts a sweep that may go so far above it. */
static bool plan_sums(log_rule *rule, const radial_kernel *kernel, double range)
{
    drop_sums(rule);
    rule->orders = (sweep){0};
    rule->sums = (correlator){0};
    rule->places = NULL;
    rule->weights = filter_measure(kernel, rule->lattice.step.hi);
    filter_make_room(&rule->weights, range);
    measure_sums(rule);
    const filter_sampling how = sampling_of(rule);
    return filter_plan(&rule->weights) && create_places(rule) && !call_cancelled() &&
           correlator_create(&rule->sums, rule->weights.taps, block_of(rule), rule->simd) &&
           (range == 0.0 || sweep_start(&rule->orders, &how));
}

/* The last step for each order: the responses, and the taps. */
static bool finish(log_rule *rule, const rule_job *job)
{
    drop_responses(rule);
    rule->common.stored_bytes = log_rule_responses(rule, job, &rule->of_tails, &rule->of_edges);
    const filter_sampling how = sampling_of(rule);
    double *taps = memory_doubles(how.w->length);
    const bool made =
        taps && filter_sample(&how, taps) && correlator_set(&rule->sums, taps, how.w->taps);
    memory_free(taps);
    return made && !call_cancelled();
}

hankel_status log_rule_create(const rule_job *job, rule_plan **plan)
{
    if (!create_bare(job->whole, plan))
        return HANKEL_NO_MEMORY;
    log_rule *rule = (log_rule *)*plan;
    return plan_sums(rule, &job->whole->kernel, 0.0) && finish(rule, job) ? HANKEL_OK
                                                                          : HANKEL_NO_MEMORY;
}

hankel_status log_rule_follow(const rule_job *job, rule_plan **plan)
{
    if (!*plan && !(create_bare(job->whole, plan) && lattice_store(&((log_rule *)*plan)->lattice)))
        return HANKEL_NO_MEMORY;
    log_rule *rule = (log_rule *)*plan;
    take_integral(rule, job->whole);
    const radial_kernel *kernel = &job->whole->kernel;
    const bool has_filter = sweep_advance(&rule->orders, kernel, &rule->weights) ||
                            plan_sums(rule, kernel, sweep_range(kernel));
    return has_filter && finish(rule, job) ? HANKEL_OK : HANKEL_NO_MEMORY;
}

void log_rule_destroy(rule_plan *plan)
{
    log_rule *rule = (log_rule *)plan;
    lattice_destroy(&rule->lattice);
    drop_sums(rule);
    drop_responses(rule);
    memory_free(rule);
}

void log_rule_explain(const rule_plan *plan, explanation *text)
{
    const log_rule *rule = (const log_rule *)plan;
    explain_algorithm(text, plan->method == HANKEL_DIRECT ? "direct" : "log-filter");
    explain_count(text, "lattice_points", rule->lattice.count);
    explain_number(text, "lattice_step", rule->weights.step);
    explain_word(text, "interpolated", rule->lattice.places ? "yes" : "no");
    explain_count(text, "filter_taps", rule->weights.taps);
    explain_count(text, "filter_block", rule->sums.block);
}
