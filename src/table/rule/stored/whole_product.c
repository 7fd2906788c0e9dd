/* Products with a whole matrix. A vector that is not moderate has a power of two taken out. */
#include "numeric/memory.h"
#include "table/curve/transpose.h"
#include "table/rule/stored/whole_matrix.h"

#include <string.h>

static void multiply(const whole_matrix *m, const matrix *entries, vector_set v)
{
    memset(v.out, 0, v.count * v.out_stride * sizeof *v.out);
    matrix_add(entries, v, m->whole->problem.threads);
}

static void restore(double *out, size_t count, int exponent)
{
    for (size_t i = 0; exponent != 0 && i < count; i++)
        out[i] = ldexp(out[i], exponent) + 0.0; /* no -0 */
}

/* Sets the matrix's inputs, over 2^*exponent. */
static bool take_inputs(const whole_matrix *m, const double *values, double *in, int *exponent)
{
    const spline_table *table = &m->whole->curved;
    const size_t n = table->rows;
    const double largest = table->simd->largest(values, n);
    *exponent = 0;
    if (scaled_is_moderate(largest))
        memcpy(in, values, n * sizeof *in);
    else
        *exponent = scaled_take_exponent(values, n, largest, in);
    return !m->takes_parts || splines_fit(table, spline_fit, in, in + n, in + 2 * n);
}

bool whole_matrix_apply(const whole_matrix *m, const double *values, size_t vectors, double *out)
{
    double *in = memory_doubles(vectors * m->inputs);
    int *exponents = memory_array(vectors, sizeof *exponents);
    bool made = in && exponents;
    for (size_t v = 0; made && v < vectors; v++)
        made =
            take_inputs(m, values + v * m->whole->curved.rows, in + v * m->inputs, &exponents[v]);
    if (made)
        multiply(m, m->forward, (vector_set){in, m->inputs, out, m->outputs, vectors});
    for (size_t v = 0; made && v < vectors; v++)
        restore(out + v * m->outputs, m->outputs, exponents[v]);
    memory_free(in);
    memory_free(exponents);
    return made;
}

/* Sets the transposed matrix's inputs, over the power of two that it returns. */
static int take_rows(const whole_matrix *m, const scaled *rows, double *scratch, double *in)
{
    const int exponent = scaled_align(rows, m->outputs, scratch);
    for (size_t i = 0; i < m->outputs; i++)
        in[sorted_origin(&m->whole->k, i)] = scratch[i];
    return exponent;
}

bool whole_matrix_transpose(const whole_matrix *m, const scaled *rows, size_t vectors, double *out)
{
    const spline_table *table = &m->whole->curved;
    const size_t n = table->rows;
    double *in = memory_doubles(vectors * (m->outputs + m->inputs) + size_max(m->outputs, n));
    int *exponents = memory_array(vectors, sizeof *exponents);
    const bool allocated = in && exponents;
    if (allocated) {
        double *weights = in + vectors * m->outputs;
        double *scratch = weights + vectors * m->inputs;
        for (size_t v = 0; v < vectors; v++)
            exponents[v] = take_rows(m, rows + v * m->outputs, scratch, in + v * m->outputs);
        multiply(m, m->transposed, (vector_set){in, m->outputs, weights, m->inputs, vectors});
        for (size_t v = 0; v < vectors; v++, weights += m->inputs) {
            if (m->takes_parts)
                spline_transpose(table, weights + n, weights + 2 * n, scratch, weights);
            memcpy(out + v * n, weights, n * sizeof *out);
            restore(out + v * n, n, exponents[v]);
        }
    }
    memory_free(in);
    memory_free(exponents);
    return allocated;
}
