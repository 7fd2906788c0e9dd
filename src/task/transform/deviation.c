/* The standard deviation of each result: the root of the sum of (entry times sigma)^2 along its row
 * of the transform's matrix. The rows are made one by one, so the time is the product of the two
 * sizes. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "table/error/filter_row.h"
#include "table/error/piecewise_row.h"
#include "table/rule/responses.h"
#include "task/transform/transform.h"

/* Roughly, for one entry. */
#define ENTRY_NANOSECONDS 100.0

/* For each knot: a row's weights, and what piecewise_row needs. */
enum { THREAD_DOUBLES = 4 };

typedef struct {
    const transform_state *s;
    const choice *chosen;
    const log_rule *log; /* NULL unless that is the rule */
    filter_rows filtered;
    piecewise_rows piecewise;

    double *sigma; /* at the knots, over 2^exponent */
    int exponent;
    double *responses[BOTH_ENDS][TAIL_MOST_TERMS]; /* of each term of a tail, to 2^(exponent - 1) */

    double *scratch;
    gauss_rules *rules; /* for each thread */
    atomic_bool *failed;
    double *out;
} job;

/* The results of one term of a tail, with no table. `values` is scratch, one longer than the knots.
 */
static hankel_status find_response(const job *w, table_end end, size_t term, double *values,
                                   double *out)
{
    const integral *whole = &w->s->whole;
    const tail *t = &w->chosen->tails[end];
    /* The log rule would take the end row's value as a sample too, so it finds it past the knots.
     */
    const size_t knot = w->log ? whole->curved.rows : t->knot[0];
    choice alone = {.rule = w->chosen->rule};
    alone.tails[end] = tail_power(knot, t->exponent[term]);
    memory_zero(values, whole->curved.rows + 1, 1);
    memory_zero(out, whole->k.count, 1);
    values[knot] = ldexp(0.5, w->exponent);
    return w->log ? log_rule_apply(w->log, values, alone.tails, out)
                  : responses_add(whole, values, &alone, 1, out);
}

/* At a high order and a small k, a tail may outweigh the table by more than a double's range. The
 * weights then take the tail's unit, which this returns. */
static scaled make_room_for_tails(const job *w, size_t row, scaled unit, double *weights)
{
    double largest = 0.0;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t term = 0; term < w->chosen->tails[end].terms; term++)
            largest = fmax(largest, fabs(w->responses[end][term][row]));
    }
    if (largest == 0.0 || !isfinite(largest))
        return unit;
    const int excess = ilogb(largest) - w->exponent - unit.exponent - ilogb(unit.mantissa);
    if (excess <= SCALED_MODERATE_BITS)
        return unit;
    for (size_t i = 0; i < w->s->whole.curved.rows; i++)
        weights[i] = ldexp(weights[i], -excess);
    return (scaled){unit.mantissa, unit.exponent + excess};
}

/* A tail's amplitudes are linear in a few rows, whose weights get its responses. */
static void add_tails(const job *w, size_t row, scaled unit, double *weights)
{
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const tail *t = &w->chosen->tails[end];
        for (size_t term = 0; term < t->terms; term++) {
            const double response =
                ldexp(w->responses[end][term][row], 1 - w->exponent - unit.exponent) /
                unit.mantissa;
            for (size_t i = 0; i < t->terms; i++)
                weights[t->knot[i]] += t->mix[term][i] * response;
        }
    }
}

/* From the weights of the prepared values to the deviation, over the weights' unit. */
static double combine(const job *w, double *weights)
{
    const size_t knots = w->s->whole.curved.rows;
    double others = 0.0; /* than the last */
    for (size_t i = 0; i < knots; i++) {
        weights[i] *= w->s->taper ? w->s->taper[i] : 1.0;
        others += i + 1 < knots ? weights[i] : 0.0;
    }
    if (w->s->whole.problem.subtract_last)
        weights[knots - 1] = -others;
    for (size_t i = 0; i < knots; i++)
        weights[i] *= w->sigma[i];
    const double largest = w->s->table.simd->largest(weights, knots);
    double squares = 0.0;
    for (size_t i = 0; largest > 0.0 && i < knots; i++)
        squares += (weights[i] / largest) * (weights[i] / largest);
    return largest * sqrt(squares);
}

