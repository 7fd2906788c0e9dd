/* Plans the log rule: for one order, or for one after another. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/log/log_rule.h"

/* The measured time outside the correlator: for any execution, for each sample, and for each
 * frequency that is one of the sums. */
#define NANOSECONDS 1.5e3
#define SAMPLE_NANOSECONDS 1.0
#define PICKED_NANOSECONDS 1.0

/* Half steps oversample the filter's band 1.54 times, and all but 3e-5 of its height 1.75 times.
 * A window with this decay has 18 cells. Its aliasing, times that height, stays below 2e-16. */
#define READER_SIGMA 1.75
#define READER_DECAY 37.0

/* A block spans at most this in log r. A result's rounding is relative to the g within two blocks
 * of its terms: about e^2.4 times too large for each unit of g's slope. */
#define MOST_BLOCK_SPAN 1.2

/* Frequencies this near to whole steps apart, in log k, are taken as such. That is the rounding of
 * their logarithms. */
#define ON_STEPS 1e-14

/* In steps from sum 0. */
static double place_of(const log_rule *rule, double k)
{
    return (rule->weights.low - log_rule_origin(rule, k)) / rule->weights.step;
}

static void take_integral(log_rule *rule, const integral *whole)
{
    const hankel_method method = whole->method == HANKEL_DIRECT ? HANKEL_DIRECT : HANKEL_MULTILEVEL;
    rule->common = (rule_plan){&rule_log, whole, &rule->common, .method = method};
    rule->k = &whole->k;
    rule->zeros = whole->zeros;
    rule->threads = whole->work.threads;
    rule->simd = whole->table.simd;
}

/* Whether each frequency is a sum, once the filter's taps start at the right t. If so it moves them
 * there. */
static bool align_filter(log_rule *rule)
{
    filter *w = &rule->weights;
    const double *k = rule->k->values + rule->zeros;
    const size_t count = rule->k->count - rule->zeros;
    if (count == 0)
        return true;
    const double middle = k[count / 2];
    const double most = ON_STEPS * fmax(1.0, filter_slack(w) / w->nyquist);
    for (size_t i = 0; i < count; i++) {
        const double distance = log(k[i] / middle);
        if (!(fabs(distance - w->step * rint(distance * w->nyquist * M_1_PI)) <= most))
            return false;
    }
    const double place = floor(place_of(rule, middle));
    w->low =
        dd_add_double(dd_mul_double(rule->lattice.step, place), log_rule_origin(rule, middle)).hi;
    return true;
}

/* Sizes the filter, with room for orders `range` above the kernel's, and finds the sums that the
 * frequencies need of it. Unless it `aligns`, it allows for a window. */
