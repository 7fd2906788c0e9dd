/* A linear plan's matrix, from unit vectors: its rows by the transpose, or its columns by the plan,
 * whichever are fewer. Each order of a list fills a block of its own. */
#include "api/plan.h"
#include "numeric/memory.h"

#include <stdint.h>

typedef struct {
    double *entries;
    size_t width; /* of the whole matrix */
    bool paired;  /* the blocks lie on the diagonal, and not one below another */
} destination;

static hankel_status fill_block(const void *context, const hankel_plan *member, size_t index)
{
    const destination *whole = context;
    const size_t rows = member->state->outputs;
    const size_t columns = member->state->inputs;
    double *block = whole->entries + index * (rows * whole->width + (whole->paired ? columns : 0));
    const bool by_rows = rows <= columns;
    const size_t count = by_rows ? rows : columns;
    const size_t length = by_rows ? columns : rows;
    const size_t group = memory_group(count, count + length);
    double *units = memory_zeroed(group * (count + length), sizeof *units);
    if (!units)
        return HANKEL_NO_MEMORY;
    double *results = units + group * count;
    hankel_status status = HANKEL_OK;
    if (!by_rows) { /* only the transpose tells whether the plan is linear: try it on zeros */
        stage unmetered;
        stage_open(&unmetered, 0.0);
        status = plan_execute(member, results, units, 1, 1, true);
        stage_close(&unmetered);
    }
    for (size_t first = 0; status == HANKEL_OK && first < count; first += group) {
        const size_t taken = size_min(group, count - first);
        memory_zero(units, taken * count, 1);
        for (size_t v = 0; v < taken; v++)
            units[v * count + first + v] = 1.0;
        stage part;
        stage_open(&part, (double)taken / (double)count);
        status = plan_execute(member, units, results, taken, 1, by_rows);
        stage_close(&part);
        status = call_cancelled() ? HANKEL_CANCELLED : status;
        for (size_t v = 0; status == HANKEL_OK && v < taken; v++) {
            double *line = block + (first + v) * (by_rows ? whole->width : 1);
            for (size_t i = 0; i < length; i++)
                line[i * (by_rows ? 1 : whole->width)] = results[v * length + i];
        }
    }
    memory_free(units);
    return status;
}

hankel_status hankel_plan_matrix(const hankel_plan *plan, double *matrix)
{
    if (!plan || !matrix)
        return HANKEL_INVALID;
    const destination whole = {matrix, hankel_plan_inputs(plan), plan_input_blocks(plan) > 1};
    if (hankel_plan_outputs(plan) > PTRDIFF_MAX / sizeof *matrix / whole.width)
        return HANKEL_NO_MEMORY;
    call c;
    call_begin(&c, &plan->callbacks);
    if (whole.paired)
        memory_zero(matrix, hankel_plan_outputs(plan) * whole.width, 1);
    const order_job job = {fill_block, NULL, &whole, .computes = true};
    return plan_end_call(&c, order_list_run(plan, &job));
}
