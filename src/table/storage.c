/* Decides from rough prices alone, so a plan is the same on every run and any number of threads. */
#include "table/storage.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/responses.h"

/* Without the matrix, the rule's own sums would store, and gain about this factor on its price. */
#define STORED_SUMS_GAIN 2.0

/* `executions` is only a hint, so no matrix is made that would take longer than this. */
#define MOST_MAKING_NANOSECONDS 3e9

/* The log rule writes its tails out as samples, and has no use for responses. */
static size_t stored_terms(const storage *s, table_end end)
{
    return s->usual.rule == HANKEL_LOG || s->usual.status != HANKEL_OK ? 0
                                                                       : s->usual.tails[end].terms;
}

static double factor_bytes(const storage *s, const integral *whole)
{
    const size_t lists =
        stored_terms(s, LOW_END) + stored_terms(s, HIGH_END) + (whole->problem.output_power != 0.0);
    return (double)(lists * whole->k.count * sizeof(scaled));
}

static double forward_bytes(const storage *s)
{
    return matrix_bytes(s->matrix.outputs, s->matrix.inputs);
}

/* Whether it saves more time, over all executions, than it takes to make. */
static bool matrix_pays(const whole_matrix *m)
{
    const double columns = (double)m->whole->problem.columns;
    const double vectors = (double)m->whole->problem.executions * columns;
    if (vectors <= STORED_SUMS_GAIN * (double)m->units) /* whatever the prices */
        return false;
    const double by_rule = integral_nanoseconds(m->whole, m->held.rule);
    const double saved =
        by_rule / STORED_SUMS_GAIN - whole_matrix_nanoseconds(m, columns) / columns;
    const double making = (double)m->units * by_rule;
    return vectors * saved > making && making <= MOST_MAKING_NANOSECONDS;
}

void storage_allot(storage *s, integral *whole, const spacing *rows, const choice *usual)
{
    const hankel_problem *problem = &whole->problem;
    const whole_matrix *m = &s->matrix;
    s->usual = *usual;
    whole_matrix_describe(&s->matrix, whole, rows, usual);
    double room = problem->memory_limit;
    s->has_factors = problem->executions > 1 && factor_bytes(s, whole) <= room;
    room -= s->has_factors ? factor_bytes(s, whole) : 0.0;
    s->has_matrix = m->is_sound && forward_bytes(s) <= room && matrix_pays(m);
    s->has_transpose =
        s->has_matrix && forward_bytes(s) + matrix_bytes(m->inputs, m->outputs) <= room;
    whole->workloads[usual->rule] = s->has_matrix
                                        ? (workload){1, m->group, 0.0}
                                        : (workload){problem->executions, problem->columns, room};
}

double storage_memory(const storage *s, const integral *whole)
{
    const double factors = s->has_factors ? factor_bytes(s, whole) : 0.0;
    if (!s->has_matrix)
        return factors;
    /* The rule's transpose has sums of its own, and up to twice the rule's scratch. */
    const double by_rows = s->matrix.by_rows ? 2.0 * integral_memory(whole, s->usual.rule) : 0.0;
    const double inputs =
        (double)(memory_group(whole->problem.columns, whole->curved.rows) * s->matrix.inputs);
    return factors + forward_bytes(s) + whole_matrix_scratch(&s->matrix) + fmax(by_rows, 0.0) +
           inputs * sizeof(double);
}

static hankel_status store_factors(const storage *s, integral *whole)
{
    if (whole->problem.output_power != 0.0) {
        scaled *factors = memory_array(whole->k.count, sizeof *factors);
        if (!factors)
            return HANKEL_NO_MEMORY;
        for (size_t i = 0; i < whole->k.count && !call_cancelled_at(i); i++)
            factors[i] = integral_output_factor(whole, i);
        whole->output_factors = factors;
    }
    hankel_status status = HANKEL_OK;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t term = 0; status == HANKEL_OK && term < stored_terms(s, end); term++)
            status =
                response_find(whole, &s->usual.tails[end], end, term, &whole->responses[end][term]);
    }
    return status;
}

hankel_status storage_fill(storage *s, integral *whole)
{
    const hankel_status status = s->has_factors ? store_factors(s, whole) : HANKEL_OK;
    if (status != HANKEL_OK || !s->has_matrix)
        return status;
    return whole_matrix_make(&s->matrix, false);
}

void storage_destroy(storage *s)
{
    whole_matrix_destroy(&s->matrix);
}

double storage_bytes(const storage *s, const integral *whole)
{
    return (s->has_factors ? factor_bytes(s, whole) : 0.0) +
           (s->matrix.forward ? forward_bytes(s) : 0.0);
}

static hankel_status apply_matrix(const storage *s, const integral *whole, const double *values,
                                  const choice *choices, size_t vectors, double *out)
{
    if (!whole_matrix_apply(&s->matrix, values, vectors, out))
        return HANKEL_NO_MEMORY;
    return s->usual.rule == HANKEL_LOG ? HANKEL_OK
                                       : responses_add(whole, values, choices, vectors, out);
}

hankel_status storage_apply(const storage *s, const integral *whole, const double *values,
                            const choice *choices, size_t vectors, double *out)
{
    if (!s->matrix.forward)
        return integral_apply(whole, spline_fit, values, choices, vectors, out);
    hankel_status status = HANKEL_OK;
    for (size_t first = 0, end = 1; status == HANKEL_OK && first < vectors; first = end++) {
        const hankel_rule rule = choices[first].rule;
        while (end < vectors && choices[end].rule == rule)
            end++;
        const double *from = values + first * whole->curved.rows;
        double *to = out + first * whole->k.count;
        stage part;
        stage_open(&part, (double)(end - first) / (double)vectors);
        status = rule == s->usual.rule
                     ? apply_matrix(s, whole, from, choices + first, end - first, to)
                     : integral_apply(whole, spline_fit, from, choices + first, end - first, to);
        stage_close(&part);
    }
    return status;
}

hankel_status storage_transpose(const storage *s, const integral *whole, const scaled *rows,
                                const choice *chosen, size_t vectors, double *out)
{
    if (s->matrix.forward && s->has_transpose && !s->matrix.transposed) {
        const hankel_status status = whole_matrix_make((whole_matrix *)&s->matrix, true);
        if (status != HANKEL_OK)
            return status;
    }
    if (!s->matrix.transposed)
        return integral_transpose(whole, rows, chosen, vectors, out);
    if (!whole_matrix_transpose(&s->matrix, rows, vectors, out))
        return HANKEL_NO_MEMORY;
    return chosen->rule == HANKEL_LOG ? HANKEL_OK
                                      : responses_transpose(whole, rows, chosen, vectors, out);
}
