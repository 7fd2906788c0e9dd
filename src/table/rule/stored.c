/* Another rule as a dense matrix, for a plan that runs often or on many vectors. The matrix holds
 * the tails too, unless the rule merely adds them. Whether it pays is decided from rough prices
 * alone, so a plan is the same on every run and any number of threads. */
#include "method/stored/matrix.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/curve/spline.h"
#include "table/curve/weights.h"
#include "table/rule/responses.h"
#include "table/rule/rule.h"

#include <string.h>

/* Without the matrix, the rule's own sums would store, and gain about this factor on its price. */
#define STORED_SUMS_GAIN 2.0

/* `executions` is only a hint, so no matrix is made that would take longer than this. */
#define MOST_MAKING_NANOSECONDS 3e9

/* A spline's parts may exceed its values by the inverse square of the least gap. With these limits
 * their products with the entries, and the sum of many, stay in range. */
#define MOST_ENTRY 0x1p500
#define LEAST_GAP 0x1p-100

/* A unit vector's spline swings on, by 0.27 a row. From r = 0, r^P lets those swings outweigh it
 * at most a few times up to this power. */
#define MOST_PLAIN_POWER 2.0

/* Measured, to fit one row. */
#define FIT_NANOSECONDS 13.0

typedef struct {
    rule_plan common;
    rule_job job;          /* of the rule that fills the matrix, with the tails that go into it, */
    rule_plan *rule;       /* and its plan */
    responses tails;       /* for the other tails */
    bool may_transpose;    /* the transposed matrix fits too */
    once_slot matrices[2]; /* forward, and transposed; outputs are in the caller's order */
} stored_plan;

static size_t inputs_of(const rule_job *filling)
{
    return filling->whole->table.rows * (filling->takes_parts ? SPLINE_ARRAYS : 1);
}

static bool spline_cancels(const integral *whole)
{
    const double *x = whole->table.knots.values;
    const double power = fabs(whole->kernel.power);
    const r_range inside = integral_in_table(whole);
    return inside.from > x[0] || inside.to < x[whole->table.rows - 1] ||
           (power > MOST_PLAIN_POWER && x[0] < power * (x[1] - x[0])) ||
           spline_is_uneven(&whole->table, power);
}

/* A matrix's rounding is relative to the unit vectors' curves. Where those cancel, it takes the
 * spline's parts, which are local and never do. */
static rule_job filling_job(const rule_job *job)
{
    const rule_kind *rule = job->usual.rule;
    rule_job filling = *job;
    if (rule->adds_tails)
        filling.usual = (choice){.rule = rule};
    filling.takes_parts = rule->is_cubic && spline_cancels(job->whole);
    filling.work.executions = 1;
    filling.work.memory_limit = 0.0;
    filling.work.vector_count = 1;
    return filling;
}

static double response_bytes(const rule_job *job)
{
    return job->usual.rule->adds_tails ? responses_bytes(job) : 0.0;
}

static double stored_bytes(const rule_job *job, const rule_job *filling)
{
    return response_bytes(job) + matrix_bytes(job->whole->k.count, inputs_of(filling));
}

static rule_cost stored_cost(const rule_job *job)
{
    const rule_job filling = filling_job(job);
    const double inputs = (double)inputs_of(&filling), outputs = (double)job->whole->k.count;
    const double rows = (double)job->whole->table.rows, vectors = (double)job->work.vector_count;
    const double by_rule = filling.usual.rule->cost(&filling).bytes;
    const double scratch =
        (double)filling.work.vector_count * (inputs + 3.0 * outputs + sizeof(choice)) +
        (double)memory_group(job->work.vector_count, job->whole->table.rows) * inputs;
    /* The rule's transpose has sums of its own, and up to twice the rule's scratch. */
    const double bytes = stored_bytes(job, &filling) + scratch * sizeof(double) +
                         (outputs < inputs ? 3.0 : 1.0) * by_rule;
    return (rule_cost){by_rule < 0.0 ? by_rule : bytes,
                       matrix_cost(outputs, inputs, vectors) / vectors +
                           (filling.takes_parts ? FIT_NANOSECONDS * rows : 0.0),
                       0.0};
}

static bool is_moderate_log(double log_x)
{
    return fabs(log_x) < M_LN2 * SCALED_MODERATE_BITS;
}

/* Whether the entries surely fit plain doubles, which is how the matrix holds them. */
static bool has_moderate_entries(const integral *whole)
{
    const radial_kernel *kernel = &whole->kernel;
    const double *x = whole->table.knots.values;
    const double last = fmin(1.0, whole->range.to);
    const double least_z = whole->zeros < whole->k.count
                               ? fmin(1.0, whole->k.values[whole->zeros] * last / kernel->turn)
                               : 1.0;
    return whole->table.least_gap > LEAST_GAP && is_moderate_log(kernel->log_unit) &&
           is_moderate_log((fabs(kernel->power) + 1.0) * log(fmin(x[x[0] == 0.0], last))) &&
           is_moderate_log(kernel->order * log(least_z));
}