static void measure_sums(log_rule *rule, const integral *whole, double range, bool aligns)
{
    filter *w = &rule->weights;
    *w = filter_measure(whole, rule->lattice.step.hi);
    const bool is_aligned = aligns && align_filter(rule);
    filter_make_room(w, range);
    rule->window = window_for(READER_SIGMA, READER_DECAY - log(filter_slack(w)));
    rule->sums =
        correlator_shape(is_aligned ? 1 : 2, w->taps, MOST_BLOCK_SPAN / w->step, rule->simd);
    const sorted_list *k = rule->k;
    if (rule->zeros < k->count) {
        const double reach = is_aligned ? 0.5 : 0.25 * (double)rule->window.width + 0.5;
        const double last = floor(place_of(rule, k->values[rule->zeros]) + reach);
        const double first =
            floor(place_of(rule, k->values[k->count - 1]) + (is_aligned ? 0.5 : -reach));
        rule->first = GEOMETRIC_GROUP * (ptrdiff_t)floor(first / GEOMETRIC_GROUP);
        rule->blocks = size_blocks((size_t)((ptrdiff_t)last - rule->first) + 1, rule->sums.block);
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
    rule_cost cost = {.bytes = -1.0};
    if (lattice_create(&rule.lattice, &whole->table)) {
        /* Testing whether the frequencies lie on whole steps takes a logarithm each. It changes
         * the time, which matters only to a plan that might store its matrix. */
        measure_sums(&rule, whole, 0.0, job->work.vector_count > 1 || whole->work.executions > 1);
        rule.edges = log_edges_of(whole, &rule.lattice);
        const log_samples g = log_rule_points(&rule, &(log_ends){0});
        const double samples = (double)(g.end - g.first);
        const double sums = (double)(rule.sums.filters * rule.blocks * rule.sums.block);
        /* Sampling the filter takes three arrays of its length, and FFTW's tables two more. */
        const double doubles =
            5.0 * (double)rule.weights.length + samples + 2.0 * sums +
            (double)(whole->k.count + rule.lattice.knots + 2 * rule.lattice.count);
        const size_t group = memory_group(job->work.vector_count, whole->table.rows);
        cost.bytes = sizeof rule + doubles * sizeof(double) + (double)(2 * group * sizeof(choice)) +
                     log_rule_responses(&rule, job, &rule.of_tails, &rule.of_edges) +
                     correlator_memory(&rule.sums, rule.blocks, rule.threads);
        cost.nanoseconds = NANOSECONDS + SAMPLE_NANOSECONDS * samples +
                           correlator_nanoseconds(&rule.sums, rule.blocks) +
                           (rule.sums.filters > 1 ? READ_NANOSECONDS : PICKED_NANOSECONDS) *
                               (double)whole->k.count;
        cost.row_nanoseconds = log_rule_row_nanoseconds(&rule.lattice);
        cost.held_bytes = cost.bytes;
    }
    lattice_destroy(&rule.lattice);
    return cost;
}

static bool create_places(log_rule *rule)
{
    const size_t count = rule->k->count - rule->zeros;
    rule->places = memory_doubles(count);
    for (size_t i = 0; rule->places && i < count && !call_cancelled_at(i); i++) {
        const double place = place_of(rule, rule->k->values[rule->zeros + i]) - (double)rule->first;
        rule->places[i] = rule->sums.filters > 1 ? 2.0 * place : rint(place);
    }
    if (rule->sums.filters > 1 && rule->reader.width == 0)
        window_fit(&rule->reader, rule->window);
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
    real_fft_destroy(&rule->weights.fft);
    memory_free(rule->orders.spectra);
    correlator_destroy(&rule->sums);
    memory_free(rule->places);
}

/* Of each two taps, the lower is the second filter's. */
static filter_sampling sampling_of(const log_rule *rule)
{
    const filter *w = &rule->weights;
    return (filter_sampling){w,
                             w->low - 0.5 * w->step,
                             rule->sums.filters > 1 ? &rule->window : NULL,
                             rule->threads,
                             .spectra = rule->orders.spectra,
                             .log_shift = rule->orders.log_shift};
}

/* Replaces the filter, the correlator and the places by those for the kernel's order. Unless
 * `range` is 0, it starts a sweep that may go so far above it. */
static bool plan_sums(log_rule *rule, const integral *whole, double range)
{
    drop_sums(rule);
    rule->orders = (sweep){0};
    rule->places = NULL;
    measure_sums(rule, whole, range, true);
    const filter_sampling how = sampling_of(rule);
    return filter_plan(&rule->weights) && create_places(rule) && !call_cancelled() &&
           correlator_create(&rule->sums) && (range == 0.0 || sweep_start(&rule->orders, &how));
}

/* `terms` are filter_series's, and the filter's first tap lies at t. */
static void set_series(const log_rule *rule, const double *terms, double t, geometric_filter *f)
{
    *f = (geometric_filter){0};
    for (size_t m = 0; m < FILTER_TERMS; m++) {
        const double rate = log_rule_rate(rule, m);
        const double first = terms[m] * exp((rule->weights.kernel.order + 2.0 * (double)m) * t);
        f->lost[m] = -expm1(-rate * GEOMETRIC_GROUP);
        for (size_t d = 1; d <= GEOMETRIC_GROUP; d++)
            f->into_totals[GEOMETRIC_GROUP - d][m] = exp(-rate * (double)d);
        f->from_totals[m][0] = first;
        for (size_t d = 1; d < GEOMETRIC_GROUP; d++) {
            f->from_totals[m][d] = first * f->into_totals[GEOMETRIC_GROUP - d][m];
            f->taps[GEOMETRIC_GROUP + d] += f->from_totals[m][d];
        }
    }
}

/* The last step for each order: the responses, and the taps. */
static bool finish(log_rule *rule, const rule_job *job)
{
    drop_responses(rule);
    rule->common.stored_bytes = log_rule_responses(rule, job, &rule->of_tails, &rule->of_edges);
    const filter_sampling how = sampling_of(rule);
    double *taps = memory_doubles(how.w->length);
    bool made = taps && filter_sample(&how, taps);
    double terms[FILTER_TERMS];
    filter_series(how.w, how.under, terms);
    for (size_t which = 0; made && which < rule->sums.filters; which++) {
        set_series(rule, terms, which ? how.first : how.w->low, &rule->series[which]);
        made = correlator_set(&rule->sums, which, taps + 1 - which, 2);
    }
    memory_free(taps);
    return made && !call_cancelled();
}

hankel_status log_rule_create(const rule_job *job, rule_plan **plan)
{
    if (!create_bare(job->whole, plan))
        return HANKEL_NO_MEMORY;
    log_rule *rule = (log_rule *)*plan;
    return plan_sums(rule, job->whole, 0.0) && finish(rule, job) ? HANKEL_OK : HANKEL_NO_MEMORY;
}

hankel_status log_rule_follow(const rule_job *job, rule_plan **plan)
{
    if (!*plan && !(create_bare(job->whole, plan) && lattice_store(&((log_rule *)*plan)->lattice)))
        return HANKEL_NO_MEMORY;
    log_rule *rule = (log_rule *)*plan;
    take_integral(rule, job->whole);
    const radial_kernel *kernel = &job->whole->kernel;
    const bool has_filter = sweep_advance(&rule->orders, kernel, &rule->weights) ||
                            plan_sums(rule, job->whole, sweep_range(kernel));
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
    explain_count(text, "filter_block", rule->sums.is_direct ? 1 : rule->sums.block);
}
