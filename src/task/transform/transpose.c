/* The transpose of the task `transform`: the steps of transform.c in reverse order. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "task/transform/transform.h"

/* From weights on the values at the knots to weights on the samples. */
static void give_samples(const transform_state *s, const double *weights, double *out)
{
    const size_t count = s->table.knots.count;
    if (s->table.rows > count) /* the outer row of a jump at an end has no knot */
        memory_zero(out, s->table.rows, 1);
    for (size_t i = 0; i < count; i++)
        out[spline_row(&s->table, i)] = s->taper ? weights[i] * s->taper[i] + 0.0 : weights[i];
    if (!s->whole.problem.subtract_last)
        return;
    dd others = dd_of(0.0);
    for (size_t i = 0; i + 1 < count; i++)
        others = dd_add_double(others, out[spline_row(&s->table, i)]);
    out[spline_row(&s->table, count - 1)] = 0.0 - others.hi;
}

hankel_status transform_transpose(const task_state *state, const double *in, double *out,
                                  size_t vectors)
{
    const transform_state *s = (const transform_state *)state;
    if (!choice_is_fixed(&s->whole.problem))
        return HANKEL_NOT_LINEAR;
    const size_t knots = s->table.knots.count;
    const size_t group = memory_group(vectors, knots + 2 * state->outputs);
    scaled *rows = memory_array(group * state->outputs, sizeof *rows);
    double *weights = memory_doubles(group * knots);
    hankel_status status = rows && weights ? s->usual.status : HANKEL_NO_MEMORY;
    for (size_t first = 0; status == HANKEL_OK && first < vectors; first += group) {
        const size_t count = size_min(group, vectors - first);
        for (size_t v = 0; v < count; v++)
            integral_weigh_rows(&s->whole, in + (first + v) * state->outputs,
                                rows + v * state->outputs);
        stage part;
        stage_open(&part, (double)count / (double)vectors);
        status = storage_transpose(&s->stored, &s->whole, rows, &s->usual, count, weights);
        stage_close(&part);
        for (size_t v = 0; status == HANKEL_OK && v < count; v++)
            give_samples(s, weights + v * knots, out + (first + v) * state->inputs);
    }
    memory_free(rows);
    memory_free(weights);
    return status;
}
