/* Another rule as a dense matrix, for a plan that runs often or on many vectors. The matrix holds
 * the tails too, unless the rule merely adds them. Whether it pays is decided from rough prices
 * alone, so a plan is the same on every run and any number of threads. */
#include "method/prices.h"
#include "method/stored/matrix.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/curve/spline.h"
#include "table/curve/swing.h"
#include "table/curve/weights.h"
#include "table/rule/responses.h"
#include "table/rule/rows.h"

#include <string.h>

/* Pricing takes time too. It is skipped for fewer vectors than this, or than this share of the
 * matrix's shorter side, where a matrix could gain little. */
#define FEWEST_VECTORS 16.0
#define LEAST_VECTORS_A_ROW (1.0 / 16.0)

/* A spline's parts may exceed its values by the inverse square of the least gap. With these limits
 * their products with the entries, and the sum of many, stay in range. */
#define MOST_ENTRY 0x1p500
#define LEAST_GAP 0x1p-100

/* A vector may take a matrix of the values if its swings (curve/swing.h) are at most this times its
 * shares, at the least tolerance. Over 900 random tables the worst error was then 0.28 of the
 * bound. */
#define MOST_SWING 6.0

/* Measured, to fit one row. */
#define FIT_NANOSECONDS 13.0

/* What the matrix multiplies. */
typedef struct {
    size_t count;
    /* It multiplies the spline's values, leads and trails (curve/spline.h) in place of the samples.
     * Each of those shapes one or two intervals only, so their products do not cancel. */
    bool takes_parts;
    /* NULL, or each knot's swing less what is allowed. A vector f whose sum of |f| times these is
     * positive must go through the rule. */
    double *excess;
} matrix_inputs;

typedef struct {
    rule_plan common;
    rule_job job;    /* of the rule that fills the matrix, with the tails that go into it, */
    rule_plan *rule; /* and its plan */
    matrix_inputs inputs;
    responses tails;       /* for the other tails */
    bool may_transpose;    /* the transposed matrix fits too */
    once_slot matrices[2]; /* forward, and transposed; outputs are in the caller's order */
} stored_plan;

/* The values will do if the average row swings half as much as is allowed, so that few vectors are
 * turned away. Release `excess` with memory_free(). */
static matrix_inputs inputs_of(const rule_job *job)
{
    const integral *whole = job->whole;
    const size_t n = whole->table.rows;
    if (!rule_of_job(job)->is_cubic)
        return (matrix_inputs){n, false, NULL};
    const r_range inside = integral_in_table(whole);
    const double allowed = MOST_SWING * fmax(1.0, whole->work.epsilon / RULE_ERROR_FLOOR);
    double *excess = memory_doubles(n), *shares = memory_doubles(n);
    const bool found =
        excess && shares &&
        spline_swings(&whole->table, whole->kernel.power, inside.from, inside.to, shares, excess);
    double ratios = 0.0, rows = 0.0;
    bool has_excess = false;
    for (size_t i = 0; found && i < n; i++) {
        ratios += shares[i] > 0.0 ? excess[i] / shares[i] : 0.0;
        rows += shares[i] > 0.0;
        excess[i] -= allowed * shares[i];
        has_excess |= excess[i] > 0.0;
    }
    const bool takes_parts = !(found && ratios <= 0.5 * allowed * rows);
    memory_free(shares);
    if (takes_parts || !has_excess) {
        memory_free(excess);
        excess = NULL;
    }
    return (matrix_inputs){takes_parts ? SPLINE_ARRAYS * n : n, takes_parts, excess};
}

static rule_job filling_job(const rule_job *job)
{
    const rule_kind *rule = rule_of_job(job);
    rule_job filling = *job;
    if (rule->adds_tails)
        filling.usual = (choice){.rule = rule};
    filling.is_spare = true;
    filling.work.executions = filling.work.vector_count = 1;
    filling.work.memory_limit = 0.0;
    return filling;
}

static double stored_bytes(const rule_job *job, size_t inputs)
{
    return (rule_of_job(job)->adds_tails ? responses_bytes(job) : 0.0) +
           matrix_bytes(job->whole->k.count, inputs);
}

/* For each vector. A plan that was told nothing is priced for two at a call. Prices are rough, and
 * a batch would gain threefold or more from the matrix, so the rule must be clearly faster. */
static double product_nanoseconds(const rule_job *job, const matrix_inputs *inputs)
{
    const double vectors = fmax(2.0, (double)job->work.vector_count);
    return matrix_cost((double)job->whole->k.count, (double)inputs->count, vectors) / vectors +
           (inputs->takes_parts ? FIT_NANOSECONDS * (double)job->whole->table.rows : 0.0);
}

static rule_cost stored_cost(const rule_job *job)
{
    const rule_job filling = filling_job(job);
    const matrix_inputs inputs = inputs_of(job);
    memory_free(inputs.excess);
    const rule_cost by_rule = rule_of_job(job)->cost(&filling);
    const size_t rows = job->whole->table.rows;
    const double copies =
        (double)(memory_group(job->work.vector_count, rows) * inputs.count * sizeof(double));
    const double own = (double)(sizeof(stored_plan) + rows * sizeof(double));
    const double bytes = own + stored_bytes(job, inputs.count) + copies + by_rule.bytes +
                         rows_bytes(job->whole, by_rule.bytes);
    return (rule_cost){by_rule.bytes < 0.0 ? by_rule.bytes : bytes,
                       product_nanoseconds(job, &inputs), by_rule.row_nanoseconds,
                       own + by_rule.held_bytes};
}

static bool is_moderate_log(double log_x)
{
    return fabs(log_x) < M_LN2 * SCALED_MODERATE_BITS;
}