static void find_deviation(const void *context, size_t index, size_t thread)
{
    const job *w = context;
    const integral *whole = &w->s->whole;
    const size_t knots = whole->curved.rows;
    const size_t row = sorted_origin(&whole->k, index);
    double *weights = w->scratch + thread * THREAD_DOUBLES * knots;
    scaled unit = {0.0, 0};
    const dd k = {whole->k.values[index], whole->k_lo ? whole->k_lo[index] : 0.0};
    if (!w->log)
        piecewise_row(&w->piecewise, k, w->rules + thread, weights + knots, weights, &unit);
    else if (!filter_row(&w->filtered, k.hi, weights, &unit))
        *w->failed = true;
    w->out[row] = 0.0;
    if (unit.mantissa != 0.0) {
        unit = make_room_for_tails(w, row, unit, weights);
        add_tails(w, row, unit, weights);
        w->out[row] =
            fabs(scaled_value(scaled_mul(scaled_of(combine(w, weights)), unit), w->exponent));
    }
}

static hankel_status plan_rows(job *w, double *responses)
{
    const integral *whole = &w->s->whole;
    stage unmetered;
    stage_open(&unmetered, 0.0);
    hankel_status status = w->chosen->rule == HANKEL_LOG
                               ? integral_log_rule(whole, &w->log)
                               : piecewise_rows_init(&w->piecewise, whole, w->chosen->rule);
    if (status == HANKEL_OK && w->log && !filter_rows_create(&w->filtered, w->log))
        status = HANKEL_NO_MEMORY;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t term = 0; status == HANKEL_OK && term < w->chosen->tails[end].terms; term++) {
            w->responses[end][term] = responses;
            status = find_response(w, end, term, w->scratch, responses);
            responses += whole->k.count;
        }
    }
    stage_close(&unmetered);
    return status;
}

static hankel_status find_all(const transform_state *s, const choice *chosen, const double *sigma,
                              double *out)
{
    const size_t knots = s->whole.curved.rows;
    const size_t outputs = s->common.outputs;
    const int threads = parallel_worth(s->whole.problem.threads,
                                       ENTRY_NANOSECONDS * (double)knots * (double)outputs);
    const size_t busy = size_min((size_t)threads, outputs);
    const size_t terms = chosen->tails[LOW_END].terms + chosen->tails[HIGH_END].terms;
    atomic_bool failed = false;
    job w = {.s = s,
             .chosen = chosen,
             .failed = &failed,
             .sigma = memory_doubles((1 + THREAD_DOUBLES * busy) * knots + terms * outputs),
             .rules = memory_zeroed(busy, sizeof(gauss_rules))};
    w.out = out;
    hankel_status status = HANKEL_NO_MEMORY;
    if (w.sigma && w.rules) {
        w.scratch = w.sigma + knots;
        for (size_t i = 0; i < knots; i++)
            w.sigma[i] = sigma[spline_row(&s->table, i)];
        w.exponent =
            scaled_take_exponent(w.sigma, knots, s->table.simd->largest(w.sigma, knots), w.sigma);
        status = plan_rows(&w, w.scratch + THREAD_DOUBLES * busy * knots);
    }
    if (status == HANKEL_OK) {
        const bool dropped = parallel_drop_if_cancelled(true);
        parallel_for_metered(outputs, threads, find_deviation, &w, 1.0);
        parallel_drop_if_cancelled(dropped);
        status = call_cancelled() ? HANKEL_CANCELLED : failed ? HANKEL_NO_MEMORY : HANKEL_OK;
    }
    memory_free(w.sigma);
    memory_free(w.rules);
    filter_rows_destroy(&w.filtered);
    return status;
}

hankel_status transform_deviation(const task_state *state, const double *in, const double *sigma,
                                  double *out)
{
    const transform_state *s = (const transform_state *)state;
    prepared p;
    hankel_status status = transform_prepare(s, in, &p);
    memory_free(p.copy);
    if (choice_ends_at_zero(&s->whole.problem)) /* its response could swamp the other weights */
        p.chosen.tails[HIGH_END] = (tail){0};
    if (status == HANKEL_OK)
        status = p.chosen.status;
    if (status == HANKEL_OK)
        status = find_all(s, &p.chosen, sigma, out);
    if (status == HANKEL_OK)
        integral_weigh(&s->whole, out);
    return status;
}
