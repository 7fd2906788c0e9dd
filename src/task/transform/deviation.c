/* The standard deviation of each result: the root of the sum of (entry times sigma)^2 along its row
 * of the transform's matrix. So the time is the product of the two sizes. */
#include "numeric/matrix_walk.h"
#include "numeric/memory.h"
#include "table/tails/ends.h"
#include "task/transform/transform.h"

/* No more vectors go at a time than the plan's estimate of memory allows for, unless they have no
 * more than this many rows and points together. */
enum { FEW_POINTS = 1 << 16 };

typedef struct {
    const transform_state *s;
    const choice *chosen;
    const double *sigma;
    double height;   /* a power of two near the largest sigma, which keeps the entries in range */
    scaled *squares; /* for each result */
} job;

static hankel_status multiply(void *context, bool transposes, const double *in, double *out,
                              size_t vectors)
{
    const job *w = context;
    return (transposes ? transform_transpose_with : transform_apply_with)(w->s, w->chosen, in, out,
                                                                          vectors);
}

static hankel_status add_squares(void *context, const matrix_block *block)
{
    const job *w = context;
    const double *entry = block->entries;
    for (size_t v = block->first; v < block->first + block->count; v++) {
        for (size_t i = 0; i < block->length; i++) {
            const double sigma = w->sigma[block->are_rows ? i : v] / w->height;
            const scaled term = scaled_of(*entry++ * sigma);
            scaled_accumulate(&w->squares[block->are_rows ? v : i], term, term.mantissa,
                              term.exponent);
        }
    }
    return HANKEL_OK;
}

static double root_of(scaled square)
{
    const int odd = square.exponent % 2;
    return ldexp(sqrt(ldexp(square.mantissa, odd)), (square.exponent - odd) / 2);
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
    int exponent;
    (void)frexp(s->table.simd->largest(sigma, state->inputs), &exponent);
    job w = {s, &p.chosen, sigma, ldexp(0.5, exponent),
             memory_zeroed(state->outputs, sizeof(scaled))};
    if (status == HANKEL_OK)
        status = w.squares ? p.chosen.status : HANKEL_NO_MEMORY;
    const size_t allowed =
        size_max(s->whole.work.vector_count, FEW_POINTS / (state->inputs + state->outputs));
    const size_t group = size_min(allowed, matrix_walk_group(state->inputs, state->outputs));
    if (status == HANKEL_OK)
        status = matrix_walk_run(&(matrix_walk){state->inputs, state->outputs, group, w.height,
                                                multiply, add_squares, &w});
    for (size_t i = 0; status == HANKEL_OK && i < state->outputs; i++)
        out[i] = root_of(w.squares[i]);
    memory_free(w.squares);
    return status;
}
