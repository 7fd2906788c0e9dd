/* How far each result may be from the transform of the function that was sampled.
 *
 * For the piecewise rules most of that is computed: it is the transform of the difference between
 * the local polynomials of spline/midpoints.h and the rule's interpolant. What those polynomials
 * cannot settle, the log rule's errors, the ends and the rounding are added as envelopes. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/curve/midpoints.h"
#include "table/error/row_doubt.h"
#include "task/transform/transform.h"

#include <float.h>

/* Fewer rows give no polynomial to hold the interpolant against. */
enum { LEAST_ROWS = HANKEL_MIN_ESTIMATE_ROWS };

/* The difference and the envelopes each come near the true error, from either side. A broken line
 * through the midpoints, for one, finds only 3/4 of a line's error. */
#define SAFETY 2.5

/* The difference has zeros where the true error need not. This much of its envelope fills them. */
#define FILLING 0.002

/* The difference is wanted to a few digits, but at frequencies where it is small too. */
#define DIFFERENCE_EPSILON 1e-8

/* Adds SAFETY times the modulus of the difference's transform. The table gets a row in the middle
 * of each interval; the difference is 0 at the old ones. */
static hankel_status add_difference(const integral *whole, hankel_rule rule,
                                    const double *difference, int exponent, double *scratch,
                                    double *out)
{
    const double *x = whole->table.knots.values;
    const size_t knots = whole->table.rows;
    double *fine = memory_doubles(4 * knots);
    if (!fine)
        return HANKEL_NO_MEMORY;
    double *values = fine + 2 * knots;
    size_t count = 0;
    for (size_t i = 0; i < knots; i++) {
        fine[count] = x[i];
        values[count++] = 0.0;
        const double middle = i + 1 < knots ? 0.5 * (x[i] + x[i + 1]) : x[i];
        if (middle > x[i] && middle < x[i + 1]) {
            fine[count] = middle;
            values[count++] = fmax(-DBL_MAX, fmin(ldexp(difference[i], exponent), DBL_MAX));
        }
    }
    spline_table table = whole->table;
    table.knots = (sorted_list){fine, NULL, count};
    table.least_gap /= 2.0;
    hankel_problem problem = whole->problem;
    problem.epsilon = fmax(problem.epsilon, DIFFERENCE_EPSILON);
    problem.columns = 1;
    problem.at = whole->at;
    problem.executions = 1;
    integral halved;
    rule_plans plans = {0};
    const choice plain = {.rule = rule == HANKEL_SPLINE ? &rule_spline : &rule_linear};
    const hankel_status status = integral_create(&halved, &table, &problem) &&
                                         rule_plans_create(&plans, &halved, &plain, true)
                                     ? rule_plans_apply(&plans, values, &plain, 1, scratch)
                                     : HANKEL_NO_MEMORY;
    for (size_t i = 0; status == HANKEL_OK && i < whole->k.count; i++)
        out[i] += SAFETY * fabs(scratch[i]);
    rule_plans_destroy(&plans);
    integral_destroy(&halved);
    memory_free(fine);
    return status;
}

/* Adds the distance between two ways to take one vector. */
static hankel_status add_distance(const rule_plans *plans, const double *values,
                                  const choice *chosen, const double *other_values,
                                  const choice *other, double *scratch, double *out)
{
    const size_t count = plans->usual.whole->k.count;
    stage unmetered;
    stage_open(&unmetered, 0.0);
    hankel_status status = rule_plans_apply(plans, values, chosen, 1, scratch);
    if (status == HANKEL_OK)
        status = rule_plans_apply(plans, other_values, other, 1, scratch + count);
    stage_close(&unmetered);
    for (size_t i = 0; status == HANKEL_OK && i < count; i++)
        out[i] += fabs(scratch[i] - scratch[count + i]);
    return status;
}

typedef struct {
    end_doubt ends[BOTH_ENDS];
    row_doubt rows;
    double log_rounding; /* the quadrature's, which is the same at every k */
} envelopes;

/* It uses m->rise up. */
static bool add_rounding(const transform_state *s, midpoints *m, envelopes *e)
{
    for (size_t i = 0; i + 1 < s->whole.table.rows; i++)
        m->rise[i] = s->common.tolerance * 0.5 * (fabs(m->values[i]) + fabs(m->values[i + 1]));
    row_doubt size = {0};
    const bool added =
        row_doubt_add(&size, &s->whole, FELT_UP_TO_NYQUIST, m->rise, NULL, m->exponent);
    for (size_t i = 0; i < size.count; i++)
        e->log_rounding = log_of_sum(e->log_rounding, size.bins[i].log_mass);
    memory_free(size.bins);
    return added;
}

