/* The standard deviation of each result: the root of the sum of (entry times sigma)^2 along its row
 * of the transform's matrix. So the time is the product of the two sizes. */
#include "numeric/memory.h"
#include "table/tails/ends.h"
#include "task/transform/transform.h"

typedef struct {
    const transform_state *s;
    const double *sigma; /* over the height of the unit vectors, and so at most 2 */
    double *out;
} job;

static hankel_status take_row(const void *context, size_t point, double *row)
{
    const job *w = context;
    const kernels *simd = w->s->table.simd;
    const size_t count = w->s->common.inputs;
    simd->scale(row, w->sigma, 1.0, count, row);
    const double largest = simd->largest(row, count);
    if (!isfinite(largest))
        return HANKEL_OVERFLOW;
    const int exponent =
        scaled_is_moderate(largest) ? 0 : scaled_take_exponent(row, count, largest, row);
    simd->scale(row, row, 1.0, count, row);
    w->out[point] = ldexp(sqrt(simd->total(row, count)), exponent);
    return HANKEL_OK;
}

hankel_status transform_deviation(const task_state *state, const double *in, const double *sigma,
                                  double *out)
{
    const transform_state *s = (const transform_state *)state;
    prepared p;
    hankel_status status = transform_prepare(s, in, &p);
    memory_free(p.copy);
    for (table_end end = LOW_END; status == HANKEL_OK && end < BOTH_ENDS; end++) {
        /* A fitted tail counts as its leading law, which is linear. */
        p.chosen.tails[end] = ends_tail(&s->whole, in, ends_describe(&p.chosen.tails[end]), end);
    }
    /* The unit vectors are about as high as the largest sigma, which keeps the entries in range. */
    int exponent;
    (void)frexp(s->table.simd->largest(sigma, state->inputs), &exponent);
    const double height = ldexp(0.5, exponent);
    double *relative = memory_doubles(state->inputs);
    if (status == HANKEL_OK && !relative)
        status = HANKEL_NO_MEMORY;
    for (size_t i = 0; status == HANKEL_OK && i < state->inputs; i++)
        relative[i] = sigma[i] / height;
    if (status == HANKEL_OK)
        status = transform_rows_with(s, &p.chosen, height, take_row, &(job){s, relative, out});
    memory_free(relative);
    return status;
}