/* Whether the entries surely fit plain doubles, which is how the matrix holds them. Where k^order
 * underflows they are far below the bound, unless a negative output power brings them back. */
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
           (whole->output_law.exponent.hi >= 0.0 || is_moderate_log(kernel->order * log(least_z)));
}

bool rule_stored_pays(const rule_job *job)
{
    const integral *whole = job->whole;
    const rule_kind *rule = rule_of_job(job);
    const double vectors = (double)job->work.executions * (double)job->work.vector_count;
    const size_t shorter = size_min(whole->table.rows, whole->k.count);
    if (vectors < fmax(FEWEST_VECTORS, LEAST_VECTORS_A_ROW * (double)shorter) ||
        !(rule->adds_tails || job->has_all_tails) || !has_moderate_entries(whole))
        return false;
    const matrix_inputs inputs = inputs_of(job);
    memory_free(inputs.excess);
    if (stored_bytes(job, inputs.count) > job->work.memory_limit)
        return false;
    const rule_cost by_rule = rule->cost(job);
    const double making = (double)whole->k.count *
                          (by_rule.row_nanoseconds + COST_STORING_ENTRY * (double)inputs.count);
    return vectors * (by_rule.nanoseconds - product_nanoseconds(job, &inputs)) > making;
}

/* ---- Filling */

typedef struct {
    const stored_plan *plan;
    bool is_transposed;
    matrix *made;
} filler;

static hankel_status store_row(const void *context, size_t point, double *row, double *spare)
{
    (void)spare;
    const filler *f = context;
    const size_t count = f->plan->inputs.count;
    for (size_t i = 0; i < count; i++) /* some processors multiply subnormal numbers very slowly */
        row[i] = fabs(row[i]) < DBL_MIN ? 0.0 : row[i];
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
    const size_t sizes[2] = {whole->k.count, s->inputs.count};
    *made = f.made =
        matrix_create(sizes[f.is_transposed], sizes[!f.is_transposed], whole->table.simd);
    const rule_rows wanted = {&s->job.usual, 1.0, s->inputs.takes_parts, 0, store_row, &f};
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
    s->inputs = inputs_of(job);
    s->common =
        (rule_plan){&rule_stored, job->whole, .stored_bytes = stored_bytes(job, s->inputs.count)};
    s->may_transpose =
        s->common.stored_bytes + matrix_bytes(s->inputs.count, job->whole->k.count) <=
        job->work.memory_limit;
    stage unmetered; /* the matrix takes nearly all the time */
    stage_open(&unmetered, 0.0);
    const hankel_status status = rule_of_job(job)->create(&s->job, &s->rule);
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
    memory_free(s->inputs.excess);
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
    return !s->inputs.takes_parts || splines_fit(table, spline_fit, in, in + n, in + 2 * n);
}

/* Whether the matrix fails a vector, whose inputs are `in`: its spline cancels, or its edges are
 * not the matrix's. */
static bool needs_rule(const stored_plan *s, const double *in, const choice *chosen)
{
    if (!s->rule->kind->adds_tails)
        return memcmp(chosen->is_hard, s->job.usual.is_hard, sizeof chosen->is_hard) != 0;
    const double *excess = s->inputs.excess;
    double sum = 0.0;
    if (excess) {
#pragma omp simd reduction(+ : sum)
        for (size_t i = 0; i < s->inputs.count; i++)
            sum += fabs(in[i]) * excess[i];
    }
    return sum > 0.0;
}

static hankel_status stored_apply(const rule_plan *plan, const double *values,
                                  const choice *choices, size_t vectors, double *out)
{
    const stored_plan *s = (const stored_plan *)plan;
    const size_t rows = plan->whole->table.rows, inputs = s->inputs.count;
    const size_t outputs = plan->whole->k.count;
    double *in = memory_doubles(vectors * inputs);
    int *exponents = memory_array(vectors, sizeof *exponents);
    bool made = in && exponents;
    for (size_t v = 0; made && v < vectors; v++)
        made = take_inputs(s, values + v * rows, in + v * inputs, &exponents[v]);
    if (made)
        multiply(s, false, (vector_set){in, inputs, out, outputs, vectors});
    for (size_t v = 0; made && v < vectors; v++)
        restore(out + v * outputs, outputs, exponents[v]);
    hankel_status status = made ? HANKEL_OK : HANKEL_NO_MEMORY;
    if (made && s->rule->kind->adds_tails)
        status = responses_add(&s->tails, values, choices, vectors, out);
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        if (needs_rule(s, in + v * inputs, choices + v))
            status =
                s->rule->kind->apply(s->rule, values + v * rows, choices + v, 1, out + v * outputs);
    }
    memory_free(in);
    memory_free(exponents);
    return status;
}

/* As the transpose of the filling job. */
static hankel_status transpose_held(const stored_plan *s, const scaled *rows, size_t vectors,
                                    double *out)
{
    const sorted_list *k = &s->job.whole->k;
    const size_t inputs = s->inputs.count, outputs = k->count;
    double *in = memory_doubles(vectors * (outputs + inputs) + size_max(outputs, inputs));
    int *exponents = memory_array(vectors, sizeof *exponents);
    const hankel_status status = in && exponents ? fill(s, true) : HANKEL_NO_MEMORY;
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
        multiply(s, true, (vector_set){in, outputs, weights, inputs, vectors});
        for (size_t v = 0; v < vectors; v++, weights += inputs) {
            if (s->inputs.takes_parts)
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
    if (!s->may_transpose)
        return s->rule->kind->transpose(s->rule, rows, chosen, vectors, out);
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
