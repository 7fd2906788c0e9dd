/* Decides what a whole matrix multiplies, and fills it from whichever side has fewer unit vectors.
 * whole_product.c uses it. */
#include "table/rule/stored/whole_matrix.h"

#include "bessel/block.h"
#include "numeric/call.h"
#include "numeric/memory.h"

/* A spline's parts may exceed its values by the inverse square of the least gap. With these limits
 * their products with the entries, and the sum of many, stay in range. */
#define MOST_ENTRY 0x1p500
#define LEAST_GAP 0x1p-100

/* A unit vector's spline swings on, by 0.27 a row. From r = 0, r^P lets those swings outweigh it
 * at most a few times up to this power. */
#define MOST_PLAIN_POWER 2.0

/* Measured, to fit one row. */
#define FIT_NANOSECONDS 13.0

static bool is_moderate_log(double log_x)
{
    return fabs(log_x) < M_LN2 * SCALED_MODERATE_BITS;
}

/* An entry has no exponent of its own. */
static bool has_moderate_entries(const integral *whole)
{
    const radial_kernel *kernel = &whole->kernel;
    const double *x = whole->curved.knots.values;
    const double least_z = whole->zeros < whole->k.count
                               ? fmin(1.0, whole->k.values[whole->zeros] / kernel->turn)
                               : 1.0;
    return whole->curved.least_gap > LEAST_GAP && is_moderate_log(kernel->log_unit) &&
           is_moderate_log((fabs(kernel->power) + 1.0) * log(x[x[0] == 0.0])) &&
           is_moderate_log(kernel->order * log(least_z));
}

/* The rule's approximations are linear, so the matrix has just those. Its rounding, though, is
 * relative to the unit vectors' curves, which must not cancel much in their sum. Splines may, where
 * rows are uneven or the power is high; their parts, which are local, never do. */
static bool splines_may_cancel(const integral *whole, const spacing *rows)
{
    const double *x = whole->curved.knots.values;
    const double power = fabs(whole->kernel.power);
    return rows->may_ring || (power > MOST_PLAIN_POWER && x[0] < power * (x[1] - x[0]));
}

/* Of a unit vector and its result. */
static size_t vector_doubles(const whole_matrix *m)
{
    return m->inputs + m->outputs * sizeof(scaled) / sizeof(double);
}

void whole_matrix_describe(whole_matrix *m, const integral *whole, const spacing *rows,
                           const choice *usual)
{
    const bool is_log = usual->rule == HANKEL_LOG;
    const bool has_fixed_tails = usual->status == HANKEL_OK && !choice_fits_a_tail(&whole->problem);
    *m = (whole_matrix){.whole = whole,
                        .held = is_log ? *usual : (choice){.rule = usual->rule},
                        .is_sound = has_moderate_entries(whole) && (!is_log || has_fixed_tails),
                        .takes_parts =
                            usual->rule == HANKEL_SPLINE && splines_may_cancel(whole, rows),
                        .outputs = whole->k.count};
    m->inputs = whole->curved.rows * (m->takes_parts ? SPLINE_ARRAYS : 1);
    m->by_rows = m->outputs < m->inputs;
    m->units = size_min(m->inputs, m->outputs);
    m->group = memory_group(size_min(m->units, BLOCK_VECTORS), vector_doubles(m));
}

void whole_matrix_destroy(whole_matrix *m)
{
    matrix_destroy(m->forward);
    matrix_destroy(m->transposed);
}

double whole_matrix_scratch(const whole_matrix *m)
{
    return (double)(m->group * (vector_doubles(m) * sizeof(double) + sizeof(choice)));
}

double whole_matrix_nanoseconds(const whole_matrix *m, double vectors)
{
    return matrix_cost((double)m->outputs, (double)m->inputs, vectors) +
           (m->takes_parts ? FIT_NANOSECONDS * vectors * (double)m->whole->curved.rows : 0.0);
}

typedef struct {
    const whole_matrix *m;
    bool transposed;
    size_t length;     /* of a unit vector's result */
    choice *choices;   /* one for each vector of a group */
    scaled *unit_rows; /* if by rows, */
    double *units;     /* and otherwise */
    double *results;
    matrix *made;
} builder;