bool rule_stored_pays(const rule_job *job)
{
    const integral *whole = job->whole;
    const rule_kind *rule = job->usual.rule;
    const double vectors = (double)job->work.executions * (double)job->work.vector_count;
    if (vectors <= STORED_SUMS_GAIN * (double)size_min(whole->table.rows, whole->k.count) ||
        !(rule->adds_tails || job->has_all_tails) || !has_moderate_entries(whole))
        return false;
    rule_job alone = filling_job(job);
    if (stored_bytes(job, &alone) > job->work.memory_limit)
        return false;
    alone.work.vector_count = job->work.vector_count;
    const double by_rule = rule->cost(&alone).nanoseconds;
    const double making = (double)size_min(inputs_of(&alone), whole->k.count) * by_rule;
    const double saved = by_rule / STORED_SUMS_GAIN - stored_cost(job).nanoseconds;
    return vectors * saved > making && making <= MOST_MAKING_NANOSECONDS;
}

/* ---- Filling */

typedef struct {
    const stored_plan *plan;
    bool is_transposed;
    matrix *made;
} filler;

/* The rule's own product, with the transpose's weights in the caller's order. */
static hankel_status multiply_by_rule(void *context, bool transposes, const double *in, double *out,
                                      size_t vectors)
{
    const stored_plan *s = ((const filler *)context)->plan;
    const sorted_list *k = &s->job.whole->k;
    choice *choices = memory_array(vectors, sizeof *choices);
    scaled *rows = memory_array(transposes ? vectors * k->count : 0, sizeof *rows);
    for (size_t v = 0; choices && rows && v < vectors; v++) {
        choices[v] = s->job.usual;
        for (size_t i = 0; transposes && i < k->count; i++)
            rows[v * k->count + i] = scaled_of(in[v * k->count + sorted_origin(k, i)]);
    }
    const hankel_status status =
        !choices || !rows ? HANKEL_NO_MEMORY
        : transposes      ? s->rule->kind->transpose(s->rule, rows, choices, vectors, out)
                          : s->rule->kind->apply(s->rule, in, choices, vectors, out);
    memory_free(choices);
    memory_free(rows);
    return status;
}

static hankel_status store_row(const void *context, size_t point, double *row, double *spare)
{
    (void)spare;
    const filler *f = context;
    const size_t count = inputs_of(&f->plan->job);
    if (f->is_transposed)
        matrix_set(f->made, point, 0, count, row);
    else
        matrix_set_row(f->made, point, row);
    const kernels *simd = f->plan->job.whole->table.simd;
    return simd->largest(row, count) <= MOST_ENTRY ? HANKEL_OK : HANKEL_OVERFLOW;
}

static hankel_status make_matrix(const void *context, void **made)
{
    filler f = *(const filler *)context;
    const stored_plan *s = f.plan;
    const integral *whole = s->job.whole;
    const size_t sizes[2] = {whole->k.count, inputs_of(&s->job)};
    *made = f.made =
        matrix_create(sizes[f.is_transposed], sizes[!f.is_transposed], whole->table.simd);
    const rule_rows wanted = {&s->job.usual, 1.0, s->job.takes_parts, 0, store_row, &f};
    const hankel_status status = f.made ? s->rule->kind->rows(s->rule, &wanted) : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK)
        matrix_seal(f.made, 0.0);
    return status;
}

static void destroy_matrix(void *made)
{
    matrix_destroy(made);
}

static hankel_status fill(const stored_plan *s, bool is_transposed)
{
    const filler f = {s, is_transposed, NULL};
    return once_fill((once_slot *)&s->matrices[is_transposed],
                     (once_recipe){make_matrix, destroy_matrix, &f, 1.0});
}

/* HANKEL_OVERFLOW if an entry is too large. */
static hankel_status stored_create(const rule_job *job, rule_plan **plan)
{
    stored_plan *s = memory_zeroed(1, sizeof *s);
    *plan = (rule_plan *)s;
    if (!s)
        return HANKEL_NO_MEMORY;
    s->job = filling_job(job);
    s->common = (rule_plan){&rule_stored, job->whole, .stored_bytes = stored_bytes(job, &s->job)};
    s->may_transpose =
        s->common.stored_bytes + matrix_bytes(inputs_of(&s->job), job->whole->k.count) <=
        job->work.memory_limit;
    stage unmetered; /* the matrix takes nearly all the time */
    stage_open(&unmetered, 0.0);
    const hankel_status status = job->usual.rule->create(&s->job, &s->rule);
    stage_close(&unmetered);
    responses_init(&s->tails, job);
    if (status != HANKEL_OK)
        return status;
    s->common.core = s->rule;
    s->common.method = s->rule->method;
    return fill(s, false);
}

static void stored_destroy(rule_plan *plan)
{
    stored_plan *s = (stored_plan *)plan;
    matrix_destroy(s->matrices[0]);
    matrix_destroy(s->matrices[1]);
    responses_destroy(&s->tails);
    if (s->rule)
        s->rule->kind->destroy(s->rule);
    memory_free(s);
}

static void stored_explain(const rule_plan *plan, explanation *text)
{
    explain_algorithm(text, "stored");
    plan->core->kind->explain(plan->core, text);
}

