/* The log rule at a list of frequencies. If they lie whole steps apart in log k, each is one of the
 * filter's sums. Otherwise sums are made at every half step, and read at each frequency under a
 * window: F has no wider a band in log k than the filter has. docs/internals/log-rule.md describes
 * it. */
#ifndef HANKEL_TABLE_RULE_LOG_LOG_RULE_H
#define HANKEL_TABLE_RULE_LOG_LOG_RULE_H

#include "table/rule/log/correlator.h"
#include "table/rule/log/filter.h"
#include "table/rule/log/samples.h"
#include "table/rule/responses.h"

/* The measured time to read the sums at one frequency, under the window. */
#define READ_NANOSECONDS 6.0

typedef struct {
    rule_plan common;
    const sorted_list *k; /* the integral's frequencies */
    size_t zeros;         /* how many of them are 0 */
    int threads;
    const kernels *simd;
    log_lattice lattice;
    log_edges edges;
    responses of_tails, of_edges; /* for the `exact` and the `edges` of log_ends */
    filter weights;
    sweep orders; /* none, unless the plan follows a list of orders */

    /* Sum b has its first tap on point b. Those in `blocks` blocks from `first` are made. */
    ptrdiff_t first;
    size_t blocks;
    correlator sums; /* has a second filter, half a step lower, unless each frequency is a sum */
    geometric_filter series[MOST_FILTERS]; /* of each, below its first tap */
    double *places; /* of the frequencies above 0, counted in sums of either filter from `first` */
    window_shape window;
    window reader; /* set only once it is needed */
} log_rule;

/* plan.c: the members of rule_log that have these names. Following is far quicker than creating if
 * the order is a little higher than the one before, by an even whole number. */
rule_cost log_rule_cost(const rule_job *job);
hankel_status log_rule_create(const rule_job *job, rule_plan **plan);
hankel_status log_rule_follow(const rule_job *job, rule_plan **plan);
void log_rule_destroy(rule_plan *plan);
void log_rule_explain(const rule_plan *plan, explanation *text);

/* matrix_rows.c: the member `rows` of rule_log, and roughly what one row takes. */
hankel_status log_rule_rows(const rule_plan *plan, const rule_rows *wanted);
double log_rule_row_nanoseconds(const log_lattice *lattice);

/* residual.c */
residual_finder log_rule_residual;

/* Sets the two kinds of responses for a job, which may be at other frequencies than the rule's.
 * Returns the bytes that they keep. */
double log_rule_responses(const log_rule *rule, const rule_job *job, responses *of_tails,
                          responses *of_edges);

static inline log_ends log_rule_ends(const log_rule *rule, const choice *chosen,
                                     const double *values)
{
    return log_ends_of(&rule->edges, rule->common.whole, &rule->weights, chosen, values);
}

/* The points that have a part in the result and the table's own, with the terms of those ends and
 * no values yet. */
log_samples log_rule_points(const log_rule *rule, const log_ends *ends);

/* Sets the filter's part of the results, in the caller's order and units. It fills the open stage
 * of progress. */
hankel_status log_rule_apply(const log_rule *rule, const log_samples *g, double *out);

/* transpose.c: the transpose of log_samples_fill and then log_rule_apply. It takes a weight for
 * each sorted frequency. */
hankel_status log_rule_transpose(const log_rule *rule, const scaled *rows, const log_ends *ends,
                                 double *out);

/* A step lower, term m of the filter's series is exp(-rate) times as large. */
static inline double log_rule_rate(const log_rule *rule, size_t m)
{
    return (rule->weights.kernel.order + 2.0 * (double)m) * rule->weights.step;
}

/* t of the lattice's point 0 at a frequency above 0. */
static inline double log_rule_origin(const log_rule *rule, double k)
{
    return log(k) + dd_sub(rule->lattice.start, rule->weights.kernel.log_turn).hi;
}

/* The factor that takes a sum over samples to the caller's units. */
scaled log_rule_unit(const log_rule *rule, const log_samples *samples);

/* ---- row.c
 *
 * One row of the log rule's matrix, from a filter that is sampled for that very frequency. It
 * shares neither the correlator nor the window with log_rule_apply, and so serves to check it. A
 * row takes about as long as planning does. */

/* As log_rule_apply, at any of the rule's frequencies. Unless NULL, `log_errors` gets the logarithm
 * of the bound on the rule's error at each of the sorted `k`. */
hankel_status log_rows_apply(const log_rule *rule, const sorted_list *k, const log_samples *g,
                             double *out, double *log_errors);

#endif