static hankel_status add_piecewise(const transform_state *s, const double *values,
                                   const choice *chosen, envelopes *e, double *scratch, double *out)
{
    const integral *whole = &s->whole;
    midpoints m;
    if (!midpoints_create(&m, &whole->table, values))
        return HANKEL_NO_MEMORY;
    for (size_t i = 0; chosen->rule->id == HANKEL_SPLINE && i < whole->table.rows; i++)
        m.rise[i] -= m.spline[i];
    hankel_status status =
        add_difference(whole, chosen->rule->id, m.rise, m.exponent, scratch, out);
    for (size_t i = 0; i < whole->table.rows; i++)
        m.rise[i] = FILLING * fabs(m.rise[i]);
    if (status == HANKEL_OK &&
        !(row_doubt_add(&e->rows, whole, FELT_UP_TO_NYQUIST, m.rise, m.doubt, m.exponent) &&
          add_rounding(s, &m, e)))
        status = HANKEL_NO_MEMORY;
    midpoints_destroy(&m);
    if (status == HANKEL_OK && chosen->rule->id == HANKEL_TRAPEZOID)
        status = add_distance(&s->plans, values, &(choice){.rule = &rule_trapezoid}, values,
                              &(choice){.rule = &rule_linear}, scratch, out);
    return status;
}

static double log_envelope(const integral *whole, const envelopes *e, size_t index)
{
    const double log_k = log(whole->k.values[index]);
    double sum = log_of_sum(e->log_rounding, row_doubt_log(&e->rows, &whole->kernel, log_k, NULL));
    for (table_end end = LOW_END; end < BOTH_ENDS; end++)
        sum = log_of_sum(sum, end_doubt_log(&e->ends[end], &whole->kernel, log_k));
    return whole->kernel.log_unit == -INFINITY ? -INFINITY
                                               : sum + log(SAFETY) + whole->kernel.log_unit;
}

/* Between two probes the envelope's logarithm is taken as a line in k. */
static void add_envelopes(const integral *whole, const envelopes *e, double *out)
{
    const double *k = whole->k.values;
    double below = log_envelope(whole, e, 0);
    out[sorted_origin(&whole->k, 0)] += exp(below);
    size_t from = 0;
    for (size_t to = doubt_next_probe(&whole->k, 0); to < whole->k.count;
         to = doubt_next_probe(&whole->k, to)) {
        const double above = log_envelope(whole, e, to);
        const bool is_line = isfinite(above - below) && k[to] > k[from];
        for (size_t i = from + 1; i <= to; i++) {
            const double share = is_line ? (k[to] - k[i]) / (k[to] - k[from]) : 0.0;
            out[sorted_origin(&whole->k, i)] +=
                exp(is_line ? above + share * (below - above) : above);
        }
        below = above;
        from = to;
    }
}

/* A taper's own effect counts as error: the rest is estimated for the table without it. */
static hankel_status estimate_prepared(const transform_state *s, prepared *p, double *scratch,
                                       double *out)
{
    const integral *whole = &s->whole;
    hankel_status status = HANKEL_OK;
    if (s->taper) {
        p->chosen.tails[HIGH_END] = (tail){0};
        status = add_distance(&s->plans, p->values, &p->chosen, p->plain, &p->chosen, scratch, out);
    }
    envelopes e = {.ends = {end_doubt_of_choice(whole, p->plain, &p->chosen, LOW_END),
                            end_doubt_of_choice(whole, p->plain, &p->chosen, HIGH_END)},
                   .log_rounding = -INFINITY};
    if (status == HANKEL_OK)
        status = p->chosen.rule->id == HANKEL_LOG
                     ? row_doubt_add_log_rule(&e.rows, &s->plans, p->plain, &p->chosen)
                     : add_piecewise(s, p->plain, &p->chosen, &e, scratch, out);
    if (status == HANKEL_OK)
        add_envelopes(whole, &e, out);
    memory_free(e.rows.bins);
    return status;
}

/* Where the true transform may be infinite, the estimate is the largest double. */
static void add_and_limit(double *out, size_t count, double more)
{
    for (size_t i = 0; i < count; i++)
        out[i] = fmin(out[i] + more, DBL_MAX);
}

hankel_status transform_estimate(const task_state *state, const double *in, double *out)
{
    const transform_state *s = (const transform_state *)state;
    if (state->inputs < LEAST_ROWS)
        return HANKEL_INVALID;
    prepared p;
    hankel_status status = transform_prepare(s, in, &p);
    double *scratch = memory_doubles(2 * state->outputs);
    memory_zero(out, state->outputs, 1);
    if (status == HANKEL_OK)
        status = scratch ? p.chosen.status : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK)
        status = estimate_prepared(s, &p, scratch, out);
    add_and_limit(out, state->outputs, 0.0);
    integral_weigh(&s->whole, out);
    add_and_limit(out, state->outputs, DBL_EPSILON * fabs(s->whole.problem.add));
    memory_free(scratch);
    memory_free(p.copy);
    return status;
}