/* ---- Products. A vector that is not moderate has a power of two taken out. */

static void multiply(const stored_plan *s, bool transposes, vector_set v)
{
    memset(v.out, 0, v.count * v.out_stride * sizeof *v.out);
    matrix_add(s->matrices[transposes], v, s->job.work.threads);
}

static void restore(double *out, size_t count, int exponent)
{
    for (size_t i = 0; exponent != 0 && i < count; i++)
        out[i] = ldexp(out[i], exponent) + 0.0; /* no -0 */
}

/* Sets the matrix's inputs, over 2^*exponent. */
static bool take_inputs(const stored_plan *s, const double *values, double *in, int *exponent)
{
    const spline_table *table = &s->job.whole->table;
    const size_t n = table->rows;
    const double largest = table->simd->largest(values, n);
    *exponent = 0;
    if (scaled_is_moderate(largest))
        memcpy(in, values, n * sizeof *in);
    else
        *exponent = scaled_take_exponent(values, n, largest, in);
    return !s->job.takes_parts || splines_fit(table, spline_fit, in, in + n, in + 2 * n);
}

static hankel_status stored_apply(const rule_plan *plan, const double *values,
                                  const choice *choices, size_t vectors, double *out)
{
    const stored_plan *s = (const stored_plan *)plan;
    const size_t inputs = inputs_of(&s->job), outputs = plan->whole->k.count;
    double *in = memory_doubles(vectors * inputs);
    int *exponents = memory_array(vectors, sizeof *exponents);
    bool made = in && exponents;
    for (size_t v = 0; made && v < vectors; v++)
        made = take_inputs(s, values + v * plan->whole->table.rows, in + v * inputs, &exponents[v]);
    if (made)
        multiply(s, false, (vector_set){in, inputs, out, outputs, vectors});
    for (size_t v = 0; made && v < vectors; v++)
        restore(out + v * outputs, outputs, exponents[v]);
    memory_free(in);
    memory_free(exponents);
    hankel_status status = made ? HANKEL_OK : HANKEL_NO_MEMORY;
    if (made && s->rule->kind->adds_tails)
        status = responses_add(&s->tails, values, choices, vectors, out);
    for (size_t v = 0; status == HANKEL_OK && !s->rule->kind->adds_tails && v < vectors; v++) {
        /* A vector whose edges are not the matrix's goes through the rule after all. */
        if (memcmp(choices[v].is_hard, s->job.usual.is_hard, sizeof choices->is_hard) != 0)
            status = s->rule->kind->apply(s->rule, values + v * inputs, choices + v, 1,
                                          out + v * outputs);
    }
    return status;
}

/* As the transpose of the filling job, by the transposed matrix if that fits. */
static hankel_status transpose_held(const stored_plan *s, const scaled *rows, size_t vectors,
                                    double *out)
{
    const sorted_list *k = &s->job.whole->k;
    const size_t inputs = inputs_of(&s->job), outputs = k->count;
    double *in = memory_doubles(vectors * (outputs + inputs) + size_max(outputs, inputs));
    int *exponents = memory_array(vectors, sizeof *exponents);
    hankel_status status = !in || !exponents  ? HANKEL_NO_MEMORY
                           : s->may_transpose ? fill(s, true)
                                              : HANKEL_OK;
    if (status == HANKEL_OK) {
        const spline_table *table = &s->job.whole->table;
        const size_t n = table->rows;
        double *weights = in + vectors * outputs;
        double *scratch = weights + vectors * inputs;
        for (size_t v = 0; v < vectors; v++) {
            exponents[v] = scaled_align(rows + v * outputs, outputs, scratch);
            for (size_t i = 0; i < outputs; i++)
                in[v * outputs + sorted_origin(k, i)] = scratch[i];
        }
        if (s->may_transpose)
            multiply(s, true, (vector_set){in, outputs, weights, inputs, vectors});
        else
            status = multiply_by_rule(&(filler){.plan = s}, true, in, weights, vectors);
        for (size_t v = 0; status == HANKEL_OK && v < vectors; v++, weights += inputs) {
            if (s->job.takes_parts)
                spline_transpose(table, 1, weights + n, weights + 2 * n, scratch, weights);
            memcpy(out + v * n, weights, n * sizeof *out);
            restore(out + v * n, n, exponents[v]);
        }
    }
    memory_free(in);
    memory_free(exponents);
    return status;
}

static hankel_status stored_transpose(const rule_plan *plan, const scaled *rows,
                                      const choice *chosen, size_t vectors, double *out)
{
    const stored_plan *s = (const stored_plan *)plan;
    const hankel_status status = transpose_held(s, rows, vectors, out);
    if (status != HANKEL_OK || !s->rule->kind->adds_tails)
        return status;
    return responses_transpose(&s->tails, rows, chosen, vectors, out);
}

const rule_kind rule_stored = {.cost = stored_cost,
                               .create = stored_create,
                               .destroy = stored_destroy,
                               .explain = stored_explain,
                               .apply = stored_apply,
                               .transpose = stored_transpose};