static hankel_status transform_units(const builder *b, size_t first, size_t count)
{
    const whole_matrix *m = b->m;
    for (size_t v = 0; v < count; v++) {
        for (size_t i = 0; m->by_rows && i < m->units; i++)
            b->unit_rows[v * m->units + i] = (scaled){i == first + v, 0};
        for (size_t i = 0; !m->by_rows && i < m->units; i++)
            b->units[v * m->units + i] = i == first + v;
    }
    if (!m->takes_parts)
        return m->by_rows
                   ? integral_transpose(m->whole, b->unit_rows, &m->held, count, b->results)
                   : integral_apply(m->whole, spline_fit, b->units, b->choices, count, b->results);
    const quadrature *q = NULL;
    const hankel_status status = integral_quadrature(m->whole, HANKEL_SPLINE, &q);
    if (status != HANKEL_OK)
        return status;
    return m->by_rows ? quadrature_transpose(q, false, b->unit_rows, b->results, count)
                      : quadrature_apply(q, NULL, b->units, b->results, count);
}

/* Outputs are numbered in the caller's order, both ways. */
static void store_results(const builder *b, size_t first, size_t count)
{
    const bool are_columns = b->m->by_rows == b->transposed;
    for (size_t v = 0; v < count; v++) {
        const size_t unit = b->m->by_rows ? sorted_origin(&b->m->whole->k, first + v) : first + v;
        const double *result = b->results + v * b->length;
        if (are_columns)
            matrix_set(b->made, unit, 0, b->length, result);
        for (size_t i = 0; !are_columns && i < b->length; i++)
            matrix_set(b->made, i, unit, 1, result + i);
    }
}

/* HANKEL_OVERFLOW if an entry is too large. */
static hankel_status fill(const builder *b)
{
    const whole_matrix *m = b->m;
    for (size_t v = 0; v < m->group; v++)
        b->choices[v] = m->held;
    for (size_t first = 0; first < m->units; first += m->group) {
        const size_t count = size_min(m->group, m->units - first);
        stage part;
        stage_open(&part, (double)count / (double)m->units);
        const hankel_status status = transform_units(b, first, count);
        stage_close(&part);
        if (call_cancelled())
            return HANKEL_CANCELLED;
        if (status != HANKEL_OK)
            return status;
        if (!(m->whole->curved.simd->largest(b->results, count * b->length) <= MOST_ENTRY))
            return HANKEL_OVERFLOW;
        store_results(b, first, count);
    }
    matrix_seal(b->made, 0.0);
    return call_cancelled() ? HANKEL_CANCELLED : HANKEL_OK;
}

hankel_status whole_matrix_make(whole_matrix *m, bool transposed)
{
    /* Nothing of this is scratch that a later execution would use again. */
    const bool outlived = memory_will_outlive_call(true);
    const size_t length = m->by_rows ? m->inputs : m->outputs;
    const size_t units = m->group * m->units;
    const builder b = {.m = m,
                       .transposed = transposed,
                       .length = length,
                       .choices = memory_array(m->group, sizeof(choice)),
                       .unit_rows = memory_array(m->by_rows ? units : 0, sizeof(scaled)),
                       .units = memory_doubles(m->by_rows ? 0 : units),
                       .results = memory_doubles(m->group * length),
                       .made = matrix_create(transposed ? m->inputs : m->outputs,
                                             transposed ? m->outputs : m->inputs,
                                             m->whole->curved.simd)};
    const bool allocated = b.choices && b.units && b.unit_rows && b.results && b.made;
    const hankel_status status = allocated ? fill(&b) : HANKEL_NO_MEMORY;
    matrix *none = NULL; /* the first thread to finish gives its own to all */
    if (status == HANKEL_OK && !transposed)
        m->forward = b.made;
    else if (status != HANKEL_OK || !atomic_compare_exchange_strong(&m->transposed, &none, b.made))
        matrix_destroy(b.made);
    memory_free(b.choices);
    memory_free(b.units);
    memory_free(b.unit_rows);
    memory_free(b.results);
    memory_will_outlive_call(outlived);
    return status == HANKEL_OVERFLOW ? HANKEL_OK : status;
}
